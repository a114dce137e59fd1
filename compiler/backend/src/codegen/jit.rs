//! Compiles into memory, and runs there.

use super::{Outcome, Settings, compile, isa};
use crate::ir;
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::default_libcall_names;
use region::Protection;
use std::ffi::{CString, OsString};
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicBool, Ordering};
use stilt_runtime::abi::Program;

/// A program in memory, ready to run.
pub struct Compiled {
    program: &'static Program,
}

// SAFETY: the table is never written to, and only `run` follows its pointers.
unsafe impl Send for Compiled {}

/// Whether the system lets this process run code that it has written.
pub fn probe() -> region::Result<()> {
    let page = region::alloc(1, Protection::READ_WRITE)?;
    // SAFETY: nothing uses the page.
    unsafe { region::protect(page.as_ptr::<u8>(), page.len(), Protection::READ_EXECUTE) }
}

pub fn load(program: &ir::Module, settings: Settings) -> Outcome<Compiled> {
    // Very many live pointers at very many calls can make the code larger than it looks.
    let size = arena_size(program);
    load_into(size, program, settings).or_else(|_| load_into(32 * size, program, settings))
}

fn load_into(arena: usize, program: &ir::Module, settings: Settings) -> Outcome<Compiled> {
    let arena = arena.min(i32::MAX as usize >> 1);
    let isa = isa(settings, false)?;
    let mut builder = JITBuilder::with_isa(isa.clone(), default_libcall_names());
    builder.symbol_lookup_fn(Box::new(stilt_runtime::address));
    // One arena keeps code and data within reach of each other's 32-bit offsets.
    builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(arena)?));
    let mut module = JITModule::new(builder);
    let (table, _) = compile(&mut module, &*isa, program, settings, None)?;
    module.finalize_definitions()?;
    let table = module.get_finalized_data(table).0.cast::<Program>();
    std::mem::forget(module);
    // SAFETY: the table was written in this layout, and its memory is never freed.
    Ok(Compiled { program: unsafe { &*table } })
}

/// Several times what is needed, but no more: under `ulimit -v` the program has what is left.
fn arena_size(program: &ir::Module) -> usize {
    let block =
        |it: &ir::Block| 1 + it.body.len() + it.operands().count() + it.exit.targets().len();
    let steps: usize =
        program.functions.values().flat_map(|it| it.blocks.values()).map(block).sum();
    let constants = program.statics.iter().map(|(_, constant)| match constant {
        ir::statics::Static::String(text) => 32 + text.len(),
        _ => 32 + 8 * constant.parts().len(),
    });
    let names = program.suspects.iter().map(|(_, name)| 16 + name.len());
    (2 << 20) + 128 * steps + constants.chain(names).sum::<usize>()
}

impl Compiled {
    /// Runs the program and returns its exit status. The first argument is its name.
    ///
    /// # Panics
    /// If a program has already run in this process: the runtime has room for one.
    pub fn run(self, arguments: &[OsString]) -> i32 {
        static STARTED: AtomicBool = AtomicBool::new(false);
        assert!(!STARTED.swap(true, Ordering::SeqCst), "a process can run one compiled program");
        let strings: Vec<_> =
            arguments.iter().map(|it| CString::new(it.as_bytes()).unwrap_or_default()).collect();
        let pointers: Vec<_> = strings.iter().map(|string| string.as_ptr()).collect();
        // SAFETY: the arguments are C strings that outlive the call, and this is the only call.
        unsafe { stilt_runtime::start(pointers.len() as i32, pointers.as_ptr(), self.program) }
    }
}
