//! What a program may ask of the system, apart from reading and writing.

use crate::libc::{self, checked};
use crate::strings::Bytes;
use crate::{Global, settings};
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
pub extern "C" fn stilt_file_exists(path: Bytes) -> i64 {
    // SAFETY: the path is a C string.
    path.to_c().is_some_and(|path| unsafe { libc::access(path.as_ptr(), 0) } == 0).into()
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_file_remove(path: Bytes) -> i64 {
    // SAFETY: the path is a C string.
    path.to_c().map_or(-libc::ENOENT, |path| checked(unsafe { libc::unlink(path.as_ptr()) }))
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_processor_time() -> f64 {
    libc::nanoseconds(libc::CLOCK_PROCESS_CPUTIME_ID) as f64 / 1e9
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_entropy() -> i64 {
    libc::nanoseconds(libc::CLOCK_MONOTONIC) ^ i64::from(libc::getpid()) << 40
}
