//! The primitives that stay inside the machine: numbers, references, bytes and arrays.

use super::code::{Comparison, MAX_OPERANDS, Slot};
use super::fault::{Fault, Result};
use super::float;
use super::machine::Machine;
use super::value::Tag;
use super::value::Value::{self, Bool, Bytes, Char, Compound, Float, Int, String};
use std::ops::Range;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use stilt_core::data::DataId;
use stilt_core::primitive::Primitive::{self, *};
use stilt_syntax::tree::sign_extend;

/// Only the order of stamps matters, so all the machines of a process can share a counter.
static STAMPS: AtomicI64 = AtomicI64::new(0);

const REF: Tag = Tag::Record(DataId::REF);

impl Machine<'_> {
    /// The primitives of inner loops are here, to be inlined; the rest are a call away.
    #[inline(always)]
    pub(super) fn primitive(
        &mut self,
        primitive: &Primitive,
        operands: &[Slot; MAX_OPERANDS],
        base: usize,
    ) -> Result<Value> {
        let (stack, heap) = (&self.stack, &mut self.state.heap);
        let operand = |index: usize| &stack[base + operands[index] as usize];
        let wrap = &self.program.wraps;
        let exact =
            |(n, overflowed)| if overflowed && !wrap { Err(Fault::Overflow) } else { Ok(n) };
        Ok(match (primitive, operand(0), operand(1)) {
            (Add, &Int(a), &Int(b)) => Int(exact(a.overflowing_add(b))?),
            (Subtract, &Int(a), &Int(b)) => Int(exact(a.overflowing_sub(b))?),
            (Multiply, &Int(a), &Int(b)) => Int(exact(a.overflowing_mul(b))?),
            (Divide | Remainder, Int(_), Int(0)) => return Err(Fault::DivisionByZero),
            (Divide, &Int(a), &Int(b)) => Int(exact(a.overflowing_div(b))?),
            (Remainder, &Int(a), &Int(b)) => Int(a.wrapping_rem(b)),
            (Negate, &Int(a), _) => Int(exact(a.overflowing_neg())?),
            (WrappingAdd, &Int(a), &Int(b)) => Int(a.wrapping_add(b)),
            (WrappingSubtract, &Int(a), &Int(b)) => Int(a.wrapping_sub(b)),
            (WrappingMultiply, &Int(a), &Int(b)) => Int(a.wrapping_mul(b)),
            (SignExtend, &Int(n), &Int(bits)) => Int(sign_extend(n, bits as u32)),
            (Narrow, &n, _) => self.narrow(n)?,
            (IntSize, ..) => Int(self.program.int_size().into()),
            (BitAnd, Int(a), Int(b)) => Int(a & b),
            (BitOr, Int(a), Int(b)) => Int(a | b),
            (BitXor, Int(a), Int(b)) => Int(a ^ b),
            (ShiftLeft, &Int(a), &Int(b)) => Int(a.wrapping_shl(b as u32)),
            (ShiftRight, &Int(a), &Int(b)) => Int((a as u64).wrapping_shr(b as u32) as i64),
            (ShiftRightSigned, &Int(a), &Int(b)) => Int(a.wrapping_shr(b as u32)),

            (Add, Float(a), Float(b)) => Float(a + b),
            (Subtract, Float(a), Float(b)) => Float(a - b),
            (Multiply, Float(a), Float(b)) => Float(a * b),
            (Divide, Float(a), Float(b)) => Float(a / b),
            (Negate, Float(a), _) => Float(-a),

            (Dereference, &Compound(REF, cell), _) => heap.cell(cell.start),
            (Assign, &Compound(REF, cell), &value) => {
                heap.cells_mut(cell)[0] = value;
                Value::UNIT
            }
            (ArrayLength, Compound(Tag::Array, array), _) => Int(array.len.into()),
            (ArrayGet, &Compound(Tag::Array, array), &Int(i)) => {
                *element(heap.cells_mut(array), i)?
            }
            (ArraySet, &Compound(Tag::Array, array), &Int(i)) => {
                *element(heap.cells_mut(array), i)? = *operand(2);
                Value::UNIT
            }
            (BytesGet, &(String(text) | Bytes(text)), &Int(i)) => {
                Char(*element(heap.text_mut(text), i)?)
            }
            _ => return self.rarer_primitive(*primitive, operands, base),
        })
    }

    /// `Primitive::Narrow`. Unchecked arithmetic may give it a float.
    #[inline(always)]
    pub(super) fn narrow(&self, value: Value) -> Result<Value> {
        let Int(n) = value else { return Ok(value) };
        let narrowed = sign_extend(n, self.program.int_size());
        if narrowed == n || self.program.wraps { Ok(Int(narrowed)) } else { Err(Fault::Overflow) }
    }

    #[inline(never)]
    fn rarer_primitive(
        &mut self,
        primitive: Primitive,
        slots: &[Slot; MAX_OPERANDS],
        base: usize,
    ) -> Result<Value> {
        let slots = slots.map(|slot| base + slot as usize);
        if let Some(comparison) = Comparison::of(primitive) {
            return self.holds(comparison, slots[0], slots[1]).map(Bool);
        }
        let operands = &slots.map(|slot| self.stack[slot])[..primitive.arity()];
        let heap = &mut self.state.heap;
        Ok(match (primitive, operands) {
            (Not, [Bool(b)]) => Bool(!b),
            (SwapBytes, [Int(n)]) => Int(n.swap_bytes()),

            (SquareRoot, [Float(x)]) => Float(x.sqrt()),
            (FloatAbs, [Float(x)]) => Float(x.abs()),
            (FloatOfInt, &[Int(n)]) => Float(n as f64),
            (IntOfFloat, &[Float(x)]) => Int(x as i64),
            (BitsOfFloat, &[Float(x)]) => Int(x.to_bits() as i64),
            (FloatOfBits, &[Int(n)]) => Float(f64::from_bits(n as u64)),
            (Math(function), _) => Float(float::math(function.0, operands).ok_or(Fault::Stuck)?),

            (Compare, &[a, b]) => Int(self.total_order(a, b)? as i64),
            (Same | NotSame | Unchanged, &[.., a, b]) => {
                Bool(self.same(a, b).ok_or(Fault::Stuck)? != (primitive == NotSame))
            }
            (Retyped, &[original, _]) => original,
            (Hash, &[Int(leaves), Int(most), Int(seed), value]) => {
                Int(self.hash(leaves, most, seed, value))
            }
            (QuickHash, &[value]) => Int(self.hash(10, 100, 0, value)),
            (Observe, _) => Value::UNIT,
            (IsObserved, _) => Bool(true),
            (IsPlainOrder, _) => Bool(false),

            (Raise, &[exception @ Compound(Tag::Variant(_), _)]) => {
                return Err(Fault::Raise(exception));
            }
            (Stamp, _) => Int(STAMPS.fetch_add(1, Relaxed)),
            (MakeRef, _) => heap.compound(REF, operands)?,

            (Opaque, &[value]) => value,
            (CharCode, &[Char(c)]) => Int(c.into()),
            (CharOfCode, &[Int(n)]) => Char(n as u8),
            (StringOfBytes, &[Bytes(text)]) => String(text),
            (BytesOfString, &[String(text)]) => Bytes(text),
            (BytesCreate, &[Int(len)]) => Bytes(heap.zeros(len)?),
            (BytesLength, &[String(text) | Bytes(text)]) => Int(heap.text(text).len() as i64),
            (BytesSet, &[Bytes(text), Int(i), Char(c)]) => {
                *element(heap.text_mut(text), i)? = c;
                Value::UNIT
            }
            (BytesLoad, &[String(text) | Bytes(text), Int(i), Int(count)]) => {
                let bytes = heap.text(text);
                let bytes = &bytes[range(i, count, bytes.len())?];
                Int(bytes.iter().rfold(0, |high, &byte| high << 8 | i64::from(byte)))
            }
            (BytesStore, &[Bytes(text), Int(i), Int(count), Int(n)]) => {
                let place = range(i, count, heap.text(text).len())?;
                heap.text_mut(text)[place].copy_from_slice(&n.to_le_bytes()[..count as usize]);
                Value::UNIT
            }
            (BytesBlit, &[String(a) | Bytes(a), Int(from), Bytes(b), Int(to), Int(len)]) => {
                let from = range(from, len, heap.text(a).len())?;
                let to = range(to, len, heap.text(b).len())?;
                heap.copy_bytes(a, from.start, b, to.start, to.len());
                Value::UNIT
            }
            (Vacant, _) => Value::UNIT,
            (Shell, &[new]) => new,
            (Fill, &[Compound(_, shell), Compound(_, value)]) if shell.len == value.len => {
                heap.copy_cells(value, 0, shell, 0, value.len as usize);
                Value::UNIT
            }
            (ArrayMake, &[Int(len), value]) => Compound(Tag::Array, heap.filled(len, value)?),
            (
                ArrayBlit,
                &[Compound(Tag::Array, a), Int(from), Compound(Tag::Array, b), Int(to), Int(len)],
            ) => {
                let (from, to) =
                    (range(from, len, a.len as usize)?, range(to, len, b.len as usize)?);
                heap.copy_cells(a, from.start, b, to.start, to.len());
                Value::UNIT
            }
            _ => return self.system_primitive(primitive, operands),
        })
    }
}

#[inline(always)]
fn element<T>(elements: &mut [T], index: i64) -> Result<&mut T> {
    usize::try_from(index).ok().and_then(|index| elements.get_mut(index)).ok_or(Fault::OutOfBounds)
}

/// The library passes only valid ranges, but an oracle should not take that on trust.
pub fn range(start: i64, len: i64, size: usize) -> Result<Range<usize>> {
    let valid = start >= 0 && len >= 0 && len <= size as i64 - start;
    if valid { Ok(start as usize..(start + len) as usize) } else { Err(Fault::OutOfBounds) }
}
