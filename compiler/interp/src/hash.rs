//! Structural hashing, word for word as `Primitive::Hash` defines it.

use super::float;
use super::machine::Machine;
use super::value::{Block, Tag, Value};
use smallvec::SmallVec;
use stilt_core::primitive::hashing::{FUEL, MAX_ELEMENTS, NODE_COST};

const MULTIPLIER: u64 = 0x517c_c1b7_2722_0a95;

struct Hasher<'m> {
    machine: &'m Machine<'m>,
    state: u64,
    fuel: i64,
    /// The nodes that have been reached, in that order.
    queue: SmallVec<[(Tag, Block); 8]>,
    /// What is left of the current node, last first, and whether each is an element of an array.
    pending: SmallVec<[(Value, bool); 8]>,
}

impl Machine<'_> {
    pub(super) fn hash(&self, value: Value) -> i64 {
        let (queue, pending) = Default::default();
        let mut hasher = Hasher { machine: self, state: 0, fuel: FUEL, queue, pending };
        hasher.pending.push((value, false));
        hasher.take_pending();
        let mut turns = 0..;
        while let Some(&(tag, block)) = turns.next().and_then(|turn| hasher.queue.get(turn))
            && hasher.pay(NODE_COST)
        {
            hasher.open(tag, block);
            hasher.take_pending();
        }
        ((hasher.state ^ hasher.state >> 32).wrapping_mul(MULTIPLIER) >> 34) as i64
    }
}

impl Hasher<'_> {
    fn take(&mut self, word: u64) {
        self.state = (self.state.rotate_left(5) ^ word).wrapping_mul(MULTIPLIER);
    }

    fn pay(&mut self, cost: i64) -> bool {
        self.fuel -= cost;
        self.fuel > -cost
    }

    fn take_pending(&mut self) {
        while let Some((value, is_element)) = self.pending.pop() {
            match value {
                _ if is_element && !self.pay(1) => {}
                Value::Int(n) => self.take(n as u64),
                Value::Bool(b) => self.take(b.into()),
                Value::Char(c) => self.take(c.into()),
                Value::Float(x) => self.take(float::bits(x + 0.0)),
                Value::String(text) | Value::Bytes(text) => {
                    self.take_text(self.machine.state.heap.text(text));
                }
                Value::Compound(tag, block) if self.is_node(tag) => self.queue.push((tag, block)),
                Value::Compound(tag, block) if tag == Tag::Tuple || self.pay(1) => {
                    self.open(tag, block);
                }
                _ => {}
            }
        }
    }

    fn take_text(&mut self, bytes: &[u8]) {
        self.take(bytes.len() as u64);
        for chunk in bytes.chunks(8) {
            self.take(chunk.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    fn is_node(&self, tag: Tag) -> bool {
        let Machine { code, program, .. } = self.machine;
        match tag {
            Tag::Tuple => false,
            Tag::Array => true,
            Tag::Record(data) => code.recursive_types.contains(&data),
            Tag::Variant(id) => code.recursive_types.contains(&program.constructors[id].data),
        }
    }

    /// Takes in the outside of a value, and leaves its parts pending.
    fn open(&mut self, tag: Tag, mut block: Block) {
        match tag {
            Tag::Array => {
                self.take(block.len.into());
                block.len = block.len.min(MAX_ELEMENTS as u32);
            }
            Tag::Variant(id) => {
                let constructor = &self.machine.program.constructors[id];
                self.take(constructor.index.into());
                block = block.declared(constructor);
            }
            Tag::Record(data) => {
                block.len =
                    self.machine.program.data[data].hashed_fields().min(block.len as usize) as u32;
            }
            Tag::Tuple => {}
        }
        let parts = self.machine.state.heap.cells(block).iter().rev();
        self.pending.extend(parts.map(|&part| (part, tag == Tag::Array)));
    }
}
