//! The type of `x` in `Error _ as x`.
//!
//! It is that of the pattern read as an expression, so `x` can be an error of any other result type.

use super::Checker;
use super::pattern::Bound;
use crate::Typing;
use crate::data::DataId;
use crate::store::{TypeId, View};
use crate::tree::{Pattern, PatternKind};
use stilt_syntax::source::Span;

impl Checker<'_> {
    /// The most general type of what the pattern matches, if that is more general than its own.
    pub(super) fn general_type(&mut self, pattern: &Pattern, bound: &Bound) -> Option<TypeId> {
        if self.typing != Typing::Polymorphic {
            return None;
        }
        // The new variables are deeper, so those that stay open can be told from the old ones.
        self.level += 1;
        let ty = self.rebuilt_type(pattern, bound);
        self.level -= 1;
        let is_general = !self.program.types.variables_below(ty, self.level).is_empty();
        self.program.types.move_out(vec![ty], self.level);
        // A tag or a constructor of a GADT may have a type of its own, which has no variable.
        (is_general || self.program.erases && !self.program.are_equal(ty, pattern.ty)).then_some(ty)
    }

    fn rebuilt_type(&mut self, pattern: &Pattern, bound: &Bound) -> TypeId {
        let (program, span) = (&*self.program, pattern.span);
        match &pattern.kind {
            _ if let Some(&annotation) = bound.annotated.get(&span) => annotation,
            PatternKind::Alias(inner, _) | PatternKind::Rebuilt(inner, _) => {
                self.rebuilt_type(inner, bound)
            }
            PatternKind::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|it| self.rebuilt_type(it, bound)).collect();
                self.program.types.tuple(&parts)
            }
            PatternKind::Or(sides) => {
                let whole = self.fresh();
                for side in sides {
                    let ty = self.rebuilt_type(side, bound);
                    if !self.try_unify(whole, ty, span) {
                        return pattern.ty;
                    }
                }
                whole
            }
            PatternKind::Tag(name, argument) => {
                let argument = argument.as_ref().map(|it| self.rebuilt_type(it, bound));
                self.at_least_tag(name, argument)
            }
            PatternKind::Construct(id, parts)
                if !program.is_added(*id) && program.constructors[*id].result.is_none() =>
            {
                let shown = program.first_definition(pattern.ty, program.constructors[*id].data);
                let (data, declared) = self.declared_arguments(*id, shown);
                let parts = declared.into_iter().zip(parts.iter().map(Some));
                self.rebuilt_data(data, pattern.ty, parts.collect(), bound, span)
            }
            PatternKind::Construct(id, parts) if !program.is_added(*id) => {
                let parts = parts.iter().map(|it| self.rebuilt_type(it, bound)).collect();
                self.rebuilt_generalised(*id, parts, span).unwrap_or(pattern.ty)
            }
            // A copy of a mutable record would not follow the original.
            PatternKind::Record(given)
                if let Some(data) = program.types.as_data(pattern.ty)
                    && !program.fields(data).iter().any(|field| field.mutable) =>
            {
                let data = program.first_definition(pattern.ty, data);
                let declared = self.program.definition_parts(data).concat();
                let mut parts: Vec<_> = declared.into_iter().map(|ty| (ty, None)).collect();
                for (index, part) in given {
                    parts.get_mut(*index as usize).into_iter().for_each(|it| it.1 = Some(part));
                }
                self.rebuilt_data(data, pattern.ty, parts, bound, span)
            }
            _ => pattern.ty,
        }
    }

    /// `parts` has the declared type of each field, and its pattern if it has one.
    fn rebuilt_data(
        &mut self,
        data: DataId,
        old: TypeId,
        parts: Vec<(TypeId, Option<&Pattern>)>,
        bound: &Bound,
        span: Span,
    ) -> TypeId {
        if self.program.data[data].private || self.program.data[data].parameters.is_empty() {
            return old;
        }
        let unknown = self.fresh();
        let [(_, before), (new, after)] = [old, unknown].map(|ty| self.instance(data, ty, span));
        for (declared, part) in parts {
            let found = match part {
                Some(part) if !matches!(self.program.types.view(declared), View::Forall(..)) => {
                    self.rebuilt_type(part, bound)
                }
                _ => self.part_type(data, &before, declared),
            };
            let wanted = self.part_type(data, &after, declared);
            // A synonym's constructor may name the type of a part in another way.
            if !self.try_unify(wanted, found, span) {
                return old;
            }
        }
        new
    }
}
