//! Flow analysis of the whole program, once closures are flat.
//!
//! Pointers that may meet, in a variable, a field or a call, are in one [`Family`]. So pointers of
//! two families are never the same object, and a call of a closure enters one of the functions of
//! its family. Families are found by unification, as types are, in nearly linear time. They are
//! mostly finer than types: two int arrays that are never mixed up have one each.

use crate::ir::op::{Layout, Op};
use crate::ir::statics::Static;
use crate::ir::{Atom, Block, Exit, Function, FunctionId, Instruction, Kind, Module, UNCAUGHT};
use cranelift_entity::{EntityRef, SecondaryMap};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_runtime::abi::Shape;

/// The default is the family of a small number.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Family(Node);

/// A variable, a result, a global, a constant or a part.
type Node = u32;
const EXCEPTIONS: Node = 1;

/// A place for a pointer in an object, or in a call of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Field(Layout, u16),
    Element(Shape, u16),
    Param(usize),
    Result(usize),
}

pub struct Flow {
    nodes: UnionFind<Node>,
    /// The nodes of a function are its variables, and then its results.
    first_var: SecondaryMap<FunctionId, Node>,
    first_result: SecondaryMap<FunctionId, Node>,
    first_global: Node,
    first_static: Node,
    parts: FxHashMap<Node, FxHashMap<Part, Node>>,
    /// A node for each closure, with the function that it enters.
    closures: Vec<(Node, FunctionId)>,
    opaque: Vec<Node>,
}

impl Flow {
    pub fn new(module: &Module) -> Self {
        let mut count = EXCEPTIONS + 1;
        let mut take = |more: usize| {
            let first = count;
            count += more as Node;
            first
        };
        let functions = || module.functions.iter();
        let mut flow = Self {
            first_var: functions().map(|(id, it)| (id, take(it.vars.len()))).collect(),
            first_result: functions().map(|(id, it)| (id, take(it.results.len()))).collect(),
            first_global: take(module.globals.len()),
            first_static: take(module.statics.iter().count()),
            nodes: UnionFind::new(count as usize),
            parts: FxHashMap::default(),
            closures: Vec::new(),
            opaque: Vec::new(),
        };
        for (id, function) in functions() {
            let mut walk = Walk { flow: &mut flow, module, id, function };
            function.blocks.values().for_each(|block| walk.block(block));
        }
        let (id, function) = (UNCAUGHT, &module.functions[UNCAUGHT]);
        let mut walk = Walk { flow: &mut flow, module, id, function };
        walk.meet(Atom::Var(function.params()[0]), EXCEPTIONS);
        for (id, constant) in module.statics.iter() {
            if let Static::Object { layout, fields, .. } = constant {
                walk.object(Atom::Static(id), *layout, fields);
            }
        }
        flow
    }

    fn node(&self, function: FunctionId, atom: Atom) -> Option<Node> {
        match atom {
            Atom::Var(var) => Some(self.first_var[function] + var.as_u32()),
            Atom::Static(id) => Some(self.first_static + id.as_u32()),
            _ => None,
        }
    }

    /// A variable must be one that the function had when it was analysed.
    pub fn family(&self, function: FunctionId, pointer: Atom) -> Family {
        self.node(function, pointer).map_or_else(Family::default, |it| Family(self.nodes.find(it)))
    }

    /// The functions that the closures of each family enter. A family that has passed through
    /// `Sys.opaque_identity` is left out.
    pub fn entries(&self) -> FxHashMap<Family, Vec<FunctionId>> {
        let (mut entries, mut seen) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
        for &(node, function) in &self.closures {
            let family = Family(self.nodes.find(node));
            entries.entry(family).or_default().extend(seen.insert(function).then_some(function));
        }
        self.opaque.iter().for_each(|&node| _ = entries.remove(&Family(self.nodes.find(node))));
        entries
    }

    fn unify(&mut self, a: Node, b: Node) {
        let (mut next, mut pending) = (Some((a, b)), Vec::new());
        while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
            let roots = [a, b].map(|node| self.nodes.find_mut(node));
            if !self.nodes.union(a, b) {
                continue;
            }
            let [mut more, mut fewer] = roots.map(|it| self.parts.remove(&it).unwrap_or_default());
            if more.len() < fewer.len() {
                std::mem::swap(&mut more, &mut fewer);
            }
            for (part, node) in fewer {
                pending.extend(more.insert(part, node).map(|other| (node, other)));
            }
            if !more.is_empty() {
                self.parts.insert(self.nodes.find_mut(a), more);
            }
        }
    }

    /// Says that a part of the whole may be this node.
    fn put(&mut self, whole: Node, part: Part, node: Node) {
        let parts = self.parts.entry(self.nodes.find_mut(whole)).or_default();
        let known = *parts.entry(part).or_insert(node);
        self.unify(known, node);
    }
}

/// Goes through the code of one function.
struct Walk<'w> {
    flow: &'w mut Flow,
    module: &'w Module,
    id: FunctionId,
    function: &'w Function,
}

impl Walk<'_> {
    fn node(&self, atom: Atom) -> Option<Node> {
        let is_pointer = atom.fits(Kind::Pointer, &self.function.vars);
        self.flow.node(self.id, atom).filter(|_| is_pointer)
    }

    fn meet(&mut self, atom: Atom, other: Node) {
        self.node(atom).into_iter().for_each(|node| self.flow.unify(node, other));
    }

    fn join(&mut self, a: Atom, b: Atom) {
        self.node(b).into_iter().for_each(|node| self.meet(a, node));
    }

    fn put(&mut self, whole: Atom, part: Part, value: Atom) {
        if let Some((whole, value)) = self.node(whole).zip(self.node(value)) {
            self.flow.put(whole, part, value);
        }
    }

    fn object(&mut self, object: Atom, layout: Layout, fields: &[Atom]) {
        (0..).zip(fields).for_each(|(at, &field)| self.put(object, Part::Field(layout, at), field));
        if let (Some(&Atom::Code(entry)), Some(closure)) = (fields.first(), self.node(object)) {
            self.closure(closure, entry);
        }
    }

    /// The entry takes the closure last, so all the closures of an entry are of one family.
    fn closure(&mut self, closure: Node, entry: FunctionId) {
        let (flow, function) = (&mut *self.flow, &self.module.functions[entry]);
        flow.closures.push((closure, entry));
        for (at, &param) in function.params().iter().enumerate() {
            let node = flow.first_var[entry] + param.as_u32();
            if at + 1 == function.params().len() {
                flow.unify(closure, node);
            } else if function.vars[param] == Kind::Pointer {
                flow.put(closure, Part::Param(at), node);
            }
        }
        for at in (0..function.results.len()).filter(|&at| function.results[at] == Kind::Pointer) {
            flow.put(closure, Part::Result(at), flow.first_result[entry] + at as Node);
        }
    }

    fn block(&mut self, block: &Block) {
        block.body.iter().for_each(|instruction| self.instruction(instruction));
        let (args, function) = (&block.args[..], self.function);
        let params = |block| function.blocks[block].params.iter().map(|&param| Atom::Var(param));
        let own_results = self.flow.first_result[self.id]..;
        match block.exit {
            Exit::Jump(target) => params(target).zip(args).for_each(|(a, &b)| self.join(a, b)),
            Exit::Return => args.iter().zip(own_results).for_each(|(&a, b)| self.meet(a, b)),
            Exit::Raise | Exit::Fail => self.meet(args[0], EXCEPTIONS),
            Exit::Call(call) => {
                let caught = call.handler.and_then(|handler| params(handler).next());
                caught.into_iter().for_each(|exception| self.meet(exception, EXCEPTIONS));
                let pointers = function.results.iter().map(|&kind| kind == Kind::Pointer);
                let results: Vec<_> = match call.next {
                    Some(next) => params(next).map(|param| self.node(param)).collect(),
                    None => {
                        pointers.zip(own_results).map(|(is, node)| is.then_some(node)).collect()
                    }
                };
                let results =
                    results.into_iter().enumerate().filter_map(|(at, it)| Some((at, it?)));
                match call.callee {
                    Some(callee) => self.direct_call(callee, args, results),
                    None => self.closure_call(args, results),
                }
            }
            Exit::Branch(..) | Exit::Switch(..) | Exit::Unreachable => {}
        }
    }

    fn direct_call(
        &mut self,
        callee: FunctionId,
        args: &[Atom],
        results: impl Iterator<Item = (usize, Node)>,
    ) {
        for (&arg, param) in args.iter().zip(self.module.functions[callee].params()) {
            self.meet(arg, self.flow.first_var[callee] + param.as_u32());
        }
        results.for_each(|(at, node)| {
            self.flow.unify(node, self.flow.first_result[callee] + at as Node)
        });
    }

    fn closure_call(&mut self, args: &[Atom], results: impl Iterator<Item = (usize, Node)>) {
        let Some((&closure, given)) = args.split_last() else { return };
        given.iter().enumerate().for_each(|(at, &arg)| self.put(closure, Part::Param(at), arg));
        if let Some(closure) = self.node(closure) {
            results.for_each(|(at, node)| self.flow.put(closure, Part::Result(at), node));
        }
    }

    fn instruction(&mut self, Instruction { result, op, args }: &Instruction) {
        let result = result.map_or(Atom::Int(0), Atom::Var);
        match *op {
            Op::Allocate { layout, .. } => self.object(result, layout, args),
            Op::Field { layout, index, .. } => {
                self.put(args[0], Part::Field(layout, index), result)
            }
            Op::SetField { layout, index } => {
                self.put(args[0], Part::Field(layout, index), args[1])
            }
            Op::Link(layout) => {
                let may_be = |&at: &u16| args[1].var().is_some() || args[1] == Atom::Int(at.into());
                for at in (0..layout.shape.pointers).filter(may_be) {
                    self.put(args[0], Part::Field(layout, at), args[2]);
                }
            }
            Op::NewArray(shape) => (0..)
                .zip(&args[1..])
                .for_each(|(at, &it)| self.put(result, Part::Element(shape, at), it)),
            Op::Element(shape, word) => self.put(args[0], Part::Element(shape, word), result),
            Op::SetElement(shape, word) => self.put(args[0], Part::Element(shape, word), args[2]),
            Op::Global(global) => {
                self.meet(result, self.flow.first_global + global.index() as Node)
            }
            Op::SetGlobal(global) => {
                self.meet(args[0], self.flow.first_global + global.index() as Node)
            }
            Op::Select => args[1..].iter().for_each(|&arg| self.join(result, arg)),
            Op::Runtime("stilt_array_blit") => self.join(args[0], args[2]),
            Op::Opaque => {
                self.join(result, args[0]);
                self.flow.opaque.extend(self.node(result));
            }
            Op::Closure(_) | Op::Reload => unreachable!("{op} is not there yet, or any more"),
            Op::Unary(_) | Op::Binary(_) | Op::Compare(_) | Op::Checked(_) => {}
            Op::Tag | Op::Code | Op::Length | Op::StackPointer | Op::Bytes(_) | Op::SetBytes(_) => {
            }
            Op::Runtime(_) | Op::Pure(_) => {}
        }
    }
}
