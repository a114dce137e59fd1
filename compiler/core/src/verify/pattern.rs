//! Patterns: one rule for each kind.

use super::expression::literal_type;
use super::{Checked, Quantifier, Verifier};
use crate::data::DataId;
use crate::tree::{Pattern, PatternKind, VarId};
use crate::types::Type;

impl Verifier<'_> {
    pub(super) fn binding_pattern(
        &mut self,
        pattern: &Pattern,
        ty: Type,
        quantifier: Quantifier,
    ) -> Checked {
        let mut bound = vec![];
        self.pattern(pattern, ty, &mut bound)?;
        self.at(pattern.span, |it| bound.into_iter().try_for_each(|name| it.bind(name, quantifier)))
    }

    /// Adds the variables that it binds to `bound`.
    fn pattern(&mut self, pattern: &Pattern, ty: Type, bound: &mut Vec<VarId>) -> Checked {
        self.at(pattern.span, |it| {
            it.same(pattern.ty, ty)?;
            it.in_scope(pattern.ty)?;
            it.pattern_kind(&pattern.kind, pattern.ty, bound)
        })
    }

    fn pattern_kind(&mut self, kind: &PatternKind, ty: Type, bound: &mut Vec<VarId>) -> Checked {
        use PatternKind::*;
        match kind {
            Any => Ok(()),
            Variable(name) => {
                bound.push(*name);
                self.same(self.program.variables[*name].ty, ty)
            }
            Alias(inner, name) => {
                self.pattern(inner, ty, bound)?;
                self.pattern_kind(&Variable(*name), ty, bound)
            }
            Literal(literal) => self.same(literal_type(literal), ty),
            Range(..) => self.same(Type::CHAR, ty),
            Tuple(parts) => {
                let types = self.tuple(ty, parts.len())?;
                parts.iter().zip(types).try_for_each(|(part, &ty)| self.pattern(part, ty, bound))
            }
            Construct(id, parts) => {
                self.constructs(*id, parts.iter().map(|part| part.ty), ty)?;
                let (stamp, declared) =
                    parts.split_at(self.program.constructors[*id].hidden_fields());
                stamp.iter().try_for_each(|stamp| self.stamp(stamp))?;
                declared.iter().try_for_each(|part| self.pattern(part, part.ty, bound))
            }
            Record(fields) => fields.iter().try_for_each(|(index, part)| {
                self.field(ty, *index, part.ty)?;
                self.pattern(part, part.ty, bound)
            }),
            Array(items) => {
                let item = self.arguments(ty, DataId::ARRAY)?[0];
                items.iter().try_for_each(|part| self.pattern(part, item, bound))
            }
            Or(sides) => self.alternatives(sides, ty, bound),
            Saved(name, inner) => {
                self.use_at(*name, inner.ty)?;
                self.pattern(inner, inner.ty, bound)
            }
            Stamp(_) => self.fault("a stamp is no hidden field"),
        }
    }

    fn stamp(&mut self, hidden: &Pattern) -> Checked {
        match hidden.kind {
            PatternKind::Stamp(name) => self.use_at(name, Type::INT),
            PatternKind::Any => Ok(()),
            _ => self.fault("a hidden field is matched with no stamp"),
        }
    }

    fn alternatives(&mut self, sides: &[Pattern], ty: Type, bound: &mut Vec<VarId>) -> Checked {
        let mut first = None;
        for side in sides {
            let mut own = vec![];
            self.pattern(side, ty, &mut own)?;
            own.sort_unstable();
            let agrees = *first.get_or_insert_with(|| own.clone()) == own;
            self.require(agrees, "the sides of an or-pattern bind different variables")?;
        }
        self.require(first.is_some(), "an or-pattern has no side")?;
        bound.extend(first.into_iter().flatten());
        Ok(())
    }
}
