//! The parameters of functions, with their labels and defaults.

use super::function::Arrow;
use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::Typing;
use crate::store::{Label, TypeId};
use crate::tree::Parameter;
use stilt_syntax::tree::{self as syntax};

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

    /// Checks a parameter, and defines its variables. The last argument is as in [`Bound`].
    pub(super) fn bind_parameter(
        &mut self,
        parameter: &syntax::Pattern,
        arrow: Arrow,
        expected: Expected,
        without_types: Option<&'static str>,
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
        (bound.without_types, bound.without_modules) = (without_types, without_types);
        let is_annotated = matches!(pattern.kind, syntax::PatternKind::Annotated(..));
        // Only the `x` of `None as x` has variables of its own to generalise.
        self.level += 1;
        let pattern = self.lone_pattern(pattern, expected.part(ty), &mut bound);
        self.level -= 1;
        self.close_patterns(ty, &bound.variables.iter().map(|it| it.1).collect::<Vec<_>>());
        let own = Expected::new(ty, Because::Rule("a default has the type of its parameter"));
        let check = if is_annotated { Self::passed } else { Self::expr };
        let default = default.map(|default| self.repeatable(|it| check(it, default, own)));
        self.define_variables(&bound.variables);
        self.warn_if_refutable(&pattern, ty, failures);
        self.assume(bound.equations);
        Parameter { pattern, default }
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
            && !types.arrows(result).any(|arrow| arrow.0 == Label::Positional)
            && !types.is_unknown(types.final_result(result))
        {
            self.warn(self.explain().unerasable(&label.name.text, span));
        }
    }
}
