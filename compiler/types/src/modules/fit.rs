//! The module that a signature is read against, and the constraints that it is read under.

use crate::infer::{Checker, Home};
use crate::scope::{Meaning, ModuleId, Space};
use crate::session::written;
use std::cell::Cell;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Name, Path};

/// How a signature is being read.
#[derive(Clone)]
pub struct Fit {
    /// An instance has no module.
    pub given: Option<ModuleId>,
    pub seals: bool,
    /// Where the outermost module is written, and the path from it to this one.
    pub span: Span,
    pub path: String,
    /// The innermost `with` is last.
    pub imposed: Vec<Imposed>,
}

/// A constraint on its way to the item that it names.
#[derive(Clone)]
pub struct Imposed {
    pub path: Path,
    pub meaning: Meaning,
    pub removes: bool,
    pub has_arrived: Rc<Cell<bool>>,
}

impl Imposed {
    pub fn span(&self) -> Span {
        self.path.name.span
    }
}

impl Fit {
    pub fn new(given: Option<ModuleId>, span: Span) -> Self {
        Self { given, seals: false, span, path: String::new(), imposed: vec![] }
    }

    /// The module, if this is the reading that checks it.
    pub fn to_check(&self) -> Option<ModuleId> {
        self.given.filter(|_| !self.seals)
    }

    /// The constraints on an item, from the innermost to the one that removes it, if one does.
    pub fn constraints(&self, space: Space, name: &Name) -> Vec<Imposed> {
        let names_it = |it: &&Imposed| {
            it.path.modules.is_empty()
                && it.path.name.text == name.text
                && it.meaning.space() == space
        };
        let mut all: Vec<_> = self.imposed.iter().rev().filter(names_it).cloned().collect();
        all.truncate(all.iter().position(|it| it.removes).map_or(all.len(), |last| last + 1));
        all.iter().for_each(|it| it.has_arrived.set(true));
        all
    }

    pub fn inside(&self, name: &Name, given: Option<ModuleId>) -> Self {
        let passes = |it: &Imposed| {
            let (first, rest) = it.path.modules.split_first()?;
            let path = Path { modules: rest.to_vec(), name: it.path.name.clone() };
            (first.text == name.text).then(|| Imposed { path, ..it.clone() })
        };
        let imposed = self.imposed.iter().filter_map(passes).collect();
        Self { given, path: format!("{}{}.", self.path, name.text), imposed, ..*self }
    }

    pub fn qualify(&self, name: &Name) -> String {
        format!("{}{}", self.path, written(&name.text))
    }
}

impl Checker<'_> {
    /// What a name means in the given module, if there is a module. One that it lacks is broken.
    pub(super) fn given_item(&mut self, space: Space, name: &Name, fit: &Fit) -> Option<Meaning> {
        let home = Home::Module(self.environment.tables[fit.given?].clone());
        let found = self.find(&home, space, &name.text);
        match found {
            _ if fit.seals => {}
            Some(Meaning::Broken(_)) => self.report.failures += 1,
            Some(_) => {}
            None => {
                let error = self.explain().missing_item(
                    &home,
                    space,
                    &fit.qualify(name),
                    name,
                    self.in_users_text(fit.span),
                );
                self.mismatch(fit, space, name, error);
            }
        }
        Some(found.unwrap_or(Meaning::Broken(space)))
    }

    /// Where the given module defines a name, or else where the module is.
    pub(super) fn place_of(&self, space: Space, name: &Name, fit: &Fit) -> Span {
        let entry =
            fit.given.and_then(|it| self.environment.tables[it].all(space, &name.text).next());
        let span = entry.and_then(|entry| entry.span);
        let span = span.filter(|span| !self.sources.file(span.file).library);
        span.unwrap_or(self.explain().first_line(self.in_users_text(fit.span)))
    }

    fn in_users_text(&self, span: Span) -> Span {
        if self.sources.file(span.file).library { self.blame(span) } else { span }
    }

    /// It is reported when the whole signature is read, as a later item may hide this one.
    pub(super) fn mismatch(&mut self, fit: &Fit, space: Space, name: &Name, error: Diagnostic) {
        self.nesting.mismatches.push(((space, fit.qualify(name)), error));
    }

    pub(super) fn wrong_kind(&mut self, fit: &Fit, signature: Span, wanted: &str) {
        let error = self.explain().wrong_kind_of_module(
            &fit.path,
            self.in_users_text(fit.span),
            signature,
            wanted,
        );
        self.nesting.mismatches.push(((Space::Module, fit.path.clone()), error));
    }
}
