//! What the checker's types, type variables and declarations stand for in Core.
//!
//! A sealed or private type becomes the type behind it, and a variable that nothing binds becomes
//! `unit`: inference never decided it, so any type will do.

use super::Translator;
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::{replace, take};
use stilt_core::data::{Constructor, ConstructorId, Data, DataId, Definition, Field, Role};
use stilt_core::types::{Type, TypeKind, TypeVar};
use stilt_types::data as typed;
use stilt_types::store::{GENERIC, TypeId, View};

/// Each sealed type may be twice as deep as the one before. Past this the program loses its types.
const MAX_REVEALED_DEPTH: u32 = 25_000;

/// What lasts from one phrase to the next.
#[derive(Clone, Default)]
pub struct Declarations {
    data: SecondaryMap<typed::DataId, Option<DataId>>,
    constructors: SecondaryMap<typed::ConstructorId, Option<ConstructorId>>,
    /// The parameters of a sealed type, and the type behind it.
    revealed: FxHashMap<typed::DataId, (Vec<TypeVar>, Type)>,
    /// How many of the checker's types and constructors have been seen.
    seen: (usize, usize),
}

/// The type variables that are bound at a point, and the types that are translated already.
#[derive(Default)]
pub struct TypeScope {
    variables: FxHashMap<TypeId, TypeVar>,
    /// The types without variables, which mean the same everywhere.
    fixed: FxHashMap<TypeId, Type>,
    /// The others, since the innermost quantifier.
    open: FxHashMap<TypeId, Type>,
}

impl Translator<'_> {
    /// The type of a piece of code.
    pub(super) fn ty(&mut self, ty: TypeId) -> Type {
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
        let mut own = if self.program.is_untyped { vec![] } else { self.unbound_variables(types) };
        own.retain(|&variable| self.checked.types.level(variable) == GENERIC);
        self.binding(&own, inside)
    }

    /// The constructor that makes a value of this type.
    pub(super) fn constructor(&mut self, id: typed::ConstructorId, _: TypeId) -> ConstructorId {
        self.declarations.constructors[self.checked.original(id)].expect("it has been declared")
    }

    /// The record type that a value of this type is made as.
    pub(super) fn record(&mut self, data: typed::DataId, _: TypeId) -> DataId {
        self.data(self.checked.original_data(data))
    }

    fn data(&self, data: typed::DataId) -> DataId {
        self.declarations.data[data].expect("it has been declared")
    }

    fn translate(&mut self, ty: TypeId) -> Type {
        let (checked, ty) = (self.checked, self.checked.types.find(ty));
        if let Some(&known) = self.scope.fixed.get(&ty).or_else(|| self.scope.open.get(&ty)) {
            return known;
        }
        let view = checked.types.view(ty);
        let mut is_fixed = !matches!(view, View::Variable { .. });
        let mut part = |&part: &TypeId| {
            let translated = self.translate(part);
            is_fixed &= self.scope.fixed.contains_key(&checked.types.find(part));
            translated
        };
        let translated = match view {
            View::Variable { components } => match self.scope.variables.get(&ty) {
                Some(&variable) => self.program.types.variable(variable),
                None => {
                    let components = self.components(components);
                    self.program.types.least_tuple(&components)
                }
            },
            View::Arrow(from, to) => {
                let kind = TypeKind::Arrow(part(&from), part(&to));
                self.program.types.intern(kind)
            }
            View::Tuple(parts) => {
                let kind = TypeKind::Tuple(parts.iter().map(part).collect());
                self.program.types.intern(kind)
            }
            View::Data(data, arguments) => {
                let arguments = arguments.iter().map(part).collect();
                match checked.data[data].representation {
                    Some(behind) => self.reveal(data, behind, arguments),
                    None => self.program.types.intern(TypeKind::Data(self.data(data), arguments)),
                }
            }
        };
        let known = if is_fixed { &mut self.scope.fixed } else { &mut self.scope.open };
        known.insert(ty, translated);
        translated
    }

    fn components(&mut self, components: &[(u32, TypeId)]) -> Vec<(u32, Type)> {
        components.iter().map(|&(index, ty)| (index, self.translate(ty))).collect()
    }

    fn reveal(&mut self, data: typed::DataId, behind: TypeId, arguments: Vec<Type>) -> Type {
        if !self.declarations.revealed.contains_key(&data) {
            let parameters = self.new_variables(self.checked.data[data].parameters.len());
            let behind = self.in_declaration(data, &parameters, |it| it.translate(behind));
            self.declarations.revealed.insert(data, (parameters, behind));
        }
        let (parameters, behind) = &self.declarations.revealed[&data];
        let substitution = parameters.iter().copied().zip(arguments).collect();
        let revealed = self.program.types.substitute(*behind, &substitution);
        let is_too_deep = self.program.types.depth(revealed) > MAX_REVEALED_DEPTH;
        self.program.is_untyped |= is_too_deep;
        if is_too_deep { Type::UNIT } else { revealed }
    }

    fn unbound_variables(&self, types: impl IntoIterator<Item = TypeId>) -> Vec<TypeId> {
        let (store, TypeScope { variables, fixed, .. }) = (&self.checked.types, &self.scope);
        let (mut found, mut seen) = (vec![], FxHashSet::default());
        let mut pending = Vec::from_iter(types);
        while let Some(ty) = pending.pop().map(|ty| store.find(ty)) {
            match store.view(ty) {
                _ if fixed.contains_key(&ty) || variables.contains_key(&ty) || !seen.insert(ty) => {
                }
                View::Variable { components } => {
                    found.push(ty);
                    pending.extend(components.iter().map(|component| component.1));
                }
                View::Arrow(from, to) => pending.extend([to, from]),
                View::Tuple(parts) | View::Data(_, parts) => pending.extend(parts.iter().rev()),
            }
        }
        found
    }

    fn new_variables(&mut self, count: usize) -> Vec<TypeVar> {
        (0..count).map(|_| self.program.types.new_variable()).collect()
    }

    /// Translates something in the scope of new variables for these.
    fn binding<T>(
        &mut self,
        own: &[TypeId],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<TypeVar>, T) {
        if own.is_empty() {
            return (vec![], inside(self));
        }
        let (generic, outer) = (self.new_variables(own.len()), take(&mut self.scope.open));
        self.scope.variables.extend(own.iter().copied().zip(generic.iter().copied()));
        for (&ty, &variable) in own.iter().zip(&generic) {
            if let View::Variable { components } = self.checked.types.view(ty) {
                let components = self.components(components);
                self.program.types.set_components(variable, components);
            }
        }
        let result = inside(self);
        own.iter().for_each(|variable| _ = self.scope.variables.remove(variable));
        self.scope.open = outer;
        (generic, result)
    }

    /// Translates a part of a declaration, where only its parameters are in scope.
    fn in_declaration<T>(
        &mut self,
        data: typed::DataId,
        parameters: &[TypeVar],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let written = self.checked.data[data].parameters.iter();
        let own = written.map(|&ty| self.checked.types.find(ty)).zip(parameters.iter().copied());
        let outer = (replace(&mut self.scope.variables, own.collect()), take(&mut self.scope.open));
        let result = inside(self);
        (self.scope.variables, self.scope.open) = outer;
        result
    }

    /// Declares the types and constructors that the phrase adds. They keep their order, so the
    /// built-in ones get the ids that Core promises, and exceptions compare as they are declared.
    pub(super) fn declare_types(&mut self) {
        let checked = self.checked;
        let totals = (checked.data.len(), checked.constructors.len());
        let seen = replace(&mut self.declarations.seen, totals);
        let new = (seen.0..totals.0).map(typed::DataId::new);
        let new = new.filter(|&id| checked.data[id].representation.is_none());
        new.clone().for_each(|id| self.declare_data(id));
        new.for_each(|id| self.define_fields(id));
        (seen.1..totals.1).for_each(|id| self.declare_constructor(typed::ConstructorId::new(id)));
        let cyclic = checked.cyclic.iter().filter_map(|&id| self.declarations.data[id]);
        self.program.cyclic = cyclic.collect();
    }

    fn declare_data(&mut self, id: typed::DataId) {
        let data = &self.checked.data[id];
        let declared = Data {
            name: data.name.clone(),
            parameters: self.new_variables(data.parameters.len()),
            definition: match data.definition {
                typed::Definition::Builtin => Definition::Builtin,
                typed::Definition::Variant(_) => Definition::Variant(vec![]),
                typed::Definition::Record(_) => Definition::Record(vec![]),
            },
            opaque: data.opaque,
            extensible: data.extensible,
            role: role(data),
        };
        self.declarations.data[id] = Some(self.program.data.push(declared));
    }

    fn define_fields(&mut self, id: typed::DataId) {
        let typed::Definition::Record(fields) = &self.checked.data[id].definition else { return };
        let data = self.data(id);
        let fields = self.in_declaration(id, &self.program.data[data].parameters.clone(), |it| {
            let field = |field: &typed::Field| Field {
                name: field.name.clone(),
                mutable: field.mutable,
                ty: it.translate(field.ty),
            };
            fields.iter().map(field).collect()
        });
        self.program.data[data].definition = Definition::Record(fields);
    }

    /// Leaves out those that only a signature has.
    fn declare_constructor(&mut self, id: typed::ConstructorId) {
        let written = &self.checked.constructors[id];
        let is_member =
            self.checked.variants(written.data).get(written.index as usize) == Some(&id);
        let Some(data) = self.declarations.data[written.data].filter(|_| is_member) else { return };
        let parameters = self.program.data[data].parameters.clone();
        let (existentials, fields) = self.in_declaration(written.data, &parameters, |it| {
            let own = it.unbound_variables(written.fields.iter().copied());
            it.binding(&own, |it| written.fields.iter().map(|&ty| it.translate(ty)).collect())
        });
        let (name, is_stamped) = (written.name.clone(), written.stamp.is_some());
        let constructor = Constructor { name, data, index: 0, fields, is_stamped, existentials };
        self.declarations.constructors[id] = Some(self.program.add_constructor(constructor));
    }
}

fn role(data: &typed::Data) -> Option<Role> {
    Some(match data.name.as_str() {
        _ if !data.opaque => return None,
        "Hashtbl.t" => Role::Table,
        "Dynarray.t" => Role::Dynarray,
        "lazy_t" => Role::Lazy,
        "format6" => Role::Format,
        "in_channel" => Role::InChannel,
        _ => return None,
    })
}
