//! OCaml on each command, and beside the notes' language. What it means for programs is in `tests/programs/ocaml`.

use crate::stilt;
use crate::support::{Engine, Job, Sandbox};

#[test]
fn any_text_is_read_as_ml() {
    assert_eq!(stilt(&["check", "--ocaml", "-e", "[1, 2]"]).success(), "(int * int) list\n");
}

#[test]
fn the_repl_wraps_goes_from_the_right_and_shows_its_results() {
    let sandbox = Sandbox::default();
    sandbox
        .set_input("let n = max_int + 1;;\n(print_endline \"a\", print_endline \"b\", n - 1);;\n");
    assert_eq!(
        sandbox.stilt(&["--ocaml"]).success(),
        "n : int = -4611686018427387904\nb\na\n- : unit * unit * int = ((), (), 4611686018427387903)\n"
    );
}

#[test]
#[cfg(native)]
fn bench_gives_the_flag_to_every_engine() {
    let table =
        stilt(&["bench", "--ocaml", "--runs=1", "-e", "print_int Sys.int_size; 1"]).success();
    assert!(table.ends_with("Every engine printed \"63\", exit status 0\n"), "{table}");
}

#[test]
fn a_neighbour_hides_the_library() {
    let sandbox =
        Sandbox::with_file("stack.ml", "let n = (print_int 1; max_int) + (print_int 2; 1)");
    sandbox.write("main.ml", "let () = print_int Stack.n");
    assert_eq!(sandbox.stilt(&["main.ml"]).success(), "21-4611686018427387904");
}

#[test]
fn each_file_has_its_own_order_and_the_main_one_decides_the_ints() {
    let sum = "let n = (print_int 1; max_int - 1) + (print_int 2; 1)";
    for (main, other, expected) in [
        ("main.ml", "other.stilt", "12 21 4611686018427387903"),
        ("main.stilt", "other.ml", "21 12 9223372036854775807"),
    ] {
        let text = format!("let () = print_char ' ' {sum} let () = Printf.printf \" %d\" Other.n");
        let sandbox = Sandbox::with_file(main, text);
        sandbox.write(other, sum);
        for &engine in Engine::MAIN {
            assert_eq!(sandbox.run(engine, &Job::new(main)).success(), expected, "{}", engine.name);
        }
    }
}

#[test]
fn its_ints_can_stop_at_their_own_ends() {
    for text in [
        "max_int + 1",
        "min_int - 1",
        "max_int * 2",
        "- min_int",
        "min_int / -1",
        "succ max_int",
        "abs min_int",
    ] {
        let sandbox =
            Sandbox::with_file("a.ml", format!("print_int (max_int - 1 + 1);; print_int ({text})"));
        let job = Job { flags: vec!["--overflow=stop".into()], ..Job::new("a.ml") };
        for &engine in Engine::MAIN {
            let ran = sandbox.run(engine, &job);
            ran.fails(2, &["a.ml:1:", "integer overflow"]);
            assert_eq!(ran.text(), "4611686018427387903");
        }
    }
}

#[test]
fn the_names_of_the_notes_are_not_predefined() {
    for name in ["pi", "pow", "fix", "List.singleton", "Stdlib.pi"] {
        stilt(&["check", "-e", name]).success();
        stilt(&["check", "--ocaml", "-e", name]).fails(1, &["unknown name"]);
    }
}
