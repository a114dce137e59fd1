//! Objects. One is an id, a record of its public methods, and a record of its state.
//!
//! Inheritance ends here: the code of a parent is translated again for each class that has it, as the
//! body of a functor is for each application. So the instance variables are plain fields, and a call on
//! `self` or `super` is a call of a known function. `flatten` gathers the parts, and `assemble` joins them.

mod assemble;
mod flatten;

use super::Translator;
use super::build::{after, plain_let};
use std::rc::Rc;
use stilt_core::data::Role;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Expr, ExprKind, Statement, VarId};
use stilt_core::types::Type;
use stilt_syntax::source::Span;
use stilt_types::tree as typed;

/// The method that every object has for `{< >}` and `Oo.copy`. No program can write its name.
const COPY: &str = "#copy";

/// An object that is being translated.
#[derive(Default)]
pub struct Assembly {
    fields: Vec<Slot>,
    /// For each method, the variable that stands for it, and that of its last definition so far.
    methods: Vec<(VarId, Option<VarId>)>,
    definitions: Vec<Definition>,
    initializers: Vec<VarId>,
    /// The variables that hold its state, or that of a copy. Until the state has its type,
    /// each is bound to the object itself.
    states: Vec<VarId>,
    /// That of the method being translated.
    current: Option<VarId>,
}

/// A field of the state.
struct Slot {
    name: Rc<str>,
    ty: Option<Type>,
    first: Option<Expr>,
    is_mutable: bool,
}

/// A method or an initializer.
struct Definition {
    name: VarId,
    own: VarId,
    state: VarId,
    /// Binds the names of `self`.
    first: Vec<Statement>,
    body: Expr,
}

impl Translator<'_> {
    fn field_of(&self, name: typed::VarId) -> Option<(usize, usize)> {
        let fields = Some(&self.environment.fields).filter(|_| !self.objects.is_empty())?;
        self.frames.around(self.frame).find_map(|it| fields.get(&(it, name))).copied()
    }

    fn state_of(&self, object: usize, span: Span) -> Box<Expr> {
        Box::new(self.reference(
            self.objects[object].current.expect("only a method has instance variables"),
            span,
        ))
    }

    /// Reads a variable, if it is an instance variable.
    pub(super) fn instance_variable(
        &self,
        name: typed::VarId,
        ty: Type,
        span: Span,
    ) -> Option<Expr> {
        let (object, index) = self.field_of(name)?;
        Some(Expr { kind: ExprKind::Field(self.state_of(object, span), index as u32), ty, span })
    }

    /// `state` is that of a copy, if it is not for `self`.
    pub(super) fn set_instance_variable(
        &mut self,
        name: typed::VarId,
        state: Option<VarId>,
        value: Expr,
        span: Span,
    ) -> Expr {
        let (object, index) =
            self.field_of(name).expect("the checker has found an instance variable");
        self.objects[object].fields[index].is_mutable = true;
        let state =
            state.map_or(self.state_of(object, span), |it| Box::new(self.reference(it, span)));
        Expr {
            kind: ExprKind::SetField(state, index as u32, Box::new(value)),
            ty: Type::UNIT,
            span,
        }
    }

    /// `{< x = e >}` is a copy of `self`, whose fields are then set.
    pub(super) fn overriding(
        &mut self,
        own: typed::VarId,
        fields: &[(typed::VarId, typed::Expr)],
        span: Span,
    ) -> Expr {
        let (own, ty) = (self.variable(own), self.erased(Role::Object));
        let value =
            self.call_of(ExprKind::Method(COPY.into()), vec![self.reference(own, span)], ty, span);
        let Some((object, _)) = fields.first().and_then(|it| self.field_of(it.0)) else {
            return value;
        };
        let (copy, state) = (self.temporary(ty), self.new_state(object));
        let mut statements = vec![
            plain_let(self.binder(copy, span), value),
            plain_let(self.binder(state, span), self.reference(copy, span)),
        ];
        for (name, value) in fields {
            let value = self.expr(value);
            statements.push(Statement::Do(self.set_instance_variable(
                *name,
                Some(state),
                value,
                span,
            )));
        }
        after(statements, self.reference(copy, span))
    }

    fn new_state(&mut self, object: usize) -> VarId {
        let state = self.temporary(Type::UNIT);
        self.objects[object].states.push(state);
        self.environment.uncaptured.insert(state);
        state
    }

    pub(super) fn object_primitive(&mut self, Expr { kind, ty, span }: Expr) -> Expr {
        match kind {
            ExprKind::Primitive(Primitive::CopyObject, object) => {
                self.call_of(ExprKind::Method(COPY.into()), object, ty, span)
            }
            ExprKind::Primitive(_, mut object) => {
                Expr { kind: ExprKind::Field(Box::new(object.remove(0)), 0), ty, span }
            }
            kind => Expr { kind, ty, span },
        }
    }
}
