(* An interpreter for the simply-typed lambda calculus, whose terms carry their types as a GADT.
   An ill-typed term cannot be written, so [eval] has no tags to test and no case for an error. *)

(* An environment is a nest of pairs, and a variable is a path into it. *)
type (_, _) variable =
  | Here : ('a * 'rest, 'a) variable
  | There : ('rest, 'a) variable -> ('b * 'rest, 'a) variable

type (_, _) term =
  | Int : int -> ('env, int) term
  | Var : ('env, 'a) variable -> ('env, 'a) term
  | Lambda : ('a * 'env, 'b) term -> ('env, 'a -> 'b) term
  | Apply : ('env, 'a -> 'b) term * ('env, 'a) term -> ('env, 'b) term
  | Times : ('env, int) term * ('env, int) term -> ('env, int) term
  | Less : ('env, int) term * ('env, int) term -> ('env, bool) term

let rec lookup : type env a. env -> (env, a) variable -> a =
 fun env -> function Here -> fst env | There path -> lookup (snd env) path

let rec eval : type env a. env -> (env, a) term -> a =
 fun env -> function
  | Int n -> n
  | Var path -> lookup env path
  | Lambda body -> fun x -> eval (x, env) body
  | Apply (f, x) -> (eval env f) (eval env x)
  | Times (a, b) -> eval env a * eval env b
  | Less (a, b) -> eval env a < eval env b

let square : (unit, int -> int) term = Lambda (Times (Var Here, Var Here))

let twice : (unit, (int -> int) -> int -> int) term =
  Lambda (Lambda (Apply (Var (There Here), Apply (Var (There Here), Var Here))))

let () =
  let power = Apply (Apply (twice, square), Int 3) in
  Printf.printf "twice square 3 = %d\n" (eval () power);
  Printf.printf "below 100: %b\n" (eval () (Less (power, Int 100)))
