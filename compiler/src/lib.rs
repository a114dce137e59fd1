//! Stilt: a native compiler for the typed λ-calculus.

mod diagnostic;
mod interp;
mod source;
mod syntax;
mod types;
