//! The program's own large stack, whose overflow is an error rather than a signal.

use crate::libc::{self, HUGE_PAGE, LARGEST_PAGE, SignalAction, SignalInfo, SignalStack};
use crate::memory;
use crate::{Global, abi, process, suspects};
use core::ffi::c_int;
use core::fmt::Display;
use core::ptr::null_mut;
use stilt_limits::{Limit, Size};

/// How far past its end a fault is an overflow. That is more than any frame of libc, and compiled
/// frames that are larger than a page probe the stack.
const GUARD: usize = 4 * LARGEST_PAGE;
/// Room for the runtime's own frames, however low the limit.
const SLACK: usize = LARGEST_PAGE;
const HANDLER_STACK: usize = 2 * LARGEST_PAGE;
/// The stack gives way to the heap in steps of this size.
const STEP: usize = LARGEST_PAGE;
/// The smallest frame, and the smallest cell of a list.
const FRAME: usize = 16;

struct Stack {
    top: usize,
    /// The bytes that are mapped.
    size: usize,
    /// The limit that the user knows.
    limit: Size,
}

impl Stack {
    fn full_size(&self) -> usize {
        self.limit.0.next_multiple_of(libc::page_size()) + SLACK
    }
}

static STACK: Global<Stack> = Global::new(Stack { top: 0, size: 0, limit: Size(0) });
/// What the host did on a fault.
static HOST_ACTION: Global<SignalAction> = Global::new(SignalAction::DEFAULT);

fn stack() -> &'static mut Stack {
    // SAFETY: each caller is done with the stack before the next asks for it, or never resumes.
    unsafe { STACK.get() }
}

/// Returns the top of a new stack, which ends a little below `end`.
pub fn create(end: usize, limit: Size) -> Option<usize> {
    // Shallow programs should not pay for clearing a huge page, so the first is incomplete.
    let top = end - HUGE_PAGE / 2;
    libc::map_at(top, HANDLER_STACK)?;
    // The lowest addresses are the executable's.
    *stack() = Stack { top, size: 0, limit: limit.min(Size(1 << end.ilog2())) };
    fit(memory::room());
    let action = SignalAction {
        handler: on_fault as *const () as usize,
        flags: libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_NODEFER,
        ..SignalAction::DEFAULT
    };
    // SAFETY: the handler's stack has just been mapped, and stays.
    unsafe {
        libc::sigaltstack(&SignalStack { base: top, flags: 0, size: HANDLER_STACK }, null_mut());
        libc::sigaction(libc::SIGSEGV, &action, HOST_ACTION.get());
    }
    (stack().size >= SLACK).then_some(top)
}

/// Makes the stack as large as `room` and its limit allow. The room is more than its depth.
#[inline(never)]
pub fn fit(room: usize) {
    let stack = stack();
    let (wanted, end) = (stack.full_size().min(room / STEP * STEP), stack.top - stack.size);
    if wanted < stack.size {
        // SAFETY: the frames end above these pages.
        unsafe { libc::munmap(end, stack.size - wanted) };
        stack.size = wanted;
    }
    // A system that does not overcommit may grant less.
    let mut more = wanted - stack.size;
    while more > 0 && libc::map_at(end - more, more).is_none() {
        more = more / 2 / STEP * STEP;
    }
    stack.size += more;
}

/// The bytes in use, or 0 if the caller is on another stack.
pub fn depth() -> usize {
    let here = 0_u8;
    let depth = stack().top.wrapping_sub(&raw const here as usize);
    if depth <= stack().size { depth } else { 0 }
}

/// How deep a recursion may go that has been compiled to a loop: as if each call took the
/// smallest frame there is. It is never less than a long list needs, since no stack is used.
fn depth_by_limit() -> usize {
    stack().limit.0.max(1 << 30) / FRAME
}

/// Where memory is short, such a recursion should end as one, just before its list fills the heap.
fn depth_by_room() -> usize {
    const COLLECTOR: usize = 8 << 20;
    let room = memory::room();
    (room.saturating_sub(COLLECTOR) / 10 * 9).max(room / 2) / FRAME
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_max_depth() -> usize {
    memory::read_cgroup();
    depth_by_limit().min(depth_by_room())
}

/// A loop has gone past [`stilt_max_depth`].
#[unsafe(no_mangle)]
pub extern "C" fn stilt_stack_overflow(site: i64) -> ! {
    let suspect = !site as u32;
    match suspect {
        _ if depth_by_limit() <= depth_by_room() => report(suspect, &own_limit()),
        0 => memory::exhausted(),
        _ => report(suspect, &memory::system_limit()),
    }
}

/// The address below which a function that tests the stack raises `Stack_overflow`.
#[unsafe(no_mangle)]
pub extern "C" fn stilt_stack_end() -> usize {
    stack().top - stack().limit.0
}

/// The position for that exception.
#[unsafe(no_mangle)]
pub extern "C" fn stilt_stack_blame() -> i64 {
    // SAFETY: the frames in use are mapped.
    abi::overflow_site(unsafe { suspects::on_stack(stack().top, depth()) })
}

/// Nothing has caught an overflow.
pub fn report_uncaught(site: i64) -> ! {
    report(!site as u32, &own_limit())
}

fn own_limit() -> Limit {
    Limit("STILT_MAX_STACK", stack().limit)
}

/// Ends the program, whose frames take `depth` bytes.
pub fn overflow(depth: usize, limit: &dyn Display) -> ! {
    // SAFETY: that much of the stack is mapped.
    report(unsafe { suspects::on_stack(stack().top, depth) }, limit)
}

fn report(suspect: u32, limit: &dyn Display) -> ! {
    let Some((site, name)) = suspects::describe(suspect) else {
        process::fail(0, format_args!("stack overflow; {limit}"))
    };
    process::fail_quoting(
        site,
        &[b"stack overflow in ", name],
        format_args!(", probably from recursion that never reaches a base case; {limit}"),
    )
}

extern "C" fn on_fault(signal: c_int, info: &SignalInfo) {
    let Stack { top, size, .. } = *stack();
    if (top - size - GUARD..top - size).contains(&info.address) {
        if size < stack().full_size() {
            memory::exhausted_at(size);
        }
        overflow(size, &own_limit());
    }
    // SAFETY: any other fault is the host's to handle, when it happens again.
    unsafe { libc::sigaction(signal, HOST_ACTION.get(), null_mut()) };
}
