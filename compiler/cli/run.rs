//! `stilt run` and `stilt interp`

use super::flags::Flags;
use super::input::Invocation;
use super::memory;
use super::terminal::{self, Outcome, Status};
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Instant;
use stilt::{Compiler, Ending, Interpreter, InterpreterOptions};

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    pub invocation: Invocation,
    #[command(flatten)]
    pub flags: Flags,
    /// For `bench`: write the seconds that compiling took to this file
    #[arg(long, hide = true)]
    compile_time_to: Option<PathBuf>,
}

impl Arguments {
    /// The program, checked, and its `Sys.argv`.
    fn load(&self) -> Outcome<(Compiler, Vec<OsString>)> {
        let (origin, arguments) = self.invocation.split()?;
        let compiler = self.flags.load(&origin.read(&self.flags)?)?;
        Ok((compiler, [&[origin.name().to_owned()], arguments].concat()))
    }

    fn record_compile_time(&self, start: Instant) -> Outcome {
        let Some(path) = &self.compile_time_to else { return Ok(()) };
        std::fs::write(path, start.elapsed().as_secs_f64().to_string())
            .map_err(|error| terminal::failed(format!("cannot write {}", path.display()), &error))
    }
}

#[cfg(native)]
pub fn run(arguments: &Arguments) -> Outcome {
    let start = Instant::now();
    arguments.flags.require_types()?;
    let (compiler, argv) = arguments.load()?;
    let compiled = compiler.jit(&arguments.flags.native()?);
    let compiled = compiled.map_err(|error| terminal::report(&compiler, &[error]))?;
    arguments.record_compile_time(start)?;
    memory::begin_running();
    Status(compiled.run(&argv)).into_outcome()
}

#[cfg(not(native))]
pub fn run(arguments: &Arguments) -> Outcome {
    arguments.flags.require_types()?;
    interp(arguments)
}

pub fn interp(arguments: &Arguments) -> Outcome {
    let start = Instant::now();
    let (compiler, argv) = arguments.load()?;
    arguments.flags.verify(&compiler)?;
    let mut options = InterpreterOptions::default();
    (options.file_name, options.arguments) = (argv[0].to_string_lossy().into(), argv);
    let mut interpreter = Interpreter::new(options).map_err(explain)?;
    arguments.record_compile_time(start)?;
    memory::begin_running();
    let status = explain(compiler.interpret(&mut interpreter));
    if let Some(statistics) = interpreter.statistics() {
        terminal::message(statistics + "\n");
    }
    status.into_outcome()
}

/// Reports how the interpreter ended, if there is anything to say.
pub fn explain(ending: Ending) -> Status {
    match ending {
        Ending::Finished => return Status(0),
        Ending::Exited(status) => return Status(status),
        Ending::Failed(line) => terminal::message([&line[..], b"\n"].concat()),
        Ending::Interrupted => terminal::message("interrupted\n"),
        Ending::ClosedPipe => {}
    }
    Status::FAILED
}
