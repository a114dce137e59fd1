//! A term's small steps, one after another, until it has a result or is seen never to get one.

use super::fault::{Fault, Stop};
use super::print::{Notation, Role, Text};
use super::rules::machine::Machine;
use super::rules::small_step::Focus;
use super::term::{MAX_SIZE, Term, state_fingerprint};
use rustc_hash::FxHashMap;

/// A term of a trace.
pub struct Line {
    pub term: Text,
    /// What has led to it, unless it is the program.
    pub rule: Option<String>,
    /// What that has printed.
    pub printed: Vec<u8>,
    /// How many steps have.
    pub steps: usize,
}

/// The most text that the terms of a whole trace may have, unless a limit is given.
const MAX_BYTES: usize = 900_000;

/// How many lines, and how much text, are shown of one that is longer: a screenful or two.
const BEGINNING: (usize, usize) = (50, 4_000);

impl Line {
    fn size(&self) -> usize {
        self.term.plain.len() + self.printed.len()
    }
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

    /// The whole trace up to a term that repeats, or only its beginning if it meets a limit.
    pub fn guarded(self) -> Vec<Result<Line, Stop>> {
        let (program, mut bytes, mut lines) = (self.term.clone(), 0, vec![]);
        let mut why = None;
        for line in (Self { seen: Some(FxHashMap::default()), ..self }) {
            bytes += line.as_ref().map_or(0, Line::size);
            why = match &line {
                Err(Stop(Fault::Limit(limit, _), _)) => {
                    Some(format!("it has no end within {limit}"))
                }
                Err(Stop(Fault::TermSize, _)) => {
                    Some(format!("its term grows past the size limit of {MAX_SIZE} nodes"))
                }
                _ => (bytes > MAX_BYTES).then(|| "it would pass a megabyte".into()),
            };
            if why.is_some() {
                break;
            }
            lines.push(line);
        }
        let Some(why) = why else { return lines };
        let mut bytes = 0;
        let shown = lines.into_iter().flatten().take(BEGINNING.0).take_while(|line| {
            bytes += line.size();
            bytes <= BEGINNING.1 || line.steps == 0
        });
        let shown: Vec<_> = shown.collect();
        let cut = Fault::TraceSize(why, shown.last().map_or(0, |line| line.steps)).at(&program);
        shown.into_iter().map(Ok).chain([Err(cut)]).collect()
    }

    /// What comes after the term that has just been reached.
    fn look_ahead(&mut self) -> Next {
        let state = || state_fingerprint(&self.term, &self.machine.store);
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
        Line { term, rule, printed, steps: self.steps }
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
            let mut contractum = focus.route.path;
            self.term = self.machine.pass_definitions(self.term.clone(), &mut contractum)?;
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
