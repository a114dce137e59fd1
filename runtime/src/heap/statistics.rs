//! The figures that `STILT_GC_STATS` reports.

use crate::{channels, libc};

#[derive(Default)]
pub struct Statistics {
    wanted: bool,
    pub minor: usize,
    pub major: usize,
    pub compactions: usize,
    /// This and the next four are in bytes.
    pub allocated: usize,
    pub promoted: usize,
    /// The most memory that the heap has held, with its gaps, its nursery and its tables.
    pub peak: usize,
    /// The most that a major collection found alive.
    pub live: usize,
    /// The most stack that any collection found in use.
    pub stack: usize,
    /// In nanoseconds.
    pub time: i64,
}

impl Statistics {
    pub fn new(wanted: bool) -> Self {
        Self { wanted, ..Self::default() }
    }

    pub fn now(&self) -> i64 {
        if self.wanted { libc::nanoseconds(libc::CLOCK_MONOTONIC) } else { 0 }
    }

    pub fn report(&self) {
        if self.wanted {
            let Self { minor, major, compactions, .. } = self;
            let [allocated, promoted, peak] =
                [self.allocated, self.promoted, self.peak].map(|bytes| bytes >> 20);
            channels::report(format_args!(
                "gc: {minor} minor and {major} major collections, {compactions} compacting, in {} \
                 ms; {allocated} MB collected, {promoted} MB promoted, at most {peak} MB resident\n",
                self.time / 1_000_000
            ));
            let [live, stack] = [self.live, self.stack].map(|bytes| bytes.div_ceil(1 << 10));
            channels::report(format_args!(
                "gc: collections found at most {live} KB of live heap and {stack} KB of stack\n"
            ));
        }
    }
}
