//! Functions, and the patterns of their parameters.

use super::parameter::Parameter;
use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::store::{Label, TypeId};
use crate::tree::{Expr, ExprKind, Pattern, PatternKind, Statement, VarId};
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
        let labels = self.labels_of(parameters);
        let arrows = self.arrows(&labels, expected.ty, span);
        let result = arrows.last().map_or(expected.ty, |arrow| arrow.result);
        let checked = parameters.iter().zip(arrows);
        let checked = checked.map(|(it, arrow)| self.bind_parameter(it, arrow, expected)).collect();
        let body = self.repeatable(|checker| match annotation {
            Some(annotation) => {
                let annotated = checker.annotation(annotation);
                checker.suggest(annotated.ty, result, annotation.span);
                let body = checker.expr(body, annotated);
                checker.require(body, expected.part(result))
            }
            None => checker.expr(body, expected.part(result)),
        });
        self.scope.restore(mark);
        self.warn_if_unerasable(parameters, result, failures);
        self.curry(checked, body, span)
    }

    /// `function arms`
    pub(super) fn cases(&mut self, arms: &[syntax::Arm], span: Span, expected: Expected) -> Expr {
        let Arrow { function, parameter: ty, result, .. } =
            self.arrows(&[Label::Positional], expected.ty, span)[0];
        let variable = self.temporary(ty);
        let (pattern, scrutinee) = (self.binder(variable, span), self.reference(variable, span));
        let body = self.repeatable(|checker| {
            checker.matching(scrutinee, expected.part(ty), arms, false, span, expected.part(result))
        });
        self.curry(vec![Parameter { pattern, default: vec![], function }], body, span)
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
            && known.fits(label)
        {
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
        self.suggest(arrows[known].function, function, span);
        arrows
    }

    /// Merges the parameters, and those of a body that is a function, into as few functions as
    /// possible. A pattern waits for the later arguments only if nothing can tell, but a default
    /// always does.
    fn curry(&mut self, parameters: Vec<Parameter>, body: Expr, span: Span) -> Expr {
        let mut ty = body.ty;
        let (mut variables, mut body) = match body.kind {
            ExprKind::Function(variables, body) => (variables, *body),
            _ => (vec![], body),
        };
        variables.reverse();
        let mut unpack = vec![];
        for Parameter { pattern, default, function } in parameters.into_iter().rev() {
            if !variables.is_empty() && !self.program.is_inert(&pattern) {
                body = lambda(variables, unpack, body, ty, span);
                (variables, unpack) = (vec![], vec![]);
            }
            unpack.extend(default.into_iter().rev());
            variables.push(self.parameter_variable(pattern, &mut unpack));
            ty = function;
        }
        lambda(variables, unpack, body, ty, span)
    }

    /// A variable for the value of the pattern, with a statement to match it if one is needed.
    pub(super) fn parameter_variable(
        &mut self,
        pattern: Pattern,
        unpack: &mut Vec<Statement>,
    ) -> VarId {
        if let PatternKind::Variable(variable) = pattern.kind {
            return variable;
        }
        let variable = self.temporary(pattern.ty);
        if !matches!(pattern.kind, PatternKind::Any) {
            let value = self.reference(variable, pattern.span);
            unpack.push(Statement::Let { pattern, value, generic: false });
        }
        variable
    }
}

/// The variables and the statements come last first.
fn lambda(
    mut variables: Vec<VarId>,
    mut unpack: Vec<Statement>,
    body: Expr,
    ty: TypeId,
    span: Span,
) -> Expr {
    variables.reverse();
    unpack.reverse();
    Expr::new(ExprKind::Function(variables, Box::new(body.after(unpack))), ty, span)
}
