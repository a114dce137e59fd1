//! The order of evaluation of `ocamlopt`: from the right, but for the cases named here.

use crate::Translator;
use std::cmp::Reverse;
use stilt_core::tree::{Expr, ExprKind, Statement};
use stilt_types::tree::{self as typed, Literal, PatternKind};

/// A local `let` counts as a `match` if its pattern has a constructor.
pub fn has_constructor(pattern: &typed::Pattern) -> bool {
    pattern.everywhere().any(|part| match &part.kind {
        PatternKind::Construct(..) | PatternKind::Literal(Literal::Bool(_)) => true,
        PatternKind::Tuple(parts) => parts.is_empty(),
        _ => false,
    })
}

impl Translator<'_> {
    /// A tuple goes from the left if it `is_matched`: written in a `match` without handlers.
    pub(crate) fn scrutinee(&mut self, expr: &typed::Expr, is_matched: bool) -> Expr {
        match &expr.kind {
            typed::ExprKind::Tuple(parts) if is_matched => Expr {
                kind: ExprKind::Tuple(self.exprs(parts)),
                ty: self.ty(expr.ty),
                span: expr.span,
            },
            _ => self.expr(expr),
        }
    }

    /// Takes out the parts that must be evaluated before the rest, and gives them in order.
    pub(super) fn reorder(&mut self, expr: &mut Expr) -> Vec<Statement> {
        use ExprKind::*;
        let mut first = vec![];
        let late = self.late_parts.get(&expr.span).copied();
        let mut parts: Vec<_> = match &mut expr.kind {
            Primitive(_, parts) | Tuple(parts) | Construct(_, parts) | Array(parts) => {
                parts.iter_mut().collect()
            }
            List(heads, tail) => heads.iter_mut().chain([&mut **tail]).collect(),
            SetField(record, _, value) => vec![record, value],
            Apply(function, arguments) => [&mut **function].into_iter().chain(arguments).collect(),
            // Fields go by their declaration.
            Record(_, fields) => {
                fields.sort_by_key(|&(index, _)| (late == Some(index), Reverse(index)));
                vec![]
            }
            _ => vec![],
        };
        if let Some(until_late) = late.and_then(|index| parts.get_mut(..=index as usize)) {
            until_late.rotate_right(1);
        }
        // A value can be evaluated at any time, and the first of the other parts stays, to be last.
        let effects: Vec<_> = parts.into_iter().filter(|it| !self.program.is_value(it)).collect();
        effects.into_iter().skip(1).rev().for_each(|part| self.hoist(part, &mut first));
        first
    }
}
