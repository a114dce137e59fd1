//! A program's own `[]`, `( :: )`, `()`, `true` and `false`. Their syntax is rewritten as
//! constructors, each of which is then selected as any other is.

use super::{Checker, Home};
use crate::data::DataId;
use crate::resolve::Space;
use crate::store::{TypeId, View};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Expr, ExprKind, Literal, Name, Path, Pattern, PatternKind};

/// Such a list is as deep as it is long.
const MAX_ELEMENTS: usize = 2_000;

fn constructor(is_empty: bool, span: Span) -> Path {
    Name { text: if is_empty { "[]" } else { "::" }.into(), span }.into()
}

pub fn constant_name(expr: &ExprKind) -> Option<&'static str> {
    match expr {
        ExprKind::Literal(Literal::Bool(truth)) => Some(if *truth { "true" } else { "false" }),
        ExprKind::Tuple(none) if none.is_empty() => Some("()"),
        _ => None,
    }
}

pub fn constant_pattern_name(pattern: &PatternKind) -> Option<&'static str> {
    match pattern {
        PatternKind::Literal(literal @ Literal::Bool(_)) => {
            constant_name(&ExprKind::Literal(literal.clone()))
        }
        PatternKind::Tuple(none) if none.is_empty() => Some("()"),
        _ => None,
    }
}

impl Checker<'_> {
    /// The constructor of the program's that `()`, `true` or `false` means here, if it does.
    pub(super) fn own_constant(
        &self,
        name: Option<&str>,
        span: Span,
        expected: TypeId,
    ) -> Option<Path> {
        let name = Name { text: name?.into(), span };
        let is_own = match self.program.types.view(expected) {
            View::Data(DataId::BOOL, _) | View::Tuple([]) => false,
            View::Data(data, _) if self.member(data, &name).is_some() => true,
            _ => self.names().has(&Home::Scope, Space::Constructor, &name.text),
        };
        is_own.then(|| name.into())
    }

    /// Whether list syntax with so many elements means a type of the program's here.
    pub(super) fn is_own_list(&mut self, elements: usize, span: Span, expected: TypeId) -> bool {
        let selected = self.select_constructor(&constructor(elements == 0, span), expected);
        let is_own = selected.is_some_and(|id| self.program.constructors[id].data != DataId::LIST);
        if is_own && elements > MAX_ELEMENTS {
            let title = format!("a list of this type passes the limit of {MAX_ELEMENTS} elements");
            self.error(Diagnostic::error(title).label(span, "build it from an ordinary list"));
        }
        is_own && elements <= MAX_ELEMENTS
    }
}

pub fn as_constructors(heads: &[Expr], tail: Option<&Expr>, span: Span) -> Expr {
    let empty = || Expr { kind: ExprKind::Construct(constructor(true, span), None), span };
    heads.iter().rev().fold(tail.cloned().unwrap_or_else(empty), |tail, head| {
        let span = head.span.to(span);
        let pair = Expr { kind: ExprKind::Tuple(vec![head.clone(), tail]), span };
        Expr { kind: ExprKind::Construct(constructor(false, span), Some(Box::new(pair))), span }
    })
}

pub fn as_constructor_patterns(heads: &[Pattern], tail: Option<&Pattern>, span: Span) -> Pattern {
    let empty = || Pattern { kind: PatternKind::Construct(constructor(true, span), None), span };
    heads.iter().rev().fold(tail.cloned().unwrap_or_else(empty), |tail, head| {
        let span = head.span.to(span);
        let pair = Box::new(Pattern { kind: PatternKind::Tuple(vec![head.clone(), tail]), span });
        Pattern { kind: PatternKind::Construct(constructor(false, span), Some(pair)), span }
    })
}
