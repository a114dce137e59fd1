//! Objects as the collector sees them.

use crate::abi::{HEADER_MARK, Header, Shape, WORD};
use core::ops::Range;

pub type Shapes = [Shape; HEADER_MARK];

/// The address of the first word of the object that a pointer refers to.
pub fn start(pointer: usize) -> *mut usize {
    ((pointer - 1) & !(WORD - 1)) as *mut usize
}

/// The words of an array, with its header and its length. `None` if that overflows.
pub fn array_words(element: Shape, length: usize) -> Option<usize> {
    match element.words {
        0 => Some(2 + length.div_ceil(WORD)),
        words => length.checked_mul(words.into())?.checked_add(2),
    }
}

/// Where the pointers of an object are, in words from its start: `pointers` of them in a row,
/// from `first`, and again every `stride` words up to `words`.
#[derive(Clone, Copy)]
pub struct Extent {
    pub words: usize,
    first: usize,
    pointers: usize,
    stride: usize,
}

impl Extent {
    /// # Safety
    /// The pointer refers to a heap object that has not been forwarded.
    #[inline(always)]
    pub unsafe fn of(pointer: usize, shapes: &Shapes) -> Self {
        let plain = |first: usize, shape: Shape| {
            let words = first + usize::from(shape.words);
            Self { words, first, pointers: shape.pointers.into(), stride: 0 }
        };
        let mark = pointer % WORD;
        if mark != 0 {
            return plain(0, shapes[mark]);
        }
        // SAFETY: this mark says that a header comes first.
        let header = Header(unsafe { *start(pointer) } as u64);
        if !header.is_array() {
            return plain(1, header.shape());
        }
        // SAFETY: the first field of an array is its length.
        Self::of_array(header.shape(), unsafe { *(pointer as *const usize) })
    }

    pub fn of_array(element: Shape, length: usize) -> Self {
        Self {
            words: array_words(element, length).unwrap_or(0),
            first: 2,
            pointers: if length == 0 { 0 } else { element.pointers.into() },
            stride: element.words.into(),
        }
    }

    /// The words that hold pointers, unless it is an array that has any.
    #[inline(always)]
    pub fn fields(self) -> Option<Range<usize>> {
        (self.stride == 0 || self.pointers == 0).then_some(self.first..self.first + self.pointers)
    }

    /// Of an array, the last `count` elements before word `end`, and their start if more precede.
    pub fn last_elements(self, count: usize, end: usize) -> (Self, Option<usize>) {
        let first = end.saturating_sub(count * self.stride).max(self.first);
        (Self { words: end, first, ..self }, (first > self.first).then_some(first))
    }

    /// Visits the pointer fields of the object at `start`, from the last to the first.
    #[inline(always)]
    pub fn each_pointer(self, start: *mut usize, mut visit: impl FnMut(*mut usize)) {
        if self.pointers == 0 {
            return;
        }
        let mut row = if self.stride == 0 { self.first } else { self.words - self.stride };
        loop {
            (row..row + self.pointers).rev().for_each(|word| visit(start.wrapping_add(word)));
            if row == self.first {
                return;
            }
            row -= self.stride;
        }
    }
}
