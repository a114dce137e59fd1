//! The module language. Each module and each signature is checked once, where it is written, and
//! what is learnt is kept as the data of [`crate::modules`].
//!
//! The items of a structure become plain statements among those around it. Only the body of a
//! functor is kept apart, for the desugarer to copy at each application.

mod constraint;
mod files;
mod functor;
mod library;
mod listing;
mod recursive;
mod report;
mod signature;
mod structure;

pub use files::Files;
pub use structure::Members;

use super::{Checker, Home};
use crate::modules::{Contents, Implementation, Operand, Reader, Substitution};
use crate::resolve::{DeferredId, Meaning, ModuleId, Space, Table};
use crate::store::Birth;
use crate::tree::{Program, Statement};
use std::mem::replace;
use std::rc::Rc;
use stilt_load::UnitId;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Item, ItemKind, Module, Name, Signature};

/// What a definition needs to know of the modules around it.
#[derive(Default)]
pub struct Nesting {
    /// The innermost module.
    pub owner: Option<ModuleId>,
    /// The names of the enclosing modules, as `M.N.`.
    pub path: String,
    /// The module has no name, so its synonyms print as what they stand for.
    pub is_nameless: bool,
    /// `check` does not show its definitions.
    pub is_unlisted: bool,
    /// Two applications of the enclosing functor may have to give the same types.
    pub is_applicative: bool,
    /// It is in a function or a loop of the innermost functor, or of the program.
    pub is_repeated: bool,
}

/// Where to read what a deferred name means.
#[derive(Clone, Copy)]
pub enum Source {
    Library(library::Item),
    File(UnitId, Span),
}

impl Reader for Checker<'_> {
    fn program(&mut self) -> &mut Program {
        self.program
    }

    fn force(&mut self, meaning: Meaning) -> Meaning {
        let Meaning::Deferred(space, id) = meaning else { return meaning };
        let found = match (self.environment.deferred[id], self.program.modules.deferred[id]) {
            (Source::Library(_), Some(known)) => return known,
            (Source::Library(item), None) => self.as_library(|it| it.read_deferred(item)),
            // Each file that looks at it must run after it.
            (Source::File(unit, span), _) => self.use_unit(unit, span).map(Meaning::Module),
        };
        *self.program.modules.deferred[id].insert(found.unwrap_or(Meaning::Broken(space)))
    }
}

impl Checker<'_> {
    fn defer(&mut self, source: Source) -> DeferredId {
        self.program.modules.deferred.push(None);
        self.environment.deferred.push(source)
    }

    /// `module`, `module type`, `open` or `include`.
    pub(super) fn module_item(&mut self, item: &Item, out: &mut Vec<Statement>) {
        match &item.kind {
            ItemKind::Module(name, Module::Path(path))
                if let Some(file) = self.file_alias(path) =>
            {
                self.define(name, file);
            }
            ItemKind::Module(name, written) => {
                let module = self.named_body(name, written, out);
                self.define_module(name, module);
                self.list_functor(name, module);
            }
            ItemKind::Signature(name, signature) => {
                let signature = self.define_signature(name, signature.as_deref());
                self.list_signature(name, signature);
            }
            ItemKind::Open(written) => {
                let module = self.with_path(self.item_path(), |it| it.module(written, out));
                let module = module.map(|it| it.module);
                self.open_structure(module, written.span());
            }
            ItemKind::Include(written) => {
                let module = self.with_path(None, |checker| checker.owned(written, out));
                self.include(module, written.span());
            }
            _ => unreachable!("inference has the other items"),
        }
    }

    /// The right side of `module M = …`
    fn named_body(
        &mut self,
        name: &Name,
        written: &Module,
        out: &mut Vec<Statement>,
    ) -> Option<ModuleId> {
        let text = Some(&*name.text).filter(|&text| text != "_");
        let path = self.item_path().zip(text).map(|(path, name)| format!("{path}.{name}"));
        self.with_path(path, |checker| {
            checker.in_scope_named(text, |it| it.named_module(name, |it| it.owned(written, out)))
        })
    }

    pub(super) fn module(&mut self, module: &Module, out: &mut Vec<Statement>) -> Option<Operand> {
        let made = match module {
            Module::Path(path) => return self.lookup_module(path).map(Operand::named),
            Module::Structure(items, span) => {
                return self.structure(items, *span, out).map(Operand::nameless);
            }
            Module::Unpack(value, span) => self.unpack(value, *span, out).map(Operand::nameless),
            Module::Unit(span) => return self.structure(&[], *span, out).map(Operand::nameless),
            Module::Functor(functor) => return self.functor(functor, out).map(Operand::nameless),
            Module::Apply(functor, argument, span) => self.with_path(None, |checker| {
                checker.unlisted(|it| it.functor_application(functor, argument, *span, out))
            }),
            Module::Sealed(inner, signature) => self
                .unlisted(|checker| checker.sealed(inner, signature, out))
                .map(|sealed| Operand::nameless(sealed.module)),
        };
        made.inspect(|made| self.list_values(made.module))
    }

    /// A module that may become an item of another. As in OCaml, the weak variables that it leaves
    /// cannot come to mention its own types.
    fn owned(&mut self, written: &Module, out: &mut Vec<Statement>) -> Option<ModuleId> {
        let (first, birth) = (self.program.types.count(), self.program.types.now());
        let module = self.module(written, out)?.module;
        self.program.types.backdate_variables(first, birth);
        match self.program.modules.is_aliasable(module) {
            true => Some(module),
            false => self.strengthened(module, written.span()),
        }
    }

    /// A new module with the items of this one, and the same types. Where they can be, its inner
    /// modules are aliases, so that `F(Inner).t` stays the same type too.
    fn strengthened(&mut self, module: ModuleId, span: Span) -> Option<ModuleId> {
        let copy = self.new_module(Implementation::Same(module));
        let modules = &mut self.program.modules;
        if modules.is_aliasable(module) && modules.table(module).is_some() {
            modules[copy].contents = modules[module].contents.clone();
            return Some(copy);
        }
        let outcome = Substitution::new(self, &[module]).fill(copy, module, Some(module));
        self.copied(outcome, span).map(|()| copy)
    }

    /// As in OCaml, an argument `(M : S)` must fit by `S`, but gives the result the types of `M`.
    fn functor_argument(&mut self, written: &Module, out: &mut Vec<Statement>) -> Option<Operand> {
        match written {
            Module::Sealed(inner, signature) => self.sealed(inner, signature, out),
            _ => self.module(written, out),
        }
    }

    /// `(M : S)`, with the path of `M`.
    fn sealed(
        &mut self,
        inner: &Module,
        signature: &Signature,
        out: &mut Vec<Statement>,
    ) -> Option<Operand> {
        let found = self.functor_argument(inner, out);
        let (sealed, Operand { module, path }) = (self.checked_signature(signature)?, found?);
        self.require_match(module, sealed, [inner.span(), signature.span])?;
        self.program.modules[sealed].implementation = Implementation::Same(module);
        Some(Operand { module: sealed, path })
    }

    /// Where the `t` of a type `F(M).t` is. Nothing runs.
    pub(super) fn applied_path(&mut self, written: &Module) -> Option<Home> {
        let Some(path) = self.without_code(written)?.path else {
            let error = Diagnostic::error("the functors and arguments of a type must have names");
            self.error(error.label(written.span(), ""));
            return None;
        };
        self.structure_of(path, written.span()).map(Home::Module)
    }

    /// Checks a module only for its signature.
    fn without_code(&mut self, written: &Module) -> Option<Operand> {
        self.unlisted(|checker| checker.module(written, &mut vec![]))
    }

    /// Opens the module that is written at `span`, which must be a structure.
    fn open_structure(&mut self, module: Option<ModuleId>, span: Span) {
        let module = module.filter(|&it| self.structure_of(it, span).is_some());
        self.open(module);
    }

    /// The names of a module, if it is a structure.
    pub(super) fn structure_of(&mut self, module: ModuleId, span: Span) -> Option<Rc<Table>> {
        let error = match &self.program.modules[module].contents {
            Contents::Structure(table) => return Some(table.clone()),
            Contents::Functor(..) => {
                Diagnostic::error("this is a functor, so it has no names of its own")
                    .label(self.explain().first_line(span), "it needs an argument first")
                    .hint("apply it and name the result, as in `module S = Set.Make (Int)`")
            }
            Contents::Abstract(_) => {
                let title = "the signature of this module is abstract, so its names are not known";
                Diagnostic::error(title).label(span, "")
            }
        };
        self.error(error);
        None
    }

    /// The birth of a type or a module that is declared now. The library is older than any program.
    pub(super) fn birth(&mut self) -> Birth {
        if self.in_library { Birth::default() } else { self.program.types.next_birth() }
    }

    /// A module at this point, with no items yet.
    pub(super) fn new_module(&mut self, implementation: Implementation) -> ModuleId {
        let birth = self.birth();
        self.program.modules.add(self.nesting.owner, &self.nesting.path, implementation, birth)
    }

    fn define_module(&mut self, name: &Name, module: Option<ModuleId>) {
        if &*name.text != "_" {
            self.define(name, module.map_or(Meaning::Broken(Space::Module), Meaning::Module));
        }
    }

    /// Checks what is inside the module of this name.
    pub(super) fn named_module<T>(&mut self, name: &Name, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.nesting.path.len();
        self.nesting.path.extend([&*name.text, "."]);
        let result = check(self);
        self.nesting.path.truncate(outer);
        result
    }

    fn inside<T>(&mut self, owner: ModuleId, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.nesting.owner.replace(owner);
        let result = self.scoped(check);
        self.nesting.owner = outer;
        result
    }

    /// Checks a functor or a signature, whose types belong to no module yet.
    pub(super) fn without_path<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let Nesting { path, is_nameless, .. } = &mut self.nesting;
        let outer = (std::mem::take(path), replace(is_nameless, false));
        let result = self.unlisted(check);
        (self.nesting.path, self.nesting.is_nameless) = outer;
        result
    }

    /// The result, unless an error is in it or in something that it uses.
    fn unless_failed<T>(&mut self, check: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let failures = self.report.failures;
        check(self).filter(|_| self.report.failures == failures)
    }
}
