//! How the command sets up its process: signals and the allocator, where the system has them.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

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
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
    flag
}
