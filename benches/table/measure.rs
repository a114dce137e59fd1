//! What one run of a command costs.

use std::io::{ErrorKind, Read};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::{ResUse, Wait4};

#[derive(Clone, Copy)]
pub struct Cost {
    /// Processor time, in the program and in the system, with that of its children.
    pub seconds: f64,
    /// Seconds on the clock.
    pub elapsed: f64,
    /// Peak resident memory.
    pub megabytes: f64,
}

/// `None` if the command is not installed. Panics if it fails or prints something else.
pub fn measure(words: &[&str], expected: Option<&str>) -> Option<Cost> {
    let (cost, printed) = run(words)?;
    assert!(expected.is_none_or(|text| text == printed), "{words:?} printed something else");
    Some(cost)
}

/// The same, but it gives what the command printed.
pub fn run(words: &[&str]) -> Option<(Cost, String)> {
    let mut command = Command::new(words[0]);
    // OCaml needs both of these to recurse deeply.
    command.args(&words[1..]).env("OCAMLRUNPARAM", "l=1G").stdout(Stdio::piped());
    // SAFETY: between `fork` and `exec` this only makes two system calls.
    unsafe { command.pre_exec(raise_stack_limit) };
    let start = Instant::now();
    let mut child = match command.spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound => return None,
        spawned => spawned.expect("the command starts"),
    };
    let mut printed = String::new();
    child.stdout.take()?.read_to_string(&mut printed).expect("the output is text");
    let ResUse { status, rusage } = child.wait4().expect("the command ends");
    assert!(status.success(), "{words:?} failed");
    let cost = Cost {
        seconds: (rusage.utime + rusage.stime).as_secs_f64(),
        elapsed: start.elapsed().as_secs_f64(),
        megabytes: rusage.maxrss as f64 / f64::from(1 << 20),
    };
    Some((cost, printed))
}

fn raise_stack_limit() -> std::io::Result<()> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls are given a valid `rlimit`.
    unsafe {
        libc::getrlimit(libc::RLIMIT_STACK, &mut limit);
        limit.rlim_cur = limit.rlim_max;
        libc::setrlimit(libc::RLIMIT_STACK, &limit);
    }
    Ok(())
}

/// The run with the median time, if all took place.
pub fn median(runs: impl Iterator<Item = Option<Cost>>) -> Option<Cost> {
    let mut runs: Vec<_> = runs.collect::<Option<_>>()?;
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.get(runs.len() / 2).copied()
}
