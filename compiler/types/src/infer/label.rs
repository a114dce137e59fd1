//! Labelled and optional arguments: which parameter each one is for.
//!
//! Labels end here. Arguments are put in the order of the parameters, an optional one becomes
//! `Some` or `None`, and a call that skips a parameter becomes a function that takes it.

use super::call::Call;
use super::{Checker, Expected};
use crate::Typing;
use crate::data::{ConstructorId, DataId};
use crate::scope::{Meaning, Space};
use crate::store::{Label, TypeId};
use crate::tree::{Expr, ExprKind, Statement, VarId};
use std::collections::VecDeque;
use std::mem::take;
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

/// A parameter that a call has skipped. The variable stands among the arguments in its place.
#[derive(Clone, Copy)]
pub struct Gap {
    slot: usize,
    label: Label,
    variable: VarId,
}

/// An argument as it is written, and its index in the application.
#[derive(Clone, Copy)]
struct Given {
    index: usize,
    label: Label,
    span: Span,
}

/// The parameter that an argument is for.
struct Place {
    given: Given,
    slot: usize,
    label: Label,
    ty: TypeId,
}

fn split(argument: &syntax::Expr) -> (Option<&syntax::Label>, &syntax::Expr) {
    match &argument.kind {
        syntax::ExprKind::Labelled(label, value) => (Some(label), value),
        _ => (None, argument),
    }
}

/// Which of the waiting arguments is for a parameter with this label.
fn choose(waiting: &VecDeque<Given>, label: Label, by_position: bool) -> Option<usize> {
    let named = |name| waiting.iter().position(|given| given.label.name() == name);
    match label {
        Label::Required(_) if by_position => Some(0),
        Label::Lenient(_) => named(label.name()).or_else(|| named(None)),
        _ => named(label.name()),
    }
}

fn none(option: TypeId, span: Span) -> Expr {
    Expr::new(ExprKind::Construct(ConstructorId::NONE, vec![]), option, span)
}

impl Checker<'_> {
    /// The library writes `~_name` for a label that callers may do without.
    pub(super) fn label(&mut self, label: Option<&syntax::Label>) -> Label {
        let Some(syntax::Label { name, optional }) = label else { return Label::Positional };
        let types = &mut self.program.types;
        match name.text.strip_prefix('_') {
            _ if *optional => Label::Optional(types.label_name(&name.text)),
            Some(name) if self.in_library => Label::Lenient(types.label_name(name)),
            _ => Label::Required(types.label_name(&name.text)),
        }
    }

    /// The type of a parameter that is written `l:ty` or `?l:ty`.
    pub(super) fn parameter_type(&mut self, label: Label, ty: TypeId) -> TypeId {
        if label.is_optional() { self.program.types.data(DataId::OPTION, &[ty]) } else { ty }
    }

    pub(super) fn fresh_parameter(&mut self, label: Label) -> TypeId {
        let ty = self.fresh();
        self.parameter_type(label, ty)
    }

    /// Whether the next `count` arguments, if they have no labels, simply follow those so far.
    pub(super) fn is_positional(&self, call: &Call, count: usize) -> bool {
        let mut arrows = self.program.types.arrows(call.result.0).take(count);
        call.gaps.is_empty() && arrows.all(|arrow| arrow.0.takes_positional())
    }

    pub(super) fn involves_labels(&self, call: &Call, arguments: &[syntax::Expr]) -> bool {
        arguments.iter().any(|argument| split(argument).0.is_some())
            || !self.is_positional(call, arguments.len())
    }

    /// Checks the arguments of one application, in the order of their parameters as OCaml does.
    pub(super) fn labelled_arguments(&mut self, call: &mut Call, arguments: &[syntax::Expr]) {
        let given = arguments.iter().enumerate().map(|(index, argument)| Given {
            index,
            label: self.label(split(argument).0),
            span: argument.span,
        });
        let (given, errors) = (given.collect(), self.report.errors);
        for Place { given, slot, label, ty } in self.places(call, given) {
            let value = split(&arguments[given.index]).1;
            call.arguments[slot] = if label.is_optional() && !given.label.is_optional() {
                let value =
                    self.expr(value, call.expects(self.program.types.as_written(label, ty)));
                Expr::new(ExprKind::Construct(ConstructorId::SOME, vec![value]), ty, given.span)
            } else {
                self.expr(value, call.expects(ty))
            };
        }
        call.failed |= self.report.errors > errors;
    }

    /// Reserves the place of one argument without a label, and gives what is expected of it.
    pub(super) fn reserve(&mut self, call: &mut Call, span: Span) -> Expected {
        let given = Given { index: 0, label: Label::Positional, span };
        let Place { slot, ty, .. } = self.places(call, [given].into()).remove(0);
        call.reserved = Some(slot);
        call.expects(ty)
    }

    /// Goes through the parameters until every argument has one.
    fn places(&mut self, call: &mut Call, mut waiting: VecDeque<Given>) -> Vec<Place> {
        let by_position = self.omits_labels(call.result.0, &waiting);
        let (mut earlier, mut rest) = (take(&mut call.gaps).into_iter(), call.result.0);
        let mut places = vec![];
        while let Some(&first) = waiting.front() {
            let known = self.program.types.as_arrow(rest).filter(|_| !call.failed);
            let (label, ty, result) = known.unwrap_or_else(|| self.new_arrow(call, rest, first));
            let slot = earlier.next().map_or(call.arguments.len(), |gap| gap.slot);
            let chosen = choose(&waiting, label, by_position).and_then(|at| waiting.remove(at));
            let argument = if let Some(given) = chosen {
                places.push(Place { given, slot, label, ty });
                Expr::failed(ty, given.span)
            } else if label.is_optional() && choose(&waiting, Label::Positional, false).is_some() {
                none(ty, first.span)
            } else {
                let variable = self.temporary(ty);
                call.gaps.push(Gap { slot, label, variable });
                self.reference(variable, first.span)
            };
            match call.arguments.get_mut(slot) {
                Some(place) => *place = argument,
                None => call.arguments.push(argument),
            }
            rest = result;
        }
        call.result.0 = call.gaps.iter().rfold(rest, |result, gap| {
            let parameter = self.program.variables[gap.variable].ty;
            self.program.types.labelled_arrow(gap.label, parameter, result)
        });
        call.gaps.extend(earlier);
        call.has_labels = true;
        places
    }

    /// Whether the application has no labels, and all the arguments that the function can need.
    fn omits_labels(&self, function: TypeId, given: &VecDeque<Given>) -> bool {
        let types = &self.program.types;
        given.iter().all(|given| given.label == Label::Positional)
            && types.arrows(function).filter(|arrow| !arrow.0.is_optional()).count() == given.len()
            && !types.is_unknown(types.final_result(function))
    }

    /// Makes `rest`, which is not known to be a function, one that takes the argument as written.
    fn new_arrow(
        &mut self,
        call: &mut Call,
        rest: TypeId,
        given: Given,
    ) -> (Label, TypeId, TypeId) {
        let Given { label, span, .. } = given;
        let (parameter, result) = (self.fresh_parameter(label), self.fresh());
        let arrow = self.program.types.labelled_arrow(label, parameter, result);
        let (function, errors) = (call.function, self.report.errors);
        let skipped: Vec<_> = call.gaps.iter().map(|gap| gap.label).collect();
        if call.failed {
            return (label, parameter, result);
        }
        if self.typing == Typing::Untyped && label != Label::Positional {
            self.error_with(|checker| checker.explain().untyped_label(span));
        } else if self.program.types.is_unknown(rest) {
            let warning = self.explain().stray_label(function.1, &skipped, label, span);
            warning.into_iter().for_each(|warning| self.warn(warning));
            self.suggest(rest, arrow, span);
        } else if self.typing != Typing::Untyped {
            self.error_with(|it| it.explain().wrong_label(function, &skipped, label, span));
        }
        call.failed |= self.report.errors > errors;
        (label, parameter, result)
    }

    /// Whether it takes temporaries to evaluate the arguments as written, and before any is passed.
    fn needs_temporaries(&self, call: &Call) -> bool {
        let with_effects = call.arguments.iter().filter(|part| !self.program.is_value(part));
        !self.program.as_ocaml
            && (!call.gaps.is_empty() || !with_effects.is_sorted_by_key(|part| part.span.start))
    }

    /// Evaluates among the statements what would otherwise be evaluated out of its written order.
    pub(super) fn keep_written_order(
        &mut self,
        call: Call,
        statements: &mut Vec<Statement>,
    ) -> Call {
        if !call.has_labels || call.failed || !self.needs_temporaries(&call) {
            return call;
        }
        let mut call = self.hoist_callee(call, statements);
        let mut arguments: Vec<_> = call.arguments.iter_mut().collect();
        arguments.retain(|argument| !self.program.is_value(argument));
        arguments.sort_by_key(|argument| argument.span.start);
        for argument in arguments {
            let value = std::mem::replace(argument, Expr::unit(argument.span));
            *argument = self.hoist(value, statements);
        }
        call
    }

    /// A function of the parameters that the call has skipped. The arguments before the first of
    /// them are passed at once, unless they are all optional.
    pub(super) fn close_gaps(
        &mut self,
        mut call: Call,
        statements: &mut Vec<Statement>,
        span: Span,
    ) -> Expr {
        let (ty, gaps) = (call.result.0, take(&mut call.gaps));
        let types = &self.program.types;
        let waits = types.arrows(call.function.0).take(gaps[0].slot).all(|it| it.0.is_optional());
        let later = call.arguments.split_off(if waits { 0 } else { gaps[0].slot });
        call.result.0 = self.result_after(call.function.0, call.arguments.len());
        let function = self.applied(call, span);
        let function = Box::new(self.hoist(function, statements));
        let later = later.into_iter().map(|argument| self.hoist(argument, statements)).collect();
        let body =
            Expr::new(ExprKind::Apply(function, later), self.result_after(ty, gaps.len()), span);
        let parameters = gaps.iter().map(|gap| gap.variable).collect();
        Expr::new(ExprKind::Function(parameters, Box::new(body)), ty, span)
    }

    /// Programs may use `Hashtbl.create` and `rebuild` as functions of one argument, wherever they like.
    fn is_plain_by_default(&self, function: &Expr) -> bool {
        let ExprKind::Variable(variable) = function.kind else { return false };
        let is_it = |name| {
            self.names().in_library_module("Hashtbl", Space::Value, name)
                == Some(Meaning::Variable(variable))
        };
        !self.program.as_ocaml && !self.in_library && (is_it("create") || is_it("rebuild"))
    }

    /// Where a function without labels is expected, `f` stands for `fun x -> f x`, which leaves out
    /// the optional arguments before `x`. Without types, that is so everywhere.
    pub(super) fn without_optionals(&mut self, function: Expr, expected: TypeId) -> Expr {
        let (types, span) = (&self.program.types, function.span);
        let optionals = || types.arrows(function.ty).take_while(|arrow| arrow.0.is_optional());
        let Some((_, _, ty)) = optionals().last() else { return function };
        let is_plain = |ty| types.as_arrow(ty).is_some_and(|arrow| arrow.0.takes_positional());
        let is_wanted = is_plain(expected)
            || self.typing == Typing::Untyped
            || types.is_unknown(expected) && self.is_plain_by_default(&function);
        let mut arguments: Vec<_> = optionals().map(|arrow| none(arrow.1, span)).collect();
        if !is_wanted || !(is_plain(ty) || types.is_unknown(ty) && self.suggest(ty, expected, span))
        {
            return function;
        }
        let (parameter, result) = self.arrow_parts(ty);
        let (variable, mut statements) = (self.temporary(parameter), vec![]);
        arguments.push(self.reference(variable, span));
        // What is written as a function must stay one, since `let rec` counts on that.
        let function = Box::new(match function.kind {
            ExprKind::Function(..) => function,
            _ => self.hoist(function, &mut statements),
        });
        let body = Box::new(Expr::new(ExprKind::Apply(function, arguments), result, span));
        Expr::new(ExprKind::Function(vec![variable], body), ty, span).after(statements)
    }
}
