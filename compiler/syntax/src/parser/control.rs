//! Expressions that open with a keyword or a λ. Most end in a body that reaches as far as it can.

use super::atom::{annotate, argument};
use super::binding::{self, parameters, under};
use super::input::{Input, Parsed, rule};
use super::operator::{Extent, expression};
use super::sequence::{body, whole};
use super::{pattern, types};
use crate::errors::Expected;
use crate::token::{Comma, Kind, Level};
use crate::tree::{Arm, ArmStyle, Arms, Expr, ExprKind, Lambda, Name, Pattern, PatternKind};
use combine::{Parser, optional, token};

pub fn construct(input: &mut Input) -> Parsed<Expr> {
    let start = input.span();
    let kind = match input.peek() {
        Kind::Let => return body(input),
        Kind::LetOperator => binding::with_operators(input),
        Kind::Fun => fun(input),
        Kind::Lambda | Kind::Backslash => lambda(input),
        Kind::Rec => recursive(input),
        Kind::Function => function(input),
        Kind::If => conditional(input),
        Kind::Match => matching(input, ExprKind::Match),
        Kind::Try => matching(input, ExprKind::Try),
        Kind::While => while_loop(input),
        Kind::For => for_loop(input),
        Kind::Assert => prefixed(input, ExprKind::Assert),
        Kind::Lazy => prefixed(input, ExprKind::Lazy),
        _ => maps_to(input),
    }?;
    Ok(Expr { kind, span: input.since(start) })
}

/// `fun p … : T -> e`
fn fun(input: &mut Input) -> Parsed<ExprKind> {
    let opening = input.bump();
    if !input.peek().starts_labelled_parameter() {
        return input.expected(Expected::Parameter);
    }
    let result = optional(token(Kind::Colon).with(rule(types::applied)));
    let (groups, annotation) = input.run((rule(parameters), result))?;
    input.close(opening, Kind::Arrow)?;
    Ok(under(groups, annotate(body(input)?, annotation)).kind)
}

/// `λx y. e` or `\x, y. e`
fn lambda(input: &mut Input) -> Parsed<ExprKind> {
    let greek = input.peek() == Kind::Lambda;
    let opening = input.bump();
    if input.tokens.genre.is_exercise() && matches!(input.peek(), Kind::Dot | Kind::Colon) {
        return nameless(input, opening);
    }
    let (parameters, commas) = binder(input, opening)?;
    let style = if greek { Lambda::Greek { commas } } else { Lambda::Backslash { commas } };
    Ok(ExprKind::Function(style, parameters, Box::new(body(input)?)))
}

/// After `λ`: `. e` or `:T. e`, in which numerals are de Bruijn indices. The parameter gets a name.
fn nameless(input: &mut Input, opening: usize) -> Parsed<ExprKind> {
    let mut text = format!("x{}", input.nameless.len());
    while input.tokens.names.iter().any(|name| **name == text) {
        text.push('\'');
    }
    let name = Name { text: text.into(), span: input.tokens.list[opening].span };
    let parameter = parameter_with_type(input, pattern::variable(name.clone()))?;
    input.close(opening, Kind::Dot)?;
    input.nameless.push(name.text);
    let body = body(input);
    input.nameless.pop();
    Ok(ExprKind::Function(Lambda::Greek { commas: false }, vec![parameter], Box::new(body?)))
}

/// Reads the `: T` of a λ's parameter, if that is next.
fn parameter_with_type(input: &mut Input, parameter: Pattern) -> Parsed<Pattern> {
    input.in_binder = true;
    let annotation = types::annotation(input);
    input.in_binder = false;
    Ok(pattern::annotate(parameter, annotation?))
}

/// `rec f x. e`
fn recursive(input: &mut Input) -> Parsed<ExprKind> {
    input.require_notes("`rec` without `let`", "write `let rec f x = … in f`")?;
    let opening = input.bump();
    let name = Box::new(pattern::variable(input.name(Kind::Lower, Expected::Name)?));
    let (parameters, _) = binder(input, opening)?;
    let arrow = input.tokens.list[input.at - 1].kind == Kind::Arrow;
    Ok(ExprKind::Rec { name, parameters, body: Box::new(body(input)?), arrow })
}

/// `x y.`, `x : T, y : U.` or `x ->`. Also says whether there were commas.
fn binder(input: &mut Input, opening: usize) -> Parsed<(Vec<Pattern>, bool)> {
    let (mut parameters, mut commas) = (vec![], false);
    loop {
        if !input.peek().starts_parameter() || input.peek() == Kind::Upper {
            return input.expected(Expected::Parameter);
        }
        let parameter = pattern::atom(input)?;
        parameters.push(parameter_with_type(input, parameter)?);
        if input.peek().is_comma() {
            input.bump();
            commas = true;
        } else if !input.peek().starts_parameter() {
            break;
        }
    }
    if !input.eat(Kind::Arrow) {
        input.close(opening, Kind::Dot)?;
    }
    Ok((parameters, commas))
}

/// `x ↦ e`
fn maps_to(input: &mut Input) -> Parsed<ExprKind> {
    let parameter = pattern::atom(input)?;
    input.expect(Kind::MapsTo)?;
    Ok(ExprKind::Function(Lambda::MapsTo, vec![parameter], Box::new(body(input)?)))
}

fn function(input: &mut Input) -> Parsed<ExprKind> {
    input.bump();
    arms(input).map(ExprKind::Cases)
}

fn conditional(input: &mut Input) -> Parsed<ExprKind> {
    let branch = |input: &mut Input| expression(input, Level::Assign, Extent::Body);
    let mut branches = vec![];
    loop {
        branches.push((input.enclosed(whole, Kind::Then)?, branch(input)?));
        if !input.eat(Kind::Else) {
            return Ok(ExprKind::If(branches, None));
        }
        if input.peek() != Kind::If {
            return Ok(ExprKind::If(branches, Some(Box::new(branch(input)?))));
        }
    }
}

/// `match e with arms` or `try e with arms`
fn matching(input: &mut Input, node: fn(Box<Expr>, Arms) -> ExprKind) -> Parsed<ExprKind> {
    let subject = input.enclosed(whole, Kind::With)?;
    Ok(node(Box::new(subject), arms(input)?))
}

fn arms(input: &mut Input) -> Parsed<Arms> {
    let (mut arms, mut style) = (vec![], ArmStyle { arrow: "->", commas: false });
    input.eat(Kind::Bar);
    loop {
        let guard = optional(token(Kind::When).with(rule(whole)));
        let (pattern, guard) = input.run((rule(pattern::pattern), guard))?;
        if input.peek() == Kind::DoubleArrow {
            style.arrow = if &*input.take_name().text == "↦" { "↦" } else { "=>" };
        } else {
            input.expect(Kind::Arrow)?;
        }
        let span = input.span();
        let is_refuted =
            guard.is_none() && input.literal_ahead(1).is_none() && input.eat(Kind::Dot);
        let body =
            if is_refuted { Expr { kind: ExprKind::Unreachable, span } } else { body(input)? };
        arms.push(Arm { pattern, guard, body });
        if style.allows_commas() && input.eat(Kind::Comma(Comma::Arm)) {
            style.commas = true;
        } else if !input.eat(Kind::Bar) {
            return Ok(Arms { style, arms });
        }
    }
}

fn while_loop(input: &mut Input) -> Parsed<ExprKind> {
    let opening = input.at;
    let condition = input.enclosed(whole, Kind::Do)?;
    Ok(ExprKind::While(Box::new(condition), loop_body(input, opening)?))
}

fn for_loop(input: &mut Input) -> Parsed<ExprKind> {
    let opening = input.bump();
    let index = pattern::atom(input)?;
    if !matches!(index.kind, PatternKind::Any | PatternKind::Variable(_)) {
        input.at = opening + 1;
        return input.expected(Expected::Name);
    }
    input.close(opening, Kind::Equal)?;
    let from = Box::new(whole(input)?);
    let upward = !input.eat(Kind::Downto);
    if upward {
        input.close(opening, Kind::To)?;
    }
    let to = Box::new(whole(input)?);
    input.close(opening, Kind::Do)?;
    Ok(ExprKind::For { index: Box::new(index), from, to, upward, body: loop_body(input, opening)? })
}

fn loop_body(input: &mut Input, opening: usize) -> Parsed<Box<Expr>> {
    let body = whole(input)?;
    input.close(opening, Kind::Done)?;
    Ok(Box::new(body))
}

/// `assert e` or `lazy e`
fn prefixed(input: &mut Input, kind: fn(Box<Expr>) -> ExprKind) -> Parsed<ExprKind> {
    input.bump();
    Ok(kind(Box::new(argument(input)?)))
}
