//! Looks through globals. One that holds a constant is that constant, one that only `main` reads
//! is a variable of `main`, and one that nothing reads is not written.

use super::edit::Replacements;
use super::settle;
use crate::ir::graph::{Dominators, Graph};
use crate::ir::op::Op;
use crate::ir::{Atom, BlockId, Function, GlobalId, Instruction, MAIN, Module};
use cranelift_entity::{EntitySet, SecondaryMap};

/// Each variable of `main` is a root at every call while it lives, so there must be few.
const MAX_LOCALISED: usize = 40;

pub fn run(module: &mut Module) {
    let (mut stores, mut reads) = (
        SecondaryMap::<GlobalId, Vec<(BlockId, Atom)>>::new(),
        SecondaryMap::<GlobalId, Vec<_>>::new(),
    );
    for (id, function) in &module.functions {
        for (place, block) in &function.blocks {
            for instruction in &block.body {
                match instruction.op {
                    Op::SetGlobal(global) => stores[global].push((place, instruction.args[0])),
                    Op::Global(global) => reads[global].push((id, place)),
                    _ => {}
                }
            }
        }
    }
    // A program that measures its heap expects to find its top-level values there.
    let measures = |it: &Instruction| it.op == Op::Runtime("stilt_heap_figures");
    let is_measured = module.functions.values().flat_map(Function::instructions).any(measures);
    let dominators = Dominators::new(&Graph::new(&module.functions[MAIN]));
    let (mut values, mut localised) = (SecondaryMap::<GlobalId, Option<Atom>>::new(), 0);
    for (global, stores) in stores.iter() {
        let &[(stored_in, value)] = &stores[..] else { continue };
        let local =
            |&(id, block): &(_, BlockId)| id == MAIN && dominators.dominates(stored_in, block);
        if value.is_constant() || reads[global].is_empty() && !is_measured {
            values[global] = Some(value);
        } else if !is_measured && localised < MAX_LOCALISED && reads[global].iter().all(local) {
            (values[global], localised) = (Some(value), localised + 1);
        }
    }
    let mut changed = EntitySet::new();
    for (id, function) in &mut module.functions {
        let mut replacements = Replacements::default();
        for block in function.blocks.values_mut() {
            block.body.retain(|instruction| {
                let (Op::Global(global) | Op::SetGlobal(global)) = instruction.op else {
                    return true;
                };
                let Some(value) = values[global] else { return true };
                instruction.result.into_iter().for_each(|result| replacements.set(result, value));
                changed.insert(id);
                false
            });
        }
        replacements.apply(function);
    }
    settle(module, changed.iter());
}
