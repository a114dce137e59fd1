//! Name resolution: what names mean at a point in a program, as far as that can be told without
//! reading anything. Types select among constructors and fields, so inference asks as it goes.

mod scope;
mod table;

pub(crate) use scope::{Mark, Scope};
pub use table::{DeferredId, Entry, Meaning, ModuleId, Space, Table};

use crate::modules::Modules;
use crate::store::TypeId;
use crate::tree::Program;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_load::library::{STDLIB, public_modules};

/// The library's modules that have been named. One that is being read has no id yet.
pub(crate) type Library = FxHashMap<&'static str, Option<ModuleId>>;

/// Where a name is looked for.
#[derive(Clone)]
pub(crate) enum Home {
    Scope,
    Module(Rc<Table>),
}

#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub scope: &'a Scope,
    pub modules: &'a Modules,
    pub library: &'a Library,
    pub in_library: bool,
    pub as_in_notes: bool,
}

impl<'a> Names<'a> {
    pub fn sees(self, entry: &Entry) -> bool {
        self.in_library || !entry.private && (self.as_in_notes || !entry.in_notes_only)
    }

    /// All that a name can mean, starting with what hides the rest.
    pub fn meanings(
        self,
        home: &'a Home,
        space: Space,
        name: &'a str,
    ) -> impl Iterator<Item = Meaning> + 'a {
        self.entries(home, space, name).map(move |entry| self.modules.known(entry.meaning))
    }

    pub fn entries(
        self,
        home: &'a Home,
        space: Space,
        name: &'a str,
    ) -> impl Iterator<Item = &'a Entry> {
        let (scope, module) = match home {
            Home::Scope => (Some(self.scope.all(space, name)), None),
            Home::Module(table) => (None, Some(table.all(space, name))),
        };
        let entries = scope.into_iter().flatten().chain(module.into_iter().flatten());
        entries.filter(move |entry| self.sees(entry))
    }

    pub fn has(self, home: &Home, space: Space, name: &str) -> bool {
        self.meanings(home, space, name).next().is_some()
    }

    pub fn visible_entries(self, home: &'a Home) -> Vec<&'a Entry> {
        let mut entries: Vec<_> = match home {
            Home::Scope => self.scope.entries().collect(),
            Home::Module(table) => table.entries().iter().collect(),
        };
        entries.retain(|entry| self.sees(entry));
        entries
    }

    pub fn visible(self, home: &Home, space: Space) -> Vec<Rc<str>> {
        let mut entries = self.visible_entries(home);
        entries.retain(|entry| entry.meaning.space() == space);
        let library = public_modules().filter(|_| space == Space::Module && self.has_library(home));
        entries.iter().map(|entry| entry.name.clone()).chain(library.map(|m| m.0.into())).collect()
    }

    /// The library's modules are in scope everywhere, and are also parts of `Stdlib`.
    pub fn has_library(self, home: &Home) -> bool {
        let Home::Module(table) = home else { return true };
        self.library_table(STDLIB).is_some_and(|stdlib| Rc::ptr_eq(stdlib, table))
    }

    /// The names of a module of the library, if that has been named.
    pub fn library_table(self, module: &str) -> Option<&'a Rc<Table>> {
        self.modules.table((*self.library.get(module)?)?)
    }

    /// What a name means in a module of the library, if that has been named.
    pub fn in_library_module(self, module: &str, space: Space, name: &str) -> Option<Meaning> {
        let entry = self.library_table(module)?.all(space, name).next()?;
        Some(self.modules.known(entry.meaning))
    }

    pub fn is_format(self, program: &Program, ty: TypeId) -> bool {
        let format = self.in_library_module(STDLIB, Space::Type, "format6");
        program.types.as_data(ty).is_some_and(|data| format == Some(Meaning::Type(data)))
    }

    /// A module that is in scope, or one of the library's that has been named.
    pub fn module(self, name: &str) -> Option<Home> {
        let table = match self.meanings(&Home::Scope, Space::Module, name).next() {
            Some(Meaning::Module(module)) => self.modules.table(module),
            Some(_) => None,
            None => self.library_table(name),
        };
        table.cloned().map(Home::Module)
    }

    /// Whether a place has the names of a module of the library: it is it, includes it or opens it.
    pub fn shows(self, home: &Home, module: &str) -> bool {
        let mut path = module.split('.');
        let outer = path.next().and_then(|name| self.library_table(name));
        let module = path.fold(outer, |outer, name| {
            match self.modules.known(outer?.all(Space::Module, name).next()?.meaning) {
                Meaning::Module(inner) => self.modules.table(inner),
                _ => None,
            }
        });
        let last = module
            .and_then(|it| it.entries().iter().rfind(|entry| !entry.private && self.sees(entry)));
        last.is_some_and(|last| {
            let mut meanings = self.meanings(home, last.meaning.space(), &last.name);
            meanings.any(|meaning| meaning == self.modules.known(last.meaning))
        })
    }
}
