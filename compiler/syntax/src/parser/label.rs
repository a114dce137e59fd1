//! Labels, on arguments, on parameters and in types.

use super::atom::{annotate, argument, variable};
use super::input::{Input, Parsed, rule};
use super::operator::is_lambda;
use super::sequence::whole;
use super::{control, pattern, types};
use crate::Reading;
use crate::errors::{Expected, default_without_option};
use crate::token::Kind;
use crate::tree::{Expr, ExprKind, Label, Name, Pattern, PatternKind, Type};
use combine::{Parser, optional, token};

/// Whether a labelled argument is next. The `?` of `c ? a : b` starts none.
pub fn at_argument(input: &Input) -> bool {
    match (input.peek(), input.ahead(1)) {
        (Kind::Tilde, Kind::Lower) => input.reading == Reading::Ml || input.is_tight(0),
        (Kind::Question, Kind::Lower) => input.is_tight(0),
        (Kind::Tilde | Kind::Question, Kind::LeftParen) => {
            (input.ahead(2), input.ahead(3)) == (Kind::Lower, Kind::Colon)
        }
        _ => false,
    }
}

/// Reads `x:`. With a space before it, the colon would start an annotation.
fn name_and_colon(input: &mut Input) -> Option<Name> {
    let is_next = (input.peek(), input.ahead(1)) == (Kind::Lower, Kind::Colon);
    let name = (is_next && input.is_tight(0)).then(|| input.take_name())?;
    input.bump();
    Some(name)
}

/// Reads `~` or `?`, and gives whether it is the latter.
fn mark(input: &mut Input) -> bool {
    !input.eat(Kind::Tilde) && input.eat(Kind::Question)
}

/// `x` or `x : T`, in parentheses.
fn pun(input: &mut Input) -> Parsed<(Name, Option<Type>)> {
    Ok((input.name(Kind::Lower, Expected::Name)?, types::annotation(input)?))
}

/// `~x`, `~(x : T)` or `~x:e`, or the same with `?`.
pub fn labelled_argument(input: &mut Input) -> Parsed<Expr> {
    let (start, optional) = (input.span(), mark(input));
    let (name, value) = match name_and_colon(input) {
        Some(name) if is_lambda(input.peek()) => (name, input.nested(control::construct)?),
        Some(name) => (name, argument(input)?),
        None if input.peek() == Kind::LeftParen => {
            let (name, annotation) = input.enclosed(pun, Kind::RightParen)?;
            (name.clone(), annotate(variable(name), annotation))
        }
        None => {
            let name = input.take_name();
            (name.clone(), variable(name))
        }
    };
    let kind = ExprKind::Labelled(Box::new(Label { name, optional }), Box::new(value));
    Ok(Expr { kind, span: input.since(start) })
}

/// `~x`, `~(x : T)` or `~x:p`, or the same with `?`, which may have `= e` in the parentheses.
pub fn labelled_parameter(input: &mut Input) -> Parsed<Pattern> {
    let (start, optional) = (input.span(), mark(input));
    let written = name_and_colon(input);
    let is_enclosed = input.peek() == Kind::LeftParen && input.ahead(1) != Kind::RightParen;
    let (name, pattern, default) = match written {
        Some(name) if optional && is_enclosed => {
            let opening = input.bump();
            let pattern = pattern::annotate(pattern::pattern(input)?, types::annotation(input)?);
            (name, pattern, default_and_close(input, opening, optional)?)
        }
        Some(name) => (name, pattern::atom(input)?, None),
        None if is_enclosed => {
            let opening = input.bump();
            let (name, annotation) = pun(input)?;
            let pattern = pattern::annotate(pattern::variable(name.clone()), annotation);
            (name, pattern, default_and_close(input, opening, optional)?)
        }
        None => {
            let name = input.name(Kind::Lower, Expected::Name)?;
            (name.clone(), pattern::variable(name), None)
        }
    };
    let label = Box::new(Label { name, optional });
    let kind = PatternKind::Labelled(label, Box::new(pattern), default.map(Box::new));
    Ok(Pattern { kind, span: input.since(start) })
}

/// `= e )` or `)`
fn default_and_close(input: &mut Input, opening: usize, allowed: bool) -> Parsed<Option<Expr>> {
    if !allowed && input.peek() == Kind::Equal {
        return input.refuse(default_without_option(input.span()));
    }
    let default = input.run(optional(token(Kind::Equal).with(rule(whole))))?;
    input.close(opening, Kind::RightParen)?;
    Ok(default)
}

/// Whether the `x:` or `?x:` of a function's type is next.
pub fn at_type(input: &Input) -> bool {
    let name = usize::from(input.peek() == Kind::Question);
    (input.ahead(name), input.ahead(name + 1)) == (Kind::Lower, Kind::Colon)
}

/// Reads `x:` or `?x:`, if that is next.
pub fn in_type(input: &mut Input) -> Option<Label> {
    let optional = at_type(input).then(|| input.eat(Kind::Question))?;
    let name = input.take_name();
    input.bump();
    Some(Label { name, optional })
}
