//! `Primitive::QuickHash`, which multiplies once for each word of a value.
//!
//! The order is breadth-first over *nodes*, which are arrays, exceptions and values of recursive
//! types: a node waits its turn in a queue, and anything else is taken in as part of what holds it.
//!
//! Most keys need no queue: if each node is the last part of what holds it, as in a list of ints,
//! its turn comes as soon as it is reached. The others have a queue of cells in the nursery.

use super::Job;
use super::hash_queue::{HASH, LEFT, Order};
use crate::ir::op::{Binary, Comparison, Layout, Op};
use crate::ir::statics::Static;
use crate::ir::{Atom, Atoms, BlockId, Exit, Kind};
use crate::lower::Lowerer;
use smallvec::smallvec;
use stilt_core::data::{DataId, Definition};
use stilt_core::types::{Type, TypeKind};
use stilt_runtime::abi::{HASH_FACTOR, Shape};

/// An element, or a variant or record that is no node, costs 1. What finds no fuel is skipped.
const FUEL: i64 = 512;
const NODE_COST: i64 = 8;
const MAX_ELEMENTS: i64 = 64;

impl Order {
    /// The words of a [`State`].
    pub fn state(self) -> &'static [Kind] {
        match self {
            Self::AtOnce => &[Kind::Int; 2],
            Self::Queued => &[Kind::Int, Kind::Int, Kind::Pointer],
        }
    }
}

/// The hash so far, the fuel left, and the last cell of the queue if there is one.
type State = Atoms;
const LAST: usize = 2;

/// A cell holds the next cell or 0, a node, and a closure that takes the node in.
const CELL: Layout = Layout { shape: Shape { words: 3, pointers: 3 }, tagged: false };
const ZERO: Atom = Atom::Int(0);

impl Lowerer<'_> {
    pub(in crate::lower) fn quick_hash(&mut self, ty: Type, value: &[Atom]) -> Atom {
        let hash = if self.queues_nodes(ty) {
            let function = self.derived(Job::QuickHashByQueue, ty);
            self.code.call(Some(function), value, &[Kind::Int])[0]
        } else {
            self.take_in(Order::AtOnce, ty, smallvec![ZERO, Atom::Int(FUEL)], value)[HASH]
        };
        let high = self.code.int(Binary::ShiftRight, hash, Atom::Int(32));
        let folded = self.code.int(Binary::Xor, hash, high);
        let spread = self.code.int(Binary::Multiply, folded, Atom::Int(HASH_FACTOR));
        self.code.int(Binary::ShiftRight, spread, Atom::Int(34))
    }

    fn is_node(&self, ty: Type) -> bool {
        self.forms.is_recursive(ty) || self.forms.types.is(ty, DataId::ARRAY)
    }

    fn is_flat(&mut self, ty: Type) -> bool {
        if let Some(&known) = self.derived.flat.get(&ty) {
            return known;
        }
        let flat = !self.is_node(ty) && ty != self.forms.any && {
            let parts = self.constructed.parts(self.program, &mut self.forms.types, ty);
            parts.into_iter().flatten().all(|part| self.is_flat(part))
        };
        *self.derived.flat.entry(ty).or_insert(flat)
    }

    /// Whether something can come after a node within what holds it.
    fn queues_nodes(&mut self, ty: Type) -> bool {
        if let Some(&known) = self.derived.queued.get(&ty) {
            return known;
        }
        let queued = self.needs_queue(ty, Self::is_flat);
        *self.derived.queued.entry(ty).or_insert(queued)
    }

    pub(super) fn write_quick_hash_by_queue(&mut self, ty: Type, value: &[Atom]) {
        let (kinds, first) = (Order::Queued.state(), self.cell(ZERO, ZERO));
        let state = self.take_in(Order::Queued, ty, smallvec![ZERO, Atom::Int(FUEL), first], value);
        self.drain_queue(CELL, kinds, &state, first);
    }

    fn cell(&mut self, node: Atom, closure: Atom) -> Atom {
        self.allocate(CELL, 0, true, smallvec![ZERO, node, closure])
    }

    fn take_in(&mut self, order: Order, ty: Type, mut state: State, value: &[Atom]) -> State {
        let order = if self.is_flat(ty) { Order::AtOnce } else { order };
        let (function, kinds) = (self.derived(Job::QuickHash(order), ty), order.state());
        if order == Order::Queued && self.is_node(ty) {
            let closure = self.module.statics.add(Static::Closure(function, smallvec![]));
            let cell = self.cell(value[0], closure);
            self.code.perform(Op::SetField { layout: CELL, index: 0 }, &[state[LAST], cell]);
            state[LAST] = cell;
        } else {
            let used = &mut state[..kinds.len()];
            let after = self.code.call(Some(function), &[used, value].concat(), kinds);
            used.copy_from_slice(&after);
        }
        state
    }

    fn mix(&mut self, mut state: State, word: Atom) -> State {
        let rotated = self.code.int(Binary::RotateLeft, state[HASH], Atom::Int(5));
        let mixed = self.code.int(Binary::Xor, rotated, word);
        state[HASH] = self.code.int(Binary::Multiply, mixed, Atom::Int(HASH_FACTOR));
        state
    }

    fn spend(&mut self, mut state: State, cost: i64, done: BlockId) -> State {
        let empty = self.code.compare(Comparison::LessEqual, state[LEFT], ZERO);
        self.code.leave_if(empty, done, &state);
        state[LEFT] = self.code.int(Binary::Subtract, state[LEFT], Atom::Int(cost));
        state
    }

    /// Takes in a value whose turn it is.
    pub(super) fn write_quick_hash(
        &mut self,
        order: Order,
        ty: Type,
        mut state: State,
        value: &[Atom],
    ) {
        let done = self.code.join(order.state());
        let state = match self.forms.types.get(ty).clone() {
            TypeKind::Variable(_) => unreachable!("specialised types are closed"),
            TypeKind::Arrow(..) => state,
            _ if ty == self.forms.any => {
                self.each_case(ty, value, |it, case| {
                    let state = it.hash_fields(order, ty, case, state.clone(), value);
                    it.code.jump(done, &state);
                });
                state
            }
            TypeKind::Tuple(_) => self.hash_fields(order, ty, 0, state, value),
            TypeKind::Data(DataId::INT | DataId::BOOL | DataId::CHAR, _) => {
                self.mix(state, value[0])
            }
            TypeKind::Data(DataId::FLOAT, _) => {
                let bits = self.bits_to_hash(value[0]);
                self.mix(state, bits)
            }
            TypeKind::Data(DataId::STRING | DataId::BYTES, _) => {
                let hash = Op::Runtime("stilt_string_hash");
                state[HASH] = self.code.compute(Kind::Int, hash, &[state[HASH], value[0]]);
                state
            }
            TypeKind::Data(DataId::ARRAY, items) => {
                self.hash_array(order, items[0], state, value[0], done)
            }
            TypeKind::Data(data, _) => {
                let is_variant =
                    matches!(self.program.data[data].definition, Definition::Variant(_));
                let state = self.spend(state, if self.is_node(ty) { NODE_COST } else { 1 }, done);
                self.each_case(ty, value, |it, case| {
                    let (state, index) = (state.clone(), Atom::Int(case as i64));
                    let state = if is_variant { it.mix(state, index) } else { state };
                    let state = it.hash_fields(order, ty, case, state, value);
                    it.code.jump(done, &state);
                });
                state
            }
        };
        self.code.jump(done, &state);
        let state = self.code.enter(done);
        self.code.end(Exit::Return, &state);
    }

    fn hash_fields(
        &mut self,
        order: Order,
        ty: Type,
        case: usize,
        state: State,
        value: &[Atom],
    ) -> State {
        let form = self.forms.form(ty);
        let most =
            self.forms.data(ty).map_or(usize::MAX, |it| self.program.data[it].visible_fields());
        self.forms.declared_fields(ty, case).take(most).fold(state, |state, index| {
            let value = self.field(ty, case, index, value);
            self.take_in(order, form.cases[case].fields[index].ty, state, &value)
        })
    }

    fn hash_array(
        &mut self,
        order: Order,
        item: Type,
        state: State,
        array: Atom,
        done: BlockId,
    ) -> State {
        let (state, length) = (self.spend(state, NODE_COST, done), self.length(array));
        let (state, most) = (self.mix(state, length), Atom::Int(MAX_ELEMENTS));
        let short = self.code.compare(Comparison::Less, length, most);
        let count = self.code.compute(Kind::Int, Op::Select, &[short, length, most]);
        let head = self.code.join(&[&[Kind::Int], order.state()].concat());
        self.code.jump(head, &[&[ZERO], &state[..]].concat());

        let params = self.code.enter(head);
        let (index, state) = (params[0], &params[1..]);
        let finished = self.code.compare(Comparison::Equal, index, count);
        self.code.leave_if(finished, done, state);
        let (state, element) =
            (self.spend(state.into(), 1, done), self.element(item, array, index));
        let state = self.take_in(order, item, state, &element);
        let next = self.code.int(Binary::Add, index, Atom::Int(1));
        self.code.jump(head, &[&[next], &state[..]].concat());
        state
    }
}
