//! The old fields that may hold young pointers. Single fields are remembered, so a store into a
//! large array never causes a scan of all of it.

use crate::machine::{Cursor, REMEMBERED};
use crate::memory;
use alloc::vec::Vec;

pub struct Remembered {
    /// The write barrier appends to the spare room through a cursor.
    fields: Vec<usize>,
    /// The room to make for the first field, which many programs never have.
    first_capacity: usize,
    /// The most fields that there have been. The memory past them is untouched.
    longest: usize,
}

impl Remembered {
    pub fn new(first_capacity: usize) -> Self {
        let mut set = Self { fields: Vec::new(), first_capacity, longest: 0 };
        set.publish();
        set
    }

    fn publish(&mut self) {
        let spare = self.fields.spare_capacity_mut().as_mut_ptr_range();
        // SAFETY: only the barrier uses the cursor, and it is not running.
        unsafe { *REMEMBERED.get() = Cursor { next: spare.start.cast(), end: spare.end.cast() } };
    }

    fn catch_up(&mut self) {
        // SAFETY: the barrier has filled the vector up to the cursor.
        unsafe {
            self.fields.set_len(REMEMBERED.get().next.offset_from_unsigned(self.fields.as_ptr()))
        };
        self.longest = self.longest.max(self.fields.len());
    }

    pub fn bytes(&self) -> usize {
        self.longest * size_of::<usize>()
    }

    pub fn add(&mut self, field: *mut usize) {
        self.catch_up();
        if self.fields.len() == self.fields.capacity() {
            // A loop that stores without allocating must not grow the set for ever.
            self.fields.sort_unstable();
            self.fields.dedup();
            let kept = self.fields.len();
            let ample = self.first_capacity.max(3 * kept);
            memory::reserve(&mut self.fields, ample.min(memory::spare() / 256).max(kept / 4 + 1));
        }
        self.fields.push(field as usize);
        self.publish();
    }

    pub fn drain(&mut self, visit: impl FnMut(*mut usize)) {
        self.catch_up();
        self.fields.drain(..).map(|field| field as *mut usize).for_each(visit);
        self.publish();
    }
}
