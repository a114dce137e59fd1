//! The young generation: the range that compiled code allocates from, top down.

use super::POISON;
use crate::abi::WORD;
use crate::libc::HUGE_PAGE;
use crate::memory;

/// Stays within the cache, where allocation is cheapest.
const SMALLEST: usize = 4 << 20;
const LARGEST: usize = 32 << 20;
/// The first nursery starts in a part of a huge page, so that a short program need not clear one.
const HEAD: usize = 64 << 10;

/// A larger nursery gives objects longer to die, which pays once the heap is large too. But all of
/// it may survive, so it takes only a part of what is `free`.
fn best_size(live: usize, free: usize) -> usize {
    (live / 3).clamp(SMALLEST, LARGEST).min(free / 4).max(HUGE_PAGE) / HUGE_PAGE * HUGE_PAGE
}

#[derive(Clone, Copy)]
pub struct Nursery {
    base: usize,
    /// Where allocation began after the last collection.
    top: usize,
    size: usize,
}

impl Nursery {
    pub fn new(base: usize, free: usize) -> Option<Self> {
        let size = best_size(0, free) + HEAD;
        memory::map(base, size)?;
        Some(Self { base, top: base, size })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    #[inline(always)]
    pub fn contains(&self, pointer: usize) -> bool {
        pointer >> 32 == self.base >> 32
    }

    pub fn room(&self, heap_pointer: usize) -> usize {
        heap_pointer - self.base
    }

    pub fn allocated(&self, heap_pointer: usize) -> usize {
        self.top - heap_pointer
    }

    /// Starts again from the top, or with just `room` bytes, and returns the heap pointer.
    pub fn restart(&mut self, room: Option<usize>) -> usize {
        self.top = self.base + room.unwrap_or(self.size);
        self.top
    }

    /// It must be empty.
    pub fn fit(&mut self, live: usize, free: usize) {
        let size = best_size(live, free);
        if size < self.size {
            // SAFETY: the range is in the nursery, where nothing is live.
            unsafe { memory::unmap(self.base + size, self.size - size) };
        } else if size > self.size
            && memory::map_for_use(self.base + self.size, size - self.size).is_none()
        {
            return;
        }
        self.size = size;
    }

    /// Overwrites what was allocated, once its survivors have moved.
    pub fn poison(&self) {
        let words = (self.top - self.base) / WORD;
        // SAFETY: the range is mapped, and nothing in it is live.
        unsafe { core::slice::from_raw_parts_mut(self.base as *mut usize, words) }.fill(POISON);
    }
}
