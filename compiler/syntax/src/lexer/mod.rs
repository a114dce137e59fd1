//! From text to tokens, by OCaml's lexical rules and a few from the blackboard.
//!
//! The lexer never fails. What it cannot read becomes an invalid token that carries its error,
//! and the parser reports it on arrival, so errors come in the order of the text.

mod arms;
mod capitals;
mod commas;
mod judgement;
mod lambda;
mod number;
mod ocaml;
mod signs;
mod stray;
mod substitution;
mod text;

pub use capitals::classify as classify_capitals;
pub use judgement::{outermost, partners};
pub use ocaml::line_directives;

use super::Surroundings;
use super::reading::{CAPITALISED, Reading};
use super::token::{ATTRIBUTES, Comma, Genre, Kind, Level, Token, Tokens};
use super::tree::Literal;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, LineDirective, Span};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// After so many invalid tokens the rest of a file is not worth reading.
const MAX_INVALID: usize = 100;

pub const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub fn lex(
    text: &str,
    file: FileId,
    reading: Reading,
    genre: Genre,
    around: &dyn Surroundings,
) -> Tokens {
    let mut lexer = Lexer::new(text, file, reading, genre);
    lexer.run();
    // Where only CR ends lines, it does so inside strings too.
    if lexer.has_passed_cr && !text.contains('\n') {
        return lex(&text.replace('\r', "\n"), file, reading, genre, around);
    }
    if reading != Reading::Ml && lambda::is_keyword(&lexer.tokens, around) {
        lexer = Lexer { spells_lambda: true, ..Lexer::new(text, file, reading, genre) };
        lexer.run();
    }
    let mut tokens = lexer.tokens;
    if genre.is_exercise() {
        signs::classify(&mut tokens, around);
    }
    // An answer is first cut into its terms or judgements.
    if genre == Genre::Answer {
        return tokens;
    }
    if genre == Genre::Substitution {
        substitution::classify(&mut tokens);
    }
    if reading != Reading::Ml {
        capitals::classify(&mut tokens, around);
    }
    punctuate(&mut tokens, reading);
    tokens
}

/// Decides what the commas, brackets and arrows of one program, term or judgement do.
pub fn punctuate(tokens: &mut Tokens, reading: Reading) {
    if tokens.genre.has_judgements() {
        judgement::classify(tokens);
    }
    if reading != Reading::Ml {
        arms::classify(&mut tokens.list);
        commas::classify(&mut tokens.list, reading);
    }
}

struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    reading: Reading,
    /// Where the current token starts.
    start: usize,
    at: usize,
    tokens: Tokens,
    interned: FxHashMap<Cow<'a, str>, u32>,
    binder: Option<Binder>,
    /// A CR has stood between tokens.
    has_passed_cr: bool,
    /// The word `lambda` is a λ.
    spells_lambda: bool,
    directives: Vec<LineDirective>,
}

/// The parameters of a `λ` or `rec` being read. They are followed to tell the dot of `λx.1.5`
/// from those of `t.1.5`.
#[derive(Clone, Copy, Default)]
struct Binder {
    parentheses: i32,
    annotated: bool,
    /// The last token was the dot that ends them.
    ended: bool,
}

/// A token's kind and value.
type Lexed = Result<(Kind, u32), Diagnostic>;

impl<'a> Lexer<'a> {
    fn new(text: &'a str, file: FileId, reading: Reading, genre: Genre) -> Self {
        let first_line = || text.find(LINE_ENDS).unwrap_or(text.len());
        Self {
            text,
            file,
            reading,
            start: 0,
            at: if text.starts_with("#!") { first_line() } else { 0 },
            tokens: Tokens { genre, ..Tokens::default() },
            interned: FxHashMap::default(),
            binder: None,
            has_passed_cr: false,
            spells_lambda: false,
            directives: vec![],
        }
    }

    fn run(&mut self) {
        while self.tokens.errors.len() < MAX_INVALID {
            let Some(lexed) = self.next() else { break };
            let (kind, value) = lexed.unwrap_or_else(|error| {
                self.tokens.errors.push(error);
                (Kind::Invalid, self.tokens.errors.len() as u32 - 1)
            });
            self.follow_binder(kind);
            let gap = |last: &Token| &self.text[last.span.end as usize..self.start];
            let starts_line =
                self.tokens.list.last().is_none_or(|last| gap(last).contains(LINE_ENDS));
            self.tokens.list.push(Token { kind, span: self.span(), starts_line, value });
        }
        // An error at the end of the file is shown after the last token, not on an empty line.
        let end = self.tokens.list.last().map_or(0, |last| last.span.end);
        let span = Span { file: self.file, start: end, end };
        self.tokens.list.push(Token { kind: Kind::Eof, span, starts_line: true, value: 0 });
    }

    /// The next token after any blanks, comments and attributes.
    fn next(&mut self) -> Option<Lexed> {
        loop {
            if let Err(error) = self.skip_blanks() {
                return Some(Err(error));
            }
            if !self.rest().starts_with("[@") {
                return self.bump().map(|first| self.token(first).and_then(|it| self.allow(it)));
            }
            if let Err(error) = self.attribute() {
                return Some(Err(error));
            }
        }
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.has_passed_cr |= self.eat_while(is_blank).contains('\r');
            self.start = self.at;
            if self.eat("(*") {
                self.comment()?;
                let is_kept = self.tokens.genre == Genre::Answer;
                self.tokens.comments.extend(is_kept.then_some(self.span()));
            } else if !self.guide() && !self.line_directive() {
                return Ok(());
            }
        }
    }

    /// Reads one of the lines that indent a tree, if one is next.
    fn guide(&mut self) -> bool {
        let found = self.tokens.genre == Genre::Answer && self.rest().starts_with(['├', '└', '│']);
        if found {
            self.bump();
            self.eat_while(|c| c == '─');
        }
        found
    }

    fn attribute(&mut self) -> Result<(), Diagnostic> {
        let opening = self.span_of(self.at, self.at + 2);
        let mut depth = 0_u32;
        // The attribute of an item ends that, so a `;` before it starts nothing.
        if self.rest().starts_with("[@@") {
            self.tokens.list.pop_if(|last| last.kind == Kind::Semicolon);
        }
        let name = self.rest().trim_start_matches(['[', '@', ' ']).trim_start_matches("ocaml.");
        let known = ATTRIBUTES.iter().find(|known| name.starts_with(known.0));
        self.tokens.attributes.extend(known.map(|known| (self.tokens.list.len(), known.1)));
        loop {
            self.skip_blanks()?;
            let Some(first) = self.bump() else {
                let error = Diagnostic::error("this attribute is never closed");
                return Err(error.label(opening, "it needs a `]`"));
            };
            match self.token(first)?.0 {
                Kind::LeftBracket => depth += 1,
                Kind::RightBracket if depth == 1 => return Ok(()),
                Kind::RightBracket => depth -= 1,
                _ => {}
            }
        }
    }

    fn token(&mut self, first: char) -> Lexed {
        let genre = self.tokens.genre;
        let (in_question, in_answer) = (genre.has_judgements(), genre == Genre::Answer);
        let kind = match first {
            '(' => Kind::LeftParen,
            ')' => Kind::RightParen,
            '[' if self.eat("|") => Kind::LeftArray,
            '[' if in_question && self.eat("<") => Kind::LeftAngle,
            '[' => Kind::LeftBracket,
            '>' if in_question && self.eat("]") => Kind::RightAngle,
            ']' => Kind::RightBracket,
            '|' if self.eat("]") => Kind::RightArray,
            '{' if self.at_quoted_string() => return self.quoted_string(),
            '{' if !genre.is_exercise() && self.eat("<") => Kind::LeftOverride,
            '>' if !genre.is_exercise() && self.eat("}") => Kind::RightOverride,
            '{' => Kind::LeftBrace,
            '}' => Kind::RightBrace,
            ',' => return Ok((Kind::Comma(Comma::Operator), self.intern(",".into()))),
            ';' if self.eat(";") => Kind::DoubleSemicolon,
            ';' => Kind::Semicolon,
            '.' if self.eat(".") => Kind::DotDot,
            '.' => Kind::Dot,
            ':' if self.eat(":") => return Ok(self.operator("::".into())),
            ':' if self.eat("=") => return Ok(self.operator(":=".into())),
            ':' if self.eat(">") => Kind::Coerce,
            ':' => Kind::Colon,
            '\\' if in_question && self.eat("/") => Kind::BigStep,
            '\\' if self.at_raw_name() => return Ok(self.raw_name()),
            '\\' => Kind::Backslash,
            '↦' => return Ok((Kind::MapsTo, self.intern("↦".into()))),
            '∅' | '⌀' => Kind::Empty,
            '∀' => Kind::Forall,
            '⇓' if in_question && self.eat("ₕ") => Kind::WeakStep,
            '⇓' | '⟹' if in_question => Kind::BigStep,
            '⇝' | '↝' | '⤳' | '⟶' | '→' if in_question && self.eat("*") => {
                Kind::ManySteps
            }
            '↠' if in_question => Kind::ManySteps,
            '≡' if genre.is_exercise() => Kind::Alpha,
            '✗' | '…' if in_answer => Kind::Unproved,
            '─' | '―' | '—' | '-' if in_answer && self.inference_line(first) => {
                Kind::InferenceLine
            }
            '⇝' | '↝' | '⤳' | '⟶' if in_question => Kind::SmallStep,
            '⟨' | '〈' if in_question => Kind::LeftAngle,
            '⟩' | '〉' if in_question => Kind::RightAngle,
            '→' => return Ok((Kind::Arrow, self.intern("→".into()))),
            '`' if let Some(tag) = self.tag() => return Ok(tag),
            '`' => Kind::Backquote,
            '#' if genre.is_exercise() && self.peek().is_some_and(|c| c.is_ascii_digit()) => {
                self.tokens.numbers.push(self.tokens.literals.len() as u32);
                self.start += 1;
                let number = self.number();
                self.start -= 1;
                return number;
            }
            '#' if let Some(operator) = self.hash_operator() => return Ok(operator),
            '#' => Kind::Hash,
            '"' => return self.string(),
            '\'' => return self.character_or_type_variable(),
            '0'..='9' if self.follows_projecting_dot() => return self.component(),
            '0'..='9' => return self.number(),
            'i' if in_question && self.eat_last(["s a value", "s a normal form"]) => Kind::IsValue,
            _ if is_lambda(first) => Kind::Lambda,
            _ if starts_name(first) => return Ok(self.word(first)),
            _ if is_symbol(first) => return Ok(self.symbols()),
            _ => match ascii_twin(first) {
                Some(twin) => return Ok(self.operator(twin.into())),
                None => return Err(stray::explain(first, self.span())),
            },
        };
        Ok((kind, 0))
    }

    /// Reads the rest of a run of dashes, if it is long enough to stand between premises and their
    /// conclusion.
    fn inference_line(&mut self, dash: char) -> bool {
        let rest = self.rest().trim_start_matches(dash);
        let found = self.rest().len() - rest.len() >= 2 * dash.len_utf8() && !rest.starts_with('>');
        self.at = if found { self.text.len() - rest.len() } else { self.at };
        found
    }

    fn word(&mut self, first: char) -> (Kind, u32) {
        self.eat_while(continues_name);
        let mut word = self.lexeme();
        if self.reading == Reading::Mml && word.bytes().all(|byte| byte.is_ascii_uppercase()) {
            word = CAPITALISED.into_iter().find(|k| k.eq_ignore_ascii_case(word)).unwrap_or(word);
        }
        let kind = match Kind::keyword(word) {
            Some(Kind::Nil | Kind::Inl | Kind::Inr) if self.reading == Reading::Ml => Kind::Lower,
            Some(kind @ (Kind::Inl | Kind::Inr)) => kind,
            Some(kind @ (Kind::Let | Kind::And)) if self.peek().is_some_and(starts_binding) => {
                self.eat_while(|c| is_symbol(c) && !"~.".contains(c));
                word = self.lexeme();
                if kind == Kind::Let { Kind::LetOperator } else { Kind::AndOperator }
            }
            Some(keyword) => return (keyword, 0),
            None if self.spells_lambda && word == lambda::WORD => return (Kind::Lambda, 0),
            None if word == "_" => return (Kind::Underscore, 0),
            None if first.is_uppercase() && word.starts_with(first) => Kind::Upper,
            None => Level::of(word).map_or(Kind::Lower, Kind::Infix),
        };
        (kind, self.intern(normalise(word)))
    }

    fn symbols(&mut self) -> (Kind, u32) {
        self.eat_while(is_symbol);
        match self.lexeme() {
            ascii if ascii.is_ascii() => self.operator(ascii.into()),
            pasted => self.operator(pasted.replace('−', "-").replace('×', "*").into()),
        }
    }

    fn operator(&mut self, text: Cow<'a, str>) -> (Kind, u32) {
        let kind = match &*text {
            "=>" if self.reading != Reading::Ml => Kind::DoubleArrow,
            "|-" if self.reading != Reading::Ml => Kind::Turnstile,
            "->" => Kind::Arrow,
            "<-" => Kind::LeftArrow,
            "|" => Kind::Bar,
            "=" => Kind::Equal,
            "+" => Kind::Plus,
            "-" => Kind::Minus,
            "*" => Kind::Star,
            "::" => Kind::Cons,
            "~" => Kind::Tilde,
            "?" => Kind::Question,
            other => Level::of(other).map_or(Kind::Prefix, Kind::Infix),
        };
        (kind, self.intern(text))
    }

    fn follow_binder(&mut self, kind: Kind) {
        let previous = self.tokens.list.last().map(|token| token.kind);
        let in_path = previous == Some(Kind::Upper) && self.rest().starts_with(starts_name);
        self.binder.take_if(|binder| binder.ended);
        match (kind, &mut self.binder) {
            (Kind::Rec, _) if matches!(previous, Some(Kind::Let | Kind::Module)) => {}
            (Kind::Lambda | Kind::Backslash | Kind::Rec, _) => {
                self.binder = Some(Binder::default())
            }
            (Kind::LeftParen, Some(binder)) => binder.parentheses += 1,
            (Kind::RightParen, Some(binder)) => binder.parentheses -= 1,
            (_, None | Some(Binder { parentheses: 1.., .. })) => {}
            (Kind::Colon, Some(binder)) => binder.annotated = true,
            (Kind::Dot, Some(binder)) => binder.ended = !(binder.annotated && in_path),
            (Kind::Arrow, Some(Binder { annotated: false, .. })) | (Kind::Equal, _) => {
                self.binder = None
            }
            _ => {}
        }
    }

    fn follows_projecting_dot(&self) -> bool {
        let touches = |last: &Token| last.kind == Kind::Dot && last.span.end as usize == self.start;
        self.binder.is_none() && self.tokens.list.last().is_some_and(touches)
    }

    fn intern(&mut self, name: Cow<'a, str>) -> u32 {
        let names = &mut self.tokens.names;
        *self.interned.entry(name).or_insert_with_key(|name| {
            names.push(name.as_ref().into());
            names.len() as u32 - 1
        })
    }

    fn literal(&mut self, literal: Literal) -> Lexed {
        self.tokens.literals.push(literal);
        Ok((Kind::Literal, self.tokens.literals.len() as u32 - 1))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The current token, as far as it has been read.
    fn lexeme(&self) -> &'a str {
        &self.text[self.start..self.at]
    }

    fn span(&self) -> Span {
        self.span_of(self.start, self.at)
    }

    fn span_of(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: start as u32, end: end as u32 }
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    /// Reads one of the texts, if it ends the judgement.
    fn eat_last(&mut self, texts: [&str; 2]) -> bool {
        let (rest, in_answer) = (self.rest(), self.tokens.genre == Genre::Answer);
        let ends = |after: &str| match in_answer {
            true => after.chars().next().is_none_or(is_blank),
            false => after.chars().all(is_blank),
        };
        let is_last = |text: &&str| rest.strip_prefix(text).is_some_and(ends);
        texts.into_iter().find(is_last).is_some_and(|text| self.eat(text))
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        // Bytes are much quicker than characters, and nearly always enough.
        let mut length =
            rest.bytes().take_while(|&byte| byte.is_ascii() && wanted(byte.into())).count();
        if rest.as_bytes().get(length).is_some_and(|byte| !byte.is_ascii()) {
            length += rest[length..].find(|c| !wanted(c)).unwrap_or(rest.len() - length);
        }
        self.at += length;
        &rest[..length]
    }
}

/// Besides white space: zero-width spaces, and the mark with which DOS ended a file.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}' | '\x1A')
}

/// The second is the italic λ that typeset notes give when copied.
fn is_lambda(c: char) -> bool {
    c == 'λ' || c == '𝜆'
}

fn starts_name(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c) && !is_lambda(c)
}

pub fn continues_name(c: char) -> bool {
    matches!(c, 'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '\'' | '₀'..='₉')
        || !c.is_ascii() && unicode_ident::is_xid_continue(c) && !is_lambda(c)
}

fn normalise(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect() }
}

fn is_symbol(c: char) -> bool {
    starts_binding(c) || matches!(c, '!' | '%' | '.' | ':' | '?' | '~' | '−' | '×')
}

/// Whether `let` or `and` and then this character is a binding operator.
fn starts_binding(c: char) -> bool {
    matches!(c, '$' | '&' | '*' | '+' | '-' | '/' | '<' | '=' | '>' | '@' | '^' | '|')
}

/// Symbols from slides that are a whole token. `−` and `×` are symbols like `-` and `*`.
fn ascii_twin(c: char) -> Option<&'static str> {
    match c {
        '⇒' => Some("=>"),
        '≤' => Some("<="),
        '≥' => Some(">="),
        '≠' => Some("<>"),
        '⊢' => Some("|-"),
        _ => None,
    }
}
