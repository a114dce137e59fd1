//! The grammar: `combine` parsers over tokens, one function a rule.

mod atom;
mod binding;
mod control;
mod declaration;
mod input;
mod item;
mod name;
mod operator;
mod pattern;
mod sequence;
mod types;

use super::Reading;
use super::errors::{self, Expected, Failure};
use super::token::{Kind, Tokens};
use super::tree::Program;
use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use input::{Input, Parsed};

/// More errors than this at once are of no help.
const MAX_ERRORS: usize = 10;

pub fn parse(
    sources: &Sources,
    tokens: Tokens,
    reading: Reading,
) -> Result<Program, Vec<Diagnostic>> {
    let mut input = Input::new(tokens, reading);
    if let Ok(program) = program(&mut input) {
        return Ok(program);
    }
    let mut errors = vec![];
    let mut start = 0;
    while let Some(failure) = input.failure.take() {
        // Text after a fresh start may close what the text before it opened.
        let stray = matches!(failure, Failure::Unexpected { expected: Expected::Item, .. });
        if errors.is_empty() || !stray {
            errors.push(errors::explain(sources, &input.tokens, input.at, reading, failure));
        }
        let Some(next) = fresh_start(sources, &input.tokens, input.at.max(start + 1)) else {
            break;
        };
        if errors.len() < MAX_ERRORS {
            (start, input.at) = (next, next);
            _ = program(&mut input);
        }
    }
    Err(errors)
}

/// Whether the tokens are the beginning of a program, and more could complete it.
pub fn is_incomplete(tokens: Tokens, reading: Reading) -> bool {
    let mut input = Input::new(tokens, reading);
    program(&mut input).is_err()
        && match input.peek() {
            Kind::Invalid => input.tokens.cut_short && input.ahead(1) == Kind::Eof,
            kind => kind == Kind::Eof && matches!(input.failure, Some(Failure::Unexpected { .. })),
        }
}

fn program(input: &mut Input) -> Parsed<Program> {
    let mut items = item::items(input)?;
    if item::at_judgement(input) {
        items.push(item::judgement(input)?);
    }
    if input.peek() == Kind::Eof { Ok(Program { items }) } else { input.expected(Expected::Item) }
}

/// The next token that surely starts a definition: a keyword in the first column that does not
/// continue what stands before it.
fn fresh_start(sources: &Sources, tokens: &Tokens, from: usize) -> Option<usize> {
    (from..tokens.list.len()).find(|&at| {
        let (before, token) = (tokens.list[at - 1].kind, tokens.list[at]);
        token.kind.starts_definition()
            && (before.ends_expression() || matches!(before, Kind::DoubleSemicolon | Kind::Invalid))
            && sources.position(token.span).column == 1
    })
}
