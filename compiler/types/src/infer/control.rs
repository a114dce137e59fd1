//! Blocks, conditionals, loops and assertions.

use super::call::operation;
use super::pattern::Bound;
use super::{Because, Checker, Expected};
use crate::primitive::Primitive;
use crate::store::TypeId;
use crate::tree::{Expr, ExprKind};
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

/// Expressions that must have one type. Unless their place decides it, the first of them does.
pub struct Alike {
    expected: Expected,
    what: &'static str,
    first_decides: bool,
}

impl Alike {
    pub fn check(&mut self, checker: &mut Checker, expr: &syntax::Expr) -> Expr {
        let expr = checker.expr(expr, self.expected);
        self.note(checker, expr)
    }

    /// As `check`, for the argument of a constructor.
    pub fn pass(&mut self, checker: &mut Checker, expr: &syntax::Expr) -> Expr {
        let expr = checker.passed(expr, self.expected);
        self.note(checker, expr)
    }

    fn note(&mut self, checker: &Checker, expr: Expr) -> Expr {
        if self.first_decides && !checker.program.types.is_unknown(self.expected.ty) {
            self.expected.because = Because::Sibling(expr.tail_span(), self.what, self.expected.ty);
            self.first_decides = false;
        }
        expr
    }
}

impl Checker<'_> {
    pub(super) fn alike(&self, expected: Expected, what: &'static str) -> Alike {
        let first_decides = self.program.types.is_unknown(expected.ty)
            || matches!(expected.because, Because::Unknown);
        Alike { expected, what, first_decides }
    }

    pub(super) fn block(
        &mut self,
        items: &[syntax::Item],
        last: &syntax::Expr,
        expected: Expected,
    ) -> Expr {
        let (mark, mut statements) = (self.scope.mark(), vec![]);
        let is_applicative = std::mem::take(&mut self.nesting.is_applicative);
        let assumed = self.program.types.assumed();
        items.iter().for_each(|item| self.item(item, &mut statements));
        let last = self.expr(last, expected);
        // Its own type may be the expected one only by the equations of a `let`.
        let ty = if self.program.types.forget(assumed).is_empty() { last.ty } else { expected.ty };
        self.scope.restore(mark);
        self.nesting.is_applicative = is_applicative;
        Expr { ty, ..last.after(statements) }
    }

    /// An expression whose value is thrown away. As in OCaml, it may have any type.
    pub(super) fn statement(&mut self, expr: &syntax::Expr) -> Expr {
        let failures = self.report.failures;
        let expr = self.infer(expr);
        if self.warns_of_types(failures)
            && let Some(warning) = self.explain().discarded(&expr)
        {
            self.warn(warning);
        }
        expr
    }

    pub(super) fn condition(&mut self, test: &syntax::Expr) -> Expr {
        self.ruled(test, TypeId::BOOL, "a condition is a `bool`")
    }

    pub(super) fn logic<'s>(
        &mut self,
        connective: Primitive,
        operands: impl IntoIterator<Item = &'s syntax::Expr>,
        span: Span,
    ) -> Expr {
        let rule = "`&&` and `||` take a `bool` on each side";
        let operands = operands.into_iter().map(|operand| self.ruled(operand, TypeId::BOOL, rule));
        Expr::new(operation(connective, operands.collect()), TypeId::BOOL, span)
    }

    pub(super) fn conditional(
        &mut self,
        branches: &[(syntax::Expr, syntax::Expr)],
        otherwise: Option<&syntax::Expr>,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let errors = self.report.errors;
        let result = match otherwise {
            Some(_) => expected,
            None => Expected::new(TypeId::UNIT, Because::NoElse(span)),
        };
        let mut alike = self.alike(result, "branch");
        let branches =
            branches.iter().map(|(test, then)| (self.condition(test), alike.check(self, then)));
        let branches = branches.collect();
        let otherwise = otherwise.map_or(Expr::unit(span), |last| alike.check(self, last));
        // A forgotten `else` is one mistake, though the whole has the wrong type as well.
        let ty = if self.report.errors > errors { expected.ty } else { result.ty };
        Expr::new(ExprKind::If(branches, Box::new(otherwise)), ty, span)
    }

    pub(super) fn while_loop(
        &mut self,
        test: &syntax::Expr,
        body: &syntax::Expr,
        span: Span,
    ) -> Expr {
        let (test, body) = self.repeatable(|it| (it.condition(test), it.statement(body)));
        Expr::new(ExprKind::While(Box::new(test), Box::new(body)), TypeId::UNIT, span)
    }

    pub(super) fn for_loop(
        &mut self,
        index: &syntax::Pattern,
        bounds: [&syntax::Expr; 2],
        upward: bool,
        body: &syntax::Expr,
        span: Span,
    ) -> Expr {
        let int = Expected::new(TypeId::INT, Because::Rule("a `for` loop counts with an `int`"));
        let [from, to] = bounds.map(|bound| Box::new(self.expr(bound, int)));
        let mut bound = Bound::default();
        let index = self.pattern(index, int, &mut bound);
        let index = index.name().unwrap_or_else(|| self.temporary(TypeId::INT));
        let body = self.scoped(|checker| {
            checker.define_variables(&bound.variables);
            Box::new(checker.repeatable(|it| it.statement(body)))
        });
        Expr::new(ExprKind::For { index, from, to, upward, body }, TypeId::UNIT, span)
    }

    /// `assert false` never returns, so it has any type.
    pub(super) fn assertion(
        &mut self,
        test: &syntax::Expr,
        span: Span,
        expected: Expected,
    ) -> Expr {
        let test = self.condition(test);
        let ty = if test.is_false() { expected.ty } else { TypeId::UNIT };
        Expr::new(ExprKind::Assert(Box::new(test)), ty, span)
    }
}
