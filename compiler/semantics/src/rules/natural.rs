//! The rules that the two big-step semantics share: those for data, operators, control and `let`.
//!
//! The semantics differ only in what a name means, and a [`Scoping`] gives the rules for that.

use super::axiom::counts;
use super::delta::Applied;
use super::machine::{Machine, Step};
use super::operate::{project, truth};
use crate::derivation::{Builder, FAILED, Node, OPEN, with_output};
use crate::fault::{Fault, Stop};
use crate::print::{Notation, Role, Text};
use crate::term::{Arms, Definition, Environment, Kind, Loop, MAX_SIZE, Operator, Term};
use std::mem::{replace, take};
use std::rc::Rc;

/// The name of a rule, without its prefix, and the value in its conclusion.
pub type Concluded = Result<(&'static str, Term), Stop>;

/// The default has no names.
pub trait Scoping: Default {
    /// What the names of the rules start with.
    const PREFIX: &'static str;

    fn arrow(&self) -> &'static str;

    /// The size that the scope adds to a conclusion.
    fn size(&self) -> usize;

    /// What stands before the term in a conclusion.
    fn context(&self, notation: Notation) -> Text;

    /// The rule for a variable, a function or an application, or for any other term that this
    /// semantics treats in its own way.
    fn rule(&self, prover: &mut Prover, term: &Term) -> Option<Concluded>;

    /// What the names of a definition stand for, given the `values` of its right-hand sides.
    fn define(
        &self,
        machine: &Machine,
        definition: &Definition,
        values: &[Term],
    ) -> Result<Environment, Fault>;

    /// Derives, as a premise, the value of a term in which some more names have values.
    fn with(&self, prover: &mut Prover, bound: Environment, term: &Term) -> Result<Term, Stop>;
}

pub struct Prover<'a> {
    pub machine: Machine<'a>,
    notation: Notation,
    builder: Builder,
    /// The premises so far of the node that is being derived.
    premises: Vec<Node>,
    /// What that node has printed, by its own rule.
    printed: Option<Rc<[u8]>>,
    /// The last node has ended in a fault or an exception, which nothing has caught.
    pub failing: bool,
}

impl<'a> Prover<'a> {
    pub fn new(machine: Machine<'a>, notation: Notation, builder: Builder) -> Self {
        Self { machine, notation, builder, premises: vec![], printed: None, failing: false }
    }

    /// The tree of the last term that was derived, as far as it goes, unless a limit was met.
    pub fn tree(&mut self) -> Option<Node> {
        self.premises.pop()
    }

    /// Derives the value of a term, as the next premise.
    pub fn premise(&mut self, scope: &impl Scoping, term: &Term) -> Result<Term, Stop> {
        self.node(scope, term, |prover| {
            scope.rule(prover, term).unwrap_or_else(|| prover.shared_rule(scope, term))
        })
    }

    /// Derives the values of all the parts of a term from the `first` on, and puts them in their places.
    fn with_values(
        &mut self,
        scope: &impl Scoping,
        term: &Term,
        first: usize,
    ) -> Result<Term, Stop> {
        let mut parts: Vec<_> = term.kind.parts().into_iter().cloned().collect();
        for index in self.machine.in_order(term).into_iter().filter(|&index| index >= first) {
            parts[index] = self.premise(scope, &parts[index])?;
        }
        let mut values = parts.into_iter();
        Ok(term.map_parts(|part| values.next().unwrap_or(part.clone())))
    }

    /// Derives the values of the function and the arguments of a call, in the order that holds there.
    pub fn operands(
        &mut self,
        scope: &impl Scoping,
        call: &Term,
        parts: &[&Term],
    ) -> Result<Vec<Term>, Stop> {
        let (mut values, is_reversed) = (vec![], self.machine.follows_ocaml(call));
        for index in 0..parts.len() {
            values.push(self.premise(
                scope,
                parts[if is_reversed { parts.len() - 1 - index } else { index }],
            )?);
        }
        is_reversed.then(|| values.reverse());
        Ok(values)
    }

    /// As `premise`, by the given rule.
    pub fn node<S: Scoping>(
        &mut self,
        scope: &S,
        term: &Term,
        rule: impl FnOnce(&mut Self) -> Concluded,
    ) -> Result<Term, Stop> {
        let within_limit =
            |size| if size > MAX_SIZE { Err(Fault::TermSize.at(term)) } else { Ok(()) };
        within_limit(term.size.max(scope.size()).max(self.machine.store_size()))?;
        self.builder.open(term.size + self.machine.store_size()).map_err(|fault| fault.at(term))?;
        let (earlier, store) = (take(&mut self.premises), self.machine.store.clone());
        let concluded = rule(self);
        let premises = replace(&mut self.premises, earlier);
        let was_failing = replace(&mut self.failing, concluded.is_err());
        let (rule, outcome) = match &concluded {
            Ok((rule, value)) => (format!("{}{rule}", S::PREFIX), Some(value.clone())),
            Err(Stop(fault, _)) if fault.is_limit() => return Err(fault.clone().at(term)),
            Err(Stop(fault, place)) => match self.machine.exception(fault, place) {
                Some(exception) if was_failing => {
                    (format!("{}Propagate", S::PREFIX), Some(exception.raised()))
                }
                Some(exception) => (format!("{}Raise", S::PREFIX), Some(exception.raised())),
                None => (if was_failing { OPEN } else { FAILED }.into(), None),
            },
        };
        within_limit(outcome.as_ref().map_or(0, |value| value.size))?;
        let notation = self.notation;
        let outcome = outcome
            .map_or(String::from("?").into(), |value| notation.state(&value, &self.machine.store));
        let conclusion =
            (scope.context(notation).then_as(Role::Term, notation.state(term, &store)))
                .then(scope.arrow())
                .then_as(Role::Outcome, outcome);
        let conclusion =
            with_output(conclusion, self.printed.take().map(|text| notation.output(&text)));
        let node = self
            .builder
            .close(rule.into(), conclusion, premises)
            .map_err(|fault| fault.at(term))?;
        self.premises.push(node);
        concluded.map(|(_, value)| value)
    }

    pub fn take(&mut self, Step { rule, result, effect }: Step) -> (&'static str, Term) {
        self.printed = self.machine.perform(effect);
        (rule, result)
    }

    /// The value, or else `raise v` for an exception.
    pub fn catch(&mut self, outcome: Result<Term, Stop>) -> Result<Term, Stop> {
        outcome.or_else(|stop| {
            let exception = self.machine.exception(&stop.0, &stop.1).ok_or(stop)?;
            self.failing = false;
            Ok(exception.raised())
        })
    }

    fn shared_rule<S: Scoping>(&mut self, scope: &S, term: &Term) -> Concluded {
        let here = |fault: Fault| fault.at(term);
        Ok(match &term.kind {
            Kind::Binary(
                operator @ (Operator::And | Operator::Or | Operator::Sequence),
                left,
                right,
            ) => {
                let left = self.premise(scope, left)?;
                match operator {
                    Operator::And if truth(&left).map_err(here)? => {
                        ("AndTrue", self.premise(scope, right)?)
                    }
                    Operator::And => ("AndFalse", left),
                    Operator::Or if truth(&left).map_err(here)? => ("OrTrue", left),
                    Operator::Or => ("OrFalse", self.premise(scope, right)?),
                    _ => ("Seq", self.premise(scope, right)?),
                }
            }
            Kind::If(test, yes, no) => {
                match (truth(&self.premise(scope, test)?).map_err(here)?, no) {
                    (true, _) => ("IfTrue", self.premise(scope, yes)?),
                    (false, Some(no)) => ("IfFalse", self.premise(scope, no)?),
                    (false, None) => ("IfFalse", term.unit()),
                }
            }
            Kind::Let(definition, body) => {
                let values = definition.bindings.iter().map(|binding| {
                    // A function that the `let` itself defines needs no premise.
                    if definition.defines_function(binding) {
                        Ok(binding.value.clone())
                    } else {
                        self.premise(scope, &binding.value)
                    }
                });
                let values = values.collect::<Result<Vec<_>, _>>()?;
                let bound = scope.define(&self.machine, definition, &values);
                (definition.rule(), scope.with(self, bound.map_err(here)?, body)?)
            }
            Kind::Match(subject, arms) if !term.kind.is_handler() => {
                let subject = self.premise(scope, subject)?;
                ("Match", self.select(scope, term, &subject, arms)?)
            }
            Kind::Match(first, arms) | Kind::Try(first, arms) => {
                let outcome = self.premise(scope, first);
                match self.catch(outcome)? {
                    raised if raised.as_raised().is_some() => {
                        ("Catch", self.select(scope, term, &raised, arms)?)
                    }
                    value if matches!(term.kind, Kind::Try(..)) => ("Try", value),
                    value => ("Match", self.select(scope, term, &value, arms)?),
                }
            }
            Kind::While(test, body) if truth(&self.premise(scope, test)?).map_err(here)? => {
                self.premise(scope, body)?;
                ("WhileTrue", self.premise(scope, term)?)
            }
            Kind::While(..) => ("WhileFalse", term.unit()),
            Kind::For(each) => self.for_loop(scope, term, each)?,
            Kind::Project(tuple, component) => {
                ("Proj", project(&self.premise(scope, tuple)?, *component).map_err(here)?)
            }
            Kind::Operation(..) => {
                let redex = self.with_values(scope, term, 1)?;
                self.delta::<S>(&redex)?
            }
            // Data, and the operations that need all their parts.
            kind => {
                let redex = self.with_values(scope, term, 0)?;
                match redex.is_value {
                    true => (kind.rule(), redex),
                    false => {
                        self.take(self.machine.axiom(&redex).map_err(|fault| fault.at(&redex))?)
                    }
                }
            }
        })
    }

    fn for_loop(&mut self, scope: &impl Scoping, term: &Term, each: &Loop) -> Concluded {
        let (from, to) = (self.premise(scope, &each.from)?, self.premise(scope, &each.to)?);
        for count in counts(&from, &to, each.upward).map_err(|fault| fault.at(term))? {
            let bound =
                each.index.bind(&count, &self.machine.store).map_err(|fault| fault.at(term))?;
            scope.with(self, bound, &each.body)?;
        }
        Ok(("For", term.unit()))
    }

    /// The value of the first arm that matches a value or a `raise v`. Each guard that is tried is
    /// a premise, and cannot change what the patterns see.
    pub fn select(
        &mut self,
        scope: &impl Scoping,
        term: &Term,
        subject: &Term,
        arms: &Arms,
    ) -> Result<Term, Stop> {
        let here = |fault: Fault| fault.at(term);
        let (store, exception) = (self.machine.store.clone(), subject.as_raised());
        let is_try = matches!(term.kind, Kind::Try(..));
        for arm in arms
            .arms
            .iter()
            .filter(|arm| (is_try || arm.is_for_exceptions()) == exception.is_some())
        {
            let Some(bound) =
                arm.pattern.matches(exception.unwrap_or(subject), &store).map_err(here)?
            else {
                continue;
            };
            let guard = arm.guard.as_ref().map(|guard| scope.with(self, bound.clone(), guard));
            if guard.transpose()?.map_or(Ok(true), |guard| truth(&guard)).map_err(here)? {
                return scope.with(self, bound, &arm.body);
            }
        }
        self.failing = exception.is_some();
        Err(exception
            .map_or(here(Fault::NoMatch), |exception| Fault::Raised(exception.clone()).at(subject)))
    }

    /// A value that is no λ, applied to values. What a library function unfolds to is a premise.
    pub fn delta<S: Scoping>(&mut self, redex: &Term) -> Concluded {
        if redex.is_value {
            return Ok(("Delta", redex.clone()));
        }
        Ok(match self.machine.delta(redex).map_err(|fault| fault.at(redex))? {
            Applied::Gives(step) => self.take(step),
            Applied::Unfolds(bound, result) => ("Unfold", S::default().with(self, bound, &result)?),
        })
    }
}
