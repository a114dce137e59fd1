//! Expressions that can be an argument: names, literals, brackets, and what follows a dot.

use super::input::{Input, Parsed, Rule, rule, when};
use super::operator::{Extent, expression};
use super::sequence::whole;
use super::{class, index, name, package, question, types};
use crate::Reading;
use crate::diagnostic::Diagnostic;
use crate::errors::{Expected, Feature};
use crate::token::{Comma, Kind, Level};
use crate::tree::{
    Expr, ExprKind, Indexed, Item, ItemKind, ListStyle, Literal, Module, Name, Path, Type,
};
use combine::{Parser, optional, satisfy, sep_by1, sep_end_by, token};
use std::rc::Rc;

pub fn argument(input: &mut Input) -> Parsed<Expr> {
    input.apart(|input| {
        let mut expr = atom(input)?;
        loop {
            let (start, is_send) = (expr.span, class::at_send(input));
            if !is_send && !matches!(input.peek(), Kind::Dot | Kind::HashOperator) {
                return Ok(expr);
            }
            input.wrap()?;
            let kind = if input.peek() == Kind::HashOperator {
                let operator = Box::new(variable(input.take_name()));
                ExprKind::Apply(operator, vec![expr, input.nested(atom)?])
            } else {
                input.bump();
                match is_send {
                    true => ExprKind::Send(Box::new(expr), input.take_name()),
                    false => selection(input, Box::new(expr))?,
                }
            };
            expr = Expr { kind, span: input.since(start) };
        }
    })
}

/// What follows `target.`
fn selection(input: &mut Input, target: Box<Expr>) -> Parsed<ExprKind> {
    let (indexed, closing) = match (input.peek(), input.literal_ahead(0)) {
        (_, Some(&Literal::Int(component))) => return projection(input, target, component),
        (Kind::LeftParen, _) => (Indexed::Array, Kind::RightParen),
        (Kind::LeftBracket, _) => (Indexed::String, Kind::RightBracket),
        (Kind::LeftBrace | Kind::LeftPair, _) => return input.unsupported(Feature::Bigarrays),
        _ if index::is_next(input) => return index::access(input, *target),
        _ => return Ok(ExprKind::Field(target, name::field(input)?)),
    };
    Ok(ExprKind::Index(indexed, target, Box::new(input.enclosed(whole, closing)?)))
}

fn projection(input: &mut Input, tuple: Box<Expr>, component: i64) -> Parsed<ExprKind> {
    input.require_notes("projections", "use `fst`, `snd` or a pattern")?;
    let (title, advice) = match u32::try_from(component) {
        Ok(0) => ("the components of a tuple count from 1", "the first is `.1`"),
        Err(_) => ("no tuple has so many components", ""),
        Ok(component) => {
            input.bump();
            return Ok(ExprKind::Project(tuple, component));
        }
    };
    input.refuse(Diagnostic::error(title).label(input.span(), advice))
}

fn atom(input: &mut Input) -> Parsed<Expr> {
    let start = input.span();
    let kind = match input.peek() {
        Kind::Lower | Kind::Upper => named(input)?,
        Kind::LeftParen if name::at_operator(input) || name::at_cons(input) => named(input)?,
        Kind::Inl | Kind::Inr => ExprKind::Construct(input.take_name().into(), None),
        Kind::Prefix => ExprKind::Prefix(input.take_name(), Box::new(input.nested(atom)?)),
        Kind::Tag => ExprKind::Tag(input.take_name(), None),
        Kind::Object => ExprKind::Object(Box::new(class::object(input, false)?)),
        Kind::LeftOverride => input.enclosed(class::overriding, Kind::RightOverride)?,
        _ if input.eat(Kind::New) => ExprKind::New(name::class(input)?),
        Kind::LeftParen if input.ahead(1) == Kind::Module => {
            input.enclosed(package::pack, Kind::RightParen)?
        }
        Kind::LeftParen => input.enclosed(grouped, Kind::RightParen)?,
        Kind::LeftPair => input.enclosed(grouped, Kind::RightBrace)?,
        Kind::Begin => input.enclosed(grouped, Kind::End)?,
        Kind::LeftBracket => input.enclosed(list, Kind::RightBracket)?,
        Kind::LeftArray => ExprKind::Array(input.enclosed(elements, Kind::RightArray)?),
        Kind::LeftBrace => input.enclosed(record, Kind::RightBrace)?,
        Kind::LeftAngle => input.enclosed(question::closure, Kind::RightAngle)?,
        _ if input.eat(Kind::Nil) => ExprKind::List(ListStyle::Nil, vec![]),
        _ if let Some(text) = indexed_name(input) => {
            input.bump();
            ExprKind::Variable(Name { text, span: start }.into())
        }
        _ => match input.literal()? {
            Some(literal) => ExprKind::Literal(literal),
            None => return input.expected(Expected::Expression),
        },
    };
    Ok(Expr { kind, span: input.since(start) })
}

/// The name of the nameless λ whose de Bruijn index is next.
fn indexed_name(input: &Input) -> Option<Rc<str>> {
    let &Literal::Int(index) = input.literal_ahead(0)? else { return None };
    let name = input.nameless.iter().nth_back(index.try_into().ok()?)?;
    let is_number = input.tokens.numbers.binary_search(&input.tokens.list[input.at].value).is_ok();
    (!is_number).then(|| name.clone())
}

/// `M.x`, `M.C`, `M.( + )` or `M.(e)`, with any number of modules.
fn named(input: &mut Input) -> Parsed<ExprKind> {
    let modules = name::qualifiers(input);
    if input.peek() == Kind::Upper || name::at_cons(input) {
        return Ok(ExprKind::Construct(name::constructor(input, modules)?, None));
    }
    if input.peek().closer().is_none() || name::at_operator(input) {
        return Ok(ExprKind::Variable(Path { modules, name: name::value(input)? }));
    }
    let opened = name::qualifying_module(modules)
        .map(|path| Item { span: path.span(), kind: ItemKind::Open(Module::Path(path)) });
    Ok(ExprKind::Block(opened.into_iter().collect(), Box::new(input.nested(atom)?)))
}

/// Between parentheses: nothing, `e`, `e : T` or `e :> T`.
fn grouped(input: &mut Input) -> Parsed<ExprKind> {
    if input.peek().is_closer() || input.peek() == Kind::Eof {
        return Ok(ExprKind::Tuple(vec![]));
    }
    let (expr, annotation) = (whole(input)?, types::annotation(input)?);
    Ok(coerce(expr, annotation, types::coercion(input)?).kind)
}

/// `expr : from :> to`, which may lack either type.
pub fn coerce(expr: Expr, from: Option<Type>, to: Option<Type>) -> Expr {
    let Some(to) = to else { return annotate(expr, from) };
    let span = expr.span.join(to.span);
    Expr { kind: ExprKind::Coerce(Box::new(expr), from.map(Box::new), Box::new(to)), span }
}

/// The span takes in the annotation, whichever side of the expression it is on.
pub fn annotate(expr: Expr, annotation: Option<Type>) -> Expr {
    let Some(ty) = annotation else { return expr };
    let span = expr.span.join(ty.span);
    Expr { kind: ExprKind::Annotated(Box::new(expr), Box::new(ty)), span }
}

/// `a; b; c`, with an optional `;` at the end.
pub fn separated<T>(input: &mut Input, element: Rule<T>) -> Parsed<Vec<T>> {
    let is_inside = |kind: Kind| !kind.is_closer() && kind != Kind::Eof;
    input.run(sep_end_by(when(is_inside, element), token(Kind::Semicolon)))
}

/// `a, b, c`
pub fn commas<T>(input: &mut Input, element: Rule<T>) -> Parsed<Vec<T>> {
    input.run(sep_by1(rule(element), satisfy(Kind::is_comma)))
}

/// The elements of a list, from its rows `a, b; c, d`. Without a `;`, the commas part them.
pub fn list_of<T>(
    input: &mut Input,
    row: Rule<Vec<T>>,
    tuple: fn(Vec<T>) -> T,
) -> Parsed<(ListStyle, Vec<T>)> {
    let mut rows = separated(input, row)?;
    let has_semicolon = rows.len() > 1 || input.tokens.list[input.at - 1].kind == Kind::Semicolon;
    if input.reading != Reading::Ml && !has_semicolon {
        return Ok((ListStyle::Commas, rows.pop().unwrap_or_default()));
    }
    let element = |mut row: Vec<T>| if row.len() == 1 { row.remove(0) } else { tuple(row) };
    Ok((ListStyle::Semicolons, rows.into_iter().map(element).collect()))
}

fn list(input: &mut Input) -> Parsed<ExprKind> {
    let row: Rule<_> = |input| {
        let element = rule(|input| expression(input, Level::Assign, Extent::Body));
        input.run(sep_by1(element, token(Kind::Comma(Comma::Separator))))
    };
    let (style, elements) = list_of(input, row, |parts| Expr {
        span: parts[0].span.to(parts[parts.len() - 1].span),
        kind: ExprKind::Tuple(parts),
    })?;
    Ok(ExprKind::List(style, elements))
}

fn elements(input: &mut Input) -> Parsed<Vec<Expr>> {
    separated(input, element)
}

pub fn element(input: &mut Input) -> Parsed<Expr> {
    expression(input, Level::Assign, Extent::Whole)
}

/// Between braces: `x = 1; y` or `r with x = 1`.
fn record(input: &mut Input) -> Parsed<ExprKind> {
    let opening = input.at - 1;
    let mut base = None;
    if input.peek().starts_argument() && !at_field(input) {
        base = Some(Box::new(input.nested(argument)?));
        input.close(opening, Kind::With)?;
    }
    let fields = separated(input, field)?;
    if fields.is_empty() {
        return input.expected(Expected::Field);
    }
    Ok(ExprKind::Record(base, fields))
}

fn at_field(input: &Input) -> bool {
    let distance = name::after_qualifiers(input);
    let after = input.ahead(distance + 1);
    input.ahead(distance) == Kind::Lower && !matches!(after, Kind::With | Kind::Dot | Kind::Hash)
}

fn field(input: &mut Input) -> Parsed<(Path, Expr)> {
    let (path, annotation, coercion, value) = input.run((
        rule(name::field),
        rule(types::annotation),
        rule(types::coercion),
        optional(token(Kind::Equal).with(rule(element))),
    ))?;
    let value = value.unwrap_or_else(|| variable(path.name.clone()));
    Ok((path, coerce(value, annotation, coercion)))
}

pub fn variable(name: Name) -> Expr {
    Expr { span: name.span, kind: ExprKind::Variable(name.into()) }
}
