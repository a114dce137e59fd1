//! Finding the variables of a type.

use super::{GENERIC, TypeId, Types};

impl Types {
    /// The generalised variables of a scheme.
    pub(crate) fn generic_variables(&self, scheme: TypeId) -> Vec<TypeId> {
        let mut found = self.reachable(&[scheme], |ty| self.nodes[ty].level == GENERIC);
        found.retain(|&ty| self.is_variable(self.nodes[ty].kind));
        found
    }

    /// All the variables of some types, with those that a synonym drops.
    pub fn free_variables(&self, types: &[TypeId]) -> Vec<TypeId> {
        let mut found = self.reachable(types, |_| true);
        found.retain(|&ty| self.is_variable(self.nodes[ty].kind));
        found
    }

    /// The variables that a type has outside one of its parts.
    pub(crate) fn variables_outside(&self, ty: TypeId, part: TypeId) -> Vec<TypeId> {
        let mut found = self.reachable(&[ty], |it| it != part);
        found.retain(|&ty| self.is_variable(self.nodes[ty].kind));
        found
    }

    /// Whether these are variables of which nothing is known, and no two are one.
    pub fn are_distinct_unknowns(&self, types: &[TypeId]) -> bool {
        let is_new =
            |at: usize| types[..at].iter().all(|&it| self.find(it) != self.find(types[at]));
        (0..types.len()).all(|at| self.is_unknown(types[at]) && is_new(at))
    }
}
