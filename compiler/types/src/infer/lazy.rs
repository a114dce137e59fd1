//! `lazy`, which ends here as the library's record and calls of `Lazy.force`.
//!
//! The pattern `lazy p` is `{ _state = Forced p }`, which holds once the value is forced. So a
//! guard first forces what is needed, from the left, and that pattern then only binds.

use super::pattern::Bound;
use super::{Checker, Expected};
use crate::data::DataId;
use crate::modules::Reader;
use crate::scope::{Meaning, Space};
use crate::store::{TypeId, View};
use crate::tree::{Arm, Expr, ExprKind, Literal, Pattern, PatternKind, Statement, VarId};
use std::mem::{replace, take};
use stilt_syntax::source::Span;
use stilt_syntax::tree as syntax;

/// A part of a pattern that forces, and the variable that has taken its place.
type Postponed = (VarId, Pattern);

impl Checker<'_> {
    pub(super) fn lazy(&mut self, body: &syntax::Expr, span: Span, expected: Expected) -> Expr {
        let (data, ty, state, item) = self.lazy_instance(expected.ty, span);
        self.recursion.functions += 1;
        let body = self.repeatable(|checker| checker.expr(body, expected.part(item)));
        self.recursion.functions -= 1;
        let [forced, delayed] = self.program.lazy_states(data);
        let kind = if is_computed(&body) {
            ExprKind::Construct(forced, vec![body])
        } else {
            let function = ExprKind::Function(vec![self.temporary(TypeId::UNIT)], Box::new(body));
            let ty = self.program.types.arrow(TypeId::UNIT, item);
            ExprKind::Construct(delayed, vec![Expr::new(function, ty, span)])
        };
        Expr::new(ExprKind::Record(data, vec![(0, Expr::new(kind, state, span))]), ty, span)
    }

    pub(super) fn lazy_pattern(
        &mut self,
        inner: &syntax::Pattern,
        span: Span,
        expected: Expected,
        bound: &mut Bound,
    ) -> (PatternKind, TypeId) {
        let (data, ty, state, item) = self.lazy_instance(expected.ty, span);
        let inner = self.pattern(inner, expected.part(item), bound);
        let kind = PatternKind::Construct(self.program.lazy_states(data)[0], vec![inner]);
        self.read_force();
        (PatternKind::Record(vec![(0, Pattern { kind, ty: state, span })]), ty)
    }

    /// `lazy_t`, an instance of it, the type of its state, and that of its value.
    fn lazy_instance(&mut self, expected: TypeId, span: Span) -> (DataId, TypeId, TypeId, TypeId) {
        let data = self.standard(Space::Type, "lazy_t").and_then(Meaning::as_type);
        let data = data.expect("`Stdlib` declares it");
        let (ty, arguments) = self.instance(data, expected, span);
        let state = self.part_type(data, &arguments, self.program.fields(data)[0].ty);
        (data, ty, state, arguments[0])
    }

    /// Makes `Lazy.force` a part of the program.
    pub(super) fn read_force(&mut self) {
        if self.program.force.is_none()
            && let Some(Meaning::Variable(force)) = self.library_value("Lazy", "force")
        {
            self.program.force = Some(force);
        }
    }

    /// A value of the library, whatever hides it here.
    pub(super) fn library_value(&mut self, module: &str, name: &str) -> Option<Meaning> {
        let module = self.as_library(|checker| checker.library_module(module))?;
        self.read_item(module, Space::Value, name)
    }

    pub(super) fn forces(&self, pattern: &Pattern) -> bool {
        self.program.force.is_some()
            && (self.is_lazy(pattern) || pattern.parts().iter().any(|part| self.forces(part)))
    }

    fn is_lazy(&self, pattern: &Pattern) -> bool {
        matches!(pattern.kind, PatternKind::Record(_)) && self.program.is_lazy(pattern.ty)
    }

    /// Moves the forcing that the patterns of the arms ask for into their guards.
    pub(super) fn force_in_guards(&mut self, arms: &mut [Arm]) {
        for arm in arms {
            let (postponed, span) = (self.postpone(&mut arm.pattern), arm.pattern.span);
            if postponed.is_empty() {
                continue;
            }
            let mut tests = self.tests(postponed.clone());
            let bind = |(part, pattern): Postponed| {
                let value = self.reference(part, span);
                Statement::Let { pattern, value, generic: false }
            };
            let bindings: Vec<_> = postponed.into_iter().map(bind).collect();
            tests.extend(arm.guard.take().map(|guard| guard.after(bindings.clone())));
            arm.guard = Some(Expr::new(ExprKind::And(tests), TypeId::BOOL, span));
            arm.body = replace(&mut arm.body, Expr::unit(span)).after(bindings);
        }
    }

    /// The statements of `let pattern = value`.
    pub(super) fn destructure(&mut self, pattern: Pattern, value: Expr) -> Vec<Statement> {
        if !self.forces(&pattern) {
            return vec![Statement::Let { pattern, value, generic: false }];
        }
        let (whole, span) = (self.temporary(pattern.ty), pattern.span);
        vec![
            Statement::Let { pattern: self.binder(whole, span), value, generic: false },
            Statement::Do(self.test(whole, pattern.clone())),
            Statement::Let { pattern, value: self.reference(whole, span), generic: false },
        ]
    }

    /// Takes the outermost parts that force out of a pattern.
    fn postpone(&mut self, pattern: &mut Pattern) -> Vec<Postponed> {
        let is_choice = matches!(pattern.kind, PatternKind::Or(_));
        if self.is_lazy(pattern) || is_choice && self.forces(pattern) {
            let part = self.temporary(pattern.ty);
            return vec![(part, replace(pattern, self.binder(part, pattern.span)))];
        }
        let parts = pattern.parts_mut().into_iter().filter(|_| !is_choice);
        parts.flat_map(|part| self.postpone(part)).collect()
    }

    fn tests(&mut self, postponed: Vec<Postponed>) -> Vec<Expr> {
        postponed.into_iter().map(|(part, pattern)| self.test(part, pattern)).collect()
    }

    /// Whether a variable matches a pattern. Finding out forces what it must.
    fn test(&mut self, subject: VarId, mut pattern: Pattern) -> Expr {
        let (mut scrutinee, span) = (self.reference(subject, pattern.span), pattern.span);
        let truth = |kind| Expr::new(kind, TypeId::BOOL, span);
        if let PatternKind::Or(sides) = &mut pattern.kind {
            let sides = take(sides).into_iter().map(|side| self.test(subject, side));
            return truth(ExprKind::Or(sides.collect()));
        }
        if self.is_lazy(&pattern) {
            pattern = pattern.parts()[0].parts()[0].clone();
            scrutinee = self.forced(scrutinee);
        }
        let [yes, no] = [true, false].map(|it| truth(ExprKind::Literal(Literal::Bool(it))));
        let postponed = self.postpone(&mut pattern);
        let inner = self.tests(postponed).into_iter().chain([yes]).collect();
        let otherwise = Arm::new(Pattern { kind: PatternKind::Any, ty: pattern.ty, span }, no);
        let arms = vec![Arm::new(pattern, truth(ExprKind::And(inner))), otherwise];
        truth(ExprKind::Match { scrutinee: Box::new(scrutinee), arms, handlers: vec![] })
    }

    fn forced(&mut self, lazy: Expr) -> Expr {
        let (View::Data(_, &[item]), Some(force), span) =
            (self.program.types.view(lazy.ty), self.program.force, lazy.span)
        else {
            return lazy;
        };
        let ty = self.program.types.arrow(lazy.ty, item);
        let force = Box::new(Expr::new(ExprKind::Variable(force), ty, span));
        Expr::new(ExprKind::Apply(force, vec![lazy]), item, span)
    }
}

/// Whether there is nothing to delay. `Lazy.is_val` can tell, and agrees with OCaml's.
fn is_computed(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Function(..) => true,
        ExprKind::Construct(_, parts) | ExprKind::Tuple(parts) => parts.is_empty(),
        _ => false,
    }
}
