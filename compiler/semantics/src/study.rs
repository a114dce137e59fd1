//! What can be asked of a term: its trace, and its derivations.

use super::claim::{Reached, wrong};
use super::constraints;
use super::derivation::{Builder, Derivation, Node};
use super::exercise::{Exercise, Start};
use super::fault::{Fault, Stop};
use super::options::{Options, Rules};
use super::print::{Role, Text};
use super::render;
use super::rules::big_step::BySubstitution;
use super::rules::environment::Scope;
use super::rules::machine::{Ints, Machine, Strategy};
use super::rules::natural::Prover;
use super::rules::order::matched_tuples;
use super::rules::strategy::{Demand, Goal};
use super::term::Term;
use super::trace::Trace;
use super::typing::Typist;
use stilt_syntax::Reading;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::question::Arrow;
use stilt_syntax::source::Sources;

/// A program or a judgement, ready to be stepped or derived.
pub struct Study {
    exercise: Exercise,
    sources: Sources,
    ints: Ints,
    refuted: bool,
}

/// A derivation as far as it goes, and what went wrong.
type Derived = (Option<Derivation>, Option<Trouble>);

enum Trouble {
    Stopped(Stop),
    Refused(Diagnostic),
    Refuted(Diagnostic),
}

impl Study {
    /// By default, ints `wrap` in OCaml alone.
    pub fn new(exercise: Exercise, sources: Sources, wrap: Option<bool>) -> Self {
        let as_ocaml = exercise.start.notation.reading == Reading::Ml;
        let ints = Ints { as_ocaml, wrap: wrap.unwrap_or(as_ocaml) };
        Self { exercise, sources, ints, refuted: false }
    }

    /// The type checker's errors, if any, and the warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.exercise.diagnostics
    }

    pub fn is_ill_typed(&self) -> bool {
        self.exercise.types.as_ref().is_some_and(|types| types.failure.is_some())
    }

    /// Whether the last derivation has shown that the right side of the judgement is wrong.
    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// The rules that the judgement's arrow chooses, which must be the `asked` ones if any are.
    pub fn rules(&self, asked: Option<Rules>) -> Result<Rules, Diagnostic> {
        use Rules::*;
        let Exercise { arrow, start, .. } = &self.exercise;
        let allowed: &[_] = match (arrow.map(|arrow| arrow.0), start.environment.as_deref()) {
            (Some(Arrow::SmallStep), Some([_, ..])) => &[],
            (Some(Arrow::SmallStep), _) => &[SmallStep],
            (Some(Arrow::Constraints), _) => &[Constraints],
            (Some(Arrow::BigStep), None) => &[BigStep],
            (Some(Arrow::BigStep), Some([])) => &[Environment, BigStep],
            (_, Some(_)) => &[Environment],
            (Some(Arrow::Plain), None) => &[SmallStep, BigStep, Environment],
            (None, None) if !start.store.is_empty() => &[BigStep, SmallStep, Environment],
            (None, None) => return Ok(asked.unwrap_or(Typing)),
        };
        let chosen =
            allowed.iter().copied().find(|&rules| asked.is_none_or(|asked| asked == rules));
        chosen.ok_or_else(|| {
            Diagnostic::error("the rules do not fit the form of this judgement")
                .label(arrow.map_or(start.term.span, |arrow| arrow.1), "")
                .hint("`Γ ⊢ e → v` is for env, `e ⇓ v` for big-step, and `e ⇝ e'` for small-step")
        })
    }

    /// Refuses a judgement that has more in it than a term and its store.
    pub fn require_term(&self) -> Result<(), Diagnostic> {
        let Start { environment, claim, term, .. } = &self.exercise.start;
        if claim.is_none() && environment.as_ref().is_none_or(Vec::is_empty) {
            return Ok(());
        }
        Err(Diagnostic::error("a trace starts from a term, and this is a judgement")
            .label(claim.as_ref().map_or(term.span, |claim| claim.1), "")
            .hint("`stilt derive` takes it"))
    }

    /// Refuses a term whose evaluation asks `==` what the rules cannot tell.
    pub fn require_known_identity(&self, options: Options) -> Result<(), Diagnostic> {
        let Start { term, notation, .. } = &self.exercise.start;
        let asks = |name: &str| ["==", "!=", "memq", "assq"].iter().any(|it| name.contains(it));
        if term.find(&|part| part.name().is_some_and(|name| asks(name))).is_none() {
            return Ok(());
        }
        let (mut machine, mut term) = (self.machine(options), term.clone());
        for _ in 0..options.limit {
            match machine.focus(&term).map(|focus| machine.step(&focus)) {
                Some(Ok(taken)) => term = taken.term,
                Some(Err(stop @ Stop(Fault::Identity, _))) => return Err(stop.explain(*notation)),
                _ => break,
            }
        }
        Ok(())
    }

    /// The program, then a line for each step, with what the format needs around those.
    /// If no value is reached, the last item says why.
    pub fn trace(&self, options: Options) -> impl Iterator<Item = Result<String, Diagnostic>> {
        let Start { term, notation, .. } = &self.exercise.start;
        let machine =
            Machine { keeps_names: options.names || options.calls, ..self.machine(options) };
        let trace = Trace::new(machine, *notation, term.clone(), options.limit);
        let lines = trace.only_calls(options.calls).stopping_at_repeats(options.guarded);
        let style = render::Style {
            format: options.format,
            highlight: options.highlight,
            notation: *notation,
        };
        render::trace(lines, style, options.guarded.then_some(term.clone()), &self.sources)
    }

    /// The derivation as far as it goes, and why an evaluation has no result, a limit was met or the
    /// judgement is wrong. Where typing fails the tree has a `✗`, and [`Self::diagnostics`] has the error.
    pub fn derive(
        &mut self,
        rules: Rules,
        options: Options,
    ) -> (Option<Derivation>, Option<Diagnostic>) {
        let (mut tree, trouble) = match rules {
            Rules::Typing | Rules::Constraints => self.type_it(rules, options),
            Rules::SmallStep => self.step(options),
            Rules::BigStep | Rules::Environment => self.evaluate(rules, options),
        };
        self.refuted = matches!(trouble, Some(Trouble::Refuted(_)));
        let error = trouble.map(|trouble| match trouble {
            Trouble::Stopped(stop) => stop.explain(self.exercise.start.notation),
            Trouble::Refused(error) | Trouble::Refuted(error) => error,
        });
        let errors = self.diagnostics().iter().filter(|_| self.is_ill_typed()).chain(&error);
        let message: String = errors.map(|error| error.render(&self.sources, false)).collect();
        tree.iter_mut()
            .for_each(|tree| tree.message = Some(message.clone()).filter(|text| !text.is_empty()));
        (tree, error)
    }

    fn machine(&self, options: Options) -> Machine<'_> {
        let Exercise { start, library, .. } = &self.exercise;
        let is_about_exceptions = |part: &Term| {
            let names = ["raise", "raise_notrace", "failwith", "invalid_arg", "assert"];
            part.kind.is_handler() || names.iter().any(|name| part.is_predefined(name))
        };
        Machine {
            strategy: options.strategy,
            ints: self.ints,
            matched_tuples: matched_tuples(&start.term).into(),
            shows_exceptions: start.claim.is_some()
                || start.term.find(&is_about_exceptions).is_some(),
            keeps_names: false,
            library,
            sources: &self.sources,
            store: start.store.clone().into(),
            definitions: Default::default(),
            depth: 0,
        }
    }

    fn type_it(&mut self, rules: Rules, options: Options) -> Derived {
        let Exercise { written, start, given, types, library, .. } = match &mut self.exercise {
            Exercise { of_definition: Some(exercise), .. } if rules == Rules::Constraints => {
                exercise
            }
            exercise => exercise,
        };
        let (notation, builder) = (start.notation, Builder::new(options.limit));
        let Some(types) = types else {
            return (
                None,
                Some(Trouble::Refused(Diagnostic::error(
                    "an untyped program has no typing derivation",
                ))),
            );
        };
        let derived = match rules {
            Rules::Typing => {
                let typist = Typist { types, notation, builder, failed: false };
                typist.derive(&given.context, written).map(|root| (Some(root.into()), None))
            }
            _ => constraints::infer(&start.term, given, types, library, notation, builder).map(
                |inferred| {
                    let refuted =
                        inferred.correction.zip(start.claim.as_ref()).map(|(truth, claim)| {
                            Trouble::Refuted(wrong(format!("the result is `{truth}`"), claim.1))
                        });
                    (
                        Some(Derivation {
                            solving: Some(inferred.solving),
                            ..inferred.tree.into()
                        }),
                        refuted,
                    )
                },
            ),
        };
        derived.unwrap_or_else(|fault| (None, Some(Trouble::Stopped(fault.at(written)))))
    }

    fn step(&self, options: Options) -> Derived {
        let (Start { term, notation, .. }, mut machine) =
            (&self.exercise.start, self.machine(options));
        let Some(focus) = machine.focus(term) else {
            let words = if machine.whole().goal == Goal::Value {
                " is a value"
            } else {
                " is a normal form"
            };
            let conclusion = Text::default()
                .then_as(Role::Term, notation.state(term, &machine.store))
                .then(words);
            let root = Node { rule: "Value".into(), conclusion, premises: vec![] };
            return (Some(root.into()), self.verdict((None, &machine.store)));
        };
        match machine.derive_step(&focus, *notation, &mut Builder::new(options.limit)) {
            Ok((root, after)) => (Some(root.into()), self.verdict((Some(&after), &machine.store))),
            Err(stop) => (None, Some(Trouble::Stopped(stop))),
        }
    }

    fn evaluate(&self, rules: Rules, options: Options) -> Derived {
        let whole = self.machine(options).whole();
        // The premises of a lazy evaluation may stop at a λ or a constructor, and so may a claim.
        if self.exercise.start.claim.is_some()
            && matches!(options.strategy, Strategy::Name | Strategy::Normal)
            && let holding @ (_, None) =
                self.evaluate_to(Demand { goal: Goal::Head, ..whole }, rules, options)
        {
            return holding;
        }
        self.evaluate_to(whole, rules, options)
    }

    fn evaluate_to(&self, demand: Demand, rules: Rules, options: Options) -> Derived {
        let Start { term, environment, claim, notation, .. } = &self.exercise.start;
        let mut prover = Prover::new(self.machine(options), *notation, Builder::new(options.limit));
        let outcome = match (rules, options.strategy) {
            (Rules::Environment, _) => {
                Scope::given(&mut prover, environment.as_ref().unwrap_or(&vec![]))
                    .and_then(|scope| prover.premise(&scope, term))
            }
            (_, Strategy::Value) => prover.premise(&BySubstitution, term),
            _ => prover.reduce(term, demand),
        };
        match if claim.is_some() { prover.catch(outcome) } else { outcome } {
            Ok(result) => (
                prover.tree().map(Node::into),
                self.verdict((Some(&result), &prover.machine.store)),
            ),
            Err(stop) => (
                prover.tree().filter(|_| !stop.0.is_limit()).map(Node::into),
                Some(Trouble::Stopped(stop)),
            ),
        }
    }

    fn verdict(&self, reached: Reached) -> Option<Trouble> {
        let (claim, span) =
            self.exercise.start.claim.as_ref().filter(|claim| !claim.0.holds(reached))?;
        Some(Trouble::Refuted(claim.refute(*span, reached, self.exercise.start.notation)))
    }
}
