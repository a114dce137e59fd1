//! A host with no operating system behind it.

use super::{Host, Stream, errno};
use std::ffi::{OsStr, OsString};
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

const MAX_STACK: usize = 128 << 20;
const MAX_HEAP: usize = 256 << 20;

type Sink = Arc<Mutex<dyn Write + Send>>;

/// What a program has in place of the operating system, as in a browser: three streams and a clock.
/// There are no files, commands or environment variables. It may use 128 MB of stack and 256 MB of heap.
pub struct Sandbox {
    input: Arc<[u8]>,
    sinks: [Sink; 2],
    clock: fn() -> f64,
    start: f64,
    /// In microseconds. Nothing here can wait, so a sleep sets the clock forward.
    slept: AtomicU64,
    seeds: AtomicU64,
}

/// It has no input, its output is dropped, and its clock stands still.
impl Default for Sandbox {
    fn default() -> Self {
        Self::new([], io::sink(), io::sink(), || 0.0)
    }
}

impl Sandbox {
    /// Output and errors are written as the program prints them. A write that fails with
    /// [`io::ErrorKind::BrokenPipe`] ends the run. The clock gives the seconds since 1970.
    pub fn new(
        input: impl Into<Vec<u8>>,
        output: impl Write + Send + 'static,
        errors: impl Write + Send + 'static,
        clock: fn() -> f64,
    ) -> Self {
        let sinks: [Sink; 2] = [Arc::new(Mutex::new(output)), Arc::new(Mutex::new(errors))];
        let (slept, seeds) = Default::default();
        Self { input: input.into().into(), sinks, clock, start: clock(), slept, seeds }
    }
}

fn fail<T>(errno: i32) -> io::Result<T> {
    Err(io::Error::from_raw_os_error(errno))
}

impl Host for Sandbox {
    fn standard_streams(&self) -> [Option<Box<dyn Stream>>; 3] {
        let [output, errors] = self.sinks.clone().map(Pipe::Out);
        [Pipe::In(Cursor::new(self.input.clone())), output, errors]
            .map(|it| Some(Box::new(it) as _))
    }

    fn open(&self, _: &Path, flags: i64, _: i64) -> io::Result<Box<dyn Stream>> {
        fail(if flags > 1 { errno::READ_ONLY } else { errno::NO_SUCH_FILE })
    }

    fn kind(&self, _: &Path) -> io::Result<i64> {
        fail(errno::NO_SUCH_FILE)
    }

    fn real(&self, _: &Path) -> Option<PathBuf> {
        None
    }

    fn change(&self, _: i64, _: &Path, _: &Path, _: i64) -> io::Result<()> {
        fail(errno::READ_ONLY)
    }

    fn entries(&self, _: &Path) -> io::Result<Vec<u8>> {
        fail(errno::NO_SUCH_FILE)
    }

    fn current_folder(&self) -> io::Result<PathBuf> {
        Ok("/".into())
    }

    fn clock(&self, clock: i64) -> f64 {
        let (now, slept) = ((self.clock)(), self.slept.load(Relaxed) as f64 / 1e6);
        match clock {
            0 | 3 => now - self.start,
            1 | 2 => now + slept,
            _ => 0.0,
        }
    }

    fn zone(&self, _: i64) -> i64 {
        0
    }

    fn pause(&self, microseconds: u64) {
        self.slept.fetch_add(microseconds.max(1), Relaxed);
    }

    fn entropy(&self) -> u64 {
        // The clock may not have moved since the last time.
        (self.clock)().to_bits() ^ self.seeds.fetch_add(1, Relaxed) << 32
    }

    /// As a shell does when it has no such command.
    fn command(&self, _: &OsStr) -> io::Result<i64> {
        Ok(127)
    }

    fn variable(&self, _: &OsStr) -> Option<OsString> {
        None
    }

    fn describe(&self, errno: i32) -> String {
        match errno {
            errno::NO_SUCH_FILE => "No such file or directory".into(),
            errno::BAD_DESCRIPTOR => "Bad file descriptor".into(),
            errno::INVALID => "Invalid argument".into(),
            errno::CANNOT_SEEK => "Illegal seek".into(),
            errno::READ_ONLY => "Read-only file system".into(),
            _ => format!("Unknown error {errno}"),
        }
    }

    fn fixed_limits(&self) -> Option<[usize; 2]> {
        Some([MAX_STACK, MAX_HEAP])
    }
}

enum Pipe {
    In(Cursor<Arc<[u8]>>),
    Out(Sink),
}

impl Read for Pipe {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if let Self::In(input) = self { input.read(into) } else { fail(errno::BAD_DESCRIPTOR) }
    }
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Self::Out(sink) = self else { return fail(errno::BAD_DESCRIPTOR) };
        sink.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Pipe {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let Self::In(input) = self else { return fail(errno::CANNOT_SEEK) };
        input.seek(to).or_else(|_| fail(errno::INVALID))
    }
}

impl Stream for Pipe {
    fn is_terminal(&self) -> bool {
        false
    }

    /// A run may be ended from outside at any moment, and what it has printed must not be lost.
    fn may_buffer(&self) -> bool {
        false
    }
}
