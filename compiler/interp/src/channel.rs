//! Numbered, buffered channels over files and the standard streams.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use stilt_syntax::host::{Host, Stream, errno};

pub const STDIN: i64 = 0;
pub const STDOUT: i64 = 1;
const STDERR: i64 = 2;
const BUFFER_SIZE: usize = 1 << 16;

pub struct Channels {
    open: BTreeMap<i64, Channel>,
    next: i64,
}

pub struct Channel {
    file: BufReader<Box<dyn Stream>>,
    /// Output that is yet to be written.
    pending: Vec<u8>,
    /// Whether the program has been told that `pending` cannot be written.
    told: bool,
    buffered: bool,
    /// Of the next byte that the program reads or writes. It is counted, since a pipe has none.
    pub position: i64,
    /// Whether a line has been started and not ended.
    mid_line: bool,
}

impl Channels {
    /// An interactive session holds back nothing from a terminal.
    pub fn new(host: &dyn Host, interactive: bool) -> Self {
        let open = (STDIN..).zip(host.standard_streams()).filter_map(|(number, file)| {
            let mut channel = Channel::new(file?);
            channel.buffered &= !(interactive && channel.is_terminal());
            Some((number, channel))
        });
        Self { open: open.collect(), next: STDERR + 1 }
    }

    pub fn get(&mut self, number: i64) -> io::Result<&mut Channel> {
        self.open.get_mut(&number).ok_or_else(closed)
    }

    /// Gives its number.
    pub fn add(&mut self, file: Box<dyn Stream>) -> i64 {
        self.open.insert(self.next, Channel::new(file));
        self.next += 1;
        self.next - 1
    }

    pub fn flush(&mut self, number: i64) -> io::Result<()> {
        self.open.get_mut(&number).map_or(Ok(()), Channel::flush)
    }

    pub fn close(&mut self, number: i64) -> io::Result<()> {
        self.open.remove(&number).map_or(Ok(()), |mut channel| channel.flush())
    }

    /// Shows the output if a read of this channel may wait for an answer to it. Standard error
    /// keeps its place after standard output unless someone is watching it.
    pub fn show_prompt(&mut self, number: i64) -> io::Result<()> {
        if number != STDIN || !self.get(STDIN)?.file.buffer().is_empty() {
            return Ok(());
        }
        let outcome = self.open.get_mut(&STDOUT).map_or(Ok(()), Channel::finish);
        if let Some(errors) = self.open.get_mut(&STDERR).filter(|it| it.is_terminal()) {
            _ = errors.send();
        }
        outcome
    }

    /// Ends an unfinished line on standard output or error, which a prompt would overwrite.
    pub fn end_lines(&mut self) {
        for (_, channel) in self.open.range_mut(STDOUT..=STDERR).filter(|(_, c)| c.mid_line) {
            channel.pending.push(b'\n');
            channel.mid_line = false;
        }
    }

    /// Flushes every channel, and says how standard output fared. A failure will be met again.
    pub fn send_all(&mut self) -> io::Result<()> {
        let outcome = self.open.get_mut(&STDOUT).map_or(Ok(()), Channel::send);
        self.open.values_mut().for_each(|channel| _ = channel.send());
        outcome
    }

    /// Flushes every channel, and reports the first failure that the program has not been told of.
    pub fn finish_all(&mut self) -> io::Result<()> {
        let outcomes: Vec<_> = self.open.values_mut().map(Channel::finish).collect();
        outcomes.into_iter().collect()
    }
}

fn closed() -> io::Error {
    io::Error::from_raw_os_error(errno::BAD_DESCRIPTOR)
}

impl Channel {
    fn new(mut file: Box<dyn Stream>) -> Self {
        Self {
            position: file.stream_position().map_or(-1, |position| position as i64),
            buffered: file.may_buffer(),
            file: BufReader::with_capacity(BUFFER_SIZE, file),
            pending: Vec::new(),
            told: false,
            mid_line: false,
        }
    }

    fn is_terminal(&self) -> bool {
        self.file.get_ref().is_terminal()
    }

    /// `Primitive::ChannelMode`
    pub fn mode(&mut self, request: i64) -> io::Result<i64> {
        Ok(match request {
            0 => self.is_terminal().into(),
            1 => self.buffered.into(),
            4 => self.file.buffer().len() as i64,
            5 => {
                let file = self.file.get_mut();
                let (here, length) = (file.stream_position()?, file.seek(SeekFrom::End(0))?);
                file.seek(SeekFrom::Start(here))?;
                length as i64
            }
            _ => {
                self.buffered = request == 2;
                0
            }
        })
    }

    /// Gives a count, which is 0 at the end.
    pub fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if into.is_empty() {
            return Ok(0);
        }
        // Going through the buffer gives the counts that native code gets.
        let count = self.file.fill_buf()?.read(into)?;
        self.file.consume(count);
        self.position = self.position.wrapping_add(count as i64);
        Ok(count)
    }

    pub fn seek(&mut self, to: u64) -> io::Result<i64> {
        self.flush()?;
        self.position = self.file.seek(SeekFrom::Start(to))? as i64;
        Ok(self.position)
    }

    /// What cannot be written stays, so that no later flush or close reports success.
    fn send(&mut self) -> io::Result<()> {
        while !self.pending.is_empty() {
            match self.file.get_mut().write(&self.pending) {
                Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                Ok(count) => drop(self.pending.drain(..count)),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Sends the output, and gives a failure only if it is news.
    fn finish(&mut self) -> io::Result<()> {
        let told = self.told;
        self.flush().or_else(|error| if told { Ok(()) } else { Err(error) })
    }
}

impl Write for Channel {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.mid_line = bytes.last().map_or(self.mid_line, |&last| last != b'\n');
        if self.pending.len() + bytes.len() > BUFFER_SIZE {
            self.flush()?;
        }
        self.position = self.position.wrapping_add(bytes.len() as i64);
        if !self.buffered || bytes.len() > BUFFER_SIZE {
            return self.file.get_mut().write_all(bytes).map(|()| bytes.len());
        }
        self.told = false;
        self.pending.write(bytes)
    }

    /// Sends the output, for a caller that passes a failure on.
    fn flush(&mut self) -> io::Result<()> {
        let outcome = self.send();
        self.told = outcome.is_err();
        // As in OCaml, what can never be written is given up, so that closing does not fail again.
        if outcome.as_ref().is_err_and(is_final) {
            self.pending.clear();
        }
        outcome
    }
}

fn is_final(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::BrokenPipe | io::ErrorKind::ConnectionReset)
        || error.raw_os_error() == Some(errno::BAD_DESCRIPTOR)
}
