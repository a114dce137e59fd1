(* `as` gives the most general type that the pattern allows. *)
let both (a : (int, string) result) b =
  match a, b with
  | Ok x, Ok y -> Ok (x, y + 0)
  | (Error _ as e), _ | _, (Error _ as e) -> e

let either (a : (float, string) result) (b : (char, string) result) : (int, string) result =
  match a, b with
  | ((Error why as e), _ | _, (Error why as e)) when why <> "" -> e
  | _ -> Ok 0

type 'a entry = { key : string; value : 'a option }

let blank : float entry * int -> string entry * int = function
  | ({ value = None; _ }, _) as pair -> pair
  | { key; _ }, n -> ({ key; value = Some "full" }, n)

let nested : int option list -> string option list = function
  | ([] | [ None ] | [ None; None ]) as short -> short
  | _ -> [ Some "long" ]

let twice = function [] as l -> List.length (1 :: l) + List.length ("s" :: l) | _ -> 0
let same r = match r with Error _ as e -> e == r | Ok _ -> false
let forced (l : (int, string) result Lazy.t) : (float, string) result =
  match l with lazy (Error _ as e) -> e | _ -> Ok 0.5
let show = function Error s -> print_endline s | Ok _ -> print_endline "ok"

let () =
  show (both (Ok 1) (Error "no"));
  show (both (Error "first") (Error "second"));
  show (either (Ok 1.5) (Error "right"));
  show (either (Error "") (Error "a failed guard tries no other side"));
  let entry, n = blank ({ key = "k"; value = None }, 7) in
  Printf.printf "%s %b %d\n" entry.key (entry.value = None) n;
  Printf.printf "%d %d\n" (List.length (nested [ None; None ])) (List.length (nested [ Some 1; None ]));
  Printf.printf "%d %b\n" (twice []) (same (Error "e" : (int, string) result));
  show (forced (lazy (Error "lazy")))
