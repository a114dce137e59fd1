//! A variable that gets its value later than its scope begins, as a reference to an option.

use super::Translator;
use super::build::{plain_let, plain_match, primitive};
use stilt_core::data::{ConstructorId, DataId};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Arm, Expr, ExprKind, Statement, VarId};
use stilt_core::types::Type;
use stilt_syntax::source::Span;

impl Translator<'_> {
    pub(super) fn new_cell(&mut self, ty: Type) -> VarId {
        let option = self.program.types.data(DataId::OPTION, &[ty]);
        let cell = self.program.types.data(DataId::REF, &[option]);
        self.temporary(cell)
    }

    pub(super) fn empty_cell(&mut self, cell: VarId, span: Span) -> Statement {
        let binder = self.binder(cell, span);
        let kind = ExprKind::Construct(ConstructorId::NONE, vec![]);
        let none = Expr { kind, ty: self.type_part(binder.ty, 0), span };
        let empty = primitive(Primitive::MakeRef, vec![none], binder.ty, span);
        plain_let(binder, empty)
    }

    pub(super) fn fill_cell(&mut self, cell: VarId, value: Expr) -> Statement {
        let span = value.span;
        let operands = vec![self.reference(cell, span), self.some(value)];
        Statement::Do(primitive(Primitive::Assign, operands, Type::UNIT, span))
    }

    pub(super) fn read_cell(&mut self, cell: VarId, ty: Type, span: Span) -> Expr {
        let value = self.temporary(ty);
        let full = self.some_pattern(self.binder(value, span));
        let kind = ExprKind::Field(Box::new(self.reference(cell, span)), 0);
        let contents = Expr { kind, ty: full.ty, span };
        plain_match(contents, vec![Arm::new(full, self.reference(value, span))], ty)
    }
}
