//! The expressions that make classes, and class types.

use super::body::Kind;
use crate::class::{Class, ClassType};
use crate::infer::annotation::Free;
use crate::infer::call::Call;
use crate::infer::{Because, Checker, Expected};
use crate::modules::class_fits;
use crate::resolve::{Meaning, Space};
use crate::store::{Row, Tail, TypeId};
use crate::tree::{Expr, VarId};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::tree::{self as syntax, ClassKind, Path, TypeKind};

impl Checker<'_> {
    /// If it `is_type`, the class that this gives means nothing.
    pub(super) fn class(
        &mut self,
        written: &syntax::Class,
        is_type: bool,
    ) -> Option<(Class, ClassType)> {
        let span = written.span;
        Some(match &written.kind {
            ClassKind::Named(path, arguments) => {
                let space = if is_type { Space::ClassType } else { Space::Class };
                let (Meaning::Class(class) | Meaning::ClassType(class)) =
                    self.lookup(space, path)?
                else {
                    return None;
                };
                let Some(ty) = self.class_instance(class, Free::Inferred) else {
                    let error = Diagnostic::error(format!(
                        "the class `{path}` is not completely defined yet"
                    ));
                    self.error(
                        error.label(span, "only an earlier class of its group can be used here"),
                    );
                    return None;
                };
                let own = ty.own(&self.program.types);
                if self.program.types.as_row(own).is_some_and(|it| it.is_flexible()) {
                    self.program.types.set_tail(own, Tail::SelfType);
                }
                self.class_arguments(path, &ty.parameters, arguments, Free::Inferred)?;
                (
                    Class::Named(class, ty.clone(), span),
                    ClassType { parameters: vec![], is_virtual: false, ..ty },
                )
            }
            ClassKind::Object(object) => {
                let (object, ty) =
                    self.object(object, if is_type { Kind::Type } else { Kind::Class }, span);
                (Class::Object(object), ty)
            }
            ClassKind::Let(item, body) => self.scoped(|checker| {
                let mut statements = vec![];
                if let syntax::ItemKind::Let { bindings, .. } = &item.kind
                    && let Some(it) = bindings.iter().find(|it| {
                        it.pattern.has(|it| matches!(it, syntax::PatternKind::Unpack(_)))
                    })
                {
                    checker.error(
                        Diagnostic::error("a pattern cannot bind a module in the `let` of a class")
                            .label(it.pattern.span, "unpack it inside a method"),
                    );
                }
                checker.assuming(|it| it.item(item, &mut statements));
                checker
                    .class(body, is_type)
                    .map(|(body, ty)| (Class::Block(statements, Box::new(body)), ty))
            })?,
            ClassKind::Function(parameters, body) => {
                self.scoped(|checker| checker.class_function(parameters, body))?
            }
            ClassKind::Apply(function, arguments) => {
                let (class, ty) = self.class(function, false)?;
                let mut call = Call::of(Expr::failed(ty.constructor, function.span));
                self.arguments(&mut call, function.span, arguments);
                let constructor = Some(call.result.0).filter(|_| !call.failed)?;
                (Class::Apply(Box::new(class), call.arguments), ClassType { constructor, ..ty })
            }
            ClassKind::Sealed(inner, signature) => {
                let (found, wanted) = (self.class(inner, false), self.class(signature, true));
                let ((class, found), (_, wanted)) = (found?, wanted?);
                if let Err(fault) = class_fits(self.program, &found, &wanted, span) {
                    self.error(self.explain().unfit_class(&fault, [inner.span, signature.span]));
                    return None;
                }
                (Class::Sealed(Box::new(class), wanted.keys()), wanted)
            }
            ClassKind::Arrow(parameter, result) => {
                let label = self.label(if let TypeKind::Labelled(label, _) = &parameter.kind {
                    Some(label)
                } else {
                    None
                });
                let parameter = self.annotation(parameter).ty;
                let (parameter, (class, ty)) =
                    (self.parameter_type(label, parameter), self.class(result, true)?);
                (
                    class,
                    ClassType {
                        constructor: self.program.types.labelled_arrow(
                            label,
                            parameter,
                            ty.constructor,
                        ),
                        ..ty
                    },
                )
            }
        })
    }

    fn class_function(
        &mut self,
        written: &[syntax::Pattern],
        body: &syntax::Class,
    ) -> Option<(Class, ClassType)> {
        let (labels, expected) = (self.labels_of(written), self.anything());
        let arrows = self.arrows(&labels, expected.ty, body.span);
        let result = arrows[arrows.len() - 1].result;
        let parameters = written.iter().zip(arrows).map(|(it, arrow)| {
            self.bind_parameter(it, arrow, expected, Some("among the parameters of a class"))
        });
        let (parameters, (body, ty)) =
            (parameters.collect(), self.repeatable(|it| it.class(body, false))?);
        self.try_unify(result, ty.constructor, written[0].span);
        Some((
            Class::Function(parameters, Box::new(body)),
            ClassType { constructor: expected.ty, ..ty },
        ))
    }

    /// The type of a class, with a `self` of its own. There is none until its body is checked.
    fn class_instance(&mut self, class: VarId, free: Free) -> Option<ClassType> {
        let (ty, level) = (self.program.class_types[&class].clone(), self.level_of(free));
        let types = &mut self.program.types;
        match self.objects.unfinished.get(&class) {
            None => Some(ty.instance(types, level)),
            Some(it) if it.has_body => Some(ty.with_types(&types.refresh(
                &ty.types(),
                &[ty.own(types)],
                Tail::Flexible,
                level,
            ))),
            Some(_) => None,
        }
    }

    fn class_arguments(
        &mut self,
        path: &Path,
        parameters: &[TypeId],
        written: &[syntax::Type],
        free: Free,
    ) -> Option<()> {
        let is_any =
            matches!(written, [syntax::Type { kind: TypeKind::Any, .. }]) && !parameters.is_empty();
        if parameters.len() != written.len() && !is_any {
            self.error(self.explain().class_arity(path, parameters.len(), written.len()));
            return None;
        }
        for (&parameter, argument) in parameters.iter().zip(written) {
            let (found, because) =
                (self.type_of(argument, free), Because::Rule("the class constrains its parameter"));
            self.require_type(found, argument.span, Expected::new(parameter, because));
        }
        Some(())
    }

    /// `#c`: any object with the methods of the class.
    pub(in crate::infer) fn open_class_type(
        &mut self,
        path: &Path,
        arguments: &[syntax::Type],
        free: Free,
    ) -> TypeId {
        let Some(Meaning::ClassType(class)) = self.lookup(Space::ClassType, path) else {
            return self.unknown(free);
        };
        let (own, parameters) = match self.class_instance(class, free) {
            Some(ty) => (ty.own(&self.program.types), ty.parameters),
            None => {
                let own = self.with_methods([]);
                self.objects
                    .unfinished
                    .entry(class)
                    .and_modify(|it| it.open_uses.push((own, path.span())));
                (own, self.program.class_types[&class].parameters.clone())
            }
        };
        self.class_arguments(path, &parameters, arguments, free);
        if let Some(row) = self
            .program
            .types
            .as_row(own)
            .filter(|it| parameters.is_empty() && !it.fields.is_empty())
            .cloned()
        {
            let class = self
                .lookup(Space::Type, path)
                .and_then(Meaning::as_type)
                .filter(|&it| self.program.data[it].is_class);
            self.program.types.set_row(own, Row { class, ..row });
        }
        own
    }
}
