//! The syntax of format strings.

use super::hint::{self, Hint};
use super::strict::Modifiers;
use std::ops::Range;

/// The widest field and the longest precision that a format may ask for in digits.
const MAX_SIZE: i64 = 100_000_000;
/// How deep `%(` and `%{` may nest. Each level multiplies the code.
const MAX_DEPTH: usize = 3;
/// How many `%(` a literal may have. The code for the rest of a format nests inside each.
const MAX_SUBSTITUTIONS: usize = 1_000;

pub struct Format<'a> {
    pub source: &'a [u8],
    pub pieces: Vec<Piece<'a>>,
}

pub enum Piece<'a> {
    /// `%,` is the empty text.
    Text(&'a [u8]),
    Hint(Hint<'a>),
    /// `%!`
    Flush,
    /// `%a`
    PrinterAndValue,
    /// `%t`
    Printer,
    Conversion(Conversion<'a>),
}

pub struct Conversion<'a> {
    /// `%_`
    pub skipped: bool,
    /// One bit for each of `FLAGS`.
    pub flags: i64,
    pub width: Option<Size>,
    pub precision: Option<Size>,
    pub letter: u8,
    pub kind: Kind<'a>,
}

pub enum Kind<'a> {
    Int,
    /// An integer of the type of this module.
    Sized(&'static str),
    /// `%l`, `%n`, `%N` and `%L`
    Counter,
    Float,
    String,
    Char,
    Bool,
    /// `%[…]`, as a bit for each byte.
    Set([u8; 32]),
    /// `%r`
    Reader,
    /// `%{…%}`
    Digest(Format<'a>),
    /// `%(…%)`
    Substitution(Format<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Size {
    Fixed(i64),
    /// `*`
    Argument,
}

const FLAGS: &[u8] = b"-0+ #";
pub const LEFT_FLAG: i64 = 1 << 0;
pub const ZERO_FLAG: i64 = 1 << 1;

pub struct Error {
    /// The bytes of the directive.
    pub range: Range<usize>,
    pub problem: &'static str,
}

/// Unless the format is one that `Scanf` may take, what only that module knows is an error.
/// If it `is_strict`, so is what OCaml refuses.
pub fn parse(text: &[u8], scanning: bool, is_strict: bool) -> Result<Format<'_>, Error> {
    Reader { text, at: 0, start: 0, depth: 0, substitutions: 0, scanning, is_strict }.format(None)
}

impl Format<'_> {
    /// The plainest format of the same type.
    pub fn digest(&self) -> String {
        let digest = |piece: &Piece| match piece {
            Piece::PrinterAndValue => "%a".into(),
            Piece::Printer => "%t".into(),
            Piece::Conversion(conversion) => conversion.digest(),
            _ => String::new(),
        };
        self.pieces.iter().map(digest).collect()
    }
}

impl Conversion<'_> {
    /// How many of its sizes are arguments.
    pub fn stars(&self) -> usize {
        [self.width, self.precision].iter().filter(|&&size| size == Some(Size::Argument)).count()
    }

    fn digest(&self) -> String {
        let value = match &self.kind {
            Kind::Reader if self.skipped => "%_r",
            Kind::Substitution(inner) if self.skipped => return inner.digest(),
            _ if self.skipped => "",
            Kind::Int | Kind::Counter => "%i",
            Kind::Sized("Int32") => "%li",
            Kind::Sized("Int64") => "%Li",
            Kind::Sized(_) => "%ni",
            Kind::Float => "%f",
            Kind::String | Kind::Set(_) => "%s",
            Kind::Char => "%c",
            Kind::Bool => "%B",
            Kind::Reader => "%r",
            Kind::Digest(inner) => &format!("%{{{}%}}", inner.digest()),
            Kind::Substitution(inner) => &format!("%({}%)", inner.digest()),
        };
        "%i".repeat(self.stars()) + value
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    text: &'a [u8],
    at: usize,
    /// Where the directive that is being read starts.
    start: usize,
    depth: usize,
    substitutions: usize,
    scanning: bool,
    is_strict: bool,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<u8> {
        self.next_if(|_| true)
    }

    fn next_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = self.text.get(self.at).copied().filter(|&byte| wanted(byte))?;
        self.at += 1;
        Some(byte)
    }

    fn take(&mut self, wanted: u8) -> bool {
        self.next_if(|byte| byte == wanted).is_some()
    }

    fn error(&self, problem: &'static str) -> Error {
        Error { range: self.start..self.at, problem }
    }

    /// Reads up to a `%` and `closer`, or else to the end.
    fn format(&mut self, closer: Option<u8>) -> Result<Format<'a>, Error> {
        let (opening, mut pieces) = (*self, vec![]);
        loop {
            self.start = self.at;
            match (&self.text[self.at..], closer) {
                ([], None) => break,
                ([], Some(_)) => return Err(opening.error("is not closed")),
                (&[b'%', byte, ..], Some(closer)) if byte == closer => {
                    self.at += 2;
                    break;
                }
                ([b'%', ..], _) => pieces.push(self.directive()?),
                ([b'@', ..], _) => self.hint(&mut pieces)?,
                _ => {
                    while self.next_if(|byte| !b"%@".contains(&byte)).is_some() {}
                    pieces.push(Piece::Text(&self.text[self.start..self.at]));
                }
            }
        }
        Ok(Format { source: &self.text[opening.at..self.start], pieces })
    }

    fn hint(&mut self, pieces: &mut Vec<Piece<'a>>) -> Result<(), Error> {
        let Some(mut hint) = hint::parse(&self.text[self.at..]) else {
            self.at += 1;
            pieces.push(Piece::Text(b"@"));
            return Ok(());
        };
        self.at += hint.spelling.len() + usize::from(hint.sign == b'%');
        if hint.sign == hint::DESCRIBE && self.depth >= MAX_DEPTH {
            hint.sign = hint.spelling[1];
        }
        pieces.push(Piece::Hint(hint));
        if hint.sign == hint::DESCRIBE {
            let end = self.at + hint::bracketed(&self.text[self.at..]).map_or(0, |it| it.len() + 2);
            let mut inner = Reader { text: &self.text[..end], depth: self.depth + 1, ..*self };
            pieces.extend(inner.format(None)?.pieces);
            let numbers = [hint.spelling[1].into(), 0];
            pieces.push(Piece::Hint(Hint { sign: hint::DESCRIBED, numbers, spelling: b"" }));
            (self.at, self.substitutions) = (end, inner.substitutions);
        }
        Ok(())
    }

    fn directive(&mut self) -> Result<Piece<'a>, Error> {
        self.at += 1;
        let (skipped, mut flags) = (self.take(b'_'), 0);
        let (text, first_flag) = (self.text, self.at);
        while let Some(flag) = self.next_if(|byte| FLAGS.contains(&byte)) {
            flags |= FLAGS.iter().position(|&known| known == flag).map_or(0, |bit| 1 << bit);
        }
        let written = &text[first_flag..self.at];
        let width = self.size()?;
        let mut modifiers =
            Modifiers { skipped, flags: written, has_width: width.is_some(), precision: None };
        let mut precision = None;
        if self.take(b'.') {
            let start = self.at;
            // As in OCaml, a minus sign here is the flag.
            flags |= if self.take(b'-') { LEFT_FLAG } else { 0 };
            precision = self.size()?.or(Some(Size::Fixed(0)));
            modifiers.precision = Some(&text[start..self.at]);
        }
        let mut letter = self.next().ok_or_else(|| self.error("is not finished"))?;
        let other = match letter {
            b'a' if !skipped => Some(Piece::PrinterAndValue),
            b't' if !skipped => Some(Piece::Printer),
            b'!' => Some(Piece::Flush),
            b'%' | b'@' => Some(Piece::Text(&text[self.at - 1..self.at])),
            b',' => Some(Piece::Text(b"")),
            _ => None,
        };
        let allow = |it: &Self, letter| match modifiers.problem(letter) {
            Some(problem) if it.is_strict => Err(it.error(problem)),
            _ => Ok(()),
        };
        if let Some(piece) = other {
            return allow(self, letter).map(|()| piece);
        }
        let kind = self.kind(&mut letter)?;
        allow(self, letter)?;
        // As in OCaml, text has no precision, and takes one for its width if it lacks that.
        let (width, precision) = match (width, &kind) {
            (None, Kind::String | Kind::Bool) if flags & ZERO_FLAG == 0 => (precision, None),
            _ => (width, precision),
        };
        let conversion = Conversion { skipped, flags, width, precision, letter, kind };
        let only_scans = skipped || matches!(conversion.kind, Kind::Set(_) | Kind::Reader);
        if only_scans && !self.scanning {
            Err(self.error("is only for `Scanf`"))
        } else if only_scans && conversion.stars() > 0 {
            Err(self.error("cannot take its size from an argument"))
        } else {
            Ok(Piece::Conversion(conversion))
        }
    }

    /// Reads the rest of a conversion. The letter of `%ld` and its kin is the second.
    fn kind(&mut self, letter: &mut u8) -> Result<Kind<'a>, Error> {
        const INTEGERS: &[u8] = b"diuxXo";
        Ok(match *letter {
            byte if INTEGERS.contains(&byte) => Kind::Int,
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => Kind::Float,
            b's' | b'S' => Kind::String,
            b'c' | b'C' => Kind::Char,
            b'b' | b'B' => Kind::Bool,
            b'N' => Kind::Counter,
            b'l' | b'L' | b'n' => match self.next_if(|byte| INTEGERS.contains(&byte)) {
                None => Kind::Counter,
                Some(second) => Kind::Sized(match std::mem::replace(letter, second) {
                    b'l' => "Int32",
                    b'L' => "Int64",
                    _ => "Nativeint",
                }),
            },
            b'[' => Kind::Set(self.set().ok_or_else(|| self.error("is not closed"))?),
            b'r' => Kind::Reader,
            b'{' => Kind::Digest(self.nested(b'}')?),
            b'(' => Kind::Substitution(self.nested(b')')?),
            _ => {
                while self.next_if(|byte| byte & 0xc0 == 0x80).is_some() {}
                return Err(self.error("is not a conversion"));
            }
        })
    }

    fn nested(&mut self, closer: u8) -> Result<Format<'a>, Error> {
        if self.depth >= MAX_DEPTH {
            return Err(self.error("is nested deeper than the limit of 3"));
        }
        self.substitutions += usize::from(closer == b')');
        if self.substitutions > MAX_SUBSTITUTIONS {
            return Err(self.error("is used more often than the limit of 1000"));
        }
        let mut inner = Reader { depth: self.depth + 1, scanning: true, ..*self };
        let format = inner.format(Some(closer))?;
        (self.at, self.substitutions) = (inner.at, inner.substitutions);
        let reads = |piece: &Piece| {
            matches!(piece, Piece::Conversion(Conversion { kind: Kind::Reader, .. }))
        };
        if closer == b')' && format.pieces.iter().any(reads) {
            return Err(self.error("is not supported: `%r` cannot stand inside `%(`"));
        }
        Ok(format)
    }

    /// What follows `%[`. The first member may be `]`, and the last `-`.
    fn set(&mut self) -> Option<[u8; 32]> {
        let (negated, mut bits) = (self.take(b'^'), [0; 32]);
        loop {
            let low = self.member()?;
            let is_range = matches!(self.text[self.at..], [b'-', next, ..] if next != b']');
            let high = if is_range && self.take(b'-') { self.member()? } else { low };
            (low..=high).for_each(|byte| bits[usize::from(byte / 8)] |= 1 << (byte % 8));
            if self.take(b']') {
                return Some(if negated { bits.map(|byte: u8| !byte) } else { bits });
            }
        }
    }

    fn member(&mut self) -> Option<u8> {
        match self.next()? {
            b'%' => self.next_if(|byte| b"%@".contains(&byte)).or(Some(b'%')),
            byte => Some(byte),
        }
    }

    fn size(&mut self) -> Result<Option<Size>, Error> {
        if self.take(b'*') {
            return Ok(Some(Size::Argument));
        }
        let mut size = None;
        while let Some(digit) = self.next_if(|byte| byte.is_ascii_digit()) {
            size = Some((size.unwrap_or(0) * 10 + i64::from(digit - b'0')).min(MAX_SIZE + 1));
        }
        if size > Some(MAX_SIZE) {
            Err(self.error("is wider than the limit of 100000000"))
        } else {
            Ok(size.map(Size::Fixed))
        }
    }
}
