//! Keeps compile time linear in a function that holds thousands of values at once, as a long
//! chain of `^` does. Register allocation and stack maps cost the number of live values at every
//! step, so in such a function the long-lived values are spilled to an array instead. A pointer
//! is cleared from the array when it dies.

mod deaths;

use crate::ir::op::Op;
use crate::ir::{Atom, Block, BlockId, ENTRY, Function, Instruction, Kind, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use deaths::Deaths;
use rustc_hash::FxHashSet;
use smallvec::smallvec;
use std::ops::Range;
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
    let spilled = if function.vars.len() > MANY { long_lived(function) } else { vec![] };
    if spilled.len() <= MANY {
        return false;
    }
    let (pointers, numbers): (Vec<_>, Vec<_>) =
        spilled.iter().partition(|&&var| function.vars[var] == Kind::Pointer);
    let (array, deaths) = (function.vars.push(Kind::Pointer), Deaths::new(function, &pointers));
    let area = SpillArea { array, pointers, numbers, deaths };
    for (id, block) in &mut function.blocks {
        area.rewrite(id, block, &mut function.vars);
    }
    let zeros = area.deaths.before.values().flatten().map(Range::len).max().unwrap_or(0);
    let args = [spilled.len() + zeros, 0, 0].map(int).into();
    let make = Instruction { result: Some(array), op: Op::NewArray(ELEMENT), args };
    function.blocks[ENTRY].body.insert(0, make);
    true
}

fn int(n: usize) -> Atom {
    Atom::Int(n as i64)
}

/// The array holds the pointers, then the numbers, then zeros to copy over dead pointers.
struct SpillArea {
    array: Var,
    pointers: Vec<Var>,
    numbers: Vec<Var>,
    deaths: Deaths,
}

impl SpillArea {
    /// The index of a variable's element, and the word within it.
    fn slot(&self, var: Var) -> Option<(usize, u16)> {
        let number =
            || self.numbers.binary_search(&var).ok().map(|at| (self.pointers.len() + at, 1));
        self.pointers.binary_search(&var).ok().map(|at| (at, 0)).or_else(number)
    }

    fn store(&self, (index, word): (usize, u16), value: Atom) -> Instruction {
        let args = smallvec![Atom::Var(self.array), int(index), value];
        Instruction { result: None, op: Op::SetElement(ELEMENT, word), args }
    }

    fn clear(&self, run: &Range<usize>) -> Instruction {
        if run.len() == 1 {
            return self.store((run.start, 0), int(0));
        }
        let (array, zeros) = (Atom::Var(self.array), self.pointers.len() + self.numbers.len());
        let args = smallvec![array, int(zeros), array, int(run.start), int(run.len())];
        Instruction { result: None, op: Op::Runtime("stilt_array_blit"), args }
    }

    /// Goes backwards, so that the last use of a pointer is the first that it meets.
    fn rewrite(&self, id: BlockId, block: &mut Block, vars: &mut PrimaryMap<Var, Kind>) {
        let (mut body, mut met) = (Vec::new(), FxHashSet::default());
        let mut load = |args: &mut [Atom], body: &mut Vec<Instruction>| {
            for atom in args.iter_mut().rev() {
                let Some((var, (index, word))) =
                    atom.var().zip(atom.var().and_then(|it| self.slot(it)))
                else {
                    continue;
                };
                if met.insert(index) && self.deaths.within.contains(&(id, index)) {
                    body.push(self.clear(&(index..index + 1)));
                }
                let result = vars.push(vars[var]);
                *atom = Atom::Var(result);
                let args = smallvec![Atom::Var(self.array), int(index)];
                body.push(Instruction {
                    result: Some(result),
                    op: Op::Element(ELEMENT, word),
                    args,
                });
            }
        };
        let store = |var: Var| Some(self.store(self.slot(var)?, Atom::Var(var)));
        load(&mut block.args, &mut body);
        for mut instruction in std::mem::take(&mut block.body).into_iter().rev() {
            let mut loads = Vec::new();
            load(&mut instruction.args, &mut loads);
            body.extend(
                instruction.result.and_then(store).into_iter().chain([instruction]).chain(loads),
            );
        }
        body.extend(block.params.iter().rev().filter_map(|&param| store(param)));
        body.extend(self.deaths.before[id].iter().map(|run| self.clear(run)));
        body.reverse();
        block.body = body;
    }
}
