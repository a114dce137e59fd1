//! What follows an `@` in a format. It never is an error: what is no hint is text.

/// A request to `Format`. `Printf` prints its spelling, and `Scanf` expects that.
#[derive(Clone, Copy)]
pub struct Hint<'a> {
    /// What it asks for. `library/stdlib/formats.ml` has the list.
    pub sign: u8,
    pub numbers: [i64; 2],
    pub spelling: &'a [u8],
}

/// The sign of an `@` and a character that mean nothing to `Format`.
pub const VERBATIM: u8 = b'v';
/// The signs around the `<…>` of a box or a tag that is known only at run time.
pub const DESCRIBE: u8 = b'(';
pub const DESCRIBED: u8 = b')';
pub const WIDTH: u8 = b'<';
pub const FLUSH: Hint = Hint { sign: b'!', numbers: [0, 0], spelling: b"" };

/// How far a `>` is looked for, so that many an unclosed `@[<` takes no quadratic time.
const MAX_DESCRIPTION: usize = 1000;

/// The kinds of box, in the order of their numbers.
const BOXES: [&str; 5] = ["b", "h", "v", "hv", "hov"];

/// The hint that `text` starts with, at its `@`.
pub fn parse(text: &[u8]) -> Option<Hint<'_>> {
    let hint = |sign, numbers, length| Some(Hint { sign, numbers, spelling: &text[..length] });
    match text[1..] {
        [] => None,
        [b'%', b'%', ..] => Some(Hint { sign: b'%', numbers: [0, 0], spelling: b"@%" }),
        [b'%', ..] => None,
        [b',', ..] => hint(b';', [0, 0], 2),
        [b' ', ..] => hint(b';', [1, 0], 2),
        [b';', ..] => match numbers(&text[2..]).as_ref().map(|(all, length)| (&all[..], length)) {
            Some((&[spaces], length)) => hint(b';', [spaces, 0], 2 + length),
            Some((&[spaces, offset], length)) => hint(b';', [spaces, offset], 2 + length),
            _ => hint(b';', [1, 0], 2),
        },
        [b'<', ..] => match numbers(&text[1..]) {
            Some((all, length)) if all.len() == 1 => hint(WIDTH, [all[0], 0], 1 + length),
            _ => hint(VERBATIM, [0, 0], 2),
        },
        [sign @ (b'[' | b'{'), ..] => match bracketed(&text[2..]) {
            None => hint(sign, [0, 0], 2),
            Some(inside) => match known_description(sign, inside) {
                Some(numbers) => hint(sign, numbers, 4 + inside.len()),
                None => hint(DESCRIBE, [0, 0], 2),
            },
        },
        [sign @ (b']' | b'}' | b'.' | b'?' | b'\n' | b'@'), ..] => hint(sign, [0, 0], 2),
        _ => hint(VERBATIM, [0, 0], 2),
    }
}

/// What stands between a leading `<` and the first `>`.
pub fn bracketed(text: &[u8]) -> Option<&[u8]> {
    let inside = text.strip_prefix(b"<")?;
    Some(&inside[..inside.iter().take(MAX_DESCRIPTION).position(|&byte| byte == b'>')?])
}

/// The numbers in a leading `<…>`, and its length.
fn numbers(text: &[u8]) -> Option<(Vec<i64>, usize)> {
    let inside = text.strip_prefix(b"<")?;
    let length = inside.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b'-' | b' '))?;
    let words = str::from_utf8(&inside[..length]).ok()?.split_ascii_whitespace();
    let numbers = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
    (inside[length] == b'>').then_some((numbers, length + 2))
}

/// The kind and the indentation of a box, or nothing of a tag, if the description is plain.
fn known_description(sign: u8, description: &[u8]) -> Option<[i64; 2]> {
    if sign == b'{' {
        return (!description.iter().any(|byte| b"%@".contains(byte))).then_some([0, 0]);
    }
    let description = str::from_utf8(description).ok()?;
    let indent = description.trim_start_matches(|c: char| c.is_ascii_lowercase());
    let kind = match &description[..description.len() - indent.len()] {
        "" => 0,
        kind => BOXES.iter().position(|&known| known == kind)?,
    };
    match indent.trim_matches(' ') {
        "" => Some([kind as i64, 0]),
        indent if indent.starts_with('+') => None,
        indent => Some([kind as i64, indent.parse().ok()?]),
    }
}
