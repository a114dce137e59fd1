//! The control flow of one function: order, predecessors and dominators.

use super::{BlockId, ENTRY, Exit, Function, side_table};
use cranelift_entity::{EntitySet, SecondaryMap};
use smallvec::SmallVec;

pub struct Graph {
    /// The reachable blocks, in reverse postorder.
    pub order: Vec<BlockId>,
    pub predecessors: SecondaryMap<BlockId, SmallVec<[BlockId; 2]>>,
    position: SecondaryMap<BlockId, usize>,
}

impl Graph {
    pub fn new(function: &Function) -> Self {
        let count = function.blocks.len();
        let (mut order, mut seen) = (Vec::with_capacity(count), EntitySet::with_capacity(count));
        let mut stack = vec![(ENTRY, function.blocks[ENTRY].exit.targets())];
        while let Some((block, targets)) = stack.last_mut() {
            match targets.pop() {
                Some(next) if seen.insert(next) => {
                    stack.push((next, function.blocks[next].exit.targets()))
                }
                Some(_) => {}
                None => {
                    order.push(*block);
                    stack.pop();
                }
            }
        }
        order.reverse();
        let mut graph =
            Self { order, predecessors: side_table(count), position: side_table(count) };
        for (position, &block) in graph.order.iter().enumerate() {
            graph.position[block] = position;
            for target in function.blocks[block].exit.targets() {
                graph.predecessors[target].push(block);
            }
        }
        graph
    }

    pub fn sole_predecessor(&self, block: BlockId) -> Option<BlockId> {
        if let [one] = self.predecessors[block][..] { Some(one) } else { None }
    }

    pub fn is_back_edge(&self, from: BlockId, to: BlockId) -> bool {
        self.position[from] >= self.position[to]
    }

    pub fn is_loop_header(&self, block: BlockId) -> bool {
        self.predecessors[block].iter().any(|&from| self.is_back_edge(from, block))
    }

    /// Whether jumps supply the parameters of a block, rather than a call or the caller.
    pub fn is_join(&self, function: &Function, block: BlockId) -> bool {
        let jumps = |&from: &BlockId| matches!(function.blocks[from].exit, Exit::Jump(_));
        self.predecessors[block].first().is_some_and(jumps)
    }

    /// The blocks from which the function can only stop or raise.
    pub fn cold_blocks(&self, function: &Function) -> EntitySet<BlockId> {
        let mut cold = EntitySet::new();
        for &block in self.order.iter().rev() {
            let is_cold = match &function.blocks[block].exit {
                Exit::Raise | Exit::Fail | Exit::Unreachable => true,
                Exit::Return => false,
                exit => {
                    let targets = exit.targets();
                    !targets.is_empty() && targets.iter().all(|&target| cold.contains(target))
                }
            };
            if is_cold {
                cold.insert(block);
            }
        }
        cold
    }
}

/// The dominator tree, by the method of Cooper, Harvey and Kennedy.
pub struct Dominators {
    /// The tree in preorder, with each block's children in reverse postorder of the graph.
    pub preorder: Vec<BlockId>,
    /// The range of `preorder` that each block dominates.
    extent: SecondaryMap<BlockId, (usize, usize)>,
    parent: SecondaryMap<BlockId, BlockId>,
}

impl Dominators {
    pub fn new(graph: &Graph) -> Self {
        let parent = immediate_dominators(graph);
        let mut size = SecondaryMap::<BlockId, usize>::with_default(1);
        for &block in graph.order[1..].iter().rev() {
            size[parent[block]] += size[block];
        }
        let mut preorder = vec![ENTRY; graph.order.len()];
        // The end of an extent grows as the block's children are placed.
        let mut extent = SecondaryMap::with_default((0, 1));
        for &block in &graph.order[1..] {
            let start = extent[parent[block]].1;
            extent[parent[block]].1 += size[block];
            extent[block] = (start, start + 1);
            preorder[start] = block;
        }
        Self { preorder, extent, parent }
    }

    /// The place of a block in `preorder`.
    pub fn rank(&self, block: BlockId) -> usize {
        self.extent[block].0
    }

    /// The child of `block` that dominates `below`.
    pub fn child_above(&self, block: BlockId, below: BlockId) -> Option<BlockId> {
        let (start, end) = self.extent[block];
        let at = |rank: usize| (rank < end).then(|| self.preorder[rank]);
        let mut children = std::iter::successors(at(start + 1), |&child| at(self.extent[child].1));
        children.find(|&child| self.dominates(child, below))
    }

    /// A block and those that dominate it, nearest first.
    pub fn above(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(Some(block), |&it| (it != ENTRY).then(|| self.parent[it]))
    }

    /// A block dominates itself.
    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        let (start, end) = self.extent[above];
        (start..end).contains(&self.extent[below].0)
    }
}

/// petgraph has the same method, but takes predecessors in any order, which is quadratic on
/// `a || b || …`.
fn immediate_dominators(graph: &Graph) -> SecondaryMap<BlockId, BlockId> {
    let mut parent = SecondaryMap::with_default(ENTRY);
    let mut first_round = true;
    loop {
        let mut changed = false;
        for &block in &graph.order[1..] {
            let meet = |mut a: BlockId, mut b: BlockId| {
                while a != b {
                    if graph.position[a] > graph.position[b] {
                        a = parent[a]
                    } else {
                        b = parent[b]
                    }
                }
                a
            };
            // Latest first, so that a long chain of tests is climbed once.
            let predecessors = graph.predecessors[block].iter().rev().copied();
            let known =
                predecessors.filter(|&from| !first_round || !graph.is_back_edge(from, block));
            let found = known.reduce(meet).unwrap_or(ENTRY);
            changed |= std::mem::replace(&mut parent[block], found) != found;
        }
        if !changed && !first_round {
            return parent;
        }
        first_round = false;
    }
}
