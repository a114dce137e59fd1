//! The reference interpreter. It shares nothing with the back end, so each can check the other.
//!
//! Core is translated to instructions for a register machine, without optimisation.
//! The machine keeps its own stack and its own collected heap, in plain vectors, so nothing that
//! a program does makes the host recurse. Values carry their own tags: an ill-typed operation
//! is found when it happens, and the term is reported as stuck.

mod call;
mod channel;
mod code;
mod compact;
mod compare;
mod compile;
mod ending;
mod evaluate;
mod exception;
mod exhaustion;
mod fault;
mod float;
mod hash;
mod heap;
mod machine;
mod primitive;
mod print;
mod room;
mod settings;
mod stack;
mod stored;
mod system;
mod value;

pub use ending::Ending;
pub use evaluate::evaluate;

use channel::{Channels, STDOUT};
use code::{Code, FunctionId};
use compile::Linker;
use cranelift_entity::EntityRef;
use fault::Fault;
use heap::Heap;
use machine::{Machine, State};
use settings::Settings;
use stack::Stack;
use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use stilt_core::tree::{Program, VarId};
use stilt_core::veil::Veils;
use stilt_syntax::host::{self, Host, Sandbox};
use stilt_syntax::source::Sources;
use value::Value;

/// How many characters of a value `show` gives.
const SHOWN_LENGTH: usize = 1000;

/// What a run of the interpreter is given.
#[derive(Default)]
#[non_exhaustive]
pub struct Options {
    /// Starts an error that has no position.
    pub file_name: String,
    /// From `Sys.argv.(0)` on.
    pub arguments: Vec<OsString>,
    /// Whether phrases are run one after another. A result is then kept rather than printed, and
    /// only `exit` runs the `at_exit` functions.
    pub interactive: bool,
    /// Setting this ends the run soon after.
    pub interrupt: Arc<AtomicBool>,
}

/// Runs programs, with this process's standard streams, files and environment, or in a [`Sandbox`].
pub struct Interpreter {
    linker: Linker,
    state: State,
    settings: Settings,
    /// The result of the last phrase.
    result: Value,
}

/// A run that ended early.
struct Halt {
    ending: Ending,
    exception: Option<Value>,
}

impl From<Ending> for Halt {
    fn from(ending: Ending) -> Self {
        Self { ending, exception: None }
    }
}

impl Interpreter {
    /// Fails if a `STILT_*` variable is malformed.
    pub fn new(options: Options) -> Result<Self, Ending> {
        Self::on(host::usual(), options)
    }

    /// Its programs can reach nothing but what the sandbox has.
    pub fn in_sandbox(sandbox: Sandbox, options: Options) -> Self {
        Self::on(Arc::new(sandbox), options).expect("a sandbox has no variables")
    }

    fn on(host: Arc<dyn Host>, options: Options) -> Result<Self, Ending> {
        let settings =
            Settings::of(&*host).map_err(|message| Ending::error(&options.file_name, message))?;
        let heap = Heap::new(&settings);
        let channels = Channels::new(&*host, options.interactive);
        let state = State { heap, globals: Vec::new(), uncaught: None, host, channels, options };
        Ok(Self { linker: Linker::default(), state, settings, result: Value::UNIT })
    }

    /// Runs the program's statements and prints its result.
    ///
    /// If `interactive`, it may be called again with what the next phrase adds to the program.
    pub fn run(&mut self, program: &Program, sources: &Sources) -> Ending {
        let interactive = self.state.options.interactive;
        let entries = self.linker.add(program, sources, interactive);
        let mut outcome = self
            .initialise(program, sources)
            .and_then(|()| self.call(entries.main, program, sources))
            .and_then(|result| self.print_result(result, program));
        if let Some(hook) = if interactive { entries.after_phrase } else { entries.on_exit }
            && outcome.as_ref().err().is_none_or(|halt| halt.exception.is_some())
        {
            if let Err(Halt { exception: Some(exception), .. }) = outcome
                && !interactive
            {
                self.state.uncaught = Some(self.state.globals.len());
                self.state.globals.push(exception);
            }
            outcome = match self.call(hook, program, sources) {
                // What an `at_exit` function raises must not hide the first exception.
                Err(later) if later.exception.is_some() => outcome.and(Err(later)),
                ended => ended.and(outcome),
            };
        }
        if interactive {
            self.state.channels.end_lines();
        }
        let ending = outcome.map_or_else(|halt| halt.ending, |()| Ending::Finished);
        match (self.state.channels.finish_all(), &ending) {
            (Err(error), Ending::Finished | Ending::Exited(_)) => self.unwritten(&error),
            _ => ending,
        }
    }

    /// The values of top-level variables, and then the last result, each as a line of text.
    pub fn show(
        &self,
        vars: impl Iterator<Item = (Option<VarId>, Veils)>,
        program: &Program,
    ) -> Vec<String> {
        let State { heap, globals, .. } = &self.state;
        let text = |value, veils: &Veils| print::excerpt(value, veils, SHOWN_LENGTH, heap, program);
        let values = vars.map(|(var, veils)| match var {
            Some(var) => text(globals[self.linker.globals[&var].index()], &veils),
            None => "<fun>".into(),
        });
        values.chain([text(self.result, &program.veils)]).collect()
    }

    /// What the collector did, if `STILT_GC_STATS` asks.
    pub fn statistics(&self) -> Option<String> {
        let Heap { collections, most_alive, .. } = self.state.heap;
        let report = || format!("gc: {collections} collections, at most {most_alive} bytes alive");
        self.settings.statistics.then(report)
    }

    /// Gives values to the constants and library variables that have none yet.
    fn initialise(&mut self, program: &Program, sources: &Sources) -> Result<(), Halt> {
        self.state.globals.resize(self.linker.global_count, Value::UNIT);
        let State { heap, globals, options, .. } = &mut self.state;
        self.linker.constants.make(heap, globals).map_err(|fault| {
            Ending::error(&options.file_name, exhaustion::out_of_memory(fault, &self.settings))
        })?;
        while let Some((_, &initialiser)) = self.linker.initialisers.first_key_value() {
            self.call(initialiser, program, sources)?;
            self.linker.initialisers.pop_first();
        }
        Ok(())
    }

    fn call(
        &mut self,
        function: FunctionId,
        program: &Program,
        sources: &Sources,
    ) -> Result<Value, Halt> {
        let stack = Stack::new(self.settings.max_stack.0);
        let mut machine = Machine {
            code: &self.linker.code,
            program,
            sources,
            stack,
            overflowed: None,
            state: &mut self.state,
        };
        machine.call(function).map_err(|stop| Halt {
            exception: match stop.fault {
                Fault::Reraise(exception, origin) if origin != Code::OVERFLOW => Some(exception),
                _ => None,
            },
            ending: machine.ending(stop, &self.settings),
        })
    }

    fn print_result(&mut self, result: Value, program: &Program) -> Result<(), Halt> {
        self.result = result;
        if result.is_unit() || program.as_ocaml || self.state.options.interactive {
            return Ok(());
        }
        let printed = self.state.channels.get(STDOUT).and_then(|out| {
            print::print_as(result, &program.veils, &self.state.heap, program, out)?;
            out.write_all(b"\n")
        });
        printed.map_err(|error| self.unwritten(&error).into())
    }

    fn unwritten(&self, error: &io::Error) -> Ending {
        Ending::unwritten(&self.state.options.file_name, error)
    }
}
