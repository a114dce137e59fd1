//! Index operators: `a.%(i)` is `( .%() ) a i`, and `a.%(i; j) <- v` is `( .%(;..)<- ) a [|i; j|] v`.

use super::atom::{element, separated, variable};
use super::input::{Input, Parsed};
use super::name;
use crate::errors::Expected;
use crate::token::Kind;
use crate::tree::{Expr, ExprKind, Name, Path};

/// The symbols of such an operator, if they stand so many tokens ahead.
fn symbols(input: &Input, at: usize) -> Option<&str> {
    use Kind::*;
    let text = match input.ahead(at) {
        Colon => ":",
        Prefix | Question | Bar | Arrow => input.text_ahead(at),
        kind => kind.level().map(|_| &**input.text_ahead(at))?,
    };
    matches!(input.ahead(at + 1), LeftParen | LeftBracket | LeftBrace).then_some(text)
}

/// After a dot: whether such an operator is next, perhaps with modules.
pub fn is_next(input: &Input) -> bool {
    symbols(input, name::after_qualifiers(input)).is_some()
}

/// Whether `( .%` is next.
pub fn at_name(input: &Input) -> bool {
    (input.peek(), input.ahead(1)) == (Kind::LeftParen, Kind::Dot) && symbols(input, 2).is_some()
}

/// Reads the symbols, and gives the brackets that come next.
fn start(input: &mut Input) -> (String, Kind, Kind) {
    let text = symbols(input, 0).unwrap_or_default().to_owned();
    input.bump();
    (text, input.peek(), input.peek().closer().unwrap_or(Kind::RightParen))
}

fn spelling((symbols, open, close): (String, Kind, Kind), takes_many: bool) -> String {
    let [open, close] = [open, close].map(|it| it.spelling().unwrap_or_default());
    format!(".{symbols}{open}{}{close}", if takes_many { ";.." } else { "" })
}

/// `( .%() )` or `( .%[;..]<- )`
pub fn name(input: &mut Input) -> Parsed<Name> {
    let (span, opening) = (input.span(), input.bump());
    input.bump();
    let operator = start(input);
    input.bump();
    let takes_many = input.eat(Kind::Semicolon);
    if takes_many {
        input.expect(Kind::DotDot)?;
    }
    input.expect(operator.2)?;
    let text = spelling(operator, takes_many) + if input.eat(Kind::LeftArrow) { "<-" } else { "" };
    input.close(opening, Kind::RightParen)?;
    Ok(Name { text: text.into(), span: input.since(span) })
}

/// What follows `target.`
pub fn access(input: &mut Input, target: Expr) -> Parsed<ExprKind> {
    let (modules, span) = (name::qualifiers(input), input.span());
    let operator = start(input);
    let mut indices = input.enclosed(|input| separated(input, element), operator.2)?;
    let name = Name { text: spelling(operator, indices.len() > 1).into(), span };
    let index = match indices.len() {
        0 => return input.expected(Expected::Expression),
        1 => indices.remove(0),
        _ => Expr { kind: ExprKind::Array(indices), span: input.since(span) },
    };
    let function = Expr { kind: ExprKind::Variable(Path { modules, name }), span };
    Ok(ExprKind::Apply(Box::new(function), vec![target, index]))
}

/// The operator that stores what this one reads, if it is an index operator.
pub fn setter(function: &Expr) -> Option<Box<Expr>> {
    let ExprKind::Variable(Path { modules, name }) = &function.kind else { return None };
    let name = Name { text: format!("{}<-", name.text).into(), span: name.span };
    let kind = ExprKind::Variable(Path { modules: modules.clone(), name: name.clone() });
    name.text.starts_with('.').then(|| Box::new(Expr { kind, ..variable(name) }))
}
