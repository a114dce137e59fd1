//! Naming declared types, and looking through those that stand for others.

use super::data::{DataId, Definition};
use super::store::{GENERIC, TypeId, View};
use super::tree::Program;

impl Program {
    /// The type that a name stands for, with these for its parameters.
    pub(crate) fn apply_type(&mut self, data: DataId, arguments: &[TypeId]) -> TypeId {
        let Some(manifest) = self.data[data].manifest else {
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
        self.types.substitute(part, &self.data[data].parameters, arguments, GENERIC)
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

    /// Whether a synonym only renames a type, and passes on its parameters as they are.
    pub(crate) fn is_renaming(&self, data: DataId) -> bool {
        let (data, find) = (&self.data[data], |&ty: &TypeId| self.types.find(ty));
        let Some(View::Data(_, arguments)) = data.manifest.map(|ty| self.types.view(ty)) else {
            return false;
        };
        arguments.iter().map(find).eq(data.parameters.iter().map(find))
    }

    /// What a private abbreviation stands for.
    pub(crate) fn behind_private(&mut self, ty: TypeId) -> Option<TypeId> {
        let View::Data(data, arguments) = self.types.view(ty) else { return None };
        Some(self.part_type(data, &Vec::from(arguments), self.data[data].representation?))
    }
}
