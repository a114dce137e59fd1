//! What the tests of the grammar and of the messages share.

mod grammar;
mod mistakes;

use super::tree::Program;
use super::{Reading, parse};
use crate::diagnostic::Diagnostic;
use crate::source::{File, Sources, decode};

/// The tree, or the errors as the user sees them.
fn read(reading: Reading, text: &[u8]) -> Result<Program, String> {
    let mut sources = Sources::default();
    let name = format!("test.{reading:?}").to_lowercase();
    let file = sources.add(File::new(name, decode(text).unwrap(), reading));
    let errors = |errors: Vec<Diagnostic>| {
        errors.iter().map(|error| error.render(&sources, false)).collect()
    };
    parse(&sources, file, &()).map_err(errors)
}
