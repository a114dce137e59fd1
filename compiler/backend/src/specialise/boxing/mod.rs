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

use super::{Specialised, held_data};
use rustc_hash::FxHashMap;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{ExprKind, VarId};

/// Each variable in `aliases` is replaced by the one that stands for it.
///
/// Gives whether the views of `ComparedAs` still hold. Containers of one type have one view, so a
/// view that was written for an `int t` is wrong once that is an `Any t`, which may hold anything.
pub fn run(specialised: &mut Specialised, aliases: &FxHashMap<VarId, VarId>) -> bool {
    let outdated = flow::infer(&mut specialised.program, specialised.any, aliases);
    convert::insert(&mut specialised.program, specialised.any);

    let mut compared = Vec::new();
    specialised.everywhere(|expr| {
        use Primitive::{Compare, Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
        if let ExprKind::Primitive(primitive, operands) = &expr.kind
            && let Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Compare =
                primitive
        {
            compared.push(operands[0].ty);
        }
    });
    held_data(&specialised.program, compared).is_disjoint(&outdated)
}
