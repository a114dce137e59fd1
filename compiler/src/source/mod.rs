//! The texts being compiled, and positions in them.

mod decode;
mod lines;

pub use decode::{decode, read, read_file, stray_byte};

use cranelift_entity::{PrimaryMap, entity_impl};
use lines::Lines;
use std::ops::Range;
use std::sync::OnceLock;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);
entity_impl!(FileId, "file");

/// A range of bytes in the text of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }
}

/// A line and a column, both counted from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

pub struct File {
    pub name: String,
    /// As [`decode`] gives it.
    pub text: String,
    /// Whether this is a module of the standard library rather than the user's text.
    pub library: bool,
}

#[derive(Default)]
pub struct Sources {
    /// A file's lines are found when a position in it is first asked for.
    files: PrimaryMap<FileId, (File, OnceLock<Lines>)>,
}

impl Sources {
    pub fn add(&mut self, file: File) -> FileId {
        self.files.push((file, OnceLock::new()))
    }

    pub fn file(&self, id: FileId) -> &File {
        &self.files[id].0
    }

    /// The text that the span covers.
    pub fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[span.start as usize..span.end as usize]
    }

    /// Where the span starts.
    pub fn position(&self, span: Span) -> Position {
        self.lines(span.file).position(&self.file(span.file).text, span.start)
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line(&self, file: FileId, line: u32) -> Option<Range<usize>> {
        self.lines(file).range(&self.file(file).text, line)
    }

    fn lines(&self, id: FileId) -> &Lines {
        let (file, lines) = &self.files[id];
        lines.get_or_init(|| Lines::new(&file.text))
    }
}
