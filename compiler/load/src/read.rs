//! Reading a file that another has named.

use std::path::Path;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{self, File, FileId, Origin, Sources, Span};
use stilt_syntax::{Reading, Surroundings};

/// Adds the text of a file to the sources. An error points at the place that has `named` it.
pub fn read(sources: &mut Sources, path: &Path, named: Span) -> Result<FileId, Diagnostic> {
    let name = path.display().to_string();
    let unreadable = |cause| {
        Diagnostic::error(format!("cannot read {name}: {cause}")).label(named, "this names it")
    };
    let text = sources.disk.read(path).and_then(|it| source::decode(&it)).map_err(unreadable)?;
    Ok(sources
        .add_from(File::new(name, text, Reading::of_path(path)), Some(Origin::Module(path.into()))))
}

/// The surroundings of such a file: what an `open` brings is not known while it is parsed.
pub struct Unknown;

impl Surroundings for Unknown {
    fn is_constructor(&self, name: &str, opens: bool) -> bool {
        opens || ().is_constructor(name, opens)
    }
}
