//! Optimised code must not need more room than plain code, but for what the manual allows.
//!
//! Each program has one shape that tempts a pass to keep an object or to widen a frame. It runs
//! under `STILT_GC_STRESS`, where collections come so often that they see the true peaks.

mod heap;
mod stack;

use crate::support::{Engine, Job, Sandbox};
use crate::{NOTES_FILE, each_seed};
use fastrand::Rng;

/// The bytes by which a frame of a recursion may outgrow the plain one.
const WIDER: usize = 96;
/// For what does not grow with the run: the frames outside a recursion, and half-empty lines.
const SLACK: usize = 8 << 10;

/// `input` and `hide` give values that the optimiser knows nothing about.
const PRELUDE: &str = "\
let inputs = [|0; 1; 2; 3|]
let input i = inputs.(i land 3)
let hide x = (Array.make 2 x).(input 1)
";

struct Workload {
    text: String,
    /// How many calls wait for each other at the deepest.
    depth: usize,
    /// A bound on the live bytes, which plain code must keep too.
    heap: usize,
}

/// In bytes.
#[derive(Debug)]
struct Peaks {
    heap: usize,
    stack: usize,
}

#[test]
fn optimised_code_needs_no_more_room() {
    each_seed("STILT_ROOM_COUNT", 120, |sandbox, seed| {
        let rng = &mut Rng::with_seed(seed);
        let shape = if seed % 2 == 0 { heap::shape(rng) } else { stack::shape(rng) };
        let text = format!("{PRELUDE}{}", shape.text);
        sandbox.write(NOTES_FILE, &text);
        check(sandbox, &shape).map(|()| "within bounds").map_err(|fault| format!("{fault}\n{text}"))
    });
}

fn check(sandbox: &Sandbox, shape: &Workload) -> Result<(), String> {
    let (expected, plain) = measure(sandbox, Engine::UNOPTIMISED_STRESS)?;
    let (found, optimised) = measure(sandbox, Engine::STRESS)?;
    // A cell that is made before its call waits on the heap, and then the stack is spared.
    let spared = plain.stack.saturating_sub(optimised.stack);
    let fault = if found != expected {
        "the outputs differ"
    } else if plain.heap.max(optimised.heap) > shape.heap + SLACK {
        "dead objects are kept"
    } else if optimised.heap > plain.heap + spared + SLACK {
        "optimised code needs more heap"
    } else if optimised.stack > plain.stack + shape.depth * WIDER + SLACK {
        "optimised code needs more stack"
    } else if plain.stack < shape.depth * 16 {
        "no collection saw the deepest call"
    } else {
        return Ok(());
    };
    Err(format!("{fault}: plain {plain:?}, optimised {optimised:?}"))
}

fn measure(sandbox: &Sandbox, engine: Engine) -> Result<(String, Peaks), String> {
    let ran = sandbox.run(engine, &Job::new(NOTES_FILE).with_variable("STILT_GC_STATS", "1"));
    let bytes = |of: &str| {
        let (before, _) = ran.stderr.rsplit_once(&format!(" KB of {of}"))?;
        Some(before.rsplit(' ').next()?.parse::<usize>().ok()? << 10)
    };
    match (ran.status, bytes("live heap"), bytes("stack")) {
        (0, Some(heap), Some(stack)) => Ok((ran.text(), Peaks { heap, stack })),
        _ => Err(format!("{}: status {}\n{}", engine.name, ran.status, ran.stderr)),
    }
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// The texts for `0..count`, joined.
fn each(count: usize, separator: &str, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(separator)
}

/// Bindings of this many values, and an int that needs them all at once.
fn crowd(rng: &mut Rng, count: usize) -> (String, String) {
    let (make, read) =
        pick(rng, &[("input", ""), ("float @@ input", "truncate"), ("hide @@ ref @@ input", "!")]);
    let bindings = each(count, "", |i| format!("  let v{i} = {make} (k + {i}) in\n"));
    (bindings, format!("({})", each(count, " + ", |i| format!("{read} v{}", count - 1 - i))))
}
