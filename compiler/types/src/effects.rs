//! Which expressions have no effects, and which patterns cannot fail.

use super::coverage;
use super::data::DataId;
use super::primitive::Primitive;
use super::rules::recursion::is_function;
use super::store::TypeId;
use super::tree::{Arm, Declaration, Expr, ExprKind, Pattern, PatternKind, Program, Statement};

impl Program {
    /// Whether the expression always ends, and neither makes, reads nor changes mutable state.
    pub fn is_value(&self, expr: &Expr) -> bool {
        let all = |parts: &[Expr]| parts.iter().all(|part| self.is_value(part));
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Function(..) => true,
            ExprKind::Tuple(parts)
            | ExprKind::Construct(_, parts)
            | ExprKind::And(parts)
            | ExprKind::Or(parts) => all(parts),
            ExprKind::Primitive(primitive, parts) => self.is_total(*primitive, parts) && all(parts),
            ExprKind::List(heads, tail) => all(heads) && self.is_value(tail),
            ExprKind::Array(elements) => elements.is_empty(),
            ExprKind::Project(tuple, _) => self.is_value(tuple),
            ExprKind::Record(data, fields) if self.data[*data].is_lazy() => {
                self.delays_value(*data, &fields[0].1)
            }
            ExprKind::Record(data, fields) => fields.iter().all(|(index, value)| {
                !self.fields(*data)[*index as usize].mutable && self.is_value(value)
            }),
            ExprKind::Field(record, index) => {
                self.is_immutable(record.ty, *index) && self.is_value(record)
            }
            ExprKind::Block(statements, last) => {
                self.is_value(last) && statements.iter().all(|first| self.only_binds(first))
            }
            ExprKind::If(branches, otherwise) => {
                self.is_value(otherwise)
                    && branches
                        .iter()
                        .all(|(test, then)| self.is_value(test) && self.is_value(then))
            }
            ExprKind::Match { scrutinee, arms, .. } => {
                self.is_value(scrutinee)
                    && arms.iter().all(|arm| self.gives_value(arm))
                    && coverage::of_arms(self, arms).is_exhaustive()
            }
            ExprKind::Apply(..)
            | ExprKind::Try(..)
            | ExprKind::SetField(..)
            | ExprKind::While(..)
            | ExprKind::For { .. } => false,
        }
    }

    /// Whether the pattern matches every value, and finds the same parts whenever it looks.
    pub(super) fn is_inert(&self, pattern: &Pattern) -> bool {
        let all = |parts: &[Pattern]| parts.iter().all(|part| self.is_inert(part));
        match &pattern.kind {
            PatternKind::Any | PatternKind::Variable(_) => true,
            PatternKind::Alias(inner, _) | PatternKind::Rebuilt(inner, _) => self.is_inert(inner),
            PatternKind::Tuple(parts) => all(parts),
            PatternKind::Construct(constructor, parts) => {
                self.variants(self.constructors[*constructor].data).len() == 1 && all(parts)
            }
            PatternKind::Record(fields) => fields
                .iter()
                .all(|(index, part)| self.is_immutable(pattern.ty, *index) && self.is_inert(part)),
            _ => false,
        }
    }

    /// Whether the state of a new lazy value holds a value, or will.
    fn delays_value(&self, lazy: DataId, state: &Expr) -> bool {
        let ExprKind::Construct(id, parts) = &state.kind else { return false };
        match parts.first().map(|part| &part.kind) {
            _ if *id == self.lazy_states(lazy)[0] => self.is_value(state),
            Some(ExprKind::Function(_, body)) => self.is_value(body),
            _ => false,
        }
    }

    fn is_total(&self, primitive: Primitive, operands: &[Expr]) -> bool {
        use Primitive::{Equal, Greater, GreaterEqual, Less, LessEqual, Not, NotEqual};
        match primitive {
            Not | Primitive::Vacant => true,
            Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual => {
                let ty = operands[0].ty;
                let scalars = [DataId::BOOL, DataId::CHAR, DataId::STRING].map(Some);
                self.types.is_number(ty) || scalars.contains(&self.types.as_data(ty))
            }
            _ => false,
        }
    }

    pub(super) fn is_immutable(&self, record: TypeId, index: u32) -> bool {
        let field =
            self.types.as_data(record).and_then(|data| self.fields(data).get(index as usize));
        field.is_some_and(|field| !field.mutable)
    }

    fn only_binds(&self, statement: &Statement) -> bool {
        match statement {
            Statement::Let { pattern, value, .. } => self.is_inert(pattern) && self.is_value(value),
            Statement::Recursive(group) => group.iter().all(|(_, it)| is_function(it)),
            Statement::Declare(it) => {
                matches!(it, Declaration::Types(_) | Declaration::Functor(..))
            }
            Statement::Do(value) => self.is_value(value),
        }
    }

    fn gives_value(&self, arm: &Arm) -> bool {
        self.reads_no_state(&arm.pattern)
            && arm.guard.iter().chain([&arm.body]).all(|part| self.is_value(part))
    }

    fn reads_no_state(&self, pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Record(_) | PatternKind::Array(_) => self.is_inert(pattern),
            PatternKind::Lazy(_) | PatternKind::Exception(_) => false,
            _ => pattern.parts().into_iter().all(|part| self.reads_no_state(part)),
        }
    }
}
