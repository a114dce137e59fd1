//! Does two turns at once of a loop that computes floats from array elements and stores them.
//!
//! Each float is computed as it was, so the results are the same to the last bit. The new loop runs
//! first, and leaves at least one turn to the old. It does not run if a turn might store what its
//! neighbour reads or stores.

use super::counter::{Counter, Linear};
use super::{Guard, Loop, MODEST, inner_loops};
use crate::ir::op::{Binary, Comparison, Op, Unary};
use crate::ir::{Atom, BlockId, Exit, Function, Instruction, Kind, Var};
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use stilt_runtime::abi::Shape;

const MAX_SIZE: usize = 80;
const MAX_CLASHES: usize = 8;
const FLOATS: Shape = Shape { words: 1, pointers: 0 };

#[derive(Clone, Copy, PartialEq)]
struct Access {
    array: Atom,
    index: Linear,
}

struct Plan {
    blocks: Vec<BlockId>,
    counter: Counter,
    instructions: Vec<Instruction>,
    /// The pairs of accesses that must not be to neighbouring elements.
    clashes: Vec<[Access; 2]>,
}

pub fn run(function: &mut Function) -> bool {
    let plans: Vec<_> = inner_loops(function, MAX_SIZE).iter().filter_map(Plan::new).collect();
    plans.iter().for_each(|plan| plan.carry_out(function));
    !plans.is_empty()
}

fn is_on_floats(op: Op) -> bool {
    use {Binary::*, Unary::*};
    matches!(op, Op::Unary(FloatNegate | FloatAbs | SquareRoot))
        || matches!(op, Op::Binary(FloatAdd | FloatSubtract | FloatMultiply | FloatDivide))
}

impl Plan {
    fn new(body: &Loop) -> Option<Self> {
        let (function, counter) = (body.function, body.counter()?);
        let block = |id: BlockId| &function.blocks[id];
        let is_straight =
            |&id: &BlockId| id == counter.test || matches!(block(id).exit, Exit::Jump(_));
        let params: usize = body.blocks.iter().map(|&id| block(id).params.len()).sum();
        if counter.step != 1 || params != 1 || !body.blocks.iter().all(is_straight) {
            return None;
        }
        let (mut loads, mut stores) = (Vec::new(), Vec::new());
        let is_test =
            |it: &&Instruction| it.result.map(Atom::Var) == Some(block(counter.test).args[0]);
        let instructions: Vec<_> = body.instructions().filter(|it| !is_test(it)).cloned().collect();
        for Instruction { result, op, args } in &instructions {
            let value = result.map(Atom::Var).or(args.last().copied())?;
            let access = || {
                let index = body.linear(args[1]).filter(|it| !it.falls)?;
                let suits = body.is_invariant(args[0]) && function.kind(value) == Kind::Float;
                suits.then_some(Access { array: args[0], index })
            };
            match *op {
                Op::Element(FLOATS, _) => loads.push(access()?),
                Op::SetElement(FLOATS, _) => stores.push(access()?),
                Op::Binary(Binary::Add | Binary::Subtract) => _ = body.linear(value)?,
                _ => is_on_floats(*op).then_some(())?,
            }
        }
        let clashes = clashes(&stores, &loads)?;
        (!stores.is_empty()).then(|| Self {
            blocks: body.blocks.clone(),
            counter,
            instructions,
            clashes,
        })
    }

    fn carry_out(&self, function: &mut Function) {
        let Counter { offset, limit, comparison, .. } = self.counter;
        let comparison =
            if comparison == Comparison::NotEqual { Comparison::Less } else { comparison };
        let (header, start) = (self.blocks[0], function.blocks.next_key());
        for (id, block) in &mut function.blocks {
            if block.exit == Exit::Jump(header) && !self.blocks.contains(&id) {
                block.exit = Exit::Jump(start);
            }
        }
        let mut guard = Guard::new(function, header);
        let first = guard.fallback.1[0];
        let (tested, last) = (guard.plus(first, offset), guard.plus(limit, -1));
        guard.require(Comparison::Below, last, Atom::Int(MODEST));
        guard.require(comparison, tested, last);
        self.clashes.iter().for_each(|&clash| require_apart(&mut guard, clash));
        let stop = guard.plus(last, -offset);

        let again = guard.function.add_block([Kind::Int]);
        let counter = Atom::Var(guard.function.blocks[again].params[0]);
        self.write_body(guard.function, [guard.here, again], counter);
        guard.function.end(guard.here, Exit::Jump(again), smallvec![first]);
        guard.here = again;
        let next = guard.plus(counter, 2);
        guard.fallback.1[0] = next;
        guard.require(comparison, next, stop);
        guard.function.end(guard.here, Exit::Jump(again), smallvec![next]);
    }

    /// The floats from outside the loop are made pairs before it.
    fn write_body(&self, function: &mut Function, [before, block]: [BlockId; 2], counter: Atom) {
        let mut renamed =
            FxHashMap::<Atom, Atom>::from_iter([(Atom::Var(self.counter.var), counter)]);
        for Instruction { result, op, args } in &self.instructions {
            let rename = |&arg: &Atom| match function.kind(arg) {
                Kind::Float => *renamed.entry(arg).or_insert_with(|| {
                    function.compute(before, Kind::Pair, Op::Unary(Unary::Twice), smallvec![arg])
                }),
                _ => renamed.get(&arg).copied().unwrap_or(arg),
            };
            let args = args.iter().map(rename).collect();
            let widen =
                |var: Var| if function.vars[var] == Kind::Float { Kind::Pair } else { Kind::Int };
            match result.map(|var| (var, widen(var))) {
                Some((var, kind)) => {
                    _ = renamed.insert(Atom::Var(var), function.compute(block, kind, *op, args))
                }
                None => function.perform(block, *op, &args),
            }
        }
    }
}

/// Gives nothing if one is sure to happen, or there are too many to test.
fn clashes(stores: &[Access], loads: &[Access]) -> Option<Vec<[Access; 2]>> {
    let mut clashes = Vec::new();
    for (at, &store) in stores.iter().enumerate() {
        for &other in stores[..at].iter().chain(loads) {
            let in_step = store.index.base == other.index.base;
            if in_step && store.index.offset.abs_diff(other.index.offset) != 1 {
                continue;
            } else if in_step && store.array == other.array {
                return None;
            } else if !clashes.contains(&[store, other]) {
                clashes.push([store, other]);
            }
        }
    }
    (clashes.len() <= MAX_CLASHES).then_some(clashes)
}

fn require_apart(guard: &mut Guard, [a, b]: [Access; 2]) {
    if a.index.base == b.index.base {
        return guard.require(Comparison::NotEqual, a.array, b.array);
    }
    let [here, there] = [a, b].map(|access| access.index.at(guard, Atom::Int(0)));
    let distance = guard.int(Binary::Subtract, here, there);
    // It is 1 or -1 if this is 0 or 2.
    let raised = guard.plus(distance, 1);
    let far = guard.int(Binary::And, raised, Atom::Int(!2));
    let other_array = guard.compare(Comparison::NotEqual, a.array, b.array);
    let apart = guard.int(Binary::Or, far, other_array);
    guard.require(Comparison::NotEqual, apart, Atom::Int(0));
}
