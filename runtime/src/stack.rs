//! The program's own large stack, whose overflow is an error rather than a signal.

use crate::libc::{self, HUGE_PAGE, PAGE, SignalAction, SignalInfo, SignalStack};
use crate::settings::Size;
use crate::{Global, process};
use core::ffi::c_int;
use core::ptr::null_mut;

/// Larger than any frame of libc. Compiled frames that are larger than a page probe the stack.
const GUARD: usize = 64 * PAGE;
/// Room for the runtime's own frames, however low the limit.
const SLACK: usize = 16 * PAGE;
const HANDLER_STACK: usize = 32 * PAGE;

/// Where the guard pages start, and the limit that the user knows.
static LIMIT: Global<(usize, Size)> = Global::new((0, Size(0)));

/// Returns the top of a new stack.
pub fn create(limit: Size) -> Option<usize> {
    let size = limit.0.next_multiple_of(PAGE) + SLACK;
    let base = libc::reserve(0, HANDLER_STACK + GUARD + size)?;
    let guard = base + HANDLER_STACK;
    // Shallow programs should not pay for clearing a huge page.
    libc::prefer_huge_pages(guard + GUARD, size.saturating_sub(HUGE_PAGE / 2));
    let action = SignalAction {
        handler: on_fault as *const () as usize,
        mask: [0; 16],
        flags: libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_NODEFER,
        restorer: 0,
    };
    // SAFETY: the guard and the handler's stack lie in the mapping just made, which stays.
    unsafe {
        *LIMIT.get() = (guard, limit);
        libc::mprotect(guard, GUARD, 0);
        libc::sigaltstack(&SignalStack { base, flags: 0, size: HANDLER_STACK }, null_mut());
        libc::sigaction(libc::SIGSEGV, &action, null_mut());
    }
    Some(guard + GUARD + size)
}

fn limit() -> Size {
    // SAFETY: the limit is written once, before the program starts.
    unsafe { LIMIT.get().1 }
}

/// How deep a recursion may go that has been compiled to a loop: as if each call took the
/// smallest frame there is. It is never less than a long list needs, since no stack is used.
#[unsafe(no_mangle)]
pub extern "C" fn stilt_max_depth() -> usize {
    limit().0.max(1 << 30) / 16
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_stack_overflow() -> ! {
    process::fail(
        0,
        format_args!("stack overflow; STILT_MAX_STACK sets the limit, now {}", limit()),
    )
}

extern "C" fn on_fault(signal: c_int, info: &SignalInfo) {
    // SAFETY: the limit is written once, before this handler is installed.
    let (guard, _) = unsafe { *LIMIT.get() };
    if (guard..guard + GUARD).contains(&info.address) {
        stilt_stack_overflow();
    }
    // SAFETY: any other fault is a bug, and takes its default course when it happens again.
    unsafe { libc::signal(signal, libc::SIG_DFL) };
}
