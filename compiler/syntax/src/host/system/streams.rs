//! Open files, and the standard streams.

use crate::host::Stream;
use std::fs::{File, OpenOptions};
use std::io::{self, IsTerminal};
use std::path::Path;

impl Stream for File {
    fn is_terminal(&self) -> bool {
        IsTerminal::is_terminal(self)
    }
}

pub fn standard() -> [io::Result<File>; 3] {
    [duplicate(io::stdin()), duplicate(io::stdout()), duplicate(io::stderr())]
}

/// `Primitive::ChannelOpen`
pub fn open(path: &Path, flags: i64, permissions: i64) -> io::Result<File> {
    let [read, write, append, create, truncate, exclusive, at_once] =
        std::array::from_fn(|bit| flags >> bit & 1 == 1);
    let mut options = OpenOptions::new();
    options.read(read || !(write || append)).write(write).append(append);
    set_flags(&mut options, [create, truncate, exclusive, at_once], permissions);
    options.open(path)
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
fn set_flags(options: &mut OpenOptions, chosen: [bool; 4], permissions: i64) {
    use std::os::unix::fs::OpenOptionsExt;
    let flags =
        [libc::O_CREAT, libc::O_TRUNC, libc::O_EXCL, libc::O_NONBLOCK].into_iter().zip(chosen);
    options.custom_flags(flags.filter_map(|(flag, on)| on.then_some(flag)).sum());
    options.mode(permissions as u32);
}

#[cfg(not(unix))]
fn set_flags(options: &mut OpenOptions, [create, truncate, exclusive, _]: [bool; 4], _: i64) {
    options.create(create).truncate(truncate).create_new(create && exclusive);
}
