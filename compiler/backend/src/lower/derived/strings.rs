//! Equality of strings, and the choice among literals. They are padded with zeros, so both go a
//! word at a time.

use crate::ir::op::{Binary, Comparison, Op};
use crate::ir::statics::Static;
use crate::ir::{Atom, BlockId, Kind};
use crate::lower::Lowerer;
use stilt_runtime::abi::WORD;

/// A literal up to this long is compared without a loop.
const SHORT: usize = 3 * WORD;

type Keys = Vec<i64>;

impl Lowerer<'_> {
    fn word(&mut self, string: Atom, index: Atom) -> Atom {
        let offset = self.code.int(Binary::ShiftLeft, index, Atom::Int(WORD.ilog2().into()));
        self.code.compute(Kind::Int, Op::Bytes(WORD as u8), &[string, offset])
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

    /// The length of a short literal, and then its words.
    fn keys(&self, literal: Atom) -> Option<Keys> {
        let Some(Static::String(text)) = self.module.statics.get(literal) else { return None };
        let word = |chunk: &[u8]| chunk.iter().rfold(0, |high, &byte| high << 8 | i64::from(byte));
        let keys = [text.len() as i64].into_iter().chain(text.chunks(WORD).map(word));
        (text.len() <= SHORT).then(|| keys.collect())
    }

    pub(in crate::lower) fn equal_to_literal(&mut self, string: Atom, literal: Atom) -> Atom {
        let Some(keys) = self.keys(literal) else { return self.equal_strings(string, literal) };
        self.truth(|it, differ| {
            let same = it.code.block();
            it.switch_on_keys(string, 0, &[(keys, same)], differ);
            it.code.enter(same);
        })
    }

    /// Goes to the block of the literal that the string equals. The literals differ.
    pub(in crate::lower) fn switch_on_string(
        &mut self,
        string: Atom,
        literals: &[(Atom, BlockId)],
        default: BlockId,
    ) {
        let mut short = Vec::new();
        for &(literal, target) in literals {
            match self.keys(literal) {
                Some(keys) => short.push((keys, target)),
                None => {
                    let equal = self.equal_strings(string, literal);
                    self.code.leave_if(equal, target, &[]);
                }
            }
        }
        short.sort_unstable();
        self.switch_on_keys(string, 0, &short, default);
    }

    /// The choices are sorted, and the string has the keys before `at` that they all have.
    fn switch_on_keys(
        &mut self,
        string: Atom,
        at: usize,
        choices: &[(Keys, BlockId)],
        default: BlockId,
    ) {
        let value = match choices.first() {
            None => return self.code.jump(default, &[]),
            Some((keys, target)) if keys.len() == at => return self.code.jump(*target, &[]),
            Some(_) if at == 0 => self.length(string),
            Some(_) => self.word(string, Atom::Int(at as i64 - 1)),
        };
        let groups = choices.chunk_by(|a, b| a.0[at] == b.0[at]);
        let groups: Vec<_> = groups.map(|group| (group, self.code.block())).collect();
        let targets = groups.iter().map(|&(group, block)| (group[0].0[at], block));
        self.code.switch(value, targets.collect(), default);
        for (group, block) in groups {
            self.code.enter(block);
            self.switch_on_keys(string, at + 1, group, default);
        }
    }
}
