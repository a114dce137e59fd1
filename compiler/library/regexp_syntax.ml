(* The notation of `Str`'s regular expressions. *)

type place = Line_start | Line_end | Word_edge

type t =
  | Byte of char
  | Among of Byte_set.t
  | At of place
  | Same_as of int
  | Group of int * t
  | Sequence of t list  (* The last comes first. *)
  | Either of t * t
  | Optional of t
  | Star of t
  | Plus of t

let byte (any_case : bool) (c : char) : t =
  match c with
  | ('a' .. 'z' | 'A' .. 'Z' | '\192' .. '\254') when any_case ->
    let set = Byte_set.singleton c in
    Byte_set.add_other_case set;
    Among set
  | _ -> Byte c

let literal (any_case : bool) (text : string) : t =
  Sequence (String.fold_left (fun items c -> byte any_case c :: items) [] text)

(* Reads what follows a `[`, and gives the position after the `]`. *)
let bracket (any_case : bool) (text : string) (start : int) : t * int =
  let is c i = i < _string_length text && text.[i] = c and set = Byte_set.empty () in
  let first = if is '^' start then start + 1 else start in
  let rec members i =
    if i = _string_length text then failwith "[ class not closed by ]"
    else if is ']' i && i > first then i + 1
    else begin
      let is_range = is '-' (i + 1) && i + 2 < _string_length text && not (is ']' (i + 2)) in
      let last = if is_range then i + 2 else i in
      Byte_set.add_range set text.[i] text.[last];
      members (last + 1)
    end
  in
  let stop = members first in
  if any_case then Byte_set.add_other_case set;
  (Among (if first > start then Byte_set.complement set else set), stop)

(* Also gives the highest number of a group that it has or refers to. *)
let parse (any_case : bool) (text : string) : t * int =
  let length = _string_length text and groups = ref 0 and named = ref 0 in
  let is_escaped c i = i + 1 < length && text.[i] = '\\' && text.[i + 1] = c in
  let rec choice start =
    let first, i = sequence [] start in
    if not (is_escaped '|' i) then (first, i)
    else
      let others, stop = choice (i + 2) in
      (Either (first, others), stop)
  and sequence items i =
    if i = length || is_escaped '|' i || is_escaped ')' i then (Sequence items, i)
    else
      match (text.[i], items) with
      | '?', last :: before -> sequence (Optional last :: before) (i + 1)
      | '*', last :: before -> sequence (Star last :: before) (i + 1)
      | '+', last :: before -> sequence (Plus last :: before) (i + 1)
      | _ ->
        let item, stop = atom i in
        sequence (item :: items) stop
  and atom i =
    match text.[i] with
    | '.' -> (Among (Byte_set.complement (Byte_set.singleton '\n')), i + 1)
    | '^' -> (At Line_start, i + 1)
    | '$' -> (At Line_end, i + 1)
    | '[' -> bracket any_case text (i + 1)
    | '\\' when i + 1 < length -> escape text.[i + 1] (i + 2)
    | c -> (byte any_case c, i + 1)
  and escape c i =
    match c with
    | '(' ->
      incr groups;
      let number = !groups in
      let inner, stop = choice i in
      if stop = length then failwith "\\( group not closed by \\)";
      (Group (number, inner), stop + 2)
    | '1' .. '9' -> named := max !named (_digit c); (Same_as (_digit c), i)
    | 'b' -> (At Word_edge, i)
    | _ -> (byte any_case c, i)
  in
  let whole, stop = choice 0 in
  if stop < length then failwith "spurious \\) in regular expression";
  (whole, max !groups !named)

let rec may_be_empty (pattern : t) : bool =
  match pattern with
  | Byte _ | Among _ -> false
  | At _ | Same_as _ | Optional _ | Star _ -> true
  | Group (_, inner) | Plus inner -> may_be_empty inner
  | Sequence items -> List.for_all may_be_empty items
  | Either (a, b) -> may_be_empty a || may_be_empty b

(* Holds every byte that may come first, when one of `after` follows the pattern. *)
let rec openers (pattern : t) (after : Byte_set.t) : Byte_set.t =
  match pattern with
  | Byte c -> Byte_set.singleton c
  | Among set -> set
  | At Line_end -> Byte_set.singleton '\n'
  | At _ -> after
  | Same_as _ -> Byte_set.all
  | Group (_, inner) | Plus inner -> openers inner after
  | Sequence items -> List.fold_left (fun after item -> openers item after) after items
  | Either (a, b) -> Byte_set.union (openers a after) (openers b after)
  | Optional inner | Star inner -> Byte_set.union (openers inner after) after
