//! Checking what follows a tree of constraints: the steps of unification, the solution and the type.

use super::equations::{meaning, subtract, text, variables_of};
use super::unify::Unifier;
use super::{Judgement, Typist};
use crate::constraints::data::unit;
use crate::constraints::unify::{Equation, Fuel, Move, Solver};
use crate::verify::fault::{Checked, Faults, Trouble};
use crate::verify::rule_names;
use indexmap::IndexSet;
use stilt_syntax::answer::{Phrase, Read, Solving};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_types::shape::Shape;

/// A step may work on any of so many equations.
const MAX_TRIED: usize = 100;

/// The name of the rule for one equation, and what it leaves, unless it fails.
fn step(
    equations: &[Equation],
    index: usize,
    is_turned: bool,
) -> Checked<(&'static str, Option<Vec<Equation>>)> {
    let mut solver = Solver::new(equations);
    let (left, right) = solver.pending.remove(index).unwrap_or((unit(), unit()));
    solver.pending.push_front(if is_turned { (right, left) } else { (left, right) });
    let name = match solver
        .step(&mut Fuel::new())
        .map_err(|_| Diagnostic::error("these equations are too large to check"))?
    {
        Some(Move::Clash(..)) => return Ok(("Clash", None)),
        Some(Move::Occurs(..)) => return Ok(("Occurs", None)),
        Some(Move::Decompose) => "Decompose",
        Some(Move::Eliminate(..)) => "Eliminate",
        Some(Move::Delete) | None => "Delete",
    };
    Ok((name, Some(solver.pending.into())))
}

fn are_same(a: &[Equation], b: &[Equation]) -> bool {
    a == b || a.len() == b.len() && subtract(a, b)[0].is_empty()
}

impl Typist<'_> {
    fn read_equations(&mut self, phrase: &Phrase) -> Read<Vec<Equation>> {
        let written = self.reader.phrases.equations(self.reader.sources, phrase)?;
        self.equations(&written)
    }

    pub(super) fn solving(
        &mut self,
        root: &Judgement,
        solving: &Solving,
        faults: &mut Faults,
    ) -> Read<()> {
        let mut all = root.equations.clone();
        if let Some(start) = &solving.start {
            all = self.read_equations(start)?;
            faults.record(start.span(), self.start(root, &all))?;
        }
        let mut current = Some(all.clone());
        for (index, phrase) in solving.steps.iter().map(|step| &step.phrase).enumerate() {
            let next = (!phrase.is_failure()).then(|| self.read_equations(phrase)).transpose()?;
            let mut checked = self.unification_step(current.as_deref(), next.as_deref(), phrase);
            if index + 1 == solving.steps.len()
                && next.as_ref().is_some_and(|left| !left.is_empty())
            {
                checked = checked.and(Err(Trouble::wrong(
                    "the unification stops early: some equations are left",
                )));
            }
            faults.record(phrase.span(), checked)?;
            current = next;
        }
        if let Some(phrase) = &solving.solution {
            let solution = self.read_equations(phrase)?;
            faults.record(phrase.span(), check_solution(&all, &solution))?;
        }
        for phrase in &solving.types {
            let ty = self.reader.phrases.scheme(self.reader.sources, phrase)?;
            let ty = self.types.written(&ty)?;
            faults.record(phrase.span(), self.check_type(&all, &root.ty, &ty))?;
        }
        Ok(())
    }

    /// One more equation may say what type the term is to have.
    fn start(&self, root: &Judgement, equations: &[Equation]) -> Checked {
        match subtract(equations, &root.equations) {
            [added, lacking]
                if lacking.is_empty()
                    && added.len() < 2
                    && added.iter().all(|it| it.0 == root.ty) =>
            {
                Ok(())
            }
            _ => Err(Trouble::wrong("these are not the equations of the tree")
                .answer(format!("they are {}", text(&self.types, &root.equations)))),
        }
    }

    /// Stilt works on the first equation, but any will do.
    fn unification_step(
        &self,
        before: Option<&[Equation]>,
        after: Option<&[Equation]>,
        phrase: &Phrase,
    ) -> Checked {
        let Some(before) = before.filter(|before| !before.is_empty()) else {
            return Err(Trouble::wrong("the unification has ended before this line"));
        };
        let mut names = vec![];
        for (index, is_turned) in
            (0..before.len().min(MAX_TRIED)).flat_map(|index| [(index, false), (index, true)])
        {
            let (name, left) = step(before, index, is_turned)?;
            if left
                .as_deref()
                .zip(after)
                .map_or(left.is_none() && after.is_none(), |(left, after)| are_same(left, after))
            {
                names.push(name);
                if rule_names::check(&phrase.note, "", &[name]).is_ok() {
                    return Ok(());
                }
            }
        }
        if !names.is_empty() {
            return rule_names::check(&phrase.note, "", &names);
        }
        let (name, left) = step(before, 0, false)?;
        let left = left.map_or("`✗`".into(), |left| text(&self.types, &left));
        Err(Trouble::wrong("no rule of unification gives this from the line before")
            .answer(format!("{name} gives {left}")))
    }

    fn check_type(&self, equations: &[Equation], ty: &Shape, written: &Shape) -> Checked {
        let Some(mut solution) = Unifier::solving(equations)? else {
            return Err(Trouble::wrong("the equations have no solution, so the term has no type"));
        };
        if solution.canonical([ty.clone()])? == Unifier::new(0).canonical([written.clone()])? {
            return Ok(());
        }
        Err(Trouble::wrong("this is not the type that the solution gives")
            .answer(format!("that is `{}`", self.types.text(&solution.resolve(ty)?))))
    }
}

fn check_solution(equations: &[Equation], solution: &[Equation]) -> Checked {
    let observed: IndexSet<_> = variables_of(equations).collect();
    match meaning(equations, &observed, &unit())? {
        None => Err(Trouble::wrong("the equations have no solution")),
        right if right == meaning(solution, &observed, &unit())? => Ok(()),
        _ => Err(Trouble::wrong("this is not the most general solution of the equations")),
    }
}
