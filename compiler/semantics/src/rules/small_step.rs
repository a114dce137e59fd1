//! The small-step semantics by substitution: `e ⇝ e'`.
//!
//! The congruence rules lead from a term down to its redex, and one axiom contracts that.

use super::machine::{Machine, Step};
use super::strategy::{Demand, Goal, Route};
use crate::derivation::{Builder, Node, with_output};
use crate::fault::{Fault, Stop};
use crate::print::{Notation, Role, Text};
use crate::term::{Kind, MAX_SIZE, Term};
use std::rc::Rc;

/// A term that can take a step, as a redex in a context.
pub struct Focus {
    term: Term,
    pub route: Route,
    /// The redex is a context without a handler, around this `raise v`.
    raised: Option<Term>,
}

/// A step that has been taken.
pub struct Taken {
    pub rule: &'static str,
    /// The whole term after it.
    pub term: Term,
    /// What the redex has become.
    pub contractum: Term,
    pub printed: Option<Rc<[u8]>>,
}

impl Focus {
    pub fn redex(&self) -> &Term {
        self.term.at(&self.route.path)
    }

    fn is_dormant(&self) -> bool {
        self.route.stops.last().is_some_and(|stop| stop.1.dormant)
    }

    /// The conclusion of each congruence rule, from the outside, with the path to its premise.
    fn chain(&self) -> Vec<(&Term, &[usize])> {
        let (mut chain, mut term, mut depth) = (vec![], &self.term, 0);
        for &(next, _) in &self.route.stops {
            let path = &self.route.path[depth..next];
            chain.push((term, path));
            (term, depth) = (term.at(path), next);
        }
        chain
    }

    /// `raise v` drops its context up to the nearest handler, which then catches it.
    fn widened(mut self) -> Self {
        let raised = self.redex().clone();
        if raised.as_raised().is_none() {
            return self;
        }
        let chain = self.chain();
        let handler = chain.iter().rposition(|(term, path)| term.kind.is_handler() && *path == [0]);
        let kept = match handler {
            Some(at) if at + 1 == chain.len() => at,
            _ => handler.map_or(0, |at| at + 1),
        };
        self.raised =
            Some(raised).filter(|_| handler.is_none_or(|at| kept > at) && !chain.is_empty());
        self.route.stops.truncate(kept);
        self.route.path.truncate(self.route.stops.last().map_or(0, |stop| stop.0));
        self
    }
}

impl Machine<'_> {
    /// None for a value, or a normal form.
    pub fn focus(&self, term: &Term) -> Option<Focus> {
        self.focus_for(term, self.whole())
    }

    /// As `focus`, for a term whose context makes this demand.
    pub fn focus_for(&self, term: &Term, whole: Demand) -> Option<Focus> {
        let unfolds = self.keeps_names && whole.goal == Goal::Normal;
        let nameless =
            || unfolds.then(|| self.route(term, Demand { goal: Goal::Nameless, ..whole }))?;
        // A strategy that stops at a λ leaves η for last.
        let eta = || self.eta(term).filter(|_| self.strategy.is_weak()).map(|_| Route::default());
        let route = self.route(term, whole).or_else(nameless).or_else(eta)?;
        Some(Focus { term: term.clone(), route, raised: None }.widened())
    }

    /// Whether the step only gives names to functions, which a trace with `--names` does not show.
    pub fn only_defines(&self, focus: &Focus) -> bool {
        let defines =
            matches!(&focus.redex().kind, Kind::Let(definition, _) if definition.names_functions());
        defines && self.keeps_names && !focus.is_dormant()
    }

    /// Whether the step enters a function of the program's that has stayed a name.
    pub fn calls(&self, focus: &Focus) -> bool {
        self.as_defined(focus.redex()).is_some() && !focus.redex().is_partial_call()
    }

    pub fn step(&mut self, focus: &Focus) -> Result<Taken, Stop> {
        let redex = focus.redex();
        let Step { rule, result, effect } = match (&focus.raised, &redex.kind) {
            (Some(raised), _) => Step::pure("Raise", raised.clone()),
            (_, Kind::Let(definition, body)) if self.only_defines(focus) => {
                self.define(definition, body, &focus.term)
            }
            _ => self.axiom(redex).or_else(|fault| {
                let exception =
                    self.exception(&fault, redex).filter(|_| redex.as_raised().is_none());
                let step = |exception: Term| Step::pure("Fail", exception.raised());
                exception.map(step).ok_or_else(|| fault.at(redex))
            })?,
        };
        let (term, printed) =
            (self.plug(&focus.term, &focus.route.path, result.clone()), self.perform(effect));
        if term.size.saturating_add(self.store_size()) > MAX_SIZE {
            return Err(Fault::TermSize.at(redex));
        }
        Ok(Taken { rule, term, contractum: result, printed })
    }

    /// Takes the steps that change nothing in sight under `--names`. The path to the `contractum`
    /// of the last step that did follows it.
    pub fn pass_definitions(
        &mut self,
        mut term: Term,
        contractum: &mut Vec<usize>,
    ) -> Result<Term, Stop> {
        while self.keeps_names
            && let Some(focus) = self.focus(&term).filter(|focus| self.only_defines(focus))
        {
            term = self.step(&focus)?.term;
            if contractum.starts_with(&focus.route.path) {
                *contractum = focus.route.path;
            }
        }
        Ok(term)
    }

    /// The axiom, under the congruence rules that lead to it. Also gives the term after the step.
    pub fn derive_step(
        &mut self,
        focus: &Focus,
        notation: Notation,
        builder: &mut Builder,
    ) -> Result<(Node, Term), Stop> {
        let old_store = self.store.clone();
        let Taken { rule, term: whole, contractum, printed } = self.step(focus)?;
        let mut conclude = |rule, before: &Term, after: &Term, premises| {
            let conclusion = Text::default()
                .then_as(Role::Term, notation.state(before, &old_store))
                .then(" ⇝ ")
                .then_as(Role::Outcome, notation.state(after, &self.store));
            let conclusion =
                with_output(conclusion, printed.as_deref().map(|text| notation.output(text)));
            builder
                .open(before.size)
                .and_then(|()| builder.close(rule, conclusion, premises))
                .map_err(|fault| fault.at(before))
        };
        let mut after = contractum;
        let mut tree = conclude(rule.into(), focus.redex(), &after, vec![])?;
        for (term, path) in focus.chain().into_iter().rev() {
            after = self.plug(term, path, after);
            tree = conclude(congruence(term, path).into(), term, &after, vec![tree])?;
        }
        Ok((tree, whole))
    }
}

/// The name of the rule that lets the subterm at the end of a path take a step.
pub fn congruence(term: &Term, path: &[usize]) -> String {
    // The operator is the first part of an operation, and its operands are counted.
    let number = path[0] + usize::from(!matches!(term.kind, Kind::Operation(..)));
    format!("{}-{number}", term.kind.rule())
}
