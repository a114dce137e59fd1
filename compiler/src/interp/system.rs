//! The primitives that reach the system, or turn things into text for the library.

use super::channel::{STDIN, STDOUT};
use super::fault::{Fault, Result};
use super::float;
use super::machine::{Machine, State};
use super::primitive::range;
use super::print::exception_text;
use super::value::Value::{self, Bool, Bytes, Char, Compound, Float, Int, String};
use super::value::{Shape, Text};
use crate::types::primitive::Primitive::{self, *};
use std::ffi::OsString;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, SeekFrom, Write};
use std::path::PathBuf;

/// More digits than this are taken for a mistake, rather than written to memory.
const MAX_PRECISION: i64 = 1 << 28;

impl Machine<'_> {
    pub(super) fn system_primitive(
        &mut self,
        primitive: Primitive,
        operands: &[Value],
    ) -> Result<Value> {
        let state = &mut *self.state;
        Ok(match (primitive, operands) {
            (ChannelOpen, &[String(path), Int(flags), Int(permissions)]) => {
                status(state.channels.open(&state.path(path), flags, permissions))
            }
            (FileExists, &[String(path)]) => Bool(state.path(path).exists()),
            (FileRemove, &[String(path)]) => {
                status(std::fs::remove_file(state.path(path)).map(|()| 0))
            }
            (ErrorText, &[Int(errno), Bytes(into)]) => {
                let error = io::Error::from_raw_os_error(errno as i32);
                state.give(describe(&error).as_bytes(), into)
            }
            (Argument, &[Int(index), Bytes(into)]) => {
                let argument =
                    usize::try_from(index).ok().and_then(|i| state.options.arguments.get(i));
                argument.cloned().map_or(Int(-1), |text| state.give(text.as_encoded_bytes(), into))
            }
            (Environment, &[String(name), Bytes(into)]) => {
                let value = std::env::var_os(os_string(state.heap.text(name)));
                value.map_or(Int(-1), |text| state.give(text.as_encoded_bytes(), into))
            }
            (ProcessorTime, _) => Float(processor_time()),
            (Entropy, _) => Int(RandomState::new().hash_one(()) as i64),
            (FormatFloat, &[_, Int(MAX_PRECISION..), ..]) => return Err(Fault::OutOfMemory),
            (FormatFloat, &[Char(conversion), Int(precision), Float(x), Bytes(into)]) => {
                let precision = usize::try_from(precision).unwrap_or(6);
                state.give(float::format(conversion, precision, x).as_bytes(), into)
            }
            (ParseFloat, &[String(text)]) => Float(float::parse(state.heap.text(text))),
            (ExceptionText, &[Compound(Shape::Variant(constructor), fields), Bytes(into)]) => {
                let mut text = Vec::new();
                exception_text(constructor, fields, &state.heap, self.program, &mut text)
                    .expect("a vector takes any write");
                state.give(&text, into)
            }
            (Exit, &[Int(status)]) => return Err(Fault::Exit(status as i32)),
            (_, &[Int(channel), ref operands @ ..]) => {
                match state.channel_primitive(primitive, channel, operands)? {
                    Err(error) if matches!(channel, STDIN | STDOUT) && is_closed_pipe(&error) => {
                        return Err(Fault::ClosedPipe);
                    }
                    outcome => status(outcome),
                }
            }
            _ => return Err(Fault::Stuck),
        })
    }
}

impl State {
    fn channel_primitive(
        &mut self,
        primitive: Primitive,
        number: i64,
        operands: &[Value],
    ) -> Result<io::Result<i64>> {
        if primitive == ChannelRead
            && let Err(error) = self.channels.show_prompt(number)
        {
            return Ok(Err(error));
        }
        let channel = self.channels.get(number);
        Ok(match (primitive, operands) {
            (ChannelClose, []) => self.channels.close(number).map(|()| 0),
            (ChannelFlush, []) => channel.and_then(|c| c.flush()).map(|()| 0),
            (ChannelWriteChar, &[Char(byte)]) => {
                channel.and_then(|c| c.write_all(&[byte])).map(|()| 0)
            }
            (ChannelWrite, &[String(text) | Bytes(text), Int(start), Int(len)]) => {
                let bytes = self.heap.text(text);
                let bytes = &bytes[range(start, len, bytes.len())?];
                channel.and_then(|c| c.write_all(bytes)).map(|()| 0)
            }
            (ChannelRead, &[Bytes(text), Int(start), Int(len)]) => {
                let bytes = self.heap.text_mut(text);
                let range = range(start, len, bytes.len())?;
                channel.and_then(|c| c.read(&mut bytes[range])).map(|count| count as i64)
            }
            (ChannelSeek, &[Int(offset), Int(origin)]) => {
                let to = match origin {
                    0 => SeekFrom::Start(offset as u64),
                    1 => SeekFrom::Current(offset),
                    _ => SeekFrom::End(offset),
                };
                channel.and_then(|c| c.seek(to)).map(|position| position as i64)
            }
            _ => return Err(Fault::Stuck),
        })
    }

    /// Copies as much of the text as fits, and gives its whole length.
    fn give(&mut self, text: &[u8], into: Text) -> Value {
        let room = self.heap.text_mut(into);
        let count = room.len().min(text.len());
        room[..count].copy_from_slice(&text[..count]);
        Int(text.len() as i64)
    }

    fn path(&self, text: Text) -> PathBuf {
        os_string(self.heap.text(text)).into()
    }
}

/// A result, or minus the `errno`. A path with a zero byte fails without one.
fn status(outcome: io::Result<i64>) -> Value {
    Int(outcome.unwrap_or_else(|error| -i64::from(error.raw_os_error().unwrap_or(libc::ENOENT))))
}

pub fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

/// The system's words for an error, without the number that Rust adds.
pub fn describe(error: &io::Error) -> std::string::String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text
}

#[cfg(unix)]
fn os_string(bytes: &[u8]) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec())
}

#[cfg(not(unix))]
fn os_string(bytes: &[u8]) -> OsString {
    std::string::String::from_utf8_lossy(bytes).into_owned().into()
}

fn processor_time() -> f64 {
    // SAFETY: C defines `clock` with this signature, and it has no preconditions.
    unsafe extern "C" {
        safe fn clock() -> libc::clock_t;
    }
    let ticks_a_second = if cfg!(unix) { 1e6 } else { 1e3 };
    clock() as f64 / ticks_a_second
}
