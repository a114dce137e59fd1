//! The rules of `e ⇓ v` by value, and those that `Γ ⊢ e → v` shares with them.

use super::rule::{Concluded, Halt, Place, Rule, RuleNames, by};
use crate::fault::Fault;
use crate::miscopy;
use crate::rules::axiom::counts;
use crate::rules::binding::{after_parameters, arguments, defined};
use crate::rules::delta::Applied;
use crate::rules::machine::Step;
use crate::rules::operate::truth;
use crate::rules::order::is_plain_match;
use crate::term::substitute::{substitute, variables};
use crate::term::{Arms, Definition, Environment, Kind, Loop, Operator, Term, agrees};
use crate::verify::fault::Trouble;
use stilt_syntax::tree::Literal;

/// How the rules give names their values.
#[derive(Clone, Copy)]
pub enum Binding<'e> {
    Substitution,
    /// In this environment.
    Environment(&'e Environment),
}

impl Rule<'_, '_> {
    pub fn by_value(&mut self, term: &Term) -> Concluded {
        let binding = Binding::Substitution;
        match &term.kind {
            // Data that is a value already may also have the rule for its form.
            _ if term.is_value
                && (self.premises.is_empty()
                    || term.kind.parts().is_empty()
                    || term.kind.is_function()) =>
            {
                by("Value", term.clone())
            }
            Kind::Apply(..) | Kind::Global(_) => {
                let redex = self.with_values(binding, term, 0)?;
                match &redex.kind {
                    Kind::Apply(callee, argument) if let Kind::Cases(arms) = &callee.kind => {
                        by("Function", self.select(binding, term, argument, arms)?)
                    }
                    Kind::Apply(callee, argument)
                        if let Kind::Function(function) = &callee.kind =>
                    {
                        let bound = arguments(callee, function, argument, &self.machine.store);
                        let (bound, body) = (
                            bound.map_err(|fault| self.halt(fault, term))?,
                            after_parameters(callee, function, 1),
                        );
                        by(
                            if function.name.is_some() { "Rec" } else { "App" },
                            self.under(binding, bound, &body)?,
                        )
                    }
                    _ => self.delta(binding, &redex),
                }
            }
            _ => self.shared(binding, term),
        }
    }

    /// The value that a premise gives a term.
    pub fn value(&mut self, binding: Binding, term: &Term) -> Result<Term, Halt> {
        self.under(binding, vec![], term)
    }

    /// The same, where some more names have values.
    pub fn under(
        &mut self,
        binding: Binding,
        bound: Environment,
        term: &Term,
    ) -> Result<Term, Halt> {
        let is_matched =
            is_plain_match(&self.conclusion.subject.term) && self.premises.is_untouched();
        let place = Place { demand: self.demand, is_matched };
        let result = match binding {
            Binding::Environment(outer) => self.premise_in(outer, bound, &vec![], term, place)?,
            Binding::Substitution => {
                let body = substitute(term, bound.clone());
                self.premise_at(&body, &[], place)
                    .map_err(|missing| self.miscopied(term, &bound, &body).unwrap_or(missing))?
            }
        };
        self.outcome(result)
    }

    /// What the right side of a premise means for the rule that has it.
    pub fn outcome(&self, result: Term) -> Result<Term, Halt> {
        match result.as_raised() {
            Some(_) if !self.demand.dormant => Err(Halt::Raised(result, &["Propagate"])),
            _ if result.is_value => Ok(result),
            _ => Err(Trouble::wrong(format!("{} is no value", self.notation.quote(&result)))
                .excusable()
                .into()),
        }
    }

    /// Why no premise is about `body`, which is `term[bound]`, if a usual mistake explains that.
    pub fn miscopied(&self, term: &Term, bound: &Environment, body: &Term) -> Option<Trouble> {
        self.premises.left().filter(|_| !bound.is_empty()).find_map(|(_, premise)| {
            let cause = miscopy::explain(term, bound, &variables([&premise.term]), |slip| {
                agrees(&premise.term, slip)
            })?;
            let cause = format!("in the premise on line {}, {cause}", premise.line);
            Some(
                Trouble::wrong(cause)
                    .answer(format!("it should be about {}", self.notation.quote(body))),
            )
        })
    }

    /// Takes the premise about a part that needs none, if there is one.
    fn optional(&mut self, binding: Binding, term: &Term) -> Result<(), Halt> {
        let is_given = self.find(term, &[]).is_some();
        is_given.then(|| self.value(binding, term)).transpose().map(drop)
    }

    /// The term with the values of its parts, from the `first` on.
    fn with_values(&mut self, binding: Binding, term: &Term, first: usize) -> Result<Term, Halt> {
        let mut parts: Vec<_> = term.kind.parts().into_iter().cloned().collect();
        for index in self.machine.in_order(term).into_iter().filter(|&index| index >= first) {
            parts[index] = self.value(binding, &parts[index].clone())?;
        }
        let mut values = parts.into_iter();
        Ok(term.map_parts(|part| values.next().unwrap_or(part.clone())))
    }

    fn holds(
        &mut self,
        binding: Binding,
        bound: Environment,
        condition: &Term,
    ) -> Result<bool, Halt> {
        let value = self.under(binding, bound, condition)?;
        truth(&value).map_err(|fault| self.halt(fault, &value))
    }

    pub fn shared(&mut self, binding: Binding, term: &Term) -> Concluded {
        match &term.kind {
            Kind::Binary(Operator::Sequence, first, last) => {
                self.value(binding, first)?;
                by("Seq", self.value(binding, last)?)
            }
            Kind::Binary(operator @ (Operator::And | Operator::Or), left, right) => {
                let truth = self.holds(binding, vec![], left)?;
                let known = term.literal(Literal::Bool(truth));
                match (operator, truth) {
                    (Operator::And, true) => by("AndTrue", self.value(binding, right)?),
                    (Operator::And, false) => by("AndFalse", known),
                    (_, true) => by("OrTrue", known),
                    (_, false) => by("OrFalse", self.value(binding, right)?),
                }
            }
            Kind::If(test, yes, no) => match (self.holds(binding, vec![], test)?, no) {
                (true, _) => by("IfTrue", self.value(binding, yes)?),
                (false, Some(no)) => by("IfFalse", self.value(binding, no)?),
                (false, None) => by("IfFalse", term.unit()),
            },
            Kind::Let(definition, body) => self.definition(binding, term, definition, body),
            Kind::Match(first, arms) | Kind::Try(first, arms) => match self.value(binding, first) {
                Err(Halt::Raised(raised, _)) if term.kind.is_handler() => {
                    by("Catch", self.select(binding, term, &raised, arms)?)
                }
                Ok(value) if matches!(term.kind, Kind::Try(..)) => by("Try", value),
                subject => by("Match", self.select(binding, term, &subject?, arms)?),
            },
            Kind::While(test, body) if self.holds(binding, vec![], test)? => {
                self.value(binding, body)?;
                by("WhileTrue", self.value(binding, term)?)
            }
            Kind::While(..) => by("WhileFalse", term.unit()),
            Kind::For(each) => self.for_loop(binding, term, each),
            Kind::Operation(operator, _) => {
                let redex = self.with_values(binding, term, 1)?;
                self.optional(binding, operator)?;
                self.delta(binding, &redex)
            }
            kind => match self.with_values(binding, term, 0)? {
                data if data.is_value => by(kind.rule(), data),
                redex => {
                    let step =
                        self.machine.axiom(&redex).map_err(|fault| self.halt(fault, &redex))?;
                    Ok(self.perform(step))
                }
            },
        }
    }

    pub fn perform(&mut self, Step { rule, result, effect }: Step) -> (RuleNames, Term) {
        self.printed = self.machine.perform(effect).map_or(vec![], |text| text.to_vec());
        (vec![rule.into()], result)
    }

    fn definition(
        &mut self,
        binding: Binding,
        term: &Term,
        definition: &Definition,
        body: &Term,
    ) -> Concluded {
        let mut values = vec![];
        for one in &definition.bindings {
            let is_function = definition.defines_function(one);
            values.push(if is_function {
                one.value.clone()
            } else {
                self.value(binding, &one.value)?
            });
        }
        let bound = match binding {
            Binding::Substitution => defined(definition, &values, &self.machine.store),
            Binding::Environment(outer) => self.closures(outer, definition, &values),
        };
        let bound = bound.map_err(|fault| self.halt(fault, term))?;
        // Some books evaluate the function of `let f x = e` too.
        for function in
            definition.bindings.iter().filter(|it| it.has_parameters && !it.calls_itself())
        {
            if self.premises.left().nth(1).is_some() {
                self.optional(binding, &function.value)?;
            }
        }
        by(definition.rule(), self.under(binding, bound, body)?)
    }

    fn for_loop(&mut self, binding: Binding, term: &Term, each: &Loop) -> Concluded {
        let (from, to) = (self.value(binding, &each.from)?, self.value(binding, &each.to)?);
        for count in counts(&from, &to, each.upward).map_err(|fault| self.halt(fault, term))? {
            let bound = each
                .index
                .bind(&count, &self.machine.store)
                .map_err(|fault| self.halt(fault, term))?;
            self.under(binding, bound, &each.body)?;
        }
        by("For", term.unit())
    }

    /// The value of the first arm for a value or a `raise v`. Each guard that is tried is a premise.
    pub fn select(
        &mut self,
        binding: Binding,
        term: &Term,
        subject: &Term,
        arms: &Arms,
    ) -> Result<Term, Halt> {
        self.select_by(term, subject, arms, |rule, bound, part| rule.under(binding, bound, part))
    }

    /// As `select`, where `premise` gives the value of a part of an arm.
    pub fn select_by(
        &mut self,
        term: &Term,
        subject: &Term,
        arms: &Arms,
        mut premise: impl FnMut(&mut Self, Environment, &Term) -> Result<Term, Halt>,
    ) -> Result<Term, Halt> {
        let (store, exception) = (self.machine.store.clone(), subject.as_raised());
        let is_try = matches!(term.kind, Kind::Try(..));
        for arm in arms
            .arms
            .iter()
            .filter(|arm| exception.is_some() == (is_try || arm.is_for_exceptions()))
        {
            let matched = arm.pattern.matches(exception.unwrap_or(subject), &store);
            let Some(bound) = matched.map_err(|fault| self.halt(fault, term))? else { continue };
            let guard =
                arm.guard.as_ref().map(|guard| premise(self, bound.clone(), guard)).transpose()?;
            if guard.as_ref().map_or(Ok(true), truth).map_err(|fault| self.halt(fault, term))? {
                return premise(self, bound, &arm.body);
            }
        }
        Err(match exception {
            Some(_) => Halt::Raised(subject.clone(), &["Propagate", "Raise"]),
            None => self.halt(Fault::NoMatch, term),
        })
    }

    /// A predefined function, applied to values. What it unfolds to is a premise.
    pub fn delta(&mut self, binding: Binding, redex: &Term) -> Concluded {
        if redex.is_value {
            return by("Delta", redex.clone());
        }
        match (self.machine.delta(redex).map_err(|fault| self.halt(fault, redex))?, binding) {
            (Applied::Gives(step), _) => Ok(self.perform(step)),
            (Applied::Unfolds(bound, result), Binding::Substitution) => {
                by("Unfold", self.under(binding, bound, &result)?)
            }
            (Applied::Unfolds(bound, result), _) => {
                by("Unfold", self.under(Binding::Environment(&vec![]), bound, &result)?)
            }
        }
    }
}
