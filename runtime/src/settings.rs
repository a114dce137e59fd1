//! The limits and switches that the environment sets.

use crate::libc;
use core::ffi::CStr;
use stilt_limits::Size;

pub struct Settings {
    pub max_stack: Size,
    pub max_heap: Size,
    pub stress: bool,
    pub statistics: bool,
}

/// A variable that should hold a size.
pub struct Malformed {
    pub name: &'static CStr,
    pub text: &'static [u8],
}

impl Settings {
    pub fn from_environment() -> Result<Self, Malformed> {
        let memory = libc::sysconf(libc::SC_PHYS_PAGES) as usize * libc::page_size();
        Ok(Self {
            max_stack: size(c"STILT_MAX_STACK", Size(2 << 30))?,
            max_heap: size(c"STILT_MAX_HEAP", Size((memory / 4 * 3) >> 20 << 20))?,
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

fn size(name: &'static CStr, default: Size) -> Result<Size, Malformed> {
    let Some(text) = variable(name).filter(|text| !text.is_empty()) else { return Ok(default) };
    Size::parse(text).ok_or(Malformed { name, text })
}
