//! Integer and float literals.

use super::{Lexed, Lexer, continues_name};
use crate::diagnostic::Diagnostic;
use crate::errors::too_large;
use crate::token::Kind;
use crate::tree::{Literal, Width, sign_extend};
use crate::{OCAML_INT_SIZE, float};

impl<'a> Lexer<'a> {
    /// The digits after the dot of a projection: `t.1.2` holds no float.
    pub(super) fn component(&mut self) -> Lexed {
        self.eat_while(|c| c.is_ascii_digit());
        self.integer(self.lexeme(), 10)
    }

    pub(super) fn number(&mut self) -> Lexed {
        self.at = self.start;
        let radix = self.radix();
        let is_digit = |c: char| c.is_digit(radix) || c == '_';
        let whole = self.eat_while(is_digit);
        // The `1..9` of other languages is better explained as a range than as `1.` and `.9`.
        let may_be_float = radix >= 10 && !self.rest().starts_with("..");
        let fraction = (may_be_float && self.eat(".")).then(|| self.eat_while(is_digit));
        let exponent = may_be_float.then(|| self.exponent(radix)).flatten();
        let is_whole = fraction.is_none() && exponent.is_none();
        if is_whole && let Some(width) = self.width() {
            return self.sized_integer(whole, radix, width);
        }
        self.refuse_suffix()?;
        if is_whole {
            return self.integer(whole, radix);
        }
        let (fraction, exponent) = (fraction.unwrap_or_default(), exponent.unwrap_or("0"));
        self.literal(Literal::Float(match radix {
            16 => float::hexadecimal(whole, fraction, decimal(exponent)),
            _ => decimal(self.lexeme()),
        }))
    }

    /// Reads `0x`, `0o` or `0b`, if a digit of that base follows.
    fn radix(&mut self) -> u32 {
        let (radix, digit) = match self.rest().as_bytes() {
            [b'0', b'x' | b'X', digit, ..] => (16, digit),
            [b'0', b'o' | b'O', digit, ..] => (8, digit),
            [b'0', b'b' | b'B', digit, ..] => (2, digit),
            _ => return 10,
        };
        if !char::from(*digit).is_digit(radix) {
            return 10;
        }
        self.at += 2;
        radix
    }

    /// Reads `l`, `L` or `n`, if that ends the number.
    fn width(&mut self) -> Option<Width> {
        let ends = |rest: &str| !rest.starts_with(continues_name);
        let is_next = |width: &Width| self.rest().strip_prefix(width.suffix()).is_some_and(ends);
        Width::ALL.into_iter().find(is_next).inspect(|width| self.at += width.suffix().len())
    }

    /// A decimal may be as large as the least value is small, since a minus may come before it.
    fn sized_integer(&mut self, digits: &str, radix: u32, width: Width) -> Lexed {
        let (bits, name) = (width.bits(), width.type_name());
        let most = if radix == 10 { 1 << (bits - 1) } else { u64::MAX >> (64 - bits) };
        let Some(n) = magnitude(digits, radix).filter(|&n| n <= most) else {
            let label = format!("the largest {name} is {}", i64::MAX >> (64 - bits));
            return Err(Diagnostic::error("this integer is too large").label(self.span(), label));
        };
        self.literal(Literal::Sized(width, sign_extend(n as i64, bits)))
    }

    fn refuse_suffix(&mut self) -> Result<(), Diagnostic> {
        let number = self.lexeme();
        let hint = match self.eat_while(continues_name) {
            "" => return Ok(()),
            "f" | "F" => format!("a float needs no suffix: write `{number}`"),
            name if number.ends_with('.') || name.starts_with(|c: char| c.is_numeric()) => {
                "numbers are written as `42`, `1.5`, `2e-3`, `0xFF`, `0o17` or `0b101`".into()
            }
            name => {
                format!("a name cannot start with a digit; to multiply, write `{number} * {name}`")
            }
        };
        let error = Diagnostic::error(format!("`{}` is not a number", self.lexeme()));
        Err(error.label(self.span(), "").hint(hint))
    }

    /// As in OCaml, a literal in another base may use the sign bit.
    fn integer(&mut self, digits: &str, radix: u32) -> Lexed {
        match magnitude(digits, radix) {
            found if self.is_ocaml() => {
                let most = if radix == 10 { 1 << (OCAML_INT_SIZE - 1) } else { i64::MAX as u64 };
                let fitting = found.filter(|&n| n <= most);
                let n = fitting.ok_or_else(|| too_large(self.span(), OCAML_INT_SIZE))?;
                self.literal(Literal::Int(n as i64))
            }
            Some(n) if radix != 10 || n < 1 << 63 => self.literal(Literal::Int(n as i64)),
            Some(n) if n == 1 << 63 => Ok((Kind::LeastInt, 0)),
            _ => Err(too_large(self.span(), i64::BITS)),
        }
    }

    /// Reads `e-3` or `p4`, and gives what follows the letter.
    fn exponent(&mut self, radix: u32) -> Option<&'a str> {
        let signed = self.rest().strip_prefix(if radix == 16 { ['p', 'P'] } else { ['e', 'E'] })?;
        let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        if !digits.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let sign = signed.len() - digits.len();
        self.at += 1 + sign;
        Some(&signed[..sign + self.eat_while(|c| c.is_ascii_digit() || c == '_').len()])
    }
}

fn magnitude(digits: &str, radix: u32) -> Option<u64> {
    let mut digits = digits.chars().filter_map(|c| c.to_digit(radix));
    digits.try_fold(0_u64, |n, digit| n.checked_mul(radix.into())?.checked_add(digit.into()))
}

fn decimal(text: &str) -> f64 {
    text.replace('_', "").parse().expect("the lexer read a decimal number")
}
