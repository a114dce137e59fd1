//! What OCaml knows at run time of an exception, or of another constructor that is added to a type.

#[derive(Clone, Debug)]
pub struct Slot {
    /// With its module, as `Printexc` shows it.
    pub name: String,
    /// Orders it among the others. One that is stamped has [`Self::STAMPED`] plus the stamp instead.
    pub number: i64,
}

/// The library's exceptions in OCaml's order, which numbers those before `Exit` up to -1.
#[rustfmt::skip]
const EXCEPTIONS: &[&str] = &[
    "Undefined_recursive_module",
    "Assert_failure", "Sys_blocked_io", "Stack_overflow", "Match_failure", "Not_found",
    "Division_by_zero", "End_of_file", "Invalid_argument", "Failure", "Sys_error", "Out_of_memory",
    "Stdlib.Exit", "CamlinternalLazy.Undefined", "Stdlib.Seq.Forced_twice", "Stdlib.Stack.Empty",
    "Stdlib.Queue.Empty", "Stdlib.Arg.Bad", "Stdlib.Arg.Help", "Stdlib.Fun.Finally_raised",
    "Stdlib.Scanf.Scan_failure", "Unix.Unix_error",
];
const PREDEFINED: i64 = 12;

impl Slot {
    pub const STAMPED: i64 = 1 << 32;

    /// The path may lack or have `Stdlib`.
    pub fn of_library(path: &str) -> Option<Self> {
        let short = |path| str::trim_start_matches(path, "Stdlib.");
        let place = EXCEPTIONS.iter().position(|&known| short(known) == short(path))?;
        Some(Self { name: EXCEPTIONS[place].into(), number: place as i64 - PREDEFINED })
    }

    /// A program's come after the library's, in the order of their declarations.
    pub fn of_program(name: String, earlier: usize) -> Self {
        Self { name, number: (EXCEPTIONS.len() + earlier) as i64 }
    }

    /// Constructors are ordered by the sum of this and their numbers: first those with fields, by
    /// how many they have.
    pub fn rank_of_size(fields: usize) -> i64 {
        if fields == 0 { 1 << 62 } else { (fields.min(1000) as i64) << 52 }
    }
}
