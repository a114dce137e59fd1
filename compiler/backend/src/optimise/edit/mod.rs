//! Changes to functions that several passes make.

pub mod ssa;

use crate::ir::graph::Graph;
use crate::ir::op::Op;
use crate::ir::{
    Atom, Atoms, Block, BlockId, Call, ENTRY, Exit, Function, Instruction, Var, atoms, side_table,
};
use cranelift_entity::{EntityRef, SecondaryMap};

/// Variables, and what to use instead of each.
#[derive(Default)]
pub struct Replacements(SecondaryMap<Var, Option<Atom>>);

impl Replacements {
    pub fn set(&mut self, var: Var, atom: Atom) {
        self.0[var] = Some(atom);
    }

    pub fn get(&self, mut atom: Atom) -> Atom {
        while let Some(next) = atom.var().and_then(|var| self.0[var]) {
            atom = next;
        }
        atom
    }

    pub fn apply(&self, function: &mut Function) {
        function
            .blocks
            .values_mut()
            .flat_map(Block::operands_mut)
            .for_each(|atom| *atom = self.get(*atom));
    }
}

/// The instruction that gives each variable its value, if one does.
pub fn definitions(function: &Function) -> SecondaryMap<Var, Option<&Instruction>> {
    function.instructions().filter_map(|it| Some((it.result?, Some(it)))).collect()
}

pub fn use_counts(function: &Function) -> SecondaryMap<Var, usize> {
    let mut counts = side_table(function.vars.len());
    let operands = function.blocks.values().flat_map(Block::operands);
    operands.filter_map(Atom::var).for_each(|var| counts[var] += 1);
    counts
}

/// Roughly how many machine instructions a block is.
pub fn block_size(block: &Block) -> usize {
    let instruction = |it: &Instruction| match it.op {
        Op::Allocate { .. } | Op::Closure(_) => 2 + it.args.len(),
        Op::NewArray(_) | Op::Runtime(_) | Op::Pure(_) => 4,
        Op::Checked(_) => 2,
        _ => 1,
    };
    let exit = match &block.exit {
        Exit::Call(_) => 2 + block.args.len() / 2,
        Exit::Switch(cases, _) => 1 + cases.len(),
        Exit::Branch(..) | Exit::Raise => 1,
        Exit::Jump(_) | Exit::Return | Exit::Fail | Exit::Unreachable => 0,
    };
    block.body.iter().map(instruction).sum::<usize>() + exit
}

pub fn size(function: &Function) -> usize {
    function.blocks.values().map(block_size).sum()
}

/// A new block that passes its parameters on to the target.
pub fn forwarder(function: &mut Function, target: BlockId) -> BlockId {
    let block = function.add_block(function.kinds(&function.blocks[target].params));
    function.end(block, Exit::Jump(target), atoms(&function.blocks[block].params));
    block
}

/// Moves the entry's code to a new block, and leaves the entry forwarding to it.
pub fn split_entry(function: &mut Function) -> BlockId {
    let entry = std::mem::take(&mut function.blocks[ENTRY]);
    let moved = function.blocks.push(entry);
    let entry = forwarder(function, moved);
    function.blocks[ENTRY] = std::mem::take(&mut function.blocks[entry]);
    moved
}

/// Replaces the call that ends a block by a copy of the callee.
pub fn splice(function: &mut Function, site: BlockId, callee: &Function) {
    let Exit::Call(call) = function.blocks[site].exit else {
        unreachable!("the block ends in a call")
    };
    let (first_var, first_block) = (function.vars.len(), function.blocks.len());
    let var = |var: Var| Var::new(first_var + var.index());
    callee.vars.values().for_each(|&kind| _ = function.vars.push(kind));
    function.blocks[site].exit = Exit::Jump(BlockId::new(first_block));
    for block in callee.blocks.values() {
        let mut block = block.clone();
        block.definitions_mut().for_each(|it| *it = var(*it));
        block
            .operands_mut()
            .for_each(|atom| *atom = atom.var().map_or(*atom, |it| Atom::Var(var(it))));
        block.exit.each_target(|target| *target = BlockId::new(first_block + target.index()));
        function.blocks.push(block);
    }
    for id in (first_block..function.blocks.len()).map(BlockId::new) {
        let exit = match (std::mem::take(&mut function.blocks[id].exit), call.next, call.handler) {
            (Exit::Return, Some(next), _) => Exit::Jump(next),
            (Exit::Raise, _, Some(handler)) => Exit::Jump(handler),
            (Exit::Call(inner), next, handler) => {
                let mut inherit = |own: Option<BlockId>, outer: Option<BlockId>| {
                    own.or_else(|| outer.map(|target| forwarder(function, target)))
                };
                let (next, handler) = (inherit(inner.next, next), inherit(inner.handler, handler));
                Exit::Call(Call {
                    next,
                    handler,
                    suspect: inner.suspect.max(call.suspect),
                    is_guarded: inner.is_guarded || call.is_guarded,
                    ..inner
                })
            }
            (exit, ..) => exit,
        };
        function.blocks[id].exit = exit;
    }
}

/// Gives one predecessor of each join a copy of the join to itself.
pub fn duplicate(function: &mut Function, edges: &[(BlockId, BlockId)]) {
    let mut variables = ssa::Redefinitions::default();
    let mut split = cranelift_entity::EntitySet::new();
    for &(from, join) in edges {
        // The join's targets are about to be shared with the copy.
        let already_split = !split.insert(join);
        let mut copy = function.blocks[join].clone();
        for target in copy.exit.targets() {
            let shared =
                if already_split { function.blocks[target].exit.targets()[0] } else { target };
            let [ours, theirs] = [(); 2].map(|()| forwarder(function, shared));
            copy.exit.retarget(target, theirs);
            function.blocks[join].exit.retarget(target, ours);
        }
        let id = function.blocks.next_key();
        let mut renamed = Vec::new();
        for var in copy.definitions_mut() {
            let fresh = function.vars.push(function.vars[*var]);
            variables.add(*var, join, id, fresh);
            renamed.push((Atom::Var(std::mem::replace(var, fresh)), Atom::Var(fresh)));
        }
        for atom in copy.operands_mut() {
            *atom = renamed.iter().find(|(old, _)| old == atom).map_or(*atom, |it| it.1);
        }
        function.blocks.push(copy);
        function.blocks[from].exit = Exit::Jump(id);
    }
    variables.repair(function, &Graph::new(function));
}

pub fn tail_call(callee: crate::ir::FunctionId) -> Exit {
    Exit::Call(Call {
        callee: Some(callee),
        next: None,
        handler: None,
        suspect: Default::default(),
        is_guarded: false,
    })
}

pub fn is_tail_call(exit: &Exit) -> bool {
    matches!(exit, Exit::Call(Call { next: None, .. }))
}

pub fn concat(parts: &[&[Atom]]) -> Atoms {
    parts.iter().copied().flatten().copied().collect()
}
