//! The native back end, from Core to an object file or to code in memory.

#![cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_os = "linux"))]

mod codegen;
mod ir;
mod link;
mod lower;
mod optimise;
mod specialise;

use codegen::Listing;
use stilt_core::tree::Program;
use stilt_core::verify::{Fault, verify};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Sources;

pub use codegen::jit::Compiled;
pub use link::link;

/// How to compile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub optimise: bool,
    /// Whether an object may use every feature of this processor.
    pub host_cpu: bool,
    /// Passes of the optimiser to switch off.
    pub skip: Vec<String>,
    /// Whether to check Core before and after specialisation, and the IR after each pass.
    pub verify: bool,
    /// Whether to compile on several threads. The code is the same, and more memory is needed.
    pub parallel: bool,
    /// How many expressions and types may be copied from polymorphic definitions before further
    /// uses share one copy. By default it grows with the program.
    pub copy_budget: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            optimise: true,
            host_cpu: false,
            skip: Vec::new(),
            verify: false,
            parallel: true,
            copy_budget: None,
        }
    }
}

/// Where to stop: at an object file, or at the text of an earlier stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Emit {
    Object,
    Ir,
    Clif,
    Asm,
}

fn middle_end(
    program: &Program,
    sources: &Sources,
    options: &Options,
) -> Result<ir::Module, Diagnostic> {
    let check = |program: &Program| if options.verify { verify(program) } else { Ok(()) };
    check(program).map_err(Fault::diagnostic)?;
    if program.is_untyped {
        let title = "a type passes the limit on depth once its abstract types are expanded";
        return Err(Diagnostic::error(title).hint("`stilt interp` has no such limit"));
    }
    let specialised = specialise::specialise(program, options.copy_budget);
    check(&specialised.program).map_err(Fault::diagnostic)?;
    let mut module = lower::lower(program, specialised, sources)?;
    module.workers = ir::workers::Workers::new(options.parallel);
    let settings = optimise::Settings {
        optimise: options.optimise,
        skip: &options.skip,
        verify: options.verify,
    };
    optimise::optimise(&mut module, settings).map_err(Diagnostic::error)?;
    Ok(module)
}

fn settings<'s>(file_name: &'s str, options: &Options) -> codegen::Settings<'s> {
    codegen::Settings {
        file_name,
        optimise: options.optimise,
        host_cpu: options.host_cpu,
        verify: options.verify,
    }
}

/// The names of the files, as `abi::Program` has them.
fn file_names(main: &str, sources: &Sources) -> String {
    let others = lower::first_lines(sources)
        .map(|(file, first)| format!("{first:08x}{}\0", sources.file(file).name));
    [format!("{main}\0")].into_iter().chain(others).collect()
}

fn failure(error: Box<dyn std::error::Error>) -> Diagnostic {
    Diagnostic::error(format!("cannot generate code: {error}"))
}

pub fn emit(
    program: &Program,
    sources: &Sources,
    file_name: &str,
    options: &Options,
    what: Emit,
) -> Result<Vec<u8>, Diagnostic> {
    let module = middle_end(program, sources, options)?;
    let listing = match what {
        Emit::Ir => return Ok(module.to_string().into_bytes()),
        Emit::Object => None,
        Emit::Clif => Some(Listing::Clif),
        Emit::Asm => Some(Listing::Assembly),
    };
    let names = file_names(file_name, sources);
    codegen::object::emit(&module, settings(&names, options), listing).map_err(failure)
}

/// The code runs here, so it may use all that this processor has.
pub fn jit(
    program: &Program,
    sources: &Sources,
    file_name: &str,
    options: &Options,
) -> Result<Compiled, Diagnostic> {
    codegen::jit::probe().map_err(|error| {
        Diagnostic::error(format!("the system gives this process no executable memory: {error}"))
            .hint("`stilt build` makes an executable instead, and `stilt interp` needs none")
    })?;
    let names = file_names(file_name, sources);
    let settings = codegen::Settings { host_cpu: true, ..settings(&names, options) };
    codegen::jit::load(&middle_end(program, sources, options)?, settings).map_err(failure)
}
