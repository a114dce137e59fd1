//! What has gone wrong in a step, where a usual mistake explains it.

use super::count;
use super::fault::{Checked, Trouble};
use super::reader::{State, quote};
use crate::fault::{Fault, Stop};
use crate::miscopy;
use crate::print::Notation;
use crate::rules::binding::{after_parameters, arguments, defined};
use crate::rules::machine::{Machine, Strategy};
use crate::rules::many_steps::Arrival;
use crate::term::substitute::variables;
use crate::term::{Environment, Kind, Store, Term, agrees, largest_like};
use std::rc::Rc;

/// The most steps that a line is suspected of taking at once.
const MAX_SKIPPED: usize = 20;

/// In a larger term, no other redex is tried.
const MAX_SEARCHED: usize = 1_000;

/// After so many `⇝*` have run to the limit, the others of an answer are not followed.
const MAX_ENDLESS: usize = 3;

/// Advice that does not hold where every step is asked for.
pub const SEVERAL: &str = "; `~>*` stands for several";

/// Whether a line says that the machine has come to this term.
pub fn is_shown_as(line: &State, term: &Term, machine: &Machine) -> bool {
    shows(line, term, &machine.store, machine.keeps_names)
}

fn shows(line: &State, term: &Term, store: &Store, keeps_names: bool) -> bool {
    if !keeps_names {
        return line.is(term, store);
    }
    let line = State { term: visible(&line.term), store: line.store.iter().map(visible).collect() };
    line.is(&visible(term), &store.iter().map(visible).collect())
}

/// Without the `let`s that `--names` hides.
fn visible(term: &Term) -> Term {
    fn without_definitions(term: &Term) -> Term {
        let term = term.map_parts(without_definitions);
        term.after_definition().cloned().unwrap_or(term)
    }
    without_definitions(&term.ready_to_hide())
}

pub fn by(strategy: Strategy) -> &'static str {
    match strategy {
        Strategy::Value => "by value",
        Strategy::Name => "by name",
        Strategy::Normal => "in normal order",
        Strategy::Applicative => "in applicative order",
    }
}

/// Follows the `⇝*` of an answer.
pub struct Searches {
    limit: usize,
    endless: usize,
    /// If not, `⇝*` stands for one step at most.
    may_skip: bool,
}

impl Searches {
    pub fn new(limit: usize, may_skip: bool) -> Self {
        Self { limit: if may_skip { limit } else { 1 }, endless: 0, may_skip }
    }

    /// Steps from a term to a line, which may say how many `steps` that takes.
    pub fn reach(
        &mut self,
        machine: &mut Machine,
        term: &Term,
        line: &State,
        steps: Option<usize>,
        notation: Notation,
    ) -> Checked<Arrival> {
        if self.endless == MAX_ENDLESS {
            return Err(Trouble::wrong(format!(
                "this is not checked, as {MAX_ENDLESS} lines before it have met the limit"
            )));
        }
        let (keeps_names, mut first) = (machine.keeps_names, None);
        let found =
            machine.search(term, self.limit, largest_like(&line.term), |term, store, taken| {
                let is_there = shows(line, term, store, keeps_names);
                first = first.or(is_there.then_some(taken));
                is_there && steps.is_none_or(|steps| taken == steps)
                    || first.is_some() && steps.is_some_and(|steps| taken > steps)
            });
        match (found, first, steps) {
            (Ok(arrival), ..)
                if arrival.is_wanted && steps.is_none_or(|steps| steps == arrival.steps) =>
            {
                Ok(arrival)
            }
            _ if !self.may_skip => {
                Err(Trouble::wrong("this is not one step, and the exercise asks for every step"))
            }
            (_, Some(taken), Some(steps)) => {
                Err(Trouble::wrong(format!("this does not take {}", count(steps, "step")))
                    .answer(format!("it takes {taken}")))
            }
            (Ok(arrival), ..) => {
                let last = quote(notation, &arrival.term, &machine.store);
                Err(Trouble::wrong(format!(
                    "no number of steps {} gives this",
                    by(machine.strategy)
                ))
                .answer(format!("the steps end at {last}")))
            }
            (Err(Stop(fault, _)), ..) => {
                self.endless += 1;
                Err(Trouble::wrong(match fault {
                    Fault::Limit(limit, _) => {
                        format!("this is not reached within the limit of {limit} steps")
                    }
                    _ => "this is not reached before the term grows past the size limit".into(),
                }))
            }
        }
    }
}

/// With η there is a choice: it may be used anywhere, or left for later. These choices give the line.
pub fn beside_eta<'a>(
    machine: &'a Machine,
    term: &'a Term,
    line: &'a State,
) -> impl Iterator<Item = (&'static str, Term)> {
    let mut without = Machine { has_eta: false, ..machine.clone() };
    let other = machine.has_eta.then(|| without.advance(term).ok().flatten()).flatten();
    let other =
        other.filter(|it| it.printed.is_none() && Rc::ptr_eq(&without.store, &machine.store));
    let reduced = |path: Vec<_>| Some(("Eta", term.plugging(&path, machine.eta(term.at(&path))?)));
    let by_eta = machine.has_eta.then(|| paths(term)).into_iter().flatten().filter_map(reduced);
    other
        .map(|it| (it.rule, it.term))
        .into_iter()
        .chain(by_eta)
        .filter(|it| is_shown_as(line, &it.1, machine))
}

/// Those of all the subterms, outermost first.
fn paths(term: &Term) -> Vec<Vec<usize>> {
    let mut paths = Vec::from_iter((term.size <= MAX_SEARCHED).then(Vec::new));
    for at in 0.. {
        let Some(path) = paths.get(at).cloned() else { break };
        paths.extend(
            (0..term.at(&path).kind.parts().len()).map(|index| [&path[..], &[index]].concat()),
        );
    }
    paths
}

/// Why a term does not step to a line, when it does to the `next` state, if to any.
pub fn explain(
    machine: &Machine,
    term: &Term,
    line: &State,
    next: Result<Option<State>, Stop>,
    notation: Notation,
) -> Trouble {
    let usual = usual_cause(machine, term, line, notation);
    match next {
        Ok(Some(next)) => {
            let cause = usual.unwrap_or_else(|| match agrees(&line.term, &next.term) {
                true => "the store is not the one that the step leaves".into(),
                false => format!("{} does not step to this", notation.quote(term)),
            });
            Trouble::wrong(cause)
                .answer(format!("the right line is {}", quote(notation, &next.term, &next.store)))
        }
        Ok(None) => {
            let goal = machine.strategy.result();
            let cause = format!("{} is {goal}, and takes no step", notation.quote(term));
            Trouble::wrong(usual.iter().fold(cause, |cause, usual| format!("{cause}: {usual}")))
        }
        Err(stop) => stopped(&stop, "there is no step to take", notation),
    }
}

/// For a fault of the evaluation itself.
pub fn stopped(stop: &Stop, what: &str, notation: Notation) -> Trouble {
    match stop.explain(notation) {
        error if stop.0.is_limit() || matches!(stop.0, Fault::Identity) => {
            Trouble::Unreadable(error)
        }
        error => Trouble::wrong(format!("{what}: {}", error.title)),
    }
}

pub fn usual_cause(
    machine: &Machine,
    term: &Term,
    line: &State,
    notation: Notation,
) -> Option<String> {
    if is_shown_as(line, term, machine) {
        return Some(
            "this is the same term again; renaming a variable or writing out a name is no step, and `=` joins such lines".into(),
        );
    }
    let steps_to = |mut other: Machine| matches!(other.advance(term), Ok(Some(taken)) if is_shown_as(line, &taken.term, &other));
    let strategies = [Strategy::Name, Strategy::Value, Strategy::Normal, Strategy::Applicative];
    let other =
        strategies.into_iter().find(|&strategy| steps_to(Machine { strategy, ..machine.clone() }));
    let skipped = machine.clone().search(term, MAX_SKIPPED, usize::MAX, |term, store, _| {
        shows(line, term, store, machine.keeps_names)
    });
    let own = by(machine.strategy);
    match (other.map(by), skipped.ok().filter(|it| it.is_wanted).map(|it| it.steps)) {
        (Some(other), Some(steps)) => Some(format!(
            "this is the step of another strategy, {other}; {own} it takes {steps} steps"
        )),
        (Some(other), None) => {
            Some(format!("this is the step of another strategy, {other}, and not {own}"))
        }
        (None, Some(steps)) => Some(format!("this takes {steps} steps as one{SEVERAL}")),
        _ if steps_to(Machine { keeps_names: true, ..machine.clone() }) => {
            Some("this keeps a function as its name, as only --names does".into())
        }
        _ if steps_to(Machine { has_eta: true, ..machine.clone() }) => {
            Some("this is a step by η, which needs --eta".into())
        }
        _ => other_redex(machine, term, line, notation).or_else(|| miscopied(machine, term, line)),
    }
}

fn other_redex(machine: &Machine, term: &Term, line: &State, notation: Notation) -> Option<String> {
    let gives_it = |path: &Vec<usize>| {
        let mut machine = machine.clone();
        machine.axiom(term.at(path)).is_ok_and(|step| {
            machine.perform(step.effect);
            is_shown_as(line, &term.plugging(path, step.result), &machine)
        })
    };
    let path = paths(term).into_iter().filter(|path| !term.at(path).has_head()).find(gives_it)?;
    Some(format!(
        "this contracts another redex, {}, which is not the next {}",
        notation.quote(term.at(&path)),
        by(machine.strategy)
    ))
}

fn miscopied(machine: &Machine, term: &Term, line: &State) -> Option<String> {
    let focus = machine.focus(term)?;
    let (body, bound) = substitution(focus.redex(), &machine.store)?;
    let fits = |slip: &Term| agrees(&line.term, &term.replacing(&focus.route.path, slip.clone()));
    let mut left = variables([&line.term]);
    variables([term]).iter().for_each(|beside| _ = left.remove(beside));
    miscopy::explain(&body, &bound, &left, fits)
}

/// What a redex substitutes into, and what it puts there.
pub fn substitution(redex: &Term, store: &Store) -> Option<(Term, Environment)> {
    match &redex.kind {
        Kind::Apply(callee, argument) if let Kind::Function(function) = &callee.kind => Some((
            after_parameters(callee, function, 1),
            arguments(callee, function, argument, store).ok()?,
        )),
        Kind::Let(definition, body) => Some((
            body.clone(),
            defined(definition, &Vec::from_iter(definition.values().cloned()), store).ok()?,
        )),
        Kind::Match(subject, arms) => arms
            .arms
            .iter()
            .find_map(|arm| Some((arm.body.clone(), arm.pattern.matches(subject, store).ok()??))),
        _ => None,
    }
}
