//! Locations in a text, as editors count them.

use super::Analysis;
use ropey::Rope;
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
    /// Where a text ends.
    pub fn after(text: &str) -> Self {
        Self::at(&Rope::from_str(text), text.len())
    }

    fn at(text: &Rope, offset: usize) -> Self {
        let line = text.byte_to_line(offset);
        let before = text.slice(text.line_to_char(line)..text.byte_to_char(offset));
        Self { line: line as u32, column: before.len_utf16_cu() as u32 }
    }

    /// Its byte in a text with any kind of line end. Past the end of a line or of the text is that end.
    pub fn offset_in(self, text: &str) -> usize {
        let rope = Rope::from_str(text);
        let Some(line) = rope.get_line(self.line as usize) else { return text.len() };
        let column = line.utf16_cu_to_char(line.len_utf16_cu().min(self.column as usize));
        let start = rope.line_to_byte(self.line as usize);
        start + text[start..][..line.char_to_byte(column)].trim_end_matches(['\r', '\n']).len()
    }
}

impl Analysis {
    pub(super) fn span_at(&self, point: Point) -> Span {
        let offset = point.offset_in(self.text()) as u32;
        Span { file: self.file, start: offset, end: offset }
    }

    pub(super) fn location(&self, span: Span) -> Location {
        let sources = &self.survey.sources;
        let [start, end] = [span.start, span.end.max(span.start)]
            .map(|offset| Point::at(sources.rope(span.file), offset as usize));
        let path = sources.origin(span.file).and_then(|origin| origin.path());
        Location { path: path.map(PathBuf::from).unwrap_or_default(), start, end }
    }
}
