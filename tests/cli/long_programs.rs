//! Long is not deep. At these sizes recursion overflows, and quadratic time looks like a hang.

use crate::prints;
use crate::support::Sandbox;

const SUM: &str = "let sum l = match l with nil => 0 | h :: t => h + sum t in ";
const UPTO: &str = "let upto i n = if i > n then nil else i :: upto (i + 1) n in ";

fn each(count: usize, separator: &str, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(separator)
}

fn is_refused(text: &str, words: &[&str]) {
    let sandbox = Sandbox::with_file("case.stilt", text);
    for command in ["check", "run"] {
        let ran = sandbox.stilt(&[command, "case.stilt"]);
        ran.fails(1, words);
        assert!(ran.peak_megabytes < 1000, "{} MB", ran.peak_megabytes);
    }
}

#[test]
fn a_list_literal() {
    prints(format!("{SUM} sum [{}]", each(100_000, ", ", |i| i.to_string())), "4999950000");
}

#[test]
fn an_array_literal() {
    prints(
        format!("let x = 1 in [|{}|].(19999)", each(20_000, "; ", |i| format!("x + {i}"))),
        "20000",
    );
}

#[test]
fn a_chain_of_conses() {
    prints(format!("{SUM} let x = 1 in sum ({} nil)", "x :: ".repeat(20_000)), "20000");
}

#[test]
fn a_chain_of_lets() {
    prints(format!("let x = 0 in\n{} x", "let x = x + 1 in\n".repeat(20_000)), "20000");
}

#[test]
fn a_chain_of_operators() {
    prints(format!("let f x = {} in f 2", ["x"; 20_000].join(" + ")), "40000");
    prints(
        format!("let f x = {} in f 19999", each(20_000, " || ", |i| format!("x = {i}"))),
        "true",
    );
}

#[test]
fn a_chain_of_statements() {
    prints(format!("let r = ref 0 in {} !r", "incr r;\n".repeat(20_000)), "20000");
}

#[test]
fn a_chain_of_else_ifs() {
    let branches = each(10_000, "\n", |i| format!("if n = {i} then {} else", i * 7));
    prints(format!("let f n = {branches} 0 in List.map f [9999, -1]"), "[69993, 0]");
}

#[test]
fn many_functions() {
    let functions = each(5000, "\n", |i| {
        format!("let f{} x = if x < 0 then f{i} (-x) * 2 else f{i} x + 1", i + 1)
    });
    prints(format!("let f0 x = x\n{functions};; f5000 0"), "5000");
}

#[test]
fn many_mutually_recursive_functions() {
    let functions = each(10_000, "\n", |i| {
        format!("and g{} n = if n < 0 then g10000 0 else g{i} (n + 1)", i + 1)
    });
    prints(format!("let rec g0 n = n\n{functions};; g10000 0"), "10000");
}

#[test]
fn many_arms() {
    let arms = each(2000, " ", |i| format!("| {i} -> {}", i * 7));
    prints(format!("let f n = match n with {arms} | _ -> 0 in f 1999"), "13993");
}

#[test]
fn many_arms_that_test_different_parts() {
    let arms = each(2000, " ", |i| format!("| {i}, _ -> {i} | _, {i} -> -{i}"));
    prints(
        format!("let f p = match p with {arms} | _ -> 0 in List.map f [(1999, 5000), (9, 7)]"),
        "[1999, -7]",
    );
}

#[test]
fn many_values_that_are_live_at_once() {
    let parts = each(3000, " ^ ", |i| format!("string_of_int (n + {i})"));
    prints(format!("let f n = {parts} in String.length (f (Array.length Sys.argv))"), "10893");
    let halves =
        each(1000, "\n", |i| format!("let x{i} = float (n + {i}) / 2 in print_string \"\";"));
    let sum = each(1000, " + ", |i| format!("x{i}"));
    prints(format!("let n = Array.length Sys.argv in {halves} {sum}"), "250250.0");
}

#[test]
fn a_wide_match() {
    let arms = "(C0, C0, _, _, _, _) -> 1 | (_, _, C0, C0, _, _) -> 2 | (_, _, _, _, C0, C0) -> 3 | (C1, _, C1, _, C1, _) -> 4";
    let constructors = each(26, " | ", |i| format!("C{i}"));
    prints(
        format!("type t = {constructors} let f = function {arms};; f (C1, C2, C1, C2, C1, C2)"),
        "4",
    );
}

#[test]
fn calls_that_double_at_each_level() {
    let functions = each(60, "\n", |i| {
        format!("let f{} x = if x < 0 then f{i} (f{i} x) else f{i} x in", i + 1)
    });
    prints(format!("let f0 x = x + 1 in\n{functions} f60 1"), "2");
}

#[test]
fn nesting_up_to_the_limit() {
    prints(format!("{}1{}", "(".repeat(2000), ")".repeat(2000)), "1");
    prints(format!("let f x = {}x{} in f 1", "x + (".repeat(2000), ")".repeat(2000)), "2001");
}

#[test]
fn nesting_past_the_limit() {
    is_refused(&format!("{}1{}", "(".repeat(1_000_000), ")".repeat(1_000_000)), &["nest", "limit"]);
}

#[test]
fn types_that_double_at_each_level() {
    let functions = each(30, "\n", |i| format!("let f{} x = f{i} (f{i} x) in", i + 1));
    is_refused(&format!("let f0 x = (x, x) in\n{functions} f30 1"), &["type", "limit"]);
}

#[test]
fn printing_and_comparing_a_long_list() {
    prints(
        format!("{UPTO} upto 0 999999"),
        &format!("[{}]", each(1_000_000, ", ", |i| i.to_string())),
    );
    prints(format!("{UPTO} upto 1 1000000 = upto 1 1000000"), "true");
}

#[test]
fn printing_and_comparing_a_deep_tree() {
    let tree =
        "type t = L | N of t * int let left n t = if n = 0 then t else left (n - 1) (N (t, 0));;";
    prints(
        format!("{tree} left 500000 L"),
        &format!("{}L{}", "N (".repeat(500_000), ", 0)".repeat(500_000)),
    );
    prints(format!("{tree} compare (left 500000 L) (left 500001 L)"), "-1");
}
