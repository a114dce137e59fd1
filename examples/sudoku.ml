(* A sudoku solver. It always fills the cell with the fewest digits left, and backs up from a dead
   end. Its arguments are puzzles, 81 characters each with `.` for a blank; without any it solves
   the one below. *)

(* A set of digits is an int: bit d stands for the digit d. *)

let all_digits : int = 0b11_1111_1110
let rec size (set : int) : int = if set = 0 then 0 else 1 + size (set land (set - 1))

(* Cells count from 0 to 80 and hold 0 when blank. `taken` has a set for each of the 27 houses:
   nine rows, nine columns and nine boxes. *)
type board = { cells : int array; taken : int array }

let houses (cell : int) : int * int * int =
  let row = cell / 9 and column = cell mod 9 in
  (row, 9 + column, 18 + (row / 3 * 3) + (column / 3))

let candidates (board : board) (cell : int) : int =
  let row, column, box = houses cell in
  all_digits land lnot (board.taken.(row) lor board.taken.(column) lor board.taken.(box))

let allows (board : board) (cell : int) (digit : int) : bool =
  candidates board cell land (1 lsl digit) <> 0

(* Writes the digit in a blank cell, or rubs it out again. *)
let toggle (board : board) (cell : int) (digit : int) : unit =
  let row, column, box = houses cell in
  let flip house = board.taken.(house) <- board.taken.(house) lxor (1 lsl digit) in
  flip row; flip column; flip box;
  board.cells.(cell) <- board.cells.(cell) lxor digit

(* Solving *)

let tightest_blank (board : board) : int option =
  let best = ref None and fewest = ref 10 in
  for cell = 0 to 80 do
    if board.cells.(cell) = 0 then begin
      let choices = size (candidates board cell) in
      if choices < !fewest then (best := Some cell; fewest := choices)
    end
  done;
  !best

(* Fills the board and gives `true`, or leaves it as it was. *)
let rec solve (board : board) : bool =
  match tightest_blank board with
  | None -> true
  | Some cell ->
    let works digit =
      toggle board cell digit;
      solve board || (toggle board cell digit; false)
    in
    let rec from digit =
      digit <= 9 && ((allows board cell digit && works digit) || from (digit + 1))
    in
    from 1

(* Reading and printing *)

exception Bad_puzzle of string

let parse (text : string) : board =
  if String.length text <> 81 then raise (Bad_puzzle "a puzzle has 81 characters");
  let board = { cells = Array.make 81 0; taken = Array.make 27 0 } in
  let enter cell = function
    | '.' | '0' -> ()
    | '1' .. '9' as c ->
      let digit = Char.code c - Char.code '0' in
      if allows board cell digit then toggle board cell digit
      else raise (Bad_puzzle (Printf.sprintf "the %d in row %d is a repeat" digit ((cell / 9) + 1)))
    | c -> raise (Bad_puzzle (Printf.sprintf "%C is neither a digit nor a blank" c))
  in
  String.iteri enter text;
  board

let print_board (board : board) : unit =
  let print_cell cell digit =
    if cell = 27 || cell = 54 then print_endline "------+-------+------";
    print_int digit;
    print_string (match cell mod 9 with 8 -> "\n" | 2 | 5 -> " | " | _ -> " ")
  in
  Array.iteri print_cell board.cells

let attempt (text : string) : unit =
  match parse text with
  | board -> if solve board then print_board board else print_endline "no solution"
  | exception Bad_puzzle reason -> prerr_endline reason; exit 2

let sample : string =
  ".6...7.4.\
   ...1.2.39\
   ......5..\
   .4......6\
   ..9...8..\
   2.8....54\
   8.3......\
   ...9....8\
   .5.6...2."

let () =
  match Array.to_list Sys.argv with
  | [] | [ _ ] -> attempt sample
  | _ :: puzzles -> List.iter attempt puzzles
