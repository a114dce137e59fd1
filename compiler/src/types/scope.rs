//! What names mean: the table of a module, and the scope at a point in a program.

use super::data::{ConstructorId, DataId};
use super::primitive::Primitive;
use super::store::{Level, TypeId};
use super::tree::VarId;
use cranelift_entity::entity_impl;
use rustc_hash::FxHashMap;
use std::iter::successors;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ModuleId(u32);
entity_impl!(ModuleId, "module");

/// Names in different spaces never hide each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Value,
    Constructor,
    Field,
    Type,
    Module,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Variable(VarId),
    /// A variable inside its own `let rec`, with the polymorphic type it is annotated with, if
    /// any, and the level of the group.
    Recursive(VarId, Option<(TypeId, Level)>),
    External(Primitive, TypeId),
    Constructor(ConstructorId),
    Field(DataId, u32),
    /// The type applied to its own parameters.
    Type(TypeId),
    Module(ModuleId),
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
            Self::Broken(space) => space,
        }
    }
}

#[derive(Clone)]
pub struct Entry {
    pub name: Rc<str>,
    pub meaning: Meaning,
    /// Only the library sees it.
    pub private: bool,
}

/// Names in the order of their definition. Hidden ones stay, as types can still select them.
#[derive(Clone, Default)]
pub struct Table {
    entries: Vec<Entry>,
    /// For each entry, the one that it hides.
    hidden: Vec<Option<usize>>,
    /// For each space, the last entry of each name.
    latest: [FxHashMap<Rc<str>, usize>; 5],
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

    /// The entries of a name, last first.
    pub fn all(&self, space: Space, name: &str) -> impl Iterator<Item = &Entry> + use<'_> {
        successors(self.position(space, name), |&at| self.hidden[at]).map(|at| &self.entries[at])
    }

    fn position(&self, space: Space, name: &str) -> Option<usize> {
        self.latest[space as usize].get(name).copied()
    }

    fn truncate(&mut self, len: usize) {
        for (entry, hidden) in self.entries.drain(len..).zip(self.hidden.drain(len..)).rev() {
            let latest = &mut self.latest[entry.meaning.space() as usize];
            match hidden {
                Some(at) => latest.insert(entry.name, at),
                None => latest.remove(&entry.name),
            };
        }
    }
}

/// Opening a module with more names than this refers to it, and a smaller one is copied. So
/// neither opening a large module often nor opening many small ones takes quadratic time.
const LARGE_MODULE: usize = 64;

/// The large modules that are open, each with the number of names defined before it was opened.
type Opened = Rc<[(usize, Rc<Table>)]>;

#[derive(Clone, Default)]
pub struct Scope {
    defined: Table,
    opened: Opened,
}

/// A state of a scope to return to.
#[derive(Clone, Default)]
pub struct Mark {
    defined: usize,
    opened: Opened,
}

impl Scope {
    pub fn add(&mut self, entry: Entry) {
        self.defined.add(entry);
    }

    pub fn open(&mut self, module: &Rc<Table>) {
        if module.entries.len() > LARGE_MODULE {
            let others = self.opened.iter().filter(|(_, other)| !Rc::ptr_eq(other, module));
            self.opened =
                others.cloned().chain([(self.defined.entries.len(), module.clone())]).collect();
        } else {
            module.entries.iter().for_each(|entry| self.add(entry.clone()));
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { defined: self.defined.entries.len(), opened: self.opened.clone() }
    }

    pub fn restore(&mut self, mark: Mark) {
        self.defined.truncate(mark.defined);
        self.opened = mark.opened;
    }

    pub fn defined_since(&self, mark: &Mark) -> &[Entry] {
        &self.defined.entries[mark.defined..]
    }

    /// The entries of a name, starting with the one that hides the others.
    pub fn all<'a>(&'a self, space: Space, name: &'a str) -> impl Iterator<Item = &'a Entry> {
        let defined = self.defined.position(space, name);
        let earlier = self.opened.partition_point(|(before, _)| Some(*before) <= defined);
        let (earlier, later) = self.opened.split_at(earlier);
        let search = move |modules: &'a [(usize, Rc<Table>)]| {
            modules.iter().rev().flat_map(move |(_, module)| module.all(space, name))
        };
        search(later).chain(self.defined.all(space, name)).chain(search(earlier))
    }

    /// Every entry, hidden or not, the most recent first.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        let opened = self.opened.iter().flat_map(|(_, module)| module.entries());
        opened.chain(self.defined.entries()).rev()
    }
}
