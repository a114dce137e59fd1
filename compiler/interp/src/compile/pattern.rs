//! Matching and handlers. Arms are tried in turn, exactly as the language defines them.

use super::expression::Target;
use super::{Compiler, Jumps, PENDING};
use crate::code::{Address, Comparison, Instruction, Slot};
use crate::value::{Tag, Value};
use stilt_core::tree::{Arm, Expr, Pattern, PatternKind, Snapshot, VarId};
use stilt_syntax::source::Span;

/// One attempt to match: the term it belongs to, and the jumps taken if it fails.
struct Attempt {
    span: Span,
    misses: Jumps,
}

impl Compiler<'_> {
    pub(super) fn matching(
        &mut self,
        scrutinee: &Expr,
        arms: &[Arm],
        handlers: &[Arm],
        span: Span,
        target: Target,
    ) {
        let top = self.frame.top;
        let (value, handler) = if handlers.is_empty() {
            (self.operand(scrutinee), None)
        } else {
            (top, Some(self.protected(scrutinee)))
        };
        let mut ends = self.arms(value, arms, span, target);
        self.emit_at(span, Instruction::NoMatch);
        if let Some(handler) = handler {
            self.frame.top = top;
            ends.extend(self.handle(handler, handlers, span, target));
        }
        self.land(ends);
    }

    pub(super) fn try_with(&mut self, body: &Expr, handlers: &[Arm], span: Span, target: Target) {
        let top = self.frame.top;
        let handler = self.protected(body);
        self.deliver(top, target);
        self.frame.top = top;
        let mut ends = Jumps::new();
        self.leave(target, &mut ends);
        ends.extend(self.handle(handler, handlers, span, target));
        self.land(ends);
    }

    /// Pushes a value, and gives the jump that an exception takes.
    fn protected(&mut self, body: &Expr) -> Address {
        let handler = self.emit(Instruction::PushHandler { to: self.frame.top, target: PENDING });
        self.push(body);
        self.emit(Instruction::PopHandler);
        handler
    }

    fn handle(&mut self, handler: Address, arms: &[Arm], span: Span, target: Target) -> Jumps {
        self.land([handler]);
        let exception = self.claim(2);
        let ends = self.arms(exception, arms, span, target);
        self.emit(Instruction::Reraise { from: exception });
        ends
    }

    /// Falls through if no arm matches, and gives the jumps that end the arms.
    fn arms(&mut self, value: Slot, arms: &[Arm], span: Span, target: Target) -> Jumps {
        let (start, mut ends) = (self.frame.top, Jumps::new());
        for arm in arms {
            arm.snapshot.iter().for_each(|snapshot| self.snapshot(snapshot, value));
            let top = self.frame.top;
            let mut misses = self.misses(&arm.pattern, value, span);
            if let Some(guard) = &arm.guard {
                misses.extend(self.unless(guard, span));
            }
            self.expression(&arm.body, target);
            self.leave(target, &mut ends);
            self.land(misses);
            self.frame.top = top;
        }
        self.frame.top = start;
        ends
    }

    fn snapshot(&mut self, snapshot: &Snapshot, value: Slot) {
        self.frame.locals.insert(snapshot.subject, value);
        for (var, read) in &snapshot.parts {
            let slot = self.push(read);
            self.frame.locals.insert(*var, slot);
        }
    }

    /// The pattern of a `let`.
    pub(super) fn destructure(&mut self, pattern: &Pattern, value: Slot) {
        let misses = self.misses(pattern, value, pattern.span);
        if !misses.is_empty() {
            let matched = self.jump();
            self.land(misses);
            self.emit_at(pattern.span, Instruction::NoMatch);
            self.land([matched]);
        }
    }

    /// Binds the pattern's variables, and gives the jumps taken if it does not match.
    fn misses(&mut self, pattern: &Pattern, value: Slot, span: Span) -> Jumps {
        let mut attempt = Attempt { span, misses: Jumps::new() };
        self.pattern(pattern, value, &mut attempt);
        attempt.misses
    }

    fn pattern(&mut self, pattern: &Pattern, value: Slot, attempt: &mut Attempt) {
        let scratch = self.frame.top;
        match &pattern.kind {
            PatternKind::Any => {}
            PatternKind::Variable(var) => drop(self.frame.locals.insert(*var, value)),
            PatternKind::Alias(inner, var) => {
                self.frame.locals.insert(*var, value);
                self.pattern(inner, value, attempt);
            }
            PatternKind::Literal(literal) => {
                let load = self.literal(literal, scratch);
                self.emit(load);
                self.require(Comparison::EQUAL, value, scratch, attempt);
            }
            PatternKind::Stamp(var) => {
                self.variable(*var, pattern.span, scratch);
                self.require(Comparison::EQUAL, value, scratch, attempt);
            }
            PatternKind::Range(low, high) => {
                self.emit(Instruction::Constant { to: scratch, value: Value::Char(*low) });
                self.require(Comparison::AT_MOST, scratch, value, attempt);
                self.emit(Instruction::Constant { to: scratch, value: Value::Char(*high) });
                self.require(Comparison::AT_MOST, value, scratch, attempt);
            }
            PatternKind::Tuple(parts) => self.unpack(Tag::Tuple, parts, value, attempt),
            PatternKind::Array(parts) => self.unpack(Tag::Array, parts, value, attempt),
            PatternKind::Construct(id, parts) => {
                self.unpack(Tag::Variant(*id), parts, value, attempt);
            }
            PatternKind::Record(fields) => {
                for (index, field) in fields {
                    let (to, index) = (self.claim(1), *index);
                    self.emit_at(attempt.span, Instruction::Field { to, record: value, index });
                    self.pattern(field, to, attempt);
                }
            }
            PatternKind::Saved(var, inner) => self.pattern(inner, self.frame.locals[var], attempt),
            PatternKind::Or(sides) => {
                self.alternatives(&pattern.variables(), sides, value, attempt)
            }
        }
    }

    fn require(&mut self, comparison: Comparison, left: Slot, right: Slot, attempt: &mut Attempt) {
        let test = Instruction::Compare { comparison, left, right, target: PENDING };
        attempt.misses.push(self.emit_at(attempt.span, test));
    }

    fn unpack(&mut self, tag: Tag, parts: &[Pattern], from: Slot, attempt: &mut Attempt) {
        let count = parts.len() as u32;
        let to = self.claim(count);
        let test = Instruction::Unpack { to, from, tag, count, target: PENDING };
        attempt.misses.push(self.emit_at(attempt.span, test));
        for (part, slot) in parts.iter().zip(to..) {
            self.pattern(part, slot, attempt);
        }
    }

    /// Whichever side matches moves its variables to the same slots.
    fn alternatives(
        &mut self,
        vars: &[VarId],
        sides: &[Pattern],
        value: Slot,
        outer: &mut Attempt,
    ) {
        let first = self.claim(vars.len() as u32);
        let (top, mut matched) = (self.frame.top, Jumps::new());
        for side in sides {
            let misses = self.misses(side, value, outer.span);
            for (var, to) in vars.iter().zip(first..) {
                self.deliver(self.frame.locals[var], Target::Slot(to));
            }
            matched.push(self.jump());
            self.land(misses);
            self.frame.top = top;
        }
        outer.misses.push(self.jump());
        self.land(matched);
        self.frame.locals.extend(vars.iter().copied().zip(first..));
    }
}
