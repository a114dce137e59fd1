(* Formats. The checker compiles each literal into a record of functions, so nothing is parsed at
   run time. Each takes a continuation and then the format's arguments, which is how one type
   serves every number of them. *)

(* Where printed text goes. `_hint` takes a sign, two numbers and the hint as it was spelt:

     !  `%!`                               ;  a break, with its spaces and its offset
     [  a box, with its kind and indent    <  the width of the next text
     (  what follows describes a box or a tag, up to
     )  whose first number is the code of the opening bracket

   The sign of any other hint is the character after its `@`. A space asks for nothing. *)
type ('d, 'r) _sink = {
  _device : 'd;
  _text : string -> unit;
  _custom : 'r -> unit;
  _hint : char -> int -> int -> string -> unit;
}

(* A conversion to be scanned. `_extra` is a float's precision or the code of the character that
   ends a string, or -1. `_detail` is a set's bits, or the module of a sized integer. *)
type _field = { _letter : char; _width : int; _extra : int; _detail : string }

(* Where scanned values come from. A char is an integer; a bool or a sized integer is a token. *)
type 'd _scanner = {
  _expect : 'd -> string -> unit;
  _integer : 'd -> _field -> int;
  _floating : 'd -> _field -> float;
  _token : 'd -> _field -> string;
  _discard : 'd -> _field -> unit;
}

(* Takes a format's arguments as they are, for a format that is made at run time. *)
type ('d, 'r) _taker = {
  _take_int : int -> unit;
  _take_float : float -> unit;
  _take_string : string -> unit;
  _take_printer : ('d -> 'r) -> unit;
}

(* What `_scan` passes on reads all the values, and gives a function that delivers them. A
   literal that is only ever printed has neither that nor `_hand`. *)
type ('a, 'd, 'r, 'readers, 'rest, 'z) format6 = {
  _source : string;
  _run : ((('d, 'r) _sink -> unit) -> 'z) -> 'a;
  _scan : ((('d _scanner -> 'd -> 'a -> 'z) -> 'rest) -> 'readers) option;
  _hand : (((('d, 'r) _taker -> unit) -> 'z) -> 'a) option;
}

type ('a, 'd, 'r, 'z) format4 = ('a, 'd, 'r, 'r, 'r, 'z) format6
type ('a, 'd, 'r) format = ('a, 'd, 'r, 'r) format4

let string_of_format (format : ('a, 'b, 'c, 'd, 'e, 'f) format6) : string = format._source

let format_of_string (format : ('a, 'b, 'c, 'd, 'e, 'f) format6) :
    ('a, 'b, 'c, 'd, 'e, 'f) format6 =
  format

let ( ^^ ) (a : ('a, 'b, 'c, 'd, 'e, 'f) format6) (b : ('f, 'b, 'c, 'e, 'g, 'h) format6) :
    ('a, 'b, 'c, 'd, 'g, 'h) format6 =
  let both first second k =
    first (fun left -> second (fun right -> k (fun s -> left s; right s)))
  in
  let read_both left right scanner device =
    let first = left scanner device in
    let second = right scanner device in
    fun receiver -> second (first receiver)
  in
  { _source = a._source ^ "%," ^ b._source;
    _run = (fun k -> both a._run b._run k);
    _scan =
      (match (a._scan, b._scan) with
       | Some first, Some second ->
         Some (fun k -> first (fun left -> second (fun right -> k (read_both left right))))
       | _ -> None);
    _hand =
      (match (a._hand, b._hand) with
       | Some first, Some second -> Some (fun k -> both first second k)
       | _ -> None) }

let _present (part : 'a option) : 'a =
  match part with
  | Some code -> code
  | None -> invalid_arg "this format cannot be the model of one that is read at run time"

(* What an interactive session does after each phrase, so that `Format` shows what waits. *)
let _after_phrase : (unit -> unit) list ref = ref []
let _end_phrase (_ : exn option) : unit = List.iter (fun action -> action ()) !_after_phrase

(* What compiled formats call *)

(* Its type says that the format takes no readers. *)
let _unscanned : (('read -> 'rest) -> 'rest) option = None

let _unprintable (sign : char) : string =
  invalid_arg ("Printf: bad conversion %" ^ Char._to_string sign)

let _unscannable (sign : char) (source : string) : 'a =
  invalid_arg
    ("scanf: bad conversion \"%" ^ Char._to_string sign ^ "\" in format \""
     ^ Char._escaped_within '"' source ^ "\"")

let _like (_ : 'a) (format : 'a) : 'a = format

let _substitute (format : ('a, 'b, 'c, 'd, 'e, 'f) format6) (k : (('b, 'c) _sink -> unit) -> 'f) :
    'a =
  format._run k

let _unprinted (_ : 'k) : 'a = invalid_arg "this format is only for Scanf"

(* Leaving by an exception spares the format any particular type of result. *)
let _read_with (format : ('a, 'b, 'c, 'd, 'd, 'f) format6) (scanner : 'b _scanner) (device : 'b) :
    'a -> 'f =
  let found = ref None in
  (try ignore (_present format._scan (fun read -> found := Some read; raise Exit)) with Exit -> ());
  _present !found scanner device
