//! Structural comparison. Every mode gives 0 for equal values, and stops at the first difference.

use super::Job;
use crate::ir::op::{Binary, Comparison, Op};
use crate::ir::{Atom, Atoms, BlockId, Exit, Kind};
use crate::lower::{Expr, Lowerer};
use stilt_core::data::{DataId, Role};
use stilt_core::primitive::Primitive;
use stilt_core::tree::ExprKind;
use stilt_core::types::{Type, TypeKind};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mode {
    /// `=`: anything but 0 means different.
    Equal,
    /// `<` and its kin: -1, 0, 1, or [`UNORDERED`].
    Order,
    /// `compare`: -1, 0 or 1.
    Total,
}

impl Mode {
    fn orders(self) -> bool {
        matches!(self, Self::Order | Self::Total)
    }
}

const UNORDERED: i64 = 2;
const ZERO: Atom = Atom::Int(0);

impl Lowerer<'_> {
    pub(in crate::lower) fn comparison(
        &mut self,
        op: Primitive,
        operands: &[Expr],
        values: &[Atoms],
        site: Atom,
    ) -> Atom {
        use Primitive::*;
        let (ty, a, b) = (operands[0].ty, &values[0], &values[1]);
        if let Some(result) = self.scalar_comparison(op, ty, a, b) {
            return result;
        }
        let equal = match op {
            Equal | NotEqual => self.equal_to_constant(operands, values, true),
            Same | NotSame => self.equal_to_constant(operands, values, false),
            _ => None,
        };
        match equal.or_else(|| matches!(op, Same | NotSame).then(|| self.same(ty, a, b))) {
            Some(equal) if matches!(op, Equal | Same) => return equal,
            Some(equal) => return self.code.compare(Comparison::Equal, equal, ZERO),
            None => {}
        }
        let mode = match op {
            Equal | NotEqual => Mode::Equal,
            Compare => Mode::Total,
            _ => Mode::Order,
        };
        let sign = self.compare(mode, ty, a, b, site);
        match op {
            Equal => self.code.compare(Comparison::Equal, sign, ZERO),
            NotEqual => self.code.compare(Comparison::NotEqual, sign, ZERO),
            Less => self.code.compare(Comparison::Less, sign, ZERO),
            LessEqual => self.code.compare(Comparison::LessEqual, sign, ZERO),
            Greater => self.code.compare(Comparison::Equal, sign, Atom::Int(1)),
            GreaterEqual => self.code.compare(Comparison::Below, sign, Atom::Int(UNORDERED)),
            _ => sign,
        }
    }

    fn is_ordinal(&mut self, ty: Type) -> bool {
        matches!(self.forms.data(ty), Some(DataId::INT | DataId::BOOL | DataId::CHAR))
            || self.forms.is_enumeration(ty)
    }

    /// A comparison that the processor makes in one step.
    fn scalar_comparison(
        &mut self,
        op: Primitive,
        ty: Type,
        a: &[Atom],
        b: &[Atom],
    ) -> Option<Atom> {
        use Comparison::*;
        let (on_ints, on_floats) = match op {
            Primitive::Equal => (Equal, FloatEqual),
            Primitive::NotEqual => (NotEqual, FloatNotEqual),
            Primitive::Less | Primitive::Greater => (Less, FloatLess),
            Primitive::LessEqual | Primitive::GreaterEqual => (LessEqual, FloatLessEqual),
            _ => return None,
        };
        let comparison = match self.forms.types.is(ty, DataId::FLOAT) {
            true => on_floats,
            false => self.is_ordinal(ty).then_some(on_ints)?,
        };
        let (a, b) = if matches!(op, Primitive::Greater | Primitive::GreaterEqual) {
            (b, a)
        } else {
            (a, b)
        };
        Some(self.code.compare(comparison, a[0], b[0]))
    }

    /// `x = []` is a test of the constructor, and `x = "word"` one of a few words.
    fn equal_to_constant(
        &mut self,
        operands: &[Expr],
        values: &[Atoms],
        is_structural: bool,
    ) -> Option<Atom> {
        [(0, 1), (1, 0)].into_iter().find_map(|(constant, other)| match &operands[constant].kind {
            ExprKind::Construct(constructor, fields) if fields.is_empty() => {
                let (ty, case) = (operands[other].ty, self.case_of(*constructor));
                Some(self.truth(|it, no| it.require_case(ty, &values[other], case, no)))
            }
            ExprKind::Literal(_) if is_structural && operands[other].ty == Type::STRING => {
                Some(self.equal_to_literal(values[other][0], values[constant][0]))
            }
            _ => None,
        })
    }

    /// Whether the tests that `require` writes all pass.
    pub(super) fn truth(&mut self, require: impl FnOnce(&mut Self, BlockId)) -> Atom {
        let (no, done) = (self.code.block(), self.code.join(&[Kind::Int]));
        require(self, no);
        self.code.jump(done, &[Atom::Int(1)]);
        self.code.enter(no);
        self.code.jump(done, &[ZERO]);
        self.code.enter(done)[0]
    }

    /// `compare`, on values for which it cannot fail.
    pub(in crate::lower) fn total_order(&mut self, ty: Type, a: &[Atom], b: &[Atom]) -> Atom {
        self.compare(Mode::Total, ty, a, b, ZERO)
    }

    fn compare(&mut self, mode: Mode, ty: Type, a: &[Atom], b: &[Atom], site: Atom) -> Atom {
        let function = self.derived(Job::Compare(mode), ty);
        self.code.call(Some(function), &[a, b, &[site]].concat(), &[Kind::Int])[0]
    }

    fn return_comparison(&mut self, mode: Mode, ty: Type, a: &[Atom], b: &[Atom]) {
        let function = self.derived(Job::Compare(mode), ty);
        self.code.tail_call(Some(function), &[a, b, &[self.code.site]].concat());
    }

    fn return_if(&mut self, test: Atom, result: Atom) {
        let decided = self.code.block();
        self.code.function.end(decided, Exit::Return, [result][..].into());
        self.code.leave_if(test, decided, &[]);
    }

    fn return_if_ints_differ(&mut self, mode: Mode, a: Atom, b: Atom) {
        if mode.orders() {
            let less = self.code.compare(Comparison::Less, a, b);
            self.return_if(less, Atom::Int(-1));
        }
        let differ = self.code.compare(Comparison::NotEqual, a, b);
        self.return_if(differ, Atom::Int(1));
    }

    fn return_if_identical(&mut self, a: Atom, b: Atom) {
        let identical = self.code.compare(Comparison::Equal, a, b);
        self.return_if(identical, ZERO);
    }

    pub(super) fn write_compare(&mut self, mode: Mode, ty: Type, a: &[Atom], b: &[Atom]) {
        let stamp = |function: &[Atom]| function[function.len() - 1];
        let result = match (self.forms.types.get(ty).clone(), mode) {
            (TypeKind::Arrow(..), _) => {
                if mode == Mode::Total {
                    self.return_if_identical(stamp(a), stamp(b));
                }
                return self.raise_invalid_argument("compare: functional value", self.code.site);
            }
            (TypeKind::Data(DataId::FLOAT, _), _) => self.compare_floats(mode, a[0], b[0]),
            (TypeKind::Data(DataId::STRING | DataId::BYTES, _), Mode::Order | Mode::Total) => {
                self.code.compute(Kind::Int, Op::Runtime("stilt_string_compare"), &[a[0], b[0]])
            }
            (TypeKind::Data(DataId::STRING | DataId::BYTES, _), _) => {
                self.return_if_identical(a[0], b[0]);
                let equal = self.equal_strings(a[0], b[0]);
                self.code.compare(Comparison::Equal, equal, ZERO)
            }
            (TypeKind::Data(DataId::ARRAY, items), _) => {
                let lengths = [a, b].map(|array| self.length(array[0]));
                self.compare_arrays(mode, items[0], [a[0], b[0]], lengths)
            }
            (TypeKind::Data(data, items), _)
                if self.program.data[data].role == Some(Role::Dynarray) =>
            {
                let [lengths, arrays] =
                    [0, 1].map(|at| [a, b].map(|it| self.field(ty, 0, at, it)[0]));
                self.compare_arrays(mode, items[0], arrays, lengths)
            }
            _ if self.is_ordinal(ty) => {
                self.return_if_ints_differ(mode, a[0], b[0]);
                ZERO
            }
            _ => return self.compare_cases(mode, ty, a, b),
        };
        self.code.end(Exit::Return, &[result]);
    }

    fn compare_floats(&mut self, mode: Mode, a: Atom, b: Atom) -> Atom {
        if mode == Mode::Equal {
            return self.code.compare(Comparison::FloatNotEqual, a, b);
        }
        let outcomes = [
            (Comparison::FloatLess, a, b, -1),
            (Comparison::FloatLess, b, a, 1),
            (Comparison::FloatEqual, a, b, 0),
        ];
        for (comparison, a, b, result) in outcomes {
            let holds = self.code.compare(comparison, a, b);
            self.return_if(holds, Atom::Int(result));
        }
        if mode == Mode::Order {
            return Atom::Int(UNORDERED);
        }
        let [a, b] = [a, b].map(|x| self.code.compare(Comparison::FloatEqual, x, x));
        self.code.int(Binary::Subtract, a, b)
    }

    fn compare_arrays(
        &mut self,
        mode: Mode,
        item: Type,
        [a, b]: [Atom; 2],
        lengths: [Atom; 2],
    ) -> Atom {
        if mode == Mode::Total {
            self.return_if_identical(a, b);
        }
        self.return_if_ints_differ(mode, lengths[0], lengths[1]);
        let done = self.code.block();
        let count = self.code.begin_count(lengths[0], done);
        let [a, b] = [a, b].map(|array| self.element(item, array, count.index));
        let sign = self.compare(mode, item, &a, &b, self.code.site);
        self.return_if(sign, sign);
        self.code.end_count(count);
        self.code.enter(done);
        ZERO
    }

    /// Whether a value is sure to equal itself. For `=` and `<` it must hold no function or `nan`.
    fn equals_itself(&mut self, mode: Mode, ty: Type) -> bool {
        const MAX_SEARCHED: usize = 50;
        if mode == Mode::Total {
            return true;
        }
        let mut found = vec![ty];
        for at in 0..MAX_SEARCHED {
            let Some(&ty) = found.get(at) else { return true };
            if let TypeKind::Arrow(..) | TypeKind::Data(DataId::FLOAT, _) = self.forms.types.get(ty)
            {
                return false;
            }
            for part in self.constructed.parts(self.program, &mut self.forms.types, ty).concat() {
                if !found.contains(&part) && found.len() <= MAX_SEARCHED {
                    found.push(part);
                }
            }
        }
        false
    }

    fn compare_cases(&mut self, mode: Mode, ty: Type, a: &[Atom], b: &[Atom]) {
        let form = self.forms.form(ty);
        if form.words[..] == [Kind::Pointer] && self.equals_itself(mode, ty) {
            self.return_if_identical(a[0], b[0]);
        }
        let differ = self.code.block();
        self.each_case(ty, a, |it, case| {
            it.require_case(ty, b, case, differ);
            it.compare_fields(mode, ty, case, [a, b]);
        });
        self.code.enter(differ);
        // Behind an existential, the two may have different types.
        if ty == self.forms.any {
            let [ours, theirs] = [a, b].map(|value| self.stored_outline(ty, value));
            (0..2).for_each(|at| self.return_if_ints_differ(mode, ours[at], theirs[at]));
            let is_immediate = self.code.compare(Comparison::Less, ours[0], ZERO);
            self.return_if(is_immediate, ZERO);
        }
        if mode.orders() {
            let [a, b] = [a, b].map(|value| self.rank(ty, value));
            let less = self.code.compare(Comparison::Less, a, b);
            self.return_if(less, Atom::Int(-1));
        }
        self.code.end(Exit::Return, &[Atom::Int(1)]);
    }

    /// The last field is a tail call, so that a long list needs no stack.
    fn compare_fields(&mut self, mode: Mode, ty: Type, case: usize, values: [&[Atom]; 2]) {
        let form = self.forms.form(ty);
        let fields = &form.cases[case].fields;
        let data = self.forms.data(ty).map(|data| &self.program.data[data]);
        let count = data.map_or(usize::MAX, |data| data.visible_fields());
        let fields = &fields[..count.min(fields.len())];
        for (index, field) in fields.iter().enumerate() {
            let [a, b] = values.map(|value| self.field(ty, case, index, value));
            if index + 1 == fields.len() {
                return self.return_comparison(mode, field.ty, &a, &b);
            }
            let sign = self.compare(mode, field.ty, &a, &b, self.code.site);
            self.return_if(sign, sign);
        }
        self.code.end(Exit::Return, &[ZERO]);
    }

    /// The place of a value's constructor in the order. Of those that are declared with their type,
    /// the ones without fields come first.
    fn rank(&mut self, ty: Type, value: &[Atom]) -> Atom {
        let (form, done) = (self.forms.form(ty), self.code.join(&[Kind::Int]));
        self.each_case(ty, value, |it, case| {
            let offset = if form.cases[case].fields.is_empty() { 0 } else { form.cases.len() };
            let rank = match it.forms.constructor(ty, case).map(|id| &it.program.constructors[id]) {
                Some(added) if added.slot.is_some() => {
                    let number = it.slot_number_of(ty, case, value);
                    it.code.int(Binary::Add, number, Atom::Int(it.program.rank_by_size(added)))
                }
                Some(tag) if let Some(hash) = it.program.hash_of_tag(tag) => {
                    Atom::Int(((tag.fields.len() as i64) << 32) + hash)
                }
                _ => Atom::Int((offset + case) as i64),
            };
            it.code.jump(done, &[rank]);
        });
        self.code.enter(done)[0]
    }
}
