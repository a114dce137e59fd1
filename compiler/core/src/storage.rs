//! Values as OCaml stores them, as far as a program can tell: by `==`, a hash or `Printexc`.

use super::data::{Constructor, ConstructorId, Data, DataId, Storage};
use super::slot::Slot;
use super::tree::{Expr, ExprKind, Program};

impl Program {
    /// Whether all evaluations of the expression, and of any equal constant, give one value.
    pub fn is_constant(&self, expr: &Expr) -> bool {
        let all = |parts: &[Expr]| parts.iter().all(|part| self.is_constant(part));
        match &expr.kind {
            ExprKind::Literal(_) => true,
            ExprKind::Tuple(parts) => all(parts),
            ExprKind::Construct(id, parts) => {
                (parts.is_empty() || self.constructors[*id].slot.is_none()) && all(parts)
            }
            ExprKind::List(heads, tail) => self.constant_from(heads, tail) == 0,
            ExprKind::Record(data, fields) => {
                !self.data[*data].is_mutable() && fields.iter().all(|it| self.is_constant(&it.1))
            }
            _ => false,
        }
    }

    /// How many cells of `a :: b :: tail` come before those that are constants.
    pub fn constant_from(&self, heads: &[Expr], tail: &Expr) -> usize {
        if !self.is_constant(tail) {
            return heads.len();
        }
        heads.iter().rposition(|head| !self.is_constant(head)).map_or(0, |last| last + 1)
    }

    /// The declaration of a constructor's inline record.
    pub fn inline_record(&self, constructor: &Constructor) -> Option<&Data> {
        let data = &self.data[self.types.as_data(*constructor.fields.first()?)?];
        (data.storage == Storage::Inline).then_some(data)
    }

    /// Whether `==` on a value of this record or variant looks at its last field instead. That of a
    /// bare exception is its stamp.
    pub fn is_transparent(&self, data: DataId, constructor: Option<ConstructorId>) -> bool {
        let is_wrapper = |it: &Constructor| {
            self.inline_record(it).is_some() || it.is_stamped && it.fields.is_empty()
        };
        data.width().is_some()
            || self.data[data].storage == Storage::Unboxed
            || constructor.is_some_and(|id| is_wrapper(&self.constructors[id]))
    }

    /// For each constructor, its place among those of its type that have fields, or that have none.
    pub fn tags(&self, data: DataId) -> impl Iterator<Item = i64> {
        self.data[data].constructors().iter().scan([0; 2], |counts, &id| {
            let count = &mut counts[usize::from(self.constructors[id].fields.is_empty())];
            *count += 1;
            Some(*count - 1)
        })
    }

    /// [`Slot::rank_of_size`], for which the fields of an inline record count.
    pub fn rank_by_size(&self, constructor: &Constructor) -> i64 {
        let inline = self.inline_record(constructor).map(|record| record.fields().len());
        Slot::rank_of_size(inline.unwrap_or(constructor.fields.len()))
    }
}
