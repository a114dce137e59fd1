//! Patterns and arms.

use super::Translator;
use stilt_core::tree::{Arm, Pattern, PatternKind, Snapshot};
use stilt_types::tree as typed;

impl Translator<'_> {
    pub(super) fn arms(&mut self, arms: &[typed::Arm]) -> Vec<Arm> {
        let arm = |arm: &typed::Arm| Arm {
            snapshot: arm.snapshot.as_ref().map(|snapshot| Box::new(self.snapshot(snapshot))),
            pattern: self.binding_pattern(&arm.pattern),
            guard: arm.guard.as_ref().map(|guard| self.expr(guard)),
            body: self.expr(&arm.body),
        };
        arms.iter().map(arm).collect()
    }

    fn snapshot(&mut self, typed::Snapshot { subject, parts }: &typed::Snapshot) -> Snapshot {
        Snapshot {
            subject: self.bind(*subject),
            parts: parts.iter().map(|(name, read)| (self.bind(*name), self.expr(read))).collect(),
        }
    }

    pub(super) fn binding_pattern(&mut self, pattern: &typed::Pattern) -> Pattern {
        for name in pattern.variables() {
            self.bind(name);
        }
        self.pattern(pattern)
    }

    /// Translates a pattern whose variables are bound.
    fn pattern(&mut self, pattern: &typed::Pattern) -> Pattern {
        use {PatternKind::*, typed::PatternKind as Typed};
        let kind = match &pattern.kind {
            Typed::Any => Any,
            Typed::Variable(name) => Variable(self.variable(*name)),
            Typed::Alias(inner, name) => Alias(self.pattern(inner).into(), self.variable(*name)),
            Typed::Literal(literal) => Literal(self.literal(literal, pattern.ty)),
            Typed::Range(first, last) => Range(*first, *last),
            Typed::Tuple(parts) => Tuple(self.patterns(parts)),
            Typed::Construct(id, fields) => {
                let ((id, stamp), span) = (self.constructor(*id), pattern.span);
                let ty = |stamp| self.program.variables[stamp].ty;
                let stamp = stamp.map(|it| Pattern { kind: Stamp(it), ty: ty(it), span });
                Construct(id, stamp.into_iter().chain(self.patterns(fields)).collect())
            }
            Typed::Record(fields) => {
                Record(fields.iter().map(|(index, field)| (*index, self.pattern(field))).collect())
            }
            Typed::Array(items) => Array(self.patterns(items)),
            Typed::Or(sides) => Or(self.patterns(sides)),
            Typed::Saved(name, inner) => Saved(self.variable(*name), self.pattern(inner).into()),
        };
        Pattern { kind, ty: self.ty(pattern.ty), span: pattern.span }
    }

    fn patterns(&mut self, patterns: &[typed::Pattern]) -> Vec<Pattern> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }
}
