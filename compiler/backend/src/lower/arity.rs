//! How many arguments the closures of each function type take at once.
//!
//! One arity for each type means that a call through a closure checks nothing. It can be as high
//! as the shortest function of the type, which does nothing until it has that many arguments. It
//! can also be as high as the shortest call, for then no one sees a function's effects delayed.
//!
//! That may leave long calls of long functions to go step by step, through a new closure each
//! time. The values of such a type carry a second closure, which takes more arguments at once.

use super::{Expr, Statement};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use stilt_core::tree::Program;
use stilt_core::tree::{ExprKind, PatternKind, VarId};
use stilt_core::types::Type;
use stilt_core::types::Types;
use stilt_core::visit;

#[derive(Default)]
pub struct Arities {
    known: FxHashMap<VarId, usize>,
    of_type: FxHashMap<Type, Vec<usize>>,
    uses: BTreeMap<Type, Uses>,
}

#[derive(Default)]
struct Uses {
    /// The numbers of parameters of the functions that become closures of a type.
    functions: BTreeSet<usize>,
    /// The numbers of arguments in calls of those closures.
    calls: BTreeSet<usize>,
}

/// Which of a value's closures to call with this many arguments.
pub fn best(arities: &[usize], arguments: usize) -> usize {
    arities.iter().rposition(|&arity| arity <= arguments).unwrap_or(0)
}

impl Arities {
    pub fn new(program: &Program) -> Self {
        let (mut arities, types) = (Self::default(), &program.types);
        program.statements.iter().for_each(|statement| arities.statement(types, statement));
        program.result.iter().chain(&program.on_exit).for_each(|expr| arities.expr(types, expr));
        // A mismatch leaves a function or a call of a result type, which comes later in this order.
        while let Some((ty, Uses { functions, calls })) = arities.uses.pop_last() {
            let arity = functions.first().max(calls.first()).copied().unwrap_or(1);
            let longer =
                calls.range(arity + 1..).next().min(functions.range(arity + 1..).next_back());
            let own: Vec<_> = [arity].into_iter().chain(longer.copied()).collect();
            for &params in &functions {
                own.iter().for_each(|&arity| arities.mismatch(types, ty, params, arity));
            }
            for &arguments in &calls {
                arities.mismatch(types, ty, own[best(&own, arguments)], arguments);
            }
            arities.of_type.insert(ty, own);
        }
        arities
    }

    /// The arity of each closure in a value of a function type.
    pub fn of_closures(&self, ty: Type) -> &[usize] {
        self.of_type.get(&ty).map_or(&[1], Vec::as_slice)
    }

    /// The number of parameters, if the expression is a function or names one.
    pub fn of_known(&self, expr: &Expr) -> Option<usize> {
        match &expr.kind {
            ExprKind::Function(params, _) => Some(params.len()),
            ExprKind::Variable(name) => self.known.get(name).copied(),
            _ => None,
        }
    }

    /// Notes what is left over when a function gets too few arguments, or too many.
    fn mismatch(&mut self, types: &Types, ty: Type, params: usize, arguments: usize) {
        if params != arguments {
            let uses = self.uses.entry(types.result(ty, params.min(arguments))).or_default();
            let counts = if params > arguments { &mut uses.functions } else { &mut uses.calls };
            counts.insert(params.abs_diff(arguments));
        }
    }

    fn statement(&mut self, types: &Types, statement: &Statement) {
        match statement {
            Statement::Let { pattern, value, .. } => match (&pattern.kind, self.of_known(value)) {
                (PatternKind::Variable(name), Some(params)) => {
                    self.known.insert(*name, params);
                    self.inside(types, value);
                }
                _ => self.expr(types, value),
            },
            Statement::Recursive { functions: group, .. } => {
                for (name, function) in group {
                    self.known.extend(self.of_known(function).map(|params| (*name, params)));
                }
                group.iter().for_each(|(_, function)| self.inside(types, function));
            }
            Statement::Do(expr) => self.expr(types, expr),
        }
    }

    fn inside(&mut self, types: &Types, expr: &Expr) {
        visit::parts(expr, &mut |part| self.expr(types, part));
    }

    fn expr(&mut self, types: &Types, expr: &Expr) {
        match &expr.kind {
            ExprKind::Apply(function, arguments) => {
                if let Some(params) = self.of_known(function) {
                    self.mismatch(types, function.ty, params, arguments.len());
                    self.inside(types, function);
                } else {
                    self.uses.entry(function.ty).or_default().calls.insert(arguments.len());
                    self.expr(types, function);
                }
                arguments.iter().for_each(|argument| self.expr(types, argument));
            }
            ExprKind::Block(statements, body) => {
                statements.iter().for_each(|statement| self.statement(types, statement));
                self.expr(types, body);
            }
            _ => {
                if let Some(params) = self.of_known(expr) {
                    self.mismatch(types, expr.ty, params, 0);
                }
                self.inside(types, expr);
            }
        }
    }
}
