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
        let annotation = binding.annotation.as_ref().filter(|_| !binding.parameters.is_empty());
        let result = match annotation {
            Some(annotation) => Some(self.approximate_annotated(&binding.value, annotation)),
            None => self.approximate(&binding.value),
        };
        let labels = self.labels_of(&binding.parameters);
        if let Some(approximation) = self.approximate_function(&labels, result) {
            self.try_unify(ty, approximation, binding.pattern.span);
        }
    }

    /// Gives nothing if there is neither a label nor an annotation to go by.
    fn approximate(&mut self, expr: &syntax::Expr) -> Option<TypeId> {
        match &expr.kind {
            ExprKind::Function(_, parameters, body) => {
                let (labels, result) = (self.labels_of(parameters), self.approximate(body));
                self.approximate_function(&labels, result)
            }
            ExprKind::Cases(arms) => {
                let result = self.approximate(&arms.arms.first()?.body);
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
            ExprKind::Match(_, arms) => self.approximate(&arms.arms.first()?.body),
            ExprKind::If(branches, _) => self.approximate(&branches[0].1),
            ExprKind::Try(body, _) => self.approximate(body),
            // Any other item may change what the names of types mean.
            ExprKind::Block(items, last)
                if items
                    .iter()
                    .all(|it| matches!(it.kind, ItemKind::Let { .. } | ItemKind::Expr(_))) =>
            {
                self.approximate(last)
            }
            _ => None,
        }
    }

    fn approximate_annotated(&mut self, inner: &syntax::Expr, annotation: &syntax::Type) -> TypeId {
        let ty = self.annotation(annotation).ty;
        if let Some(inner) = self.approximate(inner) {
            self.try_unify(ty, inner, annotation.span);
        }
        ty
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
