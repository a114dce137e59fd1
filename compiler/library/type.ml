(* Witnesses that two types are equal. *)

type (_, _) eq = Equal : ('a, 'a) eq

module Id : sig
  type !'a t

  val make : unit -> 'a t
  val uid : 'a t -> int
  val provably_equal : 'a t -> 'b t -> ('a, 'b) eq option
end = struct
  type !_ key = ..

  (* Each identifier adds a constructor, and can tell its own from all others. *)
  type 'a t = { uid : int; key : 'a key; owns : 'b. 'b key -> ('a, 'b) eq option }

  let made : int ref = ref 0

  let make (type a) () : a t =
    let open struct
      type _ key += Key : a key
    end in
    let owns (type b) (key : b key) : (a, b) eq option =
      match key with Key -> Some Equal | _ -> None
    in
    incr made;
    { uid = !made; key = Key; owns }

  let uid (id : 'a t) : int = id.uid
  let provably_equal (a : 'a t) (b : 'b t) : ('a, 'b) eq option = a.owns b.key
end
