//! When a polymorphic `let` may be evaluated once for each of its types.

use super::Specialiser;
use rustc_hash::FxHashSet;
use stilt_core::tree::{Expr, ExprKind, Pattern, PatternKind};
use stilt_core::types::{Type, TypeKind, TypeVar};
use stilt_core::visit;

impl Specialiser<'_> {
    /// Whether nothing could tell copies of a `let` from one evaluation.
    pub(super) fn may_copy(&self, generic: &[TypeVar], pattern: &Pattern, value: &Expr) -> bool {
        let variables = matches!(pattern.kind, PatternKind::Variable(_)).then_some(generic);
        self.source.reads_no_state(pattern)
            && self.source.is_repeatable(value)
            && !self.would_show(variables, value)
    }

    /// A lazy value would be forced in one copy and not in another. And `==` could tell an object
    /// from its copy, unless their types differ: as they do if each copy has other `variables`.
    fn would_show(&self, variables: Option<&[TypeVar]>, expr: &Expr) -> bool {
        use ExprKind::*;
        let mut found = match &expr.kind {
            Function(..) => return false,
            Record(data, _) if self.source.data[*data].is_lazy() => return true,
            Construct(..) | Record(..) | Tuple(_) | List(..) if self.has_identities => {
                if self.source.is_constant(expr) {
                    return false;
                }
                variables.is_none_or(|all| !self.mentions_all(expr.ty, all))
            }
            _ => false,
        };
        visit::parts(expr, &mut |part| found = found || self.would_show(variables, part));
        found
    }

    fn mentions_all(&self, ty: Type, variables: &[TypeVar]) -> bool {
        let (mut missing, types) = (FxHashSet::from_iter(variables), &self.source.types);
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            match types.get(ty) {
                TypeKind::Variable(variable) => _ = missing.remove(variable),
                kind if !types.is_closed(ty) && seen.insert(ty) => pending.extend(kind.parts()),
                _ => {}
            }
        }
        missing.is_empty()
    }
}
