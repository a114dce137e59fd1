//! The `A | E` of a conclusion: the equations of the premises and those of the rule, in any form that
//! has the same solutions, and with variables that are fresh where the rule takes fresh ones.

use super::types::{Scheme, Types};
use super::unify::{OWN, Unifier};
use super::{Judgement, Rule};
use crate::constraints::unify::{Equation, variables};
use crate::print::{shortened, variable_text};
use crate::term::Kind;
use crate::verify::fault::{Checked, Trouble};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};
use stilt_types::shape::{Head, Shape};

pub fn variables_of<'e>(
    equations: impl IntoIterator<Item = &'e Equation>,
) -> impl Iterator<Item = usize> {
    equations.into_iter().flat_map(|(left, right)| [left, right]).flat_map(variables)
}

/// Those of `all` that are left once each of `some` has taken one away, whichever way round it is
/// written, and those of `some` that find none.
pub fn subtract<'e>(
    all: &'e [Equation],
    some: impl IntoIterator<Item = &'e Equation>,
) -> [Vec<Equation>; 2] {
    let mut counts = FxHashMap::<(&Shape, &Shape), usize>::default();
    all.iter().for_each(|(left, right)| *counts.entry((left, right)).or_default() += 1);
    let mut remove = |sides| {
        counts.get_mut(&sides).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
    };
    let lacking =
        some.into_iter().filter(|(left, right)| !remove((left, right)) && !remove((right, left)));
    let lacking: Vec<_> = lacking
        .filter(|(left, right)| left != right && !all.contains(&(left.clone(), right.clone())))
        .cloned()
        .collect();
    [all.iter().filter(|(left, right)| remove((left, right))).cloned().collect(), lacking]
}

pub fn text(types: &Types, equations: &[Equation]) -> String {
    let all: Vec<_> = equations
        .iter()
        .map(|(left, right)| format!("{} = {}", types.text(left), types.text(right)))
        .collect();
    format!("`{}`", if all.is_empty() { "∅".into() } else { shortened(all.join(", ")) })
}

/// What some equations say of some variables and of a type. None if they have no solution.
pub fn meaning<'e>(
    equations: impl IntoIterator<Item = &'e Equation>,
    observed: &IndexSet<usize>,
    ty: &Shape,
) -> Checked<Option<Shape>> {
    let types = observed.iter().map(|&variable| Shape::Variable(variable)).chain([ty.clone()]);
    Unifier::solving(equations)?.map(|mut solution| solution.canonical(types)).transpose()
}

impl Judgement {
    fn assumed_variables(&self) -> impl Iterator<Item = usize> {
        self.context.values().flat_map(Scheme::free_variables)
    }

    fn concluded_variables(&self) -> impl Iterator<Item = usize> {
        variables(&self.ty).into_iter().chain(variables_of(&self.equations))
    }
}

impl<'r> Rule<'r> {
    fn equations_of(&self, count: usize) -> impl Iterator<Item = &'r Equation> + Clone {
        let given = self.given;
        self.taken[..count].iter().flat_map(move |&index| &given[index].equations)
    }

    fn is_annotated(&self, variable: usize) -> bool {
        self.types.name(variable).is_some_and(|name| self.words.contains(&*variable_text(name)))
    }

    /// Those of the context, and of the premises so far.
    fn known_variables(&self) -> IndexSet<usize> {
        let premises = self.taken.iter().map(|&index| &self.given[index]);
        let of_premises =
            premises.flat_map(|it| it.assumed_variables().chain(it.concluded_variables()));
        self.conclusion.assumed_variables().chain(of_premises).collect()
    }

    /// With the equations that the conclusion adds, which may name the parts of a pattern.
    pub(super) fn solve_right_sides(&self) -> Checked<Option<Unifier>> {
        let [added, _] = subtract(
            &self.conclusion.equations,
            self.given.iter().flat_map(|premise| &premise.equations),
        );
        Unifier::solving(self.equations_of(self.right_sides).chain(&self.equations).chain(&added))
    }

    /// The types that a premise gives its new names must say no more than the rule has so far.
    pub(super) fn require_fresh(&mut self, assumed: &[Equation], line: u32) -> Checked {
        if assumed.is_empty() {
            return Ok(());
        }
        let own = Shape::new(Head::Tuple, assumed.iter().map(|pair| pair.0.clone()));
        let (observed, known) =
            (self.known_variables(), self.equations_of(self.right_sides).chain(&self.equations));
        let before = meaning(known.clone(), &observed, &own)?;
        if before.is_none() || before == meaning(known.chain(assumed), &observed, &own)? {
            return Ok(());
        }
        Err(Trouble::wrong(format!(
            "the context on line {line} guesses a type, or reuses a variable, where the rule takes a fresh one"
        )))
    }

    /// No two premises may have made the same variable.
    fn require_disjoint(&self) -> Checked {
        let mut makers: FxHashMap<_, _> = self
            .conclusion
            .assumed_variables()
            .map(|it| (it, self.conclusion.subject.line))
            .collect();
        for premise in self.given {
            let mut passed: FxHashSet<_> = premise.assumed_variables().collect();
            for variable in premise
                .concluded_variables()
                .filter(|&it| passed.insert(it) && !self.is_annotated(it))
            {
                if let Some(other) = makers.insert(variable, premise.subject.line) {
                    let name = self.types.text(&Shape::Variable(variable));
                    return Err(Trouble::wrong(format!(
                        "`{name}` is not fresh on line {}: line {other} has it too",
                        premise.subject.line
                    )));
                }
            }
        }
        Ok(())
    }

    pub(super) fn conclude_equations(&mut self, ty: &Shape) -> Checked {
        self.require_disjoint()?;
        let (written, all) = (self.conclusion, self.equations_of(self.taken.len()));
        let [added, lacking] = subtract(&written.equations, all.clone());
        let mut observed = self.known_variables();
        let own = variables_of(self.equations.iter().chain(&added))
            .chain(variables(ty))
            .chain(variables(&written.ty));
        observed.extend(own.filter(|&variable| self.is_annotated(variable)));
        // Equations that have no solution are all alike, so the fewest that settle it are compared.
        for count in [0, self.right_sides].into_iter().filter(|_| lacking.is_empty()) {
            let right = meaning(self.equations_of(count).chain(&self.equations), &observed, ty)?;
            let found = meaning(self.equations_of(count).chain(&added), &observed, &written.ty)?;
            if right == found && (right.is_some() || count == 0 && self.fails_alike(ty, &added)?) {
                return Ok(());
            }
        }
        let right = meaning(all.chain(&self.equations), &observed, ty)?;
        if right.is_some() && right == meaning(&written.equations, &observed, &written.ty)? {
            return Ok(());
        }
        if !lacking.is_empty() {
            return Err(Trouble::wrong("an equation of the premises is missing")
                .answer(format!("that is {}", text(self.types, &lacking[..1]))));
        }
        let (ty, equations) = self.simplified(ty)?;
        let has_fresh = variables_of(&equations).chain(variables(&ty)).any(|it| it >= OWN);
        Err(Trouble::wrong("the type and the equations are not those that the rule gives").answer(
            format!(
                "it gives the type `{}`, and adds {}{}",
                self.types.text(&ty),
                text(self.types, &equations),
                if has_fresh { ", with a fresh variable for `_`" } else { "" }
            ),
        ))
    }

    /// The type and the equations of the rule, less those that only name one of its own variables.
    fn simplified(&self, ty: &Shape) -> Checked<(Shape, Vec<Equation>)> {
        let (mut unifier, mut kept) = (Unifier::new(OWN), vec![]);
        for (left, right) in &self.equations {
            let is_own = |side: &Shape| matches!(side, Shape::Variable(OWN..));
            let names_own = is_own(&unifier.resolve(left)?) || is_own(&unifier.resolve(right)?);
            if !(names_own && unifier.unify(left, right)?) {
                kept.push((left, right));
            }
        }
        let kept = kept
            .into_iter()
            .map(|(left, right)| Ok((unifier.resolve(left)?, unifier.resolve(right)?)));
        let kept = kept.collect::<Checked<_>>()?;
        Ok((unifier.resolve(ty)?, kept))
    }

    /// Whether the `added` equations, which have no solution, are those of the rule, which have none.
    fn fails_alike(&self, ty: &Shape, added: &[Equation]) -> Checked<bool> {
        let (ty, own) = self.simplified(ty)?;
        let mut unifier = Unifier::new(OWN);
        // Patterns and declared types have too many right forms, so there it is enough to fail.
        let term = &self.conclusion.subject.term;
        if !matches!(
            term.kind,
            Kind::Apply(..)
                | Kind::Binary(..)
                | Kind::Negate(..)
                | Kind::If(_, _, Some(_))
                | Kind::List(..)
        ) {
            return Ok(true);
        }
        let mut holds = unifier.unify(&ty, &self.conclusion.ty)?;
        for (left, right) in own.iter().filter(|(left, right)| left != right) {
            let pair = |a: &Shape, b: &Shape| Shape::new(Head::Tuple, [a.clone(), b.clone()]);
            let mut is_there = false;
            for (a, b) in added {
                is_there = is_there
                    || unifier.unify(&pair(left, right), &pair(a, b))?
                    || unifier.unify(&pair(left, right), &pair(b, a))?;
            }
            holds &= is_there;
        }
        Ok(holds)
    }
}
