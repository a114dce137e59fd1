//! The rules of `e ⇓ v` under the other strategies, whose premises are what the strategy evaluates.

use super::rule::{Concluded, Halt, Place, Rule};
use crate::rules::machine::Strategy;
use crate::rules::strategy::{Demand, Goal};
use crate::term::{Kind, Term, agrees};
use crate::verify::fault::Trouble;
use crate::verify::slips;

impl Rule<'_, '_> {
    pub fn by_redex(&mut self, term: &Term) -> Concluded {
        let (demand, mut current) = (self.demand, term.clone());
        let (mut needs, mut done) = (self.machine.needs(term).into_iter().peekable(), vec![]);
        while let Some(route) = self.machine.route(&current, demand) {
            let next = route.premise();
            for (path, demand) in self.machine.finished_parts(&current, demand, &mut needs, next) {
                self.part(&current, &path, demand)?;
            }
            let Some((path, inner)) = next else { return self.contraction(&current) };
            if done.contains(&(path.to_vec(), inner)) {
                let cause =
                    format!("{} can be reduced further", self.notation.quote(current.at(path)));
                return Err(Trouble::wrong(cause).excusable().into());
            }
            done.retain(|(other, _)| other.starts_with(path) || path.starts_with(other));
            done.push((path.to_vec(), inner));
            match self.part(&current, path, inner) {
                Err(Halt::Raised(raised, _)) if current.kind.is_handler() && path == [0] => {
                    return self.contraction(&current.replacing(path, raised));
                }
                result => current = current.plugging(path, result?),
            }
        }
        let eager = self.machine.eager_parts(&current);
        self.finished(&current, |rule, index| {
            let is_reached =
                demand.goal != Goal::Head || current.is_value && eager.contains(&index);
            is_reached && rule.asked.get(&index) != Some(&demand.goal)
        })?;
        let axiom = if term.is_value || demand.goal.is_met_by(term) { "Value" } else { "Normal" };
        let names = if self.premises.is_empty() {
            vec![axiom.into(), "Normal".into()]
        } else {
            vec![term.kind.rule().into()]
        };
        Ok((names, current))
    }

    /// What the premise about a subterm gives.
    fn part(&mut self, term: &Term, path: &[usize], demand: Demand) -> Result<Term, Halt> {
        if let &[index] = path {
            self.asked.insert(index, demand.goal);
        }
        match self.premise_at(
            term.at(path),
            &term.bound_along(path),
            Place { demand, is_matched: false },
        )? {
            raised if raised.as_raised().is_some() && !demand.dormant => {
                Err(Halt::Raised(raised, &["Propagate"]))
            }
            result => Ok(result),
        }
    }

    /// A part that has nothing left to do may have a premise that says so, where that is `allowed`.
    fn finished(
        &mut self,
        term: &Term,
        allowed: impl Fn(&Self, usize) -> bool,
    ) -> Result<(), Halt> {
        let eager = self.machine.eager_parts(term);
        for (index, part) in term.kind.parts().into_iter().enumerate() {
            let demand =
                Demand { dormant: self.demand.dormant || !eager.contains(&index), ..self.demand };
            if self.premises.left().next().is_some()
                && allowed(self, index)
                && let Some((at, _)) = self.find(part, &term.bound_along(&[index]))
                && self.given[at]
                    .result
                    .as_ref()
                    .is_some_and(|it| agrees(&it.term, &self.given[at].subject.term))
            {
                self.take(at, part, Place { demand, is_matched: false })?;
            }
        }
        Ok(())
    }

    /// The term itself is the redex. What it contracts to is the last premise.
    fn contraction(&mut self, redex: &Term) -> Concluded {
        let step = self.machine.axiom(redex).map_err(|fault| self.halt(fault, redex))?;
        let (mut names, mut result) = self.perform(step);
        if !self.machine.ends_with(redex, &result, self.demand)
            || self.find(&result, &[]).is_some() && self.premises.left().nth(1).is_none()
        {
            let slip = slips::substitution(redex, &self.machine.store)
                .filter(|_| self.find(&result, &[]).is_none());
            if let Some(trouble) =
                slip.and_then(|(body, bound)| self.miscopied(&body, &bound, &result))
            {
                return Err(trouble.into());
            }
            result = self.part(&result, &[], self.demand)?;
        }
        if matches!(redex.kind, Kind::Apply(..)) && names[0] == "Beta" {
            names.insert(0, "App".into());
        }
        self.finished(redex, |rule, index| {
            !rule.asked.contains_key(&index) && rule.would_evaluate(redex, index)
        })?;
        Ok((names, result))
    }

    /// Whether the strategy would evaluate a part of a redex first, if that had any work left.
    fn would_evaluate(&self, redex: &Term, index: usize) -> bool {
        if self.machine.strategy == Strategy::Applicative {
            return self.machine.eager_parts(redex).contains(&index);
        }
        let unfinished = redex.with(Kind::If(redex.unit(), redex.unit(), None));
        self.machine
            .needs(&redex.replacing(&[index], unfinished))
            .iter()
            .any(|need| need.0[0] == index)
    }
}
