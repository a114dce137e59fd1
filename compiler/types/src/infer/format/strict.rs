//! The flags and sizes that OCaml allows in a directive. It refuses those that would have no effect.

/// A directive between its `%` and its letter. A `0` without a width is the width.
pub struct Modifiers<'a> {
    pub skipped: bool,
    pub flags: &'a [u8],
    pub has_width: bool,
    /// What follows the `.`.
    pub precision: Option<&'a [u8]>,
}

impl Modifiers<'_> {
    pub fn problem(&self, letter: u8) -> Option<&'static str> {
        let has = |flag| self.flags.contains(&flag);
        let (flags, takes_width, takes_precision): (&[u8], _, _) = match letter {
            b'd' | b'i' => (b"-0+ #", true, !self.skipped),
            b'u' | b'x' | b'X' | b'o' => (b"-0#", true, !self.skipped),
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H' => (b"-0+ #", true, true),
            b's' | b'S' | b'b' | b'B' => (b"-", true, false),
            b'[' | b'{' | b'(' => (b"", true, false),
            _ => (b"", false, false),
        };
        let is_int = b"diuxXo".contains(&letter);
        let applies = |&flag: &u8| match flag {
            b'0' if !self.has_width => takes_width || letter == b'c',
            _ => flags.contains(&flag) && (flag == b'#' || !self.skipped),
        };
        let repeats = |(at, flag)| self.flags[..at].contains(flag);
        let clash = |(a, b)| has(a) && has(b);
        Some(match self.precision {
            _ if self.flags.iter().enumerate().any(repeats) => "repeats a flag",
            _ if !self.flags.iter().all(applies) => "has a flag that does not apply to it",
            _ if has(b'-') && !self.has_width => "needs a width after its `-`",
            _ if [(b'-', b'0'), (b'+', b' ')].into_iter().any(clash)
                || is_int && [(b'#', b'+'), (b'#', b' ')].into_iter().any(clash) =>
            {
                "has flags that exclude each other"
            }
            _ if self.has_width && !takes_width => "cannot have a width",
            Some(_) if !takes_precision => "cannot have a precision",
            Some([] | [b'-', ..]) => "needs a number after its `.`",
            Some(_) if is_int && has(b'0') && self.has_width => {
                "cannot have both the flag `0` and a precision"
            }
            _ => return None,
        })
    }
}
