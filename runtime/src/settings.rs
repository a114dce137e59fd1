//! The limits and switches that the environment sets.

use crate::libc;
use alloc::{format, string::String};
use core::ffi::CStr;
use core::fmt;

pub struct Settings {
    pub max_stack: Size,
    pub max_heap: Size,
    pub stress: bool,
    pub statistics: bool,
}

impl Settings {
    pub fn from_environment() -> Result<Self, String> {
        // Under `ulimit -v` the stack, the heap and the host share what there is.
        let mut address_space = [usize::MAX; 2];
        libc::getrlimit(libc::RLIMIT_AS, &mut address_space);
        let share = Size((address_space[0] / 4) >> 20 << 20);
        let memory = libc::sysconf(libc::SC_PHYS_PAGES) as usize * libc::PAGE;
        Ok(Self {
            max_stack: size(c"STILT_MAX_STACK", Size(2 << 30))?.min(share),
            max_heap: size(c"STILT_MAX_HEAP", Size((memory / 4 * 3) >> 20 << 20))?.min(share),
            stress: switch(c"STILT_GC_STRESS"),
            statistics: switch(c"STILT_GC_STATS"),
        })
    }
}

pub fn variable(name: &CStr) -> Option<&'static [u8]> {
    // SAFETY: `getenv` gives null or a C string, and nothing here changes the environment.
    unsafe {
        let value = libc::getenv(name.as_ptr());
        (!value.is_null()).then(|| CStr::from_ptr(value).to_bytes())
    }
}

fn switch(name: &CStr) -> bool {
    variable(name).is_some_and(|value| !matches!(value, b"" | b"0"))
}

fn size(name: &CStr, default: Size) -> Result<Size, String> {
    let Some(text) = variable(name).filter(|text| !text.is_empty()) else { return Ok(default) };
    Size::parse(text).ok_or_else(|| {
        let (name, text) = (name.to_string_lossy(), String::from_utf8_lossy(text));
        format!("{name} must be a size such as 256M or 4G, not `{text}`")
    })
}

/// A number of bytes, written with the largest unit that divides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size(pub usize);

const UNITS: [(char, usize); 3] = [('G', 1 << 30), ('M', 1 << 20), ('K', 1 << 10)];

impl Size {
    /// More than any machine has, yet small enough to reserve and to compute with.
    const LARGEST: usize = 1 << 43;

    fn parse(text: &[u8]) -> Option<Self> {
        let text = str::from_utf8(text).ok()?.trim().to_ascii_uppercase();
        let with_unit = UNITS.iter().find_map(|&(unit, n)| Some((text.strip_suffix(unit)?, n)));
        let (digits, unit) = with_unit.unwrap_or((&text, 1));
        let bytes = digits.parse::<usize>().ok()?.checked_mul(unit)?;
        (bytes > 0).then_some(Self(bytes.min(Self::LARGEST)))
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match UNITS.iter().find(|(_, bytes)| self.0.is_multiple_of(*bytes)) {
            Some((unit, bytes)) => write!(out, "{}{unit}", self.0 / bytes),
            None => write!(out, "{}", self.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_read_back_as_written() {
        for text in ["256M", "4G", "1536K", "1000"] {
            assert_eq!(format!("{}", Size::parse(text.as_bytes()).unwrap()), text);
        }
    }

    #[test]
    fn malformed_sizes_are_refused() {
        for text in ["M", "-1", "0", "1.5G", "lots", "99999999999999999999G"] {
            assert_eq!(Size::parse(text.as_bytes()), None, "{text}");
        }
    }
}
