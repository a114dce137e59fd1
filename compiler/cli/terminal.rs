//! Results go to standard output and messages to standard error, and neither may panic.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::env::var_os;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;
use stilt::{Compiler, Diagnostic};

/// An exit status. Whatever there is to say about it has been said.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status(pub i32);

impl Status {
    /// The program, or the command line, was refused.
    pub const REFUSED: Self = Self(1);
    /// Something failed at run time.
    pub const FAILED: Self = Self(2);
    /// An answer has been read, and has a fault.
    pub const WRONG: Self = Self(3);

    pub fn into_outcome(self) -> Outcome {
        if self.0 == 0 { Ok(()) } else { Err(self) }
    }
}

pub type Outcome<T = ()> = Result<T, Status>;

/// Ends the command quietly if nothing reads its output any more.
pub fn output(text: impl AsRef<[u8]>) -> Outcome {
    let mut out = io::stdout().lock();
    out.write_all(text.as_ref()).and_then(|()| out.flush()).map_err(|error| {
        if error.kind() != io::ErrorKind::BrokenPipe {
            failed("cannot write the output", &error);
        }
        Status::FAILED
    })
}

pub fn message(text: impl AsRef<[u8]>) {
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(text.as_ref());
}

/// Reports an error that has no position in a program.
pub fn refuse(reason: impl Display) -> Status {
    let label = if messages_have_colour() { "\x1b[1;31merror\x1b[0m" } else { "error" };
    message(format!("{label}: {reason}\n"));
    Status::REFUSED
}

/// Reports what the system would not do, in its words but without the number that Rust adds.
pub fn failed(what: impl Display, error: &io::Error) -> Status {
    let cause = error.to_string();
    refuse(format!("{what}: {}", cause.split(" (os error").next().unwrap_or_default()))
}

/// The status is for when one of them is an error.
pub fn report(compiler: &Compiler, diagnostics: &[Diagnostic]) -> Status {
    for diagnostic in diagnostics {
        message(compiler.render(diagnostic, messages_have_colour()));
    }
    Status::REFUSED
}

/// A bar on standard error, if that is a terminal. It is cleared when it is dropped.
pub fn progress(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {msg:6} {bar:24} {pos}/{len} {elapsed}");
    let progress = ProgressBar::new(length)
        .with_style(style.expect("the template is well formed"))
        .with_finish(ProgressFinish::AndClear);
    progress.enable_steady_tick(Duration::from_millis(200));
    progress
}

/// The columns of the terminal that shows the output, or else `COLUMNS`, or else 80.
pub fn width() -> usize {
    let terminal = console::Term::stdout().size_checked().map(|(_, columns)| columns);
    terminal.or_else(|| var_os("COLUMNS")?.to_str()?.parse().ok()).unwrap_or(80).into()
}

pub fn output_has_colour() -> bool {
    io::stdout().is_terminal() && colour_is_welcome()
}

pub fn messages_have_colour() -> bool {
    io::stderr().is_terminal() && colour_is_welcome()
}

fn colour_is_welcome() -> bool {
    var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}
