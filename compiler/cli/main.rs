//! The command line. Only this part of Stilt prints and chooses a status.

#[cfg(native)]
mod bench;
#[cfg(native)]
mod build;
mod check;
mod flags;
#[cfg(feature = "fork-server")]
mod fork_server;
mod grade;
mod input;
mod lsp;
mod memory;
#[cfg(native)]
mod output;
mod process;
mod repl;
mod run;
mod semantics;
mod stack;
mod terminal;
mod verify;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};
use flags::Flags;
use std::ffi::OsString;
use terminal::{Outcome, Status};

const EXAMPLES: &str = "\
Examples:
  stilt -e '(λx. x + 1) 41'        Print the value of an expression
  stilt fib.ml 30                  Compile a program in memory, and run it with an argument
  stilt build fib.ml -o fib        Make an executable
  stilt bench fib.ml 30            Compare the interpreter, the JIT and the executable
  stilt step -e '(1 + 2) * 3'      Show each step of an evaluation
  stilt derive -e 'λx. x < 0'      Draw a typing derivation
  stilt verify answer.txt          Check steps or a tree that you have written
  stilt grade sheet.toml class     Mark a folder of answers
  stilt                            Start the REPL

Exit status: 0, or 1 if the program is refused, 2 if it fails, or what it passes to `exit`.";

/// A native compiler for the typed λ-calculus
#[derive(Parser)]
#[command(name = "stilt", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
#[command(override_usage = "stilt [OPTIONS] [FILE [ARG]...]\n       stilt <COMMAND>")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    run: run::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Compile a program in memory and run it (the default)
    #[command(override_usage = input::usage("run"))]
    Run(run::Arguments),
    /// Make a native executable
    Build(build::Arguments),
    /// Run a program with the reference interpreter
    #[command(override_usage = input::usage("interp"))]
    Interp(run::Arguments),
    /// Run a program on every engine, and compare their results, time and memory
    #[command(override_usage = input::usage("bench"))]
    Bench(bench::Arguments),
    /// Print the types of a program's bindings and of its result
    Check(check::Arguments),
    /// Show each step of a term's evaluation
    Step(semantics::StepArguments),
    /// Draw a derivation of a term's type, value or next step
    Derive(semantics::DeriveArguments),
    /// Carry out a substitution e[v/x], and explain each renaming
    Subst(semantics::SubstArguments),
    /// Check a trace or a derivation that somebody has written
    Verify(verify::Arguments),
    /// Mark the answers of a class to a sheet of exercises
    Grade(grade::Arguments),
    /// Evaluate phrases one at a time (the default if there is no program)
    Repl(Flags),
    /// Serve an editor with errors, types and completions, on standard input and output
    Lsp(lsp::Arguments),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(stilt completions bash)")]
    Completions { shell: clap_complete::Shell },
}

fn main() {
    process::prepare();
    #[cfg(feature = "fork-server")]
    fork_server::serve_if_asked();
    stack::run(|| command(std::env::args_os()))
}

/// Does what a command line asks, and gives the exit status.
fn command(line: impl Iterator<Item = OsString>) -> i32 {
    let outcome = Cli::try_parse_from(line).map_or_else(|error| usage(&error), dispatch);
    outcome.err().map_or(0, |status| status.0)
}

fn dispatch(cli: Cli) -> Outcome {
    match cli.command {
        None if cli.run.invocation.is_empty() => repl::repl(&cli.run.flags),
        None => run::run(&cli.run),
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Build(arguments)) => build::build(&arguments),
        Some(Command::Interp(arguments)) => run::interp(&arguments),
        Some(Command::Bench(arguments)) => bench::bench(&arguments),
        Some(Command::Check(arguments)) => check::check(&arguments),
        Some(Command::Step(arguments)) => semantics::step(&arguments),
        Some(Command::Derive(arguments)) => semantics::derive(&arguments),
        Some(Command::Subst(arguments)) => semantics::subst(&arguments),
        Some(Command::Verify(arguments)) => verify::verify(&arguments),
        Some(Command::Grade(arguments)) => grade::grade(&arguments),
        Some(Command::Repl(flags)) => repl::repl(&flags),
        Some(Command::Lsp(arguments)) => lsp::lsp(&arguments),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "stilt", &mut script);
            terminal::output(script)
        }
    }
}

/// Clap's own way out would give a mistake the status of a run-time error.
fn usage(error: &clap::Error) -> Outcome {
    let text = |colour| if colour { error.render().ansi().to_string() } else { error.to_string() };
    if matches!(error.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion) {
        return terminal::output(text(terminal::output_has_colour()));
    }
    terminal::message(text(terminal::messages_have_colour()));
    Err(Status::REFUSED)
}

/// The command that a word which names no file may have been meant as.
fn similar_command(word: &str) -> Option<String> {
    let cli = Cli::command();
    let mut names = cli.get_subcommands().map(clap::Command::get_name);
    names.find(|name| strsim::damerau_levenshtein(name, word) <= 1).map(str::to_owned)
}

#[cfg(not(native))]
use {without_native as bench, without_native as build};

/// Stands in for the commands that need the back end.
#[cfg(not(native))]
mod without_native {
    use super::terminal::{self, Outcome};
    pub use build as bench;

    #[derive(clap::Args)]
    pub struct Arguments {
        #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
        ignored: Vec<std::ffi::OsString>,
    }

    pub fn build(_: &Arguments) -> Outcome {
        Err(terminal::refuse(
            "this stilt was built without the native back end, which needs Linux on x86-64 or AArch64; \
             `stilt run` and `stilt interp` interpret a program",
        ))
    }
}
