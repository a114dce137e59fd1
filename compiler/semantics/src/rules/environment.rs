//! The big-step semantics with environments and closures: `Γ ⊢ e → v`.

use super::binding::after_parameters;
use super::machine::Machine;
use super::natural::{Concluded, Prover, Scoping};
use crate::fault::{Fault, Stop};
use crate::print::{Notation, Role, Text};
use crate::term::substitute::{names, variables};
use crate::term::{Binding, Closure, Definition, Environment, Function, Kind, Names, Term};
use std::rc::Rc;
use stilt_syntax::tree::Lambda;

#[derive(Default)]
pub struct Scope {
    entries: Environment,
    /// What the closures around it have left out, and no conclusion shows.
    unused: Environment,
}

impl Scoping for Scope {
    const PREFIX: &'static str = "E-";

    fn arrow(&self) -> &'static str {
        " → "
    }

    fn size(&self) -> usize {
        self.entries.iter().map(|(_, value)| value.size).sum()
    }

    fn context(&self, notation: Notation) -> Text {
        Text::before_turnstile(Role::Environment, notation.environment(&self.entries))
    }

    fn rule(&self, prover: &mut Prover, term: &Term) -> Option<Concluded> {
        Some(match &term.kind {
            Kind::Literal(_) | Kind::Location(_) | Kind::Closure(_) => Ok(("Const", term.clone())),
            Kind::Tuple(parts) | Kind::List(_, parts) if parts.is_empty() => {
                Ok(("Const", term.clone()))
            }
            Kind::Global(_) => prover.delta::<Self>(term).map(|(_, value)| ("Const", value)),
            Kind::Variable(name) => match self.entries.iter().find(|entry| entry.0 == *name) {
                Some((_, value)) => Ok(("Var", value.clone())),
                None => Err(Fault::Stuck("the environment has no value for it").at(term)),
            },
            Kind::Function(_) | Kind::Cases(_) => {
                Ok(("Fun", self.close(&prover.machine, term, vec![])))
            }
            Kind::Operation(operator, operands) if matches!(operator.kind, Kind::Variable(_)) => {
                self.call(prover, term, operator, operands.iter().collect())
            }
            Kind::Apply(..) => {
                let (mut head, mut arguments) = (term, vec![]);
                while let Kind::Apply(function, argument) = &head.kind {
                    arguments.push(argument);
                    head = function;
                }
                arguments.reverse();
                self.call(prover, term, head, arguments)
            }
            _ => return None,
        })
    }

    fn define(
        &self,
        machine: &Machine,
        definition: &Definition,
        values: &[Term],
    ) -> Result<Environment, Fault> {
        let mut bound = vec![];
        for (binding, value) in definition.bindings.iter().zip(values) {
            let value = if definition.defines_function(binding) {
                self.close(machine, value, group(definition, binding))
            } else {
                value.clone()
            };
            bound.extend(binding.pattern.bind(&value, &machine.store)?);
        }
        Ok(bound)
    }

    fn with(&self, prover: &mut Prover, bound: Environment, term: &Term) -> Result<Term, Stop> {
        prover.premise(&self.extended(bound), term)
    }
}

impl Scope {
    pub fn of(entries: Environment) -> Self {
        Self { entries, unused: vec![] }
    }

    fn extended(&self, bound: Environment) -> Self {
        Self { entries: extended(&self.entries, bound), unused: self.unused.clone() }
    }

    /// The environment that a judgement gives. A λ in it becomes a closure over the names before it.
    pub fn given(prover: &mut Prover, entries: &Environment) -> Result<Self, Stop> {
        entries.iter().try_fold(Self::default(), |scope, (name, term)| {
            let is_finished = term.is_value && term.find(&is_unfinished).is_none();
            let value = if is_finished { term.clone() } else { prover.premise(&scope, term)? };
            Ok(scope.extended(vec![(name.clone(), value)]))
        })
    }

    /// A closure, which keeps the free variables of the function and of the others in its group.
    pub fn close(&self, machine: &Machine, function: &Term, group: Environment) -> Term {
        let mut used = variables(group.iter().map(|entry| &entry.1).chain([function]));
        let own = group.iter().find(|member| member.1.is(function)).map(|member| &member.0);
        let is_ambiguous =
            |name: &&Rc<str>| used.contains(*name) && machine.library.meaning(name).is_some();
        let written = match own.filter(|own| group.len() > 1 || is_ambiguous(own)) {
            Some(own) => spelt_out(function, &group, own),
            None => as_in_closure(function),
        };
        group.iter().for_each(|(name, _)| _ = used.remove(name));
        let (captured, unused) =
            self.entries.iter().cloned().partition(|(name, _)| used.contains(name));
        let unused = extended(&self.unused, unused);
        function.with(Kind::Closure(
            Closure { captured, unused, function: as_in_closure(function), group, written }.into(),
        ))
    }

    /// The function, each argument, and then each body that has all the arguments it needs.
    fn call(
        &self,
        prover: &mut Prover,
        term: &Term,
        head: &Term,
        arguments: Vec<&Term>,
    ) -> Concluded {
        let mut arguments = prover.operands(self, term, &[vec![head], arguments].concat())?;
        let (mut value, mut arguments) = (arguments.remove(0), arguments.into_iter());
        let mut rule = matches!(value.kind, Kind::Closure(_)).then_some("Call");
        while let Some(first) = arguments.next() {
            value = match &value.kind {
                Kind::Closure(closure) => {
                    enter(prover, term, &value, closure, first, &mut arguments)?
                }
                _ => {
                    let (delta, result) =
                        prover.delta::<Self>(&term.with(Kind::Apply(value, first)))?;
                    rule = rule.filter(|&rule| rule != "Delta").or(Some(delta));
                    result
                }
            };
        }
        Ok((rule.unwrap_or("Delta"), value))
    }
}

/// An environment with some more entries, which hide those of their names.
pub fn extended(environment: &Environment, bound: Environment) -> Environment {
    let mut later: Names = Names::default();
    let all = environment.iter().cloned().chain(bound).rev();
    let mut entries: Environment = all.filter(|entry| later.insert(entry.0.clone())).collect();
    entries.reverse();
    entries
}

pub fn is_unfinished(value: &Term) -> bool {
    matches!(value.kind, Kind::Function(_) | Kind::Cases(_) | Kind::Variable(_))
}

/// `let rec group in own`. Any other closure calls itself by the one name that has no other meaning.
fn spelt_out(function: &Term, group: &Environment, own: &Rc<str>) -> Term {
    let definition =
        Definition::of(true, group.iter().map(|(name, it)| (name.clone(), as_in_closure(it))));
    function.with(Kind::Let(definition, function.with(Kind::Variable(own.clone()))))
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
    let captured = Scope { entries: closure.captured.clone(), unused: closure.unused.clone() };
    let mut bound = closure.group.clone();
    bound.iter_mut().for_each(|(_, function)| {
        *function = captured.close(&prover.machine, function, closure.group.clone())
    });
    let function = match &closure.function.kind {
        Kind::Function(function) => function,
        Kind::Cases(arms) => return prover.select(&captured.extended(bound), term, &first, arms),
        _ => unreachable!("a closure holds a function"),
    };
    let arguments: Vec<_> =
        [first].into_iter().chain(more).take(function.parameters.len()).collect();
    let values = function.name.iter().map(|_| callee).chain(&arguments);
    for (pattern, value) in function.binders().zip(values) {
        bound.extend(pattern.bind(value, &prover.machine.store).map_err(|fault| fault.at(term))?);
    }
    let rest = after_parameters(&closure.function, function, arguments.len());
    if arguments.len() == function.parameters.len() {
        return captured.with(prover, bound, &rest);
    }
    Ok(captured.extended(bound).close(&prover.machine, &rest, vec![]))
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
