//! Moves a long stretch of rare code, such as the wording of an error, into a function of its own.
//! What is left may then be small enough to inline, and keeps its registers to itself.

use super::clean::clean;
use super::edit::{block_size, tail_call};
use super::frames::Recursions;
use crate::ir::graph::{Dominators, Graph};
use crate::ir::heat::Heat;
use crate::ir::loops::Loops;
use crate::ir::op::Op;
use crate::ir::{
    Atom, Block, BlockId, Call, ENTRY, Exit, Function, FunctionId, MAIN, MAX_RESULTS, Module, Var,
    atoms,
};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

const MIN_SIZE: usize = 14;
const MAX_INPUTS: usize = 6;

/// The blocks that one rare block dominates.
struct Region {
    /// That block is the first.
    blocks: Vec<BlockId>,
    inputs: Vec<Var>,
    /// The block outside that it jumps to, if it does not leave the function.
    join: Option<BlockId>,
}

pub fn run(module: &mut Module) {
    let (recursions, heat) = (Recursions::new(module), Heat::new(module));
    for id in module.functions.keys().filter(|&id| id != MAIN) {
        let recurs = |call: Call| recursions.leads_back(id, call);
        let regions = regions(&module.functions[id], &heat, recurs);
        for region in &regions {
            let callee = module.functions.next_key();
            let outlined = region.extract(&mut module.functions[id], callee);
            module.functions.push(outlined);
        }
        if !regions.is_empty() {
            clean(&mut module.functions[id]);
        }
    }
}

fn regions(function: &Function, heat: &Heat, recurs: impl Fn(Call) -> bool) -> Vec<Region> {
    let graph = Graph::new(function);
    let dominators = Dominators::new(&graph);
    let rare = heat.rare_blocks(function, &Loops::new(&graph, &dominators));
    let is_first = |&block: &BlockId| {
        graph.sole_predecessor(block).is_some_and(|from| {
            !rare.contains(from)
                && matches!(function.blocks[from].exit, Exit::Branch(..) | Exit::Switch(..))
        })
    };
    // Another frame would wait in a recursion, and a `ref` that is passed stays an object.
    let must_stay = |block: &Block| {
        let is_ref = |op| matches!(op, Op::SetField { .. } | Op::SetGlobal(_));
        matches!(block.exit, Exit::Call(call) if recurs(call))
            || block.body.iter().any(|it| is_ref(it.op))
    };
    let (mut regions, mut taken) = (Vec::new(), FxHashSet::default());
    for first in rare.iter().filter(is_first) {
        let below = dominators.preorder[dominators.rank(first)..].iter().copied();
        let blocks: Vec<_> = below.take_while(|&it| dominators.dominates(first, it)).collect();
        if !taken.contains(&first) {
            taken.extend(blocks.iter().copied());
            if blocks.iter().all(|&it| !must_stay(&function.blocks[it])) {
                regions.extend(Region::new(function, blocks, |it| dominators.dominates(first, it)));
            }
        }
    }
    regions
}

impl Region {
    fn new(
        function: &Function,
        blocks: Vec<BlockId>,
        holds: impl Fn(BlockId) -> bool,
    ) -> Option<Self> {
        let all = || blocks.iter().map(|&id| &function.blocks[id]);
        if all().map(block_size).sum::<usize>() < MIN_SIZE {
            return None;
        }
        let defined: FxHashSet<_> = all().flat_map(Block::definitions).collect();
        let used = all().flat_map(Block::operands).filter_map(Atom::var);
        let inputs: IndexSet<_, FxBuildHasher> =
            used.filter(|var| !defined.contains(var)).collect();
        let mut joins = all().flat_map(|block| block.exit.targets()).filter(|&it| !holds(it));
        let join = joins.next();
        let returns = all().any(|block| block.exit.returns());
        let has_one_end = joins.all(|other| Some(other) == join) && !(returns && join.is_some());
        let results = join.map_or(0, |join| function.blocks[join].params.len());
        (has_one_end && inputs.len() <= MAX_INPUTS && results <= MAX_RESULTS).then(|| Self {
            inputs: inputs.into_iter().collect(),
            blocks,
            join,
        })
    }

    /// Returns the new function, and leaves a call of it.
    fn extract(&self, function: &mut Function, callee: FunctionId) -> Function {
        let mut outlined = Function::new(function.name.clone(), [], function.results.clone());
        outlined.vars = function.vars.clone();
        outlined.blocks.extend((1..function.blocks.len()).map(|_| Block::default()));
        outlined.blocks[ENTRY].params = self.inputs.clone();
        outlined.blocks[ENTRY].exit = Exit::Jump(self.blocks[0]);
        for &id in &self.blocks {
            outlined.blocks[id] = std::mem::take(&mut function.blocks[id]);
            if self.join.is_some_and(|join| outlined.blocks[id].exit == Exit::Jump(join)) {
                outlined.blocks[id].exit = Exit::Return;
            }
        }

        let mut exit = tail_call(callee);
        if let Exit::Call(call) = &mut exit
            && (self.join.is_some() || !outlined.blocks.values().any(|it| it.exit.returns()))
        {
            let params = self.join.map(|join| function.kinds(&function.blocks[join].params));
            outlined.results = params.unwrap_or_default();
            let next = *call.next.insert(function.add_block(outlined.results.iter().copied()));
            let results = atoms(&function.blocks[next].params);
            function.end(next, self.join.map_or(Exit::Unreachable, Exit::Jump), results);
        }
        function.end(self.blocks[0], exit, atoms(&self.inputs));
        clean(&mut outlined);
        outlined
    }
}
