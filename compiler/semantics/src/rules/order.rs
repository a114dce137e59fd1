//! The order in which call by value takes the parts of a term: from the left in the notes'
//! language, and as `ocamlopt` does in a `.ml` file.

use super::machine::{Machine, Strategy};
use crate::term::{Definition, Kind, Term};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use stilt_syntax::source::Span;

/// The tuples that are written as the subject of a `match` without handlers.
pub fn matched_tuples(program: &Term) -> FxHashSet<Span> {
    let (mut found, mut pending) = (FxHashSet::default(), vec![program]);
    while let Some(term) = pending.pop() {
        if is_plain_match(term) && matches!(term.at(&[0]).kind, Kind::Tuple(_)) {
            found.insert(term.at(&[0]).span);
        }
        pending.extend(term.kind.parts());
    }
    found
}

pub fn is_plain_match(term: &Term) -> bool {
    matches!(term.kind, Kind::Match(..)) && !term.kind.is_handler()
}

impl Machine<'_> {
    pub fn follows_ocaml(&self, term: &Term) -> bool {
        self.strategy == Strategy::Value && self.sources.file(term.span.file).is_ocaml()
    }

    /// Puts what a subterm has stepped to in its place. OCaml takes a tuple from the left only where
    /// it is written as the subject of a `match`, so one that arrives there gets a `let` around it.
    pub fn plug(&self, term: &Term, path: &[usize], new: Term) -> Term {
        let has_order = matches!(&new.kind, Kind::Tuple(parts) if parts.iter().filter(|it| !it.is_value).count() > 1);
        let is_subject = || match path.split_last() {
            Some((0, outer)) => {
                is_plain_match(term.at(outer)) && !matches!(term.at(path).kind, Kind::Tuple(_))
            }
            _ => false,
        };
        if !(has_order && self.follows_ocaml(&new) && is_subject()) {
            return term.plugging(path, new);
        }
        let definition = Definition::of(false, [("p".into(), new.clone())]);
        term.plugging(path, new.with(Kind::Let(definition, new.with(Kind::Variable("p".into())))))
    }

    /// The [eager parts](Self::eager_parts), in the order of their evaluation.
    pub fn in_order(&self, term: &Term) -> Vec<usize> {
        let mut order: Vec<_> = self.eager_parts(term).collect();
        match &term.kind {
            _ if !self.follows_ocaml(term) => {}
            Kind::Let(..) | Kind::For(_) => {}
            Kind::Tuple(_) if self.matched_tuples.contains(&term.span) => {}
            Kind::Operation(operator, _) if operator.is_predefined("|>") => {}
            Kind::Record(base, fields) => {
                let first = usize::from(base.is_some());
                order[first..].sort_by_key(|&part| Reverse(fields[part - first].0.index));
            }
            _ => order.reverse(),
        }
        order
    }
}
