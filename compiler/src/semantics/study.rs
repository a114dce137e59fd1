//! What can be asked of a term: its trace, and its derivations.

use super::big_step::BySubstitution;
use super::derivation::{Builder, Derivation};
use super::environment::Scope;
use super::fault::{Fault, Stop};
use super::natural::{Prover, Scoping};
use super::predefined::Arithmetic;
use super::print::Notation;
use super::small_step::Focus;
use super::term::Term;
use super::typing::Typist;
use crate::diagnostic::Diagnostic;
use crate::syntax::tree::Name;
use crate::types::Annotations;

/// A program of the core language, ready to be stepped or derived.
pub struct Study {
    /// The term with its literals as they were written.
    pub(super) written: Term,
    /// The same with a float for each integer literal that stands for one.
    pub(super) term: Term,
    pub(super) assumptions: Vec<Name>,
    pub(super) types: Option<Annotations>,
    pub(super) notation: Notation,
}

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
}

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most steps in a trace, or nodes in a derivation.
    pub limit: usize,
    /// An int that does not fit wraps around, and does not stop the evaluation.
    pub wrap: bool,
    /// A trace shows each redex in colour, for a terminal.
    pub highlight: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { limit: 10_000, wrap: false, highlight: false }
    }
}

impl Options {
    fn arithmetic(self) -> Arithmetic {
        Arithmetic { wrap: self.wrap }
    }
}

impl Study {
    /// What the type checker said: its errors, if any, and its warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.types.as_ref().map_or(&[], |types| &types.diagnostics)
    }

    pub fn is_ill_typed(&self) -> bool {
        self.types.as_ref().is_some_and(|types| types.failure.is_some())
    }

    /// The program, then a line for each step. If no value is reached, the last item says why.
    pub fn trace(&self, options: Options) -> impl Iterator<Item = Result<String, Diagnostic>> {
        let mut next = Some(Ok((None, self.term.clone())));
        (0..).map_while(move |steps| {
            let (rule, term) = match next.take()? {
                Ok(reached) => reached,
                Err(stop) => return Some(Err(Stop::explain(&stop, self.notation))),
            };
            let focus = Focus::of(&term);
            let text = match focus.as_ref().filter(|_| options.highlight).map(Focus::marked) {
                Some((term, redex)) => self.notation.highlighting(&term, &redex),
                None => self.notation.term(&term),
            };
            next = focus.map(|focus| {
                let (rule, after) = focus.step(options.arithmetic())?;
                let exhausted = Fault::Limit(options.limit, "steps");
                if steps < options.limit {
                    Ok((Some(rule), after))
                } else {
                    Err(exhausted.at(&term))
                }
            });
            Some(Ok(match rule {
                Some(rule) => format!("~> {text}  (* {rule} *)"),
                None => format!("   {text}"),
            }))
        })
    }

    /// The derivation as far as it goes, and why an evaluation has no result or a limit was met.
    /// Where typing fails the tree has a `✗`, and [`Self::diagnostics`] has the error.
    pub fn derive(
        &mut self,
        rules: Rules,
        options: Options,
    ) -> (Option<Derivation>, Option<Diagnostic>) {
        let (notation, mut builder) = (self.notation, Builder::new(options.limit));
        let derived = match (rules, &mut self.types) {
            (Rules::Typing, Some(types)) => {
                let typist = Typist { types, notation, builder, failed: false };
                typist
                    .derive(&self.assumptions, &self.written)
                    .map_err(|fault| fault.at(&self.term))
            }
            (Rules::Typing, None) => {
                return (
                    None,
                    Some(Diagnostic::error("an untyped program has no typing derivation")),
                );
            }
            (Rules::BigStep, _) => return self.evaluate(&BySubstitution, options),
            (Rules::Environment, _) => return self.evaluate(&Scope::default(), options),
            (Rules::SmallStep, _) => match Focus::of(&self.term) {
                Some(focus) => focus.derive(options.arithmetic(), notation, &mut builder),
                None => {
                    let conclusion = format!("{} is a value", notation.term(&self.term));
                    Ok(Derivation { rule: "Value".into(), conclusion, premises: vec![] })
                }
            },
        };
        match derived {
            Ok(tree) => (Some(tree), None),
            Err(stop) => (None, Some(stop.explain(notation))),
        }
    }

    fn evaluate(
        &self,
        scope: &impl Scoping,
        options: Options,
    ) -> (Option<Derivation>, Option<Diagnostic>) {
        let prover = Prover::new(options.arithmetic(), self.notation, Builder::new(options.limit));
        let (tree, value) = prover.derive(scope, &self.term);
        (tree, value.err().map(|stop| stop.explain(self.notation)))
    }
}
