//! Small blocks, of which a compiler makes millions. Each thread keeps a list of free ones for each
//! size, and cuts new ones from slabs that are never given back. The allocators that do this better
//! are written in C, and Stilt must build with no more than a linker.

use std::alloc::Layout;
use std::cell::Cell;
use std::ptr::null_mut;

const GRAIN: usize = 16;
const LARGEST: usize = 1024;
const SLAB: Layout = match Layout::from_size_align(64 << 10, GRAIN) {
    Ok(layout) => layout,
    Err(_) => panic!("the grain is a power of two"),
};

struct Pool {
    /// A free block starts with the address of the next.
    free: [Cell<*mut u8>; LARGEST / GRAIN + 1],
    /// The uncut part of the latest slab.
    next: Cell<*mut u8>,
    left: Cell<usize>,
}

thread_local! {
    static POOL: Pool = const {
        Pool { free: [const { Cell::new(null_mut()) }; _], next: Cell::new(null_mut()), left: Cell::new(0) }
    };
}

/// A size of small block, in grains.
#[derive(Clone, Copy, PartialEq)]
pub struct Class(usize);

impl Class {
    #[inline(always)]
    pub fn of(size: usize, align: usize) -> Option<Self> {
        (size <= LARGEST && align <= GRAIN).then(|| Self(size.div_ceil(GRAIN)))
    }

    /// # Safety
    /// `slab` allocates what it is asked for.
    #[inline(always)]
    pub unsafe fn take(self, slab: impl FnOnce(Layout) -> *mut u8) -> *mut u8 {
        POOL.with(|pool| {
            let (block, bytes) = (pool.free[self.0].get(), self.0 * GRAIN);
            if !block.is_null() {
                // SAFETY: the block is free, so it starts with an address.
                pool.free[self.0].set(unsafe { *block.cast() });
                return block;
            }
            if pool.left.get() < bytes {
                pool.next.set(slab(SLAB));
                pool.left.set(SLAB.size());
            }
            pool.left.set(pool.left.get() - bytes);
            pool.next.replace(pool.next.get().wrapping_add(bytes))
        })
    }

    /// # Safety
    /// The block was taken from this class, by any thread, and is not used again.
    #[inline(always)]
    pub unsafe fn give(self, block: *mut u8) {
        // SAFETY: the block is aligned, and has room for an address.
        POOL.with(|pool| unsafe { *block.cast() = pool.free[self.0].replace(block) });
    }
}
