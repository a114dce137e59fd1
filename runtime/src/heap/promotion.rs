//! Moves the survivors out of the nursery. It goes depth first and from left to right, so objects
//! end up in the order in which most programs, and marking, will read them.

use super::marking::{Work, push};
use super::nursery::Nursery;
use super::object::{Extent, Shapes, start};
use super::old::Old;
use super::out_of_memory;
use crate::machine::prefetch;

/// Set in the first word of a moved object, beside its new pointer. No header or pointer has it,
/// and an object without a header starts with a pointer.
const FORWARDED: usize = 1 << 63;

pub struct Tracer {
    pub old: Old,
    pub shapes: Shapes,
    pub work: Work,
    pub promoted_words: usize,
}

impl Tracer {
    pub fn new(old: Old, shapes: Shapes) -> Self {
        Self { old, shapes, work: Work::default(), promoted_words: 0 }
    }

    /// Moves every young object that the field reaches.
    ///
    /// # Safety
    /// The field is a root, or a pointer field of an old object.
    #[inline(always)]
    pub unsafe fn promote(&mut self, nursery: Nursery, field: *mut usize) {
        // SAFETY: as the caller vouches.
        unsafe {
            if nursery.contains(*field) {
                self.promote_from(nursery, field);
            }
        }
    }

    unsafe fn promote_from(&mut self, nursery: Nursery, mut field: *mut usize) {
        loop {
            // SAFETY: the field holds a young pointer, as do all those pending. A copy has as
            // many words as its original.
            unsafe {
                let pointer = *field;
                let original = start(pointer);
                let mut next = core::ptr::null_mut::<usize>();
                if *original & FORWARDED == 0 {
                    let extent = Extent::of(pointer, &self.shapes);
                    let copy = self.old.allocate(extent.words).unwrap_or_else(|| out_of_memory());
                    copy_words(original, copy, extent.words);
                    self.promoted_words += extent.words;
                    *original = (copy as usize + (pointer - original as usize)) | FORWARDED;
                    extent.each_pointer(copy, |child| {
                        if nursery.contains(*child) {
                            if !next.is_null() {
                                prefetch(*next);
                                push(&mut self.work.pending, next as usize);
                            }
                            next = child;
                        }
                    });
                }
                *field = *original & !FORWARDED;
                field = match next.is_null() {
                    false => next,
                    true => match self.work.pending.pop() {
                        Some(field) => field as *mut usize,
                        None => return,
                    },
                };
            }
        }
    }
}

/// Most objects are too small to be worth a call of `memcpy`.
#[inline(always)]
unsafe fn copy_words(from: *const usize, to: *mut usize, words: usize) {
    // SAFETY: both ranges are `words` long, and they are apart.
    unsafe {
        let copy =
            |at: usize, count: usize| to.add(at).copy_from_nonoverlapping(from.add(at), count);
        match words {
            2..=4 => (copy(0, 2), copy(words - 2, 2)).0,
            5..=8 => (copy(0, 4), copy(words - 4, 4)).0,
            _ => copy(0, words),
        }
    }
}
