//! With `--ocaml`, the user's code does what `ocamlopt`'s executable does. The library's code keeps
//! its order and its 64 bits, and asks for the size of an int where that shows.

mod order;
mod wrapping;

pub use order::{has_constructor, precedes_arguments};

use super::Translator;
use super::build::after;
use stilt_core::tree::Expr;
use stilt_syntax::source::Span;

impl Translator<'_> {
    pub(super) fn follows_ocaml(&self, span: Span) -> bool {
        self.program.as_ocaml && !self.sources.file(span.file).library
    }

    /// Has the parts of an expression evaluated in the order that holds where it is written.
    pub(super) fn ordered(&mut self, expr: Expr) -> Expr {
        self.operate(expr, false)
    }

    /// As `ordered`, and gives a primitive the ints that hold there.
    pub(super) fn operate(&mut self, mut expr: Expr, from_left: bool) -> Expr {
        if !self.follows_ocaml(expr.span) {
            return expr;
        }
        let first = if from_left { vec![] } else { self.reorder(&mut expr) };
        after(first, self.wrap(expr))
    }
}
