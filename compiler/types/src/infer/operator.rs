//! Chains of operators. Each operator is a call, and a long chain is cut into temporaries so that
//! the tree stays shallow. `x |> f a` and `f a @@ x` become `f a x`.

use super::call::Call;
use super::{Because, Checker, Expected, Home};
use crate::modules::Reader;
use crate::primitive::Primitive;
use crate::scope::{Meaning, Space};
use crate::store::TypeId;
use crate::tree::{Expr, ExprKind, Literal, Statement};
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Name};

/// How many operators of a chain may nest in the typed tree.
const MAX_NESTED: usize = 8;

type Operations = [(Name, syntax::Expr)];

impl Checker<'_> {
    pub(super) fn prefix(&mut self, operator: &Name, operand: &syntax::Expr, span: Span) -> Expr {
        // Where `-` is for ints only, `-(1.5)` is still a literal.
        if let syntax::ExprKind::Literal(Literal::Float(x)) = operand.kind
            && self.has_plain_numbers()
            && &*operator.text == "~-"
            && self.sources.text(operator.span) == "-"
        {
            return Expr::new(ExprKind::Literal(Literal::Float(-x)), TypeId::FLOAT, span);
        }
        let mut call = self.operator(operator);
        self.argument(&mut call, operand);
        self.finish(call, span)
    }

    fn operator(&mut self, operator: &Name) -> Call {
        self.named(&operator.clone().into(), operator.span)
    }

    /// Whether the operator is `Stdlib`'s of this name.
    fn is_standard(&self, operator: &Name, name: &str) -> bool {
        &*operator.text == name
            && self
                .meanings(&Home::Scope, Space::Value, name)
                .next()
                .is_some_and(|meaning| Some(meaning) == self.standard(Space::Value, name))
    }

    /// What a chain of `&&` or `||` is, if the name means the library's primitive.
    fn connective(&mut self, chain: &Operations) -> Option<Primitive> {
        let name = &chain.first()?.0.text;
        let meaning = self.meanings(&Home::Scope, Space::Value, name).next()?;
        let alike = chain.iter().all(|(operator, _)| operator.text == *name);
        match self.force(meaning) {
            Meaning::External(op @ (Primitive::And | Primitive::Or), _) if alike => Some(op),
            _ => None,
        }
    }

    /// Whether the operands will be put in OCaml's order once they are checked.
    fn goes_from_right(&self) -> bool {
        self.program.as_ocaml && !self.in_library
    }

    pub(super) fn left_chain(&mut self, first: &syntax::Expr, rest: &Operations) -> Expr {
        let (mut statements, mut left, mut failed) = (vec![], None, false);
        // From the right, the operands of a chain that is cut all come before its first part.
        let (hoists, mut operands) = (self.goes_from_right() && rest.len() > MAX_NESTED, vec![]);
        for (index, (operator, right)) in rest.iter().enumerate() {
            let call = if self.is_standard(operator, "|>") {
                let left = left.unwrap_or_else(|| self.infer(first));
                self.pipe(left, right, &mut statements)
            } else {
                let mut call = self.operator(operator);
                call.failed = failed;
                match left {
                    Some(left) => self.checked_argument(&mut call, left),
                    None => self.argument(&mut call, first),
                }
                self.argument(&mut call, right);
                if hoists {
                    self.hoist_last(&mut call, &mut operands);
                }
                call
            };
            failed = call.failed;
            let value = self.finish(call, first.span.to(right.span));
            self.note(value.span, value.ty);
            let cut = (index + 1) % MAX_NESTED == 0 && index + 1 < rest.len();
            left = Some(if cut { self.hoist(value, &mut statements) } else { value });
        }
        if let ([(one, _), (two, _), ..], false) = (rest, failed)
            && let Some(warning) = self.explain().chain([one, two])
        {
            self.warn(warning);
        }
        operands.reverse();
        left.unwrap_or_else(|| self.infer(first)).after(statements).after(operands)
    }

    /// `argument |> function`. The argument is evaluated first, wherever it ends up.
    fn pipe(
        &mut self,
        argument: Expr,
        function: &syntax::Expr,
        statements: &mut Vec<Statement>,
    ) -> Call {
        let mut call = match function.kind {
            syntax::ExprKind::Function(..) | syntax::ExprKind::Cases(_) => {
                let result = self.fresh();
                let ty = self.program.types.arrow(argument.ty, result);
                Call::of(self.expr(
                    function,
                    Expected::new(ty, Because::Scrutinee(argument.span, argument.ty)),
                ))
            }
            _ => self.call(function),
        };
        let stays = self.goes_from_right() || self.is_quiet(&call);
        let argument = if stays { argument } else { self.hoist(argument, statements) };
        self.checked_argument(&mut call, argument);
        call
    }

    /// The operands are checked and evaluated from the left, and then combined from the right.
    pub(super) fn right_chain(&mut self, first: &syntax::Expr, rest: &Operations) -> Expr {
        let end = rest.last().map_or(first.span, |(_, last)| last.span);
        if let Some(connective) = self.connective(rest) {
            let operands = [first].into_iter().chain(rest.iter().map(|(_, operand)| operand));
            return self.logic(connective, operands, first.span.to(end));
        }
        let (mut statements, mut waiting, mut left) = (vec![], vec![], first);
        for (operator, right) in rest {
            let mut call = if self.is_standard(operator, "@@") {
                self.call(left)
            } else {
                let mut call = self.operator(operator);
                self.argument(&mut call, left);
                call
            };
            if rest.len() > MAX_NESTED && !self.goes_from_right() {
                call = self.hoist_call(call, &mut statements);
            }
            let expected = self.parameter(&mut call, right.span.to(end));
            waiting.push((call, expected, left.span.to(end)));
            left = right;
        }
        let errors = self.report.errors;
        let expected = waiting.last().map(|last| last.1).unwrap_or_else(|| self.anything());
        let mut value = self.expr(left, expected);
        for (index, (mut call, expected, span)) in waiting.into_iter().rev().enumerate() {
            if index > 0 && index % MAX_NESTED == 0 {
                value = self.hoist(value, &mut statements);
            }
            call.failed |= self.report.errors > errors;
            self.supply(&mut call, value, expected);
            value = self.finish(call, span);
            self.note(span, value.ty);
        }
        value.after(statements)
    }
}
