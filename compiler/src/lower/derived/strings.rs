//! Equality of strings. They are padded with zeros, so it goes a word at a time.

use crate::ir::op::{Binary, Comparison, Op};
use crate::ir::statics::Static;
use crate::ir::{Atom, BlockId, Kind};
use crate::lower::Lowerer;
use stilt_runtime::abi::WORD;

/// A literal up to this long is compared without a loop.
const SHORT: usize = 3 * WORD;

impl Lowerer<'_> {
    fn word(&mut self, string: Atom, index: Atom) -> Atom {
        self.code.compute(Kind::Int, Op::Word, &[string, index])
    }

    fn require_word(&mut self, string: Atom, index: Atom, expected: Atom, otherwise: BlockId) {
        let word = self.word(string, index);
        let equal = self.code.compare(Comparison::Equal, word, expected);
        self.code.require(equal, otherwise);
    }

    pub(super) fn equal_strings(&mut self, a: Atom, b: Atom) -> Atom {
        self.truth(|it, differ| {
            let (length, done) = (it.length(b), it.code.block());
            it.require_length(a, length, differ);
            let padded = it.code.int(Binary::Add, length, Atom::Int(WORD as i64 - 1));
            let words = it.code.int(Binary::ShiftRight, padded, Atom::Int(WORD.ilog2().into()));
            let count = it.code.begin_count(words, done);
            let expected = it.word(b, count.index);
            it.require_word(a, count.index, expected, differ);
            it.code.end_count(count);
            it.code.enter(done);
        })
    }

    pub(in crate::lower) fn equal_to_literal(&mut self, string: Atom, literal: Atom) -> Atom {
        let text = match self.module.statics.get(literal) {
            Some(Static::String(text)) if text.len() <= SHORT => text.clone(),
            _ => return self.equal_strings(string, literal),
        };
        self.truth(|it, differ| {
            it.require_length(string, Atom::Int(text.len() as i64), differ);
            for (index, chunk) in text.chunks(WORD).enumerate() {
                let word = chunk.iter().rev().fold(0, |word, &byte| word << 8 | i64::from(byte));
                it.require_word(string, Atom::Int(index as i64), Atom::Int(word), differ);
            }
        })
    }
}
