//! The standard library, of which only what a program names is checked.
//!
//! Naming a module declares its types and exceptions. Each of its values, inner modules and
//! signatures is parsed and checked when it is first named itself.

use super::{Members, Source};
use crate::builtin;
use crate::infer::{Checker, Naming};
use crate::modules::{Contents, Implementation};
use crate::resolve::{Entry, Meaning, ModuleId, Scope, Space, Table};
use crate::store::TOP;
use std::rc::Rc;
use stilt_load::library::{self, Deferred, STDLIB};
use stilt_syntax::source::File;
use stilt_syntax::{self as syntax, Reading};

/// An item of a library file.
#[derive(Clone, Copy)]
pub struct Item {
    module: ModuleId,
    file: &'static str,
    text: &'static str,
    /// How many entries of its module come before it.
    place: usize,
}

impl Checker<'_> {
    /// Reads and opens `Stdlib`, unless that is done.
    pub(crate) fn start(&mut self) {
        if self.program.data.is_empty() {
            self.library_module(STDLIB);
            self.scope = self.standard_scope();
        }
    }

    /// What a name means in `Stdlib`, whatever hides it here.
    pub(crate) fn standard(&self, space: Space, name: &str) -> Option<Meaning> {
        self.names().in_library_module(STDLIB, space, name)
    }

    /// Whether a module of the library has been named.
    pub(crate) fn has_read(&self, module: &str) -> bool {
        self.environment.library.contains_key(module)
    }

    /// Checks code as the library's: it sees private names, and none of the user's.
    pub(crate) fn as_library<T>(&mut self, work: impl FnOnce(&mut Checker) -> T) -> T {
        let scope = self.standard_scope();
        let mut inner = Checker::new(self.sources, self.program, self.environment);
        (inner.scope, inner.level, inner.in_library) = (scope, self.level, true);
        let result = work(&mut inner);
        for error in inner.report.into_diagnostics() {
            self.error(error);
        }
        result
    }

    pub(crate) fn library_module(&mut self, name: &str) -> Option<ModuleId> {
        let (name, text) = library::module(name, self.in_library)?;
        if let Some(&known) = self.environment.library.get(name) {
            return known;
        }
        self.environment.library.insert(name, None);
        let module = self.as_library(|checker| checker.declare_module(name, text));
        self.environment.library.insert(name, Some(module));
        Some(module)
    }

    pub(super) fn standard_scope(&self) -> Scope {
        let mut scope = Scope::default();
        if let Some(stdlib) = self.names().library_table(STDLIB) {
            scope.refer(stdlib, stdlib.entries().len());
        }
        scope
    }

    fn declare_module(&mut self, file: &'static str, text: &'static str) -> ModuleId {
        self.nesting.path = if file == STDLIB { String::new() } else { format!("{file}.") };
        let (module, mut table) = (self.new_module(Implementation::Own), Table::default());
        if file == STDLIB {
            for entry in builtin::declare(self.program) {
                self.define_member(entry.clone());
                table.add(entry);
            }
        }
        for text in library::items(text) {
            let item = Item { module, file, text, place: table.entries().len() };
            let Some((kind, name)) = library::deferred_name(text) else {
                table.extend(self.read(item).entries());
                continue;
            };
            let space = match kind {
                Deferred::Value => Space::Value,
                Deferred::Module => Space::Module,
                Deferred::Signature => Space::Signature,
            };
            let meaning = Meaning::Deferred(space, self.defer(Source::Library(item)));
            let (private, in_notes_only) = (name.starts_with('_'), library::is_for_notes(text));
            table.add(Entry { private, in_notes_only, ..Entry::new(name.into(), meaning) });
        }
        self.program.modules[module].contents = Contents::Structure(Rc::new(table));
        module
    }

    pub(super) fn read_deferred(&mut self, item: Item) -> Option<Meaning> {
        self.scope.refer(self.program.modules.table(item.module)?, item.place);
        self.read(item).entries().last().map(|entry| entry.meaning)
    }

    fn read(&mut self, Item { module, file, text, .. }: Item) -> Table {
        self.naming = Naming::of_unit(&library::name_in_ocaml(file));
        let file = File::new(format!("{}.ml", file.to_lowercase()), text, Reading::Ml);
        let file = self.sources.add(File { library: true, ..file });
        let (mut members, mut statements) = (Members::default(), vec![]);
        self.nesting.path = self.program.modules[module].prefix.to_string();
        (self.nesting.owner, self.level) = (Some(module), TOP);
        match syntax::parse(self.sources, file, &()) {
            Ok(parsed) => self.items(&parsed.items, &mut members, &mut statements),
            Err(errors) => errors.into_iter().for_each(|error| self.error(error)),
        }
        self.program.library.extend(statements);
        members.table
    }
}
