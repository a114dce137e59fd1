//! The thread that does the command's work, with the stack that deeply nested programs need.

use super::{process, terminal};
use std::thread;

/// Runs the command, which gives the exit status.
pub fn run(command: fn() -> i32) -> ! {
    #[cfg(all(target_os = "linux", target_pointer_width = "64"))]
    if process::memory_is_short() {
        growing::run(command);
    }
    let work = move || std::process::exit(command());
    match thread::Builder::new().stack_size(stilt::STACK_SIZE).spawn::<_, ()>(work) {
        Ok(worker) => {
            process::leave_interrupts_to_other_threads();
            std::panic::resume_unwind(worker.join().expect_err("only a panic ends the worker"))
        }
        Err(error) => cannot_start(&error),
    }
}

fn cannot_start(error: &std::io::Error) -> ! {
    std::process::exit(terminal::failed("cannot start the compiler's thread", error).0)
}

/// Where memory is short, the stack is mapped as faults show it to be needed. Otherwise it is not,
/// since debuggers and profilers stop at such faults.
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
mod growing {
    use crate::{memory, process};
    use libc::{c_int, c_void};
    use std::ptr::null_mut;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    use std::{io, mem, panic};
    use stilt_syntax::host::ceiling::cgroup_admits;

    /// Far from the addresses that the system hands out by itself.
    const TOP: usize = 1 << 36;
    const FLOOR: usize = TOP - stilt::STACK_SIZE;
    const STEP: usize = 1 << 20;
    /// It lies just above the top.
    const HANDLER_STACK: usize = 64 << 10;
    const PANICKED: i32 = 101;

    /// The lowest address that is mapped.
    static END: AtomicUsize = AtomicUsize::new(TOP + HANDLER_STACK);

    /// Returns only if the addresses cannot be had.
    pub fn run(command: fn() -> i32) {
        if !extend(TOP - STEP) {
            return;
        }
        // SAFETY: the structures are plain data, and are initialised before they are read. The
        // stack is the thread's alone, and `on_fault` maps the rest of it.
        unsafe {
            let (mut attributes, mut thread) = mem::zeroed();
            libc::pthread_attr_init(&mut attributes);
            libc::pthread_attr_setstack(&mut attributes, FLOOR as _, stilt::STACK_SIZE);
            let error = libc::pthread_create(&mut thread, &attributes, work, command as _);
            if error != 0 {
                super::cannot_start(&io::Error::from_raw_os_error(error));
            }
            process::leave_interrupts_to_other_threads();
            libc::pthread_join(thread, null_mut());
        }
        unreachable!("the worker ends the process")
    }

    extern "C" fn work(command: *mut c_void) -> *mut c_void {
        // SAFETY: `run` has mapped the handler's stack, and passes a function of this type.
        let command = unsafe {
            let stack = libc::stack_t { ss_sp: TOP as _, ss_flags: 0, ss_size: HANDLER_STACK };
            libc::sigaltstack(&stack, null_mut());
            let mut action: libc::sigaction = mem::zeroed();
            action.sa_sigaction = on_fault as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            libc::sigaction(libc::SIGSEGV, &action, null_mut());
            mem::transmute::<*mut c_void, fn() -> i32>(command)
        };
        std::process::exit(panic::catch_unwind(command).unwrap_or(PANICKED))
    }

    /// Maps the stack down to `end`.
    fn extend(end: usize) -> bool {
        let length = END.load(Relaxed) - end;
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_STACK;
        // SAFETY: without `MAP_FIXED` no existing mapping is touched.
        let mapped = unsafe { libc::mmap(end as _, length, access, flags, -1, 0) };
        END.store(end, Relaxed);
        mapped as usize == end
    }

    extern "C" fn on_fault(signal: c_int, info: &libc::siginfo_t, _: *mut c_void) {
        // SAFETY: this signal comes with an address.
        let address = unsafe { info.si_addr() } as usize;
        if !(FLOOR - STEP..END.load(Relaxed)).contains(&address) {
            // SAFETY: any other fault is a bug, and takes its default course when it happens again.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
        } else if address < FLOOR || !cgroup_admits(STEP) || !extend(address / STEP * STEP) {
            memory::exhausted();
        }
    }
}
