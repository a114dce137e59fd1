//! The `x` of `Error _ as x`, whose type is more general than that of the matched value.
//!
//! Types have their own representations, so the value is built anew, as far down as they differ.
//! Where they turn out to be one type, `Retyped` gives the value itself.

use super::Translator;
use super::build::{plain_match, primitive};
use super::pattern::{Names, Part};
use std::collections::BTreeMap;
use stilt_core::primitive::Primitive;
use stilt_core::tree::{Arm, Expr, ExprKind, Pattern, PatternKind, Statement, VarId};
use stilt_core::types::Type;
use stilt_types::store::TypeId;
use stilt_types::tree::{self as typed, PatternKind as Typed};

impl Translator<'_> {
    /// `let name = …`, from a part of a pattern that has matched and holds the name.
    pub(super) fn bind_rebuilt(&mut self, name: typed::VarId, part: Part) -> Statement {
        let ty = self.checked.variables[name].ty;
        let (generic, (value, variable)) = self.quantified_from(part, ty, |it| {
            let ty = it.ty(ty);
            (it.find(name, part, ty), it.bind(name))
        });
        if let Typed::Rebuilt(..) = part.1.kind {
            self.environment.originals.insert(variable, part.0);
            self.environment.unneeded.insert(variable);
        }
        Statement::Let { generic, pattern: self.binder(variable, part.1.span), value }
    }

    /// The variable for a use at this type. Where the types agree, that is the matched value itself.
    pub(super) fn variable_at(&mut self, variable: VarId, ty: TypeId) -> VarId {
        match self.environment.originals.get(&variable).copied() {
            Some(original) if self.ty(ty) == self.program.variables[original].ty => original,
            Some(_) => {
                self.environment.unneeded.remove(&variable);
                variable
            }
            None => variable,
        }
    }

    fn find(&mut self, name: typed::VarId, part: Part, ty: Type) -> Expr {
        let whole = self.part_value(part);
        let Typed::Or(sides) = &part.1.kind else { return self.rebuild(whole, &[part.1], ty) };
        let arms = sides.iter().map(|side| {
            let (pattern, rest) = self.pattern(side, Names::Find(name), true);
            Arm::new(pattern, self.find(name, rest.rebuilt[0].1, ty))
        });
        plain_match(whole, arms.collect(), ty)
    }

    /// A copy of the value with the type `ty`, given that it matches one of the patterns.
    fn rebuild(&mut self, value: Expr, patterns: &[&typed::Pattern], ty: Type) -> Expr {
        // Types that differ only in what is erased have one representation.
        let is_built = |it: &&typed::Pattern| !matches!(it.kind, Typed::Any | Typed::Variable(_));
        if value.ty == ty
            || !self.program.are_alike(value.ty, ty)
            || patterns.is_empty()
            || !patterns.iter().all(is_built)
        {
            return value;
        }
        let (mut pending, mut by_head) = (patterns.to_vec(), BTreeMap::<_, Vec<_>>::new());
        while let Some(pattern) = pending.pop() {
            match pattern.kind {
                Typed::Alias(..) | Typed::Rebuilt(..) | Typed::Or(_) => {
                    pending.extend(pattern.parts())
                }
                Typed::Construct(id, _) => by_head.entry(Some(id)).or_default().push(pattern),
                _ => by_head.entry(None).or_default().push(pattern),
            }
        }
        let arms = by_head.values().map(|alike| self.copying_arm(alike, value.ty, ty)).collect();
        let span = value.span;
        primitive(Primitive::Retyped, vec![value.clone(), plain_match(value, arms, ty)], ty, span)
    }

    /// `C (a, b) -> C (a, b)`, for patterns of one constructor, or for tuples or records.
    fn copying_arm(&mut self, patterns: &[&typed::Pattern], from: Type, to: Type) -> Arm {
        let (first, span) = (patterns[0], patterns[0].span);
        let constructor = match first.kind {
            Typed::Construct(id, _) => Some(self.constructor(id).0),
            _ => None,
        };
        let data = self.program.types.as_data(to);
        let [old, new] = [from, to].map(|ty| match (constructor, data) {
            (Some(id), _) => self.constructor_fields(id, ty),
            (None, Some(record)) => self.record_fields(record, ty),
            (None, None) => self.program.types.get(ty).parts().collect(),
        });
        let (mut binders, mut fields) = (vec![], vec![]);
        for (index, (old, new)) in old.into_iter().zip(new).enumerate() {
            let inner = patterns.iter().filter(|_| old != new).filter_map(|it| field(it, index));
            let name = self.temporary(old);
            binders.push(self.binder(name, span));
            fields.push(self.rebuild(self.reference(name, span), &inner.collect::<Vec<_>>(), new));
        }
        let (pattern, kind) = match (constructor, data) {
            (Some(id), _) => (PatternKind::Construct(id, binders), ExprKind::Construct(id, fields)),
            (None, Some(record)) => (
                PatternKind::Record((0..).zip(binders).collect()),
                ExprKind::Record(record, (0..).zip(fields).collect()),
            ),
            (None, None) => (PatternKind::Tuple(binders), ExprKind::Tuple(fields)),
        };
        Arm::new(Pattern { kind: pattern, ty: from, span }, Expr { kind, ty: to, span })
    }
}

fn field(pattern: &typed::Pattern, index: usize) -> Option<&typed::Pattern> {
    match &pattern.kind {
        Typed::Record(fields) => fields.iter().find(|it| it.0 as usize == index).map(|it| &it.1),
        _ => pattern.parts().get(index).copied(),
    }
}
