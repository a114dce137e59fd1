//! Patterns, and the variables they bind.

use super::list::{as_constructor_patterns, constant_pattern_name};
use super::{Because, Checker, Expected};
use crate::data::{ConstructorId, DataId};
use crate::store::{Equation, MAX_DEPTH, TypeId};
use crate::tree::{Pattern, PatternKind, VarId};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Name, PatternKind as Syntax};

pub const HANDLER: Expected = Expected {
    ty: TypeId::EXN,
    because: Because::Rule("a handler matches exceptions, which have type `exn`"),
};

/// The state of checking one whole pattern.
#[derive(Default)]
pub struct Bound {
    pub variables: Vec<(Name, VarId)>,
    /// The parts that have an annotation, with its type.
    pub annotated: FxHashMap<Span, TypeId>,
    /// What it shows for the rest of its arm.
    pub equations: Vec<Equation>,
    /// Where it stands, if it cannot bring in new types there.
    pub without_types: Option<&'static str>,
    /// The same for modules.
    pub without_modules: Option<&'static str>,
    /// Whether the current part may be an `exception` pattern.
    may_catch: bool,
    /// Every name so far, where it first stood, and whether the current sides of the enclosing
    /// or-patterns have bound it.
    names: FxHashMap<Rc<str>, (VarId, Span, bool)>,
    /// How many list cells enclose the current part.
    cells: usize,
}

impl Checker<'_> {
    pub(super) fn pattern(
        &mut self,
        pattern: &syntax::Pattern,
        expected: Expected,
        bound: &mut Bound,
    ) -> Pattern {
        let span = pattern.span;
        self.note(span, expected.ty);
        let may_catch = bound.may_catch;
        bound.may_catch &=
            matches!(pattern.kind, Syntax::Or(_) | Syntax::Open(..) | Syntax::Annotated(..));
        let (kind, ty) = match &pattern.kind {
            kind if let Some(path) =
                self.own_constant(constant_pattern_name(kind), span, expected.ty) =>
            {
                self.constructor_pattern(&path, None, span, expected, bound)
            }
            Syntax::Any => (PatternKind::Any, expected.ty),
            Syntax::Tag(name, argument) => {
                self.tag_pattern(name, argument.as_deref(), span, expected, bound)
            }
            Syntax::Tags(path) => self.tags_pattern(path, span, expected),
            Syntax::Unpack(name) => (self.unpack_pattern(name, expected, bound), expected.ty),
            Syntax::Abstract(_, inner) => self.enclosed(inner, expected, bound),
            Syntax::Variable(name) => {
                (PatternKind::Variable(self.bind(name, expected.ty, bound)), expected.ty)
            }
            Syntax::Alias(inner, name) => (self.alias(inner, name, expected, bound), expected.ty),
            Syntax::Literal(literal) => match self.literal(literal, expected.ty) {
                (syntax::Literal::Sized(_, n), ty) => {
                    let kind = PatternKind::Literal(syntax::Literal::Int(n));
                    (PatternKind::Record(vec![(0, Pattern { kind, ty: TypeId::INT, span })]), ty)
                }
                (literal, ty) => (PatternKind::Literal(literal), ty),
            },
            Syntax::Range(first, last) => (PatternKind::Range(*first, *last), TypeId::CHAR),
            Syntax::Tuple(parts) => self.tuple_pattern(parts, span, expected, bound),
            Syntax::Construct(path, argument) => {
                self.constructor_pattern(path, argument.as_deref(), span, expected, bound)
            }
            Syntax::Cons(heads, tail) => {
                self.list_pattern(heads, Some(tail), span, expected, bound)
            }
            Syntax::List(_, elements) => self.list_pattern(elements, None, span, expected, bound),
            Syntax::Array(elements) => self.array_pattern(elements, span, expected, bound),
            Syntax::Record(fields) => self.record_pattern(fields, span, expected, bound),
            Syntax::Or(sides) => (self.or_pattern(sides, expected, bound), expected.ty),
            Syntax::Lazy(inner) => self.lazy_pattern(inner, span, expected, bound),
            Syntax::Exception(inner) if may_catch => {
                (PatternKind::Exception(Box::new(self.pattern(inner, HANDLER, bound))), expected.ty)
            }
            Syntax::Exception(inner) => self.misplaced_exception(inner, span, expected, bound),
            Syntax::Open(path, inner) => self.scoped(|checker| {
                let module = checker.lookup_module(path);
                checker.open(module);
                checker.enclosed(inner, expected, bound)
            }),
            Syntax::Labelled(..) => unreachable!("only a parameter has a label"),
            Syntax::Annotated(inner, ty) => {
                let annotated = self.annotation(ty);
                self.require_pattern(annotated.ty, ty.span, expected);
                let inner = self.pattern(inner, annotated, bound);
                bound.annotated.insert(inner.span, annotated.ty);
                bound.may_catch = may_catch;
                return inner;
            }
        };
        bound.may_catch = may_catch;
        let pattern = Pattern { kind, ty, span };
        if !self.is_refining(&pattern) {
            self.require_pattern(ty, span, expected);
        }
        pattern
    }

    /// The pattern of a `let` or a parameter.
    pub(super) fn lone_pattern(
        &mut self,
        pattern: &syntax::Pattern,
        mut expected: Expected,
        bound: &mut Bound,
    ) -> Pattern {
        let (assumed, tagged) =
            (self.program.types.assumed(), self.begin_tags([pattern], &mut expected));
        let pattern = self.pattern(pattern, expected, bound);
        bound.equations = self.program.types.forget(assumed);
        self.end_tags(tagged, &[&pattern]);
        pattern
    }

    fn enclosed(
        &mut self,
        inner: &syntax::Pattern,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        let inner = self.pattern(inner, expected, bound);
        (inner.kind, inner.ty)
    }

    /// Binds the variables of a part of a pattern that has an error.
    pub(super) fn failed_pattern(&mut self, pattern: &syntax::Pattern, bound: &mut Bound) {
        let anything = self.anything();
        self.pattern(pattern, anything, bound);
    }

    fn misplaced_exception(
        &mut self,
        inner: &syntax::Pattern,
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        let error = Diagnostic::error("an `exception` pattern cannot stand here")
            .label(span, "it can only start an arm of a `match`");
        self.error(error);
        self.failed_pattern(inner, bound);
        (PatternKind::Any, expected.ty)
    }

    pub(super) fn bind(&mut self, name: &Name, ty: TypeId, bound: &mut Bound) -> VarId {
        let known = bound.names.get(&name.text).copied();
        let (variable, first, taken) =
            known.unwrap_or_else(|| (self.new_variable(name, ty), name.span, false));
        if taken {
            let error = Diagnostic::error(format!(
                "`{}` is bound twice in this pattern",
                name.text
            ))
            .label(name.span, "again here")
            .label(first, "first here")
            .hint("to ask for equal parts, use two names and a guard, as in `(a, b) when a = b`");
            self.error(error);
            return variable;
        }
        let earlier = self.program.variables[variable].ty;
        self.require_pattern(
            ty,
            name.span,
            Expected::new(earlier, Because::Sibling(first, "side", earlier)),
        );
        bound.names.insert(name.text.clone(), (variable, first, true));
        bound.variables.push((name.clone(), variable));
        variable
    }

    fn alias(
        &mut self,
        inner: &syntax::Pattern,
        name: &Name,
        expected: Expected,
        bound: &mut Bound,
    ) -> PatternKind {
        let inner = Box::new(self.pattern(inner, expected, bound));
        let general = self.general_type(&inner, bound);
        self.note(name.span, general.unwrap_or(expected.ty));
        match general {
            Some(ty) => PatternKind::Rebuilt(inner, self.bind(name, ty, bound)),
            None => {
                // Under an equation, the annotation says which of two types is meant.
                let ty = bound.annotated.get(&inner.span).copied().unwrap_or(expected.ty);
                PatternKind::Alias(inner, self.bind(name, ty, bound))
            }
        }
    }

    fn tuple_pattern(
        &mut self,
        parts: &[syntax::Pattern],
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        let (ty, types) = self.tuple_instance(parts.len(), expected.ty, span);
        let parts =
            parts.iter().zip(types).map(|(part, ty)| self.pattern(part, expected.part(ty), bound));
        (PatternKind::Tuple(parts.collect()), ty)
    }

    fn array_pattern(
        &mut self,
        elements: &[syntax::Pattern],
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        let (ty, arguments) = self.instance(DataId::ARRAY, expected.ty, span);
        let elements =
            elements.iter().map(|part| self.pattern(part, expected.part(arguments[0]), bound));
        (PatternKind::Array(elements.collect()), ty)
    }

    /// In the typed tree a list pattern is as deep as it is long.
    fn list_pattern(
        &mut self,
        heads: &[syntax::Pattern],
        tail: Option<&syntax::Pattern>,
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        if self.is_own_list(heads.len(), span, expected.ty) {
            return self.enclosed(&as_constructor_patterns(heads, tail, span), expected, bound);
        }
        let (ty, arguments) = self.instance(DataId::LIST, expected.ty, span);
        bound.cells += heads.len();
        let too_long = bound.cells > MAX_DEPTH as usize;
        let heads = heads.iter().map(|head| self.pattern(head, expected.part(arguments[0]), bound));
        let heads: Vec<_> = heads.collect();
        let tail = match tail {
            Some(tail) => self.pattern(tail, expected.part(ty), bound),
            None => Pattern { kind: PatternKind::Construct(ConstructorId::NIL, vec![]), ty, span },
        };
        bound.cells -= heads.len();
        if too_long {
            let title = format!("a list pattern is longer than the limit of {MAX_DEPTH} elements");
            self.error(Diagnostic::error(title).label(span, "compare the list with `=` instead"));
            return (PatternKind::Any, ty);
        }
        let cons = |tail, head| Pattern {
            kind: PatternKind::Construct(ConstructorId::CONS, vec![head, tail]),
            ty,
            span,
        };
        (heads.into_iter().rev().fold(tail, cons).kind, ty)
    }

    fn or_pattern(
        &mut self,
        sides: &[syntax::Pattern],
        expected: Expected,
        bound: &mut Bound,
    ) -> PatternKind {
        let start = bound.variables.len();
        let mut typed: Vec<Pattern> = vec![];
        let mut all: Vec<(Name, VarId)> = vec![];
        for side in sides {
            let side = self.assuming(|checker| checker.pattern(side, expected, bound));
            let mut own = bound.variables.split_off(start);
            // A type that one side names means nothing after it.
            own.retain(|(name, id)| bound.names.get(&name.text).is_some_and(|it| it.0 == *id));
            if let Some((name, _)) = all.iter().find(|(name, _)| !bound.names[&name.text].2) {
                self.report_one_sided(name, side.span);
            }
            bound.mark(&all, false);
            let extra: Vec<_> =
                own.iter().filter(|(name, _)| bound.names[&name.text].2).cloned().collect();
            if let (Some(first), Some((name, _))) = (typed.first(), extra.first()) {
                self.report_one_sided(name, first.span);
            }
            bound.mark(&extra, false);
            all.extend(extra);
            typed.push(side);
        }
        bound.mark(&all, true);
        bound.variables.extend(all);
        PatternKind::Or(typed)
    }

    fn report_one_sided(&mut self, name: &Name, other_side: Span) {
        let error = Diagnostic::error(format!("`{}` is bound on only one side of `|`", name.text))
            .label(other_side, "not bound here")
            .label(name.span, "bound here")
            .hint("bind the same names on every side, or write separate arms");
        self.error(error);
    }
}

impl Bound {
    /// For the pattern of an arm.
    pub fn of_arm(may_catch: bool) -> Self {
        Self { may_catch, ..Self::default() }
    }

    fn mark(&mut self, variables: &[(Name, VarId)], taken: bool) {
        for (name, _) in variables {
            self.names.entry(name.text.clone()).and_modify(|entry| entry.2 = taken);
        }
    }
}
