//! Traces and trees as the user gets them.

use crate::support::{Ran, Sandbox};
use serde_json::Value;
use stilt::{Compiler, Reading, Source, StudyOptions, Typing};

const MANUAL: &str = include_str!("../../docs/semantics.md");
const FACTORIAL: &str = "let fact n = if n = 0 then 1 else n * fact (n - 1) in fact";
const AWKWARD: &str = r#"let x_1' = "<b>&% \\infer{a}  $#^~`" in let č α = α in č x_1'"#;

fn stilt(words: &str, text: &str) -> Ran {
    let sandbox = Sandbox::default();
    let mut command = sandbox.command(crate::support::binary());
    sandbox.finish(command.env_remove("COLUMNS").args(words.split(' ')).args(["-e", text]))
}

/// Each snapshot shows the commands with what they print.
macro_rules! sessions {
    ($($name:ident: $($words:literal $text:expr),*;)*) => {$(
        #[test]
        fn $name() {
            let session = [$(($words, $text)),*].map(|(words, text)| {
                let ran = stilt(words, text);
                format!("$ stilt {words} -e '{text}'\n{}{}[status {}]\n", ran.text(), ran.stderr, ran.status)
            });
            insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(session.join("\n"));
            });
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
    formats:
        "derive --format json" AWKWARD,
        "derive --format latex" AWKWARD,
        "derive --format html" AWKWARD;
}

#[test]
fn the_manual_shows_what_is_printed() {
    let examples: Vec<_> = MANUAL.split("```console\n$ stilt ").skip(1).collect();
    assert!(examples.len() >= 5);
    for example in examples {
        let (command, printed) = example.split("```").next().unwrap().split_once("'\n").unwrap();
        let (words, text) = command.split_once(" -e '").unwrap();
        assert_eq!(stilt(words, text).text(), printed);
    }
}

#[test]
fn only_the_redex_is_highlighted() {
    let source = Source::new("term", "(λf. (f, f ())) (λ_. 1 + 2)", Reading::Stilt);
    let mut options = StudyOptions::default();
    options.highlight = true;
    let study = Compiler::new(Typing::Polymorphic).study(&source).unwrap();
    let line = study.trace(options).nth(2).unwrap().unwrap();
    assert_eq!(line, "~> (λ_. 1 + 2, \x1b[1;4;33m1 + 2\x1b[0m)  (* Beta *)");
}

#[test]
fn what_is_outside_the_core_is_named() {
    for (text, name) in [
        ("print_int 1", "print_int"),
        ("ref 1", "ref"),
        ("λr. !r", "references"),
        ("\"a\" ^ \"b\"", "`^`"),
        ("Sys.argv", "Sys"),
        ("[|1|]", "arrays"),
        ("λ{ x } . x", "records"),
        ("while true do () done", "while"),
        ("try 1 with _ -> 2", "exceptions"),
        ("'a'", "characters"),
        ("let ( + ) a b = a in 1 + 2", "( + )"),
        ("module M = struct end", "modules"),
    ] {
        for words in ["step", "derive", "step --untyped"] {
            stilt(words, text).fails(1, &[name, "not supported"]);
        }
    }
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
        "let k = 2\nlet noisy () = print_int 1\nlet f x = k * x\nlet k = 3\n\
         :step --limit=9 f k\n:derive --rules big-step --format json k\n:step noisy ()\n",
    );
    let ran = sandbox.stilt(&["repl"]);
    assert!(ran.text().contains("   let k = 2 in let f x = k * x in let k = 3 in f k\n"));
    assert!(ran.text().contains("~> 6  (* Mul *)") && ran.text().contains("let k = 3 in k ⇓ 3"));
    assert!(ran.stderr.contains("`print_int` is not supported"), "{}", ran.stderr);
}
