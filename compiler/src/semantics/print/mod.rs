//! Terms as text, in the notation of their source and with the fewest parentheses.
//!
//! A part needs parentheses if it binds less tightly than its place demands, or if it ends in a
//! body that would take in the token after it. So each part is printed knowing both.

mod pattern;
mod types;

pub use types::type_text;

use super::term::{Arms, Binding, Closure, Environment, Function, Kind, Operator, Term};
use crate::syntax::tree::{ArmStyle, Associativity, Lambda, ListStyle, Literal};
use crate::syntax::{Level, Reading};

const HIGHLIGHT: (&str, &str) = ("\x1b[1;4;33m", "\x1b[0m");

/// How a program is written.
#[derive(Clone, Copy)]
pub struct Notation {
    pub reading: Reading,
    /// For the functions that the source has no λ for.
    pub lambda: Lambda,
}

impl Notation {
    pub fn term(self, term: &Term) -> String {
        self.print(None, |printer| printer.whole(term))
    }

    /// With one node in colour, for a terminal.
    pub fn highlighting(self, term: &Term, node: &Term) -> String {
        self.print(Some(node), |printer| printer.whole(term))
    }

    pub fn environment(self, environment: &Environment) -> String {
        self.print(None, |printer| printer.environment(environment))
    }

    fn print(self, highlight: Option<&Term>, print: impl FnOnce(&mut Printer)) -> String {
        let mut printer = Printer { notation: self, highlight, text: String::new() };
        print(&mut printer);
        printer.text
    }
}

/// How tightly a term binds, or must bind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    Sequence,
    Infix(Level),
    Application,
    Atom,
}

/// What may stand anywhere but beside a `;`.
const PHRASE: Strength = Strength::Infix(Level::Assign);

/// The token after a term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    /// One that ends every body, such as `)` or `in`.
    End,
    Else,
    Bar,
    ArmComma,
    Semicolon,
    Operator,
}

struct Printer<'a> {
    notation: Notation,
    highlight: Option<&'a Term>,
    text: String,
}

fn strength(term: &Term) -> Strength {
    match &term.kind {
        Kind::Binary(operator, ..) => {
            Level::of(operator.symbol()).map_or(Strength::Sequence, Strength::Infix)
        }
        Kind::Apply(..) | Kind::Construct(_, Some(_)) => Strength::Application,
        Kind::Literal(literal) if is_negative(literal) => Strength::Infix(Level::Prefix),
        Kind::Negate(_) | Kind::Function(_) | Kind::Cases(_) => Strength::Infix(Level::Prefix),
        Kind::If(..) | Kind::Let(..) | Kind::Match(..) => Strength::Infix(Level::Prefix),
        _ => Strength::Atom,
    }
}

fn is_negative(literal: &Literal) -> bool {
    match literal {
        Literal::Int(n) => *n < 0,
        Literal::Float(x) => x.is_sign_negative() && x.is_finite(),
        _ => false,
    }
}

fn is_number(term: &Term) -> bool {
    matches!(term.kind, Kind::Literal(Literal::Int(_) | Literal::Float(_)))
}

/// Whether the text of an operand starts with a digit, which a minus sign would become part of.
fn starts_with_digit(term: &Term) -> bool {
    match &term.kind {
        Kind::Apply(function, _) => starts_with_digit(function),
        _ => is_number(term) && strength(term) == Strength::Atom,
    }
}

/// Whether the term itself would take in the next token. Its last part answers for itself.
fn takes_in(term: &Term, next: Next) -> bool {
    let ends_body = !matches!(next, Next::Semicolon | Next::Operator);
    match &term.kind {
        Kind::Function(_) | Kind::Let(..) => !ends_body,
        Kind::Cases(arms) | Kind::Match(_, arms) => {
            !ends_body
                || next == Next::Bar
                || next == Next::ArmComma && arms.style != ArmStyle::Arrow
        }
        Kind::If(_, _, no) => next == Next::Operator || next == Next::Else && no.is_none(),
        _ => false,
    }
}

impl Printer<'_> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Words parted by spaces, which are kept, in the capitals of the reading.
    fn words(&mut self, words: &str) {
        for (index, word) in words.split(' ').enumerate() {
            self.put(if index == 0 { "" } else { " " });
            self.text.push_str(&self.notation.reading.spell(word));
        }
    }

    fn parenthesised(&mut self, needed: bool, print: impl FnOnce(&mut Self)) {
        self.put(if needed { "(" } else { "" });
        print(self);
        self.put(if needed { ")" } else { "" });
    }

    /// Tells `print` whether its item is the last.
    fn separated<T>(
        &mut self,
        items: &[T],
        separator: &str,
        mut print: impl FnMut(&mut Self, &T, bool),
    ) {
        for (index, item) in items.iter().enumerate() {
            let last = index + 1 == items.len();
            print(self, item, last);
            self.put(if last { "" } else { separator });
        }
    }

    fn whole(&mut self, term: &Term) {
        self.part(term, Strength::Sequence, Next::End);
    }

    fn part(&mut self, term: &Term, least: Strength, next: Next) {
        self.part_or_group(term, strength(term) < least || takes_in(term, next), next);
    }

    fn part_or_group(&mut self, term: &Term, grouped: bool, next: Next) {
        let (on, off) =
            if self.highlight.is_some_and(|node| node.is(term)) { HIGHLIGHT } else { ("", "") };
        self.parenthesised(grouped, |printer| {
            printer.put(on);
            printer.bare(term, if grouped { Next::End } else { next });
            printer.put(off);
        });
    }

    fn bare(&mut self, term: &Term, next: Next) {
        match &term.kind {
            Kind::Literal(literal) => self.literal(literal),
            Kind::Variable(name) => self.words(name),
            Kind::Function(function) => self.function(function, next),
            Kind::Cases(arms) => {
                self.put("function ");
                self.arms(arms, next);
            }
            Kind::Apply(function, argument) => {
                let grouped = strength(function) < Strength::Application
                    || matches!(function.kind, Kind::Construct(..));
                self.part_or_group(function, grouped, Next::Operator);
                self.argument(argument);
            }
            Kind::Negate(operand) => self.negation(operand, next),
            Kind::Binary(operator, left, right) => self.binary(*operator, left, right, next),
            Kind::If(test, yes, no) => self.conditional(test, yes, no.as_ref(), next),
            Kind::Let(definition, body) => {
                self.words(if definition.recursive { "let rec " } else { "let " });
                self.separated(&definition.bindings, " and ", |printer, binding, _| {
                    printer.binding(binding)
                });
                self.words(" in ");
                self.part(body, Strength::Sequence, next);
            }
            Kind::Match(subject, arms) => {
                self.words("match ");
                self.whole(subject);
                self.words(" with ");
                self.arms(arms, next);
            }
            Kind::Tuple(parts) => self.tuple(parts, Self::element),
            Kind::Project(tuple, component) => {
                let runs_on = is_number(tuple) || matches!(tuple.kind, Kind::Construct(..));
                self.part_or_group(
                    tuple,
                    runs_on || strength(tuple) < Strength::Atom,
                    Next::Operator,
                );
                self.put(&format!(".{component}"));
            }
            Kind::List(style, parts) => self.list(*style, parts, Self::element),
            Kind::Construct(constructor, argument) => {
                self.put(&constructor.name);
                argument.iter().for_each(|argument| self.argument(argument));
            }
            Kind::Annotated(part, ty) => self.parenthesised(true, |printer| {
                printer.whole(part);
                printer.put(&format!(" : {ty}"));
            }),
            Kind::Closure(closure) => self.closure(closure),
        }
    }

    fn argument(&mut self, argument: &Term) {
        self.put(" ");
        self.part(argument, Strength::Atom, Next::Operator);
    }

    fn element(&mut self, element: &Term, next: Next) {
        self.part(element, PHRASE, next);
    }

    /// `-3` is a literal, so the negation of 3 is `-(3)`.
    fn negation(&mut self, operand: &Term, next: Next) {
        let signed = matches!(operand.kind, Kind::Negate(_))
            || matches!(&operand.kind, Kind::Literal(n) if is_negative(n));
        self.put(if signed { "- " } else { "-" });
        let least = Strength::Infix(Level::Prefix);
        let grouped =
            strength(operand) < least || takes_in(operand, next) || starts_with_digit(operand);
        self.part_or_group(operand, grouped, next);
    }

    fn binary(&mut self, operator: Operator, left: &Term, right: &Term, next: Next) {
        let Some(level) = Level::of(operator.symbol()) else {
            self.part(left, PHRASE, Next::Semicolon);
            self.put("; ");
            return self.part(right, Strength::Sequence, next);
        };
        let (left_level, right_level) = match level.associativity() {
            Associativity::Left => (level, level.tighter()),
            Associativity::Right => (level.tighter(), level),
        };
        self.part(left, Strength::Infix(left_level), Next::Operator);
        [" ", operator.symbol(), " "].into_iter().for_each(|text| self.put(text));
        self.part(right, Strength::Infix(right_level), next);
    }

    fn conditional(&mut self, test: &Term, yes: &Term, no: Option<&Term>, next: Next) {
        self.words("if ");
        self.whole(test);
        self.words(" then ");
        self.part(yes, PHRASE, if no.is_some() { Next::Else } else { next });
        if let Some(no) = no {
            self.words(" else ");
            self.part(no, PHRASE, next);
        }
    }

    fn function(&mut self, function: &Function, next: Next) {
        let style = function.style.unwrap_or(self.notation.lambda);
        match (&function.name, style) {
            (Some(name), _) => {
                self.words("rec ");
                self.parameter(name);
                self.put(" ");
            }
            (None, Lambda::Greek { .. }) => self.put("λ"),
            (None, Lambda::Backslash { .. }) => self.put("\\"),
            (None, Lambda::Fun) => self.words("fun "),
            (None, Lambda::MapsTo) => {}
        }
        match style {
            Lambda::Greek { commas } | Lambda::Backslash { commas } => {
                self.lambda_parameters(&function.parameters, commas);
                self.put(". ");
            }
            _ => {
                self.separated(&function.parameters, " ", |printer, pattern, _| {
                    printer.parameter(pattern)
                });
                self.put(if style == Lambda::MapsTo && function.name.is_none() {
                    " ↦ "
                } else {
                    " -> "
                });
            }
        }
        self.part(&function.body, Strength::Sequence, next);
    }

    fn binding(&mut self, binding: &Binding) {
        self.pattern(&binding.pattern);
        let mut value = &binding.value;
        if let (Kind::Function(function), true) = (&value.kind, binding.has_parameters) {
            for parameter in &function.parameters {
                self.put(" ");
                self.parameter(parameter);
            }
            value = &function.body;
        }
        binding.annotation.iter().for_each(|ty| self.put(&format!(" : {ty}")));
        self.put(" = ");
        self.whole(value);
    }

    fn arms(&mut self, arms: &Arms, next: Next) {
        let (arrow, separator, between) = match arms.style {
            ArmStyle::Arrow => (" -> ", " | ", Next::Bar),
            ArmStyle::DoubleArrow => (" => ", " | ", Next::Bar),
            ArmStyle::Commas => (" => ", ", ", Next::ArmComma),
        };
        self.separated(&arms.arms, separator, |printer, arm, last| {
            let after_comma = between == Next::ArmComma && !std::ptr::eq(arm, &arms.arms[0]);
            printer.parenthesised(after_comma && pattern::has_bare_bar(&arm.pattern), |printer| {
                printer.pattern(&arm.pattern);
            });
            if let Some(guard) = &arm.guard {
                printer.put(" when ");
                printer.whole(guard);
            }
            printer.put(arrow);
            printer.part(&arm.body, Strength::Sequence, if last { next } else { between });
        });
    }

    /// In OCaml's reading a comma is an operator. In the others it ends a body.
    fn comma(&self) -> Next {
        if self.notation.reading == Reading::Ml { Next::Operator } else { Next::End }
    }

    fn tuple<T>(&mut self, parts: &[T], print: fn(&mut Self, &T, Next)) {
        let braces = self.notation.reading == Reading::Mml && !parts.is_empty();
        self.enclosed(
            if braces { ["{", ", ", "}"] } else { ["(", ", ", ")"] },
            self.comma(),
            parts,
            print,
        );
    }

    fn list<T>(&mut self, style: ListStyle, parts: &[T], print: fn(&mut Self, &T, Next)) {
        match style {
            ListStyle::Nil => self.put("nil"),
            ListStyle::Commas => self.enclosed(["[", ", ", "]"], self.comma(), parts, print),
            ListStyle::Semicolons => self.enclosed(["[", "; ", "]"], Next::Semicolon, parts, print),
        }
    }

    fn enclosed<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        between: Next,
        parts: &[T],
        print: fn(&mut Self, &T, Next),
    ) {
        self.put(open);
        self.separated(parts, separator, |printer, part, last| {
            print(printer, part, if last { Next::End } else { between })
        });
        self.put(close);
    }

    fn closure(&mut self, closure: &Closure) {
        let (open, close) =
            if closure.captured.is_empty() { ("⟨∅", ", ") } else { ("⟨{", "}, ") };
        self.put(open);
        self.environment(&closure.captured);
        self.put(close);
        self.whole(&closure.function);
        self.put("⟩");
    }

    fn environment(&mut self, environment: &Environment) {
        self.separated(environment, ", ", |printer, (name, value), _| {
            printer.put(&format!("{name} = "));
            printer.whole(value);
        });
    }
}
