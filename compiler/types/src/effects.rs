//! Which expressions have no effects or change no state, and which patterns cannot fail.
//!
//! A generalised value is evaluated once for each type it is used at, so only an expression
//! that cannot tell how often or when it runs may be generalised in full.

use super::coverage;
use super::data::DataId;
use super::primitive::Primitive;
use super::store::TypeId;
use super::tree::{
    Arm, Declaration, Expr, ExprKind, Pattern, PatternKind, Program, Statement, VarId,
};
use super::visit;
use rustc_hash::FxHashMap;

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
            PatternKind::Alias(inner, _) => self.is_inert(inner),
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
            Statement::Recursive(_) => true,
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

    pub(super) fn reads_no_state(&self, pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Alias(inner, _) => self.reads_no_state(inner),
            PatternKind::Tuple(parts)
            | PatternKind::Construct(_, parts)
            | PatternKind::Or(parts) => parts.iter().all(|part| self.reads_no_state(part)),
            PatternKind::Record(_) | PatternKind::Array(_) => self.is_inert(pattern),
            _ => true,
        }
    }
}

/// The functions that are known to change no field, reference or array, each with its arity.
#[derive(Clone, Default)]
pub struct Harmless(FxHashMap<VarId, usize>);

impl Harmless {
    /// Takes note of the functions that a statement defines.
    pub fn learn(&mut self, statement: &Statement) {
        let group = match statement {
            Statement::Let { pattern, value, .. } => match pattern.kind {
                PatternKind::Variable(name) => vec![(name, value)],
                _ => return,
            },
            Statement::Recursive(group) => group.iter().map(|(name, it)| (*name, it)).collect(),
            Statement::Do(_) | Statement::Declare(_) => return,
        };
        // The group's calls of itself are harmless if all the rest is.
        for &(name, value) in &group {
            let arity = match &value.kind {
                ExprKind::Function(parameters, _) => Some(parameters.len()),
                _ => self.arity(value),
            };
            self.0.extend(arity.map(|arity| (name, arity)));
        }
        let is_harmful = |value: &Expr| match &value.kind {
            ExprKind::Function(_, body) => self.may_mutate(body),
            _ => false,
        };
        if group.iter().any(|(_, value)| is_harmful(value)) {
            group.iter().for_each(|(name, _)| _ = self.0.remove(name));
        }
    }

    /// Whether evaluating the expression might change something that a pattern can see.
    pub fn may_mutate(&self, expr: &Expr) -> bool {
        use Primitive::{ArrayBlit, ArraySet, Assign};
        let mut found = match &expr.kind {
            ExprKind::Function(..) => return false,
            ExprKind::SetField(..) | ExprKind::Primitive(Assign | ArraySet | ArrayBlit, _) => true,
            ExprKind::Apply(function, arguments) => {
                self.arity(function).is_none_or(|arity| arguments.len() > arity)
            }
            _ => false,
        };
        visit::parts(expr, &mut |part| found = found || self.may_mutate(part));
        found
    }

    fn arity(&self, function: &Expr) -> Option<usize> {
        let ExprKind::Variable(name) = function.kind else { return None };
        self.0.get(&name).copied()
    }
}
