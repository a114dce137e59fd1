//! Strings, characters and comments: the tokens in which any byte may stand.

use super::{Lexed, Lexer, continues_name, normalise, starts_name};
use crate::diagnostic::Diagnostic;
use crate::source::{Span, stray_byte};
use crate::token::Kind;
use crate::tree::Literal;

impl<'a> Lexer<'a> {
    /// After the opening quote.
    pub(super) fn string(&mut self) -> Lexed {
        let mut bytes = vec![];
        let mut first_error = None;
        loop {
            push_source(&mut bytes, self.eat_while(|c| c != '"' && c != '\\'));
            match self.bump() {
                Some('"') => break,
                Some(_) => first_error = first_error.or(self.escape_in_string(&mut bytes).err()),
                None => return Err(self.unclosed_string()),
            }
        }
        first_error.map_or_else(|| self.literal(Literal::String(bytes.into())), Err)
    }

    fn unclosed_string(&mut self) -> Diagnostic {
        self.tokens.cut_short = true;
        let error = Diagnostic::error("this string is never closed")
            .label(self.span_of(self.start, self.start + 1), "it needs a closing `\"`");
        // One missing quote turns all later strings inside out, and only the last is left open.
        let text = |span: Span| &self.text[span.start as usize..span.end as usize];
        let mut spans = self.tokens.list.iter().map(|token| token.span);
        match spans.find(|&span| text(span).starts_with('"') && text(span).contains('\n')) {
            Some(span) => error.label(
                Span { end: span.start + 1, ..span },
                "this string runs past the end of its line, so the quote may be missing here",
            ),
            None => error,
        }
    }

    /// After the backslash. As in OCaml, one that starts no escape stands for itself.
    fn escape_in_string(&mut self, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
        let start = self.at - 1;
        if self.eat("\n") {
            self.eat_while(|c| c == ' ' || c == '\t');
        } else if self.eat("u{") {
            let code = u32::from_str_radix(self.eat_while(|c| c.is_ascii_hexdigit()), 16).ok();
            let Some(c) = code.filter(|_| self.eat("}")).and_then(char::from_u32) else {
                return Err(Diagnostic::error("this escape names no character")
                    .label(self.span_of(start, self.at), "")
                    .hint("write a code point in hexadecimal, as in `\\u{3BB}`"));
            };
            bytes.extend(c.encode_utf8(&mut [0; 4]).bytes());
        } else {
            bytes.push(self.escape()?.unwrap_or(b'\\'));
        }
        Ok(())
    }

    /// After the backslash: the byte that an escape stands for, if one follows.
    fn escape(&mut self) -> Result<Option<u8>, Diagnostic> {
        let rest = self.rest();
        let digits = |from: usize, to: usize, radix: u32| {
            let digits =
                rest.get(from..to).filter(|text| text.chars().all(|c| c.is_digit(radix)))?;
            Some((u32::from_str_radix(digits, radix).ok()?, to))
        };
        let escape = match self.peek() {
            Some(c @ ('\\' | '"' | '\'' | ' ')) => Some((c.into(), 1)),
            Some('n') => Some((10, 1)),
            Some('t') => Some((9, 1)),
            Some('r') => Some((13, 1)),
            Some('b') => Some((8, 1)),
            Some('x') => digits(1, 3, 16),
            Some('o') => digits(1, 4, 8),
            _ => digits(0, 3, 10),
        };
        let Some((code, length)) = escape else { return Ok(None) };
        self.at += length;
        u8::try_from(code).map(Some).map_err(|_| {
            Diagnostic::error("this escape is too large for a byte")
                .label(self.span_of(self.at - length - 1, self.at), "the largest is `\\255`")
        })
    }

    /// After a `{`: whether `id|` follows.
    pub(super) fn at_quoted_string(&self) -> bool {
        self.rest().trim_start_matches(is_delimiter).starts_with('|')
    }

    /// After the `{` of `{id|…|id}`.
    pub(super) fn quoted_string(&mut self) -> Lexed {
        let mut bytes = vec![];
        push_source(&mut bytes, self.quoted_text()?);
        self.literal(Literal::String(bytes.into()))
    }

    fn quoted_text(&mut self) -> Result<&'a str, Diagnostic> {
        let start = self.at - 1;
        let closing = format!("|{}}}", self.eat_while(is_delimiter));
        self.at += 1;
        let opening = self.span_of(start, self.at);
        let Some((text, _)) = self.rest().split_once(&closing) else {
            self.at = self.text.len();
            self.tokens.cut_short = true;
            let error = Diagnostic::error("this string is never closed");
            return Err(error.label(opening, format!("it needs a closing `{closing}`")));
        };
        self.at += text.len() + closing.len();
        Ok(text)
    }

    /// After a single quote.
    pub(super) fn character_or_type_variable(&mut self) -> Lexed {
        let mut ahead = self.rest().chars();
        let (title, hint) = match (ahead.next(), ahead.next()) {
            (Some('\\'), _) => {
                self.at += 1;
                if let Some(byte) = self.escape()?.filter(|_| self.eat("'")) {
                    return self.literal(Literal::Char(byte));
                }
                self.eat_while(|c| c.is_ascii_alphanumeric());
                self.eat("'");
                ("this is not a character", r"escapes are `\n \t \r \b \\ \'`, `\065` and `\x41`")
            }
            (Some(c), Some('\'')) if c != '\'' => {
                self.at += c.len_utf8() + 1;
                if let Some(byte) = if c.is_ascii() { Some(c as u8) } else { stray_byte(c) } {
                    return self.literal(Literal::Char(byte));
                }
                ("this character takes more than one byte", "a `char` is a byte; use a string")
            }
            (Some(c), _) if starts_name(c) => {
                let name = self.eat_while(continues_name);
                return Ok((Kind::TypeVariable, self.intern(normalise(name))));
            }
            (Some(' '), _) if self.at_spaced_type_variable() => {
                self.eat_while(|c| c == ' ');
                let name = self.eat_while(continues_name);
                return Ok((Kind::TypeVariable, self.intern(normalise(name))));
            }
            _ => {
                ("single quotes hold exactly one character", "a string takes double quotes: \"…\"")
            }
        };
        Err(Diagnostic::error(title).label(self.span(), "").hint(hint))
    }

    /// After a single quote: whether blanks and a name follow, as in `' a`.
    fn at_spaced_type_variable(&self) -> bool {
        let rest = self.rest().trim_start_matches(' ');
        rest.starts_with(starts_name)
            && (self.reading == crate::Reading::Ml
                || !rest.trim_start_matches(starts_name).starts_with('\''))
    }

    /// After the `(*`. Strings and characters are read inside, so code can be commented out.
    pub(super) fn comment(&mut self) -> Result<(), Diagnostic> {
        let mut depth = 1_u32;
        let mut long_string = None;
        while depth > 0 {
            let start = self.at;
            match self.bump() {
                Some('(') if self.eat("*") => depth += 1,
                Some('*') if self.eat(")") => depth -= 1,
                Some('"') => {
                    self.skip_string();
                    if self.text[start..self.at].contains("*)") {
                        long_string.get_or_insert(self.span_of(start, start + 1));
                    }
                }
                Some('{') if self.at_quoted_string() => _ = self.quoted_text(),
                Some('\'') => self.skip_character(),
                Some(c) if starts_name(c) => _ = self.eat_while(continues_name),
                Some(_) => {}
                None => return Err(self.unclosed_comment(long_string)),
            }
        }
        Ok(())
    }

    fn skip_string(&mut self) {
        while let Some(c) = self.bump().filter(|&c| c != '"') {
            if c == '\\' {
                self.bump();
            }
        }
    }

    fn skip_character(&mut self) {
        self.at += match self.rest().as_bytes() {
            [b'\'', ..] => 1,
            [b'\\', _, b'\'', ..] => 3,
            [_, b'\'', ..] => 2,
            _ => 0,
        };
    }

    fn unclosed_comment(&mut self, string: Option<Span>) -> Diagnostic {
        self.tokens.cut_short = true;
        let error = Diagnostic::error("this comment is never closed")
            .label(self.span_of(self.start, self.start + 2), "it needs a closing `*)`");
        if self.lexeme().starts_with("(*)") {
            error.hint("for multiplication as a function, write `( * )` with spaces")
        } else if let Some(quote) = string {
            error
                .label(quote, "this quote starts a string, which hides the `*)`")
                .hint("double quotes must come in pairs inside a comment too")
        } else if self.lexeme()[2..].contains("(*") {
            error.hint("comments nest, so each `(*` inside it needs a `*)` of its own")
        } else {
            error
        }
    }
}

fn is_delimiter(c: char) -> bool {
    c.is_ascii_lowercase() || c == '_'
}

/// Adds the bytes that the file held.
fn push_source(bytes: &mut Vec<u8>, text: &str) {
    for c in text.chars() {
        match stray_byte(c) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
}
