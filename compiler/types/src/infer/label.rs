//! Labelled and optional arguments: which parameter each one is for.
//!
//! Arguments are put in the order of the parameters, and an optional one becomes `Some` or `None`.

use super::call::Call;
use super::{Checker, Expected};
use crate::Typing;
use crate::data::{ConstructorId, DataId};
use crate::store::{Label, TypeId};
use crate::tree::{Expr, ExprKind};
use std::collections::VecDeque;
use std::mem::take;
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

/// A parameter that a call has skipped.
#[derive(Clone, Copy)]
pub struct Gap {
    slot: usize,
    label: Label,
    ty: TypeId,
}

/// An argument as it is written, and its index in the application.
#[derive(Clone, Copy)]
struct Given {
    index: usize,
    label: Label,
    span: Span,
}

/// An argument, and the parameter that it is for.
struct Pairing {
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
        _ => named(label.name()),
    }
}

fn none(option: TypeId, span: Span) -> Expr {
    Expr::new(ExprKind::Construct(ConstructorId::NONE, vec![]), option, span)
}

impl Checker<'_> {
    pub(super) fn label(&mut self, label: Option<&syntax::Label>) -> Label {
        let Some(syntax::Label { name, optional }) = label else { return Label::Positional };
        let name = self.program.types.label_name(&name.text);
        if *optional { Label::Optional(name) } else { Label::Required(name) }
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
        call.gaps.is_empty() && arrows.all(|arrow| arrow.0 == Label::Positional)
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
        let (places, mut written) = (self.places(call, given), vec![0; arguments.len()]);
        for Pairing { given, slot, label, ty } in places {
            written[given.index] = slot as u32;
            let value = split(&arguments[given.index]).1;
            call.arguments[slot] = if label.is_optional() && !given.label.is_optional() {
                let value =
                    self.passed(value, call.expects(self.program.types.as_written(label, ty)));
                Expr::new(ExprKind::Construct(ConstructorId::SOME, vec![value]), ty, given.span)
            } else {
                self.passed(value, call.expects(ty))
            };
        }
        call.written.extend(written);
        call.failed |= self.report.errors > errors;
    }

    /// Reserves the place of one argument without a label, and gives what is expected of it.
    pub(super) fn reserve(&mut self, call: &mut Call, span: Span) -> Expected {
        let given = Given { index: 0, label: Label::Positional, span };
        let Pairing { slot, ty, .. } = self.places(call, [given].into()).remove(0);
        call.reserved = Some(slot);
        call.expects(ty)
    }

    /// Goes through the parameters until every argument has one.
    fn places(&mut self, call: &mut Call, mut waiting: VecDeque<Given>) -> Vec<Pairing> {
        let by_position = self.omits_labels(call.result.0, &waiting);
        let (mut earlier, mut rest) = (take(&mut call.gaps).into_iter(), call.result.0);
        let (mut places, mut is_guessed) = (vec![], false);
        while let Some(&first) = waiting.front() {
            is_guessed |= self.program.types.is_guessed(rest);
            if is_guessed {
                self.require_same_order(call, rest, first);
            }
            let known = self.program.types.as_arrow(rest).filter(|_| !call.failed);
            let (label, ty, result) = known.unwrap_or_else(|| self.new_arrow(call, rest, first));
            let slot = earlier.next().map_or(call.arguments.len(), |gap| gap.slot);
            let chosen = choose(&waiting, label, by_position).and_then(|at| waiting.remove(at));
            let argument = if let Some(given) = chosen {
                places.push(Pairing { given, slot, label, ty });
                Expr::failed(ty, given.span)
            } else if label.is_optional() && choose(&waiting, Label::Positional, false).is_some() {
                none(ty, first.span)
            } else {
                call.gaps.push(Gap { slot, label, ty });
                Expr::new(ExprKind::Omitted, ty, first.span)
            };
            call.set(slot, argument);
            rest = result;
        }
        call.result.0 = call.gaps.iter().rfold(rest, |result, gap| {
            self.program.types.labelled_arrow(gap.label, gap.ty, result)
        });
        call.gaps.extend(earlier);
        places
    }

    /// Whether the application has no labels, and all the arguments that the function can need.
    fn omits_labels(&self, function: TypeId, given: &VecDeque<Given>) -> bool {
        let types = &self.program.types;
        given.iter().all(|given| given.label == Label::Positional)
            && types.arrows(function).filter(|arrow| !arrow.0.is_optional()).count() == given.len()
            && !types.is_unknown(types.final_result(function))
    }

    /// Refuses an argument that is not for the next parameter of `rest`.
    fn require_same_order(&mut self, call: &mut Call, rest: TypeId, given: Given) {
        let next = self.program.types.as_arrow(rest).filter(|_| !call.failed);
        if next.is_some_and(|next| next.0 != given.label) {
            self.error_with(|checker| checker.explain().label_order(call.function, given.span));
            call.failed = true;
        }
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
        let arrow = self.program.types.guessed_arrow(label, parameter, result);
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
            self.try_unify(rest, arrow, span);
        } else if self.typing != Typing::Untyped {
            self.error_with(|it| it.explain().wrong_label(function, &skipped, label, span));
        }
        call.failed |= self.report.errors > errors;
        (label, parameter, result)
    }

    /// How many arguments do not wait for the skipped parameters: those before the first of them,
    /// unless they are all optional.
    pub(super) fn immediate(&self, call: &Call) -> usize {
        let Some(&Gap { slot, .. }) = call.gaps.first() else { return call.arguments.len() };
        let mut before = self.program.types.arrows(call.function.0).take(slot);
        if before.all(|arrow| arrow.0.is_optional()) { 0 } else { slot }
    }
}
