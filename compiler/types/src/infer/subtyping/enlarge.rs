//! The type that `(e :> T)` asks of `e`: `T`, with its exact rows loosened in the way that subtyping
//! allows. Like OCaml's, it looks through only two synonyms that have a row between them.

use crate::infer::Checker;
use crate::store::{Layer, Row, RowSort, TypeId, View};

/// Each synonym takes one from an even depth, and each row one from an odd depth.
const DEPTH: u32 = 4;

/// How many parts are looked at. A type may be exponentially larger than its graph.
const MAX_PARTS: usize = 10_000;

#[derive(Default)]
struct Walk {
    /// The rows that it is inside, since the last synonym.
    rows: Vec<TypeId>,
    /// The named objects that it is inside, each with what it has become.
    objects: Vec<(TypeId, TypeId)>,
    parts: usize,
}

impl Checker<'_> {
    pub(super) fn enlarged(&mut self, ty: TypeId) -> TypeId {
        self.enlarge(ty, true, DEPTH, &mut Walk::default())
    }

    fn enlarge(
        &mut self,
        ty: TypeId,
        is_positive: bool,
        mut depth: u32,
        walk: &mut Walk,
    ) -> TypeId {
        let types = &self.program.types;
        let (node, is_named) = (types.resolve(ty), types.as_alias(ty).is_some());
        walk.parts += 1;
        if let Some(&(_, new)) = walk.objects.iter().find(|it| it.0 == node) {
            return if is_positive { new } else { ty };
        } else if is_named && depth == 0 || walk.rows.contains(&node) || walk.parts > MAX_PARTS {
            return ty;
        }
        depth -= u32::from(is_named && depth.is_multiple_of(2));
        let signs = match types.view(ty) {
            View::Arrow(..) => vec![[false, true], [true, false]],
            View::Tuple(parts) => vec![[true, false]; parts.len()],
            View::Data(data, _) => {
                self.program.data[data].variance.iter().map(|it| it.signs()).collect()
            }
            View::Row(row) if row.is_exact() => {
                let row = row.clone();
                return self.enlarge_row(ty, row, is_positive, depth, walk);
            }
            _ => return ty,
        };
        let old = types.view(ty).parts();
        let new = old.iter().zip(signs).map(|(&part, signs)| match signs {
            [true, true] => part,
            [false, false] => self.fresh(),
            [same, _] => self.enlarge(part, is_positive == same, depth, walk),
        });
        match (Vec::from_iter(new), self.program.types.layer(node)) {
            (new, _) if new == old => ty,
            (new, Layer::Named(data, _)) => self.program.types.data(data, &new),
            (new, _) => self.program.types.with_parts(node, &new),
        }
    }

    fn enlarge_row(
        &mut self,
        ty: TypeId,
        mut row: Row,
        is_positive: bool,
        depth: u32,
        walk: &mut Walk,
    ) -> TypeId {
        let (node, is_object) = (self.program.types.resolve(ty), row.sort == RowSort::Object);
        let is_class =
            self.program.types.as_alias(ty).is_some_and(|it| self.program.data[it.0].is_class);
        let (own, outer) = (self.fresh(), (walk.rows.len(), walk.objects.len()));
        if is_object && is_positive && is_class {
            walk.objects.push((node, own));
        }
        walk.rows.push(node);
        for part in row.fields.iter_mut().flat_map(|it| &mut it.types) {
            *part = self.enlarge(*part, is_positive, depth - depth % 2, walk);
        }
        walk.rows.truncate(outer.0);
        walk.objects.truncate(outer.1);
        row.is_closed = is_object != is_positive;
        row.fields.iter_mut().for_each(|it| it.is_required = is_object || !is_positive);
        let new = self.program.types.row(row, self.level);
        self.try_unify(own, new, Default::default());
        new
    }
}
