//! Checking the right side of a judgement against the true result.

use super::exercise::Claim;
use super::print::Notation;
use super::term::{Kind, Store, Term, fingerprint};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::Literal;

/// What an evaluation has come to. A small step comes to no term if there is none to take.
pub type Reached<'a> = (Option<&'a Term>, &'a Store);

impl Claim {
    pub fn holds(&self, (result, store): Reached) -> bool {
        match (self, result) {
            (Self::Result(claimed, cells), Some(result)) => {
                let same_store = cells.len() == store.len()
                    && cells.iter().zip(store).all(|(a, b)| agrees(a, b));
                agrees(claimed, result) && (cells.is_empty() || same_store)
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

/// As in a program, an integer literal may stand for a float.
fn agrees(claimed: &Term, result: &Term) -> bool {
    let has_float =
        result.find(&|part| matches!(part.kind, Kind::Literal(Literal::Float(_)))).is_some();
    let form = |term: &Term| fingerprint(&if has_float { with_ints(term) } else { term.clone() });
    form(claimed) == form(result)
}

fn with_ints(term: &Term) -> Term {
    match term.kind {
        Kind::Literal(Literal::Float(x)) if x as i64 as f64 == x => {
            term.literal(Literal::Int(x as i64))
        }
        _ => term.map_parts(with_ints),
    }
}
