//! The optimiser: a list of passes over the IR, one of which gives closures their flat form.
//!
//! No pass changes what a program prints or how it ends, keeps a dead object alive while the heap
//! grows, or moves wide code into the [`frames`] of a recursion. Each takes and leaves functions
//! that are *clean* (see [`clean`]), and each that copies code has a budget.

mod clean;
mod closures;
mod dispatch;
mod edit;
mod evaluate;
mod extensions;
mod flow;
mod fold;
mod frames;
mod globals;
mod handlers;
mod higher_order;
mod inline;
mod local;
mod looping;
mod objects;
mod outline;
mod params;
mod pin;
mod prune;
mod ranges;
mod recursion;
mod select;
mod sink;
mod spill;
mod stack_checks;
mod tail_calls;
mod tail_cons;
#[cfg(test)]
mod tests;
mod thread;

pub use frames::Recursions;

use crate::ir::Module;
use crate::ir::verify::verify;
use local::{each_function, settle};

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
    CLEAN "clean" |module| each_function(module, |_, _| true);
    PRUNE "prune" prune::run;
    CLOSURES "closures" closures::run;
    LOOPS "loops" |module| each_function(module, tail_calls::run);
    SIMPLIFY "simplify" |module| settle(module, module.functions.keys());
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
    EXTENSIONS "extensions" |module| each_function(module, |_, function| extensions::run(function));
    ASSUMPTIONS "assumptions" |module| each_function(module, |_, it| recursion::drop_assumptions(it));
    SPILL "spill" |module| each_function(module, |_, function| spill::run(function));
    STACK_CHECKS "stack-checks" stack_checks::run;
    SINK "sink" sink::run;
    PIN "pin" pin::run;
    OUTLINE "outline" outline::run;
    DISPATCH "dispatch" dispatch::run;
    HOIST "hoist" looping::hoist::run;
    VECTORS "vectors" |module| each_function(module, |_, function| looping::vectors::run(function));
    RELOAD "reload" looping::reload::run;
}

/// What the back end cannot do without.
const PLAIN: &[Pass] = &[CLEAN, PRUNE, LOOPS, CLOSURES, STACK_CHECKS, SPILL];

#[rustfmt::skip]
const OPTIMISING: &[Pass] = &[
    CLEAN, PRUNE, SIMPLIFY,
    // Wrappers go first, which shows the constants and closures that reach each function.
    GLOBALS, INLINE, PRUNE, GLOBALS, HIGHER_ORDER, PRUNE, PARAMS,
    // Specialised functions call known ones, and most have one caller.
    INLINE, PRUNE, ABSORB, PRUNE,
    // That may have shown more closures, so once again.
    GLOBALS, HIGHER_ORDER, PRUNE, PARAMS, HANDLERS, OUTLINE, INLINE, PRUNE,
    // With sinking done, a constructor stands right after the call that it wraps.
    SINK, TAIL_CONS, CLOSURES, PRUNE, INLINE, PRUNE, ABSORB, PRUNE,
    // Now the size of each closure's code is known.
    DISPATCH, INLINE, PRUNE, HANDLERS,
    // A rotated loop starts with its test, which is then a base case to peel off.
    ROTATE, RECURSION, PRUNE,
    RANGES, ASSUMPTIONS, HOIST, EXTENSIONS, SELECT, SINK, PIN, STACK_CHECKS, SPILL,
    // No other pass knows pairs of floats, or leaves a reload where it is.
    VECTORS, RELOAD, PRUNE,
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
