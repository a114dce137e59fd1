//! Applications. A call is built up one argument at a time.

use super::label::Gap;
use super::{Because, Checker, Expected};
use crate::Typing;
use crate::primitive::Primitive;
use crate::store::{TypeId, View};
use crate::tree::{Expr, ExprKind, Statement};
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

enum Callee {
    Value(ExprKind),
    External(Primitive),
}

pub struct Call {
    callee: Callee,
    /// The type and the span of the callee.
    pub(super) function: (TypeId, Span),
    /// In the order of the parameters.
    pub(super) arguments: Vec<Expr>,
    /// The type and the span of the call so far.
    pub(super) result: (TypeId, Span),
    /// The parameters that are skipped so far. The type of the call starts with them.
    pub(super) gaps: Vec<Gap>,
    /// Where the next argument goes, if not last.
    pub(super) reserved: Option<usize>,
    /// The arguments may not be in the order that they are written in.
    pub(super) has_labels: bool,
    /// An argument has an error. More complaints about this call would be about the same mistake.
    pub failed: bool,
}

impl Call {
    fn new(callee: Callee, ty: TypeId, span: Span) -> Self {
        Self {
            callee,
            function: (ty, span),
            arguments: vec![],
            result: (ty, span),
            gaps: vec![],
            reserved: None,
            has_labels: false,
            failed: false,
        }
    }

    pub fn of_primitive(primitive: Primitive, ty: TypeId, span: Span) -> Self {
        Self::new(Callee::External(primitive), ty, span)
    }

    pub fn of(function: Expr) -> Self {
        match function.kind {
            ExprKind::Apply(callee, arguments) => {
                Self { arguments, result: (function.ty, function.span), ..Self::of(*callee) }
            }
            kind => Self::new(Callee::Value(kind), function.ty, function.span),
        }
    }

    pub fn push(&mut self, argument: Expr) {
        match self.reserved.take() {
            Some(slot) => self.arguments[slot] = argument,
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
            syntax::ExprKind::Apply(inner, arguments) => {
                let mut call = self.call(inner);
                self.arguments(&mut call, inner.span, arguments);
                // `&&` and `||` stop early only if they are given both sides at once.
                if let (Callee::External(op @ (Primitive::And | Primitive::Or)), [_]) =
                    (&call.callee, &call.arguments[..])
                {
                    let (ty, span) = call.function;
                    call.callee = Callee::Value(self.primitive_function(*op, ty, span).kind);
                }
                call
            }
            _ => Call::of(self.infer(function)),
        };
        call.result.1 = function.span;
        self.note(function.span, call.result.0);
        call
    }

    /// Passes the arguments of one application, whose function stands at `start`.
    fn arguments(&mut self, call: &mut Call, start: Span, arguments: &[syntax::Expr]) {
        if self.involves_labels(call, arguments) {
            return self.labelled_arguments(call, arguments);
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
                let arrow = self.program.types.arrow(parameter, result);
                let applied = if so_far_span.start < span.start {
                    so_far_span.to(span)
                } else {
                    span.to(so_far_span)
                };
                if !call.failed
                    && !self.suggest(so_far, arrow, applied)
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
                    self.report.blind |= self.explain().misreading(so_far_span, span).is_some();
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
        let errors = self.report.errors;
        call.push(self.expr(argument, expected));
        call.failed |= self.report.errors > errors;
    }

    /// As `argument`, for one that is checked already.
    pub(super) fn checked_argument(&mut self, call: &mut Call, argument: Expr) {
        let expected = self.parameter(call, argument.span);
        self.supply(call, argument, expected);
    }

    /// Passes a checked argument for a parameter that `parameter` gave.
    pub(super) fn supply(&mut self, call: &mut Call, argument: Expr, expected: Expected) {
        let errors = self.report.errors;
        call.push(self.require(argument, expected));
        call.failed |= self.report.errors > errors;
    }

    /// Whether evaluating the function and the arguments so far has no effects.
    pub(super) fn is_quiet(&self, call: &Call) -> bool {
        matches!(
            call.callee,
            Callee::External(_) | Callee::Value(ExprKind::Variable(_) | ExprKind::Function(..))
        ) && call.arguments.iter().all(|argument| self.program.is_value(argument))
    }

    /// Evaluates the function and the arguments so far among the statements.
    pub(super) fn hoist_call(&mut self, call: Call, statements: &mut Vec<Statement>) -> Call {
        let call = self.keep_written_order(call, statements);
        let mut call = self.hoist_callee(call, statements);
        call.arguments =
            call.arguments.into_iter().map(|part| self.hoist(part, statements)).collect();
        call
    }

    pub(super) fn hoist_callee(&mut self, mut call: Call, statements: &mut Vec<Statement>) -> Call {
        if let Callee::Value(kind) = call.callee {
            let function = Expr::new(kind, call.function.0, call.function.1);
            call.callee = Callee::Value(self.hoist(function, statements).kind);
        }
        call
    }

    /// Evaluates the last argument among the statements.
    pub(super) fn hoist_last(&mut self, call: &mut Call, statements: &mut Vec<Statement>) {
        let last = call.arguments.pop().map(|last| self.hoist(last, statements));
        call.arguments.extend(last);
    }

    pub(super) fn finish(&mut self, call: Call, span: Span) -> Expr {
        let mut statements = vec![];
        let call = self.keep_written_order(call, &mut statements);
        let value = match call.gaps.is_empty() || call.failed {
            true => self.applied(call, span),
            false => self.close_gaps(call, &mut statements, span),
        };
        value.after(statements)
    }

    /// The callee, applied to the arguments as they stand.
    pub(super) fn applied(&mut self, call: Call, span: Span) -> Expr {
        let Call { callee, function: (ty, function_span), mut arguments, .. } = call;
        let function = match callee {
            Callee::Value(kind) => Expr::new(kind, ty, function_span),
            Callee::External(primitive) if arguments.len() < primitive.arity() => {
                self.primitive_function(primitive, ty, function_span)
            }
            Callee::External(primitive) => {
                let extra = arguments.split_off(primitive.arity());
                let result = self.result_after(ty, arguments.len());
                let operands = std::mem::replace(&mut arguments, extra);
                Expr::new(operation(primitive, operands), result, span)
            }
        };
        let kind = match arguments.is_empty() {
            true => function.kind,
            false => ExprKind::Apply(Box::new(function), arguments),
        };
        Expr::new(kind, if call.failed { self.fresh() } else { call.result.0 }, span)
    }

    /// `fun a b -> primitive a b`
    fn primitive_function(&mut self, primitive: Primitive, ty: TypeId, span: Span) -> Expr {
        let (mut parameters, mut result) = (vec![], ty);
        for _ in 0..primitive.arity() {
            let (parameter, rest) = self.arrow_parts(result);
            parameters.push(self.temporary(parameter));
            result = rest;
        }
        let operands =
            parameters.iter().map(|&parameter| self.reference(parameter, span)).collect();
        let body = Expr::new(operation(primitive, operands), result, span);
        Expr::new(ExprKind::Function(parameters, Box::new(body)), ty, span)
    }

    pub(super) fn result_after(&self, function: TypeId, arguments: usize) -> TypeId {
        (0..arguments).fold(function, |ty, _| self.arrow_parts(ty).1)
    }

    /// Only after an error is the type not a function's.
    pub(super) fn arrow_parts(&self, ty: TypeId) -> (TypeId, TypeId) {
        match self.program.types.view(ty) {
            View::Arrow(parameter, result) => (parameter, result),
            _ => (ty, ty),
        }
    }
}
