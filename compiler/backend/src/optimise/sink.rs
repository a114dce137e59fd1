//! Moves each instruction without effects down to where its result is needed, but not into a
//! loop. Other paths then skip it, and an object is kept across a call rather than its fields.
//!
//! An object keeps alive all that it points to. So nothing that looks at one moves past code that
//! may fill the heap, unless the object is needed afterwards anyway.

use super::each_function;
use super::pin::pinned;
use crate::ir::calls::Effect;
use crate::ir::graph::{Dominators, Graph};
use crate::ir::op::Op;
use crate::ir::{Atom, Block, BlockId, Exit, Function, Instruction, Kind, Module, Var};
use cranelift_entity::SecondaryMap;

/// How many steps down the dominator tree one instruction may take.
const MAX_STEPS: usize = 32;
/// How many blocks are searched for what one step would pass, before the worst is assumed.
const MAX_PASSED: usize = 64;

/// What may happen between a block and its child in the dominator tree.
#[derive(Clone, Copy, Default)]
struct Passage {
    calls: bool,
    fills_heap: bool,
}

impl Passage {
    fn new(
        function: &Function,
        graph: &Graph,
        collecting: &Effect,
        child: BlockId,
        parent: BlockId,
    ) -> Self {
        let (mut passed, mut next) = (vec![parent, child], 1);
        while let Some(&block) = passed.get(next) {
            for from in &graph.predecessors[block] {
                if passed.len() > MAX_PASSED {
                    return Self { calls: true, fills_heap: true };
                } else if !passed.contains(from) {
                    passed.push(*from);
                }
            }
            next += 1;
        }
        passed.swap_remove(1);
        let repeats = passed[1..].iter().any(|&block| graph.is_loop_header(block));
        let fills = |op: Op| matches!(op, Op::NewArray(_)) || (repeats && op.allocates());
        let fills_heap = |block: &Block| {
            matches!(block.exit, Exit::Call(call) if collecting.of(call.callee))
                || block.body.iter().any(|it| fills(it.op))
        };
        let blocks = || passed.iter().map(|&block| &function.blocks[block]);
        Self {
            calls: blocks().any(|block| matches!(block.exit, Exit::Call(_))),
            fills_heap: blocks().any(fills_heap),
        }
    }
}

/// The passage to each block that an instruction may move into.
fn passages(
    function: &Function,
    graph: &Graph,
    dominators: &Dominators,
    collecting: &Effect,
) -> SecondaryMap<BlockId, Option<Passage>> {
    let (mut passages, mut above) = (SecondaryMap::new(), Vec::new());
    for &block in &dominators.preorder {
        while above.pop_if(|&mut it| !dominators.dominates(it, block)).is_some() {}
        if let Some(&parent) = above.last().filter(|_| !graph.is_loop_header(block)) {
            passages[block] = Some(Passage::new(function, graph, collecting, block, parent));
        }
        above.push(block);
    }
    passages
}

/// Moving arithmetic past a call would keep its operands alive instead of its one result.
fn may_pass_calls(op: Op) -> bool {
    matches!(op, Op::Field { .. } | Op::Global(_) | Op::Length | Op::Tag)
}

fn is_movable(op: Op) -> bool {
    !op.has_effect()
        && !op.reads_mutable()
        && !matches!(op, Op::NewArray(_) | Op::Allocate { mutable: true, .. })
}

pub fn run(module: &mut Module) {
    let collecting = Effect::collecting(module);
    each_function(module, |_, function| sink(function, &collecting));
}

fn sink(function: &mut Function, collecting: &Effect) -> bool {
    let graph = Graph::new(function);
    let dominators = Dominators::new(&graph);
    let passages = passages(function, &graph, &dominators, collecting);
    let pinned = pinned(function, is_movable);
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
            let free = |&var: &Var| is_movable(instruction.op) && !pinned.contains(var);
            if let Some((first, last)) = instruction.result.filter(free).and_then(|var| uses[var]) {
                let needed_in = |block: BlockId, var: Var| {
                    let below = |user: BlockId| dominators.dominates(block, user);
                    uses[var].is_some_and(|(first, last)| below(first) || below(last))
                };
                // A new object would have kept its operands alive itself.
                let prolongs = |block: BlockId| {
                    let vars = instruction.args.iter().filter_map(|arg| arg.var());
                    let mut objects = vars.filter(|&var| function.vars[var] == Kind::Pointer);
                    !instruction.op.allocates() && objects.any(|var| !needed_in(block, var))
                };
                let step = |&block: &BlockId| {
                    let child = dominators
                        .child_above(block, first)
                        .filter(|&it| dominators.dominates(it, last))?;
                    let Passage { calls, fills_heap } = passages[child]?;
                    let widens = calls && !may_pass_calls(instruction.op);
                    let leaks = fills_heap && prolongs(child);
                    (!widens && !leaks).then_some(child)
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
