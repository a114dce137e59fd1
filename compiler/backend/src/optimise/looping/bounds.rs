//! Bounds checks that one test can make for all the turns that a loop has left.
//!
//! Such a check is made at every turn, so it has passed once, and its index moves steadily with the
//! counter. It is therefore enough to test the index that the last turn would have.

use super::counter::{Counter, Linear};
use super::{Guard, Loop, MODEST};
use crate::ir::op::{Comparison, Op};
use crate::ir::{Atom, BlockId, Var};
use rustc_hash::FxHashSet;

struct Check {
    /// The block that ends in it.
    block: BlockId,
    index: Linear,
    length: Atom,
}

pub struct Bounds {
    counter: Counter,
    checks: Vec<Check>,
    /// The operations on the way to each index, which then cannot overflow.
    pub modest: FxHashSet<Var>,
}

impl Bounds {
    pub fn new(body: &Loop) -> Option<Self> {
        let counter = body.counter()?;
        let mut modest = FxHashSet::default();
        let check = |&block: &BlockId| {
            let (condition, _) = body.way_out(block).filter(|&(_, stays)| stays)?;
            let test =
                body.definition(condition).filter(|it| it.op == Op::Compare(Comparison::Below))?;
            let (mut operand, length) = (test.args[0], test.args[1]);
            let index = body.linear(operand).filter(|it| it.counter == counter.var)?;
            body.is_invariant(length).then_some(())?;
            while let Some(step) = body.definition(operand) {
                modest.extend(step.result);
                operand = step.args[usize::from(body.is_invariant(step.args[0]))];
            }
            Some(Check { block, index, length })
        };
        let checks: Vec<_> = body.spine.iter().filter_map(check).collect();
        (!checks.is_empty()).then_some(Self { counter, checks, modest })
    }

    /// The blocks whose checks will pass.
    pub fn blocks(&self) -> impl Iterator<Item = BlockId> {
        self.checks.iter().map(|check| check.block)
    }

    /// Writes the tests, for the start of a turn other than the first.
    pub fn test(&self, guard: &mut Guard) {
        let Counter { index, step, offset, limit, comparison, test, .. } = self.counter;
        let now = guard.fallback.1[index];
        // An index that is the counter, give or take an offset, shows these two to be modest.
        if self.checks.iter().all(|check| check.index.base.is_some()) {
            for number in [now, limit] {
                let raised = guard.plus(number, MODEST);
                guard.require(Comparison::Below, raised, Atom::Int(2 * MODEST));
            }
        }
        if comparison == Comparison::NotEqual {
            let tested = guard.plus(now, offset);
            let (low, high) = if step > 0 { (tested, limit) } else { (limit, tested) };
            guard.require(Comparison::LessEqual, low, high);
        }
        let short = if comparison == Comparison::LessEqual { 0 } else { step.signum() };
        for check in &self.checks {
            // A check before the loop's own test is reached by one more turn than one after it.
            let further = if check.block < test { step } else { 0 };
            let last = guard.plus(limit, further - offset - short);
            let index = check.index.at(guard, last);
            guard.require(Comparison::Below, index, check.length);
        }
    }
}
