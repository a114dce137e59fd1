//! The text of a value being printed. Code generated for its type supplies the pieces.

use crate::strings::{Bytes, format_float};
use crate::{Global, channels, memory, process};
use alloc::{collections::BTreeSet, format, vec::Vec};

static TEXT: Global<Vec<u8>> = Global::new(Vec::new());
/// The mutable objects that the printer is inside. Printing allocates nothing, so none moves.
static OPEN: Global<BTreeSet<usize>> = Global::new(BTreeSet::new());

#[inline(never)]
fn push(bytes: &[u8]) {
    // SAFETY: the reference ends here.
    let text = unsafe { TEXT.get() };
    memory::reserve(text, bytes.len());
    text.extend_from_slice(bytes);
}

pub fn take() -> Vec<u8> {
    // SAFETY: the reference ends here.
    let text = core::mem::take(unsafe { TEXT.get() });
    memory::give(text.capacity());
    text
}

/// As the argument of a constructor, a negative number needs parentheses.
fn push_number(text: &str, argument: i64) {
    if argument != 0 && text.starts_with('-') {
        [b"(", text.as_bytes(), b")"].into_iter().for_each(push);
    } else {
        push(text.as_bytes());
    }
}

fn push_quoted(bytes: &[u8], quote: u8, is_utf8: bool) {
    push(&[quote]);
    for &byte in bytes {
        match byte {
            b'\n' => push(b"\\n"),
            b'\t' => push(b"\\t"),
            b'\r' => push(b"\\r"),
            8 => push(b"\\b"),
            _ if byte == b'\\' || byte == quote => push(&[b'\\', byte]),
            b' '..=b'~' => push(&[byte]),
            128.. if is_utf8 => push(&[byte]),
            _ => push(format!("\\{byte:03}").as_bytes()),
        }
    }
    push(&[quote]);
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_text(text: Bytes) {
    push(text.get());
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_int(n: i64, argument: i64) {
    push_number(&format!("{n}"), argument);
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_float(x: f64, argument: i64) {
    match x {
        f64::INFINITY => push(b"infinity"),
        f64::NEG_INFINITY => push(b"neg_infinity"),
        _ if x.is_nan() => push(b"nan"),
        _ => push_number(&format!("{x:?}"), argument),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_char(byte: i64) {
    push_quoted(&[byte as u8], b'\'', false);
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_string(text: Bytes) {
    push_quoted(text.get(), b'"', true);
}

/// As `%S` does.
#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_escaped(text: Bytes) {
    push_quoted(text.get(), b'"', false);
}

/// As `string_of_float` does.
#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_short_float(x: f64) {
    let mut room = [0; 32];
    let length = format_float(b'g', 12, x, &mut room);
    push(&room[..length]);
    if !room.iter().any(|byte| b".en".contains(byte)) {
        push(b".");
    }
}

/// Returns false if the object is being printed already.
#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_enter(object: usize) -> i64 {
    // SAFETY: the reference ends here.
    unsafe { OPEN.get() }.insert(object).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_leave(object: usize) {
    // SAFETY: the reference ends here.
    unsafe { OPEN.get() }.remove(&object);
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_take(into: Bytes) -> i64 {
    into.fill_from(&take())
}

/// Writes the text as a line of standard output.
#[unsafe(no_mangle)]
pub extern "C" fn stilt_show_print() {
    push(b"\n");
    process::check_output(channels::write_output(&take()));
}
