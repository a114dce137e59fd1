//! Allocation, loads, and stores with their write barrier.

use super::machine_type;
use super::translate::Translator;
use crate::ir::op::{BYTE, Layout, Op};
use crate::ir::{Atom, Instruction, Kind};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use cranelift_codegen::isa::CallConv;
use stilt_runtime::abi::{HEADER_MARK, Header, MAX_RESERVATION, Shape, WORD};

/// Never `readonly`, which would let a load move past a collection.
pub const MEMORY: MemFlagsData = MemFlagsData::trusted();

/// For a pair of floats, and for several bytes of a string.
const UNALIGNED: MemFlagsData = MemFlagsData::new().with_notrap();

const WORDS: Shape = Shape { words: 1, pointers: 0 };

impl Translator<'_> {
    fn bytes(&self, layout: Layout) -> usize {
        let header = self.shared.data.mark(layout) == HEADER_MARK;
        (usize::from(layout.shape.words) + usize::from(header)) * WORD
    }

    fn field_offset(&self, layout: Layout, index: u16) -> i32 {
        i32::from(index) * WORD as i32 - (self.shared.data.mark(layout) % WORD) as i32
    }

    pub fn heap_pointer(&mut self) -> Value {
        self.out.ins().get_pinned_reg(I64)
    }

    /// Takes space for this object and those that follow it in the block, unless that is done.
    pub fn reserve(&mut self, rest: &[Instruction]) {
        if self.reserved.is_some() {
            return;
        }
        let run = rest.iter().take_while(|it| !matches!(it.op, Op::NewArray(_)));
        let sizes = run.filter_map(|it| {
            if let Op::Allocate { layout, .. } = it.op { Some(self.bytes(layout)) } else { None }
        });
        let totals =
            sizes.scan(0, |total, bytes| Some(*total + bytes).inspect(|sum| *total = *sum));
        let bytes = totals.take_while(|&total| total <= MAX_RESERVATION).last().unwrap_or(0);

        let before = self.heap_pointer();
        let after = self.out.ins().iadd_imm_s(before, -(bytes as i64));
        self.out.ins().set_pinned_reg(after);
        // Reading it back keeps Cranelift from repeating the subtraction at 32 bits.
        let after = self.heap_pointer();
        let full = self.is_below_nursery(after);
        self.collect_if(full, bytes);
        self.reserved = Some((self.heap_pointer(), bytes as i64));
    }

    pub fn is_below_nursery(&mut self, address: Value) -> Value {
        let low = self.out.ins().ireduce(I32, address);
        self.out.ins().icmp_imm_s(IntCC::SignedLessThan, low, 0)
    }

    fn allocate(&mut self, layout: Layout, tag: u32, fields: &[Value]) -> Value {
        let (base, end) = self.reserved.expect("space is reserved first");
        let (start, mark) = (end - self.bytes(layout) as i64, self.shared.data.mark(layout));
        self.reserved = (start > 0).then_some((base, start));
        let header =
            (mark == HEADER_MARK).then(|| self.int(Header::object(layout.shape, tag).0 as i64));
        for (offset, &word) in (start as i32..).step_by(WORD).zip(header.iter().chain(fields)) {
            self.out.ins().store(MEMORY, word, base, offset);
        }
        self.out.ins().iadd_imm_s(base, start + mark as i64)
    }

    /// The address of an element, less the offset of the first.
    fn element(&mut self, shape: Shape, array: Value, index: Value) -> Value {
        let scaled =
            self.out.ins().imul_imm_s(index, (i64::from(shape.words) * WORD as i64).max(1));
        self.out.ins().iadd(array, scaled)
    }

    /// The first field of a closure, whatever its layout.
    pub fn code_of(&mut self, closure: Value) -> Value {
        let fields = self.out.ins().band_imm_s(closure, -(WORD as i64));
        self.out.ins().load(I64, MEMORY, fields, 0)
    }

    /// Zero if the pointer is in the nursery.
    fn age(&mut self, pointer: Value) -> Value {
        let heap = self.heap_pointer();
        let difference = self.out.ins().bxor(pointer, heap);
        self.out.ins().ushr_imm_u(difference, 32)
    }

    /// Stores into an object, and remembers the field if that makes old point to young.
    fn store(&mut self, object: Value, (base, offset): (Value, i32), atom: Atom, value: Value) {
        if self.function.kind(atom) == Kind::Pointer {
            let (old, after) = (self.cold_block(), self.continuation());
            let age = self.age(object);
            self.out.ins().brif(age, old, &[], after, &[]);
            self.out.switch_to_block(old);
            let (age, remember) = (self.age(value), self.cold_block());
            self.out.ins().brif(age, after, &[], remember, &[]);
            self.out.switch_to_block(remember);
            let field = self.out.ins().iadd_imm_s(base, i64::from(offset));
            self.call_external("stilt_remember", CallConv::PreserveAll, &[field], &[]);
            self.out.ins().jump(after, &[]);
            self.out.switch_to_block(after);
        }
        self.out.ins().store(MEMORY, value, base, offset);
    }

    /// Translates an operation on memory, whose result, if it has one, is of this kind.
    pub fn access(&mut self, op: Op, args: &[Atom], values: &[Value], kind: Kind) -> Option<Value> {
        let (ty, data) = (machine_type(kind), &self.shared.data);
        let word_offset = |word: u16| (1 + i32::from(word)) * WORD as i32;
        match op {
            Op::Allocate { layout, tag, .. } => return Some(self.allocate(layout, tag, values)),
            Op::NewArray(element) => return Some(self.new_array(element, args, values)),
            Op::Field { layout, index, .. } => {
                let offset = self.field_offset(layout, index);
                return Some(self.out.ins().load(ty, MEMORY, values[0], offset));
            }
            Op::Code => return Some(self.code_of(values[0])),
            Op::Tag => return Some(self.out.ins().uload32(MEMORY, values[0], -(WORD as i32))),
            Op::Length => return Some(self.out.ins().load(I64, MEMORY, values[0], 0)),
            Op::Bytes(count) => {
                let address = self.element(BYTE, values[0], values[1]);
                let ins = self.out.ins();
                return Some(match count {
                    2 => ins.uload16(I64, UNALIGNED, address, word_offset(0)),
                    4 => ins.uload32(UNALIGNED, address, word_offset(0)),
                    _ => ins.load(I64, UNALIGNED, address, word_offset(0)),
                });
            }
            Op::SetBytes(count) => {
                let address = self.element(BYTE, values[0], values[1]);
                let ins = self.out.ins();
                match count {
                    2 => ins.istore16(UNALIGNED, values[2], address, word_offset(0)),
                    4 => ins.istore32(UNALIGNED, values[2], address, word_offset(0)),
                    _ => ins.store(UNALIGNED, values[2], address, word_offset(0)),
                };
            }
            Op::Element(shape, word) => {
                let (address, offset) =
                    (self.element(shape, values[0], values[1]), word_offset(word));
                return Some(match shape {
                    BYTE => self.out.ins().uload8(I64, MEMORY, address, offset),
                    _ if kind == Kind::Pair => self.out.ins().load(ty, UNALIGNED, address, offset),
                    _ => self.out.ins().load(ty, MEMORY, address, offset),
                });
            }
            Op::Global(global) => {
                let address = self.address(data.variables);
                return Some(self.out.ins().load(ty, MEMORY, address, data.globals[global]));
            }
            Op::SetGlobal(global) => {
                let address = self.address(data.variables);
                self.out.ins().store(MEMORY, values[0], address, data.globals[global]);
            }
            Op::SetField { layout, index } => {
                self.store(
                    values[0],
                    (values[0], self.field_offset(layout, index)),
                    args[1],
                    values[1],
                );
            }
            Op::Link(layout) => {
                let address = self.element(WORDS, values[0], values[1]);
                self.store(values[0], (address, self.field_offset(layout, 0)), args[2], values[2]);
            }
            Op::SetElement(shape, word) => {
                let (address, offset) =
                    (self.element(shape, values[0], values[1]), word_offset(word));
                match shape {
                    BYTE => _ = self.out.ins().istore8(MEMORY, values[2], address, offset),
                    _ if self.function.kind(args[2]) == Kind::Pair => {
                        self.out.ins().store(UNALIGNED, values[2], address, offset);
                    }
                    _ => self.store(values[0], (address, offset), args[2], values[2]),
                }
            }
            _ => unreachable!("{op} does not touch memory, or has been converted"),
        }
        None
    }
}
