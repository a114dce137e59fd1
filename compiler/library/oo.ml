(* What every object can do. *)

external copy : (< .. > as 'a) -> 'a = "copy_object"
external id : < .. > -> int = "object_id"
