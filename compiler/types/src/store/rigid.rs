//! Rigid variables, which stand for a type that is fixed but unknown.
//!
//! One is equal only to itself. It keeps its level, so no variable from further out can come to
//! mention it. What has been checked with a rigid variable therefore holds for every type.

use super::{GENERIC, Kind, Level, TypeId, Types};
use stilt_syntax::source::Span;
use stilt_syntax::tree::Name;

/// Deeper than any `let`.
const INNERMOST: Level = GENERIC - 1;

impl Types {
    /// A rigid variable that only the variables at `level` or deeper may mention.
    pub(crate) fn rigid(&mut self, name: Option<&Name>, level: Level) -> TypeId {
        let index = name.map(|name| {
            self.rigid_names.push(name.clone());
            self.rigid_names.len() as u32 - 1
        });
        self.add(Kind::Rigid(index), level)
    }

    /// Makes a rigid variable an ordinary one at `level`, in all the types that mention it.
    pub(crate) fn release(&mut self, rigid: TypeId, level: Level) {
        let node = &mut self.nodes[rigid];
        (node.kind, node.level) = (Kind::Flexible, level);
    }

    /// The `a` of `(type a)`, while the type is that rigid variable.
    pub(crate) fn rigid_name(&self, ty: TypeId) -> Option<&Name> {
        let Kind::Rigid(index) = self.nodes[self.find(ty)].kind else { return None };
        Some(&self.rigid_names[index? as usize])
    }

    /// Whether every instance of the scheme `wanted` is an instance of the scheme `found`. To that
    /// end weak variables are decided, but never to depend on the instance. If not, nothing changes.
    pub(crate) fn is_as_general(&mut self, found: TypeId, wanted: TypeId, span: Span) -> bool {
        let variables = self.generic_variables(wanted);
        let is_overloaded = variables.iter().any(|&variable| self.is_number(variable));
        [TypeId::INT, TypeId::FLOAT][..1 + usize::from(is_overloaded)].iter().all(|&number| {
            let fixed = variables.iter().map(|&variable| match self.is_number(variable) {
                true => number,
                false => self.rigid(None, INNERMOST),
            });
            let fixed: Vec<_> = fixed.collect();
            let wanted = self.substitute(wanted, &variables, &fixed, INNERMOST);
            let found = self.instantiate(found, INNERMOST);
            self.unify(found, wanted, span).is_ok()
        })
    }
}
