//! From the bytes of a file, as people save it, to text.
//!
//! A byte that is not UTF-8 becomes a private-use character that stands for it, so the text is a
//! `String` and a string literal can still give the byte back unchanged.

use std::io::{self, Read};

/// The size of the largest source file, in megabytes.
const MAX_MEGABYTES: usize = 32;

/// The character `STRAY_BYTES + b` stands for the byte `b`, which is at least 128.
const STRAY_BYTES: u32 = 0x10FF00;

/// The byte that a character of decoded text stands for, if it was not UTF-8.
pub fn stray_byte(c: char) -> Option<u8> {
    u8::try_from(u32::from(c).checked_sub(STRAY_BYTES)?).ok().filter(|byte| !byte.is_ascii())
}

/// The bytes of a stream. An endless one is cut where [`decode`] will refuse it.
pub fn read(stream: impl Read) -> Result<Vec<u8>, String> {
    let mut bytes = vec![];
    stream.take((MAX_MEGABYTES << 20) as u64 + 1).read_to_end(&mut bytes).map_err(cause)?;
    Ok(bytes)
}

pub(super) fn cause(error: io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::PermissionDenied => "permission denied".into(),
        _ => error.to_string(),
    }
}

/// Text with `\n` for every line end and no byte-order mark, or in a few words why not.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > MAX_MEGABYTES << 20 {
        return Err(format!("it is larger than {MAX_MEGABYTES} MB, the limit for a source file"));
    }
    let mut text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err("it is in UTF-32; save it as UTF-8".into());
        }
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes)?,
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => from_utf8(rest),
    };
    if is_binary(&text) {
        return Err(if looks_like_utf16(bytes) {
            "it seems to be in UTF-16 without a byte-order mark; save it as UTF-8".into()
        } else {
            "it is a binary file, not source text".into()
        });
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

fn from_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        push_text(&mut text, chunk.valid());
        push_stray(&mut text, chunk.invalid());
    }
    text
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    match String::from_utf16(&units) {
        Ok(text) if odd.is_empty() => Ok(from_utf8(text.as_bytes())),
        _ => Err("it starts as UTF-16 but is damaged or cut short".into()),
    }
}

/// A real character from the range of stand-ins is kept as its bytes, so that nothing is lost.
fn push_text(text: &mut String, valid: &str) {
    if valid.is_ascii() {
        return text.push_str(valid);
    }
    for c in valid.chars() {
        match stray_byte(c) {
            Some(_) => push_stray(text, c.encode_utf8(&mut [0; 4]).as_bytes()),
            None => text.push(c),
        }
    }
}

fn push_stray(text: &mut String, bytes: &[u8]) {
    text.extend(bytes.iter().filter_map(|&byte| char::from_u32(STRAY_BYTES + u32::from(byte))));
}

/// A lone zero byte in a text is left for the lexer, which can say where it is.
fn is_binary(text: &str) -> bool {
    let is_odd = |&c: &char| c.is_control() && !c.is_whitespace() || stray_byte(c).is_some();
    text.contains('\0') && text.chars().filter(is_odd).count() * 20 > text.chars().count()
}

/// Source is mostly ASCII, so in UTF-16 most pairs of bytes hold exactly one zero, on one side.
fn looks_like_utf16(bytes: &[u8]) -> bool {
    let (pairs, _) = bytes.as_chunks::<2>();
    [0, 1].into_iter().any(|zero| {
        let ascii = pairs.iter().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count();
        ascii * 4 > pairs.len() * 3
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }

    #[test]
    fn encodings_and_line_ends_give_the_same_text() {
        let text = "\u{FEFF}λx.\r\nx\r𝜆\n";
        for bytes in [text.into(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)] {
            assert_eq!(decode(&bytes).unwrap(), "λx.\nx\n𝜆\n");
        }
    }

    #[test]
    fn stray_bytes_come_back_unchanged() {
        let bytes = b"\x9A\xE8\xF4\x8F\xBE\x80";
        let back: Option<Vec<u8>> = decode(bytes).unwrap().chars().map(stray_byte).collect();
        assert_eq!(back.unwrap(), bytes);
    }

    #[test]
    fn what_is_not_source_gets_its_cause() {
        let cause = |bytes: &[u8]| decode(bytes).unwrap_err();
        assert!(cause(b"\x7FELF\x02\x01\0\0\0\0").contains("binary"));
        assert!(decode(b"print_string \"a zero byte: \0\"").is_ok());
        assert!(cause(&utf16("1 + 2", u16::to_le_bytes)).contains("byte-order mark"));
        assert!(cause(b"\xFF\xFE\0\x001\0\0\0").contains("UTF-32"));
        assert!(cause(b"\xFF\xFE1\x002").contains("cut short"));
        assert!(cause(&read(io::repeat(b' ')).unwrap()).contains("limit"));
    }
}
