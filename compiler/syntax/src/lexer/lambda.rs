//! `lambda x. e`, as textbooks write `λx. e`. To a text that binds the word, it is a name.

use super::capitals::opens_a_module;
use crate::Surroundings;
use crate::token::{Kind, Token, Tokens};

pub const WORD: &str = "lambda";

/// Whether the word is there, and starts a function everywhere.
pub fn is_keyword(tokens: &Tokens, around: &dyn Surroundings) -> bool {
    if !tokens.names.iter().any(|name| &**name == WORD) || around.is_value(WORD) {
        return false;
    }
    let (list, opens) = (&tokens.list, opens_a_module(&tokens.list));
    let mut uses = (0..list.len()).filter(|&at| tokens.name(list[at]) == Some(WORD));
    uses.all(|at| {
        // A module may have a `lambda`, and then `lambda r.x` passes it a field.
        let is_qualified =
            at > 0 && list[at - 1].kind == Kind::Dot && list[at - 1].touches(list[at]);
        let is_first = !list[..at].iter().any(|&token| tokens.name(token) == Some(WORD));
        let is_field =
            |dot: usize| (opens || is_qualified && is_first) && list[dot].touches(list[dot + 1]);
        !is_bound(&list[..at]) && dot(list, at).is_some_and(|dot| !is_field(dot))
    })
}

/// Whether a name after these tokens is a parameter, or is being defined.
fn is_bound(before: &[Token]) -> bool {
    use Kind::*;
    let opening = before.iter().rfind(|token| !matches!(token.kind, Lower | Underscore));
    opening.is_some_and(|it| matches!(it.kind, Let | And | Rec | Fun | Lambda | Backslash))
}

/// The dot that ends the parameters after the word.
fn dot(tokens: &[Token], word: usize) -> Option<usize> {
    use Kind::*;
    let mut in_type = false;
    for (at, token) in tokens.iter().enumerate().skip(word + 1) {
        match token.kind {
            Lower | Upper | Underscore | LeftParen => {}
            _ if at == word + 1 => break,
            Dot => return Some(at),
            Colon => in_type = true,
            RightParen | Comma(_) => {}
            Arrow | Star | Plus | TypeVariable if in_type => {}
            _ => break,
        }
    }
    None
}
