//! The young generation: the range that compiled code allocates from, top down.

use super::POISON;
use crate::abi::WORD;
use crate::libc;

/// Stays within the cache, where allocation is cheapest.
const SMALLEST: usize = 4 << 20;
const LARGEST: usize = 32 << 20;

#[derive(Clone, Copy)]
pub struct Nursery {
    base: usize,
    /// Where allocation began after the last collection.
    top: usize,
    size: usize,
}

impl Nursery {
    /// Compiled code relies on a base that is a multiple of 2³², with nothing else near it, so
    /// this asks for addresses far from those that the system hands out by itself.
    pub fn reserve() -> Option<Self> {
        (1..64).map(|n| n << 40).find_map(|base| {
            let address = libc::reserve(base, LARGEST)?;
            if address != base {
                // SAFETY: the mapping was just made, and is not used.
                unsafe { libc::munmap(address, LARGEST) };
                return None;
            }
            libc::prefer_huge_pages(base, LARGEST);
            Some(Self { base, top: base, size: SMALLEST })
        })
    }

    #[inline(always)]
    pub fn contains(&self, pointer: usize) -> bool {
        pointer >> 32 == self.base >> 32
    }

    pub fn has_room(&self, heap_pointer: usize, bytes: usize) -> bool {
        heap_pointer - self.base >= bytes
    }

    pub fn allocated(&self, heap_pointer: usize) -> usize {
        self.top - heap_pointer
    }

    /// Starts again from the top, or with just `room` bytes, and returns the heap pointer.
    pub fn restart(&mut self, room: Option<usize>) -> usize {
        self.top = self.base + room.unwrap_or(self.size);
        self.top
    }

    /// A larger nursery gives objects longer to die, which pays once the heap is large too.
    /// It must be empty.
    pub fn fit(&mut self, live: usize) {
        let size = (live / 3).clamp(SMALLEST, LARGEST) & !(libc::HUGE_PAGE - 1);
        // SAFETY: the range is in the nursery, where nothing is live.
        unsafe {
            libc::madvise(self.base + size, self.size.saturating_sub(size), libc::MADV_DONTNEED)
        };
        self.size = size;
    }

    /// Overwrites what was allocated, once its survivors have moved.
    pub fn poison(&self) {
        let words = (self.top - self.base) / WORD;
        // SAFETY: the range is mapped, and nothing in it is live.
        unsafe { core::slice::from_raw_parts_mut(self.base as *mut usize, words) }.fill(POISON);
    }
}
