//! Constant data, which is laid out at compile time. Equal constants are one.

use super::op::Layout;
use super::{Atom, Atoms, Block, Function, FunctionId};
use cranelift_entity::{EntityRef, entity_impl};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::sync::Arc;

/// A constant refers only to constants with smaller ids.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StaticId(u32);
entity_impl!(StaticId, "s");

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Static {
    String(Arc<[u8]>),
    Object { layout: Layout, tag: u32, fields: Atoms },
    Closure(FunctionId, Atoms),
}

impl Static {
    pub fn parts(&self) -> &[Atom] {
        match self {
            Self::String(_) => &[],
            Self::Object { fields, .. } | Self::Closure(_, fields) => fields,
        }
    }

    fn parts_mut(&mut self) -> &mut [Atom] {
        match self {
            Self::String(_) => &mut [],
            Self::Object { fields, .. } | Self::Closure(_, fields) => fields,
        }
    }
}

#[derive(Default)]
pub struct Statics(IndexSet<Static, FxBuildHasher>);

impl Statics {
    pub fn add(&mut self, constant: Static) -> Atom {
        Atom::Static(StaticId::new(self.0.insert_full(constant).0))
    }

    pub fn string(&mut self, text: &str) -> Atom {
        self.add(Static::String(text.as_bytes().into()))
    }

    pub fn get(&self, atom: Atom) -> Option<&Static> {
        if let Atom::Static(id) = atom { self.0.get_index(id.index()) } else { None }
    }

    pub fn iter(&self) -> impl Iterator<Item = (StaticId, &Static)> {
        self.0.iter().enumerate().map(|(index, constant)| (StaticId::new(index), constant))
    }

    /// Takes in what was added for a function, and has the function refer to it here.
    pub fn adopt(&mut self, Added { first, constants }: Added, function: &mut Function) {
        let follow = |moved: &[Atom], atom: &mut Atom| match *atom {
            Atom::Static(id) if id.index() >= first => *atom = moved[id.index() - first],
            _ => {}
        };
        let mut moved = Vec::new();
        for mut constant in constants {
            constant.parts_mut().iter_mut().for_each(|part| follow(&moved, part));
            moved.push(self.add(constant));
        }
        if !moved.is_empty() {
            let operands = function.blocks.values_mut().flat_map(Block::operands_mut);
            operands.for_each(|atom| follow(&moved, atom));
        }
    }

    /// Returns what each constant has become. `change` sees one with its parts moved already.
    pub(super) fn rewrite(
        &mut self,
        mut change: impl FnMut(StaticId, Static) -> Option<Static>,
    ) -> Vec<Atom> {
        let mut moved = Vec::with_capacity(self.0.len());
        for (index, mut constant) in std::mem::take(&mut self.0).into_iter().enumerate() {
            constant.parts_mut().iter_mut().for_each(|part| follow(&moved, part));
            moved.push(
                change(StaticId::new(index), constant).map_or(Atom::Int(0), |it| self.add(it)),
            );
        }
        moved
    }
}

/// The constants as one function sees them while others change too: what it adds is kept aside.
pub struct Extended<'s> {
    shared: &'s Statics,
    pub added: Added,
}

/// Constants whose ids start at `first`, until [`Statics::adopt`] gives them their real ones.
pub struct Added {
    first: usize,
    constants: IndexSet<Static, FxBuildHasher>,
}

impl<'s> Extended<'s> {
    pub fn new(shared: &'s Statics) -> Self {
        Self { shared, added: Added { first: shared.0.len(), constants: IndexSet::default() } }
    }

    pub fn add(&mut self, constant: Static) -> Atom {
        let Added { first, constants } = &mut self.added;
        let known = self.shared.0.get_index_of(&constant);
        Atom::Static(StaticId::new(
            known.unwrap_or_else(|| *first + constants.insert_full(constant).0),
        ))
    }

    pub fn get(&self, atom: Atom) -> Option<&Static> {
        let Atom::Static(id) = atom else { return None };
        self.shared
            .get(atom)
            .or_else(|| self.added.constants.get_index(id.index() - self.added.first))
    }
}

pub(super) fn follow(moved: &[Atom], atom: &mut Atom) {
    if let Atom::Static(id) = atom {
        *atom = moved[id.index()];
    }
}
