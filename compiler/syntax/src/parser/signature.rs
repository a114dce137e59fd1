//! Signatures, and the items in them.

use super::input::{Input, Parsed, Rule, rule};
use super::module::{self, after_parameters, binder, module};
use super::{class, declaration, item, name, types};
use crate::diagnostic::Diagnostic;
use crate::errors::Expected;
use crate::token::Kind;
use crate::tree::{
    Constraint, Equal, Functor, ItemKind, Name, Path, Signature, SignatureKind, Specification,
};
use combine::{sep_by1, token};
use std::rc::Rc;

/// A whole `.mli` file.
pub fn interface(input: &mut Input) -> Parsed<Signature> {
    let start = input.span();
    let kind = SignatureKind::Specifications(specifications(input)?);
    match input.peek() {
        Kind::Eof => Ok(Signature { kind, span: start.to(input.span()) }),
        _ => input.expected(Expected::Specification),
    }
}

/// After `module type`: `S = …`, or `S` alone.
pub fn definition(input: &mut Input) -> Parsed<(Name, Option<Rc<Signature>>)> {
    let name = last_name(input)?;
    Ok((name, input.eat(Kind::Equal).then(|| signature(input).map(Rc::new)).transpose()?))
}

/// The name of a signature may start with a small letter.
fn last_name(input: &mut Input) -> Parsed<Name> {
    let kind = if input.peek() == Kind::Lower { Kind::Lower } else { Kind::Upper };
    input.name(kind, Expected::Signature)
}

fn path(input: &mut Input) -> Parsed<Path> {
    Ok(Path { modules: name::qualifiers(input), name: last_name(input)? })
}

pub fn signature(input: &mut Input) -> Parsed<Signature> {
    input.nested(|input| {
        let start = input.span();
        // The word `functor` may be left out before a named parameter.
        let is_named = input.ahead(1) == Kind::RightParen || input.ahead(2) == Kind::Colon;
        if input.eat(Kind::Functor) || input.peek() == Kind::LeftParen && is_named {
            let body: Rule<_> = |input| input.expect(Kind::Arrow).and_then(|()| signature(input));
            return after_parameters(input, body, of_functor);
        }
        let mut signature = atom(input)?;
        while input.eat(Kind::With) {
            input.wrap()?;
            let kind = SignatureKind::With(Box::new(signature), constraints(input)?);
            signature = Signature { kind, span: input.since(start) };
        }
        if input.eat(Kind::Arrow) {
            let parameter = Some((Name { text: "_".into(), span: signature.span }, signature));
            let body = self::signature(input)?;
            signature = of_functor(Rc::new(Functor { parameter, body, span: input.since(start) }));
        }
        Ok(signature)
    })
}

fn of_functor(functor: Rc<Functor<Signature>>) -> Signature {
    Signature { span: functor.span, kind: SignatureKind::Functor(functor) }
}

fn atom(input: &mut Input) -> Parsed<Signature> {
    let start = input.span();
    let kind = match input.peek() {
        Kind::Sig => SignatureKind::Specifications(input.enclosed(specifications, Kind::End)?),
        Kind::LeftParen => input.enclosed(signature, Kind::RightParen)?.kind,
        Kind::Module => {
            [Kind::Module, Kind::Type, Kind::Of].into_iter().try_for_each(|k| input.expect(k))?;
            SignatureKind::Of(Box::new(module(input)?))
        }
        _ => SignatureKind::Path(module::applied_prefix(input)?, path(input)?),
    };
    Ok(Signature { kind, span: input.since(start) })
}

fn constraints(input: &mut Input) -> Parsed<Vec<Constraint>> {
    let mut all = vec![constraint(input)?];
    while input.peek() == Kind::And && matches!(input.ahead(1), Kind::Type | Kind::Module) {
        input.bump();
        all.push(constraint(input)?);
    }
    Ok(all)
}

/// `type t = T`, `module M = N` or `module type S = R`, or one of those with `:=`.
fn constraint(input: &mut Input) -> Parsed<Constraint> {
    if !input.eat(Kind::Module) {
        input.expect(Kind::Type)?;
        return type_constraint(input);
    }
    let is_signature = input.eat(Kind::Type);
    let (path, removes) = (path(input)?, sign(input)?);
    let equal = match is_signature {
        true => Equal::Signature(Rc::new(signature(input)?)),
        false => Equal::Module(module(input)?),
    };
    Ok(Constraint { path, removes, equal })
}

fn type_constraint(input: &mut Input) -> Parsed<Constraint> {
    let (modules, mut declaration) = declaration::head(input, true)?;
    let removes = sign(input)?;
    declaration.private = input.eat(Kind::Private);
    declaration.alias = Some(types::ty(input)?);
    declaration.constraints = declaration::constraints(input)?;
    let path = Path { modules, name: declaration.name.clone() };
    Ok(Constraint { path, removes, equal: Equal::Type(declaration) })
}

/// Reads `=` or `:=`, and gives whether it is the second.
fn sign(input: &mut Input) -> Parsed<bool> {
    if !input.is_operator(0, ":=") {
        return input.expect(Kind::Equal).map(|()| false);
    }
    input.bump();
    Ok(true)
}

/// Whether the next item is `type t := …` or `module M := …`.
fn at_local(input: &Input) -> bool {
    use Kind::*;
    let ends_head = |&at: &usize| match input.ahead(at) {
        Type => at > 1 || input.peek() != Module,
        kind => {
            matches!(kind, Equal | Colon | Val | End | Eof)
                || kind.starts_definition()
                || input.is_operator(at, ":=")
        }
    };
    (1..).find(ends_head).is_some_and(|at| input.is_operator(at, ":="))
}

fn specifications(input: &mut Input) -> Parsed<Vec<Specification>> {
    let mut all = vec![];
    loop {
        match input.peek() {
            Kind::DoubleSemicolon => _ = input.bump(),
            Kind::Let => return input.expected(Expected::Specification),
            Kind::Type | Kind::Module if at_local(input) => {
                all.push(Specification::Local(constraint(input)?));
                while input.eat(Kind::And) {
                    all.push(Specification::Local(type_constraint(input)?));
                }
            }
            kind if kind == Kind::Val || kind.starts_definition() => {
                all.push(specification(input)?)
            }
            _ => return Ok(all),
        }
    }
}

fn specification(input: &mut Input) -> Parsed<Specification> {
    let (start, span) = (input.at, input.span());
    if input.eat(Kind::Val) {
        let name = name::value(input)?;
        input.expect(Kind::Colon)?;
        return Ok(Specification::Value(name, types::scheme(input)?));
    } else if input.eat(Kind::Class) {
        return class::classes(input, true).map(Specification::Classes);
    } else if input.eat(Kind::Include) {
        return signature(input).map(Specification::Include);
    } else if input.eat(Kind::Module) {
        return module_specification(input);
    }
    Ok(match item::definition(input)? {
        ItemKind::Type { recursive, declarations } => {
            Specification::Types { recursive, declarations }
        }
        ItemKind::Exception(declaration) => Specification::Exception(declaration),
        ItemKind::Extension(it) if !it.has_aliases() => Specification::Extension(it),
        ItemKind::Extension(_) => {
            let error = Diagnostic::error("a signature cannot make two constructors equal");
            return input.refuse(error.label(input.since(span), "write `C`, or `C of T`"));
        }
        ItemKind::External { name, ty, primitive } => Specification::External(name, ty, primitive),
        ItemKind::Open(module) => Specification::Open(module),
        _ => {
            input.at = start + 2;
            return input.expected(Expected::Token(Kind::Of));
        }
    })
}

/// After `module`.
fn module_specification(input: &mut Input) -> Parsed<Specification> {
    if input.eat(Kind::Type) {
        return definition(input).map(|(name, it)| Specification::Signature(name, it));
    }
    if input.eat(Kind::Rec) {
        let members = sep_by1(rule(module::specified), token(Kind::And));
        return input.run(members).map(Specification::RecursiveModules);
    }
    let name = binder(input)?;
    if input.eat(Kind::Equal) {
        return Ok(Specification::Alias(name, name::module(input)?));
    }
    let result: Rule<_> = |input| input.expect(Kind::Colon).and_then(|()| signature(input));
    Ok(Specification::Module(name, after_parameters(input, result, of_functor)?))
}
