//! Patterns and literals as text.

use super::grouping::{Next, is_negative};
use super::{Printer, type_text};
use crate::term::{Pattern, float_name};
use stilt_syntax::tree::Literal;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    Alias,
    Or,
    Cons,
    Applied,
    Atom,
}

fn strength(pattern: &Pattern) -> Strength {
    match pattern {
        Pattern::Alias(..) => Strength::Alias,
        Pattern::Or(_) => Strength::Or,
        Pattern::Cons(_) => Strength::Cons,
        Pattern::Construct(_, Some(_)) | Pattern::Exception(_) => Strength::Applied,
        Pattern::Literal(literal) if is_negative(literal) => Strength::Applied,
        _ => Strength::Atom,
    }
}

/// A comma cannot start an arm with such a pattern.
pub fn has_bare_bar(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Alias(inner, _) => has_bare_bar(inner),
        _ => matches!(pattern, Pattern::Or(_)),
    }
}

impl Printer {
    pub(super) fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Any => self.put("_"),
            Pattern::Variable(name) => self.name(&name.text),
            Pattern::Alias(inner, name) => {
                self.pattern(inner);
                self.put(&format!(" as {}", name.text));
            }
            Pattern::Literal(literal) => self.literal(literal),
            Pattern::Tuple(parts) => {
                self.tuple(parts, |printer, part, _| printer.subpattern(part, Strength::Cons))
            }
            Pattern::Range(first, last) => {
                self.separated(&[first, last], " .. ", |printer, &&c, _| {
                    printer.literal(&Literal::Char(c))
                });
            }
            Pattern::Record(fields, parts) => {
                self.put("{ ");
                let pairs: Vec<_> = fields.iter().zip(parts).collect();
                self.separated(&pairs, "; ", |printer, (field, part), _| {
                    printer.put(&format!("{} = ", field.name));
                    printer.pattern(part);
                });
                self.put(" }");
            }
            Pattern::Exception(inner) => {
                self.put("exception ");
                self.subpattern(inner, Strength::Applied);
            }
            Pattern::Construct(constructor, argument) => {
                self.put(&constructor.name);
                if let Some(argument) = argument {
                    self.put(" ");
                    self.parameter(argument);
                }
            }
            Pattern::Cons(parts) => self.separated(parts, " :: ", |printer, part, last| {
                printer.subpattern(part, if last { Strength::Cons } else { Strength::Applied });
            }),
            Pattern::List(style, parts) => {
                self.list(*style, parts, |printer, part, _: Next| printer.pattern(part))
            }
            Pattern::Or(sides) => {
                self.separated(sides, " | ", |printer, side, _| {
                    printer.subpattern(side, Strength::Or)
                });
            }
            Pattern::Annotated(inner, ty) => self.parenthesised(true, |printer| {
                printer.pattern(inner);
                printer.put(&format!(" : {}", type_text(ty)));
            }),
        }
    }

    fn subpattern(&mut self, pattern: &Pattern, least: Strength) {
        self.parenthesised(strength(pattern) < least, |printer| printer.pattern(pattern));
    }

    pub(super) fn parameter(&mut self, pattern: &Pattern) {
        self.subpattern(pattern, Strength::Atom);
    }

    /// Before a dot, a type needs no parentheses, but a number or a constructor would run into it.
    pub(super) fn lambda_parameters(&mut self, parameters: &[Pattern], commas: bool) {
        let apart = commas || parameters.len() == 1;
        self.separated(parameters, if commas { ", " } else { " " }, |printer, parameter, _| {
            match parameter {
                Pattern::Annotated(inner, ty)
                    if apart && matches!(**inner, Pattern::Variable(_)) =>
                {
                    printer.pattern(inner);
                    printer.put(&format!(":{}", type_text(ty)));
                }
                Pattern::Literal(_) | Pattern::Construct(..) => {
                    printer.parenthesised(true, |printer| printer.pattern(parameter));
                }
                _ => printer.parameter(parameter),
            }
        });
    }

    pub(super) fn literal(&mut self, literal: &Literal) {
        match literal {
            Literal::Int(n) => self.put(&n.to_string()),
            Literal::Sized(width, n) => self.put(&format!("{n}{}", width.suffix())),
            Literal::Float(x) if let Some(name) = float_name(*x) => self.put(name),
            Literal::Float(x) => self.put(&format!("{x:?}")),
            Literal::Bool(truth) => self.words(if *truth { "true" } else { "false" }),
            Literal::Char(b'"') => self.put("'\"'"),
            Literal::Char(byte @ (b' '..=b'~' | b'\n' | b'\t' | b'\r')) => {
                self.put(&format!("'{}'", byte.escape_ascii()));
            }
            Literal::Char(byte) => self.put(&format!("'\\{byte:03}'")),
            Literal::String(bytes) => self.string(bytes),
        }
    }

    fn string(&mut self, bytes: &[u8]) {
        let in_decimal =
            |bytes: &[u8]| bytes.iter().map(|byte| format!("\\{byte:03}")).collect::<String>();
        self.put("\"");
        for chunk in bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c {
                    '"' | '\\' | '\n' | '\t' | '\r' => self.text.plain.extend(c.escape_default()),
                    _ if c.is_control() => self.put(&in_decimal(c.to_string().as_bytes())),
                    _ => self.text.plain.push(c),
                }
            }
            self.put(&in_decimal(chunk.invalid()));
        }
        self.put("\"");
    }
}
