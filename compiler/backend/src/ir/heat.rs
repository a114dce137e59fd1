//! Which code is not worth making fast.
//!
//! A function is *slow* if it cannot return without input or output, which outweigh any call. A
//! block is *rare* if it leads only to such work or to failure, where its loop or its function
//! has a way around it.

use super::calls::call_groups;
use super::loops::Loops;
use super::op::Op;
use super::{Block, BlockId, ENTRY, Exit, Function, FunctionId, Module};
use cranelift_entity::EntitySet;
use smallvec::SmallVec;

pub struct Heat {
    slow: EntitySet<FunctionId>,
}

impl Heat {
    pub fn new(module: &Module) -> Self {
        let mut heat = Self { slow: EntitySet::new() };
        for id in call_groups(module).into_iter().flatten() {
            if !heat.may_return_quickly(&module.functions[id]) {
                heat.slow.insert(id);
            }
        }
        heat
    }

    pub fn is_slow(&self, function: FunctionId) -> bool {
        self.slow.contains(function)
    }

    fn is_slow_block(&self, block: &Block) -> bool {
        let is_io = |op| matches!(op, Op::Runtime(name) if name.starts_with("stilt_channel"));
        block.body.iter().any(|it| is_io(it.op))
            || block.exit.callee().is_some_and(|callee| self.is_slow(callee))
    }

    fn may_return_quickly(&self, function: &Function) -> bool {
        let (mut pending, mut seen) = (vec![ENTRY], EntitySet::new());
        while let Some(id) = pending.pop() {
            let block = &function.blocks[id];
            if seen.insert(id) && !self.is_slow_block(block) {
                if block.exit.returns() {
                    return true;
                }
                pending.extend(block.exit.targets());
            }
        }
        false
    }

    /// The function must be clean, so that only a loop goes back to an earlier block.
    pub fn rare_blocks(&self, function: &Function, loops: &Loops) -> EntitySet<BlockId> {
        let ends_program =
            |block: &Block| block.body.iter().any(|it| it.op == Op::Runtime("stilt_exit"));
        let failing = leading_to(function, |block, all| all && !ends_program(block));
        let doomed = leading_to(function, |block, all| all || self.is_slow_block(block));
        let (mut usual, mut rare) = (EntitySet::new(), EntitySet::new());
        usual.insert(ENTRY);
        for (id, block) in &function.blocks {
            if doomed.contains(id) && !usual.contains(id) {
                rare.insert(id);
                continue;
            }
            // A loop has no way around its end.
            let is_avoidable = |target: BlockId| {
                failing.contains(target) && !failing.contains(id)
                    || !doomed.contains(id) && loops.innermost(id) == loops.innermost(target)
            };
            usual.extend(block.exit.targets().into_iter().filter(|&it| !is_avoidable(it)));
        }
        rare
    }
}

/// The blocks that `includes`, which is told whether all ways on lead to such a block, or nowhere.
fn leading_to(function: &Function, includes: impl Fn(&Block, bool) -> bool) -> EntitySet<BlockId> {
    let mut found = EntitySet::new();
    for (id, block) in function.blocks.iter().rev() {
        let all = !block.exit.returns()
            && usual_targets(&block.exit).iter().all(|&it| found.contains(it));
        found.extend(includes(block, all).then_some(id));
    }
    found
}

fn usual_targets(exit: &Exit) -> SmallVec<[BlockId; 2]> {
    if let Exit::Call(call) = exit { call.next.into_iter().collect() } else { exit.targets() }
}
