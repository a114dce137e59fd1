//! Objects and classes. This file has the expressions on objects, and their types as written.
//!
//! `body` checks what stands between `object` and `end`, `class` the expressions that make classes,
//! and `declaration` a group of classes.

mod body;
mod class;
mod declaration;

use super::annotation::Free;
use super::{Because, Checker, Expected};
use crate::class::Class;
use crate::resolve::{Meaning, Space};
use crate::store::{Row, RowField, RowSort, TypeId};
use crate::tree::{Expr, ExprKind, VarId};
use body::{Body, Kind};
use declaration::Unfinished;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, MemberSort, Name, Path, RowItem};

/// What is known of the objects and classes around a point.
#[derive(Default)]
pub struct Objects {
    bodies: Vec<Body>,
    /// The index of the body whose method is being checked.
    current: Option<usize>,
    roles: FxHashMap<VarId, Role>,
    /// By the variables of their class types.
    unfinished: FxHashMap<VarId, Unfinished>,
}

/// What a variable is to an object.
#[derive(Clone)]
enum Role {
    /// It is `self`, in the body with this index.
    Own(usize),
    Variable {
        is_mutable: bool,
    },
    /// It is the name of an `inherit`, with the methods of that class.
    Parent(usize, Rc<[(Rc<str>, VarId)]>),
    /// It is one of those, where the object does not exist yet.
    Early,
}

impl Checker<'_> {
    /// `< m : T; .. >`
    pub(super) fn object_type(&mut self, items: &[RowItem], is_open: bool, free: Free) -> TypeId {
        let fields = self.row_fields(items, RowSort::Object, free).into_values().collect();
        self.program.types.row(Row::new(RowSort::Object, fields, !is_open), self.level_of(free))
    }

    /// Any object that has these methods.
    fn with_methods(&mut self, methods: impl IntoIterator<Item = (Rc<str>, TypeId)>) -> TypeId {
        self.program.erases = true;
        let fields = methods.into_iter().map(|(name, ty)| RowField::required(name, Some(ty)));
        self.program.types.row(Row::new(RowSort::Object, fields.collect(), false), self.level)
    }

    /// `object … end`, outside a class.
    pub(super) fn immediate_object(&mut self, written: &syntax::Object, span: Span) -> Expr {
        let (object, ty) = self.object(written, Kind::Immediate, span);
        Expr::new(ExprKind::Object(Rc::new(Class::Object(object))), ty.constructor, span)
    }

    /// `new c`
    pub(super) fn new_object(&mut self, path: &Path, span: Span) -> Expr {
        let Some(Meaning::Class(class)) = self.lookup(Space::Class, path) else {
            return Expr::failed(self.fresh(), span);
        };
        if self.program.class_types[&class].is_virtual {
            let error =
                Diagnostic::error(format!("the class `{path}` is virtual, so it makes no objects"));
            self.error(error.label(span, "inherit from it, and define what it lacks"));
        }
        let function = self.program.types.instantiate(self.program.variables[class].ty, self.level);
        let ty = self.program.types.as_arrow(function).map_or(function, |arrow| arrow.2);
        Expr::new(ExprKind::New(class), ty, span)
    }

    fn role(&self, path: &Path) -> Option<(VarId, Role)> {
        let meaning = self.meanings(&super::Home::Scope, Space::Value, &path.name.text).next();
        let Meaning::Variable(variable) = meaning.filter(|_| path.modules.is_empty())? else {
            return None;
        };
        Some((variable, self.objects.roles.get(&variable)?.clone()))
    }

    /// The variable of a method is a function of `self`.
    fn method_type(&self, method: VarId) -> TypeId {
        self.program.types.view(self.program.variables[method].ty).parts()[1]
    }

    fn typed(&self, methods: impl Iterator<Item = (Rc<str>, VarId)>) -> Vec<(Rc<str>, TypeId)> {
        methods.map(|(name, method)| (name, self.method_type(method))).collect()
    }

    /// `object#name`. On `self` and on a parent it is a plain call, since the class is known by the time it runs.
    pub(super) fn send(&mut self, object: &syntax::Expr, name: &Name, span: Span) -> Expr {
        let role = if let syntax::ExprKind::Variable(path) = &object.kind {
            self.role(path)
        } else {
            None
        };
        let (body, method) = match role.map(|it| it.1) {
            Some(Role::Own(body)) => {
                self.offer_methods(name, |it| it.typed(it.objects.bodies[body].methods()));
                (body, self.objects.bodies[body].method(&name.text))
            }
            Some(Role::Parent(body, methods)) => {
                self.offer_methods(name, |it| it.typed(methods.iter().cloned()));
                match methods.iter().find(|it| it.0 == name.text) {
                    Some(&(_, method)) => (body, Some(method)),
                    None => {
                        self.error(self.explain().no_method(
                            None,
                            methods.iter().map(|it| &*it.0),
                            name,
                            object.span,
                        ));
                        return Expr::failed(self.fresh(), span);
                    }
                }
            }
            _ => (0, None),
        };
        if let Some(method) = method {
            let own = self.reference(self.objects.bodies[body].own, object.span);
            let ty = self.any_instance(self.method_type(method));
            let function =
                Expr::new(ExprKind::Variable(method), self.program.types.arrow(own.ty, ty), span);
            // A block keeps this call apart from the method's own arguments, whose labels count from the first.
            let call = Expr::new(ExprKind::Apply(Box::new(function), vec![own]), ty, span);
            return Expr::new(ExprKind::Block(vec![], Box::new(call)), ty, span);
        }
        let (failures, object) = (self.report.failures, self.infer(object));
        let row = self.program.row_of(object.ty).filter(|row| row.sort == RowSort::Object);
        let fields = row.iter().flat_map(|row| &row.fields);
        self.offer_methods(name, |_| fields.map(|it| (it.name.clone(), it.types[0])).collect());
        let ty = row
            .as_ref()
            .and_then(|row| row.field(&name.text))
            .map(|it| it.types[0])
            .unwrap_or_else(|| {
                let ty = self.fresh();
                let wanted = self.with_methods([(name.text.clone(), ty)]);
                if !self.try_unify(object.ty, wanted, span)
                    && self.report.failures == failures
                    && self.typing != crate::Typing::Untyped
                {
                    let known = row.iter().flat_map(|row| &row.fields).map(|it| &*it.name);
                    self.error(self.explain().no_method(Some(object.ty), known, name, object.span));
                }
                ty
            });
        Expr::new(ExprKind::Send(Box::new(object), name.text.clone()), self.any_instance(ty), span)
    }

    /// Reports a use of a name that an object defines, where it has no value.
    pub(super) fn is_out_of_reach(&mut self, meaning: Option<Meaning>, span: Span) -> bool {
        let Some(Meaning::Variable(variable)) = meaning else { return false };
        let (title, label) = match self.objects.roles.get(&variable) {
            Some(Role::Early) => ("does not exist yet", "only methods and initializers can use it"),
            Some(Role::Parent(..)) => {
                ("is no value", "it can only have a method called, as in `super#m`")
            }
            _ => return false,
        };
        let name = &self.program.variables[variable].name;
        self.error(Diagnostic::error(format!("`{name}` {title}")).label(span, label));
        true
    }

    /// `name <- value`
    pub(super) fn set_variable(&mut self, name: &Name, value: &syntax::Expr, span: Span) -> Expr {
        let (path, role) = (&name.clone().into(), self.role(&name.clone().into()));
        let error = match role {
            Some((variable, Role::Variable { is_mutable: true })) => {
                self.lookup(Space::Value, path);
                let value = self.expr(value, Expected::new(self.program.variables[variable].ty, Because::Declaration(name.span)));
                return Expr::new(ExprKind::SetVariable(variable, Box::new(value)), TypeId::UNIT, span);
            }
            Some((_, Role::Variable { .. })) => Diagnostic::error(format!("the instance variable `{}` is not mutable", name.text))
                .label(name.span, "`<-` cannot change it")
                .hint(format!("declare it as `val mutable {}`", name.text)),
            _ => Diagnostic::error(format!("`<-` cannot change the variable `{}`", name.text))
                .label(name.span, "")
                .hint("`<-` sets `r.field` or `a.(i)`; for a variable, write `let x = ref 0` and `x := …`"),
        };
        self.error(error);
        Expr::failed(TypeId::UNIT, span)
    }

    /// `{< x = e >}`
    pub(super) fn overriding(&mut self, fields: &[(Name, syntax::Expr)], span: Span) -> Expr {
        let Some(body) = self.objects.current else {
            self.error(
                Diagnostic::error("`{< … >}` stands outside any method")
                    .label(span, "it copies `self`"),
            );
            return Expr::failed(self.fresh(), span);
        };
        self.check_distinct(fields.iter().map(|it| &it.0), "instance variable", "given");
        let values = fields.iter().filter_map(|(name, value)| {
            let Some(variable) = self.objects.bodies[body].variable(&name.text) else {
                let error = Diagnostic::error(format!(
                    "this object has no instance variable `{}`",
                    name.text
                ));
                self.error(error.label(name.span, ""));
                return None;
            };
            Some((
                variable,
                self.expr(
                    value,
                    Expected::new(
                        self.program.variables[variable].ty,
                        Because::Declaration(name.span),
                    ),
                ),
            ))
        });
        let (values, own) = (values.collect(), self.objects.bodies[body].own);
        Expr::new(ExprKind::Override(own, values), self.program.variables[own].ty, span)
    }
}

fn is_private(sort: MemberSort) -> bool {
    sort == MemberSort::Method { is_private: true }
}
