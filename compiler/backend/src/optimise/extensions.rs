//! Drops the sign extensions whose high bits nothing looks at. The low bits of a sum or a product
//! depend only on the low bits of its operands, so narrow arithmetic can wrap once, at its end.

use crate::ir::op::{Binary, Op};
use crate::ir::{Atom, Exit, Function, Instruction, Var};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// A number of low bits.
type Bits = i64;
const ALL: Bits = 64;

/// Returns whether anything changed.
pub fn run(function: &mut Function) -> bool {
    if !function.instructions().any(|it| extension(it).is_some()) {
        return false;
    }
    let needed = needed_bits(function);
    let extensions = function.instructions().filter_map(extension);
    let extensions: FxHashMap<_, _> =
        extensions.map(|(result, n, bits)| (result, (n, bits))).collect();
    let mut changed = false;
    // Each use decides for itself, so a loop's sum is extended after the loop and not at every turn.
    let mut bypass = |arg: &mut Atom, wanted: Bits| {
        while let Some(&(n, _)) =
            arg.var().and_then(|it| extensions.get(&it)).filter(|it| wanted <= it.1)
        {
            (*arg, changed) = (n, true);
        }
    };
    for id in function.blocks.keys() {
        let mut block = std::mem::take(&mut function.blocks[id]);
        for instruction in &mut block.body {
            for at in 0..instruction.args.len() {
                if let Some((result, most)) =
                    instruction.result.zip(carried_upward(instruction, at))
                {
                    bypass(&mut instruction.args[at], needed[result].min(most));
                }
            }
        }
        if let Exit::Jump(target) = block.exit {
            let params = if target == id { &block.params } else { &function.blocks[target].params };
            block.args.iter_mut().zip(params).for_each(|(arg, &param)| bypass(arg, needed[param]));
        }
        function.blocks[id] = block;
    }
    changed
}

fn extension(Instruction { result, op, args }: &Instruction) -> Option<(Var, Atom, Bits)> {
    match (op, &args[..]) {
        (Op::Binary(Binary::SignExtend), &[n, Atom::Int(bits)]) => Some(((*result)?, n, bits)),
        _ => None,
    }
}

/// If an operand's bits reach only the same or higher bits of the result, how many of them do.
fn carried_upward(Instruction { op, args, .. }: &Instruction, operand: usize) -> Option<Bits> {
    use Binary::*;
    let Op::Binary(op) = op else { return None };
    match (op, operand, args[1]) {
        (SignExtend, 0, Atom::Int(bits)) => Some(bits),
        (And, 0, Atom::Int(mask)) => Some(ALL - Bits::from(mask.leading_zeros())),
        (Add | Subtract | Multiply | And | Or | Xor, ..) | (ShiftLeft, 0, _) => Some(ALL),
        _ => None,
    }
}

fn needed_bits(function: &Function) -> SecondaryMap<Var, Bits> {
    // What each variable is made from, with the most bits that it takes of each.
    let mut sources = SecondaryMap::<Var, Vec<(Atom, Bits)>>::new();
    let mut pending = Vec::new();
    for block in function.blocks.values() {
        for instruction in &block.body {
            for (at, &arg) in instruction.args.iter().enumerate() {
                match instruction.result.zip(carried_upward(instruction, at)) {
                    Some((result, most)) => sources[result].push((arg, most)),
                    None => pending.push((arg, ALL)),
                }
            }
        }
        for (at, &arg) in block.args.iter().enumerate() {
            match block.exit {
                Exit::Jump(target) => sources[function.blocks[target].params[at]].push((arg, ALL)),
                _ => pending.push((arg, ALL)),
            }
        }
    }
    let mut needed = SecondaryMap::new();
    while let Some((atom, bits)) = pending.pop() {
        if let Some(var) = atom.var().filter(|&var| needed[var] < bits) {
            needed[var] = bits;
            pending.extend(sources[var].iter().map(|&(source, most)| (source, bits.min(most))));
        }
    }
    needed
}
