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
fn an_endless_line_is_refused() {
    let mut sandbox = Sandbox::default();
    sandbox.prelude = Some("exec </dev/zero");
    sandbox.stilt(&["repl"]).fails(1, &["longer than 32 MB"]);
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
fn format_is_flushed_after_each_phrase() {
    let ran = session("Format.printf \"@[a@ b\"; 1");
    assert!(ran.success().ends_with("a b\n- : int = 1\n"), "{}", ran.text());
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
    let phrases =
        "type t = ..\ntype t += A of int\nlet f = function A n -> n | _ -> 0\ntype t += B";
    let trace = session(&format!("{phrases}\n:step (f (A 4), f B)")).success();
    assert!(trace.lines().last().unwrap().starts_with("~> (4, 0)"), "{trace}");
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

#[test]
fn the_habits_of_other_toplevels_work_or_point_the_way() {
    let sandbox = Sandbox::with_file("two.ml", "let two = 2");
    let ran = session_in(&sandbox, &[], "#use \"two.ml\";;\nhelp\nquit;;\ntwo;; #quit;;\n3");
    ran.fails(0, &["enter :help", "enter :quit"]);
    assert_eq!(ran.text(), "two : int = 2\n- : int = 2\n");
    let own = session("let help = 1\nhelp");
    assert_eq!((&*own.text(), &*own.stderr), ("help : int = 1\n- : int = 1\n", ""));
}

#[test]
fn an_error_loses_only_its_own_phrase() {
    let ran = session("let a = \";;\";; let b = (1 +;; let c = 3;; let d = e;; (a,\nc)");
    ran.fails(0, &["expected an expression", "`e`"]);
    assert_eq!(ran.text(), "a : string = \";;\"\nc : int = 3\n- : string * int = (\";;\", 3)\n");
}

#[test]
fn a_module_may_hold_double_semicolons() {
    let ran = session("module M = struct\nlet a = 1;;\nlet b = 2;;\nend;;\nM.b");
    assert_eq!(ran.success(), "M.a : int = 1\nM.b : int = 2\n- : int = 2\n");
}

#[test]
fn a_line_that_cannot_start_a_phrase_continues_the_last() {
    for (input, output) in [
        ("if true then print_string \"once\"\nelse ()", "once\n"),
        ("let f n = match n with 0 -> 1\n| _ -> 2\n\nf 5", "f : int -> int = <fun>\n- : int = 2\n"),
        ("type t = A\n| B;;\nB", "- : t = B\n"),
        (
            "let rec f n = g n\n\nand g n = n + 1",
            "f : int -> int = <fun>\ng : int -> int = <fun>\n",
        ),
        ("let x = 1\nin x + 1", "- : int = 2\n"),
        ("[1]\n@ [2]", "- : int list = [1, 2]\n"),
    ] {
        let ran = session(input);
        assert_eq!((&*ran.success(), &*ran.stderr), (output, ""), "{input}");
    }
    session("let x = 1;;\nin x").fails(0, &["no `let`"]);
}

#[test]
fn bytes_that_are_not_utf_8_are_kept() {
    let sandbox = Sandbox::default();
    sandbox.set_input(b"print_string \"caf\xe9\";;\n(* \xff *) 1\n* 2 (* \xe9 *);;\n");
    assert_eq!(sandbox.stilt(&["repl"]).stdout, b"caf\xe9\n- : int = 2\n");
}
