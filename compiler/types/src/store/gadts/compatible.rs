//! Whether two types could be one, whatever the abstract types in them stand for. If not, no value
//! has a constructor that needs them equal.

use super::Refinement;
use crate::data::{DataId, Definition};
use crate::store::unify::Unifier;
use crate::store::{Kind, Row, TypeId, View};
use rustc_hash::FxHashSet;

type Pairs = Vec<(TypeId, TypeId)>;

impl Unifier<'_> {
    pub(super) fn are_compatible(&mut self, a: TypeId, b: TypeId, refinement: Refinement) -> bool {
        let (mut pending, mut seen) = (vec![(a, b)], FxHashSet::default());
        while let Some((a, b)) =
            pending.pop().map(|(a, b)| (self.types.resolve(a), self.types.resolve(b)))
        {
            if a != b && seen.insert((a, b)) {
                let Some(parts) = self.compatible_if(a, b, refinement) else { return false };
                pending.extend(parts);
            }
        }
        true
    }

    /// The parts that must be compatible for the types to be, unless their outsides rule it out.
    fn compatible_if(&self, a: TypeId, b: TypeId, refinement: Refinement) -> Option<Pairs> {
        let [x, y] = [a, b].map(|ty| self.types.nodes[ty].kind);
        let may_be_any = |view| match view {
            View::Data(data, _) => {
                self.may_hide(data, refinement) || self.data[data].representation.is_some()
            }
            view => matches!(view, View::Variable { .. }),
        };
        let zip = |a: View, b: View| a.parts().into_iter().zip(b.parts()).collect();
        match (self.types.view(a), self.types.view(b)) {
            _ if matches!(
                (x, y),
                (Kind::Universal, Kind::Compound(..)) | (Kind::Compound(..), Kind::Universal)
            ) =>
            {
                (self.types.as_data(a).or(self.types.as_data(b)))
                    .filter(|&it| {
                        self.may_hide(it, refinement) && !self.data[it].parameters.is_empty()
                    })
                    .map(|_| vec![])
            }
            (View::Data(data, ours), View::Data(other, theirs)) if data == other => {
                let pairs =
                    ours.iter().copied().zip(theirs.iter().copied()).zip(&self.data[data].variance);
                Some(pairs.filter(|it| it.1.is_injective()).map(|it| it.0).collect())
            }
            (ours, theirs) if may_be_any(ours) || may_be_any(theirs) => Some(vec![]),
            (ours @ View::Data(data, arguments), theirs @ View::Data(other, others))
                if arguments.len() == others.len() =>
            {
                Some([zip(ours, theirs), self.same_definition(data, other)?].concat())
            }
            (View::Row(ours), View::Row(theirs)) if ours.sort == theirs.sort => {
                compatible_rows(ours, theirs)
            }
            (View::Package(..), View::Package(..)) => Some(vec![]),
            (ours @ View::Forall(..), theirs @ View::Forall(..)) => Some(zip(ours, theirs)),
            (View::Forall(body, _), _) => Some(vec![(body, b)]),
            (_, View::Forall(body, _)) => Some(vec![(a, body)]),
            // An optional label shows in the type of the argument, and another does not show at all.
            (ours @ View::Arrow(..), theirs @ View::Arrow(..)) => {
                let [one, two] = [a, b].map(|ty| self.types.as_arrow(ty).map(|it| it.0));
                let is_optional = [one, two].iter().flatten().any(|label| label.is_optional());
                (one == two || !is_optional).then(|| zip(ours, theirs))
            }
            (ours @ View::Tuple(parts), theirs @ View::Tuple(others))
                if parts.len() == others.len() =>
            {
                Some(zip(ours, theirs))
            }
            _ => None,
        }
    }

    /// A signature may repeat a definition without saying that the two types are one.
    fn same_definition(&self, a: DataId, b: DataId) -> Option<Pairs> {
        match (&self.data[a].definition, &self.data[b].definition) {
            _ if self.data[a].extensible || self.data[b].extensible => {
                (self.data[a].extensible == self.data[b].extensible).then(Vec::new)
            }
            _ if a.width().is_some() || b.width().is_some() => None,
            (Definition::Record(ours), Definition::Record(theirs))
                if ours.len() == theirs.len() =>
            {
                let pairs = ours.iter().zip(theirs);
                pairs
                    .map(|(x, y)| {
                        ((&x.name, x.mutable) == (&y.name, y.mutable)).then_some((x.ty, y.ty))
                    })
                    .collect()
            }
            (Definition::Variant(ours), Definition::Variant(theirs))
                if ours.len() == theirs.len() =>
            {
                let pairs = ours.iter().zip(theirs).map(|(&x, &y)| {
                    let [x, y] = [x, y].map(|id| &self.constructors[id]);
                    let is_alike = (&x.name, x.fields.len(), x.result.is_some())
                        == (&y.name, y.fields.len(), y.result.is_some());
                    is_alike.then(|| x.fields.iter().copied().zip(y.fields.iter().copied()))
                });
                Some(pairs.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
            }
            _ => None,
        }
    }
}

fn compatible_rows(ours: &Row, theirs: &Row) -> Option<Pairs> {
    let mut pairs = vec![];
    for (own, other) in [(ours, theirs), (theirs, ours)] {
        for field in own.fields.iter().filter(|it| it.is_required) {
            match other.field(&field.name) {
                None if other.is_closed => return None,
                None => {}
                Some(it) if it.is_constant != field.is_constant => return None,
                Some(it) => pairs.extend(
                    field.types.iter().flat_map(|&a| it.types.iter().map(move |&b| (a, b))),
                ),
            }
        }
    }
    Some(pairs)
}
