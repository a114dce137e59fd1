//! The parameters of functions, with their labels and defaults.

use super::function::Arrow;
use super::pattern::Bound;
use super::{Checker, Expected};
use crate::Typing;
use crate::data::ConstructorId;
use crate::store::{Label, TypeId};
use crate::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Statement};
use stilt_syntax::tree::{self as syntax, Binding, ExprKind as Syntax};

/// A parameter, and the type of the function that starts with it.
pub struct Parameter {
    pub pattern: Pattern,
    /// If it has a default: `pattern` names the option, and this binds what is written.
    pub default: Vec<Statement>,
    pub function: TypeId,
}

fn split(
    parameter: &syntax::Pattern,
) -> (Option<&syntax::Label>, &syntax::Pattern, Option<&syntax::Expr>) {
    match &parameter.kind {
        syntax::PatternKind::Labelled(label, pattern, default) => {
            (Some(label), pattern, default.as_deref())
        }
        _ => (None, parameter, None),
    }
}

impl Checker<'_> {
    pub(super) fn labels_of(&mut self, parameters: &[syntax::Pattern]) -> Vec<Label> {
        parameters.iter().map(|parameter| self.label(split(parameter).0)).collect()
    }

    /// Checks a parameter, and defines its variables.
    pub(super) fn bind_parameter(
        &mut self,
        parameter: &syntax::Pattern,
        arrow: Arrow,
        expected: Expected,
    ) -> Parameter {
        let (label, pattern, default) = split(parameter);
        if label.is_some() && self.typing == Typing::Untyped {
            self.error_with(|checker| checker.explain().untyped_label(parameter.span));
        }
        let ty = match default {
            Some(_) => self.program.types.as_written(arrow.label, arrow.parameter),
            None => arrow.parameter,
        };
        let (failures, mut bound) = (self.report.failures, Bound::default());
        let pattern = self.pattern(pattern, expected.part(ty), &mut bound);
        let rule = "a default has the type of its parameter";
        let default = default.map(|default| self.repeatable(|it| it.ruled(default, ty, rule)));
        self.define_variables(&bound.variables);
        self.warn_if_refutable(&pattern, failures);
        match default {
            Some(default) => self.with_default(pattern, default, arrow),
            None => Parameter { pattern, default: vec![], function: arrow.function },
        }
    }

    /// `let pattern = match option with Some given -> given | None -> default`
    fn with_default(&mut self, pattern: Pattern, default: Expr, arrow: Arrow) -> Parameter {
        let (ty, span) = (default.ty, pattern.span);
        let (option, given) = (self.temporary(arrow.parameter), self.temporary(ty));
        let case = |id, parts| Pattern {
            kind: PatternKind::Construct(id, parts),
            ty: arrow.parameter,
            span,
        };
        let some = case(ConstructorId::SOME, vec![self.binder(given, span)]);
        let arms = vec![
            Arm::new(some, self.reference(given, span)),
            Arm::new(case(ConstructorId::NONE, vec![]), default),
        ];
        let scrutinee = Box::new(self.reference(option, span));
        let value = Expr::new(ExprKind::Match { scrutinee, arms, generic: false }, ty, span);
        let default = vec![Statement::Let { pattern, value, generic: false }];
        Parameter { pattern: self.binder(option, span), default, function: arrow.function }
    }

    /// Only a later argument without a label shows that an optional one is left out.
    pub(super) fn warn_if_unerasable(
        &mut self,
        parameters: &[syntax::Pattern],
        result: TypeId,
        failures: usize,
    ) {
        let last = parameters.iter().rev().map_while(|it| Some((split(it).0?, it.span)));
        let Some((label, span)) = last.filter(|(label, _)| label.optional).last() else { return };
        let types = &self.program.types;
        if self.warns_of_types(failures)
            && !types.arrows(result).any(|arrow| arrow.0.takes_positional())
            && !types.is_unknown(types.final_result(result))
        {
            self.warn(self.explain().unerasable(&label.name.text, span));
        }
    }

    /// Gives a recursive function the labels that it is written with, before any call of it.
    pub(super) fn foresee_labels(&mut self, binding: &Binding, ty: TypeId) {
        let (mut labels, mut value) = (self.labels_of(&binding.parameters), &binding.value);
        loop {
            value = match &value.kind {
                Syntax::Function(_, parameters, body) => {
                    labels.extend(self.labels_of(parameters));
                    body
                }
                Syntax::Cases(arms) => {
                    labels.push(Label::Positional);
                    &arms.arms[0].body
                }
                Syntax::Match(_, arms) => &arms.arms[0].body,
                Syntax::If(branches, _) => &branches[0].1,
                Syntax::Block(_, inner) | Syntax::Annotated(inner, _) | Syntax::Try(inner, _) => {
                    inner
                }
                _ => break,
            }
        }
        if labels.iter().any(|&label| label != Label::Positional) {
            self.arrows(&labels, ty, binding.pattern.span);
        }
    }
}
