//! Closes the gaps of the old generation, by sliding the live objects to its start.
//!
//! An object moves down by the number of unmarked words before it, so it needs no forwarding
//! pointer. But most objects have no header, and only a pointer to one tells its shape. So the
//! pointers are corrected by marking a second time, and not by a scan of the heap.

use super::bitmap::{BLOCK, Bitmap};
use super::out_of_memory;
use super::space::Space;
use crate::abi::WORD;

/// Two blocks for each of the space's bitmap: the words that were free in it, and the number of
/// those before it.
pub struct Forwarding(Bitmap);

impl Forwarding {
    /// Moves the objects and unmarks them, unless there is no room for this table.
    ///
    /// # Safety
    /// The space has just been marked. It must be marked again with the result, from the same roots.
    pub unsafe fn compact(space: &mut Space) -> Option<Self> {
        let blocks = space.bitmap.clear_suffix(0..space.top).div_ceil(BLOCK);
        let mut table = Bitmap::at(space.bitmap.end());
        // Where memory is short, empty pages make way for it.
        while table.grow(2 * blocks * BLOCK).is_none() {
            let mapped = space.mapped;
            space.release(0);
            (space.mapped < mapped).then_some(())?;
        }
        let mut before = 0;
        for (entry, marks) in
            table.blocks.as_chunks_mut().0.iter_mut().zip(&space.bitmap.blocks[..blocks])
        {
            *entry = [!marks, before];
            before += u64::from(marks.count_zeros());
        }
        // SAFETY: as the caller vouches.
        unsafe { space.slide() }.unwrap_or_else(|| out_of_memory());
        space.unmark();
        Some(Self(table))
    }

    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }

    /// How many bytes the object that was at this word has moved down.
    ///
    /// # Safety
    /// The word was marked.
    #[cold]
    #[inline(never)]
    pub unsafe fn distance(&self, word: usize) -> usize {
        // SAFETY: the table covers all that was marked.
        let [free, before] = unsafe { *self.0.blocks.as_chunks().0.get_unchecked(word / BLOCK) };
        let within = (free & !(u64::MAX << (word % BLOCK))).count_ones();
        (before as usize + within as usize) * WORD
    }
}
