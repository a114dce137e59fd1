//! The texts being compiled, and positions in them.

mod decode;
mod disk;
mod lines;

pub use decode::{decode, read, stray_byte};
pub use disk::Disk;

use cranelift_entity::{PrimaryMap, entity_impl};
use lines::Lines;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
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

    /// The least span that holds both, in whichever order they stand.
    pub fn join(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end), ..self }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    pub fn length(self) -> u32 {
        self.end.saturating_sub(self.start)
    }
}

/// A line and a column, both counted from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone)]
pub struct File {
    pub name: String,
    /// As [`decode`] gives it.
    pub text: String,
    /// Whether this is a module of the standard library rather than the user's text.
    pub library: bool,
}

/// Where a text is from, which says where the files that it names are.
#[derive(Clone)]
pub enum Origin {
    Main(PathBuf),
    /// A file that another has named.
    Module(PathBuf),
    /// It is no file, but is read as if it were in this folder.
    Folder(PathBuf),
}

impl Origin {
    pub fn path(&self) -> Option<&Path> {
        if let Self::Main(path) | Self::Module(path) = self { Some(path) } else { None }
    }

    pub fn folder(&self) -> &Path {
        match self {
            Self::Main(path) | Self::Module(path) => path.parent().unwrap_or(path),
            Self::Folder(folder) => folder,
        }
    }
}

#[derive(Clone, Default)]
pub struct Sources {
    pub disk: Disk,
    origins: BTreeMap<FileId, Origin>,
    /// A file's lines are found when a position in it is first asked for.
    files: PrimaryMap<FileId, (File, OnceLock<Lines>)>,
}

impl Sources {
    pub fn add(&mut self, file: File) -> FileId {
        self.files.push((file, OnceLock::new()))
    }

    pub fn add_from(&mut self, file: File, origin: Option<Origin>) -> FileId {
        let id = self.add(file);
        self.origins.extend(origin.map(|origin| (id, origin)));
        id
    }

    pub fn origin(&self, id: FileId) -> Option<&Origin> {
        self.origins.get(&id)
    }

    /// The files that others have named.
    pub fn modules(&self) -> impl Iterator<Item = (FileId, &Path)> {
        self.origins.iter().filter_map(|(&id, origin)| match origin {
            Origin::Module(path) => Some((id, &**path)),
            _ => None,
        })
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

    /// As `position`, with the column in UTF-16 units, as editors count it.
    pub fn position_in_units(&self, span: Span) -> Position {
        let Position { line, column } = self.position(span);
        Position { line, column: column + self.lines(span.file).wide_before(line, span.start) }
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
