//! Statements, and the variables they bind.

use super::{Binding, Lowerer, Statement};
use crate::ir::Atoms;
use crate::ir::op::Op;
use stilt_core::tree::{ExprKind, PatternKind, VarId};

impl Lowerer<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Do(expr) => drop(self.value(expr)),
            Statement::Recursive { functions: group, .. } => {
                self.define_named(
                    &group.iter().map(|(name, it)| (*name, it)).collect::<Vec<_>>(),
                    false,
                );
            }
            Statement::Let { pattern, value, .. } => match (&pattern.kind, &value.kind) {
                (PatternKind::Variable(name), ExprKind::Function(..)) => {
                    self.define_named(&[(*name, value)], false);
                }
                (PatternKind::Variable(name), _)
                    if self.forms.arities.of_known(value).is_some() =>
                {
                    let (function, captured) = self.known_function(value);
                    self.code.locals.insert(*name, Binding::Function(function, captured));
                }
                _ => {
                    let value = self.value(value);
                    self.bind_pattern(pattern, value);
                }
            },
        }
    }

    /// Top-level variables live in globals, so that functions need not capture them.
    pub(super) fn top_level_statement(&mut self, statement: &Statement) {
        let (names, functions) = match statement {
            Statement::Do(_) => (vec![], vec![]),
            Statement::Recursive { functions: group, .. } => {
                group.iter().map(|(name, it)| (*name, (*name, it))).unzip()
            }
            Statement::Let { pattern, value, .. } => match (&pattern.kind, &value.kind) {
                (&PatternKind::Variable(name), ExprKind::Function(..)) => {
                    (vec![name], vec![(name, value)])
                }
                // Another name for a function of the library is blamed where it is used, too.
                (&PatternKind::Variable(name), &ExprKind::Variable(other))
                    if self.in_library(value.span)
                        && let Binding::Library(function) = *self.binding(other) =>
                {
                    self.code.locals.insert(name, Binding::Library(function));
                    return self.make_global(name);
                }
                _ => (pattern.variables(), vec![]),
            },
        };
        match functions.first() {
            Some((_, first)) => self.define_named(&functions, self.in_library(first.span)),
            None => self.statement(statement),
        }
        names.into_iter().for_each(|name| self.make_global(name));
    }

    fn make_global(&mut self, name: VarId) {
        let binding = match self.code.locals.remove(&name).expect("the statement bound it") {
            Binding::Value(value) => {
                let kinds = self.forms.words(self.variables[name].ty);
                let globals = kinds.into_iter().zip(value).map(|(kind, word)| {
                    let global = self.module.globals.push(kind);
                    self.code.perform(Op::SetGlobal(global), &[word]);
                    global
                });
                Binding::Global(globals.collect())
            }
            function => function,
        };
        self.top_level.insert(name, binding);
    }

    /// The words of a variable that is neither global nor a known function.
    pub(super) fn local(&self, name: VarId) -> Atoms {
        match self.binding(name) {
            Binding::Value(words) => words.clone(),
            _ => unreachable!("the variable is bound to a value"),
        }
    }

    pub(super) fn binding(&self, name: VarId) -> &Binding {
        self.code.locals.get(&name).unwrap_or_else(|| &self.top_level[&name])
    }
}
