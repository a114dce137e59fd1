//! `stilt bench`

use crate::stilt;
use crate::support::{Sandbox, binary};
use serde_json::Value;
use std::process::Stdio;

#[test]
fn the_table_has_a_row_and_a_bar_for_each_engine() {
    let table =
        stilt(&["bench", "--runs=1", "-e", "int_of_string Sys.argv.(1) * 2", "21"]).success();
    for (row, engine) in table.lines().skip(1).zip(["interp", "run", "build"]) {
        assert!(row.starts_with(engine) && row.contains(" MB") && row.contains('×'), "{table}");
        assert!(row.ends_with(|c| ('█'..='▏').contains(&c)), "{table}");
    }
    assert!(table.ends_with("Every engine printed \"42\\n\", exit status 0\n"), "{table}");
}

#[test]
fn json_has_every_figure() {
    let json: Value =
        stilt(&["bench", "--json", "--runs", "2", "-e", "1"]).success().parse().unwrap();
    assert_eq!(json["agree"], true);
    for (index, name) in ["interp", "run", "build"].into_iter().enumerate() {
        let engine = &json["engines"][index];
        assert_eq!((&engine["engine"], &engine["status"]), (&name.into(), &0.into()));
        assert_eq!(engine["samples_seconds"].as_array().unwrap().len(), 2);
        for figure in ["compile_seconds", "run_seconds", "peak_bytes", "speedup"] {
            assert!(engine[figure].as_f64().unwrap() > 0.0, "{figure}");
        }
    }
}

#[test]
fn every_run_gets_the_same_input_arguments_and_flags() {
    let program = "let rec count n = match read_line () with _ -> count (n + 1) | exception End_of_file -> n;;
        Printf.printf \"%b %s %d\" (count (max_int - 50_000) > 0) Sys.argv.(0) Sys.int_size";
    let sandbox = Sandbox::with_file("count.txt", program);
    sandbox.set_input("line\n".repeat(50_000));
    let table = sandbox.stilt(&["bench", "--syntax=ml", "--overflow=stop", "count.txt"]).success();
    assert!(table.contains("true count.txt 63"), "{table}");
}

#[test]
fn input_that_never_ends_is_not_waited_for() {
    let sandbox = Sandbox::default();
    let mut command = sandbox.command(binary());
    command.args(["bench", "--runs=1", "-e", "1"]).stdin(Stdio::piped()).stdout(Stdio::null());
    let mut child = command.spawn().unwrap();
    let _open = child.stdin.take();
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_program_on_standard_input_is_read_once() {
    let sandbox = Sandbox::default();
    sandbox.set_input("6 * 7");
    assert!(sandbox.stilt(&["bench", "--runs=1", "-"]).success().contains("42"));
}

#[test]
fn a_timeout_is_shown_as_a_bound() {
    let ran = stilt(&["bench", "--timeout", "0.2", "-e", "while true do () done"]);
    ran.fails(2, &["no engine finished", "--timeout"]);
    assert_eq!(ran.text().matches("> ").count(), 3, "{}", ran.text());
}

#[test]
fn disagreement_fails() {
    let first_time_only =
        r#"let seen = Sys.file_exists "mark" in close_out (open_out "mark"); seen"#;
    stilt(&["bench", "--runs=1", "-e", first_time_only])
        .fails(2, &["engines disagree", "false", "true"]);
    stilt(&["bench", "--runs=2", "-e", first_time_only]).fails(2, &["not repeatable"]);
}

#[test]
fn a_program_that_fails_or_is_refused_says_so_once() {
    for (text, status, word) in [("1 / 0", 2, "Division_by_zero"), ("1 + true", 1, "error")] {
        let ran = stilt(&["bench", "--runs=1", "-e", text]);
        ran.fails(status, &[]);
        assert_eq!(ran.stderr.matches(word).count(), 1, "{}", ran.stderr);
    }
}

#[test]
fn runs_and_timeout_must_be_positive() {
    for flag in ["--runs=0", "--timeout=0", "--timeout=-1", "--timeout=nan"] {
        stilt(&["bench", flag, "-e", "1"]).fails(1, &["invalid value"]);
    }
}
