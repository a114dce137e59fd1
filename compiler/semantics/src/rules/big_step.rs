//! The big-step semantics by substitution: `e ⇓ v`.

use super::binding::{call, defined};
use super::machine::Machine;
use super::natural::{Concluded, Prover, Scoping};
use crate::fault::{Fault, Stop};
use crate::print::{Notation, Text};
use crate::term::substitute::substitute;
use crate::term::{Definition, Environment, Kind, Term};

#[derive(Default)]
pub struct BySubstitution {
    /// It stops at a λ or a constructor, though the strategy goes on to a normal form.
    pub is_weak: bool,
}

impl Scoping for BySubstitution {
    const PREFIX: &'static str = "B-";

    fn arrow(&self) -> &'static str {
        if self.is_weak { " ⇓ₕ " } else { " ⇓ " }
    }

    fn size(&self) -> usize {
        0
    }

    fn context(&self, _: Notation) -> Text {
        Text::default()
    }

    fn rule(&self, prover: &mut Prover, term: &Term) -> Option<Concluded> {
        Some(match &term.kind {
            _ if term.is_value => Ok(("Value", term.clone())),
            Kind::Global(_) => prover.delta::<Self>(term),
            Kind::Apply(function, argument) => self.application(prover, term, function, argument),
            _ => return None,
        })
    }

    fn define(
        &self,
        machine: &Machine,
        definition: &Definition,
        values: &[Term],
    ) -> Result<Environment, Fault> {
        defined(definition, values, &machine.store)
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
        let mut values = prover.operands(self, term, &[callee, argument])?;
        let (argument, callee) = (values.remove(1), values.remove(0));
        Ok(match &callee.kind {
            Kind::Function(function) => {
                let body = call(&callee, function, &argument, &prover.machine.store)
                    .map_err(|fault| fault.at(term))?;
                (if function.name.is_some() { "Rec" } else { "App" }, prover.premise(self, &body)?)
            }
            Kind::Cases(arms) => ("Function", prover.select(self, term, &argument, arms)?),
            _ => prover.delta::<Self>(&term.with(Kind::Apply(callee, argument)))?,
        })
    }
}
