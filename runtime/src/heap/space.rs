//! The memory of the old generation: one range of addresses, with a bit for each word that is in
//! use. A huge page is mapped when a word in it is taken, and can be given back when none is.

use super::POISON;
use super::bitmap::{BLOCK, Bitmap};
use crate::abi::WORD;
use crate::libc::HUGE_PAGE;
use crate::memory;
use alloc::vec::Vec;
use core::ops::Range;

pub const PAGE_WORDS: usize = HUGE_PAGE / WORD;

/// What marking has found, in bytes.
#[derive(Clone, Copy, Default)]
pub struct Census {
    pub live: usize,
    /// The 128-byte lines that hold anything alive. Few of the gaps in them can be filled.
    pub spread: usize,
    /// The pages that hold anything alive.
    pub pinned: usize,
}

/// Words are numbered from the start of the space.
pub struct Space {
    base: usize,
    /// The bytes that the bitmap covers, and the most that it may.
    size: usize,
    max_size: usize,
    pub bitmap: Bitmap,
    is_mapped: Vec<bool>,
    /// No word from here on is in use.
    pub top: usize,
    /// The bytes of the pages that are mapped.
    pub mapped: usize,
    /// Past this many, empty pages are given back before others are mapped.
    pub budget: usize,
    /// Whether the budget has proved too small even so.
    pub is_crowded: bool,
    /// Whether new pages wait for their first use.
    pub is_lazy: bool,
}

impl Space {
    /// The space and its bitmap will grow from these addresses.
    pub fn new(base: usize, bitmap: usize, max_size: usize) -> Self {
        let (bitmap, is_mapped) = (Bitmap::at(bitmap), Vec::new());
        let (size, top, mapped, budget) = (0, 0, 0, max_size);
        Self {
            base,
            size,
            max_size,
            bitmap,
            is_mapped,
            top,
            mapped,
            budget,
            is_crowded: false,
            is_lazy: false,
        }
    }

    #[inline(always)]
    pub fn contains(&self, pointer: usize) -> bool {
        pointer.wrapping_sub(self.base) <= self.size
    }

    #[inline(always)]
    pub fn word(&self, address: usize) -> usize {
        (address - self.base) / WORD
    }

    #[inline(always)]
    pub fn address(&self, word: usize) -> usize {
        self.base + word * WORD
    }

    /// Whether there are addresses for this many bytes after the last word in use.
    pub fn has_addresses_for(&self, bytes: usize) -> bool {
        (self.top * WORD).saturating_add(bytes) <= self.max_size
    }

    /// The first gap after `from` that has `least` words, or as much of it as makes `most`.
    #[inline(always)]
    pub fn find_gap(&self, from: usize, least: usize, most: usize) -> Range<usize> {
        let mut start = from;
        while start < self.top {
            start = self.bitmap.find(false, start..self.top);
            // Looking from the far end skips all the gaps on the way that are too short.
            let suffix = self.bitmap.clear_suffix(start..self.top.min(start + least));
            if suffix == start {
                break;
            }
            start = suffix;
        }
        // No page is mapped for words that may not be needed.
        let end = (start + most).min((start + least).next_multiple_of(PAGE_WORDS));
        let in_use = self.bitmap.find(true, start + least..end.min(self.top));
        start..if in_use < end.min(self.top) { in_use } else { end }
    }

    /// Takes free words, one at least. If `is_strict`, it fails rather than pass the budget.
    /// After a failure the words count as in use until the next marking.
    #[inline(always)]
    pub fn occupy(&mut self, words: Range<usize>, is_strict: bool) -> Option<()> {
        let pages = words.start / PAGE_WORDS..words.end.div_ceil(PAGE_WORDS);
        if pages.end > self.is_mapped.len() {
            self.extend(pages.end)?;
        }
        // SAFETY: the bitmap covers these pages.
        unsafe { self.bitmap.set(words.start, words.end - words.start) };
        self.top = self.top.max(words.end);
        if pages.start + 1 == pages.end && self.is_mapped[pages.start] {
            return Some(());
        }
        self.map_all(pages, is_strict)
    }

    #[cold]
    fn extend(&mut self, pages: usize) -> Option<()> {
        (pages <= self.max_size / HUGE_PAGE).then_some(())?;
        self.bitmap.grow(pages * PAGE_WORDS)?;
        self.is_mapped.resize(pages, false);
        self.size = pages * HUGE_PAGE;
        Some(())
    }

    #[cold]
    fn map_all(&mut self, pages: Range<usize>, is_strict: bool) -> Option<()> {
        let missing = self.is_mapped[pages.clone()].iter().filter(|&&is| !is).count() * HUGE_PAGE;
        if missing > 0 && self.mapped + missing > self.budget {
            self.release(0);
            self.is_crowded = self.mapped + missing > self.budget;
            (!(is_strict && self.is_crowded)).then_some(())?;
        }
        for page in pages {
            // Where memory is short, empty pages make way for this one.
            if !self.is_mapped[page] && self.map(page).is_none() {
                self.release(0);
                self.map(page)?;
            }
        }
        Some(())
    }

    #[inline(never)]
    fn map(&mut self, page: usize) -> Option<()> {
        let map = if self.is_lazy { memory::map } else { memory::map_for_use };
        map(self.address(page * PAGE_WORDS), HUGE_PAGE)?;
        (self.is_mapped[page], self.mapped) = (true, self.mapped + HUGE_PAGE);
        Some(())
    }

    /// # Safety
    /// Nothing in the page is read again.
    #[inline(never)]
    unsafe fn unmap(&mut self, page: usize) {
        if core::mem::take(&mut self.is_mapped[page]) {
            // SAFETY: as the caller vouches.
            unsafe { memory::unmap(self.address(page * PAGE_WORDS), HUGE_PAGE) };
            self.mapped -= HUGE_PAGE;
        }
    }

    /// The words of a page that may be in use.
    fn words_of(&self, page: usize) -> Range<usize> {
        let start = page * PAGE_WORDS;
        start..self.top.clamp(start, start + PAGE_WORDS)
    }

    pub fn unmark(&mut self) {
        self.bitmap.blocks[..self.top.div_ceil(BLOCK)].fill(0);
    }

    pub fn census(&self) -> Census {
        let mut census = Census::default();
        for page in 0..self.is_mapped.len() {
            let (live, spread) = self.bitmap.count(self.words_of(page));
            census.live += live * WORD;
            census.spread += spread * WORD;
            census.pinned += usize::from(live > 0) * HUGE_PAGE;
        }
        census
    }

    /// Gives empty pages back to the system, except among the first `keep` bytes that are free.
    #[inline(never)]
    pub fn release(&mut self, mut keep: usize) {
        self.top = self.bitmap.clear_suffix(0..self.top);
        for page in 0..self.is_mapped.len() {
            let words = self.words_of(page);
            if keep > 0 {
                keep = keep.saturating_sub(HUGE_PAGE - self.bitmap.count(words).1 * WORD);
            } else if self.is_mapped[page] && self.bitmap.clear_suffix(words.clone()) == words.start
            {
                // SAFETY: no word of the page is in use.
                unsafe { self.unmap(page) };
            }
        }
    }

    /// Moves the words in use to the start of the space, in their order, and leaves the bitmap as
    /// it was. A page that must be mapped for that takes the place of one that has been emptied.
    ///
    /// # Safety
    /// No pointer into the space is followed again before it has been corrected.
    pub unsafe fn slide(&mut self) -> Option<()> {
        let (mut from, mut to) = (0, 0);
        loop {
            let run = self.bitmap.first_run(from..self.top);
            if run.is_empty() {
                return Some(());
            }
            from = run.start;
            while from < run.end {
                let page = to / PAGE_WORDS;
                if !self.is_mapped[page] {
                    if let Some(passed) = (page..from / PAGE_WORDS).rfind(|&it| self.is_mapped[it])
                    {
                        // SAFETY: what was in use there has moved to pages before this one.
                        unsafe { self.unmap(passed) };
                    }
                    self.map(page)?;
                }
                let count = (run.end - from).min(PAGE_WORDS - to % PAGE_WORDS);
                let [source, target] = [from, to].map(|word| self.address(word) as *mut usize);
                // SAFETY: both ranges are mapped, and what the target held has moved or is dead.
                unsafe { target.copy_from(source, count) };
                (from, to) = (from + count, to + count);
            }
        }
    }

    /// Overwrites every word that is not in use.
    pub fn poison(&mut self) {
        for page in (0..self.is_mapped.len()).filter(|&page| self.is_mapped[page]) {
            let Range { mut start, end } = self.words_of(page);
            while start < end {
                let run = self.bitmap.first_run(start..end);
                for word in start..run.start {
                    // SAFETY: the word is mapped, and dead.
                    unsafe { (self.address(word) as *mut usize).write_volatile(POISON) };
                }
                start = run.end;
            }
        }
    }
}
