//! Pins long sums, so that code motion leaves them where they stand.
//!
//! `sink` moves a result down to its first use, and so does Cranelift. If that takes a sum past a
//! call, all its operands stay live across the call, and widen the frame. So in a recursion, a
//! result that stands for many operands is stored where nothing reads it: a store cannot move.

use super::frames::Recursions;
use crate::ir::op::Op;
use crate::ir::{Atom, Function, Instruction, Kind, Module, Var};
use cranelift_entity::{EntitySet, SecondaryMap};
use smallvec::{SmallVec, smallvec};

/// The most operands that may wait in place of one result, unless it is a wide object.
const MAX_WAITING: usize = 4;

/// The results that must stay where they are, if all others that `may_move` are put off.
pub fn pinned(function: &Function, may_move: fn(Op) -> bool) -> EntitySet<Var> {
    let mut waiting = SecondaryMap::<Var, SmallVec<[Var; MAX_WAITING]>>::new();
    let mut pinned = EntitySet::new();
    for Instruction { result, op, args } in function.instructions() {
        let Some(result) = result.filter(|_| may_move(*op)) else { continue };
        let sources =
            |var: Var| if waiting[var].is_empty() { smallvec![var] } else { waiting[var].clone() };
        let mut operands: SmallVec<_> =
            args.iter().filter_map(|arg| arg.var()).flat_map(sources).collect();
        operands.sort_unstable();
        operands.dedup();
        if operands.len() > MAX_WAITING.max(2 * args.len()) {
            pinned.insert(result);
        } else {
            waiting[result] = operands;
        }
    }
    pinned
}

fn is_arithmetic(op: Op) -> bool {
    matches!(op, Op::Unary(_) | Op::Binary(_) | Op::Compare(_) | Op::Select)
}

pub fn run(module: &mut Module) {
    let (recursions, mut scratch) = (Recursions::new(module), [None; 2]);
    for (_, function) in module.functions.iter_mut().filter(|(id, it)| recursions.piles_up(*id, it))
    {
        let pinned = pinned(function, is_arithmetic);
        let mut store = |var: Var| {
            let kind = function.vars[var];
            let global = scratch[usize::from(kind == Kind::Float)]
                .get_or_insert_with(|| module.globals.push(kind));
            Instruction {
                result: None,
                op: Op::SetGlobal(*global),
                args: smallvec![Atom::Var(var)],
            }
        };
        for block in function.blocks.values_mut() {
            for instruction in std::mem::take(&mut block.body) {
                let stored = instruction.result.filter(|&var| pinned.contains(var)).map(&mut store);
                block.body.extend([instruction].into_iter().chain(stored));
            }
        }
    }
}
