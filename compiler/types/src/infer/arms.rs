//! `match` and `try`, and the warnings about their arms.

use super::control::Alike;
use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::coverage;
use crate::store::TypeId;
use crate::tree::{Arm, Expr, ExprKind, Pattern, Statement};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

/// An arm for both values and exceptions is checked once for each, so such arms inside each other
/// take exponential time.
const MAX_REPEATED: u32 = 6;

const HANDLER: Expected = Expected {
    ty: TypeId::EXN,
    because: Because::Rule("a handler matches exceptions, which have type `exn`"),
};

impl Checker<'_> {
    pub(super) fn match_expr(
        &mut self,
        scrutinee: &syntax::Expr,
        arms: &[syntax::Arm],
        span: Span,
        expected: Expected,
    ) -> Expr {
        let scrutinee = self.deeper(|checker| checker.infer(scrutinee));
        let matched = Expected::new(scrutinee.ty, Because::Scrutinee(scrutinee.span, scrutinee.ty));
        let has_handlers = arms.iter().any(|arm| {
            let mut exceptions = vec![];
            split_exceptions(&arm.pattern, &mut vec![], &mut exceptions);
            !exceptions.is_empty()
        });
        match self.is_general(&scrutinee, !has_handlers) {
            true => self.general_matching(scrutinee, matched, arms, span, expected),
            false => self.matching(scrutinee, matched, arms, span, expected),
        }
    }

    /// A match whose variables may be polymorphic. All its patterns are checked first.
    fn general_matching(
        &mut self,
        scrutinee: Expr,
        matched: Expected,
        written: &[syntax::Arm],
        span: Span,
        expected: Expected,
    ) -> Expr {
        let failures = self.report.failures;
        let patterns: Vec<_> = self.deeper(|checker| {
            written.iter().map(|arm| checker.arm_pattern(&[&arm.pattern], arm, matched)).collect()
        });
        let generic = self.generalise_patterns(&scrutinee, &patterns);
        let mut bodies = self.alike(expected, "arm");
        let arms = written.iter().zip(patterns);
        let arms: Vec<_> = arms.map(|(arm, it)| self.arm_body(it, arm, &mut bodies)).collect();
        self.warn_of_arms(&arms, span, failures);
        if !generic {
            return self.match_of(scrutinee, arms, vec![], expected.ty, span);
        }
        let subject = self.temporary(scrutinee.ty);
        let arms = arms.into_iter().map(|arm| self.bind_generically(subject, arm)).collect();
        let (pattern, matched) = (self.binder(subject, span), self.reference(subject, span));
        let first = Statement::Let { pattern, value: scrutinee, generic };
        self.match_of(matched, arms, vec![], expected.ty, span).after(vec![first])
    }

    pub(super) fn matching(
        &mut self,
        scrutinee: Expr,
        mut matched: Expected,
        written: &[syntax::Arm],
        span: Span,
        expected: Expected,
    ) -> Expr {
        let failures = self.report.failures;
        let mut bodies = self.alike(expected, "arm");
        let (mut arms, mut handlers) = (vec![], vec![]);
        for arm in written {
            let (mut values, mut exceptions) = (vec![], vec![]);
            split_exceptions(&arm.pattern, &mut values, &mut exceptions);
            if exceptions.is_empty() {
                let arm = self.arm(&[&arm.pattern], arm, matched, &mut bodies);
                // If the first pattern does not fit, the others are likely to agree with it.
                if arms.is_empty() && !self.suggest(arm.pattern.ty, matched.ty, span) {
                    matched = Expected::new(
                        arm.pattern.ty,
                        Because::Sibling(arm.pattern.span, "pattern", arm.pattern.ty),
                    );
                }
                arms.push(arm);
            } else if values.is_empty() {
                handlers.push(self.arm(&exceptions, arm, HANDLER, &mut bodies));
            } else if self.repeated_arms < MAX_REPEATED {
                self.repeated_arms += 1;
                arms.push(self.arm(&values, arm, matched, &mut bodies));
                handlers.push(self.arm(&exceptions, arm, HANDLER, &mut bodies));
                self.repeated_arms -= 1;
            } else {
                let title = format!(
                    "arms for both values and exceptions nest past the limit of {MAX_REPEATED}"
                );
                self.error(Diagnostic::error(title).label(arm.pattern.span, "write two arms"));
            }
        }
        if arms.is_empty() && self.report.failures == failures {
            let error = Diagnostic::error("this `match` has arms only for exceptions");
            self.error(error.label(span, "add an arm for the value, or use `try`"));
        }
        self.warn_of_arms(&arms, span, failures);
        if self.warns_of_types(failures) {
            self.warn_of_unreachable(&handlers);
        }
        self.match_of(scrutinee, arms, handlers, expected.ty, span)
    }

    fn match_of(
        &mut self,
        scrutinee: Expr,
        mut arms: Vec<Arm>,
        mut handlers: Vec<Arm>,
        ty: TypeId,
        span: Span,
    ) -> Expr {
        for arms in [&mut arms, &mut handlers] {
            self.force_in_guards(arms);
            self.shield_from_guards(arms);
        }
        Expr::new(ExprKind::Match { scrutinee: Box::new(scrutinee), arms, handlers }, ty, span)
    }

    pub(super) fn try_expr(
        &mut self,
        body: &syntax::Expr,
        arms: &[syntax::Arm],
        span: Span,
        expected: Expected,
    ) -> Expr {
        let failures = self.report.failures;
        let mut bodies = self.alike(expected, "part of the `try`");
        let body = bodies.check(self, body);
        let mut handlers: Vec<_> =
            arms.iter().map(|arm| self.arm(&[&arm.pattern], arm, HANDLER, &mut bodies)).collect();
        if self.warns_of_types(failures) {
            self.warn_of_unreachable(&handlers);
        }
        self.force_in_guards(&mut handlers);
        self.shield_from_guards(&mut handlers);
        Expr::new(ExprKind::Try(Box::new(body), handlers), expected.ty, span)
    }

    /// Checks an arm, with the alternatives `sides` for its pattern.
    fn arm(
        &mut self,
        sides: &[&syntax::Pattern],
        arm: &syntax::Arm,
        matched: Expected,
        bodies: &mut Alike,
    ) -> Arm {
        let pattern = self.arm_pattern(sides, arm, matched);
        self.arm_body(pattern, arm, bodies)
    }

    fn arm_pattern(
        &mut self,
        sides: &[&syntax::Pattern],
        arm: &syntax::Arm,
        matched: Expected,
    ) -> (Pattern, Bound) {
        let mut bound = if arm.guard.is_none() { Bound::deferring() } else { Bound::default() };
        let pattern = match sides {
            [only] => self.pattern(only, matched, &mut bound),
            _ => {
                let kind = self.or_pattern(sides.iter().copied(), matched, &mut bound);
                Pattern { kind, ty: matched.ty, span: arm.pattern.span }
            }
        };
        (pattern, bound)
    }

    fn arm_body(
        &mut self,
        (pattern, bound): (Pattern, Bound),
        arm: &syntax::Arm,
        bodies: &mut Alike,
    ) -> Arm {
        let mark = self.scope.mark();
        self.define_variables(&bound.variables);
        let guard = arm.guard.as_ref().map(|guard| self.condition(guard));
        let body = bodies.check(self, &arm.body).after(bound.deferred.unwrap_or_default());
        self.scope.restore(mark);
        Arm { guard, ..Arm::new(pattern, body) }
    }

    fn warn_of_arms(&mut self, arms: &[Arm], span: Span, failures: usize) {
        if self.warns_of_types(failures)
            && let Some(example) = self.warn_of_unreachable(arms)
        {
            self.warn_of_missing(&example, span, arms);
        }
    }

    /// Gives an example of what the arms miss.
    fn warn_of_unreachable(&mut self, arms: &[Arm]) -> Option<String> {
        let coverage = coverage::of_arms(self.program, Some(arms).filter(|arms| !arms.is_empty())?);
        for index in coverage.unreachable {
            if !self.warns() {
                break;
            }
            let warning = self.explain().unreachable(&arms[..index], &arms[index]);
            self.warn(warning);
        }
        coverage.missing
    }

    fn warn_of_missing(&mut self, example: &str, span: Span, arms: &[Arm]) {
        let mut warning = Diagnostic::warning(format!("this match has no arm for `{example}`"))
            .label(self.explain().first_line(span), "such a value would raise `Match_failure`");
        if arms.iter().any(|arm| arm.guard.is_some()) {
            warning = warning.hint("an arm with `when` does not count, as its guard may be false");
        }
        warning
            .hints
            .extend(arms.iter().find_map(|arm| self.explain().cons_in_brackets(arm.pattern.span)));
        self.warn(warning);
    }

    /// For the pattern of a `let` or a parameter.
    pub(super) fn warn_if_refutable(&mut self, pattern: &Pattern, failures: usize) {
        if self.warns_of_types(failures)
            && !self.program.is_inert(pattern)
            && let Some(example) = coverage::of_patterns(self.program, &[(pattern, false)]).missing
        {
            let warning = Diagnostic::warning(format!("this pattern does not match `{example}`"))
                .label(pattern.span, "such a value would raise `Match_failure`")
                .hint("a `match` can have an arm for each case");
            self.warn(warning);
        }
    }
}

fn split_exceptions<'s>(
    pattern: &'s syntax::Pattern,
    values: &mut Vec<&'s syntax::Pattern>,
    exceptions: &mut Vec<&'s syntax::Pattern>,
) {
    match &pattern.kind {
        syntax::PatternKind::Exception(inner) => exceptions.push(inner),
        syntax::PatternKind::Or(sides) => {
            sides.iter().for_each(|side| split_exceptions(side, values, exceptions));
        }
        _ => values.push(pattern),
    }
}
