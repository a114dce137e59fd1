//! The limits on a process's memory: how the user writes them, and which ones the system sets.
//!
//! The compiler, the interpreter and the runtime of compiled programs all use this crate. The last
//! is compiled outside Cargo, so it has no dependencies and no `std`. It never allocates, so an
//! allocator or a signal's handler may call it.

#![no_std]

mod ceiling;
#[cfg(target_os = "linux")]
mod cgroup;
mod size;

pub use ceiling::{Ceiling, SystemLimit};
pub use size::{Limit, Size};

/// Other systems have no control groups.
#[cfg(not(target_os = "linux"))]
mod cgroup {
    pub fn limit(_root: &[u8]) -> Option<u64> {
        None
    }

    pub fn resident() -> u64 {
        0
    }
}
