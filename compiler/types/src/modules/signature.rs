//! Signatures. Reading one gives a module, in one of three ways.
//!
//! - An *instance* has nothing behind it, and new abstract types. It is a functor's parameter while
//!   the body is checked.
//! - A *view* of a module has only the names of the signature, and the module's own types. Making it
//!   checks that the module fits.
//! - A *sealed* module has new abstract types, each of which the back end knows as the module's.

use super::fit::{Fit, Imposed};
use crate::infer::{Checker, Extended, Home};
use crate::scope::{Entry, Mark, Meaning, ModuleId, SignatureId, Space, Table};
use std::mem::{replace, take};
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{
    Constraint, Equal, Module, Name, Signature, SignatureKind, Specification,
};

/// The entries that a specification has defined only for the rest of its signature.
pub type Removed = Vec<(Space, Rc<str>)>;

impl Checker<'_> {
    pub(super) fn instance_of(&mut self, signature: &Signature) -> Option<ModuleId> {
        self.without_code(|checker, _| checker.fitting(signature, &Fit::new(None, signature.span)))
    }

    pub(super) fn view(
        &mut self,
        module: ModuleId,
        span: Span,
        to: &Signature,
    ) -> Option<ModuleId> {
        self.fitting(to, &Fit::new(Some(module), span))
    }

    pub(super) fn seal(
        &mut self,
        module: ModuleId,
        span: Span,
        to: &Signature,
    ) -> Option<ModuleId> {
        let view = self.view(module, span, to)?;
        self.seal_unchecked(view, span, to)
    }

    /// For a module that is known to fit.
    pub(super) fn seal_unchecked(
        &mut self,
        module: ModuleId,
        span: Span,
        to: &Signature,
    ) -> Option<ModuleId> {
        self.signature(to, &Fit { seals: true, ..Fit::new(Some(module), span) })
    }

    /// A view of an argument that has fitted a sealed functor, for the functor behind that. If the
    /// parameter mentions types that the seal hides, the argument has them by their outer names, and
    /// is sealed in its turn to get the inner ones.
    pub(super) fn view_from_inside(
        &mut self,
        module: ModuleId,
        span: Span,
        to: &Signature,
    ) -> Option<ModuleId> {
        let outer = take(&mut self.nesting.mismatches);
        let view = self.signature(to, &Fit::new(Some(module), span));
        match replace(&mut self.nesting.mismatches, outer).is_empty() {
            true => view,
            false => self.seal_unchecked(module, span, to),
        }
    }

    /// Reads a whole signature, and reports the first item that does not fit.
    fn fitting(&mut self, signature: &Signature, fit: &Fit) -> Option<ModuleId> {
        self.soundly(|checker| {
            let outer = take(&mut checker.nesting.mismatches);
            let module = checker.signature(signature, fit);
            let mismatches = replace(&mut checker.nesting.mismatches, outer);
            mismatches.into_iter().take(1).for_each(|(_, error)| checker.error(error));
            module
        })
    }

    pub(super) fn signature(&mut self, signature: &Signature, fit: &Fit) -> Option<ModuleId> {
        match &signature.kind {
            SignatureKind::Path(functor, path) => {
                let home =
                    functor.as_ref().map_or(Some(Home::Scope), |it| self.applied_path(it))?;
                let Meaning::Signature(id) = self.lookup_from(home, Space::Signature, path)? else {
                    return None;
                };
                self.named_signature(id, signature.span, fit)
            }
            SignatureKind::Specifications(all) => self.specifications(all, signature.span, fit),
            SignatureKind::Functor(functor) => self.functor_signature(functor, fit),
            SignatureKind::With(inner, constraints) => self.constrained(inner, constraints, fit),
            SignatureKind::Of(written) => {
                let module = self.without_code(|checker, out| checker.module(written, out))?;
                // An alias keeps its types equal to those of the module that it stands for.
                let own = format!(".{}", self.about(module).path);
                let is_alias = matches!(&**written, Module::Path(path) if !own.ends_with(&format!(".{path}.")));
                self.signature_of(module, !is_alias, signature.span, fit)
            }
        }
    }

    pub(super) fn named_signature(
        &mut self,
        id: SignatureId,
        used: Span,
        fit: &Fit,
    ) -> Option<ModuleId> {
        match self.environment.modules.signatures[id].clone() {
            (Some(signature), place, _) => {
                self.again(&place, [signature.span, used], |it| it.signature(&signature, fit))
            }
            (None, _, id) => {
                let module = fit.given.unwrap_or_else(|| self.new_module(Table::default()));
                let unknown = &mut self.environment.modules.about[module].abstract_signature;
                if fit.given.is_none() {
                    *unknown = Some(id);
                } else if *unknown != Some(id) {
                    self.wrong_kind(fit, used, "a module of this abstract signature");
                }
                Some(module)
            }
        }
    }

    pub(crate) fn instance_named(&mut self, id: SignatureId, used: Span) -> Option<ModuleId> {
        self.named_signature(id, used, &Fit::new(None, used))
    }

    pub(super) fn define_signature(&mut self, name: &Name, signature: Option<&Rc<Signature>>) {
        let meaning = self.signature_meaning(signature);
        self.define(name, meaning);
    }

    pub(super) fn signature_meaning(&mut self, signature: Option<&Rc<Signature>>) -> Meaning {
        if let Some(signature) = signature.filter(|_| self.is_first_reading())
            && self.aside(|checker, _| checker.instance_of(signature)).is_none()
        {
            return Meaning::Broken(Space::Signature);
        }
        let closure = (signature.cloned(), self.place(), self.identity());
        Meaning::Signature(self.environment.modules.signatures.push(closure))
    }

    /// `S with …`
    fn constrained(
        &mut self,
        inner: &Signature,
        all: &[Constraint],
        fit: &Fit,
    ) -> Option<ModuleId> {
        let impose = |constraint: &Constraint| Imposed {
            path: constraint.path.clone(),
            meaning: self.right_side_of(constraint),
            removes: constraint.removes,
            has_arrived: Rc::default(),
        };
        let own: Vec<_> = all.iter().map(impose).collect();
        let mut fit = fit.clone();
        fit.imposed.extend(own.iter().rev().cloned());
        let mismatches = self.nesting.mismatches.len();
        let module = self.signature(inner, &fit)?;
        let stray = own.iter().find(|it| !it.has_arrived.get());
        if let Some(Imposed { path, meaning, .. }) =
            stray.filter(|_| self.nesting.mismatches.len() == mismatches)
        {
            let title = format!("this signature has no {} `{path}`", meaning.space().noun());
            let signature = self.explain().first_line(inner.span);
            self.error(
                Diagnostic::error(title).label(path.span(), "`with` needs it").label(signature, ""),
            );
        }
        Some(module)
    }

    fn right_side_of(&mut self, constraint: &Constraint) -> Meaning {
        match &constraint.equal {
            Equal::Type(declaration) => {
                let outer = self.nesting.is_nameless;
                self.nesting.is_nameless |=
                    constraint.removes || !constraint.path.modules.is_empty();
                let ty = self.as_outermost(|checker| checker.declare_type(declaration));
                self.nesting.is_nameless = outer;
                Meaning::Type(ty)
            }
            Equal::Module(module) => self
                .without_code(|checker, out| checker.module(module, out))
                .map_or(Meaning::Broken(Space::Module), Meaning::Module),
            Equal::Signature(signature) => self.signature_meaning(Some(signature)),
        }
    }

    /// `sig … end`
    pub(super) fn specifications(
        &mut self,
        all: &[Specification],
        span: Span,
        fit: &Fit,
    ) -> Option<ModuleId> {
        if fit.given.is_some_and(|given| !self.is_structure(given)) {
            self.wrong_kind(fit, span, "a structure");
            return None;
        }
        let (mut table, mut whole, outer) = (Table::default(), Table::default(), self.scope.mark());
        self.as_outermost(|checker| {
            for specification in all {
                let (mark, mut removed) = (checker.scope.mark(), Removed::new());
                checker.specification(specification, span, fit, &mut removed);
                if !matches!(specification, Specification::Open(_) | Specification::Local(_)) {
                    let stays =
                        |it: &&Entry| !removed.contains(&(it.meaning.space(), it.name.clone()));
                    table.extend(checker.scope.defined_since(&mark).iter().filter(stays));
                    checker.show_removed(&mark);
                    whole.extend(checker.scope.defined_since(&mark));
                }
            }
        });
        self.scope.restore(outer);
        let has_removed = whole.entries().len() > table.entries().len();
        let module = self.new_module(table);
        if has_removed {
            let whole = self.environment.tables.push(Rc::new(whole));
            let about = &mut self.environment.modules.about;
            (about[whole], about[module].whole) = (about[module].clone(), Some(whole));
        }
        Some(self.shown_as(module, fit))
    }

    /// After `with type M.t := …`, the rest of the signature can still name `M.t`.
    fn show_removed(&mut self, since: &Mark) {
        let with_removed = |entry: &Entry| match entry.meaning {
            Meaning::Module(module) => {
                Some(Entry { meaning: Meaning::Module(self.about(module).whole?), ..entry.clone() })
            }
            _ => None,
        };
        let entries: Vec<_> =
            self.scope.defined_since(since).iter().filter_map(with_removed).collect();
        entries.into_iter().for_each(|entry| self.scope.add(entry));
    }

    /// A view is the module that it shows.
    pub(super) fn shown_as(&mut self, module: ModuleId, fit: &Fit) -> ModuleId {
        if let Some(given) = fit.to_check() {
            let about = &mut self.environment.modules.about;
            (about[module].identity, about[module].abstract_types) =
                (about[given].identity, about[given].abstract_types.clone());
        }
        module
    }

    fn specification(
        &mut self,
        item: &Specification,
        span: Span,
        fit: &Fit,
        removed: &mut Removed,
    ) {
        match item {
            Specification::Value(name, ty) => self.value_specification(name, ty, fit),
            Specification::Exception(declaration) => {
                self.addition_specification(Extended::EXN, declaration, fit)
            }
            Specification::Extension(extension) => self.extension_specification(extension, fit),
            Specification::Types { recursive, declarations } => {
                self.type_specification(*recursive, declarations, fit, removed);
            }
            Specification::Module(name, signature) => {
                let module =
                    self.under(name, |it| it.module_specification(name, signature, fit, removed));
                self.define_module(name, module);
            }
            Specification::Alias(name, path) => {
                let module = self.alias_specification(name, path, fit, removed);
                self.define_module(name, module);
            }
            Specification::Signature(name, signature) => {
                let meaning = self.signature_specification(name, signature.as_ref(), fit, removed);
                self.define(name, meaning);
            }
            Specification::Local(constraint) => {
                let meaning = self.right_side_of(constraint);
                self.define(&constraint.path.name, meaning);
            }
            Specification::Open(module) => self.without_code(|it, out| it.open_module(module, out)),
            Specification::Include(signature) => {
                let module = self.signature(signature, fit);
                self.include(module, span);
            }
        }
    }
}
