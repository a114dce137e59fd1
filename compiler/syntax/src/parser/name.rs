//! Names and paths.

use super::index;
use super::input::{Input, Parsed};
use crate::errors::Expected;
use crate::token::Kind;
use crate::tree::{Name, Path};

/// Whether `( op )` is next.
pub fn at_operator(input: &Input) -> bool {
    let is_operator = match input.ahead(1) {
        Kind::Prefix | Kind::LetOperator | Kind::AndOperator | Kind::HashOperator => true,
        Kind::Dot => return index::at_name(input),
        kind => kind != Kind::Cons && kind.level().is_some(),
    };
    input.peek() == Kind::LeftParen && is_operator && input.ahead(2) == Kind::RightParen
}

/// Whether `( :: )` is next.
pub fn at_cons(input: &Input) -> bool {
    [0, 1, 2].map(|at| input.ahead(at)) == [Kind::LeftParen, Kind::Cons, Kind::RightParen]
}

/// `[]`, `( :: )`, `()`, `true` or `false` if one is next, with the number of its tokens.
pub fn builtin_constructor(input: &Input) -> Option<(&'static str, usize)> {
    Some(match (input.peek(), input.ahead(1)) {
        _ if at_cons(input) => ("::", 3),
        (Kind::LeftBracket, Kind::RightBracket) => ("[]", 2),
        (Kind::LeftParen, Kind::RightParen) => ("()", 2),
        (Kind::True, _) => ("true", 1),
        (Kind::False, _) => ("false", 1),
        _ => return None,
    })
}

pub fn bare_constructor(input: &mut Input) -> Parsed<Name> {
    let Some((text, tokens)) = builtin_constructor(input) else {
        return input.name(Kind::Upper, Expected::Constructor);
    };
    let start = input.span();
    (0..tokens).for_each(|_| _ = input.bump());
    Ok(Name { text: text.into(), span: input.since(start) })
}

/// `x` or `( op )`
pub fn value(input: &mut Input) -> Parsed<Name> {
    if !at_operator(input) {
        return input.name(Kind::Lower, Expected::Name);
    } else if index::at_name(input) {
        return index::name(input);
    }
    let start = input.span();
    let name = input.enclosed(|input| Ok(input.take_name()), Kind::RightParen)?;
    Ok(Name { span: input.since(start), ..name })
}

/// The `M.N.` before a name, which may be nothing.
pub fn qualifiers(input: &mut Input) -> Vec<Name> {
    let mut modules = vec![];
    while input.peek() == Kind::Upper && input.ahead(1) == Kind::Dot {
        modules.push(input.take_name());
        input.bump();
    }
    modules
}

/// How many tokens [`qualifiers`] would read.
pub fn after_qualifiers(input: &Input) -> usize {
    let mut distance = 0;
    while input.ahead(distance) == Kind::Upper && input.ahead(distance + 1) == Kind::Dot {
        distance += 2;
    }
    distance
}

/// The module that some qualifiers name, if there are any.
pub fn qualifying_module(mut modules: Vec<Name>) -> Option<Path> {
    modules.pop().map(|name| Path { modules, name })
}

pub fn field(input: &mut Input) -> Parsed<Path> {
    Ok(Path { modules: qualifiers(input), name: input.name(Kind::Lower, Expected::Field)? })
}

/// `M.C`, of which some `modules` have been read.
pub fn constructor(input: &mut Input, mut modules: Vec<Name>) -> Parsed<Path> {
    modules.extend(qualifiers(input));
    Ok(Path { modules, name: bare_constructor(input)? })
}

pub fn module(input: &mut Input) -> Parsed<Path> {
    let modules = qualifiers(input);
    Ok(Path { modules, name: input.name(Kind::Upper, Expected::Module)? })
}

pub fn type_name(input: &mut Input) -> Parsed<Path> {
    Ok(Path { modules: qualifiers(input), name: input.name(Kind::Lower, Expected::Type)? })
}

pub fn class(input: &mut Input) -> Parsed<Path> {
    Ok(Path { modules: qualifiers(input), name: input.name(Kind::Lower, Expected::Class)? })
}
