//! What can be asked of a term: its trace, and its derivations.

use super::claim::{Reached, wrong};
use super::derivation::{Builder, Derivation, Node};
use super::exercise::{Exercise, Start};
use super::fault::{Fault, Stop};
use super::options::{Options, Rules};
use super::print::{Notation, Role, Text};
use super::rules::big_step::BySubstitution;
use super::rules::environment::Scope;
use super::rules::machine::{Ints, Machine, Strategy, is_about_exceptions};
use super::rules::natural::Prover;
use super::rules::strategy::{Demand, Goal};
use super::term::{Store, Term};
use super::trace::Trace;
use super::typing::Typist;
use super::{constraints, relations, render};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::question::Arrow;
use stilt_syntax::source::Sources;
use stilt_types::Typing;

/// A program or a judgement, ready to be stepped or derived.
pub struct Study {
    pub(crate) exercise: Exercise,
    /// The same with unknowns, if the last derivation was of constraints.
    with_unknowns: Option<Exercise>,
    pub(crate) sources: Sources,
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
        let ints = Ints::of(exercise.start.notation.reading, wrap);
        Self { exercise, with_unknowns: None, sources, ints, refuted: false }
    }

    fn last(&self) -> &Exercise {
        self.with_unknowns.as_ref().unwrap_or(&self.exercise)
    }

    /// The type checker's errors, if any, and the warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.last().diagnostics
    }

    pub fn is_ill_typed(&self) -> bool {
        self.last().is_ill_typed()
    }

    /// Whether the last derivation has shown that the right side of the judgement is wrong.
    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// The rules that the judgement's arrow chooses, which must be the `asked` ones if any are.
    pub fn rules(&self, asked: Option<Rules>) -> Result<Rules, Diagnostic> {
        let Exercise { arrow, start, .. } = &self.exercise;
        let sign = match (arrow, &start.environment) {
            (None, None) if start.store.is_empty() => return Ok(asked.unwrap_or(Rules::Typing)),
            (None, None) if asked.is_none() => Some(Arrow::BigStep),
            _ => self.arrow(),
        };
        let place = arrow.map_or(start.term.span, |arrow| arrow.1);
        Rules::of_judgement(sign, start.environment.as_ref().map(Vec::len), asked, place)
    }

    /// As `rules`, but a term without types is evaluated, and rules that have no strategy are given none.
    pub fn fitting_rules(
        &self,
        asked: Option<Rules>,
        options: &mut Options,
    ) -> Result<Rules, Diagnostic> {
        let rules = match (self.rules(asked)?, asked, self.exercise.typing) {
            (Rules::Typing, None, Typing::Untyped) => Rules::BigStep,
            (rules, ..) => rules,
        };
        if !matches!(rules, Rules::BigStep | Rules::SmallStep) {
            options.strategy = Strategy::Value;
        }
        Ok(rules)
    }

    fn arrow(&self) -> Option<Arrow> {
        self.exercise.arrow.map(|arrow| arrow.0)
    }

    fn notation(&self, options: Options) -> Notation {
        Notation { de_bruijn: options.de_bruijn, ..self.exercise.start.notation }
    }

    /// Whether it says more than a term: a context, an arrow or a type.
    pub fn is_judgement(&self) -> bool {
        let Exercise { arrow, start, given, .. } = &self.exercise;
        arrow.is_some()
            || start.environment.is_some()
            || given.ty.is_some()
            || !given.context.is_empty()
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
        let (Start { term, declarations, .. }, notation) =
            (&self.exercise.start, self.notation(options));
        let machine =
            Machine { keeps_names: options.names || options.calls, ..self.machine(options) };
        let trace =
            Trace::new(machine, notation, term.clone(), options.limit).only_calls(options.calls);
        let lines: Box<dyn Iterator<Item = _>> =
            if options.guarded { Box::new(trace.guarded().into_iter()) } else { Box::new(trace) };
        let Options { format, highlight, .. } = options;
        render::trace(
            lines,
            render::Style { format, highlight, notation, declarations },
            &self.sources,
        )
    }

    /// The derivation as far as it goes, and why an evaluation has no result, a limit was met or the
    /// judgement is wrong. Where typing fails the tree has a `✗`, and [`Self::diagnostics`] has the error.
    pub fn derive(
        &mut self,
        rules: Rules,
        options: Options,
    ) -> (Option<Derivation>, Option<Diagnostic>) {
        self.with_unknowns = None;
        let (mut tree, trouble) = match rules {
            Rules::Typing | Rules::Constraints => self.type_it(rules, options),
            _ if let Some(related) = self.relate(options) => related,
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
        if let Some(tree) = &mut tree {
            tree.message = Some(message).filter(|text| !text.is_empty());
            tree.declarations.clone_from(&self.last().start.declarations);
        }
        (tree, error)
    }

    pub(crate) fn machine(&self, options: Options) -> Machine<'_> {
        let Exercise { start, library, .. } = &self.exercise;
        Machine {
            strategy: options.strategy,
            shows_exceptions: start.claim.is_some() || is_about_exceptions(&start.term),
            has_eta: options.eta,
            ..Machine::new(library, &self.sources, self.ints).at(&start.term, &start.store)
        }
    }

    /// For the judgements that relate two terms by no single step.
    fn relate(&self, options: Options) -> Option<Derived> {
        let (start, notation, machine) =
            (&self.exercise.start, self.notation(options), self.machine(options));
        let decided = match self.arrow()? {
            Arrow::ManySteps => relations::many_steps(start, machine, notation, options.limit),
            Arrow::Alpha => Ok(relations::alpha(start, notation)),
            Arrow::Beta => relations::beta(start, machine, notation, options.limit),
            _ => return None,
        };
        Some(match decided {
            Ok(Ok(root)) => (Some(root.into()), None),
            Ok(Err(error)) => (None, Some(Trouble::Refuted(error))),
            Err(stop) => (None, Some(Trouble::Stopped(stop))),
        })
    }

    fn type_it(&mut self, rules: Rules, options: Options) -> Derived {
        if rules == Rules::Constraints {
            match self.exercise.for_constraints(&mut self.sources) {
                Ok(exercise) => self.with_unknowns = Some(exercise),
                Err(error) => return (None, Some(Trouble::Refused(error))),
            }
        }
        let (notation, builder) = (self.notation(options), Builder::new(options.limit));
        let Exercise { written, start, given, types, library, .. } =
            self.with_unknowns.as_mut().unwrap_or(&mut self.exercise);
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
        let (term, notation) = (&self.exercise.start.expanded, &self.notation(options));
        let mut machine = self.machine(options);
        let Some(focus) = machine.focus(term) else {
            let conclusion = Text::default()
                .then_as(Role::Term, notation.state(term, &machine.store))
                .then(" is ")
                .then(options.strategy.result());
            let root = Node { rule: "Value".into(), conclusion, premises: vec![] };
            return (Some(root.into()), self.verdict((None, &machine.store)));
        };
        match machine.derive_step(&focus, *notation, &mut Builder::new(options.limit)) {
            Ok((root, after)) => (Some(root.into()), self.verdict((Some(&after), &machine.store))),
            Err(stop) => (None, Some(Trouble::Stopped(stop))),
        }
    }

    /// The value or the exception that an evaluation ends in, and its store.
    pub(crate) fn result(&self, rules: Rules, options: Options) -> Result<(Term, Store), Stop> {
        let machine = Machine { shows_exceptions: true, ..self.machine(options) };
        let (mut prover, outcome) = self.prove(machine, rules, options);
        let result = prover.catch(outcome)?;
        Ok((result, prover.machine.store.to_vec()))
    }

    fn prove<'a>(
        &self,
        machine: Machine<'a>,
        rules: Rules,
        options: Options,
    ) -> (Prover<'a>, Result<Term, Stop>) {
        let Start { term, environment, .. } = &self.exercise.start;
        let mut prover = Prover::new(machine, self.notation(options), Builder::new(options.limit));
        let is_weak = self.arrow() == Some(Arrow::WeakStep);
        if is_weak {
            prover.machine.strategy = Strategy::Normal;
        }
        let whole = prover.machine.whole();
        let demand = if is_weak { Demand { goal: Goal::Head, ..whole } } else { whole };
        let outcome = match (rules, prover.machine.strategy) {
            (Rules::Environment, _) => {
                Scope::given(&mut prover, environment.as_ref().unwrap_or(&vec![]))
                    .and_then(|scope| prover.premise(&scope, term))
            }
            (_, Strategy::Value) => prover.premise(&BySubstitution::default(), term),
            _ => prover.reduce(term, demand),
        };
        (prover, outcome)
    }

    fn evaluate(&self, rules: Rules, options: Options) -> Derived {
        let (mut prover, outcome) = self.prove(self.machine(options), rules, options);
        match if self.exercise.start.claim.is_some() { prover.catch(outcome) } else { outcome } {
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
