//! The limits that the system sets on the memory of this process. Nothing here allocates.

use std::sync::LazyLock;
use stilt_limits::{Ceiling, SystemLimit};

static CGROUP: LazyLock<Option<Ceiling>> = LazyLock::new(Ceiling::of_cgroup);

pub fn lowest() -> Option<Ceiling> {
    of_process().into_iter().chain(*CGROUP).min_by_key(|ceiling| ceiling.limit)
}

/// Names what the user would have to raise.
pub fn system_limit() -> SystemLimit {
    SystemLimit(lowest())
}

/// A cgroup refuses nothing, but kills what passes its limit, so it has to be asked.
pub fn cgroup_admits(bytes: usize) -> bool {
    CGROUP.is_none_or(|ceiling| bytes <= ceiling.room_in_cgroup())
}

#[cfg(target_os = "linux")]
fn of_process() -> Option<Ceiling> {
    let [addresses, data] = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit64 { rlim_cur: u64::MAX, rlim_max: u64::MAX };
        // SAFETY: the pointer is to a local.
        unsafe { libc::getrlimit64(resource, &mut limit) };
        limit.rlim_cur
    });
    Ceiling::of_process(addresses, data)
}

#[cfg(not(target_os = "linux"))]
fn of_process() -> Option<Ceiling> {
    None
}
