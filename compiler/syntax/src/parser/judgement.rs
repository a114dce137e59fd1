//! Typing judgements: `x : T, … ⊢ e : T`.

use super::atom::commas;
use super::input::{Input, Parsed};
use super::item::item;
use super::sequence::whole;
use super::{label, name, types};
use crate::Reading;
use crate::token::Kind;
use crate::tree::{Item, ItemKind, Name, Type};

/// Whether a context and its `⊢` are next.
pub fn is_next(input: &Input) -> bool {
    let in_question = input.tokens.genre.has_judgements();
    let turnstile_follows = || {
        let ends =
            |kind: &Kind| matches!(kind, Kind::Turnstile | Kind::DoubleSemicolon | Kind::Eof);
        (0..).map(|distance| input.ahead(distance)).find(ends) == Some(Kind::Turnstile)
    };
    let start = match name::at_operator(input) {
        true if in_question => (Kind::Lower, input.ahead(3)),
        _ => (input.peek(), input.ahead(1)),
    };
    match start {
        (Kind::Turnstile | Kind::Empty, _) => true,
        (Kind::LeftBrace, Kind::RightBrace) => input.ahead(2) == Kind::Turnstile,
        (Kind::Lower, Kind::Colon | Kind::Equal | Kind::MapsTo | Kind::Arrow) if in_question => {
            turnstile_follows()
        }
        (Kind::Lower, Kind::Colon) => input.reading != Reading::Ml,
        _ => false,
    }
}

/// As [`is_next`], unless it seems to go on with the expression that ends the last of the `items`.
pub fn follows(input: &Input, items: &[Item]) -> bool {
    let touching = items.last().filter(|last| input.since(last.span) == last.span);
    is_next(input)
        && match touching.map(|last| &last.kind) {
            Some(ItemKind::Expr(_)) => false,
            Some(ItemKind::Let { .. }) => !input.continues_line(),
            _ => true,
        }
}

/// Reads `∅` or `{}`, if that is next.
pub fn empty(input: &mut Input) -> bool {
    let braces = (input.peek(), input.ahead(1)) == (Kind::LeftBrace, Kind::RightBrace);
    input.at += 2 * usize::from(braces);
    braces || input.eat(Kind::Empty)
}

pub fn typing(input: &mut Input) -> Parsed<Item> {
    item(input, |input| {
        let is_empty = empty(input) || input.peek() == Kind::Turnstile;
        let context = if is_empty { vec![] } else { commas(input, assumption)? };
        input.expect(Kind::Turnstile)?;
        Ok(ItemKind::Judgement { context, subject: whole(input)?, ty: claimed_type(input)? })
    })
}

/// `: T`, if it is next and the type is not left open as `?`.
pub fn claimed_type(input: &mut Input) -> Parsed<Option<Type>> {
    let is_given = input.eat(Kind::Colon) && (label::at_type(input) || !input.eat(Kind::Question));
    is_given.then(|| types::assumed(input)).transpose()
}

fn assumption(input: &mut Input) -> Parsed<(Name, Type)> {
    let name = name::value(input)?;
    input.expect(Kind::Colon)?;
    Ok((name, types::assumed(input)?))
}
