//! Ints of 63 bits. One is held with its sign extended to 64, so only the operations whose result
//! may not fit have to change.

use super::{INT_SIZE, Rewriter, detach};
use crate::data::DataId;
use crate::primitive::Primitive::{self, *};
use crate::store::TypeId;
use crate::tree::{Expr, ExprKind, Literal};

impl Rewriter<'_> {
    pub(super) fn wrap(&mut self, expr: &mut Expr) {
        let ExprKind::Primitive(primitive, operands) = &mut expr.kind else { return };
        if self.program.types.as_data(expr.ty) == Some(DataId::FLOAT) {
            return;
        }
        match primitive {
            Add => *primitive = WrappingAdd,
            Subtract => *primitive = WrappingSubtract,
            Multiply => *primitive = WrappingMultiply,
            // Only a division by -1 can give more than its dividend.
            Divide if matches!(operands[1].kind, ExprKind::Literal(Literal::Int(0..))) => return,
            Divide | Negate | ShiftLeft => {}
            ShiftRight => apply(&mut operands[0], BitAnd, i64::MAX),
            IntOfFloat => self.zero_if_saturated(expr),
            _ => return,
        }
        apply(expr, SignExtend, INT_SIZE.into());
    }

    /// A float beyond 64 bits gives 0 in OCaml. No other float gives the largest 64-bit int, and
    /// the least becomes 0 as it wraps.
    fn zero_if_saturated(&mut self, expr: &mut Expr) {
        let first = self.hoist(expr);
        let mut saturated = Expr { ty: TypeId::BOOL, ..expr.clone() };
        saturated.kind = ExprKind::Primitive(Equal, vec![expr.clone(), int(i64::MAX, expr)]);
        expr.kind = ExprKind::If(vec![(saturated, int(0, expr))], Box::new(detach(expr)));
        expr.kind = ExprKind::Block(vec![first], Box::new(detach(expr)));
    }
}

fn int(n: i64, beside: &Expr) -> Expr {
    Expr { kind: ExprKind::Literal(Literal::Int(n)), ty: TypeId::INT, span: beside.span }
}

/// Makes an int the left operand of a primitive.
fn apply(expr: &mut Expr, primitive: Primitive, right: i64) {
    expr.kind = ExprKind::Primitive(primitive, vec![detach(expr), int(right, expr)]);
}
