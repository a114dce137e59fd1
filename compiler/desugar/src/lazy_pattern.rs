//! `lazy p`, which is `{ _state = Forced p }` once the value is forced.
//!
//! So a test first forces what is needed, from the left, and that pattern then only binds.

use super::Translator;
use super::build::{plain_match, wildcard};
use super::pattern::{Names, Part};
use stilt_core::tree::{Arm, Expr, ExprKind, Literal, Pattern, PatternKind, Statement};
use stilt_core::types::Type;
use stilt_types::tree::{self as typed, PatternKind as Typed};

impl Translator<'_> {
    /// Whether a part of a pattern is matched afterwards: `lazy p`, a view, or an or-pattern with one inside.
    pub(super) fn is_deferred(&mut self, pattern: &typed::Pattern, is_forced: bool) -> bool {
        let mut is_one = |part: &typed::Pattern| {
            matches!(part.kind, Typed::Lazy(_)) && !is_forced || self.view_of(part).is_some()
        };
        is_one(pattern) || matches!(pattern.kind, Typed::Or(_)) && pattern.everywhere().any(is_one)
    }

    /// For each part, whether it matches. Finding out forces what it must.
    pub(super) fn forcing_tests(&mut self, parts: &[Part]) -> Vec<Expr> {
        parts.iter().map(|&part| self.forcing_test(part)).collect()
    }

    /// Binds the variables of parts whose tests have run.
    pub(super) fn bind_forced(&mut self, parts: &[Part], out: &mut Vec<Statement>) {
        for &part @ (_, pattern) in parts {
            if self.is_deferred(pattern, true) {
                self.bind_viewed(part, out);
                continue;
            }
            let (generic, (value, (pattern, rest))) =
                self.quantified_from(part, pattern.ty, |it| {
                    (it.part_value(part), it.pattern(pattern, Names::All, true))
                });
            out.push(Statement::Let { generic, pattern, value });
            self.finish_binding(&rest, out);
        }
    }

    /// The pattern for a forced `lazy` whose value matches `inner`.
    pub(super) fn forced_pattern(&mut self, lazy: &typed::Pattern, inner: Pattern) -> PatternKind {
        let data = self.checked.types.as_data(lazy.ty).expect("it has its type");
        let (data, ty, span) = (self.data(data), self.ty(lazy.ty), lazy.span);
        let kind = PatternKind::Construct(self.program.lazy_states(data)[0], vec![inner]);
        PatternKind::Record(vec![(0, Pattern { kind, ty: self.record_fields(data, ty)[0], span })])
    }

    /// The value at a part of a pattern. Its variable may be polymorphic.
    pub(super) fn part_value(&mut self, (variable, pattern): Part) -> Expr {
        Expr { kind: ExprKind::Variable(variable), ty: self.ty(pattern.ty), span: pattern.span }
    }

    fn forcing_test(&mut self, part @ (subject, pattern): Part) -> Expr {
        let span = pattern.span;
        let truth = |kind| Expr { kind, ty: Type::BOOL, span };
        let view = self.view_of(pattern);
        let (scrutinee, pattern) = match &pattern.kind {
            _ if view.is_some() => (self.part_value(part), pattern),
            Typed::Or(sides) => {
                let sides =
                    sides.iter().map(|side| self.assuming(|it| it.forcing_test((subject, side))));
                return truth(ExprKind::Or(sides.collect()));
            }
            Typed::Lazy(inner) => {
                let (lazy, ty) = (self.part_value(part), self.ty(inner.ty));
                let force = self.variable(self.checked.force.expect("the checker has read it"));
                let function = self.program.types.function(&[lazy.ty], ty);
                let force = Box::new(Expr { kind: ExprKind::Variable(force), ty: function, span });
                (Expr { kind: ExprKind::Apply(force, vec![lazy]), ty, span }, &**inner)
            }
            _ => (self.part_value(part), pattern),
        };
        let [yes, no] = [true, false].map(|it| truth(ExprKind::Literal(Literal::Bool(it))));
        let (pattern, rest) = if view.is_some() {
            self.viewed_pattern(pattern, Names::None, false)
        } else {
            self.pattern(pattern, Names::None, false)
        };
        let scrutinee = match view {
            Some(view) => self.test_by(view, scrutinee, pattern.ty),
            None => scrutinee,
        };
        let inner = self.forcing_tests(&rest.forcing).into_iter().chain([yes]).collect();
        let otherwise = Arm::new(wildcard(pattern.ty, span), no);
        let arms = vec![Arm::new(pattern, truth(ExprKind::And(inner))), otherwise];
        plain_match(scrutinee, arms, Type::BOOL)
    }
}
