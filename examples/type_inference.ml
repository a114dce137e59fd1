(* Hindley-Milner type inference for a small λ-calculus, from the text of a term to the text of its
   type. It reads one term a line:

     echo '\f. \x. f (f x)' | stilt run examples/type_inference.ml *)

exception Refused of string

let refuse (format : ('a, unit, string, 'b) format4) : 'a =
  Printf.ksprintf (fun reason -> raise (Refused reason)) format

module Syntax = struct
  type term =
    | Number of int
    | Name of string
    | Lambda of string * term
    | Apply of term * term
    | Let of string * term * term

  let tokens (line : string) : string list =
    let spaced = Buffer.create 80 in
    let add = function
      | ('\\' | '.' | '(' | ')' | '=') as c -> Printf.bprintf spaced " %c " c
      | c -> Buffer.add_char spaced c
    in
    String.iter add line;
    List.filter (( <> ) "") (String.split_on_char ' ' (Buffer.contents spaced))

  (* Each parser takes tokens, and gives a term and the tokens that are left. *)

  let expect (wanted : string) (tokens : string list) : string list =
    match tokens with t :: rest when t = wanted -> rest | _ -> refuse "expected `%s`" wanted

  let rec term (tokens : string list) : term * string list =
    match tokens with
    | "\\" :: x :: rest ->
      let body, rest = term (expect "." rest) in
      (Lambda (x, body), rest)
    | "let" :: x :: rest ->
      let value, rest = term (expect "=" rest) in
      let body, rest = term (expect "in" rest) in
      (Let (x, value, body), rest)
    | _ -> arguments (atom tokens)

  and arguments ((f, tokens) : term * string list) : term * string list =
    match tokens with
    | [] | (")" | "in") :: _ -> (f, tokens)
    | _ -> let argument, rest = atom tokens in arguments (Apply (f, argument), rest)

  and atom (tokens : string list) : term * string list =
    match tokens with
    | "(" :: rest -> let inner, rest = term rest in (inner, expect ")" rest)
    | [] | ("\\" | "." | ")" | "=" | "let" | "in") :: _ -> refuse "expected a term"
    | word :: rest ->
      ((match int_of_string_opt word with Some n -> Number n | None -> Name word), rest)

  let parse (line : string) : term =
    match term (tokens line) with whole, [] -> whole | _, t :: _ -> refuse "unexpected `%s`" t
end

module Type = struct
  type t = Int | List of t | Arrow of t * t | Variable of variable

  (* `level` counts the `let`s around the outermost place that knows the variable. *)
  and variable = { mutable solution : t option; mutable level : int }

  let generic : int = max_int
  let fresh (level : int) : t = Variable { solution = None; level }
  let rec resolve (t : t) : t = match t with Variable { solution = Some t; _ } -> resolve t | _ -> t

  let rec map_variables (f : variable -> t) (t : t) : t =
    match resolve t with
    | Int -> Int
    | List a -> List (map_variables f a)
    | Arrow (a, b) -> Arrow (map_variables f a, map_variables f b)
    | Variable v -> f v

  let iter_variables (f : variable -> unit) (t : t) : unit =
    ignore (map_variables (fun v -> f v; Variable v) t)

  (* A function that calls `make` once for each variable, with a count of those before it. *)
  let once_each (make : int -> 'a) : variable -> 'a =
    let seen = ref [] in
    fun v ->
      if not (List.mem_assq v !seen) then seen := (v, make (List.length !seen)) :: !seen;
      List.assq v !seen

  let to_string (t : t) : string =
    let name = once_each (fun i -> Printf.sprintf "'%c" (Char.chr (Char.code 'a' + (i mod 26)))) in
    let rec arrow t =
      match resolve t with
      | Arrow (a, b) -> let left = simple a in left ^ " -> " ^ arrow b
      | _ -> simple t
    and simple t =
      match resolve t with
      | Int -> "int"
      | List a -> simple a ^ " list"
      | Variable v -> name v
      | Arrow _ -> "(" ^ arrow t ^ ")"
    in
    arrow t

  let rec unify (a : t) (b : t) : unit =
    match (resolve a, resolve b) with
    | Int, Int -> ()
    | List a, List b -> unify a b
    | Arrow (a, b), Arrow (c, d) -> unify a c; unify b d
    | Variable v, Variable w when v == w -> ()
    | Variable v, t | t, Variable v ->
      let adopt w =
        if w == v then refuse "the type would be infinite" else w.level <- min w.level v.level
      in
      iter_variables adopt t;
      v.solution <- Some t
    | a, b -> refuse "%s is not %s" (to_string a) (to_string b)

  let generalise (level : int) (t : t) : unit =
    iter_variables (fun v -> if v.level > level then v.level <- generic) t

  let instantiate (level : int) (t : t) : t =
    let copy = once_each (fun _ -> fresh level) in
    map_variables (fun v -> if v.level = generic then copy v else Variable v) t
end

let rec infer (level : int) (scope : (string * Type.t) list) (e : Syntax.term) : Type.t =
  let open Syntax in
  match e with
  | Number _ -> Type.Int
  | Name x ->
    (try Type.instantiate level (List.assoc x scope) with Not_found -> refuse "`%s` is unbound" x)
  | Lambda (x, body) ->
    let parameter = Type.fresh level in
    Type.Arrow (parameter, infer level ((x, parameter) :: scope) body)
  | Apply (f, argument) ->
    let callee = infer level scope f in
    let result = Type.fresh level in
    Type.unify callee (Type.Arrow (infer level scope argument, result));
    result
  | Let (x, value, body) ->
    let t = infer (level + 1) scope value in
    Type.generalise level t;
    infer level ((x, t) :: scope) body

let predefined : (string * Type.t) list =
  let open Type in
  let a = fresh generic and ( @-> ) a b = Arrow (a, b) in
  [ ("add", Int @-> Int @-> Int); ("nil", List a); ("cons", a @-> List a @-> List a);
    ("fix", (a @-> a) @-> a) ]

let () =
  try
    while true do
      let line = read_line () in
      match infer 0 predefined (Syntax.parse line) with
      | t -> Printf.printf "%s\n  : %s\n" line (Type.to_string t)
      | exception Refused reason -> Printf.printf "%s\n  is refused: %s\n" line reason
    done
  with End_of_file -> ()
