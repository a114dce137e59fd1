//! What the checker's types and type variables stand for in Core.
//!
//! A sealed or private type becomes the type behind it, and a variable that nothing binds becomes
//! `unit`: inference never decided it, so any type will do. What Core cannot say is [`erased`](super::erased).

use super::Translator;
use super::frame::Located;
use super::pattern::Part;
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::take;
use stilt_core::data::Role;
use stilt_core::types::{Type, TypeKind, TypeVar};
use stilt_types::data as typed;
use stilt_types::store::{Equation, GENERIC, RowSort, TypeId, View};

/// Each sealed type may be twice as deep as the one before.
const MAX_REVEALED_DEPTH: u32 = 25_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Source {
    Type(TypeId),
    /// A declared type applied to the [`TypeScope::parameter`]s.
    Declared(typed::DataId),
}

/// The type variables that are bound at a point, and the types that are translated already.
#[derive(Clone, Default)]
pub struct TypeScope {
    variables: FxHashMap<Located<TypeId>, Type>,
    /// Stand for the first, the second, … parameter of every declaration.
    placeholders: Vec<TypeVar>,
    /// The place of each parameter of a declaration.
    pub parameters: FxHashMap<TypeId, usize>,
    /// The types without other variables, which mean the same in all of their frame.
    fixed: FxHashMap<Located<Source>, Type>,
    /// The others, since the innermost quantifier.
    open: FxHashMap<Located<Source>, Type>,
    /// How often one of the others has been met.
    open_uses: usize,
    /// Those of the GADTs' patterns around the point, each with its frame.
    pub equations: Vec<Located<Equation>>,
    /// The types that have been translated since those last changed.
    pub refined: FxHashMap<Located<TypeId>, Type>,
}

impl TypeScope {
    /// A later phrase may decide the variables that this one has left.
    pub fn end_phrase(&mut self) {
        self.open.clear();
    }

    pub fn is_placeholder(&self, variable: TypeVar) -> bool {
        self.placeholders.contains(&variable)
    }

    pub fn open_uses(&self) -> usize {
        self.open_uses
    }

    pub fn known(&mut self, source: Located<Source>) -> Option<Type> {
        let open = || self.open.get(&source).inspect(|_| self.open_uses += 1);
        self.fixed.get(&source).or_else(open).copied()
    }

    /// `since` is the count of `open_uses` from before the translation.
    pub fn remember(&mut self, source: Located<Source>, ty: Type, since: usize) {
        if self.open_uses == since { &mut self.fixed } else { &mut self.open }.insert(source, ty);
    }
}

impl Translator<'_> {
    /// The type of a piece of code.
    pub(super) fn ty(&mut self, ty: TypeId) -> Type {
        self.spend(usize::from(self.application.is_some()));
        if self.program.is_untyped { Type::UNIT } else { self.translate(ty) }
    }

    /// This holds in the library even where the program has no types.
    pub(super) fn is_float(&self, ty: TypeId) -> bool {
        matches!(self.checked.types.view(ty), View::Data(typed::DataId::FLOAT, _))
    }

    /// Translates a binding with these types. It binds their generalised variables, unless a binding
    /// around it does.
    pub(super) fn quantified<T>(
        &mut self,
        types: impl IntoIterator<Item = TypeId>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<TypeVar>, T) {
        let own = if self.program.is_untyped { vec![] } else { self.unbound_variables(types) };
        self.binding(own, inside)
    }

    /// As `quantified`, for a binding that is taken from a part of a pattern. If that part is not
    /// polymorphic, its variables are another definition's, and stay undecided here.
    pub(super) fn quantified_from<T>(
        &mut self,
        (variable, pattern): Part,
        ty: TypeId,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<TypeVar>, T) {
        let mut own = if self.program.is_untyped { vec![] } else { self.unbound_variables([ty]) };
        if !own.is_empty() && self.ty(pattern.ty) == self.program.variables[variable].ty {
            let undecided = FxHashSet::from_iter(self.unbound_variables([pattern.ty]));
            own.retain(|it| !undecided.contains(it));
        }
        self.binding(own, inside)
    }

    fn binding<T>(
        &mut self,
        own: Vec<TypeId>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<TypeVar>, T) {
        if own.is_empty() {
            return (vec![], inside(self));
        }
        let generic = self.new_variables(own.len());
        let types = self.as_types(&generic);
        let result = self.with_types(own.iter().copied().zip(types).collect(), |it| {
            for (&ty, &variable) in own.iter().zip(&generic) {
                if let View::Variable { components } = it.checked.types.view(ty) {
                    let components = it.components(components);
                    it.program.types.set_components(variable, components);
                }
            }
            inside(it)
        });
        (generic, result)
    }

    /// Translates something where these variables stand for these types.
    pub(super) fn with_types<T>(
        &mut self,
        given: Vec<(TypeId, Type)>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (frame, outer) = (self.frame, take(&mut self.scope.open));
        self.scope.variables.extend(given.iter().map(|&(variable, ty)| ((frame, variable), ty)));
        self.scope.refined.clear();
        let result = inside(self);
        given.iter().for_each(|it| _ = self.scope.variables.remove(&(frame, it.0)));
        self.scope.refined.clear();
        self.scope.open = outer;
        result
    }

    /// Whether a binding with these types binds any type variable.
    pub(super) fn is_generic(&self, types: impl IntoIterator<Item = TypeId>) -> bool {
        !self.program.is_untyped && !self.unbound_variables(types).is_empty()
    }

    pub(super) fn translate(&mut self, ty: TypeId) -> Type {
        if !self.scope.equations.is_empty() {
            return self.translate_refined(ty);
        }
        let ty = self.checked.types.find(ty);
        let (source, since) = ((self.frame, Source::Type(ty)), self.scope.open_uses);
        if let Some(known) = self.scope.known(source) {
            return known;
        }
        let translated = self.nested(|it| it.layer(ty)).unwrap_or(Type::UNIT);
        self.scope.remember(source, translated, since);
        translated
    }

    pub(super) fn layer(&mut self, ty: TypeId) -> Type {
        let kind = match self.checked.types.view(ty) {
            View::Variable { .. } if let Some(&place) = self.scope.parameters.get(&ty) => {
                TypeKind::Variable(self.scope.placeholders[place])
            }
            View::Variable { components } => {
                self.scope.open_uses += 1;
                return match self.type_variable(ty) {
                    Some(bound) => bound,
                    None if self.is_erased(ty) => self.any(),
                    None => {
                        let components = self.components(components);
                        self.program.types.least_tuple(&components)
                    }
                };
            }
            View::Row(row) => {
                return self.erased(if row.sort == RowSort::Object {
                    Role::Object
                } else {
                    Role::Tags
                });
            }
            View::Package(..) => return self.erased(Role::Package),
            View::Forall(body, _) => return self.translate(body),
            View::Arrow(from, to) => TypeKind::Arrow(self.translate(from), self.translate(to)),
            View::Tuple(parts) => {
                TypeKind::Tuple(parts.iter().map(|&it| self.translate(it)).collect())
            }
            View::Data(data, arguments) => {
                let declared = self.declared(data);
                let arguments: Vec<_> = arguments.iter().map(|&it| self.translate(it)).collect();
                return self.applied(declared, &arguments);
            }
        };
        self.program.types.intern(kind)
    }

    /// A declared type with these in place of the placeholders.
    pub(super) fn applied(&mut self, declared: Type, arguments: &[Type]) -> Type {
        if arguments.is_empty() && self.program.types.depth(declared) <= MAX_REVEALED_DEPTH {
            return declared;
        }
        let substitution = self.scope.placeholders.iter().copied().zip(arguments.iter().copied());
        let ty = self.program.types.substitute(declared, &substitution.collect());
        if self.program.types.depth(ty) <= MAX_REVEALED_DEPTH {
            return ty;
        }
        self.fail(
            "a type is larger than the limit on type size",
            format!(
                "with the types behind its abstract ones, it may nest {MAX_REVEALED_DEPTH} deep"
            ),
        );
        Type::UNIT
    }

    /// Has the parameters of a declaration translate to placeholders, and gives those.
    pub(super) fn placeholders(&mut self, data: typed::DataId) -> Vec<Type> {
        let parameters = &self.checked.data[data].parameters;
        while self.scope.placeholders.len() < parameters.len() {
            self.scope.placeholders.push(self.program.types.new_variable());
        }
        let found = parameters.iter().map(|&ty| self.checked.types.find(ty));
        self.scope.parameters.extend(found.zip(0..));
        let own = &self.scope.placeholders[..parameters.len()];
        own.iter().map(|&it| self.program.types.variable(it)).collect()
    }

    pub(super) fn new_variables(&mut self, count: usize) -> Vec<TypeVar> {
        (0..count).map(|_| self.program.types.new_variable()).collect()
    }

    /// Whether it is a variable that holds for every type, though no binding here says so: one of a
    /// polymorphic field, of a GADT's constructor, or of a value in a first-class module.
    pub(super) fn is_erased(&self, ty: TypeId) -> bool {
        let types = &self.checked.types;
        self.checked.erases
            && (types.level(ty) == GENERIC || types.is_universal(ty))
            && !self.scope.parameters.contains_key(&ty)
            && self.type_variable(ty).is_none()
    }

    fn type_variable(&self, ty: TypeId) -> Option<Type> {
        self.frames.around(self.frame).find_map(|it| self.scope.variables.get(&(it, ty))).copied()
    }

    fn components(&mut self, components: &[(u32, TypeId)]) -> Vec<(u32, Type)> {
        components.iter().map(|&(index, ty)| (index, self.translate(ty))).collect()
    }

    pub(super) fn unbound_variables(&self, types: impl IntoIterator<Item = TypeId>) -> Vec<TypeId> {
        let store = &self.checked.types;
        let (mut found, mut seen) = (vec![], FxHashSet::default());
        let mut pending = Vec::from_iter(types);
        while let Some(ty) = pending.pop().map(|ty| store.find(ty)) {
            // A type that is erased may be fixed, and yet have variables.
            let is_fixed = !self.checked.erases
                && self.scope.fixed.contains_key(&(self.frame, Source::Type(ty)))
                || store.level(ty) == 0;
            match store.view(ty) {
                _ if is_fixed || !seen.insert(ty) => {}
                View::Variable { .. } if self.type_variable(ty).is_some() => {}
                View::Variable { components } => {
                    found.extend((store.level(ty) == GENERIC).then_some(ty));
                    pending.extend(components.iter().map(|component| component.1));
                }
                view => pending.extend(view.parts().into_iter().rev()),
            }
        }
        found
    }
}
