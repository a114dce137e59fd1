//! The machine: a loop with one arm for each instruction.

use super::Options;
use super::channel::Channels;
use super::code::{Address, Code, Comparison, Instruction, Slot};
use super::fault::{Fault, Result};
use super::heap::Heap;
use super::stack::{Cursor, Stack};
use super::value::{Block, Closure, Tag, Value};
use cranelift_entity::EntityRef;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use stilt_core::data::{ConstructorId, Definition};
use stilt_core::suspects::Description;
use stilt_core::tree::Program;
use stilt_syntax::host::Host;
use stilt_syntax::source::Sources;

/// What lasts from one phrase to the next.
pub struct State {
    pub heap: Heap,
    pub globals: Vec<Value>,
    /// Where in `globals` the exception is that ends the program.
    pub uncaught: Option<usize>,
    pub host: Arc<dyn Host>,
    pub channels: Channels,
    pub options: Options,
}

pub struct Machine<'a> {
    pub code: &'a Code,
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub stack: Stack,
    /// The function to blame for the last overflow that was raised.
    pub overflowed: Option<Description>,
    pub state: &'a mut State,
}

const CONS: Tag = Tag::Variant(ConstructorId::CONS);

impl Machine<'_> {
    /// Runs until `Halt` or a fault, and then `at` is just after the instruction that stopped.
    #[inline(never)]
    pub(super) fn execute(&mut self, at: &mut Cursor) -> Result<()> {
        let instructions = &self.code.instructions[..];
        let mut cursor = *at;
        let outcome = loop {
            let instruction = &instructions[cursor.next as usize];
            cursor.next += 1;
            match self.step(instruction, &mut cursor) {
                Ok(Continue(())) => {}
                Ok(Break(())) => break Ok(()),
                Err(fault) => break Err(fault),
            }
        };
        *at = cursor;
        outcome
    }

    #[inline(always)]
    fn step(&mut self, instruction: &Instruction, at: &mut Cursor) -> Result<ControlFlow<()>> {
        let base = at.base as usize;
        let slot = |slot: Slot| base + slot as usize;
        let (stack, heap) = (&mut self.stack, &mut self.state.heap);
        match *instruction {
            Instruction::Constant { to, value } => stack[slot(to)] = value,
            Instruction::Move { to, from } => stack[slot(to)] = stack[slot(from)],
            Instruction::Captured { to, index } => {
                stack[slot(to)] = heap.cell(stack.closure(base).captured + index);
            }
            Instruction::Global { to, global } => {
                stack[slot(to)] = self.state.globals[global.index()];
            }
            Instruction::Library { to, global } => {
                self.stack[slot(to)] = match self.state.globals[global.index()] {
                    Value::Closure(f) => Value::Closure(Closure { site: self.site(*at), ..f }),
                    other => other,
                };
            }
            Instruction::SetGlobal { global, from } => {
                self.state.globals[global.index()] = stack[slot(from)];
            }

            Instruction::Make { to, tag, first, count } => {
                stack[slot(to)] = heap.compound(tag, stack.slots(slot(first), count))?;
            }
            Instruction::List { to, first, count } => {
                let mut list = stack[slot(first + count)];
                for &element in stack.slots(slot(first), count).iter().rev() {
                    list = heap.compound(CONS, &[element, list])?;
                }
                stack[slot(to)] = list;
            }
            Instruction::Closure { to, function, first } => {
                let count = self.code.functions[function].captures;
                let captured = heap.block(stack.slots(slot(first), count))?.start;
                let site = stack.closure(base).site;
                stack[slot(to)] = Value::Closure(Closure { function, captured, site });
            }
            Instruction::Sibling { to, function, of } => {
                stack[slot(to)] = Value::Closure(Closure { function, ..stack.closure(slot(of)) });
            }
            Instruction::Project { to, tuple, index } => {
                let Value::Compound(Tag::Tuple, block) = stack[slot(tuple)] else {
                    return Err(Fault::Stuck);
                };
                stack[slot(to)] = *heap.cells(block).get(index as usize).ok_or(Fault::Stuck)?;
            }
            Instruction::Field { to, record, index } => {
                stack[slot(to)] = *field(heap, stack[slot(record)], index)?;
            }
            Instruction::SetField { record, index, from } => {
                if !is_mutable(self.program, stack[slot(record)], index) {
                    return Err(Fault::Stuck);
                }
                *field(heap, stack[slot(record)], index)? = stack[slot(from)];
            }
            Instruction::Primitive { to, ref operands, ref primitive, narrows } => {
                let result = self.primitive(primitive, operands, base)?;
                self.stack[slot(to)] = if narrows { self.narrow(result)? } else { result };
            }

            Instruction::Jump { target } => at.next = target,
            Instruction::Test { condition, target } => match stack[slot(condition)] {
                Value::Bool(true) => {}
                Value::Bool(false) => at.next = target,
                _ => return Err(Fault::Stuck),
            },
            Instruction::Compare { comparison, left, right, target } => {
                if !self.holds(comparison, slot(left), slot(right))? {
                    at.next = target;
                }
            }
            Instruction::Unpack { to, from, tag, count, target } => {
                match parts(self.program, stack[slot(from)], tag, count)? {
                    Some(block) => stack.write(slot(to), heap.cells(block)),
                    None => at.next = target,
                }
            }
            Instruction::Loop { live, target } => {
                self.poll(slot(live))?;
                at.next = target;
            }
            Instruction::Next { index, step, target } => {
                let &[Value::Int(now), Value::Int(last)] = stack.slots(slot(index), 2) else {
                    return Err(Fault::Stuck);
                };
                if now != last {
                    stack[slot(index)] = Value::Int(now + i64::from(step));
                    self.poll(slot(index + 2))?;
                    at.next = target;
                }
            }

            Instruction::Method { callee, name } => {
                let found =
                    self.method(self.stack[slot(callee + 1)], &self.code.methods[name as usize]);
                self.stack[slot(callee)] = found.ok_or(Fault::Stuck)?;
            }
            Instruction::Call { callee, count } => {
                stack.push_return(*at)?;
                *at = self.apply(*at, slot(callee), slot(callee), count)?;
            }
            Instruction::TailCall { callee, count } => {
                *at = self.apply(*at, slot(callee), base, count)?
            }
            Instruction::ApplySurplus => *at = self.apply_surplus(base)?,
            Instruction::Return { from } => *at = stack.give(base, stack[slot(from)]),
            Instruction::Halt => return Ok(Break(())),

            Instruction::PushHandler { to, target } => {
                stack.push_handler(Cursor { next: target, ..*at }, slot(to))?;
            }
            Instruction::PopHandler => stack.pop_handler(),
            Instruction::Reraise { from } => {
                let &[exception, Value::Int(origin)] = stack.slots(slot(from), 2) else {
                    unreachable!("a handler is given an exception and its origin")
                };
                return Err(Fault::Reraise(exception, origin as Address));
            }
            Instruction::NoMatch => return Err(Fault::NoMatch),
        }
        Ok(Continue(()))
    }

    #[inline(always)]
    pub(super) fn holds(&self, comparison: Comparison, left: usize, right: usize) -> Result<bool> {
        Ok(comparison.holds(match (&self.stack[left], &self.stack[right]) {
            (Value::Int(a), Value::Int(b)) => a.partial_cmp(b),
            (Value::Float(a), Value::Float(b)) => a.partial_cmp(b),
            (a, b) => self.partial_order(*a, *b)?,
        }))
    }

    /// `Role::Object` says where the methods of an object are.
    #[inline(never)]
    fn method(&self, object: Value, name: &str) -> Option<Value> {
        let part = |value: Value, index: usize| match value {
            Value::Compound(_, block) => self.state.heap.cells(block).get(index).copied(),
            _ => None,
        };
        let methods = part(part(object, 1)?, 0)?;
        let Value::Compound(Tag::Record(data), _) = methods else { return None };
        part(methods, self.program.data[data].fields().iter().position(|it| &*it.name == name)?)
    }

    /// The user's instruction that answers for the one just before `at`.
    #[inline]
    pub(super) fn site(&self, at: Cursor) -> Address {
        match (self.code.spans[at.next as usize - 1], self.stack[at.base as usize]) {
            (Some(_), _) => at.next - 1,
            (None, Value::Closure(running)) => running.site,
            (None, Value::Surplus(site, _)) => site,
            (None, _) => Code::HALT,
        }
    }
}

#[inline(always)]
fn field(heap: &mut Heap, record: Value, index: u32) -> Result<&mut Value> {
    let Value::Compound(Tag::Record(_), block) = record else { return Err(Fault::Stuck) };
    heap.cells_mut(block).get_mut(index as usize).ok_or(Fault::Stuck)
}

/// An unchecked program must change no other field, for printing looks for cycles only in these.
#[inline(always)]
fn is_mutable(program: &Program, record: Value, index: u32) -> bool {
    let Value::Compound(Tag::Record(data), _) = record else { return false };
    let Definition::Record(fields) = &program.data[data].definition else { return false };
    fields.get(index as usize).is_some_and(|field| field.mutable)
}

/// The parts of a value, if it has this tag and size.
#[inline(always)]
fn parts(program: &Program, value: Value, tag: Tag, count: u32) -> Result<Option<Block>> {
    match (value, tag) {
        (Value::Compound(Tag::Variant(found), block), Tag::Variant(wanted)) => {
            Ok(program.are_one(found, wanted).then_some(block))
        }
        (Value::Compound(Tag::Array, block), Tag::Array) => {
            Ok((block.len == count).then_some(block))
        }
        (Value::Compound(Tag::Tuple, block), Tag::Tuple) if block.len == count => Ok(Some(block)),
        _ => Err(Fault::Stuck),
    }
}
