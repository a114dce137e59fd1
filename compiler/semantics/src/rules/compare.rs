//! The order of values.

use super::matching::fields;
use crate::fault::Fault;
use crate::term::{Constructor, Kind, MAX_SIZE, Store, Term, fingerprint};
use std::cmp::Ordering;
use stilt_syntax::tree::Literal;

/// How many pairs one comparison may look at. Through the store, a value can be endless.
const MAX_PAIRS: usize = 50 * MAX_SIZE;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// `=` and `<`, which `nan` leaves undefined.
    Partial,
    /// `compare`, for which `nan` and a function equal themselves.
    Total,
    /// For `==`, which does not look into a location.
    Identity,
}

pub fn compare(a: &Term, b: &Term, mode: Mode, store: &Store) -> Result<Option<Ordering>, Fault> {
    // Last first.
    let mut pending = vec![Look::Parts(vec![a.clone()], vec![b.clone()])];
    for _ in 0..MAX_PAIRS {
        match pending.pop() {
            None => return Ok(Some(Ordering::Equal)),
            Some(Look::Order(Some(Ordering::Equal))) => {}
            Some(Look::Order(order)) => return Ok(order),
            Some(Look::Pair(a, b)) => pending.push(look(&a, &b, mode, store)?),
            Some(Look::Parts(left, right)) => {
                pending.push(Look::Order(Some(left.len().cmp(&right.len()))));
                pending.extend(left.into_iter().zip(right).rev().map(|(a, b)| Look::Pair(a, b)));
            }
        }
    }
    Err(Fault::TermSize)
}

/// `==`. Substitution copies values, so two that look alike may or may not be one.
pub fn is_same(a: &Term, b: &Term, store: &Store) -> Result<bool, Fault> {
    let is_alike = compare(a, b, Mode::Identity, store)? == Some(Ordering::Equal);
    let is_object =
        matches!(a.kind, Kind::Literal(Literal::String(_))) || !a.kind.parts().is_empty();
    if is_alike && is_object { Err(Fault::Identity) } else { Ok(is_alike) }
}

enum Look {
    Order(Option<Ordering>),
    Pair(Term, Term),
    /// In turn, and then the shorter first.
    Parts(Vec<Term>, Vec<Term>),
}

fn look(a: &Term, b: &Term, mode: Mode, store: &Store) -> Result<Look, Fault> {
    let is_function = |value: &Term| value.kind.is_function() || value.is_partial_call();
    let order = |order| Look::Order(Some(order));
    let incomparable = Fault::Stuck("only values of one type can be compared");
    Ok(match (&a.kind, &b.kind) {
        (Kind::Literal(a), Kind::Literal(b)) => {
            Look::Order(literals(a, b, mode).ok_or(incomparable)?)
        }
        (Kind::Tuple(left), Kind::Tuple(right)) if left.len() == right.len() => {
            Look::Parts(left.clone(), right.clone())
        }
        (Kind::Construct(c, left), Kind::Construct(d, right)) => {
            // Added constructors that have an argument come first, and the others last.
            let place = |it: &Constructor, has_argument| {
                (has_argument != it.rank.is_some(), it.rank, it.index)
            };
            match (place(c, left.is_some()), &c.name).cmp(&(place(d, right.is_some()), &d.name)) {
                Ordering::Equal => Look::Parts(left.as_slice().into(), right.as_slice().into()),
                unequal => order(unequal),
            }
        }
        (Kind::Location(i), Kind::Location(j))
            if mode == Mode::Identity || mode == Mode::Total && i == j =>
        {
            order(i.cmp(j))
        }
        _ if is_function(a) && is_function(b) => match mode {
            // Substitution copies a function, so its text is all the identity that it has.
            Mode::Total
                if a.span == b.span && fingerprint(a) == fingerprint(b)
                    || a.name().is_some() && a.name() == b.name() =>
            {
                order(Ordering::Equal)
            }
            Mode::Identity => return Err(Fault::Identity),
            _ => {
                return Err(Fault::raised(
                    a,
                    "Invalid_argument",
                    Some("compare: functional value"),
                ));
            }
        },
        _ => {
            let parts = |value: &Term| value.as_list().or_else(|| in_order(value, store));
            parts(a)
                .zip(parts(b))
                .map(|(left, right)| Look::Parts(left, right))
                .ok_or(incomparable)?
        }
    })
}

/// The values of a record's fields, in the order of their declaration.
fn in_order(record: &Term, store: &Store) -> Option<Vec<Term>> {
    let mut fields = fields(record, store)?;
    fields.sort_by_key(|field| field.0.index);
    Some(fields.into_iter().map(|field| field.1).collect())
}

fn literals(a: &Literal, b: &Literal, mode: Mode) -> Option<Option<Ordering>> {
    Some(match (a, b) {
        (Literal::Int(a), Literal::Int(b)) | (Literal::Sized(_, a), Literal::Sized(_, b)) => {
            a.partial_cmp(b)
        }
        (Literal::Bool(a), Literal::Bool(b)) => a.partial_cmp(b),
        (Literal::Char(a), Literal::Char(b)) => a.partial_cmp(b),
        (Literal::String(a), Literal::String(b)) => a.partial_cmp(b),
        (Literal::Float(x), Literal::Float(y)) if mode == Mode::Partial => x.partial_cmp(y),
        (Literal::Float(x), Literal::Float(y)) if mode == Mode::Identity => Some(x.total_cmp(y)),
        // `nan` is below every other float.
        (Literal::Float(x), Literal::Float(y)) => {
            x.partial_cmp(y).or(Some(y.is_nan().cmp(&x.is_nan())))
        }
        _ => return None,
    })
}
