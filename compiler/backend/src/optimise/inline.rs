//! Replaces calls by the code of their callees, where the caller's [`Frame`] has room for it.

use super::edit::{size, splice};
use super::frames::{Frame, Recursions};
use super::settle;
use crate::ir::calls::{call_counts, call_groups, callees, escaping};
use crate::ir::graph::{Dominators, Graph};
use crate::ir::heat::Heat;
use crate::ir::loops::Loops;
use crate::ir::op::Op;
use crate::ir::{Atom, Block, BlockId, Exit, Function, FunctionId, MAIN, Module, Var};
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use rustc_hash::FxHashSet;

/// No larger than the call that it replaces.
const TINY: usize = 6;
/// For a slow function: a test and a call of the runtime.
const WRAPPER: usize = 12;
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
    let (recursions, heat) = (Recursions::new(module), Heat::new(module));
    for layer in layers(module) {
        let mut changed = Vec::new();
        for (id, in_a_group) in layer {
            let recursive = in_a_group || sizes[id].is_none();
            let mut calls = worthwhile_calls(module, &heat, id, recursive, &sizes);
            let mut frame = Frame::new(module, &recursions, id);
            calls.retain(|&(site, callee)| frame.admit(module, &recursions, site, callee));
            for &(site, callee) in &calls {
                let [function, callee] =
                    module.functions.get_disjoint_mut([id, callee]).expect("they differ");
                splice(function, site, callee);
            }
            changed.extend((!calls.is_empty()).then_some(id));
        }
        settle(module, changed.iter().copied());
        changed.into_iter().for_each(|id| sizes[id] = measure(id, &module.functions[id]));
    }
}

/// The functions, callees first, each with whether it is one of a mutual recursion. Those of one
/// layer do not call each other, so they can be settled together.
fn layers(module: &Module) -> Vec<Vec<(FunctionId, bool)>> {
    let (mut layers, mut above) = (Vec::<Vec<_>>::new(), SecondaryMap::<_, usize>::new());
    for group in call_groups(module) {
        let called = group.iter().flat_map(|&id| callees(&module.functions[id]));
        let lowest = called.map(|callee| above[callee]).max().unwrap_or(0);
        layers.resize_with(layers.len().max(lowest + group.len()), Vec::new);
        for (layer, &id) in (lowest..).zip(&group) {
            layers[layer].push((id, group.len() > 1));
            above[id] = lowest + group.len();
        }
    }
    layers
}

fn worthwhile_calls(
    module: &Module,
    heat: &Heat,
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
    let sites = Sites::new(function, heat);
    let mut total = size(function);
    let worthwhile = |&(site, callee, size): &(BlockId, FunctionId, usize)| {
        let takes_object = sites.passes_object(&function.blocks[site]);
        let limit = match sites.loops.innermost(site) {
            _ if total > MAX_COPIED_INTO => TINY,
            _ if gives_closure(module, callee) => WORTHWHILE,
            _ if sites.rare.contains(site) && !takes_object => TINY,
            _ if heat.is_slow(callee) && !takes_object => WRAPPER,
            Some(_) => WORTHWHILE,
            // Each array that has a place of its own may have a length of its own.
            None if makes_array(&module.functions[callee]) && size <= WRAPPER => WRAPPER,
            // What is outside the loops of `main` runs once.
            None if id == MAIN => TINY,
            None if recursive || takes_object => WORTHWHILE,
            None => SMALL,
        };
        total += if size <= limit { size } else { 0 };
        size <= limit
    };
    candidates.into_iter().filter(worthwhile).map(|(site, callee, _)| (site, callee)).collect()
}

/// What is known of the places in a function that calls are made from.
struct Sites {
    loops: Loops,
    rare: EntitySet<BlockId>,
    /// The closures and objects that it makes, which inlining may take apart.
    objects: FxHashSet<Var>,
}

impl Sites {
    fn new(function: &Function, heat: &Heat) -> Self {
        let graph = Graph::new(function);
        let loops = Loops::new(&graph, &Dominators::new(&graph));
        let made = function.instructions();
        let made = made.filter(|it| matches!(it.op, Op::Closure(_) | Op::Allocate { .. }));
        let objects = made.filter_map(|it| it.result).collect();
        Self { rare: heat.rare_blocks(function, &loops), loops, objects }
    }

    fn passes_object(&self, call: &Block) -> bool {
        call.args.iter().filter_map(|arg| arg.var()).any(|var| self.objects.contains(&var))
    }
}

fn makes_array(function: &Function) -> bool {
    function.instructions().any(|it| matches!(it.op, Op::NewArray(_)))
}

fn gives_closure(module: &Module, id: FunctionId) -> bool {
    let function = &module.functions[id];
    function.blocks.values().filter(|block| block.exit == Exit::Return).any(|block| {
        let closures = block.body.iter().filter(|it| matches!(it.op, Op::Closure(_)));
        closures.filter_map(|it| it.result).any(|var| block.args.contains(&Atom::Var(var)))
    })
}

/// The functions that are called from rare blocks, and given no new object there.
fn rare_calls(function: &Function, heat: &Heat) -> Vec<FunctionId> {
    if callees(function).next().is_none() {
        return vec![];
    }
    let sites = Sites::new(function, heat);
    let rare = sites.rare.iter().map(|site| &function.blocks[site]);
    rare.filter(|call| !sites.passes_object(call)).filter_map(|call| call.exit.callee()).collect()
}

/// Moves each function that has one call into its caller. This goes from the root down, so that
/// no code is moved twice. It is also how a local loop becomes part of its function.
pub fn sole_calls(module: &mut Module) {
    let (mut counts, escaping) = (call_counts(module), escaping(module));
    let (recursions, heat) = (Recursions::new(module), Heat::new(module));
    let mut changed = Vec::new();
    for id in call_groups(module).into_iter().flatten().rev() {
        if counts[id] == 0 && !escaping.contains(id) {
            continue;
        }
        let (before, mut total) = (module.functions[id].blocks.len(), size(&module.functions[id]));
        let mut stay = rare_calls(&module.functions[id], &heat);
        for site in (0..).map(BlockId::new) {
            let Some(block) = module.functions[id].blocks.get(site) else { break };
            let sole = |&callee: &FunctionId| {
                callee != id && counts[callee] == 1 && !escaping.contains(callee)
            };
            let Some(callee) = block.exit.callee().filter(sole) else { continue };
            let added = size(&module.functions[callee]);
            if total + added <= MAX_ABSORBED_INTO
                && !stay.contains(&callee)
                && Frame::new(module, &recursions, id).admit(module, &recursions, site, callee)
            {
                stay.extend(rare_calls(&module.functions[callee], &heat));
                let [function, body] =
                    module.functions.get_disjoint_mut([id, callee]).expect("they differ");
                splice(function, site, body);
                (counts[callee], total) = (0, total + added);
            }
        }
        changed.extend((module.functions[id].blocks.len() > before).then_some(id));
    }
    settle(module, changed);
}
