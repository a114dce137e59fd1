//! Applications. A call is built up one argument at a time.

use super::label::Gap;
use super::{Because, Checker, Expected};
use crate::Typing;
use crate::primitive::Primitive;
use crate::store::{Label, TypeId, View};
use crate::tree::{Expr, ExprKind, Labelled};
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

pub struct Call {
    callee: ExprKind,
    /// The type and the span of the callee.
    pub(super) function: (TypeId, Span),
    /// In the order of the parameters.
    pub(super) arguments: Vec<Expr>,
    /// As in [`Labelled`].
    pub(super) written: Vec<u32>,
    /// The type and the span of the call so far.
    pub(super) result: (TypeId, Span),
    /// The parameters that are skipped so far. The type of the call starts with them.
    pub(super) gaps: Vec<Gap>,
    /// Where the next argument goes, if not last.
    pub(super) reserved: Option<usize>,
    /// A primitive that is the callee may take its operands directly.
    is_direct: bool,
    /// An argument has an error. More complaints about this call would be about the same mistake.
    pub failed: bool,
}

impl Call {
    pub fn of(Expr { kind, ty, span }: Expr) -> Self {
        if let ExprKind::Apply(callee, arguments) = kind {
            let written = (0..arguments.len() as u32).collect();
            return Self {
                arguments,
                written,
                result: (ty, span),
                is_direct: false,
                ..Self::of(*callee)
            };
        }
        Self {
            callee: kind,
            function: (ty, span),
            arguments: vec![],
            written: vec![],
            result: (ty, span),
            gaps: vec![],
            reserved: None,
            is_direct: true,
            failed: false,
        }
    }

    pub fn push(&mut self, argument: Expr) {
        let slot = self.reserved.take().unwrap_or(self.arguments.len());
        self.written.push(slot as u32);
        self.set(slot, argument);
    }

    /// Fills the slot of a parameter that has been met, or the next one.
    pub(super) fn set(&mut self, slot: usize, argument: Expr) {
        match self.arguments.get_mut(slot) {
            Some(place) => *place = argument,
            None => self.arguments.push(argument),
        }
    }

    pub(super) fn expects(&self, parameter: TypeId) -> Expected {
        Expected::new(parameter, Because::Argument(self.function.1, self.function.0))
    }
}

/// A primitive with all its operands.
pub fn operation(primitive: Primitive, operands: Vec<Expr>) -> ExprKind {
    match primitive {
        Primitive::And => ExprKind::And(operands),
        Primitive::Or => ExprKind::Or(operands),
        _ => ExprKind::Primitive(primitive, operands),
    }
}

impl Checker<'_> {
    /// A variable, or an application.
    pub(super) fn application(&mut self, expr: &syntax::Expr) -> Expr {
        let call = self.call(expr);
        self.finish(call, expr.span)
    }

    /// Starts a call with `function`, and with its own arguments if it is an application.
    pub(super) fn call(&mut self, function: &syntax::Expr) -> Call {
        let mut call = match &function.kind {
            syntax::ExprKind::Variable(path) => self.named(path, function.span),
            syntax::ExprKind::Apply(inner, arguments)
                if let [argument] = &arguments[..]
                    && let Some(pair) = self.place_of(inner, argument) =>
            {
                Call::of(pair)
            }
            syntax::ExprKind::Apply(inner, arguments) => {
                let mut call = self.call(inner);
                self.arguments(&mut call, inner.span, arguments);
                // `&&` and `||` stop early only if they are given both sides at once.
                let is_connective =
                    matches!(call.callee, ExprKind::External(Primitive::And | Primitive::Or));
                call.is_direct &= !is_connective || call.arguments.len() != 1;
                call
            }
            _ => Call::of(self.infer(function)),
        };
        call.result.1 = function.span;
        self.note(function.span, call.result.0);
        call
    }

    /// Passes the arguments of one application, whose function stands at `start`.
    pub(super) fn arguments(&mut self, call: &mut Call, start: Span, arguments: &[syntax::Expr]) {
        if self.involves_labels(call, arguments) {
            let earlier = call.written.len();
            self.labelled_arguments(call, arguments);
            if self.is_ocaml() {
                call.written[earlier..].sort_unstable();
            }
            return;
        }
        for (index, argument) in arguments.iter().enumerate() {
            self.argument(call, argument);
            if index + 1 < arguments.len() {
                call.result.1 = start.to(argument.span);
                self.note(call.result.1, call.result.0);
            }
        }
    }

    /// What the call expects of its next argument, which stands at `span`.
    pub(super) fn parameter(&mut self, call: &mut Call, span: Span) -> Expected {
        if !self.is_positional(call, 1) {
            return self.reserve(call, span);
        }
        let (so_far, so_far_span) = call.result;
        let (parameter, result) = match self.program.types.view(so_far) {
            View::Arrow(parameter, result) if !call.failed => (parameter, result),
            _ => {
                let (parameter, result) = (self.fresh(), self.fresh());
                let arrow = self.program.types.guessed_arrow(Label::Positional, parameter, result);
                let applied = if so_far_span.start < span.start {
                    so_far_span.to(span)
                } else {
                    span.to(so_far_span)
                };
                if !call.failed
                    && !self.try_unify(so_far, arrow, applied)
                    && self.typing != Typing::Untyped
                {
                    let (function, taken) = (call.function, call.arguments.len());
                    self.error_with(|checker| {
                        checker.explain().application(function, taken, call.result, span)
                    });
                    self.notes
                        .iter_mut()
                        .for_each(|notes| _ = notes.expected.insert(so_far_span, arrow));
                    // In a program that is misread, names are not where they belong.
                    self.report.hides_unknown_names |=
                        self.explain().misreading(so_far_span, span).is_some();
                    call.failed = true;
                }
                (parameter, result)
            }
        };
        call.result.0 = result;
        call.expects(parameter)
    }

    pub(super) fn argument(&mut self, call: &mut Call, argument: &syntax::Expr) {
        let expected = self.parameter(call, argument.span);
        let argument = self.watching(call, |checker| checker.passed(argument, expected));
        call.push(argument);
    }

    /// Checks an argument. If that has an error, the call has failed.
    pub(super) fn watching(
        &mut self,
        call: &mut Call,
        check: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let errors = self.report.errors;
        let argument = check(self);
        call.failed |= self.report.errors > errors;
        argument
    }

    pub(super) fn finish(&mut self, call: Call, span: Span) -> Expr {
        let (immediate, ty) = (self.immediate(&call), call.result.0);
        let Call { callee, function, arguments, written, gaps, is_direct, failed, .. } = call;
        let function = Expr::new(callee, function.0, function.1);
        let kind = match function.kind {
            _ if !gaps.is_empty() || !written.is_sorted() => {
                ExprKind::Labelled(Box::new(Labelled { function, arguments, written, immediate }))
            }
            kind if arguments.is_empty() => kind,
            ExprKind::External(primitive) if is_direct && arguments.len() == primitive.arity() => {
                operation(primitive, arguments)
            }
            _ => ExprKind::Apply(Box::new(function), arguments),
        };
        Expr::new(kind, if failed { self.fresh() } else { ty }, span)
    }
}
