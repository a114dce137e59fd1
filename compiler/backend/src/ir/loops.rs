//! The loops of a function.

use super::BlockId;
use super::graph::{Dominators, Graph};
use cranelift_entity::SecondaryMap;

/// A loop is named by its header, the one block through which it is entered.
pub struct Loops {
    innermost: SecondaryMap<BlockId, Option<BlockId>>,
    /// For each header, the loop around its own.
    outer: SecondaryMap<BlockId, Option<BlockId>>,
}

impl Loops {
    pub fn new(graph: &Graph, dominators: &Dominators) -> Self {
        let mut loops = Self { innermost: SecondaryMap::new(), outer: SecondaryMap::new() };
        for &header in graph.order.iter().rev() {
            let latches = graph.predecessors[header].iter().copied();
            let mut pending: Vec<_> =
                latches.filter(|&from| dominators.dominates(header, from)).collect();
            if !pending.is_empty() {
                loops.innermost[header] = Some(header);
            }
            while let Some(block) = pending.pop() {
                match loops.around(block).last() {
                    Some(found) if found == header => {}
                    Some(inner) => {
                        loops.outer[inner] = Some(header);
                        pending.extend(&graph.predecessors[inner]);
                    }
                    None => {
                        loops.innermost[block] = Some(header);
                        pending.extend(&graph.predecessors[block]);
                    }
                }
            }
        }
        loops
    }

    pub fn innermost(&self, block: BlockId) -> Option<BlockId> {
        self.innermost[block]
    }

    /// The loops that hold a block, from the inside out.
    pub fn around(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(self.innermost[block], |&header| self.outer[header])
    }

    pub fn contains(&self, header: BlockId, block: BlockId) -> bool {
        self.around(block).any(|found| found == header)
    }
}
