//! Native code copies polymorphic definitions, and shares them where copies would be too many.

use crate::support::{Engine, Job, Sandbox};

fn each(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join("\n")
}

fn ir(text: &str, budget: Option<&str>) -> String {
    let sandbox = Sandbox::with_file("case.ml", text);
    let mut command = sandbox.command(crate::support::binary());
    command.args(["build", "-O0", "--emit", "ir", "case.ml"]);
    let output = command.envs(budget.map(|it| ("STILT_COPY_BUDGET", it))).output().unwrap();
    assert!(output.status.success(), "{}", output.stderr.escape_ascii());
    String::from_utf8(output.stdout).unwrap()
}

/// The signatures of the copies of a function.
fn copies(ir: &str, name: &str) -> Vec<String> {
    let start = format!("function {name}.");
    ir.lines().filter(|line| line.starts_with(&start)).map(str::to_owned).collect()
}

fn runs(text: &str, budget: Option<&str>) -> String {
    let mut job = Job::new("case.ml");
    job.environment.extend(budget.map(|it| ("STILT_COPY_BUDGET".into(), it.into())));
    Sandbox::with_file("case.ml", text).run(Engine::UNOPTIMISED, &job).success()
}

#[test]
fn one_helper_at_two_thousand_record_types() {
    let uses = each(2000, |i| {
        format!(
            "type r{i} = {{ a{i} : int; b{i} : string }}
             let () = report [ {{ a{i} = {i}; b{i} = \"x\" }} ]"
        )
    });
    let text = format!(
        "let total = ref 0
         let report l =
           let h = Hashtbl.create 8 in
           List.iter (fun x -> Hashtbl.replace h x ()) (List.sort_uniq compare l);
           total := !total + Hashtbl.length h + Array.length (Array.of_list l)
         {uses}
         let () = print_int !total"
    );
    assert_eq!(runs(&text, None), "4000");
}

#[test]
fn types_of_one_layout_have_one_copy() {
    let count = |declarations: &str, values: &str| {
        let text = format!("{declarations} let keep x = [x] let _ = ({values})");
        copies(&ir(&text, None), "keep").len()
    };
    let trees = "type a = A | B of a * b and b = { c : a list } type d = D | E of d * e and e = { f : d list }";
    assert_eq!(count(trees, "keep A, keep D"), 1);
    assert_eq!(
        count("type a = { a : int } type b = { b : float }", "keep {a = 1}, keep {b = 1.}"),
        2
    );
    assert_eq!(
        count("type a = { a : int } type b = { mutable b : int }", "keep {a = 1}, keep {b = 1}"),
        2
    );
}

#[test]
fn copies_that_double_at_each_level() {
    let functions = each(40, |i| {
        format!(
            "let f{} n x = if n mod 2 = 0 then fst (f{i} (n / 2) (x, 1)) else snd (f{i} (n / 2) (1., x))",
            i + 1
        )
    });
    let text = format!("let f0 _ x = x\n{functions}\nlet () = print_string (f40 12345 \"kept\")");
    assert_eq!(runs(&text, None), "kept");
}

#[test]
fn types_that_deepen_at_each_level() {
    let (open, close) = ("Some (".repeat(50), ")".repeat(50));
    let functions = each(600, |i| format!("let f{} x = f{i} ({open}x{close})", i + 1));
    let text = format!(
        "let f0 x = x = x\n{functions}\nlet () = Printf.printf \"%b %b\" (f600 1) (f3 nan)"
    );
    assert_eq!(runs(&text, None), "true false");
}

#[test]
fn a_long_format_is_not_boxed() {
    let text = format!("let () = Printf.printf \"{}\" {}", "%g".repeat(200), "1. ".repeat(200));
    assert!(copies(&ir(&text, None), "fun").len() < 200);
    assert_eq!(runs(&text, None), "1".repeat(200));
}

#[test]
fn the_budget_decides_what_is_shared() {
    let text = "let keep x = [x] let _ = (keep 1, keep 2.5, keep 'c')";
    let count = |budget| copies(&ir(text, budget), "keep").len();
    assert_eq!([None, Some("1"), Some("0")].map(count), [3, 2, 1]);
    let job = Job::new("case.ml").with_variable("STILT_COPY_BUDGET", "some");
    Sandbox::with_file("case.ml", text).run(Engine::RUN, &job).fails(1, &["STILT_COPY_BUDGET"]);
}

#[test]
fn only_what_reaches_shared_code_is_boxed() {
    let text = "let none = List.rev [] let boxed x = (x, 1.5) let plain x = (x, 1.5)
                let _ = (boxed 1 :: none, 'c' :: none, [plain 1])";
    let ir = ir(text, None);
    assert!(copies(&ir, "boxed")[0].ends_with("(ptr, ptr)"), "{ir}");
    assert!(copies(&ir, "plain")[0].ends_with("(int, float)"), "{ir}");
}

#[test]
fn shared_code_and_copies_work_together() {
    let text = "let tally pairs =
                  let table = Hashtbl.create 1 and order = Dynarray.create () in
                  List.iter (fun (k, v) -> Hashtbl.replace table k v; Dynarray.add_last order k) pairs;
                  Hashtbl.remove table (Dynarray.pop_last order);
                  (List.sort compare (List.of_seq (Hashtbl.to_seq table)), table = Hashtbl.copy table)
                let () =
                  Printf.printf \"%b %b\"
                    (tally [ (2, 0.5); (1, 1.5); (3, 2.5) ] = ([ (1, 1.5); (2, 0.5) ], true))
                    (tally [ ((\"a\", 'b'), ()); ((\"c\", 'd'), ()) ] = ([ ((\"a\", 'b'), ()) ], true))";
    for budget in ["0", "1", "200", "500", "1000", "2000"] {
        assert_eq!(runs(text, Some(budget)), "true true", "with {budget}");
    }
}
