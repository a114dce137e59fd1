//! The syntax of format strings.

use std::ops::Range;

/// The widest field and the longest precision that a format may ask for in digits.
const MAX_SIZE: i64 = 100_000_000;

#[derive(Debug, PartialEq, Eq)]
pub enum Piece {
    Text(Vec<u8>),
    Conversion(Conversion),
    /// `%a`
    PrinterAndValue,
    /// `%t`
    Printer,
    /// `%!`
    Flush,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Conversion {
    /// One bit for each of `FLAGS`.
    pub flags: i64,
    pub width: Option<Size>,
    pub precision: Option<Size>,
    pub letter: u8,
    /// The function of `Printf` that converts the value.
    pub function: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Fixed(i64),
    /// `*`
    Argument,
}

const FLAGS: &[u8] = b"-0+ #";

#[derive(Debug, PartialEq, Eq)]
pub struct Error {
    /// The bytes of the directive.
    pub range: Range<usize>,
    pub problem: &'static str,
}

pub fn parse(text: &[u8]) -> Result<Vec<Piece>, Error> {
    let (mut reader, mut pieces) = (Reader { text, at: 0 }, vec![]);
    while let Some(byte) = reader.next() {
        let start = reader.at - 1;
        let piece = if byte == b'%' { reader.directive() } else { Ok(Piece::Text(vec![byte])) };
        match (
            piece.map_err(|problem| Error { range: start..reader.at, problem })?,
            pieces.last_mut(),
        ) {
            (Piece::Text(more), Some(Piece::Text(text))) => text.extend(more),
            (Piece::Text(text), _) if text.is_empty() => {}
            (piece, _) => pieces.push(piece),
        }
    }
    Ok(pieces)
}

struct Reader<'a> {
    text: &'a [u8],
    at: usize,
}

impl Reader<'_> {
    fn next(&mut self) -> Option<u8> {
        self.next_if(|_| true)
    }

    fn next_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = self.text.get(self.at).copied().filter(|&byte| wanted(byte))?;
        self.at += 1;
        Some(byte)
    }

    /// What follows a `%`.
    fn directive(&mut self) -> Result<Piece, &'static str> {
        let mut flags = 0;
        while let Some(flag) = self.next_if(|byte| FLAGS.contains(&byte)) {
            flags |= FLAGS.iter().position(|&known| known == flag).map_or(0, |bit| 1 << bit);
        }
        let width = self.size()?;
        let precision = match self.next_if(|byte| byte == b'.') {
            Some(_) => self.size()?.or(Some(Size::Fixed(0))),
            None => None,
        };
        let letter = self.next().ok_or("is not finished")?;
        let function = match letter {
            b'd' | b'i' | b'u' | b'x' | b'X' | b'o' => "_int",
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => "_float",
            b's' | b'S' => "_string",
            b'c' | b'C' => "_char",
            b'b' | b'B' => "_bool",
            b'a' => return Ok(Piece::PrinterAndValue),
            b't' => return Ok(Piece::Printer),
            b'!' => return Ok(Piece::Flush),
            b'%' | b'@' => return Ok(Piece::Text(vec![letter])),
            b',' => return Ok(Piece::Text(vec![])),
            b'l' | b'L' | b'n' => {
                self.next_if(|byte| byte.is_ascii_alphabetic());
                return Err("is not supported: every integer is an `int`, with 64 bits");
            }
            b'(' | b'{' => return Err("is not supported: a format cannot take another format"),
            _ => {
                while self.next_if(|byte| byte & 0xc0 == 0x80).is_some() {}
                return Err("is not a conversion");
            }
        };
        Ok(Piece::Conversion(Conversion { flags, width, precision, letter, function }))
    }

    fn size(&mut self) -> Result<Option<Size>, &'static str> {
        if self.next_if(|byte| byte == b'*').is_some() {
            return Ok(Some(Size::Argument));
        }
        let mut size = None;
        while let Some(digit) = self.next_if(|byte| byte.is_ascii_digit()) {
            size = Some((size.unwrap_or(0) * 10 + i64::from(digit - b'0')).min(MAX_SIZE + 1));
        }
        if size > Some(MAX_SIZE) {
            Err("is wider than the limit of 100000000")
        } else {
            Ok(size.map(Size::Fixed))
        }
    }
}
