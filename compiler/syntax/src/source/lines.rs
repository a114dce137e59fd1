//! From byte offsets to lines and columns, in time that does not grow with the length of a line.

use super::Position;
use std::ops::Range;

/// How many bytes apart the running counts of characters are kept.
const STRIDE: usize = 256;

#[derive(Clone)]
pub struct Lines {
    starts: Vec<u32>,
    /// The number of characters before each multiple of `STRIDE`.
    characters: Vec<u32>,
    /// Where the characters are that take two units of UTF-16.
    wide: Vec<u32>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let mut starts = vec![0];
        starts.extend(text.match_indices('\n').map(|(at, _)| at as u32 + 1));
        let mut characters = vec![0];
        let mut total = 0;
        for chunk in text.as_bytes().chunks(STRIDE) {
            total += count_characters(chunk);
            characters.push(total);
        }
        let wide =
            (0..).zip(text.bytes()).filter(|&(_, byte)| byte >= 0xF0).map(|(at, _)| at).collect();
        Self { starts, characters, wide }
    }

    /// How many wide characters a line has before an offset in it.
    pub fn wide_before(&self, line: u32, offset: u32) -> u32 {
        let before = |offset: u32| self.wide.partition_point(|&at| at < offset) as u32;
        before(offset) - before(self.starts[line as usize - 1])
    }

    pub fn position(&self, text: &str, offset: u32) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset);
        let before = |offset: u32| {
            let (offset, stride) = (offset as usize, offset as usize / STRIDE);
            self.characters[stride] + count_characters(&text.as_bytes()[stride * STRIDE..offset])
        };
        Position { line: line as u32, column: before(offset) - before(self.starts[line - 1]) + 1 }
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn range(&self, text: &str, line: u32) -> Option<Range<usize>> {
        let start = *self.starts.get(line.checked_sub(1)? as usize)? as usize;
        Some(start..self.starts.get(line as usize).map_or(text.len(), |&next| next as usize - 1))
    }
}

/// Every byte of UTF-8 starts a character, unless its top bits are `10`.
fn count_characters(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters() {
        let text = format!("a\n\n{}\nλ", "čx𝜆".repeat(200));
        let lines = Lines::new(&text);
        let mut expected = Position { line: 1, column: 1 };
        for (offset, c) in text.char_indices().chain([(text.len(), ' ')]) {
            assert_eq!(lines.position(&text, offset as u32), expected);
            expected = match c {
                '\n' => Position { line: expected.line + 1, column: 1 },
                _ => Position { column: expected.column + 1, ..expected },
            };
        }
    }
}
