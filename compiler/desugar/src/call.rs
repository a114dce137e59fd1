//! Applications. Labels end here: a call that skips a parameter becomes a function that takes it.

use super::Translator;
use super::build::{after, unit};
use std::mem::replace;
use stilt_core::data::ConstructorId;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, Statement, VarId};
use stilt_core::types::Type;
use stilt_syntax::source::Span;
use stilt_types::tree::{self as typed, ExprKind as Typed};

enum Callee {
    /// The call has all its operands, and perhaps more arguments.
    Primitive(Primitive),
    Function(Expr),
}

/// A call whose parts are translated, but not yet put together.
pub struct Call {
    callee: Callee,
    /// In the order of the parameters.
    arguments: Vec<Expr>,
    /// The indices of the arguments in their written order, if that may be another.
    written: Vec<u32>,
    /// The variables that stand for the skipped parameters among the arguments.
    gaps: Vec<VarId>,
    /// How many arguments are passed before the skipped ones come.
    immediate: usize,
    /// Where the value of the link before goes, in a chain.
    previous: Option<usize>,
    ty: Type,
    span: Span,
}

impl Call {
    pub fn give_previous(&mut self, value: Expr) {
        self.arguments[self.previous.expect("a link has the one before as an argument")] = value;
    }

    /// The parts that OCaml evaluates before the link before, in its order.
    pub fn before_previous_in_ocaml(&mut self) -> Vec<&mut Expr> {
        let count = self.arguments.len();
        let previous = self.previous.unwrap_or(count);
        let place = self.written.iter().position(|&index| index as usize == previous);
        let later = count.saturating_sub(place.unwrap_or(previous) + 1);
        self.parts().into_iter().rev().take(later).collect()
    }

    /// The function and the arguments, as they are written.
    pub fn parts(&mut self) -> Vec<&mut Expr> {
        let mut rest: Vec<_> = self.arguments.iter_mut().map(Some).collect();
        let written = self.written.iter().filter_map(|&index| rest[index as usize].take());
        let mut parts: Vec<_> = written.collect();
        parts.extend(rest.into_iter().flatten());
        match &mut self.callee {
            Callee::Function(function) => parts.insert(0, function),
            Callee::Primitive(primitive) if is_connective(*primitive) => parts.clear(),
            Callee::Primitive(_) => {}
        }
        parts
    }
}

/// Whether it is `&&` or `||`, which may not evaluate an operand at all.
fn is_connective(primitive: Primitive) -> bool {
    matches!(primitive, Primitive::And | Primitive::Or)
}

/// A primitive with all its operands.
fn operation(primitive: Primitive, operands: Vec<Expr>) -> ExprKind {
    match primitive {
        Primitive::And => ExprKind::And(operands),
        Primitive::Or => ExprKind::Or(operands),
        _ => ExprKind::Primitive(primitive, operands),
    }
}

impl Translator<'_> {
    pub(super) fn call(&mut self, expr: &typed::Expr) -> Call {
        let (mut written, mut immediate) = (vec![], 0);
        let (callee, given) = match &expr.kind {
            Typed::Primitive(primitive, operands) => (Callee::Primitive(*primitive), operands),
            Typed::And(operands) => (Callee::Primitive(Primitive::And), operands),
            Typed::Or(operands) => (Callee::Primitive(Primitive::Or), operands),
            Typed::Apply(function, arguments) => match function.kind {
                Typed::External(primitive)
                    if arguments.len() > primitive.arity() && !is_connective(primitive) =>
                {
                    (Callee::Primitive(primitive), arguments)
                }
                _ => (Callee::Function(self.expr(function)), arguments),
            },
            Typed::Labelled(call) => {
                (written, immediate) = (call.written.clone(), call.immediate);
                (Callee::Function(self.expr(&call.function)), &call.arguments)
            }
            _ => unreachable!("it is no call"),
        };
        let (mut gaps, mut previous) = (vec![], None);
        let arguments = given.iter().enumerate().map(|(index, argument)| match argument.kind {
            Typed::Omitted => {
                let ty = self.ty(argument.ty);
                gaps.push(self.temporary(ty));
                self.reference(gaps[gaps.len() - 1], argument.span)
            }
            Typed::Previous => {
                previous = Some(index);
                unit(argument.span)
            }
            _ => self.expr(argument),
        });
        let (arguments, ty, span) = (arguments.collect(), self.ty(expr.ty), expr.span);
        Call { callee, arguments, written, gaps, immediate, previous, ty, span }
    }

    pub(super) fn finish(&mut self, mut call: Call) -> Expr {
        let mut statements = vec![];
        if self.needs_temporaries(&call) {
            let from_right = self.follows_ocaml(call.span);
            let mut parts = call.parts();
            if from_right {
                parts.reverse();
            }
            self.hoist_effects(parts, &mut statements);
        }
        let Call { callee, mut arguments, gaps, immediate, ty, span, .. } = call;
        let function = match callee {
            Callee::Function(function) => function,
            Callee::Primitive(primitive) => {
                let count =
                    if is_connective(primitive) { arguments.len() } else { primitive.arity() };
                let extra = arguments.split_off(count);
                let kind = operation(primitive, replace(&mut arguments, extra));
                let ty = self.function_of(&arguments, ty);
                self.ordered(Expr { kind, ty, span })
            }
        };
        if gaps.is_empty() {
            return after(statements, self.apply(function, arguments, ty, span));
        }
        let (mut later, result) = (arguments.split_off(immediate), self.result(ty, gaps.len()));
        let partial = self.function_of(&later, result);
        let mut function = self.apply(function, arguments, partial, span);
        self.hoist(&mut function, &mut statements);
        later.iter_mut().for_each(|argument| self.hoist(argument, &mut statements));
        let body = Box::new(self.apply(function, later, result, span));
        after(statements, Expr { kind: ExprKind::Function(gaps, body), ty, span })
    }

    /// Whether it takes temporaries to evaluate the arguments as written, and before any is passed.
    fn needs_temporaries(&self, call: &Call) -> bool {
        let has_effects = |&&index: &&u32| !self.program.is_value(&call.arguments[index as usize]);
        !call.gaps.is_empty() || !call.written.iter().filter(has_effects).is_sorted()
    }

    fn apply(&mut self, function: Expr, arguments: Vec<Expr>, ty: Type, span: Span) -> Expr {
        let kind = match function.kind {
            _ if arguments.is_empty() => return function,
            ExprKind::Apply(inner, mut earlier) => {
                earlier.extend(arguments);
                ExprKind::Apply(inner, earlier)
            }
            _ => ExprKind::Apply(Box::new(function), arguments),
        };
        self.ordered(Expr { kind, ty, span })
    }

    /// `fun a b -> primitive a b`
    pub(super) fn primitive_function(
        &mut self,
        primitive: Primitive,
        ty: Type,
        span: Span,
    ) -> Expr {
        let (mut parameters, mut result) = (vec![], ty);
        for _ in 0..primitive.arity() {
            parameters.push(self.temporary(self.type_part(result, 0)));
            result = self.type_part(result, 1);
        }
        let operands = parameters.iter().map(|&it| self.reference(it, span)).collect();
        let body = Expr { kind: operation(primitive, operands), ty: result, span };
        Expr { kind: ExprKind::Function(parameters, self.ordered(body).into()), ty, span }
    }

    /// `let f = function in fun x -> f None None x`, with `count` times `None`.
    pub(super) fn without_optionals(&mut self, mut function: Expr, count: usize) -> Expr {
        let (mut ty, span) = (function.ty, function.span);
        let (mut statements, mut arguments) = (vec![], vec![]);
        for _ in 0..count {
            let kind = ExprKind::Construct(ConstructorId::NONE, vec![]);
            arguments.push(Expr { kind, ty: self.type_part(ty, 0), span });
            ty = self.type_part(ty, 1);
        }
        let parameter = self.temporary(self.type_part(ty, 0));
        arguments.push(self.reference(parameter, span));
        self.hoist(&mut function, &mut statements);
        let body = Box::new(self.apply(function, arguments, self.type_part(ty, 1), span));
        after(statements, Expr { kind: ExprKind::Function(vec![parameter], body), ty, span })
    }

    /// What a function gives for this many arguments.
    fn result(&self, function: Type, arguments: usize) -> Type {
        (0..arguments).fold(function, |ty, _| self.type_part(ty, 1))
    }

    /// The type of what gives `result` for these arguments.
    fn function_of(&mut self, arguments: &[Expr], result: Type) -> Type {
        let parameters: Vec<_> = arguments.iter().map(|argument| argument.ty).collect();
        self.program.types.function(&parameters, result)
    }

    /// Evaluates among the statements, in this order, the parts that are not values.
    pub(super) fn hoist_effects(&mut self, parts: Vec<&mut Expr>, out: &mut Vec<Statement>) {
        for part in parts {
            if !self.program.is_value(part) {
                self.hoist(part, out);
            }
        }
    }
}
