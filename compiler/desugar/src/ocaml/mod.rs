//! Where OCaml differs from the notes' language. Each `.ml` file has OCaml's order of evaluation, and
//! a main one gives the whole program its ints. The library's code keeps its order and its 64 bits,
//! and asks for the size of an int where that shows.

mod ints;
mod order;
mod tail_mod_cons;

pub use order::has_constructor;

use super::Translator;
use super::build::after;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind};
use stilt_syntax::source::Span;

impl Translator<'_> {
    pub(super) fn follows_ocaml(&self, span: Span) -> bool {
        self.sources.file(span.file).is_ocaml()
    }

    /// Gives an expression the order and the ints that hold where it is written.
    pub(super) fn ordered(&mut self, mut expr: Expr) -> Expr {
        if let ExprKind::Primitive(Primitive::ObjectId | Primitive::CopyObject, _) = expr.kind {
            return self.object_primitive(expr);
        }
        let first = if self.follows_ocaml(expr.span) { self.reorder(&mut expr) } else { vec![] };
        let is_narrow = self.program.as_ocaml && !self.sources.file(expr.span.file).library;
        after(first, if is_narrow { self.narrow(expr) } else { expr })
    }
}
