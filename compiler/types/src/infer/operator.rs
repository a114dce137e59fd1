//! Chains of operators. Each operator is a call, and `x |> f a` and `f a @@ x` are `f a x`.

use super::call::Call;
use super::erasure::is_inferred;
use super::{Because, Checker, Expected, Home};
use crate::modules::Reader;
use crate::primitive::Primitive;
use crate::resolve::{Meaning, Space};
use crate::store::TypeId;
use crate::tree::{Expr, ExprKind, Link, Literal, Operand};
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Name};

type Operations = [(Name, syntax::Expr)];

/// The values that a chain has passed on so far, each with how the next link takes it.
#[derive(Default)]
struct Chain(Vec<(Expr, Operand)>);

impl Chain {
    /// Makes a value, which has the type of its parameter, the next argument of the call.
    fn pass(&mut self, value: Expr, operand: Operand, call: &mut Call) {
        call.push(Expr::new(ExprKind::Previous, value.ty, value.span));
        self.0.push((value, operand));
    }

    fn end(self, last: Expr) -> Expr {
        if self.0.is_empty() {
            return last;
        }
        let (ty, span) = (last.ty, last.span);
        let (mut values, operands): (Vec<_>, Vec<_>) = self.0.into_iter().unzip();
        let first = Box::new(values.remove(0));
        let links = values.into_iter().chain([last]).zip(operands);
        let links = links.map(|(value, operand)| Link { value, operand }).collect();
        Expr::new(ExprKind::Chain(first, links), ty, span)
    }
}

impl Checker<'_> {
    pub(super) fn prefix(&mut self, operator: &Name, operand: &syntax::Expr, span: Span) -> Expr {
        // Where `-` is for ints only, `-(1.5)` is still a literal.
        if let syntax::ExprKind::Literal(Literal::Float(x)) = operand.kind
            && self.is_ocaml()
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

    pub(super) fn left_chain(&mut self, first: &syntax::Expr, rest: &Operations) -> Expr {
        let (mut chain, mut left, mut failed) = (Chain::default(), None, false);
        for (operator, right) in rest {
            let call = if self.is_standard(operator, "|>") {
                let (mut call, value) = match left {
                    Some(left) => self.pipe(left, right),
                    None => self.first_pipe(first, right),
                };
                chain.pass(value, Operand::Piped, &mut call);
                call
            } else {
                let mut call = self.operator(operator);
                call.failed = failed;
                match left {
                    Some(left) => {
                        let expected = self.parameter(&mut call, left.span);
                        let value = self.supplied(&mut call, left, expected);
                        chain.pass(value, Operand::Left, &mut call);
                    }
                    None => self.argument(&mut call, first),
                }
                self.argument(&mut call, right);
                call
            };
            failed = call.failed;
            let value = self.finish(call, first.span.to(right.span));
            self.note(value.span, value.ty);
            left = Some(value);
        }
        if let ([(one, _), (two, _), ..], false) = (rest, failed)
            && let Some(warning) = self.explain().chain([one, two])
        {
            self.warn(warning);
        }
        chain.end(left.unwrap_or_else(|| self.infer(first)))
    }

    /// As in OCaml, a function that has a type of its own says what is expected of the argument.
    fn first_pipe(&mut self, argument: &syntax::Expr, function: &syntax::Expr) -> (Call, Expr) {
        if !is_inferred(function) {
            let argument = self.infer(argument);
            return self.pipe(argument, function);
        }
        let mut call = self.call(function);
        let expected = self.parameter(&mut call, argument.span);
        let value = self.watching(&mut call, |checker| checker.passed(argument, expected));
        (call, value)
    }

    /// The call for `argument |> function`, and the argument as that takes it.
    fn pipe(&mut self, argument: Expr, function: &syntax::Expr) -> (Call, Expr) {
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
        let expected = self.parameter(&mut call, argument.span);
        let value = match is_inferred(function) {
            true => self.supplied(&mut call, argument, expected),
            false => self.watching(&mut call, |checker| checker.require(argument, expected)),
        };
        (call, value)
    }

    /// The operands are checked from the left, and then combined from the right.
    pub(super) fn right_chain(&mut self, first: &syntax::Expr, rest: &Operations) -> Expr {
        let end = rest.last().map_or(first.span, |(_, last)| last.span);
        if let Some(connective) = self.connective(rest) {
            let operands = [first].into_iter().chain(rest.iter().map(|(_, operand)| operand));
            return self.logic(connective, operands, first.span.to(end));
        }
        let (mut waiting, mut left) = (vec![], first);
        for (operator, right) in rest {
            let mut call = if self.is_standard(operator, "@@") {
                self.call(left)
            } else {
                let mut call = self.operator(operator);
                self.argument(&mut call, left);
                call
            };
            let expected = self.parameter(&mut call, right.span.to(end));
            waiting.push((call, expected, left.span.to(end)));
            left = right;
        }
        let (errors, mut chain, mut right) = (self.report.errors, Chain::default(), None);
        for (mut call, expected, span) in waiting.into_iter().rev() {
            match right {
                Some(right) => {
                    let value = self.supplied(&mut call, right, expected);
                    chain.pass(value, Operand::Right, &mut call);
                }
                None => call.push(self.passed(left, expected)),
            }
            call.failed |= self.report.errors > errors;
            let value = self.finish(call, span);
            self.note(span, value.ty);
            right = Some(value);
        }
        chain.end(right.unwrap_or_else(|| self.infer(left)))
    }

    /// The value of an operator, as the parameter of the next takes it.
    fn supplied(&mut self, call: &mut Call, value: Expr, expected: Expected) -> Expr {
        let value = self.without_optionals(value, expected.ty);
        self.watching(call, |checker| checker.require(value, expected))
    }
}
