//! The part of the C library in use, declared here because the runtime is also compiled outside
//! Cargo, with no dependencies. The numbers are those of 64-bit Linux.

use crate::machine::WORDS_BEFORE_FILE_MODE;
use core::ffi::{c_char, c_int, c_void};

pub const EINTR: i64 = 4;
pub const EBADF: i64 = 9;
pub const ENOENT: i64 = 2;
pub const EINVAL: i64 = 22;
pub const EPIPE: i64 = 32;
pub const ECONNRESET: i64 = 104;

pub const O_RDONLY: c_int = 0;
pub const O_WRONLY: c_int = 1;
pub const O_RDWR: c_int = 2;
pub const O_CREAT: c_int = 0o100;
pub const O_EXCL: c_int = 0o200;
pub const O_NONBLOCK: c_int = 0o4000;
pub const O_TRUNC: c_int = 0o1000;
pub const O_APPEND: c_int = 0o2000;
pub const O_CLOEXEC: c_int = 0o2_000_000;
pub const SEEK_SET: c_int = 0;
pub const SEEK_CUR: c_int = 1;
pub const SEEK_END: c_int = 2;
pub const S_IFMT: u32 = 0o170_000;
pub const S_IFREG: u32 = 0o100_000;
pub const S_IFDIR: u32 = 0o040_000;

/// A multiple of every size that a page may have.
pub const LARGEST_PAGE: usize = 64 << 10;
/// The size of a huge page where a page has 4 KB, and the unit of the heap everywhere.
pub const HUGE_PAGE: usize = 2 << 20;
const MADV_DONTNEED: c_int = 4;
const MADV_HUGEPAGE: c_int = 14;
const MADV_NOHUGEPAGE: c_int = 15;
const MADV_POPULATE_WRITE: c_int = 23;
pub const RLIMIT_DATA: c_int = 2;
pub const RLIMIT_AS: c_int = 9;
const SC_PAGESIZE: c_int = 30;
pub const SC_PHYS_PAGES: c_int = 85;
pub const RUSAGE_SELF: c_int = 0;
pub const RUSAGE_CHILDREN: c_int = -1;
pub const CLOCK_REALTIME: c_int = 0;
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

impl SignalAction {
    pub const DEFAULT: Self = Self { handler: SIG_DFL, mask: [0; 16], flags: 0, restorer: 0 };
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

/// `struct stat`
#[repr(C)]
#[derive(Default)]
pub struct FileStatus {
    before: [u64; WORDS_BEFORE_FILE_MODE],
    pub mode: u32,
    after: [u32; 29],
}

/// `struct dirent`
#[repr(C)]
pub struct FolderEntry {
    before: [u8; 19],
    pub name: [c_char; 0],
}

/// `struct tm`
#[repr(C)]
#[derive(Default)]
pub struct Date {
    fields: [c_int; 8],
    pub is_summer: c_int,
    pub offset: i64,
    zone: usize,
}

unsafe extern "C" {
    pub fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    pub safe fn close(file: c_int) -> c_int;
    pub fn read(file: c_int, buffer: *mut u8, length: usize) -> i64;
    pub fn write(file: c_int, buffer: *const u8, length: usize) -> i64;
    pub safe fn lseek(file: c_int, offset: i64, origin: c_int) -> i64;
    pub safe fn isatty(file: c_int) -> c_int;
    pub fn stat(path: *const c_char, status: &mut FileStatus) -> c_int;
    pub fn unlink(path: *const c_char) -> c_int;
    pub fn rename(path: *const c_char, target: *const c_char) -> c_int;
    pub fn mkdir(path: *const c_char, mode: u32) -> c_int;
    pub fn rmdir(path: *const c_char) -> c_int;
    pub fn chdir(path: *const c_char) -> c_int;
    pub fn getcwd(buffer: *mut c_char, size: usize) -> *mut c_char;
    pub fn readlink(path: *const c_char, buffer: *mut u8, size: usize) -> i64;
    pub fn opendir(path: *const c_char) -> *mut c_void;
    pub fn readdir(folder: *mut c_void) -> *const FolderEntry;
    pub fn closedir(folder: *mut c_void) -> c_int;
    pub fn free(pointer: *mut u8);
    pub fn system(command: *const c_char) -> c_int;
    pub safe fn getrusage(whose: c_int, usage: &mut [[i64; 2]; 9]) -> c_int;
    pub safe fn localtime_r(seconds: &i64, date: &mut Date) -> *mut Date;
    pub safe fn usleep(microseconds: u32) -> c_int;
    pub fn getenv(name: *const c_char) -> *const c_char;
    pub safe fn strerror(number: c_int) -> *const c_char;
    pub fn strtod(text: *const c_char, end: *mut *mut c_char) -> f64;
    pub fn snprintf(buffer: *mut u8, size: usize, format: *const c_char, ...) -> c_int;
    pub safe fn getpid() -> c_int;
    pub safe fn sysconf(name: c_int) -> i64;
    safe fn getrlimit(resource: c_int, limits: &mut [u64; 2]) -> c_int;
    pub fn munmap(address: usize, length: usize) -> c_int;
    fn madvise(address: usize, length: usize, advice: c_int) -> c_int;
    pub fn signal(number: c_int, handler: usize) -> usize;
    pub fn sigaction(number: c_int, action: &SignalAction, old: *mut SignalAction) -> c_int;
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

pub fn page_size() -> usize {
    sysconf(SC_PAGESIZE) as usize
}

/// The limit that is in force on a resource.
pub fn limit(resource: c_int) -> u64 {
    let mut limits = [u64::MAX; 2];
    getrlimit(resource, &mut limits);
    limits[0]
}

/// Maps zeroed memory, which costs nothing until it is touched, at `address` or, for 0, anywhere.
#[inline(never)]
fn map(address: usize, length: usize) -> Option<usize> {
    const READ_WRITE: c_int = 3;
    const PRIVATE_ANONYMOUS_NORESERVE: c_int = 0x4022;
    // SAFETY: without `MAP_FIXED` no existing mapping is touched.
    let mapped = unsafe { mmap(address, length, READ_WRITE, PRIVATE_ANONYMOUS_NORESERVE, -1, 0) };
    let mapped = usize::try_from(mapped).ok()?;
    if address != 0 && mapped != address {
        // SAFETY: the mapping was just made, and is not used.
        unsafe { munmap(mapped, length) };
        return None;
    }
    Some(mapped)
}

/// Asks for huge pages too, which make first touches and TLB misses far cheaper. Where pages are
/// larger than 4 KB, a huge one has 32 MB or more, which is too much to clear at a touch.
pub fn map_at(address: usize, length: usize) -> Option<()> {
    map(address, length)?;
    let advice = if page_size() == 4 << 10 { MADV_HUGEPAGE } else { MADV_NOHUGEPAGE };
    // SAFETY: this advice leaves the contents as they are.
    unsafe { madvise(address, length, advice) };
    Some(())
}

/// An old kernel refuses the second advice, and then provides each page when it is touched.
pub fn fill_with_small_pages(address: usize, length: usize) {
    for advice in [MADV_NOHUGEPAGE, MADV_POPULATE_WRITE] {
        // SAFETY: this advice leaves the contents as they are.
        unsafe { madvise(address, length, advice) };
    }
}

/// Whether this much could be mapped at `address` or, for 0, anywhere.
pub fn is_vacant(address: usize, length: usize) -> bool {
    // SAFETY: the mapping was just made, and is not used.
    map(address, length).map(|mapped| unsafe { munmap(mapped, length) }).is_some()
}

/// Has the system forget whole pages, and provide zeros when they are next touched. It may refuse.
///
/// # Safety
/// The caller owns the pages.
pub unsafe fn blank(address: usize, length: usize) -> bool {
    // SAFETY: as the caller vouches.
    unsafe { madvise(address, length, MADV_DONTNEED) == 0 }
}
