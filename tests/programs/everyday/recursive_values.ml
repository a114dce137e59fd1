type account = { deposit : int -> unit; twice : int -> unit; mutable balance : int }

let open_account balance =
  let rec self =
    { deposit = (fun n -> self.balance <- self.balance + n);
      twice = (fun n -> self.deposit n; self.deposit n);
      balance }
  in
  self

let rec scale n = if n = 0 then 0 else step + scale (n - 1)
and step = print_string "once "; 7

let () =
  let a = open_account 1 and b = open_account 100 in
  a.twice 5;
  b.deposit 1;
  Printf.printf "%d %d %d\n" a.balance b.balance (scale 3)
