//! Keeps the values of a loop in registers although it has a call that most turns do not reach.
//!
//! Few registers survive a call, so Cranelift would keep the values in the frame throughout. Here
//! each is stored before the call and is a new variable after it, so that none crosses the call.

use crate::ir::graph::{Dominators, Graph};
use crate::ir::heat::Heat;
use crate::ir::loops::Loops;
use crate::ir::op::Op;
use crate::ir::{Atom, BlockId, Exit, Function, Instruction, Module, Var};
use crate::optimise::each_function;
use crate::optimise::edit::ssa::Redefinitions;
use crate::optimise::edit::{forwarder, size};
use crate::optimise::frames::live_in;
use cranelift_entity::EntitySet;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

/// Finding what is live in a larger function could take quadratic time.
const MAX_SIZE: usize = 2000;
/// A call is seldom reached if this many tests of its loop may each go another way.
const TESTS: usize = 2;
/// Up to the first, the values have registers that survive. Past the second, they have none.
const VALUES: std::ops::RangeInclusive<usize> = 4..=14;

pub fn run(module: &mut Module) {
    let heat = Heat::new(module);
    each_function(module, |_, function| {
        if !function.has_loop() || size(function) > MAX_SIZE {
            return false;
        }
        let calls = seldom_calls(function, &heat);
        if !calls.is_empty() {
            split(function, &calls);
        }
        !calls.is_empty()
    });
}

/// Each with the variables that are used in the loops around it, as far out as all calls are seldom.
fn seldom_calls(function: &Function, heat: &Heat) -> Vec<(BlockId, FxHashSet<Var>)> {
    let graph = Graph::new(function);
    let dominators = Dominators::new(&graph);
    let loops = Loops::new(&graph, &dominators);
    let rare = heat.rare_blocks(function, &loops);
    let is_seldom = |call: BlockId, header: BlockId| {
        let is_choice = |&block: &BlockId| {
            let targets = function.blocks[block].exit.targets();
            let stay =
                targets.iter().filter(|&&it| loops.contains(header, it) && !rare.contains(it));
            !matches!(function.blocks[block].exit, Exit::Call(_)) && stay.count() > 1
        };
        let above = dominators.above(call).take_while(|&block| block != header);
        let tests = above.filter_map(|block| graph.sole_predecessor(block)).filter(is_choice);
        rare.contains(call) || tests.take(TESTS).count() == TESTS
    };
    let (mut seldom, mut busy) = (Vec::new(), EntitySet::new());
    for (id, block) in &function.blocks {
        let Some(header) = loops.innermost(id) else { continue };
        let calls_out = block.body.iter().any(|it| matches!(it.op, Op::Runtime(_) | Op::Pure(_)));
        match block.exit {
            Exit::Call(_) if !calls_out && is_seldom(id, header) => seldom.push(id),
            Exit::Call(_) => busy.extend(loops.around(id)),
            _ => busy.extend(loops.around(id).filter(|_| calls_out)),
        }
    }
    let quiet_loop =
        |block: BlockId| loops.around(block).take_while(|&it| !busy.contains(it)).last();
    let used = |header: BlockId| {
        let blocks = function.blocks.iter().filter(|&(id, _)| loops.contains(header, id));
        blocks.flat_map(|(_, block)| block.operands()).filter_map(Atom::var).collect()
    };
    seldom.into_iter().filter_map(|call| Some((call, used(quiet_loop(call)?)))).collect()
}

fn split(function: &mut Function, calls: &[(BlockId, FxHashSet<Var>)]) {
    let live = live_in(function);
    let blocks = function.blocks.iter();
    let homes: FxHashMap<_, _> =
        blocks.flat_map(|(id, block)| block.definitions().map(move |var| (var, id))).collect();
    let mut variables = Redefinitions::default();
    for (call, used) in calls {
        let targets = function.blocks[*call].exit.targets();
        let waiting =
            |target: BlockId| live[target].iter().copied().filter(|var| used.contains(var));
        if !VALUES.contains(&waiting(targets[0]).count()) {
            continue;
        }
        for target in targets {
            let landing = forwarder(function, target);
            function.blocks[*call].exit.retarget(target, landing);
            let mut waiting: Vec<_> = waiting(target).collect();
            waiting.sort_unstable();
            for var in waiting {
                let fresh = function.vars.push(function.vars[var]);
                let args = smallvec![Atom::Var(var)];
                function.blocks[landing].body.push(Instruction {
                    result: Some(fresh),
                    op: Op::Reload,
                    args,
                });
                variables.add(var, homes[&var], landing, fresh);
            }
        }
    }
    variables.repair(function, &Graph::new(function));
}
