//! Operators and application, by precedence climbing. A run of one level becomes one node.

use super::atom::argument;
use super::input::{Input, Parsed};
use super::{control, index, label};
use crate::diagnostic::Diagnostic;
use crate::errors::{curried_constructor, curried_tag, labelled_constructor};
use crate::token::{Comma, Kind, Level};
use crate::tree::{Expr, ExprKind, Indexed, Name, Path};

/// Which commas an expression takes in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// All but those that start an arm.
    Whole,
    /// Not those directly inside brackets either.
    Body,
}

/// An expression whose operators bind at least as tightly as `least`.
pub fn expression(input: &mut Input, least: Level, extent: Extent) -> Parsed<Expr> {
    input.nested(|input| {
        let mut left = operand(input, extent)?;
        while let Some(level) = level(input.peek(), extent).filter(|&level| level >= least) {
            input.wrap()?;
            left = chain(input, left, level, extent)?;
        }
        Ok(left)
    })
}

fn level(kind: Kind, extent: Extent) -> Option<Level> {
    match kind {
        Kind::Comma(Comma::Operator) => Some(Level::Tuple),
        Kind::Comma(Comma::Separator) if extent == Extent::Whole => Some(Level::Tuple),
        _ => kind.level(),
    }
}

/// The operators of one level that follow `first`, and their operands.
fn chain(input: &mut Input, first: Expr, at: Level, extent: Extent) -> Parsed<Expr> {
    let start = first.span;
    // Most chains have one link, and a vector would start with room for four.
    let mut links = Vec::with_capacity(1);
    while level(input.peek(), extent) == Some(at) {
        links.push((input.take_name(), expression(input, at.tighter(), extent)?));
    }
    let operands = |first, links: Vec<(Name, Expr)>| -> Vec<Expr> {
        [first].into_iter().chain(links.into_iter().map(|link| link.1)).collect()
    };
    let kind = match at {
        Level::Tuple => ExprKind::Tuple(operands(first, links)),
        Level::Cons => {
            let (_, tail) = links.remove(links.len() - 1);
            ExprKind::Cons(operands(first, links), Box::new(tail))
        }
        _ => ExprKind::Infix(at.associativity(), Box::new(first), links),
    };
    Ok(Expr { kind, span: input.since(start) })
}

fn operand(input: &mut Input, extent: Extent) -> Parsed<Expr> {
    let kind = input.peek();
    if kind.starts_construct() || input.ahead(1) == Kind::MapsTo {
        control::construct(input)
    } else if kind.level() == Some(Level::Add) && matches!(&**input.text(), "-" | "-." | "+" | "+.")
    {
        signed(input, extent)
    } else {
        application(input, extent)
    }
}

fn signed(input: &mut Input, extent: Extent) -> Parsed<Expr> {
    let start = input.span();
    let kind = match input.signed_number() {
        Some(number) => ExprKind::Literal(number),
        None => {
            let function =
                Name { text: format!("~{}", input.take_name().text).into(), span: start };
            ExprKind::Prefix(function, Box::new(expression(input, Level::Prefix, extent)?))
        }
    };
    Ok(Expr { kind, span: input.since(start) })
}

fn application(input: &mut Input, extent: Extent) -> Parsed<Expr> {
    let head = argument(input)?;
    let start = head.span;
    if input.peek() == Kind::LeftArrow {
        return assignment(input, head, extent);
    }
    let mut arguments = arguments(input)?;
    if arguments.is_empty() {
        return Ok(head);
    }
    let kind = match head.kind {
        ExprKind::Construct(path, None) if path.span() == start => match &arguments[..] {
            [_, second, ..] => return input.refuse(curried_constructor(&path, second.span)),
            [Expr { kind: ExprKind::Labelled(..), span }] => {
                return input.refuse(labelled_constructor(*span));
            }
            _ => ExprKind::Construct(path, arguments.pop().map(Box::new)),
        },
        ExprKind::Tag(name, None) if name.span == start => match &arguments[..] {
            [_, second, ..] => return input.refuse(curried_tag(&name, second.span)),
            [Expr { kind: ExprKind::Labelled(..), span }] => {
                return input.refuse(labelled_constructor(*span));
            }
            _ => ExprKind::Tag(name, arguments.pop().map(Box::new)),
        },
        _ => ExprKind::Apply(Box::new(head), arguments),
    };
    Ok(Expr { kind, span: input.since(start) })
}

/// Any number of arguments. As on the blackboard, the last may be a λ without parentheses.
pub fn arguments(input: &mut Input) -> Parsed<Vec<Expr>> {
    let mut arguments = vec![];
    loop {
        if input.peek().starts_argument() {
            arguments.push(argument(input)?);
        } else if label::at_argument(input) {
            arguments.push(label::labelled_argument(input)?);
        } else {
            break;
        }
    }
    if is_lambda(input.peek()) {
        arguments.push(input.nested(control::construct)?);
    }
    Ok(arguments)
}

pub fn is_lambda(kind: Kind) -> bool {
    matches!(kind, Kind::Lambda | Kind::Backslash)
}

/// `target <- e`
fn assignment(input: &mut Input, target: Expr, extent: Extent) -> Parsed<Expr> {
    let value = |input: &mut Input| {
        input.bump();
        expression(input, Level::Assign, extent).map(Box::new)
    };
    let kind = match target.kind {
        ExprKind::Field(record, field) => ExprKind::SetField(record, field, value(input)?),
        ExprKind::Index(Indexed::Array, array, index) => {
            ExprKind::SetIndex(array, index, value(input)?)
        }
        ExprKind::Index(Indexed::String, ..) => {
            let error = Diagnostic::error("a string cannot be changed").label(target.span, "");
            return input.refuse(error.hint("bytes can: write `Bytes.set b i c`"));
        }
        ExprKind::Variable(Path { modules, name }) if modules.is_empty() => {
            ExprKind::SetVariable(name, value(input)?)
        }
        ExprKind::Apply(function, mut operands) if let Some(setter) = index::setter(&function) => {
            operands.push(*value(input)?);
            ExprKind::Apply(setter, operands)
        }
        // Whatever encloses it will find the arrow unexpected.
        _ => return Ok(target),
    };
    Ok(Expr { kind, span: input.since(target.span) })
}
