//! Checking a tree about evaluation: `e ⇝ e'`, `e ⇓ v` or `Γ ⊢ e → v`.

mod big_step;
mod environment;
mod judgement;
mod reduction;
mod rule;
mod small_step;

use super::brief::starts_as;
use super::fault::Checked;
use super::reader::{Reader, no_judgement};
use super::slips::{Searches, by};
use super::tree::{Judge, Premises, groupings};
use crate::exercise::{Claim, Exercise};
use crate::options::Rules;
use crate::rules::environment::{Scope, extended, is_unfinished};
use crate::rules::machine::{Machine, Strategy};
use crate::rules::strategy::{Demand, Goal};
use crate::term::substitute::constants;
use crate::term::{Environment, Kind, Names, Term, agrees};
use judgement::{Judgement, sides};
use rule::{Hint, Place, Rule};
use std::rc::Rc;
use stilt_syntax::answer::{Phrase, Read};
use stilt_syntax::question::Arrow;

/// Under a fault, so many names of a term are tried both as predefined ones and as variables.
const MAX_DOUBTFUL: usize = 4;

pub struct Evaluation<'a> {
    reader: Reader<'a>,
    machine: Machine<'a>,
    rules: Rules,
    searches: Searches,
}

impl<'a> Evaluation<'a> {
    pub fn new(reader: Reader<'a>, machine: Machine<'a>, rules: Rules, searches: Searches) -> Self {
        Self { reader, machine, rules, searches }
    }

    /// A λ in an environment stands for its closure over the names before it.
    fn environment(&self, entries: Environment) -> Environment {
        fn closed(term: &Term, close: &impl Fn(&Term) -> Term) -> Term {
            match term.kind {
                Kind::Function(_) | Kind::Cases(_) => close(term),
                _ => term.map_parts(|part| closed(part, close)),
            }
        }
        let mut all = Environment::new();
        for (name, value) in entries {
            let value = self
                .reader
                .abbreviations
                .expand_but(&value, |name| all.iter().any(|entry| *entry.0 == *name));
            let close = |function: &Term| {
                Scope::of(extended(&all, vec![])).close(&self.machine, function, vec![])
            };
            let value =
                if value.find(&is_unfinished).is_some() { closed(&value, &close) } else { value };
            all.push((name, value));
        }
        extended(&all, vec![])
    }

    fn places(&self, hint: &Hint) -> Vec<Place> {
        let whole = self.machine.whole();
        let demands = match whole.goal {
            Goal::Normal if self.machine.strategy == Strategy::Normal => {
                vec![whole, Demand { goal: Goal::Head, ..whole }]
            }
            _ => vec![whole],
        };
        let dormant = demands
            .iter()
            .filter(|_| whole.goal == Goal::Normal)
            .map(|&it| Demand { dormant: true, ..it });
        let demands = demands.iter().copied().chain(dormant);
        let matched: &[_] = if self.machine.ints.as_ocaml { &[false, true] } else { &[false] };
        let all = demands
            .flat_map(|demand| matched.iter().map(move |&is_matched| Place { demand, is_matched }));
        hint.place.map_or_else(|| all.collect(), |place| vec![place])
    }

    /// Another strategy under which a big step would follow from its premises.
    fn fitting_strategy(
        &mut self,
        conclusion: &Judgement,
        given: &[Judgement],
    ) -> Option<Strategy> {
        let own = Some(self.machine.strategy)
            .filter(|it| it.is_weak() && self.rules == Rules::BigStep && !given.is_empty())?;
        let other = if own == Strategy::Value { Strategy::Name } else { Strategy::Value };
        self.machine.strategy = other;
        let place = Place { demand: self.machine.whole(), is_matched: false };
        let fits = self.check_at(conclusion, &conclusion.subject.term, place, given).is_ok();
        self.machine.strategy = own;
        fits.then_some(other)
    }

    /// The sets of names that may be variables of the terms around, though they are also predefined.
    fn readings(&self, conclusion: &Judgement, hint: &Hint) -> Vec<Names> {
        let mut all = vec![hint.opaque.clone()];
        if hint.place.is_none() && !self.machine.strategy.is_weak() {
            let bound = constants(&conclusion.subject.term)
                .into_iter()
                .filter(|it| self.reader.converter.has_bound(it));
            for name in bound.take(MAX_DOUBTFUL) {
                let with_it =
                    all.iter().map(|names| names.iter().chain([&name]).cloned().collect());
                all.extend(Vec::from_iter(with_it));
            }
        }
        all
    }

    /// Checks a conclusion whose subject is taken to be this term, and gives the hints for its premises.
    fn check_at(
        &mut self,
        conclusion: &Judgement,
        term: &Term,
        Place { mut demand, is_matched }: Place,
        given: &[Judgement],
    ) -> Checked<Vec<Hint>> {
        let mut machine = self.machine.at(term, &conclusion.store);
        Rc::make_mut(&mut machine.matched_tuples).extend(is_matched.then_some(term.span));
        if conclusion.arrow == Arrow::WeakStep {
            (machine.strategy, demand.goal) = (Strategy::Normal, Goal::Head);
        }
        let mut rule = Rule {
            machine,
            notation: self.reader.notation,
            conclusion,
            demand,
            premises: Premises::new(given.iter().map(|it| &it.subject)),
            given,
            hints: vec![Hint::default(); given.len()],
            asked: Default::default(),
            reader: &mut self.reader,
            printed: vec![],
        };
        rule.apply(self.rules, term, &mut self.searches).map(|()| rule.hints)
    }
}

impl Judge for Evaluation<'_> {
    type Judgement = Judgement;
    type Hint = Hint;

    fn read(&mut self, phrase: &Phrase) -> Read<Option<Judgement>> {
        let (reader, place) = (&mut self.reader, phrase.span());
        let question = reader.phrases.judgement(reader.sources, phrase)?;
        let entries = question.environment.clone().unwrap_or_default();
        let (form, fits) = match (self.rules, question.arrow.map(|arrow| arrow.0)) {
            (Rules::Environment, arrow) => {
                ("Γ ⊢ e → v", matches!(arrow, Some(Arrow::Plain | Arrow::BigStep)))
            }
            (Rules::BigStep, arrow) => (
                "e ⇓ v",
                entries.is_empty()
                    && matches!(arrow, Some(Arrow::Plain | Arrow::BigStep | Arrow::WeakStep)),
            ),
            (_, arrow) => (
                "e ⇝ e'",
                entries.is_empty()
                    && !matches!(
                        arrow,
                        None | Some(Arrow::BigStep | Arrow::WeakStep | Arrow::Constraints)
                    ),
            ),
        };
        let Some((arrow, _)) = question.arrow.filter(|_| fits) else {
            return Err(no_judgement(place, form));
        };
        let store = reader.store(&question.store)?;
        let entries = reader.converter.entries(&entries)?;
        let (subject, result) = sides(reader, &question, &Names::default(), place)?;
        let environment = self.environment(entries);
        Ok(question.claim.map(|_| Judgement {
            environment,
            subject,
            store,
            arrow,
            result,
            phrase: phrase.clone(),
        }))
    }

    fn answers(&mut self, written: &Judgement, exercise: &Exercise) -> Read<bool> {
        let given = &exercise.start;
        let entries = self.environment(given.environment.clone().unwrap_or_default());
        let is_written = |(name, value): &(_, _)| {
            written.environment.iter().any(|own| own.0 == *name && agrees(&own.1, value))
        };
        // The other arrows are spellings of the one that the rules have.
        let relation = |arrow| match arrow {
            Arrow::Plain | Arrow::BigStep | Arrow::SmallStep => None,
            arrow => Some(arrow),
        };
        let has_result = match (&given.claim, &written.result) {
            (Some((Claim::Result(result, _), _)), Some(own)) => {
                agrees(result, &own.term) || agrees(&own.term, result)
            }
            _ => true,
        };
        Ok(starts_as(&written.subject.term, &written.store, given)
            && entries.len() == written.environment.len()
            && entries.iter().all(is_written)
            && relation(written.arrow) == exercise.arrow.and_then(|arrow| relation(arrow.0))
            && has_result)
    }

    fn root_hint(&self) -> Hint {
        Hint {
            place: Some(Place { demand: self.machine.whole(), is_matched: false }),
            ..Hint::default()
        }
    }

    fn check(
        &mut self,
        _: &Phrase,
        conclusion: &Judgement,
        hint: &Hint,
        given: &[Judgement],
        hints: &mut [Hint],
    ) -> Checked {
        let mut first = Ok(());
        for opaque in self.readings(conclusion, hint) {
            let again = conclusion.with_opaque(&opaque, &mut self.reader)?;
            let conclusion = again.as_ref().unwrap_or(conclusion);
            let term = hint.subject.as_ref().unwrap_or(&conclusion.subject.term);
            let terms =
                if self.machine.strategy.is_weak() { vec![term.clone()] } else { groupings(term) };
            let places = self.places(hint);
            for (term, &place) in
                terms.iter().flat_map(|term| places.iter().map(move |place| (term, place)))
            {
                match self.check_at(conclusion, term, place, given) {
                    Ok(found) => {
                        hints.clone_from_slice(&found);
                        hints
                            .iter_mut()
                            .for_each(|it| it.place = it.place.filter(|_| hint.place.is_some()));
                        return Ok(());
                    }
                    Err(trouble) => first = first.and(Err(trouble)),
                }
            }
        }
        match self.fitting_strategy(conclusion, given) {
            Some(other) => first.map_err(|it| {
                it.because(&format!("the premises are those of another strategy, {}", by(other)))
            }),
            None => first,
        }
    }
}
