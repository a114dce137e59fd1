//! Checks the invariants of the IR, for every block that can be reached.
//!
//! - A variable is defined once, and its definition dominates its uses.
//! - Nothing goes to the entry. A block that a branch, a switch or a call goes to has no other
//!   predecessor, so code for an edge always has a place. Only jumps and calls pass arguments.
//! - Operands have the number and the kinds that their operation, block or function takes. In
//!   particular a pointer never hides in an int, where the collector would not see it.
//! - A call gives the results that its next block takes, or that the function returns. There are
//!   at most [`MAX_RESULTS`].

use super::graph::{Dominators, Graph};
use super::op::{Binary, Comparison, Op, Unary};
use super::{
    Atom, Block, BlockId, ENTRY, Exit, Function, Instruction, Kind, MAX_RESULTS, Module, Var,
};
use Kind::{Float, Int, Pair, Pointer};
use rustc_hash::FxHashMap;
use stilt_runtime::abi::Shape;

type Outcome = Result<(), String>;

pub fn verify(module: &Module) -> Outcome {
    module.functions.iter().try_for_each(|(id, function)| {
        let graph = Graph::new(function);
        let checker = Checker { module, function, graph };
        checker.check().map_err(|fault| format!("{fault} in\n{}", module.function_text(id)))
    })
}

fn ensure(holds: bool, fault: &str) -> Outcome {
    if holds { Ok(()) } else { Err(fault.into()) }
}

struct Checker<'m> {
    module: &'m Module,
    function: &'m Function,
    graph: Graph,
}

impl Checker<'_> {
    fn check(&self) -> Outcome {
        ensure(self.graph.predecessors[ENTRY].is_empty(), "an edge to the entry")?;
        ensure(self.function.results.len() <= MAX_RESULTS, "too many results")?;
        let dominators = Dominators::new(&self.graph);
        let mut defined = FxHashMap::default();
        self.graph.order.iter().try_for_each(|&id| {
            let block = &self.function.blocks[id];
            self.scopes(id, &dominators, &mut defined)
                .and_then(|()| block.body.iter().try_for_each(|it| self.instruction(it)))
                .and_then(|()| self.exit(block))
                .map_err(|fault| format!("{id}: {fault}"))
        })
    }

    fn scopes(
        &self,
        id: BlockId,
        tree: &Dominators,
        defined: &mut FxHashMap<Var, BlockId>,
    ) -> Outcome {
        let block = &self.function.blocks[id];
        let body = block.body.iter().map(|it| (&it.args[..], it.result.as_slice()));
        let steps = [(&[][..], &block.params[..])].into_iter().chain(body);
        for (uses, definitions) in steps.chain([(&block.args[..], &[][..])]) {
            for var in uses.iter().filter_map(|atom| atom.var()) {
                if !defined.get(&var).is_some_and(|&place| tree.dominates(place, id)) {
                    return Err(format!("{var} is not in scope"));
                }
            }
            if let Some(var) = definitions.iter().find(|&&var| defined.insert(var, id).is_some()) {
                return Err(format!("{var} is defined twice"));
            }
        }
        Ok(())
    }

    fn operands(&self, args: &[Atom], kinds: &[Kind]) -> Outcome {
        let fits = |(&atom, &kind): (&Atom, &Kind)| atom.fits(kind, &self.function.vars);
        if args.len() == kinds.len() && args.iter().zip(kinds).all(fits) {
            return Ok(());
        }
        Err(format!("{args:?} where {kinds:?} is expected"))
    }

    /// The kind of a word of an object, given a value that claims to be it.
    fn word(&self, shape: Shape, index: usize, value: Option<Atom>) -> Kind {
        match value.map(|atom| self.function.kind(atom)) {
            _ if index < shape.pointers.into() => Pointer,
            Some(kind @ (Float | Pair)) => kind,
            _ => Int,
        }
    }

    fn instruction(&self, Instruction { result, op, args }: &Instruction) -> Outcome {
        let loaded =
            |shape: Shape, index: u16| Some(self.word(shape, index.into(), result.map(Atom::Var)));
        let stored =
            |shape: Shape, index: u16| self.word(shape, index.into(), args.last().copied());
        let words = |shape: Shape, first: usize| {
            let word = move |index| self.word(shape, index, args.get(first + index).copied());
            (0..usize::from(shape.words)).map(word)
        };
        let result = result.map(|var| self.function.vars[var]);
        let floats = if result == Some(Pair) { Pair } else { Float };
        let (takes, gives) = match *op {
            Op::Unary(Unary::Twice) => (vec![Float], Some(Pair)),
            Op::Unary(Unary::FloatOfInt | Unary::FloatOfBits) => (vec![Int], Some(Float)),
            Op::Unary(Unary::SwapBytes) => (vec![Int], Some(Int)),
            Op::Unary(Unary::IntOfFloat | Unary::BitsOfFloat) => (vec![Float], Some(Int)),
            Op::Unary(_) => (vec![floats], Some(floats)),
            Op::Binary(
                Binary::FloatAdd
                | Binary::FloatSubtract
                | Binary::FloatMultiply
                | Binary::FloatDivide,
            ) => (vec![floats; 2], Some(floats)),
            Op::Binary(_) => (vec![Int; 2], Some(Int)),
            Op::Compare(Comparison::Less | Comparison::LessEqual) => (vec![Int; 2], Some(Int)),
            Op::Compare(Comparison::Equal | Comparison::NotEqual | Comparison::Below) => {
                let ints = self.operands(args, &[Int; 2]).is_ok();
                (vec![if ints { Int } else { Pointer }; 2], Some(Int))
            }
            Op::Compare(_) => (vec![Float; 2], Some(Int)),
            Op::Checked(_) => (vec![Int; 3], Some(Int)),
            Op::Select => {
                let test = if self.operands(&args[..1], &[Int]).is_ok() { Int } else { Pointer };
                ([test].into_iter().chain(result).chain(result).collect(), result)
            }
            Op::Allocate { layout, .. } => (words(layout.shape, 0).collect(), Some(Pointer)),
            Op::Field { layout, index, .. } => (vec![Pointer], loaded(layout.shape, index)),
            Op::SetField { layout, index } => (vec![Pointer, stored(layout.shape, index)], None),
            Op::Link(_) => (vec![Pointer, Int, Pointer], None),
            Op::StackPointer => (vec![], Some(Int)),
            Op::Code => (vec![Pointer], Some(Pointer)),
            Op::Opaque | Op::Reload => (Vec::from_iter(result), result),
            Op::Tag | Op::Length => (vec![Pointer], Some(Int)),
            Op::Closure(function) => {
                let function = &self.module.functions[function];
                let first = function.params().len().saturating_sub(args.len());
                (function.kinds(&function.params()[first..]), Some(Pointer))
            }
            Op::NewArray(Shape { words: 0, .. }) => (vec![Int; 2], Some(Pointer)),
            Op::NewArray(shape) => {
                ([Int].into_iter().chain(words(shape, 1)).collect(), Some(Pointer))
            }
            Op::Bytes(_) => (vec![Pointer, Int], Some(Int)),
            Op::SetBytes(_) => (vec![Pointer, Int, Int], None),
            Op::Element(shape, word) => (vec![Pointer, Int], loaded(shape, word)),
            Op::SetElement(shape, word) => (vec![Pointer, Int, stored(shape, word)], None),
            Op::Global(global) => (vec![], Some(self.module.globals[global])),
            Op::SetGlobal(global) => (vec![self.module.globals[global]], None),
            Op::Runtime(_) | Op::Pure(_) => return Ok(()),
        };
        self.operands(args, &takes).map_err(|fault| format!("{op}: {fault}"))?;
        ensure(result == gives, "a result of the wrong kind")
    }

    fn params(&self, block: BlockId) -> Vec<Kind> {
        self.function.kinds(&self.function.blocks[block].params)
    }

    fn exit(&self, Block { exit, args, .. }: &Block) -> Outcome {
        if !matches!(exit, Exit::Jump(_)) {
            let alone = |&target: &BlockId| self.graph.sole_predecessor(target).is_some();
            ensure(exit.targets().iter().all(alone), "a shared target")?;
        }
        match exit {
            Exit::Jump(target) => self.operands(args, &self.params(*target)),
            Exit::Branch(..) | Exit::Switch(..) => {
                let plain = |&target: &BlockId| self.params(target).is_empty();
                ensure(exit.targets().iter().all(plain), "a target with parameters")?;
                self.operands(args, &[Int]).or_else(|_| self.operands(args, &[Pointer]))
            }
            Exit::Call(call) => {
                if let Some(handler) = call.handler {
                    ensure(call.next.is_some(), "a tail call with a handler")?;
                    ensure(self.params(handler) == [Pointer, Int], "a malformed handler")?;
                }
                let Some(callee) = call.callee.map(|id| &self.module.functions[id]) else {
                    return self.operands(&args[args.len().saturating_sub(1)..], &[Pointer]);
                };
                ensure(
                    self.function.results_of(*call) == callee.results,
                    "a call with the wrong results",
                )?;
                self.operands(args, &callee.kinds(callee.params()))
            }
            Exit::Return => self.operands(args, &self.function.results),
            Exit::Raise | Exit::Fail => self.operands(args, &[Pointer, Int]),
            Exit::Unreachable => self.operands(args, &[]),
        }
    }
}
