(* Parses and evaluates generated arithmetic with parser combinators: stresses closures that are
   built at run time, and options of pairs. *)

let n : int = int_of_string Sys.argv.(1)

type 'a parser = string -> int -> ('a * int) option

let return (x : 'a) : 'a parser = fun _ at -> Some (x, at)

let ( >>= ) (p : 'a parser) (f : 'a -> 'b parser) : 'b parser = fun text at ->
  match p text at with
  | None -> None
  | Some (x, next) -> f x text next

let ( <|> ) (p : 'a parser) (q : 'a parser) : 'a parser = fun text at ->
  match p text at with
  | None -> q text at
  | found -> found

let satisfy (test : char -> bool) : char parser = fun text at ->
  if at < String.length text && test text.[at] then Some (text.[at], at + 1) else None

let symbol (c : char) : char parser = satisfy (fun found -> found = c)

let rec many (p : 'a parser) : 'a list parser =
  (p >>= fun x -> many p >>= fun xs -> return (x :: xs)) <|> return []

let number : int parser =
  let digit = satisfy (fun c -> c >= '0' && c <= '9') in
  digit >>= fun first -> many digit >>= fun rest ->
  return (List.fold_left (fun sum c -> sum * 10 + Char.code c - 48) 0 (first :: rest))

let chain (operand : int parser) (c : char) (combine : int -> int -> int) : int parser =
  let rec more left =
    (symbol c >>= fun _ -> operand >>= fun right -> more (combine left right mod 65521))
    <|> return left in
  operand >>= more

let rec sum (text : string) (at : int) : (int * int) option = chain product '+' ( + ) text at
and product (text : string) (at : int) : (int * int) option = chain atom '*' ( * ) text at
and atom (text : string) (at : int) : (int * int) option =
  (number <|> (symbol '(' >>= fun _ -> sum >>= fun x -> symbol ')' >>= fun _ -> return x)) text at

let rec formula (depth : int) (seed : int) : string =
  if depth = 0 then string_of_int (seed mod 9973)
  else
    let part k = formula (depth - 1) ((seed * 31 + k) mod 1000003) in
    "(" ^ part 1 ^ "+" ^ part 2 ^ ")*" ^ part 3

let () =
  let texts = Array.init 8 (formula 5) and hash = ref 0 in
  for i = 1 to n do
    match sum texts.(i mod 8) 0 with
    | Some (value, stop) -> hash := (!hash * 31 + value + stop) mod 1000000007
    | None -> failwith "no parse"
  done;
  Printf.printf "%d\n" !hash
