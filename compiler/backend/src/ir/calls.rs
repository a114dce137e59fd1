//! Who calls whom, and what a call may do.

use super::op::Op;
use super::statics::Static;
use super::{Atom, Block, Exit, Function, FunctionId, MAIN, Module, UNCAUGHT};
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// The strongly connected components of a graph, each before those with edges to it.
pub fn components(
    nodes: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(nodes, 0);
    for _ in 0..nodes {
        graph.add_node(());
    }
    graph.extend_with_edges(edges.into_iter().map(|(from, to)| (from as u32, to as u32)));
    let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
    components.map(|nodes| nodes.into_iter().map(NodeIndex::index).collect()).collect()
}

/// The functions in groups of mutual recursion, callees first.
pub fn call_groups(module: &Module) -> Vec<Vec<FunctionId>> {
    let edges = module.functions.iter().flat_map(|(caller, function)| {
        callees(function).map(move |callee| (caller.index(), callee.index()))
    });
    let groups = components(module.functions.len(), edges).into_iter();
    groups.map(|group| group.into_iter().map(FunctionId::new).collect()).collect()
}

/// The function of each direct call.
pub fn callees(function: &Function) -> impl Iterator<Item = FunctionId> {
    function.blocks.values().filter_map(|block| block.exit.callee())
}

/// The direct calls and closures in a block, with their arguments.
pub fn sites(block: &Block) -> impl Iterator<Item = (FunctionId, &[Atom])> {
    let closures = block.body.iter().filter_map(|it| match it.op {
        Op::Closure(code) => Some((code, &it.args[..])),
        _ => None,
    });
    closures.chain(block.exit.callee().map(|callee| (callee, &block.args[..])))
}

/// The functions that can be entered other than by a direct call.
pub fn escaping(module: &Module) -> EntitySet<FunctionId> {
    let mut escaping = EntitySet::new();
    escaping.extend([MAIN, UNCAUGHT]);
    let code = |atom: &Atom| if let Atom::Code(function) = atom { Some(*function) } else { None };
    for instruction in module.functions.values().flat_map(Function::instructions) {
        match instruction.op {
            Op::Closure(function) => escaping.extend([function]),
            Op::Allocate { .. } => escaping.extend(instruction.args.first().and_then(code)),
            _ => {}
        }
    }
    for (_, constant) in module.statics.iter() {
        match constant {
            Static::Closure(function, _) => escaping.extend([*function]),
            _ => escaping.extend(constant.parts().iter().filter_map(code)),
        }
    }
    escaping
}

/// Something that a call may do, by itself or through the calls it makes.
pub struct Effect {
    functions: EntitySet<FunctionId>,
    /// Whether any closure may.
    closures: bool,
}

impl Effect {
    pub fn raising(module: &Module) -> Self {
        let caught =
            |block: &Block| matches!(block.exit, Exit::Call(call) if call.handler.is_some());
        Self::spread(module, |_, block| block.exit == Exit::Raise, |block| !caught(block))
    }

    pub fn collecting(module: &Module) -> Self {
        Self::spread(module, |_, block| block.body.iter().any(|it| it.op.allocates()), |_| true)
    }

    /// Entering one of these functions.
    pub fn entering(module: &Module, functions: &EntitySet<FunctionId>) -> Self {
        Self::spread(module, |id, _| functions.contains(id), |_| true)
    }

    pub fn of(&self, callee: Option<FunctionId>) -> bool {
        callee.map_or(self.closures, |function| self.functions.contains(function))
    }

    /// Follows the effect from the blocks that cause it, up through the calls that pass it on.
    fn spread(
        module: &Module,
        causes: impl Fn(FunctionId, &Block) -> bool,
        passes: impl Fn(&Block) -> bool,
    ) -> Self {
        let mut callers = FxHashMap::<Option<FunctionId>, Vec<FunctionId>>::default();
        let mut pending = Vec::new();
        for (id, function) in &module.functions {
            for block in function.blocks.values() {
                if causes(id, block) {
                    pending.push(id);
                } else if let Exit::Call(call) = block.exit
                    && passes(block)
                {
                    callers.entry(call.callee).or_default().push(id);
                }
            }
        }
        let escaping = escaping(module);
        let mut effect = Self { functions: EntitySet::new(), closures: false };
        while let Some(function) = pending.pop() {
            effect.functions.insert(function);
            pending.extend(callers.remove(&Some(function)).unwrap_or_default());
            if escaping.contains(function) && function != MAIN && function != UNCAUGHT {
                effect.closures = true;
                pending.extend(callers.remove(&None).unwrap_or_default());
            }
        }
        effect
    }
}

/// How often each function is called directly.
pub fn call_counts(module: &Module) -> SecondaryMap<FunctionId, usize> {
    let mut counts = SecondaryMap::new();
    module.functions.values().flat_map(callees).for_each(|callee| counts[callee] += 1);
    counts
}
