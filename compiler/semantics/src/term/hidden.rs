//! The `let`s that `--names` leaves out, since they only name functions.

use super::substitute::{names, rename_binders, substitute};
use super::{Global, Kind, Names, Term};
use std::rc::Rc;

impl Term {
    /// The body, if it is such a `let`.
    pub fn after_definition(&self) -> Option<&Self> {
        match &self.kind {
            Kind::Let(all, body) if all.names_functions() => Some(body),
            _ => None,
        }
    }

    /// The same shape, with no binder that would capture the name of such a `let` once that is left out.
    pub fn ready_to_hide(&self) -> Self {
        let mut captured = Names::default();
        let term = detach(self, &mut vec![], &mut captured);
        if captured.is_empty() { self.clone() } else { rename_binders(&term, captured) }
    }
}

/// Makes constants of the names that such `let`s bind, so that renaming passes them by.
fn detach(term: &Term, around: &mut Vec<Rc<str>>, captured: &mut Names) -> Term {
    if let Kind::Let(all, body) = &term.kind
        && all.names_functions()
    {
        let own = Vec::from_iter(names(all.patterns()).map(|name| name.text.clone()));
        captured.extend(own.iter().filter(|name| around.contains(name)).cloned());
        let constant = |name: Rc<str>| {
            (name.clone(), term.with(Kind::Global(Global::predefined(&name, 1).into())))
        };
        let body =
            substitute(&detach(body, around, captured), own.into_iter().map(constant).collect());
        return term.with(Kind::Let(all.clone(), body));
    }
    term.map_scopes(|part, bound| {
        let outer = around.len();
        around.extend(bound);
        let part = detach(part, around, captured);
        around.truncate(outer);
        part
    })
}
