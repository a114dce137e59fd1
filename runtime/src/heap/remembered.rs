//! The old fields that may hold young pointers. Single fields are remembered, so a store into a
//! large array never causes a scan of all of it.

use crate::machine::{Cursor, REMEMBERED};
use alloc::vec::Vec;

/// The write barrier appends to the vector's spare room through a cursor.
pub struct Remembered(Vec<usize>);

impl Remembered {
    pub fn new(capacity: usize) -> Self {
        let mut set = Self(Vec::with_capacity(capacity));
        set.publish();
        set
    }

    fn publish(&mut self) {
        let spare = self.0.spare_capacity_mut().as_mut_ptr_range();
        // SAFETY: only the barrier uses the cursor, and it is not running.
        unsafe { *REMEMBERED.get() = Cursor { next: spare.start.cast(), end: spare.end.cast() } };
    }

    fn catch_up(&mut self) {
        // SAFETY: the barrier has filled the vector up to the cursor.
        unsafe { self.0.set_len(REMEMBERED.get().next.offset_from_unsigned(self.0.as_ptr())) };
    }

    pub fn add(&mut self, field: *mut usize) {
        self.catch_up();
        if self.0.len() == self.0.capacity() {
            // A loop that stores without allocating must not grow the set for ever.
            self.0.sort_unstable();
            self.0.dedup();
            self.0.reserve(3 * self.0.len());
        }
        self.0.push(field as usize);
        self.publish();
    }

    pub fn drain(&mut self, visit: impl FnMut(*mut usize)) {
        self.catch_up();
        self.0.drain(..).map(|field| field as *mut usize).for_each(visit);
        self.publish();
    }
}
