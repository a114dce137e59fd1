//! Unifying rows. Two that may change become one with the bounds of both.

use super::{Row, RowClash, RowFault, RowField, RowSort, Tail};
use crate::store::unify::{Clash, Mode, Unifier};
use crate::store::{Kind, TypeId};
use std::mem::replace;
use std::rc::Rc;

/// A type as it is written, and its row.
type Side = (TypeId, Rc<Row>);

/// Two types of a field that must be one.
type Pair = (Rc<str>, TypeId, TypeId);

impl Unifier<'_> {
    /// Gives nothing unless both are rows of one sort.
    pub(in crate::store) fn rows(
        &mut self,
        left: TypeId,
        right: TypeId,
        depth: u32,
    ) -> Option<Result<(), Clash>> {
        let [a, b] = [left, right].map(|ty| Some((ty, self.types.row_of(self.data, ty)?)));
        let sides = [a?, b?];
        (sides[0].1.sort == sides[1].1.sort).then(|| self.unify_rows(&sides, depth))
    }

    fn unify_rows(&mut self, sides: &[Side; 2], depth: u32) -> Result<(), Clash> {
        let [a, b] = [0, 1].map(|at| self.types.find(sides[at].0));
        let is_flexible =
            [0, 1].map(|at| sides[at].1.is_flexible() && !matches!(self.mode, Mode::Compare));
        if is_flexible == [false; 2] && !self.met.insert((a, b)) {
            return Ok(());
        }
        let mut pairs = vec![];
        // A row from outside an arm keeps its own types, which equations may make equal to others.
        let held = [a, b].map(|ty| self.types.assumed_for(ty));
        let is_old = [0, 1].map(|at| {
            is_flexible[at] && held[at] < self.types.assumed() && matches!(self.mode, Mode::Unify)
        });
        let mut both = self.intersect(sides, is_flexible, &mut pairs)?;
        for field in
            both.fields.iter_mut().filter(|it| is_old == [false, true] && it.types.len() == 1)
        {
            field.types[0] = sides[1].1.field(&field.name).map_or(field.types[0], |it| it.types[0]);
        }
        for (side, _) in sides.iter().zip(is_flexible).filter(|it| !it.1) {
            self.require_unchanged(side, &both)?;
        }
        if let Some((ty, _)) = sides.iter().find(|it| it.1.tail == Tail::SelfType && both.is_closed)
        {
            return Err(clash(both.sort, *ty, RowFault::Open(Tail::SelfType)));
        }
        match is_flexible {
            [true, true] => self.merge_rows(a, b, both)?,
            [true, false] => self.bind(a, sides[1].0)?,
            [false, true] => self.bind(b, sides[0].0)?,
            _ if both.is_exact() || self.binders.pair(a, b) => {}
            _ => return Err(Clash::Different(sides[0].0, sides[1].0)),
        }
        let is_shared = is_old == [true; 2] || is_old != [false; 2] && is_flexible != [true; 2];
        let hidden = self.types.forget(if is_shared {
            held[usize::from(!is_old[0])]
        } else {
            self.types.assumed()
        });
        let result = pairs.into_iter().try_for_each(|(name, left, right)| {
            match self.unify(left, right, depth + 1) {
                Err(Clash::Different(x, y)) => {
                    let fault = RowFault::Types(self.types.label_name(&name), x, y);
                    Err(clash(sides[0].1.sort, sides[0].0, fault))
                }
                result => result,
            }
        });
        hidden.into_iter().for_each(|it| self.types.assume(it));
        result
    }

    fn intersect(
        &mut self,
        sides: &[Side; 2],
        is_flexible: [bool; 2],
        pairs: &mut Vec<Pair>,
    ) -> Result<Row, Clash> {
        let [(_, ours), (_, theirs)] = sides;
        let (sort, mut fields) = (ours.sort, vec![]);
        for (own, (other, row)) in [(ours, &sides[1]), (theirs, &sides[0])] {
            for field in own.fields.iter().filter(|it| row.field(&it.name).is_none()) {
                if !row.is_closed {
                    fields.push(field.clone());
                } else if field.is_required || field.is_matched {
                    return Err(clash(
                        sort,
                        *other,
                        RowFault::Lacks(self.types.label_name(&field.name)),
                    ));
                }
            }
        }
        for (a, b) in ours.fields.iter().filter_map(|it| Some((it, theirs.field(&it.name)?))) {
            let arity = |it: &mut Self| {
                clash(sort, sides[0].0, RowFault::Arity(it.types.label_name(&a.name)))
            };
            fields.push(self.join([a, b], is_flexible, pairs).ok_or_else(|| arity(self))?);
        }
        let class = [ours, theirs]
            .iter()
            .find_map(|it| it.class.filter(|_| it.fields.len() == fields.len()));
        let both = Row { class, ..Row::new(sort, fields, ours.is_closed || theirs.is_closed) };
        let was_empty = [ours, theirs].iter().any(|it| it.is_closed && it.fields.is_empty());
        if sort == RowSort::Variant && both.is_closed && both.fields.is_empty() && !was_empty {
            return Err(clash(sort, sides[0].0, RowFault::Disjoint));
        }
        if sort == RowSort::Variant
            && both.fields.len() > ours.fields.len().max(theirs.fields.len())
            && let Some(tags) = both.same_hashes()
        {
            return Err(clash(
                sort,
                sides[0].0,
                RowFault::Hashes(tags.map(|it| self.types.label_name(it))),
            ));
        }
        let is_self = [ours, theirs].iter().any(|it| it.tail == Tail::SelfType);
        Ok(if is_self { Row { tail: Tail::SelfType, ..both } } else { both })
    }

    /// A field that both rows have, unless only one gives it an argument.
    fn join(
        &mut self,
        [a, b]: [&RowField; 2],
        is_flexible: [bool; 2],
        pairs: &mut Vec<Pair>,
    ) -> Option<RowField> {
        let mut both = RowField {
            is_required: a.is_required || b.is_required,
            is_constant: a.is_constant || b.is_constant,
            is_matched: a.is_matched || b.is_matched,
            ..a.clone()
        };
        let mut pair = |left: TypeId, right: TypeId| pairs.push((a.name.clone(), left, right));
        if !both.is_required && !both.is_matched && is_flexible == [true; 2] {
            let new: Vec<_> = b.types.iter().filter(|&&it| !self.is_among(it, &a.types)).collect();
            both.types.extend(new);
        } else if !both.is_required
            && (a.is_constant, a.types.len()) == (b.is_constant, b.types.len())
        {
            a.types.iter().zip(&b.types).for_each(|(&left, &right)| pair(left, right));
        } else if both.is_constant {
            return (a.types.is_empty() && b.types.is_empty()).then_some(both);
        } else {
            a.types.iter().for_each(|&left| pair(left, b.types[0]));
            b.types[1..].iter().for_each(|&right| pair(a.types[0], right));
            both.types.truncate(1);
        }
        Some(both)
    }

    fn is_among(&mut self, ty: TypeId, others: &[TypeId]) -> bool {
        let outer = (replace(&mut self.mode, Mode::Compare), std::mem::take(&mut self.met));
        let found = others.iter().any(|&other| {
            self.met.clear();
            self.unify(other, ty, 0).is_ok()
        });
        (self.mode, self.met) = outer;
        found
    }

    /// Refuses to narrow the bounds of a row that cannot change.
    fn require_unchanged(&mut self, (ty, row): &Side, both: &Row) -> Result<(), Clash> {
        let is_kept = |it: &&RowField| {
            both.field(&it.name).is_some_and(|new| new.is_required == it.is_required)
        };
        let fault = if let Some(new) = both.fields.iter().find(|it| row.field(&it.name).is_none()) {
            RowFault::Lacks(self.types.label_name(&new.name))
        } else if let Some(changed) = row.fields.iter().find(|it| !is_kept(it)) {
            RowFault::Keeps(self.types.label_name(&changed.name))
        } else if row.is_closed != both.is_closed {
            RowFault::Open(row.tail)
        } else {
            return Ok(());
        };
        Err(clash(row.sort, *ty, fault))
    }

    fn merge_rows(&mut self, a: TypeId, b: TypeId, both: Row) -> Result<(), Clash> {
        let [x, y] = [a, b].map(|ty| self.types.nodes[ty]);
        let (level, birth) = (x.level.min(y.level), x.birth.min(y.birth));
        let kind = self.types.row_kind(both);
        let merged = self.types.add(kind, level);
        self.types.nodes[merged].birth = birth;
        [a, b]
            .into_iter()
            .for_each(|ty| self.types.change(ty).kind = Kind::Link(merged, Some(self.span)));
        self.refuse_universals(merged)?;
        self.types.lower(merged, level, None)?;
        (0..kind.part_count())
            .try_for_each(|at| self.types.confine(self.types.part(kind, at), birth, 0))
    }
}

fn clash(sort: RowSort, row: TypeId, fault: RowFault) -> Clash {
    Clash::Row(RowClash { sort, row, fault })
}
