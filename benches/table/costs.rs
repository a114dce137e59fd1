//! The price of the features that change how the rest of a program is compiled.

use crate::STILT;
use crate::measure::{measure, median};
use crate::report::table;
use std::fs;

/// Half of the searches fail. A line before it defines `key`.
const TABLES: &str = "
let keys = Array.init 200_000 (fun i -> key (i * 7919))
let fill () =
  let table = Hashtbl.create 16 in
  Array.iteri (fun i key -> if i land 1 = 0 then Hashtbl.replace table key i) keys;
  table
let () =
  for _ = 1 to 60 do
    let table = fill () in
    print_int (Array.fold_left (fun n key -> n + Bool.to_int (Hashtbl.mem table key)) 0 keys)
  done";
const WALK: &str = "Hashtbl.iter (fun _ -> print_int) (fill ())";

const POINTS: &str = "
type point = { x : float; y : float }
let points = Array.init 100_000 (fun i -> { x = float i; y = 1. })
let () =
  for _ = 1 to 3000 do
    Array.iteri (fun i p -> points.(i) <- { x = p.x +. p.y; y = p.y *. 0.5 +. 1. }) points
  done;
  print_float points.(0).x";

const TREES: &str = "
type tree = Leaf | Node of tree * tree
let rec make depth = if depth = 0 then Leaf else Node (make (depth - 1), make (depth - 1))
let rec size = function Leaf -> 1 | Node (left, right) -> size left + size right
let () = for i = 1 to 2000 do print_int (size (make (16 - i mod 2))) done";

const CALLS: &str = "
let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
let () = print_int (fib 42)";

/// Each row has a program, and a use of the feature. That use is compiled, and never runs.
pub fn ratios(runs: usize) -> String {
    let keyed = |key: &str| format!("let key i = {key}{TABLES}");
    let cases = [
        ("a walked table of ints", keyed("i"), WALK),
        ("a walked table of pairs", keyed("(i / 1000, i mod 1000)"), WALK),
        ("a walked table of strings", keyed("string_of_int i"), WALK),
        ("`==` on points in an array", POINTS.into(), "assert (points.(0) != points.(1))"),
        ("`==` on trees", TREES.into(), "assert (make 2 != make 2)"),
        ("`with _` around `fib`", CALLS.into(), "try print_int (fib 9) with _ -> ()"),
    ];
    let rows = cases.into_iter().map(|(name, program, usage)| {
        build("plain", &program);
        build("using", &format!("{program}\nlet () = if Array.length Sys.argv > 1 then {usage}"));
        let time = |file| measure(&[file], None);
        let pairs: Vec<_> = (0..runs).map(|_| [time("./plain"), time("./using")]).collect();
        let [plain, using] = [0, 1]
            .map(|side| median(pairs.iter().map(|pair| pair[side])).expect("it runs").seconds);
        let ratio = format!("{:.2}", using / plain);
        vec![name.into(), ratio, format!("{plain:.2} s"), format!("{using:.2} s")]
    });
    table(&["feature", "ratio", "without", "with"], rows)
}

fn build(executable: &str, program: &str) {
    fs::write("program.ml", program).expect("the source can be written");
    measure(&[STILT, "build", "program.ml", "-o", executable], None).expect("stilt builds");
}
