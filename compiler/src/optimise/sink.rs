//! Moves each instruction without effects down to where its result is needed, but not into a
//! loop. Other paths then skip it, and an object is kept across a call rather than its fields.

use crate::ir::graph::{Dominators, Graph};
use crate::ir::op::Op;
use crate::ir::{Atom, BlockId, Exit, Function, Instruction, Var};
use cranelift_entity::SecondaryMap;

/// How many steps down the dominator tree one instruction may take.
const MAX_STEPS: usize = 32;

/// Moving arithmetic past a call would keep its operands alive instead of its one result.
fn may_pass_calls(op: Op) -> bool {
    matches!(op, Op::Field { .. } | Op::Global(_) | Op::Length | Op::Tag)
}

fn is_movable(op: Op) -> bool {
    !op.has_effect()
        && !op.reads_mutable()
        && !matches!(op, Op::NewArray(_) | Op::Allocate { mutable: true, .. })
}

pub fn run(function: &mut Function) -> bool {
    let graph = Graph::new(function);
    let dominators = Dominators::new(&graph);
    let calls: SecondaryMap<_, _> =
        function.blocks.iter().map(|(id, it)| (id, matches!(it.exit, Exit::Call(_)))).collect();
    // The first and the last block, in preorder, that use each variable.
    let mut uses = SecondaryMap::<Var, Option<(BlockId, BlockId)>>::new();
    let note = |uses: &mut SecondaryMap<Var, Option<(BlockId, BlockId)>>,
                args: &[Atom],
                block: BlockId| {
        for var in args.iter().filter_map(|arg| arg.var()) {
            let (first, last) = uses[var].unwrap_or((block, block));
            let rank = |block: &BlockId| dominators.rank(*block);
            uses[var] = Some((
                std::cmp::min_by_key(first, block, rank),
                std::cmp::max_by_key(last, block, rank),
            ));
        }
    };
    // Bodies are built backwards, so that what arrives later stands earlier.
    let mut bodies = SecondaryMap::<BlockId, Vec<Instruction>>::new();
    let mut changed = false;
    for &id in dominators.preorder.iter().rev() {
        note(&mut uses, &function.blocks[id].args, id);
        for instruction in std::mem::take(&mut function.blocks[id].body).into_iter().rev() {
            let mut place = id;
            if let Some((first, last)) =
                instruction.result.and_then(|var| uses[var]).filter(|_| is_movable(instruction.op))
            {
                let step = |&block: &BlockId| {
                    let child = dominators
                        .child_above(block, first)
                        .filter(|&it| dominators.dominates(it, last))?;
                    (!graph.is_loop_header(child)
                        && (may_pass_calls(instruction.op) || !calls[block]))
                        .then_some(child)
                };
                place = std::iter::successors(Some(id), step).take(MAX_STEPS).last().unwrap_or(id);
            }
            changed |= place != id;
            note(&mut uses, &instruction.args, place);
            bodies[place].push(instruction);
        }
    }
    for (id, block) in &mut function.blocks {
        block.body = std::mem::take(&mut bodies[id]);
        block.body.reverse();
    }
    changed
}
