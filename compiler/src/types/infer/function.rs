//! Functions, and the patterns of their parameters.

use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::source::Span;
use crate::syntax::tree as syntax;
use crate::types::store::{TypeId, View};
use crate::types::tree::{Expr, ExprKind, Pattern, PatternKind, Statement, VarId};

/// A parameter, and the type of the function that starts with it.
struct Parameter {
    pattern: Pattern,
    function: TypeId,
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
        let mark = self.scope.mark();
        let mut arrows = vec![];
        let mut result = expected.ty;
        for (parameter, function, rest) in self.arrows(parameters.len(), expected.ty, span) {
            arrows.push((parameter, function));
            result = rest;
        }
        let parameters = parameters.iter().zip(arrows).map(|(pattern, (ty, function))| {
            let (failures, mut bound) = (self.report.failures, Bound::default());
            let pattern = self.pattern(pattern, expected.part(ty), &mut bound);
            self.define_variables(&bound.variables);
            self.warn_if_refutable(&pattern, failures);
            Parameter { pattern, function }
        });
        let parameters = parameters.collect();
        let body = match annotation {
            Some(annotation) => {
                let annotated = self.annotation(annotation);
                self.suggest(annotated.ty, result, annotation.span);
                let body = self.expr(body, annotated);
                self.require(body, expected.part(result))
            }
            None => self.expr(body, expected.part(result)),
        };
        self.scope.restore(mark);
        self.curry(parameters, body, span)
    }

    /// `function arms`
    pub(super) fn cases(&mut self, arms: &[syntax::Arm], span: Span, expected: Expected) -> Expr {
        let (ty, function, result) = self.arrows(1, expected.ty, span)[0];
        let variable = self.temporary(ty);
        let (pattern, scrutinee) = (self.binder(variable, span), self.reference(variable, span));
        let body = self.matching(scrutinee, expected.part(ty), arms, span, expected.part(result));
        self.curry(vec![Parameter { pattern, function }], body, span)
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
        let own = self.arrows(parameters.len(), expected.ty, span).first().map(|arrow| arrow.1);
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

    /// The (parameter, function, result) types of each of `count` nested functions, which are the
    /// parts of `expected` if that is possible.
    fn arrows(
        &mut self,
        count: usize,
        expected: TypeId,
        span: Span,
    ) -> Vec<(TypeId, TypeId, TypeId)> {
        let (mut arrows, mut rest) = (vec![], expected);
        while let (View::Arrow(parameter, result), true) =
            (self.program.types.view(rest), arrows.len() < count)
        {
            arrows.push((parameter, rest, result));
            rest = result;
        }
        if arrows.len() == count {
            return arrows;
        }
        let known = arrows.len();
        let mut parameters: Vec<_> = arrows.iter().map(|arrow| arrow.0).collect();
        parameters.resize_with(count, || self.fresh());
        let mut result = self.fresh();
        arrows.clear();
        for parameter in parameters.into_iter().rev() {
            let function = self.program.types.arrow(parameter, result);
            arrows.push((parameter, function, result));
            result = function;
        }
        arrows.reverse();
        self.suggest(arrows[known].1, rest, span);
        arrows
    }

    /// Merges the parameters, and those of a body that is a function, into as few functions as
    /// possible. A pattern waits for the later arguments only if nothing can tell.
    fn curry(&mut self, parameters: Vec<Parameter>, body: Expr, span: Span) -> Expr {
        let mut ty = body.ty;
        let (mut variables, mut body) = match body.kind {
            ExprKind::Function(variables, body) => (variables, *body),
            _ => (vec![], body),
        };
        variables.reverse();
        let mut unpack = vec![];
        for Parameter { pattern, function } in parameters.into_iter().rev() {
            if !variables.is_empty() && !self.program.is_inert(&pattern) {
                body = lambda(variables, unpack, body, ty, span);
                (variables, unpack) = (vec![], vec![]);
            }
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
