(* Applications to one module share their types, but neither their exceptions nor their state. *)
module Make (X : sig type t val v : t end) = struct
  type box = Box of X.t | Empty
  exception Full of { item : X.t }
  let box = Box X.v
  let count = ref 0

  let twice (type a) (x : a) (show : a -> string) =
    let module Hidden : sig type t val v : t val show : t -> string end = struct
      type t = a
      let v = x
      let show = show
    end in
    String.concat "," (List.map Hidden.show [ Hidden.v; Hidden.v ])
end

module Half = struct type t = float let v = 0.5 end

(* This names the type before any application has run. *)
let before : Make(Half).box list = [ Empty ]

module A = Make (Half)
module B = Make (Half)

let () = List.iter (function B.Box x -> print_float x | B.Empty -> print_newline ()) (A.box :: before)
let () = print_endline (B.twice 7 string_of_int ^ " " ^ A.twice "x" Fun.id)
let () = incr A.count; Printf.printf "%d %d\n" !A.count !B.count

let () =
  try raise (A.Full { item = 2. }) with
  | B.Full _ -> print_endline "B"
  | A.Full { item } -> Printf.printf "A %g\n" item

(* An application in a function makes a new exception at each call. *)
let fresh () =
  let module M = Make (Half) in
  (M.Full { item = 0. }, function M.Full _ -> true | _ -> false)

let (e, own), (_, other) = (fresh (), fresh ())
let () = Printf.printf "%b %b\n" (own e) (other e)
