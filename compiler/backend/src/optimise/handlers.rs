//! Takes the handler off each call that cannot raise.

use super::settle;
use crate::ir::calls::Effect;
use crate::ir::{Exit, Module};
use cranelift_entity::EntitySet;

pub fn run(module: &mut Module) {
    let raising = Effect::raising(module);
    let mut changed = EntitySet::new();
    for (id, function) in &mut module.functions {
        for block in function.blocks.values_mut() {
            if let Exit::Call(call) = &mut block.exit {
                changed.extend(call.handler.take_if(|_| !raising.of(call.callee)).map(|_| id));
            }
        }
    }
    settle(module, changed.iter());
}
