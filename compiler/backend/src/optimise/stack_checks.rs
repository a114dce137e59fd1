//! Lets a program catch `Stack_overflow`. A function whose frames pile up tests the stack pointer as
//! it is entered, if a call under a handler of that exception may lead to it. No other code pays.

use super::clean::clean;
use super::edit::split_entry;
use super::frames::{Recursions, calls};
use crate::ir::calls::{Effect, escaping};
use crate::ir::op::{Comparison, Op};
use crate::ir::{ENTRY, Exit, FunctionId, GlobalId, Kind, MAIN, Module, UNCAUGHT};
use cranelift_entity::EntitySet;
use smallvec::smallvec;

pub fn run(module: &mut Module) {
    let Some(exception) = module.stack_overflow.clone() else { return };
    let guarded = under_handlers(module);
    let checked: Vec<_> = piling(module).iter().filter(|&id| guarded.contains(id)).collect();
    if checked.is_empty() {
        return;
    }
    let (exception, end) = (module.statics.add(exception), ask_at_start(module, "stilt_stack_end"));
    for id in checked {
        let function = &mut module.functions[id];
        let body = split_entry(function);
        let [passed, failed] = [(); 2].map(|()| function.add_block([]));
        let args = std::mem::take(&mut function.blocks[ENTRY].args);
        function.end(passed, Exit::Jump(body), args);
        let both = [Op::Global(end), Op::StackPointer]
            .map(|op| function.compute(ENTRY, Kind::Int, op, smallvec![]));
        let fits =
            function.compute(ENTRY, Kind::Int, Op::Compare(Comparison::Less), both[..].into());
        function.end(ENTRY, Exit::Branch(passed, failed), smallvec![fits]);
        let site =
            function.compute(failed, Kind::Int, Op::Runtime("stilt_stack_blame"), smallvec![]);
        function.end(failed, Exit::Raise, smallvec![exception, site]);
        clean(function);
    }
}

/// The calls that may come to raise it. Their handlers must stay.
pub fn may_overflow(module: &Module) -> Option<Effect> {
    module.stack_overflow.as_ref().map(|_| Effect::entering(module, &piling(module)))
}

/// A global for an int that a function of the runtime gives.
pub fn ask_at_start(module: &mut Module, name: &'static str) -> GlobalId {
    let (global, main) = (module.globals.push(Kind::Int), &mut module.functions[MAIN]);
    split_entry(main);
    let answer = main.compute(ENTRY, Kind::Int, Op::Runtime(name), smallvec![]);
    main.perform(ENTRY, Op::SetGlobal(global), &[answer]);
    clean(main);
    global
}

fn piling(module: &Module) -> EntitySet<FunctionId> {
    let (recursions, mut found) = (Recursions::new(module), EntitySet::new());
    found.extend(
        module.functions.iter().filter(|&(id, it)| recursions.piles_up(id, it)).map(|it| it.0),
    );
    found
}

/// The functions that a guarded call may lead to.
fn under_handlers(module: &Module) -> EntitySet<FunctionId> {
    let all = module.functions.values().flat_map(calls);
    let mut pending: Vec<_> = all.filter(|call| call.is_guarded).map(|call| call.callee).collect();
    let (mut found, mut closures) = (EntitySet::new(), escaping(module));
    [MAIN, UNCAUGHT].into_iter().for_each(|id| _ = closures.remove(id));
    while let Some(callee) = pending.pop() {
        match callee {
            None => pending.extend(std::mem::take(&mut closures).iter().map(Some)),
            Some(id) if found.insert(id) => {
                pending.extend(calls(&module.functions[id]).map(|it| it.callee))
            }
            Some(_) => {}
        }
    }
    found
}
