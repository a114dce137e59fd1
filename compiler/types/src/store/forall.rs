//! Types with a quantifier of their own, as polymorphic fields and methods have.

use super::scheme::Copying;
use super::unify::{Clash, Unifier};
use super::{Birth, GROUND, Head, Kind, Level, Tail, TypeId, Types, View};
use rustc_hash::{FxHashMap, FxHashSet};

/// For each pair of quantifiers that a unification is under, their variables and the partners of those.
#[derive(Default)]
pub(super) struct Binders(Vec<[FxHashMap<TypeId, Option<TypeId>>; 2]>);

impl Binders {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether two variables can be each other's partners, which they then are.
    pub fn pair(&mut self, a: TypeId, b: TypeId) -> bool {
        let binds = |[left, right]: &&mut [FxHashMap<_, _>; 2]| {
            left.contains_key(&a) || right.contains_key(&b)
        };
        let Some([left, right]) = self.0.iter_mut().rfind(binds) else { return false };
        match (left.get_mut(&a), right.get_mut(&b)) {
            (Some(ours), Some(theirs)) => {
                (*ours.get_or_insert(b), *theirs.get_or_insert(a)) == (b, a)
            }
            _ => false,
        }
    }
}

impl Types {
    /// Binds these variables of `body`, which nothing else may mention. So it does the rows that hold one.
    pub(crate) fn forall(&mut self, variables: &[TypeId], body: TypeId) -> TypeId {
        let mut bound: Vec<_> = variables.iter().map(|&it| self.find(it)).collect();
        let holders = self.leading_to(&[body], &bound);
        let is_row =
            |&ty: &TypeId| self.is_flexible(ty) && self.find(ty) == ty && !bound.contains(&ty);
        let mut rows: Vec<_> = holders.iter().copied().filter(is_row).collect();
        rows.sort_unstable();
        bound.extend(rows);
        let used: FxHashSet<_> = self.variables_below(body, GROUND).into_iter().collect();
        // A synonym that drops a variable would still mention it.
        if bound.iter().any(|it| holders.contains(it) && !used.contains(it)) {
            let body = self.without_names(body, Birth::LAST);
            return self
                .forall(&Vec::from_iter(bound.into_iter().filter(|it| used.contains(it))), body);
        }
        bound.retain(|variable| used.contains(variable));
        for &variable in &bound {
            self.set_tail(variable, Tail::Universal);
            self.bound_by_parts(variable);
        }
        self.tighten(holders.into_iter().collect());
        if bound.is_empty() {
            body
        } else {
            self.compound(Head::Forall, &[&[body], &bound[..]].concat())
        }
    }

    /// The body of a quantified type that has come to use none of its variables.
    pub(super) fn vacuous(&mut self, ty: TypeId) -> Option<TypeId> {
        let View::Forall(body, variables) = self.view(ty) else { return None };
        let variables: Vec<_> = variables.iter().map(|&it| self.find(it)).collect();
        let body = self.without_names(body, Birth::LAST);
        self.leading_to(&[body], &variables).is_empty().then_some(body)
    }

    pub fn is_universal(&self, ty: TypeId) -> bool {
        matches!(self.nodes[self.find(ty)].kind, Kind::Universal)
    }

    /// The body of a quantified type, and the new variables that it has for the bound ones.
    pub(crate) fn open(&mut self, ty: TypeId, tail: Tail, level: Level) -> (TypeId, Vec<TypeId>) {
        let View::Forall(body, variables) = self.view(ty) else { return (ty, vec![]) };
        let variables = variables.to_vec();
        let mut copies = self.refresh(&[&variables[..], &[body]].concat(), &variables, tail, level);
        (copies.pop().unwrap_or(body), copies)
    }

    /// Copies of some types in which these variables or rows are new ones, and all else is shared.
    pub(crate) fn refresh(
        &mut self,
        types: &[TypeId],
        old: &[TypeId],
        tail: Tail,
        level: Level,
    ) -> Vec<TypeId> {
        let old: Vec<_> = old.iter().map(|&it| self.find(it)).collect();
        let (holders, first) = (self.leading_to(types, &old), self.count());
        self.walk += 1;
        let mut walk = Copying { level, only: Some(&holders), is_cyclic: false };
        let copies = types.iter().map(|&ty| self.copy(ty, &mut walk, 0)).collect();
        for variable in old.into_iter().filter(|it| holders.contains(it)) {
            let (new, now) = (self.copy(variable, &mut walk, 0), self.now);
            self.set_tail(new, tail);
            (self.nodes[new].level, self.nodes[new].birth) = (level, now);
        }
        self.tighten_since(first);
        copies
    }

    /// The nodes of some types that are among the targets, or in which one is free.
    pub(super) fn leading_to(&self, types: &[TypeId], targets: &[TypeId]) -> FxHashSet<TypeId> {
        let binds_again = |ty| matches!(self.written_view(ty), View::Forall(_, own) if own.iter().any(|&it| targets.contains(&self.find(it))));
        let (all, mut holders) =
            (self.reachable(types, |ty| !binds_again(ty)), FxHashMap::<_, Vec<_>>::default());
        for &ty in &all {
            for part in self.parts_of(self.nodes[ty].kind) {
                holders.entry(self.follow(part)).or_default().push(ty);
            }
        }
        let mut pending: Vec<_> = all.into_iter().filter(|ty| targets.contains(ty)).collect();
        let mut found = FxHashSet::default();
        while let Some(ty) = pending.pop() {
            if found.insert(ty) {
                pending.extend(holders.remove(&ty).into_iter().flatten());
            }
        }
        found
    }
}

impl Unifier<'_> {
    pub(super) fn foralls(&mut self, a: TypeId, b: TypeId, depth: u32) -> Result<(), Clash> {
        let [left, right] = [a, b].map(|ty| self.types.nodes[ty].kind);
        let variables = |kind| {
            self.types.parts_of(kind).skip(1).map(|it| (self.types.find(it), None)).collect()
        };
        let own: [FxHashMap<_, _>; 2] = [variables(left), variables(right)];
        // In a cyclic type a quantifier may be met again. Its earlier partners then have none.
        for (side, other) in [(0, b), (1, a)] {
            let earlier = self
                .binders
                .0
                .iter()
                .rev()
                .map(|it| &it[side])
                .find(|it| it.keys().any(|it| own[side].contains_key(it)));
            let partners: Vec<_> =
                earlier.into_iter().flat_map(|it| it.values().flatten().copied()).collect();
            if partners.iter().any(|&it| !self.types.leading_to(&[other], &[it]).is_empty()) {
                return Err(Clash::Different(a, b));
            }
        }
        self.binders.0.push(own);
        let result = self.unify(self.types.part(left, 0), self.types.part(right, 0), depth + 1);
        self.binders.0.pop();
        result
    }

    /// No variable may stand for a quantified type, or for one whose quantifier is outside it.
    pub(super) fn refuse_universals(&self, ty: TypeId) -> Result<(), Clash> {
        if matches!(self.types.nodes[self.types.find(ty)].kind, Kind::Compound(Head::Forall, _)) {
            return Err(Clash::Escape(ty));
        }
        let bound = self.binders.0.iter().flatten().flat_map(|side| side.keys().copied());
        let escapes = |&it: &TypeId| !self.types.leading_to(&[ty], &[it]).is_empty();
        bound.filter(escapes).min().map_or(Ok(()), |it| Err(Clash::Escape(it)))
    }
}
