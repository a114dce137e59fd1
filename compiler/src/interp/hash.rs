//! Structural hashing, word for word as `Primitive::Hash` defines it.

use super::float;
use super::heap::Heap;
use super::value::{Shape, Value};
use crate::types::tree::Program;

const MULTIPLIER: u64 = 0x517c_c1b7_2722_0a95;
const FUEL: usize = 64;

pub fn hash(value: Value, heap: &Heap, program: &Program) -> i64 {
    let mut state = 0u64;
    let mut take = |word: u64| state = (state.rotate_left(5) ^ word).wrapping_mul(MULTIPLIER);
    let mut fuel = FUEL;
    let mut pay = || fuel.checked_sub(1).map(|left| fuel = left).is_some();
    // Each value comes with whether it is an element of an array.
    let mut pending = vec![(value, false)];
    while let Some((value, is_element)) = pending.pop() {
        if is_element && !pay() {
            continue;
        }
        match value {
            Value::Int(n) => take(n as u64),
            Value::Bool(b) => take(b.into()),
            Value::Char(c) => take(c.into()),
            Value::Float(x) => take(float::bits(x + 0.0)),
            Value::String(text) | Value::Bytes(text) => {
                let bytes = heap.text(text);
                take(bytes.len() as u64);
                for chunk in bytes.chunks(8) {
                    take(chunk.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)));
                }
            }
            Value::Compound(Shape::Array, block) => {
                take(block.len.into());
                pending.extend(heap.cells(block).iter().take(FUEL).rev().map(|&part| (part, true)));
            }
            Value::Compound(shape, block) if shape == Shape::Tuple || pay() => {
                if let Shape::Variant(constructor) = shape {
                    take(program.constructors[constructor].index.into());
                }
                pending.extend(heap.cells(block).iter().rev().map(|&part| (part, false)));
            }
            _ => {}
        }
    }
    ((state ^ state >> 32).wrapping_mul(MULTIPLIER) >> 34) as i64
}
