//! What the `STILT_*` environment variables ask of the interpreter.

use std::fmt;
use stilt_syntax::host::{Host, memory};

pub struct Settings {
    pub max_stack: Size,
    pub max_heap: Size,
    /// No variable can change those two.
    pub is_fixed: bool,
    /// Collect whenever the heap has doubled, however small it is.
    pub stress: bool,
    pub statistics: bool,
}

impl Settings {
    pub fn of(host: &dyn Host) -> Result<Self, String> {
        let is_on =
            |name: &str| host.variable(name.as_ref()).is_some_and(|it| !it.is_empty() && it != "0");
        let fixed = host.fixed_limits().map(|limits| limits.map(Size));
        let [stack, heap] = fixed.unwrap_or_else(|| [Size::of(2 << 30), default_heap()]);
        Ok(Self {
            max_stack: Size::from_variable(host, "STILT_MAX_STACK")?.unwrap_or(stack),
            max_heap: Size::from_variable(host, "STILT_MAX_HEAP")?.unwrap_or(heap),
            is_fixed: fixed.is_some(),
            stress: is_on("STILT_GC_STRESS"),
            statistics: is_on("STILT_GC_STATS"),
        })
    }
}

/// The stack and other programs need some too.
fn default_heap() -> Size {
    let quarter = memory::physical().map_or(4 << 30, |bytes| bytes / 4);
    Size::of(quarter.next_multiple_of(256 << 20))
}

/// A number of bytes, written like `256M`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size(pub usize);

impl Size {
    const UNITS: [(char, u32); 3] = [('G', 30), ('M', 20), ('K', 10)];
    /// Cells and slots are numbered in 32 bits, and the heap may briefly be twice its limit.
    const MAX: u64 = 24 << 30;

    fn of(bytes: u64) -> Self {
        Self(bytes.min(Self::MAX).try_into().unwrap_or(usize::MAX))
    }

    fn from_variable(host: &dyn Host, name: &str) -> Result<Option<Self>, String> {
        let Some(text) = host.variable(name.as_ref()).filter(|text| !text.is_empty()) else {
            return Ok(None);
        };
        let size = text.to_str().and_then(Self::parse);
        size.map(Some).ok_or_else(|| {
            format!("{name} must be a size such as 256M or 4G, not `{}`", text.display())
        })
    }

    fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_ascii_uppercase();
        let with_unit = |&(unit, shift)| Some((text.strip_suffix::<char>(unit)?, shift));
        let (digits, shift) = Self::UNITS.iter().find_map(with_unit).unwrap_or((&text, 0));
        let bytes = digits.parse::<u64>().ok()?.checked_mul(1 << shift)?;
        (bytes > 0).then(|| Self::of(bytes))
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let bytes = self.0 as u64;
        match Self::UNITS.iter().find(|(_, shift)| bytes.trailing_zeros() >= *shift) {
            Some((unit, shift)) => write!(f, "{}{unit}", bytes >> shift),
            None => write!(f, "{bytes}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Size;

    #[test]
    fn sizes_print_in_their_largest_whole_unit() {
        for (text, shown) in [("256M", "256M"), ("2048m", "2G"), ("1536K", "1536K"), ("7", "7")] {
            assert_eq!(Size::parse(text).unwrap().to_string(), shown);
        }
    }

    #[test]
    fn malformed_sizes_are_refused() {
        for text in ["M", "0", "-1M", "1.5G", "lots", "99999999999999G"] {
            assert_eq!(Size::parse(text), None, "{text}");
        }
    }
}
