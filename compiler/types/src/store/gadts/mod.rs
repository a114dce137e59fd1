//! Equations: what the pattern of a GADT shows about an abstract type, for as long as its arm lasts.
//!
//! Inside the arm `a = int` makes the two interchangeable. A variable that has been both is
//! *ambivalent*, and cannot leave the arm: nothing says which of them it is outside.

mod compatible;
mod refine;

pub use refine::Refinement;

use super::unify::{Clash, Mode, Unifier};
use super::{Birth, GENERIC, Head, Kind, TypeId, Types};
use crate::data::DataId;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// A type that an equation can be about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Refinable {
    /// The `a` of `(type a)`.
    Variable(TypeId),
    Declared(DataId),
}

#[derive(Clone, Debug)]
pub struct Equation {
    pub left: Refinable,
    pub right: TypeId,
    /// Those of the left side. Only the types of recursive modules have any.
    pub parameters: Rc<[TypeId]>,
    /// When its arm began.
    pub birth: Birth,
}

impl Types {
    /// How many equations hold.
    pub(crate) fn assumed(&self) -> usize {
        self.equations.len()
    }

    /// Ends the equations since there were so many, and gives them.
    pub(crate) fn forget(&mut self, count: usize) -> Vec<Equation> {
        self.equations.split_off(count)
    }

    pub(crate) fn assumed_since(&self, count: usize) -> &[Equation] {
        &self.equations[count..]
    }

    pub(crate) fn assume(&mut self, equation: Equation) {
        self.equations.push(equation);
    }

    fn refinable(&self, ty: TypeId) -> Refinable {
        match self.nodes[ty].kind {
            Kind::Compound(Head::Data(data), _) => Refinable::Declared(data),
            _ => Refinable::Variable(ty),
        }
    }

    fn equation_of(&self, ty: TypeId) -> Option<&Equation> {
        self.equations.iter().rfind(|equation| equation.left == self.refinable(ty))
    }

    /// As `find`, and through the equations that hold.
    pub(crate) fn resolve(&self, ty: TypeId) -> TypeId {
        let mut ty = self.find(ty);
        while let Some(equation) = self.equation_of(ty).filter(|it| it.parameters.is_empty()) {
            ty = self.find(equation.right);
        }
        ty
    }

    /// Whether a type is this one, or would be by the equations that hold.
    pub(crate) fn leads_to(&self, ty: TypeId, target: Refinable) -> bool {
        let next = |&ty: &TypeId| Some(self.find(self.equation_of(ty)?.right));
        std::iter::successors(Some(self.find(ty)), next).any(|ty| self.refinable(ty) == target)
    }

    /// Whether a type holds the target outside a row, perhaps through equations.
    pub(super) fn is_recursive(&self, target: Refinable, ty: TypeId) -> bool {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop().map(|it| self.find(it)) {
            if self.refinable(ty) == target {
                return true;
            } else if seen.insert(ty) && !matches!(self.nodes[ty].kind, Kind::Row(..)) {
                pending.extend(
                    self.parts_of(self.nodes[ty].kind)
                        .chain(self.equation_of(ty).map(|it| it.right)),
                );
            }
        }
        false
    }

    /// How many of the equations that hold are as old as a node, or hold for good.
    pub(super) fn assumed_for(&self, ty: TypeId) -> usize {
        let is_later = |it: &Equation| it.birth != Birth::LAST && it.birth > self.nodes[ty].birth;
        self.equations.iter().position(is_later).unwrap_or(self.equations.len())
    }

    /// The first refinable type on the way from a type to its representative that is `wanted`.
    /// Once its function is checked, a `(type a)` may itself have been decided.
    pub fn refinable_in(
        &self,
        mut ty: TypeId,
        wanted: impl Fn(Refinable) -> bool,
    ) -> Option<Refinable> {
        while !wanted(self.refinable(ty)) {
            ty = match self.nodes[ty].kind {
                Kind::Link(target, _) => target,
                kind @ Kind::Compound(Head::Alias(_) | Head::Ambivalent(_), _) => {
                    self.part(kind, 0)
                }
                _ => return None,
            };
        }
        Some(self.refinable(ty))
    }

    /// An equal type without synonyms, and without what equations tell of the types after `birth`.
    pub(super) fn without_names(&mut self, ty: TypeId, birth: Birth) -> TypeId {
        self.expand(ty, birth, &mut FxHashMap::default(), 0)
    }

    fn expand(
        &mut self,
        ty: TypeId,
        birth: Birth,
        known: &mut FxHashMap<TypeId, TypeId>,
        depth: u32,
    ) -> TypeId {
        let ty = self.find(ty);
        let node = self.nodes[ty];
        if let Some(&copy) = known.get(&ty) {
            return copy;
        } else if self.is_variable(node.kind) || self.gives_up(depth) {
            return ty;
        }
        known.insert(ty, ty);
        let equation =
            self.equation_of(ty).filter(|it| node.birth > birth && it.parameters.is_empty());
        let copy = if let Some(right) = equation.map(|it| it.right) {
            self.expand(right, birth, known, depth + 1)
        } else {
            let old: Vec<_> = self.parts_of(node.kind).collect();
            let new: Vec<_> =
                old.iter().map(|&it| self.expand(it, birth, known, depth + 1)).collect();
            if new == old { ty } else { self.rebuild(node.kind, &new, node.level) }
        };
        known.insert(ty, copy);
        copy
    }
}

impl Unifier<'_> {
    /// Unifies by an equation that holds, or by a new one. Gives nothing if that is not called for.
    pub(super) fn by_equations(
        &mut self,
        left: TypeId,
        right: TypeId,
        depth: u32,
    ) -> Option<Result<(), Clash>> {
        if self.types.equations.is_empty() && !matches!(self.mode, Mode::Refine(_)) {
            return None;
        }
        let [a, b] = [left, right].map(|ty| self.types.find(ty));
        let has_parts = self.types.nodes[a].kind.part_count() > 0;
        if self.types.refinable(a) == self.types.refinable(b) && !has_parts {
            return Some(Ok(()));
        }
        // One side may lead to the other. If not, the later equation may lead to the earlier.
        let sides = [a, b].map(|ty| self.types.refinable(ty));
        let direct = [(a, sides[1]), (b, sides[0])]
            .into_iter()
            .find(|it| sides[0] != sides[1] && self.types.leads_to(it.0, it.1));
        let latest = || self.types.equations.iter().rfind(|it| sides.contains(&it.left));
        let Some(equation) =
            direct.and_then(|it| self.types.equation_of(it.0)).or_else(latest).cloned()
        else {
            return self.refine(left, right, depth);
        };
        if !self.met.insert((a, b)) {
            return Some(Ok(()));
        }
        let is_left = equation.left == sides[0];
        let arguments = self.types.written_view(if is_left { a } else { b }).parts();
        let told = match arguments.is_empty() {
            true => equation.right,
            false => {
                self.types.substitute(equation.right, &equation.parameters, &arguments, GENERIC)
            }
        };
        let result = if is_left {
            self.unify(told, right, depth + 1)
        } else {
            self.unify(left, told, depth + 1)
        };
        Some(result.and_then(|()| self.note_ambivalence(right, equation.birth)))
    }

    /// If an expected type is a variable that was decided in the arm, it is now two types.
    fn note_ambivalence(&mut self, expected: TypeId, birth: Birth) -> Result<(), Clash> {
        let (mut ty, mut last) = (expected, None);
        while let Kind::Link(target, span) = self.types.nodes[ty].kind {
            (last, ty) = (Some((ty, span)), target);
        }
        let is_recent = |it: &(TypeId, _)| {
            matches!(self.mode, Mode::Unify) && self.types.nodes[it.0].decided >= birth
        };
        let Some((variable, span)) = last.filter(is_recent) else { return Ok(()) };
        if self.types.nodes[variable].birth < birth {
            return Err(Clash::Ambiguous(ty));
        }
        let marked = self.types.compound(Head::Ambivalent(birth), &[ty]);
        self.types.change(variable).kind = Kind::Link(marked, span);
        Ok(())
    }
}
