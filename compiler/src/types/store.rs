//! The arena of types.

use super::data::DataId;
use cranelift_entity::{PrimaryMap, entity_impl};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(u32);
entity_impl!(TypeId, "type");

/// A type's outermost constructor, with links followed and aliases expanded.
#[derive(Clone, Copy, Debug)]
pub enum View<'a> {
    /// A variable, generalised or never decided. If `components` is not empty it stands for
    /// a tuple that has at least these, given as (index from 0, type).
    Variable {
        components: &'a [(u32, TypeId)],
    },
    Arrow(TypeId, TypeId),
    /// `unit` is the empty tuple.
    Tuple(&'a [TypeId]),
    Data(DataId, &'a [TypeId]),
}

/// Types share their parts, so a walk over one must remember where it has been.
#[derive(Default)]
pub struct Types {
    nodes: PrimaryMap<TypeId, ()>,
}

impl Types {
    /// The representative of a type: equal for two occurrences of one variable.
    pub fn find(&self, ty: TypeId) -> TypeId {
        ty
    }

    pub fn view(&self, _ty: TypeId) -> View<'_> {
        View::Tuple(&[])
    }
}
