//! Types as signatures treat them: taken apart with their synonyms, and compared without unifying.

use super::{GENERIC, Head, Kind, Run, TypeId, Types};
use crate::data::DataId;
use rustc_hash::FxHashSet;

/// The outermost node of a type.
pub enum Layer {
    Named(DataId, Vec<TypeId>),
    /// A name with its arguments, and what it expands to.
    Synonym(DataId, Vec<TypeId>, TypeId),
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
            Kind::Projected(_) if node.level != GENERIC => Layer::Other(vec![]),
            _ => Layer::Other(parts),
        }
    }

    /// A type like one whose layer is `Other`, with new parts.
    pub(crate) fn with_parts(&mut self, ty: TypeId, parts: &[TypeId]) -> TypeId {
        match self.nodes[self.follow(ty)].kind {
            Kind::Compound(head, _) => self.compound(head, parts),
            Kind::Projected(run) => {
                let indices = run.of(&self.components).iter().map(|component| component.0);
                let components: Vec<_> = indices.zip(parts.iter().copied()).collect();
                let run = Run::add(&mut self.components, &components);
                self.add(Kind::Projected(run), GENERIC)
            }
            _ => ty,
        }
    }

    /// Whether two types are the same already.
    pub(crate) fn are_equal(&self, a: TypeId, b: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![(a, b)], FxHashSet::default());
        while let Some((a, b)) = pending.pop().map(|(a, b)| (self.find(a), self.find(b))) {
            match (self.nodes[a].kind, self.nodes[b].kind) {
                _ if a == b || !seen.insert((a, b)) => {}
                (x @ Kind::Compound(head, _), y @ Kind::Compound(other, _))
                    if head == other && x.part_count() == y.part_count() =>
                {
                    pending.extend(self.parts_of(x).zip(self.parts_of(y)));
                }
                _ => return false,
            }
        }
        true
    }
}
