//! A branch that only chooses between two ints, as `min` and `abs` do, becomes a conditional
//! move, which cannot be mispredicted.

use crate::ir::op::{Binary, Op};
use crate::ir::{Block, Exit, Function, Kind};

/// Whether doing the work of an arm regardless costs next to nothing.
fn is_cheap(arm: &Block) -> bool {
    use Binary::*;
    arm.body.len() <= 1
        && arm.body.iter().all(|it| matches!(it.op, Op::Binary(Add | Subtract | And | Or | Xor)))
}

pub fn run(function: &mut Function) -> bool {
    let mut changed = false;
    for id in function.blocks.keys() {
        let Exit::Branch(yes, no) = function.blocks[id].exit else { continue };
        let [first, second] = [yes, no].map(|arm| &function.blocks[arm]);
        let rejoin =
            matches!(first.exit, Exit::Jump(_) | Exit::Return) && first.exit == second.exit;
        if !rejoin || !is_cheap(first) || !is_cheap(second) {
            continue;
        }
        let differing: Vec<_> =
            (0..first.args.len()).filter(|&at| first.args[at] != second.args[at]).collect();
        let kinds = match first.exit {
            Exit::Jump(join) => function.kinds(&function.blocks[join].params),
            _ => function.results.clone(),
        };
        let [at] = differing[..] else { continue };
        if kinds[at] != Kind::Int {
            continue;
        }
        let [mut first, second] = [yes, no].map(|arm| std::mem::take(&mut function.blocks[arm]));
        let choice = [function.blocks[id].args[0], first.args[at], second.args[at]];
        function.blocks[id].body.extend(first.body.into_iter().chain(second.body));
        first.args[at] = function.compute(id, Kind::Int, Op::Select, choice.into());
        function.end(id, first.exit, first.args);
        changed = true;
    }
    changed
}
