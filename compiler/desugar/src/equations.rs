//! The equations of GADTs. Inside an arm that shows `a = int`, an `a` is translated as `int`. So each
//! expression has a type of the form that it needs, and only the variables from outside disagree.

use super::Translator;
use super::types::TypeScope;
use std::mem::take;
use stilt_core::types::Type;
use stilt_types::store::{Refinable, TypeId};
use stilt_types::tree::{Pattern, PatternKind};

impl TypeScope {
    pub fn assumed(&self) -> usize {
        self.equations.len()
    }

    pub fn forget(&mut self, count: usize) {
        if count < self.equations.len() {
            self.equations.truncate(count);
            self.refined.clear();
        }
    }
}

impl Translator<'_> {
    /// Undoes the equations that `work` leaves.
    pub(super) fn assuming<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (assumed, result) = (self.scope.assumed(), work(self));
        self.scope.forget(assumed);
        result
    }

    /// For a declaration, which means the same everywhere.
    pub(super) fn without_equations<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, result) = (take(&mut self.scope.equations), work(self));
        self.scope.equations = outer;
        result
    }

    /// Takes on what a pattern shows, but not its parts. Gives the two sides of each equation.
    pub(super) fn assume(&mut self, pattern: &Pattern) -> Vec<(Type, Type)> {
        let is_constructor =
            matches!(pattern.kind, PatternKind::Construct(..)) && !self.program.is_untyped;
        let equations = self.checked.equations.get(&pattern.ty).filter(|_| is_constructor);
        let sides = equations.into_iter().flatten().map(|equation| {
            let right = self.translate(equation.right);
            let left = match equation.left {
                Refinable::Variable(variable) => self.translate(variable),
                Refinable::Declared(data) => self.declared(data),
            };
            self.program.refined.extend((left != right).then_some(left));
            self.scope.equations.push((self.frame, equation.clone()));
            self.scope.refined.clear();
            (left, right)
        });
        sides.collect()
    }

    /// As `assume`, for the whole of a pattern. The sides of `|` keep theirs to themselves.
    pub(super) fn assume_all(&mut self, pattern: &Pattern) -> Vec<(Type, Type)> {
        let (mut pending, mut sides) = (vec![pattern], vec![]);
        while let Some(next) = pending.pop().filter(|_| !self.checked.equations.is_empty()) {
            sides.extend(self.assume(next));
            pending.extend(
                next.parts().into_iter().rev().filter(|_| !matches!(next.kind, PatternKind::Or(_))),
            );
        }
        sides
    }

    pub(super) fn translate_refined(&mut self, ty: TypeId) -> Type {
        if let Some(&known) = self.scope.refined.get(&(self.frame, ty)) {
            return known;
        }
        let (equations, frames) = (&self.scope.equations, &self.frames);
        let about = |left| {
            equations.iter().rfind(|it| {
                it.1.left == left && frames.around(self.frame).any(|frame| frame == it.0)
            })
        };
        let right = self
            .checked
            .types
            .refinable_in(ty, |it| about(it).is_some())
            .and_then(about)
            .map(|it| it.1.right);
        let translated = match right {
            Some(right) => {
                // An equation may have its own left side inside its right.
                let any = self.any();
                self.scope.refined.insert((self.frame, ty), any);
                self.nested(|it| it.translate(right))
            }
            None => self.nested(|it| it.layer(it.checked.types.find(ty))),
        };
        self.scope.refined.insert((self.frame, ty), translated.unwrap_or(Type::UNIT));
        translated.unwrap_or(Type::UNIT)
    }
}
