//! Which schemes a `let` or a `match` may give its names.

use super::Rule;
use super::context::{Binder, Generality};
use super::types::Scheme;
use super::unify::{OWN, Unifier};
use crate::constraints::unify::{own_variable, variables};
use crate::term::{Term, is_nonexpansive};
use crate::verify::fault::{Checked, Trouble};
use rustc_hash::FxHashSet;
use stilt_types::is_greek;
use stilt_types::shape::{Head, Shape};

impl Rule<'_> {
    /// The generality of the names that a pattern takes from a term of this type.
    pub(super) fn generality(&self, term: &Term, ty: &Shape) -> Generality {
        match self.system.is_simple {
            true => Generality::None,
            false => Generality::Let((!is_nonexpansive(term)).then(|| ty.clone())),
        }
    }

    /// The complaint says what is wrong with the name, without naming it.
    pub(super) fn require_scheme(&mut self, binder: &Binder, scheme: &Scheme) -> Checked {
        let expansive = match &binder.generality {
            Generality::Declared(declared) if declared == scheme => return Ok(()),
            Generality::Let(expansive) => expansive,
            _ => return Err(Trouble::wrong("is generalised, which the rule does not allow")),
        };
        // A type is generalised once the equations of the right side are solved, if they can be.
        let mut solution = match self.infers() {
            true if let Some(solution) = self.solve_right_sides()? => solution,
            true => return Ok(()),
            false => self.unifier.clone(),
        };
        let first = self.next_variable;
        self.next_variable += scheme.count;
        let (ty, written) =
            (solution.resolve(&binder.ty)?, solution.resolve(&scheme.instance(first))?);
        let mut matcher = Unifier::new(if self.infers() { first } else { OWN });
        let mut targets = vec![];
        let mut fits = matcher.unify(&written, &ty)?;
        for variable in first..first + scheme.count {
            let target = own_variable(&matcher.resolve(&Shape::Variable(variable))?);
            fits &= target.is_some_and(|target| {
                !targets.contains(&target) && !variables(&written).contains(&target)
                    || target == variable
            });
            targets.extend(target);
        }
        if !fits {
            let ty = self.types.text(&ty);
            return Err(Trouble::wrong("has a scheme that does not generalise its type")
                .answer(format!("that is `{ty}`")));
        }
        let mut held = FxHashSet::default();
        for variable in self.conclusion.context.values().flat_map(Scheme::free_variables) {
            held.extend(variables(&solution.resolve(&Shape::Variable(variable))?));
        }
        let mut weak = FxHashSet::default();
        if let Some(whole) = expansive {
            self.weak_variables(&solution.resolve(whole)?, false, &mut weak);
        }
        for target in targets {
            let is_base = self
                .types
                .name(target)
                .is_some_and(|name| !self.infers() && is_greek(name) && self.words.contains(name));
            let reasons = [
                (held.contains(&target), "is free in the context"),
                (weak.contains(&target), "the value restriction keeps weak"),
                (is_base, "an annotation fixes"),
            ];
            let Some((_, why)) = reasons.into_iter().find(|reason| reason.0) else { continue };
            return Err(Trouble::wrong(format!(
                "is generalised over `{}`, which {why}",
                self.types.text(&Shape::Variable(target))
            )));
        }
        if self.infers() && scheme.free_variables().next().is_some() {
            self.equations.push((binder.ty.clone(), scheme.instance(first)));
        }
        Ok(())
    }

    /// Those that are not only in covariant places.
    fn weak_variables(&self, ty: &Shape, is_weak: bool, found: &mut FxHashSet<usize>) {
        found.extend(own_variable(ty).filter(|_| is_weak));
        let Shape::Compound(head, parts) = ty else { return };
        for (index, part) in parts.iter().enumerate() {
            let weakens = match head {
                Head::Arrow => index == 0,
                Head::Named(data, _) => self.types.is_weak_parameter(*data, index),
                _ => false,
            };
            self.weak_variables(part, is_weak || weakens, found);
        }
    }
}
