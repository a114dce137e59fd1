//! The trace of a `.ml` file is OCaml, and each of its lines means what the first does.

use crate::case::{Case, cases};
use crate::generate::PRELUDE;
use crate::support::{Engine, Job, Sandbox, consults_oracle};
use stilt::{Format, Reading};

const HAZARDS: [&str; 5] = [
    "let rec sum n = if n = 0 then 0 else n + sum (n - 1) in 2 * sum 2",
    "fst ((fun y -> 3), 2) (if (if true then false else true) then 1 else 2)",
    "match (if true then (print_int 1, print_int 2) else ((), ())) with (), () -> 1 - (-1)",
    "let id (x : 'a) : 'a = x ;; let first (type a) (l : a list) = List.hd l ;; (id 1, id true, first [2])",
    "let g n = n + 1 in let ( + ) a b = a * b in g (2 + 5)",
];

/// A phrase for each line without a store, and what those print. A `|` ends the output of each.
fn checks(case: &Case) -> (String, String) {
    let printed = case.printed_trace(Format::Json);
    let steps: Vec<serde_json::Value> = serde_json::from_str(&printed).unwrap();
    let text = |at: usize, key| steps[at][key].as_str().unwrap_or_default();
    let (last, mut checks) = (text(steps.len() - 1, "term"), (String::new(), String::new()));
    // A position is that of the first line, and `nan` differs from itself.
    if case.trace().error.is_some() || ["⟨", "_failure", "nan"].iter().any(|it| last.contains(it))
    {
        return checks;
    }
    for at in (0..steps.len()).step_by(steps.len().div_ceil(12)) {
        checks.0 +=
            &format!("let () = assert (({}) = ({last})); print_string \"|\";;\n", text(at, "term"));
        checks.1.extend((at + 1..steps.len()).map(|later| text(later, "output")).chain(["|"]));
    }
    checks
}

#[test]
fn each_line_of_a_trace_means_the_same() {
    let mut all: Vec<_> = cases().filter(|case| case.reading == Reading::Ml).collect();
    all.extend(HAZARDS.map(|text| all[0].with(text)));
    let oracle = consults_oracle().then_some(Engine::OCAMLOPT);
    for cases in all.chunks(30) {
        let (program, output): (String, String) = cases.iter().map(checks).unzip();
        let sandbox = Sandbox::with_file("lines.ml", format!("{PRELUDE}\n{program}"));
        for engine in Engine::MAIN.iter().copied().chain(oracle) {
            let ran = sandbox.run(engine, &Job::new("lines.ml"));
            let errors = ran.stderr.lines().rev().take(12).collect::<Vec<_>>();
            assert!(ran.text() == output, "{}: {errors:#?}", engine.name);
        }
    }
}
