//! Statements and expressions.

use super::Translator;
use super::environment::Value;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, Literal, Statement, Variable};
use stilt_types::store::TypeId;
use stilt_types::tree as typed;

impl Translator<'_> {
    pub(super) fn statements(&mut self, statements: &[typed::Statement]) -> Vec<Statement> {
        let mut out = vec![];
        for statement in statements {
            let start = out.len();
            match statement {
                typed::Statement::Let { pattern, value, generic } => {
                    self.let_statement(pattern, value, *generic, &mut out);
                }
                typed::Statement::Recursive(group) => self.recursive(group, &mut out),
                typed::Statement::Do(effect) => out.push(Statement::Do(self.expr(effect))),
                typed::Statement::Declare(declaration) => self.declare(declaration, &mut out),
            }
            out[start..].iter().for_each(|statement| self.environment.harmless.learn(statement));
        }
        out
    }

    pub(super) fn expr(&mut self, expr: &typed::Expr) -> Expr {
        use {ExprKind::*, typed::ExprKind as Typed};
        let kind = match &expr.kind {
            Typed::Literal(literal) => Literal(self.literal(literal, expr.ty)),
            Typed::Variable(name) => match self.value(*name) {
                Value::Variable(variable) => Variable(self.variable_at(variable, expr.ty)),
                Value::Primitive(primitive) => self.primitive_function(primitive, expr),
            },
            Typed::Function(names, body) => {
                Function(names.iter().map(|&name| self.bind(name)).collect(), self.boxed(body))
            }
            Typed::Apply(function, arguments) => Apply(self.boxed(function), self.exprs(arguments)),
            Typed::Primitive(primitive, operands) => Primitive(*primitive, self.exprs(operands)),
            Typed::Block(statements, last) => match self.statements(statements) {
                none if none.is_empty() => return self.expr(last),
                statements => Block(statements, self.boxed(last)),
            },
            Typed::If(branches, otherwise) => If(
                branches.iter().map(|(test, then)| (self.expr(test), self.expr(then))).collect(),
                self.boxed(otherwise),
            ),
            Typed::And(parts) => And(self.exprs(parts)),
            Typed::Or(parts) => Or(self.exprs(parts)),
            Typed::Match { scrutinee, arms, generic } => {
                return self.match_expr(scrutinee, arms, *generic, expr);
            }
            Typed::Try(body, handlers) => Try(self.boxed(body), self.handlers(handlers)),
            Typed::Tuple(parts) => Tuple(self.exprs(parts)),
            Typed::Project(tuple, index) => Project(self.boxed(tuple), *index),
            Typed::Construct(id, fields) => {
                let (id, stamp) = self.constructor(*id);
                let stamp = stamp.map(|stamp| self.reference(stamp, expr.span));
                Construct(id, stamp.into_iter().chain(self.exprs(fields)).collect())
            }
            Typed::List(items, tail) => List(self.exprs(items), self.boxed(tail)),
            Typed::Array(items) => Array(self.exprs(items)),
            Typed::Record(data, fields) => Record(
                self.data(*data),
                fields.iter().map(|(index, value)| (*index, self.expr(value))).collect(),
            ),
            Typed::Field(record, index) => Field(self.boxed(record), *index),
            Typed::SetField(record, index, value) => {
                SetField(self.boxed(record), *index, self.boxed(value))
            }
            Typed::While(test, body) => While(self.boxed(test), self.boxed(body)),
            Typed::For { index, from, to, upward, body } => For {
                from: self.boxed(from),
                to: self.boxed(to),
                index: self.bind(*index),
                upward: *upward,
                body: self.boxed(body),
            },
        };
        Expr { kind, ty: self.ty(expr.ty), span: expr.span }
    }

    /// The function that a primitive is, where a signature has made it a value.
    fn primitive_function(&mut self, primitive: Primitive, name: &typed::Expr) -> ExprKind {
        let (mut ty, mut parameters, span) = (self.ty(name.ty), vec![], name.span);
        for _ in 0..primitive.arity() {
            let (from, to) = self.program.types.as_arrow(ty).unwrap_or((ty, ty));
            parameters.push(self.program.variables.push(Variable { name: "".into(), ty: from }));
            ty = to;
        }
        let operands = parameters.iter().map(|&it| self.reference(it, span)).collect();
        let kind = match primitive {
            Primitive::And => ExprKind::And(operands),
            Primitive::Or => ExprKind::Or(operands),
            _ => ExprKind::Primitive(primitive, operands),
        };
        ExprKind::Function(parameters, Box::new(Expr { kind, ty, span }))
    }

    pub(super) fn literal(&self, literal: &typed::Literal, ty: TypeId) -> Literal {
        match *literal {
            typed::Literal::Int(n) if self.is_float(ty) => Literal::Float(n as f64),
            typed::Literal::Int(n) => Literal::Int(n),
            typed::Literal::Float(x) => Literal::Float(x),
            typed::Literal::Sized(..) => unreachable!("the checker makes it a record"),
            typed::Literal::Bool(b) => Literal::Bool(b),
            typed::Literal::Char(c) => Literal::Char(c),
            typed::Literal::String(ref bytes) => Literal::String(bytes.clone()),
        }
    }

    fn boxed(&mut self, expr: &typed::Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    fn exprs(&mut self, exprs: &[typed::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }
}
