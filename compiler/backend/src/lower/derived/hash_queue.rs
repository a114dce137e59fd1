//! The queue in which parts of a value wait, so that either hash can go breadth-first.

use crate::ir::op::{Comparison, Layout, Op};
use crate::ir::{Atom, Exit, Kind};
use crate::lower::Lowerer;
use stilt_core::data::DataId;
use stilt_core::types::Type;

/// When a part is taken in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Order {
    AtOnce,
    Queued,
}

/// Each hash's state starts with the hash so far, and how much more it may read.
pub const HASH: usize = 0;
pub const LEFT: usize = 1;

impl Lowerer<'_> {
    /// Whether, anywhere in such a value, something can come after a part that is not simple.
    pub(super) fn needs_queue(&mut self, ty: Type, is_simple: fn(&mut Self, Type) -> bool) -> bool {
        self.constructed.within(self.program, &mut self.forms.types, [ty]).into_iter().any(|ty| {
            let last = usize::from(!self.forms.types.is(ty, DataId::ARRAY));
            let cases = self.constructed.parts(self.program, &mut self.forms.types, ty);
            let mut followed = cases.iter().flat_map(|parts| parts.iter().rev().skip(last));
            followed.any(|&part| !is_simple(self, part))
        })
    }

    /// Gives each cell after `first` its turn, and returns the hash. A cell holds the next one or 0,
    /// then any arguments, then a closure that takes the state and those.
    pub(super) fn drain_queue(
        &mut self,
        layout: Layout,
        kinds: &[Kind],
        state: &[Atom],
        first: Atom,
    ) {
        let (head, done) = (self.code.join(&[kinds, &[Kind::Pointer]].concat()), self.code.block());
        self.code.jump(head, &[state, &[first]].concat());

        let params = self.code.enter(head);
        let (state, previous) = params.split_at(kinds.len());
        let load = |it: &mut Self, cell, index| {
            it.code.compute(Kind::Pointer, Op::Field { layout, index, mutable: true }, &[cell])
        };
        let cell = load(self, previous[0], 0);
        let may_read = self.code.compare(Comparison::Less, Atom::Int(0), state[LEFT]);
        [cell, may_read].into_iter().for_each(|test| self.code.require(test, done));
        let call: Vec<_> = (1..layout.shape.words).map(|index| load(self, cell, index)).collect();
        let after = self.code.call(None, &[state, &call].concat(), kinds);
        self.code.jump(head, &[&after[..], &[cell]].concat());
        self.code.enter(done);
        self.code.end(Exit::Return, &[state[HASH]]);
    }
}
