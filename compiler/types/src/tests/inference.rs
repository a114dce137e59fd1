//! The types that programs get, and the programs that get none.

use super::Trial;
use crate::modules::Reader;
use crate::resolve::{Meaning, Space};
use crate::tree::Statement;
use crate::{Session, Typing};
use stilt_load::library::public_modules;
use stilt_syntax::Reading;
use stilt_syntax::source::Sources;

/// Each phrase with the last line that checking it gives.
#[track_caller]
fn expect(reading: Reading, typing: Typing, cases: &[(&str, &str)]) {
    let last_line = |text| {
        let outcome = Trial::toplevel(reading, typing).outcome(&mut Sources::default(), text);
        outcome.lines().last().unwrap_or_default().to_owned()
    };
    let results = cases.iter().map(|&(text, wanted)| (text, wanted, last_line(text)));
    let wrong: Vec<_> = results.filter(|(_, wanted, found)| wanted != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
fn stilt(cases: &[(&str, &str)]) {
    expect(Reading::Stilt, Typing::Polymorphic, cases);
}

#[track_caller]
fn ml(cases: &[(&str, &str)]) {
    expect(Reading::Ml, Typing::Polymorphic, cases);
}

#[test]
fn every_library_definition_checks() {
    let mut sources = Sources::default();
    let errors = Session::default().with_checker(&mut sources, |checker| {
        assert!(public_modules().all(|(name, _)| checker.library_module(name).is_some()));
        // Reading one definition can name a private module, which adds more.
        let mut done = 0;
        while let Some(id) = checker.program.modules.deferred.keys().nth(done) {
            let meaning = checker.force(Meaning::Deferred(Space::Value, id));
            assert!(!matches!(meaning, Meaning::Broken(_)) || checker.report.errors > 0);
            done += 1;
        }
        std::mem::take(&mut checker.report).into_diagnostics()
    });
    let messages: String = errors.iter().map(|error| error.render(&sources, false)).collect();
    assert_eq!(messages, "");
}

#[test]
fn only_what_is_named_is_read() {
    let mut trial = Trial::new(Reading::Ml, Typing::Polymorphic);
    assert_eq!(trial.outcome(&mut Sources::default(), "Int.abs (succ 1)"), "int");
    let library = trial.session.program().library.iter();
    assert!(library.filter(|it| !matches!(it, Statement::Declare(_))).count() <= 3);
}

#[test]
fn principal_types() {
    stilt(&[
        ("λf. λg. λx. f (g x)", "('a -> 'b) -> ('c -> 'a) -> 'c -> 'b"),
        ("λx y z. x z (y z)", "('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c"),
        ("rec f x -> if x then f x else 0", "bool -> int"),
        (
            "([(1, true)], [λx. x + 1], 2.0, ())",
            "(int * bool) list * (int -> int) list * float * unit",
        ),
        ("[inl (inl 1), inl (inr (1, 2)), inr (inr ())]", "(int + int * int + ('a + unit)) list"),
        ("let id x = x in (id 1, id true)", "int * bool"),
        (
            "let rec even n = n = 0 || odd (n - 1) and odd n = n > 0 && even (n - 1)",
            "odd : int -> bool",
        ),
        ("let ( +| ) a b = a ^ b", "( +| ) : string -> string -> string"),
        ("λx. let y = x in y", "'a -> 'a"),
        ("λx. let f y = (x, y) in (f 1, f true)", "'a -> ('a * int) * ('a * bool)"),
        ("λf. (f 1, f true)", "error: expected `int`, found `bool`"),
        ("λx. x x", "error: this needs an infinite type, as `'a` would have to be `'a -> 'b`"),
    ]);
}

#[test]
fn only_values_are_generalised() {
    ml(&[
        ("let r = ref []", "r : '_weak1 list ref"),
        ("let e = List.rev []", "e : 'a list"),
        ("let f = (fun x -> x) (fun x -> [x])", "f : '_weak1 -> '_weak1 list"),
        ("let e = lazy (List.rev [])", "e : 'a list lazy_t"),
        ("let e = lazy (ref [])", "e : '_weak1 list ref lazy_t"),
        ("let f = lazy (fun x -> x)", "f : ('a -> 'a) lazy_t"),
        ("type 'a t = A | B of 'a u and 'a u = C of ('a -> int) let e = Fun.id A", "e : '_weak1 t"),
        ("let r = ref [] let () = r := [1]", "r : int list ref"),
        ("let a = [||]", "a : 'a array"),
        ("let a = [|[]|]", "a : '_weak1 list array"),
        ("let f = List.map (fun x -> x)", "f : '_weak1 list -> '_weak1 list"),
        ("let f = let g x = x in fun y -> g y", "f : 'a -> 'a"),
        ("let f = print_newline (); fun x -> x", "f : 'a -> 'a"),
        ("let f = if 1 < 2 then fun x -> x else fun y -> y", "f : 'a -> 'a"),
        ("let f = match true with true -> [] | false -> []", "f : 'a list"),
        ("let f = match true with true -> [||]", "f : 'a array"),
        ("let a, b = [], None", "b : 'a option"),
        ("type 'a t = { v : 'a list } let e = { v = [] }", "e : 'a t"),
        ("type 'a t = { mutable v : 'a list } let e = { v = [] }", "e : '_weak1 t"),
        ("let r = ref true let f = match r with { contents = _ } -> [||]", "f : 'a array"),
    ]);
}

#[test]
fn numbers() {
    stilt(&[
        ("2.0 + cos(pi) + pow(2, 3)", "float"),
        ("λx. x + x", "int -> int"),
        ("λx. let y = x + 1 in y * 1.5", "float -> float"),
        ("let double x = x + x in double 1.5", "error: expected `int`, found `float`"),
        ("let x = 7 / 2 in x * 1.5", "error: expected `int`, found `float`"),
        ("λx. match x with 0 => 1 | _ => x / 2.0", "float -> float"),
        ("[1, 2.5, -3]", "float list"),
        ("(( * ) 2.0, ( - ))", "(float -> float) * (int -> int -> int)"),
        ("λx. -x + 0.5", "float -> float"),
    ]);
}

#[test]
fn projections() {
    stilt(&[
        ("let second t = t.2 in (second (1, true), second (1, 2, 3))", "bool * int"),
        ("λt. (t.3, t.1)", "('a * _ * 'b * .. as 'c) -> 'b * 'a"),
        ("λt. if t.1 then t else t", "(bool * .. as 'a) -> 'a"),
        ("λt u. (t.1 + u.2, t = u)", "(int * int * .. as 'a) -> 'a -> int * bool"),
        ("λt. (t.1.2, fst t)", "(_ * 'a * .. as 'b) * 'c -> 'a * 'b"),
        (
            "λt. t.1 = t",
            "error: this needs an infinite type, as `'a` would have to be `('a * .. as 'b)`",
        ),
        ("(λt. t.3) (1, 2)", "error: expected `(_ * _ * 'a * .. as 'b)`, found `int * int`"),
        ("λt. t.1001", "error: a projection past the limit of 1000 needs a known tuple"),
    ]);
}

#[test]
fn annotations() {
    ml(&[
        ("let f (x : 'a) (y : 'a) = (x, y)", "f : 'a -> 'a -> 'a * 'a"),
        ("let f (x : 'a) = x + 1", "f : int -> int"),
        ("let f (x : 'a) = x + 1 let g (x : 'a) = x", "g : 'a -> 'a"),
        (
            "let f () = let id (x : 'a) = x in (id 1, id true)",
            "error: expected `int`, found `bool`",
        ),
        (
            "let f () = let id : 'a. 'a -> 'a = fun x -> x in (id 1, id true)",
            "f : unit -> int * bool",
        ),
        (
            "let rec len : type a. a list -> int = function [] -> 0 | _ :: (t : a list) -> 1 + len t",
            "len : 'a list -> int",
        ),
        (
            "let f : 'a. 'a -> 'a = fun x -> x + 1",
            "error: this definition is less general than its annotation",
        ),
        ("let rec f : 'a. 'a -> int = fun x -> f (x, x)", "f : 'a -> int"),
        ("let rec f : 'a. 'a -> int = fun x -> f 1", "f : 'a -> int"),
        ("let rec f : 'a. 'a -> 'a = fun x -> x and g () = f 1", "g : unit -> int"),
        ("type point = int * int let f (p : point) : _ list = [p]", "f : point -> point list"),
    ]);
}

#[test]
fn declarations() {
    ml(&[
        ("type a = b list and b = X of a | Y of c and c = d * d and d = int;; X [Y (1, 2)]", "b"),
        ("type 'a id = 'a let f (x : 'a id) : 'a = x;; f 1 + 1", "int"),
        ("type t = int type nonrec t = t list;; List.length ([1] : t)", "int"),
        ("type t = t list", "error: the type `t` would be infinite"),
        ("module M = struct type t = A | B end type u = M.t = A | B;; [A; M.B]", "u list"),
        (
            "type t = A type u = t = B",
            "error: the definition of `u` differs from the type it is equal to",
        ),
        ("type 'a t = C of { mutable x : 'a } let f (C r) y = r.x <- y", "f : 'a t -> 'a -> unit"),
        ("type t = { p : int * bool; x : int } let f x = { p = 1, x = 2; x }", "f : int -> t"),
        ("type t = P of (int * int) let f p = P p", "f : int * int -> t"),
        ("exception E of int exception F = E;; try 0 with F n -> n", "int"),
        ("let exception E of string in try raise (E \"\") with E s -> s", "string"),
        ("exception E of 'a", "error: the type variable `'a` is not declared"),
        ("type 'a t = { v : 'a; n : int } let f r = { r with v = \"\" }", "f : 'a t -> string t"),
    ]);
}

#[test]
fn types_select_fields_and_constructors() {
    let types = "type a = { x : int; y : int } type b = { x : bool } type c = A | B type d = A ";
    for (text, wanted) in [
        ("fun r -> r.x", "b -> bool"),
        ("fun (r : a) -> r.x", "a -> int"),
        ("{ x = 1; y = 2 }", "a"),
        ("fun { x; y } -> x", "a -> int"),
        ("fun r -> r.y + r.x", "a -> int"),
        ("{ y = 1; x = 2 } |> fun r -> r.x", "int"),
        ("let rec f () = (g ()).x and g () : a = g () in f", "unit -> int"),
        ("A", "d"),
        ("[B; A]", "c list"),
        ("function B -> 0 | A -> 1", "c -> int"),
    ] {
        ml(&[(&format!("{types};; {text}"), wanted)]);
    }
}

#[test]
fn an_alias_has_the_type_of_its_pattern() {
    ml(&[
        (
            "fun f -> function Ok x -> f x | Error _ as e -> e",
            "('a -> ('b, 'c) result) -> ('a, 'c) result -> ('b, 'c) result",
        ),
        ("function None as n -> n | Some _ -> Some 1", "'a option -> int option"),
        ("function Some _ as s -> s | None -> None", "'a option -> 'a option"),
    ]);
}

#[test]
fn recursive_values() {
    let refused = "error: `let rec` cannot build this value";
    ml(&[
        ("let rec x = 1", "x : int"),
        ("let rec f n = n + k and k = 2", "k : int"),
        ("let rec f = let t = ref 0 in fun n -> incr t; f n", "f : '_weak1 -> 'a"),
        ("let rec a : 'a list = [] and b : 'a list ref = ref []", "b : '_weak1 list ref"),
        ("let rec g = f and f x = x + 1", refused),
        ("type t = C of (unit -> t) let rec c = C (fun () -> c)", "c : t"),
        ("let rec f : _ = List.(fun l -> f (rev l))", "f : 'a list -> 'b"),
        ("let rec a = b + 1 and b = 2", refused),
        ("let rec ones = 1 :: ones", "ones : int list"),
        ("let rec f = let g = f in fun x -> g x", "f : 'a -> 'b"),
        (
            "let rec f : 'a. 'a -> int = fun x -> ignore ([x] :: l); f (x, x) and l = [] :: l",
            "error: polymorphic recursion through recursive data is not supported",
        ),
        ("let rec x = x", refused),
        ("let rec a = 1 :: b and b = a", refused),
        ("let rec a = 1 :: b and f () = a and b = 2 :: f ()", refused),
        ("let rec a = let b = 1 :: a in List.hd b :: a", refused),
        ("let rec a = let rec b = 1 :: c and c = 2 :: a in List.hd b :: a", refused),
        ("let rec a = 1 :: (match a with [] -> [] | _ -> a)", refused),
    ]);
}

#[test]
fn modules() {
    ml(&[
        ("module M = struct let x = 1 module N = struct let y = [x] end end", "M.N.y : int list"),
        (
            "module M = struct open List let n = length [] end;; M.length",
            "error: unknown name `M.length`",
        ),
        ("module L = struct include List let one x = [x] end;; L.(hd (one 1))", "int"),
        ("let length = 1 open List;; length", "'a list -> int"),
        ("open List open List let length = 1 open List;; length", "'a list -> int"),
        ("open List let length = 1;; length", "int"),
        ("let n = List.(length []) in length", "error: unknown name `length`"),
        ("module List = struct end;; Stdlib.List.rev", "'a list -> 'a list"),
        ("let ( + ) = ( ^ );; Stdlib.( + ) 1 2", "int"),
    ]);
}

#[test]
fn the_library_keeps_its_secrets() {
    ml(&[
        ("_bytes_create 1", "error: unknown name `_bytes_create`"),
        ("stdout._output", "error: the type `out_channel` has no field `_output`"),
        ("Printf._int", "error: unknown name `Printf._int`"),
        ("open Sorting", "error: unknown module `Sorting`"),
        (
            "external f : int -> bool = \"not\"",
            "error: C functions such as `not` are not supported",
        ),
        ("let _own = 1 in _own", "int"),
    ]);
}

#[test]
fn formats() {
    ml(&[
        (
            "Printf.sprintf \"%d %-5s %c%B %.2f %%\"",
            "int -> string -> char -> bool -> float -> string",
        ),
        ("Printf.printf \"%*.*f%!\"", "int -> int -> float -> unit"),
        (
            "Printf.printf \"%a%t\"",
            "(out_channel -> 'a -> unit) -> 'a -> (out_channel -> unit) -> unit",
        ),
        (
            "fun b -> Printf.sprintf (if b then \"%d\" else \"%x\" ^^ \"!\")",
            "bool -> int -> string",
        ),
        ("let fail f = Printf.ksprintf failwith f;; fail \"%d\" 1 + 1", "int"),
        (
            "module Printf = struct end let string_of_int = ();; Stdlib.Printf.sprintf \"%d%3d\" 1 2",
            "string",
        ),
        (
            "fun () -> format_of_string \"%d%r\"",
            "unit -> (int -> 'a -> 'b, 'c, 'd, ('c -> 'a) -> 'e, 'e, 'b) format6",
        ),
        ("let f (x : _ format6) = Printf.sprintf x;; f \"%d\" 1 ^ f \"%c\" 'c'", "string"),
        ("fun f -> Scanf.sscanf \"\" \"%_d %[a-z]%n\" f", "(string -> int -> 'a) -> 'a"),
        ("Format.printf \"@[<v %d>@{<%s>\"", "int -> string -> unit"),
        ("Printf.printf \"%_d\"", "error: `%_d` is only for `Scanf`"),
        ("Scanf.scanf \"%[a\"", "error: `%[a` is not closed"),
        ("Scanf.scanf \"%_*d\"", "error: `%_*d` cannot take its size from an argument"),
        ("Printf.printf \"%(%d\"", "error: `%(` is not closed"),
        ("Printf.printf \"%{%{%{%{\"", "error: `%{` is nested deeper than the limit of 3"),
        ("Printf.printf \"%y\"", "error: `%y` is not a conversion"),
        ("Printf.printf \"100%\"", "error: `%` is not finished"),
    ]);
}

#[test]
fn judgements() {
    stilt(&[
        ("b : bool, x : int |- if b then 2 else x", "int"),
        ("|- λx. x : int -> int", "int -> int"),
        ("|- λx. x : 'b -> 'b", "'b -> 'b"),
        ("∅ ⊢ λf:A -> B. λx:A. f x", "(A -> B) -> A -> B"),
        ("{} |- λx:α. λy:Int. x", "α -> int -> α"),
        ("f : A -> A, x : B |- f x", "error: expected `A`, found `B`"),
        ("id : ∀'a. 'a -> 'a ⊢ (id 1, id true)", "int * bool"),
        ("k : ∀X. ∀Y. X -> Y -> X, z : 'a ⊢ k z", "'b -> 'a"),
        ("|- fix", "(('a -> 'b) -> 'a -> 'b) -> 'a -> 'b"),
        ("x : 'a |- λy. x", "'b -> 'a"),
        ("|- λx. x + 1 : 'a -> 'a", "error: expected `int`, found `'a`"),
        ("|- λx. x : 'a -> 'b", "error: expected `'b`, found `'a`"),
    ]);
}

#[test]
fn simple_types() {
    expect(
        Reading::Stilt,
        Typing::Simple,
        &[
            ("let id x = x in (id 1, id true)", "error: expected `int`, found `bool`"),
            ("λx y. x < y", "int -> int -> bool"),
            ("true = false", "error: expected `int`, found `bool`"),
            ("(fst (1, 2), fst (true, 2))", "int * bool"),
        ],
    );
}

#[test]
fn only_names_are_checked_without_types() {
    let check =
        |text| Trial::new(Reading::Stilt, Typing::Untyped).check(&mut Sources::default(), text);
    for text in
        ["λx. x x", "if 1 then true else 2.0", "(1, 2).3 4", "match 1 with nil => 0 | true => 1"]
    {
        assert!(check(text).is_ok_and(|warnings| warnings.is_empty()), "{text}");
    }
    assert!(check("λx. y").is_err());
}

#[test]
fn a_failed_phrase_leaves_no_trace() {
    let (mut trial, sources) =
        (Trial::toplevel(Reading::Ml, Typing::Polymorphic), &mut Sources::default());
    assert_eq!(trial.outcome(sources, "let r = ref []"), "r : '_weak1 list ref");
    assert!(trial.check(sources, "let a = r := [true] let b = List.hd 1").is_err());
    assert_eq!(trial.outcome(sources, "a"), "error: unknown name `a`");
    assert_eq!(trial.outcome(sources, "let c = r := List.rev [1]"), "c : unit");
    trial.session.forget_phrase();
    assert_eq!(trial.outcome(sources, "c"), "error: unknown name `c`");
    assert_eq!(trial.outcome(sources, "r"), "int list ref");
    assert_eq!(
        trial.session.completions(sources, "List.fold_r"),
        ["List.fold_right", "List.fold_right2"]
    );
    assert_eq!(trial.session.completions(sources, "Hash"), ["Hashtbl"]);
}
