//! One small expression at a time, for the rules that leave a library function to the interpreter.

use super::{Ending, Heap, Interpreter, Options, print};
use stilt_core::tree::Program;
use stilt_limits::Size;
use stilt_syntax::host::Sandbox;
use stilt_syntax::source::Sources;

/// Far more than any value that is short enough to show.
const MAX_HEAP: Size = Size(64 << 20);

/// The value of a program that has no effects, as source text that is cut after `length` characters.
pub fn evaluate(program: &Program, sources: &Sources, length: usize) -> Result<String, Ending> {
    let options = Options { interactive: true, ..Options::default() };
    let mut interpreter = Interpreter::in_sandbox(Sandbox::default(), options);
    interpreter.settings.max_heap = MAX_HEAP;
    interpreter.state.heap = Heap::new(&interpreter.settings);
    match interpreter.run(program, sources) {
        Ending::Finished => Ok(print::excerpt(
            interpreter.result,
            &program.veils,
            length,
            &interpreter.state.heap,
            program,
        )),
        ending => Err(ending),
    }
}
