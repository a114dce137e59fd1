//! The big-step semantics with environments and closures: `Γ ⊢ e → v`.

use super::binding::after_parameters;
use super::fault::{Fault, Stop};
use super::natural::{Concluded, Prover, Scoping};
use super::predefined::Predefined;
use super::print::Notation;
use super::substitute::{free, names};
use super::term::{Binding, Closure, Definition, Environment, Function, Kind, Term};
use crate::syntax::tree::Lambda;

#[derive(Default)]
pub struct Scope(Environment);

impl Scoping for Scope {
    const PREFIX: &'static str = "E-";

    fn size(&self) -> usize {
        self.0.iter().map(|(_, value)| value.size).sum()
    }

    fn conclusion(&self, notation: Notation, term: &str, value: &str) -> String {
        format!("{} ⊢ {term} → {value}", notation.environment(&self.0)).trim_start().into()
    }

    fn rule(&self, prover: &mut Prover, term: &Term) -> Option<Concluded> {
        Some(match &term.kind {
            Kind::Literal(_) => Ok(("Const", term.clone())),
            Kind::Tuple(parts) | Kind::List(_, parts) if parts.is_empty() => {
                Ok(("Const", term.clone()))
            }
            Kind::Variable(name) => self.variable(term, name),
            Kind::Function(_) | Kind::Cases(_) => Ok(("Fun", self.close(term, vec![]))),
            Kind::Apply(..) => self.call(prover, term),
            _ => return None,
        })
    }

    fn define(&self, definition: &Definition, values: &[Term]) -> Result<Environment, Fault> {
        let mut bound = vec![];
        for (binding, value) in definition.bindings.iter().zip(values) {
            let value = if definition.defines_function(binding) {
                self.close(value, group(definition, binding))
            } else {
                value.clone()
            };
            bound.extend(binding.pattern.bind(&value)?);
        }
        Ok(bound)
    }

    fn with(&self, prover: &mut Prover, bound: Environment, term: &Term) -> Result<Term, Stop> {
        prover.premise(&self.extended(bound), term)
    }
}

impl Scope {
    fn extended(&self, bound: Environment) -> Self {
        let mut entries = self.0.clone();
        for entry in bound {
            entries.retain(|(name, _)| *name != entry.0);
            entries.push(entry);
        }
        Self(entries)
    }

    fn variable(&self, term: &Term, name: &str) -> Concluded {
        match (self.0.iter().find(|entry| &*entry.0 == name), Predefined::constant(name)) {
            (Some((_, value)), _) => Ok(("Var", value.clone())),
            (None, Some(constant)) => Ok(("Const", term.with(Kind::Literal(constant)))),
            _ if Predefined::exists(name) => Ok(("Const", term.clone())),
            _ => Err(Fault::Stuck("the environment has no value for it").at(term)),
        }
    }

    /// A closure, which keeps the free variables of the function and of the others in its group.
    fn close(&self, function: &Term, group: Environment) -> Term {
        let mut used = free(group.iter().map(|entry| &entry.1).chain([function]));
        group.iter().for_each(|(name, _)| _ = used.remove(name));
        let captured = self.0.iter().filter(|(name, _)| used.contains(name)).cloned().collect();
        function.with(Kind::Closure(Closure { captured, function: as_in_closure(function), group }))
    }

    /// The function, each argument, and then each body that has all the arguments it needs.
    fn call(&self, prover: &mut Prover, term: &Term) -> Concluded {
        let (mut head, mut arguments) = (term, vec![]);
        while let Kind::Apply(function, argument) = &head.kind {
            arguments.push(argument);
            head = function;
        }
        let mut value = prover.premise(self, head)?;
        let rule = if matches!(value.kind, Kind::Closure(_)) { "Call" } else { "Delta" };
        let mut arguments = prover.premises(self, arguments.into_iter().rev())?.into_iter();
        while let Some(first) = arguments.next() {
            value = match &value.kind {
                Kind::Closure(closure) => {
                    enter(prover, term, &value, closure, first, &mut arguments)?
                }
                _ => prover.delta(term, &value, &first)?,
            };
        }
        Ok((rule, value))
    }
}

/// The functions of a definition that one of them sees.
fn group(definition: &Definition, member: &Binding) -> Environment {
    let visible = if definition.recursive {
        &definition.bindings
    } else if member.sees_itself {
        std::slice::from_ref(member)
    } else {
        &[]
    };
    let named = visible.iter().flat_map(|binding| names([&binding.pattern]).zip([&binding.value]));
    named.map(|(name, value)| (name.text.clone(), value.clone())).collect()
}

/// Passes as many arguments as the closure takes. Too few give a closure that waits for the rest.
fn enter(
    prover: &mut Prover,
    term: &Term,
    callee: &Term,
    closure: &Closure,
    first: Term,
    more: &mut impl Iterator<Item = Term>,
) -> Result<Term, Stop> {
    let captured = Scope(closure.captured.clone());
    let mut bound = closure.group.clone();
    bound
        .iter_mut()
        .for_each(|(_, function)| *function = captured.close(function, closure.group.clone()));
    let function = match &closure.function.kind {
        Kind::Function(function) => function,
        Kind::Cases(arms) => return prover.select(&captured.extended(bound), term, &first, arms),
        _ => unreachable!("a closure holds a function"),
    };
    let arguments: Vec<_> =
        [first].into_iter().chain(more).take(function.parameters.len()).collect();
    let values = function.name.iter().map(|_| callee).chain(&arguments);
    for (pattern, value) in function.binders().zip(values) {
        bound.extend(pattern.bind(value).map_err(|fault| fault.at(term))?);
    }
    let rest = after_parameters(&closure.function, function, arguments.len());
    if arguments.len() == function.parameters.len() {
        return captured.with(prover, bound, &rest);
    }
    Ok(captured.extended(bound).close(&rest, vec![]))
}

/// In a closure a function is written `λx, y. e`, and without an annotation around it.
fn as_in_closure(function: &Term) -> Term {
    match &function.kind {
        Kind::Annotated(inner, _) => as_in_closure(inner),
        Kind::Function(plain) => {
            let style = Some(Lambda::Greek { commas: true });
            function.with(Kind::Function(Function { style, ..plain.clone() }))
        }
        _ => function.clone(),
    }
}
