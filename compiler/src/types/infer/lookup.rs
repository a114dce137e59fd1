//! Defining names, and finding what a path means.

use super::Checker;
use crate::syntax::tree::{Name, Path};
use crate::types::data::DataId;
use crate::types::library::public_modules;
use crate::types::scope::{Entry, Meaning, ModuleId, Space, Table};
use crate::types::tree::VarId;
use std::rc::Rc;

/// Where a name is looked for.
#[derive(Clone)]
pub enum Home {
    Scope,
    Module(Rc<Table>),
}

impl Checker<'_> {
    /// In the library, a name that starts with `_` is private.
    pub(super) fn entry(&self, name: &Name, meaning: Meaning) -> Entry {
        let private = self.in_library && name.text.starts_with('_');
        Entry { name: name.text.clone(), meaning, private }
    }

    pub(super) fn define(&mut self, name: &Name, meaning: Meaning) {
        self.scope.add(self.entry(name, meaning));
    }

    pub(super) fn define_variables(&mut self, variables: &[(Name, VarId)]) {
        variables.iter().for_each(|(name, id)| self.define(name, Meaning::Variable(*id)));
    }

    /// Puts an entry in scope, and lets its type select it if it is a constructor or a field.
    pub fn define_member(&mut self, entry: Entry) {
        self.add_member(&entry);
        self.scope.add(entry);
    }

    pub(super) fn add_member(&mut self, entry: &Entry) {
        // Exceptions can share a name, so only scope tells them apart.
        if let Some(data) = self.owner(entry.meaning).filter(|&data| data != DataId::EXN) {
            self.environment.members.insert((data, entry.name.clone()), entry.clone());
        }
    }

    /// The type that a constructor or a field belongs to.
    pub fn owner(&self, meaning: Meaning) -> Option<DataId> {
        match meaning {
            Meaning::Constructor(id) => Some(self.program.constructors[id].data),
            Meaning::Field(data, _) => Some(data),
            _ => None,
        }
    }

    /// The constructor or field of `data` with this name, in scope or not.
    pub(super) fn member(&self, data: DataId, name: &Name) -> Option<Meaning> {
        let entry = self.environment.members.get(&(data, name.text.clone()));
        entry.filter(|entry| self.sees(entry)).map(|entry| entry.meaning)
    }

    fn sees(&self, entry: &Entry) -> bool {
        self.in_library || !entry.private
    }

    /// All that a name can mean, starting with what hides the rest.
    pub fn meanings<'s>(
        &'s self,
        home: &'s Home,
        space: Space,
        name: &'s str,
    ) -> impl Iterator<Item = Meaning> + 's {
        let (scope, module) = match home {
            Home::Scope => (Some(self.scope.all(space, name)), None),
            Home::Module(table) => (None, Some(table.all(space, name))),
        };
        let entries = scope.into_iter().flatten().chain(module.into_iter().flatten());
        entries.filter(|entry| self.sees(entry)).map(|entry| self.known(entry.meaning))
    }

    pub fn visible_names(&self, home: &Home, space: Space) -> Vec<Rc<str>> {
        let mut entries: Vec<_> = match home {
            Home::Scope => self.scope.entries().collect(),
            Home::Module(table) => table.entries().iter().collect(),
        };
        entries.retain(|entry| entry.meaning.space() == space && self.sees(entry));
        let library = public_modules().filter(|_| space == Space::Module && self.has_library(home));
        entries.iter().map(|entry| entry.name.clone()).chain(library.map(|m| m.0.into())).collect()
    }

    /// The library's modules are in scope everywhere, and are also parts of `Stdlib`.
    fn has_library(&self, home: &Home) -> bool {
        match home {
            Home::Scope => true,
            Home::Module(table) => self.stdlib().is_some_and(|stdlib| Rc::ptr_eq(stdlib, table)),
        }
    }

    fn find(&mut self, home: &Home, space: Space, name: &str) -> Option<Meaning> {
        let found = self.meanings(home, space, name).next();
        if found.is_none() && space == Space::Module && self.has_library(home) {
            return self.library_module(name).map(Meaning::Module);
        }
        found.map(|meaning| self.force(meaning))
    }

    /// What the path means. If nothing, the error is reported, now or earlier.
    pub(super) fn lookup(&mut self, space: Space, path: &Path) -> Option<Meaning> {
        let home = self.home(&path.modules)?;
        self.lookup_in(&home, space, &path.modules, &path.name)
    }

    fn lookup_in(
        &mut self,
        home: &Home,
        space: Space,
        modules: &[Name],
        name: &Name,
    ) -> Option<Meaning> {
        match self.find(home, space, &name.text) {
            Some(Meaning::Broken(_)) => self.report.failures += 1,
            Some(meaning) => return Some(meaning),
            None => self.report_unbound(home, space, modules, name),
        }
        None
    }

    pub(super) fn lookup_module(&mut self, path: &Path) -> Option<ModuleId> {
        match self.lookup(Space::Module, path)? {
            Meaning::Module(module) => Some(module),
            _ => None,
        }
    }

    pub(super) fn home(&mut self, modules: &[Name]) -> Option<Home> {
        modules.iter().enumerate().try_fold(Home::Scope, |home, (index, name)| {
            let meaning = self.lookup_in(&home, Space::Module, &modules[..index], name)?;
            self.inside(meaning)
        })
    }

    /// As `home`, but reports nothing.
    pub fn home_named<'n>(&mut self, modules: impl IntoIterator<Item = &'n str>) -> Option<Home> {
        modules.into_iter().try_fold(Home::Scope, |home, name| {
            let meaning = self.find(&home, Space::Module, name)?;
            self.inside(meaning)
        })
    }

    fn inside(&self, meaning: Meaning) -> Option<Home> {
        let Meaning::Module(module) = meaning else { return None };
        Some(Home::Module(self.environment.modules[module].clone()))
    }

    pub(super) fn open(&mut self, module: Option<ModuleId>) {
        match module {
            Some(module) => self.scope.open(module, &self.environment.modules[module]),
            None => self.report.blind = true,
        }
    }
}
