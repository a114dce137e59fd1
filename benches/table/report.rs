//! The tables, in Markdown.

use crate::measure::{Cost, measure, median};
use crate::{Row, STILT, all_names};
use std::fs;
use std::path::Path;

/// `ocamlopt` spends this one rescanning its stack, so it would flatter a mean.
const OUTLIER: &str = "deep";
const COMPILE_RUNS: usize = 11;

pub fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rule = std::iter::once("---").chain(header[1..].iter().map(|_| "---:")).collect::<Vec<_>>();
    let lines =
        [header.join(" | "), rule.join(" | ")].into_iter().chain(rows.map(|row| row.join(" | ")));
    lines.map(|line| format!("| {line} |\n")).collect()
}

fn or_blank<T>(value: Option<T>, show: impl Fn(T) -> String) -> String {
    value.map(show).unwrap_or_default()
}

fn mean(rows: &[Row], ratio: impl Fn(&Row) -> Option<f64>) -> String {
    let logs: Vec<_> =
        rows.iter().filter(|row| row.name != OUTLIER).filter_map(ratio).map(f64::ln).collect();
    let mean = (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp());
    mean.map_or("not measured".into(), |mean| format!("{mean:.2}"))
}

pub fn run_times(rows: &[Row]) -> String {
    let header = [
        "program",
        "executable / ocamlopt",
        "executable",
        "JIT",
        "ocamlopt",
        "C",
        "interpreter",
        "ocaml",
    ];
    let cells = |row: &Row| {
        let costs = [
            Some(row.executable),
            Some(row.jit),
            row.ocamlopt,
            row.c,
            row.interpreter,
            row.bytecode,
        ];
        let cost = |it: Cost| format!("{:.2} s, {:.0} MB", it.seconds, it.megabytes);
        let first = [row.name.clone(), or_blank(row.ratio(), |ratio| format!("{ratio:.2}"))];
        first.into_iter().chain(costs.map(|it| or_blank(it, cost))).collect()
    };
    format!(
        "{}\nGeometric means, without `{OUTLIER}`: executable / ocamlopt {}; interpreter / ocaml {}.\n",
        table(&header, rows.iter().map(cells)),
        mean(rows, Row::ratio),
        mean(rows, |row| Some(row.interpreter?.seconds / row.bytecode?.seconds)),
    )
}

/// Functions that each match, allocate and call two earlier ones, at five lines apiece.
fn long_program(lines: usize) -> String {
    let function = |i: usize| {
        format!(
            "let rec f{i} n l =\n  match l with\n  | [] -> [n + {i}]\n  \
             | x :: rest when x > n -> f{i} (n + 1) (f{} x rest)\n  | x :: rest -> x * 3 :: f{} n rest\n",
            i - 1,
            i / 2
        )
    };
    let functions: String = (1..lines / 5).map(function).collect();
    format!(
        "let f0 _ l = l\n{functions}let () = List.iter print_int (f{} 1 [3; 1; 2])\n",
        lines / 5 - 1
    )
}

/// Every program as a module of one file, four times over.
fn all_programs(programs: &Path) -> String {
    let module = |name: &String| {
        let text = fs::read_to_string(programs.join(format!("{name}.ml"))).expect("a program");
        format!("module P_{name} = struct\n{text}\nend\n")
    };
    let once: String = all_names(programs).iter().map(module).collect();
    (0..4).map(|copy| format!("module Copy{copy} = struct\n{once}end\n")).collect()
}

pub fn compile_times(programs: &Path) -> String {
    let rbtree = fs::read_to_string(programs.join("rbtree.ml")).expect("rbtree.ml");
    let (line, short, long) = ("let () = print_int 1\n", long_program(1000), long_program(10_000));
    let build: [&[&str]; 2] = [
        &[STILT, "build", "p.ml", "-o", "stilt"],
        &["ocamlopt", "-w", "-a", "p.ml", "-o", "ocamlopt"],
    ];
    let run: [&[&str]; 2] = [&[STILT, "run", "p.ml"], &["ocaml", "p.ml"]];
    let inlining =
        [build[0], &["ocamlopt", "-inline", "200", "-w", "-a", "p.ml", "-o", "ocamlopt"]];
    let all = all_programs(programs);
    let jobs = [
        ("build all the programs four times", &*all, build),
        ("the same, against `-inline 200`", &all, inlining),
        ("build `rbtree.ml`", &rbtree, build),
        ("build 1,000 lines", &short, build),
        ("build 10,000 lines", &long, build),
        ("build one line", line, build),
        ("run one line", line, run),
    ];
    let timed = jobs.map(|(name, source, commands)| {
        fs::write("p.ml", source).expect("the source");
        let turns: Vec<_> =
            (0..COMPILE_RUNS).map(|_| commands.map(|words| measure(words, None))).collect();
        let milliseconds =
            [0, 1].map(|at| median(turns.iter().map(|turn| turn[at])).map(|it| it.elapsed * 1e3));
        compared(name, milliseconds, "ms")
    });
    let stripped = ["stilt", "ocamlopt"].map(|file| {
        let size = || fs::metadata(file).ok().map(|it| it.len() as f64 / 1024.0);
        size().and_then(|_| measure(&["strip", file], None)).and_then(|_| size())
    });
    let size = compared("one line, stripped", stripped, "KB");
    table(&["", "Stilt / OCaml", "Stilt", "OCaml"], timed.into_iter().chain([size]))
}

fn compared(name: &str, [ours, theirs]: [Option<f64>; 2], unit: &str) -> Vec<String> {
    let amount = |it: f64| format!("{it:.0} {unit}");
    let ratio = or_blank(ours.zip(theirs), |(ours, theirs)| format!("{:.2}", ours / theirs));
    vec![name.into(), ratio, or_blank(ours, amount), or_blank(theirs, amount)]
}
