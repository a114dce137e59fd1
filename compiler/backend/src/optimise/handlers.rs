//! Takes the handler off each call that cannot raise.

use super::{settle, stack_checks};
use crate::ir::calls::Effect;
use crate::ir::{Exit, Module};
use cranelift_entity::EntitySet;

pub fn run(module: &mut Module) {
    let raising = Effect::raising(module);
    let overflowing = stack_checks::may_overflow(module);
    let may_raise =
        |callee| raising.of(callee) || overflowing.as_ref().is_some_and(|it| it.of(callee));
    let mut changed = EntitySet::new();
    for (id, function) in &mut module.functions {
        for block in function.blocks.values_mut() {
            if let Exit::Call(call) = &mut block.exit {
                changed.extend(call.handler.take_if(|_| !may_raise(call.callee)).map(|_| id));
            }
        }
    }
    settle(module, changed.iter());
}
