//! Names that other languages have.

use crate::resolve::Space;
use stilt_syntax::diagnostic::Suggestion;

/// Names, and what to write instead.
type Table = &'static [(&'static [&'static str], &'static str)];

const VALUES: Table = &[
    (&["%", "rem"], "the remainder is `a mod b`"),
    (&["//"], "`/` divides ints, and a comment is written `(* … *)`"),
    (&["--"], "a comment is written `(* … *)`"),
    (&["div"], "`/` divides ints"),
    (&["++"], "`@` joins two lists, and `^` two strings"),
    (&["+=", "-=", "*="], "a reference is changed with `r := !r + 1`"),
    (&["/=", "!==", "=/="], "\"not equal\" is `<>`"),
    (&["==="], "\"equal\" is `=`"),
    (&["=<"], "\"at most\" is `<=`"),
    (&["=>"], "\"at least\" is `>=`, and an arm or a function has `->`"),
    (&["=-", "*-", "+-", "/-", "<-.", ">-"], "put a space before the minus sign"),
    (&["=!", "+!", "-!", "*!", "<!", ">!", "^!"], "put a space before the `!`"),
    (&["$"], "`f @@ x` applies `f` to all that follows"),
    (&["!!"], "an element of a list is `List.nth list index`"),
    (&["~>*", "-->*", "->*", "->>"], "`stilt step` shows all the steps from a term"),
    (&["unit"], "the value of type `unit` is `()`"),
    (&["~"], "a negative number is written `-1`"),
    (&["andalso"], "\"and\" is `&&`"),
    (&["orelse"], "\"or\" is `||`"),
    (&["fn", "lambda"], "a function is written `fun x -> x + 1` or `λx. x + 1`"),
    (&["def", "func", "var", "const"], "a definition is written `let f x = x + 1`"),
    (&["return"], "there is no `return`: a function gives the value of its last expression"),
    (&["break", "continue"], "to leave a loop early, raise `Exit` inside `try … with Exit -> ()`"),
    (&["elif", "elsif"], "write `else if`"),
    (&["case", "switch"], "cases are written `match x with 0 -> … | n -> …`"),
    (&["where"], "a local definition comes first: `let y = … in …`"),
    (&["otherwise"], "the pattern `_` matches everything"),
    (&["data", "datatype"], "a type is declared as `type t = A | B of int`"),
    (&["import", "require"], "the library needs no import; name a module as in `List.map`"),
    (
        &["null", "undefined"],
        "a value that may be absent is `None` or `Some x`; the empty list is `[]`",
    ),
    (&["nil"], "in a `.ml` file the empty list is `[]`"),
    (&["pass"], "the expression that does nothing is `()`"),
    (
        &["print", "println", "puts", "putStr", "putStrLn"],
        "each type has its own: `print_endline`, `print_int`, `print_float`, or `Printf.printf`",
    ),
    (
        &["show", "str", "toString"],
        "each type has its own: `string_of_int`, `string_of_float`, or `Printf.sprintf`",
    ),
    (&["int"], "convert with `int_of_float` or `int_of_string`"),
    (&["len", "size"], "each type has its own: `List.length`, `String.length`, `Array.length`"),
    (&["range"], "count with `for i = 0 to n - 1 do … done`, or make a list with `List.init`"),
];

const CONSTRUCTORS: Table = &[
    (&["Nil"], "the empty list is `[]`; a constructor `Nil` needs a `type` that declares it"),
    (&["Inl", "Inr"], "the sides of a sum are `inl` and `inr`"),
];

const TYPES: Table = &[(
    &["xs", "ys", "rest", "tail", "tl"],
    "`:` gives a type; a list is built and matched with `::`",
)];

// Each of the next three tables gives a name that can replace the one written.
const VALUE_NAMES: Table = &[
    (&["head"], "List.hd"),
    (&["tail"], "List.tl"),
    (&["reverse"], "List.rev"),
    (&["foldl", "reduce"], "List.fold_left"),
    (&["foldr"], "List.fold_right"),
    (&["zip"], "List.combine"),
    (&["elem"], "List.mem"),
    (&["error"], "failwith"),
];

const CONSTRUCTOR_NAMES: Table = &[
    (&["True", "TRUE"], "true"),
    (&["False", "FALSE"], "false"),
    (&["Nothing", "NONE", "Null", "NULL"], "None"),
    (&["Just", "SOME"], "Some"),
];

const TYPE_NAMES: Table = &[
    (&["integer", "nat", "long"], "int"),
    (&["real", "double"], "float"),
    (&["boolean"], "bool"),
    (&["str"], "string"),
    (&["void"], "unit"),
    (&["maybe"], "option"),
];

fn look_up(table: Table, name: &str) -> Option<&'static str> {
    table.iter().find(|row| row.0.contains(&name)).map(|row| row.1)
}

pub fn advice(space: Space, name: &str) -> Option<Suggestion> {
    let (hints, names) = match space {
        Space::Value => (VALUES, VALUE_NAMES),
        Space::Constructor => (CONSTRUCTORS, CONSTRUCTOR_NAMES),
        Space::Type => (TYPES, TYPE_NAMES),
        _ => return None,
    };
    let meant = look_up(names, name).map(|meant| Suggestion::meant([meant]));
    meant.or_else(|| look_up(hints, name).map(Suggestion::words))
}

/// Advice on a word that other languages write between two expressions.
pub fn infix_word(word: &str) -> Option<&'static str> {
    look_up(VALUES, word)
        .filter(|_| ["andalso", "orelse", "div", "rem", "where", "elif", "elsif"].contains(&word))
}
