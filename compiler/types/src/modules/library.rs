//! The standard library. Its source is in the binary, and only what a program names is read.
//!
//! Naming a module declares its types and exceptions. Each of its values, inner modules and signatures is
//! parsed and checked when it is first named itself. For that, every item of a library file starts
//! with its keyword in the first column, and a `let` binds one name.

use crate::builtin;
use crate::infer::Checker;
use crate::scope::{DeferredId, Entry, Meaning, ModuleId, Scope, Space, Table};
use crate::store::TOP;
use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::source::File;
use stilt_syntax::{self as syntax, Reading};

/// The module that is open everywhere.
pub const STDLIB: &str = "Stdlib";

macro_rules! source {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("../../../library/", $file))),+)
    };
}

const PUBLIC: &[(&str, &str)] = &[
    (
        STDLIB,
        source!(
            "stdlib/basics.ml",
            "stdlib/text.ml",
            "stdlib/formats.ml",
            "stdlib/system.ml",
            "stdlib/lazy.ml"
        ),
    ),
    ("Arg", source!("arg.ml")),
    ("Array", source!("array.ml")),
    ("ArrayLabels", source!("array_labels.ml")),
    ("Atomic", source!("atomic.ml")),
    ("Bool", source!("bool.ml")),
    ("Buffer", source!("buffer.ml")),
    ("Bytes", source!("bytes.ml")),
    ("BytesLabels", source!("bytes_labels.ml")),
    ("Char", source!("char.ml")),
    ("Complex", source!("complex.ml")),
    ("Digest", source!("digest.ml")),
    ("Dynarray", source!("dynarray.ml")),
    ("Either", source!("either.ml")),
    ("Filename", source!("filename.ml")),
    ("Float", source!("float.ml")),
    ("Format", source!("format/formatters.ml", "format/printing.ml", "format/standard.ml")),
    ("Fun", source!("fun.ml")),
    ("Gc", source!("gc.ml")),
    ("Hashtbl", source!("hashtbl.ml")),
    ("In_channel", source!("in_channel.ml")),
    ("Int", source!("int.ml")),
    ("Int32", source!("int32.ml", "sized.ml")),
    ("Int64", source!("int64.ml", "sized.ml")),
    ("Lazy", source!("lazy.ml")),
    ("List", source!("list.ml")),
    ("ListLabels", source!("list_labels.ml")),
    ("Map", source!("map.ml")),
    ("Nativeint", source!("nativeint.ml", "sized.ml")),
    ("Option", source!("option.ml")),
    ("Out_channel", source!("out_channel.ml")),
    ("Pervasives", source!("pervasives.ml")),
    ("Printexc", source!("printexc.ml")),
    ("Printf", source!("printf.ml")),
    ("Queue", source!("queue.ml")),
    ("Random", source!("random.ml")),
    ("Result", source!("result.ml")),
    ("Scanf", source!("scanf.ml")),
    ("Seq", source!("seq.ml")),
    ("Set", source!("set.ml")),
    ("Stack", source!("stack.ml")),
    ("StdLabels", source!("std_labels.ml")),
    ("Str", source!("str.ml")),
    ("String", source!("string.ml")),
    ("StringLabels", source!("string_labels.ml")),
    ("Sys", source!("sys.ml")),
    ("Uchar", source!("uchar.ml")),
    ("Unit", source!("unit.ml")),
    ("Unix", source!("unix.ml")),
];

/// The modules that only the library itself can name.
const PRIVATE: &[(&str, &str)] = &[
    ("Byte_set", source!("byte_set.ml")),
    ("Externals", source!("externals.ml")),
    ("Layout", source!("format/layout.ml")),
    ("Regexp", source!("regexp.ml")),
    ("Regexp_syntax", source!("regexp_syntax.ml")),
    ("Scanner", source!("scanf/input.ml", "scanf/tokens.ml")),
    ("Sorting", source!("sorting.ml")),
    ("Template", source!("scanf/directives.ml", "scanf/template.ml")),
    ("Tree", source!("tree.ml")),
];

/// The name and the source of each module that programs can use.
pub fn public_modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    PUBLIC.iter().copied()
}

pub fn is_public(name: &str) -> bool {
    public_modules().any(|module| module.0 == name)
}

/// Whether any module of the library seems to declare this constructor.
pub fn declares_constructor(name: &str) -> bool {
    let items = public_modules().flat_map(|(_, text)| items(text));
    let mut words = items
        .filter(|item| deferred_name(item).is_none())
        .flat_map(|item| item.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.any(|word| word == name)
}

/// As much of the library as has been named.
#[derive(Clone, Default)]
pub struct Library {
    modules: FxHashMap<&'static str, Option<ModuleId>>,
    deferred: PrimaryMap<DeferredId, Deferred>,
}

impl Library {
    pub fn module(&self, name: &str) -> Option<ModuleId> {
        self.modules.get(name).copied().flatten()
    }

    #[cfg(test)]
    pub fn deferred_at(&self, index: usize) -> Option<DeferredId> {
        self.deferred.keys().nth(index)
    }

    /// The real meaning of a name, if that is read already.
    pub fn known(&self, meaning: Meaning) -> Meaning {
        let Meaning::Deferred(_, id) = meaning else { return meaning };
        self.deferred[id].meaning.unwrap_or(meaning)
    }
}

/// A value, an inner module or a signature of a library file.
#[derive(Clone, Copy)]
struct Deferred {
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
        "module" if item.starts_with("module type ") => Space::Signature,
        "module" => Space::Module,
        _ => return None,
    };
    Some((space, words.find(|word| !matches!(*word, "rec" | "(" | "type"))?))
}

/// What the names of a module's types start with.
fn path_of(module: &str) -> String {
    if module == STDLIB { String::new() } else { format!("{module}.") }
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
        self.stdlib()?
            .all(space, name)
            .next()
            .map(|entry| self.environment.modules.library.known(entry.meaning))
    }

    pub(crate) fn stdlib(&self) -> Option<&Rc<Table>> {
        self.library_table(STDLIB)
    }

    /// Whether a module of the library has been named.
    pub(crate) fn has_read(&self, module: &str) -> bool {
        self.environment.modules.library.modules.contains_key(module)
    }

    fn library_table(&self, name: &str) -> Option<&Rc<Table>> {
        Some(&self.environment.tables[self.environment.modules.library.module(name)?])
    }

    /// The real meaning of a name, which is read now if need be.
    pub(crate) fn force(&mut self, meaning: Meaning) -> Meaning {
        match self.environment.modules.library.known(meaning) {
            Meaning::Deferred(space, id) => {
                let meaning = self.as_library(|checker| checker.read_deferred(id));
                *self.environment.modules.library.deferred[id]
                    .meaning
                    .insert(meaning.unwrap_or(Meaning::Broken(space)))
            }
            known => known,
        }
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
        let private = if self.in_library { PRIVATE } else { &[] };
        let &(name, text) = PUBLIC.iter().chain(private).find(|module| module.0 == name)?;
        if let Some(&known) = self.environment.modules.library.modules.get(name) {
            return known;
        }
        // A module that is being read cannot be named.
        self.environment.modules.library.modules.insert(name, None);
        let module = self.as_library(|checker| {
            let table = checker.declare_module(name, text);
            checker.nesting.path = path_of(name);
            Some(checker.new_module(table))
        });
        self.environment.modules.library.modules.insert(name, module);
        module
    }

    pub(super) fn standard_scope(&self) -> Scope {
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
            let meaning =
                Meaning::Deferred(space, self.environment.modules.library.deferred.push(deferred));
            table.add(Entry {
                name: name.into(),
                meaning,
                private: name.starts_with('_'),
                span: None,
            });
        }
        table
    }

    fn read_deferred(&mut self, id: DeferredId) -> Option<Meaning> {
        let Deferred { module, text, place, .. } = self.environment.modules.library.deferred[id];
        self.scope.refer(&self.library_table(module)?.clone(), place);
        let mut table = Table::default();
        self.read(module, text, &mut table);
        table.entries().last().map(|entry| entry.meaning)
    }

    fn read(&mut self, module: &str, text: &str, table: &mut Table) {
        let name = format!("{}.ml", module.to_lowercase());
        let file = self.sources.add(File { name, text: text.into(), library: true });
        let mut statements = vec![];
        (self.nesting.path, self.level) = (path_of(module), TOP);
        match syntax::parse(self.sources, file, Reading::Ml, &()) {
            Ok(parsed) => self.structure(&parsed.items, table, &mut statements),
            Err(errors) => errors.into_iter().for_each(|error| self.error(error)),
        }
        self.program.library.extend(statements);
    }
}
