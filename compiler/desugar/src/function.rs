//! Functions. In Core a parameter is a variable, so patterns and defaults move into the body.

use super::Translator;
use super::build::{after, plain_match};
use stilt_core::data::ConstructorId;
use stilt_core::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Statement, VarId};
use stilt_core::types::Type;
use stilt_syntax::source::Span;
use stilt_types::tree as typed;

struct Parameter {
    variable: VarId,
    /// Binds what is written.
    unpack: Vec<Statement>,
    /// Whether nothing could tell when `unpack` runs.
    is_inert: bool,
    /// Whether it waits for the later arguments. In OCaml every pattern does.
    waits: bool,
    /// The type of the function that starts with it.
    function: Type,
}

impl Translator<'_> {
    /// Merges the parameters, and those of a body that is a function, into as few functions as
    /// possible.
    pub(super) fn function(
        &mut self,
        parameters: &[typed::Parameter],
        body: &typed::Expr,
        mut ty: Type,
        span: Span,
    ) -> Expr {
        let (mut translated, assumed) = (vec![], self.scope.assumed());
        for parameter in parameters {
            translated.push(self.parameter(parameter, ty));
            ty = self.type_part(ty, 1);
        }
        let body = self.expr(body);
        self.scope.forget(assumed);
        let (mut variables, mut body) = match body.kind {
            ExprKind::Function(variables, body) if translated.iter().all(|it| it.is_inert) => {
                (variables, *body)
            }
            _ => (vec![], body),
        };
        variables.reverse();
        let mut statements = vec![];
        for Parameter { variable, unpack, waits, function, .. } in translated.into_iter().rev() {
            if !waits && !variables.is_empty() {
                body = lambda(variables, statements, body, ty, span);
                (variables, statements) = (vec![], vec![]);
            }
            statements.extend(unpack.into_iter().rev());
            variables.push(variable);
            ty = function;
        }
        lambda(variables, statements, body, ty, span)
    }

    fn parameter(&mut self, parameter: &typed::Parameter, function: Type) -> Parameter {
        let typed::Parameter { pattern, default } = parameter;
        let mut unpack = vec![];
        let variable = match pattern.kind {
            typed::PatternKind::Variable(name) if default.is_none() => self.bind(name),
            _ => self.temporary(self.type_part(function, 0)),
        };
        let given = self.reference(variable, pattern.span);
        match (default, &pattern.kind) {
            (Some(default), _) => {
                let value = self.given_or_default(given, default);
                self.destructure(pattern, value, &mut unpack);
            }
            (None, typed::PatternKind::Variable(_) | typed::PatternKind::Any) => {}
            (None, _) => self.destructure(pattern, given, &mut unpack),
        }
        let is_inert = |statement: &Statement| matches!(statement, Statement::Let { pattern, .. } if self.program.is_inert(pattern));
        let is_inert = default.is_none() && unpack.iter().all(is_inert);
        let waits = is_inert || default.is_some() || self.follows_ocaml(pattern.span);
        Parameter { variable, unpack, is_inert, waits, function }
    }

    /// `match option with Some given -> given | None -> default`
    pub(super) fn given_or_default(&mut self, option: Expr, default: &typed::Expr) -> Expr {
        let default = self.expr(default);
        let (ty, span, given) = (default.ty, option.span, self.temporary(default.ty));
        let some = self.some_pattern(self.binder(given, span));
        let none = Pattern { kind: PatternKind::Construct(ConstructorId::NONE, vec![]), ..some };
        let arms = vec![Arm::new(some, self.reference(given, span)), Arm::new(none, default)];
        plain_match(option, arms, ty)
    }
}

/// The variables and the statements come last first.
fn lambda(
    mut variables: Vec<VarId>,
    mut statements: Vec<Statement>,
    body: Expr,
    ty: Type,
    span: Span,
) -> Expr {
    variables.reverse();
    statements.reverse();
    Expr { kind: ExprKind::Function(variables, Box::new(after(statements, body))), ty, span }
}
