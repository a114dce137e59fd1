//! `stilt step` and `stilt derive`: examples of each, and the theorems on generated terms.

mod examples;
mod generate;
#[path = "../support/mod.rs"]
pub mod support;
mod theorems;
