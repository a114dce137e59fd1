let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let failure f = match f () with _ -> "no exception" | exception e -> Printexc.to_string e
let int = string_of_int
let bool = string_of_bool
let date = Str.regexp {|\([0-9]+\)-\([0-9]+\)\(!\)?|}
let text = "from 12-345 to 6-7."
let comma = Str.regexp ","

let () =
  let start = Str.search_forward date text 0 in
  show "match"
    [ int start; int (Str.match_beginning ()); int (Str.match_end ()); Str.matched_string text;
      Str.matched_group 2 text; Str.replace_matched {|\2\\\1\n|} text ];
  show "no such group"
    (List.map failure
       [ (fun () -> Str.matched_group 3 text); (fun () -> Str.matched_group 4 text);
         (fun () -> Str.replace_matched {|\3|} text); (fun () -> Str.replace_matched {|\|} text) ]);
  show "after a failure" [ bool (Str.string_match date text 0) ];
  show "no match" [ failure Str.match_beginning; failure Str.match_end ];
  show "outside"
    [ failure (fun () -> Str.string_match date text 20);
      failure (fun () -> Str.string_partial_match date text (-1));
      failure (fun () -> Str.search_forward date text 20);
      failure (fun () -> Str.search_backward date text (-1)) ];
  let inner s = Str.global_replace (Str.regexp "[0-9]") "#" (Str.matched_group 1 s) in
  show "substitute" [ Str.global_substitute date inner text; Str.substitute_first date inner text ];
  show "literal"
    [ Str.quote {|$^\.*+?[]|(a)|}; bool (Str.string_match (Str.regexp_string "a.") "ab" 0);
      bool (Str.string_match (Str.regexp_string_case_fold "a.[") "A.[" 0) ];
  show "split" (Str.split comma ",a,,b,");
  show "split_delim" (Str.split_delim comma ",a,,b,");
  show "full_split"
    (List.map
      (function Str.Text s -> s | Str.Delim s -> "<" ^ s ^ ">") (Str.full_split comma ",a,,b"));
  show "parts"
    [ Str.string_before text 4; Str.string_after text 15; Str.first_chars text 2;
      Str.last_chars text 2; failure (fun () -> Str.last_chars text 20) ];
  show "equal" [ bool (Str.regexp {|\(ab\)*|} = Str.regexp {|\(ab\)*|}) ]

let () =
  let folds a b = Str.string_match (Str.regexp_case_fold a) b 0 in
  Printf.printf "Latin-1: %b %b %b\n" (folds "\233" "\201") (folds "[\192-\197]" "\226") (folds "\215" "\247")
