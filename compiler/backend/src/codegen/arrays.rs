//! Makes arrays and strings. A short one is taken from the nursery and filled on the spot.

use super::memory::MEMORY;
use super::translate::{Translator, block_args};
use crate::ir::op::BYTE;
use crate::ir::{Atom, MAIN};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use stilt_runtime::abi::{HEADER_MARK, Header, MAX_ELEMENT_WORDS, Shape};

const WORD: i64 = stilt_runtime::abi::WORD as i64;
/// The header and the length.
const PREFIX: i64 = 2 * WORD;
/// The most bytes of elements in a short array.
const SHORT: i64 = 1024;
/// Filling goes down by up to this much at a time, so it may overshoot into the free space.
const STRIDE: i64 = MAX_ELEMENT_WORDS as i64 * WORD;

fn element_bytes(element: Shape) -> i64 {
    (i64::from(element.words) * WORD).max(1)
}

impl Translator<'_> {
    /// The operands are the length, and the words of an element.
    pub fn new_array(&mut self, element: Shape, args: &[Atom], values: &[Value]) -> Value {
        let (length, words) = (values[0], &values[1..]);
        let runs_once = self.id == MAIN && self.loops.innermost(self.here).is_none();
        if runs_once || self.cold.contains(self.here) {
            return self.any_array(element, values);
        }
        let (slow, after) = (self.cold_block(), self.continuation());
        let array = self.out.append_block_param(after, I64);
        let most = SHORT / element_bytes(element);
        let is_long = self.out.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, length, most);
        self.leave_if(is_long, slow);
        let (end, start) = self.take_space(element, length, slow);
        self.fill(element, args[0], words, start, end);
        if element == BYTE && args[1] != Atom::Int(0) {
            self.pad(length, words[0], end);
        }
        let header = self.int(Header::array(element).0 as i64);
        self.out.ins().store(MEMORY, header, start, 0);
        self.out.ins().store(MEMORY, length, start, WORD as i32);
        let short = self.out.ins().iadd_imm_s(start, HEADER_MARK as i64);
        self.jump_with_roots(after, short);

        self.out.switch_to_block(slow);
        let any = self.any_array(element, values);
        self.jump_with_roots(after, any);
        self.out.switch_to_block(after);
        let held = self.held_roots().into_iter().map(|_| self.out.append_block_param(after, I64));
        let held: Vec<_> = held.collect();
        self.hold_roots(held);
        array
    }

    fn jump_with_roots(&mut self, target: Block, first: Value) {
        let args = [vec![first], self.held_roots()].concat();
        self.out.ins().jump(target, &block_args(&args));
    }

    fn leave_if(&mut self, test: Value, target: Block) {
        let next = self.continuation();
        self.out.ins().brif(test, target, &[], next, &[]);
        self.out.switch_to_block(next);
    }

    /// Moves the heap pointer, and returns where it was and where it is.
    fn take_space(&mut self, element: Shape, length: Value, otherwise: Block) -> (Value, Value) {
        let mut bytes = self.out.ins().imul_imm_s(length, element_bytes(element));
        if element == BYTE {
            bytes = self.out.ins().iadd_imm_s(bytes, WORD - 1);
            bytes = self.out.ins().band_imm_s(bytes, -WORD);
        }
        let end = self.heap_pointer();
        let first = self.out.ins().isub(end, bytes);
        let lowest = self.out.ins().iadd_imm_s(first, -STRIDE);
        let full = self.is_below_nursery(lowest);
        self.leave_if(full, otherwise);
        let start = self.out.ins().iadd_imm_s(first, -PREFIX);
        self.out.ins().set_pinned_reg(start);
        (end, start)
    }

    /// This may write over the prefix, and below it.
    fn fill(&mut self, element: Shape, length: Atom, words: &[Value], start: Value, end: Value) {
        let words = match element {
            BYTE => vec![self.repeated(words[0])],
            _ => words.to_vec(),
        };
        let pattern = words.repeat(MAX_ELEMENT_WORDS / words.len());
        let stride = pattern.len() as i64 * WORD;
        let store = |it: &mut Self, above: Value, count: i64| {
            for (&word, at) in pattern.iter().rev().cycle().zip(1..=count) {
                it.out.ins().store(MEMORY, word, above, (-at * WORD) as i32);
            }
        };
        if let Atom::Int(length @ 0..=SHORT) = length
            && let bytes @ ..=64 = length * element_bytes(element)
        {
            return store(self, end, (bytes + WORD - 1) / WORD);
        }
        let (again, done) = (self.continuation(), self.continuation());
        let above = self.out.append_block_param(again, I64);
        let first = self.out.ins().iadd_imm_s(start, PREFIX);
        self.out.ins().jump(again, &block_args(&[end]));
        self.out.switch_to_block(again);
        store(self, above, pattern.len() as i64);
        let next = self.out.ins().iadd_imm_s(above, -stride);
        let more = self.out.ins().icmp(IntCC::UnsignedGreaterThan, next, first);
        self.out.ins().brif(more, again, &block_args(&[next]), done, &[]);
        self.out.switch_to_block(done);
    }

    /// A word of this byte.
    fn repeated(&mut self, byte: Value) -> Value {
        self.out.ins().imul_imm_s(byte, 0x0101_0101_0101_0101)
    }

    /// Clears the bytes of the last word that lie past the length.
    fn pad(&mut self, length: Value, byte: Value, end: Value) {
        let (word, spare_bits) = (self.repeated(byte), self.out.ins().imul_imm_s(length, -8));
        let last = self.out.ins().ushr(word, spare_bits);
        self.out.ins().store(MEMORY, last, end, -WORD as i32);
    }

    /// Has the runtime make an array of any length.
    fn any_array(&mut self, element: Shape, values: &[Value]) -> Value {
        let mut args = vec![self.int(Header::array(element).0 as i64)];
        for &value in values {
            args.push(match self.out.func.dfg.value_type(value) {
                F64 => self.out.ins().bitcast(I64, MemFlagsData::new(), value),
                _ => value,
            });
        }
        args.resize(2 + MAX_ELEMENT_WORDS, self.int(0));
        self.call_collector("stilt_array_make", &args);
        let variables = self.address(self.shared.data.variables);
        self.out.ins().load(I64, MEMORY, variables, self.shared.data.scratch)
    }
}
