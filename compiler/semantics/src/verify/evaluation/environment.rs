//! The rules of `Γ ⊢ e → v` for names, functions and calls.

use super::big_step::Binding;
use super::rule::{Concluded, Halt, Place, Rule, RuleNames, by};
use crate::fault::Fault;
use crate::print::shortened;
use crate::rules::binding::after_parameters;
use crate::rules::environment::{Scope, extended};
use crate::rules::natural::Scoping;
use crate::term::substitute::variables;
use crate::term::{Closure, Definition, Environment, Kind, Term, agrees};
use crate::verify::fault::{Checked, Trouble};
use crate::verify::tree::Renaming;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How an environment differs from the one that a rule asks for, in the entry of some name.
enum Difference<'e> {
    Lacks(&'e Rc<str>),
    Has(&'e (Rc<str>, Term)),
}

/// An `optional` entry may be there or not. One with no name may have any that the term does not use.
fn difference<'e>(
    written: &'e Environment,
    right: &'e Environment,
    optional: &Environment,
    term: &Term,
) -> Option<Difference<'e>> {
    let values: FxHashMap<_, _> = right.iter().map(|(name, value)| (name, value)).collect();
    let is_optional = |(name, value): &(Rc<str>, Term)| {
        let has_name =
            |own: &Rc<str>| own == name || own.is_empty() && !variables([term]).contains(name);
        optional.iter().any(|(own, right)| has_name(own) && agrees(value, right))
    };
    let is_right = |entry: &&(_, Term)| {
        values.get(&entry.0).is_some_and(|right| agrees(&entry.1, right)) || is_optional(entry)
    };
    let names: FxHashMap<_, _> = written.iter().map(|(name, value)| (name, value)).collect();
    let lacking = right.iter().find(|entry| !names.contains_key(&entry.0));
    written
        .iter()
        .find(|entry| !is_right(entry))
        .map(Difference::Has)
        .or(lacking.map(|entry| Difference::Lacks(&entry.0)))
}

impl Rule<'_, '_> {
    pub fn in_environment(&mut self, term: &Term) -> Concluded {
        let environment = &self.conclusion.environment;
        let binding = Binding::Environment(environment);
        match &term.kind {
            Kind::Literal(_) | Kind::Location(_) | Kind::Closure(_) => by("Const", term.clone()),
            Kind::Tuple(parts) | Kind::List(_, parts) if parts.is_empty() => {
                by("Const", term.clone())
            }
            Kind::Global(_) => by("Const", self.delta(binding, term)?.1),
            Kind::Variable(name) => match environment.iter().find(|entry| entry.0 == *name) {
                Some((_, value)) => by("Var", value.clone()),
                None => Err(Trouble::wrong(format!("`{name}` is not in the environment")).into()),
            },
            Kind::Function(_) | Kind::Cases(_) => {
                by("Fun", Scope::of(environment.clone()).close(&self.machine, term, vec![]))
            }
            Kind::Operation(operator, operands) if matches!(operator.kind, Kind::Variable(_)) => {
                self.call(term, [operator].into_iter().chain(operands).collect())
            }
            Kind::Apply(..) => {
                // Books that curry have a premise for `f a` in `f a b`.
                let (mut parts, mut head) = (vec![], term);
                while let Kind::Apply(function, argument) = &head.kind
                    && (parts.is_empty()
                        || self
                            .premises
                            .left()
                            .all(|(at, it)| !self.is_own(at) || !agrees(&it.term, head))
                        || self.has_whole_call(term))
                {
                    parts.push(argument);
                    head = function;
                }
                self.call(term, parts.into_iter().chain([head]).rev().collect())
            }
            _ => self.shared(binding, term),
        }
    }

    /// Whether a premise has the environment of the conclusion.
    fn is_own(&self, index: usize) -> bool {
        let premise = &self.given[index];
        difference(
            &premise.environment,
            &self.conclusion.environment,
            &vec![],
            &premise.subject.term,
        )
        .is_none()
    }

    /// Whether some premise is about the innermost function of an application.
    fn has_whole_call(&self, mut term: &Term) -> bool {
        while let Kind::Apply(function, _) = &term.kind {
            term = function;
        }
        self.premises.left().any(|(at, it)| self.is_own(at) && agrees(&it.term, term))
    }

    pub fn closures(
        &self,
        outer: &Environment,
        definition: &Definition,
        values: &[Term],
    ) -> Result<Environment, Fault> {
        Scope::of(outer.clone()).define(&self.machine, definition, values)
    }

    /// The right side of the premise about a term, in an environment with some more names `bound`.
    pub fn premise_in(
        &mut self,
        outer: &Environment,
        bound: Environment,
        optional: &Environment,
        term: &Term,
        place: Place,
    ) -> Checked<Term> {
        let names: Vec<_> = bound.iter().map(|entry| entry.0.clone()).collect();
        let right = |renaming: &Renaming| {
            let new = |old: &Rc<str>| {
                renaming.iter().find(|pair| pair.0 == *old).map_or(old, |pair| &pair.1).clone()
            };
            extended(outer, bound.iter().map(|(name, value)| (new(name), value.clone())).collect())
        };
        let fits = |at: usize, renaming: &Renaming| {
            let premise = &self.given[at];
            premise.starts_from(&self.machine.store)
                && difference(
                    &premise.environment,
                    &right(renaming),
                    optional,
                    &premise.subject.term,
                )
                .is_none()
        };
        let found = self.premises.find(term, &names, fits);
        let (index, renaming) = found.ok_or_else(|| self.premises.missing(term, self.notation))?;
        let (premise, right) = (&self.given[index], right(&renaming));
        let of_caller = |(name, value): &(Rc<str>, Term)| {
            !optional.is_empty()
                && self
                    .conclusion
                    .environment
                    .iter()
                    .any(|own| own.0 == *name && agrees(value, &own.1))
        };
        let cause = match difference(&premise.environment, &right, optional, &premise.subject.term)
        {
            None => return self.take(index, term, place),
            Some(Difference::Has(entry)) if of_caller(entry) => {
                format!(
                    "has the caller's `{}`, which is dynamic scope: a body sees the environment of its closure",
                    entry.0
                )
            }
            Some(Difference::Has((name, _))) if right.iter().any(|entry| entry.0 == *name) => {
                format!("has the wrong value for `{name}`")
            }
            Some(Difference::Has((name, _))) => {
                format!("has `{name}`, which the rule does not put there")
            }
            Some(Difference::Lacks(name)) if names.contains(name) => {
                format!("is not extended with `{name}`")
            }
            Some(Difference::Lacks(name)) => format!("lacks `{name}`"),
        };
        let right = shortened(
            Some(self.notation.environment(&right).plain)
                .filter(|it| !it.is_empty())
                .unwrap_or("∅".into()),
        );
        Err(Trouble::wrong(format!("the environment on line {} {cause}", premise.subject.line))
            .answer(format!("it should be `{right}`")))
    }

    /// The function and each argument, and then each body that has all its arguments.
    fn call(&mut self, term: &Term, mut parts: Vec<&Term>) -> Concluded {
        let (binding, is_reversed) =
            (Binding::Environment(&self.conclusion.environment), self.machine.follows_ocaml(term));
        is_reversed.then(|| parts.reverse());
        let mut values: Vec<_> =
            parts.into_iter().map(|part| self.value(binding, part)).collect::<Result<_, _>>()?;
        is_reversed.then(|| values.reverse());
        let (mut value, mut names) = (values.remove(0), RuleNames::new());
        let mut arguments = values.into_iter();
        while let Some(first) = arguments.next() {
            // A function with no free variables may be written without its empty environment.
            if matches!(value.kind, Kind::Function(_) | Kind::Cases(_)) {
                value = Scope::default().close(&self.machine, &value, vec![]);
            }
            let (more, result) = match &value.kind {
                Kind::Closure(closure) => {
                    by("Call", self.enter(term, &value, closure, first, &mut arguments)?)?
                }
                _ => self.delta(binding, &term.with(Kind::Apply(value, first)))?,
            };
            names.extend(more);
            value = result;
        }
        Ok((names, value))
    }

    fn enter(
        &mut self,
        term: &Term,
        callee: &Term,
        closure: &Closure,
        first: Term,
        more: &mut impl Iterator<Item = Term>,
    ) -> Result<Term, Halt> {
        let scope = Scope::of(closure.captured.clone());
        let group = closure.group.iter().map(|(name, it)| {
            (name.clone(), scope.close(&self.machine, it, closure.group.clone()))
        });
        // A closure does not show its own name unless it uses that.
        let mut optional: Environment = group.chain([("".into(), callee.clone())]).collect();
        let used = variables([&closure.function]);
        let outer = extended(
            &closure.captured,
            optional.iter().filter(|entry| used.contains(&entry.0)).cloned().collect(),
        );
        optional.retain(|entry| !used.contains(&entry.0));
        let place = Place { demand: self.demand, is_matched: false };
        let body = |rule: &mut Self, bound: Environment, part: &Term| {
            let mut optional = optional.clone();
            optional.retain(|entry| bound.iter().all(|own| own.0 != entry.0));
            let result = rule.premise_in(&outer, bound, &optional, part, place)?;
            rule.outcome(result)
        };
        let function = match &closure.function.kind {
            Kind::Cases(arms) => return self.select_by(term, &first, arms, body),
            Kind::Function(function) => function,
            _ => return Err(self.halt(Fault::Stuck("only a function can be applied"), term)),
        };
        let arguments: Vec<_> =
            [first].into_iter().chain(more).take(function.parameters.len()).collect();
        let mut bound = vec![];
        for (pattern, value) in
            function.binders().zip(function.name.iter().map(|_| callee).chain(&arguments))
        {
            bound.extend(
                pattern.bind(value, &self.machine.store).map_err(|fault| self.halt(fault, term))?,
            );
        }
        let rest = after_parameters(&closure.function, function, arguments.len());
        // Too few arguments give a closure for the rest. Books that curry have a premise for that.
        if arguments.len() < function.parameters.len() && self.premises.left().next().is_none() {
            return Ok(Scope::of(extended(&outer, bound)).close(&self.machine, &rest, vec![]));
        }
        body(self, bound, &rest)
    }
}
