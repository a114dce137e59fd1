//! How far the heap may grow, and when it is worth compacting.
//!
//! The old generation is marked when its objects reach a threshold, or its pages a budget that is
//! a little higher. The budget comes first only if the gaps do not fit what the program allocates.

use super::nursery::Nursery;
use super::old::Old;
use super::out_of_memory;
use super::space::Census;
use crate::libc::HUGE_PAGE;
use crate::memory;

/// The old generation may always grow by this much between major collections.
const LEAST_GROWTH: usize = 12 << 20;
/// Enough for the smallest nursery, its survivors, the tables and one more page.
pub const LEAST_LIMIT: usize = 4 * HUGE_PAGE;

pub struct Policy {
    /// The most memory that the heap may hold, with its nursery and its tables.
    limit: usize,
    /// The bytes of old objects at which they are next marked.
    threshold: usize,
    /// They are also marked once the system has less than this to spare.
    least_spare: usize,
}

/// What a major collection knows once it has marked, in bytes.
pub struct Survey {
    /// The old generation's objects before marking.
    pub before: usize,
    pub census: Census,
    /// A large object that waits to be allocated.
    pub wanted: usize,
    pub stack: usize,
    /// The bitmap and the collector's vectors.
    pub tables: usize,
}

impl Policy {
    /// Returns it with the first nursery, which starts at `base`.
    pub fn new(limit: usize, old: &mut Old, base: usize) -> Option<(Self, Nursery)> {
        let nursery = Nursery::new(base, memory::spare().min(limit / 2))?;
        let policy = Self { limit, threshold: LEAST_GROWTH, least_spare: memory::spare() / 2 };
        old.space.budget = policy.budget(0, 0, policy.allowance(nursery.size(), limit / 64));
        Some((policy, nursery))
    }

    /// Makes a major collection due.
    pub fn hasten(&mut self) {
        self.threshold = 0;
    }

    pub fn is_major_due(&self, old: &Old, wanted: usize) -> bool {
        old.used.saturating_add(wanted) > self.threshold
            || old.space.mapped > old.space.budget
            || memory::spare() < self.least_spare
    }

    /// What the limit leaves for the pages of the old generation. Some is held back for the
    /// survivors of one more minor collection, or else for the tables of a compaction.
    fn allowance(&self, nursery: usize, tables: usize) -> usize {
        let others = nursery + tables + nursery.max(self.limit / 32);
        self.limit.saturating_sub(others) / HUGE_PAGE * HUGE_PAGE
    }

    fn budget(&self, gaps: usize, mapped: usize, allowance: usize) -> usize {
        (self.threshold + gaps + self.threshold / 8 + HUGE_PAGE).max(mapped).min(allowance)
    }

    /// What the limit, and what the system, would leave free if the old generation had no gaps.
    #[inline(never)]
    fn free(&self, old: &Old, nursery: &Nursery, survey: &Survey) -> [usize; 2] {
        let system = memory::spare() + old.space.mapped + nursery.size();
        [self.allowance(HUGE_PAGE, survey.tables), system]
            .map(|room| room.saturating_sub(old.used).saturating_sub(survey.wanted))
    }

    /// Compacting costs about as much again as marking, so it must win much, or memory be short.
    pub fn should_compact(&self, old: &Old, nursery: &Nursery, survey: &Survey) -> bool {
        let (live, space) = (old.used, &old.space);
        let gain = survey.census.pinned - live.next_multiple_of(HUGE_PAGE);
        let gaps_fit_badly = space.is_crowded && survey.before < space.mapped - space.mapped / 8;
        let has_shrunk = gain > 3 * live + 2 * LEAST_GROWTH;
        let [own, system] = self.free(old, nursery, survey);
        (gaps_fit_badly && gain > live / 4)
            || has_shrunk
            || gain > own.min(system) / 2
            || !space.has_addresses_for(survey.wanted)
    }

    /// Lets the heap grow in proportion to the work of marking it. Where memory is short it takes
    /// half of what is free, so that garbage never starves the stack or the next minor collection.
    ///
    /// While marking frees next to nothing, the program is building something to keep. Then a
    /// larger nursery would let no more die, and marking can wait longer.
    pub fn plan(&mut self, old: &mut Old, nursery: &mut Nursery, survey: &Survey) {
        let &Survey { before, census, wanted, stack, tables, .. } = survey;
        let [own, system] = self.free(old, nursery, survey);
        // Any closer to the limit, the program would do little but collect.
        if own < self.limit / 64 {
            out_of_memory();
        }
        let (live, only_grows) = (old.used + wanted, old.used > before - before / 16);
        if system < 2 * HUGE_PAGE + live / 32 {
            memory::exhausted();
        }
        // Short gaps are in the cache lines that marking reads, and in the pages that it keeps.
        let gaps = (census.spread - census.live).min(census.live / 2);
        let work = live + gaps + stack;
        let growth = (work + if only_grows { live / 2 } else { 0 }).max(LEAST_GROWTH);
        old.space.release(wanted + growth.min(system / 8).min(own / 2));
        nursery.fit(if only_grows { 0 } else { live + gaps }, system.min(own / 2));
        let nursery = nursery.size();
        self.threshold = live + growth.min(system.saturating_sub(nursery) / 2);
        old.space.budget = self.budget(gaps, old.space.mapped, self.allowance(nursery, tables));
        if old.space.mapped > old.space.budget {
            old.space.release(0);
        }
        old.space.is_crowded = false;
        let spare = memory::spare().saturating_sub(wanted);
        self.least_spare = (spare / 2).max(spare.min(nursery + HUGE_PAGE));
    }
}
