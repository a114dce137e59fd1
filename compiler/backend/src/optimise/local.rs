//! Runs the passes that look at one function at a time, on several functions at once.

use super::clean::clean;
use super::{fold, objects, tail_calls, thread};
use crate::ir::statics::Extended;
use crate::ir::{Function, FunctionId, Module};
use cranelift_entity::PrimaryMap;

/// Runs a pass that says whether it changed the function, and cleans those that it did.
pub fn each_function(module: &mut Module, pass: impl Fn(FunctionId, &mut Function) -> bool + Sync) {
    let size = module.functions.values().map(Function::weight).sum();
    let run = |(): &mut (), (id, function): (FunctionId, &mut Function)| {
        if pass(id, function) {
            clean(function);
        }
    };
    module.workers.map(size, module.functions.iter_mut(), || (), run);
}

/// Runs such a pass on some functions, each with its own `Plan`, and settles those it changes.
pub fn change<Plan: Send>(
    module: &mut Module,
    plans: impl IntoIterator<Item = (FunctionId, Plan)>,
    pass: impl Fn(Plan, &mut Function) -> bool + Sync,
) {
    let jobs: Vec<_> = plans.into_iter().map(|(id, plan)| (id, plan, module.take(id))).collect();
    let size = jobs.iter().skip(1).map(|(.., function)| function.weight()).sum();
    let run = |(): &mut (), (id, plan, mut function)| {
        let mut statics = Extended::new(&module.statics);
        if pass(plan, &mut function) {
            simplify(&mut function, &module.functions, &mut statics);
            if tail_calls::run(id, &mut function) {
                simplify(&mut function, &module.functions, &mut statics);
            }
        }
        (id, function, statics.added)
    };
    for (id, mut function, added) in module.workers.map(size, jobs.into_iter(), || (), run) {
        module.statics.adopt(added, &mut function);
        module.functions[id] = function;
    }
}

/// Simplifies functions, which may turn out to be loops. Passes do this to what they change.
pub fn settle(module: &mut Module, ids: impl IntoIterator<Item = FunctionId>) {
    change(module, ids.into_iter().map(|id| (id, ())), |(), _| true);
}

/// The local passes, which feed each other.
fn simplify(
    function: &mut Function,
    others: &PrimaryMap<FunctionId, Function>,
    statics: &mut Extended,
) {
    const ROUNDS: usize = 4;
    clean(function);
    for round in 1..=ROUNDS {
        if fold::run(function, others, statics) {
            clean(function);
        }
        if round == ROUNDS || !(objects::run(function) || thread::run(function)) {
            break;
        }
        clean(function);
    }
}
