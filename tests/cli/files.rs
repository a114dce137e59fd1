//! Programs of several files.

use crate::support::{Engine, Job, Sandbox};

fn project(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::default();
    files.iter().for_each(|(name, text)| sandbox.write(name, text));
    sandbox
}

#[test]
fn each_file_runs_once_after_those_that_it_names() {
    let sandbox = project(&[
        (
            "main.ml",
            "let () = Log.note \"main\"; print_int (Left.n + Right.n + compare Kinds.One One)",
        ),
        ("log.ml", "let note s = print_string (s ^ \" \");; note \"log\""),
        ("left.stilt", "let () = Log.note \"left\" let n = List.length [1, 2]"),
        ("Right.ml", "let () = Log.note \"right\" let n = Left.n"),
        ("kinds.mli", "type t = One | Two"),
        ("draft.ml", "let = oops"),
    ]);
    for &engine in Engine::MAIN {
        assert_eq!(sandbox.run(engine, &Job::new("main.ml")).success(), "log left right main 4");
    }
}

#[test]
fn every_position_names_its_own_file() {
    let other = "let add x =\n  x + max_int\nlet head l =\n  List.hd l\nlet rec deep n = 1 + deep n\nlet pick (Some x) = x";
    for (call, place) in [
        ("Other.add 1", "other.ml:2:3: error: integer overflow"),
        ("Other.head []", "other.ml:4:3: error: uncaught exception Failure"),
        ("Other.deep 0", "other.ml:5:9: error: stack overflow in `deep`"),
        ("Other.pick None", "Match_failure (\"other.ml\", 6,"),
        ("Other.add 0 / First.zero", "main.ml:1:14: error: uncaught exception Division"),
    ] {
        let main = format!("First.zero + ({call})");
        let sandbox =
            project(&[("main.ml", &main), ("first.ml", "let zero = 0"), ("other.ml", other)]);
        let mut job = Job::new("main.ml");
        job.flags.push("--overflow=stop".into());
        job.environment.push(("STILT_MAX_STACK".into(), "8M".into()));
        for &engine in Engine::MAIN {
            let ran = sandbox.run(engine, &job);
            assert!(ran.stderr.contains(place), "{}: {}", engine.name, ran.stderr);
        }
    }
}

#[test]
fn an_interface_seals_its_file() {
    let sandbox = project(&[
        ("shape.mli", "type t\nval unit : t"),
        ("shape.ml", "type t = int\nlet unit = 1\nlet hidden = 2"),
    ]);
    sandbox.stilt(&["check", "-e", "Shape.unit + 1"]).fails(1, &["Shape.t"]);
    sandbox.stilt(&["check", "-e", "Shape.hidden"]).fails(1, &["unknown name"]);
    sandbox.write("shape.ml", "type t = int\nlet unit = true");
    sandbox.stilt(&["check", "-e", "Shape.unit"]).fails(1, &["shape.ml:2:5", "shape.mli:2:5"]);
    sandbox.write("alone.mli", "val x : int");
    sandbox.stilt(&["check", "-e", "Alone.x"]).fails(1, &["alone.mli has no implementation"]);
}

#[test]
fn a_circle_is_listed() {
    let sandbox =
        project(&[("main.ml", "let n = A.n"), ("a.ml", "let n = B.n"), ("b.ml", "let n = Main.n")]);
    sandbox.stilt(&["check", "main.ml"]).fails(1, &["main.ml → a.ml → b.ml → main.ml"]);
}

#[test]
fn named_folders_come_first_and_then_the_library() {
    let sandbox = project(&[
        ("main.stilt", "print_int Stack.x"),
        ("stack.ml", "let x = 1"),
        ("lib/stack.ml", "let x = Near.x + Stack.length (Stack.create ())"),
        ("lib/near.ml", "let x = 2"),
    ]);
    sandbox.stilt(&["interp", "main.stilt"]).fails(1, &["hides the file stack.ml"]);
    assert_eq!(sandbox.stilt(&["run", "-I", "lib", "main.stilt"]).success(), "2");
    sandbox.stilt(&["interp", "-I", "absent", "main.stilt"]).fails(1, &["no such folder"]);
}

#[test]
fn in_ocaml_a_file_hides_an_inner_module_of_stdlib() {
    let main = "let () = print_int LargeFile.n\n\
        module LargeFile = struct let n = 2 end let () = print_int LargeFile.n";
    let sandbox = project(&[("main.ml", main), ("largeFile.ml", "let n = 1")]);
    assert_eq!(sandbox.stilt(&["run", "main.ml"]).success(), "12");
}

#[test]
fn a_named_file_is_read_as_the_main_one_is() {
    let sandbox = project(&[("folder.ml/inside", ""), ("broken.ml", "let x = (")]);
    let wide: Vec<u8> =
        "\u{feff}let s = \"č\"\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("wide.ml", wide);
    assert_eq!(sandbox.stilt(&["interp", "-e", "print_string Wide.s"]).success(), "č");
    sandbox.stilt(&["interp", "-e", "Folder.x"]).fails(1, &["cannot read folder.ml"]);
    sandbox.stilt(&["interp", "-e", "Broken.x"]).fails(1, &["broken.ml:1:"]);
    sandbox.stilt(&["interp", "-e", "Absent.x"]).fails(1, &["unknown module `Absent`", "foo.ml"]);
}

#[test]
#[cfg(native)]
fn build_overwrites_none_of_the_sources() {
    let sandbox =
        project(&[("main.ml", "print_int A.n"), ("a.ml", "let n = 1"), ("a.mli", "val n : int")]);
    for output in ["a.ml", "./a.mli"] {
        sandbox.stilt(&["build", "main.ml", "-o", output]).fails(1, &["would overwrite"]);
    }
    assert_eq!(sandbox.stilt(&["run", "main.ml"]).success(), "1");
}

#[test]
fn two_hundred_files_in_a_chain_are_each_read_once() {
    let sandbox = project(&[("m0.ml", "let n = 0"), ("m1.ml", "let n = 1")]);
    for n in 2..200 {
        sandbox.write(&format!("m{n}.ml"), format!("let n = max M{}.n M{}.n + 1", n - 1, n - 2));
    }
    assert_eq!(sandbox.stilt(&["interp", "-e", "M199.n"]).success(), "199\n");
}

#[test]
fn the_repl_runs_a_file_again_only_if_it_has_failed() {
    let sandbox = project(&[
        ("once.ml", "let () = print_endline \"once\" let n = 1"),
        ("fails.ml", "let () = print_endline \"fails\" let n = 1 / 0"),
    ]);
    sandbox.set_input("Once.n\nOnce.n + 1\nFails.n\nFails.n\n");
    assert_eq!(sandbox.stilt(&[]).text(), "once\n- : int = 1\n- : int = 2\nfails\nfails\n");
}

#[test]
#[cfg(native)]
fn a_functor_and_a_signature_leave_the_same_ir() {
    let body = "type t = Nil | Cons of O.t * t exception Empty
        let rec add x = function Cons (y, l) when O.less y x -> Cons (y, add x l) | l -> Cons (x, l)
        let least = function Nil -> raise Empty | Cons (x, _) -> x let empty = Nil";
    let order = "module Order = struct type t = int let less (a : int) b = a < b end";
    let signature = "sig type t val empty : t val add : O.t -> t -> t val least : t -> O.t end";
    let ir = |start: String, end: &str| {
        let text = format!(
            "{order}\n{start}\nstruct {body} end\n{end}\nlet () = print_int S.(least (add (read_int ()) (add 2 empty)))"
        );
        project(&[("main.ml", &text)]).stilt(&["build", "--emit", "ir", "main.ml"]).success()
    };
    let functor =
        format!("module F (O : sig type t val less : t -> t -> bool end) : {signature} =");
    assert_eq!(ir(functor, "module S = F (Order)"), ir("module O = Order module S =".into(), ""));
}
