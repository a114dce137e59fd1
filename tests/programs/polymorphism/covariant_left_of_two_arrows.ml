module K : sig
  type +'a t
  val stop : string -> 'a t
  val run : 'a t -> ('a -> string) -> string
end = struct
  type 'a t = ('a -> string) -> string
  let stop s = print_string "made "; fun _ -> s
  let run m k = m k
end

let halt = K.stop "halt "
let () = print_string (K.run halt string_of_int); print_endline (K.run halt string_of_float)

type 'a k = K of (('a -> string) -> string)
type 'a counted = { mutable uses : int; items : 'a list }

let constant = Fun.id (K (fun _ -> "k"))
let shared = { uses = 0; items = [] }
let run (K m) k = m k
let add x counted = counted.uses <- counted.uses + 1; x :: counted.items

let () =
  print_endline (run constant string_of_int ^ run constant Fun.id);
  ignore (add 1 shared);
  ignore (add "s" shared);
  Printf.printf "%d\n" shared.uses
