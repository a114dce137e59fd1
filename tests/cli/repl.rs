//! The REPL, with its input from a pipe.

use crate::support::{Ran, Sandbox};

fn session(input: &str) -> Ran {
    session_in(&Sandbox::default(), &[], input)
}

fn session_in(sandbox: &Sandbox, arguments: &[&str], input: &str) -> Ran {
    sandbox.set_input(input);
    sandbox.stilt(arguments)
}

#[test]
fn phrases_show_their_types_and_values() {
    let ran = session(
        "let a, b = 1, \"x\"\nlet id x = x;;\ntype t = A | B\n(id a, id B)\nprint_endline b\n",
    );
    assert_eq!(
        ran.success(),
        "a : int = 1\nb : string = \"x\"\nid : 'a -> 'a = <fun>\n- : int * t = (1, B)\nx\n"
    );
}

#[test]
fn each_binding_shows_its_own_value() {
    let ran = session("let x = 1 module M = struct let x = 2 end\ninclude Fun\ninclude Int");
    assert!(ran.success().starts_with("x : int = 1\nM.x : int = 2\n"), "{}", ran.text());
}

#[test]
fn an_answer_starts_its_own_line() {
    assert_eq!(session("print_string \"a\"\nprint_int 1; 2").success(), "a\n1\n- : int = 2\n");
}

#[test]
fn a_phrase_goes_on_until_it_is_complete() {
    let ran = session(
        "let x = 2 in\nx *\n(1 + (* a\nb *) 2)\nlet f l = match l with\n| nil => 0\n| _ => 1\n\nf [()]",
    );
    assert_eq!(ran.success(), "- : int = 6\nf : 'a list -> int = <fun>\n- : int = 1\n");
}

#[test]
fn an_error_ends_the_phrase_and_keeps_the_definitions() {
    let ran = session(
        "let r = ref 1\nlet r = 1 + true\nlet r = r := 2; 1 / 0\n1 +;;\nlet f n = f n\n!r\n(1",
    );
    ran.fails(0, &["bool", "<repl>:1:17: error: uncaught exception Division_by_zero", "`)`"]);
    assert!(ran.text().ends_with("- : int = 2\n"), "{}", ran.text());
}

#[test]
fn running_out_of_stack_or_heap_ends_only_the_phrase() {
    let mut sandbox = Sandbox::default();
    sandbox.prelude = Some("export STILT_MAX_STACK=1M STILT_MAX_HEAP=4M");
    let input =
        "let kept = [\"a\"]\n(rec f n. 1 + f n) 0\n(rec f l. f (0 :: l)) nil\nList.rev kept";
    let ran = session_in(&sandbox, &["repl"], input);
    ran.fails(0, &["stack overflow", "out of memory"]);
    assert!(ran.text().ends_with("- : string list = [\"a\"]\n"), "{}", ran.text());
}

#[test]
fn the_library_is_there_whenever_it_was_first_named() {
    let ran = session(
        ":type Hashtbl.hash\nList.hd 1\nList.hd []\nList.rev [1, 2]\nHashtbl.length (Hashtbl.create 1)",
    );
    assert_eq!(ran.success(), "'a -> int\n- : int list = [2, 1]\n- : int = 0\n");
}

#[test]
fn type_runs_nothing_and_decides_nothing() {
    let ran =
        session("let r = ref []\n:type r := [1]; print_int 1\n:t let y = 1\ny\nr := [true]; !r");
    ran.fails(0, &["`y`"]);
    assert!(ran.text().ends_with("\nunit\ny : int\n- : bool list = [true]\n"), "{}", ran.text());
}

#[test]
fn load_reads_a_file_by_its_own_extension() {
    let sandbox = Sandbox::with_file("pairs.ml", "let pairs = [1, 2]");
    let ran =
        session_in(&sandbox, &[], ":load pairs.ml\n:load absent.ml\n:load\nList.length pairs");
    ran.fails(0, &["absent.ml", "needs the name"]);
    assert_eq!(ran.text(), "pairs : (int * int) list = [(1, 2)]\n- : int = 1\n");
}

#[test]
fn step_and_derive_see_the_definitions() {
    let trace = session("let double x = 2 * x\n:step double 21").success();
    assert!(trace.lines().last().unwrap().starts_with("~> 42"), "{trace}");
    let tree = session("let x = 1\n:derive --rules big-step x + 1").success();
    assert!(tree.contains("⇓ 2"), "{tree}");
}

#[test]
fn flags_apply_to_every_phrase() {
    let ran = session_in(
        &Sandbox::default(),
        &["--untyped", "--overflow=wrap"],
        "let w = λx. x x\nmax_int + 1 < 0",
    );
    assert_eq!(ran.success(), "w = <fun>\n- = true\n");
}

#[test]
fn help_quit_and_exit() {
    let ran = session(":what\n:help\n:q\nprint_string \"never\"");
    ran.fails(0, &[":what", ":help"]);
    assert!(ran.text().contains(":derive") && !ran.text().contains("never"));
    session("exit 3\nexit 4").fails(3, &[]);
}
