//! The compiler's own heap. When the system allows no more, that is an error and not an abort.

mod small;

use super::terminal::Status;
use small::Class;
use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use stilt_syntax::host::ceiling::{cgroup_admits, system_limit};

/// How much may be allocated before the cgroup is asked again.
const UNASKED: usize = 2 << 20;

static RUNNING: AtomicBool = AtomicBool::new(false);
static ALLOCATED: AtomicUsize = AtomicUsize::new(0);

/// From now on, running out of memory is an error at run time.
pub fn begin_running() {
    RUNNING.store(true, Relaxed);
}

/// Ends the command without allocating, as an allocator or a signal's handler must.
pub fn exhausted() -> ! {
    let (cause, status) = match RUNNING.load(Relaxed) {
        true => ("", Status::FAILED),
        false => (": the program is too large or nested too deeply", Status::REFUSED),
    };
    // There is nowhere left to report a failure.
    let _ = writeln!(io::stderr(), "error: out of memory{cause}; {}", system_limit());
    // SAFETY: it only ends the process.
    unsafe { libc::_exit(status.0) }
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: a block's layout says whether it is small, and any other is the system's own.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as the caller vouches.
        let large = |layout: Layout| obtain(layout.size(), || unsafe { System.alloc(layout) });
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
                return obtain(layout.size(), || System.alloc_zeroed(layout));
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
                [None, None] => obtain(more, || System.realloc(pointer, layout, size)),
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

    #[inline]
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

#[inline(always)]
fn obtain(bytes: usize, request: impl Fn() -> *mut u8) -> *mut u8 {
    // Threads may lose each other's counts, which only delays the question.
    let allocated = ALLOCATED.load(Relaxed) + bytes;
    ALLOCATED.store(allocated, Relaxed);
    if allocated > UNASKED {
        ask_cgroup(bytes);
    }
    loop {
        let pointer = request();
        if !pointer.is_null() {
            return pointer;
        }
        make_room(bytes);
    }
}

#[cold]
fn ask_cgroup(bytes: usize) {
    ALLOCATED.store(0, Relaxed);
    if !cgroup_admits(bytes) {
        exhausted();
    }
}

/// Compiled code that is running has taken all there is for its stack, and can give some back.
#[cold]
#[cfg_attr(not(native), expect(unused_variables))]
fn make_room(bytes: usize) {
    #[cfg(native)]
    if stilt_runtime::make_room(bytes) {
        return;
    }
    exhausted()
}
