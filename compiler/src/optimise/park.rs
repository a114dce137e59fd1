//! Keeps compile time linear in a function that holds thousands of values at once, as a long
//! chain of `^` does. Register allocation and stack maps cost the number of live values at every
//! step, so in such a function the long-lived values are kept in an array instead.

use crate::ir::op::Op;
use crate::ir::{Atom, Block, ENTRY, Function, Instruction, Kind, Var};
use cranelift_entity::SecondaryMap;
use smallvec::smallvec;
use stilt_runtime::abi::Shape;

/// A value is long-lived if this many steps lie between its definition and a use.
const LONG: usize = 300;
/// With no more of them than this, nothing is done.
const MANY: usize = 200;
/// An element has a word for a pointer, and one for an int or a float.
const ELEMENT: Shape = Shape { words: 2, pointers: 1 };

fn long_lived(function: &Function) -> Vec<Var> {
    let (mut defined, mut long, mut step) = (SecondaryMap::<Var, usize>::new(), Vec::new(), 0);
    for block in function.blocks.values() {
        block.params.iter().for_each(|&param| defined[param] = step);
        for (args, result) in
            block.body.iter().map(|it| (&it.args, it.result)).chain([(&block.args, None)])
        {
            step += 1;
            long.extend(
                args.iter().filter_map(|arg| arg.var()).filter(|&var| step - defined[var] > LONG),
            );
            result.into_iter().for_each(|var| defined[var] = step);
        }
    }
    long.sort_unstable();
    long.dedup();
    long
}

pub fn run(function: &mut Function) -> bool {
    let parked = if function.vars.len() > MANY { long_lived(function) } else { vec![] };
    if parked.len() <= MANY {
        return false;
    }
    let Function { blocks, vars, .. } = function;
    let array = vars.push(Kind::Pointer);
    let words: Vec<_> = parked.iter().map(|&var| u16::from(vars[var] != Kind::Pointer)).collect();
    let place =
        |var: Var| parked.binary_search(&var).ok().map(|at| (Atom::Int(at as i64), words[at]));
    let store = |var: Var| {
        let (index, word) = place(var)?;
        Some(Instruction {
            result: None,
            op: Op::SetElement(ELEMENT, word),
            args: smallvec![Atom::Var(array), index, Atom::Var(var)],
        })
    };
    let mut load = |atom: &mut Atom| {
        let (var, (index, word)) = atom.var().zip(atom.var().and_then(place))?;
        let result = vars.push(vars[var]);
        *atom = Atom::Var(result);
        Some(Instruction {
            result: Some(result),
            op: Op::Element(ELEMENT, word),
            args: smallvec![Atom::Var(array), index],
        })
    };
    for Block { params, body, args, .. } in blocks.values_mut() {
        let old =
            std::mem::replace(body, params.iter().filter_map(|&param| store(param)).collect());
        for mut instruction in old {
            body.extend(instruction.args.iter_mut().filter_map(&mut load));
            let stored = instruction.result.and_then(store);
            body.extend([instruction].into_iter().chain(stored));
        }
        body.extend(args.iter_mut().filter_map(&mut load));
    }
    let args = smallvec![Atom::Int(parked.len() as i64), Atom::Int(0), Atom::Int(0)];
    blocks[ENTRY]
        .body
        .insert(0, Instruction { result: Some(array), op: Op::NewArray(ELEMENT), args });
    true
}
