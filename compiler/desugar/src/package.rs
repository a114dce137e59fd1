//! First-class modules. A package holds the items of its signature that exist at run time: values, the
//! functions of its classes and [views](super::view), packages for its modules, and functions between
//! packages for its functors. Unpacking binds the signature's own variables to those.

use super::Translator;
use super::build::{after, plain_let, unit, wildcard};
use super::environment::Value;
use super::frame::Located;
use super::view::View;
use std::rc::Rc;
use stilt_core::data::{ConstructorId, Role};
use stilt_core::tree::{Expr, ExprKind, Pattern, PatternKind, Statement};
use stilt_core::types::{Type, TypeKind};
use stilt_syntax::source::Span;
use stilt_types::modules::Contents;
use stilt_types::resolve::{Meaning, ModuleId};

impl Translator<'_> {
    /// The items of a signature that a package has, by their names. Aliases stand for what they name.
    pub(super) fn items_of(&self, signature: ModuleId) -> Vec<(Rc<str>, Meaning)> {
        let (checked, modules) = (self.checked, &self.checked.modules);
        let entries = modules.table(signature).into_iter().flat_map(|table| table.visible());
        let entries = entries.filter(|entry| {
            !entry.private
                && match entry.meaning {
                    Meaning::Variable(_) => true,
                    Meaning::Constructor(id) => checked.is_added(id),
                    Meaning::Class(class) => !checked.class_types[&class].is_virtual,
                    Meaning::Module(inner) => modules.is_inside(inner, signature),
                    _ => false,
                }
        });
        let mut items: Vec<_> = entries.map(|entry| (entry.name.clone(), entry.meaning)).collect();
        items.sort_by_key(|(name, meaning)| (name.clone(), meaning.space() as usize));
        items
    }

    fn package_constructor(
        &mut self,
        signature: ModuleId,
        arity: usize,
        span: Span,
    ) -> ConstructorId {
        if let Contents::Abstract(_) = self.checked.modules[signature].contents {
            let title = "a first-class module with an abstract signature is not supported";
            self.unsupported(title, span, "give the signature a definition");
        }
        let names: Vec<_> = self.items_of(signature).into_iter().map(|it| it.0).collect();
        self.erased_constructor(Role::Package, names.join(" "), arity)
    }

    pub(super) fn pack(
        &mut self,
        module: Located<ModuleId>,
        signature: ModuleId,
        span: Span,
    ) -> Expr {
        self.pack_as(module, (self.frame, signature), span)
    }

    fn pack_as(
        &mut self,
        module: Located<ModuleId>,
        signature @ (frame, shown): Located<ModuleId>,
        span: Span,
    ) -> Expr {
        if let Contents::Functor(parameter, result) = self.checked.modules[shown].contents {
            let function = self.pack_functor(module, signature, parameter, result, span);
            let kind = ExprKind::Construct(self.functor_constructor(), vec![function]);
            return Expr { kind, ty: self.erased(Role::Package), span };
        }
        let mut fields = vec![];
        for (name, seen) in self.items_of(shown) {
            match (seen, self.member(module, seen.space(), &name)) {
                (Meaning::Variable(seen) | Meaning::Class(seen), Some(real)) => {
                    let seen = self.in_frame(frame, |it| it.ty(it.checked.variables[seen].ty));
                    fields.push(self.item_value(real, seen, span));
                }
                (Meaning::Constructor(seen), Some((home, Meaning::Constructor(real)))) => {
                    let (_, seen) = self.in_frame(frame, |it| it.view_types(seen));
                    fields.extend(self.view_functions((home, real), seen, span));
                }
                (Meaning::Module(seen), Some((home, Meaning::Module(real)))) => {
                    fields.push(self.pack_as((home, real), (frame, seen), span))
                }
                _ => assert!(self.failure.is_some(), "matching has found the item"),
            }
        }
        let constructor = self.package_constructor(shown, fields.len(), span);
        Expr {
            kind: ExprKind::Construct(constructor, fields),
            ty: self.erased(Role::Package),
            span,
        }
    }

    /// A value of a module, for a place that has this type for it.
    pub(super) fn item_value(&mut self, item: Located<Meaning>, seen: Type, span: Span) -> Expr {
        let value = self.value_of(item);
        let real = match (value, self.definition(item, true)) {
            (Value::Variable(variable), _) => self.program.variables[variable].ty,
            (_, (frame, Meaning::External(_, ty))) => self.in_frame(frame, |it| it.ty(ty)),
            _ => seen,
        };
        let ty = self.packed_type(real, seen);
        let ty = if let Value::Primitive(primitive) = value {
            self.arithmetic_type(primitive, ty)
        } else {
            ty
        };
        self.value_at(value, ty, span)
    }

    /// Arithmetic has no code for `Any`. Where a signature hides its type, that is `int`.
    fn arithmetic_type(&mut self, primitive: stilt_core::primitive::Primitive, ty: Type) -> Type {
        use stilt_core::primitive::Primitive::{Add, Divide, Multiply, Negate, Subtract};
        let number = if self.program.types.within(&[ty]).contains(&Type::FLOAT) {
            Type::FLOAT
        } else {
            Type::INT
        };
        match primitive {
            Add | Subtract | Multiply | Divide | Negate => {
                self.program.types.function(&vec![number; primitive.arity()], number)
            }
            _ => ty,
        }
    }

    /// The functor is applied once here, to the parameter of its signature as an unpacked module.
    fn pack_functor(
        &mut self,
        functor: Located<ModuleId>,
        (frame, shown): Located<ModuleId>,
        parameter: Option<ModuleId>,
        result: ModuleId,
        span: Span,
    ) -> Expr {
        if self.is_dynamic(functor) && self.layout(functor) == self.layout((frame, shown)) {
            let function = self.functor_value(functor);
            return self.reference(function, span);
        } else if self.is_dynamic(functor) {
            let title = "packing an unpacked functor with another signature is not supported";
            self.unsupported(title, span, "wrap it, as in `module F (X : S) = M.F (X)`");
        }
        let pattern = match parameter {
            Some(parameter) => {
                self.in_frame(frame, |it| it.unpack(parameter, (frame, parameter), span))
            }
            None => wildcard(Type::UNIT, span),
        };
        let (argument, inner) = (
            self.temporary(pattern.ty),
            self.new_frame(functor, (frame, parameter.unwrap_or(shown))),
        );
        let mut body = vec![plain_let(pattern, self.reference(argument, span))];
        self.run_functor(Some(inner), true, span, &mut body);
        let real = self.locate(functor).1;
        let Contents::Functor(_, made) = self.checked.modules[real].contents else {
            return unit(span);
        };
        let made = self.pack_as((inner, made), (frame, result), span);
        self.lambda(vec![argument], vec![], after(body, made))
    }

    /// The names of all that a signature has at run time, to any depth.
    fn layout(&mut self, module: Located<ModuleId>) -> Vec<Rc<str>> {
        let (frame, module) = self.locate(module);
        let inner = |it: &mut Self, inner| [it.layout((frame, inner)), vec!["".into()]].concat();
        if let Contents::Functor(parameter, result) = self.checked.modules[module].contents {
            return parameter.into_iter().chain([result]).flat_map(|it| inner(self, it)).collect();
        }
        let items = self.items_of(module).into_iter().flat_map(|(name, meaning)| match meaning {
            Meaning::Module(module) => [vec![name], inner(self, module)].concat(),
            _ => vec![name],
        });
        items.collect()
    }

    /// Holds the function that a functor is.
    fn functor_constructor(&mut self) -> ConstructorId {
        self.erased_constructor(Role::Package, "(functor)".into(), 1)
    }

    /// The pattern for a package of a signature, which binds those of its items that `module` has.
    pub(super) fn unpack(
        &mut self,
        module: ModuleId,
        (frame, signature): Located<ModuleId>,
        span: Span,
    ) -> Pattern {
        let ty = self.erased(Role::Package);
        if let Contents::Functor(parameter, _) = self.checked.modules[signature].contents {
            let function = self.program.types.function(&[parameter.map_or(Type::UNIT, |_| ty)], ty);
            let function = self.temporary(function);
            self.environment.functors.insert((self.frame, module), function);
            self.environment.layouts.insert((self.frame, module), (frame, signature));
            let parts = vec![self.binder(function, span)];
            return Pattern {
                kind: PatternKind::Construct(self.functor_constructor(), parts),
                ty,
                span,
            };
        }
        let mut parts = vec![];
        for (name, shown) in self.items_of(signature) {
            let any = self.any();
            match (shown, self.checked.item(module, shown.space(), &name)) {
                (_, Some(Meaning::Variable(own) | Meaning::Class(own))) => {
                    let variable = self.bind(own);
                    self.publish(self.program.variables[variable].ty);
                    parts.push(self.binder(variable, span));
                }
                (_, Some(Meaning::Constructor(own))) => {
                    let view = self.new_view(own);
                    parts.extend([view.make, view.test].map(|it| self.binder(it, span)));
                }
                (Meaning::Module(shown), Some(Meaning::Module(own))) => {
                    parts.push(self.unpack(own, (frame, shown), span))
                }
                _ => parts.extend(vec![
                    wildcard(any, span);
                    1 + usize::from(matches!(shown, Meaning::Constructor(_)))
                ]),
            }
        }
        Pattern {
            kind: PatternKind::Construct(
                self.package_constructor(signature, parts.len(), span),
                parts,
            ),
            ty,
            span,
        }
    }

    fn new_view(&mut self, id: stilt_types::data::ConstructorId) -> View {
        let (whole, fields) = self.view_types(id);
        let types = &mut self.program.types;
        let fields = types.intern(TypeKind::Tuple(fields));
        let option = types.data(stilt_core::data::DataId::OPTION, &[fields]);
        let [make, test] = [types.function(&[fields], whole), types.function(&[whole], option)]
            .map(|ty| self.temporary(ty));
        self.publish(fields);
        self.environment.views.insert((self.frame, id), View { make, test });
        View { make, test }
    }

    /// The function that an unpacked functor is.
    fn functor_value(&mut self, functor: Located<ModuleId>) -> stilt_core::tree::VarId {
        let (frame, functor) = self.locate(functor);
        let found =
            self.frames.around(frame).find_map(|it| self.environment.functors.get(&(it, functor)));
        found.copied().expect("it has been unpacked")
    }

    /// The parameter and the result that an unpacked functor was packed with.
    fn functor_layout(
        &mut self,
        functor: Located<ModuleId>,
    ) -> (super::frame::FrameId, Option<ModuleId>, ModuleId) {
        let (frame, functor) = self.locate(functor);
        let found =
            self.frames.around(frame).find_map(|it| self.environment.layouts.get(&(it, functor)));
        match found.map(|&(frame, it)| (frame, &self.checked.modules[it].contents)) {
            Some((frame, &Contents::Functor(parameter, result))) => (frame, parameter, result),
            _ => unreachable!("it has been unpacked"),
        }
    }

    pub(super) fn call_functor(
        &mut self,
        functor: Located<ModuleId>,
        argument: Located<ModuleId>,
        span: Span,
    ) -> Expr {
        let ((frame, parameter, _), function) =
            (self.functor_layout(functor), self.functor_value(functor));
        let argument = parameter.map_or(unit(span), |it| self.pack_as(argument, (frame, it), span));
        let ty = self.erased(Role::Package);
        self.call_of(ExprKind::Variable(function), vec![argument], ty, span)
    }

    pub(super) fn unpack_result(
        &mut self,
        functor: Located<ModuleId>,
        module: ModuleId,
        value: Expr,
        out: &mut Vec<Statement>,
    ) {
        let (frame, _, result) = self.functor_layout(functor);
        out.push(plain_let(self.unpack(module, (frame, result), value.span), value));
    }
}
