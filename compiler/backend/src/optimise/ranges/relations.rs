//! Proves that an index is below a length, which intervals cannot when the length is unknown.
//!
//! A claim is `x <= length + slack`. It follows from a claim about what `x` was computed from, from
//! a test on the way here, or from claims about all that is passed to `x`, by induction.

use crate::ir::graph::{Dominators, Graph};
use crate::ir::op::{Binary, Comparison, Op};
use crate::ir::{Atom, BlockId, ENTRY, Exit, Function, Instruction, Var};
use crate::optimise::edit::definitions;
use cranelift_entity::{EntitySet, SecondaryMap};

/// The claims that one proof may try, and the blocks that it searches for the tests of each.
const MAX_CLAIMS: usize = 40;
const MAX_CLIMBED: usize = 24;

pub struct Relations<'f> {
    function: &'f Function,
    graph: &'f Graph,
    dominators: &'f Dominators,
    exact: &'f EntitySet<Var>,
    definitions: SecondaryMap<Var, Option<&'f Instruction>>,
    homes: SecondaryMap<Var, Option<BlockId>>,
}

struct Proof {
    length: Atom,
    least: i128,
    /// The claims about parameters that are being proved.
    assumed: Vec<(Var, i128)>,
    claims: usize,
}

impl<'f> Relations<'f> {
    pub fn new(
        function: &'f Function,
        graph: &'f Graph,
        dominators: &'f Dominators,
        exact: &'f EntitySet<Var>,
    ) -> Self {
        let blocks = function.blocks.iter();
        let homes =
            blocks.flat_map(|(id, it)| it.definitions().map(move |var| (var, Some(id)))).collect();
        Self { function, graph, dominators, exact, definitions: definitions(function), homes }
    }

    /// Where a bounds check goes, if it must pass. Its index is not negative.
    pub fn passes(&self, block: BlockId, least: i128) -> Option<BlockId> {
        let Exit::Branch(passed, _) = self.function.blocks[block].exit else { return None };
        let (index, length, _) = self.order(passed, None)?;
        let is_below = |length: Atom| {
            self.holds(
                &mut Proof { length, least, assumed: Vec::new(), claims: 0 },
                index,
                -1,
                block,
            )
        };
        // A constant is older than any loop.
        let constant = i64::try_from(least).ok().filter(|&it| it > 0).map(Atom::Int);
        [length].into_iter().chain(constant).any(is_below).then_some(passed)
    }

    /// The comparison that leads to a block, with its outcome.
    fn test(&self, block: BlockId) -> Option<(Comparison, bool, Atom, Atom)> {
        let from = &self.function.blocks[self.graph.sole_predecessor(block)?];
        let Exit::Branch(yes, _) = from.exit else { return None };
        let test = self.definitions[from.args[0].var()?]?;
        let (Op::Compare(op), &[a, b]) = (test.op, &test.args[..]) else { return None };
        Some((op, yes == block, a, b))
    }

    /// What that test shows: that `a + gap <= b`. Of two equals, `greater` is taken for `b`.
    fn order(&self, block: BlockId, greater: Option<Atom>) -> Option<(Atom, Atom, i128)> {
        let (op, outcome, a, b) = self.test(block)?;
        match (op, outcome) {
            (Comparison::Equal, true) | (Comparison::NotEqual, false) => {
                [(a, b, 0), (b, a, 0)].into_iter().find(|it| Some(it.1) == greater)
            }
            (Comparison::Less | Comparison::Below, true) => Some((a, b, 1)),
            (Comparison::LessEqual, true) => Some((a, b, 0)),
            (Comparison::Less, false) => Some((b, a, 0)),
            (Comparison::LessEqual, false) => Some((b, a, 1)),
            _ => None,
        }
    }

    fn holds(&self, proof: &mut Proof, x: Atom, slack: i128, block: BlockId) -> bool {
        proof.claims += 1;
        if x == proof.length || proof.claims > MAX_CLAIMS {
            return x == proof.length && slack >= 0;
        }
        let (above, length) = (self.dominators.above(block).take(MAX_CLIMBED), Some(proof.length));
        let mut tests = above.filter_map(|it| self.order(it, length));
        self.by_origin(proof, x, slack, block)
            || tests.any(|(a, b, gap)| a == x && self.holds(proof, b, slack + gap, block))
            || x.var().is_some_and(|param| self.by_induction(proof, param, slack).is_some())
    }

    fn by_origin(&self, proof: &mut Proof, x: Atom, slack: i128, block: BlockId) -> bool {
        let exact = x.var().filter(|&var| self.exact.contains(var));
        let Some(Instruction { op: Op::Binary(op) | Op::Checked(op), args, .. }) =
            exact.and_then(|var| self.definitions[var])
        else {
            return matches!(x, Atom::Int(n) if i128::from(n) <= proof.least + slack);
        };
        match (op, args[1]) {
            (Binary::Add, Atom::Int(n)) => self.holds(proof, args[0], slack - i128::from(n), block),
            (Binary::Subtract, Atom::Int(n)) => {
                self.holds(proof, args[0], slack + i128::from(n), block)
            }
            (Binary::SignExtend, _) => self.holds(proof, args[0], slack, block),
            _ => false,
        }
    }

    /// The length must be older than the parameter, or each turn of a loop could have its own.
    fn by_induction(&self, proof: &mut Proof, param: Var, slack: i128) -> Option<()> {
        if let Some(&(_, assumed)) = proof.assumed.iter().find(|it| it.0 == param) {
            return (assumed <= slack).then_some(());
        }
        let (join, older) =
            (self.homes[param]?, proof.length.var().map_or(Some(ENTRY), |it| self.homes[it])?);
        let index = self.function.blocks[join].params.iter().position(|&it| it == param)?;
        let is_newer = older == join || !self.dominators.dominates(older, join);
        if is_newer || !self.graph.is_join(self.function, join) {
            return None;
        }
        proof.assumed.push((param, slack));
        let passed = |&from: &BlockId| {
            self.holds(proof, self.function.blocks[from].args[index], slack, from)
        };
        let holds = self.graph.predecessors[join].iter().all(passed);
        proof.assumed.pop();
        holds.then_some(())
    }
}
