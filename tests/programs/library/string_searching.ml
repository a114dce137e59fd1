let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let int = string_of_int
let bool = string_of_bool
let option = function None -> "None" | Some n -> "Some " ^ int n

let attempt to_text f = try to_text (f ()) with e -> Printexc.to_string e
let s = "abab"

let from_each name to_text f =
  show name (List.map (fun i -> attempt to_text (fun () -> f s i 'a')) [ -2; -1; 0; 1; 3; 4; 5 ])

let whole name to_text f =
  show name (List.map (fun s -> attempt to_text (fun () -> f s 'b')) [ s; "a"; "" ])

let () =
  whole "index" int String.index;
  whole "rindex" int String.rindex;
  whole "index_opt" option String.index_opt;
  whole "rindex_opt" option String.rindex_opt;
  whole "contains" bool String.contains;
  whole "exists" bool (fun s c -> String.exists (( = ) c) s);
  whole "for_all" bool (fun s c -> String.for_all (( <> ) c) s);
  from_each "index_from" int String.index_from;
  from_each "rindex_from" int String.rindex_from;
  from_each "index_from_opt" option String.index_from_opt;
  from_each "rindex_from_opt" option String.rindex_from_opt;
  from_each "contains_from" bool String.contains_from;
  from_each "rcontains_from" bool String.rcontains_from;
  let parts = [ ""; "ab"; "ba"; "abab"; "ababa" ] in
  show "starts_with" (List.map (fun part -> bool (String.starts_with part s)) parts);
  show "ends_with" (List.map (fun part -> bool (String.ends_with part s)) parts)
