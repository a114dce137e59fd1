//! Programs in a sandbox, as the playground runs them.

use std::io::{self, Read};
use stilt::{Compiler, Ending, Interpreter, InterpreterOptions, Reading, Sandbox, Source, Typing};

fn run(text: &str) -> (String, Ending) {
    let mut compiler = Compiler::new(Typing::Polymorphic);
    compiler.check(&Source::new("a.stilt", text, Reading::Stilt)).unwrap();
    let (mut reader, writer) = io::pipe().unwrap();
    let sandbox = Sandbox::new("20\n", writer, io::sink(), || 5.0);
    let ending =
        compiler.interpret(&mut Interpreter::in_sandbox(sandbox, InterpreterOptions::default()));
    let mut printed = String::new();
    reader.read_to_string(&mut printed).unwrap();
    (printed, ending)
}

#[test]
fn a_program_has_its_streams_and_its_clock() {
    let text = "Unix.sleep 2; (read_int () + 1, Unix.time ())";
    assert_eq!(run(text), ("(21, 7.0)\n".into(), Ending::Finished));
}

#[test]
fn seeds_differ_though_the_clock_stands_still() {
    let text = "let draw () = Random.self_init (); Random.bits ();; draw () = draw ()";
    assert_eq!(run(text).0, "false\n");
}

#[test]
fn a_program_reaches_nothing_else() {
    let text = r#"let why f = try ignore (f "build.rs"); "" with Sys_error text -> text;;
            (why open_in, why (fun _ -> open_out "absent/new"), Sys.getenv_opt "PATH", Sys.command "true")"#;
    let printed = r#"("build.rs: No such file or directory", "absent/new: Read-only file system", None, 127)"#;
    assert_eq!(run(text).0.trim_end(), printed);
}
