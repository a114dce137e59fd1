//! Marks the old generation: sets the bits of all the words of each live object.
//!
//! It goes depth first and from left to right, which is the order that promotion gave them.

use super::compaction::Forwarding;
use super::object::{Extent, Shapes, start};
use super::space::Space;
use crate::machine::prefetch;
use crate::memory;
use alloc::vec::Vec;

/// How many elements of an array are pending at once: enough for their prefetches to overlap.
const BATCH: usize = 64;

/// What a traversal has yet to look at.
#[derive(Default)]
pub struct Work {
    pub pending: Vec<usize>,
    /// Arrays, each with the word at which the elements that are still to be followed end.
    arrays: Vec<(usize, usize)>,
}

impl Work {
    pub fn bytes(&self) -> usize {
        self.pending.capacity() * size_of::<usize>()
            + self.arrays.capacity() * size_of::<(usize, usize)>()
    }
}

#[inline(always)]
pub fn push<T>(stack: &mut Vec<T>, item: T) {
    memory::reserve(stack, 1);
    stack.push(item);
}

pub struct Marker<'a> {
    pub space: &'a mut Space,
    pub shapes: &'a Shapes,
    pub work: &'a mut Work,
    /// If the objects have just moved, each pointer is corrected as it is followed.
    pub forwarding: Option<&'a Forwarding>,
}

impl Marker<'_> {
    /// Marks all that the root reaches.
    ///
    /// # Safety
    /// The nursery is empty, and this marker has not been given the root before.
    #[inline(never)]
    pub unsafe fn mark(&mut self, root: *mut usize) {
        // SAFETY: as the caller vouches.
        unsafe {
            if let Some(pointer) = follow(self.space, self.forwarding, root) {
                descend(pointer, self.space, self.shapes, self.work, self.forwarding);
            }
        }
    }
}

/// The old object that a root or a field refers to, if any.
#[inline(always)]
unsafe fn follow(
    space: &Space,
    forwarding: Option<&Forwarding>,
    field: *mut usize,
) -> Option<usize> {
    // SAFETY: it is a root or a field of a live object, and is followed once.
    unsafe {
        let mut pointer = Some(*field).filter(|&pointer| space.contains(pointer))?;
        if let Some(forwarding) = forwarding {
            pointer -= forwarding.distance(space.word(start(pointer) as usize));
            *field = pointer;
        }
        Some(pointer)
    }
}

#[inline(never)]
unsafe fn descend(
    mut pointer: usize,
    space: &mut Space,
    shapes: &Shapes,
    work: &mut Work,
    forwarding: Option<&Forwarding>,
) {
    loop {
        let (object, mut next) = (start(pointer), 0);
        let word = space.word(object as usize);
        // SAFETY: the pointer is to a live old object, as are all those pending.
        unsafe {
            if !space.bitmap.get(word) {
                let extent = Extent::of(pointer, shapes);
                space.bitmap.set(word, extent.words);
                match extent.fields() {
                    Some(fields) => fields.rev().for_each(|field| {
                        if let Some(child) = follow(space, forwarding, object.add(field)) {
                            if next != 0 {
                                prefetch(next);
                                push(&mut work.pending, next);
                            }
                            next = child;
                        }
                    }),
                    None => scan((pointer, extent.words), space, shapes, work, forwarding),
                }
            }
            pointer = next;
            while pointer == 0 {
                pointer = work.pending.pop().unwrap_or(0);
                if pointer == 0 {
                    let Some(rest) = work.arrays.pop() else { return };
                    scan(rest, space, shapes, work, forwarding);
                }
            }
        }
    }
}

/// Follows the last batch of an array's elements before word `end`, and leaves the others to wait.
#[cold]
unsafe fn scan(
    (array, end): (usize, usize),
    space: &Space,
    shapes: &Shapes,
    work: &mut Work,
    forwarding: Option<&Forwarding>,
) {
    // SAFETY: the array is live, and each of its elements is in one batch.
    unsafe {
        let (batch, rest) = Extent::of(array, shapes).last_elements(BATCH, end);
        if let Some(end) = rest {
            push(&mut work.arrays, (array, end));
        }
        // Many arrays are mostly the value that they were made with.
        let mut last = 0;
        batch.each_pointer(start(array), |field| {
            if let Some(element) = follow(space, forwarding, field).filter(|&it| it != last) {
                last = element;
                prefetch(element);
                push(&mut work.pending, element);
            }
        });
    }
}
