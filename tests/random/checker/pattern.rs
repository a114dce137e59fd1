//! Matches and patterns. A pattern brings its variables into scope, with the `generic` variables of
//! the matched value's type.

use super::builder::{Builder, require};
use super::edit::Edit;
use super::scope::Access;
use super::types::{Kind, LAZY, has_variable};
use crate::term::Term;
use crate::types::{Constructor, Head, Type, UNIT};

impl Builder {
    pub fn irrefutable(&mut self, ty: &Type, generic: &[usize]) -> Term {
        match ty.0 {
            Head::Tuple if self.chance(60) => {
                let parts = ty.1.iter().map(|part| self.irrefutable(part, generic)).collect();
                term!["(", self.series(Edit::Argument, parts, ", "), ")"]
            }
            _ => self.bind(generic, ty).into(),
        }
    }

    fn pattern(&mut self, ty: &Type, generic: &[usize], depth: usize) -> Term {
        if depth == 0 {
            return self.irrefutable(ty, generic);
        }
        let inner = |b: &mut Self, ty: &Type| {
            let depth = if b.chance(40) { depth - 1 } else { 0 };
            b.pattern(ty, generic, depth)
        };
        let pattern = match (ty.0, self.members(ty, Access::Private)) {
            (Head::Int | Head::Bool | Head::Char | Head::String, _) if self.chance(40) => {
                self.literal(ty.0).into()
            }
            (Head::Tuple, _) => term![
                "(",
                Term::joined(ty.1.iter().map(|it| inner(self, it)).collect::<Vec<_>>(), ", "),
                ")"
            ],
            (_, Kind::Variant(all)) => {
                let case = self.pick(&all);
                self.constructor_pattern(&case.name, &case.fields, generic, depth - 1)
            }
            (_, Kind::Record(fields)) => {
                let fields = fields.iter().map(|it| {
                    term![self.member(&it.name), " = ", inner(self, &it.ty), "; "].optional()
                });
                term!["{ ", Term::Sequence(fields.collect()), "_ }"]
            }
            _ => return self.irrefutable(ty, generic),
        };
        if self.chance(15) {
            term!["(", pattern, " as ", self.bind(generic, ty), ")"]
        } else {
            pattern
        }
    }

    pub fn constructor_pattern(
        &mut self,
        name: &str,
        fields: &[Type],
        generic: &[usize],
        depth: usize,
    ) -> Term {
        let parts = fields.iter().map(|field| self.pattern(field, generic, depth)).collect();
        term!["(", self.constructor(name, parts), ")"]
    }

    /// An arm that mostly uses what its pattern binds, and twice if that is polymorphic.
    pub fn arm(
        &mut self,
        ty: &Type,
        size: i32,
        pattern: impl FnOnce(&mut Self) -> Option<Term>,
    ) -> Option<Term> {
        self.scoped(|b| {
            b.context.indent += 1;
            let start = b.scope.len();
            let pattern = pattern(b)?;
            let bound = start..b.scope.len();
            let generic =
                b.find_among(bound.clone(), |_, it| require(!it.value()?.generic.is_empty()));
            let count = if generic.is_some() { 2 } else { b.chance(50).into() };
            let used = generic.or_else(|| b.find_among(bound, |_, _| Some(())));
            let uses = (0..count).filter_map(|_| {
                let binding = &used.as_ref()?.0;
                Some(term![b.attempt(|b| b.freely(|b| b.use_of(binding, 2)))?, "; "].optional())
            });
            let uses = Term::Sequence(uses.collect());
            Some(
                term![b.newline(), "| ", pattern, " -> ", uses, b.expression(ty, size)?].optional(),
            )
        })
    }

    /// The matched value is a variable, or a new one that may be polymorphic.
    pub fn matching(&mut self, ty: &Type, size: i32) -> Option<Term> {
        let has_parts = |b: &Self, ty: &Type| {
            ty.0 == LAZY || ty.0 == Head::Tuple || !b.kind(ty).types().is_empty()
        };
        let known = self
            .maybe(55, |b| b.find(|b, it| it.monomorphic().filter(|ty| has_parts(b, ty)).cloned()));
        let (value, generic, matched) = match known {
            Some((binding, ty)) => (self.variable_term(&binding.path, &ty), Vec::new(), ty),
            None => {
                let (generic, ty) = self.any_scheme(70);
                self.features.extend((!generic.is_empty()).then_some("polymorphic matches"));
                (self.right_side(&generic, &ty, size / 2)?.0, generic, ty)
            }
        };
        self.tally.effects += 1;
        let forces = matched.0 == LAZY;
        self.features.extend(forces.then_some("lazy patterns"));
        let pattern = |b: &mut Self| match forces {
            true => Some(term!["lazy ", b.pattern(&matched.1[0], &generic, 1)]),
            false => Some(b.pattern(&matched, &generic, 2)),
        };
        let arms = (0..self.pick(&[1, 1, 2]))
            .map(|_| self.arm(ty, size / 2, pattern))
            .collect::<Option<_>>()?;
        Some(term![
            "match ",
            value,
            " with",
            Term::Sequence(arms),
            " | _ -> ",
            self.expression(ty, 0)?
        ])
    }

    /// `C _ as x`, where `x` is polymorphic in the parameters that `C` does not mention.
    pub fn aliasing(&mut self, ty: &Type, size: i32) -> Option<Term> {
        let matched = match self.chance(30) {
            true => Type::of(self.pick(&[Head::Option, Head::List]), &self.new_type(1)),
            false => self.retry(6, |b| b.named_type(1).filter(|it| !it.1.is_empty()))?,
        };
        let ids = self.new_variables(matched.1.len(), false);
        let general = Type(matched.0, ids.iter().copied().map(Type::variable).collect());
        let Kind::Variant(all) = self.members(&general, Access::Public) else { return None };
        let lacks =
            |case: &Constructor, id| !case.fields.iter().any(|field| has_variable(field, &[id]));
        let fresh = self.pick(&ids);
        let cases: Vec<_> = all.iter().filter(|case| lacks(case, fresh)).collect();
        let (one, other) = (*self.core.rng.choice(&cases)?, *self.core.rng.choice(&cases)?);
        let actual = ids.iter().copied().zip(matched.1.iter().cloned()).collect();
        let kept =
            ids.iter().copied().zip(matched.1.iter().cloned()).filter(|it| it.0 != fresh).collect();

        let built = Constructor {
            fields: one.fields.iter().map(|it| it.substitute(&actual)).collect(),
            ..one.clone()
        };
        let value = self.constructed(&built, &|b, types| b.operands(types, 1, 1))?;
        let value = self.annotated(value, &matched)?;
        let [one, other] = [one, other].map(|case| {
            let parts = case.fields.iter().map(|_| "_".into()).collect();
            term!["(", self.constructor(&case.name, parts), ")"]
        });
        let (name, alias) = (self.name("x"), general.substitute(&kept));
        let (value, pattern, alias) = match self.core.rng.u8(..5) {
            0 => (value, term![one, " as ", &name], alias),
            1 => (value, term!["(", one, " | ", other, ") as ", &name], alias),
            2 => (
                term!["Some ", value],
                term!["Some ", one, " as ", &name],
                Type::of(Head::Option, &alias),
            ),
            3 => (
                term![value, ", ()"],
                term!["(", one, ", _) as ", &name],
                Type(Head::Tuple, vec![alias, UNIT]),
            ),
            _ => {
                let second = self.attempt(|b| b.inert(&matched))?;
                let pattern =
                    term!["(", one, " as ", &name, "), _ | _, (", other, " as ", &name, ")"];
                let pair = if self.chance(50) { [value, second] } else { [second, value] };
                (Term::joined(pair, ", "), pattern, alias)
            }
        };
        self.tally.effects += 1;
        let arm = self.arm(ty, size / 2, |b| {
            b.define_value(&name, &[fresh], &alias, 0);
            Some(pattern)
        })?;
        Some(term!["match ", value, " with", arm, " | _ -> ", self.expression(ty, 0)?])
    }
}
