//! Replaces calls by the code of their callees.

use super::edit::{size, splice};
use super::settle;
use crate::ir::calls::{call_counts, call_groups, callees, escaping};
use crate::ir::graph::{Dominators, Graph};
use crate::ir::loops::Loops;
use crate::ir::op::Op;
use crate::ir::{Atom, BlockId, Exit, Function, FunctionId, MAIN, Module};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashSet;

/// No larger than the call that it replaces.
const TINY: usize = 6;
const SMALL: usize = 30;
/// For a call in a loop or in recursion, or one whose callee takes or gives a closure or a `ref`.
const WORTHWHILE: usize = 70;
/// No function grows past this by copies, unless they are tiny.
const MAX_COPIED_INTO: usize = 800;
/// Register allocation slows down on functions larger than this.
const MAX_ABSORBED_INTO: usize = 1500;

fn calls_itself(id: FunctionId, function: &Function) -> bool {
    callees(function).any(|callee| callee == id)
}

/// Copies small functions into their callers, from the leaves up.
pub fn small_functions(module: &mut Module) {
    // A function that calls itself has no size here: a copy would still hold the call.
    let measure = |id, function: &Function| (!calls_itself(id, function)).then(|| size(function));
    let mut sizes: SecondaryMap<_, _> =
        module.functions.iter().map(|(id, it)| (id, measure(id, it))).collect();
    for group in call_groups(module) {
        for &id in &group {
            let recursive = group.len() > 1 || sizes[id].is_none();
            let calls = worthwhile_calls(module, id, recursive, &sizes);
            for &(site, callee) in &calls {
                let [function, callee] =
                    module.functions.get_disjoint_mut([id, callee]).expect("they differ");
                splice(function, site, callee);
            }
            if !calls.is_empty() {
                settle(module, id);
                sizes[id] = measure(id, &module.functions[id]);
            }
        }
    }
}

fn worthwhile_calls(
    module: &Module,
    id: FunctionId,
    recursive: bool,
    sizes: &SecondaryMap<FunctionId, Option<usize>>,
) -> Vec<(BlockId, FunctionId)> {
    let function = &module.functions[id];
    let candidates = function.blocks.iter().filter_map(|(site, block)| {
        let callee = block.exit.callee().filter(|&callee| callee != id)?;
        sizes[callee].filter(|&size| size <= WORTHWHILE).map(|size| (site, callee, size))
    });
    let candidates: Vec<_> = candidates.collect();
    if candidates.is_empty() {
        return vec![];
    }
    let graph = Graph::new(function);
    let (loops, cold) = (Loops::new(&graph, &Dominators::new(&graph)), graph.cold_blocks(function));
    let made_here =
        function.instructions().filter(|it| matches!(it.op, Op::Closure(_) | Op::Allocate { .. }));
    let made_here: FxHashSet<_> = made_here.filter_map(|it| it.result).collect();
    let mut total = size(function);
    let worthwhile = |&(site, callee, size): &(BlockId, FunctionId, usize)| {
        let block = &function.blocks[site];
        let takes_object =
            block.args.iter().any(|arg| arg.var().is_some_and(|var| made_here.contains(&var)));
        let limit = match loops.innermost(site) {
            _ if total > MAX_COPIED_INTO => TINY,
            _ if gives_closure(module, callee) => WORTHWHILE,
            Some(_) => WORTHWHILE,
            // All of `main` ends by stopping, and what is outside its loops runs once.
            None if id == MAIN || (cold.contains(site) && !recursive) => TINY,
            None if recursive || takes_object => WORTHWHILE,
            None => SMALL,
        };
        total += if size <= limit { size } else { 0 };
        size <= limit
    };
    candidates.into_iter().filter(worthwhile).map(|(site, callee, _)| (site, callee)).collect()
}

fn gives_closure(module: &Module, id: FunctionId) -> bool {
    let function = &module.functions[id];
    let returned = function.blocks.values().filter(|block| block.exit == Exit::Return);
    returned.into_iter().any(|block| {
        let closures = block.body.iter().filter(|it| matches!(it.op, Op::Closure(_)));
        closures.filter_map(|it| it.result).any(|var| block.args.contains(&Atom::Var(var)))
    })
}

/// Moves each function that has one call into its caller. This goes from the root down, so that
/// no code is moved twice. It is also how a local loop becomes part of its function.
pub fn sole_calls(module: &mut Module) {
    let (mut counts, escaping) = (call_counts(module), escaping(module));
    for id in call_groups(module).into_iter().flatten().rev() {
        if counts[id] == 0 && !escaping.contains(id) {
            continue;
        }
        let (before, mut total) = (module.functions[id].blocks.len(), size(&module.functions[id]));
        for site in (0..).map(BlockId::new) {
            let Some(block) = module.functions[id].blocks.get(site) else { break };
            let sole = |&callee: &FunctionId| {
                callee != id && counts[callee] == 1 && !escaping.contains(callee)
            };
            let Some(callee) = block.exit.callee().filter(sole) else { continue };
            let added = size(&module.functions[callee]);
            if total + added <= MAX_ABSORBED_INTO {
                let [function, body] =
                    module.functions.get_disjoint_mut([id, callee]).expect("they differ");
                splice(function, site, body);
                (counts[callee], total) = (0, total + added);
            }
        }
        if module.functions[id].blocks.len() > before {
            settle(module, id);
        }
    }
}
