//! Values that pass through a type which hides their layout: a tag, an existential, a quantifier, a
//! first-class or recursive module, or an object.
//!
//! A feature has declarations, which a program uses at many types. In a use, `v` is any value and `f`
//! any function on its type, `n` is a small counter, and `SHAPE` is a GADT's witness for the type.

use crate::generator::Generator;
use crate::term::Term;
use crate::types::{Head, Type};

pub struct Feature {
    declarations: &'static str,
    uses: &'static [&'static str],
}

const FEATURES: [Feature; 10] = [
    Feature {
        declarations: "
type 'a either_tag = [ `A of 'a | `B of ('a -> 'a) * 'a ]
let untag = function `A x -> x | `B (g, x) -> g x | `C (x, y) -> print_float y; x
let rec peel = function `Leaf x -> x | `Node (g, rest) -> g (peel rest)
let rec pile n g x = if n <= 0 then `Leaf x else `Node (g, pile (n - 1) g x)",
        uses: &[
            "match if n > 1 then `A v else `B (f, v) with `A x -> f x | `B (g, x) -> g x",
            "untag (if n > 1 then `C (v, 1.5) else `A v)",
            "match [ `C (v, 0.5); `B (f, v) ] with [ _; (#either_tag as x) ] -> untag x | _ -> v",
            "peel (pile n f v)",
            "let r = ref (`A v : _ either_tag) in r := `B (f, v); untag (!r :> [ _ either_tag | `C of _ ])",
        ],
    },
    Feature {
        declarations: "
type 'a perfect = One of 'a | Two of ('a * 'a) perfect
let rec grow : 'a. int -> 'a -> 'a perfect = fun n x -> if n <= 0 then One x else Two (grow (n - 1) (x, x))
let rec last : 'a. 'a perfect -> 'a = function One x -> x | Two rest -> snd (last rest)
let rec nest : 'a. int -> ('a -> 'a) -> 'a -> 'a = fun n g x ->
  match n with
  | 0 -> g x
  | 1 -> let a = [| x |] in ignore (nest 0 (fun b -> b.(0) <- g b.(0); b) a); a.(0)
  | 2 -> fst (nest 1 (fun (a, b) -> print_float b; (g a, b +. 1.0)) (x, 0.5))
  | 3 -> !(nest 2 (fun r -> r := g !r; r) (ref x))
  | _ -> (nest 3 (fun h () -> g (h ())) (fun () -> x)) ()",
        uses: &["last (grow n v)", "nest n f v", "nest 4 f (last (grow 1 v))"],
    },
    Feature {
        declarations: "
type tools = { twice : 'a. ('a -> 'a) -> 'a -> 'a; mutable choose : 'a. 'a -> 'a -> 'a; poke : 'a. 'a array -> 'a -> unit }
type 'a sealed = { reveal : 'r. ('a -> float -> 'r) -> 'r }
let tools = { twice = (fun g x -> g (g x)); choose = (fun a _ -> a); poke = (fun a x -> a.(0) <- x) }
let seal x = { reveal = (fun k -> k x 2.5) }",
        uses: &[
            "tools.twice f v",
            "let w = f v in if n > 1 then tools.choose <- (fun _ b -> b); tools.choose v w",
            "let a = [| v; v |] in tools.poke a (f v); a.(n land 1)",
            "let { twice; _ } = tools in print_float (twice sqrt 16.0); snd (twice (fun (k, x) -> (k + 1, f x)) (n, v))",
            "let s = seal v in print_float (s.reveal (fun _ y -> y)); s.reveal (fun x _ -> f x)",
        ],
    },
    Feature {
        declarations: "
type 'r hidden = Hide : 'a * ('a -> 'a) * ('a -> 'r) -> 'r hidden
type cells = Cells : 'a array * ('a -> 'a) -> cells | Cell : { place : 'a ref; mutable next : 'a -> 'a } -> cells
type (_, _) chain = Done : ('a, 'a) chain | Then : ('a -> 'b) * ('b, 'c) chain -> ('a, 'c) chain
let reveal (Hide (x, g, out)) = out (g x)
let stir = function Cells (a, g) -> a.(0) <- g a.(0) | Cell c -> c.place := c.next !(c.place); c.next <- (fun x -> x)
let rec follow : type a b. (a, b) chain -> a -> b = fun c x -> match c with Done -> x | Then (g, rest) -> follow rest (g x)",
        uses: &[
            "reveal (Hide (v, f, fun x -> x))",
            "reveal (if n > 1 then Hide ((v, 1.5), (fun (x, y) -> (f x, y)), fst) else Hide (0.5, sqrt, fun _ -> v))",
            "let a = [| v |] in stir (Cells (a, f)); a.(0)",
            "let r = ref v in let c = Cell { place = r; next = f } in stir c; stir c; !r",
            "follow (Then ((fun x -> (x, 0.5)), Then (fst, Then (f, Then (ref, Then ((fun r -> !r), Done)))))) v",
        ],
    },
    Feature {
        declarations: "
type _ shape = Int : int shape | Float : float shape | Other : 'a shape | Pair : 'a shape * 'b shape -> ('a * 'b) shape
  | List : 'a shape -> 'a list shape | Array : 'a shape -> 'a array shape | Ref : 'a shape -> 'a ref shape
  | Fun : 'a shape * 'b shape -> ('a -> 'b) shape
type (_, _) equal = Refl : ('a, 'a) equal
type dynamic = Dynamic : 'a shape * 'a -> dynamic
let rec walk : type a. a shape -> a -> a = fun s x ->
  match s, x with
  | Int, k -> k lxor 1
  | Float, y -> y *. 0.5
  | Pair (a, b), (y, z) -> let y = walk a y in (y, walk b z)
  | List a, y :: rest -> let y = walk a y in y :: walk s rest
  | Array a, all -> for i = 0 to Array.length all - 1 do all.(i) <- walk a all.(i) done; all
  | Ref a, r -> r := walk a !r; r
  | Fun (a, b), g -> fun y -> walk b (g (walk a y))
  | _ -> x
let rec same : type a b. a shape -> b shape -> (a, b) equal option = fun a b ->
  match a, b with
  | Int, Int -> Some Refl
  | Float, Float -> Some Refl
  | Pair (a, b), Pair (c, d) -> (match same a c, same b d with Some Refl, Some Refl -> Some Refl | _ -> None)
  | List a, List b -> (match same a b with Some Refl -> Some Refl | None -> None)
  | Array a, Array b -> (match same a b with Some Refl -> Some Refl | None -> None)
  | Ref a, Ref b -> (match same a b with Some Refl -> Some Refl | None -> None)
  | _ -> None
let cast (type a) (s : a shape) (otherwise : a) (Dynamic (own, x)) : a =
  match same own s with Some Refl -> walk own x | None -> otherwise",
        uses: &[
            "walk SHAPE v",
            "cast SHAPE v (Dynamic (SHAPE, f v))",
            "cast SHAPE v (if n > 1 then Dynamic (Pair (Int, Float), (n, 0.5)) else Dynamic (Float, 1.5))",
            "let r = ref v in (match Dynamic (Ref SHAPE, r) with Dynamic (s, x) -> ignore (walk s x)); !r",
        ],
    },
    Feature {
        declarations: "
module type Machine = sig type t type out exception Halt of t val start : t val step : t -> t val stop : t -> out val echo : 'a -> 'a end
let machine (type a b) (start : a) step (stop : a -> b) =
  (module struct type t = a type out = b exception Halt of t let start = start let step = step let stop = stop let echo x = x end
    : Machine with type out = b)
let drive (type b) (module M : Machine with type out = b) n =
  let all = [| M.start; M.start |] in
  try for i = 1 to M.echo n do all.(i land 1) <- M.step all.(0) done; raise (M.Halt all.(1)) with M.Halt x -> M.echo (M.stop x)
module Doubled (M : Machine) = struct include M let step x = step (step x) end
let doubled (type b) (m : (module Machine with type out = b)) = (module Doubled ((val m)) : Machine with type out = b)",
        uses: &[
            "drive (machine v f (fun x -> x)) n",
            "drive (if n > 1 then machine (v, 0.5) (fun (x, y) -> (f x, y)) fst else machine 1.5 sqrt (fun _ -> v)) 2",
            "let r = ref v in drive (doubled (machine r (fun r -> r := f !r; r) ignore)) 1; !r",
        ],
    },
    Feature {
        declarations: "
module rec Even : sig type 'a t = Zero of 'a | Up of ('a -> 'a) * 'a Odd.t val make : int -> ('a -> 'a) -> 'a -> 'a t val run : 'a t -> 'a end = struct
  type 'a t = Zero of 'a | Up of ('a -> 'a) * 'a Odd.t
  let make n g x = if n <= 0 then Zero x else Up (g, Odd.make (n - 1) g x)
  let run = function Zero x -> x | Up (g, odd) -> g (Odd.run odd)
end
and Odd : sig type 'a t val make : int -> ('a -> 'a) -> 'a -> 'a t val run : 'a t -> 'a end = struct
  type 'a t = float * 'a ref Even.t
  let make n g x = (0.5, Even.make (n - 1) (fun r -> r := g !r; r) (ref x))
  let run (y, even) = print_float y; !(Even.run even)
end",
        uses: &["Even.run (Even.make n f v)", "Odd.run (Odd.make n f v)"],
    },
    Feature {
        declarations: "
let bumped o = o#bump; o#get
let counter x g = object val mutable now = x method get = now method bump = now <- g now method copy y = {< now = y >} end",
        uses: &[
            "bumped (counter v f)",
            "bumped (object (self) val cell = [| v |] method private put x = cell.(0) <- x method get = cell.(0) method bump = self#put (f self#get) end)",
            "let o = counter v f in let p = o#copy (f v) in o#bump; if n > 1 then o#get else p#get",
            "let o = if n > 1 then (counter v f :> < get : _ >) else object method get = f v end in o#get",
            "(object method pass : 'b. ('b -> 'b) -> 'b -> 'b = fun g x -> g x end)#pass f v",
        ],
    },
    Feature {
        declarations: "
class virtual ['a] store (x : 'a) = object (self)
  val mutable held = x
  val mutable scale = 0.5
  method virtual change : 'a -> 'a
  method get = held
  method turn = scale <- scale *. 2.0; held <- self#change held
  method fold : 'b. ('a -> float -> 'b) -> 'b = fun k -> k held scale
end
class ['a] stepping x g = object inherit ['a] store x method change = g end
class ['a] loud x g = object (self)
  inherit ['a] stepping x g as super
  initializer self#turn
  method! change y = print_float scale; super#change y
  method reset = {< held = x >}
end",
        uses: &[
            "let o = new stepping v f in o#turn; o#get",
            "let o = if n > 1 then (new loud v f :> _ store) else new stepping v f in o#turn; o#fold (fun x y -> print_float y; x)",
            "let o = new loud v f in let p = Oo.copy o in o#turn; if n > 1 then p#get else o#reset#get",
            "(object inherit [_] store v method change x = f (f x) initializer scale <- 4.0 end)#fold (fun x _ -> x)",
        ],
    },
    // Declarations that mention a `(type a)`, used where less or more is known of it.
    Feature {
        declarations: "
type _ known = Pairs : ('a * float) known | Unknown : 'a known
type escape = { escape : 'b. unit -> 'b }
module type Trap = sig type t exception Sprung of t list val spring : unit -> t val out : t -> unit end
let thrown (type a) (w : a known) n (x : a) : a =
  let exception Got of a in
  let o = object method throw : a = raise (Got x) end in
  try match w with
    | Pairs -> raise (Got (fst x, snd x +. 1.0))
    | Unknown -> if n > 1 then o#throw else { escape = (fun () -> raise (Got x)) }.escape ()
  with Got y -> y
let trap (type a) (x : a) (out : a -> unit) =
  (module struct type t = a exception Sprung of t list let spring () = raise (Sprung [ x ]) let out = out end : Trap)
let spring (module T : Trap) = try T.out (T.spring ()) with T.Sprung all -> List.iter T.out all
let housed (type a) (w : a known) g (x : a) : a =
  let open struct type home = Empty | Home of { mutable held : a; size : float } end in
  let home = match w with Pairs -> Home { held = (fst x, 2.5); size = snd x } | Unknown -> Home { held = x; size = 0.5 } in
  let o = object method turn = function Home h -> h.held <- g h.held | Empty -> () end in
  o#turn home; match `Lives home with `Lives (Home h) -> print_float h.size; h.held | _ -> x",
        uses: &[
            "thrown Unknown n (f v)",
            "fst (thrown Pairs n (v, 0.5))",
            "let r = ref v in spring (trap v (fun x -> r := f x)); !r",
            "housed Unknown f v",
            "fst (housed Pairs (fun (x, y) -> (f x, y)) (v, 1.5))",
        ],
    },
];

impl Generator {
    /// Chooses the features of a program. With few, more of its layouts stay known.
    pub fn declare_features(&mut self) -> Vec<Term> {
        let share = self.pick(&[10, 25, 50]);
        self.features = FEATURES.iter().filter(|_| self.chance(share)).collect();
        self.features.iter().map(|it| it.declarations.into()).collect()
    }

    pub(super) fn veiled(&mut self, ty: &Type, size: usize) -> Option<Term> {
        let feature = self.rng.choice(self.features.iter().copied())?;
        let used = self.pick(feature.uses).replace("SHAPE", &shape(ty));
        let value = self.expression(ty, size / 2);
        let step = self.lambda(&Type::function(std::slice::from_ref(ty), ty), size / 3);
        let counter = format!(" in let n = {} in ", self.counter());
        Some(term!["let v = ", value, " in let f = ", step, counter, used])
    }
}

fn shape(ty: &Type) -> String {
    let name = match (ty.0, ty.1.len()) {
        (Head::Int, _) => return "Int".into(),
        (Head::Float, _) => return "Float".into(),
        (Head::Tuple, 2) => "Pair",
        (Head::List, _) => "List",
        (Head::Array, _) => "Array",
        (Head::Ref, _) => "Ref",
        (Head::Arrow, _) => "Fun",
        _ => return "Other".into(),
    };
    format!("({name} ({}))", Vec::from_iter(ty.1.iter().map(shape)).join(", "))
}
