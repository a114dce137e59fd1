//! A function's tail calls of itself become jumps.

use super::edit::{split_entry, tail_call};
use crate::ir::{Exit, Function, FunctionId};

pub fn run(id: FunctionId, function: &mut Function) -> bool {
    let again = tail_call(id);
    if function.blocks.values().all(|block| block.exit != again) {
        return false;
    }
    let head = split_entry(function);
    function
        .blocks
        .values_mut()
        .filter(|block| block.exit == again)
        .for_each(|it| it.exit = Exit::Jump(head));
    true
}
