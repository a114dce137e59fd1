//! Loading: which file a module's name stands for, its syntax, and the order in which files run.
//!
//! Only name resolution knows whether `Foo` is in scope or is a file, so the checker asks a
//! [`Loader`] as it goes. Nothing here knows of types.

pub mod library;
mod order;
mod read;

pub use read::{Unknown, read};

use cranelift_entity::{PrimaryMap, entity_impl};
use library::is_public;
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use stilt_syntax::diagnostic::{Diagnostic, Severity};
use stilt_syntax::source::{Disk, FileId, Sources, Span};
use stilt_syntax::tree::Name;

/// A compilation unit: an implementation, an interface, or both.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct UnitId(u32);
entity_impl!(UnitId, "unit");

#[derive(Clone)]
struct Unit {
    path: PathBuf,
    /// The units that must run before it, each with the place that first names it.
    uses: Vec<(UnitId, Span)>,
}

#[derive(Clone, Default)]
pub struct Loader {
    /// The folders of `-I`.
    pub search: Vec<PathBuf>,
    units: PrimaryMap<UnitId, Unit>,
    by_real_path: FxHashMap<PathBuf, UnitId>,
    /// What each name has turned out to be in each file. Nothing is the library's module, or none.
    named: FxHashMap<(FileId, Rc<str>), (Option<UnitId>, Span)>,
}

impl Loader {
    /// Starts on a program or a phrase of one, and gives its unit. It may be no file.
    pub fn begin(&mut self, disk: &Disk, main: Option<&Path>) -> UnitId {
        self.named.clear();
        match main {
            Some(path) => self.unit(disk, path),
            None => self.units.push(Unit { path: PathBuf::new(), uses: vec![] }),
        }
    }

    /// The same for all the names of one file.
    pub fn unit(&mut self, disk: &Disk, path: &Path) -> UnitId {
        let new = || self.units.push(Unit { path: path.into(), uses: vec![] });
        *self.by_real_path.entry(disk.real(path)).or_insert_with(new)
    }

    /// The unit's implementation, or its interface if it has none.
    pub fn path(&self, unit: UnitId) -> &Path {
        &self.units[unit].path
    }

    /// The file for the name of a module that is not in scope, unless it is the library's.
    pub fn find(&mut self, sources: &Sources, name: &Name) -> Option<UnitId> {
        let key = (name.span.file, name.text.clone());
        if let Some(known) = self.named.get(&key) {
            return known.0;
        }
        let mut given = self.search.iter().filter_map(|folder| other_file(sources, folder, name));
        // In OCaml, a file beside the one that names it hides a module of the library.
        let may_be_beside = sources.file(name.span.file).is_ocaml() || !is_public(&name.text);
        let path = given.next().or_else(|| may_be_beside.then(|| neighbour(sources, name))?);
        let found = path.map(|path| self.unit(&sources.disk, &path));
        self.named.insert(key, (found, name.span));
        found
    }

    /// Adds to the errors that a module of the library hides a file beside the one that names it.
    pub fn mention_hidden_files(&self, sources: &Sources, diagnostics: &mut [Diagnostic]) {
        let mut from_library: Vec<_> =
            self.named.iter().filter(|(key, it)| it.0.is_none() && is_public(&key.1)).collect();
        from_library.sort_by_key(|(key, _)| *key);
        for ((file, text), (_, span)) in from_library {
            let Some(path) = neighbour(sources, &Name { text: text.clone(), span: *span }) else {
                continue;
            };
            let line = |error: &Diagnostic| {
                let (span, _) = error
                    .labels
                    .first()
                    .filter(|it| it.0.file == *file && error.severity == Severity::Error)?;
                let line = sources.line(*file, sources.position(*span).line)?;
                Some(sources.file(*file).text[line].contains(&**text))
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

fn neighbour(sources: &Sources, name: &Name) -> Option<PathBuf> {
    other_file(sources, sources.origin(name.span.file)?.folder(), name)
}

/// A file never names itself: in `list.ml`, `List` is the library's.
fn other_file(sources: &Sources, folder: &Path, name: &Name) -> Option<PathBuf> {
    let stem = |path: &Path| sources.disk.real(path).with_extension("");
    let own = sources.origin(name.span.file).and_then(|origin| origin.path());
    file_in(&sources.disk, folder, &name.text)
        .filter(|path| own.is_none_or(|own| stem(own) != stem(path)))
}

/// `foo.ml` for `Foo`, or the like.
fn file_in(disk: &Disk, folder: &Path, module: &str) -> Option<PathBuf> {
    let mut letters = module.chars();
    let small: String = letters.next()?.to_lowercase().chain(letters).collect();
    let names = ["ml", "stilt", "mli"]
        .map(|ending| [&small, module].map(|stem| format!("{stem}.{ending}")));
    names.as_flattened().iter().map(|name| folder.join(name)).find(|path| disk.has(path))
}

/// `Foo` for `dir/foo.ml`.
pub fn module_name(file: &Path) -> String {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let mut letters = stem.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
