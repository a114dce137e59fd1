//! The big-step semantics by substitution: `e ⇓ v`.

use super::binding::{call, defined};
use super::fault::{Fault, Stop};
use super::natural::{Concluded, Prover, Scoping};
use super::predefined::Predefined;
use super::print::Notation;
use super::substitute::substitute;
use super::term::{Definition, Environment, Kind, Term};

pub struct BySubstitution;

impl Scoping for BySubstitution {
    const PREFIX: &'static str = "B-";

    fn size(&self) -> usize {
        0
    }

    fn conclusion(&self, _: Notation, term: &str, value: &str) -> String {
        format!("{term} ⇓ {value}")
    }

    fn rule(&self, prover: &mut Prover, term: &Term) -> Option<Concluded> {
        Some(match &term.kind {
            _ if term.is_value => Ok(("Value", term.clone())),
            Kind::Variable(name) => {
                Ok(("Delta", term.with(Kind::Literal(Predefined::constant(name)?))))
            }
            Kind::Apply(function, argument) => self.application(prover, term, function, argument),
            _ => return None,
        })
    }

    fn define(&self, definition: &Definition, values: &[Term]) -> Result<Environment, Fault> {
        defined(definition, values)
    }

    fn with(&self, prover: &mut Prover, bound: Environment, term: &Term) -> Result<Term, Stop> {
        prover.premise(self, &substitute(term, bound))
    }
}

impl BySubstitution {
    fn application(
        &self,
        prover: &mut Prover,
        term: &Term,
        callee: &Term,
        argument: &Term,
    ) -> Concluded {
        let (callee, argument) = (prover.premise(self, callee)?, prover.premise(self, argument)?);
        Ok(match &callee.kind {
            Kind::Function(function) => {
                let body = call(&callee, function, &argument).map_err(|fault| fault.at(term))?;
                (if function.name.is_some() { "Rec" } else { "App" }, prover.premise(self, &body)?)
            }
            Kind::Cases(arms) => ("Function", prover.select(self, term, &argument, arms)?),
            _ => ("Delta", prover.delta(term, &callee, &argument)?),
        })
    }
}
