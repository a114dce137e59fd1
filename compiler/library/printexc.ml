(* Exceptions as text. No backtrace is ever recorded, so every one is empty. *)

type t = exn = ..

external _exception_text : exn -> bytes -> int = "exception_text"

let _located ((file, line, column) : string * int * int) (width : int) (what : string) : string =
  "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ string_of_int column
  ^ "-" ^ string_of_int (column + width) ^ ": " ^ what

let _plain (e : exn) : string =
  let text = _text_from (fun room -> _exception_text e room) in
  match e with
  | Exit -> "Stdlib." ^ text
  | Arg.Bad _ | Arg.Help _ -> "Stdlib.Arg." ^ text
  | Queue.Empty -> "Stdlib.Queue." ^ text
  | Stack.Empty -> "Stdlib.Stack." ^ text
  | _ -> text

let to_string_default (e : exn) : string =
  match e with
  | Match_failure place -> _located place 5 "Pattern matching failed"
  | Assert_failure place -> _located place 6 "Assertion failed"
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | _ -> _plain e

(* All the printers as one. The handler for what they raise is in `register_printer`, because a
   handler of everything slows every raise in a program that has one. *)
let _printer : (exn -> string option) ref = ref (fun _ -> None)

let register_printer (printer : exn -> string option) : unit =
  let older = !_printer in
  _printer := fun e -> match printer e with Some _ as text -> text | None | (exception _) -> older e

let use_printers (e : exn) : string option = !_printer e

let to_string (e : exn) : string =
  match use_printers e with Some text -> text | None -> to_string_default e

let _report (heading : string) (e : exn) : unit = prerr_endline (heading ^ to_string e)

(* The report is made in a guard that fails, so that the exception keeps its position. *)
let print (f : 'a -> 'b) (x : 'a) : 'b =
  try f x with e when (_report "Uncaught exception: " e; false) -> raise e

let catch (f : 'a -> 'b) (x : 'a) : 'b =
  try f x with e -> flush stdout; _report "Uncaught exception: " e; exit 2

(* Constructors *)

let exn_slot_name (e : exn) : string = List.hd (String.split_on_char '(' (_plain e))
let _named : (string * int) list ref = ref []

let exn_slot_id (e : exn) : int =
  let name = exn_slot_name e in
  if not (List.mem_assoc name !_named) then _named := (name, List.length !_named) :: !_named;
  List.assoc name !_named

(* Backtraces *)

type raw_backtrace = { _empty : unit }
type raw_backtrace_entry = private int
type raw_backtrace_slot = { _raw_slot : unit }
type backtrace_slot = { _slot : unit }

type location = {
  filename : string;
  line_number : int;
  start_char : int;
  end_char : int;
  end_line : int;
  end_col : int;
}

let _recording : bool ref = ref false
let record_backtrace (wanted : bool) : unit = _recording := wanted
let backtrace_status () : bool = !_recording
let get_backtrace () : string = ""
let print_backtrace (_ : out_channel) : unit = ()
let get_raw_backtrace () : raw_backtrace = { _empty = () }
let get_callstack (_ : int) : raw_backtrace = { _empty = () }
let raw_backtrace_length (_ : raw_backtrace) : int = 0
let raw_backtrace_entries (_ : raw_backtrace) : raw_backtrace_entry array = [||]
let raw_backtrace_to_string (_ : raw_backtrace) : string = ""
let print_raw_backtrace (_ : out_channel) (_ : raw_backtrace) : unit = ()
let raise_with_backtrace (e : exn) (_ : raw_backtrace) : 'a = raise e
let backtrace_slots (_ : raw_backtrace) : backtrace_slot array option = None
let backtrace_slots_of_raw_entry (_ : raw_backtrace_entry) : backtrace_slot array option = None
let convert_raw_backtrace_slot (_ : raw_backtrace_slot) : backtrace_slot = { _slot = () }
let get_raw_backtrace_next_slot (_ : raw_backtrace_slot) : raw_backtrace_slot option = None

let get_raw_backtrace_slot (_ : raw_backtrace) (_ : int) : raw_backtrace_slot =
  invalid_arg "Printexc.get_raw_backtrace_slot: index out of bounds"

module Slot = struct
  type t = backtrace_slot

  let is_raise (_ : t) : bool = false
  let is_inline (_ : t) : bool = false
  let location (_ : t) : location option = None
  let name (_ : t) : string option = None
  let format (_ : int) (_ : t) : string option = None
end

(* Uncaught exceptions *)

let default_uncaught_exception_handler (e : exn) (_ : raw_backtrace) : unit =
  _report "Fatal error: exception " e

let _handler : (exn -> raw_backtrace -> unit) ref = ref default_uncaught_exception_handler

(* It runs as the last of the actions at exit. If it raises, the usual report is made. *)
let set_uncaught_exception_handler (handler : exn -> raw_backtrace -> unit) : unit =
  let others = !_exit_actions in
  _handler := handler;
  _exit_actions := [];
  at_exit (fun () ->
      match !_uncaught with
      | Some e -> _uncaught := None; !_handler e (get_raw_backtrace ()); exit 2
      | None -> ());
  _exit_actions := others @ !_exit_actions
