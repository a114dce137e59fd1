(* Exceptions as text. No backtrace is ever recorded, so every one is empty. *)

type t = exn = ..

external _exception_text : exn -> bool -> bytes -> int = "exception_text"
external exn_slot_id : exn -> int = "exception_number"
let exn_slot_name (e : exn) : string = _text_from (fun room -> _exception_text e false room)

let _located ((file, line, column) : string * int * int) (width : int) (what : string) : string =
  "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ string_of_int column
  ^ "-" ^ string_of_int (column + width) ^ ": " ^ what

let to_string_default (e : exn) : string =
  match e with
  | Match_failure place -> _located place 5 "Pattern matching failed"
  | Assert_failure place -> _located place 6 "Assertion failed"
  | Undefined_recursive_module place -> _located place 6 "Undefined recursive module"
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | _ -> _text_from (fun room -> _exception_text e true room)

(* All the printers as one. The handler for what they raise is in `register_printer`, because a
   handler of everything slows every raise in a program that has one. *)
let _printer : (exn -> string option) ref = ref (fun _ -> None)

let register_printer (printer : exn -> string option) : unit =
  let older = !_printer in
  _printer := fun e -> match printer e with Some _ as text -> text | None | (exception _) -> older e

(* The library's own printers come last. *)
let rec use_printers (e : exn) : string option =
  match (!_printer e, e) with
  | None, Fun.Finally_raised cause ->
    let text = match use_printers cause with Some text -> text | None -> to_string_default cause in
    Some ("Fun.Finally_raised: " ^ text)
  | None, Unix.Unix_error (error, caller, argument) ->
    let quoted s = "\"" ^ String.escaped s ^ "\"" in
    let fields = [ "Unix." ^ Unix._name error; quoted caller; quoted argument ] in
    Some ("Unix.Unix_error(" ^ String.concat ", " fields ^ ")")
  | text, _ -> text

let to_string (e : exn) : string =
  match use_printers e with Some text -> text | None -> to_string_default e

let _report (heading : string) (e : exn) : unit = prerr_endline (heading ^ to_string e)

(* The report is made in a guard that fails, so that the exception keeps its position. *)
let print (f : 'a -> 'b) (x : 'a) : 'b =
  try f x with e when (_report "Uncaught exception: " e; false) -> raise e

let catch (f : 'a -> 'b) (x : 'a) : 'b =
  try f x with e -> flush stdout; _report "Uncaught exception: " e; exit 2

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

(* If the handler raises, the usual report is made. *)
let set_uncaught_exception_handler (handler : exn -> raw_backtrace -> unit) : unit =
  at_exit ignore;
  _on_uncaught := fun e -> handler e (get_raw_backtrace ()); _exit 2
