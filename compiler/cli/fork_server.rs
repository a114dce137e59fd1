//! `stilt --fork-server PROGRAM...`, for the tests that run under an emulator.
//!
//! There, most of a short run goes on translating the compiler's own code, and a forked process
//! keeps the translations. So this compiles the programs once, and then forks for each request.
//! A request is a line of JSON on standard input, and its answer is a line with the wait status.

use super::{command, stack};
use std::ffi::OsString;
use std::fs::File;
use std::os::fd::AsRawFd;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::{env, io, thread};

#[derive(serde::Deserialize)]
struct Request {
    arguments: Vec<OsString>,
    /// A variable without a value is removed.
    environment: Vec<(OsString, Option<OsString>)>,
    folder: PathBuf,
    streams: [PathBuf; 3],
    seconds: u32,
}

/// Returns only if the process was not started as a server.
pub fn serve_if_asked() {
    if env::args_os().nth(1).is_some_and(|first| first == "--fork-server") {
        let worker = thread::Builder::new().stack_size(stilt::STACK_SIZE).spawn(warm_up);
        worker.expect("a thread starts").join().expect("the programs compile");
        serve().expect("the tests keep to the protocol");
        std::process::exit(0);
    }
}

fn warm_up() {
    for program in env::args_os().skip(2) {
        let words = ["stilt", "build", "--emit", "obj", "-o", "/dev/null"].map(OsString::from);
        assert_eq!(command(words.into_iter().chain([program])), 0);
    }
}

fn serve() -> io::Result<()> {
    let mut line = String::new();
    while io::stdin().read_line(&mut line)? > 0 {
        let request = serde_json::from_str(&std::mem::take(&mut line))?;
        let mut status = 0;
        // SAFETY: the other threads have done their work, and hold no lock.
        match unsafe { libc::fork() } {
            -1 => return Err(io::Error::last_os_error()),
            0 => return carry_out(request),
            // SAFETY: it only writes the status.
            child => assert_eq!(unsafe { libc::waitpid(child, &mut status, 0) }, child),
        }
        println!("{status}");
    }
    Ok(())
}

/// Becomes the process that the request describes. Returns only if it cannot.
fn carry_out(request: Request) -> io::Result<()> {
    static ARGUMENTS: OnceLock<Vec<OsString>> = OnceLock::new();
    let Request { arguments, environment, folder, streams: [input, output, errors], seconds } =
        request;
    env::set_current_dir(folder)?;
    let streams = [File::open(input)?, File::create(output)?, File::create(errors)?];
    // SAFETY: the process has one thread, and the descriptors are its own.
    unsafe {
        for (name, value) in environment {
            match value {
                Some(value) => env::set_var(name, value),
                None => env::remove_var(name),
            }
        }
        (0..).zip(streams).for_each(|(number, file)| _ = libc::dup2(file.as_raw_fd(), number));
        libc::alarm(seconds);
    }
    ARGUMENTS.get_or_init(|| arguments);
    stack::run(|| command(ARGUMENTS.wait().iter().cloned()))
}
