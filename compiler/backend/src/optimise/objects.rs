//! A mutable object that is only read and written, as most local `ref`s are, becomes a variable
//! for each of its fields.

use super::edit::Replacements;
use super::edit::ssa::Assigned;
use crate::ir::graph::Graph;
use crate::ir::op::Op;
use crate::ir::{Atom, Function, Instruction, Kind, Var};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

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
    let made = function.instructions().filter(is_mutable);
    let mut objects: FxHashMap<_, _> = made.filter_map(|it| Some((it.result?, it))).collect();
    if objects.is_empty() {
        return FxHashSet::default();
    }
    let is_own = |it: &Instruction| {
        access(it)
            .and_then(|(object, _)| objects.get(&object))
            .is_some_and(|made| agrees(function, it, made))
    };
    let used = function.instructions().flat_map(|it| &it.args[usize::from(is_own(it))..]);
    let passed = function.blocks.values().flat_map(|block| &block.args);
    let escaping: Vec<_> = used.chain(passed).filter_map(|atom| atom.var()).collect();
    escaping.iter().for_each(|var| _ = objects.remove(var));
    objects.into_keys().take(BUDGET / function.blocks.len()).collect()
}

/// Constructors share words, so code that cannot be reached may take an object for another type's.
fn agrees(function: &Function, access: &Instruction, made: &Instruction) -> bool {
    let (Op::Field { layout, index, .. } | Op::SetField { layout, index }) = access.op else {
        return false;
    };
    let is_float = |atom: Atom| function.kind(atom) == Kind::Float;
    let value = access.result.map_or_else(|| access.args[1], Atom::Var);
    matches!(made.op, Op::Allocate { layout: own, .. } if own == layout)
        && is_float(value) == is_float(made.args[usize::from(index)])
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
