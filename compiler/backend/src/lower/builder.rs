//! Writes one function, a block at a time.
//!
//! After a block ends, writing goes on in a block that nothing reaches. So an expression that
//! never yields, such as `raise`, needs no special care from the code around it.

use super::Binding;
use crate::ir::op::{Binary, Comparison, Op};
use crate::ir::{
    Atom, Atoms, BlockId, Call, Case, ENTRY, Exit, Function, FunctionId, Kind, Suspect, atoms,
};
use rustc_hash::FxHashMap;
use stilt_core::tree::VarId;

pub struct Builder {
    pub function: Function,
    current: Option<BlockId>,
    pub locals: FxHashMap<VarId, Binding>,
    /// Where an exception goes, if not to the caller.
    pub handler: Option<BlockId>,
    /// In library code, the position in the user's program that is to blame for an error.
    pub site: Atom,
    /// The suspect of the calls being written.
    pub suspect: Suspect,
    pub is_guarded: bool,
}

impl Builder {
    pub fn new(function: Function) -> Self {
        let (locals, suspect, is_guarded) = Default::default();
        Self {
            function,
            current: Some(ENTRY),
            locals,
            handler: None,
            site: Atom::Int(0),
            suspect,
            is_guarded,
        }
    }

    pub fn block(&mut self) -> BlockId {
        self.function.add_block([])
    }

    pub fn join(&mut self, params: &[Kind]) -> BlockId {
        self.function.add_block(params.iter().copied())
    }

    pub fn handler_block(&mut self) -> BlockId {
        self.join(&[Kind::Pointer, Kind::Int])
    }

    /// Goes on writing in a block, and returns its parameters.
    pub fn enter(&mut self, block: BlockId) -> Atoms {
        self.current = Some(block);
        atoms(&self.function.blocks[block].params)
    }

    fn current(&mut self) -> BlockId {
        *self.current.get_or_insert_with(|| self.function.add_block([]))
    }

    pub fn compute(&mut self, kind: Kind, op: Op, args: &[Atom]) -> Atom {
        let block = self.current();
        self.function.compute(block, kind, op, args.into())
    }

    pub fn perform(&mut self, op: Op, args: &[Atom]) {
        let block = self.current();
        self.function.perform(block, op, args);
    }

    pub fn int(&mut self, op: Binary, a: Atom, b: Atom) -> Atom {
        self.compute(Kind::Int, Op::Binary(op), &[a, b])
    }

    pub fn compare(&mut self, comparison: Comparison, a: Atom, b: Atom) -> Atom {
        self.compute(Kind::Int, Op::Compare(comparison), &[a, b])
    }

    pub fn end(&mut self, exit: Exit, args: &[Atom]) {
        let block = self.current();
        self.function.end(block, exit, args.into());
        self.current = None;
    }

    pub fn jump(&mut self, target: BlockId, args: &[Atom]) {
        self.end(Exit::Jump(target), args);
    }

    /// A block of its own for an edge, which passes its parameters on to the target.
    fn edge(&mut self, target: BlockId) -> BlockId {
        let edge = self.join(&self.function.kinds(&self.function.blocks[target].params));
        self.function.end(edge, Exit::Jump(target), atoms(&self.function.blocks[edge].params));
        edge
    }

    pub fn branch(&mut self, test: Atom, yes: BlockId, no: BlockId) {
        let exit = Exit::Branch(self.edge(yes), self.edge(no));
        self.end(exit, &[test]);
    }

    /// Goes on only if the test holds.
    pub fn require(&mut self, test: Atom, otherwise: BlockId) {
        let next = self.block();
        self.branch(test, next, otherwise);
        self.enter(next);
    }

    /// Jumps away if the test holds, and otherwise goes on.
    pub fn leave_if(&mut self, test: Atom, target: BlockId, args: &[Atom]) {
        let (leave, next) = (self.block(), self.block());
        self.end(Exit::Branch(leave, next), &[test]);
        self.function.end(leave, Exit::Jump(target), args.into());
        self.enter(next);
    }

    /// The keys must be distinct.
    pub fn switch(&mut self, value: Atom, mut targets: Vec<(i64, BlockId)>, default: BlockId) {
        targets.retain(|&(_, target)| target != default);
        targets.sort_unstable();
        match targets[..] {
            [] => return self.jump(default, &[]),
            [(key, target)] => {
                let test = self.compare(Comparison::Equal, value, Atom::Int(key));
                return self.branch(test, target, default);
            }
            _ => {}
        }
        let (mut cases, mut edges) = (Vec::<Case>::new(), FxHashMap::default());
        for (key, target) in targets {
            let target = *edges.entry(target).or_insert_with(|| self.edge(target));
            match cases.last_mut() {
                Some(case) if case.target == target && case.last + 1 == key => case.last = key,
                _ => cases.push(Case { first: key, last: key, target }),
            }
        }
        let exit = Exit::Switch(cases, self.edge(default));
        self.end(exit, &[value]);
    }

    pub fn call(&mut self, callee: Option<FunctionId>, args: &[Atom], results: &[Kind]) -> Atoms {
        let next = self.join(results);
        let handler = self.handler.map(|handler| self.edge(handler));
        self.end(
            Exit::Call(Call {
                callee,
                next: Some(next),
                handler,
                suspect: self.suspect,
                is_guarded: self.is_guarded,
            }),
            args,
        );
        self.enter(next)
    }

    pub fn tail_call(&mut self, callee: Option<FunctionId>, args: &[Atom]) {
        self.end(
            Exit::Call(Call {
                callee,
                next: None,
                handler: None,
                suspect: Suspect::NONE,
                is_guarded: false,
            }),
            args,
        );
    }

    pub fn raise(&mut self, exception: Atom, site: Atom) {
        self.end(self.handler.map_or(Exit::Raise, Exit::Jump), &[exception, site]);
    }

    /// Starts a loop whose counter runs from 0 to below `count`, and that then goes to `done`.
    pub fn begin_count(&mut self, count: Atom, done: BlockId) -> Count {
        let head = self.join(&[Kind::Int]);
        self.jump(head, &[Atom::Int(0)]);
        let index = self.enter(head)[0];
        let more = self.compare(Comparison::Less, index, count);
        self.require(more, done);
        Count { head, index }
    }

    pub fn end_count(&mut self, count: Count) {
        let next = self.int(Binary::Add, count.index, Atom::Int(1));
        self.jump(count.head, &[next]);
    }
}

/// A counting loop whose body is being written.
#[derive(Clone, Copy)]
pub struct Count {
    head: BlockId,
    pub index: Atom,
}
