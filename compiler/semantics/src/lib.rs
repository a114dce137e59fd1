//! The semantics made visible: traces of small steps, derivation trees and substitutions, and the
//! checking and marking of those that somebody has written.
//!
//! ```text
//! term → print → fault → convert, derivation → rules → typing → constraints, trace → render
//!      → abbreviations, declarations, miscopy, misread, options → exercise → claim
//!      → relations, subst → study, verify → assignment → practice
//! ```
//!
//! Each part uses only those before it.

mod abbreviations;
pub mod assignment;
mod claim;
mod constraints;
mod convert;
mod declarations;
mod derivation;
mod exercise;
mod fault;
mod miscopy;
mod misread;
mod options;
pub mod practice;
mod print;
mod relations;
mod render;
mod rules;
mod study;
pub mod subst;
mod term;
mod trace;
mod typing;
pub mod verify;

pub use derivation::Derivation;
pub use exercise::Exercise;
pub use options::{Options, Rules};
pub use render::Format;
pub use rules::machine::Strategy;
pub use study::Study;
