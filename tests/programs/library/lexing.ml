open Lexing

(* The tables of an automaton with one rule for a run of `a`, one for the end, and one for the rest. *)
let table numbers =
  let bytes = Bytes.create (2 * List.length numbers) in
  List.iteri (fun at n -> Bytes.set_int16_le bytes (2 * at) n) numbers;
  Bytes.to_string bytes

let row f = List.init 257 f

let tables =
  let none = table (row (fun _ -> -1)) and zeros = table [ 0; 0; 0; 0 ] in
  { lex_base = table [ 0; 257; -2; -3 ];
    lex_backtrk = table [ -1; 0; -1; -1 ];
    lex_default = table [ 3; -1; 0; 0 ];
    lex_trans = table (row (function 97 -> 1 | _ -> 2) @ row (fun _ -> 1));
    lex_check = table (row (function 97 | 256 -> 0 | _ -> -1) @ row (function 97 -> 1 | _ -> -1));
    lex_base_code = zeros;
    lex_backtrk_code = table [ 0; 4; 0; 0 ];
    lex_default_code = table [ 1; 0; 0; 0 ];
    lex_trans_code = none;
    lex_check_code = none;
    lex_code = "\255\000\255\255\001\000\255" }

let rec next run state b = match run tables state b with n when n >= 0 -> n | n -> b.refill_buff b; next run n b

let rec scan run b =
  b.lex_mem <- [| -1; -1 |];
  match next run 0 b with
  | 1 -> Printf.printf "end %d\n" (lexeme_end b)
  | action ->
    if lexeme_char b 0 = '\n' then new_line b;
    Printf.printf "%d:%d@%d/%d/%d " action (String.length (lexeme b)) (lexeme_start b) (lexeme_end_p b).pos_lnum b.lex_mem.(1);
    scan run b

external raw_engine : lex_tables -> int -> lexbuf -> int = "caml_lex_engine"

let () =
  scan engine (from_string "aab\na");
  scan new_engine (from_string "baa");
  scan raw_engine (from_string "ab");
  scan engine (from_string ~with_positions:false "a\n");
  scan engine (from_channel stdin);
  let left = ref 9 in
  let long bytes _ = decr left; if !left < 0 then 0 else (Bytes.fill bytes 0 400 'a'; Bytes.set bytes 7 (if !left = 6 then 'b' else 'a'); 400) in
  scan new_engine (from_function long)

let () =
  let b = from_string "aab" in
  set_filename b "name";
  set_position b { dummy_pos with pos_lnum = 7; pos_cnum = 100 };
  ignore (engine tables 0 b);
  let at = lexeme_start_p b in
  Printf.printf "%s %d %d %b\n" at.pos_fname at.pos_lnum (lexeme_end b) (with_positions b);
  Printf.printf "%s %c %b %b\n" (sub_lexeme b 1 3) (sub_lexeme_char b 2) (sub_lexeme_opt b (-1) 0 = None) (sub_lexeme_char_opt b 0 = Some 'a');
  flush_input b;
  Printf.printf "%d %d\n" (lexeme_end b) b.lex_curr_p.pos_lnum
