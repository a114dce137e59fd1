//! A function's tail calls of itself become jumps.

use super::edit::{is_tail_call, split_entry};
use crate::ir::{Exit, Function, FunctionId};

pub fn run(id: FunctionId, function: &mut Function) -> bool {
    let again = |exit: &Exit| exit.callee() == Some(id) && is_tail_call(exit);
    if function.blocks.values().all(|block| !again(&block.exit)) {
        return false;
    }
    let head = split_entry(function);
    function
        .blocks
        .values_mut()
        .filter(|block| again(&block.exit))
        .for_each(|it| it.exit = Exit::Jump(head));
    true
}
