//! Gives every run the same standard input.
//!
//! Input is recorded only as fast as some run takes it, since it may be endless, or be a pipe
//! that nobody will ever write to or close.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, Write};
use std::path::PathBuf;
use std::process::ChildStdin;
use std::sync::{Arc, Mutex};
use std::thread;

#[derive(Clone)]
pub struct Replay {
    path: PathBuf,
    /// Whoever holds this may read more of the real input.
    recording: Arc<Mutex<File>>,
}

impl Replay {
    pub fn new(path: PathBuf) -> io::Result<Self> {
        Ok(Self { recording: Arc::new(Mutex::new(File::create(&path)?)), path })
    }

    /// Feeds the pipe in the background. A terminal counts as empty input.
    pub fn feed(&self, pipe: ChildStdin) {
        if !io::stdin().is_terminal() {
            let replay = self.clone();
            // It fails when the run ends without reading everything, which is its right.
            thread::spawn(move || replay.copy_to(pipe));
        }
    }

    fn copy_to(&self, mut pipe: ChildStdin) -> io::Result<()> {
        let (mut recorded, mut chunk) = (File::open(&self.path)?, vec![0; 1 << 16]);
        loop {
            io::copy(&mut recorded, &mut pipe)?;
            let mut recording = self.recording.lock().expect("no holder panics");
            if recording.stream_position()? == recorded.stream_position()? {
                match io::stdin().read(&mut chunk)? {
                    0 => return Ok(()),
                    count => recording.write_all(&chunk[..count])?,
                }
            }
        }
    }
}
