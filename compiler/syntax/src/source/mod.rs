//! The texts being compiled, and positions in them.

mod decode;
mod disk;

pub use decode::{decode, original_bytes, read, stray_byte, with_stray_bytes};
pub use disk::Disk;

use crate::{Reading, lexer};
use cranelift_entity::{PrimaryMap, entity_impl};
use ropey::Rope;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);
entity_impl!(FileId, "file");

/// A range of bytes in the text of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.start), ..self }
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
    pub reading: Reading,
    /// Whether this is a module of the standard library rather than the user's text.
    pub library: bool,
}

impl File {
    /// One of the user's.
    pub fn new(name: impl Into<String>, text: impl Into<String>, reading: Reading) -> Self {
        Self { name: name.into(), text: text.into(), reading, library: false }
    }

    /// Whether it means what OCaml means by it. The library only has OCaml's syntax.
    pub fn is_ocaml(&self) -> bool {
        self.reading == Reading::Ml && !self.library
    }
}

/// A position as the program itself is told it, by `__LINE__` or `Assert_failure`.
pub struct Location<'s> {
    pub file: &'s str,
    pub line: u32,
    /// Counted from 0. OCaml counts bytes.
    pub column: u32,
}

/// `# 40 "other.ml"`, which gives the next line a number and a file.
#[derive(Clone)]
pub struct LineDirective {
    pub end: u32,
    pub line: u32,
    pub file: String,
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
    files: PrimaryMap<FileId, (File, Lines)>,
}

/// What turns an offset into a line and a column. Each part is found when it is first needed.
#[derive(Clone, Default)]
struct Lines {
    rope: OnceLock<Rope>,
    directives: OnceLock<Vec<LineDirective>>,
}

impl Sources {
    pub fn add(&mut self, file: File) -> FileId {
        self.files.push((file, Lines::default()))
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
        let (rope, offset) = (self.rope(span.file), span.start as usize);
        let line = rope.byte_to_line(offset);
        let column = rope.byte_to_char(offset) - rope.line_to_char(line);
        Position { line: line as u32 + 1, column: column as u32 + 1 }
    }

    /// Where the span starts, by the file's line directives.
    pub fn location(&self, span: Span) -> Location<'_> {
        let (file, Lines { directives, .. }) = &self.files[span.file];
        let Position { line, column } = self.position(span);
        if !file.is_ocaml() {
            return Location { file: &file.name, line, column: column - 1 };
        }
        let start = self.rope(span.file).line_to_byte(line as usize - 1) as u32;
        let column = self.bytes_in(Span { start, end: span.start, ..span });
        let directives = directives.get_or_init(|| lexer::line_directives(file, span.file));
        let Some(last) = directives[..directives.partition_point(|it| it.end < span.start)].last()
        else {
            return Location { file: &file.name, line, column };
        };
        let distance = line - self.position(Span { start: last.end, ..span }).line - 1;
        Location { file: &last.file, line: last.line.saturating_add(distance), column }
    }

    /// How many bytes of the file the span covers.
    pub fn bytes_in(&self, span: Span) -> u32 {
        let size = |c: char| if stray_byte(c).is_some() { 1 } else { c.len_utf8() as u32 };
        let text = self.text(span);
        if text.is_ascii() { span.length() } else { text.chars().map(size).sum() }
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line(&self, file: FileId, line: u32) -> Option<Range<usize>> {
        let (rope, index) = (self.rope(file), line.checked_sub(1)? as usize);
        let length = rope.get_line(index)?.len_bytes();
        let start = rope.line_to_byte(index);
        Some(start..start + length - usize::from(index + 1 < rope.len_lines()))
    }

    pub fn rope(&self, id: FileId) -> &Rope {
        let (file, Lines { rope, .. }) = &self.files[id];
        rope.get_or_init(|| Rope::from_str(&file.text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters() {
        let text = format!("a\x0C\u{2028}\n\n{}\nλ", "čx𝜆".repeat(200));
        let mut sources = Sources::default();
        let file = sources.add(File::new("a.ml", &text, Reading::Ml));
        let mut expected = Position { line: 1, column: 1 };
        for (offset, c) in text.char_indices().chain([(text.len(), ' ')]) {
            let span = Span { file, start: offset as u32, end: offset as u32 };
            assert_eq!(sources.position(span), expected);
            expected = match c {
                '\n' => Position { line: expected.line + 1, column: 1 },
                _ => Position { column: expected.column + 1, ..expected },
            };
        }
        let lines = (1..).map_while(|line| sources.line(file, line)).map(|range| &text[range]);
        assert!(lines.eq(text.split('\n')));
    }
}
