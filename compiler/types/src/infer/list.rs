//! List syntax for a program's own `[]` and `( :: )`. It is rewritten as constructors, each of
//! which is then selected as any other is.

use super::Checker;
use crate::data::DataId;
use crate::store::TypeId;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Expr, ExprKind, Name, Path, Pattern, PatternKind};

/// Such a list is as deep as it is long.
const MAX_ELEMENTS: usize = 2_000;

fn constructor(is_empty: bool, span: Span) -> Path {
    Name { text: if is_empty { "[]" } else { "::" }.into(), span }.into()
}

impl Checker<'_> {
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
