//! Constructors that are added to a type after its declaration: exceptions, and `type t += C`.
//!
//! The whole program is known before it is compiled, so the engines see an ordinary variant.

use super::Checker;
use crate::data::{ConstructorId, DataId, Definition};
use crate::explain::count;
use crate::scope::{Meaning, Space};
use crate::tree::Statement;
use std::mem::take;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::tree::{Addition, ConstructorDeclaration, Extension, Name, Path};

/// The type that gains a constructor, and how.
#[derive(Clone, Copy)]
pub struct Extended<'s> {
    pub data: DataId,
    /// What the declaration calls the type's parameters.
    pub parameters: &'s [Name],
    pub private: bool,
}

impl Extended<'_> {
    pub const EXN: Self = Self { data: DataId::EXN, parameters: &[], private: false };
}

impl Checker<'_> {
    pub(super) fn extension(&mut self, extension: &Extension, out: &mut Vec<Statement>) {
        let Some(extended) = self.extended(extension) else { return };
        // Its constructors may still be listed in a signature, and given other names.
        if self.program.data[extended.data].private && extension.declarations().count() > 0 {
            let error = Diagnostic::error(format!("the type `{}` is private", extension.path));
            self.error(error.label(extension.path.span(), "only its own module can extend it"));
        }
        for addition in &extension.additions {
            match addition {
                Addition::New(declaration) => self.add_to(extended, declaration, out),
                Addition::Alias(name, original) => self.add_alias(extended.data, name, original),
            }
        }
    }

    /// If the type cannot be extended, that is reported and the constructors are broken.
    pub fn extended<'s>(&mut self, extension: &'s Extension) -> Option<Extended<'s>> {
        let Extension { path, parameters, private, .. } = extension;
        self.check_distinct(parameters, "type parameter", "declared");
        self.check_distinct(extension.names(), "constructor", "declared");
        let data = self.extensible_type(path, parameters.len());
        for name in extension.names().filter(|_| data.is_none()) {
            self.define(name, Meaning::Broken(Space::Constructor));
        }
        Some(Extended { data: data?, parameters, private: *private })
    }

    fn extensible_type(&mut self, path: &Path, given: usize) -> Option<DataId> {
        let Meaning::Type(ty) = self.lookup(Space::Type, path)? else { return None };
        let parameters = self.program.parameters_of(ty);
        let error = match self.program.as_extensible(ty, &parameters) {
            None => Diagnostic::error(format!("the type `{path}` cannot be extended"))
                .label(path.span(), "it is not declared with `= ..`"),
            Some(_) if parameters.len() != given => {
                let wanted = count(parameters.len(), "parameter");
                Diagnostic::error(format!("the type `{path}` has {wanted}"))
                    .label(path.span(), format!("given {} here", count(given, "parameter")))
            }
            Some(data) if given > 0 && self.is_under_later_types(data) => Diagnostic::error(
                "extending a type with parameters under `(type a)` is not supported",
            )
            .label(path.span(), "")
            .hint("extend it outside the function"),
            data => return data,
        };
        self.error(error);
        None
    }

    /// Whether a `(type a)` is in force that was not where the type was declared.
    fn is_under_later_types(&self, data: DataId) -> bool {
        self.nesting.abstract_types.len() > self.program.data[data].hidden
    }

    /// A type of a sealed module gains a constructor that stands for a new one of the type behind it.
    pub fn add_to(
        &mut self,
        extended: Extended,
        declaration: &ConstructorDeclaration,
        out: &mut Vec<Statement>,
    ) {
        let (behind, failures) = (self.program.original_data(extended.data), self.report.failures);
        let own = self.declare_addition(extended, declaration);
        let is_real = !self.nesting.without_code && self.report.failures == failures;
        if !is_real || behind != extended.data {
            self.withhold(own);
        }
        if is_real && behind == extended.data {
            self.program.constructors[own].stamp = self.stamp(declaration.name.span, out);
        } else if is_real {
            let real = self.declare_addition(Extended { data: behind, ..extended }, declaration);
            self.program.constructors[real].stamp = self.stamp(declaration.name.span, out);
            self.stand_for(own, real, &self.program.data[extended.data].parameters.clone());
        }
        self.define(&declaration.name, Meaning::Constructor(own));
    }

    fn declare_addition(
        &mut self,
        Extended { data, parameters, private }: Extended,
        declaration: &ConstructorDeclaration,
    ) -> ConstructorId {
        let outer = take(&mut self.type_variables);
        let types = self.program.data[data].parameters.clone();
        let id = self.naming(parameters, &types, |it| it.declare_constructor(data, declaration));
        self.type_variables = outer;
        self.check_added_variance(id, parameters);
        let is_open = self.is_under_later_types(data);
        let constructor = &mut self.program.constructors[id];
        (constructor.is_open, constructor.private) = (is_open, private);
        id
    }

    /// Takes the newest constructor out of its type, since the engines never meet it.
    fn withhold(&mut self, id: ConstructorId) {
        let data = self.program.constructors[id].data;
        if let Definition::Variant(all) = &mut self.program.data[data].definition {
            all.pop();
        }
    }

    pub(super) fn add_alias(&mut self, data: DataId, name: &Name, original: &Path) {
        let ty = self.program.declared_type(data);
        let found = self.select_constructor(original, ty);
        let fitting = found.filter(|&id| self.program.constructors[id].data == data);
        if fitting != found {
            let wanted = match data {
                DataId::EXN => "an exception".into(),
                _ => format!("a constructor of `{}`", self.program.data[data].name),
            };
            let title = format!("`{}` is not {wanted}", original.name.text);
            self.error(
                Diagnostic::error(title).label(original.span(), "a constructor of another type"),
            );
        }
        let broken = Meaning::Broken(Space::Constructor);
        self.define(name, fitting.map_or(broken, Meaning::Constructor));
    }
}
