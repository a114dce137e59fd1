//! OCaml's rules on the form of a program, as opposed to its types. They only read the typed tree.

pub mod expansive;
pub mod inline_record;
pub mod recursion;
