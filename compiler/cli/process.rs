//! How the command sets up its process: signals and the allocator, where the system has them.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};
use stilt_syntax::host::ceiling;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Opens a closed standard stream the wrong way round, so that using it fails. This must run before
/// `main`, by when Rust would have opened it on `/dev/null`, where every write succeeds.
#[cfg(target_os = "linux")]
#[used]
// SAFETY: the section holds pointers to C functions, and this one needs nothing of `std`.
#[unsafe(link_section = ".init_array")]
static KEEP_STREAMS_CLOSED: extern "C" fn() = {
    extern "C" fn keep_streams_closed() {
        for (file, flags) in (0..).zip([libc::O_WRONLY, libc::O_RDONLY, libc::O_RDONLY]) {
            // SAFETY: the first call only asks, and the path is a C string.
            unsafe {
                if libc::fcntl(file, libc::F_GETFD) < 0 {
                    libc::open(c"/dev/null".as_ptr(), flags);
                }
            }
        }
    }
    keep_streams_closed
};

/// To be called before there is a second thread.
pub fn prepare() {
    // A write past `ulimit -f` is to be an error like any other.
    #[cfg(unix)]
    // SAFETY: ignoring a signal runs no code.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
    // A second thread's own arena would grow a page at a time, for a tenth of a short run.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only sets a parameter.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
    // A block with a mapping of its own grows without a copy, and goes back to the system whole.
    if memory_is_short() {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: it only sets a parameter.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
        }
    }
}

/// Whether the system allows so little that the compiler's whole stack would be missed.
pub fn memory_is_short() -> bool {
    ceiling::lowest().is_some_and(|ceiling| ceiling.limit.0 / 16 < stilt::STACK_SIZE)
}

/// Ctrl-C must reach the thread that is reading, if it is to end the read.
pub fn leave_interrupts_to_other_threads() {
    #[cfg(unix)]
    // SAFETY: the set is plain data, and is initialised before it is read.
    unsafe {
        let mut set = std::mem::zeroed();
        libc::sigemptyset(&mut set);
        libc::sigaddset(&mut set, libc::SIGINT);
        libc::pthread_sigmask(libc::SIG_BLOCK, &set, std::ptr::null_mut());
    }
}

/// From now on Ctrl-C sets this flag and ends a read that is waiting, but not the process.
pub fn catch_interrupts() -> Arc<AtomicBool> {
    let flag = Arc::clone(&INTERRUPTED);
    #[cfg(unix)]
    // SAFETY: the handler only stores to an atomic, which exists by now.
    unsafe {
        extern "C" fn handler(_: libc::c_int) {
            INTERRUPTED.store(true, std::sync::atomic::Ordering::Relaxed);
        }
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handler as extern "C" fn(_) as usize;
        // The thread's own stack may not be mapped any further.
        action.sa_flags = libc::SA_ONSTACK;
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
    flag
}
