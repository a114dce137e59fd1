//! `==`. An object of a type that meets it is made exactly where the source makes one, and its
//! address is its identity. Other types stay free to be unboxed, shared and made again.

use super::form::cases;
use super::survey::Constructed;
use super::{Expr, Lowerer};
use crate::ir::op::{Binary, Comparison, Op, Unary};
use crate::ir::{Atom, Exit, Kind};
use crate::specialise::Specialised;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_core::data::DataId;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{ExprKind, Program};
use stilt_core::types::{Type, TypeKind, Types};

#[derive(Default)]
pub struct Same {
    /// The types that meet `==`.
    pub asked: FxHashSet<Type>,
    /// Those of them that have objects to tell apart.
    pub objects: FxHashSet<Type>,
}

impl Same {
    pub fn new(specialised: &Specialised, types: &mut Types, constructed: &Constructed) -> Self {
        let (program, mut found) = (&specialised.program, Self::default());
        let (mut pending, mut contents) = (vec![], FxHashMap::<_, Vec<_>>::default());
        let is_bare = |it: &Expr| matches!(&it.kind, ExprKind::Construct(_, all) if all.is_empty());
        specialised.everywhere(|expr| match &expr.kind {
            // `x == None` only tests the constructor.
            ExprKind::Primitive(Primitive::Same | Primitive::NotSame, both) => {
                pending.extend((!both.iter().any(is_bare)).then_some(both[0].ty));
            }
            ExprKind::Primitive(Primitive::Unchanged, operands) => {
                contents.entry(operands[0].ty).or_default().push(operands[1].ty);
            }
            _ => {}
        });
        while let Some(ty) = pending.pop() {
            if !found.asked.insert(ty) {
                continue;
            }
            pending.extend(contents.remove(&ty).into_iter().flatten());
            for (case, fields) in cases(program, types, ty).into_iter().enumerate() {
                match fields.last().filter(|_| constructed.allows(types, ty, case)) {
                    Some(&last) if is_transparent(program, types, ty, case) => pending.push(last),
                    Some(_) => _ = found.objects.insert(ty),
                    None => {}
                }
            }
        }
        found
    }
}

fn is_transparent(program: &Program, types: &Types, ty: Type, case: usize) -> bool {
    let Some(data) = types.as_data(ty) else { return false };
    program.is_transparent(data, program.data[data].constructors().get(case).copied())
}

impl Lowerer<'_> {
    pub(super) fn same(&mut self, ty: Type, a: &[Atom], b: &[Atom]) -> Atom {
        let mut cases = 0..self.forms.form(ty).cases.len();
        match self.forms.types.get(ty) {
            TypeKind::Arrow(..) => self.same_words(&a[a.len() - 1..], &b[b.len() - 1..]),
            TypeKind::Data(DataId::ARRAY, _) => {
                let [ours, theirs] = [a, b].map(|array| self.length(array[0]));
                let lengths = self.code.int(Binary::Or, ours, theirs);
                let are_empty = self.code.compare(Comparison::Equal, lengths, Atom::Int(0));
                let are_one = self.same_words(a, b);
                self.code.int(Binary::Or, are_one, are_empty)
            }
            _ if cases.any(|case| is_transparent(self.program, &self.forms.types, ty, case)) => {
                let function = self.derived_same(ty);
                self.code.call(Some(function), &[a, b].concat(), &[Kind::Int])[0]
            }
            _ => self.same_words(a, b),
        }
    }

    pub(super) fn write_same(&mut self, ty: Type, a: &[Atom], b: &[Atom]) {
        let differ = self.code.block();
        self.each_case(ty, a, |it, case| {
            it.require_case(ty, b, case, differ);
            let same = match it.forms.form(ty).cases[case].fields.iter().enumerate().next_back() {
                Some((last, field)) if is_transparent(it.program, &it.forms.types, ty, case) => {
                    let [a, b] = [a, b].map(|value| it.field(ty, case, last, value));
                    it.same(field.ty, &a, &b)
                }
                Some(_) => it.same_words(a, b),
                None => Atom::Int(1),
            };
            it.code.end(Exit::Return, &[same]);
        });
        self.code.enter(differ);
        self.code.end(Exit::Return, &[Atom::Int(0)]);
    }

    /// `Primitive::Unchanged`
    pub(super) fn unchanged(&mut self, container: Type, ty: Type, a: &[Atom], b: &[Atom]) -> Atom {
        if self.same.asked.contains(&container) {
            self.same(ty, a, b)
        } else {
            self.same_words(a, b)
        }
    }

    fn same_words(&mut self, a: &[Atom], b: &[Atom]) -> Atom {
        let mut all = None;
        for (&a, &b) in a.iter().zip(b) {
            let [a, b] = [a, b].map(|word| match self.code.function.kind(word) {
                Kind::Float => self.code.compute(Kind::Int, Op::Unary(Unary::BitsOfFloat), &[word]),
                _ => word,
            });
            let equal = self.code.compare(Comparison::Equal, a, b);
            all = Some(all.map_or(equal, |others| self.code.int(Binary::And, others, equal)));
        }
        all.unwrap_or(Atom::Int(1))
    }
}
