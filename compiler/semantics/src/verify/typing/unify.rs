//! Unification, for the rules that leave some types open.

use crate::constraints::numbered;
use crate::constraints::unify::{Equation, own_variable, variables};
use crate::verify::fault::{Checked, Trouble};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_types::shape::{Head, Shape};

/// The variables from this number on are those that a rule makes. The others are written.
pub const OWN: usize = usize::MAX / 4;

/// How many parts of types one unifier may visit. A solution can be exponentially large.
const FUEL: usize = 20_000_000;

const MAX_DEPTH: usize = 20_000;

#[derive(Clone)]
pub struct Unifier {
    bound: IndexMap<usize, Shape, FxBuildHasher>,
    /// A variable with a lower number stands for one fixed type.
    flexible: usize,
    fuel: usize,
}

impl Unifier {
    /// The variables from the number `flexible` on may become any types.
    pub fn new(flexible: usize) -> Self {
        Self { bound: IndexMap::default(), flexible, fuel: FUEL }
    }

    /// The most general solution of some equations, if they have one.
    pub fn solving<'e>(equations: impl IntoIterator<Item = &'e Equation>) -> Checked<Option<Self>> {
        let mut unifier = Self::new(0);
        for (left, right) in equations {
            if !unifier.unify(left, right)? {
                return Ok(None);
            }
        }
        Ok(Some(unifier))
    }

    fn spend(&mut self, depth: usize) -> Checked {
        let fuel = self.fuel.checked_sub(1).filter(|_| depth < MAX_DEPTH);
        self.fuel = fuel.ok_or_else(|| {
            Trouble::from(Diagnostic::error("the types of this tree are too large to check"))
        })?;
        Ok(())
    }

    fn head(&self, ty: &Shape) -> Shape {
        let mut ty = ty;
        while let Some(next) = own_variable(ty).and_then(|variable| self.bound.get(&variable)) {
            ty = next;
        }
        ty.clone()
    }

    pub fn resolve(&mut self, ty: &Shape) -> Checked<Shape> {
        self.resolve_at(ty, 0)
    }

    fn resolve_at(&mut self, ty: &Shape, depth: usize) -> Checked<Shape> {
        self.spend(depth)?;
        Ok(match self.head(ty) {
            Shape::Compound(head, parts) if !parts.is_empty() => Shape::Compound(
                head,
                parts
                    .iter()
                    .map(|part| self.resolve_at(part, depth + 1))
                    .collect::<Checked<_>>()?,
            ),
            simple => simple,
        })
    }

    /// Some types, solved, with their variables counted from the left.
    pub fn canonical(&mut self, types: impl IntoIterator<Item = Shape>) -> Checked<Shape> {
        Ok(numbered(&self.resolve(&Shape::new(Head::Tuple, types))?))
    }

    /// If it fails, it binds nothing.
    pub fn unify(&mut self, left: &Shape, right: &Shape) -> Checked<bool> {
        let count = self.bound.len();
        let holds = self.bind(left, right)?;
        self.bound.truncate(if holds { usize::MAX } else { count });
        Ok(holds)
    }

    fn bind(&mut self, left: &Shape, right: &Shape) -> Checked<bool> {
        let mut pending = vec![(left.clone(), right.clone())];
        while let Some((left, right)) = pending.pop() {
            self.spend(0)?;
            let (mut left, mut right) = (self.head(&left), self.head(&right));
            if own_variable(&left).is_some() && own_variable(&left) == own_variable(&right) {
                continue;
            }
            if !self.may_become(&left, &right) {
                (left, right) = (right, left);
            }
            if let Some(variable) = own_variable(&left).filter(|_| self.may_become(&left, &right)) {
                if variables(&self.resolve(&right)?).contains(&variable) {
                    return Ok(false);
                }
                self.bound.insert(variable, right.clone());
            } else if !matches!((&left, &right), (Shape::Compound(a, x), Shape::Compound(b, y)) if a == b && x.len() == y.len())
            {
                return Ok(false);
            }
            pending.extend(left.parts().iter().cloned().zip(right.parts().iter().cloned()).rev());
        }
        Ok(true)
    }

    fn may_become(&self, ty: &Shape, other: &Shape) -> bool {
        let is_wide = matches!(other, Shape::Compound(Head::Tuple | Head::AtLeast(_), parts) if parts.len() >= ty.parts().len());
        own_variable(ty).is_some_and(|variable| variable >= self.flexible)
            && (matches!(ty, Shape::Variable(_)) || is_wide)
    }
}
