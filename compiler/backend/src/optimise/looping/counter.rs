//! The counter of a loop, and the ints that move in step with it.

use super::{Guard, Loop};
use crate::ir::op::{Binary, Comparison, Op};
use crate::ir::{Atom, BlockId, Var};

/// The largest step or offset, so that sums of a few are far from overflow.
const SMALL: i64 = 1 << 20;
/// How many operations are looked through.
const MAX_DEPTH: usize = 6;

/// `±counter ± base + offset`, as long as nothing on the way to it overflows.
#[derive(Clone, Copy, PartialEq)]
pub struct Linear {
    pub counter: Var,
    pub falls: bool,
    /// An invariant, and whether it is taken away.
    pub base: Option<(Atom, bool)>,
    pub offset: i64,
}

impl Linear {
    fn negated(self) -> Self {
        let base = self.base.map(|(base, taken)| (base, !taken));
        Self { falls: !self.falls, base, offset: -self.offset, ..self }
    }

    fn plus(self, invariant: Atom, taken: bool) -> Option<Self> {
        match invariant {
            Atom::Int(n) if (-SMALL..=SMALL).contains(&n) => {
                Some(Self { offset: self.offset + if taken { -n } else { n }, ..self })
            }
            _ => self.base.is_none().then_some(Self { base: Some((invariant, taken)), ..self }),
        }
    }

    /// The offset, if it is all that is added to this counter.
    fn offset_from(self, counter: Var) -> Option<i64> {
        (self.counter == counter && !self.falls && self.base.is_none()).then_some(self.offset)
    }

    /// Computes it for another value of the counter.
    pub fn at(self, guard: &mut Guard, counter: Atom) -> Atom {
        let sign = |taken| if taken { Binary::Subtract } else { Binary::Add };
        let sum = guard.int(sign(self.falls), Atom::Int(self.offset), counter);
        self.base.map_or(sum, |(base, taken)| guard.int(sign(taken), sum, base))
    }
}

/// A parameter that moves by a constant, in a loop that goes on only while `counter + offset`
/// has not reached a limit, or has not passed it.
pub struct Counter {
    pub var: Var,
    /// Its place among the header's parameters.
    pub index: usize,
    pub step: i64,
    pub offset: i64,
    pub limit: Atom,
    /// `Less`, `LessEqual` or `NotEqual`. The first two are reversed if the step is negative.
    pub comparison: Comparison,
    /// The block of the spine that ends in the test.
    pub test: BlockId,
}

impl Loop<'_> {
    /// An int in terms of a parameter of the header.
    pub(super) fn linear(&self, atom: Atom) -> Option<Linear> {
        self.linear_within(atom, MAX_DEPTH)
    }

    fn linear_within(&self, atom: Atom, depth: usize) -> Option<Linear> {
        let counter = atom.var()?;
        if self.function.blocks[self.header()].params.contains(&counter) {
            return Some(Linear { counter, falls: false, base: None, offset: 0 });
        }
        let (instruction, depth) = (self.definition(atom)?, depth.checked_sub(1)?);
        let (Op::Binary(op) | Op::Checked(op), &[a, b, ..]) =
            (instruction.op, &instruction.args[..])
        else {
            return None;
        };
        let linear = |atom| self.linear_within(atom, depth);
        match op {
            Binary::SignExtend if b == Atom::Int(63) => linear(a),
            Binary::Add | Binary::Subtract if self.is_invariant(b) => {
                linear(a)?.plus(b, op == Binary::Subtract)
            }
            Binary::Add if self.is_invariant(a) => linear(b)?.plus(a, false),
            Binary::Subtract if self.is_invariant(a) => linear(b)?.negated().plus(a, false),
            _ => None,
        }
    }

    pub(super) fn counter(&self) -> Option<Counter> {
        self.spine.iter().find_map(|&test| {
            let (condition, stays) = self.way_out(test)?;
            let instruction = self.definition(condition)?;
            let (Op::Compare(op), &[a, b]) = (instruction.op, &instruction.args[..]) else {
                return None;
            };
            let (comparison, low, high) = match (op, stays) {
                (Comparison::Less | Comparison::LessEqual | Comparison::NotEqual, true) => {
                    (op, a, b)
                }
                (Comparison::Less, false) => (Comparison::LessEqual, b, a),
                (Comparison::LessEqual, false) => (Comparison::Less, b, a),
                (Comparison::Equal, false) => (Comparison::NotEqual, a, b),
                _ => return None,
            };
            let rises = self.is_invariant(high);
            let (moving, limit) = if rises { (low, high) } else { (high, low) };
            let moving = self.linear(moving).filter(|_| self.is_invariant(limit))?;
            let (var, offset) = (moving.counter, moving.offset_from(moving.counter)?);
            let (index, step) = self.step(var)?;
            let gets_there = match comparison {
                Comparison::NotEqual => step.abs() == 1,
                _ => step != 0 && (step > 0) == rises,
            };
            gets_there.then_some(Counter { var, index, step, offset, limit, comparison, test })
        })
    }

    /// The place of a parameter, and what every turn adds to it.
    fn step(&self, param: Var) -> Option<(usize, i64)> {
        let blocks = &self.function.blocks;
        let index = blocks[self.header()].params.iter().position(|&it| it == param)?;
        let step = |&latch: &BlockId| self.linear(blocks[latch].args[index])?.offset_from(param);
        let first = step(self.latches.first()?)?;
        self.latches.iter().all(|latch| step(latch) == Some(first)).then_some((index, first))
    }
}
