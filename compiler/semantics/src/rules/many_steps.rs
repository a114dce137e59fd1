//! Any number of small steps: `e ⇝* e'`, and the search for a term that two others both reach.

use super::machine::Machine;
use super::small_step::{Focus, Taken};
use crate::fault::{Fault, MAX_TOTAL_SIZE, Stop};
use crate::term::{MAX_SIZE, Store, Term, fingerprint};
use rustc_hash::FxHashSet;

/// How many congruence rules above its redex a deep term is cut, to take some steps in that part.
const WINDOW: usize = 32;

/// Where some steps have led.
pub struct Arrival {
    pub term: Term,
    pub steps: usize,
    pub printed: Vec<u8>,
    /// It is the term that was looked for, and not just the last.
    pub is_wanted: bool,
}

impl Machine<'_> {
    /// The next step as a trace shows it, if there is one.
    pub fn advance(&mut self, term: &Term) -> Result<Option<Taken>, Stop> {
        let Some(focus) = self.focus(term) else { return Ok(None) };
        let taken = self.step(&focus)?;
        Ok(Some(Taken { term: self.pass_definitions(taken.term, &mut vec![])?, ..taken }))
    }

    /// Steps until a term is `wanted`, given its store and the number of steps, or none is left to
    /// take. None that is larger than `largest` is wanted. Only a limit is an error.
    pub fn search(
        &mut self,
        term: &Term,
        limit: usize,
        largest: usize,
        mut wanted: impl FnMut(&Term, &Store, usize) -> bool,
    ) -> Result<Arrival, Stop> {
        let mut arrival =
            Arrival { term: term.clone(), steps: 0, printed: vec![], is_wanted: false };
        while !wanted(&arrival.term, &self.store, arrival.steps) {
            self.hurry(&mut arrival, limit, largest);
            match self.advance(&arrival.term) {
                Ok(Some(_)) if arrival.steps == limit => {
                    return Err(Fault::Limit(limit, "steps").at(term));
                }
                Ok(Some(Taken { term, printed, .. })) => {
                    arrival.printed.extend(printed.iter().flat_map(|text| text.iter()));
                    (arrival.term, arrival.steps) = (term, arrival.steps + 1);
                }
                Err(stop) if stop.0.is_limit() => return Err(stop),
                _ => return Ok(arrival),
            }
        }
        Ok(Arrival { is_wanted: true, ..arrival })
    }

    /// Takes the steps deep inside a term whose outside is too large to be wanted. From the root, each
    /// would cost as much as the term is deep.
    fn hurry(&mut self, arrival: &mut Arrival, limit: usize, largest: usize) {
        let may = arrival.term.size > largest && !self.keeps_names && !self.has_eta;
        let Some(Focus { route, .. }) = may.then(|| self.focus(&arrival.term)).flatten() else {
            return;
        };
        let Some(&(depth, demand)) = route.stops.iter().nth_back(WINDOW) else { return };
        let (path, mut part) =
            (&route.path[..depth], arrival.term.at(&route.path[..depth]).clone());
        let outside = arrival.term.size - part.size;
        while outside > largest
            && arrival.steps < limit
            && outside + part.size + self.store_size() <= MAX_SIZE
            && let Some(focus) = self.focus_for(&part, demand)
            && (1..2 * WINDOW).contains(&focus.route.stops.len())
            && let Ok(Taken { term, printed, .. }) = self.step(&focus)
        {
            arrival.printed.extend(printed.iter().flat_map(|text| text.iter()));
            (part, arrival.steps) = (term, arrival.steps + 1);
        }
        arrival.term = arrival.term.plugging(path, part);
    }

    /// Steps two terms in turn, until they meet or both end. Gives where each has come to.
    pub fn join(&self, terms: [&Term; 2], limit: usize) -> Result<[Term; 2], Stop> {
        let mut sides = terms.map(|term| (self.clone(), term.clone()));
        let (mut seen, mut total) = ([FxHashSet::default(), FxHashSet::default()], 0);
        for _ in 0..=limit {
            let mut has_moved = false;
            for (side, (machine, term)) in sides.iter_mut().enumerate() {
                let number = fingerprint(term);
                if seen[1 - side].contains(&number) {
                    return Ok([term.clone(), term.clone()]);
                }
                seen[side].insert(number);
                if let Some(taken) = machine.advance(term)? {
                    (total, *term, has_moved) = (total + term.size, taken.term, true);
                }
            }
            if !has_moved {
                return Ok(sides.map(|side| side.1));
            }
            if total > MAX_TOTAL_SIZE {
                return Err(Fault::DerivationSize.at(terms[0]));
            }
        }
        Err(Fault::Limit(limit, "steps").at(terms[0]))
    }
}
