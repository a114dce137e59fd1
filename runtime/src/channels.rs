//! Buffered files. The buffers are here, not in the library, so that every way out flushes them.
//! A result below zero is minus an `errno`.

use crate::libc::{self, checked};
use crate::strings::Bytes;
use crate::{Global, process};
use alloc::vec::Vec;
use core::ffi::c_int;
use core::fmt::{self, Write};

const BUFFER: usize = 64 << 10;

const STANDARD_INPUT: c_int = 0;
const STANDARD_OUTPUT: c_int = 1;
const STANDARD_ERROR: c_int = 2;

static CHANNELS: Global<Vec<Option<Channel>>> = Global::new(Vec::new());

#[derive(Default)]
struct Channel {
    file: c_int,
    /// Someone may be watching, so nothing is held back.
    unbuffered: bool,
    output: Vec<u8>,
    input: Vec<u8>,
    consumed: usize,
}

impl Channel {
    fn new(file: c_int) -> Self {
        Self {
            file,
            unbuffered: file == STANDARD_ERROR || libc::isatty(file) == 1,
            ..Self::default()
        }
    }

    fn write(&mut self, bytes: &[u8]) -> i64 {
        if !self.unbuffered && self.output.len() + bytes.len() <= BUFFER {
            self.output.extend_from_slice(bytes);
            return 0;
        }
        match self.flush() {
            0 if self.unbuffered || bytes.len() > BUFFER => write_all(self.file, bytes),
            0 => self.write(bytes),
            error => error,
        }
    }

    /// What cannot be written is dropped, so that one failure is reported once.
    fn flush(&mut self) -> i64 {
        let result = write_all(self.file, &self.output);
        self.output.clear();
        result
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

fn write_all(file: c_int, mut bytes: &[u8]) -> i64 {
    while !bytes.is_empty() {
        // SAFETY: the pointer and the length are those of a slice.
        match retry(|| unsafe { libc::write(file, bytes.as_ptr(), bytes.len()) }) {
            error @ ..0 => return error,
            count => bytes = &bytes[count as usize..],
        }
    }
    0
}

fn channels() -> &'static mut Vec<Option<Channel>> {
    // SAFETY: each caller is done with the table before the next asks for it, or never resumes.
    unsafe { CHANNELS.get() }
}

fn with(channel: usize, action: impl FnOnce(&mut Channel) -> i64) -> i64 {
    let result = channels().get_mut(channel).and_then(Option::as_mut).map_or(-libc::EBADF, action);
    if result == -libc::EPIPE && channel == STANDARD_OUTPUT as usize {
        process::broken_pipe();
    }
    result
}

/// Having closed standard output is no error here.
pub fn flush_output() -> i64 {
    Some(with(STANDARD_OUTPUT as usize, Channel::flush))
        .filter(|&it| it != -libc::EBADF)
        .unwrap_or(0)
}

pub fn open_standard() {
    let files = [STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR];
    channels().extend(files.map(|file| Some(Channel::new(file))));
}

/// Returns one of the errors, or 0.
pub fn flush_all() -> i64 {
    channels().iter_mut().flatten().map(Channel::flush).min().unwrap_or(0)
}

pub fn write_output(bytes: &[u8]) -> i64 {
    with(STANDARD_OUTPUT as usize, |channel| channel.write(bytes))
}

pub fn write_error(bytes: &[u8]) {
    write_all(STANDARD_ERROR, bytes);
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
    ];
    let flags = options.iter().filter(|(on, _)| *on).map(|(_, flag)| flag).sum();
    // SAFETY: the path is a C string.
    match checked(unsafe { libc::open(path.as_ptr(), flags, permissions as c_int) }) {
        error @ ..0 => error,
        file => {
            channels().push(Some(Channel::new(file as c_int)));
            channels().len() as i64 - 1
        }
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_close(channel: usize) -> i64 {
    let result = with(channel, |channel| {
        let flushed = channel.flush();
        // The runtime's own messages still need standard error.
        let closed = if channel.file == STANDARD_ERROR { 0 } else { libc::close(channel.file) };
        checked(closed).min(flushed)
    });
    channels().get_mut(channel).map(Option::take);
    result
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
    with(channel, Channel::flush)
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
    let waits =
        |it: &mut Channel| (it.file == STANDARD_INPUT && it.consumed == it.input.len()).into();
    // A prompt must be seen before its answer is awaited.
    if with(channel, waits) == 1
        && let error @ ..0 = flush_output()
    {
        return error;
    }
    with(channel, |channel| match channel.unread() {
        Ok(unread) => {
            let count = unread.len().min(most);
            into.get_mut()[at..at + count].copy_from_slice(&unread[..count]);
            channel.consumed += count;
            count as i64
        }
        Err(error) => error,
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn stilt_channel_seek(channel: usize, offset: i64, origin: i64) -> i64 {
    with(channel, |channel| {
        if let error @ ..0 = channel.flush() {
            return error;
        }
        let origin = origin as c_int;
        let ahead =
            if origin == libc::SEEK_CUR { channel.input.len() - channel.consumed } else { 0 };
        let position =
            checked(libc::lseek(channel.file, offset.wrapping_sub(ahead as i64), origin));
        if position >= 0 {
            channel.consumed = channel.input.len();
        }
        position
    })
}
