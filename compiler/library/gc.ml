(* The collector's counters, and requests to it. Its settings are kept, and have no effect. *)

type stat = {
  minor_words : float;
  promoted_words : float;
  major_words : float;
  minor_collections : int;
  major_collections : int;
  heap_words : int;
  heap_chunks : int;
  live_words : int;
  live_blocks : int;
  free_words : int;
  free_blocks : int;
  largest_free : int;
  fragments : int;
  compactions : int;
  top_heap_words : int;
  stack_size : int;
  forced_major_collections : int;
}

type control = {
  minor_heap_size : int;
  major_heap_increment : int;
  space_overhead : int;
  verbose : int;
  max_overhead : int;
  stack_limit : int;
  allocation_policy : int;
  window_size : int;
  custom_major_ratio : int;
  custom_minor_ratio : int;
  custom_minor_max_size : int;
}

external _heap_figures : bytes -> int = "heap_figures"
external _hasten : unit -> unit = "heap_hasten"

(* Settings *)

let _control : control ref =
  ref
    { minor_heap_size = 262144; major_heap_increment = 0; space_overhead = 120; verbose = 0;
      max_overhead = 0; stack_limit = 0; allocation_policy = 0; window_size = 0;
      custom_major_ratio = 44; custom_minor_ratio = 100; custom_minor_max_size = 70000 }

let get () : control = !_control
let set (control : control) : unit = _control := control

(* Counters. Every word counts as born in the minor heap. *)

let _figures : bytes = _bytes_create 64

let _figure (index : int) : int =
  let n = ref 0 in
  ignore (_heap_figures _figures);
  for i = 7 downto 0 do n := (!n lsl 8) lor Bytes.get_uint8 _figures ((8 * index) + i) done;
  !n

let _allocated () : int = _figure 0
let _in_use () : int = _figure 4
let minor_words () : float = float (_allocated ())
let allocated_bytes () : float = 8.0 *. minor_words ()
let counters () : float * float * float = (minor_words (), float (_figure 1), float (_figure 1))
let get_minor_free () : int = _figure 6
let _forced : int ref = ref 0
let _compactions : int ref = ref 0

let quick_stat () : stat =
  let minor_words, promoted_words, major_words = counters () in
  (* In this order, since reading a figure may allocate. *)
  let live_words = _in_use () in
  let heap_words = _figure 7 in
  { minor_words; promoted_words; major_words; minor_collections = _figure 2;
    major_collections = _figure 3; heap_words; live_words;
    top_heap_words = _figure 5; compactions = !_compactions; forced_major_collections = !_forced;
    heap_chunks = 0; live_blocks = 0; free_words = 0; free_blocks = 0; largest_free = 0;
    fragments = 0; stack_size = 0 }

(* Collections *)

(* So many bytes are made outside the minor heap, after the collection that is then due. *)
let _collect () : unit = _hasten (); ignore (_heap_figures (_bytes_create 9000))

let minor () : unit = ()
let major_slice (_ : int) : int = 0
let major () : unit = incr _forced; _collect ()
let full_major () : unit = major ()
let compact () : unit = incr _compactions; major ()
let stat () : stat = _collect (); quick_stat ()

let print_stat (c : out_channel) : unit =
  let s = stat () in
  let line (name, n) = name ^ ": " ^ string_of_int n ^ "\n" in
  let paragraph figures = String.concat "" (List.map line figures) in
  [ [ ("minor_collections", s.minor_collections); ("major_collections", s.major_collections);
      ("compactions", s.compactions); ("forced_major_collections", s.forced_major_collections) ];
    [ ("minor_words", truncate s.minor_words); ("promoted_words", truncate s.promoted_words);
      ("major_words", truncate s.major_words) ];
    [ ("top_heap_words", s.top_heap_words); ("heap_words", s.heap_words);
      ("live_words", s.live_words) ] ]
  |> List.map paragraph |> String.concat "\n" |> output_string c
