//! Makes the uses of shared definitions agree with them, by boxing values as `Any`.
//!
//! A use of a shared `length : Any list -> int` may have the type `int list -> int`. The list is
//! not converted, which would lose its sharing and could not be done for a reference. Instead that
//! `int list` becomes an `Any list` everywhere that it flows from or to, and an int is boxed where
//! it is put in, and unboxed where it is taken out. Other lists of ints stay as they are.
//!
//! So [`flow`] infers which parts of which types are `Any`, by unifying [`slots`], and [`convert`]
//! inserts the boxing and unboxing that the new types call for.

mod convert;
mod flow;
mod slots;

use super::Specialised;
use rustc_hash::FxHashMap;
use stilt_core::tree::VarId;

/// Each variable in `aliases` is replaced by the one that stands for it.
pub fn run(specialised: &mut Specialised, aliases: &FxHashMap<VarId, VarId>) {
    flow::infer(&mut specialised.program, specialised.any, aliases);
    convert::insert(&mut specialised.program, specialised.any);
}
