//! All that the front end and the interpreter ask of the world outside them.
//!
//! A [`Host`] has the files, the channels and the clock: it is the operating system, or a
//! [`Sandbox`]. The [`maths`] library and the [`memory`] belong to the process, whichever host it uses.

pub mod ceiling;
pub mod maths;
pub mod memory;
mod sandbox;
#[cfg(not(target_family = "wasm"))]
mod system;

pub use sandbox::Sandbox;

use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Seek, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The numbers that every system gives to these errors.
pub mod errno {
    pub const NO_SUCH_FILE: i32 = 2;
    pub const BAD_DESCRIPTOR: i32 = 9;
    pub const INVALID: i32 = 22;
    pub const CANNOT_SEEK: i32 = 29;
    pub const READ_ONLY: i32 = 30;
}

/// The numbers in its arguments and results are those of the primitives in `core/src/primitive.rs`.
pub trait Host: Send + Sync + RefUnwindSafe {
    /// Input, output and errors. One that is closed is absent.
    fn standard_streams(&self) -> [Option<Box<dyn Stream>>; 3];
    fn open(&self, path: &Path, flags: i64, permissions: i64) -> io::Result<Box<dyn Stream>>;

    fn kind(&self, path: &Path) -> io::Result<i64>;
    /// The one name that all links to a file share. A link that leads nowhere keeps its own.
    fn real(&self, path: &Path) -> Option<PathBuf>;
    fn change(&self, change: i64, path: &Path, target: &Path, permissions: i64) -> io::Result<()>;
    fn entries(&self, folder: &Path) -> io::Result<Vec<u8>>;
    fn current_folder(&self) -> io::Result<PathBuf>;

    fn clock(&self, clock: i64) -> f64;
    fn zone(&self, seconds: i64) -> i64;
    fn pause(&self, microseconds: u64);
    fn entropy(&self) -> u64;

    fn command(&self, line: &OsStr) -> io::Result<i64>;
    fn variable(&self, name: &OsStr) -> Option<OsString>;
    fn describe(&self, errno: i32) -> String;
    /// The bytes of stack and of heap that a program may have, unless the user can choose them.
    fn fixed_limits(&self) -> Option<[usize; 2]>;
}

pub trait Stream: Read + Write + Seek + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn is_terminal(&self) -> bool;

    /// Whether output may wait until there is much of it.
    fn may_buffer(&self) -> bool {
        true
    }
}

pub const FOLDER: i64 = 2;

/// The operating system, where there is one.
pub fn usual() -> Arc<dyn Host> {
    #[cfg(target_family = "wasm")]
    return Arc::new(Sandbox::default());
    #[cfg(not(target_family = "wasm"))]
    Arc::new(system::System)
}

/// The system's words for an error, without the number that Rust adds.
pub fn describe(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}

#[cfg(unix)]
pub fn os_string(bytes: &[u8]) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec())
}

#[cfg(not(unix))]
pub fn os_string(bytes: &[u8]) -> OsString {
    String::from_utf8_lossy(bytes).into_owned().into()
}
