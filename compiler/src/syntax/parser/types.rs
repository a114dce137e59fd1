//! Type expressions. From loosest to tightest: `->`, `+`, `*`, and `T list`.

use super::atom::commas;
use super::input::{Input, Parsed, rule, when};
use super::name;
use crate::syntax::errors::{Expected, Feature};
use crate::syntax::token::Kind;
use crate::syntax::tree::{Name, Type, TypeKind};
use combine::{Parser, many, optional, sep_by1, token};

/// `: T`, if it is next.
pub fn annotation(input: &mut Input) -> Parsed<Option<Type>> {
    input.run(optional(token(Kind::Colon).with(rule(ty))))
}

/// Whether `'a 'b.` is next.
pub fn at_quantifier(input: &Input) -> bool {
    let variables = (0..).take_while(|&at| input.ahead(at) == Kind::TypeVariable).count();
    variables > 0 && input.ahead(variables) == Kind::Dot
}

/// `T`, `'a 'b. T` or `type a b. T`
pub fn scheme(input: &mut Input) -> Parsed<Type> {
    let start = input.span();
    let variables = match input.peek() {
        Kind::Type => abstract_names(input)?,
        _ if at_quantifier(input) => names(input, |kind| kind == Kind::TypeVariable)?,
        _ => return ty(input),
    };
    input.expect(Kind::Dot)?;
    let kind = TypeKind::Forall(variables, Box::new(ty(input)?));
    Ok(Type { kind, span: input.since(start) })
}

/// `type a b`, which brings them into scope.
pub fn abstract_names(input: &mut Input) -> Parsed<Vec<Name>> {
    input.expect(Kind::Type)?;
    let names = names(input, |kind| kind == Kind::Lower)?;
    input.abstract_types.extend(names.iter().map(|name| name.text.clone()));
    if names.is_empty() { input.expected(Expected::Name) } else { Ok(names) }
}

fn names(input: &mut Input, wanted: fn(Kind) -> bool) -> Parsed<Vec<Name>> {
    input.run(many(when(wanted, |input| Ok(input.take_name()))))
}

pub fn ty(input: &mut Input) -> Parsed<Type> {
    input.nested(|input| {
        if (input.peek(), input.ahead(1)) == (Kind::Lower, Kind::Colon) {
            return input.unsupported(Feature::Labels);
        }
        let left = sum(input)?;
        let result = input.run(optional(token(Kind::Arrow).with(rule(ty))))?;
        if input.peek() == Kind::As && input.ahead(1) == Kind::TypeVariable {
            return input.unsupported(Feature::TypeAliases);
        }
        Ok(match result {
            Some(right) => binary(TypeKind::Arrow, left, right),
            None => left,
        })
    })
}

fn sum(input: &mut Input) -> Parsed<Type> {
    let mut left = tuple(input)?;
    while input.eat(Kind::Plus) {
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
    let mut parts: Vec<_> = input.run(sep_by1(rule(applied), token(Kind::Star)))?;
    parts.insert(0, first);
    Ok(Type { kind: TypeKind::Tuple(parts), span: input.since(start) })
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
            kind = TypeKind::Named(name::type_name(input)?, vec![argument]);
        }
        Ok(Type { kind, span: input.since(start) })
    })
}

/// A name before a colon is the next parameter or field, and no part of the type.
fn at_type_name(input: &Input) -> bool {
    match (input.peek(), input.ahead(1)) {
        (Kind::Lower, after) => after != Kind::Colon,
        (first, after) => first == Kind::Upper && after == Kind::Dot,
    }
}

/// `(T)`, or `(K, V) t`
fn parenthesised(input: &mut Input) -> Parsed<TypeKind> {
    if input.ahead(1) == Kind::Module {
        return input.unsupported(Feature::FirstClassModules);
    }
    let mut types = input.enclosed(|input| commas(input, ty), Kind::RightParen)?;
    if types.len() == 1 {
        Ok(types.remove(0).kind)
    } else {
        Ok(TypeKind::Named(name::type_name(input)?, types))
    }
}

fn atom(input: &mut Input) -> Parsed<TypeKind> {
    Ok(match input.peek() {
        Kind::TypeVariable => TypeKind::Variable(input.take_name().text),
        Kind::Lower if input.abstract_types.contains(input.text()) => {
            TypeKind::Variable(input.take_name().text)
        }
        _ if input.eat(Kind::Underscore) => TypeKind::Any,
        _ => TypeKind::Named(name::type_name(input)?, vec![]),
    })
}
