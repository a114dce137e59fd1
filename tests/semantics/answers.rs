//! `stilt verify` on answers as people write them.

use crate::examples::stilt;
use crate::support::Sandbox;
use serde_json::Value;

/// Each fault, with its line.
#[track_caller]
fn faults(flags: &str, answer: &str) -> Vec<(u64, String)> {
    let ran = stilt(format!("verify --format json {flags}").trim_end(), answer);
    let verdict: Value =
        serde_json::from_str(&ran.text()).unwrap_or_else(|_| panic!("{answer}\n{}", ran.stderr));
    assert_eq!(ran.status, if verdict["correct"] == true { 0 } else { 3 });
    let fault = |it: &Value| (it["line"].as_u64().unwrap(), it["message"].as_str().unwrap().into());
    verdict["faults"].as_array().unwrap().iter().map(fault).collect()
}

#[track_caller]
fn right(flags: &str, answer: &str) {
    assert_eq!(faults(flags, answer), [], "{answer}");
}

/// The first fault has the `words`.
#[track_caller]
fn wrong(flags: &str, answer: &str, lines: &[u64], words: &str) {
    let faults = faults(flags, answer);
    assert!(
        faults.iter().map(|it| &it.0).eq(lines) && faults[0].1.contains(words),
        "{answer}\n{faults:#?}"
    );
}

#[test]
fn a_trace_may_be_laid_out_in_many_ways() {
    for trace in [
        "(λx. x * 3) 2 ⇝ 2 * 3 --> 6",
        "(λx. x * 3) 2 →β 2 * 3 → 6",
        "(fun x → x * 3) 2 ~>\n2 * 3   Beta\n  -> 6 by mul",
        "(λx.\n   x * 3) 2\n~> (* first the call *) 2 * 3 [β]\n~> 6 (Mul) ;;",
        "(λx. x * 3) 2 ⇝ 2 * 3\n2 * 3 ⇝ 6",
        "let triple x = x * 3 ;;\ntriple 2\n= (λy. y * 3) 2\n~>* 6",
        "type op = Add | Mul ;; (λx. Some x) Add ~> Some Add",
        "1 / 2 * 3.0 ~> 0.5 * 3 ~> 1.5",
        "!(ref 1) ~> [< !l1, {l1 = 1} >] ~> ⟨1, {l1 ↦ 1}⟩",
        "(λx. x) 1 =α (λy. y) 1 ~> 1",
        "(λx. x) 1\n=alpha (λy. y) 1\n→α (λz. z) 1\n→β 1",
        "1. +. 1. ~>\n2. ~>* 2.",
        "(* 1 *) 1 + 2\n(* 2 *) ~> 3",
        "6",
    ] {
        right("", trace);
    }
}

#[test]
fn a_trace_ends_where_step_does() {
    right("", "1 + 1 / 0");
    right("", "1 + 1 / 0 ~> 1 + raise Division_by_zero ~> raise Division_by_zero");
    right("--untyped", "(λx. x + 1) true ~> true + 1");
    right("--untyped", "(λx. x x) (λx. x x) ~> (λy. y y) (λx. x x)");
    right("--limit 1", "1 + 2 + 3 ~> 3 + 3");
    wrong("", "1 + 2 + 3\n~> 3 + 3", &[2], "stops early");
    wrong("--strategy normal", "λx. 1 + 2", &[1], "normal form");
    wrong("", "λx. 1 + 2\n~> λx. 3", &[2], "takes no step");
    let endless = stilt("step", "(rec f x. f (x + 1)) 0").text();
    right("", &endless);
}

#[test]
fn the_usual_mistakes_of_a_step_are_named() {
    for (trace, words) in [
        ("(λx. 0) (1 + 2)\n~> 0", "another strategy, by name; by value it takes 2 steps"),
        ("(1 + 2, 3 + 4)\n~> (1 + 2, 7)\n~> (3, 7)", "another redex, `3 + 4`"),
        ("1 + 2 + 3 + 4\n~> 10", "3 steps as one"),
        ("let y = x in λx. y\n~> λx. x", "captured"),
        ("match 1 with x -> λx. x\n~> λx. 1", "shadowed"),
        ("(λx. (x, x)) 1\n~> (1, x)", "is left"),
        ("let I = λx. x ;; I\n~> λy. y", "the same term again"),
        ("1 + 2\n= 3", "a step is written"),
        ("ref 1\n~> ⟨ℓ1, {ℓ1 ↦ 2}⟩", "store"),
        ("print_int 1\n~> ()  (* Print: \"2\" *)", "does not print"),
        ("1 + 2 + 3\n~> 6  (* 3 steps *)", "it takes 2"),
        ("λx. f x\n~> f", "--eta"),
        ("1 + 2\n~>* 4", "the steps end at `3`"),
    ] {
        wrong("--untyped", trace, &[2], words);
    }
}

#[test]
fn no_answer_gives_nothing_away() {
    for answer in [
        "20 + 22 ~> 41",
        "20 + 22 ~>* 41",
        "20 + 22",
        "20 + 22 ⇓ 41\n 20 ⇓ 20\n 22 ⇓ 22",
        "(λx. x) 42 ⇝ 42 by Add",
    ] {
        let tells = |flags| ["42", "Beta"].iter().any(|it| faults(flags, answer)[0].1.contains(it));
        assert!(tells("") && !tells("--no-answer"), "{answer}");
    }
}

#[test]
fn steps_that_never_arrive_stop_at_a_limit() {
    wrong("--limit 50", "(rec f x. f (x + 1)) 0 ~>* 1", &[1], "limit of 50 steps");
    wrong("", "(rec f x. 1 + f x) 0 ~>* 1", &[1], "size limit");
    right("", "(rec f x. if x = 0 then 0 else 1 + f (x - 1)) 600 ~>* 600");
    right(
        "",
        "try (rec f x. if x = 0 then raise Exit else 1 + f (x - 1)) 600 with Exit -> 7 ~>* 7",
    );
    let many: String = (1..7).map(|n| format!("\n~>* (rec f x. f x) {n}")).collect();
    assert!(faults("", &format!("(rec f x. f x) 0{many}"))[4].1.contains("not checked"));
}

#[test]
fn with_eta_any_order_is_right() {
    let flags = "--untyped --strategy normal --eta";
    right(flags, "λx. (λy. f y y) x ~> λy. f y y");
    right(flags, "λx. (λy. f y y) x ~> λx. f x x  (* Beta *)");
    right(flags, "g (λx. f x) (λx. h x) ~> g (λx. f x) h ~> g f h");
}

#[test]
fn a_tree_need_not_be_the_one_that_stilt_prints() {
    for tree in [
        "⊢ λx y. x : A -> B -> A\n  z : A ⊢ λy. z : B -> A\n    y : B, z : A ⊢ z : A",
        "Γ ⊢ f\n    x : B  [T-APP]\n  Γ ⊢ x : A\n  Γ ⊢ f : A ->\n    B\nwhere Γ = x : A, f : A -> B",
        "|- let i = \\x. x in i : Nat -> Nat\n\t|- \\x. x : α -> α\n\t\tx : α |- x : α\n\ti : forall b. b -> b |- i : int -> int",
        "⊢ let e = nil in e : int list\n  ⊢ nil : int list\n  e : int list ⊢ e : int list",
        "⊢ λx. -x : α -> int | {int = α}\n  x : α ⊢ -x : int | α = int\n    x : α ⊢ x : α | ∅",
        "let  B-LetRec\n    rec f x = x.2.2 in 1 ⇓ 1\n  1 ⇓ 1",
        "(function x -> x) =α function y -> y",
        "match 1 with x -> x =α match 1 with y -> y  Alpha",
        "(1, 2) ⇓ (1, 2)  B-Tuple\n  2 ⇓ 2\n  1 ⇓ 1",
        "1 ⇓ 1     2 ⇓ 2\n---------------- Add\n   1 + 2 ⇓ 3",
        "ref 1 ⇓ ⟨ℓ1, {ℓ1 ↦ 1}⟩\n  1 ⇓ 1",
        "1 + 2 + 3 ⇝* 6\n  1 + 2 + 3 ⇝ 3 + 3\n    1 + 2 ⇝ 3\n  3 + 3 ⇝* 6",
        "k = 1 ⊢ (λx y. x) 2 3 → 2
  k = 1 ⊢ (λx y. x) 2 → d
    k = 1 ⊢ λx y. x → c
    k = 1 ⊢ 2 → 2
    k = 1, x = 2 ⊢ λy. x → d
  k = 1 ⊢ 3 → 3
  k = 1, x = 2, y = 3 ⊢ x → 2
where
  c = ⟨{k = 1}, λx y. x⟩
  d = ⟨Γ, λy. x⟩
  Γ = k = 1, x = 2",
    ] {
        right("", tree);
    }
    right("--untyped --strategy normal", "λnot. not y ⇓ λnot. not y  B-Abs\n  not y ⇓ not y");
}

#[test]
fn the_usual_mistakes_of_a_tree_are_named() {
    let poly = |value: &str, scheme| {
        format!("⊢ let r = {value} in 1 : int\n{scheme}\n  r : ∀'a. 'a list ref ⊢ 1 : int")
    };
    for (tree, lines, words) in [
        ("(λx. 1) 2 ⇓ 1\n  λx. 1 ⇓ λx. 1\n  1 ⇓ 1", &[1][..], "another strategy, by name"),
        ("1 ⇓ 1\n  2 ⇓ 2", &[1], "no such premise"),
        ("-(1 + 1) ⇓ -2\n  1 + 1 ⇓ 1 + 1\n    1 ⇓ 1\n    1 ⇓ 1", &[2], "does not follow"),
        ("let x = 1 in λx. x ⇓ λx. 1\n  1 ⇓ 1\n  λx. 1 ⇓ λx. 1", &[1], "shadowed"),
        ("(1 + 2, 3 + 4) ⇝ (1 + 2, 7)\n  3 + 4 ⇝ 7", &[1], "another redex"),
        ("⊢ let x = 1 in 2 → 2\n  ⊢ 1 → 1\n  ⊢ 2 → 2", &[1], "not extended with `x`"),
        ("x = 1 ⊢ λy. x → λy. x", &[1], "dynamic scope"),
        ("⊢ λx. x : int -> bool\n  x : int ⊢ x : bool", &[2], "the rule gives `int`"),
        ("⊢ λx. 1 : 'a -> int\n  x : ∀'a. 'a ⊢ 1 : int", &[1], "is generalised"),
        (
            &poly("ref nil", "  ⊢ ref nil : 'a list ref\n    ⊢ nil : 'a list"),
            &[1],
            "value restriction",
        ),
        ("⊢ λx. x : int -> int | ∅\n  x : int ⊢ x : int | ∅", &[1], "fresh"),
        (
            "⊢ (nil, nil) : 'a list * 'a list | ∅\n  ⊢ nil : 'a list | ∅\n  ⊢ nil : 'a list | ∅",
            &[1],
            "not fresh",
        ),
        (
            "x : α ⊢ x x : β | int = bool\n  x : α ⊢ x : α | ∅\n  x : α ⊢ x : α | ∅",
            &[1],
            "not those that the rule gives",
        ),
        ("⊢ 1 : ?", &[1], "left open"),
    ] {
        wrong("", tree, lines, words);
    }
    for strategy in ["name", "normal"] {
        let flags = format!("--strategy {strategy}");
        let call = format!(
            "(λx. 1) 2 ⇓ 1\n  λx. 1 ⇓{} λx. 1\n  1 ⇓ 1",
            if strategy == "name" { "" } else { "ₕ" }
        );
        right(&flags, &call);
        wrong(&flags, &format!("{call}\n  2 ⇓ 2"), &[1], "no such premise");
    }
    for strategy in ["value", "name", "normal", "applicative"] {
        let both = "if true then 1 else 2 ⇓ 1\n  true ⇓ true\n  1 ⇓ 1\n  2 ⇓ 2";
        let faults = faults(&format!("--strategy {strategy}"), both);
        assert_eq!(faults, [(1, "the rule has no such premise as that on line 4".into())]);
    }
    let halfway = "(); λy. 1 + 2 ⇓ λy. 1 + 2\n  () ⇓ₕ ()\n  λy. 1 + 2 ⇓ₕ λy. 1 + 2";
    wrong("--strategy normal", halfway, &[1], "`⇓ₕ`");
    let lazily = "-((λx. 1) (1 / 0)) ⇓ -1\n  (λx. 1) (1 / 0) ⇓ₕ 1\n    λx. 1 ⇓ₕ λx. 1\n    1 ⇓ₕ 1";
    right("--strategy normal", lazily);
    wrong("", lazily, &[1], "`⇓ₕ`");
    wrong("--strategy name", "λx. 1 ⇓ λx. 1\n  1 ⇓ 1", &[1], "no such premise");
    wrong("--stlc", "⊢ () = () : bool\n  ⊢ () : unit\n  ⊢ () : unit", &[1], "`int`");
}

#[test]
fn a_unification_is_checked_step_by_step() {
    let printed = stilt("derive --rules constraints", "λf. f 1 + 1").success();
    right("", &printed);
    let line =
        |text: &str| printed.lines().position(|line| line.contains(text)).unwrap() as u64 + 1;
    wrong(
        "",
        &printed.replace("(* Delete *)", "(* Decompose *)"),
        &[line("(* Delete *)")],
        "Delete",
    );
    wrong(
        "",
        &printed.replace("type: (int -> int) -> int", "type: ('a -> int) -> int"),
        &[line("general")],
        "solution gives",
    );
    wrong(
        "",
        &printed.replace("'b ↦ int\n", "'b ↦ bool\n"),
        &[line("solution")],
        "most general solution",
    );
}

#[test]
fn what_cannot_be_read_is_not_wrong() {
    for (answer, words) in [
        ("", "no trace or tree"),
        ("1 + 2\n~>", "a term after this arrow"),
        ("1 + 2\n~> 3 )", "<text>:2:6"),
        ("true + 1 ~> 2", "--untyped"),
        ("1 ⇓ 1\n2 ⇓ 2", "not indented"),
        ("1 + 2 ⇓ 3\n  3 = 1 + 2", "side condition"),
        ("x : int ⊢ x : int\n  x : int ∈ Γ", "side condition"),
        ("1. (1 + 2) * 3\n2. ~> 3 * 3\n3. ~> 9", "no numbers"),
        ("(1) 1 + 2 ⇓ 3\n(2) 1 ⇓ 1\n(3) 2 ⇓ 2", "no numbers"),
        ("(λx. x + 1) 2 ~> (x + 1)[2/x]\n= 2 + 1", "result of a substitution"),
        ("Γ₁ ⊢ 1 : int", "`Γ₁` is not defined"),
        ("⊢ c → c\nwhere c = (c, c)", "defined by itself"),
        ("⊢ Leaf : tree", "not declared"),
        ("let r = ref 0 ;; !r ~> 0", "abbreviations"),
        ("1 ⇓ 1  see D1", "is missing"),
        ("{\"conclusion\": 1}", "JSON"),
    ] {
        stilt("verify", answer).fails(1, &[words]);
    }
    let doubling: String = (1..40).map(|n| format!("\n  c{n} = (c{0}, c{0})", n - 1)).collect();
    stilt("verify", &format!("c39 ⇓ 1\nwhere\n  c0 = 1{doubling}")).fails(1, &["too large"]);
    let deep = format!("{{\"premises\":{}", "[{\"premises\":".repeat(1_000_000));
    Sandbox::with_file("deep.json", deep).stilt(&["verify", "deep.json"]).fails(1, &["too deeply"]);
}

#[test]
fn a_fault_in_json_has_the_line_of_its_string() {
    wrong(
        "",
        "[\n  {\"term\": \"1 + 2\"},\n\n  {\"rule\": \"Add\",\n   \"term\": \"4\"}\n]",
        &[5],
        "`3`",
    );
}

#[test]
fn line_ends_and_marks_of_other_systems_change_nothing() {
    let tree = "⊢ λx. x : int -> int   by T-Abs\n\u{A0}\u{A0}x : int ⊢ x : int   by T-Int\n";
    for text in [format!("\u{FEFF}{tree}"), tree.replace('\n', "\r\n"), tree.replace('\n', "\r")] {
        let ran =
            Sandbox::with_file("tree.txt", text).stilt(&["verify", "--format", "json", "tree.txt"]);
        assert!(
            ran.text().contains(r#"[{"line":2,"message":"this is not by the rule T-Int"#),
            "{}",
            ran.text()
        );
    }
}

#[test]
fn the_rarer_forms_of_stilts_own_answers_verify() {
    for program in [
        "let rec depth : 'a. 'a list -> int = function [] -> 0 | _ :: t -> 1 + depth (List.map (fun x -> [x]) t) in depth [1]",
        "let id (x : 'a) = x ;; let twin (x : 'a) = (x : 'a) ;; (id 1, twin true)",
        "let second p = p.2 in (second (1, 2), second (1, true, 3))",
        "let first (type a) (l : a list) = List.hd l in first [1]",
        "Printf.printf \"%d %s\\n\" 1 \"a (* b\"; Printf.sprintf \"%c\" '\"' ^ \"  é\\255 x y z w v u t s r q p o n m l k j i h g f\"",
        "type t = C of { mutable n : int } | D ;; match C { n = 1 } with C r -> r.n <- 2; r.n | D -> 0",
        "type n = int type a = A | B type b = A ;; ((B : a), (A : b), (1 : n), inl 1, \"ab\".[0], 1L)",
        "let bind r f = match r with Ok x -> f x | Error _ as e -> e in bind (Ok 1) (λx. Ok true)",
        "try (match 1 with 0 -> 0) with Match_failure (_, line, _) -> assert (line > 0); max_int",
        "let ( let* ) x f = f x in let* y = 1.0 / 0.0 in (y, -y, 0.0 * y)",
        "let r = ref 1 in (-(let f x = x in -3), -((let g x = x in !(ref abs)) 1), -(let h x = x in !r))",
        "1 + 2 + 3 ⇝* 6",
        "let I = λx. x ;; I I =β I",
    ] {
        let all = [
            "step",
            "step --names",
            "step --calls",
            "derive",
            "derive --rules constraints",
            "derive --rules big-step",
            "derive --rules env",
        ];
        for words in if program.contains(['⇝', 'β']) { &all[3..4] } else { &all } {
            let ran = stilt(words, program);
            let flags = words.strip_prefix("step").unwrap_or_default().trim();
            assert_eq!(ran.status, 0, "{words} {program}");
            right(flags, &ran.text());
        }
    }
}

#[test]
fn a_hidden_definition_is_not_captured() {
    let trace = stilt("step --names", "(λf. (f, let f x = x in f 1)) (1 + 2)").text();
    assert!(trace.contains("~> (λf'. (f', f 1)) 3"), "{trace}");
    right("--names", &trace);
    assert_eq!(faults("--names", &trace.replace("f'", "f"))[0].0, 2);
    let flags = "--names --de-bruijn --strategy applicative";
    right(flags, &stilt(&format!("step {flags}"), "let y f = (f, let f x = x in f 1) in y").text());
}
