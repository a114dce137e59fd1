//! The types of annotations, as a term keeps them.

use super::{Converted, Converter, refuse_label};
use crate::term::Annotation;
use std::rc::Rc;
use stilt_syntax::tree::{Type, TypeKind};

fn parts(ty: &mut Type) -> Vec<&mut Type> {
    match &mut ty.kind {
        TypeKind::Arrow(left, right) | TypeKind::Sum(left, right) => vec![left, right],
        TypeKind::Named(_, parts)
        | TypeKind::Inside(.., parts)
        | TypeKind::Tuple(parts)
        | TypeKind::AtLeast(parts, _) => parts.iter_mut().collect(),
        TypeKind::Forall(_, body) | TypeKind::Labelled(_, body) => vec![body],
        TypeKind::Any | TypeKind::Variable(_) => vec![],
    }
}

pub fn refuse_labels_in(ty: &Type) -> Converted<()> {
    let mut ty = ty.clone();
    let mut pending = vec![&mut ty];
    while let Some(ty) = pending.pop() {
        if matches!(ty.kind, TypeKind::Labelled(..)) {
            return refuse_label(ty.span);
        }
        pending.extend(parts(ty));
    }
    Ok(())
}

impl Converter<'_> {
    pub(super) fn annotation(&mut self, ty: &Type) -> Converted<Annotation> {
        refuse_labels_in(ty)?;
        let mut ty = ty.clone();
        if !self.evaluates || !matches!(ty.kind, TypeKind::Forall(..)) {
            self.rescope(&mut ty);
        }
        Ok(ty.into())
    }

    /// A term has no `(type a)`, and is one scope for type variables. So `a` is a variable in it, and
    /// each definition has names of its own. Steps copy a definition, so there they become `_`.
    fn rescope(&mut self, ty: &mut Type) {
        let name = match &mut ty.kind {
            TypeKind::Named(path, _)
                if path.modules.is_empty() && self.abstract_types.contains(&path.name.text) =>
            {
                path.name.text.clone()
            }
            TypeKind::Variable(name) if self.in_definition || !self.evaluates => name.clone(),
            kind => {
                if let TypeKind::Forall(names, _) = kind {
                    names.iter_mut().for_each(|name| name.text = self.type_variable(&name.text));
                }
                return parts(ty).into_iter().for_each(|part| self.rescope(part));
            }
        };
        ty.kind = if self.evaluates {
            TypeKind::Any
        } else {
            TypeKind::Variable(self.type_variable(&name))
        };
    }

    fn type_variable(&mut self, name: &Rc<str>) -> Rc<str> {
        let (current, taken) = &mut self.type_variables;
        let new = current.entry(name.clone()).or_insert_with(|| {
            let names =
                [name.clone()].into_iter().chain((2..).map(|n| format!("{name}{n}").into()));
            names.into_iter().find(|new| taken.insert(new.clone())).unwrap_or_default()
        });
        new.clone()
    }
}
