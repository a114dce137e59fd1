//! The ways in which an evaluation ends without a value.

use super::print::{Notation, shortened};
use super::term::{Kind, MAX_SIZE, Term};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::tree::Literal;

/// The most nodes that the terms of one derivation may have together.
pub const MAX_TOTAL_SIZE: usize = 4_000_000;

/// The most text that its conclusions may hold, in megabytes.
pub const MAX_MEGABYTES: usize = 32;

#[derive(Clone)]
pub enum Fault {
    /// No rule applies, for this reason. A well-typed term is never stuck.
    Stuck(&'static str),
    /// The exception.
    Raised(Term),
    NoMatch,
    Overflow,
    /// `==` has met values whose identity the rules do not keep.
    Identity,
    /// So many steps, or nodes, were not enough.
    Limit(usize, &'static str),
    TermSize,
    DerivationSize,
    /// A trace has come back to the term of this step.
    Repeats(usize),
    /// A trace is too long to print, for this reason, and ends after so many steps.
    TraceSize(String, usize),
}

/// A fault, and the subterm that has it.
pub struct Stop(pub Fault, pub Term);

impl Fault {
    /// A predefined exception, with its message if it has one.
    pub fn raised(place: &Term, name: &str, message: Option<&str>) -> Self {
        let message = message.map(|text| place.literal(Literal::String(text.as_bytes().into())));
        Self::Raised(place.construct(name, message))
    }

    pub fn at(self, term: &Term) -> Stop {
        Stop(self, term.clone())
    }

    /// Whether the tool gave up, where the program itself may have no fault.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::Limit(..) | Self::TermSize | Self::DerivationSize)
    }
}

impl Stop {
    pub fn explain(&self, notation: Notation) -> Diagnostic {
        let Self(fault, term) = self;
        let quoted = || notation.quote(term);
        let failed =
            |title: &str| Diagnostic::error(title).label(term.span, format!("in {}", quoted()));
        let grew = |title: String| {
            Diagnostic::error(title)
                .hint("--limit N stops earlier, and `stilt interp` has no such limit")
        };
        match fault {
            Fault::Stuck(why) => {
                let error = Diagnostic::error(format!("stuck at {}", quoted()));
                match &term.kind {
                    Kind::Apply(function, _) if matches!(function.kind, Kind::Variable(_)) => error
                        .hint("--strategy normal takes a free variable's application as a normal form"),
                    _ => error,
                }
                .label(term.span, *why)
            }
            Fault::Raised(exception) => match &exception.kind {
                Kind::Construct(c, _) if c.has_position() => {
                    failed(&format!("uncaught exception {}", c.name))
                }
                _ => failed(&format!("uncaught exception {}", shortened(notation.term(exception)))),
            },
            Fault::NoMatch => failed("uncaught exception Match_failure"),
            Fault::Overflow => {
                failed("integer overflow; pass --overflow=wrap to wrap around instead")
            }
            Fault::Identity => failed("`==` on these values is not supported in steps and derivations")
                .hint("the rules keep the identity only of references and mutable records; `=` compares contents"),
            Fault::Limit(limit, unit) => {
                Diagnostic::error(format!("reached the limit of {limit} {unit}"))
                    .hint("the program may never end; --limit N allows more")
            }
            Fault::Repeats(step) => Diagnostic::error(format!(
                "the last term repeats step {step}, so the evaluation never ends"
            ))
            .hint("the program is step 0; --limit N goes on for N steps"),
            Fault::TraceSize(why, shown) => {
                Diagnostic::error(format!("the trace is cut after {shown} steps, as {why}"))
                    .hint("the program may never end; --limit N goes on for N steps")
                    .hint("--names and --calls make a trace shorter")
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
