//! The order in which call by value takes the parts of a term: from the left in the notes'
//! language, and as `ocamlopt` does in a `.ml` file.

use super::machine::{Machine, Strategy};
use crate::term::{Kind, Term};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use stilt_syntax::source::Span;

/// The tuples that are written as the subject of a `match` without handlers.
pub fn matched_tuples(program: &Term) -> FxHashSet<Span> {
    let (mut found, mut pending) = (FxHashSet::default(), vec![program]);
    while let Some(term) = pending.pop() {
        if let Kind::Match(subject, _) = &term.kind
            && matches!(subject.kind, Kind::Tuple(_))
            && !term.kind.is_handler()
        {
            found.insert(subject.span);
        }
        pending.extend(term.kind.parts());
    }
    found
}

impl Machine<'_> {
    pub fn follows_ocaml(&self, term: &Term) -> bool {
        self.strategy == Strategy::Value && self.sources.file(term.span.file).is_ocaml()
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
