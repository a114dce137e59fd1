//! What a trace or a derivation is asked to be.

use super::render::Format;
use super::rules::machine::Strategy;

/// The judgement that a derivation proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rules {
    /// `Γ ⊢ e : T`
    Typing,
    /// `e ⇓ v`, by substitution.
    BigStep,
    /// `Γ ⊢ e → v`, with environments and closures.
    Environment,
    /// `e ⇝ e'`, for the next step.
    SmallStep,
    /// `Γ ⊢ e : T | E`, and the solution of `E`.
    Constraints,
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most steps in a trace, or nodes in a derivation.
    pub limit: usize,
    /// A trace shows each redex in colour, for a terminal.
    pub highlight: bool,
    /// For small steps and big steps.
    pub strategy: Strategy,
    /// In a trace, a function that the program defines stays a name until it is called.
    pub names: bool,
    /// As `names`, and a trace shows only the terms that are about to make such a call.
    pub calls: bool,
    /// A trace also stops when a term comes again, and before it passes a megabyte.
    pub guarded: bool,
    /// How a trace is written.
    pub format: Format,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            limit: 10_000,
            highlight: false,
            strategy: Strategy::Value,
            names: false,
            calls: false,
            guarded: false,
            format: Format::Text,
        }
    }
}
