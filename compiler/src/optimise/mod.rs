//! The optimiser: a list of passes over the IR, which ends by giving closures their flat form.
//!
//! No pass changes what a program prints or how it ends, stack and heap limits aside. Each takes
//! and leaves functions that are *clean* (see [`clean`]), and each that copies code has a budget.

mod clean;
mod closures;
mod edit;
mod evaluate;
mod fold;
mod globals;
mod handlers;
mod higher_order;
mod inline;
mod objects;
mod params;
mod park;
mod prune;
mod ranges;
mod recursion;
mod select;
mod sink;
mod tail_calls;
mod tail_cons;
#[cfg(test)]
mod tests;
mod thread;

use crate::ir::verify::verify;
use crate::ir::{Function, FunctionId, Module};

struct Pass {
    name: &'static str,
    run: fn(&mut Module),
}

macro_rules! passes {
    ($($constant:ident $name:literal $run:expr;)*) => {
        $(const $constant: Pass = Pass { name: $name, run: $run };)*
    };
}

passes! {
    CLEAN "clean" |module| module.functions.values_mut().for_each(clean::clean);
    PRUNE "prune" prune::run;
    CLOSURES "closures" closures::run;
    LOOPS "loops" |module| each_function(module, tail_calls::run);
    SIMPLIFY "simplify" |module| module.functions.keys().for_each(|id| settle(module, id));
    SELECT "select" |module| each_function(module, |_, function| select::run(function));
    GLOBALS "globals" globals::run;
    INLINE "inline" inline::small_functions;
    ABSORB "absorb" inline::sole_calls;
    HIGHER_ORDER "higher-order" higher_order::run;
    PARAMS "params" params::run;
    HANDLERS "handlers" handlers::run;
    TAIL_CONS "tail-cons" tail_cons::run;
    ROTATE "rotate" thread::rotate_loops;
    RECURSION "recursion" recursion::run;
    RANGES "ranges" ranges::run;
    ASSUMPTIONS "assumptions" |module| each_function(module, |_, it| recursion::drop_assumptions(it));
    PARK "park" |module| each_function(module, |_, function| park::run(function));
    SINK "sink" |module| each_function(module, |_, function| sink::run(function));
}

/// What the back end cannot do without.
const PLAIN: &[Pass] = &[CLEAN, PRUNE, LOOPS, CLOSURES, PARK];

#[rustfmt::skip]
const OPTIMISING: &[Pass] = &[
    CLEAN, PRUNE, SIMPLIFY,
    // Wrappers go first, which shows the constants and closures that reach each function.
    GLOBALS, INLINE, PRUNE, GLOBALS, HIGHER_ORDER, PRUNE, PARAMS,
    // Specialised functions call known ones, and most have one caller.
    INLINE, PRUNE, ABSORB, PRUNE,
    // That may have shown more closures, so once again.
    GLOBALS, HIGHER_ORDER, PRUNE, PARAMS, HANDLERS, INLINE, PRUNE,
    // With sinking done, a constructor stands right after the call that it wraps.
    SINK, TAIL_CONS, CLOSURES, PRUNE, INLINE, PRUNE, ABSORB, PRUNE, HANDLERS,
    // A rotated loop starts with its test, which is then a base case to peel off.
    ROTATE, RECURSION, PRUNE,
    RANGES, ASSUMPTIONS, SELECT, SINK, PARK, PRUNE,
];

#[derive(Clone, Copy)]
pub struct Settings<'s> {
    pub optimise: bool,
    /// Passes to leave out, by name.
    pub skip: &'s [String],
    /// Whether to check the IR after each pass.
    pub verify: bool,
}

/// Fails only if the verifier finds a fault, or a pass to skip is unknown.
pub fn optimise(module: &mut Module, settings: Settings) -> Result<(), String> {
    let optional = |name: &str| {
        OPTIMISING.iter().any(|it| it.name == name) && PLAIN.iter().all(|it| it.name != name)
    };
    if let Some(name) = settings.skip.iter().find(|name| !optional(name)) {
        return Err(format!("there is no optional pass called `{name}`"));
    }
    let passes = if settings.optimise { OPTIMISING } else { PLAIN };
    for pass in passes.iter().filter(|pass| !settings.skip.iter().any(|name| name == pass.name)) {
        (pass.run)(module);
        if settings.verify {
            verify(module).map_err(|fault| {
                format!("a fault in Stilt, after its pass `{}`: {fault}", pass.name)
            })?;
        }
    }
    Ok(())
}

/// Runs a pass that says whether it changed the function.
fn each_function(module: &mut Module, pass: fn(FunctionId, &mut Function) -> bool) {
    for (id, function) in &mut module.functions {
        if pass(id, function) {
            clean::clean(function);
        }
    }
}

/// Simplifies a function, which may turn out to be a loop. Passes do this to what they change.
fn settle(module: &mut Module, id: FunctionId) {
    let mut function = module.take(id);
    simplify(&mut function, module);
    if tail_calls::run(id, &mut function) {
        simplify(&mut function, module);
    }
    module.functions[id] = function;
}

/// The local passes, which feed each other.
fn simplify(function: &mut Function, module: &mut Module) {
    const ROUNDS: usize = 4;
    clean::clean(function);
    for round in 1..=ROUNDS {
        if fold::run(function, module) {
            clean::clean(function);
        }
        if round == ROUNDS || !(objects::run(function) || thread::run(function)) {
            break;
        }
        clean::clean(function);
    }
}
