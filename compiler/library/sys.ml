(* The program's surroundings: its arguments, its environment, files and the clock. *)

external _argument : int -> bytes -> int = "argument"
external _environment : string -> bytes -> int = "environment"
external _kind : string -> int = "file_kind"
external _change : int -> string -> string -> int -> int = "file_change"
external _entries : string -> bytes -> int = "folder_entries"
external _current_folder : bytes -> int = "current_folder"
external _command : string -> int = "command"
external _clock : int -> float = "clock"

let _argument_text (index : int) : string = _text_from (fun room -> _argument index room)

let argv : string array =
  let rec count n = if _argument n (_bytes_create 0) < 0 then n else count (n + 1) in
  let arguments = _array_make (count 0) "" in
  for i = 0 to _array_length arguments - 1 do arguments.(i) <- _argument_text i done;
  arguments

(* A program that runs from its source has no executable, so that file stands for it. *)
let executable_name : string =
  let none = _bytes_create 0 and source = _argument_text 0 in
  if _argument (-1) none >= 0 then _argument_text (-1)
  else if String.starts_with ~prefix:"/" source || _current_folder none < 0 then source
  else _text_from (fun room -> _current_folder room) ^ "/" ^ source

let getenv_opt (name : string) : string option =
  if _environment name (_bytes_create 0) < 0 then None
  else Some (_text_from (fun room -> _environment name room))

let getenv (name : string) : string =
  match getenv_opt name with Some value -> value | None -> raise Not_found

let time () : float = _clock 0

(* Files and folders *)

let _checked_on (path : string) (status : int) : int =
  if status < 0 then _fail_on path status else status

let _check_on (path : string) (status : int) : unit = ignore (_checked_on path status)
let file_exists (path : string) : bool = _kind path >= 0
let is_regular_file (path : string) : bool = _checked_on path (_kind path) = 1
let is_directory (path : string) : bool = _checked_on path (_kind path) = 2
let remove (path : string) : unit = _check_on path (_change 0 path "" 0)
let rename (path : string) (target : string) : unit = _check (_change 1 path target 0)
let mkdir (path : string) (mode : int) : unit = _check_on path (_change 2 path "" mode)
let rmdir (path : string) : unit = _check_on path (_change 3 path "" 0)
let chdir (path : string) : unit = _check_on path (_change 4 path "" 0)
let getcwd () : string = _text_from (fun room -> _checked (_current_folder room))
let command (line : string) : int = _checked_on line (_command line)

let readdir (path : string) : string array =
  let names = _text_from (fun room -> _checked_on path (_entries path room)) in
  let is_own name = name <> "" && name <> "." && name <> ".." in
  Array.of_list (List.filter is_own (String.split_on_char '/' names))

(* The machine, and the version of OCaml whose library this follows *)

type backend_type = Native | Bytecode | Other of string
type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }

let ocaml_release : ocaml_release_info = { major = 5; minor = 3; patchlevel = 0; extra = None }
let ocaml_version : string = "5.3.0"
let development_version : bool = false
let backend_type : backend_type = Native
let os_type : string = "Unix"
let unix : bool = true
let win32 : bool = false
let cygwin : bool = false
let interactive : bool ref = ref false
let word_size : int = 64
let int_size : int = _int_size ()
let big_endian : bool = false
let max_string_length : int = _max_string_length
let max_array_length : int = _max_array_length
let max_floatarray_length : int = _max_array_length
external opaque_identity : 'a -> 'a = "opaque"

(* The runtime has no variants, parameters, warnings or pending actions. *)

let runtime_variant () : string = ""
let runtime_parameters () : string = ""
let _warnings : bool ref = ref false
let enable_runtime_warnings (wanted : bool) : unit = _warnings := wanted
let runtime_warnings_enabled () : bool = !_warnings
let poll_actions () : unit = ()

(* OCaml's own numbers for signals, which are the same on every system. *)

let sigabrt : int = -1
let sigalrm : int = -2
let sigfpe : int = -3
let sighup : int = -4
let sigill : int = -5
let sigint : int = -6
let sigkill : int = -7
let sigpipe : int = -8
let sigquit : int = -9
let sigsegv : int = -10
let sigterm : int = -11
let sigusr1 : int = -12
let sigusr2 : int = -13
let sigchld : int = -14
let sigcont : int = -15
let sigstop : int = -16
let sigtstp : int = -17
let sigttin : int = -18
let sigttou : int = -19
let sigvtalrm : int = -20
let sigprof : int = -21
let sigbus : int = -22
let sigpoll : int = -23
let sigsys : int = -24
let sigtrap : int = -25
let sigurg : int = -26
let sigxcpu : int = -27
let sigxfsz : int = -28
