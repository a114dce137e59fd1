//! Halves the calls of a recursive function, twice over. Its base case is tested in its callers,
//! which spares the leaves of the call tree a frame, and a small function is copied into itself.

use super::edit::{block_size, size, splice, tail_call};
use super::settle;
use crate::ir::calls::callees;
use crate::ir::graph::{Dominators, Graph};
use crate::ir::loops::Loops;
use crate::ir::{Block, BlockId, ENTRY, Exit, Function, FunctionId, Module, atoms};
use rustc_hash::FxHashMap;

const MAX_BASE_CASES: usize = 10;
/// The size up to which a function is copied into itself.
const MAX_UNROLLED: usize = 320;
/// Unrolling may add this much to the program.
const BUDGET: usize = 3000;

pub fn run(module: &mut Module) {
    let is_recursive = |&id: &FunctionId| callees(&module.functions[id]).any(|callee| callee == id);
    let recursive: Vec<_> = module.functions.keys().filter(is_recursive).collect();
    // The function keeps its id as the wrapper, which its closures go on calling.
    let workers: FxHashMap<_, _> =
        recursive.iter().filter_map(|&id| Some((id, peel(module, id)?))).collect();
    settle(module, recursive.iter().copied().filter(|id| workers.contains_key(id)));
    let mut changed = Vec::new();
    for id in module.functions.keys().filter(|id| !workers.contains_key(id)) {
        let wrapper = |module: &Module, callee| {
            workers.contains_key(&callee).then(|| module.functions[callee].clone())
        };
        changed.extend(inline_calls(module, id, wrapper).then_some(id));
    }
    settle(module, changed.drain(..));
    let mut budget = BUDGET;
    for id in recursive.iter().map(|id| *workers.get(id).unwrap_or(id)) {
        let original = module.functions[id].clone();
        let calls = callees(&original).filter(|&callee| callee == id).count();
        let unrolled = size(&original) * (1 + calls);
        if unrolled <= MAX_UNROLLED.min(budget) && !recurs_in_nested_loops(id, &original) {
            budget -= unrolled;
            inline_calls(module, id, |_, callee| (callee == id).then(|| original.clone()));
            changed.extend((calls > 0).then_some(id));
        }
    }
    settle(module, changed);
}

/// Then the loops outweigh the call, and a copy of them would only compete for registers.
fn recurs_in_nested_loops(id: FunctionId, function: &Function) -> bool {
    let graph = Graph::new(function);
    let loops = Loops::new(&graph, &Dominators::new(&graph));
    let mut calls = function.blocks.iter().filter(|(_, block)| block.exit.callee() == Some(id));
    calls.any(|(site, _)| loops.around(site).nth(1).is_some())
}

fn inline_calls(
    module: &mut Module,
    id: FunctionId,
    body: impl Fn(&Module, FunctionId) -> Option<Function>,
) -> bool {
    let calls = module.functions[id].blocks.iter();
    let calls: Vec<_> = calls
        .filter_map(|(site, block)| Some((site, body(module, block.exit.callee()?)?)))
        .collect();
    calls.iter().for_each(|(site, callee)| splice(&mut module.functions[id], *site, callee));
    !calls.is_empty()
}

/// Splits a function into a wrapper with its base case, and a worker with the rest.
fn peel(module: &mut Module, id: FunctionId) -> Option<FunctionId> {
    let function = &module.functions[id];
    let entry = &function.blocks[ENTRY];
    if !matches!(entry.exit, Exit::Branch(..) | Exit::Switch(..)) {
        return None;
    }
    let mut room = MAX_BASE_CASES.checked_sub(entry.body.len())?;
    let mut fits = |size: usize| room.checked_sub(size + 1).map(|left| room = left).is_some();
    let (base, rest): (Vec<_>, Vec<_>) = entry
        .exit
        .targets()
        .into_iter()
        .partition(|&it| path_to_return(function, it).is_some_and(&mut fits));
    // The worker repeats the entry, which must give the same outcome and do nothing.
    if base.is_empty()
        || rest.is_empty()
        || entry.body.iter().any(|it| it.op.has_effect() || it.op.allocates())
    {
        return None;
    }
    let mut worker = function.clone();
    base.iter().for_each(|&block| worker.blocks[block] = Block::default());
    let worker = module.functions.push(worker);
    let wrapper = &mut module.functions[id];
    wrapper.blocks[rest[0]] =
        Block { exit: tail_call(worker), args: atoms(wrapper.params()), ..Block::default() };
    if let Exit::Switch(cases, default) = &mut wrapper.blocks[ENTRY].exit {
        if base.contains(default) {
            cases
                .iter_mut()
                .filter(|case| rest.contains(&case.target))
                .for_each(|case| case.target = rest[0]);
        } else {
            cases.retain(|case| base.contains(&case.target));
            *default = rest[0];
        }
    }
    super::clean::clean(&mut module.functions[worker]);
    Some(worker)
}

/// The size of a block that returns, at once or after one jump.
fn path_to_return(function: &Function, block: BlockId) -> Option<usize> {
    let first = &function.blocks[block];
    match first.exit {
        Exit::Return => Some(block_size(first)),
        Exit::Jump(next) if function.blocks[next].exit == Exit::Return => {
            Some(block_size(first) + block_size(&function.blocks[next]))
        }
        _ => None,
    }
}

/// A worker keeps its wrapper's test, with the base case unreachable, so that range analysis can
/// learn from it. This removes such tests.
pub fn drop_assumptions(function: &mut Function) -> bool {
    let mut changed = false;
    for id in function.blocks.keys() {
        let Exit::Branch(yes, no) = function.blocks[id].exit else { continue };
        let impossible = |block: BlockId| {
            function.blocks[block].body.is_empty()
                && function.blocks[block].exit == Exit::Unreachable
        };
        if let Some((_, target)) =
            [(yes, no), (no, yes)].into_iter().find(|&(side, _)| impossible(side))
        {
            function.end(id, Exit::Jump(target), atoms(&[]));
            changed = true;
        }
    }
    changed
}
