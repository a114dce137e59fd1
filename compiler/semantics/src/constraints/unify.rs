//! Solving equations between types, one rule at a time.

use crate::fault::Fault;
use std::collections::VecDeque;
use stilt_types::shape::{Head, Shape};

pub type Equation = (Shape, Shape);

/// How many parts of types may be visited for one derivation. A solution can be exponentially large.
const FUEL: usize = 30_000_000;

/// How deeply a type may nest, so that a walk over it can recurse.
const MAX_DEPTH: usize = 5_000;

pub enum Move {
    /// The sides are the same.
    Delete,
    /// They have one form, so their parts must be equal.
    Decompose,
    /// The variable is replaced by the type, everywhere.
    Eliminate(usize, Shape),
    Clash(Shape, Shape),
    Occurs(usize, Shape),
}

pub struct Fuel(usize);

pub struct Solver {
    pub pending: VecDeque<Equation>,
    /// No variable that has a type here occurs in any of them.
    pub solution: Vec<(usize, Shape)>,
}

impl Fuel {
    pub fn new() -> Self {
        Self(FUEL)
    }

    fn spend(&mut self, depth: usize) -> Result<(), Fault> {
        self.0 =
            self.0.checked_sub(1).filter(|_| depth < MAX_DEPTH).ok_or(Fault::DerivationSize)?;
        Ok(())
    }

    /// A type with others in place of some variables.
    pub fn replace(&mut self, ty: &Shape, all: &[(usize, Shape)]) -> Result<Shape, Fault> {
        self.replace_at(ty, all, 0)
    }

    fn replace_at(
        &mut self,
        ty: &Shape,
        all: &[(usize, Shape)],
        depth: usize,
    ) -> Result<Shape, Fault> {
        self.spend(depth)?;
        match (ty, all.iter().find(|entry| Some(entry.0) == own_variable(ty))) {
            // A copy of it is paid for too, so that no type is larger than the fuel.
            (_, Some((_, new))) => self.replace_at(new, &[], depth),
            (Shape::Variable(_), None) => Ok(ty.clone()),
            (Shape::Compound(head, parts), None) => {
                let parts = parts.iter().map(|part| self.replace_at(part, all, depth + 1));
                Ok(Shape::Compound(head.clone(), parts.collect::<Result<_, _>>()?))
            }
        }
    }
}

/// The variable that a type is, or that stands for it.
pub fn own_variable(ty: &Shape) -> Option<usize> {
    match ty {
        Shape::Variable(variable) | Shape::Compound(Head::AtLeast(variable), _) => Some(*variable),
        Shape::Compound(..) => None,
    }
}

/// From the left, and perhaps more than once.
pub fn variables(ty: &Shape) -> Vec<usize> {
    ty.parts().iter().flat_map(variables).chain(own_variable(ty)).collect()
}

pub fn rename(ty: &Shape, new: &mut impl FnMut(usize) -> usize) -> Shape {
    let parts: Vec<_> = ty.parts().iter().map(|part| rename(part, new)).collect();
    match ty {
        Shape::Variable(variable) => Shape::Variable(new(*variable)),
        Shape::Compound(Head::AtLeast(whole), _) => Shape::new(Head::AtLeast(new(*whole)), parts),
        Shape::Compound(head, _) => Shape::new(head.clone(), parts),
    }
}

impl Solver {
    pub fn new(equations: &[Equation]) -> Self {
        Self { pending: equations.iter().cloned().collect(), solution: vec![] }
    }

    /// The solution, if there is one.
    pub fn solve(mut self, fuel: &mut Fuel) -> Result<Option<Vec<(usize, Shape)>>, Fault> {
        loop {
            match self.step(fuel)? {
                None => return Ok(Some(self.solution)),
                Some(Move::Clash(..) | Move::Occurs(..)) => return Ok(None),
                Some(_) => {}
            }
        }
    }

    /// Applies the rule for the first equation, if one is left.
    pub fn step(&mut self, fuel: &mut Fuel) -> Result<Option<Move>, Fault> {
        let Some((left, right)) = self.pending.pop_front() else { return Ok(None) };
        Ok(Some(match (&left, &right) {
            _ if left == right => Move::Delete,
            (&Shape::Variable(variable), ty) | (ty, &Shape::Variable(variable)) => {
                if variables(ty).contains(&variable) {
                    return Ok(Some(Move::Occurs(variable, ty.clone())));
                }
                self.eliminate(variable, ty, fuel)?;
                Move::Eliminate(variable, ty.clone())
            }
            _ => match decompose(&left, &right) {
                Some(parts) => {
                    parts.into_iter().rev().for_each(|equation| self.pending.push_front(equation));
                    Move::Decompose
                }
                None => Move::Clash(left, right),
            },
        }))
    }

    fn eliminate(&mut self, variable: usize, ty: &Shape, fuel: &mut Fuel) -> Result<(), Fault> {
        let entry = [(variable, ty.clone())];
        let sides = self.pending.iter_mut().flat_map(|(left, right)| [left, right]);
        for side in sides.chain(self.solution.iter_mut().map(|entry| &mut entry.1)) {
            *side = fuel.replace(side, &entry)?;
        }
        self.solution.extend(entry);
        Ok(())
    }
}

fn decompose(left: &Shape, right: &Shape) -> Option<Vec<Equation>> {
    let (Shape::Compound(first, a), Shape::Compound(second, b)) = (left, right) else {
        return None;
    };
    let whole = match (first, second) {
        _ if first == second && a.len() == b.len() => None,
        (&Head::AtLeast(whole), Head::Tuple | Head::AtLeast(_)) if a.len() <= b.len() => {
            Some((whole, right))
        }
        (Head::Tuple | Head::AtLeast(_), &Head::AtLeast(whole)) if a.len() >= b.len() => {
            Some((whole, left))
        }
        _ => return None,
    };
    let whole = whole.map(|(variable, tuple)| (Shape::Variable(variable), tuple.clone()));
    Some(whole.into_iter().chain(a.iter().cloned().zip(b.iter().cloned())).collect())
}
