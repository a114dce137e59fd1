//! The rules of `e ⇝ e'`, and of the relations that are made from it.

use super::rule::{Place, Rule, RuleNames};
use crate::rules::order::is_plain_match;
use crate::rules::small_step::congruence;
use crate::term::{Term, agrees};
use crate::verify::fault::{Checked, Trouble};
use crate::verify::reader::State;
use crate::verify::rule_names;
use crate::verify::slips::{self, Searches};
use stilt_syntax::answer::Phrase;
use stilt_syntax::question::Arrow;

impl Rule<'_, '_> {
    pub fn relation(&mut self, phrase: &Phrase, term: &Term, searches: &mut Searches) -> Checked {
        let names = match (self.conclusion.arrow, &self.conclusion.result) {
            (_, None) => self.no_step(term)?,
            (Arrow::Alpha, Some(other)) if agrees(term, &other.term) => vec!["Alpha".into()],
            (Arrow::Alpha, _) => {
                return Err(Trouble::wrong(
                    "the terms differ in more than the names of bound variables",
                ));
            }
            (Arrow::Beta, Some(other)) => self.join([term, &other.term])?,
            (Arrow::ManySteps, Some(last)) => self.many_steps(term, last, searches)?,
            (_, Some(next)) => self.step(term, next)?,
        };
        self.premises.finish()?;
        rule_names::check(&phrase.note, "", &names)?;
        rule_names::check_output(&phrase.note, &self.printed, self.notation)
    }

    fn no_step(&self, term: &Term) -> Checked<RuleNames> {
        match self.machine.focus(term) {
            Some(focus) => Err(Trouble::wrong("this can take a step")
                .answer(format!("its redex is {}", self.notation.quote(focus.redex())))),
            None => Ok(vec!["Value".into()]),
        }
    }

    /// An axiom, or a congruence rule with the step of one part for its premise.
    fn step(&mut self, term: &Term, next: &State) -> Checked<RuleNames> {
        let (before, notation) = (self.machine.clone(), self.notation);
        let Some(focus) = before.focus_for(term, self.demand) else {
            return Err(slips::explain(&before, term, next, Ok(None), notation));
        };
        let mut ahead = before.clone();
        let taken = ahead.step(&focus);
        self.printed
            .extend(taken.iter().flat_map(|taken| &taken.printed).flat_map(|text| text.iter()));
        let Some((path, demand)) = focus.route.premise() else {
            return match taken {
                Ok(taken) if next.is(&taken.term, &ahead.store) => Ok(vec![taken.rule.into()]),
                _ => Err(slips::explain(
                    &before,
                    term,
                    next,
                    taken.map(|it| Some(State::new(&it.term, &ahead.store))),
                    notation,
                )),
            };
        };
        let (part, bound) = (term.at(path), term.bound_along(path));
        if self.find(part, &bound).is_none()
            && !taken.is_ok_and(|taken| next.is(&taken.term, &ahead.store))
            && let Some(cause) = slips::usual_cause(&before, term, next, notation)
        {
            return Err(Trouble::wrong(cause)
                .answer(format!("the rule needs a premise about {}", notation.quote(part))));
        }
        let after = self.premise_at(
            part,
            &bound,
            Place { demand, is_matched: is_plain_match(term) && path == [0] },
        )?;
        self.conclude(&before.plug(term, path, after))?;
        Ok(vec![congruence(term, path).into()])
    }

    /// The premises lead from one term to the other. They may be left out altogether.
    fn many_steps(
        &mut self,
        term: &Term,
        last: &State,
        searches: &mut Searches,
    ) -> Checked<RuleNames> {
        if self.premises.is_empty() {
            searches.reach(&mut self.machine, term, last, None, self.notation)?;
        } else {
            let mut current = term.clone();
            while self.premises.left().next().is_some() {
                current = self.steps_from(&current)?;
            }
            self.conclude(&current)?;
        }
        Ok(vec!["Steps".into()])
    }

    /// Where the premise that starts from a term ends.
    fn steps_from(&mut self, term: &Term) -> Checked<Term> {
        let is_step =
            |(at, _): (usize, _)| !matches!(self.given[at].arrow, Arrow::Alpha | Arrow::Beta);
        if !self.find(term, &[]).is_some_and(is_step) {
            return Err(self.premises.missing(term, self.notation));
        }
        self.premise_at(term, &[], Place { demand: self.machine.whole(), is_matched: false })
    }

    fn join(&mut self, [left, right]: [&Term; 2]) -> Checked<RuleNames> {
        let ends = [self.steps_from(left)?, self.steps_from(right)?];
        if !agrees(&ends[0], &ends[1]) {
            let [a, b] = ends.map(|end| self.notation.quote(&end));
            return Err(Trouble::wrong(format!(
                "the premises end in different terms, {a} and {b}"
            )));
        }
        Ok(vec!["Join".into()])
    }
}
