//! Modules and functors.

use super::input::{Input, Parsed, Rule, rule};
use super::{item, name, package, signature, types};
use crate::errors::Expected;
use crate::source::Span;
use crate::token::Kind;
use crate::tree::{Functor, ItemKind, Module, Name, Signature};
use combine::{sep_by1, token};
use std::rc::Rc;

/// After `module`.
pub fn definition(input: &mut Input) -> Parsed<ItemKind> {
    if input.eat(Kind::Type) {
        let (name, signature) = signature::definition(input)?;
        return Ok(ItemKind::Signature(name, signature));
    }
    if input.eat(Kind::Rec) {
        let member: Rule<_> = |input| {
            let (name, signature) = specified(input)?;
            input.expect(Kind::Equal)?;
            Ok((name, signature, module(input)?))
        };
        return input.run(sep_by1(rule(member), token(Kind::And))).map(ItemKind::RecursiveModules);
    }
    let name = binder(input)?;
    let right_side: Rule<_> = |input| {
        let signature = sealing(input)?;
        input.expect(Kind::Equal)?;
        Ok(seal(module(input)?, signature))
    };
    Ok(ItemKind::Module(name, after_parameters(input, right_side, Module::Functor)?))
}

/// The name that a module is given, which may be `_`.
pub fn binder(input: &mut Input) -> Parsed<Name> {
    let span = input.span();
    match input.peek() {
        _ if input.eat(Kind::Underscore) => Ok(Name { text: "_".into(), span }),
        _ => input.name(Kind::Upper, Expected::Module),
    }
}

/// Any number of `(X : S)` and `()`, and then the body of the functors that they start.
pub fn after_parameters<T>(
    input: &mut Input,
    body: Rule<T>,
    functor: fn(Rc<Functor<T>>) -> T,
) -> Parsed<T> {
    if input.peek() != Kind::LeftParen {
        return body(input);
    }
    input.nested(|input| {
        let start = input.span();
        let parameter = input.enclosed(parameter, Kind::RightParen)?;
        let body = after_parameters(input, body, functor)?;
        Ok(functor(Rc::new(Functor { parameter, body, span: input.since(start) })))
    })
}

fn parameter(input: &mut Input) -> Parsed<Option<(Name, Signature)>> {
    if input.peek() == Kind::RightParen {
        return Ok(None);
    }
    specified(input).map(Some)
}

/// `M : S`
pub fn specified(input: &mut Input) -> Parsed<(Name, Signature)> {
    let name = binder(input)?;
    input.expect(Kind::Colon)?;
    Ok((name, signature::signature(input)?))
}

/// `: S`, if that is next.
fn sealing(input: &mut Input) -> Parsed<Option<Signature>> {
    input.eat(Kind::Colon).then(|| signature::signature(input)).transpose()
}

fn seal(module: Module, signature: Option<Signature>) -> Module {
    match signature {
        Some(signature) => Module::Sealed(Box::new(module), Rc::new(signature)),
        None => module,
    }
}

pub fn module(input: &mut Input) -> Parsed<Module> {
    input.nested(|input| {
        let start = input.span();
        let module = match input.peek() {
            Kind::Struct => {
                Module::Structure(input.enclosed(item::items, Kind::End)?, input.since(start))
            }
            Kind::LeftParen => parenthesised(input)?,
            Kind::Functor => {
                input.bump();
                let body: Rule<_> = |input| input.expect(Kind::Arrow).and_then(|()| module(input));
                return after_parameters(input, body, Module::Functor);
            }
            _ => Module::Path(name::module(input)?),
        };
        applications(input, module, start)
    })
}

/// The `F(M).` of a path, if that is next.
pub fn applied_prefix(input: &mut Input) -> Parsed<Option<Box<Module>>> {
    if !types::at_application(input) {
        return Ok(None);
    }
    let (start, functor) = (input.span(), Module::Path(name::module(input)?));
    let module = applications(input, functor, start)?;
    input.expect(Kind::Dot).map(|()| Some(Box::new(module)))
}

/// A module, and the arguments after it.
fn applications(input: &mut Input, mut module: Module, start: Span) -> Parsed<Module> {
    while input.peek() == Kind::LeftParen {
        input.wrap()?;
        let argument = parenthesised(input)?;
        module = Module::Apply(Box::new(module), Box::new(argument), input.since(start));
    }
    Ok(module)
}

/// `(M)`, `(M : S)`, `(val e)` or `()`
fn parenthesised(input: &mut Input) -> Parsed<Module> {
    let inside: Rule<_> = |input| match input.peek() {
        Kind::RightParen => {
            let opening = input.tokens.list[input.at - 1].span;
            Ok(Module::Unit(opening.to(input.span())))
        }
        Kind::Val => package::unpack(input),
        _ => Ok(seal(module(input)?, sealing(input)?)),
    };
    input.enclosed(inside, Kind::RightParen)
}
