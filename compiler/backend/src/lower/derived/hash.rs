//! `Primitive::Hash`, which is OCaml's.
//!
//! It goes breadth-first. If only the last field of each block can have fields of its own, as in a
//! list of ints, each value's turn comes as soon as it is reached. Otherwise the values wait in a
//! queue of closures, in the nursery.

use super::Job;
use super::hash_queue::{HASH, LEFT, Order};
use super::stored::{Fields, Stored};
use crate::ir::op::{Binary, Comparison, Layout, Op};
use crate::ir::{Atom, Atoms, BlockId, Exit, Kind};
use crate::lower::Lowerer;
use smallvec::smallvec;
use stilt_core::data::DataId;
use stilt_core::types::{Type, TypeKind};
use stilt_runtime::abi::Shape;
use stilt_syntax::tree::Width;

/// The hash so far, how many more leaves may be read and values reached, and the last cell of the
/// queue if there is one.
type State = Atoms;
const LEAVES: usize = LEFT;
const ROOM: usize = 2;
const LAST: usize = 3;

pub fn state(order: Order) -> &'static [Kind] {
    &[Kind::Int, Kind::Int, Kind::Int, Kind::Pointer][..LAST + usize::from(order == Order::Queued)]
}

/// A cell holds the next cell or 0, and a closure that takes a value in.
const CELL: Layout = Layout { shape: Shape { words: 2, pointers: 2 }, tagged: false };
const ZERO: Atom = Atom::Int(0);

impl Lowerer<'_> {
    /// The first three operands of the primitive are its `limits`.
    pub(in crate::lower) fn hash(&mut self, ty: Type, limits: &[Atom], value: &[Atom]) -> Atom {
        let room = self.code.int(Binary::Subtract, limits[1], Atom::Int(1));
        let (start, done) = ([limits[2], limits[0], room], self.code.join(&[Kind::Int]));
        self.require_leaves(&start, done, &start[..1]);
        let hash = match self.needs_queue(ty, Self::is_leaf) {
            false => self.take_turn(Order::AtOnce, ty, &start, value)[HASH],
            true => {
                let function = self.derived(Job::HashByQueue, ty);
                self.code.call(Some(function), &[&start, value].concat(), &[Kind::Int])[0]
            }
        };
        self.code.jump(done, &[hash]);
        let hash = self.code.enter(done)[0];
        self.finish_murmur(hash)
    }

    fn is_leaf(&mut self, ty: Type) -> bool {
        match self.forms.types.get(ty) {
            TypeKind::Data(DataId::ARRAY, items) => items[0] == Type::FLOAT,
            TypeKind::Data(data, _) if data.width().is_some() => true,
            _ => {
                self.constructed.parts(self.program, &mut self.forms.types, ty).concat().is_empty()
            }
        }
    }

    pub(super) fn write_hash_by_queue(&mut self, ty: Type, start: &[Atom], value: &[Atom]) {
        let kinds = state(Order::Queued);
        let first = self.allocate(CELL, 0, true, smallvec![ZERO; 2]);
        let state = self.take_turn(Order::Queued, ty, &[start, &[first]].concat(), value);
        self.drain_queue(CELL, kinds, &state, first);
    }

    fn require_leaves(&mut self, state: &[Atom], otherwise: BlockId, args: &[Atom]) {
        let is_over = self.code.compare(Comparison::LessEqual, state[LEAVES], ZERO);
        self.code.leave_if(is_over, otherwise, args);
    }

    fn take_turn(&mut self, order: Order, ty: Type, before: &[Atom], value: &[Atom]) -> State {
        let function = self.derived(Job::Hash(order), ty);
        self.code.call(Some(function), &[before, value].concat(), state(order))
    }

    /// Takes in a value whose turn it is. Some leaves may still be read.
    pub(super) fn write_hash(&mut self, order: Order, ty: Type, before: State, value: &[Atom]) {
        let done = self.code.join(state(order));
        self.each_stored(ty, value, |it, stored| {
            let mut state = before.clone();
            let state = match stored {
                Stored::Code => state,
                Stored::As(ty, value) => it.take_turn(order, ty, &state, &value),
                Stored::Block(tag, fields) => it.hash_block(order, tag, fields, state, done),
                // A slot hashes as a `nativeint` does.
                Stored::Added(number, mut fields) if !fields.is_empty() => {
                    let ty = it.forms.builtin(DataId::sized(Width::Native));
                    fields.insert(0, (ty, it.construct(ty, 0, &[smallvec![Atom::Int(number)]])));
                    it.hash_block(order, 0, fields, state, done)
                }
                Stored::Floats(fields) => fields.into_iter().fold(state, |state, (ty, x)| {
                    it.require_leaves(&state, done, &state);
                    it.take_turn(order, ty, &state, &x)
                }),
                Stored::Array(item, array) => it.hash_elements(order, item, array, state, done),
                leaf => {
                    state[HASH] = it.murmur_leaf(state[HASH], leaf);
                    state[LEAVES] = it.code.int(Binary::Subtract, state[LEAVES], Atom::Int(1));
                    state
                }
            };
            it.code.jump(done, &state);
        });
        let state = self.code.enter(done);
        self.code.end(Exit::Return, &state);
    }

    fn hash_block(
        &mut self,
        order: Order,
        tag: i64,
        fields: Fields,
        mut state: State,
        done: BlockId,
    ) -> State {
        state[HASH] = self.murmur(state[HASH], Atom::Int((fields.len() as i64) << 10 | tag));
        fields
            .into_iter()
            .fold(state, |state, (ty, field)| self.reach(order, ty, &field, state, done))
    }

    /// Gives a field its turn, now or later, if there is room for it.
    fn reach(
        &mut self,
        order: Order,
        ty: Type,
        value: &[Atom],
        mut state: State,
        done: BlockId,
    ) -> State {
        let is_full = self.code.compare(Comparison::Equal, state[ROOM], ZERO);
        self.code.leave_if(is_full, done, &state);
        state[ROOM] = self.code.int(Binary::Subtract, state[ROOM], Atom::Int(1));
        if order == Order::AtOnce {
            self.require_leaves(&state, done, &state);
            return self.take_turn(order, ty, &state, value);
        }
        let function = self.derived(Job::Hash(order), ty);
        let closure = self.closure(function, value.into());
        let cell = self.allocate(CELL, 0, true, smallvec![ZERO, closure]);
        self.code.perform(Op::SetField { layout: CELL, index: 0 }, &[state[LAST], cell]);
        state[LAST] = cell;
        state
    }

    /// OCaml stores floats in an array itself, so they are read at once, and it adds no header.
    fn hash_elements(
        &mut self,
        order: Order,
        item: Type,
        array: Atom,
        before: State,
        done: BlockId,
    ) -> State {
        let (length, [flat, block]) = (self.length(array), [(); 2].map(|()| self.code.block()));
        self.code.require(length, block);
        let boxes = self.forms.form(self.forms.any);
        match boxes.cases.iter().position(|case| case.fields[0].ty == Type::FLOAT) {
            Some(case) if item == self.forms.any => {
                let first = self.element(item, array, ZERO);
                self.switch_on_case(item, &first, &[(case, flat)], block);
            }
            _ => self.code.jump(if item == Type::FLOAT { flat } else { block }, &[]),
        }
        for start in [flat, block] {
            self.code.enter(start);
            let mut first = before.clone();
            if start == block {
                let header = self.code.int(Binary::ShiftLeft, length, Atom::Int(10));
                first[HASH] = self.murmur(first[HASH], header);
            }
            let head = self.code.join(&[&[Kind::Int], state(order)].concat());
            self.code.jump(head, &[&[ZERO], &first[..]].concat());

            let params = self.code.enter(head);
            let (index, state) = (params[0], &params[1..]);
            let finished = self.code.compare(Comparison::Equal, index, length);
            self.code.leave_if(finished, done, state);
            let element = self.element(item, array, index);
            let state = if start == block {
                self.reach(order, item, &element, state.into(), done)
            } else {
                self.require_leaves(state, done, state);
                self.take_turn(order, item, state, &element)
            };
            let next = self.code.int(Binary::Add, index, Atom::Int(1));
            self.code.jump(head, &[&[next], &state[..]].concat());
        }
        before
    }
}
