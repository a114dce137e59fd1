//! Slots, and their unification.
//!
//! A slot is a position that holds a value: an expression, a variable, or a part of the type of
//! one. It is either boxed, or has its own type with a slot for each part. Boxing a slot boxes its
//! parts too, so whatever takes a value out of an `Any` knows its layout.
//!
//! A type may be exponentially larger as a tree than as a graph. So a slot gets its parts only when
//! something asks for them.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashMap;
use std::mem::{replace, swap, take};
use stilt_core::data::DataId;
use stilt_core::types::{Type, TypeKind, Types};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot(u32);
entity_impl!(Slot);

/// All boxed slots are one.
const BOXED: Slot = Slot(0);

struct Node {
    parent: Slot,
    /// Once it has parts, only the outermost layer counts.
    ty: Type,
    parts: Option<Vec<Slot>>,
    /// The slots that are boxed if this one is, although their parts are not its own.
    twins: Vec<Slot>,
}

pub struct Slots<'t> {
    pub types: &'t mut Types,
    nodes: PrimaryMap<Slot, Node>,
    solved: SecondaryMap<Slot, Option<Type>>,
}

impl<'t> Slots<'t> {
    pub fn new(types: &'t mut Types, any: Type) -> Self {
        let boxed = Node { parent: BOXED, ty: any, parts: Some(vec![]), twins: vec![] };
        Self { types, nodes: [boxed].into_iter().collect(), solved: SecondaryMap::new() }
    }

    pub fn fresh(&mut self, ty: Type) -> Slot {
        if ty == self.nodes[BOXED].ty { BOXED } else { self.add(ty, None) }
    }

    /// A slot with these parts, which is boxed if and only if its twin is.
    pub fn twin_of(&mut self, twin: Slot, ty: Type, parts: Vec<Slot>) -> Slot {
        let (slot, twin) = (self.add(ty, Some(parts)), self.find(twin));
        if twin == BOXED {
            self.make_boxed(vec![slot]);
        } else {
            self.nodes[slot].twins.push(twin);
            self.nodes[twin].twins.push(slot);
        }
        slot
    }

    fn add(&mut self, ty: Type, parts: Option<Vec<Slot>>) -> Slot {
        self.nodes.push(Node { parent: self.nodes.next_key(), ty, parts, twins: vec![] })
    }

    fn find(&mut self, mut slot: Slot) -> Slot {
        while self.nodes[slot].parent != slot {
            let grandparent = self.nodes[self.nodes[slot].parent].parent;
            slot = replace(&mut self.nodes[slot].parent, grandparent);
        }
        slot
    }

    pub fn is_boxed(&mut self, slot: Slot) -> bool {
        self.find(slot) == BOXED
    }

    /// The named type of a slot that is not boxed.
    pub fn data(&mut self, slot: Slot) -> DataId {
        let slot = self.find(slot);
        self.types.as_data(self.nodes[slot].ty).expect("the type has a name")
    }

    fn parts(&mut self, slot: Slot) -> &[Slot] {
        let slot = self.find(slot);
        if self.nodes[slot].parts.is_none() {
            let types: Vec<_> = self.types.get(self.nodes[slot].ty).parts().collect();
            self.nodes[slot].parts = Some(types.into_iter().map(|ty| self.fresh(ty)).collect());
        }
        self.nodes[slot].parts.as_deref().unwrap_or_default()
    }

    pub fn part(&mut self, slot: Slot, index: usize) -> Slot {
        if self.is_boxed(slot) { BOXED } else { self.parts(slot)[index] }
    }

    fn make_boxed(&mut self, mut pending: Vec<Slot>) {
        while let Some(slot) = pending.pop() {
            let slot = self.find(slot);
            if slot != BOXED {
                let node = &mut self.nodes[slot];
                node.parent = BOXED;
                pending
                    .extend(node.parts.take().into_iter().flatten().chain(take(&mut node.twins)));
            }
        }
    }

    /// A value moves between two slots. It can be boxed or unboxed on the way, but its parts cannot.
    /// If their types rule that out, it is in an arm that a GADT makes dead.
    pub fn link(&mut self, a: Slot, b: Slot) {
        let [ours, theirs] = [a, b].map(|slot| self.parts(slot).to_vec());
        if self.is_boxed(a) || self.is_boxed(b) {
            self.make_boxed([ours, theirs].concat());
        } else if self.are_alike(a, b) {
            self.unify_all(ours.into_iter().zip(theirs).collect());
        }
    }

    fn are_alike(&mut self, a: Slot, b: Slot) -> bool {
        let slots = [self.find(a), self.find(b)];
        match slots.map(|slot| self.types.get(self.nodes[slot].ty)) {
            [TypeKind::Arrow(..), TypeKind::Arrow(..)] => true,
            [TypeKind::Tuple(ours), TypeKind::Tuple(theirs)] => ours.len() == theirs.len(),
            [TypeKind::Data(ours, _), TypeKind::Data(theirs, _)] => ours == theirs,
            _ => false,
        }
    }

    /// Boxes a value whose pattern could not look at it as it is. Says whether that is a change.
    pub fn box_unless_fit(&mut self, matched: Slot, pattern: Slot) -> bool {
        let is_needed = !self.is_boxed(matched) && !self.are_alike(matched, pattern);
        if is_needed {
            self.make_boxed(vec![matched]);
        }
        is_needed
    }

    pub fn unify(&mut self, a: Slot, b: Slot) {
        self.unify_all(vec![(a, b)]);
    }

    fn unify_all(&mut self, mut pending: Vec<(Slot, Slot)>) {
        let mut met = FxHashMap::default();
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.find(a), self.find(b));
            let types = (self.nodes[a].ty, self.nodes[b].ty);
            // Different types may have `Any` in different places. Each pair is opened only once.
            if types.0 != types.1 && a != BOXED && b != BOXED {
                match met.insert(types, a) {
                    Some(earlier) => self.merge(earlier, a, &mut pending),
                    None => [a, b].into_iter().for_each(|slot| _ = self.parts(slot)),
                }
            }
            self.merge(a, b, &mut pending);
        }
    }

    fn merge(&mut self, a: Slot, b: Slot, pending: &mut Vec<(Slot, Slot)>) {
        let (mut a, mut b) = (self.find(a), self.find(b));
        if a == b {
            return;
        }
        if !self.are_alike(a, b) {
            return self.make_boxed(vec![a, b]);
        }
        if self.nodes[a].parts.is_none() {
            swap(&mut a, &mut b);
        }
        self.nodes[b].parent = a;
        let (parts, mut twins) = (self.nodes[b].parts.take(), take(&mut self.nodes[b].twins));
        let kept = &mut self.nodes[a];
        pending.extend(kept.parts.iter().flatten().copied().zip(parts.into_iter().flatten()));
        if twins.len() > kept.twins.len() {
            swap(&mut twins, &mut kept.twins);
        }
        kept.twins.extend(twins);
    }

    /// The type of a slot, once nothing more is unified.
    pub fn solve(&mut self, slot: Slot) -> Type {
        let slot = self.find(slot);
        let Node { ty, parts, .. } = &self.nodes[slot];
        let mut parts = match parts {
            _ if let Some(solved) = self.solved[slot] => return solved,
            None => return *ty,
            Some(parts) => parts.clone().into_iter(),
        };
        let kind = self.types.get(*ty).clone();
        let kind = kind.map(|_| self.solve(parts.next().expect("each part has a slot")));
        *self.solved[slot].insert(self.types.intern(kind))
    }
}
