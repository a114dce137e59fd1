//! Ints of 63 bits. One is held with its sign extended to 64, so only the operations whose result
//! may not fit have to change.

use crate::Translator;
use crate::build::{after, int, primitive};
use stilt_core::primitive::Primitive::{self, *};
use stilt_core::tree::{Expr, ExprKind, Literal};
use stilt_core::types::Type;
use stilt_syntax::OCAML_INT_SIZE;

impl Translator<'_> {
    pub(super) fn narrow(&mut self, mut expr: Expr) -> Expr {
        let (ExprKind::Primitive(operator, operands), Type::INT) = (&mut expr.kind, expr.ty) else {
            return expr;
        };
        match operator {
            // Only a division by -1 can give more than its dividend.
            Divide if matches!(operands[1].kind, ExprKind::Literal(Literal::Int(0..))) => {
                return expr;
            }
            Add | Subtract | Multiply | Divide | Negate => {
                let span = expr.span;
                return primitive(Narrow, vec![expr], Type::INT, span);
            }
            ShiftLeft => {}
            ShiftRight => {
                let shifted = operands.remove(0);
                operands.insert(0, with_constant(shifted, BitAnd, i64::MAX, Type::INT));
            }
            IntOfFloat => expr = self.zero_if_saturated(expr),
            _ => return expr,
        }
        with_constant(expr, SignExtend, OCAML_INT_SIZE.into(), Type::INT)
    }

    /// A float beyond 64 bits gives 0 in OCaml. No other float gives the largest 64-bit int, and
    /// the least becomes 0 as it wraps.
    fn zero_if_saturated(&mut self, mut converted: Expr) -> Expr {
        let (mut first, span) = (vec![], converted.span);
        self.hoist(&mut converted, &mut first);
        let is_saturated = with_constant(converted.clone(), Equal, i64::MAX, Type::BOOL);
        let kind = ExprKind::If(vec![(is_saturated, int(0, span))], Box::new(converted));
        after(first, Expr { kind, ty: Type::INT, span })
    }
}

fn with_constant(left: Expr, operator: Primitive, right: i64, ty: Type) -> Expr {
    let span = left.span;
    primitive(operator, vec![left, int(right, span)], ty, span)
}
