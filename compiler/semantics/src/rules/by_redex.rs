//! Big steps under the other strategies, which follow from their choice of redex.
//!
//! Each part that the strategy works in before the term itself is a premise, and so is what the
//! term then contracts to.

use super::big_step::BySubstitution;
use super::machine::{Machine, Strategy};
use super::natural::{Concluded, Prover};
use super::strategy::{Demand, Goal};
use crate::fault::Stop;
use crate::term::{Kind, Operator, Term};
use std::iter::{Peekable, from_fn};
use std::vec;

/// What the rule for a term looks at, and has no premise for yet.
pub type Needs = Peekable<vec::IntoIter<(Vec<usize>, Goal)>>;

impl Machine<'_> {
    /// A part that has nothing to do is a premise all the same. These come before the `next` one.
    pub fn finished_parts(
        &self,
        term: &Term,
        demand: Demand,
        needs: &mut Needs,
        next: Option<(&[usize], Demand)>,
    ) -> Vec<(Vec<usize>, Demand)> {
        let passed =
            from_fn(|| needs.next_if(|need| next.is_none_or(|next| need.0[..] <= *next.0)));
        let finished = passed.filter(|(path, _)| {
            let is_operator = matches!(term.kind, Kind::Operation(..)) && *path == [0];
            next.is_none_or(|next| path != next.0) && !is_operator
        });
        let is_innermost = self.strategy == Strategy::Applicative;
        finished
            .map(|(path, goal)| {
                (path, if is_innermost { demand } else { Demand { goal, ..demand } })
            })
            .collect()
    }

    /// Whether what a redex has become is its value, with no premise to say so.
    pub fn ends_with(&self, redex: &Term, result: &Term, demand: Demand) -> bool {
        let goes_on = match &redex.kind {
            Kind::Apply(callee, _) => callee.kind.is_function(),
            Kind::Binary(operator, ..) => *operator == Operator::Sequence,
            kind => matches!(kind, Kind::If(..) | Kind::Let(..) | Kind::Match(..)),
        };
        !goes_on && self.route(result, demand).is_none()
    }
}

impl Prover<'_> {
    pub fn reduce(&mut self, term: &Term, demand: Demand) -> Result<Term, Stop> {
        let is_weak = self.machine.strategy == Strategy::Normal && demand.goal == Goal::Head;
        self.node(&BySubstitution { is_weak }, term, |prover| prover.reduction(term, demand))
    }

    fn reduction(&mut self, term: &Term, demand: Demand) -> Concluded {
        let (mut current, mut needs) =
            (term.clone(), self.machine.needs(term).into_iter().peekable());
        let mut rule =
            if term.is_value || demand.goal.is_met_by(term) { "Value" } else { "Normal" };
        while let Some(route) = self.machine.route(&current, demand) {
            let first = route.premise();
            for (path, demand) in self.machine.finished_parts(&current, demand, &mut needs, first) {
                self.reduce(current.at(&path), demand)?;
            }
            let Some((path, inner)) = first else { return self.contraction(&current, demand) };
            let mut outcome = self.reduce(current.at(path), inner);
            if current.kind.is_handler() && path == [0] {
                outcome = self.catch(outcome);
            }
            (current, rule) = (current.plugging(path, outcome?), term.kind.rule());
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
        let is_done = self.machine.ends_with(redex, &result, demand);
        let value = if is_done { result } else { self.reduce(&result, demand)? };
        Ok((if rule == "Beta" { "App" } else { rule }, value))
    }
}
