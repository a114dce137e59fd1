//! The primitives that reach the system, or turn things into text for the library.

use super::channel::{STDIN, STDOUT};
use super::fault::{Fault, Result};
use super::float;
use super::machine::{Machine, State};
use super::primitive::range;
use super::value::Value::{self, Bool, Bytes, Char, Compound, Float, Int, String};
use super::value::{Tag, Text};
use std::io::{self, Write};
use std::path::PathBuf;
use stilt_core::data::ConstructorId;
use stilt_core::primitive::Primitive::{self, *};
use stilt_syntax::host::{errno, os_string};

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
                let file = state.host.open(&state.path(path), flags, permissions);
                status(file.map(|file| state.channels.add(file)))
            }
            (ChannelFlushAll, _) => match state.channels.send_all() {
                Err(error) if is_closed_pipe(&error) => return Err(Fault::ClosedPipe),
                _ => Value::UNIT,
            },
            (FileKind, &[String(path)]) => status(state.host.kind(&state.path(path))),
            (FileChange, &[Int(change), String(path), String(target), Int(permissions)]) => {
                let (path, target) = (state.path(path), state.path(target));
                status(state.host.change(change, &path, &target, permissions).map(|()| 0))
            }
            (FolderEntries, &[String(path), Bytes(into)]) => {
                state.give_found(state.host.entries(&state.path(path)), into)
            }
            (CurrentFolder, &[Bytes(into)]) => {
                let path = state.host.current_folder();
                state.give_found(path.map(|it| it.into_os_string().into_encoded_bytes()), into)
            }
            (Command, &[String(line)]) => {
                status(state.host.command(&os_string(state.heap.text(line))))
            }
            (ErrorText, &[Int(errno), Bytes(into)]) => {
                state.give(state.host.describe(errno as i32).as_bytes(), into)
            }
            (Argument, &[Int(index), Bytes(into)]) => {
                let argument =
                    usize::try_from(index).ok().and_then(|i| state.options.arguments.get(i));
                argument.cloned().map_or(Int(-1), |text| state.give(text.as_encoded_bytes(), into))
            }
            (Environment, &[String(name), Bytes(into)]) => {
                let value = state.host.variable(&os_string(state.heap.text(name)));
                value.map_or(Int(-1), |text| state.give(text.as_encoded_bytes(), into))
            }
            (Clock, &[Int(clock)]) => Float(state.host.clock(clock)),
            (TimeZone, &[Int(seconds)]) => Int(state.host.zone(seconds)),
            (Pause, &[Int(microseconds)]) => {
                state.host.pause(microseconds as u64);
                Value::UNIT
            }
            (HeapFigures, &[Bytes(into)]) => {
                let figures = state.heap.figures().map(|figure| (figure as u64).to_le_bytes());
                state.give(figures.as_flattened(), into)
            }
            (HeapHasten, _) => {
                state.heap.hasten();
                Value::UNIT
            }
            (Entropy, _) => Int(state.host.entropy() as i64),
            (FormatFloat, &[_, Int(MAX_PRECISION..), ..]) => return Err(Fault::OutOfMemory),
            (FormatFloat, &[Char(conversion), Int(precision), Float(x), Bytes(into)]) => {
                let precision = usize::try_from(precision).unwrap_or(6);
                state.give(float::format(conversion, precision, x).as_bytes(), into)
            }
            (ParseFloat, &[String(text)]) => Float(float::parse(state.heap.text(text))),
            (ExceptionText, &[Compound(Tag::Variant(id), fields), Bool(whole), Bytes(into)]) => {
                let text = self.exception_text(id, fields, whole);
                self.state.give(text.as_bytes(), into)
            }
            (ExceptionNumber, &[Compound(Tag::Variant(id), fields)]) => {
                Int(self.slot_number(id, fields))
            }
            (Uncaught, _) => match state.uncaught.map(|index| state.globals[index]) {
                Some(it) => state.heap.compound(Tag::Variant(ConstructorId::SOME), &[it])?,
                None => state.heap.compound(Tag::Variant(ConstructorId::NONE), &[])?,
            },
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
            (ChannelFlush, []) => self.channels.flush(number).map(|()| 0),
            (ChannelPosition, []) => channel.map(|c| c.position),
            (ChannelMode, &[Int(request)]) => channel.and_then(|c| c.mode(request)),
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
            (ChannelSeek, &[Int(offset)]) => channel.and_then(|c| c.seek(offset as u64)),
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

    fn give_found(&mut self, text: io::Result<Vec<u8>>, into: Text) -> Value {
        text.map_or_else(|error| status(Err(error)), |text| self.give(&text, into))
    }

    fn path(&self, text: Text) -> PathBuf {
        os_string(self.heap.text(text)).into()
    }
}

/// A result, or minus the `errno`. A path with a zero byte fails without one.
fn status(outcome: io::Result<i64>) -> Value {
    Int(outcome
        .unwrap_or_else(|error| -i64::from(error.raw_os_error().unwrap_or(errno::NO_SUCH_FILE))))
}

pub fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}
