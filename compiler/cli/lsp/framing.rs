//! The protocol's headers. The reader of `lsp_server` gives up at the first that is malformed, and
//! allocates whatever length one claims. This one finds the next message.

use std::io::{self, BufRead, Read};

const LENGTH: &str = "content-length:";
/// The largest source file fits, however it is escaped.
const MAX_BODY: u64 = 256 << 20;
const MAX_LINE: u64 = 1 << 20;

pub fn frame(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

/// The body of the next message, unless the input has ended.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut bytes = vec![];
        if input.take(MAX_LINE).read_until(b'\n', &mut bytes)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        // What is left of a broken message may stand before the header, on its line.
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse().ok().filter(|&length| length <= MAX_BODY);
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            bytes.clear();
            input.take(length).read_to_end(&mut bytes)?;
            replace_lone_surrogates(&mut bytes);
            return Ok(Some(bytes));
        }
    }
}

/// An editor's text may hold half of a surrogate pair, which `serde_json` refuses. U+FFFD is as wide.
fn replace_lone_surrogates(body: &mut [u8]) {
    let unit = |body: &[u8], at: usize| {
        let digits = body.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(distance) = body.iter().skip(at).position(|&byte| byte == b'\\') {
        at += distance;
        match [unit(body, at), unit(body, at + 6)] {
            [Some(0xd800..0xdc00), Some(0xdc00..0xe000)] => at += 6,
            [Some(0xd800..0xe000), _] => body[at + 2..at + 6].copy_from_slice(b"fffd"),
            _ => {}
        }
        at += 2;
    }
}
