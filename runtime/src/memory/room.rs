//! How much room the system's limits leave to this process.

use crate::libc::{self, LARGEST_PAGE};
use stilt_limits::Ceiling;

#[derive(Clone, Copy)]
pub struct Room {
    pub ceiling: Ceiling,
    /// What the process had not used of the limit when it was found.
    pub bytes: usize,
}

impl Room {
    pub fn of_process() -> Option<Self> {
        let [addresses, data] = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(libc::limit);
        let ceiling = Ceiling::of_process(addresses, data)?;
        Some(Self { ceiling, bytes: largest_mapping(ceiling.limit.0) })
    }

    pub fn of_cgroup() -> Option<Self> {
        Ceiling::of_cgroup().map(|ceiling| Self { ceiling, bytes: ceiling.room_in_cgroup() })
    }
}

/// Asks by trying, which is exact whatever a limit counts, and needs no `/proc`.
fn largest_mapping(limit: usize) -> usize {
    let (mut granted, mut refused) = (0, limit);
    while refused - granted > (4 * LARGEST_PAGE).max(limit / 256) {
        let middle = granted.midpoint(refused) / LARGEST_PAGE * LARGEST_PAGE;
        if libc::is_vacant(0, middle) { granted = middle } else { refused = middle }
    }
    granted
}
