//! How much memory the process can have.

use super::ceiling::cgroup_admits;

/// What is left for the small allocations that cannot fail, and for reporting an error.
const MARGIN: usize = 3 << 20;

/// Whether the process could have this much more.
pub fn admits(bytes: usize) -> bool {
    let bytes = bytes.saturating_add(MARGIN);
    can_map(bytes) && cgroup_admits(bytes)
}

#[cfg(unix)]
fn can_map(bytes: usize) -> bool {
    let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: the mapping is new, and nothing uses it.
    unsafe {
        let address = libc::mmap(std::ptr::null_mut(), bytes, access, flags, -1, 0);
        address != libc::MAP_FAILED && libc::munmap(address, bytes) == 0
    }
}

#[cfg(not(unix))]
fn can_map(_: usize) -> bool {
    true
}

#[cfg(unix)]
pub fn physical() -> Option<u64> {
    // SAFETY: `sysconf` takes no pointers and changes nothing.
    let ask = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
    ask(libc::_SC_PHYS_PAGES)?.checked_mul(ask(libc::_SC_PAGESIZE)?)
}

#[cfg(not(unix))]
pub fn physical() -> Option<u64> {
    None
}
