//! Declarations of types and constructors.
//!
//! A declaration in a functor gives one Core type for each meaning of the types that it mentions.
//! So two applications to one argument share their types, as the checker has promised. A type
//! variable that it mentions, from a `(type a)` around it, becomes a further parameter.

use super::Translator;
use super::build::{plain_let, primitive, unit};
use super::erased::Erased;
use super::frame::Located;
use super::types::Source;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::mem::take;
use stilt_core::data::Storage;
use stilt_core::data::{Constructor, ConstructorId, Data, DataId, Definition, Field, Role};
use stilt_core::primitive::Primitive;
use stilt_core::slot::Slot;
use stilt_core::tree::{Statement, VarId, Variable};
use stilt_core::types::{Substitution, Type, TypeKind, TypeVar};
use stilt_syntax::source::Span;
use stilt_syntax::tree::Width;
use stilt_types::data as typed;
use stilt_types::store::{TypeId, View};
use stilt_types::tree::Program;

#[derive(Clone, Default)]
pub struct Declarations {
    /// The types of a group, by its first one and what the types that it mentions stand for.
    groups: FxHashMap<(typed::DataId, Vec<Type>), Vec<Option<DataId>>>,
    /// The same for a group in the first frame of its kind, where types may be recursive across modules.
    /// It has none while what it mentions is being translated.
    tied: FxHashMap<Located<typed::DataId>, Option<Vec<Option<DataId>>>>,
    pub erased: Erased,
    /// Stand for the first, the second, … variable in such a key.
    key_variables: Vec<TypeVar>,
    /// From the last visit of each added constructor, with the variable that holds its stamp.
    additions: FxHashMap<Located<typed::ConstructorId>, (ConstructorId, Option<VarId>)>,
}

impl Translator<'_> {
    /// Gives the built-in types and constructors the ids that Core promises.
    pub(super) fn declare_builtins(&mut self) {
        let last = Width::ALL.map(typed::DataId::sized).into_iter().max();
        for data in self.checked.data.keys().take_while(|&data| Some(data) <= last) {
            self.declared(data);
            if data == typed::DataId::LIST {
                let exceptions = self.checked.variants(typed::DataId::EXN);
                exceptions
                    .iter()
                    .for_each(|&id| self.declare_addition(id, None, true, None, &mut vec![]));
            }
        }
    }

    /// The constructor that a value is really made with, and the variable that holds its stamp.
    pub(super) fn constructor(
        &mut self,
        id: typed::ConstructorId,
    ) -> (ConstructorId, Option<VarId>) {
        let found = if self.checked.is_added(id) {
            let (frame, id) = self.locate_constructor((self.frame, id));
            let additions = &self.declarations.additions;
            self.frames.around(frame).find_map(|it| additions.get(&(it, id))).copied()
        } else {
            let typed::Constructor { data, index, .. } = self.checked.constructors[id];
            let data = self.data(data);
            self.program.data[data].constructors().get(index as usize).map(|&id| (id, None))
        };
        assert!(found.is_some() || self.failure.is_some(), "it has been declared");
        found.unwrap_or((ConstructorId::NIL, None))
    }

    /// The type that a record or a variant really has.
    pub(super) fn data(&mut self, data: typed::DataId) -> DataId {
        let declared = self.declared(data);
        self.program.types.as_data(declared).unwrap_or(DataId::REF)
    }

    /// What a declared type stands for here, with placeholders for its parameters.
    pub(super) fn declared(&mut self, data: typed::DataId) -> Type {
        let (source, since) = ((self.frame, Source::Declared(data)), self.scope.open_uses());
        if let Some(known) = self.scope.known(source) {
            return known;
        }
        let (frame, real) = self.locate_type((self.frame, data));
        let about = &self.checked.data[real];
        let behind = about.manifest.or(about.representation);
        let is_open = about.extensible || matches!(about.definition, typed::Definition::Abstract);
        let is_hidden = about.is_existential
            || is_open
                && (self.checked.modules.undefined.contains(&real)
                    || about.owner.is_some_and(|it| self.is_dynamic((frame, it))));
        // The parameters of a class are also variables of its code.
        if behind.is_none_or(|it| self.checked.types.as_row(it).is_none()) {
            self.placeholders(real);
        }
        let ty = self.without_equations(|it| {
            it.in_frame(frame, |it| match behind {
                Some(behind) => it.translate(behind),
                None if is_hidden => it.any(),
                None if let Some(known) = it.scope.known((frame, Source::Declared(real))) => known,
                None => it.nested(|it| it.declare_group(real)).unwrap_or(Type::UNIT),
            })
        });
        self.scope.remember(source, ty, since);
        ty
    }

    fn declare_group(&mut self, wanted: typed::DataId) -> Type {
        let (checked, since) = (self.checked, self.scope.open_uses());
        let group = checked.data[wanted].group.clone().unwrap_or_else(|| [wanted].into());
        let tie = checked.erases.then(|| (self.identity(self.frame), group[0]));
        let (ids, variables, is_new) = self.group_ids(&group, tie);
        let members = || group.iter().zip(&ids).filter_map(|(&data, id)| Some((data, (*id)?)));
        let (hidden, mut result) = (self.as_types(&variables), Type::UNIT);
        for (data, id) in members() {
            let own = (0..)
                .zip(self.placeholders(data))
                .map(|(at, ty)| if is_index(checked, data, at) { Type::UNIT } else { ty });
            let ty = self.program.types.data(id, &[own.collect(), hidden.clone()].concat());
            self.scope.remember((self.frame, Source::Declared(data)), ty, since);
            result = if data == wanted { ty } else { result };
        }
        if is_new {
            members().for_each(|(data, id)| self.define(data, id));
        }
        result
    }

    /// The Core types for a group, their further parameters, and whether they are still to be defined.
    fn group_ids(
        &mut self,
        group: &[typed::DataId],
        tie: Option<Located<typed::DataId>>,
    ) -> (Vec<Option<DataId>>, Vec<TypeVar>, bool) {
        let new = |it: &mut Self, hidden| {
            Vec::from_iter(group.iter().map(|&data| it.add_data(data, hidden)))
        };
        match tie.map(|tie| (tie, self.declarations.tied.get(&tie).cloned())) {
            Some((_, Some(Some(ids)))) => return (ids, vec![], false),
            // It mentions itself through another group. The first visit defines it.
            Some((tie, Some(None))) => {
                let ids = new(self, 0);
                self.declarations.tied.insert(tie, Some(ids.clone()));
                return (ids, vec![], false);
            }
            Some((tie, None)) => _ = self.declarations.tied.insert(tie, None),
            None => {}
        }
        let (since, mentioned) = (self.scope.open_uses(), self.mentions(group));
        let cyclic = tie.and_then(|tie| self.declarations.tied.remove(&tie).flatten());
        let variables = if cyclic.is_some() { vec![] } else { self.free_variables(&mentioned) };
        let key = (group[0], self.canonical(&mentioned, &variables));
        let is_fixed = cyclic.is_some() || self.scope.open_uses() == since;
        let known = self.declarations.groups.get(&key).filter(|_| cyclic.is_none()).cloned();
        let ids = cyclic.or(known.clone()).unwrap_or_else(|| new(self, variables.len()));
        self.declarations.groups.entry(key).or_insert(ids.clone());
        self.declarations.tied.extend(tie.filter(|_| is_fixed).map(|tie| (tie, Some(ids.clone()))));
        if tie.is_some() && self.is_provisional(group[0], &mentioned) {
            self.declarations.erased.provisional.extend(ids.iter().flatten());
        }
        (ids, variables, known.is_none())
    }

    fn is_provisional(&mut self, data: typed::DataId, mentioned: &[Type]) -> bool {
        let (program, provisional) = (&self.program, &self.declarations.erased.provisional);
        let is_loose = |ty: Type| {
            Some(ty) == program.any
                || program.types.as_data(ty).is_some_and(|it| provisional.contains(&it))
        };
        program.types.within(mentioned).into_iter().any(is_loose)
            || self.checked.data[data].owner.is_some_and(|it| self.is_dynamic((self.frame, it)))
    }

    /// The translations of the other types, and the variables, that the definitions of a group have.
    fn mentions(&mut self, group: &[typed::DataId]) -> Vec<Type> {
        let (checked, mut pending) = (self.checked, vec![]);
        for &data in group {
            self.placeholders(data);
            pending.extend(checked.fields(data).iter().map(|field| field.ty));
            pending.extend(own_constructors(checked, data).flat_map(|it| &it.fields));
            pending.extend(checked.data[data].representation);
        }
        let (mut named, mut seen) =
            (FxHashSet::from_iter(group.iter().copied()), FxHashSet::default());
        let mut found = vec![];
        while let Some(ty) = pending.pop().map(|ty| checked.types.find(ty)) {
            match checked.types.view(ty) {
                _ if !seen.insert(ty) => {}
                View::Variable { .. } if self.is_erased(ty) => {}
                View::Row(_) | View::Package(..) => {}
                View::Forall(body, _) => pending.push(body),
                View::Variable { .. } => found.push(self.translate(ty)),
                View::Arrow(from, to) => pending.extend([from, to]),
                View::Tuple(parts) => pending.extend(parts),
                View::Data(data, arguments) => {
                    found.extend(named.insert(data).then(|| self.declared(data)));
                    pending.extend(arguments);
                }
            }
        }
        found
    }

    /// In the order in which they are met, and without the placeholders.
    fn free_variables(&self, types: &[Type]) -> Vec<TypeVar> {
        self.variables_in(types).into_iter().filter(|&it| !self.scope.is_placeholder(it)).collect()
    }

    pub(super) fn variables_in(&self, types: &[Type]) -> Vec<TypeVar> {
        let (store, mut found) = (&self.program.types, IndexSet::<_, FxBuildHasher>::default());
        let (mut pending, mut seen) = (types.to_vec(), FxHashSet::default());
        while let Some(ty) = pending.pop() {
            match store.get(ty) {
                _ if store.is_closed(ty) || !seen.insert(ty) => {}
                TypeKind::Variable(it) => _ = found.insert(*it),
                kind => pending.extend(kind.parts()),
            }
        }
        found.into_iter().collect()
    }

    /// The same for all the types that differ only in the names of these variables.
    fn canonical(&mut self, types: &[Type], variables: &[TypeVar]) -> Vec<Type> {
        let missing = variables.len().saturating_sub(self.declarations.key_variables.len());
        let more = self.new_variables(missing);
        self.declarations.key_variables.extend(more);
        let names = self.as_types(&self.declarations.key_variables.clone());
        let renaming = variables.iter().copied().zip(names).collect();
        types.iter().map(|&ty| self.program.types.substitute(ty, &renaming)).collect()
    }

    pub(super) fn as_types(&mut self, variables: &[TypeVar]) -> Vec<Type> {
        variables.iter().map(|&it| self.program.types.variable(it)).collect()
    }

    /// A type with no constructors or fields yet. A private abbreviation needs none.
    fn add_data(&mut self, id: typed::DataId, hidden: usize) -> Option<DataId> {
        let data = Some(&self.checked.data[id]).filter(|it| it.representation.is_none())?;
        self.spend(1);
        let declared = Data {
            name: data.name.clone(),
            parameters: self.new_variables(data.parameters.len() + hidden),
            definition: match data.definition {
                typed::Definition::Builtin => Definition::Builtin,
                _ => Definition::Variant(vec![]),
            },
            opaque: data.opaque,
            extensible: data.extensible,
            role: role(data),
            storage: storage(self.checked, id),
        };
        Some(self.program.data.push(declared))
    }

    fn define(&mut self, data: typed::DataId, id: DataId) {
        let (checked, renaming) = (self.checked, self.own_parameters(data));
        let fields = checked.fields(data).iter().map(|field| Field {
            name: field.name.clone(),
            mutable: field.mutable,
            ty: self.part(field.ty, &renaming),
        });
        if let fields @ [_, ..] = &*fields.collect::<Vec<_>>() {
            self.program.data[id].definition = Definition::Record(fields.to_vec());
        }
        for written in own_constructors(checked, data) {
            let fields = self
                .constructor_fields_here(written)
                .into_iter()
                .map(|ty| self.loosened(ty, &renaming))
                .collect();
            self.spend(usize::from(self.application.is_some()));
            self.program.add_constructor(Constructor::new(&written.name, id, fields));
        }
    }

    /// The types of the fields of a constructor. In a GADT's, a variable that is a whole argument of the
    /// result is that parameter, and any other is `Any`.
    fn constructor_fields_here(&mut self, written: &typed::Constructor) -> Vec<Type> {
        let (checked, placeholders) = (self.checked, self.placeholders(written.data));
        let results = written.result.map_or(vec![], |it| checked.types.view(it).parts());
        // The `a` of a `(type a)` around the declaration is no variable of its own.
        let shown = results
            .into_iter()
            .map(|it| checked.types.find(it))
            .zip(0..)
            .filter(|it| checked.types.is_unknown(it.0) && self.is_generic([it.0]));
        let shown: FxHashMap<_, usize> = shown.collect();
        match written.inline_record.filter(|_| written.result.is_some()) {
            Some(record) => {
                let (any, declared) = (self.any(), self.declared(record));
                let argument = |&it: &TypeId| {
                    shown.get(&checked.types.find(it)).map_or(any, |&at| placeholders[at])
                };
                vec![self.applied(
                    declared,
                    &Vec::from_iter(checked.data[record].parameters.iter().map(argument)),
                )]
            }
            None => {
                self.scope.parameters.extend(shown);
                written.fields.iter().map(|&ty| self.translate(ty)).collect()
            }
        }
    }

    /// The parameters of the Core type, for the variables that it is applied to here.
    fn own_parameters(&mut self, data: typed::DataId) -> Substitution {
        let declared = self.declared(data);
        let TypeKind::Data(id, arguments) = self.program.types.get(declared).clone() else {
            return Substitution::default();
        };
        let parameters = self.as_types(&self.program.data[id].parameters.clone());
        let variables = arguments.iter().zip(parameters).filter_map(|(&argument, parameter)| {
            let TypeKind::Variable(variable) = self.program.types.get(argument) else {
                return None;
            };
            Some((*variable, parameter))
        });
        variables.collect()
    }

    fn part(&mut self, ty: TypeId, renaming: &Substitution) -> Type {
        self.spend(usize::from(self.application.is_some()));
        let ty = self.translate(ty);
        self.loosened(ty, renaming)
    }

    /// A declaration that may be evaluated many times takes a stamp each time, at the given place.
    pub(super) fn declare_addition(
        &mut self,
        id: typed::ConstructorId,
        path: Option<&str>,
        in_library: bool,
        stamped: Option<Span>,
        out: &mut Vec<Statement>,
    ) {
        let written = &self.checked.constructors[id];
        self.placeholders(written.data);
        let (data, mut renaming) = (self.data(written.data), self.own_parameters(written.data));
        let fields = self.without_equations(|it| it.constructor_fields_here(written));
        if let (Some(Role::Any), Some(span)) =
            (self.program.data[data].role, self.checked.data[written.data].span)
        {
            let title = "extending a type of a first-class module is not supported";
            return self.unsupported(title, span, "declare the type outside the signature");
        }
        let mut others = self.free_variables(&fields);
        others.retain(|variable| !renaming.contains_key(variable));
        let existentials = self.new_variables(others.len());
        renaming.extend(others.into_iter().zip(self.as_types(&existentials)));
        if self.failure.is_some() {
            return;
        }
        let fields =
            fields.iter().map(|&ty| self.program.types.substitute(ty, &renaming)).collect();
        let (name, is_stamped) = (written.name.clone(), stamped.is_some());
        let whole = path.map_or(name.clone(), |path| format!("{path}.{name}"));
        let own = Slot::of_program(whole.clone(), self.program.constructors.len());
        let slot = Some(Slot::of_library(&whole).filter(|_| in_library).unwrap_or(own));
        let new = Constructor { name, slot, data, index: 0, fields, is_stamped, existentials };
        let added = (self.program.add_constructor(new), stamped.map(|span| self.stamp(span, out)));
        self.declarations.additions.insert((self.frame, id), added);
    }

    /// Notes that `let rec` ties a cycle through a value of this type.
    pub(super) fn note_cycle(&mut self, ty: TypeId) {
        let ty = self.translate(ty);
        self.cycles.push(ty);
    }

    /// Such a cycle passes through a recursive type that the value's type mentions.
    pub(super) fn find_cyclic_types(&mut self) {
        let (mut pending, mut seen) = (take(&mut self.cycles), FxHashSet::default());
        let program = &mut *self.program;
        let recursive = if pending.is_empty() { return } else { program.recursive_types() };
        while let Some(ty) = pending.pop() {
            if seen.insert(ty) && program.types.as_arrow(ty).is_none() {
                program
                    .cyclic
                    .extend(program.types.as_data(ty).filter(|it| recursive.contains(it)));
                pending.extend(program.types.get(ty).parts());
            }
        }
    }

    /// Looking through a wrapper that may hold itself would never end.
    pub(super) fn box_recursive_types(&mut self) {
        if self.program.data.values().any(|data| data.storage == Storage::Unboxed) {
            for data in self.program.recursive_types() {
                let Data { storage, role, .. } = &mut self.program.data[data];
                if *storage == Storage::Unboxed && *role != Some(Role::Any) {
                    *storage = Storage::Block;
                }
            }
        }
    }

    fn stamp(&mut self, span: Span, out: &mut Vec<Statement>) -> VarId {
        let ty = if self.program.is_untyped { Type::UNIT } else { Type::INT };
        let variable = self.program.variables.push(Variable { name: "stamp".into(), ty });
        let value = primitive(Primitive::Stamp, vec![unit(span)], ty, span);
        out.push(plain_let(self.binder(variable, span), value));
        variable
    }
}

/// Whether the constructors of a GADT say something of a parameter. Core then has `unit` for it.
fn is_index(program: &Program, data: typed::DataId, at: usize) -> bool {
    own_constructors(program, data).filter_map(|it| it.result).any(|result| {
        let mut arguments = program.types.view(result).parts();
        let own = arguments.remove(at);
        !program.types.is_unknown(own)
            || program.types.free_variables(&arguments).contains(&program.types.find(own))
    })
}

/// Those of an extensible type are declared one by one.
fn own_constructors(
    program: &Program,
    data: typed::DataId,
) -> impl Iterator<Item = &typed::Constructor> {
    let all = if program.data[data].extensible { &[] } else { program.variants(data) };
    all.iter().map(|&id| &program.constructors[id])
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

fn storage(program: &Program, id: typed::DataId) -> Storage {
    let data = &program.data[id];
    let arguments = own_constructors(program, id).map(|it| it.fields.len().max(1));
    let is_wrapper = arguments.sum::<usize>() + program.fields(id).len() == 1
        && own_constructors(program, id).all(|it| !it.fields.is_empty());
    match data.inline_of.map(|it| program.constructors[it].data) {
        Some(whole) if program.data[whole].is_unboxed && is_wrapper => Storage::Unboxed,
        Some(_) => Storage::Inline,
        None if data.is_unboxed && is_wrapper => Storage::Unboxed,
        None if data.is_of_floats => Storage::Floats,
        None => Storage::Block,
    }
}
