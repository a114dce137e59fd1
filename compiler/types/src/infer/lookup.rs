//! Defining names, and finding what a path means.

use super::{Checker, Home};
use crate::data::DataId;
use crate::explain::modules_to_ask;
use crate::modules::Reader;
use crate::resolve::{Entry, Meaning, ModuleId, Names, Space};
use crate::tree::VarId;
use stilt_syntax::tree::{Name, Path};

impl Checker<'_> {
    /// In the library, a name that starts with `_` is private.
    pub(super) fn entry(&self, name: &Name, meaning: Meaning) -> Entry {
        let private = self.in_library && name.text.starts_with('_');
        Entry { private, span: Some(name.span), ..Entry::new(name.text.clone(), meaning) }
    }

    pub fn define(&mut self, name: &Name, meaning: Meaning) {
        self.define_entry(self.entry(name, meaning));
    }

    pub(super) fn define_entry(&mut self, entry: Entry) {
        self.index_definition(&entry);
        self.scope.add(entry);
    }

    pub(super) fn define_variables(&mut self, variables: &[(Name, VarId)]) {
        variables.iter().for_each(|(name, id)| self.define(name, self.meaning_of(*id)));
    }

    /// What a name that a pattern binds means.
    pub(super) fn meaning_of(&self, variable: VarId) -> Meaning {
        self.disguised.get(&variable).copied().unwrap_or(Meaning::Variable(variable))
    }

    /// Puts an entry in scope, and lets its type select it if it is a constructor or a field.
    pub fn define_member(&mut self, entry: Entry) {
        self.program.add_member(&entry);
        self.define_entry(entry);
    }

    /// The constructor or field of `data` with this name, in scope or not.
    pub fn member(&self, data: DataId, name: &Name) -> Option<Meaning> {
        let entry = self.program.members.get(&(data, name.text.clone()));
        entry.filter(|entry| self.names().sees(entry)).map(|entry| entry.meaning)
    }

    pub fn names(&self) -> Names<'_> {
        let (modules, library) = (&self.program.modules, &self.environment.library);
        Names {
            scope: &self.scope,
            modules,
            library,
            in_library: self.in_library,
            as_in_notes: self.as_in_notes,
        }
    }

    /// All that a name can mean, starting with what hides the rest.
    pub fn meanings<'s>(
        &'s self,
        home: &'s Home,
        space: Space,
        name: &'s str,
    ) -> impl Iterator<Item = Meaning> + 's {
        self.names().meanings(home, space, name)
    }

    pub fn find(&mut self, home: &Home, space: Space, name: &str) -> Option<Meaning> {
        let found = self.names().entries(home, space, name).next().map(|entry| entry.meaning);
        if found.is_none() && space == Space::Module && self.names().has_library(home) {
            return self.library_module(name).map(Meaning::Module);
        }
        found.map(|meaning| self.force(meaning))
    }

    /// Whether a path means nothing in the program, so that lecture notes may give it a meaning.
    pub(super) fn is_from_notes(&self, space: Space, path: &Path) -> bool {
        let is_free = || self.meanings(&Home::Scope, space, &path.name.text).next().is_none();
        self.as_in_notes && path.modules.is_empty() && is_free()
    }

    /// What the path means. If nothing, the error is reported, now or earlier.
    pub fn lookup(&mut self, space: Space, path: &Path) -> Option<Meaning> {
        self.lookup_from(Home::Scope, space, path)
    }

    pub fn lookup_from(&mut self, start: Home, space: Space, path: &Path) -> Option<Meaning> {
        let home = self.home_from(start, &path.modules)?;
        self.lookup_in(&home, space, &path.modules, &path.name)
    }

    fn lookup_in(
        &mut self,
        home: &Home,
        space: Space,
        modules: &[Name],
        name: &Name,
    ) -> Option<Meaning> {
        let may_be_file =
            matches!((home, space, self.in_library), (Home::Scope, Space::Module, false))
                && self.yields_to_file(name);
        let file = if may_be_file { self.file_module(name) } else { None };
        self.offer(home, space, name);
        let found = file.or_else(|| self.find(home, space, &name.text));
        found.into_iter().for_each(|meaning| self.index_use(home, name, meaning));
        match found {
            Some(Meaning::Broken(_)) => self.report.failures += 1,
            Some(meaning) => return Some(meaning),
            None => self.report_unbound(home, space, modules, name),
        }
        None
    }

    /// In OCaml a file also hides an inner module of `Stdlib`, though that is in scope.
    pub(super) fn yields_to_file(&mut self, module: &Name) -> bool {
        let (home, space, name) = (&Home::Scope, Space::Module, &module.text);
        !self.names().has(home, space, name)
            || self.is_ocaml()
                && self.standard(space, name).is_some()
                && self.find(home, space, name) == self.standard(space, name)
    }

    fn report_unbound(&mut self, home: &Home, space: Space, modules: &[Name], name: &Name) {
        let title = self.explain().unbound_title(home, space, modules, name);
        if self.report.errors > 0
            && (self.report.hides_unknown_names || self.report.has_title(&title))
        {
            self.report.failures += 1;
            return;
        }
        self.error_with(|checker| {
            modules_to_ask(&name.text).for_each(|module| _ = checker.library_module(module));
            checker.explain().unbound(home, space, modules, name)
        });
        // The words of what was meant as a comment are not worth reporting.
        self.report.hides_unknown_names |= matches!(&*name.text, "--" | "//");
    }

    pub fn lookup_module(&mut self, path: &Path) -> Option<ModuleId> {
        match self.lookup(Space::Module, path)? {
            Meaning::Module(module) => Some(module),
            _ => None,
        }
    }

    pub(super) fn home(&mut self, modules: &[Name]) -> Option<Home> {
        self.home_from(Home::Scope, modules)
    }

    fn home_from(&mut self, start: Home, modules: &[Name]) -> Option<Home> {
        modules.iter().enumerate().try_fold(start, |home, (index, name)| {
            match self.lookup_in(&home, Space::Module, &modules[..index], name)? {
                Meaning::Module(module) => self.structure_of(module, name.span).map(Home::Module),
                _ => None,
            }
        })
    }

    /// As `home`, but reports nothing.
    pub fn home_named<'n>(&mut self, modules: impl IntoIterator<Item = &'n str>) -> Option<Home> {
        modules.into_iter().try_fold(Home::Scope, |home, name| {
            let Meaning::Module(module) = self.find(&home, Space::Module, name)? else {
                return None;
            };
            self.program.modules.table(module).cloned().map(Home::Module)
        })
    }

    pub fn open(&mut self, module: Option<ModuleId>) {
        match module.and_then(|module| Some((module, self.program.modules.table(module)?))) {
            Some((module, table)) => self.scope.open(module, table),
            None => self.report.hides_unknown_names = true,
        }
    }
}
