//! How a program starts, and every way it ends.

use crate::abi::Program;
use crate::settings::Settings;
use crate::{Global, channels, heap, libc, machine, show, stack, system};
use alloc::string::String;
use core::ffi::{CStr, c_char, c_int};
use core::fmt::Arguments;

const FAILURE: i32 = 2;

static NAME: Global<&CStr> = Global::new(c"");

/// Runs a program and returns its exit status.
///
/// # Safety
/// `arguments` holds `count` C strings, the program is as the compiler wrote it, and both outlive
/// the call. A process may call this once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stilt_start(
    count: c_int,
    arguments: *const *const c_char,
    program: &'static Program,
) -> c_int {
    // SAFETY: as the caller vouches. With the signals ignored, a write fails with an `errno`.
    unsafe {
        *NAME.get() = CStr::from_ptr(program.name);
        *system::ARGUMENTS.get() = core::slice::from_raw_parts(arguments, count as usize);
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
    match prepare(program) {
        // SAFETY: the stack and the heap are ready for the program's code.
        Ok((stack, heap_pointer)) => unsafe { machine::enter(program.entry, stack, heap_pointer) },
        Err(message) => {
            begin_error(0);
            channels::report(format_args!("{message}\n"));
            FAILURE
        }
    }
}

fn prepare(program: &'static Program) -> Result<(usize, usize), String> {
    let settings = Settings::from_environment()?;
    channels::open_standard();
    let stack = stack::create(settings.max_stack)
        .ok_or("out of memory: no room for the stack; a lower STILT_MAX_STACK may help")?;
    let heap_pointer = heap::create(program, &settings, stack)
        .ok_or("out of memory: no room for the heap; a lower STILT_MAX_HEAP may help")?;
    Ok((stack, heap_pointer))
}

fn begin_error(site: i64) {
    // SAFETY: the name is written once, at the start.
    channels::write_error(unsafe { NAME.get() }.to_bytes());
    if site != 0 {
        channels::report(format_args!(":{}:{}", site >> 32, site as u32));
    }
    channels::write_error(b": error: ");
}

/// Ends the program without flushing anything.
fn leave(status: i32) -> ! {
    heap::report_statistics();
    // SAFETY: only a running program gets here, so `enter` is waiting.
    unsafe { machine::leave(status) }
}

pub fn fail(site: i64, message: Arguments) -> ! {
    channels::flush_all();
    begin_error(site);
    channels::report(format_args!("{message}\n"));
    leave(FAILURE)
}

/// Nobody reads the output any more, which needs no message.
pub fn broken_pipe() -> ! {
    channels::flush_all();
    leave(FAILURE)
}

/// Fails if a write that the program cannot check itself did.
pub fn check_output(result: i64) {
    if result < 0 {
        let cause = system::error_text(-result).to_string_lossy();
        fail(0, format_args!("cannot write the output: {cause}"));
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_exit(status: i64) -> ! {
    check_output(channels::flush_output());
    check_output(channels::flush_all());
    leave((status as u8).into())
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_overflow(site: i64) -> ! {
    fail(site, format_args!("integer overflow; pass --overflow=wrap to wrap around instead"))
}

/// Reports the exception that has just been shown.
#[unsafe(no_mangle)]
pub extern "C" fn stilt_uncaught(site: i64) -> ! {
    channels::flush_all();
    begin_error(site);
    channels::write_error(b"uncaught exception ");
    channels::write_error(&show::take());
    channels::write_error(b"\n");
    leave(FAILURE)
}
