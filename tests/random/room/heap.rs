//! Programs that look at an object, let it die, and then grow a long chain from a node that it
//! held. Only the end of the chain is alive, unless something still keeps the object.

use super::{Workload, crowd, pick};
use fastrand::Rng;

const LINKS: usize = 4000;

const DEFINITIONS: &str = "\
type node = { v : int; mutable next : node option }
type tree = Leaf of node | Pair of int * node | Fork of tree * node
let link n = let m = { v = n.v + 1; next = None } in n.next <- Some m; m
let rec walk n k = if k = 0 then n.v else walk (link n) (k - 1)
let fresh () = { v = input 1; next = None }
";

/// An object `h` that holds the node `n`, how to get the node back, and ways to see a truth in it.
const HOLDERS: &[(&str, &str, &[&str])] = &[
    ("n", "h", &["h.v > 0", "h == fresh ()", "h != fresh ()"]),
    ("[n]", "List.hd h", &["h == []", "h <> []", "(match h with [] -> true | _ -> false)"]),
    ("Some n", "Option.get h", &["Option.is_none h", "Option.is_some h"]),
    ("[|n; n|]", "h.(0)", &["Array.length h = 2", "h == hide h"]),
    ("[(input 2, n)]", "snd (List.hd h)", &["fst (List.hd h) > 1"]),
    (
        "Pair (input 2, n)",
        "(match h with Leaf n | Pair (_, n) | Fork (_, n) -> n)",
        &["(match h with Leaf _ -> false | _ -> true)"],
    ),
];

/// Ways to grow `k` links from `first`, where `NODE` gets the node from the object again.
const GROWTHS: &[&str] = &[
    "walk first k",
    "hide walk first k",
    "if k > 0 then walk first k else 0",
    "if k < 0 then (NODE).v else walk first k",
    "try walk first k with Exit -> k",
    "let at = ref first in for _ = 1 to k do at := link !at done; !at.v",
    "if k = 0 then 0 else (let at = ref first in while !at.v < k do at := link !at done; !at.v)",
    "let s = ref 0 in for _ = 0 to input 2 do s := !s + (NODE).v done; !s + walk first k",
    "let n = (NODE).v in let f j = let r = walk first j in r + n in hide f k",
];

/// What comes after, with the truth `seen`, the int `number` and the result `r`.
const USES: &[&str] = &[
    "if seen then r else r + 1",
    "if not seen then (print_int r; 0) else r",
    "r + Bool.to_int (not seen)",
    "r + Bool.to_int (hide (not seen))",
    "r + number",
    "if r > 5 then number else 0",
];

pub fn shape(rng: &mut Rng) -> Workload {
    let (holder, node, looks) = pick(rng, HOLDERS);
    let (look, growth, after) = (pick(rng, looks), pick(rng, GROWTHS), pick(rng, USES));
    let growth = growth.replace("NODE", node);
    let count = if rng.u8(..4) == 0 { rng.usize(330..400) } else { rng.usize(1..4) };
    let (bindings, sum) = crowd(rng, count);
    let (early, late) = if rng.bool() { (&*sum, "v0") } else { ("0", &*sum) };
    let go = pick(rng, &["go", "hide go"]);
    let text = format!(
        "{DEFINITIONS}let go h k =
  let first = {node} in
{bindings}  let early = {early} in
  let seen = {look} and number = ({node}).v in
  let r = {growth} in
  let result = {after} in
  ignore (hide {late}); result + early
let run k = print_int ({go} (let n = fresh () in hide ({holder})) k)
let () = run (input 1); run {LINKS}
"
    );
    // A value of the crowd may have a cell, a place in an array, and a line half used.
    Workload { text, depth: 0, heap: count * 64 }
}
