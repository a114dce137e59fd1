//! Finding and replacing the variables of a type.

use super::{GENERIC, Kind, TypeId, Types};
use rustc_hash::{FxHashMap, FxHashSet};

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

    /// A copy with other types for some variables, which need not be generalised.
    pub(crate) fn replace(&mut self, ty: TypeId, old: &[TypeId], new: &[TypeId]) -> TypeId {
        if old.is_empty() {
            return ty;
        }
        let mut known = old.iter().map(|&old| self.follow(old)).zip(new.iter().copied()).collect();
        self.replace_part(ty, &mut known, 0)
    }

    fn replace_part(
        &mut self,
        ty: TypeId,
        known: &mut FxHashMap<TypeId, TypeId>,
        depth: u32,
    ) -> TypeId {
        let ty = self.follow(ty);
        let copy = match (known.get(&ty), self.nodes[ty].kind) {
            (Some(&copy), _) => copy,
            (_, kind @ Kind::Compound(head, _)) if !self.gives_up(depth) => {
                let parts = (0..kind.part_count())
                    .map(|at| self.replace_part(self.part(kind, at), known, depth + 1));
                let parts: Vec<_> = parts.collect();
                self.compound(head, &parts)
            }
            _ => ty,
        };
        *known.entry(ty).or_insert(copy)
    }
}
