//! The types of annotations, as a term keeps them.

use super::{Converted, Converter, refuse, refuse_label};
use crate::term::Annotation;
use std::rc::Rc;
use stilt_syntax::tree::{
    Arguments, ConstructorDeclaration, Definition, Type, TypeDeclaration, TypeKind,
};

fn parts(ty: &mut Type) -> Vec<&mut Type> {
    match &mut ty.kind {
        TypeKind::Arrow(left, right) | TypeKind::Sum(left, right) => vec![left, right],
        TypeKind::Named(_, parts)
        | TypeKind::Inside(.., parts)
        | TypeKind::Tuple(parts)
        | TypeKind::AtLeast(parts, _) => parts.iter_mut().collect(),
        TypeKind::Forall(_, body) | TypeKind::Labelled(_, body) => vec![body],
        _ => vec![],
    }
}

/// Refuses a type that has a part which the rules do not cover.
pub fn refuse_beyond_core(ty: &Type) -> Converted<()> {
    let what = match ty.kind {
        TypeKind::Labelled(..) => return refuse_label(ty.span),
        TypeKind::Variant(..) => "polymorphic variants",
        TypeKind::Object(..) | TypeKind::Class(..) => "objects",
        TypeKind::Package(..) => "first-class modules",
        TypeKind::Alias(..) => "types with `as`",
        TypeKind::Open(..) => "modules",
        _ => return ty.parts().into_iter().try_for_each(refuse_beyond_core),
    };
    refuse(what, ty.span)
}

/// The same for a declaration. Its labels do no harm until they are used.
pub fn refuse_declared(declaration: &TypeDeclaration) -> Converted<()> {
    if let Some([left, _]) = declaration.constraints.first() {
        return refuse("constraints on types", left.span);
    }
    declaration.alias.iter().try_for_each(refuse_held)?;
    match &declaration.definition {
        Some(Definition::Variant(all)) => all.iter().try_for_each(refuse_constructor),
        Some(Definition::Record(all)) => all.iter().try_for_each(|it| refuse_held(&it.ty)),
        _ => Ok(()),
    }
}

pub fn refuse_constructor(constructor: &ConstructorDeclaration) -> Converted<()> {
    match (&constructor.result, &constructor.arguments) {
        (Some(_), _) => refuse("GADTs", constructor.name.span),
        (_, Arguments::Types(all)) => all.iter().try_for_each(refuse_held),
        (_, Arguments::Record(all)) => all.iter().try_for_each(|it| refuse_held(&it.ty)),
    }
}

fn refuse_held(ty: &Type) -> Converted<()> {
    match ty.kind {
        TypeKind::Forall(..) => refuse("polymorphic fields", ty.span),
        TypeKind::Labelled(..) | TypeKind::Arrow(..) => {
            ty.parts().into_iter().try_for_each(refuse_held)
        }
        _ => refuse_beyond_core(ty),
    }
}

impl Converter<'_> {
    pub(super) fn annotation(&mut self, ty: &Type) -> Converted<Annotation> {
        refuse_beyond_core(ty)?;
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
