//! Locations in a text, as editors count them.

use super::Analysis;
use std::path::PathBuf;
use stilt_syntax::source::Span;

/// Both are counted from 0, and the column in UTF-16 units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub path: PathBuf,
    pub start: Point,
    pub end: Point,
}

impl Point {
    /// Where a text ends whose line ends are all `\n`.
    pub(super) fn after(text: &str) -> Self {
        let last_line = text.rsplit('\n').next().unwrap_or_default();
        let (line, column) = (text.matches('\n').count(), last_line.encode_utf16().count());
        Self { line: line as u32, column: column as u32 }
    }

    /// Its byte in a text with any kind of line end. Past the end of a line or of the text is that end.
    pub fn offset_in(self, text: &str) -> usize {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
        };
        let mut starts = [0].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at + 1));
        let start = starts.nth(self.line as usize).unwrap_or(text.len());
        let mut units = 0;
        let is_reached = |c: char| {
            units += c.len_utf16() as u64;
            units > self.column.into() || c == '\n' || c == '\r'
        };
        text[start..].find(is_reached).map_or(text.len(), |length| start + length)
    }
}

impl Analysis {
    pub(super) fn span_at(&self, point: Point) -> Span {
        let offset = point.offset_in(self.text()) as u32;
        Span { file: self.file, start: offset, end: offset }
    }

    pub(super) fn location(&self, span: Span) -> Location {
        let sources = &self.survey.sources;
        let [start, end] = [span.start, span.end.max(span.start)].map(|start| {
            let position = sources.position_in_units(Span { start, ..span });
            Point { line: position.line - 1, column: position.column - 1 }
        });
        let path = sources.origin(span.file).and_then(|origin| origin.path());
        Location { path: path.map(PathBuf::from).unwrap_or_default(), start, end }
    }
}
