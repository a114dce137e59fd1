//! The texts being compiled, and positions in them.

use cranelift_entity::{PrimaryMap, entity_impl};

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
    pub text: String,
    /// Whether this is a module of the standard library rather than the user's text.
    pub library: bool,
}

#[derive(Default)]
pub struct Sources {
    files: PrimaryMap<FileId, File>,
}

impl Sources {
    pub fn add(&mut self, file: File) -> FileId {
        self.files.push(file)
    }

    pub fn file(&self, id: FileId) -> &File {
        &self.files[id]
    }

    /// Where the span starts.
    pub fn position(&self, span: Span) -> Position {
        let before = &self.file(span.file).text[..span.start as usize];
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        Position {
            line: before.matches('\n').count() as u32 + 1,
            column: last_line.chars().count() as u32 + 1,
        }
    }
}
