//! Chains of `e;` and `let … in`, read in a loop into one block.

use super::input::{Input, Parsed};
use super::item;
use super::operator::{Extent, expression};
use crate::token::{Kind, Level};
use crate::tree::{Expr, ExprKind, Item, ItemKind};

/// An expression of any kind that a later token closes, as in `if … then`.
pub fn whole(input: &mut Input) -> Parsed<Expr> {
    sequence(input, vec![], Extent::Whole)
}

/// The body of a function, a `let` or an arm.
pub fn body(input: &mut Input) -> Parsed<Expr> {
    sequence(input, vec![], Extent::Body)
}

/// The rest of a block that starts with `items`.
pub fn sequence(input: &mut Input, mut items: Vec<Item>, extent: Extent) -> Parsed<Expr> {
    let last = loop {
        // A whole may go on after the body of a `let`, so there the `let` is an operand.
        if extent == Extent::Body && input.peek() == Kind::Let {
            let opening = input.at;
            items.push(item::local(input)?);
            input.close(opening, Kind::In)?;
            continue;
        }
        let expr = expression(input, Level::Assign, extent)?;
        if !(input.eat(Kind::Semicolon) && input.peek().starts_expression()) {
            break expr;
        }
        items.push(Item { span: expr.span, kind: ItemKind::Expr(expr) });
    };
    let Some(first) = items.first() else { return Ok(last) };
    let span = first.span.to(last.span);
    Ok(Expr { kind: ExprKind::Block(items, Box::new(last)), span })
}
