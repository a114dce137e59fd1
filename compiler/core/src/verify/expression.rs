//! Expressions: one rule for each kind.

use super::{Checked, Verifier};
use crate::data::{DataId, Role};
use crate::tree::{Arm, Expr, ExprKind, Literal, Snapshot};
use crate::types::{Type, TypeVar};

pub fn literal_type(literal: &Literal) -> Type {
    match literal {
        Literal::Int(_) => Type::INT,
        Literal::Float(_) => Type::FLOAT,
        Literal::Bool(_) => Type::BOOL,
        Literal::Char(_) => Type::CHAR,
        Literal::String(_) => Type::STRING,
    }
}

impl Verifier<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Checked {
        self.expr_of(expr, expr.ty)
    }

    pub(super) fn expr_of(&mut self, expr: &Expr, ty: Type) -> Checked {
        self.at(expr.span, |it| {
            it.same(expr.ty, ty)?;
            it.in_scope(expr.ty)?;
            it.kind(&expr.kind, expr.ty)
        })
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Checked {
        exprs.iter().try_for_each(|expr| self.expr(expr))
    }

    fn all_of(&mut self, exprs: &[Expr], ty: Type) -> Checked {
        exprs.iter().try_for_each(|expr| self.expr_of(expr, ty))
    }

    fn kind(&mut self, kind: &ExprKind, ty: Type) -> Checked {
        use ExprKind::*;
        match kind {
            Literal(literal) => self.same(literal_type(literal), ty),
            Variable(name) => self.use_at(*name, ty),
            Function(parameters, body) => self.scoped(|it| {
                it.require(!parameters.is_empty(), "a function has no parameter")?;
                let result = parameters.iter().try_fold(ty, |function, &parameter| {
                    let (from, to) = it.arrow(function)?;
                    it.bind_at(parameter, from).map(|()| to)
                })?;
                it.expr_of(body, result)
            }),
            Apply(function, arguments) => self.application(function, arguments, ty),
            Method(_) => self.fault("a method is not called"),
            Primitive(primitive, operands) => {
                self.exprs(operands)?;
                self.primitive(*primitive, operands, ty)
            }
            Block(statements, last) => self.scoped(|it| {
                statements.iter().try_for_each(|statement| it.statement(statement))?;
                it.expr_of(last, ty)
            }),
            If(branches, otherwise) => {
                for (test, then) in branches {
                    self.expr_of(test, Type::BOOL)?;
                    self.expr_of(then, ty)?;
                }
                self.expr_of(otherwise, ty)
            }
            And(operands) | Or(operands) => {
                self.require(!operands.is_empty(), "a connective has no operand")?;
                self.all_of(operands, Type::BOOL)?;
                self.same(Type::BOOL, ty)
            }
            Match { generic, scrutinee, arms, handlers } => {
                self.quantifier(generic)?;
                self.under(generic, |it| it.expr(scrutinee))?;
                self.arms(generic, arms, scrutinee.ty, ty)?;
                self.arms(&[], handlers, Type::EXN, ty)
            }
            Try(body, handlers) => {
                self.expr_of(body, ty)?;
                self.arms(&[], handlers, Type::EXN, ty)
            }
            Tuple(parts) => {
                let types = self.tuple(ty, parts.len())?;
                parts.iter().zip(types).try_for_each(|(part, &ty)| self.expr_of(part, ty))
            }
            Project(tuple, index) => {
                self.expr(tuple)?;
                self.same(self.component(tuple.ty, *index)?, ty)
            }
            Construct(id, fields) => {
                self.exprs(fields)?;
                self.constructs(*id, fields.iter().map(|field| field.ty), ty)
            }
            List(heads, tail) => {
                self.all_of(heads, self.arguments(ty, DataId::LIST)?[0])?;
                self.expr_of(tail, ty)
            }
            Array(items) => self.all_of(items, self.arguments(ty, DataId::ARRAY)?[0]),
            Record(data, fields) => self.record(*data, fields, ty),
            Field(record, index) => {
                self.expr(record)?;
                self.field(record.ty, *index, ty).map(drop)
            }
            SetField(record, index, value) => {
                self.expr(record)?;
                self.expr(value)?;
                let field = self.field(record.ty, *index, value.ty)?;
                self.require(field.mutable, "an immutable field is set")?;
                self.same(Type::UNIT, ty)
            }
            While(test, body) => {
                self.expr_of(test, Type::BOOL)?;
                self.expr(body)?;
                self.same(Type::UNIT, ty)
            }
            For { index, from, to, body, .. } => self.scoped(|it| {
                it.expr_of(from, Type::INT)?;
                it.expr_of(to, Type::INT)?;
                it.bind_at(*index, Type::INT)?;
                it.expr(body)?;
                it.same(Type::UNIT, ty)
            }),
        }
    }

    fn application(&mut self, function: &Expr, arguments: &[Expr], ty: Type) -> Checked {
        self.require(!arguments.is_empty(), "an application has no argument")?;
        self.require(!matches!(function.kind, ExprKind::Apply(..)), "an application is applied")?;
        if let ExprKind::Method(_) = function.kind {
            let object = self
                .program
                .types
                .as_data(arguments[0].ty)
                .and_then(|it| self.program.data[it].role);
            self.require(object == Some(Role::Object), "a method is called on no object")?;
        } else {
            self.expr(function)?;
        }
        let result = arguments.iter().try_fold(function.ty, |function, argument| {
            let (from, to) = self.arrow(function)?;
            self.expr_of(argument, from).map(|()| to)
        })?;
        self.same(result, ty)
    }

    fn record(&mut self, data: DataId, fields: &[(u32, Expr)], ty: Type) -> Checked {
        let (arguments, declared) = (self.arguments(ty, data)?, self.program.data[data].fields());
        let mut indices: Vec<_> = fields.iter().map(|field| field.0 as usize).collect();
        indices.sort_unstable();
        let is_whole = !fields.is_empty() && indices.into_iter().eq(0..declared.len());
        self.require(is_whole, "a record does not have each field once")?;
        fields.iter().try_for_each(|(_, value)| self.expr(value))?;
        let pairs = fields.iter().map(|(index, value)| (declared[*index as usize].ty, value.ty));
        self.parts_fit(data, arguments, pairs)
    }

    fn arms(&mut self, generic: &[TypeVar], arms: &[Arm], matched: Type, ty: Type) -> Checked {
        let snapshots = arms.iter().filter(|arm| arm.snapshot.is_some());
        self.require(snapshots.count() <= 1, "a match has two snapshots")?;
        self.scoped(|it| arms.iter().try_for_each(|arm| it.arm(generic, arm, matched, ty)))
    }

    fn arm(&mut self, generic: &[TypeVar], arm: &Arm, matched: Type, ty: Type) -> Checked {
        if let Some(snapshot) = &arm.snapshot {
            self.under(generic, |it| it.snapshot(snapshot, matched))?;
        }
        self.scoped(|it| {
            let quantifier = generic.first().copied();
            it.under(generic, |it| it.binding_pattern(&arm.pattern, matched, quantifier))?;
            arm.guard.iter().try_for_each(|guard| it.expr_of(guard, Type::BOOL))?;
            it.expr_of(&arm.body, ty)
        })
    }

    fn snapshot(&mut self, snapshot: &Snapshot, matched: Type) -> Checked {
        self.bind_at(snapshot.subject, matched)?;
        snapshot.parts.iter().try_for_each(|(name, read)| {
            self.expr(read)?;
            self.bind_at(*name, read.ty)
        })
    }
}
