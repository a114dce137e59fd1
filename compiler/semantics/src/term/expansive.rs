//! The value restriction, on terms.

use super::{Kind, Operator, Term};

/// Whether the value restriction lets the type of a term be generalised in full.
pub fn is_nonexpansive(term: &Term) -> bool {
    let all = |parts: &[&Term]| parts.iter().all(|part| is_nonexpansive(part));
    let parts = term.kind.parts();
    match &term.kind {
        kind if kind.is_function() => true,
        Kind::If(..) | Kind::Binary(Operator::Sequence, ..) => all(&parts[1..]),
        Kind::Operation(operator, _) => {
            (operator.is_predefined("raise") || operator.is_predefined("assert"))
                && all(&parts[1..])
        }
        Kind::Record(_, fields) => fields.iter().all(|field| !field.0.is_mutable) && all(&parts),
        Kind::Binary(operator, ..) => *operator == Operator::Cons && all(&parts),
        Kind::Apply(..)
        | Kind::Negate(..)
        | Kind::SetField(..)
        | Kind::While(..)
        | Kind::For(_) => false,
        kind => !kind.is_handler() && all(&parts),
    }
}
