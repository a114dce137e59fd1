//! Name resolution and type inference: from the syntax tree to the typed tree.
//!
//! `store` holds types and unifies them, `resolve` says what names mean, `modules` has
//! signatures as data, `infer` walks the syntax, `explain` words their errors, and a [`Session`] is the way in.

mod annotate;
mod builtin;
pub mod class;
mod coverage;
pub mod data;
mod declarations;
mod effects;
mod expected;
mod explain;
mod infer;
pub mod modules;
mod print;
pub mod resolve;
pub mod rules;
mod session;
pub mod shape;
pub mod store;
pub mod survey;
mod synonym;
#[cfg(test)]
mod tests;
pub mod tree;
pub mod variance;
mod veil;
pub mod visit;

use stilt_core::primitive;

pub use annotate::{Annotations, annotate};
pub use builtin::COMPARISONS;
pub use declarations::Record;
pub use infer::{MAX_WARNINGS, RAISES_MATCH_FAILURE};
pub use print::variable_name;
pub use resolve::Space;
pub use session::{Session, is_greek, is_operator};

/// Which type system a program is checked in. The library always keeps its own types.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Typing {
    /// Hindley–Milner, with the value restriction.
    #[default]
    Polymorphic,
    /// The simply-typed calculus: nothing is generalised, and only ints are compared.
    Simple,
    /// Only names are checked, and an integer literal is always an int.
    Untyped,
}
