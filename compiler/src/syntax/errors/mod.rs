//! Syntax errors in the user's words.
//!
//! The parser says only where it stopped and what it expected. The tokens around that place then
//! show whether it met a feature that the language lacks, or a mistake that people often make.

mod advice;
mod habits;
mod unsupported;

pub use unsupported::Feature;

use super::token::{Kind, Token, Tokens};
use super::{MAX_NESTING, Reading};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};

pub enum Failure {
    /// `opening` is the index of the token that calls for the expected one.
    Unexpected {
        expected: Expected,
        opening: Option<usize>,
    },
    Refused(Diagnostic),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expected {
    Token(Kind),
    /// A definition, `;;` or the end of the file.
    Item,
    Expression,
    Pattern,
    Parameter,
    Type,
    Name,
    TypeName,
    TypeVariable,
    Constructor,
    Field,
    Module,
    String,
}

pub fn too_large(span: Span) -> Diagnostic {
    Diagnostic::error("this integer is too large")
        .label(span, format!("the largest int is {}", i64::MAX))
        .hint("for a float, end the number with `.0`")
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(format!("this is nested too deeply: the limit is {MAX_NESTING} levels"))
        .label(span, "")
        .hint("name the inner parts with `let`; a chain of `let`s may be of any length")
}

/// The error for a parser that failed before the token with the index `at`.
pub fn explain(
    sources: &Sources,
    tokens: &Tokens,
    at: usize,
    reading: Reading,
    failure: Failure,
) -> Diagnostic {
    let (expected, opening) = match failure {
        Failure::Refused(diagnostic) => return diagnostic,
        Failure::Unexpected { expected, opening } => (expected, opening),
    };
    let opening = opening.map(|opening| opening as isize - at as isize);
    let site = Site { sources, tokens: &tokens.list, at, reading, expected, opening };
    if let Some(error) = habits::foreign_comment(&site).or_else(|| site.reserved_word()) {
        return error;
    }
    if site.kind(0) == Kind::Invalid {
        return tokens.errors[site.token(0).value as usize].clone();
    }
    if let Some(feature) = unsupported::recognise(&site) {
        return feature.refuse(site.span(0));
    }
    let error = site.unexpected();
    match habits::recognise(&site) {
        Some(hint) => error.hint(hint),
        None => advice::add(&site, error),
    }
}

/// The place of an error. Tokens are named by their distance from the unexpected one.
struct Site<'a> {
    sources: &'a Sources,
    tokens: &'a [Token],
    at: usize,
    reading: Reading,
    expected: Expected,
    opening: Option<isize>,
}

impl Site<'_> {
    /// Beyond either end of the file, its last token.
    fn token(&self, distance: isize) -> &Token {
        let token = self.at.checked_add_signed(distance).and_then(|at| self.tokens.get(at));
        token.unwrap_or(&self.tokens[self.tokens.len() - 1])
    }

    fn kind(&self, distance: isize) -> Kind {
        self.token(distance).kind
    }

    fn span(&self, distance: isize) -> Span {
        self.token(distance).span
    }

    fn text(&self, distance: isize) -> &str {
        self.sources.text(self.span(distance))
    }

    fn column(&self, distance: isize) -> u32 {
        self.sources.position(self.span(distance)).column
    }

    fn touches(&self, left: isize, right: isize) -> bool {
        self.span(left).end == self.span(right).start
    }

    /// The kind of the token that opened the unfinished construct.
    fn opener(&self) -> Option<Kind> {
        self.opening.map(|opening| self.kind(opening))
    }

    /// The tokens before the unexpected one, nearest first.
    fn before(&self) -> impl Iterator<Item = isize> + use<> {
        (1..=self.at as isize).map(|distance| -distance)
    }

    /// The first token on the line of another.
    fn line_start(&self, of: isize) -> isize {
        (-(self.at as isize)..=of).rfind(|&at| self.token(at).starts_line).unwrap_or(of)
    }

    /// The token that opened the innermost bracket that is still open.
    fn open_bracket(&self) -> Option<isize> {
        let mut depth = 0;
        self.before().find(|&at| {
            depth +=
                i32::from(self.kind(at).is_closer()) - i32::from(self.kind(at).closer().is_some());
            depth < 0
        })
    }

    /// A keyword or a punctuation mark, as this reading writes it.
    fn spell(&self, kind: Kind) -> String {
        format!("`{}`", self.reading.spell(kind.spelling().unwrap_or_default()))
    }

    fn quote(&self, distance: isize) -> String {
        match self.text(distance) {
            "" => "the end of the program".into(),
            "`" => "a backquote".into(),
            text if text.starts_with(['"', '{']) && text.len() > 1 => "a string".into(),
            text if text.len() > 40 => format!("`{}…`", &text[..text.floor_char_boundary(40)]),
            text => format!("`{text}`"),
        }
    }

    fn unexpected(&self) -> Diagnostic {
        let found = self.quote(0);
        let wanted = match self.expected {
            Expected::Item => {
                let title = format!("{found} cannot stand here");
                return Diagnostic::error(title)
                    .label(self.span(0), "expected a definition, `;;` or the end of the program");
            }
            Expected::Token(Kind::Arrow)
                if self.opening.is_none() && self.reading != Reading::Ml =>
            {
                "`->` or `=>`".into()
            }
            Expected::Token(Kind::To) => "`to` or `downto`".into(),
            Expected::Token(kind) => self.spell(kind),
            Expected::Expression => "an expression".into(),
            Expected::Pattern if self.defines_name() => "a name or a pattern".into(),
            Expected::Pattern => "a pattern".into(),
            Expected::Parameter => "a parameter".into(),
            Expected::Type => "a type".into(),
            Expected::Name => "a name".into(),
            Expected::TypeName => "the name of the type".into(),
            Expected::TypeVariable => "a type variable such as `'a`".into(),
            Expected::Constructor => "a constructor".into(),
            Expected::Field => "the name of a field".into(),
            Expected::Module => "the name of a module".into(),
            Expected::String => "a string".into(),
        };
        let is_token = matches!(self.expected, Expected::Token(_));
        let after = if is_token || self.at == 0 {
            String::new()
        } else {
            format!(" after {}", self.quote(-1))
        };
        let error = Diagnostic::error(format!("expected {wanted}{after}, but found {found}"))
            .label(self.span(0), format!("expected {wanted}"));
        match self.opening {
            Some(opening) => error.label(
                self.span(opening),
                format!("this {} is left without its {wanted}", self.quote(opening)),
            ),
            None => match self.open_bracket().filter(|_| self.kind(0) == Kind::Eof) {
                Some(bracket) => error.label(
                    self.span(bracket),
                    format!("this {} is still open", self.quote(bracket)),
                ),
                None => error,
            },
        }
    }

    fn defines_name(&self) -> bool {
        matches!(self.kind(-1), Kind::Let | Kind::Rec | Kind::And)
    }

    /// A keyword where the program means a name of its own.
    fn reserved_word(&self) -> Option<Diagnostic> {
        let is_word = self.kind(0).is_keyword()
            || self.kind(0).level().is_some() && self.text(0).starts_with(char::is_alphabetic);
        let as_name = match self.expected {
            Expected::Field | Expected::Name | Expected::TypeName | Expected::Parameter => {
                matches!(self.kind(1), Kind::Equal | Kind::Colon | Kind::Arrow | Kind::Dot)
            }
            Expected::Pattern if self.defines_name() => {
                self.kind(0) != Kind::Lazy && !self.token(0).starts_line
            }
            Expected::Pattern => matches!(
                self.kind(1),
                Kind::Arrow | Kind::Cons | Kind::Colon | Kind::RightParen | Kind::Comma(_)
            ),
            // Among parameters, which the expected token still follows.
            Expected::Token(wanted @ (Kind::Equal | Kind::Arrow)) if self.opening.is_some() => {
                let after = (1..).find(|&at| self.kind(at) != Kind::Lower)?;
                self.kind(after) == wanted
                    && self.kind(0) != Kind::Rec
                    && !self.token(0).starts_line
            }
            _ => false,
        };
        let word = self.text(0);
        (is_word && as_name).then(|| {
            Diagnostic::error(format!("`{word}` is a reserved word, so it cannot be a name")).label(
                self.span(0),
                format!("choose another name, such as `{}_`", word.to_lowercase()),
            )
        })
    }
}
