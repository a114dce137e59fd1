//! A row of bits that grows in place, and the searches for runs in it.

use crate::libc::LARGEST_PAGE;
use crate::memory;
use core::ops::Range;
use core::slice;

/// The bits of one block.
pub const BLOCK: usize = u64::BITS as usize;
/// The bits for 128 bytes of heap.
const GROUP: usize = u16::BITS as usize;

pub struct Bitmap {
    pub blocks: &'static mut [u64],
}

impl Bitmap {
    /// It will grow from this address, which is that of a page.
    pub fn at(address: usize) -> Self {
        // SAFETY: the address is aligned, and the slice is empty.
        Self { blocks: unsafe { slice::from_raw_parts_mut(address as *mut u64, 0) } }
    }

    /// The memory that it has mapped.
    pub fn bytes(&self) -> usize {
        size_of_val(self.blocks)
    }

    /// The address after that memory.
    pub fn end(&self) -> usize {
        self.blocks.as_ptr_range().end as usize
    }

    /// Makes it at least this long. The new bits are clear.
    #[inline(never)]
    pub fn grow(&mut self, bits: usize) -> Option<()> {
        let bytes = bits.div_ceil(8).next_multiple_of(LARGEST_PAGE);
        if bytes > self.bytes() {
            memory::map(self.end(), bytes - self.bytes())?;
            // SAFETY: the mapping is now this long, and lasts until the bitmap is dropped.
            self.blocks = unsafe { slice::from_raw_parts_mut(self.blocks.as_mut_ptr(), bytes / 8) };
        }
        Some(())
    }

    /// # Safety
    /// The bitmap has this bit.
    #[inline(always)]
    pub unsafe fn get(&self, bit: usize) -> bool {
        // SAFETY: as the caller vouches.
        unsafe { self.blocks.get_unchecked(bit / BLOCK) >> (bit % BLOCK) & 1 != 0 }
    }

    /// # Safety
    /// The bitmap has these bits, of which there is one at least.
    #[inline(always)]
    pub unsafe fn set(&mut self, first: usize, mut count: usize) {
        let (mut block, mut bit) =
            (self.blocks.as_mut_ptr().wrapping_add(first / BLOCK), first % BLOCK);
        // SAFETY: as the caller vouches.
        unsafe {
            while bit + count > BLOCK {
                *block |= u64::MAX << bit;
                (block, count, bit) = (block.add(1), count - (BLOCK - bit), 0);
            }
            *block |= u64::MAX >> (BLOCK - count) << bit;
        }
    }

    #[inline(never)]
    pub fn clear(&mut self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let count = (BLOCK - start % BLOCK).min(end - start);
            self.blocks[start / BLOCK] &= !(u64::MAX >> (BLOCK - count) << (start % BLOCK));
            start += count;
        }
    }

    /// The first bit of the range that has this value, or else the range's end.
    #[inline(always)]
    pub fn find(&self, value: bool, Range { start, end }: Range<usize>) -> usize {
        let flip = if value { 0 } else { u64::MAX };
        let (mut index, mut mask) = (start / BLOCK, u64::MAX << (start % BLOCK));
        while index * BLOCK < end {
            let found = (self.blocks[index] ^ flip) & mask;
            if found != 0 {
                return end.min(index * BLOCK + found.trailing_zeros() as usize);
            }
            (index, mask) = (index + 1, u64::MAX);
        }
        end
    }

    /// Where the clear bits at the end of the range begin.
    #[inline(always)]
    pub fn clear_suffix(&self, Range { start, mut end }: Range<usize>) -> usize {
        while end > start {
            let last = end - 1;
            let before = self.blocks[last / BLOCK] << (BLOCK - 1 - last % BLOCK);
            if before != 0 {
                return start.max(end - before.leading_zeros() as usize);
            }
            end = last - last % BLOCK;
        }
        start
    }

    /// The first run of set bits in the range. It is empty if there is none.
    #[inline(never)]
    pub fn first_run(&self, range: Range<usize>) -> Range<usize> {
        let start = self.find(true, range.clone());
        start..self.find(false, start..range.end)
    }

    /// How many bits of the range are set, and how many are in the groups of [`GROUP`] that have
    /// any set. The range starts a block, and the rest of its last block is clear.
    #[inline(never)]
    pub fn count(&self, range: Range<usize>) -> (usize, usize) {
        let (mut set, mut grouped) = (0, 0);
        for &block in &self.blocks[range.start / BLOCK..range.end.div_ceil(BLOCK)] {
            // Most blocks are like this, and need no counting.
            if block == 0 || block == u64::MAX {
                (set, grouped) =
                    (set + (block as usize & BLOCK), grouped + (block as usize & BLOCK));
                continue;
            }
            set += block.count_ones() as usize;
            grouped +=
                (0..BLOCK).step_by(GROUP).filter(|at| (block >> at) as u16 != 0).count() * GROUP;
        }
        (set, grouped)
    }
}

impl Drop for Bitmap {
    fn drop(&mut self) {
        // SAFETY: `grow` mapped this, and nothing else refers to it.
        unsafe { memory::unmap(self.blocks.as_ptr() as usize, self.bytes()) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn searches_agree_with_a_look_at_each_bit() {
        const LENGTH: usize = 4 * BLOCK;
        let mut bitmap = Bitmap::at(1 << 35);
        bitmap.grow(LENGTH).unwrap();
        for (first, count) in [(0, 1), (0, 64), (63, 2), (60, 190), (130, 5)] {
            bitmap.clear(0..LENGTH);
            unsafe { bitmap.set(first, count) };
            bitmap.clear(100..131);
            let is_set = |bit| (first..first + count).contains(&bit) && !(100..131).contains(&bit);
            assert!((0..LENGTH).all(|bit| unsafe { bitmap.get(bit) } == is_set(bit)));
            let set = (0..LENGTH).filter(|&bit| is_set(bit)).count();
            let groups = (0..LENGTH).step_by(GROUP).filter(|&at| (at..at + GROUP).any(is_set));
            assert_eq!(bitmap.count(0..LENGTH), (set, groups.count() * GROUP));
            for (start, end) in (0..LENGTH).flat_map(|a| (a..=LENGTH).map(move |b| (a, b))) {
                for value in [false, true] {
                    let found = (start..end).find(|&bit| is_set(bit) == value);
                    assert_eq!(bitmap.find(value, start..end), found.unwrap_or(end));
                }
                let last = (start..end).rfind(|&bit| is_set(bit));
                assert_eq!(bitmap.clear_suffix(start..end), last.map_or(start, |bit| bit + 1));
            }
        }
    }
}
