
external successor : int -> int = "%succint"
external predecessor : int -> int = "%predint"
external left : int -> int -> int = "%lslint"
external right : int -> int -> int = "%lsrint"
external signed_right : int -> int -> int = "%asrint"
external up : int ref -> unit = "%incr"
external down : int ref -> unit = "%decr"

let show n = Printf.printf "%d\n" n
let after change n = let r = ref n in change r; !r

let () =
  List.iter show [ successor max_int; predecessor min_int; after up max_int; after down min_int ];
  List.iter show [ left 1 62; left 3 62; right (-1) 1; right (-1) 0; signed_right min_int 61 ];
  List.iter (fun shift -> show (shift min_int 1)) [ left; right; signed_right ]
