//! Output that cannot be written, and input that must be waited for.

use crate::support::{Engine, Job, Sandbox, binary};
use std::io::{Read, Write};
use std::process::{Command, Stdio};

/// The command that runs the text on each engine.
fn commands(sandbox: &Sandbox, text: &str) -> Vec<Command> {
    sandbox.write("case.stilt", text);
    let command = |&engine: &Engine| {
        if engine == Engine::BUILD {
            sandbox.stilt(&["build", "case.stilt"]).success();
            return sandbox.command(sandbox.path("case"));
        }
        let mut command = sandbox.command(binary());
        command.args([engine.name, "case.stilt"]);
        command
    };
    Engine::MAIN.iter().map(command).collect()
}

#[track_caller]
fn is_quiet_on_a_closed_pipe(command: &mut Command) {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let ended = command.stdout(writer).output().unwrap();
    assert_eq!((ended.status.code(), &*String::from_utf8_lossy(&ended.stderr)), (Some(2), ""));
}

#[test]
fn a_closed_pipe_ends_a_program_quietly() {
    let sandbox = Sandbox::default();
    for text in ["while true do try print_string \"y\" with _ -> () done", "List.init 100000 succ"]
    {
        commands(&sandbox, text).iter_mut().for_each(is_quiet_on_a_closed_pipe);
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    // Each prints more than a pipe holds, since another test's child may briefly share its end.
    let sandbox = Sandbox::with_file("many.ml", "let a_long_name = 1\n".repeat(10_000));
    is_quiet_on_a_closed_pipe(sandbox.command(binary()).args(["check", "many.ml"]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_never_a_success() {
    let full = Some("exec >/dev/full");
    for text in
        ["42", "print_string \"lost\"", "print_string \"lost\"; exit 0", "print_endline \"lost\""]
    {
        crate::on_every_engine(text, full, |ran| ran.fails(2, &["No space left on device"]));
    }
    let mut sandbox = Sandbox::default();
    sandbox.prelude = full;
    for arguments in [&["check", "-e", "1"][..], &["--help"], &["completions", "bash"]] {
        sandbox.stilt(arguments).fails(2, &["cannot write the output: No space left on device\n"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_message_that_cannot_be_written_keeps_its_status() {
    crate::on_every_engine("1 + true", Some("exec 2>/dev/full"), |ran| ran.fails(1, &[]));
    crate::on_every_engine("1 / 0", Some("exec 2>/dev/full"), |ran| ran.fails(2, &[]));
}

#[test]
fn a_prompt_is_seen_before_its_answer_is_awaited() {
    let sandbox = Sandbox::default();
    for mut command in commands(&sandbox, "print_string \"? \"; input_line stdin") {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();
        child.stdin.take().unwrap().write_all(b"yes\n").unwrap();
        assert_eq!(child.wait_with_output().unwrap().stdout, b"\"yes\"\n");
    }
}

#[test]
fn the_collector_reports_only_when_asked() {
    let sandbox = Sandbox::with_file("case.stilt", "[1]");
    for &engine in Engine::MAIN {
        let job = Job::new("case.stilt");
        assert_eq!(sandbox.run(engine, &job).stderr, "");
        sandbox.run(engine, &job.with_variable("STILT_GC_STATS", "1")).fails(0, &["collections"]);
    }
}
