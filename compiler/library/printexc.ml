(* Exceptions as text. *)

external _exception_text : exn -> bytes -> int = "exception_text"

let _located ((file, line, column) : string * int * int) (width : int) (what : string) : string =
  "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ string_of_int column
  ^ "-" ^ string_of_int (column + width) ^ ": " ^ what

let to_string (e : exn) : string =
  match e with
  | Match_failure place -> _located place 5 "Pattern matching failed"
  | Assert_failure place -> _located place 6 "Assertion failed"
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Exit -> "Stdlib.Exit"
  | Queue.Empty -> "Stdlib.Queue.Empty"
  | Stack.Empty -> "Stdlib.Stack.Empty"
  | _ -> _text_from (fun room -> _exception_text e room)
