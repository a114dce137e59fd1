//! The steps of MurmurHash3, as OCaml applies them. Only the low 32 bits of a hash count.

use super::stored::Stored;
use crate::ir::op::{Binary, Comparison, Op, Unary};
use crate::ir::{Atom, Kind};
use crate::lower::Lowerer;
use stilt_syntax::tree::Width;

impl Lowerer<'_> {
    fn steps(&mut self, first: Atom, steps: &[(Binary, i64)]) -> Atom {
        steps.iter().fold(first, |n, &(op, by)| self.code.int(op, n, Atom::Int(by)))
    }

    pub(super) fn murmur(&mut self, hash: Atom, n: Atom) -> Atom {
        use Binary::{Add, Multiply, RotateLow, Xor};
        let n =
            self.steps(n, &[(Multiply, -0x3361_d2af), (RotateLow, 15), (Multiply, 0x1b87_3593)]);
        let hash = self.code.int(Xor, hash, n);
        self.steps(hash, &[(RotateLow, 13), (Multiply, 5), (Add, -0x19ab_949c)])
    }

    /// `n ^ n >> count`, for each count.
    fn fold_down(&mut self, n: Atom, counts: &[i64]) -> Atom {
        counts.iter().fold(n, |folded, &count| {
            let high = self.code.int(Binary::ShiftRightSigned, n, Atom::Int(count));
            self.code.int(Binary::Xor, folded, high)
        })
    }

    /// Takes in a value that has no fields.
    pub(super) fn murmur_leaf(&mut self, hash: Atom, leaf: Stored) -> Atom {
        let n = match leaf {
            Stored::Immediate(n) => {
                let tagged = self.steps(n, &[(Binary::ShiftLeft, 1), (Binary::Or, 1)]);
                self.fold_down(tagged, &[32, 63])
            }
            Stored::Added(number, _) => self.fold_down(Atom::Int(number), &[32, 63]),
            Stored::Sized(Width::Native, n) => self.fold_down(n, &[32, 63]),
            Stored::Sized(Width::Int64, n) => self.fold_down(n, &[32]),
            Stored::Sized(Width::Int32, n) => n,
            Stored::Float(x) => {
                let bits = self.bits_to_hash(x);
                let hash = self.murmur(hash, bits);
                let high = self.code.int(Binary::ShiftRight, bits, Atom::Int(32));
                return self.murmur(hash, high);
            }
            Stored::Text(text) => {
                return self.code.compute(
                    Kind::Int,
                    Op::Runtime("stilt_string_murmur"),
                    &[hash, text],
                );
            }
            _ => unreachable!("the others are no leaves"),
        };
        self.murmur(hash, n)
    }

    /// The same for both zeros, and for every `nan`.
    pub(super) fn bits_to_hash(&mut self, x: Atom) -> Atom {
        let operands = [x, Kind::Float.filler()];
        let x = self.code.compute(Kind::Float, Op::Binary(Binary::FloatAdd), &operands);
        let bits = self.code.compute(Kind::Int, Op::Unary(Unary::BitsOfFloat), &[x]);
        let is_number = self.code.compare(Comparison::FloatEqual, x, x);
        self.code.compute(Kind::Int, Op::Select, &[is_number, bits, Atom::Int(0x7ff0 << 48 | 1)])
    }

    pub(super) fn finish_murmur(&mut self, mut hash: Atom) -> Atom {
        for (shift, factor) in [(16, -0x7a14_3595), (13, -0x3d4d_51cb), (16, 1)] {
            let low = self.code.int(Binary::And, hash, Atom::Int(u32::MAX.into()));
            let folded = self.fold_down(low, &[shift]);
            hash = self.code.int(Binary::Multiply, folded, Atom::Int(factor));
        }
        self.code.int(Binary::And, hash, Atom::Int(0x3fff_ffff))
    }
}
