//! What gets the marks for each kind of exercise, and what does not.

use crate::case::{Case, for_each_generator};
use crate::generate::{Generator, PRELUDE};
use crate::verified::{case, kinds};
use stilt::assignment::{Ask, Assignment, Task};
use stilt::{Reading, Rules, Strategy, Typing};

pub fn task(ask: Ask, given: &str) -> Task<'_> {
    let (reading, typing, strategy) = (Reading::Stilt, Typing::Polymorphic, Strategy::Value);
    Task { ask, given, answer: None, reading, typing, strategy, rules: None, wrap: None }
}

fn untyped(ask: Ask, given: &str) -> Task<'_> {
    Task { typing: Typing::Untyped, strategy: Strategy::Normal, ..task(ask, given) }
}

/// Each answer comes with some words of its remark, or with none if it is right.
#[track_caller]
fn marks(task: Task, answers: &[(&str, &str)]) {
    let set = Assignment::new("given", task).unwrap_or_else(|error| panic!("{error}"));
    for (answer, words) in answers {
        match set.mark(answer) {
            Ok(()) => assert!(words.is_empty(), "{answer} is accepted"),
            Err(remark) => {
                assert!(!words.is_empty() && remark.cause.contains(words), "{answer}: {remark:?}")
            }
        }
    }
}

#[test]
fn steps_start_at_the_given_term_and_skip_nothing() {
    marks(
        task(Ask::Steps, "(λx. x + x) (1 + 2)"),
        &[
            (r"(\y. y + y) (1+2) --> (\z. z + z) 3 --> 3 + 3 --> 6", ""),
            ("let d = λx. x + x ;; d (1 + 2) ~> d 3 ~>* 3 + 3 ~> 6", ""),
            ("3 + 3 ~> 6", "does not start"),
            ("6", "does not start"),
            ("(λx. x + x) (1 + 2)", "stops early"),
            ("(λx. x + x) (1 + 2) ~>* 6", "every step"),
            ("(λx. x + x) (1 + 2) ~> 6 (* 3 steps *)", "every step"),
            ("(λx. x + x) (1 + 2)\n= 6", "not the term before it"),
            ("let six = (λx. x + x) (1 + 2) ;; six", "stops early"),
            ("(λx. x + x) (1 + 2) ⇓ 6", "this is a tree"),
            ("let (+) a b = 6 ;; (λx. x + x) (1 + 2) ~> 6", "does not start"),
            ("(* later *)", "no trace"),
        ],
    );
    marks(task(Ask::Steps, "λx. x"), &[("λy. y", "")]);
    let endless = "(λx. x x) (λx. x x)";
    marks(
        untyped(Ask::Steps, endless),
        &[(&format!("{endless} ~> {endless}"), ""), (endless, "early")],
    );
}

#[test]
fn the_definitions_of_an_exercise_may_be_used_repeated_or_stepped() {
    marks(
        task(Ask::Steps, "type t = A | B ;; let f = λx. x < B ;; f A"),
        &[
            ("f A ~> A < B ~> true", ""),
            ("type t =\n | A\n | B ;; let f = λy. y < B ;; f A ~> A < B ~> true", ""),
            ("let f = λx. x < B in f A ~> (λx. x < B) A ~> A < B ~> true", ""),
            ("let f = λx. false ;; f A ~> false", "does not start"),
            ("type t = B | A ;; f A ~> A < B ~> false", "may declare only"),
        ],
    );
}

#[test]
fn a_tree_concludes_the_given_judgement() {
    marks(
        task(Ask::Tree, "y : bool ⊢ λx. x : 'a -> 'a"),
        &[
            ("y : bool ⊢ λz. z : 'b -> 'b\n  z : 'b, y : bool ⊢ z : 'b", ""),
            ("y : bool ⊢ λx. x : int -> int\n  y : bool, x : int ⊢ x : int", "not the given"),
            ("⊢ λx. x : 'a -> 'a\n  x : 'a ⊢ x : 'a", "not the given"),
            ("y : int ⊢ λx. x : 'a -> 'a\n  y : int, x : 'a ⊢ x : 'a", "not the given"),
            (
                "y : bool, z : int ⊢ λx. x : 'a -> 'a\n  y : bool, z : int, x : 'a ⊢ x : 'a",
                "not the given",
            ),
            ("y : bool ⊢ λx. x : 'a -> 'a", "premise is missing"),
            ("y : bool ⊢ λx. x : 'a -> 'a  (* T-Abs *)\n  y : bool, x : 'a ⊢ x : ?", "left open"),
        ],
    );
    marks(
        task(Ask::Tree, "x : int ⊢ 1 + 2 : int"),
        &[("let x = 1 + 2 ;; x : int ⊢ x : int", "not the given")],
    );
    marks(task(Ask::Tree, "λx. x"), &[("⊢ λx. x : int -> int\n  x : int ⊢ x : int", "")]);
    marks(
        task(Ask::Tree, "x = 2 ⊢ x → 2"),
        &[
            ("x = 2 |- x -> 2", ""),
            ("x = 3 ⊢ x → 3", "not the given"),
            ("x = 2, y = 1 ⊢ x → 2", "not the given"),
        ],
    );
    marks(
        task(Ask::Tree, "1 + 2 ⇓ 3"),
        &[
            ("1 + 2 ⇓ 3\n  1 ⇓ 1\n  2 ⇓ 2", ""),
            ("3 ⇓ 3", "not the given"),
            ("1 + 2 ~> 3", "do not fit"),
        ],
    );
    marks(
        task(Ask::Tree, "1 + 2 + 3 ~>* 3 + 3"),
        &[
            ("1 + 2 + 3 ~>* 1 + 2 + 3", "not the given"),
            ("1 + 2 + 3 =α 1 + 2 + 3", "not the given"),
        ],
    );
    marks(task(Ask::Tree, "1 + 2 + 3 ~>* 6"), &[("1 + 2 + 3 ~>* 6", "every step")]);
}

#[test]
fn a_short_answer_that_stands_for_much_is_cut_short() {
    let doubling =
        |form: fn(usize, usize) -> String| String::from_iter((1..12).map(|n| form(n, n - 1)));
    let terms = doubling(|n, m| format!("let a{n} = (a{m}, a{m}) ;;\n"));
    let types = doubling(|n, m| format!("  t{n} = t{m} * t{m}\n"));
    let (of_terms, of_types) = ("  ⊢ a11 : int\n".repeat(1_000), "  ⊢ 1 : t11\n".repeat(1_000));
    marks(
        task(Ask::Tree, "⊢ 1 : int"),
        &[
            (
                &format!("let a0 = (1, 1) ;;\n{terms}⊢ 1 : int\n{of_terms}"),
                "more than 4000000 nodes",
            ),
            (&format!("⊢ 1 : int\n{of_types}where\n  t0 = int * int\n{types}"), "too large"),
        ],
    );
}

#[test]
fn a_type_is_the_most_general_one() {
    marks(
        task(Ask::Type, "λf. λx. f x"),
        &[
            ("('x -> 'y) -> ('x -> 'y)", ""),
            ("(α → β)\n  → α → β", ""),
            ("forall a b. (a -> b) -> a -> b", ""),
            ("('a -> 'a) -> 'a -> 'a", "not the most general"),
            ("(A -> B) -> A -> B", "`A` is a base type"),
            ("'a", "more general than"),
            ("_ -> _ -> _", "more general than"),
            ("int", "nor an instance"),
            ("('a -> 'b) ->", "expected a type"),
        ],
    );
    marks(
        task(Ask::Type, "x : 'a ⊢ λy. x"),
        &[("'c -> 'a", ""), ("'a -> 'b", "general"), ("'b -> 'c", "general")],
    );
    marks(task(Ask::Type, "type 'a t = 'a list ;; let f x = [x + 1]"), &[("Nat -> int t", "")]);
}

#[test]
fn a_value_is_the_result_itself() {
    marks(
        task(Ask::Value, "(1 + 2, [2 * 1.5])"),
        &[
            ("(3, 3.0 :: [])", ""),
            ("(1 + 2, [3.0])", "still take a step"),
            ("(4, [3.0])", "not the result"),
        ],
    );
    let church = "let two = λf x. f (f x) ;; (λn f x. f (n f x)) (λf x. f x)";
    marks(
        untyped(Ask::Value, church),
        &[("λs. λz. s (s z)", ""), ("two", ""), ("λs z. s z", "not the result")],
    );
    marks(task(Ask::Value, "1 / 0"), &[("raise Division_by_zero", ""), ("0", "not the result")]);
    marks(
        task(Ask::Value, "let r = ref 1 in incr r; !r"),
        &[("2", ""), ("⟨2, {ℓ1 ↦ 1}⟩", "not the result")],
    );
    marks(
        task(Ask::Value, "x = 1, z = 2 ⊢ λy. x"),
        &[("⟨{x = 1, z = 2}, λy. x⟩", ""), ("λy. x", "not the result")],
    );
}

#[test]
fn a_term_proves_its_type() {
    marks(
        task(Ask::Term, "A + B -> (A -> C) * (B -> C) -> C"),
        &[
            ("λs p. match s with inl a -> fst p a | inr b -> p.2 b", ""),
            ("let case s (f, g) = match s with inl a -> a |> f | inr b -> g b", ""),
            ("λs p. match s with inl a -> fst p a", "may raise"),
            ("λ(inl a) p. fst p a", "may raise"),
            ("λs p. let inl a = s in fst p a", "may raise"),
            ("λs p. match s with inl a -> fst p a | inr b when false -> snd p b", "may raise"),
            ("λs p. s", "expected"),
            ("λs p. c", "`c`"),
            ("c : C ⊢ λs p. c", "a term alone"),
            ("1 : int (*", "comment"),
        ],
    );
    marks(
        task(Ask::Term, "'a -> 'b -> 'a"),
        &[("λx y. x", ""), ("λx y. y", "expected"), ("min", "expected")],
    );
    marks(task(Ask::Term, "int list -> int"), &[("λl. List.length l + 1", "")]);
    let noisy = "(match () with _ -> () | _ -> ()); ".repeat(200);
    let cheats = [
        ("rec f x. f x", "recursion"),
        ("let f x = f x in f", "recursion"),
        ("let rec f x = g x and g x = f x ;; f", "recursion"),
        ("fix (λf x. f x)", "`fix`"),
        ("λx. raise Exit", "`raise`"),
        ("λx. failwith \"\"", "`failwith`"),
        ("λx. Stdlib.invalid_arg \"\"", "invalid_arg"),
        ("λx. assert false", "`assert`"),
        ("λx. List.hd []", "`List.hd`"),
        ("λx. hd nil", "`hd`"),
        ("λx. Option.get None", "`Option.get`"),
        ("λx. exit 0", "`exit`"),
        ("Obj.magic", "Obj"),
        ("λx. match [] with y :: _ -> y", "may raise"),
        ("λx. (function Some y -> y) None", "may raise"),
        ("let get (Some y) = y ;; λx. get None", "may raise"),
        ("let [f] = [] ;; f", "may raise"),
        ("λx. let y = 1 and [z] = [] in z", "may raise"),
        ("λx. (match [] with y :: _ -> y) [@warning \"-8\"]", "may raise"),
        (&format!("λx. {noisy} match [] with y :: _ -> y"), "too many warnings"),
        (
            "type 'a t = F of ('a t -> 'a) ;; λx. (λ(F f). f (F f)) (F (λ(F f). f (F f)))",
            "may declare only",
        ),
        ("external magic : 'a -> 'b = \"%identity\" ;; magic", "not supported"),
    ];
    marks(task(Ask::Term, "A -> B"), &cheats);
    let knot = "λx. let r = ref (λy. y) in r := (λy. !r y); !r x";
    marks(
        task(Ask::Term, "A -> A"),
        &[(knot, "assignment"), ("λx. while true do () done; x", "loops")],
    );
}

#[test]
fn an_exercise_without_a_solution_is_refused() {
    for (task, words) in [
        (task(Ask::Steps, "1 + true"), "expected `int`"),
        (task(Ask::Steps, "(rec f x. f (x + 1)) 0"), "no end"),
        (task(Ask::Steps, "1 + 2 ⇓ 3"), "judgement"),
        (task(Ask::Tree, "1 + 2 ⇓ 4"), "does not hold"),
        (task(Ask::Tree, "⊢ 1 : bool"), "expected `bool`"),
        (Task { typing: Typing::Untyped, ..task(Ask::Value, "1 2") }, "stuck"),
        (task(Ask::Type, "⊢ 1 : int"), "asked of a term"),
        (untyped(Ask::Type, "λx. x"), "no types"),
        (task(Ask::Term, "a -> a"), "`a`"),
        (Task { answer: Some("λx. x"), ..task(Ask::Term, "A -> B") }, "its `answer` gets no marks"),
    ] {
        let error = Assignment::new("given", task).err().expect(task.given);
        assert!(error.contains(words), "{}: {error}", task.given);
    }
}

/// A generated case, with the declarations that it may use.
pub fn whole(generator: &mut Generator) -> Case {
    let case = case(generator);
    case.with(format!("{PRELUDE}{}", case.text))
}

pub fn task_of(case: &Case, ask: Ask, rules: Option<Rules>) -> Task<'_> {
    let (reading, typing, strategy) = (case.reading, case.typing, case.options.strategy);
    Task { reading, typing, strategy, rules, ..task(ask, &case.text) }
}

/// Setting an exercise marks its model answer.
#[test]
fn a_model_answer_gets_its_marks_and_not_those_of_another_term() {
    let mut refused = 0;
    for_each_generator(|mut generator| {
        let cases = [whole(&mut generator), case(&mut generator)];
        let all = Vec::from_iter(kinds(&cases[0]));
        let (case, rules) = &all[generator.rng.usize(..all.len())];
        if case.study().1.trace(case.options).any(|line| line.is_err()) {
            return;
        }
        for (ask, rules) in
            [(Ask::Steps, None), (Ask::Tree, Some(*rules)), (Ask::Value, None), (Ask::Type, None)]
        {
            let task = task_of(case, ask, rules);
            let set = match Assignment::new("given", task) {
                Ok(set) => set,
                Err(error) => {
                    assert!(!error.contains("gets no marks"), "{task:?}\n{error}");
                    continue;
                }
            };
            // The term is made too long for the two to be alike by chance.
            let other = format!("{PRELUDE}(fun a b c -> c) 1 2 ({})", cases[1].text);
            if let (Ask::Steps | Ask::Tree, Ok(other)) =
                (ask, Assignment::new("other", Task { given: &other, ..task }))
            {
                assert!(set.mark(&other.model().unwrap()).is_err(), "{task:?}");
                refused += 1;
            }
        }
    });
    assert!(refused > 0);
}
