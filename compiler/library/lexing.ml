(* Buffers for lexers, and the automata that `ocamllex` writes. *)

type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int }

type lexbuf = {
  refill_buff : lexbuf -> unit;
  mutable lex_buffer : bytes;
  mutable lex_buffer_len : int;
  mutable lex_abs_pos : int;
  mutable lex_start_pos : int;
  mutable lex_curr_pos : int;
  mutable lex_last_pos : int;
  mutable lex_last_action : int;
  mutable lex_eof_reached : bool;
  mutable lex_mem : int array;
  mutable lex_start_p : position;
  mutable lex_curr_p : position;
}

(* Each but the last is an array of signed 16-bit numbers. *)
type lex_tables = {
  lex_base : string;
  lex_backtrk : string;
  lex_default : string;
  lex_trans : string;
  lex_check : string;
  lex_base_code : string;
  lex_backtrk_code : string;
  lex_default_code : string;
  lex_trans_code : string;
  lex_check_code : string;
  lex_code : string;
}

let dummy_pos : position = { pos_fname = ""; pos_lnum = 0; pos_bol = 0; pos_cnum = -1 }

let with_positions (b : lexbuf) : bool = b.lex_curr_p.pos_cnum >= 0 || b.lex_curr_p <> dummy_pos

(* Buffers *)

let _make (tracks : bool) (refill_buff : lexbuf -> unit) (room : bytes) (is_whole : bool) : lexbuf =
  let start = if tracks then { dummy_pos with pos_lnum = 1; pos_cnum = 0 } else dummy_pos in
  { refill_buff; lex_buffer = room; lex_buffer_len = (if is_whole then Bytes.length room else 0);
    lex_abs_pos = 0; lex_start_pos = 0; lex_curr_pos = 0; lex_last_pos = 0; lex_last_action = 0;
    lex_eof_reached = is_whole; lex_mem = [||]; lex_start_p = start; lex_curr_p = start }

(* Drops what is before the current lexeme, so that `count` more bytes fit. *)
let _make_room (b : lexbuf) (count : int) : unit =
  let dropped = b.lex_start_pos and old = b.lex_buffer in
  let kept = b.lex_buffer_len - dropped in
  if kept + count > Bytes.length old then b.lex_buffer <- Bytes.create (2 * Bytes.length old);
  Bytes.blit old dropped b.lex_buffer 0 kept;
  b.lex_buffer_len <- kept;
  b.lex_abs_pos <- b.lex_abs_pos + dropped;
  b.lex_start_pos <- 0;
  b.lex_curr_pos <- b.lex_curr_pos - dropped;
  b.lex_last_pos <- b.lex_last_pos - dropped;
  Array.map_inplace (fun at -> if at >= 0 then at - dropped else at) b.lex_mem

let from_function ?(with_positions : bool = true) (read : bytes -> int -> int) : lexbuf =
  let chunk = Bytes.create 512 in
  let refill (b : lexbuf) : unit =
    let count = max 0 (read chunk (Bytes.length chunk)) in
    if count = 0 then b.lex_eof_reached <- true;
    if b.lex_buffer_len + count > Bytes.length b.lex_buffer then _make_room b count;
    Bytes.blit chunk 0 b.lex_buffer b.lex_buffer_len count;
    b.lex_buffer_len <- b.lex_buffer_len + count
  in
  _make with_positions refill (Bytes.create 1024) false

let from_channel ?(with_positions : bool option) (channel : in_channel) : lexbuf =
  from_function ?with_positions (fun chunk size -> input channel chunk 0 size)

let from_string ?(with_positions : bool = true) (text : string) : lexbuf =
  _make with_positions (fun b -> b.lex_eof_reached <- true) (Bytes.of_string text) true

let set_position (b : lexbuf) (at : position) : unit =
  b.lex_curr_p <- { at with pos_fname = b.lex_curr_p.pos_fname };
  b.lex_abs_pos <- at.pos_cnum

let set_filename (b : lexbuf) (pos_fname : string) : unit =
  b.lex_curr_p <- { b.lex_curr_p with pos_fname }

let new_line (b : lexbuf) : unit =
  let at = b.lex_curr_p in
  if with_positions b then
    b.lex_curr_p <- { at with pos_lnum = at.pos_lnum + 1; pos_bol = at.pos_cnum }

let flush_input (b : lexbuf) : unit =
  b.lex_curr_pos <- 0;
  b.lex_abs_pos <- 0;
  b.lex_buffer_len <- 0;
  if with_positions b then
    b.lex_curr_p <- { b.lex_curr_p with pos_lnum = 1; pos_bol = 0; pos_cnum = 0 }

(* Lexemes *)

let sub_lexeme (b : lexbuf) (first : int) (stop : int) : string =
  Bytes.sub_string b.lex_buffer first (stop - first)

let sub_lexeme_opt (b : lexbuf) (first : int) (stop : int) : string option =
  if first < 0 then None else Some (sub_lexeme b first stop)

let sub_lexeme_char (b : lexbuf) (at : int) : char = Bytes.get b.lex_buffer at

let sub_lexeme_char_opt (b : lexbuf) (at : int) : char option =
  if at < 0 then None else Some (sub_lexeme_char b at)

let lexeme (b : lexbuf) : string = sub_lexeme b b.lex_start_pos b.lex_curr_pos
let lexeme_char (b : lexbuf) (index : int) : char = sub_lexeme_char b (b.lex_start_pos + index)
let lexeme_start (b : lexbuf) : int = b.lex_start_p.pos_cnum
let lexeme_end (b : lexbuf) : int = b.lex_curr_p.pos_cnum
let lexeme_start_p (b : lexbuf) : position = b.lex_start_p
let lexeme_end_p (b : lexbuf) : position = b.lex_curr_p

(* Automata *)

let _entry (table : string) (index : int) : int = String.get_int16_le table (2 * index)

(* Runs pairs of a target and a source among the marks of `as`. The byte 255 ends them as a target,
   and means `otherwise` as a source. *)
let rec _move_marks (code : string) (at : int) (marks : int array) (otherwise : int) : unit =
  if code.[at] <> '\255' then begin
    let source = Char.code code.[at + 1] in
    marks.(Char.code code.[at]) <- (if source = 255 then otherwise else marks.(source));
    _move_marks code (at + 2) marks otherwise
  end

(* Gives an action, or `-state - 1` if the buffer must be refilled first. *)
let rec _run (t : lex_tables) (has_marks : bool) (state : int) (b : lexbuf) : int =
  let base = _entry t.lex_base state in
  let accepted = if base < 0 then -base - 1 else _entry t.lex_backtrk state in
  if has_marks && accepted >= 0 then begin
    let starts = if base < 0 then t.lex_base_code else t.lex_backtrk_code in
    _move_marks t.lex_code (_entry starts state) b.lex_mem (-1)
  end;
  if base < 0 then accepted
  else begin
    let at = b.lex_curr_pos in
    if accepted >= 0 then (b.lex_last_pos <- at; b.lex_last_action <- accepted);
    if at >= b.lex_buffer_len && not b.lex_eof_reached then -state - 1
    else begin
      let c = if at < b.lex_buffer_len then Bytes.get_uint8 b.lex_buffer at else 256 in
      let follow (base : int) (check : string) (targets : string) (defaults : string) : int =
        if _entry check (base + c) = state then _entry targets (base + c) else _entry defaults state
      in
      let next = follow base t.lex_check t.lex_trans t.lex_default in
      if next < 0 then begin
        b.lex_curr_pos <- b.lex_last_pos;
        if b.lex_last_action < 0 then failwith "lexing: empty token" else b.lex_last_action
      end
      else begin
        if c = 256 then b.lex_eof_reached <- false else b.lex_curr_pos <- at + 1;
        if has_marks then begin
          let base = _entry t.lex_base_code state in
          let code = follow base t.lex_check_code t.lex_trans_code t.lex_default_code in
          if code > 0 then _move_marks t.lex_code code b.lex_mem b.lex_curr_pos
        end;
        _run t has_marks next b
      end
    end
  end

let _engine (t : lex_tables) (has_marks : bool) (state : int) (b : lexbuf) : int =
  if state >= 0 then begin
    b.lex_start_pos <- b.lex_curr_pos;
    b.lex_last_pos <- b.lex_curr_pos;
    b.lex_last_action <- -1
  end;
  _run t has_marks (if state < 0 then -state - 1 else state) b

let _located (b : lexbuf) (action : int) : int =
  if action >= 0 && with_positions b then begin
    b.lex_start_p <- b.lex_curr_p;
    b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_abs_pos + b.lex_curr_pos }
  end;
  action

let engine (t : lex_tables) (state : int) (b : lexbuf) : int = _located b (_engine t false state b)

let new_engine (t : lex_tables) (state : int) (b : lexbuf) : int =
  _located b (_engine t true state b)
