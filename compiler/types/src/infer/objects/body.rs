//! What stands between `object` and `end`.
//!
//! A first pass declares the members, and checks the instance variables and the parents. A second
//! checks the methods, which can then call each other. The type of `self` has only the public ones.

use super::{Role, is_private};
use crate::class::{ClassMember, ClassType, MemberKey, MemberSort, Object, Part};
use crate::infer::annotation::Free;
use crate::infer::pattern::Bound;
use crate::infer::{Because, Checker, Expected};
use crate::resolve::Meaning;
use crate::store::{Row, Tail, TypeId, View};
use crate::tree::{Expr, VarId};
use indexmap::IndexMap;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Member, MemberBody, MemberDeclaration, Name, TypeKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Nothing inherits from it, so its `self` has a closed type.
    Immediate,
    Class,
    Type,
}

pub struct Body {
    pub own: VarId,
    kind: Kind,
    /// The variable of a method is a function of `self`.
    members: IndexMap<MemberKey, (ClassMember, VarId)>,
    /// Those that this body itself defines.
    defined: Vec<MemberKey>,
}

impl Body {
    pub fn method(&self, name: &str) -> Option<VarId> {
        self.members.get(&(true, name.into())).map(|it| it.1)
    }

    pub fn methods(&self) -> impl Iterator<Item = (Rc<str>, VarId)> {
        self.members.iter().filter(|it| it.0.0).map(|(key, it)| (key.1.clone(), it.1))
    }

    pub fn variable(&self, name: &str) -> Option<VarId> {
        self.members.get(&(false, name.into())).map(|it| it.1)
    }
}

/// What the first pass leaves of a member.
#[derive(Default)]
struct Declared {
    part: Option<Part>,
    /// What the later methods can name.
    names: Vec<(Name, VarId)>,
}

/// A public method of a class type that has no quantifier. It waits for the constraints, which
/// tell what variables are the class's own.
fn implicitly_polymorphic(
    member: &Member,
    kind: Kind,
) -> Option<(&MemberDeclaration, &syntax::Type)> {
    let Member::Declared(it) = member else { return None };
    let MemberBody::Type(ty) = &it.body else { return None };
    let is_public = it.sort == MemberSort::Method { is_private: false };
    (kind == Kind::Type && is_public && !matches!(ty.kind, TypeKind::Forall(..)))
        .then_some((it, ty))
}

impl Checker<'_> {
    pub(super) fn object(
        &mut self,
        written: &syntax::Object,
        kind: Kind,
        span: Span,
    ) -> (Object, ClassType) {
        let (ty, body) = (self.with_methods([]), self.objects.bodies.len());
        if kind != Kind::Immediate {
            self.program.types.set_tail(ty, Tail::SelfType);
        }
        let own = self.temporary(ty);
        self.objects.bodies.push(Body { own, kind, members: IndexMap::new(), defined: vec![] });
        let mut bound = Bound::default();
        (bound.without_types, bound.without_modules) = (Some("in `self`"), Some("in `self`"));
        let pattern = written.own.as_ref().map(|it| {
            self.pattern(it, Expected::new(ty, Because::Rule("`self` is an object")), &mut bound)
        });
        self.objects.roles.extend(bound.variables.iter().map(|it| (it.1, Role::Own(body))));
        let declared: Vec<_> = self.scoped(|checker| {
            checker.define_early(&bound.variables);
            let declared = written
                .members
                .iter()
                .map(|member| checker.declare_member(body, member, kind))
                .collect();
            for method in written.members.iter().filter_map(|it| implicitly_polymorphic(it, kind)) {
                let found = checker.implicit_polytype(method.1, vec![ty]);
                checker.add_written(body, method.0, found);
            }
            declared
        });
        if kind == Kind::Immediate {
            self.close_self(body, span);
        }
        let outer = self.objects.current.replace(body);
        let parts = self.scoped(|checker| {
            checker.define_variables(&bound.variables);
            let members = written.members.iter().zip(declared);
            members
                .filter_map(|(member, declared)| {
                    checker.repeatable(|it| it.member_part(body, member, declared))
                })
                .collect()
        });
        self.objects.current = outer;
        self.adopt_methods(body, span);
        let all = &self.objects.bodies[body].members;
        let has_mutable =
            all.values().any(|it| it.0.sort == MemberSort::Variable { is_mutable: true });
        let members = all.iter().map(|(key, it)| (key.clone(), it.1)).collect();
        let class = ClassType {
            parameters: vec![],
            constructor: ty,
            members: all.values().map(|it| it.0.clone()).collect(),
            is_virtual: false,
        };
        (Object { own, pattern, members, parts, has_mutable }, class)
    }

    /// Hides whatever else has these names from the instance variables that follow.
    fn define_early(&mut self, names: &[(Name, VarId)]) {
        for (name, _) in names {
            let early = self.new_variable(name, TypeId::UNIT);
            self.objects.roles.insert(early, Role::Early);
            self.scope.add(self.entry(name, Meaning::Variable(early)));
        }
    }

    fn declare_member(&mut self, body: usize, member: &Member, kind: Kind) -> Declared {
        let declared = match member {
            Member::Inherit { class, name, overrides } => {
                self.inherit(body, class, name.as_ref(), *overrides, kind)
            }
            _ if implicitly_polymorphic(member, kind).is_some() => Declared::default(),
            Member::Declared(it) if it.sort.is_method() => {
                self.declare_method(body, it);
                Declared::default()
            }
            Member::Declared(it) => self.declare_variable(body, it),
            Member::Constraint([left, right]) => {
                let (expected, found) = (self.annotation(left), self.annotation(right).ty);
                self.require_type(found, right.span, expected);
                Declared::default()
            }
            Member::Initializer(_) => Declared::default(),
        };
        self.define_early(&declared.names);
        declared
    }

    fn inherit(
        &mut self,
        body: usize,
        written: &syntax::Class,
        name: Option<&Name>,
        overrides: bool,
        kind: Kind,
    ) -> Declared {
        let (span, mut names, mut methods) = (written.span, vec![], vec![]);
        let Some((class, parent)) = self.class(written, kind == Kind::Type) else {
            self.report.hides_unknown_names = true;
            return Declared::default();
        };
        if self.program.types.as_arrow(parent.constructor).is_some() {
            self.error(
                Diagnostic::error("this class needs its arguments before it is inherited from")
                    .label(span, ""),
            );
            return Declared::default();
        }
        let known = &self.objects.bodies[body];
        let is_concrete = |it: &ClassMember| {
            !it.is_virtual && known.members.get(&it.key()).is_some_and(|it| !it.0.is_virtual)
        };
        let own = self.program.variables[known.own].ty;
        if overrides && !parent.members.iter().any(is_concrete) {
            self.error(
                Diagnostic::error("this `inherit!` overrides nothing")
                    .label(span, "remove the `!`"),
            );
        }
        self.require_type(
            parent.constructor,
            span,
            Expected::new(
                own,
                Because::Rule("a class has the methods of those that it inherits from"),
            ),
        );
        for member in parent.members {
            let (member_name, is_method, is_virtual) = (
                Name { text: member.name.clone(), span },
                member.sort.is_method(),
                member.is_virtual,
            );
            let variable = self.add_member(body, member, span);
            match is_method {
                false => names.push((member_name, variable)),
                true if is_virtual || name.is_none() => {}
                true => methods
                    .push((member_name.text, self.temporary(self.program.variables[variable].ty))),
            }
        }
        if let Some(name) = name {
            let variable = self.new_variable(name, own);
            self.objects.roles.insert(variable, Role::Parent(body, methods[..].into()));
            names.push((name.clone(), variable));
        }
        Declared { part: Some(Part::Inherit(class, methods)), names }
    }

    fn declare_variable(&mut self, body: usize, written: &MemberDeclaration) -> Declared {
        let (ty, value) = match &written.body {
            MemberBody::Type(ty) => (self.annotation(ty).ty, None),
            MemberBody::Value(binding) => {
                let expected = match &binding.annotation {
                    Some(annotation) => self.annotation(annotation),
                    None => self.anything(),
                };
                (expected.ty, Some(self.repeatable(|it| it.bound_value(binding, expected, false))))
            }
        };
        let variable = self.add_written(body, written, ty);
        self.note(written.name.span, ty);
        Declared {
            part: value.map(|it| Part::Variable(variable, it)),
            names: vec![(written.name.clone(), variable)],
        }
    }

    fn declare_method(&mut self, body: usize, written: &MemberDeclaration) {
        let (annotation, binding) = match &written.body {
            MemberBody::Type(ty) => (Some(ty), None),
            MemberBody::Value(it) => {
                (it.annotation.as_ref().filter(|_| it.parameters.is_empty()), Some(it))
            }
        };
        let own = self.program.variables[self.objects.bodies[body].own].ty;
        let declared = self.objects.bodies[body]
            .members
            .get(&(true, written.name.text.clone()))
            .map(|it| it.0.ty);
        let known = declared
            .or_else(|| Some(self.program.types.as_row(own)?.field(&written.name.text)?.types[0]));
        let is_polymorphic = |it: &Self, ty| matches!(it.program.types.view(ty), View::Forall(..));
        let ty = match annotation {
            Some(ty) => self.polytype(ty, Free::Inferred),
            None => known.unwrap_or_else(|| self.fresh()),
        };
        self.add_written(body, written, ty);
        self.note(written.name.span, ty);
        if let Some(binding) = binding.filter(|_| !is_polymorphic(self, ty)) {
            self.approximate_binding(binding, ty);
        }
    }

    fn add_written(&mut self, body: usize, written: &MemberDeclaration, ty: TypeId) -> VarId {
        let MemberDeclaration { name, sort, is_virtual, overrides, .. } = written;
        let member =
            ClassMember { name: name.text.clone(), sort: *sort, is_virtual: *is_virtual, ty };
        let (known, key) = (&mut self.objects.bodies[body], member.key());
        let fault = match known.members.get(&key) {
            _ if !matches!(written.body, MemberBody::Value(_)) => None,
            _ if known.defined.contains(&key) => Some("is defined twice"),
            earlier => (*overrides && earlier.is_none_or(|it| it.0.is_virtual))
                .then_some("has a `!`, but overrides nothing"),
        };
        known.defined.extend(matches!(written.body, MemberBody::Value(_)).then_some(key));
        if let Some(fault) = fault {
            self.error(
                Diagnostic::error(format!("the {} `{}` {fault}", sort.noun(), name.text))
                    .label(name.span, ""),
            );
        }
        self.add_member(body, member, name.span)
    }

    /// Declares a member, perhaps again. It is then concrete, or public, if it has ever been.
    fn add_member(&mut self, body: usize, mut member: ClassMember, span: Span) -> VarId {
        let own = self.program.variables[self.objects.bodies[body].own].ty;
        let variable = match self.objects.bodies[body].members.get(&member.key()).cloned() {
            // In a class type, a later instance variable hides an earlier one.
            Some((old, variable))
                if self.objects.bodies[body].kind == Kind::Type && !member.sort.is_method() =>
            {
                member.is_virtual &= old.is_virtual;
                variable
            }
            Some((old, variable)) => {
                if let Err(clash) = self.program.unify(member.ty, old.ty, span) {
                    self.error_with(|it| {
                        it.explain().redeclared_member(&member, old.ty, clash, span)
                    });
                } else if !member.sort.is_method() && member.sort != old.sort {
                    let error = Diagnostic::error(format!(
                        "the instance variable `{}` is both mutable and not",
                        member.name
                    ));
                    self.error(error.label(span, "it is declared the other way before"));
                }
                let sort = if is_private(member.sort) { old.sort } else { member.sort };
                member =
                    ClassMember { sort, is_virtual: member.is_virtual && old.is_virtual, ..old };
                variable
            }
            None => {
                let ty = if member.sort.is_method() {
                    self.program.types.arrow(own, member.ty)
                } else {
                    member.ty
                };
                self.new_variable(&Name { text: member.name.clone(), span }, ty)
            }
        };
        match member.sort {
            MemberSort::Variable { is_mutable } => {
                _ = self.objects.roles.insert(variable, Role::Variable { is_mutable })
            }
            MemberSort::Method { is_private: true } => {}
            MemberSort::Method { .. } => {
                let wanted = self.with_methods([(member.name.clone(), member.ty)]);
                self.require_type(
                    wanted,
                    span,
                    Expected::new(own, Because::Rule("`self` has all the public methods")),
                );
            }
        }
        self.objects.bodies[body].members.insert(member.key(), (member, variable));
        variable
    }

    fn member_part(&mut self, body: usize, member: &Member, declared: Declared) -> Option<Part> {
        self.define_variables(&declared.names);
        match member {
            Member::Initializer(effect) => Some(Part::Initializer(self.ruled(
                effect,
                TypeId::UNIT,
                "an initializer gives `()`",
            ))),
            Member::Declared(written)
                if let (true, MemberBody::Value(binding)) =
                    (written.sort.is_method(), &written.body) =>
            {
                let (member, variable) =
                    self.objects.bodies[body].members[&(true, written.name.text.clone())].clone();
                let annotation =
                    binding.annotation.as_ref().filter(|_| binding.parameters.is_empty());
                let because = annotation.map_or(Because::Declaration(written.name.span), |it| {
                    Because::Annotation(it.span)
                });
                let is_quantified =
                    annotation.is_some_and(|it| matches!(it.kind, TypeKind::Forall(..)));
                let check = |it: &mut Self, expected| -> Expr {
                    it.bound_value(binding, expected, is_quantified)
                };
                let value = self.in_scope_named(Some(&written.name.text), |it| {
                    it.polymorphic(Expected::new(member.ty, because), false, check)
                });
                Some(Part::Method(variable, value))
            }
            _ => declared.part,
        }
    }

    /// Makes public what the type of `self` has come to have. What is declared nowhere is virtual.
    fn adopt_methods(&mut self, body: usize, span: Span) {
        let own = self.program.variables[self.objects.bodies[body].own].ty;
        for field in self.program.types.as_row(own).map_or(vec![], |row| row.fields.clone()) {
            let member = ClassMember {
                name: field.name,
                sort: MemberSort::Method { is_private: false },
                is_virtual: true,
                ty: field.types[0],
            };
            if !self.objects.bodies[body]
                .members
                .get(&member.key())
                .is_some_and(|it| it.0.is_public())
            {
                self.add_member(body, member, span);
            }
        }
    }

    fn close_self(&mut self, body: usize, span: Span) {
        self.adopt_methods(body, span);
        let members: Vec<_> =
            self.objects.bodies[body].members.values().map(|it| it.0.clone()).collect();
        self.refuse_virtual(&members, None, span);
        let own = self.program.variables[self.objects.bodies[body].own].ty;
        let Some(row) = self.program.types.as_row(own).cloned() else { return };
        let types = &self.program.types;
        let is_shared = |it: &Body| {
            it.kind != Kind::Immediate
                && types.find(self.program.variables[it.own].ty) == types.find(own)
        };
        if !self.objects.bodies.iter().any(is_shared) {
            self.program.types.set_tail(own, Tail::Flexible);
        }
        let closed = self
            .program
            .types
            .row(Row { is_closed: true, tail: Tail::Flexible, ..row }, self.level);
        self.require_type(
            closed,
            span,
            Expected::new(own, Because::Rule("an object has only the methods that it defines")),
        );
    }

    /// `class` is its name, unless it is an object.
    pub(super) fn refuse_virtual(
        &mut self,
        members: &[ClassMember],
        class: Option<&Name>,
        span: Span,
    ) {
        if let Some(member) = members.iter().find(|it| it.is_virtual) {
            self.error(self.explain().undefined_member(member, class, span));
        }
    }
}
