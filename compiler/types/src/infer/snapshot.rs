//! Patterns see the matched value as it was when the match began.
//!
//! Only a guard can change it meanwhile. So before the first guard that might, each mutable part
//! that a later arm looks at is saved, and those arms match the saved parts. A part is saved as an
//! option, since the value may not have it.
//!
//! Saving only reads, and tries no arm early. A pattern that forces has become a guard by now.

use super::Checker;
use crate::data::{ConstructorId, DataId};
use crate::primitive::Primitive;
use crate::store::TypeId;
use crate::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Snapshot, VarId};
use rustc_hash::FxHashMap;
use std::mem::replace;
use stilt_syntax::source::Span;

/// The way from a value to one of its parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    Component(u32),
    Field(u32),
    Element(u32),
    Argument { of: ConstructorId, index: u32, count: usize },
}

/// An index into [`Saver::places`].
type PlaceId = usize;

/// The matched value, or a part of it that a pattern mentions.
#[derive(Clone, Copy)]
struct Place {
    within: Option<(PlaceId, Step)>,
    ty: TypeId,
    saved: Option<VarId>,
}

struct Saver<'s, 'c> {
    checker: &'s mut Checker<'c>,
    snapshot: Snapshot,
    places: Vec<Place>,
    steps: FxHashMap<(PlaceId, Step), PlaceId>,
    span: Span,
}

impl Checker<'_> {
    /// Keeps what the guards change from the arms after them.
    pub(super) fn shield_from_guards(&mut self, arms: &mut [Arm]) {
        let harmless = &self.environment.harmless;
        let mutates = |arm: &Arm| arm.guard.as_ref().is_some_and(|it| harmless.may_mutate(it));
        let Some(at) = arms.iter().position(mutates) else { return };
        let Pattern { ty, span, .. } = arms[at].pattern;
        let snapshot = Snapshot { subject: self.temporary(ty), parts: vec![] };
        let places = vec![Place { within: None, ty, saved: None }];
        let mut saver =
            Saver { checker: self, snapshot, places, steps: FxHashMap::default(), span };
        arms[at + 1..].iter_mut().for_each(|arm| saver.redirect(&mut arm.pattern, 0));
        if !saver.snapshot.parts.is_empty() {
            arms[at].snapshot = Some(Box::new(saver.snapshot));
        }
    }
}

impl Saver<'_, '_> {
    /// Makes the pattern for a place look at saved parts instead of mutable ones.
    fn redirect(&mut self, pattern: &mut Pattern, place: PlaceId) {
        let parts: Vec<_> = match &mut pattern.kind {
            PatternKind::Alias(inner, _) => return self.redirect(inner, place),
            PatternKind::Or(sides) => {
                return sides.iter_mut().for_each(|side| self.redirect(side, place));
            }
            PatternKind::Tuple(parts) => (0..).map(Step::Component).zip(parts).collect(),
            PatternKind::Array(parts) => (0..).map(Step::Element).zip(parts).collect(),
            PatternKind::Record(fields) => {
                fields.iter_mut().map(|(index, part)| (Step::Field(*index), part)).collect()
            }
            PatternKind::Construct(id, parts) => {
                let (of, count) = (*id, parts.len());
                (0..).map(|index| Step::Argument { of, index, count }).zip(parts).collect()
            }
            _ => return,
        };
        for &(step, ref part) in &parts {
            self.steps.entry((place, step)).or_insert_with(|| {
                self.places.push(Place { within: Some((place, step)), ty: part.ty, saved: None });
                self.places.len() - 1
            });
        }
        for (step, part) in parts {
            let inner = self.steps[&(place, step)];
            self.redirect(part, inner);
            let mutable = match step {
                Step::Field(index) => !self.checker.program.is_immutable(pattern.ty, index),
                _ => matches!(step, Step::Element(_)),
            };
            if mutable && !matches!(part.kind, PatternKind::Any) {
                let live = replace(part, self.wildcard(part.ty));
                part.kind = PatternKind::Saved(self.save(inner), Box::new(self.some_pattern(live)));
            }
        }
    }

    /// The variable for a place, which is bound after those for the places around it.
    fn save(&mut self, place: PlaceId) -> VarId {
        let Place { within, ty, saved } = self.places[place];
        if let Some(variable) = saved {
            return variable;
        }
        let value = match within {
            Some((whole, step)) => self.read(whole, step, ty),
            None => self.some(self.checker.reference(self.snapshot.subject, self.span)),
        };
        let variable = self.checker.temporary(value.ty);
        self.snapshot.parts.push((variable, value));
        *self.places[place].saved.insert(variable)
    }

    /// `match whole with Some … -> Some part | _ -> None`
    fn read(&mut self, whole: PlaceId, step: Step, ty: TypeId) -> Expr {
        let saved = self.save(whole);
        let scrutinee = Box::new(self.checker.reference(saved, self.span));
        let (pattern, guard, part) = self.select(whole, step, ty);
        let (pattern, body) = (self.some_pattern(pattern), self.some(part));
        let none = Expr::new(ExprKind::Construct(ConstructorId::NONE, vec![]), body.ty, self.span);
        let (option, otherwise) = (body.ty, Arm::new(self.wildcard(pattern.ty), none));
        let arms = vec![Arm { guard, ..Arm::new(pattern, body) }, otherwise];
        Expr::new(ExprKind::Match { scrutinee, arms, handlers: vec![] }, option, self.span)
    }

    /// A pattern and a guard for the values that have a part, and the part.
    fn select(&mut self, place: PlaceId, step: Step, ty: TypeId) -> (Pattern, Option<Expr>, Expr) {
        let whole = self.places[place].ty;
        let (span, is_argument) = (self.span, matches!(step, Step::Argument { .. }));
        let name = self.checker.temporary(if is_argument { ty } else { whole });
        let (mut pattern, mut guard) = (self.checker.binder(name, span), None);
        let value = self.checker.reference(name, span);
        let apply = |op, operands, ty| Expr::new(ExprKind::Primitive(op, operands), ty, span);
        let part = match step {
            Step::Component(index) => ExprKind::Project(Box::new(value), index),
            Step::Field(index) => ExprKind::Field(Box::new(value), index),
            Step::Element(index) => {
                let index = Expr::int(index, span);
                let length = apply(Primitive::ArrayLength, vec![value.clone()], TypeId::INT);
                guard = Some(apply(Primitive::Less, vec![index.clone(), length], TypeId::BOOL));
                ExprKind::Primitive(Primitive::ArrayGet, vec![value, index])
            }
            Step::Argument { of, index, count } => {
                let steps = (0..count as u32).map(|index| Step::Argument { of, index, count });
                let types = steps.map(|step| self.places[self.steps[&(place, step)]].ty);
                let mut parts: Vec<_> = types.map(|ty| self.wildcard(ty)).collect();
                parts[index as usize] = pattern;
                pattern = Pattern { kind: PatternKind::Construct(of, parts), ty: whole, span };
                value.kind
            }
        };
        (pattern, guard, Expr::new(part, ty, span))
    }

    fn wildcard(&self, ty: TypeId) -> Pattern {
        Pattern { kind: PatternKind::Any, ty, span: self.span }
    }

    fn some(&mut self, value: Expr) -> Expr {
        let ty = self.checker.program.types.data(DataId::OPTION, &[value.ty]);
        Expr::new(ExprKind::Construct(ConstructorId::SOME, vec![value]), ty, self.span)
    }

    fn some_pattern(&mut self, inner: Pattern) -> Pattern {
        let ty = self.checker.program.types.data(DataId::OPTION, &[inner.ty]);
        let kind = PatternKind::Construct(ConstructorId::SOME, vec![inner]);
        Pattern { kind, ty, span: self.span }
    }
}
