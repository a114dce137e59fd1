//! Which expressions can be evaluated at another time, or again, without anything noticing.

use super::data::{DataId, Role};
use super::primitive::Primitive;
use super::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Program, Statement};
use super::types::Type;

struct Purity<'p> {
    program: &'p Program,
    /// Whether a `match` may lack an arm for its value.
    may_fail: bool,
}

impl Program {
    /// Whether the expression always gives a value, and neither makes, reads nor changes mutable
    /// state.
    pub fn is_value(&self, expr: &Expr) -> bool {
        Purity { program: self, may_fail: false }.expr(expr)
    }

    /// As `is_value`, but it may raise `Match_failure`, if it does so every time.
    pub fn is_repeatable(&self, expr: &Expr) -> bool {
        Purity { program: self, may_fail: true }.expr(expr)
    }

    /// Whether the pattern matches every value, and finds the same parts whenever it looks.
    pub fn is_inert(&self, pattern: &Pattern) -> bool {
        let all = |parts: &[Pattern]| parts.iter().all(|part| self.is_inert(part));
        match &pattern.kind {
            PatternKind::Any | PatternKind::Variable(_) => true,
            PatternKind::Alias(inner, _) => self.is_inert(inner),
            PatternKind::Tuple(parts) => all(parts),
            PatternKind::Construct(id, parts) => {
                let data = &self.data[self.constructors[*id].data];
                (data.role == Some(Role::Package)
                    || !data.extensible && data.constructors().len() == 1)
                    && all(parts)
            }
            PatternKind::Record(fields) => fields
                .iter()
                .all(|(index, part)| self.is_immutable(pattern.ty, *index) && self.is_inert(part)),
            _ => false,
        }
    }

    pub fn is_immutable(&self, record: Type, index: u32) -> bool {
        let fields = self.types.as_data(record).map(|data| self.data[data].fields());
        fields.and_then(|all| all.get(index as usize)).is_some_and(|field| !field.mutable)
    }

    /// Whether the pattern finds the same parts whenever it looks.
    pub fn reads_no_state(&self, pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Record(_) | PatternKind::Array(_) => self.is_inert(pattern),
            _ => pattern.parts().into_iter().all(|part| self.reads_no_state(part)),
        }
    }
}

impl Purity<'_> {
    fn expr(&self, expr: &Expr) -> bool {
        let (program, all) = (self.program, |parts: &[Expr]| parts.iter().all(|it| self.expr(it)));
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Function(..) => true,
            ExprKind::Method(_) => true,
            ExprKind::Tuple(parts)
            | ExprKind::Construct(_, parts)
            | ExprKind::And(parts)
            | ExprKind::Or(parts) => all(parts),
            ExprKind::Primitive(primitive, parts) => is_total(*primitive, parts) && all(parts),
            ExprKind::List(heads, tail) => all(heads) && self.expr(tail),
            ExprKind::Array(elements) => elements.is_empty(),
            ExprKind::Project(tuple, _) => self.expr(tuple),
            ExprKind::Record(data, fields) if program.data[*data].is_lazy() => {
                self.delays_value(*data, &fields[0].1)
            }
            ExprKind::Record(data, fields) => fields.iter().all(|(index, value)| {
                !program.data[*data].fields()[*index as usize].mutable && self.expr(value)
            }),
            ExprKind::Field(record, index) => {
                program.is_immutable(record.ty, *index) && self.expr(record)
            }
            ExprKind::Block(statements, last) => {
                self.expr(last) && statements.iter().all(|first| self.statement(first))
            }
            ExprKind::If(branches, otherwise) => {
                self.expr(otherwise)
                    && branches.iter().all(|(test, then)| self.expr(test) && self.expr(then))
            }
            ExprKind::Match { scrutinee, arms, .. } => {
                let takes_all = |arm: &Arm| arm.guard.is_none() && program.is_inert(&arm.pattern);
                (self.may_fail || arms.iter().any(takes_all))
                    && self.expr(scrutinee)
                    && arms.iter().all(|arm| self.arm(arm))
            }
            ExprKind::Apply(..)
            | ExprKind::Try(..)
            | ExprKind::SetField(..)
            | ExprKind::While(..)
            | ExprKind::For { .. } => false,
        }
    }

    /// Whether the state of a new lazy value holds a value, or will.
    fn delays_value(&self, lazy: DataId, state: &Expr) -> bool {
        let ExprKind::Construct(id, parts) = &state.kind else { return false };
        match parts.first().map(|part| &part.kind) {
            _ if *id == self.program.lazy_states(lazy)[0] => self.expr(state),
            Some(ExprKind::Function(_, body)) => self.expr(body),
            _ => false,
        }
    }

    fn statement(&self, statement: &Statement) -> bool {
        match statement {
            Statement::Let { pattern, value, .. } => {
                self.program.is_inert(pattern) && self.expr(value)
            }
            Statement::Recursive { .. } => true,
            Statement::Do(value) => self.expr(value),
        }
    }

    fn arm(&self, arm: &Arm) -> bool {
        self.program.reads_no_state(&arm.pattern)
            && arm.guard.iter().chain([&arm.body]).all(|part| self.expr(part))
    }
}

fn is_total(primitive: Primitive, operands: &[Expr]) -> bool {
    use Primitive::*;
    match primitive {
        Not | Vacant | Retyped => true,
        Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => {
            [Type::INT, Type::FLOAT, Type::BOOL, Type::CHAR, Type::STRING].contains(&operands[0].ty)
        }
        _ => false,
    }
}
