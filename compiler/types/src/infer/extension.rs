//! Constructors that are added to a type after its declaration: exceptions, and `type t += C`.

use super::Checker;
use crate::data::{Constructor, ConstructorId, DataId};
use crate::explain::count;
use crate::resolve::{Meaning, Space};
use crate::tree::{Declaration, Statement};
use std::mem::{replace, take};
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
    /// Checks code that may run many times. An exception that it declares is new each time.
    pub(super) fn repeatable<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.nesting.is_repeated, true);
        let result = check(self);
        self.nesting.is_repeated = outer;
        result
    }

    pub(super) fn extension(&mut self, extension: &Extension, out: &mut Vec<Statement>) {
        let Some(extended) = self.extended(extension) else { return };
        // Its constructors may still be listed in a signature, and given other names.
        if self.program.data[extended.data].private && extension.declarations().count() > 0 {
            let error = Diagnostic::error(format!("the type `{}` is private", extension.path));
            self.error(error.label(extension.path.span(), "only its own module can extend it"));
        }
        for addition in &extension.additions {
            match addition {
                Addition::New(declaration) => self.addition(extended, declaration, out),
                Addition::Alias(name, original) => {
                    self.add_alias(extended.data, name, original, extended.private)
                }
            }
        }
    }

    /// If the type cannot be extended, that is reported and the constructors are broken.
    pub fn extended<'s>(&mut self, extension: &'s Extension) -> Option<Extended<'s>> {
        let Extension { path, parameters, marks, private, .. } = extension;
        self.check_distinct(parameters, "type parameter", "declared");
        self.check_distinct(extension.names(), "constructor", "declared");
        let data = self.extensible_type(path, parameters.len());
        if let Some(data) = data {
            self.check_written_marks(parameters, marks, data);
        }
        for name in extension.names().filter(|_| data.is_none()) {
            self.define(name, Meaning::Broken(Space::Constructor));
        }
        Some(Extended { data: data?, parameters, private: *private })
    }

    fn extensible_type(&mut self, path: &Path, given: usize) -> Option<DataId> {
        let named = self.lookup(Space::Type, path)?.as_type()?;
        let wanted = self.program.data[named].parameters.len();
        let error = match self.program.definition_of(named) {
            Some(data) if self.program.data[data].extensible && wanted == given => {
                return Some(data);
            }
            Some(data) if self.program.data[data].extensible => {
                Diagnostic::error(format!("the type `{path}` has {}", count(wanted, "parameter")))
                    .label(path.span(), format!("given {} here", count(given, "parameter")))
            }
            _ => Diagnostic::error(format!("the type `{path}` cannot be extended"))
                .label(path.span(), "it is not declared with `= ..`"),
        };
        self.error(error);
        None
    }

    /// An added constructor of a structure.
    pub(super) fn addition(
        &mut self,
        extended: Extended,
        declaration: &ConstructorDeclaration,
        out: &mut Vec<Statement>,
    ) {
        let (id, is_repeated) = (self.add_to(extended, declaration), self.nesting.is_repeated);
        let (path, span) = (self.item_path(), declaration.name.span);
        out.push(Statement::Declare(Declaration::Addition { id, path, is_repeated, span }));
    }

    pub(super) fn add_to(
        &mut self,
        Extended { data, parameters, private }: Extended,
        declaration: &ConstructorDeclaration,
    ) -> ConstructorId {
        let (outer, name) = (take(&mut self.type_variables), &declaration.name);
        let types = self.program.data[data].parameters.clone();
        let failures = self.report.failures;
        let made = self.naming(parameters, &types, |it| it.constructor(data, declaration));
        self.type_variables = outer;
        let (record, is_generalised) = (made.inline_record, made.result.is_some());
        let id = self.program.add_addition(Constructor { private, ..made });
        self.program.attach_inline_record(id, record);
        self.program.infer_variance(record.as_slice());
        match is_generalised {
            _ if self.report.failures > failures => {}
            true => self.check_generalised(id, name),
            false => self.require_declared(&self.program.constructor_parts(id), &types, name),
        }
        self.check_added_variance(id, parameters);
        self.define(name, Meaning::Constructor(id));
        id
    }

    pub(super) fn add_alias(
        &mut self,
        data: DataId,
        name: &Name,
        original: &Path,
        is_private: bool,
    ) {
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
        fitting
            .into_iter()
            .filter(|_| !is_private)
            .for_each(|id| self.require_public_constructor(id, data, original.span()));
        let broken = Meaning::Broken(Space::Constructor);
        self.define(name, fitting.map_or(broken, Meaning::Constructor));
    }
}
