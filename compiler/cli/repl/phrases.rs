//! Gathers lines into phrases.

use super::NAME;
use super::commands::{answer, is_only_flags, split_command};
use super::editor::Editor;
use crate::terminal::Outcome;
use crate::verify::Verify;
use std::collections::VecDeque;
use std::mem::take;
use stilt::{Reading, Source};

pub struct Phrase {
    pub text: String,
    /// It is the phrase before it again, with the lines that have turned out to continue that.
    pub replaces: bool,
}

/// What the user has entered next.
pub enum Line {
    /// One line, or several that were pasted.
    Text(String),
    Interrupted,
    End,
}

pub struct Phrases<'a> {
    editor: Editor<'a>,
    reading: Reading,
    /// One line, or one paste, may hold several.
    ready: VecDeque<Phrase>,
    /// The last phrase, unless `;;` has ended it for good.
    open: Option<String>,
}

impl<'a> Phrases<'a> {
    pub fn new(editor: Editor<'a>, reading: Reading) -> Self {
        Self { editor, reading, ready: VecDeque::new(), open: None }
    }

    /// `None` at the end of the input.
    pub fn next(&mut self) -> Outcome<Option<Phrase>> {
        if self.ready.is_empty()
            && let Some(entry) = self.entry()?
        {
            self.editor.remember(entry.text.trim_end());
            self.split(entry);
        }
        Ok(self.ready.pop_front())
    }

    /// Ctrl-C drops the rest of a paste too.
    pub fn drop_ready(&mut self) {
        self.ready.clear();
    }

    fn split(&mut self, Phrase { text, mut replaces }: Phrase) {
        let is_whole = answer(&text).is_some();
        let (ended, rest) =
            if is_whole { (vec![], &*text) } else { self.reading.split_phrases(&text) };
        let rest = Some(rest).filter(|rest| !rest.trim().is_empty());
        self.open = rest.filter(|rest| split_command(rest).is_none()).map(String::from);
        for (index, text) in ended.into_iter().chain(rest).enumerate() {
            let text = if index == 0 { text } else { text.trim_start() };
            self.ready.push_back(Phrase { text: text.into(), replaces: take(&mut replaces) });
        }
    }

    /// Reads lines until they end a phrase.
    fn entry(&mut self) -> Outcome<Option<Phrase>> {
        let (mut text, mut replaces) = (String::new(), false);
        loop {
            let line = match self.editor.line(text.is_empty())? {
                Line::Text(line) if text.is_empty() && line.trim().is_empty() => continue,
                Line::Text(line) => line,
                Line::Interrupted => {
                    (text, replaces) = (String::new(), false);
                    continue;
                }
                Line::End => return Ok((!text.is_empty()).then_some(Phrase { text, replaces })),
            };
            if let Some(open) = self.open.take().filter(|open| self.continues(open, &line)) {
                (text, replaces) = (open, true);
            }
            let is_first = text.is_empty();
            text += if is_first { "" } else { "\n" };
            text += &line;
            let has_ended = match answer(&text) {
                Some(_) => line.trim().is_empty() || !self.answer_goes_on(&text),
                None => self.has_ended(&text, &line, is_first) && !self.is_about_to_continue(&text),
            };
            if has_ended {
                return Ok(Some(Phrase { text, replaces }));
            }
        }
    }

    /// An answer that starts on a line of its own ends at an empty line, or before another command.
    /// Any other goes on only while lines have arrived that are indented, or start with an arrow.
    fn answer_goes_on(&mut self, text: &str) -> bool {
        let is_bare = text.lines().next().and_then(answer).is_some_and(is_only_flags::<Verify>);
        match self.editor.upcoming() {
            Some(line) if split_command(&line).is_some() => false,
            Some(line) if line.starts_with([' ', '\t', '~', '⇝', '├', '└', '│']) => true,
            _ => is_bare || text.trim_end().ends_with(";;"),
        }
    }

    fn has_ended(&self, text: &str, last: &str, is_first: bool) -> bool {
        let (_, rest) = self.reading.split_phrases(text);
        if last.trim().is_empty() || rest.trim().is_empty() || split_command(rest).is_some() {
            return true;
        }
        // A phrase that parses after an arm or an indented line may well have more to come.
        let in_a_block = !is_first && last.starts_with([' ', '\t', '|']);
        !in_a_block && !Source::new(NAME, rest, self.reading).is_incomplete()
    }

    fn is_about_to_continue(&mut self, text: &str) -> bool {
        self.editor.upcoming().is_some_and(|line| self.continues(text, &line))
    }

    fn continues(&self, text: &str, line: &str) -> bool {
        let (_, rest) = self.reading.split_phrases(text);
        self.reading.continues_phrase(rest, line)
    }
}
