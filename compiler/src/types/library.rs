//! The standard library. Its source is in the binary, and only what a program names is read.
//!
//! Naming a module declares its types and exceptions. Each of its values and inner modules is
//! parsed and checked when it is first named itself. For that, every item of a library file starts
//! with its keyword in the first column, and a `let` binds one name.

use super::builtin;
use super::infer::Checker;
use super::scope::{DeferredId, Entry, Meaning, ModuleId, Scope, Space, Table};
use super::store::TOP;
use crate::source::File;
use crate::syntax::{self, Reading};
use std::rc::Rc;

/// The module that is open everywhere.
pub const STDLIB: &str = "Stdlib";

macro_rules! source {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("../../library/", $file))),+)
    };
}

const PUBLIC: &[(&str, &str)] = &[
    (STDLIB, source!("stdlib/basics.ml", "stdlib/text.ml", "stdlib/system.ml")),
    ("Array", source!("array.ml")),
    ("Bool", source!("bool.ml")),
    ("Buffer", source!("buffer.ml")),
    ("Bytes", source!("bytes.ml")),
    ("Char", source!("char.ml")),
    ("Either", source!("either.ml")),
    ("Float", source!("float.ml")),
    ("Fun", source!("fun.ml")),
    ("Hashtbl", source!("hashtbl.ml")),
    ("In_channel", source!("in_channel.ml")),
    ("Int", source!("int.ml")),
    ("List", source!("list.ml")),
    ("Option", source!("option.ml")),
    ("Out_channel", source!("out_channel.ml")),
    ("Pervasives", source!("pervasives.ml")),
    ("Printexc", source!("printexc.ml")),
    ("Printf", source!("printf.ml")),
    ("Queue", source!("queue.ml")),
    ("Random", source!("random.ml")),
    ("Result", source!("result.ml")),
    ("Stack", source!("stack.ml")),
    ("String", source!("string.ml")),
    ("Sys", source!("sys.ml")),
    ("Uchar", source!("uchar.ml")),
];

/// The modules that only the library itself can name.
const PRIVATE: &[(&str, &str)] = &[("Sorting", source!("sorting.ml"))];

/// The name and the source of each module that programs can use.
pub fn public_modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    PUBLIC.iter().copied()
}

/// A value or an inner module of a library file.
#[derive(Clone, Copy)]
pub struct Deferred {
    module: &'static str,
    text: &'static str,
    /// How many entries of its module come before it.
    place: usize,
    /// What it turned out to be, once it is read.
    meaning: Option<Meaning>,
}

/// Cuts a file before each item.
fn items(text: &'static str) -> impl Iterator<Item = &'static str> {
    const KEYWORDS: [&str; 6] = ["let ", "external ", "type ", "exception ", "module ", "include "];
    let lines = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let mut starts =
        lines.filter(|&at| KEYWORDS.iter().any(|word| text[at..].starts_with(word))).peekable();
    std::iter::from_fn(move || Some(&text[starts.next()?..*starts.peek().unwrap_or(&text.len())]))
}

/// The name that an item defines, if reading it can wait.
fn deferred_name(item: &str) -> Option<(Space, &str)> {
    let mut words = item.split_ascii_whitespace();
    let space = match words.next()? {
        "let" | "external" => Space::Value,
        "module" => Space::Module,
        _ => return None,
    };
    Some((space, words.find(|word| !matches!(*word, "rec" | "("))?))
}

impl Checker<'_> {
    /// Reads and opens `Stdlib`, unless that is done.
    pub(super) fn start(&mut self) {
        if self.program.data.is_empty() {
            self.library_module(STDLIB);
            self.scope = self.standard_scope();
        }
    }

    /// What a name means in `Stdlib`, whatever hides it here.
    pub(super) fn standard(&self, space: Space, name: &str) -> Option<Meaning> {
        self.stdlib()?.all(space, name).next().map(|entry| self.known(entry.meaning))
    }

    pub(super) fn stdlib(&self) -> Option<&Rc<Table>> {
        self.library_table(STDLIB)
    }

    fn library_table(&self, name: &str) -> Option<&Rc<Table>> {
        let module = self.environment.library.get(name).copied().flatten()?;
        Some(&self.environment.modules[module])
    }

    /// The real meaning of a name from the library, if that is read already.
    pub(super) fn known(&self, meaning: Meaning) -> Meaning {
        let Meaning::Deferred(_, id) = meaning else { return meaning };
        self.environment.deferred[id].meaning.unwrap_or(meaning)
    }

    /// The real meaning of a name, which is read now if need be.
    pub(super) fn force(&mut self, meaning: Meaning) -> Meaning {
        match self.known(meaning) {
            Meaning::Deferred(space, id) => {
                let meaning = self.as_library(|checker| checker.read_deferred(id));
                *self.environment.deferred[id]
                    .meaning
                    .insert(meaning.unwrap_or(Meaning::Broken(space)))
            }
            known => known,
        }
    }

    /// Checks code as the library's: it sees private names, and none of the user's.
    pub(super) fn as_library<T>(&mut self, work: impl FnOnce(&mut Checker) -> T) -> T {
        let scope = self.standard_scope();
        let mut inner = Checker::new(self.sources, self.program, self.environment);
        (inner.scope, inner.level, inner.in_library) = (scope, self.level, true);
        let result = work(&mut inner);
        for error in inner.report.into_diagnostics() {
            self.error(error);
        }
        result
    }

    pub(super) fn library_module(&mut self, name: &str) -> Option<ModuleId> {
        let private = if self.in_library { PRIVATE } else { &[] };
        let &(name, text) = PUBLIC.iter().chain(private).find(|module| module.0 == name)?;
        if let Some(&known) = self.environment.library.get(name) {
            return known;
        }
        // A module that is being read cannot be named.
        self.environment.library.insert(name, None);
        let table = self.as_library(|checker| checker.declare_module(name, text));
        let module = Some(self.environment.modules.push(Rc::new(table)));
        self.environment.library.insert(name, module);
        module
    }

    fn standard_scope(&self) -> Scope {
        let mut scope = Scope::default();
        if let Some(stdlib) = self.stdlib() {
            scope.refer(stdlib, stdlib.entries().len());
        }
        scope
    }

    fn declare_module(&mut self, module: &'static str, text: &'static str) -> Table {
        let mut table = Table::default();
        if module == STDLIB {
            for entry in builtin::declare(self.program) {
                self.define_member(entry.clone());
                table.add(entry);
            }
        }
        for text in items(text) {
            let Some((space, name)) = deferred_name(text) else {
                self.read(module, text, &mut table);
                continue;
            };
            let deferred = Deferred { module, text, place: table.entries().len(), meaning: None };
            let meaning = Meaning::Deferred(space, self.environment.deferred.push(deferred));
            table.add(Entry { name: name.into(), meaning, private: name.starts_with('_') });
        }
        table
    }

    fn read_deferred(&mut self, id: DeferredId) -> Option<Meaning> {
        let Deferred { module, text, place, .. } = self.environment.deferred[id];
        self.scope.refer(&self.library_table(module)?.clone(), place);
        let mut table = Table::default();
        self.read(module, text, &mut table);
        table.entries().last().map(|entry| entry.meaning)
    }

    fn read(&mut self, module: &str, text: &str, table: &mut Table) {
        let name = format!("{}.ml", module.to_lowercase());
        let file = self.sources.add(File { name, text: text.into(), library: true });
        let mut statements = vec![];
        self.module_path = if module == STDLIB { String::new() } else { format!("{module}.") };
        self.level = TOP;
        match syntax::parse(self.sources, file, Reading::Ml) {
            Ok(parsed) => self.structure(&parsed.items, table, &mut statements),
            Err(errors) => errors.into_iter().for_each(|error| self.error(error)),
        }
        self.program.library.extend(statements);
    }
}
