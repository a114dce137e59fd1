//! Patterns see the matched value as it was when the match began.
//!
//! Only a guard can change it meanwhile. So before the first guard that might, each mutable part
//! that a later arm looks at is saved, and those arms match the saved parts. A part is saved as an
//! option, since the value may not have it.
//!
//! Saving only reads, and tries no arm early. A pattern that forces has become a guard by now.

use super::Translator;
use super::build::{plain_match, primitive, wildcard};
use rustc_hash::FxHashMap;
use std::mem::replace;
use stilt_core::data::ConstructorId;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Arm, Expr, ExprKind, Literal, Pattern, PatternKind, Snapshot, VarId};
use stilt_core::types::Type;
use stilt_syntax::source::Span;

/// The way from a value to one of its parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    Component(u32),
    Field(u32),
    Element(u32),
    Argument(ConstructorId, u32),
}

/// An index into [`Saver::positions`].
type PositionId = usize;

/// The matched value, or a part of it that a pattern mentions.
#[derive(Clone, Copy)]
struct Position {
    within: Option<(PositionId, Step)>,
    ty: Type,
    saved: Option<VarId>,
}

struct Saver<'s, 'c> {
    translator: &'s mut Translator<'c>,
    snapshot: Snapshot,
    positions: Vec<Position>,
    steps: FxHashMap<(PositionId, Step), PositionId>,
    span: Span,
}

impl Translator<'_> {
    /// Keeps what the guards change from the arms after them.
    pub(super) fn shield_from_guards(&mut self, arms: &mut [Arm]) {
        let harmless = &self.environment.harmless;
        let mutates = |arm: &Arm| arm.guard.as_ref().is_some_and(|it| harmless.may_mutate(it));
        let Some(at) = arms.iter().position(mutates) else { return };
        let Pattern { ty, span, .. } = arms[at].pattern;
        let snapshot = Snapshot { subject: self.temporary(ty), parts: vec![] };
        let positions = vec![Position { within: None, ty, saved: None }];
        let mut saver =
            Saver { translator: self, snapshot, positions, steps: FxHashMap::default(), span };
        arms[at + 1..].iter_mut().for_each(|arm| saver.redirect(&mut arm.pattern, 0));
        if !saver.snapshot.parts.is_empty() {
            arms[at].snapshot = Some(Box::new(saver.snapshot));
        }
    }
}

impl Saver<'_, '_> {
    /// Makes the pattern for a position look at saved parts instead of mutable ones.
    fn redirect(&mut self, pattern: &mut Pattern, position: PositionId) {
        let parts: Vec<_> = match &mut pattern.kind {
            PatternKind::Alias(inner, _) => return self.redirect(inner, position),
            PatternKind::Or(sides) => {
                return sides.iter_mut().for_each(|side| self.redirect(side, position));
            }
            PatternKind::Tuple(parts) => (0..).map(Step::Component).zip(parts).collect(),
            PatternKind::Array(parts) => (0..).map(Step::Element).zip(parts).collect(),
            PatternKind::Record(fields) => {
                fields.iter_mut().map(|(index, part)| (Step::Field(*index), part)).collect()
            }
            PatternKind::Construct(id, parts) => {
                (0..).map(|index| Step::Argument(*id, index)).zip(parts).collect()
            }
            _ => return,
        };
        for &(step, ref part) in &parts {
            self.steps.entry((position, step)).or_insert_with(|| {
                self.positions.push(Position {
                    within: Some((position, step)),
                    ty: part.ty,
                    saved: None,
                });
                self.positions.len() - 1
            });
        }
        for (step, part) in parts {
            let inner = self.steps[&(position, step)];
            self.redirect(part, inner);
            let mutable = match step {
                Step::Field(index) => !self.translator.program.is_immutable(pattern.ty, index),
                _ => matches!(step, Step::Element(_)),
            };
            if mutable && !matches!(part.kind, PatternKind::Any) {
                let live = replace(part, wildcard(part.ty, self.span));
                part.kind = PatternKind::Saved(
                    self.save(inner),
                    Box::new(self.translator.some_pattern(live)),
                );
            }
        }
    }

    /// The variable for a position, which is bound after those for the positions around it.
    fn save(&mut self, position: PositionId) -> VarId {
        let Position { within, ty, saved } = self.positions[position];
        if let Some(variable) = saved {
            return variable;
        }
        let value = match within {
            Some((whole, step)) => self.read(whole, step, ty),
            None => {
                self.translator.some(self.translator.reference(self.snapshot.subject, self.span))
            }
        };
        let variable = self.translator.temporary(value.ty);
        self.snapshot.parts.push((variable, value));
        *self.positions[position].saved.insert(variable)
    }

    /// `match whole with Some … -> Some part | _ -> None`
    fn read(&mut self, whole: PositionId, step: Step, ty: Type) -> Expr {
        let (saved, span) = (self.save(whole), self.span);
        let (pattern, guard, part) = self.select(whole, step, ty);
        let (pattern, body) = (self.translator.some_pattern(pattern), self.translator.some(part));
        let (option, kind) = (body.ty, ExprKind::Construct(ConstructorId::NONE, vec![]));
        let otherwise = Arm::new(wildcard(pattern.ty, span), Expr { kind, ty: option, span });
        let arms = vec![Arm { guard, ..Arm::new(pattern, body) }, otherwise];
        plain_match(self.translator.reference(saved, span), arms, option)
    }

    /// A pattern and a guard for the values that have a part, and the part.
    fn select(
        &mut self,
        position: PositionId,
        step: Step,
        ty: Type,
    ) -> (Pattern, Option<Expr>, Expr) {
        let whole = self.positions[position].ty;
        let (span, is_argument) = (self.span, matches!(step, Step::Argument(..)));
        let name = self.translator.temporary(if is_argument { ty } else { whole });
        let (mut pattern, mut guard) = (self.translator.binder(name, span), None);
        let value = self.translator.reference(name, span);
        let kind = match step {
            Step::Component(index) => ExprKind::Project(Box::new(value), index),
            Step::Field(index) => ExprKind::Field(Box::new(value), index),
            Step::Element(index) => {
                let kind = ExprKind::Literal(Literal::Int(index.into()));
                let index = Expr { kind, ty: Type::INT, span };
                let length =
                    primitive(Primitive::ArrayLength, vec![value.clone()], Type::INT, span);
                guard =
                    Some(primitive(Primitive::Less, vec![index.clone(), length], Type::BOOL, span));
                ExprKind::Primitive(Primitive::ArrayGet, vec![value, index])
            }
            Step::Argument(id, index) => {
                let fields =
                    (0..).map_while(|at| self.steps.get(&(position, Step::Argument(id, at))));
                let mut parts: Vec<_> =
                    fields.map(|&it| wildcard(self.positions[it].ty, span)).collect();
                parts[index as usize] = pattern;
                pattern = Pattern { kind: PatternKind::Construct(id, parts), ty: whole, span };
                value.kind
            }
        };
        (pattern, guard, Expr { kind, ty, span })
    }
}
