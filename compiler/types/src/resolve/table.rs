//! What a name can mean, and the table of the names of a module.

use crate::data::{ConstructorId, DataId};
use crate::primitive::Primitive;
use crate::store::TypeId;
use crate::tree::VarId;
use cranelift_entity::entity_impl;
use rustc_hash::FxHashMap;
use std::iter::successors;
use std::rc::Rc;
use stilt_syntax::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ModuleId(u32);
entity_impl!(ModuleId, "module");

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DeferredId(u32);
entity_impl!(DeferredId, "deferred");

/// Names in different spaces never hide each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Value,
    Constructor,
    Field,
    Type,
    Module,
    Signature,
    Class,
    ClassType,
}

impl Space {
    pub const ALL: [Self; 8] = {
        use Space::*;
        [Value, Constructor, Field, Type, Module, Signature, Class, ClassType]
    };

    /// What a message calls a name of this space.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Value => "name",
            Self::Constructor => "constructor",
            Self::Field => "field",
            Self::Type => "type",
            Self::Module => "module",
            Self::Signature => "signature",
            Self::Class => "class",
            Self::ClassType => "class type",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Variable(VarId),
    /// A variable inside its own `let rec`, with the polymorphic type it is annotated with, if
    /// any.
    Recursive(VarId, Option<TypeId>),
    External(Primitive, TypeId),
    Constructor(ConstructorId),
    Field(DataId, u32),
    Type(DataId),
    Module(ModuleId),
    Signature(ModuleId),
    Class(VarId),
    ClassType(VarId),
    /// A definition in the library, or a file, that is read when it is needed.
    Deferred(Space, DeferredId),
    /// Its definition has an error, so nothing is said about its uses.
    Broken(Space),
}

impl Meaning {
    pub fn space(self) -> Space {
        match self {
            Self::Variable(_) | Self::Recursive(..) | Self::External(..) => Space::Value,
            Self::Constructor(_) => Space::Constructor,
            Self::Field(..) => Space::Field,
            Self::Type(_) => Space::Type,
            Self::Module(_) => Space::Module,
            Self::Signature(_) => Space::Signature,
            Self::Class(_) => Space::Class,
            Self::ClassType(_) => Space::ClassType,
            Self::Deferred(space, _) | Self::Broken(space) => space,
        }
    }

    pub fn as_type(self) -> Option<DataId> {
        if let Self::Type(data) = self { Some(data) } else { None }
    }
}

#[derive(Clone)]
pub struct Entry {
    pub name: Rc<str>,
    pub meaning: Meaning,
    /// Only the library sees it.
    pub private: bool,
    /// OCaml's library lacks it, so OCaml programs do not see it.
    pub in_notes_only: bool,
    pub span: Option<Span>,
    /// For a constructor or a field, the synonym whose declaration repeats it.
    pub repeated_by: Option<DataId>,
}

impl Entry {
    pub fn new(name: Rc<str>, meaning: Meaning) -> Self {
        Self { name, meaning, private: false, in_notes_only: false, span: None, repeated_by: None }
    }
}

/// Names in the order of their definition. Hidden ones stay, as types can still select them.
#[derive(Clone, Default)]
pub struct Table {
    entries: Vec<Entry>,
    /// For each entry, the one that it hides.
    hidden: Vec<Option<usize>>,
    /// For each space, the last entry of each name.
    latest: [FxHashMap<Rc<str>, usize>; Space::ALL.len()],
}

impl Table {
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn add(&mut self, entry: Entry) {
        let latest = &mut self.latest[entry.meaning.space() as usize];
        self.hidden.push(latest.insert(entry.name.clone(), self.entries.len()));
        self.entries.push(entry);
    }

    pub fn extend<'e>(&mut self, entries: impl IntoIterator<Item = &'e Entry>) {
        entries.into_iter().for_each(|entry| self.add(entry.clone()));
    }

    /// The entries that no later one replaces. Constructors and fields are never replaced, as a type
    /// can select them.
    pub fn visible(&self) -> impl Iterator<Item = &Entry> + Clone {
        let entries = self.entries.iter().enumerate().filter(|&(at, entry)| {
            let space = entry.meaning.space();
            matches!(space, Space::Constructor | Space::Field)
                || self.position(space, &entry.name) == Some(at)
        });
        entries.map(|(_, entry)| entry)
    }

    /// The entries of a name, last first.
    pub fn all(&self, space: Space, name: &str) -> impl Iterator<Item = &Entry> + use<'_> {
        self.among_first(self.entries.len(), space, name)
    }

    pub(super) fn among_first(
        &self,
        count: usize,
        space: Space,
        name: &str,
    ) -> impl Iterator<Item = &Entry> + use<'_> {
        let positions = successors(self.position(space, name), |&at| self.hidden[at]);
        positions.filter(move |&at| at < count).map(|at| &self.entries[at])
    }

    pub(super) fn position(&self, space: Space, name: &str) -> Option<usize> {
        self.latest[space as usize].get(name).copied()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        for (entry, hidden) in self.entries.drain(len..).zip(self.hidden.drain(len..)).rev() {
            let latest = &mut self.latest[entry.meaning.space() as usize];
            match hidden {
                Some(at) => latest.insert(entry.name, at),
                None => latest.remove(&entry.name),
            };
        }
    }
}
