//! `match` and `try`, and the warnings about their arms.

use super::control::Alike;
use super::pattern::{Bound, HANDLER};
use super::{Because, Checker, Expected};
use crate::coverage::Case;
use crate::store::TypeId;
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
        let cases: Vec<_> = arms
            .iter()
            .zip(written)
            .map(|(arm, written)| Case::of(arm, written, matched.ty))
            .collect();
        if arms.iter().any(|arm| arm.pattern.has_exception()) {
            self.check_catching(&arms, &cases, span, failures);
        } else {
            self.warn_of_arms(&cases, span, failures);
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
        let cases =
            handlers.iter().zip(written).map(|(arm, written)| Case::of(arm, written, HANDLER.ty));
        self.check_arms(&Vec::from_iter(cases), failures);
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
        let tagged = self.begin_tags(written.iter().map(|arm| &arm.pattern), &mut matched);
        for arm in written {
            let mut bound = Bound::of_arm(may_catch);
            let assumed = self.program.types.assumed();
            let pattern = self.pattern(&arm.pattern, matched, &mut bound);
            let Pattern { ty, span, .. } = pattern;
            // If the first pattern does not fit, the others are likely to agree with it.
            if patterns.is_empty()
                && !self.is_refining(&pattern)
                && !self.try_unify(ty, matched.ty, span)
            {
                matched = Expected::new(ty, Because::Sibling(span, "pattern", ty));
            }
            bound.equations = self.program.types.forget(assumed);
            patterns.push((pattern, bound));
        }
        self.end_tags(tagged, &Vec::from_iter(patterns.iter().map(|it| &it.0)));
        self.level -= 1;
        let mut variables = vec![];
        for (pattern, bound) in &patterns {
            let own = bound.variables.iter().map(|pair| pair.1);
            // The body of an arm for values and exceptions is a function of its variables.
            if pattern.has_exception() {
                let types = own.clone().map(|it| self.program.variables[it].ty).collect();
                self.program.types.move_out(types, self.level);
            }
            self.keep_one_type(pattern, whole);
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
            self.under_equations(bound.equations, |checker| {
                checker.define_variables(&bound.variables);
                let guard = arm.guard.as_ref().map(|guard| checker.condition(guard));
                Arm { pattern, guard, body: bodies.check(checker, &arm.body) }
            })
        };
        patterns.into_iter().zip(written).map(arm).collect()
    }

    /// Checks the arms for values and those for exceptions, each among themselves.
    fn check_catching(&mut self, arms: &[Arm], cases: &[Case], span: Span, failures: usize) {
        let split: Vec<_> = arms.iter().map(|arm| arm.pattern.split()).collect();
        let [values, handlers] = [0, 1].map(|side| {
            let rows = split.iter().zip(cases).filter_map(|(patterns, &case)| {
                Some(Case {
                    pattern: patterns[side].as_ref()?,
                    matched: [case.matched, HANDLER.ty][side],
                    ..case
                })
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
        self.check_arms(&handlers, failures);
    }

    fn warn_of_arms(&mut self, arms: &[Case], span: Span, failures: usize) {
        if let Some(example) = self.check_arms(arms, failures) {
            self.warn_of_missing(&example, span, arms);
        }
    }

    /// Reports the arms that cannot be reached, and the refuted ones that can. Gives an example of
    /// what the arms miss.
    fn check_arms(&mut self, arms: &[Case], failures: usize) -> Option<String> {
        self.check_refutations(arms, failures);
        if !self.warns_of_types(failures) || arms.is_empty() {
            return None;
        }
        let (missing, unreachable) = self.coverage(arms);
        for index in unreachable.into_iter().filter(|&it| !arms[it].is_refuted) {
            if !self.warns() {
                break;
            }
            let warning = self.explain().unreachable(&arms[..index], arms[index].pattern);
            self.warn(warning);
        }
        missing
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
    pub(super) fn warn_if_refutable(
        &mut self,
        pattern: &Pattern,
        matched: TypeId,
        failures: usize,
    ) {
        if self.warns_of_types(failures)
            && !self.program.is_inert(pattern)
            && let (Some(example), _) = self.coverage(&[Case { matched, ..Case::plain(pattern) }])
        {
            let warning = Diagnostic::warning(format!("this pattern does not match `{example}`"))
                .label(pattern.span, RAISES_MATCH_FAILURE)
                .hint("a `match` can have an arm for each case");
            self.warn(warning);
        }
    }
}
