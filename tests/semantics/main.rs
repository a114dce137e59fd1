//! `stilt step` and `stilt derive`: examples of each, and the theorems on generated terms.

mod answers;
mod case;
mod effects;
mod examples;
mod exercises;
mod generate;
mod judgements;
mod library;
mod marking;
mod notation;
mod ocaml;
mod practice;
mod scoping;
mod spoilt;
mod strategies;
#[path = "../support/mod.rs"]
pub mod support;
mod theorems;
mod verified;
