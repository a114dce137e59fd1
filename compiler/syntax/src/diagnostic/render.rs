//! Diagnostics as text: the position, and the source lines with their labels underlined.
//!
//! The renderer is given an excerpt that holds only the lines it may show, with the long ones cut
//! down to the labelled places. So the cost of a message does not depend on the size of the file.

use super::{Diagnostic, Severity};
use crate::source::{FileId, Position, Sources, Span, stray_byte};
use codespan_reporting::diagnostic as report;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, termcolor::Buffer};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// A line of more bytes than this is cut.
const LONG_LINE: usize = 200;

/// How many bytes of a cut line are kept on each side of a label's ends.
const MARGIN: usize = 36;

impl Diagnostic {
    /// The message as it is shown to the user, with or without ANSI colours.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let mut excerpts: Vec<Excerpt> = vec![];
        let mut labels = vec![];
        for (span, text) in &self.labels {
            let known = excerpts.iter().position(|excerpt| excerpt.file == span.file);
            let index = known.unwrap_or_else(|| {
                let spans = self.labels.iter().map(|label| label.0);
                excerpts.push(Excerpt::new(sources, *span, spans.filter(|s| s.file == span.file)));
                excerpts.len() - 1
            });
            let style = if labels.is_empty() {
                report::LabelStyle::Primary
            } else {
                report::LabelStyle::Secondary
            };
            let range = excerpts[index].offsets[&span.start]..excerpts[index].offsets[&span.end];
            labels.push(report::Label::new(style, index, range).with_message(text));
        }
        let severity = match self.severity {
            Severity::Error => report::Severity::Error,
            Severity::Warning => report::Severity::Warning,
        };
        let report = report::Diagnostic::new(severity)
            .with_message(&self.title)
            .with_labels(labels)
            .with_notes(self.hints.iter().map(|hint| format!("hint: {hint}")).collect());
        let config = term::Config { start_context_lines: 1, ..term::Config::default() };
        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        term::emit_to_write_style(&mut buffer, &config, &Excerpts(excerpts), &report)
            .expect("an excerpt holds every line near its labels");
        let rendered = String::from_utf8_lossy(buffer.as_slice());
        rendered.lines().map(|line| format!("{}\n", line.trim_end())).collect()
    }
}

/// The lines of one file that are near a diagnostic's labels.
struct Excerpt {
    file: FileId,
    name: String,
    /// Where the first label is in the file.
    position: Position,
    text: String,
    /// The bytes of `text` that each line has, by its index in the file.
    lines: BTreeMap<usize, Range<usize>>,
    /// From the ends of the labels in the file to the same places in `text`.
    offsets: BTreeMap<u32, usize>,
}

impl Excerpt {
    fn new(sources: &Sources, first: Span, spans: impl Iterator<Item = Span>) -> Self {
        let (file, source) = (first.file, sources.file(first.file));
        let ends: BTreeSet<u32> = spans.flat_map(|span| [span.start, span.end]).collect();
        let line_of = |&start: &u32| sources.position(Span { start, ..first }).line;
        let near: BTreeSet<u32> =
            ends.iter().map(line_of).flat_map(|line| line - 1..=line + 1).collect();
        let mut excerpt = Self {
            file,
            name: source.name.clone(),
            position: sources.position(first),
            text: String::new(),
            lines: BTreeMap::new(),
            offsets: BTreeMap::new(),
        };
        for line in near {
            let Some(range) = sources.line(file, line) else { continue };
            let start = excerpt.text.len();
            let ends = ends.range(range.start as u32..=range.end as u32).map(|&end| end as usize);
            excerpt.push_line(&source.text, range, ends.collect());
            excerpt.lines.insert(line as usize - 1, start..excerpt.text.len());
        }
        excerpt
    }

    fn push_line(&mut self, source: &str, line: Range<usize>, ends: Vec<usize>) {
        let margin = if line.len() > LONG_LINE { MARGIN } else { LONG_LINE };
        let mut at = line.start;
        for &end in &ends {
            self.push_cut(&source[at..end], if at == line.start { 0 } else { margin }, margin);
            self.offsets.insert(end as u32, self.text.len());
            at = end;
        }
        self.push_cut(&source[at..line.end], margin, 0);
        self.text.push('\n');
    }

    /// Adds a text, or if that is long, so many bytes of its head and of its tail.
    fn push_cut(&mut self, text: &str, head: usize, tail: usize) {
        if text.len() <= head + tail + 1 {
            return self.text.extend(text.chars().map(visible));
        }
        let head = &text[..text.floor_char_boundary(head)];
        let tail = &text[text.ceil_char_boundary(text.len() - tail)..];
        self.text.extend(head.chars().chain(['…']).chain(tail.chars()).map(visible));
    }
}

/// Stray bytes cannot be shown, and control characters would be obeyed by a terminal.
fn visible(c: char) -> char {
    let hidden = stray_byte(c).is_some() || c.is_control() && c != '\t';
    if hidden { char::REPLACEMENT_CHARACTER } else { c }
}

struct Excerpts(Vec<Excerpt>);

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&self, id: usize, offset: usize) -> Result<usize, Error> {
        let line = self.0[id].lines.iter().rfind(|(_, range)| range.start <= offset);
        line.map(|(&index, _)| index).ok_or(Error::FileMissing)
    }

    /// Asked only for the position in the heading, which a cut line must not change.
    fn column_number(&self, id: usize, _: usize, _: usize) -> Result<usize, Error> {
        Ok(self.0[id].position.column as usize)
    }

    /// A line that is far from every label is asked for but not shown.
    fn line_range(&self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        Ok(self.0[id].lines.get(&line).cloned().unwrap_or_default())
    }
}
