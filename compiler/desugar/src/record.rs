//! The forms that end as records and constructors: `{ r with … }`, `lazy`, `1L`, and `assert`.

use super::Translator;
use super::build::{after, int, primitive, tuple_of, unit};
use stilt_core::data::{ConstructorId, DataId};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, Literal};
use stilt_core::types::Type;
use stilt_syntax::source::{Location, Span};
use stilt_syntax::tree::Width;
use stilt_types::tree as typed;

pub fn sized(width: Width, n: i64, span: Span) -> ExprKind {
    ExprKind::Record(DataId::sized(width), vec![(0, int(n, span))])
}

impl Translator<'_> {
    pub(super) fn fields(&mut self, fields: &[(u32, typed::Expr)]) -> Vec<(u32, Expr)> {
        fields.iter().map(|(index, value)| (*index, self.expr(value))).collect()
    }

    /// The base is evaluated first, and the fields that it keeps are read from it.
    pub(super) fn update(
        &mut self,
        data: DataId,
        base: &typed::Expr,
        given: &[(u32, typed::Expr)],
        ty: Type,
        span: Span,
    ) -> Expr {
        let (mut base, mut statements) = (self.expr(base), vec![]);
        self.hoist(&mut base, &mut statements);
        let mut kept: Vec<_> = self.record_fields(data, ty).into_iter().map(Some).collect();
        given.iter().for_each(|(index, _)| kept[*index as usize] = None);
        let read = |(index, ty): (u32, Option<Type>)| {
            let kind = ExprKind::Field(Box::new(base.clone()), index);
            Some((index, Expr { kind, ty: ty?, span: base.span }))
        };
        let mut fields = self.fields(given);
        fields.extend((0..).zip(kept).filter_map(read));
        after(statements, self.ordered(Expr { kind: ExprKind::Record(data, fields), ty, span }))
    }

    /// The library's record, whose one field has the value or a function to make it.
    pub(super) fn lazy(
        &mut self,
        data: DataId,
        body: &typed::Expr,
        ty: Type,
        span: Span,
    ) -> ExprKind {
        let value = self.expr(body);
        self.lazy_of(data, value, !body.needs_no_delay(), ty, span)
    }

    pub(super) fn lazy_of(
        &mut self,
        data: DataId,
        value: Expr,
        is_delayed: bool,
        ty: Type,
        span: Span,
    ) -> ExprKind {
        let [forced, delayed] = self.program.lazy_states(data);
        let kind = if is_delayed {
            let ty = self.program.types.function(&[Type::UNIT], value.ty);
            let kind = ExprKind::Function(vec![self.temporary(Type::UNIT)], Box::new(value));
            ExprKind::Construct(delayed, vec![Expr { kind, ty, span }])
        } else {
            ExprKind::Construct(forced, vec![value])
        };
        ExprKind::Record(data, vec![(0, Expr { kind, ty: self.record_fields(data, ty)[0], span })])
    }

    /// The file, the line and the column, as an exception holds them.
    pub(super) fn place(&mut self, span: Span) -> Expr {
        let Location { file, line, column } = self.sources.location(span);
        let file = Expr {
            kind: ExprKind::Literal(Literal::String(file.as_bytes().into())),
            ty: Type::STRING,
            span,
        };
        tuple_of(
            &mut self.program.types,
            vec![file, int(line.into(), span), int(column.into(), span)],
            span,
        )
    }

    pub(super) fn assertion(&mut self, test: &typed::Expr, ty: Type, span: Span) -> Expr {
        let place = self.place(span);
        let kind = ExprKind::Construct(ConstructorId::ASSERT_FAILURE, vec![place]);
        let failure =
            primitive(Primitive::Raise, vec![Expr { kind, ty: Type::EXN, span }], ty, span);
        if test.is_false() {
            return failure;
        }
        Expr { kind: ExprKind::If(vec![(self.expr(test), unit(span))], failure.into()), ty, span }
    }
}
