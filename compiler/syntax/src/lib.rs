//! From text to the syntax tree: a lexer, then parser combinators over its tokens.
//!
//! It also holds what every later stage needs: the [`host`], the [`source`] files and the
//! [`diagnostic`]s.

pub mod answer;
mod class;
pub mod diagnostic;
mod errors;
pub mod float;
pub mod host;
mod lexer;
mod module;
mod parser;
pub mod phrase;
pub mod question;
mod reading;
pub mod source;
#[cfg(test)]
mod tests;
mod token;
pub mod tree;
mod types;
mod width;

pub use reading::Reading;
pub use token::Level;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources};
use token::{Genre, Tokens};

/// How many bits OCaml's ints have.
pub const OCAML_INT_SIZE: u32 = 63;

/// How deeply phrases may nest. A bracket is a level, and so is an operand or a body.
pub const MAX_NESTING: u32 = 5_000;

/// The stack that a thread needs to compile the most deeply nested program that is allowed.
pub const STACK_SIZE: usize = 256 << 20;

/// What the names defined before a text mean. Outside `.ml` files, a little syntax depends on it.
pub trait Surroundings {
    fn is_value(&self, _name: &str) -> bool {
        false
    }

    /// `opens` says that the text opens a module, so that the name may come from any.
    fn is_constructor(&self, name: &str, _opens: bool) -> bool {
        matches!(name, "None" | "Some")
    }

    fn is_untyped(&self) -> bool {
        false
    }
}

/// For a text that stands alone.
impl Surroundings for () {}

/// [`parse`], [`parse_question`] or [`parse_substitution`].
pub type Grammar<T> = fn(&Sources, FileId, &dyn Surroundings) -> Result<T, Vec<Diagnostic>>;

fn lex(sources: &Sources, id: FileId, genre: Genre, around: &dyn Surroundings) -> Tokens {
    let file = sources.file(id);
    let genre = if file.library { Genre::Library } else { genre };
    lexer::lex(&file.text, id, file.reading, genre, around)
}

/// Parses a file, or gives one error or more.
pub fn parse(
    sources: &Sources,
    file: FileId,
    around: &dyn Surroundings,
) -> Result<tree::Program, Vec<Diagnostic>> {
    let tokens = lex(sources, file, Genre::Program, around);
    parser::parse(sources, tokens, sources.file(file).reading, parser::program)
}

/// As much of a program as can be made out despite its errors.
pub fn salvage(sources: &Sources, file: FileId, around: &dyn Surroundings) -> tree::Program {
    let tokens = lex(sources, file, Genre::Program, around);
    parser::salvage(sources, tokens, sources.file(file).reading)
}

/// Whether a character can be part of a name.
pub fn is_in_name(c: char) -> bool {
    lexer::continues_name(c)
}

pub fn is_keyword(word: &str) -> bool {
    token::Kind::keyword(word).is_some()
}

/// As [`parse`], for a text that may end in a judgement of any kind.
pub fn parse_question(
    sources: &Sources,
    file: FileId,
    around: &dyn Surroundings,
) -> Result<question::Question, Vec<Diagnostic>> {
    let tokens = lex(sources, file, Genre::Question, around);
    parser::parse(sources, tokens, sources.file(file).reading, parser::question)
}

/// As [`parse`], for an `.mli` file.
pub fn parse_interface(
    sources: &Sources,
    file: FileId,
) -> Result<tree::Signature, Vec<Diagnostic>> {
    parser::parse(sources, lex(sources, file, Genre::Program, &()), Reading::Ml, parser::interface)
}

/// As [`parse`], for `e[v/x]`.
pub fn parse_substitution(
    sources: &Sources,
    file: FileId,
    around: &dyn Surroundings,
) -> Result<question::Substitution, Vec<Diagnostic>> {
    let tokens = lex(sources, file, Genre::Substitution, around);
    parser::parse(sources, tokens, sources.file(file).reading, parser::substitution)
}
