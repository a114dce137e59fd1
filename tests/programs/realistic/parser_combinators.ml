(* A calculator from parser combinators, with binding operators. *)
type 'a parser = Parser of (char list -> ('a * char list, string) result)

let run (Parser p) input = p input
let return x = Parser (fun rest -> Ok (x, rest))
let fail message = Parser (fun _ -> Error message)

let ( >>= ) p f =
  Parser (fun input -> match run p input with Ok (x, rest) -> run (f x) rest | Error _ as e -> e)

let ( let* ) = ( >>= )
let ( let+ ) p f = p >>= fun x -> return (f x)
let ( and+ ) p q = let* x = p in let+ y = q in (x, y)
let ( <|> ) p q = Parser (fun input -> match run p input with Error _ -> run q input | ok -> ok)
let ( *> ) p q = p >>= fun _ -> q
let ( <* ) p q = let+ x = p and+ _ = q in x
let delay f = Parser (fun input -> run (f ()) input)

let satisfy what test = Parser (function
  | c :: rest when test c -> Ok (c, rest)
  | c :: _ -> Error (Printf.sprintf "expected %s, found %C" what c)
  | [] -> Error ("expected " ^ what))

let rec many p = (let* x = p in let+ xs = many p in x :: xs) <|> return []
let many1 p = let+ x = p and+ xs = many p in x :: xs
let token p = p <* many (satisfy "a space" (( = ) ' '))
let symbol c = token @@ satisfy (String.make 1 c) (fun d -> c = d)

let number =
  let digit = satisfy "a digit" (function '0' .. '9' -> true | _ -> false) in
  let+ digits = token (many1 digit) in
  List.fold_left (fun n c -> (10 * n) + Char.code c - Char.code '0') 0 digits

let chain operand operator =
  let rec rest left = (let* f = operator in let* right = operand in rest (f left right)) <|> return left in
  operand >>= rest

let rec sum () = chain (delay product) (symbol '+' *> return ( + ) <|> symbol '-' *> return ( - ))
and product () = chain (delay atom) (symbol '*' *> return ( * ) <|> symbol '/' *> return ( / ))
and atom () = number <|> (symbol '(' *> delay sum <* symbol ')')

let () =
  [ "1 + 2 * 3"; "(1 + 2) * (10 - 3 - 2)"; "2 * x"; ")" ]
  |> List.iter @@ fun text ->
  match run (sum ()) (List.init (String.length text) (String.get text)) with
  | Ok (n, []) -> Printf.printf "%s = %d\n" text n
  | Ok (_, c :: _) -> Printf.printf "%s: stopped at %c\n" text c
  | Error message -> Printf.printf "%s: %s\n" text message
