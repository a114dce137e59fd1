//! Patterns. From loosest to tightest: `as`, `|`, `,`, `::`, a constructor and its argument.

use super::atom::{commas, list_of, separated};
use super::input::{Input, Parsed, rule};
use super::{name, package, types};
use crate::Reading;
use crate::diagnostic::Diagnostic;
use crate::errors::{Expected, curried_constructor};
use crate::token::Kind;
use crate::tree::{ListStyle, Literal, Name, Path, Pattern, PatternKind, Type};
use combine::{Parser, optional, token};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Alias,
    Or,
    Tuple,
    Cons,
    Applied,
}

pub fn pattern(input: &mut Input) -> Parsed<Pattern> {
    climb(input, Level::Alias, true)
}

/// A pattern whose operators bind at least as tightly as `least`, with or without `tuples`.
fn climb(input: &mut Input, least: Level, tuples: bool) -> Parsed<Pattern> {
    let level = |kind| match kind {
        Kind::As => Some((Level::Alias, Level::Or)),
        Kind::Bar => Some((Level::Or, Level::Tuple)),
        Kind::Comma(_) if tuples => Some((Level::Tuple, Level::Cons)),
        Kind::Cons => Some((Level::Cons, Level::Applied)),
        _ => None,
    };
    input.nested(|input| {
        let mut left = applied(input)?;
        while let Some((at, tighter)) = level(input.peek()).filter(|&(at, _)| at >= least) {
            input.wrap()?;
            let start = left.span;
            let kind = if input.eat(Kind::As) {
                PatternKind::Alias(Box::new(left), name::value(input)?)
            } else {
                let mut parts = vec![left];
                while level(input.peek()) == Some((at, tighter)) {
                    input.bump();
                    parts.push(climb(input, tighter, tuples)?);
                }
                chain(at, parts)
            };
            left = Pattern { kind, span: input.since(start) };
        }
        Ok(left)
    })
}

fn chain(level: Level, mut parts: Vec<Pattern>) -> PatternKind {
    match level {
        Level::Or => PatternKind::Or(parts),
        Level::Tuple => PatternKind::Tuple(parts),
        _ => {
            let tail = parts.remove(parts.len() - 1);
            PatternKind::Cons(parts, Box::new(tail))
        }
    }
}

/// `C p`, `exception p`, `lazy p`, or an atom.
fn applied(input: &mut Input) -> Parsed<Pattern> {
    let start = input.span();
    let kind = if input.eat(Kind::Exception) {
        PatternKind::Exception(Box::new(input.nested(applied)?))
    } else if input.eat(Kind::Lazy) {
        PatternKind::Lazy(Box::new(input.nested(atom)?))
    } else {
        let head = atom(input)?.kind;
        let has_argument = input.peek().starts_parameter() || input.peek() == Kind::Lazy;
        match head {
            PatternKind::Tag(name, None) if name.span == input.since(start) && has_argument => {
                PatternKind::Tag(name, Some(Box::new(input.nested(applied)?)))
            }
            PatternKind::Construct(path, None)
                if path.span() == input.since(start) && has_argument =>
            {
                let argument = input.nested(argument)?;
                if input.peek().starts_parameter() && input.continues_line() {
                    return input.refuse(curried_constructor(&path, input.span()));
                }
                PatternKind::Construct(path, Some(Box::new(argument)))
            }
            kind => kind,
        }
    };
    Ok(Pattern { kind, span: input.since(start) })
}

/// What follows a constructor, which may start by naming its hidden types: `(type a) (x : a)`.
fn argument(input: &mut Input) -> Parsed<Pattern> {
    if (input.peek(), input.ahead(1)) != (Kind::LeftParen, Kind::Type) {
        return applied(input);
    }
    let (start, names) = (input.span(), input.enclosed(types::abstract_names, Kind::RightParen)?);
    let kind = PatternKind::Abstract(names, Box::new(atom(input)?));
    Ok(Pattern { kind, span: input.since(start) })
}

/// A pattern that can be a parameter.
pub fn atom(input: &mut Input) -> Parsed<Pattern> {
    let start = input.span();
    let kind = match input.peek() {
        Kind::Lower => PatternKind::Variable(input.take_name()),
        Kind::Upper => qualified(input)?,
        Kind::LeftParen if name::at_cons(input) => qualified(input)?,
        Kind::Inl | Kind::Inr => PatternKind::Construct(input.take_name().into(), None),
        Kind::LeftParen if name::at_operator(input) => PatternKind::Variable(name::value(input)?),
        Kind::LeftParen if input.ahead(1) == Kind::Module => {
            input.enclosed(package::binder, Kind::RightParen)?
        }
        Kind::Tag => PatternKind::Tag(input.take_name(), None),
        _ if input.eat(Kind::Hash) => PatternKind::Tags(name::type_name(input)?),
        Kind::LeftParen => input.enclosed(grouped, Kind::RightParen)?,
        Kind::LeftPair => input.enclosed(grouped, Kind::RightBrace)?,
        Kind::LeftBracket => input.enclosed(list, Kind::RightBracket)?,
        Kind::LeftArray => {
            PatternKind::Array(input.enclosed(|input| separated(input, pattern), Kind::RightArray)?)
        }
        Kind::LeftBrace => input.enclosed(record, Kind::RightBrace)?,
        _ if input.eat(Kind::Underscore) => PatternKind::Any,
        _ if input.eat(Kind::Nil) => PatternKind::List(ListStyle::Nil, vec![]),
        _ => constant(input)?,
    };
    Ok(Pattern { kind, span: input.since(start) })
}

/// `M.C` or `M.(p)`
fn qualified(input: &mut Input) -> Parsed<PatternKind> {
    let modules = name::qualifiers(input);
    if input.peek().closer().is_none() || name::at_cons(input) {
        return Ok(PatternKind::Construct(name::constructor(input, modules)?, None));
    }
    let inside = input.nested(atom)?;
    Ok(match name::qualifying_module(modules) {
        Some(module) => PatternKind::Open(module, Box::new(inside)),
        None => inside.kind,
    })
}

/// A literal, or a range of characters.
fn constant(input: &mut Input) -> Parsed<PatternKind> {
    let start = input.span();
    let literal = |input: &mut Input| match input.signed_number() {
        Some(number) => Ok(number),
        None => input.literal()?.map_or_else(|| input.expected(Expected::Pattern), Ok),
    };
    match input.run((rule(literal), optional(token(Kind::DotDot).with(rule(literal)))))? {
        (literal, None) => Ok(PatternKind::Literal(literal)),
        (Literal::Char(a), Some(Literal::Char(b))) => Ok(PatternKind::Range(a.min(b), a.max(b))),
        _ => input.refuse(
            Diagnostic::error("only characters can form a range")
                .label(input.since(start), "")
                .hint("for numbers use a guard: `n when 1 <= n && n <= 9 -> …`"),
        ),
    }
}

/// Between parentheses: nothing, `p` or `p : T`.
fn grouped(input: &mut Input) -> Parsed<PatternKind> {
    if input.peek().is_closer() {
        return Ok(PatternKind::Tuple(vec![]));
    }
    let (pattern, annotation) = input.run((rule(pattern), rule(types::annotation)))?;
    Ok(annotate(pattern, annotation).kind)
}

fn list(input: &mut Input) -> Parsed<PatternKind> {
    let row = |input: &mut Input| match input.reading {
        Reading::Ml => Ok(vec![pattern(input)?]),
        _ => commas(input, |input| climb(input, Level::Alias, false)),
    };
    let (style, elements) = list_of(input, row, |parts| Pattern {
        span: parts[0].span.to(parts[parts.len() - 1].span),
        kind: PatternKind::Tuple(parts),
    })?;
    Ok(PatternKind::List(style, elements))
}

/// Between braces: `x = p; y; _`
fn record(input: &mut Input) -> Parsed<PatternKind> {
    let fields = separated(input, |input| {
        let is_last = [1, 2].map(|at| input.ahead(at)).contains(&Kind::RightBrace);
        if is_last && input.eat(Kind::Underscore) { Ok(None) } else { field(input).map(Some) }
    })?;
    let fields: Vec<_> = fields.into_iter().flatten().collect();
    if fields.is_empty() {
        input.expected(Expected::Field)
    } else {
        Ok(PatternKind::Record(fields))
    }
}

fn field(input: &mut Input) -> Parsed<(Path, Pattern)> {
    let (path, annotation, pattern) = input.run((
        rule(name::field),
        rule(types::annotation),
        optional(token(Kind::Equal).with(rule(pattern))),
    ))?;
    let pattern = pattern.unwrap_or_else(|| variable(path.name.clone()));
    Ok((path, annotate(pattern, annotation)))
}

pub fn variable(name: Name) -> Pattern {
    Pattern { span: name.span, kind: PatternKind::Variable(name) }
}

/// The annotation comes first in a field: `{ x : T = p }`.
pub fn annotate(pattern: Pattern, annotation: Option<Type>) -> Pattern {
    let Some(ty) = annotation else { return pattern };
    let span = pattern.span.join(ty.span);
    Pattern { kind: PatternKind::Annotated(Box::new(pattern), Box::new(ty)), span }
}
