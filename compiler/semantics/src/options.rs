//! What a trace or a derivation is asked to be.

use super::render::Format;
use super::rules::machine::Strategy;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::question::Arrow;
use stilt_syntax::source::Span;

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

impl Rules {
    /// Those that the arrow of a judgement chooses, which must be the `asked` ones if any are. It may
    /// have an environment with so many `entries`.
    pub(crate) fn of_judgement(
        arrow: Option<Arrow>,
        entries: Option<usize>,
        asked: Option<Self>,
        place: Span,
    ) -> Result<Self, Diagnostic> {
        use Rules::*;
        let allowed: &[_] = match (arrow, entries) {
            (Some(Arrow::Constraints), _) => &[Constraints],
            (Some(Arrow::BigStep | Arrow::WeakStep), None) => &[BigStep],
            (Some(Arrow::BigStep), Some(0)) => &[Environment, BigStep],
            (None | Some(Arrow::BigStep | Arrow::Plain), Some(_)) => &[Environment],
            (None | Some(Arrow::Plain), None) => &[SmallStep, BigStep, Environment],
            (_, Some(1..)) => &[],
            _ => &[SmallStep],
        };
        let chosen =
            allowed.iter().copied().find(|&rules| asked.is_none_or(|asked| asked == rules));
        chosen.ok_or_else(|| {
            Diagnostic::error("the rules do not fit the form of this judgement")
                .label(place, "")
                .hint("`Γ ⊢ e → v` is for env, `e ⇓ v` for big-step, and `e ⇝ e'` for small-step")
        })
    }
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
    /// `λx. f x` steps to `f`.
    pub eta: bool,
    /// The variables of λs are printed as de Bruijn indices.
    pub de_bruijn: bool,
    /// A trace also stops when a term comes again, and one that meets a limit shows only its beginning.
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
            eta: false,
            de_bruijn: false,
            guarded: false,
            format: Format::Text,
        }
    }
}
