//! Name resolution and type inference: from the syntax tree to the typed tree.
//!
//! `store` holds types and unifies them, `infer` walks the syntax, `explain` words its errors, and
//! a [`Session`] is the way in.

mod annotate;
mod builtin;
mod coverage;
pub mod data;
mod effects;
mod explain;
mod infer;
mod library;
pub mod primitive;
mod print;
mod scope;
mod session;
pub mod store;
#[cfg(test)]
mod tests;
pub mod tree;

pub use annotate::{Annotations, annotate};
pub use session::Session;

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
