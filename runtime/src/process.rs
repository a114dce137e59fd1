//! How a program starts, and every way it ends.

use crate::abi::Program;
use crate::settings::{Malformed, Settings};
use crate::{Global, channels, heap, libc, machine, memory, show, stack, system};
use core::ffi::{CStr, c_char, c_int};
use core::fmt::Arguments;
use stilt_limits::Size;

const FAILURE: i32 = 2;

static PROGRAM: Global<Option<&Program>> = Global::new(None);

pub fn program() -> &'static Program {
    // SAFETY: it is written once, before anything else in the runtime runs.
    unsafe { PROGRAM.get().unwrap_unchecked() }
}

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
        *PROGRAM.get() = Some(program);
        *system::ARGUMENTS.get() = core::slice::from_raw_parts(arguments, count as usize);
        handle_write_signals(libc::SIG_IGN);
    }
    match prepare(program) {
        // SAFETY: the stack and the heap are ready for the program's code.
        Some((stack, heap_pointer)) => unsafe {
            machine::enter(program.entry, stack, heap_pointer)
        },
        None => FAILURE,
    }
}

/// Returns the top of the stack and the heap pointer, or says why not.
fn prepare(program: &'static Program) -> Option<(usize, usize)> {
    let malformed = |Malformed { name, text }| {
        let parts = [name.to_bytes(), Size::EXPECTED.as_bytes(), text];
        report_error(0, &parts, format_args!("`"));
    };
    let settings = Settings::from_environment().map_err(malformed).ok()?;
    channels::open_standard();
    let prepared = memory::survey(program.may_recurse).and_then(|layout| {
        let stack = stack::create(layout.stack, settings.max_stack)?;
        Some((stack, heap::create(program, &settings, &layout)?))
    });
    if prepared.is_none() {
        report_error(0, &[], format_args!("out of memory; {}", memory::system_limit()));
    }
    prepared
}

fn file_and_line(line: u32) -> (&'static [u8], u32) {
    // SAFETY: the compiler wrote C strings, one after another up to an empty one.
    let text = |start: *const c_char| unsafe { CStr::from_ptr(start) }.to_bytes();
    let mut entry = text(program().name);
    let mut found = (entry, line);
    loop {
        entry = text(entry.as_ptr().wrapping_add(entry.len() + 1).cast());
        let Some((digits, name)) = entry.split_at_checked(8) else { return found };
        let digit =
            |byte: &u8| u32::from(if *byte > b'9' { byte - b'a' + 10 } else { byte - b'0' });
        let before = digits.iter().fold(0, |number, byte| number << 4 | digit(byte));
        found = if before < line { (name, line - before) } else { found };
    }
}

#[inline(never)]
fn report_error(site: i64, start: &[&[u8]], rest: Arguments) {
    let (file, line) = file_and_line((site >> 32) as u32);
    channels::write_error(file);
    if site != 0 {
        channels::report(format_args!(":{line}:{}", site as u32));
    }
    channels::write_error(b": error: ");
    start.iter().for_each(|part| channels::write_error(part));
    channels::report(format_args!("{rest}\n"));
}

/// Ends the program without flushing anything.
fn leave(status: i32) -> ! {
    heap::report_statistics();
    // SAFETY: only a running program gets here, so `enter` is waiting.
    unsafe { machine::leave(status) }
}

pub fn fail(site: i64, message: Arguments) -> ! {
    fail_quoting(site, &[], message)
}

/// The message starts with these bytes. Formatting them as text would make executables larger.
pub fn fail_quoting(site: i64, start: &[&[u8]], rest: Arguments) -> ! {
    channels::flush_all();
    report_error(site, start, rest);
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
        let cause = system::error_text(-result).to_bytes();
        fail_quoting(0, &[b"cannot write the output: ", cause], format_args!(""));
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
    if site < 0 {
        stack::report_uncaught(site);
    }
    fail_quoting(site, &[b"uncaught exception ", &show::take()], format_args!(""))
}

/// Sets what happens to the signals that a write may cause.
///
/// # Safety
/// The action is to ignore them, or the default.
pub unsafe fn handle_write_signals(action: usize) {
    for signal in [libc::SIGPIPE, libc::SIGXFSZ] {
        // SAFETY: neither action runs any code.
        unsafe { libc::signal(signal, action) };
    }
}
