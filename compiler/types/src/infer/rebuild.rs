//! The type of `x` in `Error _ as x`.
//!
//! As in OCaml it is the type of the pattern built anew, so `x` can be an error of any other
//! result type. Types have their own representations here, so the value really is built anew.

use super::{Because, Checker, Expected};
use crate::Typing;
use crate::data::ConstructorId;
use crate::store::{TypeId, View};
use crate::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, VarId};
use stilt_syntax::source::Span;

impl Checker<'_> {
    /// If the constructors of the pattern leave a parameter of their type open, a variable for
    /// the matched value and an expression that copies it to the more general type.
    pub(super) fn rebuild(&mut self, pattern: &Pattern) -> Option<(VarId, Expr)> {
        let (mut heads, span) = (vec![], pattern.span);
        let View::Data(data, old) = self.program.types.view(pattern.ty) else { return None };
        if old.is_empty()
            || self.typing != Typing::Polymorphic
            || !constructors(pattern, &mut heads)
        {
            return None;
        }
        heads.sort();
        heads.dedup();
        if heads.iter().any(|&id| self.program.constructors[id].data != data) {
            return None;
        }
        let unknown = self.fresh();
        let (ty, new) = self.instance(data, unknown, span);
        let fields: Vec<_> =
            heads.iter().map(|&id| self.kept_types(id, pattern.ty, ty, span)).collect();
        let View::Data(_, old) = self.program.types.view(pattern.ty) else { return None };
        let types = &self.program.types;
        if old
            .iter()
            .zip(new)
            .all(|(&old, new)| types.find(old) == types.find(new) || !types.is_unknown(new))
        {
            return None;
        }
        let arms = heads
            .into_iter()
            .zip(fields)
            .map(|(id, fields)| self.copying_arm(id, &fields, pattern, ty));
        let arms = arms.collect();
        let matched = self.temporary(pattern.ty);
        let scrutinee = Box::new(self.reference(matched, span));
        Some((matched, Expr::new(ExprKind::Match { scrutinee, arms, handlers: vec![] }, ty, span)))
    }

    /// The types of a constructor's fields, which must be the same in the old type and the new.
    fn kept_types(
        &mut self,
        id: ConstructorId,
        old: TypeId,
        new: TypeId,
        span: Span,
    ) -> Vec<TypeId> {
        let [old, new] = [old, new]
            .map(|ty| self.constructor_type(id, span, span, Expected::new(ty, Because::Unknown)).1);
        for (old, new) in old.iter().zip(new) {
            self.suggest(new.ty, old.ty, span);
        }
        old.iter().map(|field| field.ty).collect()
    }

    /// `C (a, b) -> C (a, b)`
    fn copying_arm(
        &mut self,
        id: ConstructorId,
        fields: &[TypeId],
        from: &Pattern,
        to: TypeId,
    ) -> Arm {
        let span = from.span;
        let parts: Vec<_> = fields.iter().map(|&ty| self.temporary(ty)).collect();
        let binders = parts.iter().map(|&part| self.binder(part, span)).collect();
        let values = parts.iter().map(|&part| self.reference(part, span)).collect();
        let pattern = Pattern { kind: PatternKind::Construct(id, binders), ty: from.ty, span };
        Arm::new(pattern, Expr::new(ExprKind::Construct(id, values), to, span))
    }
}

/// Collects the constructors that the pattern can match. Gives false if it can match any.
fn constructors(pattern: &Pattern, found: &mut Vec<ConstructorId>) -> bool {
    match &pattern.kind {
        PatternKind::Construct(id, _) => {
            found.push(*id);
            true
        }
        PatternKind::Or(sides) => sides.iter().all(|side| constructors(side, found)),
        _ => false,
    }
}
