//! The standard library. Its source is in the binary, and a module is read when first named.

use super::builtin;
use super::infer::Checker;
use super::scope::{Meaning, ModuleId, Scope, Space, Table};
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
    (STDLIB, source!("stdlib/basics.ml", "stdlib/text.ml", "stdlib/system.ml", "stdlib/logic.ml")),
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
        self.stdlib()?.all(space, name).next().map(|entry| entry.meaning)
    }

    pub(super) fn stdlib(&self) -> Option<&Rc<Table>> {
        let module = self.environment.library.get(STDLIB).copied().flatten()?;
        Some(&self.environment.modules[module])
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
        let table = self.as_library(|checker| checker.read_module(name, text));
        let module = Some(self.environment.modules.push(Rc::new(table)));
        self.environment.library.insert(name, module);
        module
    }

    fn standard_scope(&self) -> Scope {
        let mut scope = Scope::default();
        self.stdlib().into_iter().for_each(|stdlib| scope.open(stdlib));
        scope
    }

    fn read_module(&mut self, name: &str, text: &str) -> Table {
        let mut table = Table::default();
        if name == STDLIB {
            for entry in builtin::declare(self.program) {
                self.define_member(entry.clone());
                table.add(entry);
            }
        } else {
            self.module_path = format!("{name}.");
        }
        let name = format!("{}.ml", name.to_lowercase());
        let file = self.sources.add(File { name, text: text.into(), library: true });
        let mut statements = vec![];
        self.level = TOP;
        match syntax::parse(self.sources, file, Reading::Ml) {
            Ok(module) => self.structure(&module.items, &mut table, &mut statements),
            Err(errors) => errors.into_iter().for_each(|error| self.error(error)),
        }
        self.program.library.extend(statements);
        table
    }
}
