//! `stilt build`: what it writes, where, and what it leaves when it fails.

use crate::support::{Ran, Sandbox, binary};
use std::fs;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileTypeExt, symlink};

const PROGRAM: &str = "Printf.printf \"%d\\n\" (6 * 7)";

fn sandbox() -> Sandbox {
    Sandbox::with_file("answer.ml", PROGRAM)
}

fn execute(sandbox: &Sandbox, name: &str) -> String {
    sandbox.finish(&mut sandbox.command(sandbox.path(name))).success()
}

fn files(sandbox: &Sandbox) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path("")).unwrap();
    let mut names: Vec<_> =
        entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn with_linker(sandbox: &Sandbox, linker: &str, arguments: &[&str]) -> Ran {
    sandbox.finish(sandbox.command(binary()).env("CC", linker).args(arguments))
}

#[test]
fn the_output_is_named_for_the_source() {
    let sandbox = sandbox();
    sandbox.stilt(&["build", "answer.ml"]).success();
    sandbox.stilt(&["build", "--emit", "obj", "answer.ml"]).success();
    sandbox.stilt(&["build", "-e", "1 + 1", "--target-cpu", "native"]).success();
    assert_eq!(files(&sandbox), ["a.out", "answer", "answer.ml", "answer.o"]);
    assert_eq!(execute(&sandbox, "answer"), "42\n");
    assert_eq!(execute(&sandbox, "a.out"), "2\n");
    assert!(fs::read(sandbox.path("answer.o")).unwrap().starts_with(b"\x7fELF"));
}

#[test]
fn earlier_stages_are_text_on_standard_output_or_in_a_file() {
    let sandbox = sandbox();
    for stage in ["ir", "clif", "asm"] {
        let text = sandbox.stilt(&["build", "--emit", stage, "answer.ml"]).success();
        sandbox.stilt(&["build", "--emit", stage, "answer.ml", "-o", "stage"]).success();
        assert!(text.lines().count() > 1, "{stage}");
        assert_eq!(fs::read_to_string(sandbox.path("stage")).unwrap(), text);
    }
}

#[test]
fn the_output_never_overwrites_the_source() {
    let mut sandbox = sandbox();
    symlink("answer.ml", sandbox.path("soft")).unwrap();
    symlink(".", sandbox.path("here")).unwrap();
    fs::hard_link(sandbox.path("answer.ml"), sandbox.path("hard")).unwrap();
    for output in ["answer.ml", "./answer.ml", "here/answer.ml", "soft", "hard"] {
        sandbox.stilt(&["build", "answer.ml", "-o", output]).fails(1, &["overwrite the source"]);
        sandbox.stilt(&["build", "soft", "--emit=ir", "-o", output]).fails(1, &["overwrite"]);
    }
    sandbox.stilt(&["build", "hard"]).fails(1, &["overwrite the source", "-o"]);
    sandbox.prelude = Some("exec <answer.ml");
    sandbox.stilt(&["build", "-", "-o", "answer.ml"]).fails(1, &["overwrite the source"]);
    assert_eq!(fs::read_to_string(sandbox.path("answer.ml")).unwrap(), PROGRAM);
}

#[test]
fn the_default_output_never_replaces_another_source() {
    let sandbox = sandbox();
    sandbox.write("answer.ml.orig", "1");
    sandbox.stilt(&["build", "answer.ml.orig"]).fails(1, &["another source", "-o"]);
    assert_eq!(fs::read_to_string(sandbox.path("answer.ml")).unwrap(), PROGRAM);
    fs::remove_file(sandbox.path("answer.ml")).unwrap();
    for _ in 0..2 {
        sandbox.stilt(&["build", "answer.ml.orig"]).success();
    }
}

#[test]
fn a_missing_linker_is_explained_and_run_needs_none() {
    let sandbox = sandbox();
    with_linker(&sandbox, "./no-linker", &["build", "answer.ml"])
        .fails(1, &["no-linker", "stilt run"]);
    assert_eq!(with_linker(&sandbox, "./no-linker", &["answer.ml"]).success(), "42\n");
    assert_eq!(files(&sandbox), ["answer.ml"]);
}

#[test]
fn a_failed_build_leaves_the_old_output() {
    let mut sandbox = sandbox();
    sandbox.write("answer", "old");
    with_linker(&sandbox, "false", &["build", "answer.ml"]).fails(1, &["link"]);
    sandbox.stilt(&["build", "-e", "1 + true", "-o", "answer"]).fails(1, &["bool"]);
    sandbox.prelude = Some("ulimit -f 1");
    sandbox.stilt(&["build", "--emit=obj", "answer.ml", "-o", "answer"]).fails(1, &["too large"]);
    assert_eq!(fs::read_to_string(sandbox.path("answer")).unwrap(), "old");
    assert_eq!(files(&sandbox), ["answer", "answer.ml"]);
}

#[test]
fn an_output_that_cannot_be_written_is_named() {
    let sandbox = sandbox();
    sandbox.stilt(&["build", "answer.ml", "-o", "."]).fails(1, &["folder"]);
    sandbox.stilt(&["build", "answer.ml", "-o", "absent/answer"]).fails(1, &["absent/answer"]);
}

#[test]
fn a_pipe_or_a_link_is_written_through_and_not_replaced() {
    let mut sandbox = sandbox();
    sandbox.write("target", "old");
    symlink("target", sandbox.path("link")).unwrap();
    sandbox.stilt(&["build", "answer.ml", "-o", "link"]).success();
    assert_eq!(execute(&sandbox, "target"), "42\n");

    sandbox.prelude = Some("mkfifo pipe; { cat pipe >/dev/null & }");
    sandbox.stilt(&["build", "answer.ml", "-o", "pipe"]).success();
    assert!(fs::metadata(sandbox.path("pipe")).unwrap().file_type().is_fifo());
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    let mut sandbox = sandbox();
    let text = sandbox.stilt(&["build", "--emit=ir", "answer.ml"]).success();
    symlink("/dev/stdout", sandbox.path("near")).unwrap();
    symlink("near", sandbox.path("far")).unwrap();
    symlink("/dev/fd", sandbox.path("folder")).unwrap();
    let names = ["/dev/stdout", "/dev/fd/1", "/dev/stderr", "/proc/self/fd/5", "far", "folder/5"];
    for prelude in ["echo old >log; exec >>log 2>&1 5>&1", "exec >log 2>&1 5>&1; echo old"] {
        sandbox.prelude = Some(prelude);
        for output in names.into_iter().chain(["/proc/thread-self/fd/5"]) {
            sandbox.stilt(&["build", "--emit=ir", "answer.ml", "-o", output]).success();
            let log = fs::read_to_string(sandbox.path("log")).unwrap();
            assert_eq!(log, format!("old\n{text}"), "{output}");
        }
    }
}

#[test]
fn a_file_that_another_process_has_open_is_added_to() {
    let sandbox = sandbox();
    sandbox.write("log", "old\n");
    let log = fs::File::open(sandbox.path("log")).unwrap();
    let output = format!("/proc/{}/fd/{}", std::process::id(), log.as_raw_fd());
    sandbox.stilt(&["build", "--emit=ir", "answer.ml", "-o", &output]).success();
    let text = std::io::read_to_string(log).unwrap();
    assert!(text.starts_with("old\n") && text.contains("function main"), "{text}");
}

#[test]
fn a_descriptor_or_a_device_that_takes_nothing_is_an_error() {
    let mut sandbox = sandbox();
    sandbox.write("input", "old");
    symlink("loop", sandbox.path("loop")).unwrap();
    sandbox.prelude = Some("exec 5<input 6>&-");
    for output in ["/dev/fd/5", "/dev/fd/6", "/dev/full", "loop"] {
        sandbox.stilt(&["build", "--emit=ir", "answer.ml", "-o", output]).fails(1, &[output]);
    }
    assert_eq!(fs::read_to_string(sandbox.path("input")).unwrap(), "old");
}

#[test]
fn a_link_to_nothing_yet_stays_a_link() {
    let sandbox = sandbox();
    symlink("target", sandbox.path("link")).unwrap();
    sandbox.stilt(&["build", "answer.ml", "-o", "link"]).success();
    assert_eq!(execute(&sandbox, "target"), "42\n");
}

#[test]
fn an_executable_may_be_static() {
    let sandbox = sandbox();
    sandbox.write("probe.c", "int main(void) { return 0; }");
    // Not every system has a static C library.
    if sandbox.finish(sandbox.command("cc").args(["-static", "probe.c", "-lm"])).status == 0 {
        with_linker(&sandbox, "cc -static", &["build", "answer.ml"]).success();
        assert_eq!(execute(&sandbox, "answer"), "42\n");
    }
}
