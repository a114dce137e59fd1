//! Calls, with any number of arguments, and the exceptions that unwind them.

use super::code::{Address, Code, Function, FunctionId};
use super::fault::{Fault, Result};
use super::machine::Machine;
use super::stack::Cursor;
use super::value::{Closure, Tag, Value};
use std::sync::atomic::Ordering::Relaxed;
use stilt_core::data::ConstructorId;

/// A fault that nothing caught, and where it happened.
pub struct Stop {
    pub fault: Fault,
    pub at: Cursor,
}

impl Machine<'_> {
    /// Calls a function of no arguments, on an empty stack.
    pub(super) fn call(&mut self, function: FunctionId) -> std::result::Result<Value, Stop> {
        let mut at = Cursor { next: Code::HALT + 1, base: 0 };
        let mut run = || {
            self.stack.ensure(1)?;
            self.stack[0] = Value::Closure(Closure { function, captured: 0, site: Code::HALT });
            self.stack.push_return(Cursor { next: Code::HALT, base: 0 })?;
            at = self.enter(&self.code.functions[function], 0)?;
            while let Err(fault) = self.execute(&mut at) {
                let (exception, origin) = self.exception(fault, at)?;
                let handler = self.stack.unwind(exception, origin);
                at = handler.ok_or(Fault::Reraise(exception, origin))?;
            }
            Ok(self.stack[0])
        };
        run().map_err(|fault| Stop { fault, at })
    }

    /// Applies the slot `callee` to the `count` slots after it, in a frame at `base`.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        at: Cursor,
        callee: usize,
        base: usize,
        count: u32,
    ) -> Result<Cursor> {
        if let Value::Closure(closure) = self.stack[callee]
            && let function = &self.code.functions[closure.function]
            && function.arity == count
        {
            self.stack.move_down(callee, base, count + 1);
            return self.enter(function, base);
        }
        self.apply_inexactly(self.site(at), callee, base, count)
    }

    #[inline(always)]
    fn enter(&mut self, function: &Function, base: usize) -> Result<Cursor> {
        self.stack.ensure(base + function.slots as usize)?;
        self.poll(base + 1 + function.arity as usize)?;
        Ok(Cursor { next: function.entry, base: base as u32 })
    }

    #[inline(never)]
    fn apply_inexactly(
        &mut self,
        site: Address,
        callee: usize,
        base: usize,
        mut count: u32,
    ) -> Result<Cursor> {
        let (stack, heap) = (&mut self.stack, &mut self.state.heap);
        if !stack[callee].is_function() {
            return Err(Fault::Stuck);
        }
        stack.move_down(callee, base, count + 1);
        if let Value::Partial(earlier) = stack[base] {
            stack.move_up(base + 1, base + earlier.len as usize, count)?;
            stack.write(base, heap.cells(earlier));
            count += earlier.len - 1;
        }
        let function = &self.code.functions[stack.closure(base).function];
        let taken = function.arity + 1;
        match count.checked_sub(function.arity) {
            None => {
                let partial = Value::Partial(heap.block(stack.slots(base, count + 1))?);
                Ok(stack.give(base, partial))
            }
            Some(0) => self.enter(function, base),
            // The surplus waits in a frame of its own, under the function's.
            Some(surplus) => {
                let surplus = heap.block(stack.slots(base + taken as usize, surplus))?;
                stack.move_up(base, base + 1, taken)?;
                stack[base] = Value::Surplus(site, surplus);
                stack.push_return(Cursor { next: Code::APPLY_SURPLUS, base: base as u32 })?;
                self.enter(function, base + 1)
            }
        }
    }

    #[inline(never)]
    pub(super) fn apply_surplus(&mut self, base: usize) -> Result<Cursor> {
        let &[Value::Surplus(site, surplus), function] = self.stack.slots(base, 2) else {
            unreachable!("only a frame with a surplus returns here")
        };
        if !function.is_function() {
            return Err(Fault::Stuck);
        }
        self.stack[base] = function;
        self.stack.write(base + 1, self.state.heap.cells(surplus));
        self.apply_inexactly(site, base, base, surplus.len)
    }

    /// Every call and every turn of a loop passes here. The slots below `live` are in use.
    #[inline(always)]
    pub(super) fn poll(&mut self, live: usize) -> Result<()> {
        if self.state.heap.collection_is_due() {
            self.stack.trim(live, self.code);
            let roots = [self.stack.below(live), &mut self.state.globals[..]];
            self.state.heap.collect(roots, self.code)?;
        }
        self.check_interrupt()
    }

    #[inline(always)]
    pub(super) fn check_interrupt(&self) -> Result<()> {
        if self.state.options.interrupt.load(Relaxed) { Err(Fault::Interrupted) } else { Ok(()) }
    }

    /// The exception that a fault raises, and its origin. A fatal fault is passed on.
    fn exception(&mut self, fault: Fault, at: Cursor) -> Result<(Value, Address)> {
        let origin = self.site(at);
        let exception = match fault {
            Fault::Reraise(exception, origin) => return Ok((exception, origin)),
            Fault::Raise(exception) => exception,
            Fault::DivisionByZero => Value::constant(ConstructorId::DIVISION_BY_ZERO),
            Fault::OutOfBounds => self.invalid_argument("index out of bounds")?,
            Fault::ComparedFunction => self.invalid_argument("compare: functional value")?,
            Fault::NoMatch => self.match_failure(origin)?,
            Fault::StackOverflow if self.code.catches_overflow => {
                self.overflowed = self.suspect(at);
                return Ok((Value::constant(ConstructorId::STACK_OVERFLOW), Code::OVERFLOW));
            }
            fatal => return Err(fatal),
        };
        Ok((exception, origin))
    }

    fn invalid_argument(&mut self, message: &str) -> Result<Value> {
        let message = self.state.heap.string(message.as_bytes())?;
        self.state.heap.compound(Tag::Variant(ConstructorId::INVALID_ARGUMENT), &[message])
    }

    fn match_failure(&mut self, origin: Address) -> Result<Value> {
        let (file, line, column) = self.code.spans[origin as usize].map_or(("", 0, 0), |span| {
            let location = self.sources.location(span);
            (location.file, location.line, location.column)
        });
        let heap = &mut self.state.heap;
        let place =
            [heap.string(file.as_bytes())?, Value::Int(line.into()), Value::Int(column.into())];
        let place = heap.compound(Tag::Tuple, &place)?;
        heap.compound(Tag::Variant(ConstructorId::MATCH_FAILURE), &[place])
    }
}
