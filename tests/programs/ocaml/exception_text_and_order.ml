type colour = Red | Green | Mixed of int
type meters = Meters of float [@@unboxed]
exception Plain
exception Scalars of int * char * bool * unit * colour * colour * int option * int list
exception Text of string * bytes
exception Floats of float * float * float * meters
exception Pair of (int * int)
exception Inline of { line : int; mutable why : string }
module Outer = struct module Inner = struct exception Deep of int32 end end
module Make (X : sig end) = struct exception Made of int end
module Made = Make (struct end)
let local () = let exception Own of int in Own 1

let all =
  [ Plain; Scalars (-1, 'a', true, (), Green, Mixed 1, None, [ 1 ]); Text ("a\"\n\200", Bytes.make 1 'b');
    Floats (1., 0.1234567890123456, infinity, Meters 1e100); Pair (1, 2); Inline { line = 1; why = "x" };
    Outer.Inner.Deep 1l; Made.Made 2; local (); Not_found; Exit; Failure "f"; Invalid_argument "i"; End_of_file;
    Division_by_zero; Stack_overflow; Out_of_memory; Sys_error "s"; Sys_blocked_io; Queue.Empty; Stack.Empty;
    Lazy.Undefined; Seq.Forced_twice; Arg.Help "h"; Arg.Bad "b"; Scanf.Scan_failure "c"; Match_failure ("a.ml", 1, 2);
    Fun.Finally_raised (Fun.Finally_raised Plain); Unix.Unix_error (ENOENT, "open", "a\n"); Unix.Unix_error (EUNKNOWNERR 3, "", "") ]

let () = List.iter (fun e -> print_endline (Printexc.exn_slot_name e ^ ": " ^ Printexc.to_string e)) (List.sort compare all)

let () =
  let first = local () in
  let second = local () in
  Printf.printf "%d %b %d\n" (compare first second) Printexc.(exn_slot_id first = exn_slot_id second) (Printexc.exn_slot_id Not_found)

type event = ..
type event += Start | Key of char | Move of int * int | Click of int
let () = List.iter (fun (a, b) -> Printf.printf "%d " (compare a b)) [ (Start, Key 'a'); (Move (1, 1), Click 1); (Key 'a', Click 1) ]
