//! Numbered, buffered channels over files and the standard streams.

use std::collections::BTreeMap;
use std::fs::{File, OpenOptions};
use std::io::{self, BufReader, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::Path;

pub const STDIN: i64 = 0;
pub const STDOUT: i64 = 1;
const STDERR: i64 = 2;
const BUFFER_SIZE: usize = 1 << 16;

pub struct Channels {
    open: BTreeMap<i64, Channel>,
    next: i64,
}

pub struct Channel {
    file: BufReader<File>,
    /// Output that is yet to be written.
    pending: Vec<u8>,
    buffered: bool,
    /// Whether a line has been started and not ended.
    mid_line: bool,
}

impl Channels {
    pub fn new() -> Self {
        let streams = [duplicate(io::stdin()), duplicate(io::stdout()), duplicate(io::stderr())];
        let open = (STDIN..).zip(streams).filter_map(|(number, file)| {
            let mut channel = Channel::new(file.ok()?);
            channel.buffered &= number != STDERR;
            Some((number, channel))
        });
        Self { open: open.collect(), next: STDERR + 1 }
    }

    pub fn get(&mut self, number: i64) -> io::Result<&mut Channel> {
        self.open.get_mut(&number).ok_or_else(closed)
    }

    /// The flags are those of `Primitive::ChannelOpen`.
    pub fn open(&mut self, path: &Path, flags: i64, permissions: i64) -> io::Result<i64> {
        let [read, write, append, create, truncate, exclusive] =
            std::array::from_fn(|bit| flags >> bit & 1 == 1);
        let mut options = OpenOptions::new();
        options.read(read || !(write || append)).write(write).append(append);
        set_creation(&mut options, [create, truncate, exclusive], permissions);
        self.open.insert(self.next, Channel::new(options.open(path)?));
        self.next += 1;
        Ok(self.next - 1)
    }

    pub fn close(&mut self, number: i64) -> io::Result<()> {
        self.open.remove(&number).ok_or_else(closed)?.flush()
    }

    /// Flushes standard output if a read of this channel may wait for an answer to it.
    pub fn show_prompt(&mut self, number: i64) -> io::Result<()> {
        let waits = number == STDIN && self.get(STDIN)?.file.buffer().is_empty();
        self.open.get_mut(&STDOUT).filter(|_| waits).map_or(Ok(()), Channel::flush)
    }

    /// Ends an unfinished line on standard output or error, which a prompt would overwrite.
    pub fn end_lines(&mut self) {
        for (_, channel) in self.open.range_mut(STDOUT..=STDERR).filter(|(_, c)| c.mid_line) {
            channel.pending.push(b'\n');
            channel.mid_line = false;
        }
    }

    /// Flushes every channel, and reports the first failure.
    pub fn flush_all(&mut self) -> io::Result<()> {
        let outcomes: Vec<_> = self.open.values_mut().map(Channel::flush).collect();
        outcomes.into_iter().collect()
    }
}

fn closed() -> io::Error {
    io::Error::from_raw_os_error(libc::EBADF)
}

impl Channel {
    fn new(file: File) -> Self {
        Self {
            buffered: !file.is_terminal(),
            file: BufReader::with_capacity(BUFFER_SIZE, file),
            pending: Vec::new(),
            mid_line: false,
        }
    }

    /// Gives a count, which is 0 at the end.
    pub fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if into.is_empty() { Ok(0) } else { self.file.read(into) }
    }

    pub fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.flush()?;
        self.file.seek(to)
    }
}

impl Write for Channel {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.mid_line = bytes.last().map_or(self.mid_line, |&last| last != b'\n');
        if self.pending.len() + bytes.len() > BUFFER_SIZE {
            self.flush()?;
        }
        if !self.buffered || bytes.len() > BUFFER_SIZE {
            return self.file.get_mut().write(bytes);
        }
        self.pending.write(bytes)
    }

    /// What cannot be written is dropped, so that one failure is reported once.
    fn flush(&mut self) -> io::Result<()> {
        let outcome = self.file.get_mut().write_all(&self.pending);
        self.pending.clear();
        outcome
    }
}

#[cfg(unix)]
fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

/// Goes round `OpenOptions`, which refuses some combinations that the system allows.
#[cfg(unix)]
fn set_creation(options: &mut OpenOptions, chosen: [bool; 3], permissions: i64) {
    use std::os::unix::fs::OpenOptionsExt;
    let flags = [libc::O_CREAT, libc::O_TRUNC, libc::O_EXCL].into_iter().zip(chosen);
    options.custom_flags(flags.filter_map(|(flag, on)| on.then_some(flag)).sum());
    options.mode(permissions as u32);
}

#[cfg(not(unix))]
fn set_creation(options: &mut OpenOptions, [create, truncate, exclusive]: [bool; 3], _: i64) {
    options.create(create).truncate(truncate).create_new(create && exclusive);
}
