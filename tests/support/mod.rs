//! Runs the `stilt` command as a user would, in a scratch folder.
//!
//! `STILT_BINARY` names the binary to test, in place of the one that Cargo has built. If that is for
//! another processor, `STILT_EMULATOR` is the command that starts it and the executables it builds.

mod fork_server;
pub mod pages;

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;
use wait4::{ResUse, Wait4};

/// Only a hang takes this long. No test is a test of speed.
const PATIENCE_SECONDS: u32 = 300;

pub fn binary() -> PathBuf {
    let chosen = std::env::var_os("STILT_BINARY").map(|path| repository().join(path));
    chosen.unwrap_or_else(|| env!("CARGO_BIN_EXE_stilt").into())
}

pub fn emulator() -> Option<String> {
    std::env::var("STILT_EMULATOR").ok()
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Whether `STILT_ORACLE` asks for comparisons with OCaml itself.
pub fn consults_oracle() -> bool {
    std::env::var_os("STILT_ORACLE").is_some_and(|value| value == "1")
}

/// A way to run a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Engine {
    pub name: &'static str,
    command: &'static [&'static str],
    pub stress: bool,
}

impl Engine {
    pub const INTERP: Self = Self::new("interp", &["interp", "--verify"]);
    pub const RUN: Self = Self::new("run", &["run", "--verify"]);
    pub const UNOPTIMISED: Self = Self::new("run-O0", &["run", "--verify", "-O0"]);
    pub const BUILD: Self = Self::new("build", &["build", "--verify", "-o", "program"]);
    pub const STRESS: Self = Self { name: "stress", stress: true, ..Self::RUN };
    pub const UNOPTIMISED_STRESS: Self =
        Self { name: "stress-O0", stress: true, ..Self::UNOPTIMISED };
    pub const INTERP_STRESS: Self = Self { name: "stress-interp", stress: true, ..Self::INTERP };
    pub const OCAMLOPT: Self = Self::new(
        "ocamlopt",
        &["-w", "-a", "-I", "+str", "-I", "+unix", "str.cmxa", "unix.cmxa", "-o", "program"],
    );

    /// One engine for each command, as far as this build has them.
    pub const MAIN: &[Self] =
        if cfg!(native) { &[Self::INTERP, Self::RUN, Self::BUILD] } else { &[Self::INTERP] };

    /// The same engine without stress.
    pub fn calm(self) -> Self {
        let mut calm = [Self::INTERP, Self::RUN, Self::UNOPTIMISED].into_iter();
        calm.find(|engine| engine.command == self.command).unwrap_or(self)
    }

    pub fn is_oracle(self) -> bool {
        self == Self::OCAMLOPT
    }

    const fn new(name: &'static str, command: &'static [&'static str]) -> Self {
        Self { name, command, stress: false }
    }
}

/// A program in a sandbox, and what it is to be run with.
#[derive(Clone, Default)]
pub struct Job {
    pub file: String,
    pub flags: Vec<String>,
    pub arguments: Vec<String>,
    pub environment: Vec<(String, String)>,
}

impl Job {
    pub fn new(file: &str) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    pub fn with_variable(mut self, name: &str, value: &str) -> Self {
        self.environment.push((name.into(), value.into()));
        self
    }
}

/// How a process ended.
#[derive(Debug)]
pub struct Ran {
    /// Minus the signal, if one ended it.
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
    pub peak_megabytes: i64,
}

impl Ran {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    pub fn timed_out(&self) -> bool {
        self.status == -libc::SIGALRM
    }

    /// Asserts success, and gives the output.
    #[track_caller]
    pub fn success(&self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.text()
    }

    /// Asserts this status, and a message with each of these words.
    #[track_caller]
    pub fn fails(&self, status: i32, words: &[&str]) {
        assert_eq!(self.status, status, "{}", self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "{word:?} is not in {:?}", self.stderr);
        }
    }
}

pub struct Sandbox {
    /// Holds the working folder, and beside it the files behind the standard streams.
    root: TempDir,
    pub seconds: u32,
    /// Shell commands, such as `ulimit` or a redirection, that come before every process.
    pub prelude: Option<&'static str>,
}

impl Default for Sandbox {
    fn default() -> Self {
        let root = tempfile::tempdir().unwrap();
        let sandbox = Self { root, seconds: PATIENCE_SECONDS, prelude: None };
        fs::create_dir(sandbox.path("")).unwrap();
        sandbox.set_input("");
        sandbox
    }
}

impl Sandbox {
    pub fn with_file(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::default();
        sandbox.write(name, contents);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join("work").join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn set_input(&self, contents: impl AsRef<[u8]>) {
        fs::write(self.root.path().join("stdin"), contents).unwrap();
    }

    /// A command that runs in the working folder, whatever the settings of whoever runs the tests.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut line: Vec<OsString> = Vec::new();
        if let Some(prelude) = self.prelude {
            line.extend(["sh", "-c", &format!("{prelude}; exec \"$@\""), "sh"].map(Into::into));
        }
        // The system's own programs are started by name.
        if let Some(emulator) = emulator().filter(|_| Path::new(&program).is_absolute()) {
            line.extend(emulator.split_whitespace().map(Into::into));
        }
        line.push(program.as_ref().into());
        let mut command = Command::new(&line[0]);
        command.args(&line[1..]);
        for name in [
            "STILT_MAX_STACK",
            "STILT_MAX_HEAP",
            "STILT_GC_STRESS",
            "STILT_GC_STATS",
            "STILT_COPY_BUDGET",
            "NO_COLOR",
        ] {
            command.env_remove(name);
        }
        command.current_dir(self.path("")).env("XDG_STATE_HOME", self.root.path());
        let seconds = self.seconds;
        // SAFETY: the hook only makes system calls. Its alarm and its limit outlast `exec`.
        unsafe {
            command.pre_exec(move || {
                libc::alarm(seconds);
                // A miscompiled loop may print without end.
                libc::setrlimit(
                    libc::RLIMIT_FSIZE,
                    &libc::rlimit { rlim_cur: 1 << 26, rlim_max: 1 << 26 },
                );
                Ok(())
            });
        }
        command
    }

    pub fn stilt(&self, arguments: &[&str]) -> Ran {
        self.finish(self.command(binary()).args(arguments))
    }

    pub fn run(&self, engine: Engine, job: &Job) -> Ran {
        let mut first =
            self.command(if engine.is_oracle() { engine.name.into() } else { binary() });
        first.envs(job.environment.iter().cloned());
        first.envs(engine.stress.then_some(("STILT_GC_STRESS", "1")));
        let flags = job.flags.iter().filter(|_| !engine.is_oracle());
        // The checks are the same for every processor, and slow to emulate.
        let words =
            engine.command.iter().filter(|&&word| word != "--verify" || emulator().is_none());
        first.args(words).args(flags).arg(&job.file);
        if engine != Engine::BUILD && engine != Engine::OCAMLOPT {
            return self.finish(first.args(&job.arguments));
        }
        let built = self.finish(&mut first);
        if built.status != 0 {
            return built;
        }
        let ran = self.run_executable(job);
        Ran { stderr: built.stderr + &ran.stderr, ..ran }
    }

    /// Runs what [`Engine::BUILD`] has left.
    pub fn run_executable(&self, job: &Job) -> Ran {
        let mut command = self.command(self.path("program"));
        self.finish(command.envs(job.environment.iter().cloned()).args(&job.arguments))
    }

    pub fn finish(&self, command: &mut Command) -> Ran {
        let streams = ["stdin", "stdout", "stderr"].map(|name| self.root.path().join(name));
        let [stdin, stdout, stderr] = &streams;
        let served = fork_server::run(self, command, &streams).map(|status| (status, 0));
        let (status, peak) = served.unwrap_or_else(|| {
            command.stdin(File::open(stdin).unwrap());
            command.stdout(File::create(stdout).unwrap()).stderr(File::create(stderr).unwrap());
            let ResUse { status, rusage } =
                command.spawn().expect("it should start").wait4().unwrap();
            (status, rusage.maxrss)
        });
        Ran {
            status: status.code().unwrap_or_else(|| -status.signal().unwrap()),
            stdout: fs::read(stdout).unwrap(),
            stderr: String::from_utf8_lossy(&fs::read(stderr).unwrap()).into_owned(),
            peak_megabytes: (peak >> 20) as i64,
        }
    }
}
