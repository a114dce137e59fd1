//! Small pieces of Core.

use super::Translator;
use stilt_core::data::{ConstructorId, DataId};
use stilt_core::primitive::Primitive;
use stilt_core::tree::{
    Arm, Expr, ExprKind, Literal, Pattern, PatternKind, Statement, VarId, Variable,
};
use stilt_core::types::{Type, TypeKind, Types};
use stilt_syntax::source::Span;

pub fn unit(span: Span) -> Expr {
    Expr { kind: ExprKind::Tuple(vec![]), ty: Type::UNIT, span }
}

pub fn int(n: i64, span: Span) -> Expr {
    Expr { kind: ExprKind::Literal(Literal::Int(n)), ty: Type::INT, span }
}

pub fn primitive(primitive: Primitive, operands: Vec<Expr>, ty: Type, span: Span) -> Expr {
    Expr { kind: ExprKind::Primitive(primitive, operands), ty, span }
}

/// The expression after the statements, if there are any.
pub fn after(statements: Vec<Statement>, last: Expr) -> Expr {
    match statements.is_empty() {
        true => last,
        false => {
            Expr { ty: last.ty, span: last.span, kind: ExprKind::Block(statements, last.into()) }
        }
    }
}

pub fn plain_let(pattern: Pattern, value: Expr) -> Statement {
    Statement::Let { generic: vec![], pattern, value }
}

pub fn wildcard(ty: Type, span: Span) -> Pattern {
    Pattern { kind: PatternKind::Any, ty, span }
}

pub fn tuple_of(types: &mut Types, parts: Vec<Expr>, span: Span) -> Expr {
    let ty = types.intern(TypeKind::Tuple(parts.iter().map(|it| it.ty).collect()));
    Expr { kind: ExprKind::Tuple(parts), ty, span }
}

pub fn tuple_pattern(types: &mut Types, parts: Vec<Pattern>, span: Span) -> Pattern {
    let ty = types.intern(TypeKind::Tuple(parts.iter().map(|it| it.ty).collect()));
    Pattern { kind: PatternKind::Tuple(parts), ty, span }
}

pub fn plain_match(scrutinee: Expr, arms: Vec<Arm>, ty: Type) -> Expr {
    let (span, scrutinee) = (scrutinee.span, Box::new(scrutinee));
    Expr { kind: ExprKind::Match { generic: vec![], scrutinee, arms, handlers: vec![] }, ty, span }
}

impl Translator<'_> {
    pub(super) fn temporary(&mut self, ty: Type) -> VarId {
        self.program.variables.push(Variable { name: "t".into(), ty })
    }

    pub(super) fn reference(&self, variable: VarId, span: Span) -> Expr {
        Expr { kind: ExprKind::Variable(variable), ty: self.program.variables[variable].ty, span }
    }

    pub(super) fn binder(&self, variable: VarId, span: Span) -> Pattern {
        Pattern {
            kind: PatternKind::Variable(variable),
            ty: self.program.variables[variable].ty,
            span,
        }
    }

    /// Evaluates the expression among the statements, and leaves one without effects in its place.
    pub(super) fn hoist(&mut self, expr: &mut Expr, out: &mut Vec<Statement>) {
        if !matches!(expr.kind, ExprKind::Variable(_) | ExprKind::Literal(_)) {
            let (variable, span) = (self.temporary(expr.ty), expr.span);
            let value = std::mem::replace(expr, self.reference(variable, span));
            out.push(plain_let(self.binder(variable, span), value));
        }
    }

    /// `fun parameters -> body`, with the statements before the body. They must have no effects.
    pub(super) fn lambda(
        &mut self,
        mut parameters: Vec<VarId>,
        first: Vec<Statement>,
        body: Expr,
    ) -> Expr {
        let types: Vec<_> = parameters.iter().map(|&it| self.program.variables[it].ty).collect();
        let (ty, span) = (self.program.types.function(&types, body.ty), body.span);
        let body = match body.kind {
            ExprKind::Function(more, inner) => {
                parameters.extend(more);
                *inner
            }
            _ => body,
        };
        Expr { kind: ExprKind::Function(parameters, Box::new(after(first, body))), ty, span }
    }

    /// A call of a function, at the type that its arguments and its result give it.
    pub(super) fn call_of(
        &mut self,
        function: ExprKind,
        arguments: Vec<Expr>,
        ty: Type,
        span: Span,
    ) -> Expr {
        let parameters: Vec<_> = arguments.iter().map(|argument| argument.ty).collect();
        let function =
            Expr { kind: function, ty: self.program.types.function(&parameters, ty), span };
        Expr { kind: ExprKind::Apply(Box::new(function), arguments), ty, span }
    }

    pub(super) fn some(&mut self, value: Expr) -> Expr {
        let (ty, span) = (self.program.types.data(DataId::OPTION, &[value.ty]), value.span);
        Expr { kind: ExprKind::Construct(ConstructorId::SOME, vec![value]), ty, span }
    }

    pub(super) fn some_pattern(&mut self, inner: Pattern) -> Pattern {
        let (ty, span) = (self.program.types.data(DataId::OPTION, &[inner.ty]), inner.span);
        Pattern { kind: PatternKind::Construct(ConstructorId::SOME, vec![inner]), ty, span }
    }

    /// A part of a type: a component, an argument or a side. An untyped program has none.
    pub(super) fn type_part(&self, ty: Type, index: usize) -> Type {
        self.program.types.get(ty).parts().nth(index).unwrap_or(Type::UNIT)
    }

    /// The types of the fields of a record of this type.
    pub(super) fn record_fields(&mut self, data: DataId, ty: Type) -> Vec<Type> {
        let declared = self.program.data[data].fields().iter().map(|field| field.ty).collect();
        self.instances(declared, ty)
    }

    /// The types of a constructor's fields in a value of this type, the hidden one included.
    pub(super) fn constructor_fields(&mut self, id: ConstructorId, ty: Type) -> Vec<Type> {
        self.instances(self.program.constructors[id].all_fields().collect(), ty)
    }

    fn instances(&mut self, declared: Vec<Type>, whole: Type) -> Vec<Type> {
        let TypeKind::Data(data, arguments) = self.program.types.get(whole) else {
            return vec![Type::UNIT; declared.len()];
        };
        let substitution = self.program.data[*data].applied_to(arguments);
        declared.into_iter().map(|ty| self.program.types.substitute(ty, &substitution)).collect()
    }
}
