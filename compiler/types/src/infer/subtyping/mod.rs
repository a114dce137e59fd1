//! Coercions: `(e :> T)` and `(e : T :> U)`. One never changes a value.

mod enlarge;

use super::{Because, Checker, Expected};
use crate::Typing;
use crate::store::{Row, RowSort, Tail, TypeId, View};
use crate::tree::Expr;
use rustc_hash::FxHashSet;
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

type Pairs = Vec<(TypeId, TypeId)>;

impl Checker<'_> {
    pub(super) fn coercion(
        &mut self,
        inner: &syntax::Expr,
        from: Option<&syntax::Type>,
        to: &syntax::Type,
    ) -> Expr {
        let given = from.map(|ty| self.annotation(ty));
        let value = match given {
            Some(given) => self.passed(inner, given),
            None => self.infer(inner),
        };
        let (wanted, from, span) =
            (self.annotation(to), given.map_or(value.ty, |it| it.ty), inner.span);
        let types = &self.program.types;
        let is_known = [from, wanted.ty]
            .iter()
            .all(|&ty| !types.variables_below(ty, 0).iter().any(|&it| types.is_flexible(it)));
        if self.typing == Typing::Untyped
            || given.is_none() && self.coerces_self(from, wanted.ty, span)
        {
            return Expr { ty: wanted.ty, ..value };
        } else if given.is_some() || is_known {
            self.require_subtype(from, wanted, span);
        } else {
            // Without its own type, the value must be an instance of a guess at the target's subtypes.
            let (guess, wanted_ty) = (self.enlarged(wanted.ty), wanted.ty);
            if let Err(clash) = self.program.unify(from, guess, span)
                && !self.can_become(from, wanted_ty, span)
            {
                let error = self.explain().expression(&value, wanted.part(guess), clash);
                self.error(
                    error.hint("a coercion finds more if it has both types: `(e : T :> U)`"),
                );
            }
        }
        Expr { ty: wanted.ty, ..value }
    }

    pub(super) fn require_subtype(&mut self, from: TypeId, wanted: Expected, span: Span) {
        for (found, needed) in self.subtype(from, wanted.ty, span) {
            if let Err(clash) = self.program.unify(found, needed, span) {
                let part = Expected::new(needed, Because::Unknown);
                return self.error_with(|it| {
                    it.explain().no_subtype([from, wanted.ty], found, part, clash, span)
                });
            }
        }
    }

    /// Whether a type is a subtype of another that it mentions a private type for. If not, nothing changes.
    pub fn can_become(&mut self, from: TypeId, to: TypeId, span: Span) -> bool {
        let (found, needed): (Vec<_>, Vec<_>) = self.subtype(from, to, span).into_iter().unzip();
        let [found, needed] = [found, needed].map(|types| self.program.types.tuple(&types));
        !self.is_ocaml() && self.try_unify(found, needed, span)
    }

    /// The types that must be equal for one to be a subtype of the other.
    fn subtype(&mut self, from: TypeId, to: TypeId, span: Span) -> Pairs {
        let (mut pending, mut seen, mut equal) = (vec![(from, to)], FxHashSet::default(), vec![]);
        while let Some((from, to)) = pending.pop() {
            let [a, b] = [from, to].map(|ty| self.program.types.resolve(ty));
            if a != b
                && seen.insert((a, b))
                && !self.program.types.gives_up(seen.len() as u32 / 100)
            {
                match self.subtype_if(from, to, span, &mut equal) {
                    Some(parts) => pending.extend(parts.into_iter().rev()),
                    None => equal.push((from, to)),
                }
            }
        }
        equal
    }

    /// The parts that must be subtypes in their turn. Gives nothing if the types can only be equal.
    fn subtype_if(
        &mut self,
        from: TypeId,
        to: TypeId,
        span: Span,
        equal: &mut Pairs,
    ) -> Option<Pairs> {
        let types = &self.program.types;
        match (types.view(from), types.view(to)) {
            (View::Variable { .. }, _) | (_, View::Variable { .. }) => None,
            (View::Arrow(a, b), View::Arrow(c, d)) => {
                (types.as_arrow(from)?.0 == types.as_arrow(to)?.0).then(|| vec![(c, a), (b, d)])
            }
            (View::Tuple(ours), View::Tuple(theirs)) => (ours.len() == theirs.len())
                .then(|| ours.iter().copied().zip(theirs.iter().copied()).collect()),
            (View::Data(data, ours), View::Data(other, theirs)) if data == other => {
                let mut parts = vec![];
                for ((&ours, &theirs), variance) in
                    ours.iter().zip(theirs).zip(&self.program.data[data].variance)
                {
                    match variance.signs() {
                        [true, true] => equal.push((ours, theirs)),
                        [true, false] => parts.push((ours, theirs)),
                        [false, true] => parts.push((theirs, ours)),
                        [false, false] => {}
                    }
                }
                Some(parts)
            }
            (View::Package(..), View::Package(..)) => {
                (!self.program.trying(|it| it.unify(from, to, span).is_ok())
                    && self.is_subpackage(from, to, span))
                .then(Vec::new)
            }
            (View::Forall(..), _) => {
                let [(to, _), (from, _)] = [(to, Tail::Rigid), (from, Tail::Flexible)]
                    .map(|(ty, tail)| self.program.types.open(ty, tail, self.level + 1));
                Some(vec![(from, to)])
            }
            _ => {
                if let Some(behind) = self.program.behind_private(from) {
                    return Some(vec![(behind, to)]);
                }
                let [ours, theirs] = [self.program.row_of(from)?, self.program.row_of(to)?];
                match (ours.sort, theirs.sort) {
                    (RowSort::Variant, RowSort::Variant) => fewer_tags(&ours, &theirs),
                    (RowSort::Object, RowSort::Object) => {
                        self.more_methods([from, to], [&ours, &theirs], equal)
                    }
                    _ => None,
                }
            }
        }
    }

    fn more_methods(
        &mut self,
        [from, to]: [TypeId; 2],
        [ours, theirs]: [&Row; 2],
        equal: &mut Pairs,
    ) -> Option<Pairs> {
        if !theirs.is_closed && (!ours.is_closed || !theirs.is_flexible()) {
            return None;
        }
        let (shared, missing): (Vec<_>, Vec<_>) =
            theirs.fields.iter().cloned().partition(|it| ours.field(&it.name).is_some());
        if !missing.is_empty() {
            equal.push((
                from,
                self.program.types.row(Row::new(RowSort::Object, missing, false), self.level),
            ));
        }
        if !theirs.is_closed {
            let extra = ours.fields.iter().filter(|it| theirs.field(&it.name).is_none());
            let whole =
                Row::new(RowSort::Object, extra.chain(&theirs.fields).cloned().collect(), true);
            equal.push((self.program.types.row(whole, self.level), to));
        }
        shared.iter().map(|it| Some((ours.field(&it.name)?.types[0], it.types[0]))).collect()
    }
}

/// The arguments of the tags of a closed variant, with those that another must have for them.
fn fewer_tags(ours: &Row, theirs: &Row) -> Option<Pairs> {
    let mut parts = vec![];
    for field in &ours.fields {
        let other = theirs
            .field(&field.name)
            .filter(|it| it.is_required && it.is_constant == field.is_constant)?;
        parts.extend(field.types.first().copied().zip(other.types.first().copied()));
    }
    ours.is_closed.then_some(parts)
}
