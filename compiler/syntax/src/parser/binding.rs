//! What follows `let` or `and`: `p = e` and `f p … = e`.

use super::atom::{annotate, coerce, variable};
use super::input::{Input, Parsed, rule};
use super::sequence::{body, whole};
use super::{label, name, pattern, types};
use crate::Reading;
use crate::diagnostic::Diagnostic;
use crate::errors::Expected;
use crate::source::Span;
use crate::token::{Attribute, Kind};
use crate::tree::{
    Binding, Expr, ExprKind, ItemKind, Lambda, Name, Pattern, PatternKind, Type, TypeKind,
};
use combine::{sep_by1, token};
use std::mem::take;

/// After `let`: `rec b and b …`
pub fn bindings(input: &mut Input) -> Parsed<ItemKind> {
    let recursive = input.eat(Kind::Rec);
    let mut bindings: Vec<_> = input.run(sep_by1(rule(binding), token(Kind::And)))?;
    for binding in &mut bindings {
        binding.sees_itself &= !recursive && input.reading != Reading::Ml;
    }
    Ok(ItemKind::Let { recursive, bindings })
}

pub fn binding(input: &mut Input) -> Parsed<Binding> {
    let opening = input.at - 1;
    let named = input.peek() == Kind::Lower || name::at_operator(input);
    let pattern = pattern::pattern(input)?;
    let is_function = named && matches!(pattern.kind, PatternKind::Variable(_));
    let mut groups = if is_function { parameters(input)? } else { vec![] };
    let mut types = vec![];
    let (mut annotation, mut inner) = annotations(input, &mut types)?;
    let coercion = types::coercion(input)?;
    input.close(opening, Kind::Equal)?;
    let mut value = whole(input)?;
    if coercion.is_some() {
        value = coerce(value, annotation.take(), coercion);
    }
    let sees_itself = groups.iter().any(|group| !group.patterns.is_empty());
    groups.extend((!types.is_empty()).then_some(Parameters { types, patterns: vec![] }));
    let mut parameters = vec![];
    if groups.iter().any(|group| !group.types.is_empty()) {
        inner = inner.or_else(|| annotation.take_if(|ty| !matches!(ty.kind, TypeKind::Forall(..))));
        value = under(groups, annotate(value, inner));
    } else if let Some(only) = groups.pop() {
        parameters = only.patterns;
    }
    let tail_mod_cons = [opening, opening + 1, input.at]
        .into_iter()
        .any(|index| input.tokens.has_before(index, Attribute::TailModCons));
    Ok(Binding { pattern, parameters, annotation, value, sees_itself, tail_mod_cons })
}

/// The annotation of a binding. `: type a. T` is `: 'a. T` for the name, and also `T` with an
/// abstract `a` for the value.
fn annotations(input: &mut Input, names: &mut Vec<Name>) -> Parsed<(Option<Type>, Option<Type>)> {
    if !input.eat(Kind::Colon) {
        return Ok((None, None));
    }
    let (start, is_abstract) = (input.at, input.peek() == Kind::Type);
    // Such a type is read twice, so each one inside another would double the work.
    if is_abstract && !input.quantified.is_empty() {
        let error = Diagnostic::error("a `type a.` annotation cannot stand inside another")
            .label(input.span(), "")
            .hint("name this module with `module M = …`, and write `M` in the type");
        return input.refuse(error);
    }
    let scheme = types::scheme(input)?;
    if !is_abstract {
        return Ok((Some(scheme), None));
    }
    input.at = start;
    names.extend(types::abstract_names(input)?);
    input.bump();
    Ok((Some(scheme), Some(types::ty(input)?)))
}

/// Some `(type a)`, and the parameters from there to the next.
#[derive(Default)]
pub struct Parameters {
    types: Vec<Name>,
    patterns: Vec<Pattern>,
}

/// Any number of parameters.
pub fn parameters(input: &mut Input) -> Parsed<Vec<Parameters>> {
    let (mut groups, mut group) = (vec![], Parameters::default());
    while input.peek().starts_labelled_parameter() {
        if !input.peek().starts_parameter() {
            group.patterns.push(label::labelled_parameter(input)?);
        } else if (input.peek(), input.ahead(1)) == (Kind::LeftParen, Kind::Type) {
            if !group.patterns.is_empty() {
                input.wrap()?;
                groups.push(take(&mut group));
            }
            group.types.extend(input.enclosed(types::abstract_names, Kind::RightParen)?);
        } else {
            group.patterns.push(pattern::atom(input)?);
        }
    }
    groups.push(group);
    Ok(groups)
}

/// `fun groups -> body`. A `(type a)` is in scope only to its right.
pub fn under(groups: Vec<Parameters>, body: Expr) -> Expr {
    groups.into_iter().rfold(body, |mut body, Parameters { types, patterns }| {
        if let Some(first) = patterns.first() {
            body = function(first.span, patterns, body);
        }
        match types.is_empty() {
            true => body,
            false => Expr { span: body.span, kind: ExprKind::Abstract(types, Box::new(body)) },
        }
    })
}

/// `let* p = a and* q = b in e` is `( let* ) (( and* ) a b) (fun (p, q) -> e)`.
pub fn with_operators(input: &mut Input) -> Parsed<ExprKind> {
    let opening = input.at;
    let bind = variable(input.take_name());
    let (mut pattern, mut value) = operator_binding(input)?;
    while input.peek() == Kind::AndOperator {
        input.wrap()?;
        let pair = Box::new(variable(input.take_name()));
        let (next_pattern, next_value) = operator_binding(input)?;
        let span = input.since(pattern.span);
        pattern = Pattern { kind: PatternKind::Tuple(vec![pattern, next_pattern]), span };
        value = Expr { kind: ExprKind::Apply(pair, vec![value, next_value]), span };
    }
    input.close(opening, Kind::In)?;
    let rest = function(pattern.span, vec![pattern], body(input)?);
    Ok(ExprKind::Apply(Box::new(bind), vec![value, rest]))
}

/// A binding, or `x` for `x = x`.
fn operator_binding(input: &mut Input) -> Parsed<(Pattern, Expr)> {
    if matches!(input.ahead(1), Kind::In | Kind::AndOperator) {
        let name = input.name(Kind::Lower, Expected::Name)?;
        return Ok((pattern::variable(name.clone()), variable(name)));
    }
    let Binding { pattern, parameters, annotation, value, .. } = binding(input)?;
    Ok(match parameters.first() {
        Some(first) => (pattern, function(first.span, parameters, annotate(value, annotation))),
        None => (pattern::annotate(pattern, annotation), value),
    })
}

fn function(start: Span, parameters: Vec<Pattern>, body: Expr) -> Expr {
    let span = start.to(body.span);
    Expr { kind: ExprKind::Function(Lambda::Fun, parameters, Box::new(body)), span }
}
