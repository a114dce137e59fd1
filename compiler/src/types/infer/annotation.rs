//! Types as they are written.

use super::{Because, Checker, Expected};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::tree::{Name, Path, Type, TypeKind};
use crate::types::data::{DataId, Definition};
use crate::types::explain::count;
use crate::types::scope::{Meaning, Space};
use crate::types::store::{GENERIC, TOP, TypeId, View};

/// What a type variable that is not bound yet stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Free {
    /// In an annotation, some type, to be inferred.
    Inferred,
    /// In a judgement, one type that is equal to no other.
    Fixed,
    /// In a declaration, an error.
    Forbidden,
}

impl Checker<'_> {
    pub(super) fn annotation(&mut self, ty: &Type) -> Expected {
        Expected::new(self.type_of(ty, Free::Inferred), Because::Annotation(ty.span))
    }

    pub(super) fn type_of(&mut self, ty: &Type, free: Free) -> TypeId {
        match &ty.kind {
            TypeKind::Any if free == Free::Forbidden => self.forbidden("_", ty.span),
            TypeKind::Any => self.fresh(),
            TypeKind::Variable(name) => {
                self.type_variables.get(name).copied().unwrap_or_else(|| {
                    let variable = self.free_variable(name, ty.span, free);
                    self.type_variables.insert(name.clone(), variable);
                    variable
                })
            }
            TypeKind::Named(path, arguments) => {
                let arguments = self.types_of(arguments, free);
                self.named_type(path, &arguments).unwrap_or_else(|| match free {
                    Free::Forbidden => self.program.types.variable(GENERIC),
                    _ => self.fresh(),
                })
            }
            TypeKind::Arrow(from, to) => {
                let (from, to) = (self.type_of(from, free), self.type_of(to, free));
                self.program.types.arrow(from, to)
            }
            TypeKind::Sum(left, right) => {
                let sides = [self.type_of(left, free), self.type_of(right, free)];
                self.program.types.data(DataId::SUM, &sides)
            }
            TypeKind::Tuple(parts) => {
                let parts = self.types_of(parts, free);
                self.program.types.tuple(&parts)
            }
            TypeKind::Forall(_, body) => self.type_of(body, free),
        }
    }

    pub(super) fn types_of(&mut self, types: &[Type], free: Free) -> Vec<TypeId> {
        types.iter().map(|ty| self.type_of(ty, free)).collect()
    }

    /// Gives names to types while `check` runs.
    pub(super) fn naming<T>(
        &mut self,
        names: &[Name],
        types: &[TypeId],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let pairs = names.iter().zip(types);
        let hidden: Vec<_> =
            pairs.map(|(name, &ty)| self.type_variables.insert(name.text.clone(), ty)).collect();
        let result = check(self);
        for (name, hidden) in names.iter().zip(hidden).rev() {
            match hidden {
                Some(ty) => self.type_variables.insert(name.text.clone(), ty),
                None => self.type_variables.remove(&name.text),
            };
        }
        result
    }

    fn free_variable(&mut self, name: &str, span: Span, free: Free) -> TypeId {
        match free {
            Free::Inferred => self.program.types.variable(TOP + 1),
            Free::Fixed => {
                self.summary.fixed_names.push(format!("'{name}"));
                let data =
                    self.program.add_data(format!("'{name}"), 0, Definition::Variant(vec![]));
                self.program.declared_type(data)
            }
            Free::Forbidden => self.forbidden(&format!("'{name}"), span),
        }
    }

    fn forbidden(&mut self, name: &str, span: Span) -> TypeId {
        let error = Diagnostic::error(format!("the type variable `{name}` is not declared"))
            .label(span, "not a parameter of what is being declared")
            .hint("a type lists its variables before its name: `type 'a box = Box of 'a`");
        self.error(error);
        self.program.types.variable(GENERIC)
    }

    fn named_type(&mut self, path: &Path, arguments: &[TypeId]) -> Option<TypeId> {
        let Meaning::Type(declared) = self.lookup(Space::Type, path)? else { return None };
        let types = &mut self.program.types;
        let parameters = match (types.as_alias(declared), types.view(declared)) {
            (Some((_, parameters)), _) | (_, View::Data(_, parameters)) => parameters.to_vec(),
            _ => vec![],
        };
        if parameters.len() == arguments.len() {
            let ty = types.substitute(declared, &parameters, arguments, self.level);
            self.check_type_size(path.span());
            return Some(ty);
        }
        let (name, wanted) = (&path.name.text, count(parameters.len(), "argument"));
        let example = match parameters.len() {
            0 => name.to_string(),
            1 => format!("int {name}"),
            arity => format!("({}) {name}", vec!["int"; arity.min(8)].join(", ")),
        };
        let error = Diagnostic::error(format!("the type `{name}` takes {wanted}"))
            .label(path.span(), format!("given {} here", count(arguments.len(), "argument")))
            .hint(format!("write it as in `{example}`"));
        self.error(error);
        None
    }
}
