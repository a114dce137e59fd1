//! Statements and expressions.

use super::Translator;
use super::build::unit;
use super::environment::Value;
use super::ocaml::has_constructor;
use super::record::sized;
use stilt_core::tree::{Expr, ExprKind, Literal, Statement};
use stilt_core::types::Type;
use stilt_types::store::TypeId;
use stilt_types::tree as typed;

impl Translator<'_> {
    pub(super) fn statements(&mut self, statements: &[typed::Statement]) -> Vec<Statement> {
        self.sequence(statements, false)
    }

    pub(super) fn sequence(
        &mut self,
        statements: &[typed::Statement],
        is_local: bool,
    ) -> Vec<Statement> {
        let mut out = vec![];
        for statement in statements {
            let start = out.len();
            if !is_local {
                self.environment.first_local = self.program.variables.len();
            }
            match statement {
                typed::Statement::Let { pattern, value, generic } => {
                    let is_match =
                        is_local && self.follows_ocaml(pattern.span) && has_constructor(pattern);
                    self.let_statement(pattern, value, *generic, is_match, &mut out);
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
        let (ty, span) = (self.ty(expr.ty), expr.span);
        let kind = match &expr.kind {
            Typed::Literal(typed::Literal::Sized(width, n)) => sized(*width, *n, span),
            Typed::Literal(literal) => Literal(self.literal(literal, expr.ty)),
            Typed::Variable(name) if let Some(read) = self.instance_variable(*name, ty, span) => {
                return read;
            }
            Typed::Variable(name) => match self.value(*name) {
                Value::Variable(variable) => Variable(self.variable_at(variable, expr.ty)),
                value => return self.value_at(value, ty, span),
            },
            Typed::Tag(name, argument) => Construct(
                self.tag(name, argument.is_some()),
                argument.iter().map(|it| self.expr(it)).collect(),
            ),
            Typed::Pack(module, signature) => {
                return self.pack((self.frame, *module), *signature, span);
            }
            Typed::Object(class) => return self.object(class, expr.ty, span),
            Typed::New(class) => {
                let (value, function) =
                    (self.class_value(*class), self.program.types.function(&[Type::UNIT], ty));
                Apply(Box::new(self.value_at(value, function, span)), vec![unit(span)])
            }
            Typed::Send(object, name) => {
                let object = self.expr(object);
                return self.call_of(Method(name.clone()), vec![object], ty, span);
            }
            Typed::SetVariable(name, value) => {
                let value = self.expr(value);
                return self.set_instance_variable(*name, None, value, span);
            }
            Typed::Override(own, fields) => return self.overriding(*own, fields, span),
            Typed::External(primitive) => return self.primitive_function(*primitive, ty, span),
            Typed::Function(parameters, body) => return self.function(parameters, body, ty, span),
            Typed::Apply(..) | Typed::Labelled(_) | Typed::Primitive(..) => {
                let call = self.call(expr);
                return self.finish(call);
            }
            Typed::WithoutOptionals(function, count) => {
                let function = self.expr(function);
                return self.without_optionals(function, *count);
            }
            Typed::Chain(first, links) => return self.chain(first, links),
            Typed::Omitted | Typed::Previous => unreachable!("only a call has one"),
            Typed::Block(statements, last) => {
                let (statements, last) =
                    self.assuming(|it| (it.sequence(statements, true), it.expr(last)));
                if statements.is_empty() {
                    return last;
                }
                Block(statements, Box::new(last))
            }
            Typed::If(branches, otherwise) => If(
                branches.iter().map(|(test, then)| (self.expr(test), self.expr(then))).collect(),
                self.boxed(otherwise),
            ),
            Typed::And(parts) => And(self.exprs(parts)),
            Typed::Or(parts) => Or(self.exprs(parts)),
            Typed::Match { scrutinee, arms, generic } => {
                return self.match_expr(scrutinee, arms, *generic, expr);
            }
            Typed::Try(body, handlers) => return self.try_expr(body, handlers, expr),
            Typed::Tuple(parts) => Tuple(self.exprs(parts)),
            Typed::Project(tuple, index) => Project(self.boxed(tuple), *index),
            Typed::Construct(id, fields) if let Some(view) = self.view(*id) => {
                let fields = self.exprs(fields);
                return self.make_by(view, fields, ty, span);
            }
            Typed::Construct(id, fields) => {
                let (id, stamp) = self.constructor(*id);
                let stamp = stamp.map(|stamp| self.reference(stamp, expr.span));
                Construct(id, stamp.into_iter().chain(self.exprs(fields)).collect())
            }
            Typed::List(items, tail) => List(self.exprs(items), self.boxed(tail)),
            Typed::Array(items) => Array(self.exprs(items)),
            Typed::Record(data, fields) => Record(self.data(*data), self.fields(fields)),
            Typed::Update(data, base, fields) => {
                let data = self.data(*data);
                return self.update(data, base, fields, ty, span);
            }
            Typed::Lazy(data, body) => {
                let data = self.data(*data);
                self.lazy(data, body, ty, span)
            }
            Typed::Assert(test) => return self.assertion(test, ty, span),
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
        self.ordered(Expr { kind, ty, span })
    }

    pub(super) fn literal(&self, literal: &typed::Literal, ty: TypeId) -> Literal {
        match *literal {
            typed::Literal::Int(n) if self.is_float(ty) => Literal::Float(n as f64),
            typed::Literal::Int(n) => Literal::Int(n),
            typed::Literal::Float(x) => Literal::Float(x),
            typed::Literal::Sized(..) => unreachable!("it is a record"),
            typed::Literal::Bool(b) => Literal::Bool(b),
            typed::Literal::Char(c) => Literal::Char(c),
            typed::Literal::String(ref bytes) => Literal::String(bytes.clone()),
        }
    }

    fn boxed(&mut self, expr: &typed::Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    pub(super) fn exprs(&mut self, exprs: &[typed::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }
}
