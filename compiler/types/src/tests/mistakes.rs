//! Mistakes as people make them. Each snapshot shows a program and the messages it gets.

use super::Trial;
use crate::Typing;
use stilt_syntax::Reading::{self, Ml, Stilt};
use stilt_syntax::source::Sources;

fn messages(text: &str, reading: Reading, typing: Typing) -> String {
    let mut sources = Sources::default();
    let diagnostics =
        Trial::new(reading, typing).check(&mut sources, text).unwrap_or_else(|all| all);
    assert!(!diagnostics.is_empty(), "the program has no mistake");
    let rendered = diagnostics.iter().map(|diagnostic| diagnostic.render(&sources, false));
    format!("{text}\n\n{}", rendered.collect::<String>())
}

/// Insta's macro is long, so all the tests share one copy.
fn check_snapshot(name: &str, text: &str) {
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

macro_rules! mistakes {
    ($typing:ident; $($name:ident: $reading:ident $text:literal,)*) => {$(
        #[test]
        fn $name() {
            check_snapshot(stringify!($name), &messages($text, $reading, Typing::$typing));
        }
    )*};
}

// Two types that differ.
mistakes! { Polymorphic;
    bool_plus_int: Stilt "true + 2",
    int_equals_bool: Stilt "if 2 = true then 1 else 0",
    branches_differ: Stilt "λb. if b then 1 else false",
    arms_differ: Ml "let name n =\n  match n with\n  | 0 -> \"zero\"\n  | 1 -> \"one\"\n  | n -> n",
    elements_differ: Stilt "[1, 2, true]",
    parameter_used_two_ways: Ml "let f x =\n  let y = x + 1 in\n  if x then y else 0",
    wrong_argument: Ml "let double n =\n  2 * n\n\nlet () = print_int (double true)",
    swapped_arguments: Ml "let doubled = List.map [1; 2] (fun x -> 2 * x)",
    wrong_annotation: Ml "let positive (n : int) : string = n > 0",
    false_judgement: Stilt "|- 1 < 2 : int",
    wrong_pattern: Stilt "let first l = match l with nil => 0 | (a, b) => a",
    wrong_payload: Ml "type shape = Circle of float | Square of float\nlet c = Circle \"big\"",
    result_is_not_unit: Ml "let square x = x * x\nlet () = square 3",
    independent_errors: Ml "let a = 1 + true\nlet b = not 3\nlet c = a ^ b\nlet d = lenght",
    type_declared_twice: Stilt "type t = A\nlet a = A\ntype t = B\nlet f (x : t) = x\nlet b = f a",
    modules_of_one_name: Ml "module X = struct type t = A end\nlet a = [X.A]\nlet b = let module X = struct type t = A end in ignore (X.A :: a)",
    abstract_types_of_one_name: Ml "let f (type a) (x : a) = fun (type a) (_ : a) -> ignore (x : a)",
    signature_with_a_namesake: Ml "type t = A\nlet a = A\nmodule M : sig type t val a : t end = struct type t = B let a = a end",
    float_with_the_operator_for_ints: Ml "let x = 1.5 + 2.5",
    dropped_value: Ml "let x = 1;; [x; x]",
    weak_function: Ml "let lengths = List.map List.length\nlet a = lengths [[1]]\nlet b = lengths [[true]]",
    weak_reference: Ml "let r = ref []\nlet () = r := [1]; r := [\"a\"]",
    self_application: Stilt "λx. x x",
    list_for_element: Ml "let rec rev l = match l with [] -> [] | h :: t -> rev t :: h :: t",
    abstract_type_escapes: Ml "let rec f (type a) (x : a) : int = f x",
    wrong_variance: Ml "type +'a sink = 'a -> unit",
    recursive_value_used_early: Ml "let rec greet =\n  let peek () = greet \"early\" in\n  let first = peek () in\n  fun s -> first ^ s",
    recursion_at_another_type: Ml "let rec f x = f 1; f true",
    inline_record_escapes: Ml "type t = A of { n : int }\nlet f (A r) = r",
    field_of_one_type: Ml "type t = { pick : 'a. 'a list -> 'a }\nlet sum = { pick = List.fold_left ( + ) 0 }",
    less_general_than_promised: Ml "let f : 'a. 'a -> 'a = fun x -> x + 1",
}

// Calls.
mistakes! { Polymorphic;
    tuple_for_curried: Stilt "let add x y = x + y in add(1, 2)",
    tuple_for_polymorphic: Ml "let () = print_int (max(1, 2 + 3))",
    curried_for_tuple: Stilt "pow 2 3",
    negative_argument: Stilt "let f x = x + 1 in f -1",
    missing_argument: Ml "let add x y = x + y\nlet () = print_int (add 1)",
    missing_unit: Ml "let () = print_int 1; print_newline",
    missing_unit_in_sequence: Ml "let () = print_newline; print_int 1",
    missing_argument_in_recursion: Ml "let rec power b n = if n = 0 then 1 else b * power (n - 1)",
    too_many_arguments: Stilt "let f x = x + 1 in f 3 4",
    nested_call_without_parentheses: Ml "let square x = x * x\nlet () = print_int square 3",
    argument_without_parentheses: Ml "let n = 1\nlet () = print_int n + 1",
    missing_semicolon: Ml "let () =\n  print_string \"a\"\n  print_string \"b\"",
    missing_in: Stilt "let x = 1\nlet y = 2\nx + y",
    implicit_product: Stilt "λx. 2 (x + 1)",
    match_on_function: Stilt "let len l = match len with nil => 0 | h::t => len t + 1 in len nil",
    missing_else: Ml "let sign n = if n < 0 then -1",
    missing_else_for_value: Ml "let f b : int = if b then print_newline ()",
}

// Numbers, strings, lists and references.
mistakes! { Polymorphic;
    int_times_float: Stilt "let x = 2 in x * 1.5",
    int_for_float: Ml "let mean total l = total /. List.length l",
    float_for_int: Ml "let () = print_int (sqrt 2.0)",
    plus_on_strings: Ml "let greet name = \"Hello, \" + name + \"!\"",
    int_in_string: Ml "let label n = \"n = \" ^ (n + 1)",
    caret_for_power: Ml "let eight = 2 ^ 3",
    string_for_char: Ml "let is_space s i = s.[i] = \" \"",
    char_for_string: Ml "let () = print_string 'a'",
    int_as_condition: Ml "let odd n = if n mod 2 then true else false",
    cons_on_the_wrong_side: Ml "let add (l : int list) = l :: 4",
    append_an_element: Ml "let l = [1; 2] @ 3",
    commas_in_ml_list: Ml "let total = List.fold_left ( + ) 0 [1, 2, 3]",
    reference_not_read: Ml "let count = ref 0\nlet () = count := count + 1",
    assignment_to_variable: Ml "let () = let n = 0 in n := 1",
    equals_for_assignment: Ml "let () = let n = ref 0 in for i = 1 to 3 do !n = !n + i done",
    bang_for_not: Ml "let f a b = !(a < b)",
    option_not_opened: Ml "let next l = List.assoc_opt 1 l + 1",
    string_indexed_as_array: Ml "let first (s : string) = s.(0)",
    format_wants_int: Ml "let () = Printf.printf \"%d\\n\" \"a\"",
    format_lacks_argument: Ml "let () = Printf.printf \"%d and %d\\n\" 1",
    format_is_not_literal: Ml "let say name = Printf.printf (\"Hello \" ^ name)",
    format_is_malformed: Ml "let () = Printf.printf \"100% done %[a-z]\" 1",
}

// Tuples, records and constructors.
mistakes! { Polymorphic;
    projection_too_far: Stilt "(1, 2).3",
    projection_of_list: Stilt "[1, 2].1",
    fst_of_triple: Stilt "fst (1, 2, 3)",
    missing_fields: Ml "type p = { x : int; y : int; z : int }\nlet p = { x = 1 }",
    misspelt_field: Ml "type p = { name : string; age : int }\nlet f (p : p) = p.nmae",
    undeclared_record: Ml "let origin = { x = 0; y = 0 }",
    commas_in_record: Ml "type p = { x : int; y : int }\nlet p = { x = 1, y = 2 }",
    immutable_field: Ml "type p = { x : int }\nlet move p = p.x <- p.x + 1",
    constructor_as_function: Ml "let wrapped = List.map Some [1]",
    constructor_lacks_argument: Ml "type t = Leaf | Node of t * int * t\nlet f = function Leaf -> 0 | Node (l, r) -> 1",
    constructor_of_many_arguments: Ml "type t = C of t * t * t * t * t * t * t * t * t\nlet f = C",
    variable_bound_twice: Ml "let same = function (x, x) -> true | _ -> false",
    variable_on_one_side: Ml "let f = function Some x | None -> x",
    type_lacks_argument: Ml "let f (l : list) = l",
    type_variable_not_declared: Ml "type tree = Leaf | Node of 'a * tree",
    infinite_alias: Ml "type tree = int * tree list",
}

// Names.
mistakes! { Polymorphic;
    misspelt_name: Stilt "let isort l = l in\nsort [1, 2]",
    misspelt_library_name: Ml "let n = List.lenght []",
    misspelt_module: Ml "let t = HashTbl.create 1",
    misspelt_constructor: Ml "type colour = Red | Green\nlet c = Gren",
    module_left_out: Ml "let l = filter (fun x -> x > 0) [1]",
    forgotten_rec: Ml "let fact n = if n = 0 then 1 else n * fact (n - 1)",
    defined_later: Ml "let even n = n = 0 || odd (n - 1)\nlet odd n = not (even n)",
    out_of_scope: Stilt "(let y = 1 in y) + y",
    definition_without_let: Stilt "x = 5",
    unsupported_module: Ml "open Marshal\nlet text = to_string 1 []",
    unsupported_value: Ml "let pid = Unix.getpid ()",
    recursive_value: Ml "let rec ones = 1 :: List.map succ ones",
    recursive_value_of_unknown_shape: Ml "let rec ones = if true then 1 :: ones else []",
    missing_lazy_arm: Ml "let get = function Some (lazy (Some x)) -> x | None -> 0",
    unsound_identity: Ml "external magic : 'a -> 'b = \"%identity\"",
    external_of_wrong_type: Ml "external add : float -> int -> int = \"%addint\"",
    unknown_primitive: Ml "external size : 'a -> int = \"%obj_size\"",
}

// Habits from other languages.
mistakes! { Polymorphic;
    python_true: Stilt "if True then 1 else 0",
    python_remainder: Stilt "let even n = n % 2 = 0",
    python_len_and_print: Ml "let () = print (len [1])",
    python_return: Ml "let f x = return x + 1",
    python_index: Ml "let a = [|1; 2|]\nlet first = a[0]",
    python_increment: Ml "let n = ref 0\nlet () = n += 1",
    java_length: Ml "let size (s : string) = s.length",
    haskell_maybe: Ml "let f = function Nothing -> 0 | Just x -> x",
    haskell_append: Ml "let l = [1] ++ [2]",
    haskell_cons_pattern: Ml "let head = function (x : xs) -> x",
    haskell_comment: Stilt "1 + 2 -- the sum",
    sml_andalso: Ml "let both a b = a > 0 andalso b > 0",
    sml_real: Ml "let half (x : real) = x /. 2.0",
}

// Notations from elsewhere that parse.
mistakes! { Polymorphic;
    cons_pattern_in_brackets: Ml "let rec len l = match l with [] -> 0 | [h :: t] -> 1 + len t",
    cons_pattern_in_brackets_in_use: Ml "let first = function [h :: _] -> h\nlet one = first [1; 2]",
    cons_in_brackets: Ml "let rec upto n = if n = 0 then [] else [n :: upto (n - 1)]",
    chained_comparison: Stilt "let inside x = 1 < x < 5",
    chained_comparison_with_a_type: Stilt "let between a x b = a <= x <= b",
    names_run_together: Stilt "λf. λx. λy. (fx, fxy, succ1)",
    parameters_run_together: Stilt "λxy. x",
    function_before_its_own_call: Stilt "let twice f x = f f x",
    fix_in_an_ml_file: Ml "let f = fix",
    group_without_rec: Stilt "let a n = b n and b n = a n in 1",
    absent_name_by_any_path: Ml "module S = Stdlib.Sys\nlet _ = S.signal\nopen Sys\nlet _ = catch_break",
    arrow_on_a_variable: Ml "let f x = x <- x + 1",
    tag_that_is_not_allowed: Ml "let f = function `Red -> 1 | `Green -> 2\nlet n = f `Blue",
    misspelt_method: Ml "let o = object method size = 1 end\nlet n = o#sise",
    method_of_another_type: Ml "let f o = o#size + 1\nlet n = f (object method size = 1.5 end)",
    hidden_type_escapes: Ml "type any = Any : 'a -> any\nlet get (Any x) = x",
    gadt_without_annotation: Ml "type _ t = I : int t | B : bool t\nlet f = function I -> 1 | B -> 2",
    unpacked_type_escapes: Ml "module type S = sig type t val x : t end\nlet get (module M : S) = M.x",
    virtual_method_left: Ml "class virtual a = object method virtual m : int end\nclass b = object inherit a end",
}

// Warnings.
mistakes! { Polymorphic;
    missing_arm: Stilt "λl. match l with nil => 0 | [x] => x",
    missing_arm_with_guards: Ml "let sign = function\n  | n when n > 0 -> 1\n  | n when n <= 0 -> 0",
    missing_nested_arm: Ml "type t = A | B of t option * bool\nlet f = function A -> 0 | B (None, _) -> 1 | B (Some A, _) -> 2",
    refutable_let: Ml "let first l = let h :: _ = l in h",
    unreachable_arm: Stilt "match 1 with _ => 0 | 1 => 1",
    variable_taken_for_constant: Ml "let zero = 0\nlet f n = match n with zero -> true | _ -> false",
    inner_match_takes_arms: Ml "let f a b =\n  match a with\n  | 0 ->\n    match b with\n    | 0 -> 1\n    | _ -> 2\n  | _ -> 3",
    accidental_recursion: Stilt "let f x = x + 1 in\nlet f x = 2 * f x in f",
}

mistakes! { Simple;
    simple_types_compare_ints: Stilt "true = false",
    simple_types_are_monomorphic: Stilt "let id x = x in (id 1, id true)",
}

// Modules and their signatures.
mistakes! { Polymorphic;
    signature_lacks_a_value: Ml "module M : sig\n  val length : int\n  val size : int\nend = struct\n  let lenght = 1\n  let size = 2\nend",
    signature_has_another_type: Ml "module M : sig\n  val id : 'a -> 'a\nend = struct\n  let id x = x + 0\nend",
    signature_has_another_variant: Ml "module type S = sig type t = A | B of int end\nmodule N = struct type t = A | B end\nmodule M : S = N",
    argument_lacks_a_type: Ml "module F (X : sig type t end) = X\nmodule M = F (struct let compare = compare end)",
    functor_as_a_structure: Ml "module F (X : sig end) = struct let x = 1 end\nlet y = F.x",
    private_constructor: Ml "module M : sig type t = private A end = struct type t = A end\nlet a = M.A",
    abstract_type_is_fixed: Ml "let f (type a) (x : a) = x ^ \"!\"",
    value_outside_a_signature: Ml "val f : int -> int",
}

// Labels.
mistakes! { Polymorphic;
    label_misspelt: Ml "let f ~width () = width + 1\nlet n = f ~widht:3 ()",
    label_forgotten: Ml "let f ~width ~height = width * height\nlet n = 1 + f ~width:3",
    label_on_a_plain_function: Ml "let f x = x + 1\nlet n = f ~x:3",
    labels_in_another_order: Ml "let apply f = f ~a:1 ~b:2\nlet n = apply (fun ~b ~a -> a - b)",
    optional_at_the_end: Ml "let f x ?(by = 1) = x + by",
}
