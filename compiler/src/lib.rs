//! Stilt: a native compiler for the typed λ-calculus.

mod diagnostic;
mod source;
mod syntax;
mod types;
