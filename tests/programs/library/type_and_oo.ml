let ints : int Type.Id.t = Type.Id.make ()
let floats : float Type.Id.t = Type.Id.make ()

let cast (type a b) (from : a Type.Id.t) (into : b Type.Id.t) (x : a) : b option =
  match Type.Id.provably_equal from into with Some Type.Equal -> Some x | None -> None

let () =
  Printf.printf "%b %b %b\n" (cast ints ints 1 = Some 1) (cast ints floats 1 = None) (cast ints (Type.Id.make ()) 1 = None);
  Printf.printf "%g %b\n" (Option.get (cast floats floats 1.5)) (Type.Id.uid ints = Type.Id.uid floats)

let () =
  let a = object val mutable n = 0 method bump = n <- n + 1; n end in
  let b = Oo.copy a in
  ignore a#bump;
  Printf.printf "%d %b\n" b#bump (Oo.id a < Oo.id b)
