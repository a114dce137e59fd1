//! From text to the syntax tree: a lexer, then parser combinators over its tokens.

mod errors;
mod lexer;
mod parser;
mod reading;
#[cfg(test)]
mod tests;
mod token;
pub mod tree;

pub use reading::Reading;
pub use token::Level;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources};

/// How deeply phrases may nest. A bracket is a level, and so is an operand or a body.
pub const MAX_NESTING: u32 = 5_000;

/// Parses a file, or gives one error or more.
pub fn parse(
    sources: &Sources,
    file: FileId,
    reading: Reading,
) -> Result<tree::Program, Vec<Diagnostic>> {
    parser::parse(sources, lexer::lex(&sources.file(file).text, file, reading), reading)
}

/// Whether a text stops in the middle of a phrase, so that another line could complete it.
pub fn is_incomplete(text: &str, reading: Reading) -> bool {
    parser::is_incomplete(lexer::lex(text, FileId::from_u32(0), reading), reading)
}
