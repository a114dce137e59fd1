//! What follows `let` or `and`: `p = e` and `f p … = e`.

use super::atom::{annotate, variable};
use super::input::{Input, Parsed, Rule, rule, when};
use super::sequence::{body, whole};
use super::{name, pattern, types};
use crate::source::Span;
use crate::syntax::Reading;
use crate::syntax::errors::Expected;
use crate::syntax::token::Kind;
use crate::syntax::tree::{Binding, Expr, ExprKind, ItemKind, Lambda, Pattern, PatternKind};
use combine::{Parser, many, optional, sep_by1, token};

/// After `let`: `rec b and b …`
pub fn bindings(input: &mut Input) -> Parsed<ItemKind> {
    let recursive = input.eat(Kind::Rec);
    let mut bindings: Vec<_> = input.run(sep_by1(rule(binding), token(Kind::And)))?;
    if !recursive && input.reading != Reading::Ml {
        for binding in &mut bindings {
            binding.sees_itself = !binding.parameters.is_empty();
        }
    }
    Ok(ItemKind::Let { recursive, bindings })
}

fn binding(input: &mut Input) -> Parsed<Binding> {
    with_abstract_types(input, |input| {
        let opening = input.at - 1;
        let named = input.peek() == Kind::Lower || name::at_operator(input);
        let pattern = pattern::pattern(input)?;
        let is_function = named && matches!(pattern.kind, PatternKind::Variable(_));
        let parameters = if is_function { parameters(input)? } else { vec![] };
        let annotation = input.run(optional(token(Kind::Colon).with(rule(types::scheme))))?;
        input.close(opening, Kind::Equal)?;
        let value = whole(input)?;
        Ok(Binding { pattern, parameters, annotation, value, sees_itself: false })
    })
}

/// Reads a phrase to whose end the `(type a)` in it hold.
pub fn with_abstract_types<T>(input: &mut Input, phrase: Rule<T>) -> Parsed<T> {
    let outer = input.abstract_types.len();
    let output = phrase(input);
    input.abstract_types.truncate(outer);
    output
}

/// Any number of parameters. A `(type a)` among them leaves no pattern.
pub fn parameters(input: &mut Input) -> Parsed<Vec<Pattern>> {
    let parameters: Vec<_> = input.run(many(when(Kind::starts_parameter, |input| {
        if (input.peek(), input.ahead(1)) != (Kind::LeftParen, Kind::Type) {
            return pattern::atom(input).map(Some);
        }
        input.enclosed(types::abstract_names, Kind::RightParen).map(|_| None)
    })))?;
    Ok(parameters.into_iter().flatten().collect())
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
