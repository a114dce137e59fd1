//! `match`, `try`, and the `let` of a pattern.

use super::Translator;
use super::build::{after, plain_let, unit};
use super::pattern::{Names, Rest};
use std::borrow::Cow;
use std::mem::replace;
use stilt_core::tree::{Arm, Expr, ExprKind, Literal, Pattern, PatternKind, Statement, VarId};
use stilt_core::types::Type;
use stilt_syntax::source::Span;
use stilt_types::tree as typed;

/// An arm with its pattern for values, or with that for exceptions.
struct Case<'t> {
    pattern: Cow<'t, typed::Pattern>,
    arm: &'t typed::Arm,
    /// The function that stands for its body, if the arm is for both, and its parameters.
    shared: Option<(VarId, Vec<typed::VarId>)>,
}

impl<'t> Case<'t> {
    fn of(arm: &'t typed::Arm) -> Self {
        Self { pattern: Cow::Borrowed(&arm.pattern), arm, shared: None }
    }
}

impl Translator<'_> {
    pub(super) fn let_statement(
        &mut self,
        pattern: &typed::Pattern,
        value: &typed::Expr,
        is_generic: bool,
        is_match: bool,
        out: &mut Vec<Statement>,
    ) {
        let (generic, (value, (pattern, rest))) = self
            .quantified(is_generic.then_some(pattern.ty), |it| {
                (it.scrutinee(value, is_match), it.pattern(pattern, Names::All, false))
            });
        let span = pattern.span;
        out.push(Statement::Let { generic, pattern, value });
        self.finish_let(&rest, span, out);
    }

    /// `let pattern = value`, which is not polymorphic.
    pub(super) fn destructure(
        &mut self,
        pattern: &typed::Pattern,
        value: Expr,
        out: &mut Vec<Statement>,
    ) {
        let (span, (pattern, rest)) = (pattern.span, self.pattern(pattern, Names::All, false));
        out.push(plain_let(pattern, value));
        self.finish_let(&rest, span, out);
    }

    fn finish_let(&mut self, rest: &Rest, span: Span, out: &mut Vec<Statement>) {
        if !rest.forcing.is_empty() {
            let kind = ExprKind::And(self.forcing_tests(&rest.forcing));
            let (ty, matches) = (Type::BOOL, PatternKind::Literal(Literal::Bool(true)));
            out.push(plain_let(Pattern { kind: matches, ty, span }, Expr { kind, ty, span }));
        }
        self.finish_binding(rest, out);
    }

    pub(super) fn match_expr(
        &mut self,
        scrutinee: &typed::Expr,
        arms: &[typed::Arm],
        is_generic: bool,
        whole: &typed::Expr,
    ) -> Expr {
        let (mut before, mut cases) = (vec![], [vec![], vec![]]);
        for arm in arms {
            if !arm.pattern.has_exception() {
                cases[0].push(Case::of(arm));
                continue;
            }
            let patterns = arm.pattern.split();
            let shared = patterns[0].is_some().then(|| self.share_body(arm, &mut before));
            for (cases, pattern) in cases.iter_mut().zip(patterns) {
                let case = |it| Case { pattern: Cow::Owned(it), arm, shared: shared.clone() };
                cases.extend(pattern.map(case));
            }
        }
        let (generic, (scrutinee, patterns)) =
            self.quantified(is_generic.then_some(scrutinee.ty), |it| {
                (
                    Box::new(it.scrutinee(scrutinee, cases[1].is_empty())),
                    it.case_patterns(&cases[0]),
                )
            });
        let arms = self.finish_arms(&cases[0], patterns, &mut before);
        let patterns = self.case_patterns(&cases[1]);
        let handlers = self.finish_arms(&cases[1], patterns, &mut before);
        let kind = ExprKind::Match { generic, scrutinee, arms, handlers };
        after(before, Expr { kind, ty: self.ty(whole.ty), span: whole.span })
    }

    pub(super) fn try_expr(
        &mut self,
        body: &typed::Expr,
        arms: &[typed::Arm],
        whole: &typed::Expr,
    ) -> Expr {
        let (body, mut before) = (Box::new(self.expr(body)), vec![]);
        let cases: Vec<_> = arms.iter().map(Case::of).collect();
        let patterns = self.case_patterns(&cases);
        let kind = ExprKind::Try(body, self.finish_arms(&cases, patterns, &mut before));
        after(before, Expr { kind, ty: self.ty(whole.ty), span: whole.span })
    }

    fn case_patterns<'c>(&mut self, cases: &'c [Case]) -> Vec<(Pattern, Rest<'c>)> {
        cases
            .iter()
            .map(|case| self.assuming(|it| it.pattern(&case.pattern, Names::All, false)))
            .collect()
    }

    fn finish_arms(
        &mut self,
        cases: &[Case],
        patterns: Vec<(Pattern, Rest)>,
        before: &mut Vec<Statement>,
    ) -> Vec<Arm> {
        let arms = cases.iter().zip(patterns).map(|(case, (pattern, rest))| {
            let assumed = self.scope.assumed();
            let equations = self.assume_all(&case.pattern);
            let (mut tests, mut body) = (self.forcing_tests(&rest.forcing), None);
            tests.extend(case.arm.guard.iter().map(|guard| {
                self.with_variables(&rest, |it| {
                    let mut guard = it.expr(guard);
                    if it.reads_mutable(&rest) && it.environment.harmless.may_mutate(&guard) {
                        body = Some(it.hand_over_body(&mut guard, case, before));
                    }
                    guard
                })
            }));
            let guard = match tests.len() {
                0 | 1 => tests.pop(),
                _ => Some(Expr { kind: ExprKind::And(tests), ty: Type::BOOL, span: pattern.span }),
            };
            let body = body.unwrap_or_else(|| self.with_variables(&rest, |it| it.body(case)));
            self.scope.forget(assumed);
            Arm { snapshot: None, pattern, equations, guard, body }
        });
        let mut arms: Vec<_> = arms.collect();
        self.shield_from_guards(&mut arms);
        arms
    }

    /// For a body that cannot bind its variables again, since the guard may have changed their
    /// source. Has the guard leave the body in a cell, as a function, and gives the call of that.
    fn hand_over_body(
        &mut self,
        guard: &mut Expr,
        case: &Case,
        before: &mut Vec<Statement>,
    ) -> Expr {
        let (body, span) = (self.body(case), guard.span);
        let (result, delayed) = (body.ty, self.delayed(vec![], body));
        let cell = self.new_cell(delayed.ty);
        before.push(self.empty_cell(cell, span));
        let function = Box::new(self.read_cell(cell, delayed.ty, span));
        let yes = Expr { kind: ExprKind::Literal(Literal::Bool(true)), ty: Type::BOOL, span };
        let leave = after(vec![self.fill_cell(cell, delayed)], yes);
        let kind = ExprKind::And(vec![replace(guard, unit(span)), leave]);
        *guard = Expr { kind, ty: Type::BOOL, span };
        Expr { kind: ExprKind::Apply(function, vec![unit(span)]), ty: result, span }
    }

    /// A guard or a body, with all the variables of its pattern in scope.
    fn with_variables(&mut self, rest: &Rest, inside: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let mut statements = vec![];
        self.finish_binding(rest, &mut statements);
        let inside = inside(self);
        statements.retain(|statement| match statement {
            Statement::Let {
                pattern: Pattern { kind: PatternKind::Variable(name), .. }, ..
            } => !self.environment.unneeded.contains(name),
            _ => true,
        });
        after(statements, inside)
    }

    fn body(&mut self, Case { arm, shared, .. }: &Case) -> Expr {
        let Some((function, names)) = shared else { return self.expr(&arm.body) };
        let span = arm.pattern.span;
        let names: Vec<_> = names
            .iter()
            .map(|&name| {
                let variable = self.variable(name);
                self.variable_at(variable, self.checked.variables[name].ty)
            })
            .collect();
        let arguments =
            names.into_iter().map(|name| self.reference(name, span)).chain([unit(span)]).collect();
        let kind = ExprKind::Apply(Box::new(self.reference(*function, span)), arguments);
        Expr { kind, ty: self.ty(arm.body.ty), span }
    }

    /// Makes the body of an arm a function of its variables and of `()`.
    fn share_body(
        &mut self,
        arm: &typed::Arm,
        out: &mut Vec<Statement>,
    ) -> (VarId, Vec<typed::VarId>) {
        let (names, span) = (arm.pattern.variables(), arm.body.span);
        let parameters = names.iter().map(|&name| self.bind(name)).collect();
        let body = self.expr(&arm.body);
        let value = self.delayed(parameters, body);
        let function = self.temporary(value.ty);
        out.push(plain_let(self.binder(function, span), value));
        (function, names)
    }

    /// `fun parameters () -> body`
    fn delayed(&mut self, mut parameters: Vec<VarId>, body: Expr) -> Expr {
        parameters.push(self.temporary(Type::UNIT));
        self.lambda(parameters, vec![], body)
    }
}
