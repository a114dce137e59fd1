//! What a call and a `let` substitute, and into what. The two semantics by substitution share this.

use crate::fault::Fault;
use crate::term::substitute::{free, fresh, names, rename_parameters, substitute, variables};
use crate::term::{Binding, Definition, Environment, Function, Kind, Pattern, Store, Term};
use stilt_syntax::tree::Name;

/// β: the body of `callee`, with `argument` for its first parameter and itself for its name.
pub fn call(
    callee: &Term,
    function: &Function,
    argument: &Term,
    store: &Store,
) -> Result<Term, Fault> {
    let bound = arguments(callee, function, argument, store)?;
    Ok(substitute(&after_parameters(callee, function, 1), bound))
}

/// What a [`call`] substitutes.
pub fn arguments(
    callee: &Term,
    function: &Function,
    argument: &Term,
    store: &Store,
) -> Result<Environment, Fault> {
    let mut bound = function.name.as_ref().map_or(Ok(vec![]), |name| name.bind(callee, store))?;
    bound.extend(function.parameters[0].bind(argument, store)?);
    Ok(bound)
}

/// The body, under the parameters that remain once so many are `passed`.
pub fn after_parameters(callee: &Term, function: &Function, passed: usize) -> Term {
    if function.parameters.len() == passed {
        return function.body.clone();
    }
    let parameters = function.parameters[passed..].to_vec();
    callee.with(Kind::Function(Function { name: None, parameters, ..function.clone() }))
}

/// What the names of a definition stand for, given the `values` of its right-hand sides.
pub fn defined(
    definition: &Definition,
    values: &[Term],
    store: &Store,
) -> Result<Environment, Fault> {
    let mut bound = vec![];
    for (binding, value) in definition.bindings.iter().zip(values) {
        let value = if definition.recursive && values.len() > 1 {
            repeating_group(definition, value)
        } else if definition.recursive || binding.sees_itself {
            tied(binding)
        } else {
            value.clone()
        };
        bound.extend(binding.pattern.bind(&value, store)?);
    }
    Ok(bound)
}

/// `f = λx. e` gives `rec f x. e`, if `e` calls `f`.
fn tied(Binding { pattern, value, .. }: &Binding) -> Term {
    let used = variables([value]);
    let Some(name) = names([pattern]).find(|name| used.contains(&name.text)) else {
        return value.clone();
    };
    value.with(Kind::Function(Function {
        name: Some(Pattern::Variable(name.clone())),
        ..as_lambda(value)
    }))
}

/// In a group, `f = λx. e` gives `λx. let rec f = … and g = … in e`.
fn repeating_group(group: &Definition, value: &Term) -> Term {
    let mut taken = free(group.values());
    taken.extend(names(group.patterns()).map(|name| name.text.clone()));
    let function = rename_parameters(&as_lambda(value), &taken);
    let body = value.with(Kind::Let(group.clone(), function.body));
    value.with(Kind::Function(Function { body, ..function }))
}

/// Any way of writing a function, as a plain λ.
fn as_lambda(value: &Term) -> Function {
    let used = free([value]);
    let x = Name { text: fresh("x", |name| used.contains(name)), span: value.span };
    let variable = value.with(Kind::Variable(x.text.clone()));
    let body = match &value.kind {
        Kind::Function(function) if function.name.is_none() => return function.clone(),
        Kind::Annotated(inner, _) => return as_lambda(inner),
        Kind::Cases(arms) => Kind::Match(variable, arms.clone()),
        _ => Kind::Apply(value.clone(), variable),
    };
    Function {
        name: None,
        parameters: vec![Pattern::Variable(x)],
        body: value.with(body),
        style: None,
    }
}
