//! The types of polymorphic variants and of objects.

use super::input::{Input, Parsed, rule, when};
use super::types;
use crate::errors::Expected;
use crate::token::Kind;
use crate::tree::{Bounds, RowItem, TypeKind};
use combine::{many1, sep_by1, token};

/// Between brackets: `items`, `> items` or `< items > tags`.
pub fn variant(input: &mut Input) -> Parsed<TypeKind> {
    let opening = input.at - 1;
    let [is_open, is_upper] = [">", "<"].map(|it| input.is_operator(0, it));
    if is_open || is_upper {
        input.bump();
    }
    if is_open && input.peek() == Kind::RightBracket {
        return Ok(TypeKind::Variant(vec![], Bounds::AtLeast));
    }
    let is_plain = !input.eat(Kind::Bar) && !is_open && !is_upper;
    let items: Vec<_> = input.run(sep_by1(rule(tag), token(Kind::Bar)))?;
    if is_plain && matches!(items[..], [RowItem::Inherited(_)]) {
        // That is Haskell's list, so the bracket is at fault.
        input.at = opening;
        return input.expected(Expected::Type);
    }
    let bounds = match (is_open, is_upper) {
        (true, _) => Bounds::AtLeast,
        (_, true) if input.eat_operator(">") => {
            if input.peek() != Kind::Tag {
                return input.expected(Expected::Tag);
            }
            let name = when(|kind| kind == Kind::Tag, |input| Ok(input.take_name()));
            Bounds::AtMost(input.run(many1(name))?)
        }
        (_, true) => Bounds::AtMost(vec![]),
        _ => Bounds::Exactly,
    };
    Ok(TypeKind::Variant(items, bounds))
}

fn tag(input: &mut Input) -> Parsed<RowItem> {
    if input.peek() != Kind::Tag {
        return types::ty(input).map(RowItem::Inherited);
    }
    let (name, mut types) = (input.take_name(), vec![]);
    let has_types = input.eat(Kind::Of);
    let is_constant = !has_types || input.eat_operator("&");
    while has_types && (types.is_empty() || input.eat_operator("&")) {
        types.push(types::ty(input)?);
    }
    Ok(RowItem::Field { name, is_constant, types })
}

/// `< m : T; other; .. >`
pub fn object(input: &mut Input) -> Parsed<TypeKind> {
    input.bump();
    let (mut items, mut goes_on) = (vec![], true);
    while goes_on && !input.is_operator(0, ">") && input.peek() != Kind::DotDot {
        items.push(method(input)?);
        goes_on = input.eat(Kind::Semicolon);
    }
    let is_open = goes_on && input.eat(Kind::DotDot);
    match input.eat_operator(">") {
        true => Ok(TypeKind::Object(items, is_open)),
        false => input.expected(Expected::EndOfMethods),
    }
}

fn method(input: &mut Input) -> Parsed<RowItem> {
    if (input.peek(), input.ahead(1)) != (Kind::Lower, Kind::Colon) {
        return input.nested(types::applied).map(RowItem::Inherited);
    }
    let name = input.take_name();
    input.bump();
    Ok(RowItem::Field { name, is_constant: false, types: vec![types::polymorphic(input)?] })
}
