//! Polymorphism beyond the `let` of a value: the relaxed value restriction, and `match`.

use super::Checker;
use super::pattern::Bound;
use crate::Typing;
use crate::store::{GENERIC, TypeId};
use crate::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Statement, VarId};

impl Checker<'_> {
    /// As `relax`, at the end of a `let`, where undecided numbers become `int`.
    pub(super) fn relax_binding(&mut self, ty: TypeId) -> bool {
        let types = &mut self.program.types;
        for variable in types.variables_below(ty, self.level) {
            if types.is_number(variable) {
                types.close(variable, self.level, false);
            }
        }
        self.relax(ty)
    }

    /// Holds back the variables of a type that the effects of an expression keep from being
    /// generalised, and gives whether any are left.
    fn relax(&mut self, ty: TypeId) -> bool {
        let (level, program) = (self.level, &*self.program);
        // Native code copies the value for each type, and a copy of a cycle would never end.
        if self.typing != Typing::Polymorphic || self.in_library || program.has_generic_cycles {
            return false;
        }
        let before = self.notes.is_some().then(|| self.own_variables(ty));
        let program = &mut *self.program;
        program.types.restrict(ty, level, |data, index| {
            let data = &program.data[data];
            data.extensible || data.variance[index].is_weak()
        });
        // The rules of a derivation generalise all of a type or none of it.
        let left = self.own_variables(ty);
        let is_general = left > 0 && before.is_none_or(|before| before == left);
        if is_general {
            self.read_force();
        }
        is_general
    }

    /// How many variables the type has that nothing outside knows, and that may become anything.
    fn own_variables(&self, ty: TypeId) -> usize {
        let types = &self.program.types;
        types.variables_below(ty, self.level).into_iter().filter(|&it| types.is_unknown(it)).count()
    }

    /// Whether a scrutinee, which was checked one level deeper, can be polymorphic. If not, it is
    /// as if it had been checked at this level.
    pub(super) fn is_general(&mut self, scrutinee: &Expr, is_allowed: bool) -> bool {
        let is_general = is_allowed
            && self.own_variables(scrutinee.ty) > 0
            && (self.may_generalise(scrutinee) || self.relax(scrutinee.ty));
        let types = &mut self.program.types;
        let mut held = types.variables_below(scrutinee.ty, self.level);
        held.retain(|&variable| !is_general || !types.is_unknown(variable));
        types.move_out(held, self.level);
        is_general
    }

    /// Generalises the variables of the patterns of a match, if the scrutinee allows it.
    pub(super) fn generalise_patterns(
        &mut self,
        scrutinee: &Expr,
        patterns: &[(Pattern, Bound)],
    ) -> bool {
        let bound = || patterns.iter().flat_map(|(_, bound)| &bound.variables).map(|it| it.1);
        let types: Vec<_> = bound().map(|it| self.program.variables[it].ty).collect();
        // A polymorphic variable is matched again for each of its types.
        let can_repeat = patterns.iter().all(|(pattern, bound)| {
            self.program.reads_no_state(pattern) && bound.deferred.iter().all(Vec::is_empty)
        });
        let is_wanted = can_repeat && types.iter().any(|&ty| self.own_variables(ty) > 0);
        if !self.is_general(scrutinee, is_wanted) {
            self.program.types.move_out(types, self.level);
            return false;
        }
        for ty in types.into_iter().chain([scrutinee.ty]) {
            self.program.types.close(ty, self.level, true);
        }
        true
    }

    /// Takes the polymorphic variables out of the pattern of an arm, and binds each with a `let`.
    pub(super) fn bind_generically(&mut self, subject: VarId, arm: Arm) -> Arm {
        let Arm { mut pattern, guard, body, .. } = arm;
        let mut generic = pattern.variables();
        generic.retain(|&it| self.program.types.level(self.program.variables[it].ty) == GENERIC);
        let lets: Vec<_> = generic.iter().map(|&it| self.extract(it, subject, &pattern)).collect();
        rename(&mut pattern, &|variable| (!generic.contains(&variable)).then_some(variable));
        let guard = guard.map(|guard| guard.after(lets.clone()));
        Arm { guard, ..Arm::new(pattern, body.after(lets)) }
    }

    /// `let variable = match subject with pattern -> variable`, where that is sure to match.
    fn extract(&mut self, variable: VarId, subject: VarId, pattern: &Pattern) -> Statement {
        let (ty, span, mut only) =
            (self.program.variables[variable].ty, pattern.span, pattern.clone());
        let part = self.temporary(ty);
        rename(&mut only, &|other| (other == variable).then_some(part));
        let any = Pattern { kind: PatternKind::Any, ty: pattern.ty, span };
        let arms =
            vec![Arm::new(only, self.reference(part, span)), Arm::new(any, Expr::vacant(ty, span))];
        let scrutinee = Box::new(self.reference(subject, span));
        let value = Expr::new(ExprKind::Match { scrutinee, arms, handlers: vec![] }, ty, span);
        Statement::Let { pattern: self.binder(variable, span), value, generic: true }
    }
}

/// Gives the variables of a pattern other ids, and drops those that get none.
fn rename(pattern: &mut Pattern, new: &impl Fn(VarId) -> Option<VarId>) {
    pattern.parts_mut().into_iter().for_each(|part| rename(part, new));
    pattern.kind = match std::mem::replace(&mut pattern.kind, PatternKind::Any) {
        PatternKind::Variable(old) => new(old).map_or(PatternKind::Any, PatternKind::Variable),
        PatternKind::Alias(inner, old) => match new(old) {
            Some(new) => PatternKind::Alias(inner, new),
            None => inner.kind,
        },
        kind => kind,
    };
}
