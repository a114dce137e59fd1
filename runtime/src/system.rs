//! What a program may ask of the system, apart from files and the time.

use crate::libc::{self, checked};
use crate::strings::Bytes;
use crate::{Global, process, settings};
use core::ffi::{CStr, c_char, c_int};

pub static ARGUMENTS: Global<&[*const c_char]> = Global::new(&[]);

const ABSENT: i64 = -1;

pub fn error_text(number: i64) -> &'static CStr {
    // SAFETY: `strerror` gives a C string, which is copied before the next call.
    unsafe { CStr::from_ptr(libc::strerror(number as c_int)) }
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_error_text(number: i64, into: Bytes) -> i64 {
    into.fill_from(error_text(number).to_bytes())
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_argument(index: usize, into: Bytes) -> i64 {
    if index == usize::MAX && cfg!(standalone) {
        let mut path = [0; 4096];
        // SAFETY: the name is a C string, and the size is the buffer's.
        let length =
            unsafe { libc::readlink(c"/proc/self/exe".as_ptr(), path.as_mut_ptr(), path.len()) };
        return usize::try_from(length).map_or(ABSENT, |length| into.fill_from(&path[..length]));
    }
    // SAFETY: the arguments are C strings that outlive the program.
    let argument = unsafe { ARGUMENTS.get().get(index).map(|&text| CStr::from_ptr(text)) };
    argument.map_or(ABSENT, |text| into.fill_from(text.to_bytes()))
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_environment(name: Bytes, into: Bytes) -> i64 {
    let value = name.to_c().and_then(|name| settings::variable(&name));
    value.map_or(ABSENT, |text| into.fill_from(text))
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_command(line: Bytes) -> i64 {
    let Some(line) = line.to_c() else { return -libc::EINVAL };
    // SAFETY: the line is a C string. The shell would inherit the ignoring of the signals.
    let status = unsafe {
        process::handle_write_signals(libc::SIG_DFL);
        let status = checked(libc::system(line.as_ptr()));
        process::handle_write_signals(libc::SIG_IGN);
        status
    };
    match status {
        ..0 => status,
        _ if status & 0x7f == 0 => status >> 8,
        _ => 255,
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_entropy() -> i64 {
    libc::nanoseconds(libc::CLOCK_MONOTONIC) ^ i64::from(libc::getpid()) << 40
}
