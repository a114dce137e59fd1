//! Declarations of types and exceptions.

use super::atom::{commas, separated};
use super::input::{Input, Parsed, rule};
use super::{name, types};
use crate::diagnostic::Diagnostic;
use crate::errors::Expected;
use crate::token::{Attribute, Kind};
use crate::tree::{
    Addition, Arguments, ConstructorDeclaration, Definition, Extension, FieldDeclaration,
    Immediacy, ItemKind, Marks, Name, Path, Type, TypeDeclaration, TypeKind,
};
use combine::{Parser, many, optional, sep_by1, token};

/// After `type`: `nonrec d and d …`, or `t += …`
pub fn types(input: &mut Input) -> Parsed<ItemKind> {
    if at_extension(input) {
        return extension(input).map(ItemKind::Extension);
    }
    let recursive = !input.eat(Kind::Nonrec);
    let declarations = input.run(sep_by1(rule(declaration), token(Kind::And)))?;
    Ok(ItemKind::Type { recursive, declarations })
}

/// Whether `+=` follows the first name in small letters, which ends the head of a type.
fn at_extension(input: &Input) -> bool {
    let is_name = |&at: &usize| matches!(input.ahead(at), Kind::Lower | Kind::Equal | Kind::Eof);
    let after = (0..).find(is_name).unwrap_or_default() + 1;
    input.ahead(after).level().is_some() && &**input.text_ahead(after) == "+="
}

fn extension(input: &mut Input) -> Parsed<Extension> {
    let (modules, TypeDeclaration { name, parameters, marks, .. }) = head(input, true)?;
    input.bump();
    let private = input.eat(Kind::Private);
    input.eat(Kind::Bar);
    let additions = input.run(sep_by1(rule(addition), token(Kind::Bar)))?;
    Ok(Extension { path: Path { modules, name }, parameters, marks, private, additions })
}

fn addition(input: &mut Input) -> Parsed<Addition> {
    if input.ahead(1) != Kind::Equal {
        return constructor(input).map(Addition::New);
    }
    let name = input.name(Kind::Upper, Expected::Constructor)?;
    input.bump();
    Ok(Addition::Alias(name, name::constructor(input, vec![])?))
}

/// After `exception`.
pub fn exception(input: &mut Input) -> Parsed<ItemKind> {
    Ok(match addition(input)? {
        Addition::New(declaration) => ItemKind::Exception(declaration),
        Addition::Alias(name, original) => ItemKind::ExceptionAlias(name, original),
    })
}

/// `('a, +'b) t`, and the modules before the name if it may be `qualified`.
pub fn head(input: &mut Input, qualified: bool) -> Parsed<(Vec<Name>, TypeDeclaration)> {
    let parameters = match input.peek() {
        Kind::LeftParen => input.enclosed(|input| commas(input, parameter), Kind::RightParen)?,
        Kind::TypeVariable | Kind::Underscore => vec![parameter(input)?],
        _ if at_variance(input) => vec![parameter(input)?],
        _ => vec![],
    };
    let (parameters, marks) = parameters.into_iter().unzip();
    let modules = if qualified { name::qualifiers(input) } else { vec![] };
    let name = input.name(Kind::Lower, Expected::TypeName)?;
    let (alias, definition, private, unboxed, immediacy, constraints) = Default::default();
    let declared = TypeDeclaration {
        name,
        parameters,
        alias,
        definition,
        private,
        unboxed,
        immediacy,
        constraints,
        marks,
    };
    Ok((modules, declared))
}

fn declaration(input: &mut Input) -> Parsed<TypeDeclaration> {
    let (_, mut declared) = head(input, false)?;
    if !equals(input, &mut declared) {
        if input.continues_line() && !ends_item(input.peek()) {
            return input.expected(Expected::Token(Kind::Equal));
        }
    } else if at_definition(input) {
        declared.definition = Some(definition(input)?);
    } else {
        declared.alias = Some(types::ty(input)?);
        let has_definition = equals(input, &mut declared);
        declared.definition = has_definition.then(|| definition(input)).transpose()?;
    }
    declared.constraints = constraints(input)?;
    let has = |attribute| input.tokens.has_before(input.at, attribute);
    declared.unboxed = has(Attribute::Unboxed);
    if has(Attribute::Immediate) {
        declared.immediacy = Immediacy::Always;
    } else if has(Attribute::Immediate64) {
        declared.immediacy = Immediacy::On64Bits;
    }
    Ok(declared)
}

/// Any number of `constraint T = U`.
pub fn constraints(input: &mut Input) -> Parsed<Vec<[Type; 2]>> {
    input.run(many(token(Kind::Constraint).with(rule(types::equation))))
}

fn ends_item(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, And | DoubleSemicolon | End | In | Val | Constraint | Eof)
        || kind.starts_definition()
}

/// `=` or `= private`.
fn equals(input: &mut Input, declared: &mut TypeDeclaration) -> bool {
    let found = input.eat(Kind::Equal);
    declared.private |= found && input.eat(Kind::Private);
    found
}

fn at_variance(input: &Input) -> bool {
    matches!(input.peek(), Kind::Plus | Kind::Minus | Kind::Prefix | Kind::Infix(_))
        && input.text().chars().all(|c| "+-!".contains(c))
}

/// `'a` or `_`, and the marks before it.
pub fn parameter(input: &mut Input) -> Parsed<(Name, Marks)> {
    let (start, mut text) = (input.span(), String::new());
    while at_variance(input) {
        text += &input.take_name().text;
    }
    if !["", "+", "-", "!", "+!", "!+", "-!", "!-"].contains(&&*text) {
        let error = Diagnostic::error(format!("`{text}` is not a variance"))
            .label(input.since(start), "a parameter may have `+` or `-`, and `!`");
        return input.refuse(error);
    }
    let [covariant, contravariant, injective] = ['+', '-', '!'].map(|mark| text.contains(mark));
    let marks = Marks { covariant, contravariant, injective };
    let span = input.span();
    if input.eat(Kind::Underscore) {
        return Ok((Name { text: "_".into(), span }, marks));
    }
    Ok((input.name(Kind::TypeVariable, Expected::TypeVariable)?, marks))
}

fn at_definition(input: &Input) -> bool {
    match input.peek() {
        Kind::Upper => input.ahead(1) != Kind::Dot && !types::at_application(input),
        _ if name::builtin_constructor(input).is_some() => true,
        kind => matches!(kind, Kind::Bar | Kind::LeftBrace | Kind::LeftPair | Kind::DotDot),
    }
}

fn definition(input: &mut Input) -> Parsed<Definition> {
    match input.peek() {
        Kind::LeftBrace | Kind::LeftPair => fields(input).map(Definition::Record),
        _ if input.eat(Kind::DotDot) => Ok(Definition::Extensible),
        Kind::Bar if ends_item(input.ahead(1)) => {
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
    let name = name::bare_constructor(input)?;
    let arguments = match input.peek() {
        Kind::Colon => return generalised(input, name),
        Kind::Lower | Kind::Upper | Kind::TypeVariable | Kind::LeftParen | Kind::LeftBrace
            if input.continues_line() =>
        {
            return input.expected(Expected::Token(Kind::Of));
        }
        _ if input.eat(Kind::Of) => arguments(input)?,
        _ => Arguments::Types(vec![]),
    };
    Ok(ConstructorDeclaration { name, arguments, result: None, quantified: vec![] })
}

/// `: 'a. T * U -> V`, of which only `V` must be there.
fn generalised(input: &mut Input, name: Name) -> Parsed<ConstructorDeclaration> {
    input.bump();
    let quantified = types::quantifier(input)?;
    let mut arguments = match input.peek() {
        Kind::LeftBrace => Arguments::Record(fields(input)?),
        _ => Arguments::Types(input.run(sep_by1(rule(types::applied), token(Kind::Star)))?),
    };
    let result = match &mut arguments {
        Arguments::Types(one) if one.len() == 1 && input.peek() != Kind::Arrow => one.pop(),
        _ => Some(input.expect(Kind::Arrow).and_then(|()| types::applied(input))?),
    };
    Ok(ConstructorDeclaration { name, arguments, result, quantified })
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
    Ok(FieldDeclaration { name, mutable, ty: types::polymorphic(input)? })
}
