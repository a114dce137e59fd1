//! Modules that are files. One is read when it is first named, and runs before the file that names it.

use super::library::is_public;
use crate::infer::Checker;
use crate::scope::{Meaning, ModuleId, Space, Table};
use crate::tree::Statement;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::mem::take;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use stilt_syntax::diagnostic::{Diagnostic, Severity};
use stilt_syntax::source::{self, Disk, File, FileId, Origin, Span};
use stilt_syntax::tree::{Name, Signature};
use stilt_syntax::{self as syntax, Reading, Surroundings};

/// How many files may each wait for the next.
const MAX_WAITING: usize = 2_000;

#[derive(Clone, Default)]
pub struct Files {
    /// The folders of `-I`.
    pub search: Vec<PathBuf>,
    /// By their real paths, in the order in which they were finished. One with an error has no module.
    read: IndexMap<PathBuf, Option<ModuleId>>,
    /// How many of those the earlier phrases have read.
    earlier: usize,
    /// The real path and the name of each file that is being checked, from the main one.
    waiting: Vec<(PathBuf, String)>,
    /// What each name has turned out to be in each file. Nothing is the library's module, or none.
    named: FxHashMap<(FileId, Rc<str>), (Option<Meaning>, Span)>,
    /// The code of the files that the phrase has named.
    statements: Vec<Statement>,
}

impl Files {
    /// Starts a phrase, which may be a file itself.
    pub fn begin(&mut self, disk: &Disk, main: Option<&Path>) {
        let main = main.map(|path| (disk.real(path), path.display().to_string()));
        (self.earlier, self.waiting) = (self.read.len(), main.into_iter().collect());
        self.named.clear();
    }

    pub fn take_statements(&mut self) -> Vec<Statement> {
        take(&mut self.statements)
    }

    /// The files of the last phrase may not have run to their ends.
    pub fn forget_phrase(&mut self) {
        self.read.truncate(self.earlier);
    }
}

/// `foo.ml` for `Foo`, or the like.
fn file_in(disk: &Disk, folder: &Path, module: &str) -> Option<PathBuf> {
    let mut letters = module.chars();
    let small: String = letters.next()?.to_lowercase().chain(letters).collect();
    let names = ["ml", "stilt", "mli"]
        .map(|ending| [&small, module].map(|stem| format!("{stem}.{ending}")));
    names.as_flattened().iter().map(|name| folder.join(name)).find(|path| disk.has(path))
}

/// In a file that another names, what an `open` brings is not known while it is parsed.
struct Unknown;

impl Surroundings for Unknown {
    fn is_constructor(&self, name: &str, opens: bool) -> bool {
        opens || ().is_constructor(name, opens)
    }
}

impl Checker<'_> {
    /// The module of a file, for a name that is not in scope, unless it is the library's.
    pub(crate) fn file_module(&mut self, name: &Name) -> Option<Meaning> {
        let key = (name.span.file, name.text.clone());
        if let Some(known) = self.environment.modules.files.named.get(&key) {
            return known.0;
        }
        let found = self.search(name).map(|path| {
            self.file(&path, name).map_or(Meaning::Broken(Space::Module), Meaning::Module)
        });
        self.environment.modules.files.named.insert(key, (found, name.span));
        found
    }

    fn search(&self, name: &Name) -> Option<PathBuf> {
        let folders = self.environment.modules.files.search.iter();
        let mut given = folders.filter_map(|folder| self.other_file(folder, name));
        let may_be_beside = self.program.as_ocaml || !is_public(&name.text);
        given.next().or_else(|| may_be_beside.then(|| self.neighbour(name))?)
    }

    fn neighbour(&self, name: &Name) -> Option<PathBuf> {
        self.other_file(self.sources.origin(name.span.file)?.folder(), name)
    }

    /// A file never names itself: in `list.ml`, `List` is the library's.
    fn other_file(&self, folder: &Path, name: &Name) -> Option<PathBuf> {
        let disk = &self.sources.disk;
        let stem = |path: &Path| disk.real(path).with_extension("");
        let own = self.sources.origin(name.span.file).and_then(|origin| origin.path());
        file_in(disk, folder, &name.text)
            .filter(|path| own.is_none_or(|own| stem(own) != stem(path)))
    }

    pub(crate) fn file(&mut self, path: &Path, name: &Name) -> Option<ModuleId> {
        let (files, key) = (&mut self.environment.modules.files, self.sources.disk.real(path));
        if let Some(&known) = files.read.get(&key) {
            return known;
        }
        let shown = path.display().to_string();
        if let Some(start) = files.waiting.iter().position(|waiting| waiting.0 == key) {
            let circle: Vec<_> =
                files.waiting[start..].iter().map(|it| &*it.1).chain([&*shown]).collect();
            let error =
                Diagnostic::error(format!("these files need each other: {}", circle.join(" → ")))
                    .label(name.span, "this closes the circle")
                    .hint("move what they share into a file of its own, or pass it as an argument");
            self.error(error);
            return None;
        } else if files.waiting.len() >= MAX_WAITING {
            let title = format!("a chain of files is longer than the limit of {MAX_WAITING}");
            self.error(Diagnostic::error(title).label(name.span, ""));
            return None;
        }
        files.waiting.push((key.clone(), shown));
        let module = self.as_file(|checker| checker.under(name, |it| it.read_file(path, name)));
        let files = &mut self.environment.modules.files;
        files.waiting.pop();
        files.read.insert(key, module);
        module
    }

    /// Checks code that sees none of this file's names.
    fn as_file<T>(&mut self, work: impl FnOnce(&mut Checker) -> T) -> T {
        let scope = self.standard_scope();
        let mut inner = Checker::new(self.sources, self.program, self.environment);
        (inner.scope, inner.typing, inner.report) = (scope, self.typing, take(&mut self.report));
        let was_blind = take(&mut inner.report.blind);
        let result = inner.unlisted(|checker| work(checker));
        self.report = inner.report;
        self.report.blind = was_blind;
        result
    }

    fn read_file(&mut self, path: &Path, name: &Name) -> Option<ModuleId> {
        let interface = path.with_extension("mli");
        if interface == path {
            return self.only_types(path, name);
        }
        let (file, reading) = (self.load(path, name)?, Reading::of_path(path));
        let program = match &mut self.environment.index {
            Some(index) => index.parse(self.sources, file, reading, &Unknown),
            None => self.parsed(syntax::parse(self.sources, file, reading, &Unknown))?,
        };
        let (mut table, mut statements) = (Table::default(), vec![]);
        self.begin(&program);
        self.scoped(|checker| checker.structure(&program.items, &mut table, &mut statements));
        let mut module = self.new_module(table);
        if self.sources.disk.has(&interface) {
            let start = Span { file, start: 0, end: 0 };
            let signature = self.interface(&interface, name)?;
            module = self.seal(module, start, &signature)?;
        }
        self.environment.modules.files.statements.extend(statements);
        self.environment.index.iter_mut().for_each(|index| _ = index.files.insert(module, file));
        Some(module)
    }

    /// An interface needs no implementation if it has nothing to run.
    fn only_types(&mut self, path: &Path, name: &Name) -> Option<ModuleId> {
        let signature = self.interface(path, name)?;
        let module = self.instance_of(&signature)?;
        if self.has_only_types(module) {
            return Some(module);
        }
        let title = format!("{} has no implementation", path.display());
        let wanted = format!("this needs the file {}", path.with_extension("ml").display());
        self.error(Diagnostic::error(title).label(name.span, wanted));
        None
    }

    fn has_only_types(&mut self, module: ModuleId) -> bool {
        !self.is_functor(module)
            && self.visible_entries(module).into_iter().all(|(name, meaning)| match meaning {
                Meaning::Module(inner) => {
                    !self.is_defined_in(inner, module, &name) || self.has_only_types(inner)
                }
                _ => meaning.space() != Space::Value && !self.is_addition(meaning),
            })
    }

    fn interface(&mut self, path: &Path, name: &Name) -> Option<Signature> {
        let file = self.load(path, name)?;
        self.parsed(syntax::parse_interface(self.sources, file))
    }

    fn load(&mut self, path: &Path, named: &Name) -> Option<FileId> {
        let name = path.display().to_string();
        match self.sources.disk.read(path).and_then(|bytes| source::decode(&bytes)) {
            Ok(text) => {
                let origin = Some(Origin::Module(path.into()));
                Some(self.sources.add_from(File { name, text, library: false }, origin))
            }
            Err(cause) => {
                let error = Diagnostic::error(format!("cannot read {name}: {cause}"));
                self.error(error.label(named.span, "this names it"));
                None
            }
        }
    }

    fn parsed<T>(&mut self, result: Result<T, Vec<Diagnostic>>) -> Option<T> {
        result.map_err(|errors| errors.into_iter().for_each(|error| self.error(error))).ok()
    }

    /// Adds to the errors that a module of the library hides a file beside the one that names it.
    pub(crate) fn mention_hidden_files(&self, diagnostics: &mut [Diagnostic]) {
        let named = &self.environment.modules.files.named;
        let mut from_library: Vec<_> =
            named.iter().filter(|(key, it)| it.0.is_none() && is_public(&key.1)).collect();
        from_library.sort_by_key(|(key, _)| *key);
        for ((file, text), (_, span)) in from_library {
            let Some(path) = self.neighbour(&Name { text: text.clone(), span: *span }) else {
                continue;
            };
            let line = |error: &Diagnostic| {
                let (span, _) = error
                    .labels
                    .first()
                    .filter(|it| it.0.file == *file && error.severity == Severity::Error)?;
                let line = self.sources.line(*file, self.sources.position(*span).line)?;
                Some(self.sources.file(*file).text[line].contains(&**text))
            };
            let likeliest = (0..diagnostics.len()).rev().max_by_key(|&at| line(&diagnostics[at]));
            if let Some(at) = likeliest.filter(|&at| line(&diagnostics[at]).is_some()) {
                diagnostics[at].hints.push(format!(
                    "`{text}` is the library's module, which hides the file {}; rename that, or name its folder with -I",
                    path.display()
                ));
            }
        }
    }
}
