//! Where the phrases of an interactive session begin and end.

use super::token::{Genre, Kind, Tokens};
use super::{Reading, lexer, parser};
use crate::source::FileId;

fn tokens(text: &str, reading: Reading) -> Tokens {
    lexer::lex(text, FileId::from_u32(0), reading, Genre::Program, &())
}

/// Whether a text stops in the middle of a phrase, so that another line could complete it.
pub fn is_incomplete(text: &str, reading: Reading) -> bool {
    parser::is_incomplete(tokens(text, reading), reading)
}

/// Whether a line cannot start a phrase, but can go on with the text before it.
pub fn continues(before: &str, line: &str, reading: Reading) -> bool {
    use Kind::*;
    let first = tokens(line, reading).list[0].kind;
    let follows_only = matches!(first, Else | Bar | And | In | Semicolon | Comma(_))
        || first.level().is_some() && !first.starts_expression();
    follows_only && parser::is_viable(tokens(&format!("{before}\n{line}"), reading), reading)
}

/// The phrases that a `;;` outside any module ends, and what follows the last.
pub fn split(text: &str, reading: Reading) -> (Vec<&str>, &str) {
    let (mut phrases, mut start, mut open) = (vec![], 0, vec![]);
    for token in tokens(text, reading).list {
        match token.kind {
            Kind::Struct | Kind::Sig | Kind::Begin => open.push(token.kind),
            Kind::End => _ = open.pop(),
            Kind::DoubleSemicolon if matches!(open.last(), None | Some(Kind::Begin)) => {
                let end = token.span.end as usize;
                phrases.push(&text[start..end]);
                (start, open) = (end, vec![]);
            }
            _ => {}
        }
    }
    (phrases, &text[start..])
}

/// What an interactive loop needs to tell its phrases apart.
impl Reading {
    /// The phrases of a text that `;;` ends, and what follows the last of them.
    pub fn split_phrases(self, text: &str) -> (Vec<&str>, &str) {
        split(text, self)
    }

    /// Whether a line cannot start a phrase, as `else 0` cannot, but can go on with this one.
    pub fn continues_phrase(self, phrase: &str, line: &str) -> bool {
        continues(phrase, line, self)
    }
}
