//! The names of OCaml's library, from 4.13 to 5.3, that this one lacks.

use crate::resolve::Space;
use stilt_load::library::STDLIB;

/// Lines of the form `Module space: name name …`.
const NAMES: &str = include_str!("absent.txt");

/// Each name, with its module and its space.
pub fn all() -> impl Iterator<Item = (&'static str, Space, &'static str)> {
    let lines = NAMES.lines().filter_map(|line| {
        let (module, rest) = line.split_once(' ')?;
        let (space, names) = rest.split_once(": ")?;
        Some((module, Space::ALL.into_iter().find(|other| other.noun() == space)?, names))
    });
    lines.flat_map(|(module, space, names)| names.split(' ').map(move |name| (module, space, name)))
}

/// The modules in which OCaml has this name.
pub fn modules_with(space: Space, name: &str) -> impl Iterator<Item = &'static str> {
    all().filter(move |entry| (entry.1, entry.2) == (space, name)).map(|entry| entry.0)
}

/// What to use in place of a name.
pub fn advice(space: Space, module: &str, name: &str) -> &'static str {
    match (space, module, name) {
        (
            _,
            "Bytes" | "Char" | "String",
            "capitalize" | "lowercase" | "uncapitalize" | "uppercase",
        ) => "OCaml 5 has removed it: add `_ascii` to the name",
        (_, "String", "copy") => {
            "OCaml 5 has removed it: strings never change, so they need no copy"
        }
        (_, "String", _) => "`Bytes` has it",
        (Space::Value, "Array", _) => {
            "OCaml 5 has removed it: use `make`, `make_matrix` or `create_float`"
        }
        (_, STDLIB, "Pervasives") => "OCaml 5 has removed it: write `Stdlib`",
        (_, STDLIB, "&" | "or") => "OCaml 5 has removed it: write `&&` or `||`",
        (_, STDLIB, "__LINE_OF__" | "__LOC_OF__" | "__POS_OF__") => "apply it to one argument",
        (Space::Module, STDLIB, "Stream") => "use `Seq`",
        (Space::Module, STDLIB, "Bigarray") => "an array of numbers is flat already",
        (Space::Module, STDLIB, "Marshal") => "write the data as text, with `Printf` and `Scanf`",
        (Space::Module, STDLIB, "Obj") => "values have no uniform representation to look at",
        (_, "Unix", _) => "of `Unix` there are the clock and `sleep`; `Sys` has files and commands",
        _ => "the documentation lists the library's names",
    }
}
