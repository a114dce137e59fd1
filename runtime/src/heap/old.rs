//! Allocation in the old generation.
//!
//! Marking sets the bits of all the words of live objects, so there is no sweep: a run of clear
//! bits is a gap, exact to the word. Each class of sizes takes the gaps that its objects fit,
//! lowest first, and bumps a pointer through them. What no class can use is left to compaction.

use super::space::{Census, Space};
use crate::abi::WORD;

/// Objects up to this size are the first class. They take no gap that is shorter, since it would
/// cost more to find than to fill. Each other class has sizes up to twice those of the last.
const SMALL_WORDS: usize = 16;
/// Objects up to this size share runs. A larger one takes just what it needs of a gap.
pub const SHARED_WORDS: usize = 1024;
/// The most that a class takes of a gap at once.
const RUN_WORDS: usize = 4 * SHARED_WORDS;

const fn class(words: usize) -> usize {
    ((words - 1) / SMALL_WORDS * 2 + 1).ilog2() as usize
}

/// Addresses that a class has taken, and not yet filled.
#[derive(Clone, Copy, Default)]
struct Run {
    next: usize,
    end: usize,
}

impl Run {
    #[inline(always)]
    fn take(&mut self, bytes: usize) -> Option<*mut usize> {
        let start = self.next;
        (start + bytes <= self.end).then(|| {
            self.next += bytes;
            start as *mut usize
        })
    }
}

pub struct Old {
    pub space: Space,
    runs: [Run; class(SHARED_WORDS) + 1],
    /// The word at which each class resumes its search for a gap.
    cursors: [usize; usize::BITS as usize],
    /// The bytes that the last marking found alive, and those taken since.
    pub used: usize,
}

impl Old {
    pub fn new(space: Space) -> Self {
        Self { space, runs: Default::default(), cursors: [0; _], used: 0 }
    }

    /// For a survivor of the nursery. A minor collection cannot stop, so this may pass the budget.
    #[inline(always)]
    pub fn allocate(&mut self, words: usize) -> Option<*mut usize> {
        self.runs[0].take(words * WORD).or_else(|| self.allocate_slowly(words))
    }

    #[cold]
    fn allocate_slowly(&mut self, words: usize) -> Option<*mut usize> {
        let class = class(words);
        let Some(run) = self.runs.get_mut(class) else { return self.allocate_large(words, false) };
        run.take(words * WORD).or_else(|| {
            let Run { next, end } = core::mem::take(&mut self.runs[class]);
            // What is left may suit another class, or be the start of a longer gap.
            if end - next >= SMALL_WORDS * WORD {
                let rest = self.space.word(next)..self.space.word(end);
                (self.cursors[class], self.used) = (rest.start, self.used - (end - next));
                self.space.bitmap.clear(rest);
            }
            self.runs[class] = self.claim(class, words.max(SMALL_WORDS), RUN_WORDS, false)?;
            self.runs[class].take(words * WORD)
        })
    }

    /// If `is_strict`, this fails rather than pass the budget.
    pub fn allocate_large(&mut self, words: usize, is_strict: bool) -> Option<*mut usize> {
        // So that no sum of words overflows.
        (words < usize::MAX / 4 / WORD).then_some(())?;
        // A series of arrays that each grow by a little can then take each other's places.
        let padded = words.next_multiple_of(SMALL_WORDS);
        Some(self.claim(class(words), words, padded, is_strict)?.next as *mut usize)
    }

    #[inline(never)]
    fn claim(&mut self, class: usize, least: usize, most: usize, is_strict: bool) -> Option<Run> {
        let gap = self.space.find_gap(self.cursors[class], least, most);
        self.space.occupy(gap.clone(), is_strict)?;
        self.cursors[class] = gap.end;
        self.used += (gap.end - gap.start) * WORD;
        Some(Run { next: self.space.address(gap.start), end: self.space.address(gap.end) })
    }

    pub fn begin_marking(&mut self) {
        self.space.unmark();
        (self.runs, self.cursors) = (Default::default(), [0; _]);
    }

    pub fn end_marking(&mut self) -> Census {
        let census = self.space.census();
        self.used = census.live;
        census
    }
}

#[cfg(test)]
mod tests {
    use super::super::space::PAGE_WORDS;
    use super::*;
    use crate::libc::HUGE_PAGE;
    use alloc::vec::Vec;

    /// Each test has a number, and so addresses, of its own.
    fn space(test: usize, pages: usize) -> Old {
        Old::new(Space::new(test << 36, (test << 36) - (1 << 30), pages * HUGE_PAGE))
    }

    fn collect_keeping(old: &mut Old, objects: &[*mut usize], words: usize) -> usize {
        old.begin_marking();
        for &object in objects {
            unsafe { old.space.bitmap.set(old.space.word(object as usize), words) };
        }
        old.end_marking().pinned
    }

    #[test]
    fn a_gap_is_filled_by_an_object_of_just_its_size() {
        let mut old = space(1, 8);
        for words in [SMALL_WORDS, 27, 100, 515, SHARED_WORDS, SHARED_WORDS + 16, 8192] {
            collect_keeping(&mut old, &[], words);
            let objects: Vec<_> = (0..41).map(|_| old.allocate(words).unwrap()).collect();
            let kept: Vec<_> = objects.iter().copied().step_by(2).collect();
            collect_keeping(&mut old, &kept, words);
            assert_eq!(old.used, kept.len() * words * WORD);
            for &dead in objects[1..].iter().step_by(2) {
                assert_eq!(old.allocate(words), Some(dead), "{words} words");
            }
        }
    }

    #[test]
    fn a_gap_that_one_class_passes_over_is_left_to_the_others() {
        let mut old = space(5, 1);
        let [dead, live] = [(); 2].map(|()| old.allocate(100).unwrap());
        collect_keeping(&mut old, &[live], 100);
        assert_eq!(old.allocate(200), Some(live.wrapping_add(100)));
        assert_eq!(old.allocate(40), Some(dead));
    }

    #[test]
    fn a_released_page_is_mapped_again() {
        let mut old = space(4, 2);
        let [dead, live] = [(); 2].map(|()| old.allocate(PAGE_WORDS).unwrap());
        assert_eq!(collect_keeping(&mut old, &[live], PAGE_WORDS), HUGE_PAGE);
        old.space.release(0);
        assert_eq!(old.space.mapped, HUGE_PAGE);
        assert_eq!(old.allocate(PAGE_WORDS), Some(dead));
        assert_eq!((unsafe { *dead }, old.space.mapped), (0, 2 * HUGE_PAGE));
    }

    #[test]
    fn at_the_budget_only_empty_pages_make_way() {
        let mut old = space(2, 8);
        let [_, live] = [(); 2].map(|()| old.allocate(PAGE_WORDS).unwrap());
        collect_keeping(&mut old, &[live], PAGE_WORDS);
        old.space.budget = 3 * HUGE_PAGE;
        assert!(old.allocate_large(2 * PAGE_WORDS, true).is_some());
        assert_eq!(old.allocate_large(PAGE_WORDS, true), None);
        assert_eq!(old.space.mapped, 3 * HUGE_PAGE);
    }

    #[test]
    fn sliding_over_released_pages_maps_no_more() {
        const WORDS: usize = PAGE_WORDS * 3 / 4;
        let mut old = space(6, 8);
        let objects = [(); 8].map(|()| old.allocate(WORDS).unwrap());
        let kept = [objects[0], objects[4], objects[7]];
        for (object, word) in kept.iter().flat_map(|it| (0..WORDS).map(move |word| (it, word))) {
            unsafe { *object.add(word) = object.add(word) as usize };
        }
        let pinned = collect_keeping(&mut old, &kept, WORDS);
        old.space.release(0);
        unsafe { old.space.slide() }.unwrap();
        assert!(old.space.mapped <= pinned + HUGE_PAGE);
        for word in 0..kept.len() * WORDS {
            let origin = kept[word / WORDS].wrapping_add(word % WORDS);
            assert_eq!(unsafe { *objects[0].add(word) }, origin as usize);
        }
    }

    #[test]
    fn a_full_space_refuses() {
        let mut old = space(3, 1);
        assert!(old.allocate(PAGE_WORDS).is_some());
        assert_eq!(old.allocate(1), None);
        assert_eq!(old.allocate(usize::MAX / WORD / 2), None);
    }
}
