(* Late binding, copies, the order of initialisation, and tail calls of methods. *)
class virtual ['a] cell (start : 'a) =
  let () = print_endline "made" in
  object (self)
    val mutable held = start
    method virtual change : 'a -> 'a
    method get = held
    method turn = held <- self#change held
    method reset = {< held = start >}
    method fold : 'b. ('a -> 'b) -> 'b = fun f -> f held
  end

class doubling x = object inherit [float] cell x method change = ( *. ) 2. end

class loud x =
  object (self)
    inherit doubling x as super
    initializer self#turn
    method! change y = Printf.printf "<%g>" y; super#change y
  end

let () =
  let all = [ new doubling 1.5; new loud 1. ] in
  List.iter (fun (o : doubling) -> o#turn; Printf.printf "%g %g %d\n" o#get o#reset#get (o#fold truncate)) all

class once = let () = print_endline "once" in object end
class each = (let () = print_endline "each" in object end : object end)

let () = let a = new once and _ = new once and _ = new each and _ = new each in
  Printf.printf "%b %b\n" (a = a) (a = Oo.copy a)

let size o = o#size
let () = Printf.printf "%d %g\n" (size (object method size = 1 end)) (size (object method size = 2.5 method other = () end))

let rec count o n = if n = 0 then "done" else o#next o (n - 1)
let () = print_endline (count (object method next o n = count o n end) 20_000)
