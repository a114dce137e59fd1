//! Small pieces of typed tree.

use super::Checker;
use crate::store::TypeId;
use crate::tree::{Arm, Expr, ExprKind, Literal, Pattern, PatternKind, Statement, VarId, Variable};
use stilt_syntax::source::Span;
use stilt_syntax::tree::Name;

impl Expr {
    pub(super) fn new(kind: ExprKind, ty: TypeId, span: Span) -> Self {
        Self { kind, ty, span }
    }

    pub(super) fn unit(span: Span) -> Self {
        Self::new(ExprKind::Tuple(vec![]), TypeId::UNIT, span)
    }

    pub(super) fn int(value: u32, span: Span) -> Self {
        Self::new(ExprKind::Literal(Literal::Int(value.into())), TypeId::INT, span)
    }

    pub(super) fn string(text: &str, span: Span) -> Self {
        Self::new(ExprKind::Literal(Literal::String(text.as_bytes().into())), TypeId::STRING, span)
    }

    /// Stands in for an expression whose error is reported. It is never run.
    pub(super) fn failed(ty: TypeId, span: Span) -> Self {
        Self { ty, ..Self::unit(span) }
    }

    /// The expression after the statements, if there are any.
    pub(super) fn after(self, statements: Vec<Statement>) -> Self {
        if statements.is_empty() {
            return self;
        }
        let (ty, span) = (self.ty, self.span);
        Self::new(ExprKind::Block(statements, Box::new(self)), ty, span)
    }

    /// Where the value comes from: the last expression of a block.
    pub(crate) fn tail_span(&self) -> Span {
        match &self.kind {
            ExprKind::Block(_, last) => last.tail_span(),
            _ => self.span,
        }
    }
}

impl Arm {
    pub(super) fn new(pattern: Pattern, body: Expr) -> Self {
        Self { pattern, guard: None, body }
    }
}

impl Checker<'_> {
    pub fn new_variable(&mut self, name: &Name, ty: TypeId) -> VarId {
        let variable =
            self.program.variables.push(Variable { name: name.text.clone(), ty, member_of: None });
        if !self.in_library {
            self.environment.binders[variable] = Some(name.span);
        }
        variable
    }

    pub(super) fn temporary(&mut self, ty: TypeId) -> VarId {
        self.program.variables.push(Variable { name: "t".into(), ty, member_of: None })
    }

    pub(super) fn reference(&self, variable: VarId, span: Span) -> Expr {
        Expr::new(ExprKind::Variable(variable), self.program.variables[variable].ty, span)
    }

    pub(super) fn binder(&self, variable: VarId, span: Span) -> Pattern {
        let ty = self.program.variables[variable].ty;
        Pattern { kind: PatternKind::Variable(variable), ty, span }
    }

    pub(super) fn tuple_of(&mut self, parts: Vec<Expr>, span: Span) -> Expr {
        let types: Vec<_> = parts.iter().map(|part| part.ty).collect();
        Expr::new(ExprKind::Tuple(parts), self.program.types.tuple(&types), span)
    }
}
