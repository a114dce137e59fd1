//! Expressions: the dispatch on their kind, and the simple kinds of data.

use super::list::{as_constructors, constant_name};
use super::{Because, Checker, Expected};
use crate::Typing;
use crate::data::{ConstructorId, DataId};
use crate::primitive::Primitive;
use crate::store::{TypeId, View};
use crate::tree::{Expr, ExprKind, Literal};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Associativity, ExprKind as Syntax, Indexed};

/// The last component that can be taken from a tuple whose width is not known.
const MAX_PROJECTION: u32 = 1_000;

impl Checker<'_> {
    pub(super) fn infer(&mut self, expr: &syntax::Expr) -> Expr {
        let expected = self.anything();
        self.expr(expr, expected)
    }

    pub(super) fn expr(&mut self, expr: &syntax::Expr, expected: Expected) -> Expr {
        self.note(expr.span, expected.ty);
        let typed = Expr { span: expr.span, ..self.expr_kind(expr, expected) };
        self.require(typed, expected)
    }

    /// Checks an expression whose type is fixed by a rule of the language.
    pub(super) fn ruled(&mut self, expr: &syntax::Expr, ty: TypeId, rule: &'static str) -> Expr {
        self.expr(expr, Expected::new(ty, Because::Rule(rule)))
    }

    /// The result has a type of its own, which may not be the expected one.
    pub(super) fn expr_kind(&mut self, expr: &syntax::Expr, expected: Expected) -> Expr {
        let span = expr.span;
        match &expr.kind {
            _ if let Some(path) =
                self.own_constant(constant_name(&expr.kind), span, expected.ty) =>
            {
                self.construct(&path, None, span, expected)
            }
            Syntax::Literal(literal) => self.literal_expr(literal, span, expected),
            Syntax::Variable(_) | Syntax::Apply(..) => self.application(expr),
            Syntax::Labelled(..) => unreachable!("only an argument has a label"),
            Syntax::Construct(path, argument) => {
                self.construct(path, argument.as_deref(), span, expected)
            }
            Syntax::Function(_, parameters, body) => {
                self.function(parameters, None, body, span, expected)
            }
            Syntax::Cases(arms) => self.cases(&arms.arms, span, expected),
            Syntax::Rec { name, parameters, body, .. } => {
                self.rec(name, parameters, body, span, expected)
            }
            Syntax::Prefix(operator, operand) => self.prefix(operator, operand, span),
            Syntax::Infix(Associativity::Left, first, rest) => self.left_chain(first, rest),
            Syntax::Infix(Associativity::Right, first, rest) => self.right_chain(first, rest),
            Syntax::Cons(heads, tail) => self.list(heads, Some(tail), span, expected),
            Syntax::List(_, elements) => self.list(elements, None, span, expected),
            Syntax::Array(elements) => self.array(elements, span, expected),
            Syntax::Block(items, last) => self.block(items, last, expected),
            Syntax::If(branches, otherwise) => {
                self.conditional(branches, otherwise.as_deref(), span, expected)
            }
            Syntax::Match(scrutinee, arms) => {
                self.match_expr(scrutinee, &arms.arms, span, expected)
            }
            Syntax::Try(body, arms) => self.try_expr(body, &arms.arms, span, expected),
            Syntax::Tuple(parts) => self.tuple(parts, span, expected),
            Syntax::Project(tuple, position) => self.project(tuple, *position, span),
            Syntax::Record(base, fields) => self.record(base.as_deref(), fields, span, expected),
            Syntax::Field(record, path) => self.field(record, path, None, span),
            Syntax::SetField(record, path, value) => self.field(record, path, Some(value), span),
            Syntax::Index(kind, whole, index) => self.index(*kind, whole, index, None, span),
            Syntax::SetIndex(whole, index, value) => {
                self.index(Indexed::Array, whole, index, Some(value), span)
            }
            Syntax::While(test, body) => self.while_loop(test, body, span),
            Syntax::For { index, from, to, upward, body } => {
                self.for_loop(index, [from, to], *upward, body, span)
            }
            Syntax::Lazy(body) => self.lazy(body, span, expected),
            Syntax::Assert(test) => self.assertion(test, span, expected),
            Syntax::Annotated(inner, ty) => self.annotated(inner, ty),
            Syntax::Coerce(inner, from, to) => self.coercion(inner, from.as_deref(), to),
            Syntax::Tag(name, argument) => self.tag(name, argument.as_deref(), span, expected),
            Syntax::Unreachable => {
                let no = Expr::new(ExprKind::Literal(Literal::Bool(false)), TypeId::BOOL, span);
                Expr::new(ExprKind::Assert(Box::new(no)), expected.ty, span)
            }
            Syntax::Pack(module) => self.pack(module, span, expected),
            Syntax::Object(object) => self.immediate_object(object, span),
            Syntax::New(path) => self.new_object(path, span),
            Syntax::Send(object, name) => self.send(object, name, span),
            Syntax::SetVariable(name, value) => self.set_variable(name, value, span),
            Syntax::Override(fields) => self.overriding(fields, span),
            Syntax::Abstract(names, body) => self.abstracted(names, body),
            // Only the semantics has closures, and it does not ask for their types.
            Syntax::Closure(..) => Expr::failed(expected.ty, span),
        }
    }

    fn annotated(&mut self, inner: &syntax::Expr, ty: &syntax::Type) -> Expr {
        let expected = self.annotation(ty);
        let inner = self.passed(inner, expected);
        if self.typing == Typing::Untyped { inner } else { Expr { ty: expected.ty, ..inner } }
    }

    fn literal_expr(&mut self, literal: &Literal, span: Span, expected: Expected) -> Expr {
        match literal {
            Literal::String(text) if self.is_format(expected.ty) => {
                self.format(text, span, expected)
            }
            _ => {
                let (literal, ty) = self.literal(literal, expected.ty);
                Expr::new(ExprKind::Literal(literal), ty, span)
            }
        }
    }

    pub(super) fn literal(
        &mut self,
        literal: &syntax::Literal,
        expected: TypeId,
    ) -> (Literal, TypeId) {
        let ty = match literal {
            Literal::Int(_) if self.typing == Typing::Untyped || self.is_ocaml() => TypeId::INT,
            Literal::Int(_) if self.program.types.is_number(expected) => expected,
            Literal::Int(_) => self.program.types.number(self.level),
            Literal::Float(_) => TypeId::FLOAT,
            Literal::Bool(_) => TypeId::BOOL,
            Literal::Char(_) => TypeId::CHAR,
            Literal::String(_) => TypeId::STRING,
            Literal::Sized(width, _) => self.program.declared_type(DataId::sized(*width)),
        };
        match *literal {
            Literal::Int(n) if !self.in_library => {
                (Literal::Int(syntax::sign_extend(n, self.program.int_size())), ty)
            }
            _ => (literal.clone(), ty),
        }
    }

    /// A type made by `data`, and its arguments. It is the expected type if that is possible.
    pub(super) fn instance(
        &mut self,
        data: DataId,
        expected: TypeId,
        span: Span,
    ) -> (TypeId, Vec<TypeId>) {
        match self.program.types.view(expected) {
            View::Data(known, arguments) if Some(known) == self.program.root(data) => {
                // After its arm, a type that an equation tells no longer shows what it is.
                let (types, resolved) = (&self.program.types, self.program.types.resolve(expected));
                (
                    if types.find(expected) == resolved { expected } else { resolved },
                    arguments.to_vec(),
                )
            }
            _ => {
                let arity = self.program.data[data].parameters.len();
                let arguments: Vec<_> = (0..arity).map(|_| self.fresh()).collect();
                let ty = self.program.apply_type(data, &arguments);
                self.try_unify(ty, expected, span);
                (ty, arguments)
            }
        }
    }

    /// As `instance`, for a tuple.
    pub(super) fn tuple_instance(
        &mut self,
        width: usize,
        expected: TypeId,
        span: Span,
    ) -> (TypeId, Vec<TypeId>) {
        match self.program.types.view(expected) {
            View::Tuple(parts) if parts.len() == width => (expected, parts.to_vec()),
            _ => {
                let parts: Vec<_> = (0..width).map(|_| self.fresh()).collect();
                let ty = self.program.types.tuple(&parts);
                self.try_unify(ty, expected, span);
                (ty, parts)
            }
        }
    }

    fn tuple(&mut self, parts: &[syntax::Expr], span: Span, expected: Expected) -> Expr {
        let (ty, types) = self.tuple_instance(parts.len(), expected.ty, span);
        let parts = parts.iter().zip(types).map(|(part, ty)| self.expr(part, expected.part(ty)));
        Expr::new(ExprKind::Tuple(parts.collect()), ty, span)
    }

    fn project(&mut self, tuple: &syntax::Expr, position: u32, span: Span) -> Expr {
        let (tuple, index) = (self.infer(tuple), position.saturating_sub(1));
        let known = match self.program.types.view(tuple.ty) {
            View::Tuple(parts) => parts.get(index as usize).copied(),
            View::Variable { components } => components.iter().find(|c| c.0 == index).map(|c| c.1),
            _ => None,
        };
        let ty = known.unwrap_or_else(|| self.new_component(&tuple, index, span));
        Expr::new(ExprKind::Project(Box::new(tuple), index), ty, span)
    }

    fn new_component(&mut self, tuple: &Expr, index: u32, span: Span) -> TypeId {
        let component = self.fresh();
        if self.typing == Typing::Untyped {
            return component;
        }
        if index >= MAX_PROJECTION
            && matches!(self.program.types.view(tuple.ty), View::Variable { .. })
        {
            let title =
                format!("a projection past the limit of {MAX_PROJECTION} needs a known tuple");
            self.error(Diagnostic::error(title).label(span, "annotate the tuple with its type"));
            return component;
        }
        let wide = self.program.types.projected(index, component, self.level);
        if !self.try_unify(tuple.ty, wide, span) {
            self.error_with(|checker| checker.explain().projection(tuple, index + 1, span));
        }
        component
    }

    fn list(
        &mut self,
        heads: &[syntax::Expr],
        tail: Option<&syntax::Expr>,
        span: Span,
        expected: Expected,
    ) -> Expr {
        if self.is_own_list(heads.len(), span, expected.ty) {
            return self.expr_kind(&as_constructors(heads, tail, span), expected);
        }
        let (ty, arguments) = self.instance(DataId::LIST, expected.ty, span);
        let mut alike = self.alike(expected.part(arguments[0]), "element");
        let heads: Vec<_> = heads.iter().map(|head| alike.pass(self, head)).collect();
        let tail = match tail {
            Some(tail) => self.ruled(
                tail,
                ty,
                "`::` puts an element before a list of such elements; `@` joins two lists",
            ),
            None => Expr::new(ExprKind::Construct(ConstructorId::NIL, vec![]), ty, span),
        };
        if heads.is_empty() {
            tail
        } else {
            Expr::new(ExprKind::List(heads, Box::new(tail)), ty, span)
        }
    }

    fn array(&mut self, elements: &[syntax::Expr], span: Span, expected: Expected) -> Expr {
        let (ty, arguments) = self.instance(DataId::ARRAY, expected.ty, span);
        let mut alike = self.alike(expected.part(arguments[0]), "element");
        let elements = elements.iter().map(|element| alike.check(self, element));
        Expr::new(ExprKind::Array(elements.collect()), ty, span)
    }

    /// `whole.(index)` or `whole.[index]`, with `<- value` if there is one.
    fn index(
        &mut self,
        kind: Indexed,
        whole: &syntax::Expr,
        index: &syntax::Expr,
        value: Option<&syntax::Expr>,
        span: Span,
    ) -> Expr {
        let element = if kind == Indexed::Array { self.fresh() } else { TypeId::CHAR };
        let (primitive, ty, rule) = match kind {
            Indexed::Array => (
                if value.is_some() { Primitive::ArraySet } else { Primitive::ArrayGet },
                self.program.types.data(DataId::ARRAY, &[element]),
                "`a.(i)` indexes an array; a string has `s.[i]`, and a list has `List.nth l i`",
            ),
            Indexed::String => (
                Primitive::BytesGet,
                TypeId::STRING,
                "`s.[i]` indexes a string; an array has `a.(i)`, and bytes have `Bytes.get b i`",
            ),
        };
        let mut operands = vec![
            self.ruled(whole, ty, rule),
            self.ruled(index, TypeId::INT, "an index is an `int`"),
        ];
        let stored = Because::Rule("what is stored must have the type of the other elements");
        operands.extend(value.map(|value| self.passed(value, Expected::new(element, stored))));
        let ty = if value.is_some() { TypeId::UNIT } else { element };
        Expr::new(ExprKind::Primitive(primitive, operands), ty, span)
    }
}
