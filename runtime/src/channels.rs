//! Buffered files. The buffers are here, not in the library, so that every way out flushes them.
//! A result below zero is minus an `errno`.

use crate::libc::{self, checked};
use crate::strings::Bytes;
use crate::{Global, process};
use alloc::vec::Vec;
use core::ffi::c_int;
use core::fmt::{self, Write};

const BUFFER: usize = 64 << 10;

const STANDARD_INPUT: usize = 0;
const STANDARD_OUTPUT: usize = 1;
const STANDARD_ERROR: usize = 2;

static CHANNELS: Global<Channels> = Global::new(Channels { open: Vec::new(), next: 0 });

struct Channels {
    /// In the order of their numbers.
    open: Vec<Channel>,
    next: usize,
}

impl Channels {
    fn add(&mut self, file: c_int) -> usize {
        let position = libc::lseek(file, 0, libc::SEEK_CUR);
        self.open.push(Channel { number: self.next, file, position, ..Channel::default() });
        self.next += 1;
        self.next - 1
    }

    fn index(&self, number: usize) -> Option<usize> {
        match self.open.get(number) {
            Some(channel) if channel.number == number => Some(number),
            _ => self.open.binary_search_by_key(&number, |channel| channel.number).ok(),
        }
    }
}

#[derive(Default)]
struct Channel {
    number: usize,
    file: c_int,
    /// Of the next byte that the program reads or writes. It is counted, since a pipe has none.
    position: i64,
    output: Vec<u8>,
    /// Whether the program has been told that `output` cannot be written.
    told: bool,
    unbuffered: bool,
    input: Vec<u8>,
    consumed: usize,
}

impl Channel {
    fn write(&mut self, bytes: &[u8]) -> i64 {
        if self.output.len() + bytes.len() > BUFFER
            && let error @ ..0 = self.flush()
        {
            return error;
        }
        self.position = self.position.wrapping_add(bytes.len() as i64);
        if self.unbuffered || bytes.len() > BUFFER {
            return write_all(self.file, &mut &*bytes);
        }
        self.output.extend_from_slice(bytes);
        self.told = false;
        0
    }

    /// What cannot be written stays, so that no later flush or close reports success.
    fn send(&mut self) -> i64 {
        let mut rest = &self.output[..];
        let result = write_all(self.file, &mut rest);
        self.output.drain(..self.output.len() - rest.len());
        result
    }

    /// Sends the output, for a caller that passes a failure on.
    fn flush(&mut self) -> i64 {
        let result = self.send();
        self.told = result < 0;
        // As in OCaml, what can never be written is given up, so that closing does not fail again.
        if matches!(-result, libc::EBADF | libc::EPIPE | libc::ECONNRESET) {
            self.output.clear();
        }
        result
    }

    /// Sends the output, and gives a failure only if it is news.
    fn finish(&mut self) -> i64 {
        let told = self.told;
        if let (error @ ..0, false) = (self.flush(), told) { error } else { 0 }
    }

    /// The input not yet consumed, which is empty only at the end of the file.
    fn unread(&mut self) -> Result<&[u8], i64> {
        if self.consumed == self.input.len() {
            self.consumed = 0;
            self.input.clear();
            self.input.reserve(BUFFER);
            // SAFETY: `read` fills at most the room reserved, and says how much.
            unsafe {
                let count = retry(|| libc::read(self.file, self.input.as_mut_ptr(), BUFFER));
                self.input.set_len(usize::try_from(count).map_err(|_| count)?);
            }
        }
        Ok(&self.input[self.consumed..])
    }
}

fn retry(mut call: impl FnMut() -> i64) -> i64 {
    loop {
        let result = checked(call());
        if result != -libc::EINTR {
            return result;
        }
    }
}

/// Leaves in `bytes` what was not written.
fn write_all(file: c_int, bytes: &mut &[u8]) -> i64 {
    while !bytes.is_empty() {
        // SAFETY: the pointer and the length are those of a slice.
        match retry(|| unsafe { libc::write(file, bytes.as_ptr(), bytes.len()) }) {
            error @ ..0 => return error,
            count => *bytes = &bytes[count as usize..],
        }
    }
    0
}

fn channels() -> &'static mut Channels {
    // SAFETY: each caller is done with the table before the next asks for it, or never resumes.
    unsafe { CHANNELS.get() }
}

/// Gives `None` if the channel is closed.
fn if_open(channel: usize, action: impl FnOnce(&mut Channel) -> i64) -> Option<i64> {
    let index = channels().index(channel)?;
    let result = action(&mut channels().open[index]);
    if result == -libc::EPIPE && channel == STANDARD_OUTPUT {
        process::broken_pipe();
    }
    Some(result)
}

fn with(channel: usize, action: impl FnOnce(&mut Channel) -> i64) -> i64 {
    if_open(channel, action).unwrap_or(-libc::EBADF)
}

/// Gives a failure that the program has not been told of, or 0.
pub fn flush_output() -> i64 {
    if_open(STANDARD_OUTPUT, Channel::finish).unwrap_or(0)
}

/// Likewise, for every channel.
pub fn flush_all() -> i64 {
    channels().open.iter_mut().map(Channel::finish).min().unwrap_or(0)
}

/// A stream that was closed before the start is opened the wrong way round. Using it then fails,
/// and no file that the program opens can take its place.
pub fn open_standard() {
    for (file, flags) in (0..).zip([libc::O_WRONLY, libc::O_RDONLY, libc::O_RDONLY]) {
        if checked(libc::lseek(file, 0, libc::SEEK_CUR)) == -libc::EBADF {
            // SAFETY: the path is a C string.
            unsafe { libc::open(c"/dev/null".as_ptr(), flags) };
        }
        channels().add(file);
    }
}

pub fn write_output(bytes: &[u8]) -> i64 {
    with(STANDARD_OUTPUT, |channel| channel.write(bytes))
}

pub fn write_error(mut bytes: &[u8]) {
    write_all(STANDARD_ERROR as c_int, &mut bytes);
}

/// A prompt must be seen before its answer is awaited. Standard error keeps its place after
/// standard output unless someone is watching it.
fn show_prompt() -> i64 {
    let result = flush_output();
    if libc::isatty(STANDARD_ERROR as c_int) == 1 {
        if_open(STANDARD_ERROR, Channel::send);
    }
    result
}

/// Writes to standard error without `malloc`, which a stack overflow may have interrupted.
pub fn report(message: fmt::Arguments) {
    struct Errors;
    impl Write for Errors {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            write_error(text.as_bytes());
            Ok(())
        }
    }
    // There is nowhere left to report a failure.
    let _ = Errors.write_fmt(message);
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_open(path: Bytes, flags: i64, permissions: i64) -> i64 {
    let Some(path) = path.to_c() else { return -libc::ENOENT };
    let has = |bits: i64| flags & bits != 0;
    let (reads, writes) = (has(1), has(2 | 4));
    let options = [
        (reads && writes, libc::O_RDWR),
        (!reads && writes, libc::O_WRONLY),
        (has(4), libc::O_APPEND),
        (has(8), libc::O_CREAT),
        (has(16), libc::O_TRUNC),
        (has(32), libc::O_EXCL),
        (has(64), libc::O_NONBLOCK),
        (true, libc::O_CLOEXEC),
    ];
    let flags = options.iter().filter(|(on, _)| *on).map(|(_, flag)| flag).sum();
    // SAFETY: the path is a C string.
    match checked(unsafe { libc::open(path.as_ptr(), flags, permissions as c_int) }) {
        error @ ..0 => error,
        file => channels().add(file as c_int) as i64,
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_close(channel: usize) -> i64 {
    let result = if_open(channel, |channel| {
        let flushed = channel.flush();
        // The runtime's own messages still need standard error.
        let closed = if channel.number == STANDARD_ERROR { 0 } else { libc::close(channel.file) };
        checked(closed).min(flushed)
    });
    if let Some(index) = channels().index(channel) {
        channels().open.remove(index);
    }
    result.unwrap_or(0)
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_write(channel: usize, text: Bytes, at: usize, count: usize) -> i64 {
    with(channel, |channel| channel.write(&text.get()[at..at + count]))
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_write_char(channel: usize, byte: i64) -> i64 {
    with(channel, |channel| channel.write(&[byte as u8]))
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_flush(channel: usize) -> i64 {
    if_open(channel, Channel::flush).unwrap_or(0)
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_flush_all() {
    // A closed pipe here ends the program, as it does for any other flush.
    if_open(STANDARD_OUTPUT, Channel::send);
    channels().open.iter_mut().for_each(|channel| _ = channel.send());
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_read(
    channel: usize,
    mut into: Bytes,
    at: usize,
    most: usize,
) -> i64 {
    if most == 0 {
        return with(channel, |_| 0);
    }
    if channel == STANDARD_INPUT
        && with(channel, |it| (it.consumed == it.input.len()).into()) == 1
        && let error @ ..0 = show_prompt()
    {
        return error;
    }
    with(channel, |channel| match channel.unread() {
        Ok(unread) => {
            let count = unread.len().min(most);
            into.get_mut()[at..at + count].copy_from_slice(&unread[..count]);
            channel.consumed += count;
            channel.position = channel.position.wrapping_add(count as i64);
            count as i64
        }
        Err(error) => error,
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_seek(channel: usize, offset: i64) -> i64 {
    with(channel, |channel| {
        if let error @ ..0 = channel.flush() {
            return error;
        }
        let position = checked(libc::lseek(channel.file, offset, libc::SEEK_SET));
        if position >= 0 {
            (channel.consumed, channel.position) = (channel.input.len(), position);
        }
        position
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_position(channel: usize) -> i64 {
    with(channel, |channel| channel.position)
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_mode(channel: usize, request: i64) -> i64 {
    with(channel, |channel| match request {
        0 => libc::isatty(channel.file).into(),
        1 => (!channel.unbuffered).into(),
        4 => (channel.input.len() - channel.consumed) as i64,
        5 => {
            let here = libc::lseek(channel.file, 0, libc::SEEK_CUR);
            let length = checked(libc::lseek(channel.file, 0, libc::SEEK_END));
            libc::lseek(channel.file, here, libc::SEEK_SET);
            length
        }
        _ => {
            channel.unbuffered = request == 3;
            0
        }
    })
}
