//! Where a function without labels is expected, `f` may stand for `fun x -> f x`, which leaves out
//! the optional arguments before `x`.
//!
//! As in OCaml, that is so for an argument, the argument of a constructor, the value of a field and
//! an annotated expression, if it is of a form whose type is *inferred*.

use super::{Checker, Expected};
use crate::Typing;
use crate::store::{Label, TypeId};
use crate::tree::{Expr, ExprKind};
use stilt_syntax::tree::{self as syntax, ItemKind};

/// Whether an expression has a type of its own, whatever is expected of it.
pub fn is_inferred(expr: &syntax::Expr) -> bool {
    use syntax::ExprKind::*;
    match &expr.kind {
        Variable(_) | Apply(..) | Prefix(..) | Infix(..) | Index(..) => true,
        Field(..) | Project(..) | Annotated(..) | Coerce(..) => true,
        Send(..) | New(_) => true,
        Block(items, last) => {
            items.iter().all(|item| matches!(item.kind, ItemKind::Expr(_) | ItemKind::Open(_)))
                && is_inferred(last)
        }
        If(branches, Some(otherwise)) => {
            is_inferred(otherwise) && branches.iter().all(|(_, then)| is_inferred(then))
        }
        _ => false,
    }
}

impl Checker<'_> {
    /// As `expr`, in one of the places where optional parameters are erased.
    pub(super) fn passed(&mut self, expr: &syntax::Expr, expected: Expected) -> Expr {
        if !self.starts_plainly(expected.ty) || !is_inferred(expr) {
            return self.expr(expr, expected);
        }
        self.note(expr.span, expected.ty);
        let anything = self.anything();
        let function = Expr { span: expr.span, ..self.expr_kind(expr, anything) };
        let function = self.without_optionals(function, expected.ty);
        self.require(function, expected)
    }

    /// Without types, nothing is expected, and the library's functions lose them everywhere.
    pub(super) fn without_optionals(&mut self, function: Expr, expected: TypeId) -> Expr {
        let (types, span) = (&self.program.types, function.span);
        let optionals = types.arrows(function.ty).take_while(|arrow| arrow.0.is_optional());
        let Some((count, (_, _, rest))) = (1..).zip(optionals).last() else { return function };
        let is_erased = match self.starts_plainly(rest) {
            true if self.typing == Typing::Untyped => true,
            true => {
                self.starts_plainly(expected) && (self.is_plain(rest) || self.is_plain(expected))
            }
            false => {
                types.is_unknown(rest)
                    && self.starts_plainly(expected)
                    && self.is_plain(expected)
                    && self.try_unify(rest, expected, span)
            }
        };
        match is_erased {
            true => Expr::new(ExprKind::WithoutOptionals(Box::new(function), count), rest, span),
            false => function,
        }
    }

    /// Whether it is the type of a function whose first parameter has no label.
    fn starts_plainly(&self, ty: TypeId) -> bool {
        self.program.types.as_arrow(ty).is_some_and(|arrow| arrow.0 == Label::Positional)
    }

    /// Whether a function has no labels, and cannot turn out to have more parameters.
    fn is_plain(&self, function: TypeId) -> bool {
        let types = &self.program.types;
        types.arrows(function).all(|arrow| arrow.0 == Label::Positional)
            && !types.is_unknown(types.final_result(function))
    }
}
