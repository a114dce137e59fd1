//! A local exception is new at each evaluation of its declaration, which takes a stamp for it.

use super::Checker;
use crate::primitive::Primitive;
use crate::store::TypeId;
use crate::tree::{Expr, ExprKind, Statement, VarId};
use std::mem::replace;
use stilt_syntax::source::Span;

/// Where an exception that is declared at the current point takes its stamp.
#[derive(Default)]
pub enum Stamping {
    /// Outside functions and loops, a declaration is evaluated at most once.
    #[default]
    Needless,
    InPlace,
    /// Before the enclosing `let`. Its value may be evaluated once for each type that it is used
    /// at, and all those copies must have one exception.
    Earlier(Vec<Statement>),
}

impl Checker<'_> {
    /// Checks code that may run many times.
    pub(super) fn repeatable<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.stamping, Stamping::InPlace);
        let result = check(self);
        self.stamping = outer;
        result
    }

    /// Checks a `let`, and puts the stamps that its right-hand sides take before it.
    pub(super) fn stamping_first<T>(
        &mut self,
        out: &mut Vec<Statement>,
        check: impl FnOnce(&mut Self, &mut Vec<Statement>) -> T,
    ) -> T {
        if !matches!(self.stamping, Stamping::InPlace) {
            return check(self, out);
        }
        self.stamping = Stamping::Earlier(vec![]);
        let (start, result) = (out.len(), check(self, out));
        if let Stamping::Earlier(stamps) = replace(&mut self.stamping, Stamping::InPlace) {
            out.splice(start..start, stamps);
        }
        result
    }

    /// A variable for the stamp of an exception, if it needs one.
    pub(super) fn stamp(&mut self, span: Span, out: &mut Vec<Statement>) -> Option<VarId> {
        if let Stamping::Needless = self.stamping {
            return None;
        }
        let variable = self.temporary(TypeId::INT);
        let pattern = self.binder(variable, span);
        let take = ExprKind::Primitive(Primitive::Stamp, vec![Expr::unit(span)]);
        let value = Expr::new(take, TypeId::INT, span);
        let out = if let Stamping::Earlier(stamps) = &mut self.stamping { stamps } else { out };
        out.push(Statement::Let { pattern, value, generic: false });
        Some(variable)
    }
}
