(* A compiler from expressions to a stack machine. *)
type op = Add | Sub | Mul | Less
type expr = Const of int | Var of string | Op of op * expr * expr
type stmt = Assign of string * expr | While of expr * stmt list | Print of expr
type instr = Const of int | Load of string | Store of string | Op of op | Jump of int | Unless of int | Print

type machine = { mutable pc : int; mutable stack : int list; memory : (string, int) Hashtbl.t }

let rec expr : expr -> instr list = function
  | Const n -> [ Const n ]
  | Var x -> [ Load x ]
  | Op (op, a, b) -> expr a @ expr b @ [ Op op ]

let rec stmt (s : stmt) = match s with
  | Assign (x, e) -> expr e @ [ Store x ]
  | Print e -> expr e @ [ Print ]
  | While (test, body) ->
    let test = expr test and body = List.concat_map stmt body in
    let n = List.length body in
    test @ Unless (n + 1) :: body @ [ Jump ~-(n + List.length test + 2) ]

let step m instr =
  m.pc <- m.pc + 1;
  match instr, m.stack with
  | Const n, s -> m.stack <- n :: s
  | Load x, s -> m.stack <- Hashtbl.find m.memory x :: s
  | Store x, v :: s -> Hashtbl.replace m.memory x v; m.stack <- s
  | Op op, b :: a :: s ->
    let f = match op with Add -> ( + ) | Sub -> ( - ) | Mul -> ( * ) | Less -> fun a b -> Bool.to_int (a < b) in
    m.stack <- f a b :: s
  | Jump by, _ -> m.pc <- m.pc + by
  | Unless by, v :: s -> m.stack <- s; if v = 0 then m.pc <- m.pc + by
  | Print, v :: s -> Printf.printf "%d " v; m.stack <- s
  | (Store _ | Op _ | Unless _ | Print), _ -> failwith "stack underflow"

let () =
  let code = Array.of_list @@ List.concat_map stmt [
      Assign ("i", Const 1); Assign ("f", Const 1);
      While (Op (Less, Var "i", Const 8), [
          Assign ("f", Op (Mul, Var "f", Var "i")); Print (Var "f"); Assign ("i", Op (Add, Var "i", Const 1)) ]) ] in
  let m = { pc = 0; stack = []; memory = Hashtbl.create 3 } in
  while m.pc < Array.length code do step m code.(m.pc) done;
  print_newline ()
