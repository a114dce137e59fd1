//! A mutable object that is only read and written, as most local `ref`s are, becomes a variable
//! for each of its fields.

use super::edit::Replacements;
use super::edit::ssa::Assigned;
use crate::ir::graph::Graph;
use crate::ir::op::Op;
use crate::ir::{Atom, Function, Instruction, Var};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

/// A field may need a parameter at every join, so this many objects times the function's blocks
/// is the most that one run attempts.
const BUDGET: usize = 1_000_000;

/// The object and the field that an instruction reads or writes.
fn access(instruction: &Instruction) -> Option<(Var, u16)> {
    match instruction.op {
        Op::Field { index, .. } | Op::SetField { index, .. } => {
            Some((instruction.args[0].var()?, index))
        }
        _ => None,
    }
}

fn local_objects(function: &Function) -> FxHashSet<Var> {
    let is_mutable = |it: &&Instruction| matches!(it.op, Op::Allocate { mutable: true, .. });
    let mut objects: FxHashSet<_> =
        function.instructions().filter(is_mutable).filter_map(|it| it.result).collect();
    if objects.is_empty() {
        return objects;
    }
    let escaping =
        function.instructions().flat_map(|it| &it.args[usize::from(access(it).is_some())..]);
    let passed = function.blocks.values().flat_map(|block| &block.args);
    escaping.chain(passed).filter_map(|atom| atom.var()).for_each(|var| _ = objects.remove(&var));
    objects.into_iter().take(BUDGET / function.blocks.len()).collect()
}

pub fn run(function: &mut Function) -> bool {
    let objects = local_objects(function);
    if objects.is_empty() {
        return false;
    }
    let local = |instruction: &Instruction| {
        access(instruction).filter(|(object, _)| objects.contains(object))
    };
    // Only the fields that are read matter, and a read tells the kind.
    let reads =
        function.instructions().filter_map(|it| Some((local(it)?, function.vars[it.result?])));
    let mut fields: IndexMap<_, _, FxBuildHasher> =
        reads.map(|(field, kind)| (field, Assigned::new(kind))).collect();
    let (mut replacements, mut early_reads) = (Replacements::default(), Vec::new());
    for (id, block) in &mut function.blocks {
        block.body.retain(|instruction| {
            let mut assign = |field: (Var, u16), value: Atom| {
                fields.get_mut(&field).map(|it| it.assign(id, value))
            };
            match (local(instruction), instruction.result) {
                (Some(field), None) => _ = assign(field, instruction.args[1]),
                (Some(field), Some(result)) => match fields[&field].assigned_in(id) {
                    Some(value) => replacements.set(result, value),
                    None => early_reads.push((id, field, result)),
                },
                (None, Some(object)) if objects.contains(&object) => {
                    (0..)
                        .zip(&instruction.args)
                        .for_each(|(index, &value)| _ = assign((object, index), value));
                }
                (None, _) => return true,
            }
            false
        });
    }
    let graph = Graph::new(function);
    for (block, field, result) in early_reads {
        replacements.set(result, fields[&field].value_at_start(function, &graph, block));
    }
    replacements.apply(function);
    true
}
