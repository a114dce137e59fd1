//! The module language. It ends here: what it leaves is names in scope, and plain statements.
//!
//! A functor or a signature is kept as its syntax and the place where it stands, and is read again
//! at each use. So a function behind a functor is the same typed tree as one written out. Its body
//! is checked first by itself, against an abstract parameter, and that is where its errors are found.
//!
//! This folder uses inference. Inference comes here for the items on modules, for a type `F(M).t`,
//! and for a module that is not in scope.

mod closure;
mod describe;
mod files;
mod fit;
mod functor;
pub mod library;
mod module_specification;
mod reflect;
mod signature;
mod type_specification;
mod value_specification;

use super::infer::{Checker, Home, Identity};
use super::scope::{Meaning, ModuleId, SignatureId, Space, Table};
use super::store::TypeId;
use super::tree::Statement;
use closure::{Budget, Place};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use functor::Functor;
use std::mem::replace;
use std::path::Path;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{Disk, Span};
use stilt_syntax::tree::{Item, ItemKind, Module, Name, Signature};

/// How many names all the `include`s of a program may copy. A chain of modules that each include
/// the last has quadratically many.
const MAX_INCLUDED: usize = 1_000_000;

/// What is known about modules besides their names.
#[derive(Clone, Default)]
pub struct Modules {
    about: SecondaryMap<ModuleId, About>,
    /// An abstract one has no syntax.
    signatures: PrimaryMap<SignatureId, (Option<Rc<Signature>>, Place, Identity)>,
    pub library: library::Library,
    pub files: files::Files,
    budget: Budget,
    /// How many names `include` has copied.
    included: usize,
}

#[derive(Clone, Default)]
struct About {
    identity: Identity,
    functor: Option<Rc<Functor>>,
    /// All that is known of it is that it has this signature, of which nothing is known.
    abstract_signature: Option<Identity>,
    /// The same with the items that `:=` has taken out.
    whole: Option<ModuleId>,
    /// What the names of its own types start with.
    path: Rc<str>,
    /// The `(type a)` that it is inside.
    abstract_types: Rc<[TypeId]>,
}

impl Modules {
    /// `main` is the phrase's file, if it is one.
    pub fn begin_phrase(&mut self, disk: &Disk, main: Option<&Path>) {
        self.files.begin(disk, main);
        self.budget = Budget::default();
    }
}

impl Checker<'_> {
    /// `module`, `module type`, `open` or `include`.
    pub(super) fn module_item(&mut self, item: &Item, out: &mut Vec<Statement>) {
        match &item.kind {
            ItemKind::Module(name, module) => {
                let module = self.under(name, |checker| checker.module(module, out));
                self.define_module(name, module);
                self.list_functor(name, module);
            }
            ItemKind::Signature(name, signature) => {
                self.define_signature(name, signature.as_ref());
                self.list_signature(name);
            }
            ItemKind::Open(module) => self.open_module(module, out),
            ItemKind::Include(written) => {
                let module = self.module(written, out);
                self.include(module, written.span());
            }
            _ => unreachable!("inference has the other items"),
        }
    }

    /// Where the `t` of a type `F(M).t` is. Nothing runs.
    pub(super) fn applied_path(&mut self, module: &Module) -> Option<Home> {
        let path = format!("{}.", self.sources.text(module.span()));
        let outer = replace(&mut self.nesting.path, path);
        let found = self.without_code(|checker, out| checker.module(module, out));
        self.nesting.path = outer;
        self.structure_of(found?, module.span()).map(Home::Module)
    }

    /// The names of a module, unless it is a functor.
    pub(super) fn structure_of(&mut self, module: ModuleId, span: Span) -> Option<Rc<Table>> {
        if self.is_structure(module) {
            return Some(self.environment.tables[module].clone());
        } else if !self.is_functor(module) {
            let title = "the signature of this module is abstract, so its names are not known";
            self.error(Diagnostic::error(title).label(span, ""));
            return None;
        }
        let error = Diagnostic::error("this is a functor, so it has no names of its own")
            .label(self.explain().first_line(span), "it needs an argument first")
            .hint("apply it and name the result, as in `module S = Set.Make (Int)`");
        self.error(error);
        None
    }

    fn module(&mut self, module: &Module, out: &mut Vec<Statement>) -> Option<ModuleId> {
        let made = match module {
            Module::Path(path) => return self.lookup_module(path),
            Module::Structure(items, _) => {
                let mut table = Table::default();
                self.scoped(|checker| checker.structure(items, &mut table, out));
                return Some(self.new_module(table));
            }
            Module::Functor(functor) => return self.functor(functor),
            Module::Apply(functor, argument, span) => {
                self.unlisted(|checker| checker.application_of(functor, argument, *span, out))
            }
            Module::Sealed(inner, signature) => self.unlisted(|checker| {
                let module = checker.module(inner, out)?;
                checker.seal(module, inner.span(), signature)
            }),
        };
        made.inspect(|&module| self.list_values(module))
    }

    /// Checks the items of a module, and adds what they define to its table.
    fn structure(&mut self, items: &[Item], table: &mut Table, out: &mut Vec<Statement>) {
        self.as_outermost(|checker| {
            for item in items {
                let mark = checker.scope.mark();
                checker.item(item, out);
                if !matches!(item.kind, ItemKind::Open(_)) {
                    table.extend(checker.scope.defined_since(&mark));
                }
            }
        });
    }

    pub(super) fn is_functor(&self, module: ModuleId) -> bool {
        self.about(module).functor.is_some()
    }

    fn is_structure(&self, module: ModuleId) -> bool {
        !self.is_functor(module) && self.about(module).abstract_signature.is_none()
    }

    fn about(&self, module: ModuleId) -> &About {
        &self.environment.modules.about[module]
    }

    fn new_module(&mut self, table: Table) -> ModuleId {
        let about = About {
            identity: self.identity(),
            path: self.nesting.path.as_str().into(),
            abstract_types: self.nesting.abstract_types.clone(),
            ..About::default()
        };
        let module = self.environment.tables.push(Rc::new(table));
        self.environment.modules.about[module] = about;
        module
    }

    fn define_module(&mut self, name: &Name, module: Option<ModuleId>) {
        if &*name.text != "_" {
            self.define(name, module.map_or(Meaning::Broken(Space::Module), Meaning::Module));
        }
    }

    /// Checks what is inside the module of this name.
    fn under<T>(&mut self, name: &Name, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.nesting.path.len();
        self.nesting.path.extend([&*name.text, "."]);
        let result = check(self);
        self.nesting.path.truncate(outer);
        result
    }

    fn open_module(&mut self, module: &Module, out: &mut Vec<Statement>) {
        let found = self.module(module, out);
        let found = found.filter(|&found| self.structure_of(found, module.span()).is_some());
        self.open(found);
    }

    fn include(&mut self, module: Option<ModuleId>, span: Span) {
        let Some(table) = module.and_then(|module| self.structure_of(module, span)) else {
            return self.open(None);
        };
        self.environment.modules.included += table.entries().len();
        if self.environment.modules.included <= MAX_INCLUDED {
            table.entries().iter().for_each(|entry| self.scope.add(entry.clone()));
        } else if !self.report.blind {
            let title = format!("`include` has passed its limit of {MAX_INCLUDED} names in all");
            let error = Diagnostic::error(title).label(self.blame(span), "");
            self.error(error.hint("`open` has no limit, as it copies nothing"));
            self.open(None);
        }
    }
}
