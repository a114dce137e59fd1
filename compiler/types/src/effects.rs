//! Which patterns cannot fail.

use super::store::TypeId;
use super::tree::{Pattern, PatternKind, Program};

impl Program {
    /// Whether the pattern matches every value, and finds the same parts whenever it looks.
    pub(super) fn is_inert(&self, pattern: &Pattern) -> bool {
        let all = |parts: &[Pattern]| parts.iter().all(|part| self.is_inert(part));
        match &pattern.kind {
            PatternKind::Any | PatternKind::Variable(_) | PatternKind::Unpack(_) => true,
            PatternKind::Alias(inner, _) | PatternKind::Rebuilt(inner, _) => self.is_inert(inner),
            PatternKind::Tuple(parts) => all(parts),
            PatternKind::Construct(constructor, parts) => {
                self.variants(self.constructors[*constructor].data).len() == 1 && all(parts)
            }
            PatternKind::Record(fields) => fields
                .iter()
                .all(|(index, part)| self.is_immutable(pattern.ty, *index) && self.is_inert(part)),
            _ => false,
        }
    }

    pub(super) fn is_immutable(&self, record: TypeId, index: u32) -> bool {
        let field =
            self.types.as_data(record).and_then(|data| self.fields(data).get(index as usize));
        field.is_some_and(|field| !field.mutable)
    }
}
