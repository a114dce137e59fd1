//! The memory that the stack and the heap share.
//!
//! Each has a range of addresses far from those that the system hands out by itself, so it can
//! grow in place and nothing need be reserved. The heap maps pages as it needs them. Under a
//! system's limit the stack holds all the rest, since it cannot ask: its far end is unmapped when
//! the heap grows, and mapped again when the heap shrinks.

mod pages;
mod room;

pub use pages::map_for_use;

use crate::libc::{self, LARGEST_PAGE};
use crate::{Global, process, stack};
use alloc::vec::Vec;
use room::Room;
use stilt_limits::{Size, SystemLimit};

/// What the heap always leaves to the stack, beyond the part in use.
const STACK_MARGIN: usize = 256 << 10;
/// What is left to `malloc`, for the allocations that are too small to count.
const MALLOC_MARGIN: usize = 1 << 20;
/// What a program may have before its cgroup is read: the first nursery, and a little more.
const UNASKED: usize = 5 << 20;
/// More than anything needs, yet small enough to compute with.
const PLENTY: usize = usize::MAX / 4;

struct Budget {
    room: Option<Room>,
    /// Reading it is a tenth of the time that a short program takes, so that is put off.
    cgroup_is_unread: bool,
    /// How much of its room the heap and the runtime's vectors have.
    held: usize,
    /// Whether the last request was refused.
    refused: bool,
}

impl Budget {
    fn is_unlimited(&self) -> bool {
        self.room.is_none() && !self.cgroup_is_unread
    }
}

static BUDGET: Global<Budget> =
    Global::new(Budget { room: None, cgroup_is_unread: false, held: 0, refused: false });

fn budget() -> &'static mut Budget {
    // SAFETY: each caller is done with the budget before the next asks for it, or never resumes.
    unsafe { BUDGET.get() }
}

/// Where each part starts. The stack grows down, and the others up.
pub struct Layout {
    pub stack: usize,
    /// Compiled code relies on a multiple of 2³², with nothing else in the next 2³² bytes.
    pub nursery: usize,
    pub bitmap: usize,
    pub old: usize,
}

/// Finds how much room there is, and where. A stack that may grow deep must know its end now.
pub fn survey(may_recurse: bool) -> Option<Layout> {
    (budget().room, budget().cgroup_is_unread) = (Room::of_process(), true);
    if may_recurse {
        read_cgroup();
    }
    ADDRESS_BITS.into_iter().find_map(Layout::within)
}

/// The usual width of an address, and the least that a kernel may have.
const ADDRESS_BITS: [u32; 2] = [47, 39];

impl Layout {
    /// The system hands out addresses from the upper half of the space, so this uses the lower.
    fn within(bits: u32) -> Option<Self> {
        const GAP: usize = 1 << 32;
        let unit = 1 << (bits - 7);
        // There is space for the largest stack below the first of these.
        let mut bases = (9..64).map(|n| n * unit);
        let nursery = bases.find(|&base| libc::is_vacant(base, LARGEST_PAGE))?;
        let bitmap = nursery + GAP;
        Some(Self { stack: nursery - GAP, nursery, bitmap, old: bitmap + unit })
    }
}

#[inline(never)]
pub fn read_cgroup() {
    let Budget { room, cgroup_is_unread, .. } = budget();
    if core::mem::take(cgroup_is_unread) {
        let is_lower = |shared: &Room| room.is_none_or(|ours| shared.bytes < ours.bytes);
        *room = Room::of_cgroup().filter(is_lower).or(*room);
    }
}

/// What the stack and the heap may have between them.
pub fn room() -> usize {
    budget().room.map_or(PLENTY, |room| room.bytes.saturating_sub(MALLOC_MARGIN))
}

/// What neither of them is using.
#[inline(never)]
pub fn spare() -> usize {
    match budget().room {
        Some(_) => room().saturating_sub(budget().held + stack::depth() + STACK_MARGIN),
        None => PLENTY,
    }
}

fn hold(bytes: usize) {
    budget().held = bytes;
    stack::fit(room().saturating_sub(bytes).max(stack::depth() + STACK_MARGIN));
}

#[inline(never)]
fn take(bytes: usize) -> bool {
    if budget().held + bytes > UNASKED {
        read_cgroup();
    }
    if budget().is_unlimited() {
        return true;
    }
    let granted = bytes <= spare();
    budget().refused = !granted;
    if granted {
        hold(budget().held + bytes);
    }
    granted
}

/// Gives back what a mapping or a vector held.
#[inline(never)]
pub fn give(bytes: usize) {
    if !budget().is_unlimited() {
        hold(budget().held - bytes);
    }
}

/// Maps zeroed pages for the heap, if there is room.
pub fn map(address: usize, bytes: usize) -> Option<()> {
    take(bytes).then_some(())?;
    // `malloc` may have had more than was counted.
    while libc::map_at(address, bytes).is_none() {
        if !take_for_malloc(0) {
            give(bytes);
            budget().refused = true;
            return None;
        }
    }
    Some(())
}

fn take_for_malloc(bytes: usize) -> bool {
    budget().room.is_some() && take(bytes + MALLOC_MARGIN)
}

/// # Safety
/// The pages came from [`map`], and nothing in them is used again.
pub unsafe fn unmap(address: usize, bytes: usize) {
    // SAFETY: as the caller vouches.
    unsafe { libc::munmap(address, bytes) };
    give(bytes);
}

/// Makes room in a vector that grows with the program's data, or ends the program.
#[inline(always)]
pub fn reserve<T>(vector: &mut Vec<T>, more: usize) {
    if vector.capacity() - vector.len() < more {
        grow(vector, more);
    }
}

#[cold]
fn grow<T>(vector: &mut Vec<T>, more: usize) {
    let step = take_step(vector.capacity(), more, size_of::<T>());
    if vector.try_reserve_exact(vector.capacity() - vector.len() + step).is_err() {
        exhausted();
    }
}

/// A vector doubles while there is plenty, and then takes smaller steps.
#[inline(never)]
fn take_step(capacity: usize, least: usize, size: usize) -> usize {
    let step = least.max(if capacity * size < spare() / 4 { capacity } else { capacity / 8 });
    if take(step * size) { step } else { exhausted() }
}

/// For an allocator that has been refused `bytes`. If a program is running, this takes them from
/// its stack, or else ends it. Returns whether to try again.
pub fn make_room(bytes: usize) -> bool {
    let running = stack::depth() > 0;
    if running && !take_for_malloc(bytes) {
        exhausted();
    }
    running
}

/// Whether the system, rather than this limit of the user's, is what stops the heap.
pub fn is_short_of(limit: Size) -> bool {
    read_cgroup();
    budget().refused || room() < limit.0
}

/// Ends the program because the system allows no more.
#[cold]
pub fn exhausted() -> ! {
    exhausted_at(stack::depth())
}

/// The stack is to blame if it is deep at all, since a recursion fills the heap as it goes.
pub fn exhausted_at(depth: usize) -> ! {
    if depth > room() / 8 {
        stack::overflow(depth, &system_limit());
    }
    process::fail(0, format_args!("out of memory; {}", system_limit()))
}

/// Names what the user would have to raise.
pub fn system_limit() -> SystemLimit {
    SystemLimit(budget().room.map(|room| room.ceiling))
}
