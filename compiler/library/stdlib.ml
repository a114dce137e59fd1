(* The names that every program sees. This file is checked at each start and can name no other
   module, so it holds only what has to be here. A name that starts with `_` is private to the
   library. *)

(* Exceptions *)

exception Exit
exception Not_found
exception Failure of string
exception End_of_file
exception Sys_error of string

(* Never raised by Stilt, where these two end the program. Handlers may still name them. *)
exception Out_of_memory
exception Stack_overflow

external raise : exn -> 'a = "raise"
external raise_notrace : exn -> 'a = "raise"
let failwith (message : string) : 'a = raise (Failure message)
let invalid_arg (message : string) : 'a = raise (Invalid_argument message)

type ('a, 'b) result = Ok of 'a | Error of 'b

(* Comparison and logic *)

external ( = ) : 'a -> 'a -> bool = "equal"
external ( <> ) : 'a -> 'a -> bool = "not_equal"
external ( < ) : 'a -> 'a -> bool = "less"
external ( <= ) : 'a -> 'a -> bool = "less_equal"
external ( > ) : 'a -> 'a -> bool = "greater"
external ( >= ) : 'a -> 'a -> bool = "greater_equal"
external compare : 'a -> 'a -> int = "compare"
external ( == ) : 'a -> 'a -> bool = "same"
external not : bool -> bool = "not"
let ( != ) (a : 'a) (b : 'a) : bool = not (a == b)
let min (a : 'a) (b : 'a) : 'a = if a <= b then a else b
let max (a : 'a) (b : 'a) : 'a = if a >= b then a else b

(* Used only as values: applied infix, these two are syntax. *)
let ( && ) (a : bool) (b : bool) : bool = if a then b else false
let ( || ) (a : bool) (b : bool) : bool = if a then true else b

(* Functions, pairs, lists and references *)

let ( |> ) (x : 'a) (f : 'a -> 'b) : 'b = f x
let ( @@ ) (f : 'a -> 'b) (x : 'a) : 'b = f x
let ignore (_ : 'a) : unit = ()
let fst ((a, _) : 'a * 'b) : 'a = a
let snd ((_, b) : 'a * 'b) : 'b = b

let rec ( @ ) (front : 'a list) (back : 'a list) : 'a list =
  match front with [] -> back | x :: rest -> x :: (rest @ back)

external ref : 'a -> 'a ref = "make_ref"
external ( ! ) : 'a ref -> 'a = "dereference"
external ( := ) : 'a ref -> 'a -> unit = "assign"
let incr (r : int ref) : unit = r := !r + 1
let decr (r : int ref) : unit = r := !r - 1

(* Integers. The checker provides `+ - * /` and unary minus, which also take floats. *)

external ( mod ) : int -> int -> int = "remainder"
external ( land ) : int -> int -> int = "bit_and"
external ( lor ) : int -> int -> int = "bit_or"
external ( lxor ) : int -> int -> int = "bit_xor"
external ( lsl ) : int -> int -> int = "shift_left"
external ( lsr ) : int -> int -> int = "shift_right"
external ( asr ) : int -> int -> int = "shift_right_signed"
external _wrapping_add : int -> int -> int = "wrapping_add"
external _wrapping_multiply : int -> int -> int = "wrapping_multiply"
let max_int : int = 9223372036854775807
let min_int : int = -9223372036854775808
let ( ~+ ) (n : int) : int = n
let lnot (n : int) : int = n lxor (-1)
let succ (n : int) : int = n + 1
let pred (n : int) : int = n - 1
let abs (n : int) : int = if n < 0 then -n else n

(* Floats *)

external ( +. ) : float -> float -> float = "add"
external ( -. ) : float -> float -> float = "subtract"
external ( *. ) : float -> float -> float = "multiply"
external ( /. ) : float -> float -> float = "divide"
external ( ~-. ) : float -> float = "negate"
external ( ** ) : float -> float -> float = "pow"
external sqrt : float -> float = "square_root"
external exp : float -> float = "exp"
external expm1 : float -> float = "expm1"
external log : float -> float = "log"
external log10 : float -> float = "log10"
external log1p : float -> float = "log1p"
external sin : float -> float = "sin"
external cos : float -> float = "cos"
external tan : float -> float = "tan"
external asin : float -> float = "asin"
external acos : float -> float = "acos"
external atan : float -> float = "atan"
external atan2 : float -> float -> float = "atan2"
external hypot : float -> float -> float = "hypot"
external sinh : float -> float = "sinh"
external cosh : float -> float = "cosh"
external tanh : float -> float = "tanh"
external asinh : float -> float = "asinh"
external acosh : float -> float = "acosh"
external atanh : float -> float = "atanh"
external floor : float -> float = "floor"
external ceil : float -> float = "ceil"
external abs_float : float -> float = "float_abs"
external mod_float : float -> float -> float = "fmod"
external float : int -> float = "float_of_int"
external float_of_int : int -> float = "float_of_int"
external truncate : float -> int = "int_of_float"
external int_of_float : float -> int = "int_of_float"
external _bits_of_float : float -> int = "bits_of_float"
external _float_of_bits : int -> float = "float_of_bits"
let pi : float = 3.141592653589793
let infinity : float = 1.0 /. 0.0
let neg_infinity : float = -1.0 /. 0.0
let nan : float = _float_of_bits 0x7ff8_0000_0000_0000
let max_float : float = 1.7976931348623157e308
let min_float : float = 2.2250738585072014e-308
let epsilon_float : float = 2.220446049250313e-16
let ( ~+. ) (x : float) : float = x
let pow ((x, y) : float * float) : float = x ** y

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let classify_float (x : float) : fpclass =
  if x <> x then FP_nan
  else if x = 0.0 then FP_zero
  else if abs_float x < min_float then FP_subnormal
  else if abs_float x = infinity then FP_infinite
  else FP_normal

let copysign (x : float) (sign : float) : float =
  if _bits_of_float sign < 0 then -.abs_float x else abs_float x

let modf (x : float) : float * float =
  let fraction = if abs_float x = infinity then copysign 0.0 x else mod_float x 1.0 in
  (fraction, copysign (x -. fraction) x)

(* A step down stops 53 bits short of the subnormals, so that the result is rounded only once. *)
let rec ldexp (x : float) (n : int) : float =
  if n > 1023 then ldexp (ldexp x 1023) (min n 3000 - 1023)
  else if n < -1022 then ldexp (ldexp x (-969)) (max n (-3000) + 969)
  else x *. _float_of_bits ((n + 1023) lsl 52)

let frexp (x : float) : float * int =
  let exponent x = (_bits_of_float (abs_float x) lsr 52) - 1022 in
  let n =
    match classify_float x with
    | FP_normal -> exponent x
    | FP_subnormal -> exponent (ldexp x 64) - 64
    | _ -> 0
  in
  (ldexp x (-n), n)

(* Characters, and the raw operations on strings and arrays that other modules guard *)

external int_of_char : char -> int = "char_code"
external _char : int -> char = "char_of_code"
external _string_length : string -> int = "bytes_length"
external _bytes_length : bytes -> int = "bytes_length"
external _bytes_create : int -> bytes = "bytes_create"
external _bytes_set : bytes -> int -> char -> unit = "bytes_set"
external _string_blit : string -> int -> bytes -> int -> int -> unit = "bytes_blit"
external _as_string : bytes -> string = "string_of_bytes"
external _as_bytes : string -> bytes = "bytes_of_string"
external _array_make : int -> 'a -> 'a array = "array_make"
external _array_length : 'a array -> int = "array_length"
external _array_blit : 'a array -> int -> 'a array -> int -> int -> unit = "array_blit"
external _hash : 'a -> int = "hash"
let _max_string_length : int = 144115188075855863
let _max_array_length : int = 18014398509481983

let char_of_int (code : int) : char =
  if code < 0 || code > 255 then invalid_arg "char_of_int" else _char code

(* Refuses `count` items from `start` unless they lie within `length`. It cannot overflow. *)
let _check_range (caller : string) (length : int) (start : int) (count : int) : unit =
  if start < 0 || count < 0 || start > length - count then invalid_arg caller

let _substring (s : string) (start : int) (count : int) : string =
  let part = _bytes_create count in
  _string_blit s start part 0 count;
  _as_string part

let _enlarged (b : bytes) (length : int) : bytes =
  let larger = _bytes_create length in
  _string_blit (_as_string b) 0 larger 0 (_bytes_length b);
  larger

let ( ^ ) (a : string) (b : string) : string =
  let both = _enlarged (_as_bytes a) (_string_length a + _string_length b) in
  _string_blit b 0 both (_string_length a) (_string_length b);
  _as_string both

(* The text from a primitive that copies what fits and returns the whole length. *)
let _text_from (fill : bytes -> int) : string =
  let rec attempt room =
    let text = _bytes_create room in
    let length = fill text in
    if length > room then attempt length else _substring (_as_string text) 0 length
  in
  attempt 32

(* Conversions to and from text *)

let string_of_bool (b : bool) : string = if b then "true" else "false"

let bool_of_string_opt (s : string) : bool option =
  match s with "true" -> Some true | "false" -> Some false | _ -> None

let bool_of_string (s : string) : bool =
  match bool_of_string_opt s with Some b -> b | None -> invalid_arg "bool_of_string"

(* Works on the negative of the magnitude, which `min_int` has too. *)
let string_of_int (n : int) : string =
  let negative = if n < 0 then n else -n in
  let rec width rest count = if rest > -10 then count else width (rest / 10) (count + 1) in
  let text = _bytes_create (width negative (if n < 0 then 2 else 1)) in
  let rec fill rest i =
    _bytes_set text i (_char (48 - (rest mod 10)));
    if rest <= -10 then fill (rest / 10) (i - 1)
  in
  fill negative (_bytes_length text - 1);
  if n < 0 then _bytes_set text 0 '-';
  _as_string text

(* The value of a hexadecimal digit, or 16. *)
let _digit (c : char) : int =
  match c with
  | '0' .. '9' -> int_of_char c - 48
  | 'a' .. 'f' | 'A' .. 'F' -> (int_of_char c land 7) + 9
  | _ -> 16

(* Reads the digits from `start` on as an unsigned number of up to 64 bits. *)
let _unsigned_of_digits (s : string) (start : int) (base : int) : int option =
  let rec read i high low =
    if high > 0xffff_ffff then None
    else if i = _string_length s then if i > start then Some ((high lsl 32) lor low) else None
    else
      let digit = _digit s.[i] in
      let sum = (low * base) + digit in
      if digit < base then read (i + 1) ((high * base) + (sum lsr 32)) (sum land 0xffff_ffff)
      else if s.[i] = '_' && i > start then read (i + 1) high low
      else None
  in
  read start 0 0

(* A number with a prefix may use all 64 bits; a plain decimal must fit with its sign. *)
let int_of_string_opt (s : string) : int option =
  let first = if _string_length s > 0 then s.[0] else ' ' in
  let start = if first = '-' || first = '+' then 1 else 0 in
  let prefix = if _string_length s > start + 1 && s.[start] = '0' then s.[start + 1] else ' ' in
  let base, skip =
    match _char (int_of_char prefix lor 32) with
    | 'x' -> (16, 2) | 'o' -> (8, 2) | 'b' -> (2, 2) | 'u' -> (10, 2) | _ -> (10, 0)
  in
  match _unsigned_of_digits s (start + skip) base with
  | Some n when n >= 0 || skip > 0 || (n = min_int && first = '-') ->
    Some (if first = '-' then _wrapping_multiply n (-1) else n)
  | _ -> None

let int_of_string (s : string) : int =
  match int_of_string_opt s with Some n -> n | None -> failwith "int_of_string"

external _format_float : char -> int -> float -> bytes -> int = "format_float"
external _parse_float : string -> float = "parse_float"

(* `%g`, with a point after what would otherwise read as an int. *)
let _float_literal (precision : int) (x : float) : string =
  let text = _text_from (fun room -> _format_float 'g' precision x room) in
  let rec is_int i =
    i = _string_length text || ((_digit text.[i] < 10 || text.[i] = '-') && is_int (i + 1))
  in
  if is_int 0 then text ^ "." else text

let string_of_float (x : float) : string = _float_literal 12 x

(* In lower case, without underscores or leading blanks. *)
let _plain_number (s : string) : string =
  let text = _bytes_create (_string_length s) and count = ref 0 in
  for i = 0 to _string_length s - 1 do
    match s.[i] with
    | '_' -> ()
    | ' ' | '\t' .. '\r' when !count = 0 -> ()
    | c ->
      _bytes_set text !count (if c >= 'A' && c <= 'Z' then _char (int_of_char c + 32) else c);
      incr count
  done;
  _substring (_as_string text) 0 !count

let float_of_string_opt (s : string) : float option =
  let s = _plain_number s in
  let is c i = i < _string_length s && s.[i] = c in
  let sign i = if is '-' i || is '+' i then i + 1 else i in
  let rec digits base i =
    if i < _string_length s && _digit s.[i] < base then digits base (i + 1) else i
  in
  let hex = is '0' (sign 0) && is 'x' (sign 0 + 1) in
  let base, marker, start = if hex then (16, 'p', sign 0 + 2) else (10, 'e', sign 0) in
  let point = digits base start in
  let fraction = if is '.' point then point + 1 else point in
  let stop = digits base fraction in
  let power = sign (stop + 1) in
  let last = if is marker stop && digits 10 power > power then digits 10 power else stop in
  match s with
  | "inf" | "+inf" | "infinity" | "+infinity" -> Some infinity
  | "-inf" | "-infinity" -> Some neg_infinity
  | "nan" | "+nan" | "-nan" -> Some nan
  | _ when (point > start || stop > fraction) && last = _string_length s -> Some (_parse_float s)
  | _ -> None

let float_of_string (s : string) : float =
  match float_of_string_opt s with Some x -> x | None -> failwith "float_of_string"

(* Channels. A primitive that fails gives minus the `errno`. *)

type in_channel = { _input : int }
type out_channel = { _output : int }

type open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl
  | Open_binary | Open_text | Open_nonblock

external _open : string -> int -> int -> int = "channel_open"
external _close : int -> int = "channel_close"
external _write : int -> string -> int -> int -> int = "channel_write"
external _write_char : int -> char -> int = "channel_write_char"
external _flush : int -> int = "channel_flush"
external _read : int -> bytes -> int -> int -> int = "channel_read"
external _read_byte : int -> int = "channel_read_byte"
external _seek : int -> int -> int -> int = "channel_seek"
external _error_text : int -> bytes -> int = "error_text"
let stdin : in_channel = { _input = 0 }
let stdout : out_channel = { _output = 1 }
let stderr : out_channel = { _output = 2 }

let _reason (status : int) : string = _text_from (fun room -> _error_text (-status) room)
let _fail (status : int) : 'a = raise (Sys_error (_reason status))
let _fail_on (path : string) (status : int) : 'a = raise (Sys_error (path ^ ": " ^ _reason status))
let _checked (status : int) : int = if status < 0 then _fail status else status
let _check (status : int) : unit = if status < 0 then _fail status

(* Flushing or closing a closed channel gives `EBADF`, and is not an error. *)
let _check_unless_closed (status : int) : unit = if status <> -9 then _check status

let rec _open_bits (flags : open_flag list) : int =
  let bit = function
    | Open_rdonly -> 1 | Open_wronly -> 2 | Open_append -> 6 | Open_creat -> 8
    | Open_trunc -> 16 | Open_excl -> 32 | Open_binary | Open_text | Open_nonblock -> 0
  in
  match flags with [] -> 0 | flag :: rest -> bit flag lor _open_bits rest

let _open_file (flags : open_flag list) (permissions : int) (path : string) : int =
  let status = _open path (_open_bits flags) permissions in
  if status < 0 then _fail_on path status else status

let _length_of (channel : int) : int =
  let here = _checked (_seek channel 0 1) in
  let length = _checked (_seek channel 0 2) in
  _check (_seek channel here 0);
  length

(* Output *)

let _outputs : int list ref = ref [ 1 ]

let open_out_gen (flags : open_flag list) (permissions : int) (path : string) : out_channel =
  let channel = _open_file flags permissions path in
  _outputs := channel :: !_outputs;
  { _output = channel }

let open_out (path : string) : out_channel =
  open_out_gen [ Open_wronly; Open_creat; Open_trunc ] 0o666 path

let flush_all () : unit =
  let rec each = function [] -> () | channel :: rest -> ignore (_flush channel); each rest in
  each !_outputs

let open_out_bin : string -> out_channel = open_out
let flush (c : out_channel) : unit = _check_unless_closed (_flush c._output)
let close_out (c : out_channel) : unit = _check_unless_closed (_close c._output)
let close_out_noerr (c : out_channel) : unit = ignore (_close c._output)
let seek_out (c : out_channel) (position : int) : unit = _check (_seek c._output position 0)
let pos_out (c : out_channel) : int = _checked (_seek c._output 0 1)
let out_channel_length (c : out_channel) : int = _length_of c._output
let set_binary_mode_out (_ : out_channel) (_ : bool) : unit = ()
let output_char (c : out_channel) (char : char) : unit = _check (_write_char c._output char)
let output_byte (c : out_channel) (n : int) : unit = output_char c (_char n)

let output_string (c : out_channel) (s : string) : unit =
  _check (_write c._output s 0 (_string_length s))

let output_bytes (c : out_channel) (b : bytes) : unit = output_string c (_as_string b)

let output_substring (c : out_channel) (s : string) (start : int) (count : int) : unit =
  _check_range "output_substring" (_string_length s) start count;
  _check (_write c._output s start count)

let output (c : out_channel) (b : bytes) (start : int) (count : int) : unit =
  _check_range "output" (_bytes_length b) start count;
  _check (_write c._output (_as_string b) start count)

let output_binary_int (c : out_channel) (n : int) : unit =
  for byte = 3 downto 0 do output_byte c (n asr (8 * byte)) done

let print_char (c : char) : unit = output_char stdout c
let print_string (s : string) : unit = output_string stdout s
let print_bytes (b : bytes) : unit = output_bytes stdout b
let print_int (n : int) : unit = print_string (string_of_int n)
let print_float (x : float) : unit = print_string (string_of_float x)
let print_newline () : unit = print_char '\n'; flush stdout
let print_endline (s : string) : unit = print_string s; print_newline ()
let prerr_char (c : char) : unit = output_char stderr c
let prerr_string (s : string) : unit = output_string stderr s
let prerr_bytes (b : bytes) : unit = output_bytes stderr b
let prerr_int (n : int) : unit = prerr_string (string_of_int n)
let prerr_float (x : float) : unit = prerr_string (string_of_float x)
let prerr_newline () : unit = prerr_char '\n'
let prerr_endline (s : string) : unit = prerr_string (s ^ "\n")

(* Input *)

let open_in_gen (flags : open_flag list) (permissions : int) (path : string) : in_channel =
  { _input = _open_file flags permissions path }

let open_in (path : string) : in_channel = open_in_gen [ Open_rdonly ] 0 path
let open_in_bin : string -> in_channel = open_in
let close_in (c : in_channel) : unit = _check_unless_closed (_close c._input)
let close_in_noerr (c : in_channel) : unit = ignore (_close c._input)
let seek_in (c : in_channel) (position : int) : unit = _check (_seek c._input position 0)
let pos_in (c : in_channel) : int = _checked (_seek c._input 0 1)
let in_channel_length (c : in_channel) : int = _length_of c._input
let set_binary_mode_in (_ : in_channel) (_ : bool) : unit = ()

let input_byte (c : in_channel) : int =
  match _checked (_read_byte c._input) with 256 -> raise End_of_file | byte -> byte

let input_char (c : in_channel) : char = _char (input_byte c)

let input_binary_int (c : in_channel) : int =
  let n = ref 0 in
  for _ = 1 to 4 do n := (!n lsl 8) lor input_byte c done;
  (!n lsl 32) asr 32

let input (c : in_channel) (b : bytes) (start : int) (count : int) : int =
  _check_range "input" (_bytes_length b) start count;
  _checked (_read c._input b start count)

let rec really_input (c : in_channel) (b : bytes) (start : int) (count : int) : unit =
  _check_range "really_input" (_bytes_length b) start count;
  if count > 0 then
    match input c b start count with
    | 0 -> raise End_of_file
    | read -> really_input c b (start + read) (count - read)

let really_input_string (c : in_channel) (count : int) : string =
  _check_range "Bytes.create" _max_string_length 0 count;
  let text = _bytes_create count in
  really_input c text 0 count;
  _as_string text

let input_line (c : in_channel) : string =
  let rec read line count =
    match _checked (_read_byte c._input) with
    | 256 when count = 0 -> raise End_of_file
    | 10 | 256 -> _substring (_as_string line) 0 count
    | byte ->
      let line = if count < _bytes_length line then line else _enlarged line (2 * count) in
      _bytes_set line count (_char byte);
      read line (count + 1)
  in
  read (_bytes_create 80) 0

let read_line () : string = input_line stdin
let read_int () : int = int_of_string (read_line ())
let read_int_opt () : int option = int_of_string_opt (read_line ())
let read_float () : float = float_of_string (read_line ())
let read_float_opt () : float option = float_of_string_opt (read_line ())

(* Formats. The checker turns a literal into a function that takes the arguments and hands its
   continuation a writer: something that sends the finished text to any sink. *)

type ('d, 'r) _sink =
  { _device : 'd; _text : string -> unit; _custom : 'r -> unit; _flush : unit -> unit }

type ('a, 'd, 'r, 'z) format4 = { _source : string; _run : ((('d, 'r) _sink -> unit) -> 'z) -> 'a }
type ('a, 'd, 'r) format = ('a, 'd, 'r, 'r) format4

let string_of_format (format : ('a, 'd, 'r, 'z) format4) : string = format._source
let format_of_string (format : ('a, 'd, 'r, 'z) format4) : ('a, 'd, 'r, 'z) format4 = format

let ( ^^ ) (a : ('a, 'd, 'r, 'b) format4) (b : ('b, 'd, 'r, 'z) format4) :
    ('a, 'd, 'r, 'z) format4 =
  let run k = a._run (fun left -> b._run (fun right -> k (fun sink -> left sink; right sink))) in
  { _source = a._source ^ "%," ^ b._source; _run = run }

(* Ending the program *)

external _exit : int -> 'a = "exit"
let _exit_actions : (unit -> unit) list ref = ref []
let at_exit (action : unit -> unit) : unit = _exit_actions := action :: !_exit_actions

(* An action is removed before it runs, so it runs once even if it calls `exit`. *)
let rec _run_at_exit () : unit =
  match !_exit_actions with
  | [] -> ()
  | action :: rest -> _exit_actions := rest; action (); _run_at_exit ()

let exit (status : int) : 'a = _run_at_exit (); _exit status
