//! Where a program comes from: a file, standard input, or the command line itself.

use super::flags::Flags;
use super::terminal::{self, Outcome, Status};
use clap::{Args, ValueHint};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use stilt::Source;

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    File(&'a Path),
    StandardInput,
    Inline(&'a OsStr),
}

impl<'a> Origin<'a> {
    pub fn of_path(path: &'a Path) -> Self {
        if path == "-" { Self::StandardInput } else { Self::File(path) }
    }

    /// What the program finds in `Sys.argv.(0)`, and what messages call it.
    pub fn name(self) -> &'a OsStr {
        match self {
            Self::File(path) => path.as_os_str(),
            Self::StandardInput => OsStr::new("<stdin>"),
            Self::Inline(_) => OsStr::new("<text>"),
        }
    }

    pub fn read(self, flags: &Flags) -> Outcome<Source> {
        let name = self.name().to_string_lossy();
        let reading = flags.reading(&name);
        match self {
            Self::File(path) => Source::open(path, reading),
            Self::StandardInput => {
                Source::read(&name, std::io::stdin(), reading).map(|text| text.in_folder(""))
            }
            Self::Inline(text) => {
                Ok(Source::new(&*name, text.as_encoded_bytes(), reading).in_folder(""))
            }
        }
        .map_err(|cause| unreadable(&name, &cause))
    }
}

fn unreadable(name: &str, cause: &str) -> Status {
    let status = terminal::refuse(format!("cannot read {name}: {cause}"));
    match super::similar_command(name) {
        Some(command) if command == name => {
            terminal::message(format!(
                "hint: flags go after the command: `stilt {name} [OPTIONS]`\n"
            ));
        }
        Some(command) => terminal::message(format!("hint: did you mean `stilt {command}`?\n")),
        None => {}
    }
    status
}

/// A program.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Input {
    /// The program, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// The text of the program, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<OsString>,
}

impl Input {
    pub fn origin(&self) -> Origin<'_> {
        match &self.file {
            Some(path) => Origin::of_path(path),
            None => Origin::Inline(self.text.as_deref().unwrap_or_default()),
        }
    }

    pub fn read(&self, flags: &Flags) -> Outcome<Source> {
        self.origin().read(flags)
    }
}

/// A program, and every word after it, which are the program's own.
#[derive(Args)]
pub struct Invocation {
    /// The program, or - for standard input, and then its arguments
    #[arg(value_name = "FILE", trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    file: Vec<OsString>,
    /// The text of the program, in place of a file, and then its arguments
    #[arg(short = 'e', value_name = "TEXT", num_args = 1.., allow_hyphen_values = true)]
    text: Vec<OsString>,
}

impl Invocation {
    pub fn is_empty(&self) -> bool {
        self.file.is_empty() && self.text.is_empty()
    }

    /// The program and its arguments.
    pub fn split(&self) -> Outcome<(Origin<'_>, &[OsString])> {
        match (&self.text[..], &self.file[..]) {
            // After `-eTEXT`, with no space, clap gives the words that follow to `file`.
            ([text], arguments) => Ok((Origin::Inline(text), arguments)),
            ([text, arguments @ ..], _) => Ok((Origin::Inline(text), arguments)),
            (_, [file, arguments @ ..]) => Ok((Origin::of_path(Path::new(file)), arguments)),
            _ => Err(terminal::refuse("no program is given: name a FILE, or use -e TEXT")),
        }
    }
}

/// The usage lines of a command that takes an `Invocation`.
pub fn usage(command: &str) -> String {
    format!(
        "stilt {command} [OPTIONS] <FILE> [ARG]...\n       stilt {command} [OPTIONS] -e <TEXT> [ARG]..."
    )
}
