//! Types as they are written.

use super::{Because, Checker, Expected};
use crate::data::{DataId, Definition};
use crate::explain::count;
use crate::resolve::{Meaning, Space};
use crate::session::is_greek;
use crate::store::{Birth, GENERIC, Level, TypeId};
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Name, Path, Type, TypeKind};

/// What a type variable that is not bound yet stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Free {
    /// In an annotation, some type, to be inferred.
    Inferred,
    /// In a judgement, one type that is equal to no other.
    Fixed,
    /// In a declaration, any type. It is an error unless the parameters come to mention it.
    Declared,
}

impl Checker<'_> {
    pub fn annotation(&mut self, ty: &Type) -> Expected {
        Expected::new(self.type_of(ty, Free::Inferred), Because::Annotation(ty.span))
    }

    pub fn type_of(&mut self, ty: &Type, free: Free) -> TypeId {
        match &ty.kind {
            TypeKind::Any if free == Free::Declared => self.undeclared("_", ty.span),
            TypeKind::Any => self.fresh(),
            TypeKind::Variable(name) => self.type_variable(name, ty.span, free),
            TypeKind::Named(path, arguments)
                if arguments.is_empty() && free != Free::Declared && self.is_unknown(path) =>
            {
                self.type_variable(&path.name.text, ty.span, free)
            }
            TypeKind::Named(path, written) | TypeKind::Inside(_, path, written) => {
                let mut arguments = self.types_of(written, free);
                let meaning = match &ty.kind {
                    TypeKind::Inside(module, ..) => self
                        .applied_path(module)
                        .and_then(|home| self.lookup_from(home, Space::Type, path)),
                    _ => self
                        .base_type(path)
                        .map(Meaning::Type)
                        .or_else(|| self.lookup(Space::Type, path)),
                };
                // One `_` stands for any number of arguments.
                if let (Some(Meaning::Type(declared)), [any]) = (meaning, &written[..])
                    && matches!(any.kind, TypeKind::Any)
                {
                    let count = self.program.data[declared].parameters.len();
                    arguments.extend((1..count).map(|_| self.type_of(any, free)));
                }
                self.named_type(meaning, path, &arguments, free)
                    .unwrap_or_else(|| self.unknown(free))
            }
            TypeKind::Arrow(from, to) => {
                let label = self.label(match &from.kind {
                    TypeKind::Labelled(label, _) => Some(label),
                    _ => None,
                });
                let (from, to) = (self.type_of(from, free), self.type_of(to, free));
                let from = self.parameter_type(label, from);
                self.program.types.labelled_arrow(label, from, to)
            }
            TypeKind::Sum(left, right) => {
                let sides = [self.type_of(left, free), self.type_of(right, free)];
                self.program.types.data(DataId::SUM, &sides)
            }
            TypeKind::Tuple(parts) => {
                let parts = self.types_of(parts, free);
                self.program.types.tuple(&parts)
            }
            TypeKind::AtLeast(parts, name) => self.at_least(parts, name, free),
            TypeKind::Forall(_, body) | TypeKind::Labelled(_, body) => self.type_of(body, free),
            TypeKind::Alias(inner, name) => {
                let variable = self.type_variable(
                    &name.text,
                    name.span,
                    if free == Free::Fixed { Free::Inferred } else { free },
                );
                let found = self.type_of(inner, free);
                self.require_type(
                    found,
                    inner.span,
                    Expected::new(variable, Because::Annotation(name.span)),
                );
                found
            }
            TypeKind::Open(path, inner) => self.scoped(|checker| {
                let module = checker.lookup_module(path);
                checker.open(module);
                checker.type_of(inner, free)
            }),
            TypeKind::Variant(items, bounds) => self.variant_type(items, bounds, ty.span, free),
            TypeKind::Object(items, is_open) => self.object_type(items, *is_open, free),
            TypeKind::Class(path, arguments) => self.open_class_type(path, arguments, free),
            TypeKind::Package(signature, equations) => {
                self.package_type(signature, equations, free).unwrap_or_else(|| self.unknown(free))
            }
        }
    }

    /// The level of the variables that a written type has without naming them.
    pub(super) fn level_of(&self, free: Free) -> Level {
        if free == Free::Declared { GENERIC } else { self.level }
    }

    pub(super) fn unknown(&mut self, free: Free) -> TypeId {
        match free {
            Free::Declared => self.program.types.variable_since(Birth::LAST, GENERIC),
            _ => self.fresh(),
        }
    }

    fn type_variable(&mut self, name: &Rc<str>, span: Span, free: Free) -> TypeId {
        self.type_variables.get(name).copied().unwrap_or_else(|| {
            let variable = self.free_variable(name, span, free);
            self.type_variables.insert(name.clone(), variable);
            variable
        })
    }

    /// Whether it is a Greek letter in a judgement about constraints.
    fn is_unknown(&self, path: &Path) -> bool {
        self.has_unknowns() && is_greek(&path.name.text) && self.is_from_notes(Space::Type, path)
    }

    /// The type of a variable in the context of a judgement, where only `∀` makes it polymorphic.
    pub(super) fn assumed_type(&mut self, ty: &Type, free: Free) -> TypeId {
        let TypeKind::Forall(names, body) = &ty.kind else { return self.type_of(ty, free) };
        let inner: Vec<_> =
            names.iter().map(|_| self.program.types.variable(self.level + 1)).collect();
        let ty = self
            .deeper(|checker| checker.naming(names, &inner, |checker| checker.type_of(body, free)));
        self.program.types.close(ty, self.level, true);
        ty
    }

    /// Any tuple that starts with the `parts`. From here on, `name` stands for it.
    fn at_least(&mut self, parts: &[Type], name: &Name, free: Free) -> TypeId {
        if free == Free::Declared {
            return self.undeclared(&format!("'{}", name.text), name.span);
        }
        let unknown = self.program.types.variable(self.outermost + 1);
        let whole = *self.type_variables.entry(name.text.clone()).or_insert(unknown);
        for (index, part) in
            (0..).zip(parts).filter(|(_, part)| !matches!(part.kind, TypeKind::Any))
        {
            let component = self.type_of(part, free);
            let wide = self.program.types.projected(index, component, self.level);
            self.require_pattern(
                wide,
                part.span,
                Expected::new(whole, Because::Annotation(name.span)),
            );
        }
        whole
    }

    /// `A`, `T1` or `α`, if it is not declared, is a type that is different from every other.
    fn base_type(&mut self, path: &Path) -> Option<DataId> {
        let name = &path.name.text;
        let is_base = name.starts_with(char::is_uppercase) || is_greek(name);
        if !is_base || !self.is_from_notes(Space::Type, path) {
            return None;
        }
        Some(match &**name {
            "Bool" => DataId::BOOL,
            "Int" | "Nat" => DataId::INT,
            "Unit" => self.standard(Space::Type, "unit")?.as_type()?,
            _ => *(self.environment.base_types.entry(name.clone())).or_insert_with(|| {
                self.program.add_data(name.to_string(), 0, Definition::Abstract)
            }),
        })
    }

    pub(super) fn types_of(&mut self, types: &[Type], free: Free) -> Vec<TypeId> {
        types.iter().map(|ty| self.type_of(ty, free)).collect()
    }

    /// Gives names to types while `check` runs.
    pub fn naming<T>(
        &mut self,
        names: &[Name],
        types: &[TypeId],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let pairs = names.iter().zip(types);
        let hidden: Vec<_> =
            pairs.map(|(name, &ty)| self.type_variables.insert(name.text.clone(), ty)).collect();
        let result = check(self);
        for (name, hidden) in names.iter().zip(hidden).rev() {
            match hidden {
                Some(ty) => self.type_variables.insert(name.text.clone(), ty),
                None => self.type_variables.remove(&name.text),
            };
        }
        result
    }

    fn free_variable(&mut self, name: &str, span: Span, free: Free) -> TypeId {
        match free {
            Free::Inferred | Free::Declared if self.is_weak_name(name, span) => self.fresh(),
            Free::Inferred => {
                self.program.types.variable_since(self.item_birth, self.outermost + 1)
            }
            Free::Fixed => {
                self.summary.fixed_names.push(format!("'{name}"));
                let data = self.program.add_data(format!("'{name}"), 0, Definition::Abstract);
                self.program.declared_type(data)
            }
            Free::Declared => self.undeclared(&format!("'{name}"), span),
        }
    }

    /// Reports a name that OCaml keeps for weak variables.
    pub(super) fn is_weak_name(&mut self, name: &str, span: Span) -> bool {
        let is_weak = name.starts_with('_') && self.is_ocaml();
        if is_weak {
            let error = Diagnostic::error(format!("a type variable cannot be named `'{name}`"));
            self.error(error.label(span, "such names are for weak variables"));
        }
        is_weak
    }

    fn undeclared(&mut self, name: &str, span: Span) -> TypeId {
        let variable = self.unknown(Free::Declared);
        self.undeclared.push((variable, Name { text: name.into(), span }));
        variable
    }

    pub(super) fn named_type(
        &mut self,
        meaning: Option<Meaning>,
        path: &Path,
        arguments: &[TypeId],
        free: Free,
    ) -> Option<TypeId> {
        let Meaning::Type(declared) = meaning? else { return None };
        let parameters = self.program.data[declared].parameters.clone();
        if parameters.len() == arguments.len() {
            self.require_constraints(declared, arguments, path.span(), free);
            let ty = match self.awaits_group(declared) {
                true => self.program.types.data(declared, arguments),
                false => self.program.apply_type(declared, arguments),
            };
            self.note_signature(path.span(), |it| {
                [parameters, vec![it.declared_type(declared)]].concat()
            });
            self.check_type_size(path.span());
            return Some(ty);
        }
        let (name, wanted) = (&path.name.text, count(parameters.len(), "argument"));
        let example = match parameters.len() {
            0 => name.to_string(),
            1 => format!("int {name}"),
            arity => format!("({}) {name}", vec!["int"; arity.min(8)].join(", ")),
        };
        let error = Diagnostic::error(format!("the type `{name}` takes {wanted}"))
            .label(path.span(), format!("given {} here", count(arguments.len(), "argument")))
            .hint(format!("write it as in `{example}`"));
        self.error(error);
        None
    }
}
