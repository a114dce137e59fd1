//! The ways in which an evaluation ends without a value.

use super::derivation::{MAX_MEGABYTES, MAX_TOTAL_SIZE};
use super::print::Notation;
use super::term::{MAX_SIZE, Term};
use crate::diagnostic::Diagnostic;

/// A term in a message is cut after so many characters.
const QUOTED: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// No rule applies, for this reason. A well-typed term is never stuck.
    Stuck(&'static str),
    /// The text of the exception.
    Raised(&'static str),
    NoMatch,
    Overflow,
    /// So many steps, or nodes, were not enough.
    Limit(usize, &'static str),
    TermSize,
    DerivationSize,
}

/// A fault, and the subterm that has it.
pub struct Stop(pub Fault, pub Term);

impl Fault {
    pub fn at(self, term: &Term) -> Stop {
        Stop(self, term.clone())
    }

    /// Whether the tool gave up, where the program itself may have no fault.
    pub fn is_limit(self) -> bool {
        matches!(self, Self::Limit(..) | Self::TermSize | Self::DerivationSize)
    }
}

impl Stop {
    pub fn explain(&self, notation: Notation) -> Diagnostic {
        let Self(fault, term) = self;
        let quoted = || {
            let text = notation.term(term);
            match text.char_indices().nth(QUOTED) {
                Some((end, _)) => format!("`{}…`", &text[..end]),
                None => format!("`{text}`"),
            }
        };
        let failed =
            |title: &str| Diagnostic::error(title).label(term.span, format!("in {}", quoted()));
        let grew = |title: String| {
            Diagnostic::error(title)
                .hint("--limit N stops earlier, and `stilt interp` has no such limit")
        };
        match fault {
            Fault::Stuck(why) => {
                Diagnostic::error(format!("stuck at {}", quoted())).label(term.span, *why)
            }
            Fault::Raised(exception) => failed(&format!("uncaught exception {exception}")),
            Fault::NoMatch => failed("uncaught exception Match_failure"),
            Fault::Overflow => {
                failed("integer overflow; pass --overflow=wrap to wrap around instead")
            }
            Fault::Limit(limit, unit) => {
                Diagnostic::error(format!("reached the limit of {limit} {unit}"))
                    .hint("the program may never end; --limit N allows more")
            }
            Fault::TermSize => {
                grew(format!("the term has grown past the size limit of {MAX_SIZE} nodes"))
            }
            Fault::DerivationSize => grew(format!(
                "the derivation has grown past a size limit: {MAX_SIZE} levels, \
                 {MAX_TOTAL_SIZE} nodes in its terms, or {MAX_MEGABYTES} MB of text"
            )),
        }
    }
}
