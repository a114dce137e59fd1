let show n = print_int n; n

let[@tail_mod_cons] rec marked = function [] -> [] | h :: t -> show h :: marked t
let rec plain = function [] -> [] | h :: t -> show h :: plain t

let rec even n = if n = 0 then [] else show n :: odd (n - 1) [@@tail_mod_cons]
and[@tail_mod_cons] odd n = if n = 0 then [] else show (-n) :: (let m = n - 1 in even m)

type chain = { item : int; next : chain option }

let[@tail_mod_cons] rec chain n = if n = 0 then None else Some { item = show n; next = chain (n - 1) }

let () =
  List.iter (fun f -> ignore (f [ 1; 2; 3 ]); print_newline ()) [ marked; plain ];
  ignore (even 4);
  print_newline ();
  ignore (chain 3)
