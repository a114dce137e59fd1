//! Types that keep something to themselves: `(type a)`, and private ones with their coercion.

use super::Checker;
use crate::Typing;
use crate::data::{ConstructorId, DataId};
use crate::scope::Meaning;
use crate::store::{TypeId, View};
use crate::tree::Expr;
use rustc_hash::FxHashSet;
use std::mem::replace;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Name};

impl Checker<'_> {
    /// `fun (type a) -> e`. The type is a variable that `e` must leave as it is.
    pub(super) fn abstracted(&mut self, names: &[Name], body: &syntax::Expr) -> Expr {
        let (mark, failures, uses) =
            (self.scope.mark(), self.report.failures, self.recursion.uses_so_far());
        self.level += 1;
        let types: Vec<_> = names.iter().map(|_| self.fresh()).collect();
        for (name, &ty) in names.iter().zip(&types) {
            let alias = self.program.types.alias("", &[], ty);
            self.define(name, Meaning::Type(alias));
        }
        let all = self.nesting.abstract_types.iter().chain(&types).copied().collect();
        let outer = replace(&mut self.nesting.abstract_types, all);
        let body = self.infer(body);
        self.nesting.abstract_types = outer;
        self.level -= 1;
        self.scope.restore(mark);
        // A recursive call, which has one type, takes the variable out to the level of its group.
        let may_escape = self.recursion.uses_so_far() > uses;
        let is_lost = |&at: &usize| !may_escape || !self.program.types.is_unknown(types[at]);
        let lost = self.first_particular(&types).filter(is_lost);
        if let Some(at) =
            lost.filter(|_| self.report.failures == failures && self.typing != Typing::Untyped)
        {
            self.error(self.explain().lost_abstraction(&names[at], types[at]));
        }
        body
    }

    /// Of variables that were made one level deeper, the first that no longer stands for every type.
    pub(super) fn first_particular(&self, variables: &[TypeId]) -> Option<usize> {
        let (types, mut seen) = (&self.program.types, FxHashSet::default());
        variables.iter().map(|&ty| types.find(ty)).position(|variable| {
            !types.is_unknown(variable)
                || types.level(variable) <= self.level
                || !seen.insert(variable)
        })
    }

    /// Whether a test that may unify holds of so many types, whatever they are.
    pub fn holds_for_all(
        &mut self,
        count: usize,
        test: impl FnOnce(&mut Self, &[TypeId]) -> bool,
    ) -> bool {
        self.level += 1;
        let types: Vec<_> = (0..count).map(|_| self.fresh()).collect();
        let holds = test(self, &types);
        self.level -= 1;
        holds && self.first_particular(&types).is_none()
    }

    /// `(e :> T)`
    pub(super) fn coercion(&mut self, inner: &syntax::Expr, target: &syntax::Type) -> Expr {
        let (inner, wanted) = (self.infer(inner), self.annotation(target));
        match self.can_become(inner.ty, wanted.ty, inner.span) {
            true => Expr { ty: wanted.ty, ..inner },
            false => self.require(inner, wanted),
        }
    }

    /// Whether the second type is the first, with what some private aliases stand for in their places.
    pub fn can_become(&mut self, from: TypeId, to: TypeId, span: Span) -> bool {
        self.becomes(from, to, span, &mut FxHashSet::default())
    }

    fn becomes(
        &mut self,
        from: TypeId,
        to: TypeId,
        span: Span,
        seen: &mut FxHashSet<[TypeId; 2]>,
    ) -> bool {
        if !seen.insert([from, to].map(|ty| self.program.types.find(ty)))
            || self.suggest(from, to, span)
        {
            return true;
        } else if let Some(behind) = self.behind_private(from) {
            return self.becomes(behind, to, span, seen);
        }
        let pairs = |ours: &[TypeId], theirs: &[TypeId]| {
            ours.iter().copied().zip(theirs.iter().copied()).collect()
        };
        let parts: Vec<_> = match (self.program.types.view(from), self.program.types.view(to)) {
            (View::Arrow(a, b), View::Arrow(c, d)) => vec![(c, a), (b, d)],
            (View::Tuple(ours), View::Tuple(theirs)) if ours.len() == theirs.len() => {
                pairs(ours, theirs)
            }
            (View::Data(data, ours), View::Data(other, theirs))
                if data == other && matches!(data, DataId::LIST | DataId::OPTION | DataId::SUM) =>
            {
                pairs(ours, theirs)
            }
            _ => return false,
        };
        parts.into_iter().all(|(from, to)| self.becomes(from, to, span, seen))
    }

    /// What a private alias stands for.
    pub fn behind_private(&mut self, ty: TypeId) -> Option<TypeId> {
        let View::Data(data, arguments) = self.program.types.view(ty) else { return None };
        let is_alias =
            self.program.variants(data).is_empty() && self.program.fields(data).is_empty();
        let behind = self.program.data[data]
            .representation
            .filter(|_| is_alias && self.program.data[data].private)?;
        Some(self.part_type(data, &Vec::from(arguments), behind))
    }

    /// Refuses to make or change a value of a private type.
    pub(super) fn require_public(&mut self, data: DataId, span: Span) {
        let data = &self.program.data[data];
        if data.private {
            let error = Diagnostic::error(format!("the type `{}` is private", data.name))
                .label(span, "its values can be matched and read, but not made or changed")
                .hint("use a function of its module");
            self.error(error);
        }
    }

    /// That an extensible type is private only keeps others from extending it.
    pub(super) fn require_public_constructor(&mut self, id: ConstructorId, span: Span) {
        let constructor = &self.program.constructors[id];
        if constructor.private {
            let error =
                Diagnostic::error(format!("the constructor `{}` is private", constructor.name))
                    .label(span, "it can be matched, but makes no values")
                    .hint("use a function of its module");
            self.error(error);
        } else if !self.program.is_added(id) {
            self.require_public(constructor.data, span);
        }
    }
}
