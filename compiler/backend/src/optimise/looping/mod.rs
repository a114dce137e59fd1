//! The passes that improve loops, and what they know of one.

mod bounds;
mod counter;
pub mod hoist;
pub mod reload;
pub mod vectors;

use super::edit::block_size;
use crate::ir::graph::{Dominators, Graph};
use crate::ir::loops::Loops;
use crate::ir::op::{Binary, Comparison, Op};
use crate::ir::{Atom, Atoms, Block, BlockId, Exit, Function, Instruction, Kind, Var, atoms};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;
use std::collections::BTreeMap;

/// No array is this long, and no sum of a few such numbers overflows 63 bits.
const MODEST: i64 = 1 << 48;

/// A loop with no loop and no call in it.
struct Loop<'f> {
    function: &'f Function,
    /// In order, so the header is the first.
    blocks: Vec<BlockId>,
    /// The blocks that jump back to the header.
    latches: Vec<BlockId>,
    /// The blocks that every whole turn goes through, in order.
    spine: Vec<BlockId>,
    /// The variables that it defines, with the instruction of each that has one.
    defined: FxHashMap<Var, Option<&'f Instruction>>,
    /// Those of them that are the same at every turn.
    invariant: FxHashSet<Var>,
}

fn inner_loops(function: &Function, max_size: usize) -> Vec<Loop<'_>> {
    if !function.has_loop() {
        return vec![];
    }
    let graph = Graph::new(function);
    let dominators = Dominators::new(&graph);
    let loops = Loops::new(&graph, &dominators);
    let mut members = BTreeMap::<BlockId, Vec<BlockId>>::new();
    for block in function.blocks.keys() {
        loops
            .innermost(block)
            .into_iter()
            .for_each(|it| members.entry(it).or_default().push(block));
    }
    let outer: Vec<_> = members.keys().filter_map(|&header| loops.around(header).nth(1)).collect();
    outer.iter().for_each(|header| _ = members.remove(header));
    let is_plain = |block: &Block| {
        !matches!(block.exit, Exit::Call(_)) && block.body.iter().all(|it| !it.op.is_foreign())
    };
    let suits = |blocks: &Vec<BlockId>| {
        let all = || blocks.iter().map(|&id| &function.blocks[id]);
        all().all(is_plain) && all().map(|it| 1 + block_size(it)).sum::<usize>() <= max_size
    };
    members.into_values().filter(suits).map(|it| Loop::new(function, &dominators, it)).collect()
}

impl<'f> Loop<'f> {
    fn new(function: &'f Function, dominators: &Dominators, blocks: Vec<BlockId>) -> Self {
        let ids = || blocks.iter().copied();
        let latches: Vec<_> =
            ids().filter(|&id| function.blocks[id].exit == Exit::Jump(blocks[0])).collect();
        let spine =
            ids().filter(|&id| latches.iter().all(|&it| dominators.dominates(id, it))).collect();
        let mut defined = FxHashMap::default();
        for block in ids().map(|id| &function.blocks[id]) {
            defined.extend(block.params.iter().map(|&param| (param, None)));
            defined.extend(block.body.iter().filter_map(|it| Some((it.result?, Some(it)))));
        }
        Self { function, blocks, latches, spine, defined, invariant: FxHashSet::default() }
    }

    fn header(&self) -> BlockId {
        self.blocks[0]
    }

    fn contains(&self, block: BlockId) -> bool {
        self.blocks.binary_search(&block).is_ok()
    }

    fn instructions(&self) -> impl Iterator<Item = &'f Instruction> {
        self.blocks.iter().flat_map(|&id| &self.function.blocks[id].body)
    }

    fn is_invariant(&self, atom: Atom) -> bool {
        atom.var()
            .is_none_or(|var| !self.defined.contains_key(&var) || self.invariant.contains(&var))
    }

    fn definition(&self, atom: Atom) -> Option<&'f Instruction> {
        *self.defined.get(&atom.var()?)?
    }

    /// If a block ends in a test that may leave the loop: its operand, and the outcome that stays.
    fn way_out(&self, block: BlockId) -> Option<(Atom, bool)> {
        let Block { exit: Exit::Branch(yes, no), ref args, .. } = self.function.blocks[block]
        else {
            return None;
        };
        (self.contains(yes) != self.contains(no)).then(|| (args[0], self.contains(yes)))
    }
}

/// Writes the tests that decide whether a quicker form of a loop may run.
struct Guard<'f> {
    function: &'f mut Function,
    /// Where all of them so far have passed.
    here: BlockId,
    /// The loop to go to otherwise, and its arguments.
    fallback: (BlockId, Atoms),
}

impl Guard<'_> {
    /// Starts in a new block that takes the parameters of the loop's header.
    fn new(function: &mut Function, header: BlockId) -> Guard<'_> {
        let here = function.add_block(function.kinds(&function.blocks[header].params));
        let fallback = (header, atoms(&function.blocks[here].params));
        Guard { function, here, fallback }
    }

    fn int(&mut self, op: Binary, a: Atom, b: Atom) -> Atom {
        self.function.compute(self.here, Kind::Int, Op::Binary(op), smallvec![a, b])
    }

    fn plus(&mut self, a: Atom, n: i64) -> Atom {
        if n == 0 { a } else { self.int(Binary::Add, a, Atom::Int(n)) }
    }

    fn compare(&mut self, op: Comparison, a: Atom, b: Atom) -> Atom {
        self.function.compute(self.here, Kind::Int, Op::Compare(op), smallvec![a, b])
    }

    fn require(&mut self, op: Comparison, a: Atom, b: Atom) {
        let test = self.compare(op, a, b);
        let [yes, no] = self.function.branch(self.here, test);
        self.function.end(no, Exit::Jump(self.fallback.0), self.fallback.1.clone());
        self.here = yes;
    }
}
