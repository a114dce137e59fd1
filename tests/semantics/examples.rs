//! Traces and trees as the user gets them.

use crate::case::split_state;
use crate::support::{Ran, Sandbox};
use serde_json::Value;
use stilt::{Compiler, Reading, Source, StudyOptions, Typing};

const FACTORIAL: &str = "let fact n = if n = 0 then 1 else n * fact (n - 1) in fact";
const AWKWARD: &str = r#"let x_1' = "<b>&% \\infer{a}  $#^~`" in let č α = α in č x_1'"#;

pub fn stilt(words: &str, text: &str) -> Ran {
    let sandbox = Sandbox::default();
    let mut command = sandbox.command(crate::support::binary());
    sandbox.finish(command.env_remove("COLUMNS").args(words.split(' ')).args(["-e", text]))
}

/// Insta's macro is long, so all the tests share one copy.
fn check_snapshot(name: &str, commands: &[(&str, &str)]) {
    let session = commands.iter().map(|(words, text)| {
        let ran = stilt(words, text);
        format!(
            "$ stilt {words} -e '{text}'\n{}{}[status {}]\n",
            ran.text(),
            ran.stderr,
            ran.status
        )
    });
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, Vec::from_iter(session).join("\n"));
    });
}

/// Each snapshot shows the commands with what they print.
macro_rules! sessions {
    ($($name:ident: $($words:literal $text:expr),*;)*) => {$(
        #[test]
        fn $name() {
            check_snapshot(stringify!($name), &[$(($words, $text)),*]);
        }
    )*};
}

sessions! {
    steps_of_functions:
        "step" "(rec f x. if x = 0 then 1 else x * f (x - 1)) 1",
        "step" "let rec even n = n = 0 || odd (n - 1) and odd n = n > 0 && even (n - 1) in odd 0",
        "step" "let rec f = function nil => 0, h :: t => f t in f [1]",
        "step" "(λx, y. min x y) 1 2";
    steps_of_data:
        "step" "match (inl 2 : int + bool) with inl n when n > 2 -> n | _ -> (-(1), 2).1",
        "step" "2.0 + cos(pi) + pow(2, 3)",
        "step" "type t = B of int | A | C;; (A < C, C < B 0, Ok 1 < Error 0, [1] < 1 :: [2])",
        "step --overflow=wrap" "int_of_string \"0x7fff_ffff_ffff_ffff\" + 1";
    notation_is_kept:
        "step --syntax=ml" "let f x = x + 1 let f x = f x;; (f 1, [1; 2])",
        "step --syntax=mml" "(FUN p -> {SND p, IF TRUE THEN 1 ELSE 2}) {1, 2}",
        "step" "(\\x:int. y ↦ x) 1";
    capture_is_avoided:
        "step --untyped" "(λy. λx. λx'. y x x') x",
        "step --untyped" "(λy. let x z = y x in x) x",
        "step --untyped" "(λy. (λx. 1, λx. y)) x",
        "step" "(λf. λnot. f not) not true",
        "step" "let n = 1 in let k = abs in let rec f abs = g abs and g f = k f in f";
    evaluation_fails:
        "step" "10 / (1 - 1)",
        "step" "match 1 with n when n < 0 -> n",
        "step" "9223372036854775807 + 1",
        "step" "[abs] = [abs]",
        "step" "true * 10",
        "step --untyped" "1 + (true * 10)",
        "step --untyped --limit 2" "(λx. x x) (λx. x x)",
        "derive --untyped --rules big-step" "1 + (true * 10)",
        "derive --untyped --rules env" "x",
        "derive --untyped" "1";
    typing:
        "derive" "let id x = x in (id 1, id 2.5 * 2)",
        "derive" "type t = L | N of t * int;; let rec s t = match t with L -> 0 | N (a, b) -> s a in s (N (L, 1))",
        "derive" "let one = 1";
    typing_fails:
        "derive" "f : int -> int |- (f 3) > (f (f 0)) 2 : bool",
        "derive" "|- 1 < 2 : int",
        "derive" "λx. y";
    closures:
        "derive --rules env" "let add x y = x + y in add 1 2",
        "derive --rules env" "let a = 1 in let b = 2 in (λx, y. x + a) b",
        "derive --rules env" "(λx. λy. x) 1 2";
    steps_with_effects:
        "step" "let i = ref 0 in (while !i < 1 do incr i done); print_int !i",
        "step" "exception Stop of int ;; try 1 + 2 * raise (Stop 3) with Stop n when n > 0 -> n",
        "step" "type p = { mutable x : int } ;; let a = { x = 1 } in a.x <- a.x + 1; a",
        "step" "let ( +| ) a b = a @ b in [1] +| [2] |> List.map (( * ) 2)",
        "step" "1 + failwith (\"a\" ^ \"b\")",
        "step" "assert (1 > 2)",
        "derive" "let r = ref 'a' in try r := raise Exit with _ -> ()",
        "derive --rules big-step" "try 1 + 1 / 0 with _ -> print_int 1; 2",
        "derive --rules env" "let r = ref 1 in r := 2",
        "derive --rules small-step" "⟨!ℓ1 + 1, {ℓ1 ↦ 5}⟩";
    strategies:
        "step --strategy name" "let p = (1 + 1, 1 / 0) in match p with (a, _) -> [a, a]",
        "step --strategy name --names" "let from n = n :: from (n + 1) in List.nth (from 0) 1",
        "step --strategy normal" "λr. (print_int (1 + 1); (λx. x) (!r / 0))",
        "step --strategy applicative --untyped" "(λx. x x) ((λy. y) (λz. (λw. w) z))",
        "step --strategy normal --names --untyped" "let S f g x = f x (g x) in let K = λx y. x in S K K",
        "step --strategy name --untyped" "x ((λy. y) z)",
        "derive --strategy name --rules big-step" "(λx. x + x) (1 + 2)",
        "derive --strategy normal --untyped" "(λx. λy. x y) (λz. z) ⇓",
        "derive --strategy normal --untyped" "λy. y ((λz. z) y) ⇝ ?",
        "derive --strategy name --rules env" "1";
    names_and_calls:
        "step --names" "let f x = x + 1 in let g x = f x in let f x = 2 in g (f 0)",
        "step --names" "let adder n = let add x = x + n in add in let k = 1 in (adder k) (adder 2 0)",
        "step --calls" "let rec even n = n = 0 || odd (n - 1) and odd n = n > 0 && even (n - 1) in even 2",
        "step --names" "let spin x = spin x in 1 + spin 0",
        "step" "let r = ref true in while true do r := not !r done";
    judgements:
        "derive" "x : 2, f = λy. x * y |- f 3 -> 6",
        "derive" "f = ⟨∅, λn. if n = 0 then 0 else f 0⟩ ⊢ f → ⟨∅, λm. if m = 0 then 0 else f 0⟩",
        "derive" "[< !l1, {l1 = 1, l2 = 2} >] \\/ [< 1, {l1 = 1, l2 = 3} >]",
        "derive" "1 + 2 ~> 1 + 2",
        "derive" "3 --> 3",
        "derive" "2.0 * 3 ==> 6",
        "derive" "1 / 0 ⇓ 0",
        "derive" "id : forall a. a -> a |- id id : Int -> Int",
        "derive" "p : (int * .. as 'a) ⊢ p.1 : int",
        "derive" "f : 'a ⊢ f 1 : 'b | 'a = bool -> 'b",
        "derive --syntax ml" "let ( ==> ) a b = b in 1 ==> 2 ⇓ 2",
        "derive --rules env" "1 ⇓ 1",
        "derive" "⟨1, 2⟩ ⇓",
        "step" "1 ⇓ 1";
    constraints:
        "derive --rules constraints" "let id = λx. x in (id 1, id true)",
        "derive --rules constraints" "λx. if x then x + 1 else 0",
        "derive --rules constraints" "λx. x x",
        "derive --rules constraints" "λx. y",
        "derive --rules constraints --format json" "f : A -> B |- λx. f x";
    substitutions:
        "subst" "(λx. λx'. y x x')[x/y]",
        "subst" "(let y = x in x + y)[y / 2/x][1/z]",
        "subst" "(x, y){y/x, x/y}",
        "subst" "[x ↦ λz. z w](λw. x)",
        "subst" "x[1/x, 2/x]",
        "subst" "[1, 2]";
    formats_of_traces:
        "step --format json" "print_string \"<\"; 1 / 0",
        "step --format latex" "!(ref \"%\")";
    formats:
        "derive --format json" AWKWARD,
        "derive --format latex" AWKWARD,
        "derive --format html" AWKWARD;
}

#[test]
fn the_manual_shows_what_is_printed() {
    crate::support::pages::follow("docs/semantics.md");
}

#[test]
fn only_the_redex_is_highlighted() {
    let source = Source::new("term", "(λf. (f, f ())) (λ_. 1 + 2)", Reading::Stilt);
    let mut options = StudyOptions::default();
    options.highlight = true;
    let study = Compiler::new(Typing::Polymorphic).study(&source).unwrap();
    let line = study.trace(options).nth(2).unwrap().unwrap();
    assert_eq!(line, "~> ((λ_. 1 + 2), \x1b[1;4;33m1 + 2\x1b[0m)  (* Beta *)");
}

#[test]
fn what_the_rules_do_not_cover_is_named() {
    for (text, name) in [
        ("read_int ()", "read_int"),
        ("Sys.argv", "Sys"),
        ("Hashtbl.create 1", "Hashtbl"),
        ("[|1|]", "arrays"),
        ("let exception E in 1", "local exceptions"),
        ("Printf.printf \"%t\" ignore", "`%t`"),
        ("module M = struct end", "modules"),
        ("match `A with `A -> 1", "polymorphic variants"),
        ("type _ t = I : int t;; I", "GADTs"),
        ("type t = { id : 'a. 'a -> 'a };; 1", "polymorphic fields"),
        ("(object method m = 1 end)#m", "objects"),
        ("class c = object end", "classes"),
    ] {
        for words in ["step", "derive", "step --untyped"] {
            stilt(words, text).fails(1, &[name, "not supported"]);
        }
    }
}

#[test]
fn a_name_means_what_it_does_to_the_checker() {
    for program in [
        "let succ x = 0 in Stdlib.succ 1",
        "let ( + ) a b = Stdlib.( + ) a b * 2 in 1 + 2",
        "let rec f x = x + 1 and ( + ) a b = 7 in f 1",
        "match (Option.Some 1, Ok 2) with (Some a, Result.Ok b) -> a + b | _ -> 0",
        "try raise Stdlib.Exit with Exit -> 1 | _ -> 2",
        "exception Exit;; try raise Stdlib.Exit with Exit -> 1 | _ -> 2",
        "type a = A | B type b = B | A;; (A : a) < B",
        "type a = { x : int; y : int } type b = { y : int; x : int };; \
         ({ x = 1; y = 2 } : a) < { x = 2; y = 1 }",
        "type a = { mutable x : int } type b = { x : int };; let r : a = { x = 1 } in r.x <- 2; r.x",
        "type a = { mutable x : int } type b = { x : int; y : int };; \
         let r = { x = 1; y = 2 } in { r with x = 5 }.y",
    ] {
        let steps: Vec<Value> =
            serde_json::from_str(&stilt("step --format json", program).success()).unwrap();
        let (value, _) = split_state(steps[steps.len() - 1]["term"].as_str().unwrap());
        assert_eq!(value, stilt("interp", program).success().trim_end(), "{program}");
    }
}

#[test]
fn the_brackets_of_a_substitution_must_match() {
    stilt("subst", "x[1/x)").fails(1, &["`]`"]);
}

#[test]
fn growth_meets_a_limit() {
    let doubling = "let f x = f (x, x) in f 1";
    for words in ["step", "derive --rules big-step", "derive --rules env"] {
        stilt(&format!("{words} --untyped"), doubling).fails(2, &["size limit"]);
    }
    let lets: String = (0..3_000).map(|n| format!("let x{n} = 1 in ")).collect();
    let ran = stilt("derive --rules big-step", &(lets + "x0"));
    ran.fails(2, &["size limit"]);
    assert!(ran.peak_megabytes < 500);
    let endless = "let f x = f x in f 0";
    stilt("derive --rules env", endless).fails(2, &["10000 nodes", "--limit"]);
    stilt("derive --rules big-step --limit 99999999", endless).fails(2, &["20000 levels"]);
    stilt("step", &format!("{}1", "1 + ".repeat(15_000))).fails(1, &["size limit"]);
}

fn nodes(tree: &Value) -> usize {
    1 + tree["premises"].as_array().unwrap().iter().map(nodes).sum::<usize>()
}

#[test]
fn a_large_tree_is_cut_into_parts_and_loses_no_node() {
    for text in [format!("{FACTORIAL} 15"), format!("[{}abs 1]", "1, ".repeat(300))] {
        let derive =
            |format| stilt(&format!("derive --rules big-step --format {format}"), &text).success();
        let count = nodes(&serde_json::from_str(&derive("json")).unwrap());
        let (plain, latex, html) = (derive("text"), derive("latex"), derive("html"));
        assert!(plain.lines().all(|line| line.chars().count() <= 80));
        assert_eq!(plain.matches(" B-").count(), count);
        assert_eq!(latex.matches("\\infer[").count(), count);
        assert_eq!(html.matches("<i>B-").count(), count);
        assert!(latex.contains("\\mathcal{D}_{1} ="));
    }
}

#[test]
fn the_repl_lends_its_definitions() {
    let sandbox = Sandbox::default();
    sandbox.set_input(
        "let k = 2\nlet noisy () = prerr_int 1\nlet f x = k * x\nlet k = 3\n\
         :step --limit=9 f k\n:derive --rules big-step --format json k\n:step noisy ()\n",
    );
    let ran = sandbox.stilt(&["repl"]);
    assert!(ran.text().contains("   let k = 2 in let f x = k * x in let k = 3 in f k\n"));
    assert!(ran.text().contains("~> 6  (* Mul *)") && ran.text().contains("let k = 3 in k ⇓ 3"));
    assert!(ran.stderr.contains("`prerr_int` is not supported"), "{}", ran.stderr);
}

#[test]
fn a_trace_without_an_end_shows_a_screenful_in_every_format() {
    for format in ["text", "latex", "html", "json"] {
        for (term, why) in
            [("(λz. z z z) (λz. z z z)", "megabyte"), ("(rec f x. f (x + 1)) 0", "10000")]
        {
            let ran = stilt(&format!("step --untyped --format {format}"), term);
            ran.fails(2, &[why, "--limit"]);
            assert!((1_000..12_000).contains(&ran.stdout.len()), "{format}");
        }
    }
    let long = stilt("step", &format!("{FACTORIAL} 20")).success();
    assert!(long.len() > 12_000 && long.contains("~> 2432902008176640000"));
}

#[test]
fn a_page_marks_each_redex_and_holds_the_message() {
    let page = stilt("step --format html", "(1 + 2) / 0").text();
    assert!(page.contains(r#"(<span class="redex">1 + 2</span>) / 0"#), "{page}");
    assert!(page.contains(r#"<span class="redex"><span class="contractum">3</span> / 0</span>"#));
    assert!(page.contains("uncaught exception Division_by_zero") && page.ends_with("</html>\n"));
    for format in ["html", "latex"] {
        assert!(
            stilt(&format!("derive --format {format}"), "true + 2")
                .text()
                .contains("error: expected")
        );
    }
}

#[test]
fn long_environments_are_named_in_all_but_json() {
    let text = format!("let first_name = 1 in let second_name = 2 in {FACTORIAL} 3");
    for (format, name) in
        [("text", "Γ₁ = "), ("html", "Γ₁</span> = "), ("latex", "$\\Gamma$$_1$ = ")]
    {
        let tree = stilt(&format!("derive --rules env --format {format}"), &text).success();
        assert_eq!(tree.matches(name).count(), 1, "{tree}");
    }
    assert!(!stilt("derive --rules env --format json", &text).success().contains('Γ'));
}

#[test]
fn the_repl_takes_exercises() {
    let sandbox = Sandbox::default();
    sandbox.set_input(
        "let K = λx. λy. x\nexception E\nK 1 2\n:step --names --strategy name K 3 (raise E)\n\
         :derive --format json K 4 5 ⇓ 4\n:subst (λx. y)[x/y]\n",
    );
    let text = sandbox.stilt(&["repl"]).success();
    for line in ["- : int = 1\n", "~> 3  (* Call *)\n", "in K 4 5 ⇓ 4\"", "\nλx'. x\n"] {
        assert!(text.contains(line), "{line} is not in {text}");
    }
}

#[test]
fn ocaml_files_and_identity() {
    check_snapshot(
        "ocaml_files_and_identity",
        &[
            ("step --ocaml", "let f a b = a + b;; f (1 + 2) (3 + 4)"),
            ("derive --rules big-step --ocaml", "(1 + 2, max_int + 1)"),
            ("step --ocaml --overflow=stop", "max_int + 1"),
            ("step", "let r = ref 1 in (r == r, r == ref 1, [1] == [2])"),
            ("step", "let l = [1] in l == l"),
            ("step", "exception E of int * int exception F of int;; (E (1, 1) < F 1, F 1 < Exit)"),
        ],
    );
}
