//! Sizes as the `STILT_MAX_*` variables and the messages write them.

use core::fmt;

/// A number of bytes, written with the largest unit that divides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size(pub usize);

const UNITS: [(&str, usize); 3] = [("G", 1 << 30), ("M", 1 << 20), ("K", 1 << 10)];

impl Size {
    /// What a message says between the name of a variable and a value that is no size.
    pub const EXPECTED: &str = " must be a size such as 256M or 4G, not `";
    /// More than any machine has, yet small enough to reserve and to compute with.
    const LARGEST: u64 = 1 << 43;

    /// This many bytes, or as many as there are addresses.
    pub fn saturating(bytes: u64) -> Self {
        Self(bytes.try_into().unwrap_or(usize::MAX))
    }

    pub fn parse(text: &[u8]) -> Option<Self> {
        let text = text.trim_ascii();
        let text = text.strip_prefix(b"+").unwrap_or(text);
        let (digits, last) = text.split_at(text.len().checked_sub(1)?);
        let bytes = match UNITS.iter().find(|(unit, _)| last.eq_ignore_ascii_case(unit.as_bytes()))
        {
            Some(&(_, unit)) => number(digits)?.checked_mul(unit as u64)?,
            None => number(text)?,
        };
        (bytes > 0).then_some(Self::saturating(bytes.min(Self::LARGEST)))
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let whole = UNITS.iter().find(|(_, bytes)| self.0.is_multiple_of(*bytes));
        let (unit, bytes) = whole.unwrap_or(&("", 1));
        write!(out, "{}", self.0 / bytes)?;
        out.write_str(unit)
    }
}

/// A number in decimal, with any white space around it.
#[inline(never)]
pub(crate) fn number(text: &[u8]) -> Option<u64> {
    let digits = Some(text.trim_ascii()).filter(|digits| !digits.is_empty())?;
    digits.iter().try_fold(0_u64, |number, &digit| {
        number.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?.into())
    })
}

/// Says what sets a limit, and to what.
pub struct Limit(pub &'static str, pub Size);

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.0)?;
        write!(out, " sets the limit, now {}", self.1)
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;
    use std::string::ToString;

    #[test]
    fn sizes_print_in_their_largest_whole_unit() {
        for (text, shown) in [("256M", "256M"), (" 2048m", "2G"), ("1536K", "1536K"), ("+7", "7")] {
            assert_eq!(Size::parse(text.as_bytes()).unwrap().to_string(), shown);
        }
    }

    #[test]
    fn malformed_sizes_are_refused() {
        for text in
            ["M", "-1", "-1M", "0", "1.5G", "lots", "99999999999999G", "99999999999999999999G"]
        {
            assert_eq!(Size::parse(text.as_bytes()), None, "{text}");
        }
    }
}
