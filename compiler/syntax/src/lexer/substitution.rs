//! Finds the brackets of `e[v/x]`, which would otherwise be a list that holds a division.

use super::judgement::{outermost, partners};
use crate::token::{Comma, Kind, Token, Tokens};

/// The signs that have the name on their left.
const BECOMES: &[&str] = &[":=", "↦", "|->", "->", "→"];

pub fn classify(tokens: &mut Tokens) {
    let partners = partners(&tokens.list);
    let end =
        tokens.list.iter().rposition(|t| !matches!(t.kind, Kind::Eof | Kind::DoubleSemicolon));
    let end = end.unwrap_or(0);
    let last = mark_last(tokens, &partners, end);
    // Some books put them first: `[x ↦ v]e`.
    let mut first = 0;
    while partners[first] > first && partners[first] < last && mark(tokens, &partners, first) {
        first = partners[first] + 1;
    }
    if last < end {
        return;
    }
    // The `=` before an answer follows the brackets, or the one atom that they stand before.
    for at in outermost(&partners, first..end + 1).filter(|&at| at > first) {
        let token = tokens.list[at];
        let asks =
            matches!(token.kind, Kind::Infix(_)) && &*tokens.names[token.value as usize] == "=?";
        let is_whole = first > 0
            && (asks
                || tokens.list[at + 1].kind == Kind::Question
                || partners[at - 1] == first && at > first + 1);
        if (asks || matches!(token.kind, Kind::Equal | Kind::Alpha))
            && (is_whole || mark_last(tokens, &partners, at - 1) < at - 1)
        {
            tokens.list[at].kind = Kind::Alpha;
            return;
        }
    }
}

/// Marks the brackets that end at the token `last`, and gives the token before them.
fn mark_last(tokens: &mut Tokens, partners: &[usize], mut last: usize) -> usize {
    while partners[last] < last && partners[last] > 0 && mark(tokens, partners, partners[last]) {
        last = partners[last] - 1;
    }
    last
}

/// Marks a pair of brackets, if it holds `v/x`, `x := v` or `x ↦ v`, or several of those.
fn mark(tokens: &mut Tokens, partners: &[usize], open: usize) -> bool {
    let (close, Tokens { list, names, .. }) = (partners[open], tokens);
    let (opener, closer) = (list[open].kind, Some(list[close].kind));
    if !matches!(opener, Kind::LeftBracket | Kind::LeftBrace) || opener.closer() != closer {
        return false;
    }
    let is = |token: Token, symbols: &[&str]| {
        let has_text = matches!(token.kind, Kind::Infix(_) | Kind::MapsTo | Kind::Arrow);
        has_text && symbols.contains(&&*names[token.value as usize])
    };
    let is_name = |token: Token| matches!(token.kind, Kind::Lower | Kind::Upper);
    let name_first = is_name(list[open + 1]) && is(list[open + 2], BECOMES);
    // The sign of each replacement, its name, and the comma or bracket on the name's other side.
    let mut found = vec![];
    for sign in outermost(partners, open + 1..close).filter(|&at| at > open + 1 && at + 1 < close) {
        let (name, edge) = if name_first { (sign - 1, sign - 2) } else { (sign + 1, sign + 2) };
        let at_edge = edge == open || edge == close || list[edge].kind.is_comma();
        let symbols: &[_] = if name_first { BECOMES } else { &["/"] };
        found.extend(
            (is(list[sign], symbols) && is_name(list[name]) && at_edge)
                .then_some((sign, name, edge)),
        );
    }
    if !found.iter().any(|&(.., edge)| edge == open || edge == close) {
        return false;
    }
    for (sign, name, edge) in found {
        (list[sign].kind, list[name].kind) = (Kind::Replaces, Kind::Lower);
        list[edge].kind = Kind::Comma(Comma::Entry);
    }
    (list[open].kind, list[close].kind) = (Kind::LeftSubstitution, Kind::RightBracket);
    true
}
