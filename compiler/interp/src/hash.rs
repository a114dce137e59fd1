//! `Primitive::Hash`: MurmurHash3, on the words that OCaml would store.

use super::machine::Machine;
use super::stored::Stored;
use super::value::Value;
use smallvec::{SmallVec, smallvec};
use stilt_syntax::tree::Width;

struct Hasher {
    state: u32,
    /// How many more leaves may be read.
    leaves: i64,
}

impl Machine<'_> {
    pub(super) fn hash(&self, leaves: i64, most: i64, seed: i64, value: Value) -> i64 {
        let (heap, mut hasher) = (&self.state.heap, Hasher { state: seed as u32, leaves });
        let mut queue: SmallVec<[_; 16]> = smallvec![self.stored(value)];
        let mut turns = 0..;
        while let Some(stored) = turns.next().and_then(|turn| queue.get(turn))
            && hasher.leaves > 0
        {
            let (tag, head, fields) = match *stored {
                Stored::Block(tag, fields) => (tag, None, fields),
                Stored::Added(number, fields) if fields.len > 0 => {
                    (0, Some(Stored::Added(number, fields.first(0))), fields)
                }
                Stored::Tagged(hash, argument) => (0, Some(Stored::Immediate(hash)), argument),
                Stored::Floats(floats) => {
                    let wanted = floats.first(hasher.leaves.min(floats.len.into()) as usize);
                    heap.cells(wanted).iter().for_each(|&x| hasher.leaf(&self.stored(x), self));
                    continue;
                }
                ref leaf => {
                    hasher.leaf(leaf, self);
                    continue;
                }
            };
            hasher.mix((fields.len + u32::from(head.is_some())) << 10 | tag as u32);
            let parts =
                head.into_iter().chain(heap.cells(fields).iter().map(|&it| self.stored(it)));
            queue.extend(parts.take((most as usize).saturating_sub(queue.len())));
        }
        hasher.finish()
    }
}

impl Hasher {
    fn leaf(&mut self, leaf: &Stored, machine: &Machine) {
        match *leaf {
            Stored::Immediate(n) => self.mix_word(n << 1 | 1),
            Stored::Added(n, _) | Stored::Object(n) | Stored::Sized(Width::Native, n) => {
                self.mix_word(n)
            }
            Stored::Sized(Width::Int32, n) => self.mix(n as u32),
            Stored::Sized(Width::Int64, n) => self.mix((n ^ n >> 32) as u32),
            Stored::Float(x) => {
                let bits = if x.is_nan() { 0x7ff0_0000_0000_0001 } else { (x + 0.0).to_bits() };
                [bits, bits >> 32].into_iter().for_each(|half| self.mix(half as u32));
            }
            Stored::Text(text) => {
                let bytes = machine.state.heap.text(text);
                for chunk in bytes.chunks(4) {
                    self.mix(chunk.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte)));
                }
                self.state ^= bytes.len() as u32;
            }
            Stored::Code | Stored::Block(..) | Stored::Tagged(..) | Stored::Floats(_) => return,
        }
        self.leaves -= 1;
    }

    fn mix_word(&mut self, n: i64) {
        self.mix((n >> 32 ^ n >> 63 ^ n) as u32);
    }

    fn mix(&mut self, n: u32) {
        let n = n.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
        self.state = (self.state ^ n).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64);
    }

    fn finish(self) -> i64 {
        let steps = [(16, 0x85eb_ca6b), (13, 0xc2b2_ae35), (16, 1)];
        let step = |h: u32, &(shift, factor): &(u32, u32)| (h ^ h >> shift).wrapping_mul(factor);
        (steps.iter().fold(self.state, step) & 0x3fff_ffff).into()
    }
}
