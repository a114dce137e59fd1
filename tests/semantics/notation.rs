//! The judgements and the notation of textbooks, and answers of Stilt's that were once wrong.

use crate::examples::stilt;
use crate::support::Sandbox;

/// The last term of a trace.
#[track_caller]
fn result(flags: &str, term: &str) -> String {
    let trace = stilt(format!("step {flags}").trim_end(), term).success();
    trace.lines().last().unwrap()[3..].split("  (* ").next().unwrap().into()
}

#[track_caller]
fn assert_decided(words: &str, true_ones: &[&str], false_ones: &[&str]) {
    true_ones.iter().for_each(|claim| _ = stilt(words, claim).success());
    false_ones.iter().for_each(|claim| stilt(words, claim).fails(1, &["does not hold"]));
}

#[test]
fn a_scheme_quantifies_only_what_its_own_binder_generalises() {
    let contexts = |term| stilt("derive --format json", term).success();
    let nested = contexts("let f x = let g y = (x, y) in g in f 1");
    assert!(nested.contains("x : 'b, g : ∀'d. 'd -> 'b * 'd ⊢"), "{nested}");
    let weak = contexts("let make u = let r = ref [] in r in make 1");
    assert!(weak.contains("make : ∀") && !weak.contains("r : ∀"), "{weak}");
    let pattern = contexts("let head l = match l with h :: t => h in head [1]");
    assert!(pattern.contains("h : 'a, t : 'a list ⊢"), "{pattern}");
}

#[test]
fn the_variables_of_constraints_are_unknowns() {
    for judgement in
        ["f : α, v : bool ⊢ if f v then 1 else 0", "f : 'a, v : β₁ ⊢ f v + v", "(λx:α. x) 1"]
    {
        assert!(stilt("derive --rules constraints", judgement).success().ends_with("type: int\n"));
    }
    stilt("derive", "f : α ⊢ f 1").fails(1, &["`α`"]);
    let handler = "match [] with l -> 0 | exception Exit -> 1";
    assert!(!stilt("derive --rules constraints", handler).success().contains('✗'));
}

#[test]
fn claims_are_decided_on_all_that_they_say() {
    let closure = |entries| format!("x = 1, y = 2 ⊢ (λa. λb. x) 0 → ⟨{{{entries}}}, λc. x⟩");
    assert_decided(
        "derive",
        &[
            "(λx. λy:int. x) 1 ⇝ λz:Nat. 1",
            "(λx. λy:int. x) 1 ⇝ λz. 1",
            "let k x y = x ;; k 1 ⇝ λy. 1",
            "let id = λx. x ;; id id ⇓ id",
            &closure("x = 1"),
            &closure("y = 2, x = 1, a = 0"),
        ],
        &[
            "(λx. λy:int. x) 1 ⇝ λy:bool. 1",
            "(λx. λy. (y : int)) 1 ⇓ λy. (y : bool)",
            "let id = λx. x ;; id id ⇝ id id",
            &closure("x = 1, y = 3"),
            &closure("x = 1, z = 2"),
        ],
    );
    assert_decided(
        "derive --strategy name",
        &["(1 + 1, 2) ⇓ (1 + 1, 2)", "(1 + 1, 2) = (2, 2) ⇓ true"],
        &["[1 + 1] ⇓ [2]"],
    );
    assert_decided(
        "derive --strategy normal",
        &["λx. 1 + 1 ⇓ λx. 2", "λx. 1 + 1 ⇓ₕ λx. 1 + 1"],
        &["λx. 1 + 1 ⇓ λx. 1 + 1"],
    );
}

#[test]
fn terms_are_related_by_many_steps_and_by_conversion() {
    let fixed = "let Y = λf. (λx. f (x x)) (λx. f (x x)) ;; Y g =β g (Y g)";
    assert_decided(
        "derive",
        &[
            "1 + 2 + 3 ~>* 3 + 3",
            "1 →* 1",
            "λx. x M =alpha λy. y M",
            "λa. a ≡ λb. b",
            "(λx. x) y =b y",
            fixed,
        ],
        &["1 + 2 + 3 ⇝* 1 + 5", "λx. y =α λy. y", "λx. f x =β f", "λx y. x =beta λx y. y"],
    );
    stilt("derive --eta", "λx. f x =β f").success();
    stilt("derive", "(λx. x x) (λx. x x) =β y").fails(2, &["limit"]);
    for command in ["derive", "derive --untyped"] {
        assert!(stilt(command, "λx. λx. x = λz. λy. y").stderr.contains("=α"));
    }
    assert_eq!(result("", "let a = 1 in let b = 1 in a =b"), "true");
}

#[test]
fn a_substitution_checks_its_answer() {
    assert_decided(
        "subst",
        &["(λx. M x)[N/M] = ?", "(λx. y)[x/y] = λz. x", "[y ↦ x](λx. y) = λz. x"],
        &["x[1/x] = 2"],
    );
    for (claim, mistake) in [
        ("(λx. y)[x/y] = λx. x", "captured"),
        ("(λx. x)[1/x] = λx. 1", "shadowed"),
        ("(x x)[1/x] = 1 x", "is left"),
    ] {
        stilt("subst", claim).fails(1, &[mistake]);
    }
}

#[test]
fn lambda_is_a_keyword_unless_it_is_bound() {
    for (program, value) in [
        ("(lambda x:Nat. lambda y z.x + y + z) 1 2 3", "6"),
        ("type r = { x : int } let lambda n = n + 1 let r = { x = 1 } ;; lambda r.x", "2"),
        ("(λlambda. lambda * 2) 4", "8"),
    ] {
        assert_eq!(stilt("run", program).success().trim_end(), value);
    }
}

#[test]
fn a_free_capital_is_a_variable_unless_it_is_used_as_a_constructor() {
    assert_eq!(result("--untyped --strategy normal", "(λx y. y x x) M N"), "N M M");
    assert_eq!(
        result("--untyped", "match Left (1 + 1) with Left x -> Pair (x, x + 1)"),
        "Pair (2, 3)"
    );
}

#[test]
fn no_binder_captures_what_is_predefined() {
    let trace =
        stilt("step", "let g n = -n + 1 in let ( + ) a b = a * b in let ( ~- ) a = a in g (2 + 5)")
            .success();
    assert!(
        trace.contains("let ( +? ) a b")
            && trace.contains("let ( ~-? ) a")
            && trace.ends_with("-9  (* Add *)\n")
    );
    assert_eq!(result("", "(let ( && ) a b = a in 1); false && 1 / 0 = 0"), "false");
    assert_eq!(
        result("--strategy normal", "λnot. λf. Fun.negate f not"),
        "λnot'. λf. not (f not')"
    );
    assert!(
        stilt("step --names", "let g x = not x in let not b = b in g (not true)")
            .success()
            .contains("g (not' true)")
    );
}

#[test]
fn exceptions_of_one_name_are_told_apart() {
    for program in [
        "exception Division_by_zero ;; try (try 1 / 0 with Division_by_zero -> 1) with _ -> 2",
        "exception Failure of string ;; try List.hd [] with Failure _ -> 1 | Stdlib.Failure _ -> 2",
        "let f () = raise Exit ;; exception Exit ;; try f () with Exit -> 1 | _ -> 2",
        "exception E ;; let f () = raise E ;; exception E ;; try f () with E -> 1 | _ -> 2",
    ] {
        assert_eq!(result("", program), "2", "{program}");
        for words in ["step", "derive --rules big-step", "derive --rules env", "derive"] {
            stilt("verify", &stilt(words, program).success()).success();
        }
    }
}

#[test]
fn a_recursive_function_keeps_its_name() {
    let trace =
        stilt("step --names", "let f = rec g x. if x = 0 then 1 else g (x - 1) in f 2").success();
    assert!(
        trace.lines().skip(1).all(|line| !line.contains("rec")) && trace.contains("~> f 1"),
        "{trace}"
    );
}

#[test]
fn indices_count_only_the_nameless_binders() {
    assert_eq!(
        result("--untyped --de-bruijn", "λx y. let z = 0 in λx. x y z w"),
        "λ. λ. let z = #0 in λ. 0 1 z w"
    );
    assert_eq!(result("--de-bruijn", "(λ. λ:int. 1 + #1) 5"), "λ:int. #5 + #1");
}

#[test]
fn the_repl_takes_answers_and_other_type_systems() {
    let sandbox = Sandbox::with_file("answer.txt", "twice 1\n~> 1 + 1\n~> 2\n");
    sandbox.set_input(
        "let twice x = x + x\n:step --untyped (λx. x x) M\n:verify twice 2 ~> 2 + 2 ~> 4\n:verify answer.txt\n\
         :verify --strategy name\nlet one = 1 ;;\ntwice (one + 1) ~>* 4\n\n:verify 1 ⇓ 2\n  1 ⇓ 1\ntwice 4\n",
    );
    let text = sandbox.stilt(&["repl"]).text();
    assert!(text.contains("~> M M  (* Beta *)\n"), "{text}");
    assert!(text.contains("correct: 2 steps\ncorrect: 2 steps\ncorrect: 1 step\n"), "{text}");
    assert!(text.ends_with("wrong: 1 fault in 2 judgements\n- : int = 8\n"), "{text}");
}
