(* Channels and the end of the program. A primitive that fails gives minus the `errno`. *)

(* The bytes last read lie before `_stop`, and from `_next` on are not yet taken. *)
type in_channel = { _input : int; _ahead : bytes; mutable _next : int; mutable _stop : int }

type out_channel = { _output : int }

exception Sys_blocked_io

type open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl
  | Open_binary | Open_text | Open_nonblock

external _open : string -> int -> int -> int = "channel_open"
external _close : int -> int = "channel_close"
external _write : int -> string -> int -> int -> int = "channel_write"
external _write_char : int -> char -> int = "channel_write_char"
external _flush : int -> int = "channel_flush"
external _read : int -> bytes -> int -> int -> int = "channel_read"
external _seek : int -> int -> int = "channel_seek"
external _position : int -> int = "channel_position"
external _mode : int -> int -> int = "channel_mode"
external _error_text : int -> bytes -> int = "error_text"
let stdout : out_channel = { _output = 1 }
let stderr : out_channel = { _output = 2 }

let _reason (status : int) : string = _text_from (fun room -> _error_text (-status) room)
let _would_block : int = -11

let _fail (status : int) : 'a =
  if status = _would_block then raise Sys_blocked_io else raise (Sys_error (_reason status))

let _fail_on (path : string) (status : int) : 'a = raise (Sys_error (path ^ ": " ^ _reason status))
let _checked (status : int) : int = if status < 0 then _fail status else status
let _check (status : int) : unit = if status < 0 then _fail status

let rec _open_bits (flags : open_flag list) : int =
  let bit = function
    | Open_rdonly -> 1 | Open_wronly -> 2 | Open_append -> 6 | Open_creat -> 8
    | Open_trunc -> 16 | Open_excl -> 32 | Open_nonblock -> 64 | Open_binary | Open_text -> 0
  in
  match flags with [] -> 0 | flag :: rest -> bit flag lor _open_bits rest

let _open_file (flags : open_flag list) (permissions : int) (path : string) : int =
  let status = _open path (_open_bits flags) permissions in
  if status < 0 then _fail_on path status else status

(* As in OCaml, a pipe starts at -1, which is therefore no failure. *)
let _position_of (channel : int) : int =
  let position = _position channel in
  if position < -1 then _fail position else position

let _length_of (channel : int) : int = _checked (_mode channel 5)

(* Output *)

let open_out_gen (flags : open_flag list) (permissions : int) (path : string) : out_channel =
  { _output = _open_file flags permissions path }

let open_out (path : string) : out_channel =
  open_out_gen [ Open_wronly; Open_creat; Open_trunc ] 0o666 path

external flush_all : unit -> unit = "channel_flush_all"
let open_out_bin : string -> out_channel = open_out
let flush (c : out_channel) : unit = _check (_flush c._output)
let close_out (c : out_channel) : unit = _check (_close c._output)
let close_out_noerr (c : out_channel) : unit = ignore (_close c._output)
let seek_out (c : out_channel) (position : int) : unit = _check (_seek c._output position)
let pos_out (c : out_channel) : int = _position_of c._output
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
let prerr_newline () : unit = prerr_char '\n'; flush stderr
let prerr_endline (s : string) : unit = prerr_string s; prerr_newline ()

(* Input. It is read ahead, so that taking a byte needs no call to the system. *)

let _reader (channel : int) : in_channel =
  { _input = channel; _ahead = _bytes_create 2000; _next = 0; _stop = 0 }

let stdin : in_channel = _reader 0

let open_in_gen (flags : open_flag list) (permissions : int) (path : string) : in_channel =
  _reader (_open_file flags permissions path)

let open_in (path : string) : in_channel = open_in_gen [ Open_rdonly ] 0 path
let open_in_bin : string -> in_channel = open_in
let _drop_ahead (c : in_channel) : unit = c._next <- 0; c._stop <- 0
let close_in (c : in_channel) : unit = _drop_ahead c; _check (_close c._input)
let close_in_noerr (c : in_channel) : unit = _drop_ahead c; ignore (_close c._input)
let pos_in (c : in_channel) : int = _position_of c._input - (c._stop - c._next)
let in_channel_length (c : in_channel) : int = _length_of c._input
let set_binary_mode_in (_ : in_channel) (_ : bool) : unit = ()

(* A pipe cannot seek, but the bytes last read from it are still here. *)
let seek_in (c : in_channel) (place : int) : unit =
  let status = _seek c._input place in
  if status >= 0 then _drop_ahead c
  else
    let start = pos_in c - c._next in
    if place < start || place > start + c._stop then _fail status else c._next <- place - start

let _refill (c : in_channel) : bool =
  c._stop <- _checked (_read c._input c._ahead 0 (_bytes_length c._ahead));
  c._next <- 0;
  c._stop > 0

let _has_more (c : in_channel) : bool = c._next < c._stop || _refill c

let input_char (c : in_channel) : char =
  if not (_has_more c) then raise End_of_file;
  c._next <- c._next + 1;
  (_as_string c._ahead).[c._next - 1]

let input_byte (c : in_channel) : int = int_of_char (input_char c)

let input_binary_int (c : in_channel) : int =
  let n = ref 0 in
  for _ = 1 to 4 do n := (!n lsl 8) lor input_byte c done;
  (!n lsl 32) asr 32

let input (c : in_channel) (b : bytes) (start : int) (count : int) : int =
  _check_range "input" (_bytes_length b) start count;
  if c._next = c._stop && count > _bytes_length c._ahead then begin
    _drop_ahead c;
    _checked (_read c._input b start count)
  end
  else begin
    let taken = if count > 0 && _has_more c then min count (c._stop - c._next) else 0 in
    _string_blit (_as_string c._ahead) c._next b start taken;
    c._next <- c._next + taken;
    (* What the system has given already comes too, as it would from one large buffer. *)
    if taken = count || _mode c._input 4 <= 0 then taken
    else begin
      _drop_ahead c;
      taken + _checked (_read c._input b (start + taken) (count - taken))
    end
  end

let rec really_input (c : in_channel) (b : bytes) (start : int) (count : int) : unit =
  _check_range "really_input" (_bytes_length b) start count;
  if count > 0 then
    match input c b start count with
    | 0 -> raise End_of_file
    | read -> really_input c b (start + read) (count - read)

let unsafe_really_input : in_channel -> bytes -> int -> int -> unit = really_input

let really_input_string (c : in_channel) (count : int) : string =
  _check_range "Bytes.create" _max_string_length 0 count;
  let text = _bytes_create count in
  really_input c text 0 count;
  _as_string text

(* A line may span several refills. Its pieces are copied as the recursion returns, when its
   length is known. *)
let input_line (c : in_channel) : string =
  let ahead = _as_string c._ahead in
  let rec line_end i = if i = c._stop || ahead.[i] = '\n' then i else line_end (i + 1) in
  let rec gather before =
    let start = c._next and stop = line_end c._next in
    let piece = _substring ahead start (stop - start) in
    let length = before + _string_length piece and ended = stop < c._stop in
    c._next <- (if ended then stop + 1 else stop);
    if ended && before = 0 then _as_bytes piece
    else begin
      let line = if ended || not (_has_more c) then _bytes_create length else gather length in
      _string_blit piece 0 line before (_string_length piece);
      line
    end
  in
  if _has_more c then _as_string (gather 0) else raise End_of_file

let read_line () : string = flush stdout; input_line stdin
let read_int () : int = int_of_string (read_line ())
let read_int_opt () : int option = int_of_string_opt (read_line ())
let read_float () : float = float_of_string (read_line ())
let read_float_opt () : float option = float_of_string_opt (read_line ())

module LargeFile = struct
  let seek_out (c : out_channel) (place : int64) : unit = seek_out c place._int64
  let pos_out (c : out_channel) : int64 = { _int64 = pos_out c }
  let out_channel_length (c : out_channel) : int64 = { _int64 = out_channel_length c }
  let seek_in (c : in_channel) (place : int64) : unit = seek_in c place._int64
  let pos_in (c : in_channel) : int64 = { _int64 = pos_in c }
  let in_channel_length (c : in_channel) : int64 = { _int64 = in_channel_length c }
end

(* Ending the program *)

external _exit : int -> 'a = "exit"
let _exit_actions : (unit -> unit) list ref = ref []
let at_exit (action : unit -> unit) : unit = _exit_actions := action :: !_exit_actions

(* An action is removed before it runs, so it runs once even if it calls `exit`. *)
let rec _run_at_exit () : unit =
  match !_exit_actions with
  | [] -> ()
  | action :: rest -> _exit_actions := rest; action (); _run_at_exit ()

let do_at_exit () : unit = _run_at_exit (); flush_all ()

let _on_uncaught : (exn -> unit) ref = ref ignore

(* Every action runs, and the first exception is the one reported. The work is done in a guard that
   fails, so that the exception keeps its position. *)
let _finish (cause : exn option) : unit =
  let rec fail e = match _run_at_exit () with () -> !_on_uncaught e | exception _ -> fail e in
  match cause with
  | Some e -> fail e
  | None -> (try _run_at_exit () with e when (fail e; false) -> ())

let exit (status : int) : 'a = _run_at_exit (); _exit status
