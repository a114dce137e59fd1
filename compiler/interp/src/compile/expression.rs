//! Expressions: one arm for each kind, which sends its value to a target.

use super::{Compiler, Jumps, PENDING};
use crate::code::{Comparison, Instruction, MAX_OPERANDS, Slot};
use crate::value::{Tag, Value};
use stilt_core::data::DataId;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, Literal, VarId};
use stilt_syntax::source::Span;

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    /// Written last of all, so the slot may hold a local or a temporary until then.
    Slot(Slot),
    Return,
    Discard,
}

impl Compiler<'_> {
    /// Leaves the top of the frame as it was.
    pub(super) fn expression(&mut self, expr: &Expr, target: Target) {
        let (top, span) = (self.frame.top, expr.span);
        if let ExprKind::Try(_, handlers) | ExprKind::Match { handlers, .. } = &expr.kind {
            self.linker.code.catches_overflow |=
                handlers.iter().any(|it| it.catches_overflow(self.sources));
        }
        match &expr.kind {
            ExprKind::Variable(var) if let Some(&slot) = self.frame.locals.get(var) => {
                self.deliver(slot, target);
            }
            ExprKind::Apply(function, arguments) => {
                let (callee, count) = self.push_call(function, arguments);
                let call = (self.here(), self.linker.code.suspects.of_call(function.span));
                self.linker.code.calls.push(call);
                if target == Target::Return {
                    self.emit_at(span, Instruction::TailCall { callee, count });
                } else {
                    self.emit_at(span, Instruction::Call { callee, count });
                    self.deliver(callee, target);
                }
            }
            ExprKind::Block(statements, result) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.expression(result, target);
            }
            ExprKind::If(branches, otherwise) => {
                self.conditional(branches, otherwise, span, target)
            }
            ExprKind::And(operands) => self.connective(operands, false, span, target),
            ExprKind::Or(operands) => self.connective(operands, true, span, target),
            ExprKind::Match { scrutinee, arms, handlers, .. } => {
                self.matching(scrutinee, arms, handlers, span, target);
            }
            ExprKind::Try(body, handlers) => self.try_with(body, handlers, span, target),
            ExprKind::SetField(record, index, value) => {
                let (record, from) = (self.operand(record), self.operand(value));
                self.emit_at(span, Instruction::SetField { record, index: *index, from });
                self.unit(target);
            }
            ExprKind::While(condition, body) => {
                let start = self.here();
                let exits = self.unless(condition, span);
                self.expression(body, Target::Discard);
                self.emit(Instruction::Loop { live: top, target: start });
                self.land(exits);
                self.unit(target);
            }
            ExprKind::For { index, from, to, upward, body } => {
                self.counted_loop(*index, [from, to], *upward, body, span);
                self.unit(target);
            }
            ExprKind::Tuple(parts) if parts.is_empty() => self.unit(target),
            _ => {
                let to = self.destination(target);
                self.operation(expr, to);
                self.deliver(to, target);
            }
        }
        self.frame.top = top;
    }

    /// An expression that ends in one instruction, which writes its value.
    fn operation(&mut self, expr: &Expr, to: Slot) {
        let first = self.frame.top;
        let instruction = match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, to),
            _ if self.program.is_constant(expr) => {
                Instruction::Global { to, global: self.intern(expr) }
            }
            ExprKind::Variable(var) => return self.variable(*var, expr.span, to),
            ExprKind::Function(..) => return drop(self.closure(&[(None, expr)], to)),
            ExprKind::Primitive(Primitive::Narrow, operand)
                if let ExprKind::Primitive(primitive, arguments) = &operand[0].kind =>
            {
                self.primitive(*primitive, arguments, true, to)
            }
            ExprKind::Primitive(primitive, arguments) => {
                self.primitive(*primitive, arguments, false, to)
            }
            ExprKind::Tuple(parts) => self.make(Tag::Tuple, parts, to),
            ExprKind::Array(parts) => self.make(Tag::Array, parts, to),
            ExprKind::Construct(id, parts) => self.make(Tag::Variant(*id), parts, to),
            ExprKind::Record(data, fields) => self.record(*data, fields, to),
            ExprKind::List(elements, tail) => {
                let (new, constant) = elements.split_at(self.program.constant_from(elements, tail));
                let count = self.push_all(new);
                if constant.is_empty() {
                    self.push(tail);
                } else {
                    let (global, to) = (self.intern_list(constant, tail), self.claim(1));
                    self.emit(Instruction::Global { to, global });
                }
                Instruction::List { to, first, count }
            }
            ExprKind::Project(tuple, index) => {
                Instruction::Project { to, tuple: self.operand(tuple), index: *index }
            }
            ExprKind::Field(record, index) => {
                Instruction::Field { to, record: self.operand(record), index: *index }
            }
            _ => unreachable!("`expression` handles the rest"),
        };
        self.emit_at(expr.span, instruction);
    }

    fn primitive(
        &mut self,
        primitive: Primitive,
        arguments: &[Expr],
        narrows: bool,
        to: Slot,
    ) -> Instruction {
        let mut operands = [0; MAX_OPERANDS];
        for (operand, argument) in operands.iter_mut().zip(arguments) {
            *operand = self.operand(argument);
        }
        Instruction::Primitive { to, operands, primitive, narrows }
    }

    pub(super) fn literal(&mut self, literal: &Literal, to: Slot) -> Instruction {
        let value = match *literal {
            Literal::Int(n) => Value::Int(n),
            Literal::Float(x) => Value::Float(x),
            Literal::Bool(b) => Value::Bool(b),
            Literal::Char(c) => Value::Char(c),
            Literal::String(_) => {
                return Instruction::Global { to, global: self.intern_literal(literal) };
            }
        };
        Instruction::Constant { to, value }
    }

    fn make(&mut self, tag: Tag, parts: &[Expr], to: Slot) -> Instruction {
        let first = self.frame.top;
        Instruction::Make { to, tag, first, count: self.push_all(parts) }
    }

    fn record(&mut self, data: DataId, fields: &[(u32, Expr)], to: Slot) -> Instruction {
        let count = fields.len() as u32;
        let slots: Vec<_> = fields.iter().map(|(_, value)| self.operand(value)).collect();
        let first = self.claim(count);
        for ((index, _), from) in fields.iter().zip(slots) {
            self.emit(Instruction::Move { to: first + index, from });
        }
        Instruction::Make { to, tag: Tag::Record(data), first, count }
    }

    fn conditional(&mut self, branches: &[(Expr, Expr)], last: &Expr, span: Span, target: Target) {
        let mut ends = Jumps::new();
        for (condition, body) in branches {
            let next = self.unless(condition, span);
            self.expression(body, target);
            self.leave(target, &mut ends);
            self.land(next);
        }
        self.expression(last, target);
        self.land(ends);
    }

    /// `&&` or `||`: an operand equal to `decisive` is the answer. The last is a tail call.
    fn connective(&mut self, operands: &[Expr], decisive: bool, span: Span, target: Target) {
        let (last, others) = operands.split_last().expect("a connective has operands");
        let decided = self.when_any(others, decisive, span);
        let mut ends = Jumps::new();
        self.expression(last, target);
        self.leave(target, &mut ends);
        self.land(decided);
        self.constant(Value::Bool(decisive), target);
        self.land(ends);
    }

    /// Jumps at the first condition that has this value.
    fn when_any(&mut self, conditions: &[Expr], value: bool, span: Span) -> Jumps {
        let mut jumps = Jumps::new();
        for condition in conditions {
            let if_false = self.unless(condition, span);
            if value {
                jumps.push(self.jump());
                self.land(if_false);
            } else {
                jumps.extend(if_false);
            }
        }
        jumps
    }

    /// Jumps if the condition is false. `span` is stuck if it is not a bool.
    pub(super) fn unless(&mut self, condition: &Expr, span: Span) -> Jumps {
        let top = self.frame.top;
        let jumps = match &condition.kind {
            ExprKind::And(operands) => self.when_any(operands, false, condition.span),
            ExprKind::Primitive(Primitive::Not, operand) => {
                self.when_any(operand, true, condition.span)
            }
            ExprKind::Or(operands) => {
                let if_true = self.when_any(operands, true, condition.span);
                let if_false = self.jump();
                self.land(if_true);
                vec![if_false]
            }
            ExprKind::Primitive(primitive, operands)
                if let Some(comparison) = Comparison::of(*primitive) =>
            {
                let (left, right) = (self.operand(&operands[0]), self.operand(&operands[1]));
                let test = Instruction::Compare { comparison, left, right, target: PENDING };
                vec![self.emit_at(condition.span, test)]
            }
            _ => {
                let condition = self.operand(condition);
                vec![self.emit_at(span, Instruction::Test { condition, target: PENDING })]
            }
        };
        self.frame.top = top;
        jumps
    }

    fn counted_loop(&mut self, var: VarId, ends: [&Expr; 2], up: bool, body: &Expr, span: Span) {
        let [index, last] = ends.map(|end| self.push(end));
        let (left, right, step) = if up { (index, last, 1) } else { (last, index, -1) };
        let comparison = Comparison::AT_MOST;
        let skip =
            self.emit_at(span, Instruction::Compare { comparison, left, right, target: PENDING });
        let start = self.here();
        self.frame.locals.insert(var, index);
        self.expression(body, Target::Discard);
        self.emit_at(span, Instruction::Next { index, step, target: start });
        self.land([skip]);
    }

    /// Evaluates into the next free slot, and takes it.
    pub(super) fn push(&mut self, expr: &Expr) -> Slot {
        self.expression(expr, Target::Slot(self.frame.top));
        self.claim(1)
    }

    /// The slot of the function, and how many arguments follow it.
    fn push_call(&mut self, function: &Expr, arguments: &[Expr]) -> (Slot, u32) {
        let ExprKind::Method(name) = &function.kind else {
            return (self.push(function), self.push_all(arguments));
        };
        let callee = self.frame.top;
        self.unit(Target::Slot(callee));
        self.claim(1);
        let count = self.push_all(arguments);
        let name = self.linker.code.methods.insert_full(name.clone()).0 as u32;
        self.emit_at(function.span, Instruction::Method { callee, name });
        (callee, count)
    }

    fn push_all(&mut self, exprs: &[Expr]) -> u32 {
        for expr in exprs {
            self.push(expr);
        }
        exprs.len() as u32
    }

    /// A slot that holds the value. A local needs no copy.
    pub(super) fn operand(&mut self, expr: &Expr) -> Slot {
        match &expr.kind {
            ExprKind::Variable(var) if let Some(&slot) = self.frame.locals.get(var) => slot,
            _ => self.push(expr),
        }
    }

    fn destination(&self, target: Target) -> Slot {
        match target {
            Target::Slot(slot) => slot,
            Target::Return | Target::Discard => self.frame.top,
        }
    }

    pub(super) fn deliver(&mut self, from: Slot, target: Target) {
        match target {
            Target::Slot(to) if to != from => self.emit(Instruction::Move { to, from }),
            Target::Return => self.emit(Instruction::Return { from }),
            Target::Slot(_) | Target::Discard => return,
        };
    }

    /// Ends a branch, unless it has returned.
    pub(super) fn leave(&mut self, target: Target, ends: &mut Jumps) {
        if target != Target::Return {
            ends.push(self.jump());
        }
    }

    pub(super) fn unit(&mut self, target: Target) {
        self.constant(Value::UNIT, target);
    }

    fn constant(&mut self, value: Value, target: Target) {
        if target != Target::Discard {
            let to = self.destination(target);
            self.emit(Instruction::Constant { to, value });
            self.deliver(to, target);
        }
    }
}
