//! Modules that fit their signatures and modules that do not, and how they are shown.

use super::{Trial, last_line, on_large_stack};
use crate::Typing::{self, Polymorphic};
use stilt_syntax::Reading::Ml;
use stilt_syntax::source::Sources;

const ORDERED: &str = "module type O = sig type t val x : t end
    module F (X : O) : sig type t val x : t end = struct type t = X.t let x = X.x end
    module A = struct type t = int let x = 1 end module B = struct type t = int let x = 1 end
    module G () = struct type t = T end ";

/// Each program, and words that the title of its last error must have.
#[rustfmt::skip]
const REFUSED: &[(&str, &str)] = &[
    ("module M : O = A let n = M.x + 1", "`M.t`"),
    ("module M = F (A) module N = F (B) let b = M.x = N.x", "expected `M.t`, found `N.t`"),
    ("module M = G () module N = G () let b = M.T = N.T", "expected `M.t`, found `N.t`"),
    ("module M = F (struct include A end) let x : F(A).t = M.x", "expected `F(A).t`"),
    ("module S : O = A module M = F (S) module N = F (A) let b = M.x = N.x", "expected `M.t`"),
    ("module H (X : O) = struct let y = X.x + 1 end", "`X.t`"),
    ("module H (X : O) = X module M = H (struct include A let z = 1 end) let z = M.z", "unknown name `M.z`"),
    ("module H (K : functor (X : O) -> O) = struct module M = K (A) let n = M.x + 1 end", "`M.t`"),
    ("module H : functor (X : O) -> O = functor (X : O) -> X module M = H (A) let n = M.x + 1", "`M.t`"),
    ("module H : functor (X : sig end) -> O = F", "lacks the type `t`"),
    ("module H : functor () -> O = F", "does not fit"),
    ("module M : O = F", "does not fit"),
    ("module M = A (B)", "not a functor"),
    ("module M = G (A)", "takes `()`"),
    ("let x = F.x", "this is a functor"),
    ("open F", "this is a functor"),
    ("module M : sig val r : 'a list ref end = struct let r = ref [] end", "`r` does not have the type"),
    ("module M : sig val f : 'a -> 'b -> 'a end = struct let f x y = if true then x else y end", "`f` does not"),
    ("module M : sig type t = int end = struct type t = float end", "type `t` is not as"),
    ("module M : sig type 'a t end = struct type t end", "type `t` is not as"),
    ("module M : sig type ('a, 'b) t = 'a end = struct type ('a, 'b) t = 'b end", "type `t` is not as"),
    ("module M : sig type t = A | B end = struct type t = B | A end", "type `t` is not as"),
    ("module M : sig type t = A of int * int end = struct type t = A of (int * int) end", "type `t` is not as"),
    ("module M : sig type t = { mutable a : int } end = struct type t = { a : int } end", "type `t` is not as"),
    ("module M : sig type t = A end = struct type t = private A end", "type `t` is not as"),
    ("module M : sig type t = int end = struct type t = private int end", "type `t` is not as"),
    ("module M : sig exception E of int end = struct exception E end", "exception `E` is not as"),
    ("module M : sig module N : O end = struct module N = struct type t end end", "lacks the value `N.x`"),
    ("module M : sig module type S = O end = struct module type S = sig end end", "lacks the type"),
    ("module M : O with type t = float = A", "type `t` is not as"),
    ("module M : O with type t := float = A", "`x` does not have the type"),
    ("module type S = O with type u = int", "has no type `u`"),
    ("module type S = sig type t = int end with type t = float", "type `t` is not as"),
    ("module type S = sig module M : O end with module M = List", "lacks the value `M.x`"),
    ("module M : sig type t val a : t end = struct type t = A let a = A end let f (x : M.t) = match x with A -> 1", "unknown constructor"),
    ("module M : sig type t val a : t end = struct type t = { n : int } let a = { n = 1 } end let n = M.a.n", "unknown field"),
    ("module V = struct type t = A end module M : sig type t = A end = V let b = M.A = V.A", "expected `M.t`"),
    ("module V = struct type t = A end module M : module type of V = V let b = M.A = V.A", "expected `M.t`"),
    ("module M : sig type t = private A end = struct type t = A end let a = M.A", "is private"),
    ("type t = private { mutable a : int } let f r = r.a <- 1", "is private"),
    ("type t = private { a : int; b : int } let f r = { r with a = 1 }", "is private"),
    ("type t = private int let f (n : int) = (n :> t)", "`int` is not a subtype of `t`"),
    ("type t = private int let f (n : t ref) = (n :> int ref)", "not a subtype of `int ref`"),
    ("module M : O = A let n = (M.x :> int)", "`M.t` is not a subtype of `int`"),
    ("module H (X : sig module M : sig end module N = M end) = X module R = H (struct module M = A module N = M end) let x = R.N.x", "unknown name `R.N.x`"),
    ("type t = A type t += B", "cannot be extended"),
    ("module M : sig type t end = struct type t = .. end type M.t += B", "cannot be extended"),
    ("type 'a t = .. type u = int t type u += B", "cannot be extended"),
    ("type ! +'a t = .. type t += B", "has 1 parameter"),
    ("type t = .. type t += B of 'a", "`'a` is not declared"),
    ("type t = .. type t += B | B", "`B`"),
    ("type t = A type u = t = ..", "differs from the type"),
    ("type t = .. type t += A type u = t = A", "differs from the type"),
    ("type t = .. type t += A = Exit", "not a constructor of `t`"),
    ("module M : sig type t = private .. end = struct type t = .. end type M.t += B", "is private"),
    ("type t = .. module M : sig type t += private B end = struct type t += B end let b = M.B", "`B` is private"),
    ("type t = .. module M : sig type t += B end = struct type t += private B end", "constructor `B` is not as"),
    ("type t = .. module M : sig type t += B of int end = struct type t += B end", "constructor `B` is not as"),
    ("type t = .. module M : sig type t += B end = struct exception B end", "constructor `B` is not as"),
    ("module M : sig type t = .. end = struct type t = A end", "type `t` is not as"),
    ("module M : sig type t = A end = struct type t = .. type t += A end", "type `t` is not as"),
    ("let f (type a) (x : a) = x + 1", "found `a`"),
    ("let f (type a b) (x : a) : b = x", "found `a`"),
    ("let f r = let g (type a) (x : a) = r := x in g", "`a` would escape"),
    ("let f : type a. a -> a = fun x -> x ^ \"\"", "found `a`"),
    ("module H (X : sig module type S end) (M : X.S) = struct open M end", "is abstract"),
    ("module H (X : sig module type S end) = struct module M : X.S = A end", "does not fit"),
    ("module type S = sig module M : O val y : M.t end with type M.t := int module H (X : S) = struct type u = X.M.t end", "unknown type `X.M.t`"),
    ("module M : sig type +'a t end = struct type 'a t = 'a ref list end", "type `t` is not as"),
    ("module M : sig type +'a t end = struct type 'a t = T of ('a -> int) end", "type `t` is not as"),
];

#[test]
fn what_breaks_an_abstraction_is_refused() {
    let outcomes = REFUSED.iter().map(|(text, words)| {
        (text, words, last_line(&format!("{ORDERED}{text}"), Ml, Polymorphic))
    });
    let wrong: Vec<_> = outcomes
        .filter(|(_, words, line)| !line.starts_with("error") || !line.contains(**words))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_signature_may_promise_what_ocaml_calls_covariant() {
    for ty in [
        "int",
        "'a Lazy.t Seq.t",
        "('a -> int) -> int",
        "{ mutable n : int; x : 'a }",
        "N | C of 'a * 'a t",
    ] {
        let text = format!("module M : sig type +'a t end = struct type 'a t = {ty} end;; 1");
        assert_eq!(last_line(&text, Ml, Polymorphic), "int", "{ty}");
    }
}

#[test]
fn the_signature_of_an_alias_keeps_its_types_equal() {
    for name in ["Other", "MyMap"] {
        let text = format!(
            "module {name} = struct type t = A end module Map = {name}
             module M : module type of Map = {name};; M.A = {name}.A"
        );
        assert_eq!(last_line(&text, Ml, Polymorphic), "bool", "{name}");
    }
}

#[test]
fn without_types_a_signature_only_hides_names() {
    let text = "module M : sig val x : int end = struct let x = true let y = 1 end;; M.x";
    assert!(!last_line(text, Ml, Typing::Untyped).starts_with("error"));
    assert_eq!(last_line(&format!("{text} M.y"), Ml, Typing::Untyped), "error: unknown name `M.y`");
}

#[test]
fn an_error_in_a_functor_is_reported_once() {
    let text = "module F (X : sig end) = struct let x = 1 + true end module A = F (Int) module B = F (Char);; A.x";
    let outcome = Trial::new(Ml, Polymorphic).outcome(&mut Sources::default(), text);
    assert_eq!(outcome, "error: expected `int`, found `bool`");
}

#[test]
fn signatures_that_double_meet_a_limit() {
    let link = |n| format!("module type S{n} = sig module A : S{0} module B : S{0} end\n", n - 1);
    let text = format!("module type S0 = sig end\n{}", (1..60).map(link).collect::<String>());
    let outcome =
        on_large_stack(move || Trial::new(Ml, Polymorphic).outcome(&mut Sources::default(), &text));
    assert_eq!(outcome, "error: this passes the limit on copying modules and signatures");
}

#[test]
fn functors_that_double_are_typed_once_each() {
    let link = |n| format!("module F{n} (X : sig end) = F{0} (F{0} (X))\n", n - 1);
    let text =
        format!("module F0 (X : sig end) = X\n{};; 1", (1..60).map(link).collect::<String>());
    assert_eq!(last_line(&text, Ml, Polymorphic), "int");
}
