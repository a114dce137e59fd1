//! Copies a small join into a predecessor. If the predecessor's arguments settle the test that
//! ends the join, this is "case of known constructor". If the join heads a loop, the loop's test
//! moves to its end.

use super::edit::{block_size, definitions, duplicate};
use super::local::change;
use crate::ir::graph::{Dominators, Graph};
use crate::ir::loops::Loops;
use crate::ir::op::Op;
use crate::ir::{Atom, Block, BlockId, Exit, Function, Module};

const MAX_COPIED: usize = 14;
/// Repairing the variables of a copy may visit the whole function, so this many copies times its
/// blocks is the most that one run attempts.
const BUDGET: usize = 1_000_000;

fn is_small_test(block: &Block) -> bool {
    matches!(block.exit, Exit::Branch(..) | Exit::Switch(..))
        && block.params.len() + block_size(block) <= 2 * MAX_COPIED
        && block_size(block) <= MAX_COPIED
}

/// The parameter that the block's test depends on, if it depends on nothing else.
fn tested_param(block: &Block) -> Option<usize> {
    let mut tested = block.args[0].var()?;
    for instruction in block.body.iter().rev() {
        if instruction.result == Some(tested) {
            match (instruction.op, &instruction.args[..]) {
                (Op::Tag, &[inner]) => tested = inner.var()?,
                (Op::Compare(_), &[inner, other] | &[other, inner]) if other.is_constant() => {
                    tested = inner.var()?
                }
                _ => return None,
            }
        }
    }
    block.params.iter().position(|&param| param == tested)
}

fn copy(function: &mut Function, mut edges: Vec<(BlockId, BlockId)>) -> bool {
    edges.truncate(BUDGET / function.blocks.len());
    if !edges.is_empty() {
        duplicate(function, &edges);
    }
    !edges.is_empty()
}

pub fn run(function: &mut Function) -> bool {
    let (graph, definitions) = (Graph::new(function), definitions(function));
    let settles = |arg: Atom| {
        let made = |op: Op| op.allocates() || matches!(op, Op::Compare(_));
        arg.var().is_none_or(|var| definitions[var].is_some_and(|it| made(it.op)))
    };
    let mut edges = Vec::new();
    for (join, block) in &function.blocks {
        if graph.predecessors[join].len() > 1
            && !graph.is_loop_header(join)
            && is_small_test(block)
            && let Some(index) = tested_param(block)
        {
            let settling = graph.predecessors[join]
                .iter()
                .filter(|&&from| settles(function.blocks[from].args[index]));
            edges.extend(settling.map(|&from| (from, join)));
        }
    }
    copy(function, edges)
}

/// Gives the way into each loop its own copy of a first test that can leave the loop.
pub fn rotate_loops(module: &mut Module) {
    let looping = module.functions.iter().filter(|(_, function)| function.has_loop());
    let looping: Vec<_> = looping.map(|(id, _)| (id, ())).collect();
    change(module, looping, |(), function| rotate(function));
}

fn rotate(function: &mut Function) -> bool {
    let graph = Graph::new(function);
    let loops = Loops::new(&graph, &Dominators::new(&graph));
    let cold = graph.cold_blocks(function);
    let mut edges = Vec::new();
    for (header, block) in &function.blocks {
        let Exit::Branch(yes, no) = block.exit else { continue };
        if loops.innermost(header) != Some(header) || !is_small_test(block) {
            continue;
        }
        let (inside, outside) = if loops.contains(header, yes) { (yes, no) } else { (no, yes) };
        let at_end_already = function.blocks[inside].body.len() <= 1
            && function.blocks[inside].exit == Exit::Jump(header);
        if !loops.contains(header, outside)
            && (cold.contains(header) || !cold.contains(outside))
            && !at_end_already
        {
            let entries = graph.predecessors[header]
                .iter()
                .filter(|&&from| !graph.is_back_edge(from, header));
            edges.extend(entries.map(|&from| (from, header)));
        }
    }
    copy(function, edges)
}
