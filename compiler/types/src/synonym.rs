//! Naming declared types, and looking through those that stand for others.

use super::data::{ConstructorId, Data, DataId, Definition};
use super::store::{Birth, GENERIC, Level, TypeId, View};
use super::tree::Program;
use std::iter::successors;

impl Program {
    /// The type that a name stands for, with these for its parameters.
    pub(crate) fn apply_type(&mut self, data: DataId, arguments: &[TypeId]) -> TypeId {
        let Some(manifest) = self.data[data].manifest else {
            self.part_type(data, arguments, TypeId::UNIT);
            return self.types.data(data, arguments);
        };
        let expansion = self.part_type(data, arguments, manifest);
        match self.data[data].name.is_empty() {
            true => expansion,
            false => self.types.alias(data, arguments, expansion),
        }
    }

    /// The type applied to its own parameters.
    pub(crate) fn declared_type(&mut self, data: DataId) -> TypeId {
        self.apply_type(data, &self.data[data].parameters.clone())
    }

    /// A part of the declaration of a type, with these for the type's parameters.
    pub(crate) fn part_type(&mut self, data: DataId, arguments: &[TypeId], part: TypeId) -> TypeId {
        self.part_at(data, arguments, part, GENERIC)
    }

    /// As `part_type`, with any other variable at `level`. The arguments get the constraints of the
    /// parameters, as far as they can.
    pub(crate) fn part_at(
        &mut self,
        data: DataId,
        arguments: &[TypeId],
        part: TypeId,
        level: Level,
    ) -> TypeId {
        if self.data[data].is_unfinished {
            return part;
        } else if !self.is_constrained(data) {
            return self.types.substitute(part, &self.data[data].parameters, arguments, level);
        }
        let (first, declared) =
            (self.types.count(), [&self.data[data].parameters[..], &[part]].concat());
        let instance = self.types.instantiate_all(&declared, level);
        for (&parameter, &argument) in instance.iter().zip(arguments) {
            _ = self.unify(parameter, argument, self.data[data].span.unwrap_or_default());
        }
        self.types.tighten_since(first);
        instance[instance.len() - 1]
    }

    /// Whether some types cannot be its arguments.
    pub fn is_constrained(&self, data: DataId) -> bool {
        !self.types.are_distinct_unknowns(&self.data[data].parameters)
    }

    /// The type that is no synonym and that this one expands to, if it expands to a named type.
    pub fn root(&self, data: DataId) -> Option<DataId> {
        self.data[data].manifest.map_or(Some(data), |manifest| self.types.as_data(manifest))
    }

    /// The type whose constructors or fields this declaration shows, or whose `..`.
    pub(crate) fn definition_of(&self, data: DataId) -> Option<DataId> {
        let root = match self.data[data].definition {
            Definition::Abstract | Definition::Builtin => return None,
            _ => self.root(data)?,
        };
        let is_shown =
            !matches!(self.data[root].definition, Definition::Abstract | Definition::Builtin);
        (is_shown && !self.data[root].opaque).then_some(root)
    }

    /// The types in each constructor or field that a declaration shows.
    pub(crate) fn definition_parts(&mut self, data: DataId) -> Vec<Vec<TypeId>> {
        let Some(root) = self.definition_of(data).filter(|&it| !self.data[it].extensible) else {
            return vec![];
        };
        let parts = match &self.data[data].repeated_parts {
            Some(parts) => return parts.to_vec(),
            None => self.variants(root).iter().map(|&id| self.constructor_parts(id)),
        };
        let parts = parts.chain(self.fields(root).iter().map(|field| vec![field.ty])).collect();
        self.with_parameters(parts, root, data)
    }

    /// Parts of the declaration of `from`, said with the parameters of `to`.
    pub(crate) fn with_parameters(
        &mut self,
        mut parts: Vec<Vec<TypeId>>,
        from: DataId,
        to: DataId,
    ) -> Vec<Vec<TypeId>> {
        let parameters = self.data[to].parameters.clone();
        if parameters != self.data[from].parameters {
            for types in &mut parts {
                let whole = self.types.tuple(types);
                let whole = self.part_type(from, &parameters, whole);
                *types = self.types.view(whole).parts();
            }
        }
        parts
    }

    /// The types in one constructor or field, if this declaration repeats them.
    pub(crate) fn repeated_parts(&self, data: DataId, index: u32) -> Option<&[TypeId]> {
        Some(self.data[data].repeated_parts.as_ref()?.get(index as usize)?)
    }

    /// The inline record of a constructor, as the synonym `data` repeats it.
    pub(crate) fn repeated_record(
        &mut self,
        data: DataId,
        id: ConstructorId,
        record: DataId,
    ) -> DataId {
        let Data { name, parameters, private, .. } = self.data[data].clone();
        let constructor = &self.constructors[id];
        let parts = self.repeated_parts(data, constructor.index);
        let synonym = Data {
            repeated_parts: parts.map(|parts| parts.iter().map(|&ty| vec![ty]).collect()),
            private,
            manifest: Some(self.types.data(record, &parameters)),
            ..Data::new(format!("{name}.{}", constructor.name), parameters, Definition::Repeated)
        };
        self.add_declared(synonym, Birth::default())
    }

    /// The types of a constructor's arguments, or of the fields of its inline record. Last comes its
    /// `result`, if it has one.
    pub(crate) fn constructor_parts(&self, id: ConstructorId) -> Vec<TypeId> {
        let constructor = &self.constructors[id];
        let mut parts: Vec<_> = match constructor.inline_record {
            Some(record) => self.fields(record).iter().map(|field| field.ty).collect(),
            None => constructor.fields.clone(),
        };
        parts.extend(constructor.result);
        parts
    }

    /// The type that a synonym names, if it passes on its parameters as they are.
    pub(crate) fn renamed_type(&self, data: DataId) -> Option<DataId> {
        let (data, find) = (&self.data[data], |&ty: &TypeId| self.types.find(ty));
        let (named, arguments) = self.as_named(data.manifest?)?;
        arguments.iter().map(find).eq(data.parameters.iter().map(find)).then_some(named)
    }

    /// The first declaration that shows constructors or fields, on the way through the synonyms
    /// that a type is written with. It is `root`, unless another repeats that.
    pub(crate) fn first_definition(&self, ty: TypeId, root: DataId) -> DataId {
        let named = |ty| Some(self.as_named(ty)?.0);
        successors(named(ty), |&data| named(self.data[data].manifest?))
            .find(|&data| self.definition_of(data).is_some())
            .filter(|&data| self.root(data) == Some(root))
            .unwrap_or(root)
    }

    /// The name that a type is written with, and its arguments.
    fn as_named(&self, ty: TypeId) -> Option<(DataId, &[TypeId])> {
        self.types.as_alias(ty).or_else(|| match self.types.view(ty) {
            View::Data(data, arguments) => Some((data, arguments)),
            _ => None,
        })
    }

    /// Whether it is `float`, perhaps behind private abbreviations.
    pub(crate) fn is_float(&self, ty: TypeId) -> bool {
        let behind = |&data: &DataId| self.types.as_data(self.data[data].representation?);
        successors(self.types.as_data(ty), behind)
            .take(self.data.len())
            .any(|data| data == DataId::FLOAT)
    }

    /// What a private abbreviation stands for.
    pub(crate) fn behind_private(&mut self, ty: TypeId) -> Option<TypeId> {
        let View::Data(data, arguments) = self.types.view(ty) else { return None };
        if self.is_private_row(data) {
            return None;
        }
        Some(self.part_type(data, &Vec::from(arguments), self.data[data].representation?))
    }
}
