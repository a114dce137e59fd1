//! Type expressions. From loosest to tightest: `as`, `->`, `+`, `*`, and `T list`.

use super::atom::commas;
use super::input::{Input, Parsed, Rule, rule, when};
use super::{label, module, name, package, row};
use crate::Reading;
use crate::errors::Expected;
use crate::token::{Genre, Kind};
use crate::tree::{Name, Path, Type, TypeKind};
use combine::{Parser, many, optional, token};

/// `: T`, if it is next.
pub fn annotation(input: &mut Input) -> Parsed<Option<Type>> {
    input.run(optional(token(Kind::Colon).with(rule(ty))))
}

/// `:> T`, if it is next.
pub fn coercion(input: &mut Input) -> Parsed<Option<Type>> {
    input.run(optional(token(Kind::Coerce).with(rule(ty))))
}

/// `T = U`
pub fn equation(input: &mut Input) -> Parsed<[Type; 2]> {
    let left = ty(input)?;
    input.expect(Kind::Equal)?;
    Ok([left, ty(input)?])
}

/// `'a 'b.`, or nothing.
pub fn quantifier(input: &mut Input) -> Parsed<Vec<Name>> {
    if !at_quantifier(input) {
        return Ok(vec![]);
    }
    names(input, |kind| kind == Kind::TypeVariable).inspect(|_| _ = input.bump())
}

/// `T` or `'a 'b. T`
pub fn polymorphic(input: &mut Input) -> Parsed<Type> {
    if at_quantifier(input) { scheme(input) } else { ty(input) }
}

/// Whether `'a 'b.` is next.
fn at_quantifier(input: &Input) -> bool {
    let variables = (0..).take_while(|&at| input.ahead(at) == Kind::TypeVariable).count();
    variables > 0 && input.ahead(variables) == Kind::Dot
}

/// `T`, `'a 'b. T` or `type a b. T`
pub fn scheme(input: &mut Input) -> Parsed<Type> {
    with_quantified(input, |input| {
        let start = input.span();
        let variables = match input.peek() {
            Kind::Type => abstract_names(input)?,
            _ if at_quantifier(input) => names(input, |kind| kind == Kind::TypeVariable)?,
            _ => return ty(input),
        };
        if input.tokens.list[input.at - 1].kind == Kind::Lower {
            input.quantified.extend(variables.iter().map(|name| name.text.clone()));
        }
        input.expect(Kind::Dot)?;
        let kind = TypeKind::Forall(variables, Box::new(ty(input)?));
        Ok(Type { kind, span: input.since(start) })
    })
}

/// Reads a type to whose end the names that it quantifies are variables.
fn with_quantified(input: &mut Input, rule: Rule<Type>) -> Parsed<Type> {
    let outer = input.quantified.len();
    let output = rule(input);
    input.quantified.truncate(outer);
    output
}

/// The type of a variable in a context: `T`, or `∀'a 'b. T`, where `forall` may stand for `∀`.
pub fn assumed(input: &mut Input) -> Parsed<Type> {
    let in_words = input.peek() == Kind::Lower
        && &**input.text() == "forall"
        && can_be_quantified(input.ahead(1));
    if !in_words && input.peek() != Kind::Forall {
        return scheme(input);
    }
    with_quantified(input, |input| {
        let start = input.span();
        input.bump();
        let variables = names(input, can_be_quantified)?;
        input.quantified.extend(variables.iter().map(|name| name.text.clone()));
        input.expect(Kind::Dot)?;
        let body = input.nested(assumed)?;
        let kind = match body.kind {
            TypeKind::Forall(inner, body) => TypeKind::Forall([variables, inner].concat(), body),
            _ => TypeKind::Forall(variables, Box::new(body)),
        };
        Ok(Type { kind, span: input.since(start) })
    })
}

fn can_be_quantified(kind: Kind) -> bool {
    matches!(kind, Kind::TypeVariable | Kind::Lower | Kind::Upper)
}

/// `type a b`
pub fn abstract_names(input: &mut Input) -> Parsed<Vec<Name>> {
    input.expect(Kind::Type)?;
    let names = names(input, |kind| kind == Kind::Lower)?;
    if names.is_empty() { input.expected(Expected::Name) } else { Ok(names) }
}

fn names(input: &mut Input, wanted: fn(Kind) -> bool) -> Parsed<Vec<Name>> {
    input.run(many(when(wanted, |input| Ok(input.take_name()))))
}

pub fn ty(input: &mut Input) -> Parsed<Type> {
    input.apart(|input| {
        let mut ty = function(input)?;
        while input.peek() == Kind::As && input.ahead(1) == Kind::TypeVariable {
            input.bump();
            input.wrap()?;
            let name = input.take_name();
            ty = Type { span: ty.span.to(name.span), kind: TypeKind::Alias(Box::new(ty), name) };
        }
        Ok(ty)
    })
}

fn function(input: &mut Input) -> Parsed<Type> {
    input.nested(|input| {
        let left = parameter(input)?;
        Ok(match input.run(optional(token(Kind::Arrow).with(rule(function))))? {
            Some(right) => binary(TypeKind::Arrow, left, right),
            None => left,
        })
    })
}

/// What can stand before an arrow. With a label, it must.
pub fn parameter(input: &mut Input) -> Parsed<Type> {
    let start = input.span();
    let Some(label) = label::in_type(input) else { return sum(input) };
    let kind = TypeKind::Labelled(Box::new(label), Box::new(sum(input)?));
    if input.peek() != Kind::Arrow {
        return input.expected(Expected::Token(Kind::Arrow));
    }
    Ok(Type { kind, span: input.since(start) })
}

fn sum(input: &mut Input) -> Parsed<Type> {
    let mut left = tuple(input)?;
    while input.peek() == Kind::Plus {
        input.require_notes("sums of types", "use `Either.t`, or declare a variant")?;
        input.bump();
        input.wrap()?;
        left = binary(TypeKind::Sum, left, tuple(input)?);
    }
    Ok(left)
}

fn binary(node: fn(Box<Type>, Box<Type>) -> TypeKind, left: Type, right: Type) -> Type {
    Type { span: left.span.to(right.span), kind: node(Box::new(left), Box::new(right)) }
}

fn tuple(input: &mut Input) -> Parsed<Type> {
    let first = applied(input)?;
    if !input.eat(Kind::Star) {
        return Ok(first);
    }
    let start = first.span;
    let mut parts = vec![first];
    let kind = loop {
        if !input.is_ocaml() && input.eat(Kind::DotDot) {
            input.expect(Kind::As)?;
            break TypeKind::AtLeast(
                parts,
                input.name(Kind::TypeVariable, Expected::TypeVariable)?,
            );
        }
        parts.push(applied(input)?);
        if !input.eat(Kind::Star) {
            break TypeKind::Tuple(parts);
        }
    };
    Ok(Type { kind, span: input.since(start) })
}

/// `T`, `T list option` or `(K, V) Hashtbl.t`
pub fn applied(input: &mut Input) -> Parsed<Type> {
    input.apart(|input| {
        let start = input.span();
        let mut kind =
            if input.peek() == Kind::LeftParen { parenthesised(input)? } else { atom(input)? };
        while at_type_name(input) {
            input.wrap()?;
            let argument = Type { kind, span: input.since(start) };
            kind = named(input, vec![argument])?;
        }
        Ok(Type { kind, span: input.since(start) })
    })
}

/// A name before a colon is the next parameter or field, and no part of the type.
fn at_type_name(input: &Input) -> bool {
    match (input.peek(), input.ahead(1)) {
        (Kind::Lower, after) => after != Kind::Colon,
        (Kind::Hash, Kind::Lower | Kind::Upper) => input.continues_line(),
        (first, after) => first == Kind::Upper && (after == Kind::Dot || at_application(input)),
    }
}

/// Whether `F(M` or `N.F(M` is next.
pub fn at_application(input: &Input) -> bool {
    let at = name::after_qualifiers(input);
    [0, 1, 2].map(|more| input.ahead(at + more)) == [Kind::Upper, Kind::LeftParen, Kind::Upper]
        && !input.in_binder
}

/// `t`, `M.t`, `F(M).t` or `#c`, after its arguments.
fn named(input: &mut Input, arguments: Vec<Type>) -> Parsed<TypeKind> {
    if input.eat(Kind::Hash) {
        return Ok(TypeKind::Class(name::class(input)?, arguments));
    }
    Ok(match module::applied_prefix(input)? {
        Some(module) => TypeKind::Inside(module, name::type_name(input)?, arguments),
        None => {
            let path = name::type_name(input)?;
            TypeKind::Named(inline_record(input, path), arguments)
        }
    })
}

/// A tree may show the type `t.C` of the record in a constructor, which no program can write.
fn inline_record(input: &mut Input, mut path: Path) -> Path {
    if input.tokens.genre == Genre::Answer
        && !input.in_binder
        && (input.peek(), input.ahead(1)) == (Kind::Dot, Kind::Upper)
        && input.is_tight(0)
    {
        input.bump();
        let Name { text, span } = input.take_name();
        path.name = Name {
            text: format!("{}.{text}", path.name.text).into(),
            span: path.name.span.to(span),
        };
    }
    path
}

/// `(T)`, or `(K, V) t`
fn parenthesised(input: &mut Input) -> Parsed<TypeKind> {
    if input.ahead(1) == Kind::Module {
        let inside: Rule<_> = |input| input.expect(Kind::Module).and_then(|()| package::ty(input));
        return Ok(input.enclosed(inside, Kind::RightParen)?.kind);
    }
    let mut types = input.enclosed(|input| commas(input, ty), Kind::RightParen)?;
    if types.len() == 1 { Ok(types.remove(0).kind) } else { named(input, types) }
}

/// What follows `M.`: a type in parentheses or in brackets.
fn opened(input: &mut Input) -> Parsed<Type> {
    let start = input.span();
    let kind = if input.peek() == Kind::LeftParen { parenthesised(input)? } else { atom(input)? };
    Ok(Type { kind, span: input.since(start) })
}

fn atom(input: &mut Input) -> Parsed<TypeKind> {
    Ok(match input.peek() {
        Kind::TypeVariable => TypeKind::Variable(input.take_name().text),
        Kind::Lower | Kind::Upper if input.quantified.contains(input.text()) => {
            TypeKind::Variable(input.take_name().text)
        }
        Kind::Upper
            if input.reading != Reading::Ml && !at_module(input) && !at_application(input) =>
        {
            TypeKind::Named(input.take_name().into(), vec![])
        }
        Kind::Upper
            if matches!(
                input.ahead(name::after_qualifiers(input)),
                Kind::LeftParen | Kind::LeftBracket
            ) =>
        {
            let module = name::qualifying_module(name::qualifiers(input));
            let inside = Box::new(input.nested(opened)?);
            TypeKind::Open(module.expect("a capital has started it"), inside)
        }
        Kind::LeftBracket => input.enclosed(row::variant, Kind::RightBracket)?,
        _ if input.is_operator(0, "<") => input.nested(row::object)?,
        _ if input.eat(Kind::Underscore) => TypeKind::Any,
        _ => named(input, vec![])?,
    })
}

/// Whether the next name is a module's, as in `λx:M.t. e`, and no base type's, as in `λx:A. f x`.
fn at_module(input: &Input) -> bool {
    use Kind::*;
    let in_binder = |kind| {
        matches!(kind, Lower | Upper | TypeVariable | Underscore | Arrow | Star | Plus)
            || matches!(kind, LeftParen | RightParen | Comma(_) | Colon)
    };
    let can_end_later = || {
        let end = (2..).find(|&at| !in_binder(input.ahead(at))).unwrap_or_default();
        let next = input.ahead(2);
        matches!(next, Lower | Upper)
            && input.ahead(end) == Dot
            && (input.is_tight(1) || !input.is_tight(end))
    };
    input.ahead(1) == Dot && (!input.in_binder || can_end_later())
}
