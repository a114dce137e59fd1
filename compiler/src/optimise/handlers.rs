//! Takes the handler off each call that cannot raise.

use super::settle;
use crate::ir::calls::Effect;
use crate::ir::{Exit, Module};

pub fn run(module: &mut Module) {
    let raising = Effect::raising(module);
    for id in module.functions.keys() {
        let mut changed = false;
        for block in module.functions[id].blocks.values_mut() {
            if let Exit::Call(call) = &mut block.exit {
                changed |= call.handler.take_if(|_| !raising.of(call.callee)).is_some();
            }
        }
        if changed {
            settle(module, id);
        }
    }
}
