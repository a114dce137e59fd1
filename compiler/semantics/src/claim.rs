//! Checking the right side of a judgement against the true result.

use super::exercise::Claim;
use super::print::Notation;
use super::term::{Store, Term, agrees, stores_agree};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

/// What an evaluation has come to. A small step comes to no term if there is none to take.
pub type Reached<'a> = (Option<&'a Term>, &'a Store);

impl Claim {
    pub fn holds(&self, (result, store): Reached) -> bool {
        match (self, result) {
            (Self::Result(claimed, cells), Some(result)) => {
                agrees(claimed, result) && (cells.is_empty() || stores_agree(cells, store))
            }
            (Self::NoStep, None) => true,
            _ => false,
        }
    }

    /// Why it does not hold.
    pub fn refute(&self, span: Span, (result, store): Reached, notation: Notation) -> Diagnostic {
        let truth = match result {
            Some(result) => format!("the result is `{}`", notation.state(result, store).plain),
            None => "the term takes no step".into(),
        };
        let claimed = match self {
            Self::Result(claimed, cells) => {
                format!(", not `{}`", notation.state(claimed, cells).plain)
            }
            _ => String::new(),
        };
        let error = wrong(format!("{truth}{claimed}"), span);
        match (self, result) {
            (Self::Result(claimed, _), Some(result)) if claimed.is_value && !result.is_value => {
                error.hint(
                    "this arrow is one step; `e ⇓ v` claims the value that all the steps reach",
                )
            }
            _ => error,
        }
    }
}

pub fn wrong(truth: String, claim: Span) -> Diagnostic {
    Diagnostic::error(format!("this judgement does not hold: {truth}"))
        .label(claim, "this is what it claims")
}
