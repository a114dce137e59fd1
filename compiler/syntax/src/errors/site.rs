//! The tokens around a syntax error.

use super::Expected;
use crate::Reading;
use crate::source::{Sources, Span};
use crate::token::{Kind, Token};

/// The place of an error. Tokens are named by their distance from the unexpected one.
pub struct Site<'a> {
    pub sources: &'a Sources,
    pub tokens: &'a [Token],
    pub at: usize,
    pub reading: Reading,
    pub expected: Expected,
    /// The token that calls for the expected one.
    pub opening: Option<isize>,
}

impl Site<'_> {
    /// Beyond either end of the file, its last token.
    pub fn token(&self, distance: isize) -> &Token {
        let token = self.at.checked_add_signed(distance).and_then(|at| self.tokens.get(at));
        token.unwrap_or(&self.tokens[self.tokens.len() - 1])
    }

    pub fn kind(&self, distance: isize) -> Kind {
        self.token(distance).kind
    }

    pub fn span(&self, distance: isize) -> Span {
        self.token(distance).span
    }

    pub fn text(&self, distance: isize) -> &str {
        self.sources.text(self.span(distance))
    }

    pub fn column(&self, distance: isize) -> u32 {
        self.sources.position(self.span(distance)).column
    }

    pub fn touches(&self, left: isize, right: isize) -> bool {
        self.span(left).end == self.span(right).start
    }

    /// The kind of the token that opened the unfinished construct.
    pub fn opener(&self) -> Option<Kind> {
        self.opening.map(|opening| self.kind(opening))
    }

    /// The tokens before the unexpected one, nearest first.
    pub fn before(&self) -> impl Iterator<Item = isize> + use<> {
        (1..=self.at as isize).map(|distance| -distance)
    }

    /// The first token on the line of another.
    pub fn line_start(&self, of: isize) -> isize {
        (-(self.at as isize)..=of).rfind(|&at| self.token(at).starts_line).unwrap_or(of)
    }

    /// The token that opened the innermost bracket that is still open.
    pub fn open_bracket(&self) -> Option<isize> {
        let mut depth = 0;
        self.before().find(|&at| {
            depth +=
                i32::from(self.kind(at).is_closer()) - i32::from(self.kind(at).closer().is_some());
            depth < 0
        })
    }

    /// A keyword or a punctuation mark, as this reading writes it.
    pub fn spell(&self, kind: Kind) -> String {
        format!("`{}`", self.reading.spell(kind.spelling().unwrap_or_default()))
    }

    pub fn quote(&self, distance: isize) -> String {
        match self.text(distance) {
            "" => "the end of the program".into(),
            "`" => "a backquote".into(),
            text if text.starts_with(['"', '{']) && text.len() > 1 => "a string".into(),
            text if text.len() > 40 => format!("`{}…`", &text[..text.floor_char_boundary(40)]),
            text => format!("`{text}`"),
        }
    }

    /// Whether a token of one of these kinds stands anywhere before the error.
    pub fn follows(&self, kinds: &[Kind]) -> bool {
        self.before().any(|at| kinds.contains(&self.kind(at)))
    }

    /// The keyword of the last definition to start before the error.
    pub fn definition(&self) -> Option<Kind> {
        self.before().map(|at| self.kind(at)).find(|kind| kind.starts_definition())
    }
}
