//! What `verify` reads: a trace or a tree, as people write them and as Stilt prints them.
//!
//! The layout is read first, from the tokens of the whole text. Each term or judgement is then a
//! [`Phrase`], which is parsed when it is asked for: with its abbreviations written out, a tree
//! can be much larger than its text.

mod legend;
mod lines;
mod outline;
mod sections;
mod stacked;
mod trace;

use crate::diagnostic::Diagnostic;
use crate::parser::{self, Input, Rule};
use crate::question::{Entries, Question};
use crate::source::{FileId, Sources, Span};
use crate::token::{Genre, Kind, Token, Tokens};
use crate::tree::{Expr, Program, Type};
use crate::{Reading, Surroundings, lexer};
use legend::Legend;
use lines::Line;
use sections::Sections;

pub type Read<T> = Result<T, Diagnostic>;

pub struct Answer {
    /// What comes before the last `;;`.
    pub definitions: Program,
    pub body: Body,
    pub reader: Reader,
}

pub enum Body {
    /// It has a term or more.
    Trace(Vec<Step>),
    /// The first node is the root.
    Tree(Vec<Node>, Box<Solving>),
}

/// A term, a judgement or a type, with what is said beside it.
#[derive(Clone)]
pub struct Phrase {
    /// One or more.
    tokens: Vec<Token>,
    pub note: Note,
}

#[derive(Clone, Default)]
pub struct Note {
    /// The name of a rule. It is `✗` or `…` where a tree has given up.
    pub rule: Option<String>,
    /// The string literal of `(* Print: "a" *)` or `(* prints "a" *)`.
    pub output: Option<String>,
    /// The number in `(* 4 steps *)`.
    pub steps: Option<usize>,
}

pub struct Step {
    pub phrase: Phrase,
    pub link: Link,
}

/// How a line of a trace follows the one before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    /// `⇝`
    One,
    /// `⇝*`
    Many,
    /// It is that again: after `=`, or as the left side of the next arrow.
    Same,
}

pub struct Node {
    pub phrase: Phrase,
    /// Indices of other nodes.
    pub premises: Vec<usize>,
}

/// What may follow a tree of constraints.
#[derive(Default)]
pub struct Solving {
    /// The equations that unification starts from, if they are repeated.
    pub start: Option<Phrase>,
    pub steps: Vec<Step>,
    pub solution: Option<Phrase>,
    /// What is given as the type of the term.
    pub types: Vec<Phrase>,
}

/// What the layout depends on, besides the text.
pub struct Expected<'a> {
    pub around: &'a dyn Surroundings,
    /// Whether a word without a prefix, such as `Beta`, names a rule.
    pub is_rule: &'a dyn Fn(&str) -> bool,
    /// Even `e ⇝ e'` alone is a tree, and no trace.
    pub is_tree: bool,
}

/// Parses the phrases of an answer.
pub struct Reader {
    input: Input,
    legend: Legend,
}

/// A text that is one term or one type, after its definitions.
pub struct Single {
    pub definitions: Program,
    pub phrase: Phrase,
    pub reader: Reader,
}

/// The tokens of a text, the index of the first after its definitions, and the place of its end.
fn lex(
    sources: &Sources,
    file: FileId,
    around: &dyn Surroundings,
) -> Read<(Tokens, usize, Option<Span>)> {
    let (text, reading) = (&sources.file(file).text, sources.file(file).reading);
    let mut tokens = lexer::lex(text, file, reading, Genre::Answer, around);
    if let Some(error) = tokens.errors.first() {
        return Err(error.clone());
    }
    let end = tokens.list.pop().map(|end| end.span);
    while tokens.list.pop_if(|last| last.kind == Kind::DoubleSemicolon).is_some() {}
    let ends_definitions = |token: &Token| token.kind == Kind::DoubleSemicolon;
    let start = tokens.list.iter().rposition(ends_definitions).map_or(0, |last| last + 1);
    Ok((tokens, start, end))
}

fn absent(title: &str, end: Option<Span>) -> Diagnostic {
    end.into_iter().fold(Diagnostic::error(title), |error, end| error.label(end, ""))
}

impl Single {
    pub fn read(sources: &Sources, file: FileId, around: &dyn Surroundings) -> Read<Self> {
        let (text, reading) = (&sources.file(file).text, sources.file(file).reading);
        let (mut tokens, start, end) = lex(sources, file, around)?;
        let mut lines = lines::split(text, &tokens, start, &|_| false);
        tokens.list.truncate(start);
        classify_capitals(&mut tokens, &mut lines, reading, around);
        if lines.is_empty() {
            return Err(absent("there is nothing but comments and definitions", end));
        }
        let (definitions, phrase) = (std::mem::take(&mut tokens.list), Phrase::of(lines));
        let mut reader = Reader { input: Input::new(tokens, reading), legend: Legend::default() };
        let definitions = reader.parse(sources, definitions, phrase.span(), parser::program)?;
        Ok(Self { definitions, phrase, reader })
    }
}

impl Answer {
    pub fn read(sources: &Sources, file: FileId, expected: &Expected) -> Read<Self> {
        let (text, reading) = (&sources.file(file).text, sources.file(file).reading);
        let (mut tokens, start, end) = lex(sources, file, expected.around)?;
        let mut lines = lines::split(text, &tokens, start, expected.is_rule);
        tokens.list.truncate(start);
        classify_capitals(&mut tokens, &mut lines, reading, expected.around);
        let definitions = std::mem::take(&mut tokens.list);
        let Sections { main, parts, legend, solving } = Sections::of(text, &tokens, lines)?;
        let Some(first) = main.first().map(Line::span) else {
            return Err(absent("there is no trace or tree to check", end));
        };
        lines::refuse_numbering(text, &main)?;
        let body = if main.iter().any(Line::has_inference_line) {
            Body::Tree(stacked::read(text, main)?, solving.into())
        } else if expected.is_tree || !parts.is_empty() || !trace::is_trace(&main) {
            Body::Tree(outline::read(text, main, parts)?, solving.into())
        } else {
            Body::Trace(trace::read(&tokens, main)?)
        };
        let mut reader = Reader { input: Input::new(tokens, reading), legend };
        let definitions = reader.parse(sources, definitions, first, parser::program)?;
        Ok(Self { definitions, body, reader })
    }
}

/// Whether a capitalised name is a variable depends on all the lines, without their rules' names.
fn classify_capitals(
    tokens: &mut Tokens,
    lines: &mut [Line],
    reading: Reading,
    around: &dyn Surroundings,
) {
    let (start, Some(last)) = (tokens.list.len(), lines.last().map(Line::span)) else { return };
    if reading == Reading::Ml {
        return;
    }
    tokens.list.extend(lines.iter().flat_map(|line| &line.tokens));
    tokens.list.push(end_of(last));
    lexer::classify_capitals(tokens, around);
    let classified = tokens.list.split_off(start);
    lines
        .iter_mut()
        .flat_map(|line| &mut line.tokens)
        .zip(classified)
        .for_each(|(old, new)| *old = new);
}

fn end_of(last: Span) -> Token {
    Token { kind: Kind::Eof, span: Span { start: last.end, ..last }, starts_line: true, value: 0 }
}

impl Body {
    /// Its terms, or its judgements.
    pub fn phrases(&self) -> Vec<&Phrase> {
        match self {
            Self::Trace(steps) => steps.iter().map(|step| &step.phrase).collect(),
            Self::Tree(nodes, _) => nodes.iter().map(|node| &node.phrase).collect(),
        }
    }
}

impl Phrase {
    fn of(lines: impl IntoIterator<Item = Line>) -> Self {
        let mut phrase = Self { tokens: vec![], note: Note::default() };
        for line in lines {
            phrase.tokens.extend(line.tokens);
            line.notes.into_iter().for_each(|(_, note)| phrase.note.add(note));
        }
        phrase
    }

    pub fn span(&self) -> Span {
        self.tokens[0].span.to(self.tokens[self.tokens.len() - 1].span)
    }

    /// Whether it is `✗` alone.
    pub fn is_failure(&self) -> bool {
        matches!(&self.tokens[..], [only] if only.kind == Kind::Unproved)
    }
}

impl Note {
    fn add(&mut self, more: Self) {
        self.rule = self.rule.take().or(more.rule);
        self.output = self.output.take().or(more.output);
        self.steps = self.steps.or(more.steps);
    }
}

impl Reader {
    /// Lowers the limit on the tokens of all the phrases, with their names written out.
    pub fn limit(&mut self, tokens: usize) {
        self.legend.limit(tokens)
    }

    /// `e` or `⟨e, σ⟩`
    pub fn state(&mut self, sources: &Sources, phrase: &Phrase) -> Read<(Expr, Entries)> {
        self.phrase(sources, phrase, parser::state)
    }

    pub fn judgement(&mut self, sources: &Sources, phrase: &Phrase) -> Read<Question> {
        self.phrase(sources, phrase, parser::question)
    }

    /// `A = B, …`, or a solution `'a ↦ A, …`
    pub fn equations(&mut self, sources: &Sources, phrase: &Phrase) -> Read<Vec<(Type, Type)>> {
        self.phrase(sources, phrase, parser::equations)
    }

    pub fn scheme(&mut self, sources: &Sources, phrase: &Phrase) -> Read<Type> {
        self.phrase(sources, phrase, parser::scheme)
    }

    fn phrase<T>(&mut self, sources: &Sources, phrase: &Phrase, rule: Rule<T>) -> Read<T> {
        let mut tokens = self.legend.expand(&self.input.tokens, &phrase.tokens)?;
        tokens.iter_mut().enumerate().for_each(|(at, token)| token.starts_line = at == 0);
        self.parse(sources, tokens, phrase.span(), rule)
    }

    /// An error at the end is shown after the last token, or else at the `place`.
    fn parse<T>(
        &mut self,
        sources: &Sources,
        mut tokens: Vec<Token>,
        place: Span,
        rule: Rule<T>,
    ) -> Read<T> {
        tokens.push(end_of(tokens.last().map_or(place, |last| last.span)));
        self.input.tokens.list = tokens;
        lexer::punctuate(&mut self.input.tokens, self.input.reading);
        let parsed = parser::parse_part(sources, &mut self.input, rule);
        // They are kept by the indices of tokens, and none matters to the rules.
        self.input.tokens.attributes.clear();
        parsed
    }
}
