//! Classes, their types, and objects.

use super::atom::{commas, element, separated, variable};
use super::input::{Input, Parsed, Rule, rule};
use super::sequence::whole;
use super::{binding, declaration, item, label, name, operator, pattern, types};
use crate::errors::Expected;
use crate::source::Span;
use crate::token::Kind;
use crate::tree::{
    Class, ClassDeclaration, ClassKind, ClassSort, Classes, ExprKind, ItemKind, Member, MemberBody,
    MemberDeclaration, MemberSort, Object, Pattern, PatternKind,
};
use combine::{Parser, optional, token};

/// Whether the `#m` of a call is next, and no directive or comment.
pub fn at_send(input: &Input) -> bool {
    (input.peek(), input.ahead(1)) == (Kind::Hash, Kind::Lower)
        && match input.is_ocaml() {
            true => input.continues_line() || input.ahead(2) != Kind::Literal,
            false => input.is_tight(0) && input.continues_line(),
        }
}

/// After `class`.
pub fn classes(input: &mut Input, in_signature: bool) -> Parsed<Classes> {
    let sort = match input.eat(Kind::Type) {
        true => ClassSort::Type,
        false if in_signature => ClassSort::Specification,
        false => ClassSort::Definition,
    };
    let mut declarations = vec![];
    while declarations.is_empty() || input.eat(Kind::And) {
        declarations.push(declaration(input, sort)?);
    }
    Ok(Classes { sort, declarations })
}

fn declaration(input: &mut Input, sort: ClassSort) -> Parsed<ClassDeclaration> {
    let is_virtual = input.eat(Kind::Virtual);
    let (parameters, marks) =
        bracketed(input, |input| commas(input, declaration::parameter))?.into_iter().unzip();
    let name = input.name(Kind::Lower, Expected::Name)?;
    let class = if sort == ClassSort::Definition {
        function(input, |input| {
            let ty = input.run(optional(token(Kind::Colon).with(rule(class_type))))?;
            input.expect(Kind::Equal)?;
            Ok(seal(class(input)?, ty))
        })?
    } else {
        input.expect(if sort == ClassSort::Type { Kind::Equal } else { Kind::Colon })?;
        if sort == ClassSort::Type { signature(input)? } else { class_type(input)? }
    };
    Ok(ClassDeclaration { name, is_virtual, parameters, marks, class })
}

fn bracketed<T>(input: &mut Input, inside: Rule<Vec<T>>) -> Parsed<Vec<T>> {
    match input.peek() {
        Kind::LeftBracket => input.enclosed(inside, Kind::RightBracket),
        _ => Ok(vec![]),
    }
}

fn seal(class: Class, ty: Option<Class>) -> Class {
    let Some(ty) = ty else { return class };
    Class { span: class.span, kind: ClassKind::Sealed(Box::new(class), Box::new(ty)) }
}

/// Any number of parameters, and a body.
fn function(input: &mut Input, body: Rule<Class>) -> Parsed<Class> {
    let (start, mut parameters) = (input.span(), vec![]);
    while input.peek().starts_labelled_parameter() {
        parameters.push(match input.peek().starts_parameter() {
            true => pattern::atom(input)?,
            false => label::labelled_parameter(input)?,
        });
    }
    let body = body(input)?;
    Ok(match parameters.is_empty() {
        true => body,
        false => since(input, start, ClassKind::Function(parameters, Box::new(body))),
    })
}

fn since(input: &Input, start: Span, kind: ClassKind) -> Class {
    Class { kind, span: input.since(start) }
}

fn class(input: &mut Input) -> Parsed<Class> {
    input.nested(|input| {
        let start = input.span();
        let head = match input.peek() {
            _ if input.eat(Kind::Fun) => {
                return function(input, |input| {
                    input.expect(Kind::Arrow).and_then(|()| class(input))
                });
            }
            Kind::Let => return local(input, class),
            Kind::Object => ClassKind::Object(object(input, false)?),
            Kind::LeftParen => {
                let inside: Rule<_> = |input| {
                    let ty = optional(token(Kind::Colon).with(rule(class_type)));
                    input.run((rule(class), ty)).map(|(class, ty)| seal(class, ty))
                };
                input.enclosed(inside, Kind::RightParen)?.kind
            }
            _ => named(input)?,
        };
        let (head, arguments) = (since(input, start, head), operator::arguments(input)?);
        Ok(match arguments.is_empty() {
            true => head,
            false => since(input, start, ClassKind::Apply(Box::new(head), arguments)),
        })
    })
}

/// `let … in body`
fn local(input: &mut Input, body: Rule<Class>) -> Parsed<Class> {
    let (start, opening) = (input.span(), input.at);
    let item = item::local(input)?;
    if !matches!(item.kind, ItemKind::Let { .. } | ItemKind::Open(crate::tree::Module::Path(_))) {
        input.at = opening + 1;
        return input.expected(Expected::Pattern);
    }
    input.close(opening, Kind::In)?;
    let kind = ClassKind::Let(Box::new(item), Box::new(input.nested(body)?));
    Ok(since(input, start, kind))
}

fn named(input: &mut Input) -> Parsed<ClassKind> {
    let arguments = bracketed(input, |input| commas(input, types::ty))?;
    Ok(ClassKind::Named(name::class(input)?, arguments))
}

/// `T -> … -> signature`
fn class_type(input: &mut Input) -> Parsed<Class> {
    if matches!(input.peek(), Kind::Object | Kind::Let) {
        return signature(input);
    }
    // Only an arrow tells a type from the name of a class.
    let (start, at) = (input.span(), input.at);
    match types::parameter(input) {
        Ok(ty) if input.eat(Kind::Arrow) => {
            let kind = ClassKind::Arrow(ty, Box::new(input.nested(class_type)?));
            Ok(since(input, start, kind))
        }
        _ => {
            (input.at, input.failure) = (at, None);
            signature(input)
        }
    }
}

fn signature(input: &mut Input) -> Parsed<Class> {
    let start = input.span();
    let kind = match input.peek() {
        Kind::Let if input.ahead(1) == Kind::Open => return local(input, signature),
        Kind::Object => ClassKind::Object(object(input, true)?),
        _ => named(input)?,
    };
    Ok(since(input, start, kind))
}

/// `object … end`, or the type of one.
pub fn object(input: &mut Input, is_type: bool) -> Parsed<Object> {
    input.nested(|input| {
        let opening = input.bump();
        let own = match input.peek() {
            Kind::LeftParen if is_type => {
                let ty = input.enclosed(types::ty, Kind::RightParen)?;
                Some(pattern::annotate(Pattern { kind: PatternKind::Any, span: ty.span }, Some(ty)))
            }
            Kind::LeftParen => Some(pattern::atom(input)?),
            _ => None,
        };
        let mut members = vec![];
        while let Some(member) = member(input, is_type)? {
            members.push(member);
        }
        input.close(opening, Kind::End)?;
        Ok(Object { own, members })
    })
}

fn member(input: &mut Input, is_type: bool) -> Parsed<Option<Member>> {
    Ok(Some(match input.peek() {
        _ if input.eat(Kind::Inherit) => {
            let overrides = !is_type && input.eat_operator("!");
            let class = if is_type { signature(input)? } else { class(input)? };
            let name =
                (!is_type && input.eat(Kind::As)).then(|| input.name(Kind::Lower, Expected::Name));
            Member::Inherit { class, name: name.transpose()?, overrides }
        }
        Kind::Val | Kind::Method => Member::Declared(Box::new(declared(input, is_type)?)),
        _ if input.eat(Kind::Constraint) => Member::Constraint(types::equation(input)?),
        _ if !is_type && input.eat(Kind::Initializer) => Member::Initializer(whole(input)?),
        _ => return Ok(None),
    }))
}

/// `val …` or `method …`
fn declared(input: &mut Input, is_type: bool) -> Parsed<MemberDeclaration> {
    let is_method = input.peek() == Kind::Method;
    input.bump();
    let overrides = !is_type && input.eat_operator("!");
    let starts_virtual = !overrides && input.eat(Kind::Virtual);
    let sort = match is_method {
        true => MemberSort::Method { is_private: input.eat(Kind::Private) },
        false => MemberSort::Variable { is_mutable: input.eat(Kind::Mutable) },
    };
    let is_virtual = starts_virtual || !overrides && input.eat(Kind::Virtual);
    let (at, name) = (input.at, input.name(Kind::Lower, Expected::Name)?);
    let body = if is_type || is_virtual {
        input.expect(Kind::Colon)?;
        MemberBody::Type(if is_method { types::polymorphic(input)? } else { types::ty(input)? })
    } else if !is_method && input.peek().starts_labelled_parameter() {
        return input.expected(Expected::Token(Kind::Equal));
    } else {
        input.at = at;
        MemberBody::Value(Box::new(binding::binding(input)?))
    };
    Ok(MemberDeclaration { name, sort, is_virtual, overrides, body })
}

/// Between `{<` and `>}`: `x = e; y`
pub fn overriding(input: &mut Input) -> Parsed<ExprKind> {
    let field: Rule<_> = |input| {
        let name = input.name(Kind::Lower, Expected::Name)?;
        let value = input.run(optional(token(Kind::Equal).with(rule(element))))?;
        Ok((name.clone(), value.unwrap_or_else(|| variable(name))))
    };
    separated(input, field).map(ExprKind::Override)
}
