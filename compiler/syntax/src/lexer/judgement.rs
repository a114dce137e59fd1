//! The punctuation of judgements: the brackets of contexts and stores, and the commas that end a value.

use crate::token::{Comma, Kind, Token, Tokens};
use std::ops::Range;
use std::rc::Rc;

const ENTRY: Kind = Kind::Comma(Comma::Entry);

pub fn classify(Tokens { list, names, .. }: &mut Tokens) {
    plain_context(list, names);
    let partners = partners(list);
    for open in (0..list.len()).filter(|&open| partners[open] > open) {
        if list[open].kind == Kind::LeftAngle {
            angles(list, &partners, open);
        }
    }
    if let Some(end) = list.iter().position(|token| token.kind == Kind::Turnstile) {
        let start = list[..end].iter().rposition(|token| token.kind == Kind::DoubleSemicolon);
        entries(list, &partners, start.unwrap_or(0)..end);
    }
}

/// Drops what books put around a context: its brackets, or the `Γ` that it starts with.
fn plain_context(tokens: &mut Vec<Token>, names: &[Rc<str>]) {
    use Kind::*;
    let Some(end) = tokens.iter().position(|token| token.kind == Turnstile).filter(|&end| end > 0)
    else {
        return;
    };
    let is_first = |at: usize| tokens[at].starts_line || tokens[at - 1].kind == DoubleSemicolon;
    let Some(start) = (0..end).rfind(|&at| is_first(at)) else { return };
    let is_nameless = matches!(tokens[start].kind, Upper | Lower)
        && matches!(&*names[tokens[start].value as usize], "Γ" | "Gamma" | "ρ" | "empty");
    let is_enclosed = partners(tokens)[start] == end - 1;
    match (tokens[start].kind, tokens[start + 1].kind) {
        (LeftBrace | LeftBracket, _) if is_enclosed && start + 1 < end => {
            tokens[start + 1].starts_line = tokens[start].starts_line;
            tokens.remove(end - 1);
            if start + 2 == end { tokens[start].kind = Empty } else { _ = tokens.remove(start) }
        }
        (_, Turnstile) if is_nameless => tokens[start].kind = Empty,
        (_, Comma(_)) if is_nameless => {
            tokens[start + 2].starts_line = tokens[start].starts_line;
            tokens.drain(start..start + 2);
        }
        _ => {}
    }
}

/// For each bracket, the index of the other of its pair. Any other token has its own.
pub fn partners(tokens: &[Token]) -> Vec<usize> {
    let (mut partners, mut open): (Vec<_>, _) = ((0..tokens.len()).collect(), vec![]);
    for (at, token) in tokens.iter().enumerate() {
        if token.kind.closer().is_some() {
            open.push(at);
        } else if let Some(opening) = open.pop_if(|_| token.kind.is_closer()) {
            partners.swap(opening, at);
        }
    }
    partners
}

/// The tokens of a range that no bracket in it encloses.
pub fn outermost(partners: &[usize], range: Range<usize>) -> impl Iterator<Item = usize> {
    let next = |&at: &usize| Some(partners.get(at)?.max(&at) + 1);
    std::iter::successors(Some(range.start), next).take_while(move |&at| at < range.end)
}

/// `⟨e, {ℓ1 ↦ v}⟩`, which ends in its entries, or `⟨{x = v}, λy. e⟩`, which starts with them.
fn angles(tokens: &mut [Token], partners: &[usize], open: usize) {
    let is_entries = |token: Token| matches!(token.kind, Kind::LeftBrace | Kind::Empty);
    let last = partners[partners[open] - 1];
    let (group, comma) = if is_entries(tokens[last]) && tokens[last - 1].kind.is_comma() {
        tokens[open].kind = Kind::LeftState;
        (last, last - 1)
    } else {
        (open + 1, partners[open + 1] + 1)
    };
    if is_entries(tokens[group]) && tokens[comma].kind.is_comma() {
        tokens[comma].kind = ENTRY;
        entries(tokens, partners, group + 1..partners[group]);
    }
}

/// Marks each comma that a name and its `=`, `:` or arrow follow, unless it is among a λ's parameters.
fn entries(tokens: &mut [Token], partners: &[usize], range: Range<usize>) {
    use Kind::*;
    let mut in_parameters = false;
    for at in outermost(partners, range) {
        let kind = |distance| tokens.get(at + distance).map(|token: &Token| token.kind);
        match (kind(0), kind(1), kind(2)) {
            (Some(Lambda | Backslash), ..) => in_parameters = true,
            (Some(Dot), ..) => in_parameters = false,
            (Some(Comma(_)), Some(name), _) if !in_parameters => {
                let is_operator =
                    name == LeftParen && kind(3) == Some(RightParen) && kind(2) != Some(Lower);
                let sign = kind(if is_operator { 4 } else { 2 });
                if (name == Lower || is_operator)
                    && matches!(sign, Some(Equal | Colon | MapsTo | Arrow))
                {
                    tokens[at].kind = ENTRY;
                }
            }
            _ => {}
        }
    }
}
