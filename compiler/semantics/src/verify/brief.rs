//! What an answer must do besides following the rules.

use super::fault::{Checked, Trouble};
use super::reader::State;
use crate::abbreviations::Abbreviations;
use crate::exercise::{Exercise, Start};
use crate::term::{MAX_SIZE, Store, Term, agrees, stores_agree};

#[derive(Clone, Copy, Default)]
pub struct Brief<'a> {
    /// What it must be about. It may then skip no step, and is read only as far as it is right.
    pub exercise: Option<&'a Exercise>,
    /// A trace may stop early, and a leaf that names no rule is a goal that is still open.
    pub is_unfinished: bool,
}

/// Whether a term is the given one, with its definitions as a `let` or as abbreviations.
pub fn is_subject(written: &Term, given: &Term) -> bool {
    let expanded = || Some(Abbreviations::of(given).1).filter(|it| it.size <= MAX_SIZE);
    agrees(written, given) || expanded().is_some_and(|given| agrees(written, &given))
}

pub fn starts_as(term: &Term, store: &Store, given: &Start) -> bool {
    is_subject(term, &given.term) && stores_agree(store, &given.store)
}

impl Brief<'_> {
    pub(super) fn check_start(self, first: &State) -> Checked {
        match self.exercise.map(|exercise| &exercise.start) {
            Some(given) if !starts_as(&first.term, &first.store, given) => {
                Err(Trouble::wrong("the trace does not start from the given term"))
            }
            _ => Ok(()),
        }
    }
}
