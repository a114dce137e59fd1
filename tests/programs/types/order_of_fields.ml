(* A record's pattern goes by the order of its declaration, for equations and for forcing. *)
type _ kind = Count : int kind | Name : string kind
type 'a entry = { kind : 'a kind; value : 'a }

let is_blank : type a. a entry -> bool = function
  | { value = 0; kind = Count } | { value = ""; kind = Name } -> true
  | _ -> false

let () = Printf.printf "%b %b\n" (is_blank { kind = Count; value = 0 }) (is_blank { kind = Name; value = "x" })

type both = { first : int lazy_t; second : int lazy_t }

let noisy n = lazy (Printf.printf "%d\n" n; n)
let () = match { first = noisy 1; second = noisy 2 } with { second = lazy b; first = lazy a } -> Printf.printf "%d\n" (a + b)
