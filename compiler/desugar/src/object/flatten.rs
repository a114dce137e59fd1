//! Goes through a class and all that it inherits from, in the order in which they run.

use super::{Definition, Slot};
use crate::Translator;
use crate::build::unit;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::rc::Rc;
use stilt_core::data::Role;
use stilt_core::tree::{Expr, Statement, VarId};
use stilt_core::types::{Type, TypeKind};
use stilt_syntax::source::Span;
use stilt_types::class::{Class, ClassType, MemberKey, Object, Part};
use stilt_types::resolve::Meaning;
use stilt_types::store::TypeId;
use stilt_types::tree as typed;

/// The index of each member that a class can see, among the methods or the fields.
pub type Members = FxHashMap<MemberKey, usize>;

impl Translator<'_> {
    fn assembly(&mut self) -> &mut super::Assembly {
        self.objects.last_mut().expect("an object is under way")
    }

    /// Adds to `out` what runs before the object exists.
    pub(super) fn flatten(
        &mut self,
        class: &Class,
        mut arguments: VecDeque<Expr>,
        members: &mut Members,
        out: &mut Vec<Statement>,
    ) {
        match class {
            Class::Named(name, ty, span) => {
                let visible = &mut self.visible(&ty.keys(), members);
                self.flatten_named(*name, ty, *span, |it, class| {
                    it.flatten(class, arguments, visible, out)
                });
            }
            Class::Sealed(inner, keys) => {
                let visible = &mut self.visible(keys, members);
                self.flatten(inner, arguments, visible, out);
            }
            Class::Function(parameters, body) => {
                for (parameter, mut value) in
                    parameters.iter().zip(arguments.drain(..parameters.len()))
                {
                    if let Some(default) = &parameter.default {
                        value = self.given_or_default(value, default);
                    }
                    self.destructure(&parameter.pattern, value, out);
                }
                self.flatten(body, arguments, members, out);
            }
            Class::Apply(function, given) => {
                let mut all: VecDeque<_> = given
                    .iter()
                    .map(|argument| match argument.kind {
                        typed::ExprKind::Omitted => {
                            arguments.pop_front().unwrap_or(unit(argument.span))
                        }
                        _ => self.expr(argument),
                    })
                    .collect();
                let from_right = given.first().is_some_and(|it| self.follows_ocaml(it.span));
                for at in 0..all.len() {
                    self.hoist(&mut all[if from_right { given.len() - 1 - at } else { at }], out);
                }
                all.extend(arguments);
                self.flatten(function, all, members, out);
            }
            Class::Block(statements, body) => {
                out.extend(self.sequence(statements, true));
                self.flatten(body, arguments, members, out);
            }
            Class::Object(object) => self.flatten_object(object, members, out),
        }
    }

    /// What a class with only these members shares with the one around it. Its others are its own.
    fn visible(&mut self, keys: &[MemberKey], outer: &mut Members) -> Members {
        keys.iter().map(|key| (key.clone(), self.member_index(key, outer))).collect()
    }

    fn member_index(
        &mut self,
        key @ (is_method, name): &MemberKey,
        members: &mut Members,
    ) -> usize {
        *members.entry(key.clone()).or_insert_with(|| {
            if *is_method {
                let stand_in = self.temporary(Type::UNIT);
                self.environment.uncaptured.insert(stand_in);
                self.assembly().methods.push((stand_in, None));
                return self.assembly().methods.len() - 1;
            }
            self.assembly().fields.push(Slot {
                name: name.clone(),
                ty: None,
                first: None,
                is_mutable: false,
            });
            self.assembly().fields.len() - 1
        })
    }

    /// Finds the code of a class, and has its type variables stand for what they are in `used`.
    fn flatten_named(
        &mut self,
        name: typed::VarId,
        used: &ClassType,
        span: Span,
        flatten: impl FnOnce(&mut Self, &Class),
    ) {
        let (checked, (frame, real)) =
            (self.checked, self.definition((self.frame, Meaning::Class(name)), true));
        let Some((class, own)) = (match real {
            Meaning::Class(real) => checked.classes.get(&real).zip(checked.class_types.get(&real)),
            _ => None,
        }) else {
            let title = "inheriting from a class of a first-class module, or of a later recursive one, is not supported";
            return self.unsupported(
                title,
                span,
                "make an object of it with `new`, and call its methods",
            );
        };
        let shown = |ty: &ClassType| [&ty.parameters[..], &[ty.constructor]].concat();
        let given: Vec<_> = shown(used).into_iter().map(|ty| self.ty(ty)).collect();
        self.nested(|it| {
            it.in_frame(frame, |it| {
                let variables = if it.program.is_untyped {
                    vec![]
                } else {
                    it.instance_of(&shown(own), &given)
                };
                it.without_equations(|it| it.with_types(variables, |it| flatten(it, class)));
            })
        });
    }

    /// What the generic variables of some types are where those are the `given` ones.
    fn instance_of(&mut self, declared: &[TypeId], given: &[Type]) -> Vec<(TypeId, Type)> {
        let own = self.unbound_variables(declared.iter().copied());
        let marks = self.new_variables(own.len());
        let stand_ins = own.iter().copied().zip(self.as_types(&marks)).collect();
        let declared: Vec<_> =
            self.with_types(stand_ins, |it| declared.iter().map(|&ty| it.translate(ty)).collect());
        let (mut pending, mut found) =
            (Vec::from_iter(declared.into_iter().zip(given.iter().copied())), FxHashMap::default());
        while let Some((declared, given)) = pending.pop() {
            let types = &self.program.types;
            if !types.is_closed(declared)
                && found.insert(declared, given).is_none()
                && self.program.are_alike(declared, given)
            {
                pending.extend(types.get(declared).parts().zip(types.get(given).parts()));
            }
        }
        let any = self.any();
        let decided = marks.iter().map(|&it| {
            found.get(&self.program.types.intern(TypeKind::Variable(it))).copied().unwrap_or(any)
        });
        own.into_iter().zip(decided).collect()
    }

    fn flatten_object(&mut self, object: &Object, members: &mut Members, out: &mut Vec<Statement>) {
        let indices: FxHashMap<_, _> = object
            .members
            .iter()
            .map(|(key, name)| (*name, self.member_index(key, members)))
            .collect();
        for part in &object.parts {
            // A parent that is inherited twice binds the same names, and then its child.
            self.bind_members(object, &indices);
            match part {
                Part::Inherit(parent, methods) => {
                    self.flatten(parent, VecDeque::new(), members, out);
                    self.bind_parent(methods, members);
                }
                Part::Variable(name, value) => {
                    let mut value = self.expr(value);
                    self.hoist(&mut value, out);
                    self.assembly().fields[indices[name]].first = Some(value);
                }
                Part::Method(name, body) => {
                    let definition =
                        self.define_method(object, &self.checked.variables[*name].name, body);
                    self.assembly().methods[indices[name]].1 = Some(definition);
                }
                Part::Initializer(body) => {
                    let definition = self.define_method(object, &"initializer".into(), body);
                    self.assembly().initializers.push(definition);
                }
            }
        }
    }

    fn bind_members(&mut self, object: &Object, indices: &FxHashMap<typed::VarId, usize>) {
        for &((is_method, _), name) in &object.members {
            let (key, index) = ((self.frame, name), indices[&name]);
            if is_method {
                let stand_in = self.assembly().methods[index].0;
                self.environment.variables.insert(key, stand_in);
            } else if self.environment.fields.insert(key, (self.objects.len() - 1, index)).is_none()
                || self.assembly().fields[index].ty.is_none()
            {
                let ty = self.ty(self.checked.variables[name].ty);
                self.assembly().fields[index].ty.get_or_insert(ty);
            }
        }
    }

    /// Has `super#m` mean the definition that the parent has left.
    fn bind_parent(&mut self, methods: &[(Rc<str>, typed::VarId)], members: &Members) {
        for (name, variable) in methods {
            let (stand_in, definition) = self.assembly().methods[members[&(true, name.clone())]];
            self.environment
                .variables
                .insert((self.frame, *variable), definition.unwrap_or(stand_in));
        }
    }

    fn define_method(&mut self, object: &Object, name: &Rc<str>, body: &typed::Expr) -> VarId {
        let (state, mut first) = (self.new_state(self.objects.len() - 1), vec![]);
        let (own, outer) = (self.bind(object.own), self.assembly().current.replace(state));
        if let Some(pattern) = &object.pattern {
            self.destructure(pattern, self.reference(own, pattern.span), &mut first);
        }
        let (body, whole) = (self.expr(body), self.erased(Role::Object));
        let ty = self.program.types.function(&[whole], body.ty);
        let name =
            self.program.variables.push(stilt_core::tree::Variable { name: name.clone(), ty });
        self.environment.uncaptured.insert(name);
        self.assembly().current = outer;
        self.assembly().definitions.push(Definition { name, own, state, first, body });
        name
    }
}
