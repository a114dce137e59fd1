//! What a place in a program expects, and why.

use super::store::TypeId;
use stilt_syntax::source::Span;

/// The type that a place needs.
#[derive(Clone, Copy)]
pub struct Expected {
    pub ty: TypeId,
    pub because: Because,
}

/// What makes a place need its type.
#[derive(Clone, Copy)]
pub enum Because {
    Unknown,
    Annotation(Span),
    /// The place is an argument of this function or operator, which has this type.
    Argument(Span, TypeId),
    /// The declaration of the constructor or field named here.
    Declaration(Span),
    /// An earlier one of the same kind, such as a "branch", and its type.
    Sibling(Span, &'static str, TypeId),
    Pattern(Span),
    Scrutinee(Span, TypeId),
    /// This `if` has no `else`.
    NoElse(Span),
    /// A rule of the language, as a sentence.
    Rule(&'static str),
}

impl Expected {
    pub fn new(ty: TypeId, because: Because) -> Self {
        Self { ty, because }
    }

    /// The expectation for a part of the value.
    pub fn part(self, ty: TypeId) -> Self {
        Self { ty, ..self }
    }
}
