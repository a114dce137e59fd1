//! The operating system as a host.

mod files;
mod streams;
mod time;

use super::{Host, Stream};
use std::ffi::{OsStr, OsString};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub struct System;

impl Host for System {
    fn standard_streams(&self) -> [Option<Box<dyn Stream>>; 3] {
        streams::standard().map(|file| Some(Box::new(file.ok()?) as _))
    }

    fn open(&self, path: &Path, flags: i64, permissions: i64) -> io::Result<Box<dyn Stream>> {
        Ok(Box::new(streams::open(path, flags, permissions)?))
    }

    fn kind(&self, path: &Path) -> io::Result<i64> {
        files::kind(path)
    }

    fn real(&self, path: &Path) -> Option<PathBuf> {
        path.symlink_metadata().ok().map(|_| path.canonicalize().unwrap_or_else(|_| path.into()))
    }

    fn change(&self, change: i64, path: &Path, target: &Path, permissions: i64) -> io::Result<()> {
        files::change(change, path, target, permissions)
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<u8>> {
        files::entries(folder)
    }

    fn current_folder(&self) -> io::Result<PathBuf> {
        std::env::current_dir()
    }

    fn clock(&self, clock: i64) -> f64 {
        time::clock(clock)
    }

    fn zone(&self, seconds: i64) -> i64 {
        time::zone(seconds)
    }

    fn pause(&self, microseconds: u64) {
        std::thread::sleep(Duration::from_micros(microseconds));
    }

    fn entropy(&self) -> u64 {
        RandomState::new().hash_one(())
    }

    fn command(&self, line: &OsStr) -> io::Result<i64> {
        files::command(line)
    }

    fn variable(&self, name: &OsStr) -> Option<OsString> {
        std::env::var_os(name)
    }

    fn describe(&self, errno: i32) -> String {
        super::describe(&io::Error::from_raw_os_error(errno))
    }

    fn fixed_limits(&self) -> Option<[usize; 2]> {
        None
    }
}
