//! The limits that the system sets.

use crate::{Limit, Size, cgroup};
use core::fmt;

#[derive(Clone, Copy)]
pub struct Ceiling {
    /// What sets it, for messages.
    source: &'static str,
    pub limit: Size,
}

impl Ceiling {
    fn new(source: &'static str, bytes: u64) -> Option<Self> {
        // No machine has this much, so a higher limit is none.
        (bytes < 1 << 46).then_some(Self { source, limit: Size::saturating(bytes) })
    }

    /// The lower of the process's limits on its addresses and on its data.
    pub fn of_process(addresses: u64, data: u64) -> Option<Self> {
        let source = if addresses <= data { "`ulimit -v`" } else { "`ulimit -d`" };
        Self::new(source, addresses.min(data))
    }

    /// The limit of a container or a service. This reads several files.
    pub fn of_cgroup() -> Option<Self> {
        Self::new("the cgroup", cgroup::limit(b"")?)
    }

    /// What the process may still take under a cgroup's limit. A cgroup refuses nothing, but kills
    /// what passes it, so an eighth is left to the kernel and to other processes.
    pub fn room_in_cgroup(self) -> usize {
        let Size(limit) = self.limit;
        (limit - limit / 8).saturating_sub(Size::saturating(cgroup::resident()).0)
    }
}

/// Names what the user would have to raise.
pub struct SystemLimit(pub Option<Ceiling>);

impl fmt::Display for SystemLimit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            Some(Ceiling { source, limit: Size(bytes) }) => {
                let whole_megabytes = bytes >> 20 << 20;
                Limit(source, Size(whole_megabytes.max(bytes.min(1 << 20)))).fmt(out)
            }
            None => out.write_str("the system allows no more"),
        }
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;
    use std::string::ToString;

    #[test]
    fn the_lower_limit_is_named_in_whole_megabytes() {
        for (addresses, data, text) in [
            (1_536_000_000, u64::MAX, "`ulimit -v` sets the limit, now 1464M"),
            (4 << 30, 2 << 30, "`ulimit -d` sets the limit, now 2G"),
            (u64::MAX, 900 << 10, "`ulimit -d` sets the limit, now 900K"),
            (u64::MAX, 1 << 62, "the system allows no more"),
        ] {
            assert_eq!(SystemLimit(Ceiling::of_process(addresses, data)).to_string(), text);
        }
    }
}
