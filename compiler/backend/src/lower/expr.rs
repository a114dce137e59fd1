//! Expressions, in three contexts: for their value, to a destination, and as a condition.

use super::{Arm, Binding, Expr, Lowerer};
use crate::ir::op::{Binary, Comparison, Op};
use crate::ir::{Atom, Atoms, BlockId, Exit, Kind};
use smallvec::smallvec;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{ExprKind, VarId};

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    Return,
    Jump(BlockId),
}

impl Lowerer<'_> {
    pub(super) fn values(&mut self, exprs: &[Expr]) -> Vec<Atoms> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Atoms {
        use ExprKind::*;
        match &expr.kind {
            Literal(literal) => smallvec![self.literal(literal)],
            Variable(name) => match self.binding(*name).clone() {
                Binding::Value(value) => value,
                Binding::Global(globals) => (globals.into_iter())
                    .map(|it| self.code.compute(self.module.globals[it], Op::Global(it), &[]))
                    .collect(),
                Binding::Function(..) | Binding::Library(_) => self.applied(expr, &[]),
            },
            Function(..) => self.applied(expr, &[]),
            Method(_) => unreachable!("specialisation has made it a function"),
            Apply(function, arguments) => self.applied(function, arguments),
            Primitive(self::Primitive::Shell, template) => self.shell(&template[0]),
            Primitive(self::Primitive::Fill, operands) => self.fill(&operands[0], &operands[1]),
            Primitive(primitive, arguments) => self.primitive(*primitive, arguments, expr),
            Block(statements, body) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.value(body)
            }
            Tuple(parts) => self.constructed(expr, 0, parts),
            Construct(constructor, fields) => {
                self.constructed(expr, self.case_of(*constructor), fields)
            }
            Record(_, fields) => {
                let mut values = vec![Atoms::new(); fields.len()];
                fields
                    .iter()
                    .for_each(|(index, field)| values[*index as usize] = self.value(field));
                self.construct_for(expr, 0, &values)
            }
            Project(whole, index) | Field(whole, index) => {
                let value = self.value(whole);
                self.field(whole.ty, 0, *index as usize, &value)
            }
            SetField(record, index, value) => {
                let (object, value) = (self.value(record)[0], self.value(value));
                self.set_field(record.ty, *index as usize, object, &value);
                smallvec![]
            }
            List(items, tail) => smallvec![self.list(expr.ty, items, tail)],
            Array(items) => smallvec![self.array(self.forms.item(expr.ty), items)],
            While(test, body) => self.while_loop(test, body),
            For { index, from, to, upward, body } => {
                self.for_loop(*index, [from, to], *upward, body)
            }
            If(..) | And(_) | Or(_) | Match { .. } | Try(..) => {
                let join = self.join_for(expr);
                self.tail(expr, Destination::Jump(join));
                self.code.enter(join)
            }
        }
    }

    fn applied(&mut self, function: &Expr, arguments: &[Expr]) -> Atoms {
        self.application(function, arguments, false).expect("only a tail call gives no value")
    }

    fn constructed(&mut self, expr: &Expr, case: usize, fields: &[Expr]) -> Atoms {
        let fields = self.values(fields);
        self.construct_for(expr, case, &fields)
    }

    fn join_for(&mut self, expr: &Expr) -> BlockId {
        let kinds = self.forms.words(expr.ty);
        self.code.join(&kinds)
    }

    fn deliver(&mut self, value: &[Atom], destination: Destination) {
        match destination {
            Destination::Return => self.code.end(Exit::Return, value),
            Destination::Jump(block) => self.code.jump(block, value),
        }
    }

    pub(super) fn tail(&mut self, expr: &Expr, destination: Destination) {
        match &expr.kind {
            ExprKind::Apply(function, arguments) => {
                if let Some(value) =
                    self.application(function, arguments, destination == Destination::Return)
                {
                    self.deliver(&value, destination);
                }
            }
            ExprKind::Block(statements, body) => {
                statements.iter().for_each(|statement| self.statement(statement));
                // As a tail call, `f x; ()` would never reach the overflow that a handler awaits.
                if self.exceptions.catches_overflow
                    && destination == Destination::Return
                    && matches!(&body.kind, ExprKind::Tuple(parts) if parts.is_empty())
                {
                    self.code.compute(Kind::Int, Op::Opaque, &[Atom::Int(0)]);
                }
                self.tail(body, destination);
            }
            ExprKind::If(branches, otherwise) => {
                for (test, then) in branches {
                    let (yes, no) = (self.code.block(), self.code.block());
                    self.condition(test, yes, no);
                    self.code.enter(yes);
                    self.tail(then, destination);
                    self.code.enter(no);
                }
                self.tail(otherwise, destination);
            }
            ExprKind::And(parts) | ExprKind::Or(parts) => {
                let (decided, decisive) = (self.code.block(), matches!(expr.kind, ExprKind::Or(_)));
                let last = self.short_circuit(parts, decisive, decided);
                self.tail(last, destination);
                self.code.enter(decided);
                self.deliver(&[Atom::Int(decisive.into())], destination);
            }
            ExprKind::Match { scrutinee, arms, handlers, .. } => {
                let (value, failed) =
                    (self.scrutinee(scrutinee, handlers, destination), self.code.block());
                self.match_arms(value, arms, failed, destination);
                self.code.enter(failed);
                self.raise_match_failure(expr.span);
            }
            ExprKind::Try(body, handlers) => {
                let value = self.scrutinee(body, handlers, destination);
                self.deliver(&value, destination);
            }
            _ => {
                let value = self.value(expr);
                self.deliver(&value, destination);
            }
        }
    }

    /// The value of an expression, whose handlers go to the destination instead if it raises.
    fn scrutinee(&mut self, body: &Expr, handlers: &[Arm], destination: Destination) -> Atoms {
        if handlers.is_empty() {
            return self.value(body);
        }
        let (handler, done) = (self.code.handler_block(), self.join_for(body));
        let outer = self.code.handler.replace(handler);
        let was_guarded = self.code.is_guarded;
        self.code.is_guarded |= handlers.iter().any(|arm| arm.catches_overflow(self.sources));
        self.tail(body, Destination::Jump(done));
        (self.code.handler, self.code.is_guarded) = (outer, was_guarded);

        let (caught, unmatched) = (self.code.enter(handler), self.code.block());
        self.match_arms(smallvec![caught[0]], handlers, unmatched, destination);
        self.code.enter(unmatched);
        self.code.raise(caught[0], caught[1]);
        self.code.enter(done)
    }

    /// Tests all but the last part, which it returns. One that is `decisive` goes to `decided`.
    fn short_circuit<'e>(
        &mut self,
        parts: &'e [Expr],
        decisive: bool,
        decided: BlockId,
    ) -> &'e Expr {
        let (last, others) = parts.split_last().expect("an operator has operands");
        for part in others {
            let next = self.code.block();
            let (yes, no) = if decisive { (decided, next) } else { (next, decided) };
            self.condition(part, yes, no);
            self.code.enter(next);
        }
        last
    }

    pub(super) fn condition(&mut self, test: &Expr, yes: BlockId, no: BlockId) {
        match &test.kind {
            ExprKind::And(parts) => {
                let last = self.short_circuit(parts, false, no);
                self.condition(last, yes, no);
            }
            ExprKind::Or(parts) => {
                let last = self.short_circuit(parts, true, yes);
                self.condition(last, yes, no);
            }
            ExprKind::Primitive(Primitive::Not, operand) => self.condition(&operand[0], no, yes),
            _ => {
                let truth = self.value(test)[0];
                self.code.branch(truth, yes, no);
            }
        }
    }

    fn while_loop(&mut self, test: &Expr, body: &Expr) -> Atoms {
        let [head, again, done] = [(); 3].map(|()| self.code.block());
        self.code.jump(head, &[]);
        self.code.enter(head);
        self.begin_round(&[test, body]);
        self.condition(test, again, done);
        self.code.enter(again);
        self.value(body);
        self.code.jump(head, &[]);
        self.code.enter(done)
    }

    /// The test comes before the step, so the index never passes the last int.
    fn for_loop(&mut self, name: VarId, bounds: [&Expr; 2], upward: bool, body: &Expr) -> Atoms {
        let [from, to] = bounds.map(|bound| self.value(bound)[0]);
        let (head, done) = (self.code.join(&[Kind::Int]), self.code.block());
        let require = |it: &mut Self, comparison: Comparison, index: Atom| {
            let (low, high) = if upward { (index, to) } else { (to, index) };
            let test = it.code.compare(comparison, low, high);
            it.code.require(test, done);
        };
        require(self, Comparison::LessEqual, from);
        self.code.jump(head, &[from]);
        let index = self.code.enter(head);
        self.code.locals.insert(name, Binding::Value(index.clone()));
        self.begin_round(&[body]);
        self.value(body);
        require(self, Comparison::Less, index[0]);
        let next = self.code.int(Binary::Add, index[0], Atom::Int(if upward { 1 } else { -1 }));
        self.code.jump(head, &[next]);
        self.code.enter(done)
    }
}
