//! The ways in which an instruction can fail to give a result.

use super::code::Address;
use super::value::Value;

pub type Result<T> = std::result::Result<T, Fault>;

#[derive(Clone, Copy)]
pub enum Fault {
    Raise(Value),
    /// An exception that was first raised at this address.
    Reraise(Value, Address),
    DivisionByZero,
    OutOfBounds,
    ComparedFunction,
    NoMatch,
    StackOverflow,

    // The rest cannot be caught.
    Overflow,
    OutOfMemory,
    /// The system allows no more memory, for the stack or for the heap.
    Exhausted,
    /// An operand of the wrong type, which only an unchecked program can have.
    Stuck,
    Interrupted,
    ClosedPipe,
    Exit(i32),
}
