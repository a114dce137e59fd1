//! Lines from a pipe or a file, with a look at what has arrived after them.

use std::io::{self, BufRead, BufReader, Read, Stdin};
use stilt::with_stray_bytes;

/// As for a source file. An endless line would otherwise take all memory.
const MAX_LINE_MEGABYTES: usize = 32;

pub struct Piped(BufReader<Stdin>);

impl Piped {
    pub fn new() -> Self {
        // No smaller than the buffer of `Stdin`, which then holds nothing back.
        Self(BufReader::with_capacity(1 << 16, io::stdin()))
    }

    /// `None` at the end of the input.
    pub fn line(&mut self) -> io::Result<Option<String>> {
        let mut bytes = vec![];
        let limit = MAX_LINE_MEGABYTES << 20;
        let length = (&mut self.0).take(limit as u64 + 1).read_until(b'\n', &mut bytes)?;
        if length > limit {
            return Err(io::Error::other(format!("a line is longer than {MAX_LINE_MEGABYTES} MB")));
        }
        let mut line = with_stray_bytes(&bytes);
        line.truncate(line.trim_end_matches(['\n', '\r']).len());
        Ok((length > 0).then_some(line))
    }

    /// The next line that is not blank. It never waits, as the writer may want an answer first.
    pub fn upcoming(&mut self) -> Option<String> {
        if is_ready() {
            self.0.fill_buf().ok()?;
        }
        let mut arrived = self.0.buffer().split(|&byte| byte == b'\n');
        Some(with_stray_bytes(
            arrived.find(|line| !line.trim_ascii().is_empty()).unwrap_or_default(),
        ))
    }
}

#[cfg(unix)]
fn is_ready() -> bool {
    let mut input = libc::pollfd { fd: 0, events: libc::POLLIN, revents: 0 };
    // SAFETY: the pointer is to one local.
    unsafe { libc::poll(&mut input, 1, 0) > 0 }
}

#[cfg(not(unix))]
fn is_ready() -> bool {
    false
}
