//! Modules that are files.
//!
//! A file is checked when it is first named. If it has an interface, only that is, and its
//! implementation waits until the main file is done. So an interface may name a file whose
//! implementation needs it.

use super::Source;
use crate::infer::{Checker, Home, Naming};
use crate::modules::{Contents, Implementation};
use crate::resolve::{DeferredId, Meaning, ModuleId, Space};
use crate::store::Birth;
use crate::tree::Statement;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::mem::take;
use std::path::Path;
use stilt_load::{Loader, UnitId, Unknown, module_name};
use stilt_syntax as syntax;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{FileId, Span};
use stilt_syntax::tree::{self as tree, Name, Signature};

/// How many files may each wait for the next.
const MAX_WAITING: usize = 2_000;

#[derive(Clone, Default)]
pub struct Files {
    pub loader: Loader,
    /// In the order in which they were finished. One with an error has no module.
    read: IndexMap<UnitId, Option<ModuleId>>,
    /// How many of those the earlier phrases have read.
    earlier: usize,
    /// The files that are being checked, from the main one.
    waiting: Vec<UnitId>,
    /// The unit that the text being checked makes depend on the files that it names.
    user: Option<UnitId>,
    /// The interfaces whose implementations are still to be checked.
    pending: VecDeque<Pending>,
    code: FxHashMap<UnitId, Vec<Statement>>,
    /// What `module M = File` makes `M` mean.
    aliases: FxHashMap<UnitId, DeferredId>,
}

#[derive(Clone)]
struct Pending {
    unit: UnitId,
    interface: ModuleId,
    /// Where the unit is first named, and where its interface is.
    spans: [Span; 2],
}

impl Files {
    /// The files of the last phrase may not have run to their ends.
    pub fn forget_phrase(&mut self) {
        self.read.truncate(self.earlier);
    }
}

impl Checker<'_> {
    /// Starts a phrase, which may be a file itself.
    pub(crate) fn begin_files(&mut self, main: Option<FileId>) {
        let path = main.and_then(|file| self.sources.origin(file)?.path());
        let files = &mut self.environment.files;
        let main = files.loader.begin(&self.sources.disk, path);
        files.loader.forget_uses(main);
        (files.earlier, files.waiting, files.user) = (files.read.len(), vec![main], Some(main));
        self.program.modules.copied = 0;
    }

    /// Checks the implementations that have waited, and gives the code of the phrase's files.
    pub(crate) fn end_files(&mut self) -> Vec<Statement> {
        while let Some(pending) = self.environment.files.pending.pop_front() {
            self.check_pending(pending);
        }
        let files = &mut self.environment.files;
        let roots: Vec<_> = files.user.into_iter().chain(files.read.keys().copied()).collect();
        let (order, mut code) = (files.loader.order(&roots), take(&mut files.code));
        let order = order.map_err(|error| self.error(error)).unwrap_or_default();
        order.iter().filter_map(|unit| code.remove(unit)).flatten().collect()
    }

    /// The module of a file, for a name that is not in scope, unless it is the library's.
    pub(in crate::infer) fn file_module(&mut self, name: &Name) -> Option<Meaning> {
        let unit = self.environment.files.loader.find(self.sources, name)?;
        Some(self.use_unit(unit, name.span).map_or(Meaning::Broken(Space::Module), Meaning::Module))
    }

    /// The meaning of an alias of a file, which is read only if the alias is used.
    pub(super) fn file_alias(&mut self, path: &tree::Path) -> Option<Meaning> {
        let name = &path.name;
        if !path.modules.is_empty() || self.in_library || !self.yields_to_file(name) {
            return None;
        }
        let unit = self.environment.files.loader.find(self.sources, name)?;
        let known = self.environment.files.aliases.get(&unit).copied();
        let id = known.unwrap_or_else(|| self.defer(Source::File(unit, name.span)));
        self.environment.files.aliases.insert(unit, id);
        let meaning = Meaning::Deferred(Space::Module, id);
        self.index_use(&Home::Scope, name, meaning);
        Some(meaning)
    }

    /// Checks a file and its interface as if this had named it.
    pub(crate) fn file(&mut self, path: &Path, named: Span) {
        self.begin_files(None);
        let unit = self.environment.files.loader.unit(&self.sources.disk, path);
        self.use_unit(unit, named);
        self.end_files();
    }

    pub(super) fn use_unit(&mut self, unit: UnitId, named: Span) -> Option<ModuleId> {
        let files = &mut self.environment.files;
        let error = match files.read.get(&unit) {
            None if files.waiting.contains(&unit) => {
                files.loader.circle(&files.waiting, unit, named)
            }
            None if files.waiting.len() >= MAX_WAITING => {
                let title = format!("a chain of files is longer than the limit of {MAX_WAITING}");
                Diagnostic::error(title).label(named, "")
            }
            known => {
                let module = known.copied().unwrap_or_else(|| self.read_unit(unit, named));
                let files = &mut self.environment.files;
                files.user.into_iter().for_each(|user| files.loader.add_use(user, unit, named));
                return module;
            }
        };
        self.error(error);
        None
    }

    fn read_unit(&mut self, unit: UnitId, named: Span) -> Option<ModuleId> {
        let path = self.environment.files.loader.path(unit).to_owned();
        self.environment.files.loader.forget_uses(unit);
        let interface = path.with_extension("mli");
        let module = self.as_file(unit, |checker| {
            if !checker.sources.disk.has(&interface) {
                let module = checker.implementation(unit, named).map(|it| it.0);
                checker.refuse_weak_exports(module);
                return module;
            }
            let is_alone = interface == path;
            checker.environment.files.user = is_alone.then_some(unit);
            let signature = checker.interface(&interface, named)?;
            let module = checker.checked_signature(&signature)?;
            if is_alone {
                return checker.only_types(module, &path, named);
            }
            let pending = Pending { unit, interface: module, spans: [named, signature.span] };
            checker.environment.files.pending.push_back(pending);
            Some(module)
        });
        self.environment.files.read.insert(unit, module);
        module
    }

    /// Checks code that sees none of this file's names. What it declares is older than any of them.
    fn as_file<T>(&mut self, unit: UnitId, work: impl FnOnce(&mut Checker) -> T) -> T {
        let (scope, files) = (self.standard_scope(), &mut self.environment.files);
        let user = files.user.replace(unit);
        files.waiting.push(unit);
        let name = module_name(files.loader.path(unit));
        let counts = [self.program.data.len(), self.program.modules.count()];
        let first_type = self.program.types.count();
        let mut inner = Checker::new(self.sources, self.program, self.environment);
        (inner.scope, inner.typing, inner.report) = (scope, self.typing, take(&mut self.report));
        (inner.nesting.path, inner.nesting.is_unlisted) = (format!("{name}."), true);
        inner.naming = Naming::of_unit(&name);
        let hid_unknown_names = take(&mut inner.report.hides_unknown_names);
        let result = work(&mut inner);
        self.report = inner.report;
        self.report.hides_unknown_names = hid_unknown_names;
        self.program.backdate(counts);
        self.program.types.backdate_variables(first_type, Birth::default());
        self.environment.files.waiting.pop();
        self.environment.files.user = user;
        result
    }

    /// The structure that a unit's implementation is, and the start of its file.
    fn implementation(&mut self, unit: UnitId, named: Span) -> Option<(ModuleId, Span)> {
        let path = self.environment.files.loader.path(unit).to_owned();
        let file = self.load(&path, named)?;
        let program = match &mut self.environment.index {
            Some(index) => index.parse(self.sources, file, &Unknown),
            None => self.parsed(syntax::parse(self.sources, file, &Unknown))?,
        };
        let (start, mut statements) = (Span { file, start: 0, end: 0 }, vec![]);
        self.begin(&program);
        let module = self.structure(&program.items, start, &mut statements)?;
        self.environment.files.code.insert(unit, statements);
        self.environment.index.iter_mut().for_each(|index| _ = index.files.insert(module, file));
        Some((module, start))
    }

    fn check_pending(&mut self, Pending { unit, interface, spans }: Pending) -> Option<()> {
        let (module, start) = self.as_file(unit, |checker| {
            let (module, start) = checker.implementation(unit, spans[0])?;
            checker.require_match(module, interface, [start, spans[1]]).map(|()| (module, start))
        })?;
        self.program.modules[interface].implementation = Implementation::Same(module);
        self.environment.index.iter_mut().for_each(|it| _ = it.files.insert(interface, start.file));
        Some(())
    }

    /// An interface needs no implementation if it has nothing to run.
    fn only_types(&mut self, module: ModuleId, path: &Path, named: Span) -> Option<ModuleId> {
        if self.has_only_types(module) {
            return Some(module);
        }
        let title = format!("{} has no implementation", path.display());
        let wanted = format!("this needs the file {}", path.with_extension("ml").display());
        self.error(Diagnostic::error(title).label(named, wanted));
        None
    }

    fn has_only_types(&self, module: ModuleId) -> bool {
        let modules = &self.program.modules;
        let Contents::Structure(table) = &modules[module].contents else { return false };
        table.visible().all(|entry| match entry.meaning {
            Meaning::Module(inner) => {
                !modules.is_inside(inner, module) || self.has_only_types(inner)
            }
            Meaning::Constructor(id) => !self.program.is_added(id),
            meaning => meaning.space() != Space::Value,
        })
    }

    fn interface(&mut self, path: &Path, named: Span) -> Option<Signature> {
        let file = self.load(path, named)?;
        self.parsed(syntax::parse_interface(self.sources, file))
    }

    fn load(&mut self, path: &Path, named: Span) -> Option<FileId> {
        stilt_load::read(self.sources, path, named).map_err(|error| self.error(error)).ok()
    }

    fn parsed<T>(&mut self, result: Result<T, Vec<Diagnostic>>) -> Option<T> {
        result.map_err(|errors| errors.into_iter().for_each(|error| self.error(error))).ok()
    }
}
