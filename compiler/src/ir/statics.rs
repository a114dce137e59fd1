//! Constant data, which is laid out at compile time. Equal constants are one.

use super::op::Layout;
use super::{Atom, Atoms, FunctionId};
use cranelift_entity::{EntityRef, entity_impl};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

/// A constant refers only to constants with smaller ids.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StaticId(u32);
entity_impl!(StaticId, "s");

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Static {
    String(Rc<[u8]>),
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

    /// Returns what each constant has become. `change` sees one with its parts moved already.
    pub(super) fn rewrite(
        &mut self,
        mut change: impl FnMut(StaticId, Static) -> Option<Static>,
    ) -> Vec<Atom> {
        let mut moved = Vec::with_capacity(self.0.len());
        for (index, mut constant) in std::mem::take(&mut self.0).into_iter().enumerate() {
            if let Static::Object { fields, .. } | Static::Closure(_, fields) = &mut constant {
                fields.iter_mut().for_each(|field| follow(&moved, field));
            }
            moved.push(
                change(StaticId::new(index), constant).map_or(Atom::Int(0), |it| self.add(it)),
            );
        }
        moved
    }
}

pub(super) fn follow(moved: &[Atom], atom: &mut Atom) {
    if let Atom::Static(id) = atom {
        *atom = moved[id.index()];
    }
}
