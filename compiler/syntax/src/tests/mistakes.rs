//! Mistakes as people make them. Each snapshot shows a program and what is said about it.

use super::read;
use crate::Reading;

/// Insta's macro is long, so all the tests share one copy.
fn check_snapshot(name: &str, reading: Reading, text: &[u8]) {
    let messages = read(reading, text).expect_err("it should be refused");
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, format!("{}\n\n{messages}", String::from_utf8_lossy(text)));
    });
}

macro_rules! mistakes {
    ($($name:ident: $reading:ident $text:literal)*) => {$(
        #[test]
        fn $name() {
            check_snapshot(stringify!($name), Reading::$reading, $text.as_ref());
        }
    )*};
}

// Something is missing, or left over.
mistakes! {
    missing_in: Stilt "let area r =\n  let square = r * r\n  3 * square\n\nlet big = area 10"
    missing_in_between_lets: Stilt "let f x =\n  let y = x + 1\n  let z = y * 2 in\n  y + z\nin f 1"
    in_at_the_top_level: Ml "let double x = 2 * x in"
    stray_turnstile: Stilt "1 + 1 |- true : bool"
    stray_turnstile_in_a_definition: Stilt "let x = 1 |- 2"
    in_twice: Stilt "let x = 1 in x + 1 in x"
    missing_then: Stilt "if 1 < 2 3 else 4"
    missing_with: Stilt "let f l = match l\n  | nil => 0\n  | h :: t => h"
    missing_bar: Ml "let f l = match l with\n  [] -> 0\n  h :: t -> h"
    missing_fun: Ml "let l = List.map (x -> x + 1) [1; 2]"
    missing_dot: Stilt "(λx x + 1) 2"
    missing_done: Ml "let () =\n  for i = 1 to 3 do\n    print_int i\n\nlet x = 1"
    missing_semicolon: Ml "let () =\n  print_string \"a\"\n  if true then print_string \"b\""
    missing_separator: Stilt "type t = A | B\nmatch A with A -> 1 | B -> 2"
    missing_operand: Stilt "let x = 1 + in x"
    operator_after_open: Ml "open ~- List"
    dots_without_a_semicolon: Ml "let f (o : < size : int .. >) = o#size"
    half_a_constraint: Ml "type 'a t = 'a list constraint 'a\nlet x = 1"
    missing_of: Ml "type shape = Circle float | Square float"
    unclosed_parenthesis: Stilt "let x = (1 + 2 in\nx"
    unclosed_parenthesis_far_away: Ml "let f x =\n  print_int (x + (2 * x)\n\nlet g y = y"
    unclosed_list: Stilt "[1, 2, 3"
    mismatched_bracket: Stilt "[(1, 2], (3, 4)]"
    extra_parenthesis: Stilt "let f x = (x + 1))"
    unclosed_comment: Stilt "1 (* a (* b *)\n+ 2"
    quote_in_comment: Ml "(* a 5\" disk *)\nlet x = 1"
    star_as_function: Ml "let product = List.fold_left (*) 1"
    unclosed_string: Ml "let a = \"one\nlet b = \"two\""
    trailing_comma: Stilt "[1, 2, ]"
    trailing_semicolon: Ml "let () = print_int 1;\nlet x = 2\nlet y = 3"
    semicolon_before_else: Ml "let f x = if x then print_int 1; else print_int 2"
    two_steps_in_a_branch: Ml "let f x =\n  if x then print_int 1; print_int 2\n  else print_int 3"
    double_semicolon_inside: Ml "let () = for i = 1 to 3 do print_int i;; done"
}

// One thing for another.
mistakes! {
    equals_for_arrow: Stilt "fun x = x + 1"
    equals_in_an_arm: Stilt "match [1] with nil = 0 | h :: t = h"
    arrow_for_equals: Stilt "let f x -> x + 1"
    double_arrow_in_ml: Ml "let f l = match l with [] => 0 | h :: _ => h"
    commas_between_parameters: Stilt "fun x, y -> x + y"
    bare_pattern_as_parameter: Ml "let head x :: rest = x"
    condition_as_pattern: Ml "let sign n = match n with n > 0 -> 1 | _ -> 0"
    rec_after_the_name: Ml "let f rec n = f n"
    lambda_in_ocaml: Ml "let f = λx. x"
    projection_in_ocaml: Ml "let f p = p.1"
    sum_type_in_ocaml: Ml "let f (x : int + bool) = x"
    int_too_large_for_ocaml: Ml "let n = 4611686018427387905"
    expression_after_a_definition_in_ocaml: Ml "let x = 1\nlet y = 2 in y"
    capital_type: Ml "let f (x : Int) = x"
    small_constructors: Ml "type colour = red | green"
    reserved_name: Ml "let val = 3"
    reserved_parameter: Ml "let range start end = end - start"
    reserved_field: Ml "type token = { type : string }"
    operator_as_name: Stilt "let mod = 1 in mod"
    commas_in_a_record_type: Ml "type point = { x : int, y : int }"
    function_as_argument: Ml "let l = List.map fun x -> x [1]"
    no_space_after_equals: Ml "let x=-1"
    float_without_zero: Stilt "2.0 * .5"
    number_times_name: Stilt "let f x = 2x + 1"
    range_of_numbers: Ml "let f = function 1 .. 9 -> true | _ -> false"
    capitals_in_another_reading: Stilt "LET REC f x = x IN f 1"
    capitals_missing_in: Mml "(LET x = 1) + 2"
    underscore_as_value: Stilt "let x = _ in x"
}

// Habits from other languages.
mistakes! {
    haskell_signature: Stilt "double :: Int -> Int\ndouble x = 2 * x"
    haskell_case: Stilt "let f l = case l of [] -> 0"
    haskell_data: Stilt "data Tree = Leaf | Node Tree Tree"
    haskell_constructor: Stilt "let t = Node Leaf 1 Leaf"
    haskell_constructor_pattern: Stilt "let f t = match t with Node l x r -> x"
    haskell_guards: Stilt "let sign n\n  | n > 0 = 1\n  | otherwise = 0"
    haskell_cons: Stilt "let f l = match l with x:xs -> x"
    haskell_range: Stilt "[1..10]"
    haskell_comprehension: Stilt "[x * x | x <- l]"
    haskell_backquotes: Stilt "7 `div` 2"
    haskell_section: Stilt "List.map (> 0) [1]"
    haskell_list_type: Stilt "let f (l : [int]) = l"
    haskell_type_parameter: Stilt "type tree a = Leaf"
    haskell_comment: Stilt "-- doubles a number\nlet double x = 2 * x"
    sml_fun: Stilt "fun fact n = if n = 0 then 1 else n * fact (n - 1)"
    sml_val: Stilt "val x = 1"
    sml_let: Stilt "let val x = 1 in x end"
    sml_end: Stilt "let x = 1 in x + 1 end"
    sml_fn: Stilt "(fn x => x + 1) 2"
    sml_projection: Stilt "#1 (1, 2)"
    javascript_function: Stilt "function double(x) { return 2 * x; }"
    python_def: Stilt "def double(x):\n    return 2 * x"
    python_if: Stilt "if x > 0:\n    1\nelse:\n    2"
    python_elif: Stilt "if a then 1\nelif b then 2\nelse 3"
    python_for: Stilt "for i in range(10):\n    print(i)"
    python_lambda: Stilt "let f = lambda x: x + 1"
    python_and: Stilt "if a > 0 and b > 0 then 1 else 0"
    python_string: Stilt "print_string 'hello'"
    python_comment: Stilt "let x = 1 # the count\nlet y = 2"
    python_dictionary: Stilt "let p = { \"x\": 1 }"
    c_if: Stilt "if (x > 0) { print_int 1; } else { print_int 2; }"
    c_for: Stilt "for (i = 0; i < 3; i++) { print_int i; }"
    c_while: Stilt "while (!n > 0) { decr n; }"
    c_ternary: Stilt "let m = a > b ? a : b"
    c_increment: Stilt "let f i = i++; i"
    c_line_comment: Stilt "// it's the entry point\nlet x = 1"
    c_block_comment: Stilt "let x = /* one */ 1"
    c_function_body: Stilt "let f x = { let y = x in y }"
}

// Characters and literals.
mistakes! {
    curly_quotes: Stilt "print_string “hi”"
    pasted_dash: Stilt "5 – 3"
    logical_symbol: Stilt "true ∧ false"
    control_character: Stilt "1 + \u{1B}[0m 2"
    legacy_code_page: Stilt b"let \x9A = 1"
    wide_character: Ml "let c = 'č'"
    empty_character: Ml "let c = ''"
    escape_too_large: Ml "let s = \"a\\300\""
    integer_too_large: Stilt "1 - 9223372036854775808"
    several_errors: Ml "let a = (1 +) 2\nlet b = 2\nlet c = if b then\n;;\nlet d = [1; 2"
    one_error_in_unindented_code: Ml "let f x = (\nlet y = x + in\nlet z = y in\nz)\nlet g = 1"
}

#[test]
fn missing_features_are_named() {
    for (text, feature) in [
        ("let x = a.{0}", "bigarrays"),
        ("let%test x = 1", "extension"),
        ("let x = [%show: int]", "extension"),
        ("#use \"other.ml\";;", "load code"),
        ("let x = 1;;\n#trace f;;", "directives"),
    ] {
        let error = read(Reading::Ml, text.as_bytes()).expect_err(text);
        let title = error.lines().next().unwrap();
        assert!(title.contains(feature) && title.contains("not supported"), "{error}");
    }
}

#[test]
fn a_long_line_is_cut_and_keeps_its_column() {
    let text = format!("({}é then {}", "1 + ".repeat(50_000), "2 ".repeat(50_000));
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(read(Reading::Stilt, text.as_bytes()).unwrap_err());
    });
}

/// Any sequence of tokens is parsed or refused with a position, and never panics.
#[test]
fn random_tokens_are_parsed_or_refused() {
    let words = "let rec and in = fun function -> => λ \\ . .. , ; ;; ( ) [ ] [| |] { } begin end if then \
        else match with | |- when as try while for to do done type of exception module struct open \
        x f X M 1 1.5 'a 'c' \"s\" \" ' (* *) + - * :: : := <- ! ~ ? # ` _ ↦ nil inl let* mod “ \n \n \
        external mutable val lazy -- // def case [@ {| |} 9223372036854775808 0x é";
    let words: Vec<_> = words.split(' ').collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..20_000 {
        let word = |_| [words[rng.usize(..words.len())], [" ", " ", ""][rng.usize(..3)]].concat();
        let text: String = (0..1 + round % 9).map(word).collect();
        let reading = [Reading::Stilt, Reading::Ml, Reading::Mml][round / 9 % 3];
        assert!(
            read(reading, text.as_bytes()).err().is_none_or(|error| error.contains("┌─ test.")),
            "{text}"
        );
    }
}
