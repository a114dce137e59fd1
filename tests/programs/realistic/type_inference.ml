(* Algorithm J with mutable links, as a course would write it. *)
module Syntax = struct
  type expr =
    | Var of string | Int of int | Bool of bool
    | Fun of string * expr | App of expr * expr
    | Let of { name : string; value : expr; body : expr }
    | If of expr * expr * expr
end

module Type = struct
  type t = Int | Bool | Arrow of t * t | Var of var ref | Generic of int
  and var = Unbound of { id : int; mutable level : int } | Link of t

  let fresh =
    let counter = ref 0 in
    fun level -> incr counter; Var (ref (Unbound { id = !counter; level }))

  let rec print () = function
    | Int -> "int" | Bool -> "bool"
    | Var { contents = Link t } -> print () t
    | Var { contents = Unbound { id; _ } } | Generic id -> Printf.sprintf "t%d" id
    | Arrow (a, b) -> Printf.sprintf "(%a -> %a)" print a print b
end

exception Type_error of string
let error fmt = Printf.ksprintf (fun s -> raise (Type_error s)) fmt

open Type

let rec occurs cell level = function
  | Var other when other == cell -> error "infinite type"
  | Var { contents = Unbound r } -> r.level <- min r.level level
  | Var { contents = Link t } -> occurs cell level t
  | Arrow (a, b) -> occurs cell level a; occurs cell level b
  | Int | Bool | Generic _ -> ()

let rec unify a b = match a, b with
  | Var x, Var y when x == y -> ()
  | Var { contents = Link a }, b | a, Var { contents = Link b } -> unify a b
  | Var ({ contents = Unbound { level; _ } } as cell), t
  | t, Var ({ contents = Unbound { level; _ } } as cell) -> occurs cell level t; cell := Link t
  | Arrow (a, b), Arrow (c, d) -> unify a c; unify b d
  | Int, Int | Bool, Bool -> ()
  | _ -> error "%a is not %a" print a print b

let rec generalise level = function
  | Var { contents = Unbound r } when r.level > level -> Generic r.id
  | Var { contents = Link t } -> generalise level t
  | Arrow (a, b) -> Arrow (generalise level a, generalise level b)
  | t -> t

let instantiate level t =
  let seen = Hashtbl.create 8 in
  let rec go = function
    | Generic id -> (try Hashtbl.find seen id with Not_found -> let v = fresh level in Hashtbl.add seen id v; v)
    | Arrow (a, b) -> let a = go a in Arrow (a, go b)
    | t -> t
  in go t

let rec infer env level (e : Syntax.expr) : Type.t = match e with
  | Int _ -> Int
  | Bool _ -> Bool
  | Var x -> begin match List.assoc x env with
      | t -> instantiate level t
      | exception Not_found -> error "unbound %s" x end
  | Fun (x, body) -> let t = fresh level in Arrow (t, infer ((x, t) :: env) level body)
  | App (f, a) ->
    let f = infer env level f in let a = infer env level a in let r = fresh level in
    unify f (Arrow (a, r)); r
  | Let { name; value; body } -> infer ((name, generalise level (infer env (level + 1) value)) :: env) level body
  | If (c, a, b) -> unify (infer env level c) Bool; let t = infer env level a in unify t (infer env level b); t

let () = List.iter (fun e ->
    print_endline (try print () (infer [] 0 e) with Type_error m -> "error: " ^ m))
    Syntax.[
      Fun ("f", Fun ("x", App (Var "f", App (Var "f", Var "x"))));
      Let { name = "id"; value = Fun ("x", Var "x"); body = If (App (Var "id", Bool true), App (Var "id", Int 1), Int 2) };
      Fun ("x", App (Var "x", Var "x"));
      If (Int 1, Int 2, Int 3);
      Var "y" ]
