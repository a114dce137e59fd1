//! The identity of functions, which `==` and `compare` ask for.
//!
//! The address of a closure will not do, since closures are made again, merged and left out at
//! will. So a function whose type meets those two carries a stamp. No other function pays for it.
//!
//! A `fun` is evaluated at most once in a *round*: a call of the function around it, or a turn of
//! the loop. Its stamp is taken as the round begins, so that its copies at several types share it.

use super::same::Same;
use super::survey::Constructed;
use super::{Binding, Expr, Lowerer, Statement};
use crate::ir::Atom;
use crate::specialise::Specialised;
use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{ExprKind, PatternKind, VarId, Variable};
use stilt_core::types::{Type, TypeKind, Types};
use stilt_core::visit;

/// The function types whose values can be asked for their identity.
pub fn stamped_types(
    it: &Specialised,
    types: &mut Types,
    constructed: &Constructed,
    same: &Same,
) -> FxHashSet<Type> {
    let mut compared = Vec::new();
    it.everywhere(|expr| {
        if let ExprKind::Primitive(Primitive::Compare, operands) = &expr.kind {
            compared.push(operands[0].ty);
        }
    });
    let held = constructed.within(&it.program, types, compared).into_iter();
    let held = held.chain(same.asked.iter().copied());
    held.filter(|&ty| matches!(types.get(ty), TypeKind::Arrow(..))).collect()
}

/// The variables that hold the stamps of known functions.
#[derive(Default)]
pub struct Identities {
    /// By the first parameter of the function.
    of_functions: FxHashMap<VarId, VarId>,
    of_names: FxHashMap<VarId, VarId>,
}

impl Identities {
    pub fn new(specialised: &mut Specialised, stamped: &FxHashSet<Type>) -> Self {
        let mut found = Self::default();
        if stamped.is_empty() {
            return found;
        }
        let (mut variables, mut of_originals) =
            (specialised.program.variables.clone(), FxHashMap::default());
        specialised.everywhere(|expr| match &expr.kind {
            ExprKind::Function(params, _) if stamped.contains(&expr.ty) => {
                let stamp =
                    of_originals.entry(specialised.originals[params[0]]).or_insert_with(|| {
                        variables.push(Variable { name: "stamp".into(), ty: Type::INT })
                    });
                found.of_functions.insert(params[0], *stamp);
            }
            _ => {}
        });
        found.name(&specialised.program.statements);
        specialised.everywhere(|expr| {
            if let ExprKind::Block(statements, _) = &expr.kind {
                found.name(statements);
            }
        });
        specialised.program.variables = variables;
        found
    }

    fn name(&mut self, statements: &[Statement]) {
        let mut name = |name, value: &Expr| {
            let stamp = self.of(value);
            self.of_names.extend(stamp.map(|stamp| (name, stamp)));
        };
        for statement in statements {
            match statement {
                Statement::Let { pattern, value, .. } => {
                    if let PatternKind::Variable(variable) = pattern.kind {
                        name(variable, value);
                    }
                }
                Statement::Recursive { functions: group, .. } => {
                    group.iter().for_each(|it| name(it.0, &it.1))
                }
                Statement::Do(_) => {}
            }
        }
    }

    fn of(&self, function: &Expr) -> Option<VarId> {
        match &function.kind {
            ExprKind::Function(params, _) => self.of_functions.get(&params[0]).copied(),
            ExprKind::Variable(name) => self.of_name(*name),
            _ => None,
        }
    }

    pub fn of_name(&self, name: VarId) -> Option<VarId> {
        self.of_names.get(&name).copied()
    }
}

impl Lowerer<'_> {
    /// Takes the stamps for the functions that this code makes, other than in rounds of its own.
    pub(super) fn begin_round(&mut self, code: &[&Expr]) {
        if self.forms.stamped.is_empty() {
            return;
        }
        let mut pending = code.to_vec();
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Function(..) if let Some(variable) = self.identities.of(expr) => {
                    let stamp = self.new_stamp();
                    self.code.locals.insert(variable, Binding::Value([stamp][..].into()));
                }
                ExprKind::Function(..) | ExprKind::While(..) => {}
                ExprKind::For { from, to, .. } => pending.extend([&**from, to]),
                _ => visit::parts(expr, &mut |part| pending.push(part)),
            }
        }
    }

    /// The stamp of a known function, if it has one. Outside all rounds it is a constant.
    pub(super) fn identity(&self, function: &Expr) -> Option<Atom> {
        let variable = self.identities.of(function)?;
        Some(match self.code.locals.contains_key(&variable) {
            true => self.local(variable)[0],
            false => Atom::Int(!(variable.index() as i64)),
        })
    }
}
