//! Finding the variables of a type.

use super::{GENERIC, Kind, TypeId, Types};
use rustc_hash::FxHashSet;

impl Types {
    /// The generalised variables of a scheme.
    pub(crate) fn generic_variables(&self, scheme: TypeId) -> Vec<TypeId> {
        let (mut pending, mut seen, mut found) = (vec![scheme], FxHashSet::default(), vec![]);
        while let Some(ty) = pending.pop().map(|ty| self.follow(ty)) {
            let node = self.nodes[ty];
            if node.level == GENERIC && seen.insert(ty) {
                found.extend((!matches!(node.kind, Kind::Compound(..))).then_some(ty));
                pending.extend(self.parts_of(node.kind));
            }
        }
        found
    }
}
