//! What the text of a definition shows of its type, before it is checked.
//!
//! The members of a `let rec` may use one that comes later. Its labels then say how to call it, and
//! its annotations select fields and constructors.

use super::Checker;
use crate::store::{Label, TypeId};
use stilt_syntax::tree::{self as syntax, Binding, ExprKind, ItemKind};

impl Checker<'_> {
    /// Gives the variable of a binding the labels and the annotations that it is written with.
    pub(super) fn approximate_binding(&mut self, binding: &Binding, ty: TypeId) {
        if binds_types(&binding.parameters) {
            let labels = self.labels_of(&binding.parameters);
            let function = self.approximate_function(&labels, None);
            return function
                .into_iter()
                .for_each(|it| _ = self.try_unify(ty, it, binding.pattern.span));
        }
        let annotation = binding.annotation.as_ref().filter(|_| !binding.parameters.is_empty());
        let result = match annotation {
            Some(annotation) => Some(self.approximate_annotated(&binding.value, annotation)),
            None => self.approximate(&binding.value),
        };
        if let Some(approximation) = self.approximate_parameters(&binding.parameters, result) {
            self.try_unify(ty, approximation, binding.pattern.span);
        }
    }

    /// Gives nothing if there is neither a label nor an annotation to go by.
    fn approximate(&mut self, expr: &syntax::Expr) -> Option<TypeId> {
        match &expr.kind {
            ExprKind::Function(_, parameters, body) if !binds_types(parameters) => {
                let result = self.approximate(body);
                self.approximate_parameters(parameters, result)
            }
            ExprKind::Cases(arms) => {
                let result = self.approximate_arms(arms);
                self.approximate_function(&[Label::Positional], result)
            }
            ExprKind::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.approximate(part)).collect();
                parts.iter().find_map(|&part| part)?;
                let parts: Vec<_> =
                    parts.iter().map(|it| it.unwrap_or_else(|| self.fresh())).collect();
                Some(self.program.types.tuple(&parts))
            }
            ExprKind::Annotated(inner, ty) => Some(self.approximate_annotated(inner, ty)),
            ExprKind::Coerce(_, _, ty) => Some(self.annotation(ty).ty),
            ExprKind::Match(_, arms) => self.approximate_arms(arms),
            ExprKind::If(branches, _) => self.approximate(&branches[0].1),
            ExprKind::Try(body, _) => self.approximate(body),
            // Any other item may change what the names of types mean.
            ExprKind::Block(items, last)
                if items.iter().all(|it| match &it.kind {
                    ItemKind::Let { bindings, .. } => {
                        !binds_types(bindings.iter().map(|it| &it.pattern))
                    }
                    kind => matches!(kind, ItemKind::Expr(_)),
                }) =>
            {
                self.approximate(last)
            }
            _ => None,
        }
    }

    fn approximate_arms(&mut self, arms: &syntax::Arms) -> Option<TypeId> {
        self.approximate(&arms.arms.first().filter(|it| !binds_types([&it.pattern]))?.body)
    }

    fn approximate_annotated(&mut self, inner: &syntax::Expr, annotation: &syntax::Type) -> TypeId {
        let ty = self.annotation(annotation).ty;
        if let Some(inner) = self.approximate(inner) {
            self.try_unify(ty, inner, annotation.span);
        }
        ty
    }

    fn approximate_parameters(
        &mut self,
        parameters: &[syntax::Pattern],
        mut result: Option<TypeId>,
    ) -> Option<TypeId> {
        let annotations: Vec<_> = parameters.iter().map(annotation_of).collect();
        if annotations.iter().any(Option::is_some) && self.is_ocaml() {
            result = result.or_else(|| Some(self.fresh()));
        }
        let labels = self.labels_of(parameters);
        let function = self.approximate_function(&labels, result)?;
        let arrows = Vec::from_iter(self.program.types.arrows(function));
        for ((label, parameter, _), annotation) in arrows.into_iter().zip(annotations) {
            if let Some((written, has_default)) = annotation.filter(|_| self.is_ocaml()) {
                let ty = self.annotation(written).ty;
                let ty = if has_default { self.parameter_type(label, ty) } else { ty };
                self.try_unify(parameter, ty, written.span);
            }
        }
        Some(function)
    }

    fn approximate_function(&mut self, labels: &[Label], result: Option<TypeId>) -> Option<TypeId> {
        let has_labels = labels.iter().any(|&label| label != Label::Positional);
        let result = result.or_else(|| has_labels.then(|| self.fresh()))?;
        Some(labels.iter().rfold(result, |result, &label| {
            let parameter = self.fresh_parameter(label);
            self.program.types.labelled_arrow(label, parameter, result)
        }))
    }
}

/// The type that a parameter is written with, and whether it has a default.
fn annotation_of(parameter: &syntax::Pattern) -> Option<(&syntax::Type, bool)> {
    match &parameter.kind {
        syntax::PatternKind::Annotated(_, ty) => Some((ty, false)),
        syntax::PatternKind::Labelled(_, inner, default) => {
            Some((annotation_of(inner)?.0, default.is_some()))
        }
        _ => None,
    }
}

/// Whether later annotations may name what these patterns bind.
fn binds_types<'s>(patterns: impl IntoIterator<Item = &'s syntax::Pattern>) -> bool {
    use syntax::PatternKind::{Abstract, Unpack};
    patterns.into_iter().any(|it| it.has(|kind| matches!(kind, Unpack(_) | Abstract(..))))
}
