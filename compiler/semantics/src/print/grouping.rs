//! Where parentheses go.
//!
//! A part needs them if it binds less tightly than its place demands, or if it ends in a body that
//! would take in the token after it. So each part is printed knowing both. As in a textbook, a
//! construct also has them where a reader would have to look for its end.

use super::Notation;
use crate::term::{Kind, Notated, Term};
use stilt_syntax::Level;
use stilt_syntax::tree::Literal;

/// How tightly a term binds, or must bind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    Sequence,
    Infix(Level),
    Application,
    Atom,
}

/// What may stand anywhere but beside a `;`.
pub const PHRASE: Strength = Strength::Infix(Level::Assign);

/// The token after a term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    /// One that ends every body, such as `)` or `in`.
    End,
    Bar,
    ArmComma,
    Semicolon,
    Operator,
}

pub fn notated(operator: &Term, operands: &[Term]) -> Notated {
    operator.name().and_then(|name| Notated::of(name, operands.len())).unwrap_or(Notated::Word)
}

pub fn strength(term: &Term) -> Strength {
    match &term.kind {
        Kind::Binary(operator, ..) => {
            Level::of(operator.symbol()).map_or(Strength::Sequence, Strength::Infix)
        }
        Kind::Operation(operator, operands) => match notated(operator, operands) {
            Notated::Infix(level) => Strength::Infix(level),
            Notated::Word if operator.is_predefined("assert") => Strength::Infix(Level::Prefix),
            Notated::Word => Strength::Application,
            Notated::Prefix | Notated::Index => Strength::Atom,
        },
        Kind::SetField(..) => PHRASE,
        Kind::Apply(..) | Kind::Construct(_, Some(_)) => Strength::Application,
        Kind::Literal(literal) if is_negative(literal) => Strength::Infix(Level::Prefix),
        Kind::Negate(..) | Kind::Function(_) | Kind::Cases(_) => Strength::Infix(Level::Prefix),
        Kind::If(..) | Kind::Let(..) | Kind::Match(..) => Strength::Infix(Level::Prefix),
        Kind::Try(..) | Kind::While(..) | Kind::For(_) => Strength::Infix(Level::Prefix),
        _ => Strength::Atom,
    }
}

/// Whether it opens with a keyword or a λ.
pub fn is_construct(term: &Term) -> bool {
    use Kind::*;
    matches!(
        term.kind,
        Function(_) | Cases(_) | If(..) | Let(..) | Match(..) | Try(..) | While(..) | For(_)
    )
}

/// Whether it starts with a minus sign.
pub fn is_signed(term: &Term) -> bool {
    matches!(&term.kind, Kind::Negate(..))
        || matches!(&term.kind, Kind::Literal(it) if is_negative(it))
}

pub fn is_negative(literal: &Literal) -> bool {
    match literal {
        Literal::Int(n) | Literal::Sized(_, n) => *n < 0,
        Literal::Float(x) => x.is_sign_negative() && x.is_finite(),
        _ => false,
    }
}

pub fn is_number(term: &Term) -> bool {
    matches!(term.kind, Kind::Literal(Literal::Int(_) | Literal::Sized(..) | Literal::Float(_)))
        || term.name().is_some_and(|name| name.starts_with('#'))
}

/// The term that is printed for this one.
fn shown(term: &Term, notation: Notation) -> &Term {
    notation.hidden_definition(term).map_or(term, |body| shown(body, notation))
}

/// Whether the text of an operand starts with a digit, which a minus sign would become part of.
pub fn starts_with_digit(term: &Term, notation: Notation) -> bool {
    let term = shown(term, notation);
    match &term.kind {
        Kind::Apply(function, _) => starts_with_digit(function, notation),
        _ => is_number(term) && strength(term) == Strength::Atom,
    }
}

/// Whether it may start with a symbol, which an operator before it would become part of.
pub fn starts_with_symbol(term: &Term, notation: Notation) -> bool {
    let term = shown(term, notation);
    match &term.kind {
        _ if is_signed(term) => true,
        Kind::Apply(first, _) | Kind::Project(first, _) | Kind::Field(first, _) => {
            strength(shown(first, notation)) >= Strength::Application
                && starts_with_symbol(first, notation)
        }
        Kind::Operation(operator, operands) => match notated(operator, operands) {
            Notated::Index => starts_with_symbol(&operands[0], notation),
            how => how == Notated::Prefix,
        },
        _ => false,
    }
}

/// Whether it ends in `.1`, `.x` or `.[i]`, which binds less tightly than a prefix operator.
pub fn is_selection(term: &Term) -> bool {
    match &term.kind {
        Kind::Operation(operator, operands) => notated(operator, operands) == Notated::Index,
        kind => matches!(kind, Kind::Project(..) | Kind::Field(..)),
    }
}

/// Whether the term itself would take in the next token. Its last part answers for itself.
pub fn takes_in(term: &Term, next: Next) -> bool {
    let ends_body = !matches!(next, Next::Semicolon | Next::Operator);
    match &term.kind {
        Kind::Function(_) | Kind::Let(..) => !ends_body,
        Kind::Cases(arms) | Kind::Match(_, arms) | Kind::Try(_, arms) => {
            !ends_body || next == Next::Bar || next == Next::ArmComma && arms.style.allows_commas()
        }
        Kind::If(..) => next == Next::Operator,
        _ => false,
    }
}
