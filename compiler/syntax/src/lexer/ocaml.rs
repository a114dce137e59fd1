//! What only OCaml's text has, and what it lacks of the notation of lecture notes.

use super::{Lexed, Lexer, ascii_twin, continues_name, is_symbol, normalise, starts_name};
use crate::Reading;
use crate::errors::{Feature, only_in_notes};
use crate::source::{File, FileId, LineDirective};
use crate::token::{Genre, Kind};

pub fn line_directives(file: &File, id: FileId) -> Vec<LineDirective> {
    let mut lexer = Lexer::new(&file.text, id, file.reading, Genre::Program);
    if file.text.contains('#') {
        lexer.run();
    }
    lexer.directives
}

impl Lexer<'_> {
    pub(super) fn is_ocaml(&self) -> bool {
        self.reading == Reading::Ml && self.tokens.genre == Genre::Program
    }

    /// Reads a line such as `# 40 "other.ml"`, if one is next.
    pub(super) fn line_directive(&mut self) -> bool {
        let found = self.rest().strip_prefix('#').and_then(|rest| {
            let starts_line = self.text[..self.at].chars().next_back().is_none_or(|c| c == '\n');
            let text =
                rest.lines().next().filter(|_| starts_line && self.reading == Reading::Ml)?;
            let (number, quoted) = text.split_once('"')?;
            let line = number.trim_matches([' ', '\t']).parse().ok()?;
            let end = (self.at + 1 + text.len()) as u32;
            Some(LineDirective { end, line, file: quoted.split_once('"')?.0.into() })
        });
        let Some(directive) = found else { return false };
        self.at = directive.end as usize;
        self.directives.push(directive);
        true
    }

    /// After a backslash: whether it starts a name such as `\#and`, which is never a keyword.
    pub(super) fn at_raw_name(&self) -> bool {
        let is_small = |c: char| starts_name(c) && !c.is_uppercase();
        self.rest().strip_prefix('#').is_some_and(|name| name.starts_with(is_small))
    }

    pub(super) fn raw_name(&mut self) -> (Kind, u32) {
        self.at += 1;
        let name = self.eat_while(continues_name);
        (Kind::Lower, self.intern(normalise(name)))
    }

    /// After a backquote: reads the name of a tag. Markdown's `` `code` `` is none.
    pub(super) fn tag(&mut self) -> Option<(Kind, u32)> {
        let rest = self.rest();
        let rest = if self.is_ocaml() { rest.trim_start_matches(' ') } else { rest };
        let rest = rest.strip_prefix("\\#").unwrap_or(rest);
        let after = rest.trim_start_matches(continues_name);
        let name = &rest[..rest.len() - after.len()];
        let is_quoted = self.text[..self.start].ends_with('`')
            || after.strip_prefix('`').is_some_and(|it| !it.starts_with(char::is_uppercase));
        if !name.starts_with(starts_name) || is_quoted {
            return None;
        }
        self.at = self.text.len() - after.len();
        Some((Kind::Tag, self.intern(normalise(name))))
    }

    /// After a `#`: reads the rest of an operator. At the start of a line it is rather a comment.
    pub(super) fn hash_operator(&mut self) -> Option<(Kind, u32)> {
        let starts_line = self.text[..self.start].chars().next_back().is_none_or(|c| c == '\n');
        if !self.is_ocaml()
            || starts_line
            || self.eat_while(|c| c == '#' || is_symbol(c)).is_empty()
        {
            return None;
        }
        Some((Kind::HashOperator, self.intern(self.lexeme().into())))
    }

    /// Refuses the token that has just been read, if it is in a program that OCaml would refuse.
    pub(super) fn allow(&self, token: (Kind, u32)) -> Lexed {
        let (text, span) = (self.lexeme(), self.span());
        let hint = match token.0 {
            _ if !self.is_ocaml() => return Ok(token),
            Kind::Lower if text == "effect" => return Err(Feature::Effects.refuse(span)),
            Kind::Lambda | Kind::Backslash | Kind::MapsTo => "a function is written `fun x -> e`",
            Kind::Literal => return Ok(token),
            _ if text.is_ascii() => return Ok(token),
            Kind::Lower | Kind::Upper | Kind::TypeVariable | Kind::Tag
                if text.chars().all(is_latin_9) =>
            {
                return Ok(token);
            }
            Kind::Lower | Kind::Upper | Kind::TypeVariable | Kind::Tag => {
                "its names have only the letters of Western European languages"
            }
            Kind::Empty | Kind::Forall => "`stilt derive` takes a judgement",
            _ => {
                let spell = |c| match c {
                    '→' => "->".into(),
                    '−' => "-".into(),
                    '×' => "*".into(),
                    _ => ascii_twin(c).map_or(c.to_string(), String::from),
                };
                let ascii: String = text.chars().map(spell).collect();
                let mut error =
                    only_in_notes(&format!("`{text}`"), span, format!("write `{ascii}`"));
                error.fixes.push((span, ascii));
                return Err(error);
            }
        };
        Err(only_in_notes(&format!("`{text}`"), span, hint))
    }
}

/// Whether it is in ISO 8859-15, or is an accent that may stand after its letter.
fn is_latin_9(c: char) -> bool {
    c.is_ascii() || matches!(c, 'À'..='ÿ' | '\u{300}'..='\u{327}') || "ŒœŠšŽžŸẞ".contains(c)
}
