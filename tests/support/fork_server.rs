//! With `STILT_FORK_SERVER=1`, each thread of the tests has one `stilt --fork-server` run its commands.

use super::{Sandbox, binary, repository};
use serde_json::json;
use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};

/// Between them, they reach most of the compiler.
const WARM_UP: [&str; 4] = [
    "tests/programs/library/map_and_set_keys.ml",
    "tests/programs/library/lazy.ml",
    "tests/programs/core/guards_that_mutate.ml",
    "examples/bench/nbody.ml",
];

struct Server {
    process: Child,
    _home: Sandbox,
}

impl Drop for Server {
    /// Waiting closes its input, which ends it.
    fn drop(&mut self) {
        _ = self.process.wait();
    }
}

thread_local! {
    static SERVER: RefCell<Option<Server>> = const { RefCell::new(None) };
}

fn start() -> Server {
    let home = Sandbox { seconds: 0, ..Sandbox::default() };
    let mut command = home.command(binary());
    command.arg("--fork-server").args(WARM_UP.map(|program| repository().join(program)));
    let process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    Server { process, _home: home }
}

/// Runs a command of the sandbox with these files as its streams, if it is one for the server.
pub fn run(sandbox: &Sandbox, command: &Command, streams: &[PathBuf; 3]) -> Option<ExitStatus> {
    let is_wanted = std::env::var_os("STILT_FORK_SERVER").is_some() && sandbox.prelude.is_none();
    let line: Vec<_> = [command.get_program()].into_iter().chain(command.get_args()).collect();
    let first = line.iter().position(|&word| is_wanted && word == binary())?;
    let request = json!({
        "arguments": line[first..],
        "environment": Vec::from_iter(command.get_envs()),
        "folder": command.get_current_dir(),
        "streams": streams,
        "seconds": sandbox.seconds,
    });
    SERVER.with_borrow_mut(|server| {
        let (process, mut answer) = (&mut server.get_or_insert_with(start).process, String::new());
        process.stdin.as_mut().unwrap().write_all(format!("{request}\n").as_bytes()).unwrap();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut answer).unwrap();
        Some(ExitStatus::from_raw(answer.trim().parse().expect("the server answers")))
    })
}
