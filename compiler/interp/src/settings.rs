//! What the `STILT_*` environment variables ask of the interpreter.

use stilt_limits::Size;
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
        let [stack, heap] = fixed.unwrap_or_else(|| [capped(2 << 30), default_heap()]);
        Ok(Self {
            max_stack: size(host, "STILT_MAX_STACK")?.unwrap_or(stack),
            max_heap: size(host, "STILT_MAX_HEAP")?.unwrap_or(heap),
            is_fixed: fixed.is_some(),
            stress: is_on("STILT_GC_STRESS"),
            statistics: is_on("STILT_GC_STATS"),
        })
    }
}

/// The stack and other programs need some too.
fn default_heap() -> Size {
    let quarter = memory::physical().map_or(4 << 30, |bytes| bytes / 4);
    capped(quarter.next_multiple_of(256 << 20))
}

/// Cells and slots are numbered in 32 bits, and the heap may briefly be twice its limit.
fn capped(bytes: u64) -> Size {
    Size::saturating(bytes.min(24 << 30))
}

fn size(host: &dyn Host, name: &str) -> Result<Option<Size>, String> {
    let Some(text) = host.variable(name.as_ref()).filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    match Size::parse(text.as_encoded_bytes()) {
        Some(Size(bytes)) => Ok(Some(capped(bytes as u64))),
        None => Err(format!("{name}{}{}`", Size::EXPECTED, text.display())),
    }
}
