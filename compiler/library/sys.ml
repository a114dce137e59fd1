(* The program's surroundings: its arguments, its environment, files and the clock. *)

external _argument : int -> bytes -> int = "argument"
external _environment : string -> bytes -> int = "environment"
external _remove : string -> int = "file_remove"
external file_exists : string -> bool = "file_exists"
external time : unit -> float = "processor_time"

let _argument_text (index : int) : string = _text_from (fun room -> _argument index room)

let argv : string array =
  let rec count n = if _argument n (_bytes_create 0) < 0 then n else count (n + 1) in
  let arguments = _array_make (count 0) "" in
  for i = 0 to _array_length arguments - 1 do arguments.(i) <- _argument_text i done;
  arguments

let executable_name : string = _argument_text 0

let getenv_opt (name : string) : string option =
  if _environment name (_bytes_create 0) < 0 then None
  else Some (_text_from (fun room -> _environment name room))

let getenv (name : string) : string =
  match getenv_opt name with Some value -> value | None -> raise Not_found

let remove (path : string) : unit =
  let status = _remove path in
  if status < 0 then _fail_on path status

let interactive : bool ref = ref false
let word_size : int = 64
let int_size : int = 64
let big_endian : bool = false
let max_string_length : int = _max_string_length
let max_array_length : int = _max_array_length
let opaque_identity (x : 'a) : 'a = x
