//! Which pointers a function needs where, and where each waits during a collection.
//!
//! A *safepoint* is a call that may collect. A pointer that lives across one has a stack slot,
//! where the collector finds and updates it. It is stored there once, before the first safepoint,
//! and loaded again when it is next needed.

use crate::ir::calls::Effect;
use crate::ir::graph::Graph;
use crate::ir::loops::Loops;
use crate::ir::{Atom, Block, BlockId, Exit, Function, Kind, Var};
use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// How a pointer must arrive at a block with several predecessors.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub var: Var,
    pub in_register: bool,
    pub in_slot: bool,
}

pub struct Liveness {
    /// The pointers that each block needs from before it, in order.
    pub live_in: SecondaryMap<BlockId, Vec<Arrival>>,
    pub slots: SecondaryMap<Var, Option<usize>>,
    pub slot_count: usize,
}

struct Walk<'f> {
    function: &'f Function,
    graph: &'f Graph,
    /// The blocks that have one.
    safepoints: FxHashSet<BlockId>,
}

impl Liveness {
    pub fn new(function: &Function, graph: &Graph, loops: &Loops, collecting: &Effect) -> Self {
        let safepoints =
            function.blocks.keys().filter(|&id| has_safepoint(&function.blocks[id], collecting));
        let walk = Walk { function, graph, safepoints: safepoints.collect() };
        let mut homes = SecondaryMap::<Var, Option<BlockId>>::new();
        let mut users = SecondaryMap::<Var, Vec<BlockId>>::new();
        let mut noisy_loops = EntitySet::new();
        for (id, block) in &function.blocks {
            let is_pointer = |&var: &Var| function.vars[var] == Kind::Pointer;
            block.definitions().filter(is_pointer).for_each(|var| homes[var] = Some(id));
            block
                .operands()
                .filter_map(Atom::var)
                .filter(is_pointer)
                .for_each(|var| users[var].push(id));
            if walk.safepoints.contains(&id) {
                noisy_loops.extend(loops.around(id));
            }
        }
        let quiet_loop =
            |block: BlockId| loops.around(block).take_while(|&it| !noisy_loops.contains(it)).last();
        let mut liveness =
            Self { live_in: SecondaryMap::new(), slots: SecondaryMap::new(), slot_count: 0 };
        let mut spans = Vec::new();
        for (var, home) in homes.iter().filter_map(|(var, home)| Some((var, (*home)?))) {
            let live = walk.live_blocks(home, &users[var]);
            let saved = walk.blocks_after_safepoints(home, &live);
            // A loop without safepoints keeps the pointers that it uses in registers.
            let using: FxHashSet<_> =
                users[var].iter().filter_map(|&block| quiet_loop(block)).collect();
            for &block in &live {
                let in_slot = saved.contains(&block);
                let in_register =
                    !in_slot || quiet_loop(block).is_some_and(|it| using.contains(&it));
                liveness.live_in[block].push(Arrival { var, in_register, in_slot });
            }
            if live.iter().chain([&home]).any(|&block| walk.safepoints.contains(&block)) {
                let touched = live
                    .iter()
                    .flat_map(|&block| graph.predecessors[block].iter().copied().chain([block]));
                spans.push((home, touched.max().unwrap_or(home), var));
            }
        }
        liveness.share_slots(spans);
        liveness
    }

    /// Pointers whose ranges of blocks are apart may have the same slot.
    fn share_slots(&mut self, mut spans: Vec<(BlockId, BlockId, Var)>) {
        spans.sort_unstable();
        let (mut free, mut taken) = (BTreeSet::new(), BTreeSet::<(BlockId, usize)>::new());
        for (first, last, var) in spans {
            while taken.first().is_some_and(|&(end, _)| end < first) {
                free.extend(taken.pop_first().map(|(_, slot)| slot));
            }
            let slot = free.pop_first().unwrap_or(self.slot_count);
            self.slot_count = self.slot_count.max(slot + 1);
            taken.insert((last, slot));
            self.slots[var] = Some(slot);
        }
    }

    pub fn is_live_in(&self, block: BlockId, var: Var) -> bool {
        self.live_in[block].binary_search_by_key(&var, |arrival| arrival.var).is_ok()
    }
}

fn has_safepoint(block: &Block, collecting: &Effect) -> bool {
    matches!(block.exit, Exit::Call(call) if call.next.is_some() && collecting.of(call.callee))
}

impl Walk<'_> {
    /// The blocks between a definition and its uses.
    fn live_blocks(&self, home: BlockId, users: &[BlockId]) -> FxHashSet<BlockId> {
        let (mut live, mut pending) = (FxHashSet::default(), users.to_vec());
        while let Some(block) = pending.pop() {
            if block != home && live.insert(block) {
                pending.extend(&self.graph.predecessors[block]);
            }
        }
        live
    }

    /// Those of the live blocks that some path reaches through a safepoint.
    fn blocks_after_safepoints(
        &self,
        home: BlockId,
        live: &FxHashSet<BlockId>,
    ) -> FxHashSet<BlockId> {
        let blocks = live.iter().copied().chain([home]);
        let mut pending: Vec<_> =
            blocks.filter(|&block| self.safepoints.contains(&block)).collect();
        let mut after = FxHashSet::default();
        while let Some(block) = pending.pop() {
            let targets = self.function.blocks[block].exit.targets().into_iter();
            pending.extend(targets.filter(|target| live.contains(target) && after.insert(*target)));
        }
        after
    }
}
