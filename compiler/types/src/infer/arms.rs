//! `match` and `try`, and the warnings about their arms.

use super::control::Alike;
use super::pattern::{Bound, HANDLER};
use super::{Because, Checker, Expected};
use crate::coverage::{self, Case};
use crate::tree::{Arm, Expr, ExprKind, Pattern};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

/// The label of each warning about a pattern that may fail.
pub const RAISES_MATCH_FAILURE: &str = "such a value would raise `Match_failure`";

impl Checker<'_> {
    pub(super) fn match_expr(
        &mut self,
        scrutinee: &syntax::Expr,
        arms: &[syntax::Arm],
        span: Span,
        expected: Expected,
    ) -> Expr {
        let scrutinee = self.deeper(|checker| checker.infer(scrutinee));
        self.restrict_scrutinee(&scrutinee);
        let matched = Expected::new(scrutinee.ty, Because::Scrutinee(scrutinee.span, scrutinee.ty));
        self.matching(scrutinee, matched, arms, true, span, expected)
    }

    /// `may_catch` allows `exception` patterns.
    pub(super) fn matching(
        &mut self,
        scrutinee: Expr,
        matched: Expected,
        written: &[syntax::Arm],
        may_catch: bool,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let failures = self.report.failures;
        let (patterns, generic) = self.patterns(written, matched, may_catch);
        let mut bodies = self.alike(expected, "arm");
        let arms = self.arms(patterns, written, &mut bodies);
        if arms.iter().any(|arm| arm.pattern.has_exception()) {
            self.check_catching(&arms, span, failures);
        } else {
            self.warn_of_arms(&arms.iter().map(Case::of).collect::<Vec<_>>(), span, failures);
        }
        Expr::new(
            ExprKind::Match { scrutinee: Box::new(scrutinee), arms, generic },
            expected.ty,
            span,
        )
    }

    pub(super) fn try_expr(
        &mut self,
        body: &syntax::Expr,
        written: &[syntax::Arm],
        span: Span,
        expected: Expected,
    ) -> Expr {
        let failures = self.report.failures;
        let mut bodies = self.alike(expected, "part of the `try`");
        let body = bodies.check(self, body);
        let (patterns, _) = self.patterns(written, HANDLER, false);
        let handlers = self.arms(patterns, written, &mut bodies);
        if self.warns_of_types(failures) {
            self.warn_of_unreachable(&handlers.iter().map(Case::of).collect::<Vec<_>>());
        }
        Expr::new(ExprKind::Try(Box::new(body), handlers), expected.ty, span)
    }

    /// Checks the patterns of all the arms, which comes before any body, and generalises their
    /// variables. Gives whether the matched type is then generic.
    fn patterns(
        &mut self,
        written: &[syntax::Arm],
        mut matched: Expected,
        may_catch: bool,
    ) -> (Vec<(Pattern, Bound)>, bool) {
        let (whole, mut patterns) = (matched.ty, vec![]);
        self.level += 1;
        for arm in written {
            let mut bound = Bound::of_arm(may_catch);
            let pattern = self.pattern(&arm.pattern, matched, &mut bound);
            let Pattern { ty, span, .. } = pattern;
            // If the first pattern does not fit, the others are likely to agree with it.
            if patterns.is_empty() && !self.try_unify(ty, whole, span) {
                matched = Expected::new(ty, Because::Sibling(span, "pattern", ty));
            }
            patterns.push((pattern, bound));
        }
        self.level -= 1;
        let mut variables = vec![];
        for (pattern, bound) in &patterns {
            let own = bound.variables.iter().map(|pair| pair.1);
            // The body of an arm for values and exceptions is a function of its variables.
            if pattern.has_exception() {
                let types = own.clone().map(|it| self.program.variables[it].ty).collect();
                self.program.types.move_out(types, self.level);
            }
            variables.extend(own);
        }
        (patterns, self.close_patterns(whole, &variables))
    }

    fn arms(
        &mut self,
        patterns: Vec<(Pattern, Bound)>,
        written: &[syntax::Arm],
        bodies: &mut Alike,
    ) -> Vec<Arm> {
        let arm = |((pattern, bound), arm): ((_, Bound), &syntax::Arm)| {
            self.scoped(|checker| {
                checker.define_variables(&bound.variables);
                let guard = arm.guard.as_ref().map(|guard| checker.condition(guard));
                Arm { pattern, guard, body: bodies.check(checker, &arm.body) }
            })
        };
        patterns.into_iter().zip(written).map(arm).collect()
    }

    /// Checks the arms for values and those for exceptions, each among themselves.
    fn check_catching(&mut self, arms: &[Arm], span: Span, failures: usize) {
        let split: Vec<_> = arms.iter().map(|arm| arm.pattern.split()).collect();
        let [values, handlers] = [0, 1].map(|side| {
            let rows = split.iter().zip(arms).filter_map(|(patterns, arm)| {
                Some(Case { pattern: patterns[side].as_ref()?, ..Case::of(arm) })
            });
            rows.collect::<Vec<_>>()
        });
        for (arm, _) in arms.iter().zip(&split).filter(|it| matches!(it.1, [Some(_), Some(_)])) {
            if let Some(guard) = &arm.guard {
                let title = "an arm for both values and exceptions cannot have a guard";
                self.error(Diagnostic::error(title).label(guard.span, "write two arms"));
            }
        }
        if values.is_empty() && self.report.failures == failures {
            let error = Diagnostic::error("this `match` has arms only for exceptions");
            self.error(error.label(span, "add an arm for the value, or use `try`"));
        }
        self.warn_of_arms(&values, span, failures);
        if self.warns_of_types(failures) {
            self.warn_of_unreachable(&handlers);
        }
    }

    fn warn_of_arms(&mut self, arms: &[Case], span: Span, failures: usize) {
        if self.warns_of_types(failures)
            && let Some(example) = self.warn_of_unreachable(arms)
        {
            self.warn_of_missing(&example, span, arms);
        }
    }

    /// Gives an example of what the arms miss.
    fn warn_of_unreachable(&mut self, arms: &[Case]) -> Option<String> {
        let coverage =
            coverage::of_cases(self.program, Some(arms).filter(|arms| !arms.is_empty())?);
        for index in coverage.unreachable {
            if !self.warns() {
                break;
            }
            let warning = self.explain().unreachable(&arms[..index], arms[index].pattern);
            self.warn(warning);
        }
        coverage.missing
    }

    fn warn_of_missing(&mut self, example: &str, span: Span, arms: &[Case]) {
        let mut warning = Diagnostic::warning(format!("this match has no arm for `{example}`"))
            .label(self.explain().first_line(span), RAISES_MATCH_FAILURE);
        if arms.iter().any(|arm| arm.is_guarded) {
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
            && let Some(example) =
                coverage::of_cases(self.program, &[Case { pattern, is_guarded: false }]).missing
        {
            let warning = Diagnostic::warning(format!("this pattern does not match `{example}`"))
                .label(pattern.span, RAISES_MATCH_FAILURE)
                .hint("a `match` can have an arm for each case");
            self.warn(warning);
        }
    }
}
