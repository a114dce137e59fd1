//! Deep recursions with narrow frames, beside code that needs a wide one.

use super::{Workload, crowd, each, pick};
use fastrand::Rng;

const LEVELS: usize = 2000;

/// `bottom` allocates, so that a collection sees the stack.
const DEFINITIONS: &str = "\
type chain = End | Odd of int * chain | Even of chain * int
let rec size a = function End -> a | Odd (_, c) | Even (c, _) -> size (a + 1) c
let rec opaque k = if k >= 0 then k else 1 + opaque (k + 1)
let bottom k = Array.length (hide (Array.make (input k) k))
";

/// Each defines `go`, calls `wide` once, and has a call waiting for one level in so many.
const RECURSIONS: &[(usize, &str)] = &[
    (1, "let rec go k = if k = 0 then wide k + bottom k else k + go (k - 1)"),
    (1, "let rec go k = if k = 0 then bottom k else let w = wide k in w + go (k - 1)"),
    (1, "let rec go k = if k = 0 then bottom k else let r = go (k - 1) in wide r land 7"),
    (1, "let rec go k = if k = 0 then bottom k else try go (k - 1) + 1 with Exit -> wide k"),
    (
        1,
        "let rec go k = if k = 0 then wide k + bottom k else 1 + other (k - 1)
and other k = if k = 0 then bottom k else 2 + go (k - 1)",
    ),
    (
        1,
        "let self = ref abs
let go k = if k = 0 then wide k + bottom k else 1 + !self (k - 1)
let () = self := go",
    ),
    (
        1,
        "let rec fold f k = if k = 0 then bottom k else f k (fold f (k - 1))
let go k = fold (fun k a -> wide k + a) k",
    ),
    (
        1,
        "let rec go k = if k = 0 then bottom k else step (k - 1 + (wide k land input 0))
and step k = 1 + go k",
    ),
    (
        1,
        "let rec odd k = if k = 0 then Odd (wide k + bottom k, End) else Odd (k, even (k - 1))
and even k = if k = 0 then Odd (bottom k, End) else Even (odd (k - 1), k)
let go k = size 0 (odd k)",
    ),
    (
        2,
        "let rec make k = if k = 0 then Odd (wide k + bottom k, End)
  else if k land 1 = 1 then hide make (k - 1)
  else if k land 2 = 0 then Odd (k, make (k - 1)) else Odd (0, make (k - 1))
let go k = size 0 (make k)",
    ),
    (
        LEVELS,
        "let rec make k = if k = 0 then Odd (wide k + bottom k, End)
  else if k = 7 || k = 1999 then Odd (k, make (k - 1)) else skip (k - 1)
and skip k = if k land 1 = 0 then make k else hide make k
let go k = size 0 (make k)",
    ),
    (
        LEVELS,
        "let rec go k = if k = 0 then wide k + bottom k else other (k - 1)
and other k = if k land 1 = 0 then go k else hide go k",
    ),
];

pub fn shape(rng: &mut Rng) -> Workload {
    let count = if rng.bool() { rng.usize(10..30) } else { rng.usize(30..80) };
    let (levels, recursion) = match rng.u8(..12) {
        0 => (1, long_sum(rng, count)),
        1 => (1, wide_record(count)),
        2 => (1, small_but_wide(rng)),
        3 => (1, wide_before_a_tail_call(rng, count)),
        _ => {
            let ((levels, recursion), (bindings, sum)) = (pick(rng, RECURSIONS), crowd(rng, count));
            (levels, format!("let wide k =\n{bindings}  {sum}\n{recursion}"))
        }
    };
    let go = pick(rng, &["go", "hide go"]);
    let text = format!("{DEFINITIONS}{recursion}\nlet () = print_int ({go} (hide {LEVELS}))\n");
    Workload { text, depth: LEVELS / levels, heap: LEVELS * 32 }
}

/// One value waits for the call, but it is computed from many, by steps that cannot fail.
fn long_sum(rng: &mut Rng, count: usize) -> String {
    let (item, operator, to_int) = pick(rng, &[("0", " lxor ", ""), ("0.", " +. ", "truncate")]);
    let sum = each(count, operator, |i| format!("items.({i})"));
    format!(
        "let items = hide (Array.make {count} {item})
let rec go k = if k = 0 then bottom k else let s = {sum} in let r = go (k - 1) in r + {to_int} s"
    )
}

/// One record waits for the call, and all its fields are read both before and after.
fn wide_record(count: usize) -> String {
    let fields = |rest: &str| each(count, "; ", |i| format!("f{i} {rest}"));
    let sum = each(count, " + ", |i| format!("r.f{i}"));
    format!(
        "type wide = {{ {} }}
let rec deep r k = if k = 0 then bottom k else let below = deep r (k - 1 + {sum}) in below + {sum}
let go k = deep (hide {{ {} }}) k",
        fields(": int"),
        fields("= input 0")
    )
}

/// The base case is short enough to be copied, and has two callers.
fn small_but_wide(rng: &mut Rng) -> String {
    let count = rng.usize(20..24);
    let (open, close) = ("opaque k lxor (".repeat(count - 1), ")".repeat(count - 1));
    format!(
        "let wide k = {open}opaque k{close}
let rec go k = if k = 0 then wide k + bottom k else k + go (k - 1)
let () = print_int (hide wide 1)"
    )
}

/// The wide frame is given up before the narrow one waits.
fn wide_before_a_tail_call(rng: &mut Rng, count: usize) -> String {
    let (bindings, sum) = crowd(rng, count);
    format!(
        "let rec go k = if k = 0 then bottom k else\n{bindings}  step (k - 1 + ({sum} land input 0))
and step k = 1 + go k"
    )
}
