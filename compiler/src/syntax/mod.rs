//! From text to the syntax tree: a lexer, then parser combinators over its tokens.

mod reading;
pub mod tree;

pub use reading::Reading;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources};

/// Parses a file, or gives one error or more.
pub fn parse(
    _sources: &Sources,
    _file: FileId,
    _reading: Reading,
) -> Result<tree::Program, Vec<Diagnostic>> {
    Err(vec![Diagnostic::error("there is no parser yet")])
}
