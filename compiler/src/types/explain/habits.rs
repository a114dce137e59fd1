//! Names that other languages have, and names of OCaml's that this one lacks.

use crate::types::scope::Space;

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
    (&["head"], "did you mean `List.hd`?"),
    (&["tail"], "did you mean `List.tl`?"),
    (&["reverse"], "did you mean `List.rev`?"),
    (&["foldl", "reduce"], "did you mean `List.fold_left`?"),
    (&["foldr"], "did you mean `List.fold_right`?"),
    (&["zip"], "did you mean `List.combine`?"),
    (&["elem"], "did you mean `List.mem`?"),
    (&["error"], "did you mean `failwith`?"),
];

const CONSTRUCTORS: Table = &[
    (&["True", "TRUE"], "did you mean `true`?"),
    (&["False", "FALSE"], "did you mean `false`?"),
    (&["Nothing", "NONE", "Null", "NULL"], "did you mean `None`?"),
    (&["Just", "SOME"], "did you mean `Some`?"),
    (&["Nil"], "the empty list is `[]`; a constructor `Nil` needs a `type` that declares it"),
    (&["Inl", "Inr"], "the sides of a sum are `inl` and `inr`"),
];

const TYPES: Table = &[
    (&["integer", "nat", "long"], "did you mean `int`?"),
    (&["real", "double"], "did you mean `float`?"),
    (&["boolean"], "did you mean `bool`?"),
    (&["str"], "did you mean `string`?"),
    (&["void"], "did you mean `unit`?"),
    (&["maybe"], "did you mean `option`?"),
    (
        &["xs", "ys", "rest", "tail", "tl"],
        "`:` gives a type; a list is built and matched with `::`",
    ),
];

fn look_up(table: Table, name: &str) -> Option<&'static str> {
    table.iter().find(|row| row.0.contains(&name)).map(|row| row.1)
}

pub fn advice(space: Space, name: &str) -> Option<&'static str> {
    match space {
        Space::Value => look_up(VALUES, name),
        Space::Constructor => look_up(CONSTRUCTORS, name),
        Space::Type => look_up(TYPES, name),
        Space::Field | Space::Module => None,
    }
}

/// Advice on a word that other languages write between two expressions.
pub fn infix_word(word: &str) -> Option<&'static str> {
    look_up(VALUES, word)
        .filter(|_| ["andalso", "orelse", "div", "rem", "where", "elif", "elsif"].contains(&word))
}

const SEQUENCES: (&str, &str) = ("this needs `Seq`", "use a list instead, or `iter` and `fold`");
const LABELS: &str = "this needs labelled arguments";
const LAZY: (&str, &str) =
    ("this needs `lazy`", "delay a computation with a function: `fun () -> …`");
const FUNCTORS: &str = "this needs functors";
const ABSENT: &str = "the library does not have it";
const INTEGERS: (&str, &str) =
    (ABSENT, "an `int` has 64 bits; `--overflow=wrap` makes it wrap around");

/// For a name of OCaml's library that is not in this one: why not, and what to use. `path` is the
/// modules before the name, each with its dot.
pub fn unsupported(space: Space, path: &str, name: &str) -> Option<(&'static str, &'static str)> {
    Some(match (space, path, name) {
        (Space::Module, "", "Seq" | "Stream") => SEQUENCES,
        (Space::Module, "", "Lazy") | (Space::Type, "", "lazy_t") => LAZY,
        (Space::Module, "", "Map" | "Set") => {
            (FUNCTORS, "use `Hashtbl`, or a list with `List.assoc` and `List.mem`")
        }
        (Space::Module, "Hashtbl.", "Make" | "MakeSeeded") => {
            (FUNCTORS, "`Hashtbl.create` takes keys of any type")
        }
        (Space::Module, "", _) if name.ends_with("Labels") => {
            (LABELS, "use the module without labels")
        }
        (Space::Module, "", "Int32" | "Int64" | "Nativeint") => INTEGERS,
        (Space::Type, "", "int32" | "int64" | "nativeint") => INTEGERS,
        (Space::Module, "", "Format") => (ABSENT, "`Printf` prints with formats"),
        (Space::Module, "", "Scanf") => {
            (ABSENT, "read with `read_line`, then use `String.split_on_char` and `int_of_string`")
        }
        (Space::Module, "", "Str") => (ABSENT, "`String` can search and split"),
        (Space::Module, "", "Unix") => {
            (ABSENT, "`Sys` has the arguments, the environment and `Sys.time`")
        }
        (Space::Module, "", "Arg") => (ABSENT, "the arguments are in `Sys.argv`"),
        (
            Space::Module,
            "",
            "Atomic" | "Base" | "Big_int" | "Bigarray" | "Complex" | "Condition" | "Core"
            | "Digest" | "Domain" | "Effect" | "Ephemeron" | "Filename" | "Gc" | "Genlex"
            | "Graphics" | "Lexing" | "Marshal" | "Mutex" | "Num" | "Obj" | "Oo" | "Parsing"
            | "Thread" | "Unit" | "Weak",
        ) => (ABSENT, "a program is one file, with the modules that it defines and the library's"),
        (Space::Value, _, _) if name.ends_with("_seq") || name.contains("to_seq") => {
            Some(SEQUENCES).filter(|_| !path.is_empty())?
        }
        (Space::Value, "Option." | "Result.", "value" | "fold") => (LABELS, "use `match` instead"),
        (Space::Value, "Fun.", "protect") => {
            (LABELS, "clean up in both arms of `match … with v -> … | exception e -> …`")
        }
        (Space::Value, "Either.", "map" | "fold" | "iter" | "for_all" | "equal" | "compare")
        | (Space::Value, "Result.", "equal" | "compare")
        | (Space::Value, "String.", "starts_with" | "ends_with")
        | (Space::Value, "Bytes.", "starts_with" | "ends_with") => {
            (LABELS, "write the function that you need with `let`")
        }
        (Space::Value, _, _) if is_absent(path, name) => {
            (ABSENT, "the documentation lists the library's names")
        }
        _ => return None,
    })
}

fn is_absent(path: &str, name: &str) -> bool {
    let names = match path {
        "" => "__FUNCTION__ __LINE_OF__ __LOC_OF__ __POS_OF__ input_value output_value",
        "Sys." => {
            "chdir command getcwd is_directory mkdir ocaml_version os_type readdir rename \
                   rmdir set_signal signal unix win32 catch_break"
        }
        "Printexc." => "get_backtrace print_backtrace record_backtrace register_printer",
        "Random." => "int32 int64 nativeint",
        _ => "",
    };
    names.split_whitespace().any(|absent| absent == name)
}
