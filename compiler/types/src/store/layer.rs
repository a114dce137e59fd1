//! Types as signatures treat them: taken apart with their synonyms.

use super::{GENERIC, GROUND, Head, Kind, TypeId, Types};
use crate::data::DataId;
use crate::modules::PackageId;

/// The outermost node of a type.
pub enum Layer {
    Named(DataId, Vec<TypeId>),
    /// A name with its arguments, and what it expands to.
    Synonym(DataId, Vec<TypeId>, TypeId),
    Package(PackageId, Vec<TypeId>),
    /// Anything else, with the parts that a copy of it has.
    Other(Vec<TypeId>),
}

impl Types {
    pub(crate) fn layer(&self, ty: TypeId) -> Layer {
        let node = self.nodes[self.follow(ty)];
        let mut parts: Vec<_> = self.parts_of(node.kind).map(|part| self.follow(part)).collect();
        match node.kind {
            Kind::Compound(Head::Data(data), _) => Layer::Named(data, parts),
            Kind::Compound(Head::Alias(data), _) => {
                Layer::Synonym(data, parts.split_off(1), parts[0])
            }
            Kind::Compound(Head::Package(package), _) => Layer::Package(package, parts),
            kind if self.is_variable(kind) && node.level != GENERIC => Layer::Other(vec![]),
            _ => Layer::Other(parts),
        }
    }

    /// A type like one whose layer is `Other`, with new parts.
    pub(crate) fn with_parts(&mut self, ty: TypeId, parts: &[TypeId]) -> TypeId {
        self.rebuild(self.nodes[self.follow(ty)].kind, parts, GENERIC)
    }

    /// Stands for a type that is still being made, inside itself.
    pub(crate) fn placeholder(&mut self) -> TypeId {
        self.variable(GROUND)
    }

    /// Makes a node stand for a type. The bounds of what holds it must then be tightened.
    pub(crate) fn redirect(&mut self, node: TypeId, ty: TypeId) {
        self.nodes[node].kind = Kind::Link(ty, None);
    }

    /// Whether a node is in a type, outside all its rows.
    pub(crate) fn holds_unguarded(&self, ty: TypeId, node: TypeId) -> bool {
        let is_bare = |it| !matches!(self.nodes[self.find(it)].kind, Kind::Row(..));
        self.reachable(&[ty], is_bare).contains(&node)
    }

    /// Each node of a type, with those of its synonyms' arguments.
    pub(crate) fn nodes_of(&self, ty: TypeId, wanted: impl Fn(TypeId) -> bool) -> Vec<TypeId> {
        self.reachable(&[ty], wanted)
    }

    /// The named type that a node itself applies.
    pub(crate) fn own_data(&self, node: TypeId) -> Option<DataId> {
        if let Kind::Compound(Head::Data(data), _) = self.nodes[node].kind {
            Some(data)
        } else {
            None
        }
    }
}
