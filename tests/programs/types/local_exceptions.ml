(* An exception that carries a `(type a)` is one exception, however much is known of `a` where it is used. *)
type _ number = Int : int number | Float : float number
type any = Any : 'a number * 'a -> any

let next (type a) (kind : a number) (x : a) : a =
  let exception Result of a in
  try match kind with Int -> raise (Result (x + 1)) | Float -> raise (Result (x +. 1.)) with Result y -> y

let show : type a. a number -> a -> string = function Int -> string_of_int | Float -> string_of_float
let () = List.iter (fun (Any (kind, x)) -> print_endline (show kind (next kind x))) [ Any (Int, 1); Any (Float, 2.) ]
let () = print_endline (show Int (next Int 5))

let through_object (type a) (x : a) =
  let exception Found of a list in
  let o = object method throw : unit = raise (Found [ x ]) method catch f = try f () with Found l -> l end in
  (try o#throw; [] with Found l -> l) @ o#catch (fun () -> raise (Found [ x; x ]))

let () = List.iter print_int (through_object 1); List.iter print_float (through_object 1.5); print_newline ()

type jump = { jump : 'b. unit -> 'b }

let through_field (type a) (x : a) =
  let exception Found of a in
  try { jump = (fun () -> raise (Found x)) }.jump () with Found y -> y

let () = Printf.printf "%d %g\n" (through_field 1) (through_field 2.5)

type event = ..

let tagged (type a) (kind : a number) (x : a) : a =
  let open struct type event += Value of a end in
  let event : event = match kind with Int -> Value (x * 2) | Float -> Value (x *. 2.) in
  match event with Value y -> y | _ -> x

let () = List.iter (fun (Any (kind, x)) -> print_endline (show kind (tagged kind x))) [ Any (Int, 4); Any (Float, 4.5) ]
