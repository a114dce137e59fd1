//! The compiler's own heap. It is a crate by itself so that it is optimised even where the command
//! is not.

mod small;

use small::Class;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// How much may be taken from the system between two calls of `before_growing`.
const UNASKED: usize = 2 << 20;

static ALLOCATED: AtomicUsize = AtomicUsize::new(0);

/// An allocator that never fails. Its two functions are given the size of a request. They may end
/// the process, and must not unwind.
pub struct Allocator {
    /// Called from time to time as the heap grows.
    pub before_growing: fn(usize),
    /// Called when the system refuses a request, which is then made again.
    pub on_refusal: fn(usize),
}

impl Allocator {
    #[inline(always)]
    fn obtain(&self, bytes: usize, request: impl Fn() -> *mut u8) -> *mut u8 {
        // Threads may lose each other's counts, which only delays the question.
        let allocated = ALLOCATED.load(Relaxed) + bytes;
        ALLOCATED.store(allocated, Relaxed);
        if allocated > UNASKED {
            ALLOCATED.store(0, Relaxed);
            (self.before_growing)(bytes);
        }
        loop {
            let pointer = request();
            if !pointer.is_null() {
                return pointer;
            }
            (self.on_refusal)(bytes);
        }
    }
}

// SAFETY: a block's layout says whether it is small, and any other is the system's own.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as the caller vouches.
        let large = |layout: Layout| self.obtain(layout.size(), || unsafe { System.alloc(layout) });
        match Class::of(layout.size(), layout.align()) {
            // SAFETY: `obtain` returns only when it has succeeded.
            Some(class) => unsafe { class.take(large) },
            None => large(layout),
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as the caller vouches.
        unsafe {
            if Class::of(layout.size(), layout.align()).is_none() {
                return self.obtain(layout.size(), || System.alloc_zeroed(layout));
            }
            let block = self.alloc(layout);
            block.write_bytes(0, layout.size());
            block
        }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let more = size.saturating_sub(layout.size());
        // SAFETY: as the caller vouches. A failure leaves the block as it was.
        unsafe {
            match [layout.size(), size].map(|size| Class::of(size, layout.align())) {
                [None, None] => self.obtain(more, || System.realloc(pointer, layout, size)),
                [old, new] if old == new => pointer,
                _ => {
                    let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                    moved.copy_from_nonoverlapping(pointer, size.min(layout.size()));
                    self.dealloc(pointer, layout);
                    moved
                }
            }
        }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as the caller vouches.
        unsafe {
            match Class::of(layout.size(), layout.align()) {
                Some(class) => class.give(pointer),
                None => System.dealloc(pointer, layout),
            }
        }
    }
}
