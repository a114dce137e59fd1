//! The stream of tokens that the combinators run over, and the parser's little state.
//!
//! The next few tokens decide which rule applies, so no rule of a program backtracks and the first
//! failure is final. It is kept in the stream, and the combinators pass on an error of no size.

use crate::diagnostic::Diagnostic;
use crate::errors::{Expected, Failure, Feature, only_in_notes, too_deep, too_large};
use crate::source::Span;
use crate::token::{Genre, Kind, Tokens};
use crate::tree::{Item, Literal, Name, Program, sign_extend};
use crate::{MAX_NESTING, Reading};
use combine::error::{Commit, UnexpectedParse};
use combine::stream::ResetStream;
use combine::{Parser, Positioned, StreamOnce, look_ahead, parser, satisfy};
use std::rc::Rc;

pub type Parsed<T> = Result<T, UnexpectedParse>;

/// A rule of the grammar. Plain functions keep the combinators' types, and compile times, small.
pub type Rule<T> = fn(&mut Input) -> Parsed<T>;

/// A rule as a parser that commits: if it fails, nothing else is tried.
pub fn rule<T>(rule: Rule<T>) -> impl Parser<Input, Output = T> {
    parser(move |input: &mut Input| match rule(input) {
        Ok(output) => Ok((output, Commit::Commit(()))),
        Err(error) => Err(Commit::Commit(error.into())),
    })
}

/// A rule that applies only if the next token is one that `starts` it.
pub fn when<T>(starts: fn(Kind) -> bool, then: Rule<T>) -> impl Parser<Input, Output = T> {
    look_ahead(satisfy(starts)).with(rule(then))
}

pub struct Input {
    pub tokens: Tokens,
    /// The index of the next token.
    pub at: usize,
    pub reading: Reading,
    pub failure: Option<Failure>,
    /// The names without a quote that the type being read quantifies.
    pub quantified: Vec<Rc<str>>,
    /// The next tokens are among the parameters of a λ, which a dot ends.
    pub in_binder: bool,
    /// The names that the enclosing nameless λs have been given, innermost last.
    pub nameless: Vec<Rc<str>>,
    /// How many phrases enclose the next token.
    depth: u32,
    /// The greatest depth of anything read so far of the innermost phrase.
    deepest: u32,
}

impl Input {
    pub fn new(tokens: Tokens, reading: Reading) -> Self {
        Self {
            tokens,
            at: 0,
            reading,
            failure: None,
            quantified: vec![],
            in_binder: false,
            nameless: vec![],
            depth: 0,
            deepest: 0,
        }
    }

    pub fn run<T>(&mut self, mut parser: impl Parser<Self, Output = T>) -> Parsed<T> {
        let result = parser.parse_stream(self).into_result();
        result.map(|(output, _)| output).map_err(|error| error.into_inner().error)
    }

    /// The program, if the text ends here.
    pub fn finish(&mut self, items: Vec<Item>) -> Parsed<Program> {
        while self.eat(Kind::DoubleSemicolon) {}
        if self.peek() != Kind::Eof {
            return self.expected(Expected::Item);
        }
        Ok(Program { items, reading: self.reading })
    }

    /// Backtracks to `second` if `first` fails. If both do, the failure is the one further on.
    pub fn either<T>(&mut self, first: Rule<T>, second: Rule<T>) -> Parsed<T> {
        let start = self.at;
        first(self).or_else(|_| {
            let (end, failure) = (std::mem::replace(&mut self.at, start), self.failure.take());
            second(self).inspect_err(|_| {
                if end >= self.at {
                    (self.at, self.failure) = (end, failure);
                }
            })
        })
    }

    pub fn peek(&self) -> Kind {
        self.tokens.list[self.at].kind
    }

    /// The kind of the token so many after the next.
    pub fn ahead(&self, distance: usize) -> Kind {
        self.tokens.list.get(self.at + distance).map_or(Kind::Eof, |token| token.kind)
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.tokens.list[self.at].span
    }

    /// Whether the next token is on the line of the one before it.
    pub fn continues_line(&self) -> bool {
        !self.tokens.list[self.at].starts_line
    }

    /// Whether the token so many after the next, which is not the end, is followed by no space.
    pub fn is_tight(&self, distance: usize) -> bool {
        let tokens = &self.tokens.list[self.at + distance..];
        tokens[0].touches(tokens[1])
    }

    /// From `start` to the last token read.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens.list[self.at - 1].span)
    }

    /// Reads the next token, which is not the end of the file, and gives its index.
    pub fn bump(&mut self) -> usize {
        self.at += 1;
        self.at - 1
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        self.at += usize::from(found);
        found
    }

    /// Whether the token so many after the next is this operator.
    pub fn is_operator(&self, distance: usize, text: &str) -> bool {
        matches!(self.ahead(distance), Kind::Infix(_) | Kind::Prefix)
            && &**self.text_ahead(distance) == text
    }

    pub fn eat_operator(&mut self, text: &str) -> bool {
        let found = self.is_operator(0, text);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, kind: Kind) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { self.expected(Expected::Token(kind)) }
    }

    /// Reads a token that the one at the index `opening` calls for.
    pub fn close(&mut self, opening: usize, kind: Kind) -> Parsed<()> {
        if self.eat(kind) {
            return Ok(());
        }
        let expected = Expected::Token(kind);
        self.fail(Failure::Unexpected { expected, opening: Some(opening) })
    }

    /// Reads the next token, then `inside`, then `closing`.
    pub fn enclosed<T>(&mut self, inside: Rule<T>, closing: Kind) -> Parsed<T> {
        let opening = self.bump();
        let output = inside(self)?;
        self.close(opening, closing)?;
        Ok(output)
    }

    /// The text of the next token, which is a name or an operator.
    pub fn text(&self) -> &Rc<str> {
        self.text_ahead(0)
    }

    /// As [`Self::text`], for the token so many after the next.
    pub fn text_ahead(&self, distance: usize) -> &Rc<str> {
        &self.tokens.names[self.tokens.list[self.at + distance].value as usize]
    }

    /// Reads a name or an operator.
    pub fn take_name(&mut self) -> Name {
        let name = Name { text: self.text().clone(), span: self.span() };
        self.bump();
        name
    }

    pub fn name(&mut self, kind: Kind, expected: Expected) -> Parsed<Name> {
        if self.peek() == kind { Ok(self.take_name()) } else { self.expected(expected) }
    }

    /// The token so many after the next, if it is a literal.
    pub fn literal_ahead(&self, distance: usize) -> Option<&Literal> {
        let token = self.tokens.list.get(self.at + distance)?;
        (token.kind == Kind::Literal).then(|| &self.tokens.literals[token.value as usize])
    }

    /// Reads a literal without a sign, if one is next.
    pub fn literal(&mut self) -> Parsed<Option<Literal>> {
        let literal = match self.peek() {
            Kind::True => Some(Literal::Bool(true)),
            Kind::False => Some(Literal::Bool(false)),
            Kind::LeastInt => return self.refuse(too_large(self.span(), i64::BITS)),
            _ => self.literal_ahead(0).cloned(),
        };
        Ok(literal.inspect(|_| self.at += 1))
    }

    /// Reads a sign and a number, if they are next. An int takes no sign with a dot.
    pub fn signed_number(&mut self) -> Option<Literal> {
        let sign = self.peek().level().map(|_| &**self.text())?;
        let number = match (sign, self.literal_ahead(1)) {
            ("-", Some(Literal::Int(n))) => Literal::Int(n.wrapping_neg()),
            ("-", Some(&Literal::Sized(width, n))) => {
                Literal::Sized(width, sign_extend(n.wrapping_neg(), width.bits()))
            }
            ("-", None) if self.ahead(1) == Kind::LeastInt => Literal::Int(i64::MIN),
            ("-" | "-.", Some(Literal::Float(x))) => Literal::Float(-x),
            ("+", Some(number @ (Literal::Int(_) | Literal::Sized(..)))) => number.clone(),
            ("+" | "+.", Some(number @ Literal::Float(_))) => number.clone(),
            _ => return None,
        };
        self.at += 2;
        Some(number)
    }

    /// Reads a phrase that is one level further in.
    pub fn nested<T>(&mut self, phrase: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        let output = self.apart(|input| {
            input.check_depth()?;
            phrase(input)
        });
        self.depth -= 1;
        output
    }

    /// Reads a phrase in which [`Self::wrap`] does not reach what came before it.
    pub fn apart<T>(&mut self, phrase: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let before = std::mem::replace(&mut self.deepest, self.depth);
        let output = phrase(self);
        self.deepest = self.deepest.max(before);
        output
    }

    /// Notes that the phrase so far goes one level further in, as `e` does in `e.1`.
    pub fn wrap(&mut self) -> Parsed<()> {
        self.deepest += 1;
        self.check_depth()
    }

    fn check_depth(&mut self) -> Parsed<()> {
        if self.deepest > MAX_NESTING { self.refuse(too_deep(self.span())) } else { Ok(()) }
    }

    pub fn expected<T>(&mut self, expected: Expected) -> Parsed<T> {
        self.fail(Failure::Unexpected { expected, opening: None })
    }

    pub fn unsupported<T>(&mut self, feature: Feature) -> Parsed<T> {
        self.refuse(feature.refuse(self.span()))
    }

    /// Whether the text is a program that must be OCaml. A judgement has notation of its own.
    pub fn is_ocaml(&self) -> bool {
        self.reading == Reading::Ml && self.tokens.genre == Genre::Program
    }

    /// Fails in OCaml, where the next token starts something that it does not have.
    pub fn require_notes(&mut self, what: &str, advice: &str) -> Parsed<()> {
        if self.is_ocaml() { self.refuse(only_in_notes(what, self.span(), advice)) } else { Ok(()) }
    }

    pub fn refuse<T>(&mut self, diagnostic: Diagnostic) -> Parsed<T> {
        self.fail(Failure::Refused(diagnostic))
    }

    fn fail<T>(&mut self, failure: Failure) -> Parsed<T> {
        self.failure = Some(failure);
        Err(UnexpectedParse::Unexpected)
    }
}

impl StreamOnce for Input {
    type Token = Kind;
    type Range = ();
    type Position = usize;
    type Error = UnexpectedParse;

    fn uncons(&mut self) -> Parsed<Kind> {
        let kind = self.peek();
        if kind == Kind::Eof {
            return Err(UnexpectedParse::Eoi);
        }
        self.at += 1;
        Ok(kind)
    }
}

impl Positioned for Input {
    fn position(&self) -> usize {
        self.at
    }
}

impl ResetStream for Input {
    type Checkpoint = usize;

    fn checkpoint(&self) -> usize {
        self.at
    }

    fn reset(&mut self, checkpoint: usize) -> Parsed<()> {
        self.at = checkpoint;
        Ok(())
    }
}
