//! Checking a trace: each line against the one before it, and the last for being the end.

use super::fault::{Checked, Faults, Trouble, complaint};
use super::reader::{Reader, State, quote};
use super::slips::{self, Searches, is_shown_as};
use super::{Brief, rule_names};
use crate::options::Options;
use crate::print::Notation;
use crate::rules::machine::{Machine, is_about_exceptions};
use crate::rules::many_steps::Arrival;
use crate::term::substitute::{substitute, variables};
use crate::term::{Agreement, Kind, Term, agreement, state_fingerprint};
use crate::trace::Trace;
use rustc_hash::FxHashSet;
use stilt_syntax::answer::{Link, Read, Step};

/// The last line that has been checked.
struct Position<'a> {
    /// It holds the store.
    machine: Machine<'a>,
    /// What the line means, with what its text does not show: the floats that integer literals stand
    /// for, and the functions that have stayed names.
    term: Term,
    /// The line with the names that its writer has chosen, where its text shows all that matters.
    written: Term,
    steps: usize,
}

struct Checker<'a> {
    at: Position<'a>,
    notation: Notation,
    options: Options,
    searches: Searches,
}

pub fn check(
    mut reader: Reader,
    machine: Machine,
    steps: &[Step],
    options: Options,
    searches: Searches,
    brief: Brief,
    faults: &mut Faults,
) -> Read<()> {
    let first = reader.state(&steps[0].phrase)?;
    if !faults.record(steps[0].phrase.span(), brief.check_start(&first))? {
        return Ok(());
    }
    let start = machine.at(&first.term, &first.store);
    let at = Position {
        machine: start.clone(),
        term: first.term.clone(),
        written: first.term.clone(),
        steps: 0,
    };
    let notation = Notation { hides_definitions: machine.keeps_names, ..reader.notation };
    let mut checker = Checker { at, notation, options, searches };
    let (mut seen, mut is_right, mut repeats) = (FxHashSet::from_iter([key(&first)]), true, false);
    for step in &steps[1..] {
        let line = reader.state(&step.phrase)?;
        repeats = if step.link == Link::Same { repeats } else { !seen.insert(key(&line)) };
        let checked = checker.line(step, line);
        is_right = faults.record(step.phrase.span(), checked)?;
        if !is_right && brief.exercise.is_some() {
            break;
        }
    }
    let last = &steps[steps.len() - 1];
    if is_right && !brief.is_unfinished && !(repeats && last.link == Link::One) {
        let trace = Trace::new(
            Machine { shows_exceptions: is_about_exceptions(&first.term), ..start },
            reader.notation,
            first.term.clone(),
            options.limit,
        );
        let checked = checker.end(&first.term, trace.only_calls(options.calls), repeats);
        faults.record(last.phrase.span(), checked)?;
    }
    Ok(())
}

fn key(state: &State) -> Vec<u64> {
    state_fingerprint(&state.term, &state.store)
}

impl<'a> Checker<'a> {
    /// Moves on to the line, whether or not it is right.
    fn line(&mut self, Step { phrase, link }: &Step, line: State) -> Checked {
        let (mut machine, note) = (self.at.machine.clone(), &phrase.note);
        let is_many =
            *link != Link::One || note.steps.is_some() || self.options.calls && note.rule.is_none();
        let reached = match link {
            Link::Same => self.same(&line).map(|it| (it, vec![])),
            _ if is_many => self
                .searches
                .reach(&mut machine, &self.at.term, &line, note.steps, self.notation)
                .map(|it| (it, vec![])),
            _ => self.step(&mut machine, &line),
        };
        match complaint(reached)? {
            Ok((Arrival { term, steps, printed, .. }, rules)) => {
                self.arrive(machine, term, line, steps);
                if !is_many {
                    rule_names::check(note, "", &rules)?;
                }
                rule_names::check_output(note, &printed, self.notation)
            }
            Err(complaint) => {
                let term = self.with_named_functions(&machine, &line.term);
                let store = line
                    .store
                    .iter()
                    .map(|cell| self.with_named_functions(&machine, cell))
                    .collect();
                let mut machine = machine.at(&term, &store);
                let term = machine.pass_definitions(term.clone(), &mut vec![]).unwrap_or(term);
                let steps = self.at.steps.saturating_add(note.steps.unwrap_or(1));
                self.at = Position { machine, written: term.clone(), term, steps };
                Err(Trouble::Wrong(complaint))
            }
        }
    }

    fn same(&self, line: &State) -> Checked<Arrival> {
        let Position { machine, term, .. } = &self.at;
        match is_shown_as(line, term, machine) {
            true => Ok(Arrival { term: term.clone(), steps: 0, printed: vec![], is_wanted: true }),
            false => {
                Err(Trouble::wrong("this is not the term before it again; a step is written `~>`"))
            }
        }
    }

    /// One step, and the names of its rule.
    fn step(
        &self,
        machine: &mut Machine<'a>,
        line: &State,
    ) -> Checked<(Arrival, Vec<&'static str>)> {
        let Position { term, written, machine: before, .. } = &self.at;
        let arrival = |term, printed: &[u8]| Arrival {
            term,
            steps: 1,
            printed: printed.into(),
            is_wanted: true,
        };
        let next = machine.advance(term);
        if let Ok(Some(taken)) = &next
            && is_shown_as(line, &taken.term, machine)
        {
            // β and η may give the same term.
            let rules = [taken.rule]
                .into_iter()
                .chain(slips::beside_eta(before, term, line).map(|it| it.0));
            return Ok((
                arrival(taken.term.clone(), taken.printed.as_deref().unwrap_or_default()),
                rules.collect(),
            ));
        }
        if let Some((rule, term)) = slips::beside_eta(before, term, line).next() {
            *machine = before.clone();
            return Ok((arrival(term, &[]), vec![rule]));
        }
        // The right line is given with the writer's own names.
        let mut again = before.clone();
        let next = again.advance(written);
        Err(slips::explain(
            before,
            written,
            line,
            next.map(|it| it.map(|it| State::new(&it.term, &again.store))),
            self.notation,
        ))
    }

    fn arrive(&mut self, machine: Machine<'a>, truth: Term, line: State, steps: usize) {
        let is_plain = !machine.keeps_names && agreement(&line.term, &truth) == Agreement::Same;
        // The place that such an exception holds is where the term once stood, and only the line knows it.
        let has_place =
            |part: &Term| matches!(&part.kind, Kind::Construct(it, _) if it.has_position());
        let term =
            if is_plain && truth.find(&has_place).is_some() { line.term.clone() } else { truth };
        let written = if is_plain { line.term } else { term.clone() };
        let machine = machine
            .at(&term.with(Kind::Tuple(vec![term.clone(), written.clone()])), &machine.store);
        self.at = Position { machine, term, written, steps: self.at.steps.saturating_add(steps) };
    }

    /// Under `--names` a line shows neither the functions that have been defined, nor those that are
    /// still to be. After a fault they are taken from the line before.
    fn with_named_functions(&self, machine: &Machine, term: &Term) -> Term {
        if !machine.keeps_names {
            return term.clone();
        }
        let known = machine.definitions.iter().map(|defined| &defined.function).rev();
        let known: Vec<_> =
            [&self.at.term].into_iter().chain(&*self.at.machine.store).chain(known).collect();
        let mut term = term.clone();
        let mut tried = FxHashSet::default();
        while let Some(name) =
            variables([&term]).into_iter().filter(|name| !tried.contains(name)).min()
        {
            let is_it = |part: &Term| match &part.kind {
                Kind::Global(global) => global.definition.is_some() && global.name == name,
                Kind::Let(all, _) => {
                    all.names_functions()
                        && all.patterns().any(|it| it.names().iter().any(|it| it.text == name))
                }
                _ => false,
            };
            term = match known.iter().find_map(|known| known.find(&is_it)) {
                Some(found) if let Kind::Let(all, _) = &found.kind => {
                    term.with(Kind::Let(all.clone(), term.clone()))
                }
                Some(global) => substitute(&term, vec![(name.clone(), global.clone())]),
                None => term,
            };
            tried.insert(name);
        }
        term
    }

    /// A trace ends where `step` does: at a result, at a failure, or where its own `trace` is cut off.
    fn end(&self, first: &Term, trace: Trace, repeats: bool) -> Checked {
        let Position { machine, written, steps, .. } = &self.at;
        let mut ahead = machine.clone();
        let Ok(Some(next)) = ahead.advance(written) else { return Ok(()) };
        if next.rule == "Fail" && !is_about_exceptions(first) {
            return Ok(());
        }
        let lines = if self.options.guarded { trace.guarded() } else { last_lines(trace) };
        if let [.., Ok(last), Err(_)] = &lines[..]
            && (repeats || *steps >= last.steps)
        {
            return Ok(());
        }
        let goal = machine.strategy.result();
        Err(Trouble::wrong(format!("the trace stops early: this is not {goal}"))
            .answer(format!("the next line is {}", quote(self.notation, &next.term, &ahead.store))))
    }
}

fn last_lines<T>(lines: impl Iterator<Item = T>) -> Vec<T> {
    lines.fold(vec![], |mut last, line| {
        last.drain(..last.len().saturating_sub(1));
        last.push(line);
        last
    })
}
