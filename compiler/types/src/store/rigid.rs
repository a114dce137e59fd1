//! Rigid variables, which stand for a type that is fixed but unknown.
//!
//! One is equal only to itself. It keeps its level, so no variable from further out can come to
//! mention it. What has been checked with a rigid variable therefore holds for every type.

use super::{GENERIC, Kind, Level, Tail, TypeId, Types};
use crate::tree::Program;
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
        self.set_tail(rigid, Tail::Flexible);
        self.move_out(vec![rigid], level);
    }

    /// Changes what a variable, or a row, may become.
    pub(crate) fn set_tail(&mut self, variable: TypeId, tail: Tail) {
        let variable = self.find(variable);
        self.nodes[variable].kind = match (self.nodes[variable].kind, tail) {
            (Kind::Row(row, run), _) => {
                let row = super::Row { tail, ..(*self.rows[row as usize]).clone() };
                self.rows.push(row.into());
                Kind::Row(self.rows.len() as u32 - 1, run)
            }
            (_, Tail::Flexible | Tail::SelfType) => Kind::Flexible,
            (_, Tail::Rigid) => Kind::Rigid(None),
            (_, Tail::Universal) => Kind::Universal,
        };
    }

    /// An instance of a scheme whose new variables are all rigid. A generic number becomes `number`.
    pub(crate) fn rigid_instance(&mut self, scheme: TypeId, number: TypeId) -> TypeId {
        let mut numbers = self.generic_variables(scheme);
        numbers.retain(|&variable| self.is_number(variable));
        let first = self.count();
        let instance = self.substitute(scheme, &numbers, &vec![number; numbers.len()], INNERMOST);
        for ty in (first..self.count()).map(cranelift_entity::EntityRef::new) {
            if self.is_variable(self.nodes[ty].kind) {
                self.set_tail(ty, Tail::Rigid);
            }
        }
        instance
    }

    /// The `a` of `(type a)`, while the type is that rigid variable.
    pub(crate) fn rigid_name(&self, ty: TypeId) -> Option<&Name> {
        let Kind::Rigid(index) = self.nodes[self.find(ty)].kind else { return None };
        Some(&self.rigid_names[index? as usize])
    }
}

impl Program {
    /// Whether every instance of the scheme `wanted` is an instance of the scheme `found`. To that
    /// end weak variables are decided, but never to depend on the instance. If not, nothing changes.
    pub(crate) fn is_as_general(&mut self, found: TypeId, wanted: TypeId, span: Span) -> bool {
        let variables = self.types.generic_variables(wanted);
        let is_overloaded = variables.iter().any(|&variable| self.types.is_number(variable));
        [TypeId::INT, TypeId::FLOAT][..1 + usize::from(is_overloaded)].iter().all(|&number| {
            let wanted = self.types.rigid_instance(wanted, number);
            let found = self.types.instantiate(found, INNERMOST);
            self.unify(found, wanted, span).is_ok()
        })
    }

    /// Whether two lists of types differ only in the names of their generic variables.
    pub(crate) fn are_renamings(&mut self, a: &[TypeId], b: &[TypeId]) -> bool {
        let [a, b] = [a, b].map(|types| self.types.tuple(types));
        let span = Span::default();
        self.trying(|it| it.is_as_general(a, b, span) && it.is_as_general(b, a, span))
    }
}
