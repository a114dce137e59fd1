//! Names and paths.

use super::input::{Input, Parsed};
use crate::syntax::errors::{Expected, Feature};
use crate::syntax::token::Kind;
use crate::syntax::tree::{Name, Path};

/// Whether `( op )` is next.
pub fn at_operator(input: &Input) -> bool {
    let is_operator = match input.ahead(1) {
        Kind::Prefix | Kind::LetOperator | Kind::AndOperator => true,
        kind => kind != Kind::Cons && kind.level().is_some(),
    };
    input.peek() == Kind::LeftParen && is_operator && input.ahead(2) == Kind::RightParen
}

/// `x` or `( op )`
pub fn value(input: &mut Input) -> Parsed<Name> {
    if !at_operator(input) {
        return input.name(Kind::Lower, Expected::Name);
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
    Ok(Path { modules, name: input.name(Kind::Upper, Expected::Constructor)? })
}

pub fn module(input: &mut Input) -> Parsed<Path> {
    let modules = qualifiers(input);
    let name = input.name(Kind::Upper, Expected::Module)?;
    if input.peek() == Kind::LeftParen {
        return input.refuse(Feature::Functors.refuse(name.span));
    }
    Ok(Path { modules, name })
}

pub fn type_name(input: &mut Input) -> Parsed<Path> {
    let modules = qualifiers(input);
    if !modules.is_empty() && (input.peek(), input.ahead(1)) == (Kind::Upper, Kind::LeftParen) {
        return input.unsupported(Feature::Functors);
    }
    Ok(Path { modules, name: input.name(Kind::Lower, Expected::Type)? })
}
