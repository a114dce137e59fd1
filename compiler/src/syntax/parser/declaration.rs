//! Declarations of types and exceptions.

use super::atom::{commas, separated};
use super::input::{Input, Parsed, rule};
use super::{name, types};
use crate::diagnostic::Diagnostic;
use crate::syntax::errors::{Expected, Feature};
use crate::syntax::token::Kind;
use crate::syntax::tree::{
    Arguments, ConstructorDeclaration, Definition, FieldDeclaration, ItemKind, Name,
    TypeDeclaration, TypeKind,
};
use combine::{Parser, optional, sep_by1, token};

/// After `type`: `nonrec d and d …`
pub fn types(input: &mut Input) -> Parsed<ItemKind> {
    let recursive = !input.eat(Kind::Nonrec);
    let declarations = input.run(sep_by1(rule(declaration), token(Kind::And)))?;
    Ok(ItemKind::Type { recursive, declarations })
}

/// After `exception`.
pub fn exception(input: &mut Input) -> Parsed<ItemKind> {
    if input.ahead(1) != Kind::Equal {
        return constructor(input).map(ItemKind::Exception);
    }
    let name = input.name(Kind::Upper, Expected::Constructor)?;
    input.bump();
    Ok(ItemKind::ExceptionAlias(name, name::constructor(input, vec![])?))
}

fn declaration(input: &mut Input) -> Parsed<TypeDeclaration> {
    let parameters = match input.peek() {
        Kind::LeftParen => input.enclosed(|input| commas(input, parameter), Kind::RightParen)?,
        Kind::TypeVariable | Kind::Underscore | Kind::Plus | Kind::Minus => vec![parameter(input)?],
        _ => vec![],
    };
    let name = input.name(Kind::Lower, Expected::TypeName)?;
    if input.peek().level().is_some() && &**input.text() == "+=" {
        return input.unsupported(Feature::ExtensibleTypes);
    }
    let (mut alias, mut definition) = (None, None);
    if !equals(input) {
        if input.continues_line() && !input.peek().starts_definition() && !ends_item(input.peek()) {
            return input.expected(Expected::Token(Kind::Equal));
        }
    } else if at_definition(input) {
        definition = Some(self::definition(input)?);
    } else {
        alias = Some(types::ty(input)?);
        definition = equals(input).then(|| self::definition(input)).transpose()?;
    }
    Ok(TypeDeclaration { name, parameters, alias, definition })
}

fn ends_item(kind: Kind) -> bool {
    matches!(kind, Kind::And | Kind::DoubleSemicolon | Kind::End | Kind::In | Kind::Eof)
}

/// `=` or `= private`. Without signatures, the second only forbids what a correct program avoids.
fn equals(input: &mut Input) -> bool {
    let found = input.eat(Kind::Equal);
    if found {
        input.eat(Kind::Private);
    }
    found
}

/// `'a` or `_`. A variance before it changes nothing.
fn parameter(input: &mut Input) -> Parsed<Name> {
    _ = input.eat(Kind::Plus) || input.eat(Kind::Minus);
    let span = input.span();
    if input.eat(Kind::Underscore) {
        return Ok(Name { text: "_".into(), span });
    }
    input.name(Kind::TypeVariable, Expected::TypeVariable)
}

fn at_definition(input: &Input) -> bool {
    match input.peek() {
        Kind::Upper => input.ahead(1) != Kind::Dot,
        kind => matches!(kind, Kind::Bar | Kind::LeftBrace | Kind::LeftPair | Kind::DotDot),
    }
}

fn definition(input: &mut Input) -> Parsed<Definition> {
    match input.peek() {
        Kind::LeftBrace | Kind::LeftPair => fields(input).map(Definition::Record),
        Kind::DotDot => input.unsupported(Feature::ExtensibleTypes),
        Kind::Bar if ends_item(input.ahead(1)) || input.ahead(1).starts_definition() => {
            input.bump();
            Ok(Definition::Variant(vec![]))
        }
        _ => {
            let constructors = sep_by1(rule(constructor), token(Kind::Bar));
            input.run(optional(token(Kind::Bar)).with(constructors).map(Definition::Variant))
        }
    }
}

fn constructor(input: &mut Input) -> Parsed<ConstructorDeclaration> {
    let name = input.name(Kind::Upper, Expected::Constructor)?;
    let arguments = match input.peek() {
        Kind::Colon => return input.unsupported(Feature::Gadts),
        Kind::Lower | Kind::Upper | Kind::TypeVariable | Kind::LeftParen | Kind::LeftBrace
            if input.continues_line() =>
        {
            return input.expected(Expected::Token(Kind::Of));
        }
        _ if input.eat(Kind::Of) => arguments(input)?,
        _ => Arguments::Types(vec![]),
    };
    Ok(ConstructorDeclaration { name, arguments })
}

fn arguments(input: &mut Input) -> Parsed<Arguments> {
    if input.peek() == Kind::LeftBrace {
        return fields(input).map(Arguments::Record);
    }
    let ty = types::ty(input)?;
    // Parentheses around the whole would have moved its start.
    match ty.kind {
        TypeKind::Tuple(parts) if parts[0].span.start == ty.span.start => {
            Ok(Arguments::Types(parts))
        }
        TypeKind::Arrow(from, _) if from.span.start == ty.span.start => input.refuse(
            Diagnostic::error("a function type after `of` needs parentheses")
                .label(ty.span, "")
                .hint("write `C of (int -> int)`, or `C of int * int` for two arguments"),
        ),
        _ => Ok(Arguments::Types(vec![ty])),
    }
}

/// `{ x : T; mutable y : U }`
fn fields(input: &mut Input) -> Parsed<Vec<FieldDeclaration>> {
    let inside = |input: &mut Input| match separated(input, field)? {
        fields if fields.is_empty() => input.expected(Expected::Field),
        fields => Ok(fields),
    };
    input.enclosed(inside, Kind::RightBrace)
}

fn field(input: &mut Input) -> Parsed<FieldDeclaration> {
    let mutable = input.eat(Kind::Mutable);
    let name = input.name(Kind::Lower, Expected::Field)?;
    input.expect(Kind::Colon)?;
    if types::at_quantifier(input) {
        return input.unsupported(Feature::PolymorphicFields);
    }
    Ok(FieldDeclaration { name, mutable, ty: types::ty(input)? })
}
