//! The phrases of the top level and of modules.

use super::input::{Input, Parsed, Rule};
use super::operator::Extent;
use super::sequence::{sequence, whole};
use super::{binding, class, declaration, judgement, module, name, types};
use crate::diagnostic::Diagnostic;
use crate::errors::{Expected, Feature};
use crate::token::Kind;
use crate::tree::{Expr, Item, ItemKind, Literal, Name};

/// As many items as there are. An expression comes first or after `;;`, unless it is a `let`
/// outside OCaml.
pub fn items(input: &mut Input) -> Parsed<Vec<Item>> {
    let mut items = vec![];
    let mut separated = true;
    loop {
        while input.eat(Kind::DoubleSemicolon) {
            separated = true;
        }
        match input.peek() {
            Kind::Hash if (separated || !input.continues_line()) && at_directive(input) => {
                directive(input)?
            }
            Kind::Let => items.push(definition_or_block(input, separated)?),
            kind if kind.starts_definition() => items.push(item(input, definition)?),
            kind if separated && kind.starts_expression() && !judgement::is_next(input) => {
                items.push(whole(input).map(expression)?);
            }
            _ => return Ok(items),
        }
        separated = false;
    }
}

pub fn item(input: &mut Input, kind: Rule<ItemKind>) -> Parsed<Item> {
    let start = input.span();
    Ok(Item { kind: kind(input)?, span: input.since(start) })
}

pub fn expression(expr: Expr) -> Item {
    Item { span: expr.span, kind: ItemKind::Expr(expr) }
}

/// Only the `in` after a `let` shows that it starts an expression.
fn definition_or_block(input: &mut Input, separated: bool) -> Parsed<Item> {
    let opening = input.at;
    let first = local(input)?;
    if input.peek() != Kind::In && matches!(first.kind, ItemKind::Let { .. }) {
        return Ok(first);
    }
    if input.is_ocaml() && !separated && input.peek() == Kind::In {
        let error = Diagnostic::error("this `in` follows a definition of the top level")
            .label(input.span(), "")
            .label(input.tokens.list[opening].span, "this `let` starts a definition")
            .hint("put `;;` or `let () =` before it, to start an expression");
        return input.refuse(error);
    }
    input.close(opening, Kind::In)?;
    sequence(input, vec![first], Extent::Body).map(expression)
}

/// From `let` to just before `in`.
pub fn local(input: &mut Input) -> Parsed<Item> {
    item(input, |input| match input.ahead(1) {
        Kind::Open | Kind::Module | Kind::Exception if input.ahead(2) != Kind::Equal => {
            input.bump();
            definition(input)
        }
        _ => definition(input),
    })
}

pub fn definition(input: &mut Input) -> Parsed<ItemKind> {
    let keyword = input.peek();
    input.bump();
    match keyword {
        Kind::Let => binding::bindings(input),
        Kind::Type => declaration::types(input),
        Kind::Exception => declaration::exception(input),
        Kind::Module => module::definition(input),
        Kind::Include => module::module(input).map(ItemKind::Include),
        Kind::External => external(input),
        Kind::Class => class::classes(input, false).map(ItemKind::Classes),
        _ => {
            // `open!` only silences a warning.
            input.eat_operator("!");
            module::module(input).map(ItemKind::Open)
        }
    }
}

/// After `external`: `name : T = "primitive"`
fn external(input: &mut Input) -> Parsed<ItemKind> {
    let name = name::value(input)?;
    input.expect(Kind::Colon)?;
    let ty = types::polymorphic(input)?;
    input.expect(Kind::Equal)?;
    let Some(Literal::String(bytes)) = input.literal_ahead(0) else {
        return input.expected(Expected::String);
    };
    let primitive = Name { text: String::from_utf8_lossy(bytes).into(), span: input.span() };
    while input.eat(Kind::Literal) {}
    Ok(ItemKind::External { name, ty, primitive })
}

/// Whether `#name` is next, with no space as a comment in a script would have.
fn at_directive(input: &Input) -> bool {
    input.ahead(1) == Kind::Lower && input.is_tight(0)
}

/// Of OCaml's toplevel directives, those that only tune its display are skipped.
fn directive(input: &mut Input) -> Parsed<()> {
    let start = input.span();
    input.bump();
    let feature = match &*input.take_name().text {
        "print_depth" | "print_length" | "warnings" | "warn_error" => {
            return input.literal().map(|_| ());
        }
        "use" | "mod_use" | "load" | "load_rec" | "require" | "directory" => Feature::Loading,
        _ => Feature::Directives,
    };
    input.refuse(feature.refuse(input.since(start)))
}
