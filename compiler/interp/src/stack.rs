//! The stacks of slots, of returns and of handlers. They grow as they are used, up to a limit.

use super::code::{Address, Code};
use super::fault::{Fault, Result};
use super::room::reserve;
use super::value::{Closure, Value};
use std::ops::{Index, IndexMut, Range};
use stilt_syntax::host::memory::admits;

/// The most slots that are made ready ahead of need.
const STEP: usize = 1 << 16;

/// A point in a computation: the next instruction, and the start of its frame.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub next: Address,
    pub base: u32,
}

struct Handler {
    resume: Cursor,
    /// The slot that receives the exception.
    slot: u32,
    /// How many returns were pending.
    depth: u32,
}

pub struct Stack {
    slots: Vec<Value>,
    returns: Vec<Cursor>,
    handlers: Vec<Handler>,
    /// In bytes, for all three.
    pub limit: usize,
}

impl Stack {
    pub fn new(limit: usize) -> Self {
        Self { slots: Vec::new(), returns: Vec::new(), handlers: Vec::new(), limit }
    }

    #[inline]
    pub fn slots(&self, first: usize, count: u32) -> &[Value] {
        &self.slots[first..first + count as usize]
    }

    pub fn below(&mut self, end: usize) -> &mut [Value] {
        &mut self.slots[..end]
    }

    #[inline]
    pub fn write(&mut self, first: usize, values: &[Value]) {
        for (offset, value) in values.iter().enumerate() {
            self.slots[first + offset] = *value;
        }
    }

    /// Copies slots to a place that is not above them.
    #[inline]
    pub fn move_down(&mut self, from: usize, to: usize, count: u32) {
        if from != to {
            for offset in 0..count as usize {
                self.slots[to + offset] = self.slots[from + offset];
            }
        }
    }

    pub fn move_up(&mut self, from: usize, to: usize, count: u32) -> Result<()> {
        self.ensure(to + count as usize)?;
        self.slots.copy_within(from..from + count as usize, to);
        Ok(())
    }

    #[inline]
    pub fn closure(&self, slot: usize) -> Closure {
        let Value::Closure(closure) = self.slots[slot] else { unreachable!("not a closure") };
        closure
    }

    /// Makes the slots below `end` exist.
    #[inline]
    pub fn ensure(&mut self, end: usize) -> Result<()> {
        if end <= self.slots.len() { Ok(()) } else { self.grow(end) }
    }

    #[cold]
    fn grow(&mut self, end: usize) -> Result<()> {
        let control = size_of_val(&self.returns[..]) + size_of_val(&self.handlers[..]);
        let most = self.limit.saturating_sub(control) / size_of::<Value>();
        if end > most {
            return Err(Fault::StackOverflow);
        }
        let len = (end + end.min(STEP)).min(most);
        let more = len - self.slots.len();
        reserve(&mut self.slots, more)?;
        self.slots.resize(len, Value::UNIT);
        Ok(())
    }

    /// Where memory is short, gives back the slots that a deep recursion has left behind.
    #[inline(never)]
    pub fn trim(&mut self, live: usize, code: &Code) {
        if self.slots.len() > 2 * (live + STEP) && !admits(4 * size_of_val(&self.slots[..])) {
            let largest_frame = code.functions.values().map(|function| function.slots).max();
            self.slots.truncate(live + STEP + largest_frame.unwrap_or(0) as usize);
            self.slots.shrink_to_fit();
            self.returns.shrink_to_fit();
        }
    }

    /// The bytes of the frames under this one.
    pub fn size_below(&self, at: Cursor) -> usize {
        at.base as usize * size_of::<Value>() + size_of_val(&self.returns[..])
    }

    /// The pending returns to the frames that start at these slots.
    pub fn returns_within(&self, slots: Range<usize>) -> &[Cursor] {
        let count_below = |slot| self.returns.partition_point(|to| (to.base as usize) < slot);
        &self.returns[count_below(slots.start)..count_below(slots.end)]
    }

    #[inline]
    pub fn push_return(&mut self, to: Cursor) -> Result<()> {
        reserve(&mut self.returns, 1)?;
        self.returns.push(to);
        Ok(())
    }

    /// Ends the frame at `base` with a result, and gives the point where its caller goes on.
    #[inline]
    pub fn give(&mut self, base: usize, result: Value) -> Cursor {
        self.slots[base] = result;
        self.returns.pop().expect("every frame has a caller")
    }

    pub fn push_handler(&mut self, resume: Cursor, slot: usize) -> Result<()> {
        reserve(&mut self.handlers, 1)?;
        self.handlers.push(Handler { resume, slot: slot as u32, depth: self.returns.len() as u32 });
        Ok(())
    }

    pub fn pop_handler(&mut self) {
        self.handlers.pop();
    }

    /// Hands an exception to the innermost handler, if there is one.
    pub fn unwind(&mut self, exception: Value, origin: Address) -> Option<Cursor> {
        let handler = self.handlers.pop()?;
        self.returns.truncate(handler.depth as usize);
        self.write(handler.slot as usize, &[exception, Value::Int(origin.into())]);
        Some(handler.resume)
    }
}

impl Index<usize> for Stack {
    type Output = Value;

    #[inline]
    fn index(&self, slot: usize) -> &Value {
        &self.slots[slot]
    }
}

impl IndexMut<usize> for Stack {
    #[inline]
    fn index_mut(&mut self, slot: usize) -> &mut Value {
        &mut self.slots[slot]
    }
}
