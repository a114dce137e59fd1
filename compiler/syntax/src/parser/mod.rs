//! The grammar: `combine` parsers over tokens, one function a rule.

mod atom;
mod binding;
mod class;
mod control;
mod declaration;
mod index;
mod input;
mod item;
mod judgement;
mod label;
mod module;
mod name;
mod operator;
mod package;
mod pattern;
mod question;
mod row;
mod salvage;
mod sequence;
mod signature;
mod types;

pub use input::{Input, Rule};
pub use question::{equations, question, state, substitution};
pub use salvage::salvage;
pub use signature::interface;
pub use types::assumed as scheme;

use super::Reading;
use super::errors::{self, Expected, Failure};
use super::token::{Kind, Token, Tokens};
use super::tree::Program;
use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use input::Parsed;

/// More errors than this at once are of no help.
const MAX_ERRORS: usize = 10;

/// Reads all the tokens by the rule `whole`.
pub fn parse<T>(
    sources: &Sources,
    tokens: Tokens,
    reading: Reading,
    whole: Rule<T>,
) -> Result<T, Vec<Diagnostic>> {
    let mut input = Input::new(tokens, reading);
    if let Ok(parsed) = whole(&mut input) {
        return Ok(parsed);
    }
    let mut errors = vec![];
    let mut start = 0;
    while let Some(failure) = input.failure.take() {
        // Text after a fresh start may close what the text before it opened.
        let stray = matches!(failure, Failure::Unexpected { expected: Expected::Item, .. });
        if errors.is_empty() || !stray {
            errors.push(errors::explain(sources, &input.tokens, input.at, reading, failure));
        }
        let mut rest = input.at.max(start + 1)..input.tokens.list.len();
        let Some(next) = rest.find(|&at| starts_afresh(sources, &input.tokens.list, at)) else {
            break;
        };
        if errors.len() < MAX_ERRORS {
            (start, input.at) = (next, next);
            _ = whole(&mut input);
        }
    }
    Err(errors)
}

/// Reads all the tokens of an input by a rule, and stops at the first error.
pub fn parse_part<T>(sources: &Sources, input: &mut Input, rule: Rule<T>) -> Result<T, Diagnostic> {
    input.at = 0;
    let parsed = rule(input).and_then(|parsed| input.finish(vec![]).map(|_| parsed));
    parsed.map_err(|_| {
        let failure = input.failure.take().expect("a rule that fails says why");
        errors::explain(sources, &input.tokens, input.at, input.reading, failure)
    })
}

/// Whether the tokens are the beginning of a program, and more could complete it.
pub fn is_incomplete(tokens: Tokens, reading: Reading) -> bool {
    let mut input = Input::new(tokens, reading);
    program(&mut input).is_err() && wants_more(&input)
}

/// Whether the tokens are a program, or the beginning of one.
pub fn is_viable(tokens: Tokens, reading: Reading) -> bool {
    let mut input = Input::new(tokens, reading);
    program(&mut input).is_ok() || wants_more(&input)
}

/// Whether the parser has failed only because the text has ended.
fn wants_more(input: &Input) -> bool {
    match input.peek() {
        Kind::Invalid => input.tokens.cut_short && input.ahead(1) == Kind::Eof,
        kind => kind == Kind::Eof && matches!(input.failure, Some(Failure::Unexpected { .. })),
    }
}

pub fn program(input: &mut Input) -> Parsed<Program> {
    let mut items = item::items(input)?;
    if judgement::follows(input, &items) {
        items.push(judgement::typing(input)?);
    }
    input.finish(items)
}

/// Whether a token surely starts a definition: it is a keyword in the first column that does not
/// continue what stands before it.
fn starts_afresh(sources: &Sources, tokens: &[Token], at: usize) -> bool {
    let (before, token) = (tokens[at - 1].kind, tokens[at]);
    token.kind.starts_definition()
        && (before.ends_expression() || matches!(before, Kind::DoubleSemicolon | Kind::Invalid))
        && sources.position(token.span).column == 1
}
