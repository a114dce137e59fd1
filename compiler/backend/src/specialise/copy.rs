//! Copies expressions and patterns, with ground types and new variables.

use super::Specialiser;
use super::erased::may_be_equal;
use stilt_core::data::{Constructor, ConstructorId};
use stilt_core::primitive::Primitive::Retyped;
use stilt_core::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Snapshot};
use stilt_core::types::{Type, TypeVar};

impl<'p> Specialiser<'p> {
    pub(super) fn expr(&mut self, expr: &'p Expr) -> Expr {
        use ExprKind::*;
        self.budget.count_node();
        let ty = self.ground(expr.ty);
        let kind = match &expr.kind {
            Literal(literal) => Literal(literal.clone()),
            Variable(name) => Variable(self.use_variable(*name, expr.ty)),
            Method(name) => Method(name.clone()),
            Function(names, body) => {
                Function(names.iter().map(|&name| self.bind(name)).collect(), self.boxed(body))
            }
            Apply(function, arguments) => Apply(self.boxed(function), self.exprs(arguments)),
            Primitive(Retyped, both) => {
                let needs_copy = self.ground(both[0].ty) != ty;
                return self.expr(&both[usize::from(needs_copy)]);
            }
            Primitive(primitive, arguments) => Primitive(*primitive, self.exprs(arguments)),
            Block(statements, body) => {
                let statements = statements.iter().map(|statement| (statement, false));
                let (statements, body) = self.block(statements, |it| it.boxed(body));
                Block(statements, body)
            }
            If(branches, otherwise) => If(
                branches.iter().map(|(test, then)| (self.expr(test), self.expr(then))).collect(),
                self.boxed(otherwise),
            ),
            And(parts) => And(self.exprs(parts)),
            Or(parts) => Or(self.exprs(parts)),
            Match { generic, scrutinee, arms, handlers } if !generic.is_empty() => {
                let (scrutinee, arms) = self.generic_match(generic, scrutinee, arms);
                Match { generic: vec![], scrutinee, arms, handlers: self.arms(handlers) }
            }
            Match { scrutinee, arms, handlers, .. } => Match {
                generic: vec![],
                scrutinee: self.boxed(scrutinee),
                arms: self.arms(arms),
                handlers: self.arms(handlers),
            },
            Try(body, handlers) => Try(self.boxed(body), self.arms(handlers)),
            Tuple(parts) => Tuple(self.exprs(parts)),
            Project(tuple, index) => Project(self.boxed(tuple), *index),
            Construct(constructor, fields) => {
                let fields = self.exprs(fields);
                Construct(self.constructor(*constructor, fields.iter().map(|it| it.ty)), fields)
            }
            List(items, tail) => List(self.exprs(items), self.boxed(tail)),
            Array(items) => Array(self.exprs(items)),
            Record(data, fields) => Record(
                self.merged.data(*data),
                fields.iter().map(|(index, value)| (*index, self.expr(value))).collect(),
            ),
            Field(record, index) => Field(self.boxed(record), *index),
            SetField(record, index, value) => {
                SetField(self.boxed(record), *index, self.boxed(value))
            }
            While(test, body) => While(self.boxed(test), self.boxed(body)),
            For { index, from, to, upward, body } => For {
                index: self.bind(*index),
                from: self.boxed(from),
                to: self.boxed(to),
                upward: *upward,
                body: self.boxed(body),
            },
        };
        Expr { kind, ty, span: expr.span }
    }

    fn boxed(&mut self, expr: &'p Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    fn exprs(&mut self, exprs: &'p [Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// The scrutinee and the patterns come last, when all the uses of their variables are known.
    fn generic_match(
        &mut self,
        generic: &'p [TypeVar],
        scrutinee: &'p Expr,
        arms: &'p [Arm],
    ) -> (Box<Expr>, Vec<Arm>) {
        let names: Vec<_> = arms.iter().flat_map(|arm| arm.pattern.variables()).collect();
        self.declare_once(generic, &names);
        let rest =
            |arm: &'p Arm| (arm.guard.as_ref().map(|it| self.expr(it)), self.expr(&arm.body));
        let rests: Vec<_> = arms.iter().map(rest).collect();
        self.make_once(&names, |it| {
            let arms = arms.iter().zip(rests).map(|(arm, (guard, body))| {
                let snapshot = arm.snapshot.as_ref().map(|saved| Box::new(it.snapshot(saved)));
                Arm { snapshot, guard, ..Arm::new(it.pattern(&arm.pattern), body) }
            });
            let arms = arms.collect();
            (it.boxed(scrutinee), arms)
        })
    }

    /// An added constructor that carries a `(type a)` has a copy for each layout of its fields.
    fn constructor(
        &mut self,
        id: ConstructorId,
        fields: impl Iterator<Item = Type>,
    ) -> ConstructorId {
        let original = &self.source.constructors[id];
        if original.existentials.is_empty() {
            return self.merged.constructor(&self.output.program, id);
        }
        let fields = fields.skip(original.hidden_fields()).collect();
        *self.constructors.entry((id, fields)).or_insert_with_key(|(_, fields)| {
            let copy =
                Constructor { fields: fields.clone(), existentials: vec![], ..original.clone() };
            self.output.program.add_constructor(copy)
        })
    }

    fn arms(&mut self, arms: &'p [Arm]) -> Vec<Arm> {
        let possible: Vec<_> = arms.iter().filter(|arm| self.may_match(arm)).collect();
        let copy = |arm: &'p Arm| Arm {
            equations: vec![],
            snapshot: arm.snapshot.as_ref().map(|snapshot| Box::new(self.snapshot(snapshot))),
            pattern: self.binding_pattern(&arm.pattern),
            guard: arm.guard.as_ref().map(|guard| self.expr(guard)),
            body: self.expr(&arm.body),
        };
        possible.into_iter().map(copy).collect()
    }

    /// In the copy of an evaluator for `int`, the arm of the constructor for `float` is left out.
    fn may_match(&mut self, arm: &Arm) -> bool {
        arm.snapshot.is_some()
            || arm.equations.iter().all(|&(left, right)| {
                let [left, right] = [left, right].map(|ty| self.ground(ty));
                may_be_equal(&self.output.program, left, right, self.output.any)
            })
    }

    fn snapshot(&mut self, Snapshot { subject, parts }: &'p Snapshot) -> Snapshot {
        Snapshot {
            subject: self.bind(*subject),
            parts: parts.iter().map(|(name, read)| (self.bind(*name), self.expr(read))).collect(),
        }
    }

    pub(super) fn binding_pattern(&mut self, pattern: &Pattern) -> Pattern {
        for name in pattern.variables() {
            self.bind(name);
        }
        self.pattern(pattern)
    }

    /// Copies a pattern whose variables have their new ids.
    pub(super) fn pattern(&mut self, pattern: &Pattern) -> Pattern {
        use PatternKind::*;
        let ty = self.ground(pattern.ty);
        let mut all = |parts: &[Pattern]| parts.iter().map(|part| self.pattern(part)).collect();
        let kind = match &pattern.kind {
            Any => Any,
            Literal(literal) => Literal(literal.clone()),
            Range(first, last) => Range(*first, *last),
            Tuple(parts) => Tuple(all(parts)),
            Construct(constructor, fields) => {
                let fields: Vec<Pattern> = all(fields);
                Construct(self.constructor(*constructor, fields.iter().map(|it| it.ty)), fields)
            }
            Array(items) => Array(all(items)),
            Or(sides) => Or(all(sides)),
            Variable(name) => Variable(self.copy_of(*name)),
            Alias(inner, name) => Alias(Box::new(self.pattern(inner)), self.copy_of(*name)),
            Saved(name, inner) => Saved(self.copy_of(*name), Box::new(self.pattern(inner))),
            Stamp(name) => Stamp(self.copy_of(*name)),
            Record(fields) => {
                Record(fields.iter().map(|(index, field)| (*index, self.pattern(field))).collect())
            }
        };
        Pattern { kind, ty, span: pattern.span }
    }
}
