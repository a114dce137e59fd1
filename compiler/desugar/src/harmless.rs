//! Which expressions cannot change what a pattern sees.

use rustc_hash::FxHashMap;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, PatternKind, Statement, VarId};
use stilt_core::visit;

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
            Statement::Recursive { functions, .. } => {
                functions.iter().map(|(name, it)| (*name, it)).collect()
            }
            Statement::Do(_) => return,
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
