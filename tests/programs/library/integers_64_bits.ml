(* oracle: no *)
let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let int = string_of_int

let read s = match int_of_string_opt s with Some n -> int n | None -> "no"

let () =
  show "extremes"
    (List.map int [ max_int; min_int; 1 lsl 63; -1 lsr 63; min_int asr 63; Sys.int_size ]);
  show "decimal"
    (List.map read
       [ "9223372036854775807"; "9223372036854775808"; "-9223372036854775808";
         "-9223372036854775809"; "18446744073709551616" ]);
  show "prefixed"
    (List.map read
       [ "0xffffffffffffffff"; "0x10000000000000000"; "0u18446744073709551615";
         "-0x8000000000000000" ]);
  Printf.printf "%x %o %u %5d %#d\n" (-1) min_int (-1) min_int max_int;
  show "truncation saturates" (List.map (fun x -> int (truncate x)) [ 1e30; -1e30; nan ])
