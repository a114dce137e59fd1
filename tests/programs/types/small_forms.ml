(* Constraints, index operators, refutation and constructors with built-in names. *)
type 'a first = 'b constraint 'a = 'b * _

let head (pair : int * float) : (int * float) first = fst pair
let ( .%{} ) table key = List.assoc key !table
let ( .%{}<- ) table key x = table := (key, x) :: !table

type never = |

let sure : (int, never) result -> int = function Ok n -> n | Error _ -> .

module Own = struct type t = true | false end

let () =
  let table = ref [] in
  table.%{"a"} <- head (4, 0.5);
  Printf.printf "%d %b\n" (sure (Ok table.%{"a"})) ((true : Own.t) < false)
