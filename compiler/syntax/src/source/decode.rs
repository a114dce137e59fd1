//! From the bytes of a file, as people save it, to text.
//!
//! A byte that is not UTF-8 becomes a private-use character that stands for it, so the text is a
//! `String` and a string literal can still give the byte back unchanged.

use encoding_rs::{Encoding, UTF_8};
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

/// Text with LF for CRLF and no byte-order mark, or in a few words why not. A lone CR stays, since
/// only the lexer knows whether it is in a string.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > MAX_MEGABYTES << 20 {
        return Err(format!("it is larger than {MAX_MEGABYTES} MB, the limit for a source file"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let bytes = &bytes[mark..];
    // The playground's files are all UTF-8, and a decoder would bring it the tables of every encoding.
    let mut text = if encoding == UTF_8 || cfg!(target_family = "wasm") {
        with_stray_bytes(bytes)
    } else {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        with_stray_bytes(text.ok_or("it starts as UTF-16 but is damaged or cut short")?.as_bytes())
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n");
    }
    Ok(text)
}

/// The bytes that [`with_stray_bytes`] has made a text of.
pub fn original_bytes(text: &str) -> Vec<u8> {
    let bytes =
        |c: char| stray_byte(c).map_or_else(|| c.to_string().into_bytes(), |byte| vec![byte]);
    text.chars().flat_map(bytes).collect()
}

/// Any bytes as text, with nothing lost.
pub fn with_stray_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        push_text(&mut text, chunk.valid());
        push_stray(&mut text, chunk.invalid());
    }
    text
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
            assert_eq!(decode(&bytes).unwrap(), "λx.\nx\r𝜆\n");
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
        assert!(decode(b"print_string \"a zero byte: \0\"").is_ok());
        assert!(cause(b"\xFF\xFE1\x002").contains("cut short"));
        assert!(cause(&read(io::repeat(b' ')).unwrap()).contains("limit"));
    }
}
