//! A term's small steps, one after another, until it has a result or is seen never to get one.

use super::fault::{Fault, Stop};
use super::print::{Notation, Role, Text};
use super::rules::machine::Machine;
use super::rules::small_step::Focus;
use super::term::{Term, fingerprint};
use rustc_hash::FxHashMap;

/// A term of a trace.
pub struct Line {
    pub term: Text,
    /// What has led to it, unless it is the program.
    pub rule: Option<String>,
    /// What that has printed.
    pub printed: Vec<u8>,
}

pub struct Trace<'a> {
    machine: Machine<'a>,
    notation: Notation,
    limit: usize,
    /// Only the terms whose next step is a call are lines.
    only_calls: bool,
    /// The number of the step that gave each term and store so far, if repeats are looked for.
    seen: Option<FxHashMap<Vec<u64>, usize>>,
    term: Term,
    steps: usize,
    next: Next,
}

enum Next {
    Program,
    Step(Focus),
    Fail(Stop),
    End,
}

impl<'a> Trace<'a> {
    pub fn new(machine: Machine<'a>, notation: Notation, term: Term, limit: usize) -> Self {
        Self {
            machine,
            notation,
            limit,
            only_calls: false,
            seen: None,
            term,
            steps: 0,
            next: Next::Program,
        }
    }

    pub fn only_calls(self, only_calls: bool) -> Self {
        Self { only_calls, ..self }
    }

    pub fn stopping_at_repeats(self, stops: bool) -> Self {
        Self { seen: stops.then(FxHashMap::default), ..self }
    }

    /// What comes after the term that has just been reached.
    fn look_ahead(&mut self) -> Next {
        let state = || self.machine.store.iter().chain([&self.term]).map(fingerprint).collect();
        match self.seen.as_mut().and_then(|seen| seen.insert(state(), self.steps)) {
            Some(earlier) => Next::Fail(Fault::Repeats(earlier).at(&self.term)),
            None => self.machine.focus(&self.term).map_or(Next::End, Next::Step),
        }
    }

    fn line(&self, contractum: Option<&[usize]>, rule: Option<String>, printed: Vec<u8>) -> Line {
        let redex =
            if let Next::Step(focus) = &self.next { Some(&focus.route.path[..]) } else { None };
        let marks = [
            redex.map(|path| (path, Role::Redex)),
            contractum.map(|path| (path, Role::Contractum)),
        ];
        let marks: Vec<_> = marks.into_iter().flatten().collect();
        let hides_definitions = self.machine.keeps_names && self.steps > 0;
        let term = Notation { hides_definitions, ..self.notation }.marking(
            &self.term,
            &self.machine.store,
            &marks,
        );
        Line { term, rule, printed }
    }

    /// Takes steps up to the next term that is shown.
    fn advance(&mut self, mut focus: Focus) -> Result<Line, Stop> {
        let (first, mut printed) = (self.steps + 1, vec![]);
        loop {
            let taken = self.machine.step(&focus)?;
            if self.steps == self.limit {
                return Err(Fault::Limit(self.limit, "steps").at(&self.term));
            }
            (self.term, self.steps) = (taken.term, self.steps + 1);
            printed.extend(taken.printed.iter().flat_map(|text| text.iter()));
            let contractum = self.pass_definitions(focus.route.path)?;
            match self.look_ahead() {
                Next::Step(next) if self.only_calls && !self.machine.calls(&next) => focus = next,
                next => {
                    self.next = next;
                    return Ok(match self.steps - first {
                        0 => self.line(Some(&contractum), Some(taken.rule.into()), printed),
                        more => self.line(None, Some(format!("{} steps", more + 1)), printed),
                    });
                }
            }
        }
    }

    /// Takes the steps that change nothing in sight. Gives where the last one that did has ended up.
    fn pass_definitions(&mut self, mut contractum: Vec<usize>) -> Result<Vec<usize>, Stop> {
        while self.machine.keeps_names
            && let Some(focus) =
                self.machine.focus(&self.term).filter(|focus| self.machine.only_defines(focus))
        {
            self.term = self.machine.step(&focus)?.term;
            if contractum.starts_with(&focus.route.path) {
                contractum = focus.route.path;
            }
        }
        Ok(contractum)
    }
}

impl Iterator for Trace<'_> {
    type Item = Result<Line, Stop>;

    fn next(&mut self) -> Option<Self::Item> {
        match std::mem::replace(&mut self.next, Next::End) {
            Next::Program => {
                self.next = self.look_ahead();
                Some(Ok(self.line(None, None, vec![])))
            }
            Next::Step(focus) => Some(self.advance(focus)),
            Next::Fail(stop) => Some(Err(stop)),
            Next::End => None,
        }
    }
}
