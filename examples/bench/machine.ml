(* A stack machine that sums the lengths of Collatz sequences: stresses dispatch on a variant and
   a mutable record. *)

let n : int = int_of_string Sys.argv.(1)

type instruction =
  | Push of int | Load of int | Store of int
  | Add | Multiply | Divide | Remainder | Less
  | Jump of int | Jump_if_zero of int | Halt

type machine = { stack : int array; memory : int array; mutable top : int; mutable next : int }

let push (m : machine) (x : int) : unit = m.stack.(m.top) <- x; m.top <- m.top + 1
let pop (m : machine) : int = m.top <- m.top - 1; m.stack.(m.top)

let binary (m : machine) (f : int -> int -> int) : unit =
  let b = pop m in
  let a = pop m in
  push m (f a b)

let rec run (code : instruction array) (m : machine) : unit =
  let instruction = code.(m.next) in
  m.next <- m.next + 1;
  match instruction with
  | Halt -> ()
  | Push x -> push m x; run code m
  | Load at -> push m m.memory.(at); run code m
  | Store at -> m.memory.(at) <- pop m; run code m
  | Add -> binary m ( + ); run code m
  | Multiply -> binary m ( * ); run code m
  | Divide -> binary m ( / ); run code m
  | Remainder -> binary m ( mod ); run code m
  | Less -> binary m (fun a b -> if a < b then 1 else 0); run code m
  | Jump target -> m.next <- target; run code m
  | Jump_if_zero target -> if pop m = 0 then m.next <- target; run code m

let collatz : instruction array = [|
  Push 1; Load 0; Less; Jump_if_zero 24;
  Load 1; Push 1; Add; Store 1;
  Load 0; Push 2; Remainder; Jump_if_zero 19;
  Load 0; Push 3; Multiply; Push 1; Add; Store 0; Jump 0;
  Load 0; Push 2; Divide; Store 0; Jump 0;
  Halt |]

let () =
  let m = { stack = Array.make 8 0; memory = Array.make 2 0; top = 0; next = 0 } in
  for start = 1 to n do
    m.memory.(0) <- start;
    m.next <- 0;
    run collatz m
  done;
  Printf.printf "%d\n" m.memory.(1)
