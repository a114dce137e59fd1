//! The semantics made visible: traces of small steps, derivation trees, and substitutions.
//!
//! ```text
//! term → print → fault → convert, derivation → rules → typing → constraints, trace → render
//!      → misread, options → exercise, subst → claim → study
//! ```
//!
//! Each part uses only those before it.

mod claim;
mod constraints;
mod convert;
mod derivation;
mod exercise;
mod fault;
mod misread;
mod options;
mod print;
mod render;
mod rules;
mod study;
pub mod subst;
mod term;
mod trace;
mod typing;

pub use derivation::Derivation;
pub use exercise::Exercise;
pub use options::{Options, Rules};
pub use render::Format;
pub use rules::machine::Strategy;
pub use study::Study;
