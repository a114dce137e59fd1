//! The order of evaluation of `ocamlopt` 4.13: from the right, but for the cases named here.

use super::Rewriter;
use crate::data::DataId;
use crate::primitive::Primitive;
use crate::store::{TypeId, View};
use crate::tree::{Expr, ExprKind, Literal, Pattern, PatternKind, Statement};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// The parts of an expression that go from the left because they are tuples written in a `match`
/// without handlers. A local `let` counts as a `match` if its pattern has a constructor.
pub fn matched_tuples(expr: &Expr) -> FxHashSet<*const Expr> {
    let matched = match &expr.kind {
        ExprKind::Match { scrutinee, arms, .. }
            if !arms.iter().any(|it| it.pattern.has_exception()) =>
        {
            vec![&**scrutinee]
        }
        ExprKind::Block(statements, _) => {
            let values = statements.iter().filter_map(|statement| match statement {
                Statement::Let { pattern, value, .. } if has_constructor(pattern) => Some(value),
                _ => None,
            });
            values.collect()
        }
        _ => vec![],
    };
    let tuples = matched.into_iter().filter(|it| matches!(it.kind, ExprKind::Tuple(_)));
    tuples.map(std::ptr::from_ref).collect()
}

fn has_constructor(pattern: &Pattern) -> bool {
    let mut pending = vec![pattern];
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            PatternKind::Construct(..) | PatternKind::Literal(Literal::Bool(_)) => return true,
            PatternKind::Tuple(parts) if parts.is_empty() => return true,
            _ => pending.extend(pattern.parts()),
        }
    }
    false
}

/// How many parameters the function has that an expression plainly ends in.
fn arity(function: &Expr) -> Option<usize> {
    match &function.kind {
        ExprKind::Function(parameters, _) => Some(parameters.len()),
        ExprKind::Block(_, last) => arity(last),
        _ => None,
    }
}

impl Rewriter<'_> {
    /// Takes out the parts that must be evaluated before the rest, and gives them in order.
    pub(super) fn reorder(&mut self, expr: &mut Expr) -> Vec<Statement> {
        use ExprKind::*;
        match &mut expr.kind {
            Primitive(primitive, operands) if self.goes_from_left(*primitive, operands) => vec![],
            Primitive(_, parts) | Tuple(parts) | Construct(_, parts) | Array(parts) => {
                self.hoist_backwards(parts)
            }
            List(heads, tail) => self.hoist_backwards(heads.iter_mut().chain([&mut **tail])),
            SetField(record, _, value) => self.hoist_backwards([&mut **record, &mut **value]),
            Apply(function, arguments)
                if arity(function).is_some_and(|it| it != arguments.len())
                    && !self.program.is_value(function) =>
            {
                let effects =
                    arguments.iter_mut().rev().filter(|part| !self.program.is_value(part));
                effects.collect::<Vec<_>>().into_iter().map(|part| self.hoist(part)).collect()
            }
            // Any other function comes before its arguments.
            Apply(function, arguments) => {
                let mut first = self.hoist_backwards(arguments);
                if !first.is_empty() && !self.program.is_value(function) {
                    first.insert(0, self.hoist(function));
                }
                first
            }
            // Fields go by their declaration.
            Record(_, fields) => {
                fields.sort_by_key(|&(index, _)| Reverse(index));
                vec![]
            }
            _ => vec![],
        }
    }

    /// A value can be evaluated at any time, and the first of the other parts stays, to be last.
    fn hoist_backwards<'e>(
        &mut self,
        parts: impl IntoIterator<Item = &'e mut Expr>,
    ) -> Vec<Statement> {
        let mut parts: Vec<_> = parts.into_iter().collect();
        parts.retain(|part| !self.program.is_value(part));
        parts.into_iter().skip(1).rev().map(|part| self.hoist(part)).collect()
    }

    fn goes_from_left(&self, primitive: Primitive, operands: &[Expr]) -> bool {
        match primitive {
            Primitive::BytesGet | Primitive::BytesSet => true,
            Primitive::Compare => self.is_scalar(operands[0].ty),
            _ => false,
        }
    }

    /// Whether `ocamlopt` compares values of this type in line.
    fn is_scalar(&self, ty: TypeId) -> bool {
        let program = &*self.program;
        match program.types.view(ty) {
            View::Data(DataId::INT | DataId::FLOAT | DataId::BOOL | DataId::CHAR, _) => true,
            View::Data(data, _) if program.data[data].extensible => false,
            View::Data(data, _) => {
                let variants = program.variants(data);
                let is_constant = |&id: &_| program.constructors[id].fields.is_empty();
                data.width().is_some() || !variants.is_empty() && variants.iter().all(is_constant)
            }
            View::Tuple(parts) => parts.is_empty(),
            _ => false,
        }
    }
}
