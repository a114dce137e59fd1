//! Structural hashing, as the `Hash` primitive specifies it.

use super::Job;
use crate::ir::op::{Binary, Comparison, Op};
use crate::ir::{Atom, BlockId, Exit, Kind};
use crate::lower::Lowerer;
use crate::specialise::ground::{Ground, Type};
use crate::types::data::{DataId, Definition};
use stilt_runtime::abi::HASH_FACTOR;

const FUEL: i64 = 64;

/// The hash so far, and the fuel left.
type State = [Atom; 2];

impl Lowerer<'_> {
    pub(in crate::lower) fn hash(&mut self, ty: Type, value: &[Atom]) -> Atom {
        let [hash, _] = self.take_in(ty, [Atom::Int(0), Atom::Int(FUEL)], value);
        let high = self.code.int(Binary::ShiftRight, hash, Atom::Int(32));
        let folded = self.code.int(Binary::Xor, hash, high);
        let spread = self.code.int(Binary::Multiply, folded, Atom::Int(HASH_FACTOR));
        self.code.int(Binary::ShiftRight, spread, Atom::Int(34))
    }

    fn take_in(&mut self, ty: Type, state: State, value: &[Atom]) -> State {
        let function = self.derived(Job::Hash, ty);
        let results = self.code.call(function, &[&state, value].concat(), &[Kind::Int; 2]);
        [results[0], results[1]]
    }

    fn mix(&mut self, [hash, fuel]: State, word: Atom) -> State {
        let rotated = self.code.int(Binary::RotateLeft, hash, Atom::Int(5));
        let mixed = self.code.int(Binary::Xor, rotated, word);
        [self.code.int(Binary::Multiply, mixed, Atom::Int(HASH_FACTOR)), fuel]
    }

    fn spend(&mut self, state @ [hash, fuel]: State, done: BlockId) -> State {
        let empty = self.code.compare(Comparison::Equal, fuel, Atom::Int(0));
        self.code.leave_if(empty, done, &state);
        [hash, self.code.int(Binary::Subtract, fuel, Atom::Int(1))]
    }

    pub(super) fn write_hash(&mut self, ty: Type, state: State, value: &[Atom]) {
        let done = self.code.join(&[Kind::Int; 2]);
        let state = match self.forms.types.get(ty).clone() {
            Ground::Arrow(..) => state,
            Ground::Tuple(_) => self.hash_fields(ty, 0, state, value),
            Ground::Data(DataId::INT | DataId::BOOL | DataId::CHAR, _) => self.mix(state, value[0]),
            Ground::Data(DataId::FLOAT, _) => {
                let zero = Kind::Float.filler();
                let x =
                    self.code.compute(Kind::Float, Op::Binary(Binary::FloatAdd), &[value[0], zero]);
                let bits = self.bits_of_float(x);
                self.mix(state, bits)
            }
            Ground::Data(DataId::STRING | DataId::BYTES, _) => [
                self.code.compute(
                    Kind::Int,
                    Op::Runtime("stilt_string_hash"),
                    &[state[0], value[0]],
                ),
                state[1],
            ],
            Ground::Data(DataId::ARRAY, items) => self.hash_array(items[0], state, value[0], done),
            Ground::Data(data, _) => {
                let is_variant =
                    matches!(self.program.data[data].definition, Definition::Variant(_));
                let state = self.spend(state, done);
                self.each_case(ty, value, |it, case| {
                    let state =
                        if is_variant { it.mix(state, Atom::Int(case as i64)) } else { state };
                    let state = it.hash_fields(ty, case, state, value);
                    it.code.jump(done, &state);
                });
                state
            }
        };
        self.code.jump(done, &state);
        let state = self.code.enter(done);
        self.code.end(Exit::Return, &state);
    }

    fn hash_fields(&mut self, ty: Type, case: usize, state: State, value: &[Atom]) -> State {
        let form = self.forms.form(ty);
        form.cases[case].fields.iter().enumerate().fold(state, |state, (index, field)| {
            let value = self.field(ty, case, index, value);
            self.take_in(field.ty, state, &value)
        })
    }

    fn hash_array(&mut self, item: Type, state: State, array: Atom, done: BlockId) -> State {
        let (length, head) = (self.length(array), self.code.join(&[Kind::Int; 3]));
        let [hash, fuel] = self.mix(state, length);
        self.code.jump(head, &[hash, fuel, Atom::Int(0)]);
        let params = self.code.enter(head);
        let (state, index) = ([params[0], params[1]], params[2]);
        let finished = self.code.compare(Comparison::Equal, index, length);
        self.code.leave_if(finished, done, &state);
        let state = self.spend(state, done);
        let element = self.element(item, array, index);
        let [hash, fuel] = self.take_in(item, state, &element);
        let next = self.code.int(Binary::Add, index, Atom::Int(1));
        self.code.jump(head, &[hash, fuel, next]);
        state
    }
}
