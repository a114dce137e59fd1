//! Each text is compared with a plainer or fully parenthesised one that must give the same tree.

use super::read;
use crate::MAX_NESTING;
use crate::Reading::{self, Ml, Mml, Stilt};
use crate::phrase::is_incomplete;

/// The tree without its spans, and without what only records the notation.
fn shape(reading: Reading, text: &str) -> String {
    let program = read(reading, text.as_bytes()).unwrap_or_else(|error| panic!("{error}"));
    let notation =
        ["start:", "end:", "style:", "arrow:", "commas:", "Commas,", "Semicolons,", "Nil,"];
    let tree = format!("{program:#?}");
    tree.lines()
        .map(str::trim)
        .filter(|line| !notation.iter().any(|n| line.starts_with(n)))
        .collect()
}

fn same(reading: Reading, pairs: &[(&str, &str)]) {
    for (text, plain) in pairs {
        assert_eq!(shape(reading, text), shape(reading, plain), "{text}  is not  {plain}");
    }
}

#[test]
fn operators_bind_as_in_ocaml() {
    same(
        Ml,
        &[
            (
                "a || b && c = d @ e :: f + g * h ** i",
                "a || (b && (c = (d @ (e :: (f + (g * (h ** i)))))))",
            ),
            (
                "a ** b * c + d :: e @ f = g && h || i",
                "(((((((a ** b) * c) + d) :: e) @ f) = g) && h) || i",
            ),
            ("r := a, b; c", "(r := (a, b)); c"),
            ("- 2 ** 2", "(-2) ** 2"),
            ("- f x ** 2", "(- (f x)) ** 2"),
            ("f -1", "(f) - (1)"),
            ("a * -b + -. c", "(a * (-b)) + (-. c)"),
            ("f !r.x ~-y", "f ((!r).x) (~-y)"),
            ("x:=!x+1", "x := ((!x) + 1)"),
            ("x::-1::[]", "x :: (-1) :: []"),
            ("a.(i).(j) <- v, w; u", "((a.(i)).(j) <- (v, w)); u"),
            ("c && r.M.f <- 1", "c && (r.M.f <- 1)"),
            ("a mod b lsl c |> f @@ g", "(a mod (b lsl c)) |> (f @@ g)"),
            ("Some x.y :: f None z", "(Some (x.y)) :: (f (None) z)"),
            ("assert a && b", "(assert a) && b"),
        ],
    );
}

#[test]
fn bodies_reach_as_far_as_they_can() {
    same(
        Ml,
        &[
            ("1 + if a then b else c * d", "1 + (if a then b else (c * d))"),
            ("a, fun x -> x, b; c", "a, (fun x -> ((x, b); c))"),
            ("x :: match a with B -> c | D -> e; f", "x :: (match a with B -> c | D -> (e; f))"),
            ("if a then b := c; d", "(if a then (b := c)); d"),
            ("if a then if b then c else d", "if a then (if b then c else d)"),
            ("if a then let x = b in c; d", "if a then (let x = b in c; d)"),
            ("[fun x -> x; y]", "[(fun x -> (x; y))]"),
            ("while a do b; done; begin end", "(while a do b done); ()"),
            ("f begin a; b; end [|a; b;|] [||]", "f (a; b) [|a; b|] [| |]"),
        ],
    );
}

#[test]
fn sugar_is_expanded() {
    same(
        Ml,
        &[
            ("M.N.(a + b)", "let open M.N in a + b"),
            ("M.{ x; N.y = 1 }", "let open M in { x = x; N.y = 1 }"),
            ("M.[a]", "let open! M in [a]"),
            ("let* x = a and+ y = b in c", "( let* ) (( and+ ) a b) (fun (x, y) -> c)"),
            ("let f (type a) (x : a list) = x", "let f = fun (type a) (x : a list) -> x"),
            ("fun x : int -> x", "fun x -> (x : int)"),
            ("let[@inline] f x = (x [@a [1; \"]\"]]) [@@b] [@@@c]", "let f x = x"),
            ("#print_depth 9;; ;; 1;;", "1"),
            ("type 'a t = A | B of (int)", "type 'a t = | A | B of int"),
        ],
    );
}

#[test]
fn patterns_and_types_bind_as_in_ocaml() {
    same(
        Ml,
        &[
            ("let A x :: y, z | w as v = 0", "let ((((A x) :: y), z) | w) as v = 0"),
            ("let x as y, z = 0", "let (x as y), z = 0"),
            ("let A B -1 = 0", "let A (B (-1)) = 0"),
            ("let 'z'..'a' | {x; _} = 0", "let ('a' .. 'z') | {x = x} = 0"),
            ("(x : a * b list -> e -> f)", "(x : (a * (b list)) -> (e -> f))"),
            ("(x : (a, b) M.t list)", "(x : ((a, b) M.t) list)"),
        ],
    );
    assert_ne!(shape(Ml, "type t = A of a * b"), shape(Ml, "type t = A of (a * b)"));
}

#[test]
fn the_span_of_an_annotated_field_holds_its_type_and_its_pattern() {
    let tree = format!("{:?}", read(Ml, b"let { x : t = y } = r").unwrap());
    assert!(tree.contains("start: 10, end: 15"), "{tree}");
}

#[test]
fn literals_and_comments() {
    same(
        Ml,
        &[
            (
                "0xFF, 0o17, 0b1_01, 1_000, 0x3FFFFFFFFFFFFFFF",
                "255, 15, 5, 1000, 4611686018427387903",
            ),
            ("1., 1e3, 1_0.2_5E-1, 0x1.8p1, 0x1p-1074", "1.0, 1000.0, 1.025, 3.0, 5e-324"),
            (r"'\065', '\x41', '\o101', '\''", r"'A', 'A', 'A', '\039'"),
            ("\"a\\\n   b\\u{10D}\\q\"", r#""abč\\q""#),
            (r#"{|a\"|}, {x||}|x}"#, r#""a\\\"", "|}""#),
            (r#"(* "*)" '"' {|*)|} it's (* '\"' *) *) x'"#, "x'"),
            ("( *) a", "( * ) a"),
            ("e\u{301}", "é"),
        ],
    );
}

#[test]
fn blackboard_notation() {
    same(
        Stilt,
        &[
            ("λx.1.5", "λx. (1.5)"),
            ("λt.t.1.2", "λt. ((t.1).2)"),
            ("λf:(a*b)->M.t.1.5", "λ(f : (a * b) -> M.t). (1.5)"),
            ("rec f (x : a) -> t.1.2", "rec f (x : a) -> (t.1).2"),
            ("λx:a y:b.(x)", "λ(x : a) (y : b). x"),
            ("fλx.x", "f (λx. x)"),
            ("x ↦ y ↦ x", "x ↦ (y ↦ x)"),
            ("fun x → x ≤ 2 ×. y −\u{A0}1 ≠ z", "fun x -> x <= 2 *. y - 1 <> z"),
            ("x : a, y : b ⊢ λz. z : c", "x : a, y : b |- (λz. z) : c"),
        ],
    );
}

#[test]
fn commas_end_bodies_inside_brackets() {
    same(
        Stilt,
        &[
            (
                "(λx. x, if a then b else c, let x, y = 1, 2 in x, 3)",
                "((λx. x), (if a then b else c), (let x, y = (1, 2) in x), 3)",
            ),
            ("λx. x, 1", "λx. (x, 1)"),
            ("(a; b, c)", "a; (b, c)"),
            ("(λx. begin x, 1 end)", "λx. (x, 1)"),
            (
                "(match a, b with A -> 1, 2 | B -> 3, 4)",
                "((match (a, b) with A -> (1, 2) | B -> 3), 4)",
            ),
            ("[r := 1, 2], nil", "[(r := 1); 2], []"),
            ("[1, 2; 3, 4], [1, 2;]", "[(1, 2); (3, 4)], [(1, 2);]"),
            ("[let module M : sig end = N in a, b]", "[(let module M : sig end = N in a); b]"),
            ("let [a, b] = c", "let [a; b] = c"),
        ],
    );
}

#[test]
fn commas_start_arms() {
    same(
        Stilt,
        &[
            (
                "(match l with nil => 0, h :: t => h, 1)",
                "((match l with [] -> 0 | h :: t -> h), 1)",
            ),
            (
                "match p with 0, 0 => a, x, (A | B) => b",
                "match p with (0, 0) -> a | (x, (A | B)) -> b",
            ),
            ("match p with A => 1, 2 | B => 3", "match p with A -> (1, 2) | B -> 3"),
            ("match p with A => 1, n when n > 0 => 3", "match p with A -> 1 | n when n > 0 -> 3"),
        ],
    );
}

#[test]
fn readings_differ() {
    same(Ml, &[("[1, 2]", "[(1, 2)]"), ("nil => inl |- x", "(nil) => (inl) |- (x)")]);
    same(
        Mml,
        &[(
            "FUN p -> {IF TRUE THEN FST p ELSE 0, {x = 1}}",
            "fun p -> ((if true then fst p else 0), {x = 1})",
        )],
    );
    assert!(shape(Stilt, "let f x = x").contains("sees_itself: true"));
    assert!(shape(Ml, "let f x = x").contains("sees_itself: false"));
    assert!(shape(Ml, "let ( & ) f x = f x;; f & x").contains("Infix"));
    assert_eq!(Reading::of_path("A.HmL".as_ref()), Mml);
}

#[test]
fn unfinished_phrases_are_told_from_wrong_ones() {
    for text in ["let x =", "let x = 1 in", "(1", "if a", "\"a", "(* a", "match x with", "type t ="]
    {
        assert!(is_incomplete(text, Stilt), "{text}");
    }
    for text in ["", "1", "let x = 1", "1)", "let = ", "1 + ;;", "“"] {
        assert!(!is_incomplete(text, Stilt), "{text}");
    }
}

/// Runs on a stack as large as the one that the pipeline has.
fn on_large_stack(test: fn()) {
    std::thread::Builder::new().stack_size(256 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn long_is_not_deep() {
    for link in
        ["1 + ", "x :: ", "a && ", "f x; ", "let x = a.b in ", "if a then b else ", "1, ", "f x.y "]
    {
        assert!(read(Stilt, (link.repeat(20_000) + "x").as_bytes()).is_ok(), "{link}");
    }
}

#[test]
fn a_type_that_is_read_twice_holds_no_other() {
    let text = |depth| "let f : type a. F(M)(struct ".repeat(depth) + &" end).t = 1".repeat(depth);
    assert!(read(Ml, text(1).as_bytes()).is_ok());
    assert!(read(Ml, text(40).as_bytes()).unwrap_err().contains("inside another"));
    assert!(read(Ml, b"let f : type a. a = let g : type b. b = x in g").is_ok());
}

#[test]
fn nesting_is_limited() {
    on_large_stack(|| {
        for (start, open, core, close) in [
            ("", "(", "x", ")"),
            ("", "[", "x", "]"),
            ("", "{ a = ", "x", "}"),
            ("", "(1 + ", "x", ")"),
            ("", "(", "x", " + 1)"),
            ("", "(fun x -> ", "x", ")"),
            ("", "Node (1, ", "x", ")"),
            ("", "let x = ", "x", " in x"),
            ("", "match x with _ -> ", "x", ""),
            ("", "f λx. ", "x", ""),
            ("", "- ", "x", ""),
            ("", "! ", "x", ""),
            ("", "", "x", ".1"),
            ("", "module M = struct ", "", " end"),
            ("let ", "[", "x", "] "),
            ("let ", "Some ", "x", ""),
            ("let ", "", "x", " as y"),
            ("type t = ", "(a -> ", "a", ")"),
            ("type t = ", "", "a", " list"),
            ("type t = ", "", "a", " + a"),
        ] {
            let end = if start == "let " { " = x" } else { "" };
            let text =
                |depth| [start, &open.repeat(depth), core, &close.repeat(depth), end].concat();
            assert!(read(Stilt, text(2_000).as_bytes()).is_ok(), "{open}{close}");
            let error = read(Stilt, text(2 * MAX_NESTING as usize).as_bytes()).unwrap_err();
            assert!(error.contains("nested too deeply") && error.len() < 1_000, "{error}");
        }
    });
}

#[test]
fn the_notes_have_sums_of_types_and_ints_of_64_bits() {
    let sum = ("(x : a * b list + c + d -> e)", "(x : (((a * (b list)) + c) + d) -> e)");
    same(Stilt, &[sum, ("0xFFFFFFFFFFFFFFFF", "-1")]);
}

#[test]
fn a_lone_carriage_return_stays_in_a_string() {
    same(Ml, &[("\"a\rb\r\nc\"\n", "\"a\\rb\\nc\""), ("1;\r\"a\rb\"\r", "1; \"a\\nb\"")]);
}
