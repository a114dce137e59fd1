//! Functions, and the patterns of their parameters.

use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::store::{Label, TypeId};
use crate::tree::{Expr, ExprKind, Parameter, Statement};
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

/// The type of a function, and its two sides.
#[derive(Clone, Copy)]
pub struct Arrow {
    pub function: TypeId,
    pub label: Label,
    pub parameter: TypeId,
    pub result: TypeId,
}

impl Checker<'_> {
    /// `fun parameters : annotation -> body`
    pub(super) fn function(
        &mut self,
        parameters: &[syntax::Pattern],
        annotation: Option<&syntax::Type>,
        body: &syntax::Expr,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let (mark, failures) = (self.scope.mark(), self.report.failures);
        let assumed = self.program.types.assumed();
        let labels = self.labels_of(parameters);
        let arrows = self.arrows(&labels, expected.ty, span);
        let result = arrows.last().map_or(expected.ty, |arrow| arrow.result);
        let ty = arrows.first().map_or(expected.ty, |arrow| arrow.function);
        let checked = parameters.iter().zip(arrows);
        let mut checked: Vec<_> =
            checked.map(|(it, arrow)| self.bind_parameter(it, arrow, expected, None)).collect();
        // `fun x -> function …` is one function, whose defaults wait for all its arguments.
        let goes_on = matches!(body.kind, syntax::ExprKind::Cases(_))
            && !self.sources.text(body.span).starts_with(['(', 'b']);
        let mut body = self.in_function(span, |checker| {
            goes_on.then(|| checker.continue_function(body.span));
            let Some(annotation) = annotation else {
                return checker.expr(body, expected.part(result));
            };
            let annotated = checker.annotation(annotation);
            checker.try_unify(annotated.ty, result, annotation.span);
            let body = checker.passed(body, annotated);
            checker.require(body, expected.part(result))
        });
        self.scope.restore(mark);
        self.program.types.forget(assumed);
        self.warn_if_unerasable(parameters, result, failures);
        if goes_on && let ExprKind::Function(last, rest) = body.kind {
            checked.extend(last);
            body = *rest;
        }
        Expr::new(ExprKind::Function(checked, Box::new(body)), ty, span)
    }

    /// `function arms`
    pub(super) fn cases(&mut self, arms: &[syntax::Arm], span: Span, expected: Expected) -> Expr {
        let Arrow { function, parameter: ty, result, .. } =
            self.arrows(&[Label::Positional], expected.ty, span)[0];
        let variable = self.temporary(ty);
        let (pattern, scrutinee) = (self.binder(variable, span), self.reference(variable, span));
        let body = self.in_function(span, |checker| {
            checker.matching(scrutinee, expected.part(ty), arms, false, span, expected.part(result))
        });
        let parameters = vec![Parameter { pattern, default: None }];
        Expr::new(ExprKind::Function(parameters, Box::new(body)), function, span)
    }

    /// `rec name parameters. body`
    pub(super) fn rec(
        &mut self,
        name: &syntax::Pattern,
        parameters: &[syntax::Pattern],
        body: &syntax::Expr,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let labels = self.labels_of(parameters);
        let own = self.arrows(&labels, expected.ty, span).first().map(|arrow| arrow.function);
        let own = expected.part(own.unwrap_or(expected.ty));
        let (mark, mut bound) = (self.scope.mark(), Bound::default());
        self.pattern(name, Expected::new(own.ty, Because::Unknown), &mut bound);
        self.define_variables(&bound.variables);
        let function = self.function(parameters, None, body, span, own);
        self.scope.restore(mark);
        match bound.variables[..] {
            [(_, name)] => {
                self.reference(name, span).after(vec![Statement::Recursive(vec![(name, function)])])
            }
            _ => function,
        }
    }

    /// The types of nested functions with these labels, taken from `expected` if that is possible.
    pub(super) fn arrows(&mut self, labels: &[Label], expected: TypeId, span: Span) -> Vec<Arrow> {
        let (mut arrows, mut function) = (vec![], expected);
        while let Some(&label) = labels.get(arrows.len())
            && let Some((known, parameter, result)) = self.program.types.as_arrow(function)
            && known == label
        {
            self.program.types.confirm(function);
            arrows.push(Arrow { function, label, parameter, result });
            function = result;
        }
        let known = arrows.len();
        if known == labels.len() {
            return arrows;
        }
        // The known ones are made anew too, for a message to show the whole if it does not fit.
        let mut parameters: Vec<_> = arrows.drain(..).map(|arrow| arrow.parameter).collect();
        parameters.extend(labels[known..].iter().map(|&label| self.fresh_parameter(label)));
        let mut result = self.fresh();
        for (parameter, &label) in parameters.into_iter().zip(labels).rev() {
            let function = self.program.types.labelled_arrow(label, parameter, result);
            arrows.push(Arrow { function, label, parameter, result });
            result = function;
        }
        arrows.reverse();
        self.try_unify(arrows[known].function, function, span);
        arrows
    }
}
