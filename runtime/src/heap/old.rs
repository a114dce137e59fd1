//! The old generation: one range of addresses in which objects never move.
//!
//! A bitmap has a bit for each word. Marking sets the bits of all the words of live objects, so
//! there is no sweep: a *line* whose bits are all clear is free. Allocation claims runs of free
//! lines, lowest first, and bumps a pointer through them.

use super::POISON;
use crate::abi::WORD;
use crate::libc::{self, HUGE_PAGE};
use core::slice;

/// The bits of one line.
type Line = u16;
const LINE_WORDS: usize = Line::BITS as usize;
const LINE: usize = LINE_WORDS * WORD;
/// The most lines that small objects claim at once.
const RUN_LINES: usize = 256;
/// Objects up to this size share runs. Larger ones get lines of their own.
pub const SHARED_WORDS: usize = RUN_LINES * LINE_WORDS / 4;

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
    base: usize,
    size: usize,
    lines: &'static mut [Line],
    /// No line from here on is in use.
    top: usize,
    /// For objects that fit any free line.
    small: Run,
    /// For the other shared ones, so that they do not make `small` skip short runs.
    medium: Run,
    /// Where the search for about 2^i free lines in a row resumes.
    cursors: [usize; usize::BITS as usize],
    /// The bytes of the lines in use.
    pub used: usize,
}

impl Old {
    pub fn reserve(size: usize) -> Option<Self> {
        let size = size.next_multiple_of(HUGE_PAGE);
        let base = libc::reserve(0, size + HUGE_PAGE)?.next_multiple_of(HUGE_PAGE);
        libc::prefer_huge_pages(base, size);
        let bitmap = libc::reserve(0, size / LINE * size_of::<Line>())?;
        // SAFETY: the mapping is new, zeroed, this long, and never unmapped.
        let lines = unsafe { slice::from_raw_parts_mut(bitmap as *mut Line, size / LINE) };
        let (small, medium) = Default::default();
        Some(Self { base, size, lines, top: 0, small, medium, cursors: [0; _], used: 0 })
    }

    #[inline(always)]
    pub fn contains(&self, pointer: usize) -> bool {
        pointer.wrapping_sub(self.base) <= self.size
    }

    #[inline(always)]
    pub fn allocate(&mut self, words: usize) -> Option<*mut usize> {
        self.small.take(words * WORD).or_else(|| self.allocate_slowly(words))
    }

    #[cold]
    fn allocate_slowly(&mut self, words: usize) -> Option<*mut usize> {
        let bytes = words * WORD;
        if words <= LINE_WORDS {
            self.small = self.claim(1, RUN_LINES)?;
            self.small.take(bytes)
        } else if words <= SHARED_WORDS {
            self.medium.take(bytes).or_else(|| {
                self.medium = self.claim(RUN_LINES, RUN_LINES)?;
                self.medium.take(bytes)
            })
        } else {
            let lines = words.div_ceil(LINE_WORDS);
            self.claim(lines, lines)?.take(bytes)
        }
    }

    /// Claims from `least` to `most` free lines in a row.
    fn claim(&mut self, least: usize, most: usize) -> Option<Run> {
        let cursor = &mut self.cursors[least.ilog2() as usize];
        loop {
            let first = *cursor + self.lines[*cursor..].iter().position(|&line| line == 0)?;
            let count =
                self.lines[first..].iter().take(most).take_while(|&&line| line == 0).count();
            *cursor = first + count;
            if count >= least {
                self.lines[first..*cursor].fill(Line::MAX);
                self.top = self.top.max(*cursor);
                self.used += count * LINE;
                return Some(Run {
                    next: self.base + first * LINE,
                    end: self.base + *cursor * LINE,
                });
            }
        }
    }

    pub fn begin_marking(&mut self) {
        self.lines[..self.top].fill(0);
        (self.small, self.medium, self.cursors) = (Run::default(), Run::default(), [0; _]);
    }

    /// The word of the bitmap for an address in this space, and the number of its bit.
    #[inline(always)]
    fn bit(&mut self, address: *mut usize) -> (*mut u64, usize) {
        let word = (address as usize - self.base) / WORD;
        (self.lines.as_mut_ptr().cast::<u64>().wrapping_add(word / 64), word % 64)
    }

    /// # Safety
    /// The address is in this space.
    #[inline(always)]
    pub unsafe fn is_marked(&mut self, address: *mut usize) -> bool {
        let (bits, bit) = self.bit(address);
        // SAFETY: the bitmap covers the space.
        unsafe { *bits >> bit & 1 != 0 }
    }

    /// # Safety
    /// The words, one at least, are in this space.
    #[inline(always)]
    pub unsafe fn mark(&mut self, start: *mut usize, mut words: usize) {
        let (mut bits, mut bit) = self.bit(start);
        // SAFETY: the bitmap covers the space.
        unsafe {
            while bit + words > 64 {
                *bits |= u64::MAX << bit;
                (bits, words, bit) = (bits.add(1), words - (64 - bit), 0);
            }
            *bits |= u64::MAX >> (64 - words) << bit;
        }
    }

    pub fn end_marking(&mut self) {
        self.used = self.lines[..self.top].iter().filter(|&&line| line != 0).count() * LINE;
    }

    /// Overwrites every word that marking did not reach.
    pub fn poison(&mut self) {
        for (index, &line) in self.lines[..self.top].iter().enumerate() {
            let words = (self.base + index * LINE) as *mut usize;
            for word in (0..LINE_WORDS).filter(|word| line >> word & 1 == 0) {
                // SAFETY: the word is in this space, and dead.
                unsafe { *words.add(word) = POISON };
            }
        }
    }

    /// Returns free memory to the system, but for the first `keep` bytes, which will be reused.
    pub fn release(&mut self, keep: usize) {
        const PAGE_LINES: usize = HUGE_PAGE / LINE;
        let (mut passed, mut top) = (0, 0);
        for first in (0..self.top).step_by(PAGE_LINES) {
            let free = self.lines[first..][..PAGE_LINES].iter().filter(|&&line| line == 0).count();
            if free == PAGE_LINES && passed >= keep {
                // SAFETY: nothing lives in this page.
                unsafe { libc::madvise(self.base + first * LINE, HUGE_PAGE, libc::MADV_DONTNEED) };
            } else {
                top = self.top.min(first + PAGE_LINES);
            }
            passed += free * LINE;
        }
        self.top = top;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn collect_keeping(old: &mut Old, objects: &[(*mut usize, usize)]) {
        old.begin_marking();
        objects.iter().for_each(|&(start, words)| unsafe { old.mark(start, words) });
        old.end_marking();
    }

    #[test]
    fn dead_lines_are_reused_and_live_ones_are_not() {
        let mut old = Old::reserve(HUGE_PAGE).unwrap();
        let dead = old.allocate(LINE_WORDS).unwrap();
        let live = old.allocate(3).unwrap();
        collect_keeping(&mut old, &[(live, 3)]);
        assert_eq!(old.used, LINE);
        assert_eq!(old.allocate(LINE_WORDS), Some(dead));
        assert_eq!(old.allocate(2), Some(live.wrapping_add(LINE_WORDS)));
    }

    #[test]
    fn marks_cover_exactly_the_object() {
        let mut old = Old::reserve(HUGE_PAGE).unwrap();
        let run = old.allocate(SHARED_WORDS + 1).unwrap();
        for (offset, words) in [(0, 1), (0, 64), (63, 2), (60, 200)] {
            collect_keeping(&mut old, &[(run.wrapping_add(offset), words)]);
            for word in 0..300 {
                let marked = unsafe { old.is_marked(run.wrapping_add(word)) };
                assert_eq!(marked, (offset..offset + words).contains(&word));
            }
        }
    }

    #[test]
    fn a_full_space_refuses() {
        let mut old = Old::reserve(HUGE_PAGE).unwrap();
        assert!(old.allocate(HUGE_PAGE / WORD).is_some());
        assert_eq!(old.allocate(1), None);
    }
}
