//! The part of the C library in use, declared here because the runtime is also compiled outside
//! Cargo, with no dependencies. The numbers are those of x86-64 Linux.

use core::ffi::{c_char, c_int, c_void};

pub const EINTR: i64 = 4;
pub const EBADF: i64 = 9;
pub const ENOENT: i64 = 2;
pub const EPIPE: i64 = 32;

pub const O_WRONLY: c_int = 1;
pub const O_RDWR: c_int = 2;
pub const O_CREAT: c_int = 0o100;
pub const O_EXCL: c_int = 0o200;
pub const O_TRUNC: c_int = 0o1000;
pub const O_APPEND: c_int = 0o2000;
pub const SEEK_CUR: c_int = 1;

pub const PAGE: usize = 4096;
pub const HUGE_PAGE: usize = 2 << 20;
pub const MADV_DONTNEED: c_int = 4;
pub const MADV_HUGEPAGE: c_int = 14;
pub const RLIMIT_AS: c_int = 9;
pub const SC_PHYS_PAGES: c_int = 85;
pub const CLOCK_MONOTONIC: c_int = 1;
pub const CLOCK_PROCESS_CPUTIME_ID: c_int = 2;

pub const SIGSEGV: c_int = 11;
pub const SIGPIPE: c_int = 13;
pub const SIGXFSZ: c_int = 25;
pub const SIG_DFL: usize = 0;
pub const SIG_IGN: usize = 1;
pub const SA_SIGINFO: c_int = 4;
pub const SA_ONSTACK: c_int = 0x0800_0000;
pub const SA_NODEFER: c_int = 0x4000_0000;

#[repr(C)]
pub struct SignalAction {
    pub handler: usize,
    pub mask: [u64; 16],
    pub flags: c_int,
    pub restorer: usize,
}

#[repr(C)]
pub struct SignalStack {
    pub base: usize,
    pub flags: c_int,
    pub size: usize,
}

#[repr(C)]
pub struct SignalInfo {
    pub numbers: [c_int; 4],
    pub address: usize,
}

unsafe extern "C" {
    pub fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    pub safe fn close(file: c_int) -> c_int;
    pub fn read(file: c_int, buffer: *mut u8, length: usize) -> i64;
    pub fn write(file: c_int, buffer: *const u8, length: usize) -> i64;
    pub safe fn lseek(file: c_int, offset: i64, origin: c_int) -> i64;
    pub safe fn isatty(file: c_int) -> c_int;
    pub fn access(path: *const c_char, mode: c_int) -> c_int;
    pub fn unlink(path: *const c_char) -> c_int;
    pub fn getenv(name: *const c_char) -> *const c_char;
    pub safe fn strerror(number: c_int) -> *const c_char;
    pub fn strtod(text: *const c_char, end: *mut *mut c_char) -> f64;
    pub fn snprintf(buffer: *mut u8, size: usize, format: *const c_char, ...) -> c_int;
    pub safe fn getpid() -> c_int;
    pub safe fn sysconf(name: c_int) -> i64;
    pub safe fn getrlimit(resource: c_int, limits: &mut [usize; 2]) -> c_int;
    pub fn munmap(address: usize, length: usize) -> c_int;
    pub fn mprotect(address: usize, length: usize, access: c_int) -> c_int;
    pub fn madvise(address: usize, length: usize, advice: c_int) -> c_int;
    pub fn signal(number: c_int, handler: usize) -> usize;
    pub fn sigaction(number: c_int, action: &SignalAction, old: *mut c_void) -> c_int;
    pub fn sigaltstack(stack: &SignalStack, old: *mut c_void) -> c_int;
    safe fn clock_gettime(clock: c_int, time: &mut [i64; 2]) -> c_int;
    fn mmap(hint: usize, length: usize, access: c_int, flags: c_int, file: c_int, at: i64)
    -> isize;
    safe fn __errno_location() -> *mut c_int;
}

/// Turns C's "negative, see `errno`" into minus the `errno`.
pub fn checked(result: impl Into<i64>) -> i64 {
    let result = result.into();
    // SAFETY: the C library gives each thread a valid `errno`.
    if result < 0 { -i64::from(unsafe { *__errno_location() }) } else { result }
}

pub fn nanoseconds(clock: c_int) -> i64 {
    let mut time = [0; 2];
    clock_gettime(clock, &mut time);
    time[0] * 1_000_000_000 + time[1]
}

/// Zeroed memory that costs nothing until it is touched, at `hint` if that is free.
pub fn reserve(hint: usize, length: usize) -> Option<usize> {
    const READ_WRITE: c_int = 3;
    const PRIVATE_ANONYMOUS_NORESERVE: c_int = 0x4022;
    // SAFETY: without `MAP_FIXED` no existing mapping is touched.
    let address = unsafe { mmap(hint, length, READ_WRITE, PRIVATE_ANONYMOUS_NORESERVE, -1, 0) };
    usize::try_from(address).ok()
}

/// Huge pages make first touches and TLB misses far cheaper.
pub fn prefer_huge_pages(address: usize, length: usize) {
    // SAFETY: this advice leaves the contents as they are.
    unsafe { madvise(address, length, MADV_HUGEPAGE) };
}
