//! When the system allows the compiler no more memory, that is an error and not an abort.

use super::terminal::Status;
use std::io::{self, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use stilt_allocator::Allocator;
use stilt_syntax::host::ceiling::{cgroup_admits, system_limit};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator { before_growing: ask_cgroup, on_refusal: make_room };

static RUNNING: AtomicBool = AtomicBool::new(false);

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

fn ask_cgroup(bytes: usize) {
    if !cgroup_admits(bytes) {
        exhausted();
    }
}

/// Compiled code that is running has taken all there is for its stack, and can give some back.
#[cfg_attr(not(native), expect(unused_variables))]
fn make_room(bytes: usize) {
    #[cfg(native)]
    if stilt_runtime::make_room(bytes) {
        return;
    }
    exhausted()
}
