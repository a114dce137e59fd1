//! Where spilled pointers die. They are followed 128 at a time, one to a bit.

use crate::ir::graph::Graph;
use crate::ir::{Atom, Block, BlockId, Exit, Function, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use std::ops::Range;

type Bits = u128;
type Sets = SecondaryMap<BlockId, Bits>;

/// A pointer is named by its index among those spilled.
#[derive(Default)]
pub struct Deaths {
    /// The pointers that a block defines or uses, and that nothing needs after it.
    pub within: FxHashSet<(BlockId, usize)>,
    /// Those that died on the way to a block, because a branch that needs them was not taken.
    /// They wait for a block that may collect, so that many ways out can share the work.
    pub before: SecondaryMap<BlockId, Vec<Range<usize>>>,
}

impl Deaths {
    /// `pointers` is sorted.
    pub fn new(function: &Function, pointers: &[Var]) -> Self {
        let graph = Graph::new(function);
        let (mut homes, mut users) = (vec![vec![]; pointers.len()], vec![vec![]; pointers.len()]);
        let mut collects = SecondaryMap::new();
        for (id, block) in &function.blocks {
            let index = |var: Var| pointers.binary_search(&var).ok();
            block.definitions().filter_map(index).for_each(|at| homes[at].push(id));
            block
                .operands()
                .filter_map(Atom::var)
                .filter_map(index)
                .for_each(|at| users[at].push(id));
            collects[id] = may_collect(block);
        }
        let mut deaths = Self::default();
        for first in (0..pointers.len()).step_by(Bits::BITS as usize) {
            let [defined, used] = [&homes, &users].map(|blocks| sets(&blocks[first..]));
            let (live_in, live_out) = liveness(&graph, &defined, &used);
            // What may still be in the array at the end of each block.
            let mut held = live_out.clone();
            for &id in &graph.order {
                let ended = runs((defined[id] | used[id]) & !live_out[id]).flatten();
                deaths.within.extend(ended.map(|bit| (id, first + bit)));
                let arriving = graph.predecessors[id].iter().fold(0, |all, &from| all | held[from]);
                let dead = arriving & !live_in[id];
                let loops_back = |block: &Block| matches!(block.exit, Exit::Jump(to) if graph.is_back_edge(id, to));
                if dead != 0 && (collects[id] || loops_back(&function.blocks[id])) {
                    runs(dead).for_each(|run| deaths.add(id, first + run.start..first + run.end));
                } else {
                    held[id] |= dead;
                }
            }
        }
        deaths
    }

    fn add(&mut self, block: BlockId, run: Range<usize>) {
        match self.before[block].last_mut() {
            Some(last) if last.end == run.start => last.end = run.end,
            _ => self.before[block].push(run),
        }
    }
}

fn may_collect(block: &Block) -> bool {
    matches!(block.exit, Exit::Call(call) if call.next.is_some())
        || block.body.iter().any(|it| it.op.allocates())
}

/// Turns the blocks of each of the first pointers into the pointers of each block.
fn sets(blocks: &[Vec<BlockId>]) -> Sets {
    let mut sets = Sets::new();
    for (bit, blocks) in (0..Bits::BITS).zip(blocks) {
        blocks.iter().for_each(|&block| sets[block] |= 1 << bit);
    }
    sets
}

/// What is live at the start of each block, and at its end.
fn liveness(graph: &Graph, defined: &Sets, used: &Sets) -> (Sets, Sets) {
    let (mut live_in, mut live_out) = (Sets::new(), Sets::new());
    let mut again = true;
    while std::mem::take(&mut again) {
        for &id in graph.order.iter().rev() {
            let live = (live_out[id] | used[id]) & !defined[id];
            if live != live_in[id] {
                live_in[id] = live;
                graph.predecessors[id].iter().for_each(|&from| live_out[from] |= live);
                again |= graph.is_loop_header(id);
            }
        }
    }
    (live_in, live_out)
}

/// The runs of bits that are set.
fn runs(mut bits: Bits) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let start = (bits != 0).then(|| bits.trailing_zeros())?;
        let end = start + (bits >> start).trailing_ones();
        bits &= Bits::MAX.unbounded_shl(end);
        Some(start as usize..end as usize)
    })
}
