//! Big steps under the other strategies, which follow from their choice of redex.
//!
//! Each part that the strategy works in before the term itself is a premise, and so is what the
//! term then contracts to.

use super::big_step::BySubstitution;
use super::machine::Strategy;
use super::natural::{Concluded, Prover};
use super::strategy::Demand;
use crate::fault::Stop;
use crate::term::{Kind, Operator, Term};

impl Prover<'_> {
    pub fn reduce(&mut self, term: &Term, demand: Demand) -> Result<Term, Stop> {
        self.node(&BySubstitution, term, |prover| prover.reduction(term, demand))
    }

    fn reduction(&mut self, term: &Term, demand: Demand) -> Concluded {
        let (mut current, mut needs) =
            (term.clone(), self.machine.needs(term).into_iter().peekable());
        let mut rule = if term.is_value { "Value" } else { "Normal" };
        while let Some(route) = self.machine.route(&current, demand) {
            let first = route.stops.first().map(|&(depth, demand)| (&route.path[..depth], demand));
            // A part that has nothing to do is a premise all the same.
            while let Some((path, goal)) =
                needs.next_if(|need| first.is_none_or(|first| need.0[..] <= *first.0))
            {
                let is_operator = matches!(current.kind, Kind::Operation(..)) && path == [0];
                if first.is_none_or(|first| path != first.0) && !is_operator {
                    let goal = if self.machine.strategy == Strategy::Applicative {
                        demand.goal
                    } else {
                        goal
                    };
                    self.reduce(current.at(&path), Demand { goal, ..demand })?;
                }
            }
            let Some((path, inner)) = first else { return self.contraction(&current, demand) };
            let mut outcome = self.reduce(current.at(path), inner);
            if current.kind.is_handler() && path == [0] {
                outcome = self.catch(outcome);
            }
            (current, rule) = (current.replacing(path, outcome?), term.kind.rule());
            if current.kind.is_handler()
                && current.at(&[0]).as_raised().is_some()
                && !demand.dormant
            {
                return self.contraction(&current, demand);
            }
        }
        Ok((rule, current))
    }

    fn contraction(&mut self, redex: &Term, demand: Demand) -> Concluded {
        let (rule, result) = self.take(self.machine.axiom(redex).map_err(|fault| fault.at(redex))?);
        let goes_on = match &redex.kind {
            Kind::Apply(callee, _) => callee.kind.is_function(),
            Kind::Binary(operator, ..) => *operator == Operator::Sequence,
            kind => matches!(kind, Kind::If(..) | Kind::Let(..) | Kind::Match(..)),
        };
        let is_done = !goes_on && self.machine.route(&result, demand).is_none();
        let value = if is_done { result } else { self.reduce(&result, demand)? };
        Ok((if rule == "Beta" { "App" } else { rule }, value))
    }
}
