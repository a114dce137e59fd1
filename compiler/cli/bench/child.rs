//! Runs one process, and notes its time, its memory and what it printed.

use super::replay::Replay;
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Seek, SeekFrom};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};
use tempfile::TempDir;
use wait4::{ResUse, Wait4};

pub struct Run {
    pub compile_time: Duration,
    pub time: Duration,
    pub peak_bytes: u64,
    /// `None` if it was stopped at the timeout. A signal counts as a shell counts it.
    pub status: Option<i32>,
    pub output: Output,
    /// The line that reports a run-time error.
    pub error: Option<String>,
}

/// Output can be of any size, so only a digest is kept.
#[derive(Default, PartialEq, Eq)]
pub struct Output {
    pub len: u64,
    start: Vec<u8>,
    hash: u64,
}

impl Output {
    const SHOWN: usize = 40;

    fn digest(mut stream: impl Read) -> io::Result<Self> {
        let (mut output, mut hasher) = (Self::default(), DefaultHasher::new());
        let mut chunk = Vec::new();
        while stream.by_ref().take(1 << 16).read_to_end(&mut chunk)? > 0 {
            output.start.extend(chunk.iter().take(Self::SHOWN - output.start.len()));
            output.len += chunk.len() as u64;
            hasher.write(&chunk);
            chunk.clear();
        }
        Ok(Self { hash: hasher.finish(), ..output })
    }
}

impl Run {
    pub fn agrees_with(&self, other: &Self) -> bool {
        // What follows a semicolon is advice, which names each engine's own limits.
        let cause =
            |run: &Self| run.error.as_ref().and_then(|e| e.split(';').next().map(str::to_owned));
        self.status == other.status && self.output == other.output && cause(self) == cause(other)
    }

    pub fn summary(&self) -> String {
        let Output { len, start, .. } = &self.output;
        let mut summary = format!("printed {:?}", String::from_utf8_lossy(start));
        if *len > start.len() as u64 {
            summary += &format!("… ({len} bytes)");
        }
        summary.extend(self.status.map(|status| format!(", exit status {status}")));
        summary.extend(self.error.as_ref().map(|error| format!(", {error}")));
        summary
    }
}

pub struct Runner {
    folder: TempDir,
    input: Replay,
    timeout: Duration,
}

impl Runner {
    pub fn new(timeout: Duration) -> io::Result<Self> {
        let folder = tempfile::tempdir()?;
        Ok(Self { input: Replay::new(folder.path().join("stdin"))?, folder, timeout })
    }

    /// A path that lasts as long as the runner.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn run(&self, command: &mut Command) -> io::Result<Run> {
        let errors = self.scratch("stderr");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(File::create(&errors)?);
        stop_after(command.env_remove("STILT_GC_STATS"), self.timeout);

        let start = Instant::now();
        let mut child = command.spawn()?;
        self.input.feed(child.stdin.take().expect("it is piped"));
        let stdout = child.stdout.take().expect("it is piped");
        let output = thread::spawn(|| Output::digest(stdout));
        let ResUse { status, rusage } = child.wait4()?;
        let time = start.elapsed();

        let signal = status.signal().filter(|&signal| signal != libc::SIGALRM);
        let status = status.code().or(signal.map(|signal| 128 + signal));
        let output = output.join().expect("digesting does not panic")?;
        let error = if status == Some(2) { error_line(&errors)? } else { None };
        Ok(Run {
            compile_time: Duration::ZERO,
            time,
            peak_bytes: rusage.maxrss,
            status,
            output,
            error,
        })
    }
}

/// A timer outlasts `exec`, so the child times itself. The hook also forces a real `fork`: a child
/// that shared this process's memory until `exec` would start with its peak too.
fn stop_after(command: &mut Command, timeout: Duration) {
    let time = |of: Duration| libc::timeval {
        tv_sec: of.as_secs().min(i32::MAX as u64) as _,
        tv_usec: of.subsec_micros().into(),
    };
    let it_value = time(timeout.max(Duration::from_micros(1)));
    let timer = libc::itimerval { it_value, it_interval: time(Duration::ZERO) };
    // SAFETY: the hook makes one system call, on data of its own.
    unsafe {
        command.pre_exec(move || {
            libc::setitimer(libc::ITIMER_REAL, &timer, std::ptr::null_mut());
            Ok(())
        });
    }
}

/// The last line of the file, if it is an error of Stilt's. Warnings come before it.
fn error_line(path: &Path) -> io::Result<Option<String>> {
    let (mut file, mut end) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(4096)))?;
    file.read_to_end(&mut end)?;
    let end = String::from_utf8_lossy(&end);
    Ok(end.lines().last().filter(|line| line.contains(": error: ")).map(str::to_owned))
}
