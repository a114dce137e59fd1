//! Type inference as exams ask for it: a tree that collects equations, and then their solution.
//!
//! It is a second inference, for show. The verdict and the last line are the type checker's.

mod context;
pub mod data;
mod generate;
pub mod unify;
pub mod unknowns;

use super::derivation::{Builder, FAILED, Node, Solving};
use super::fault::Fault;
use super::print::{Notation, type_text};
use super::rules::library::Library;
use super::term::Term;
use context::Context;
use generate::Generator;
use indexmap::IndexSet;
use stilt_syntax::tree::{Name, Type};
use stilt_types::Annotations;
use stilt_types::shape::{Head, Shape};
use unify::{Equation, Fuel, Move, Solver, rename};
use unknowns::Unknowns;

/// What a typing judgement says besides its term.
#[derive(Default)]
pub struct Given {
    pub context: Vec<(Name, Type)>,
    pub ty: Option<Type>,
    /// Only ints are compared.
    pub is_simple: bool,
    /// `A | E`
    pub claim: Option<(Type, Vec<(Type, Type)>)>,
}

pub struct Inference {
    pub tree: Node,
    pub solving: Solving,
    /// The true `A | E`, if the claim has other solutions.
    pub correction: Option<String>,
}

pub fn infer(
    term: &Term,
    given: &Given,
    types: &Annotations,
    library: &Library,
    notation: Notation,
    builder: Builder,
) -> Result<Inference, Fault> {
    let written = given.context.iter().map(|entry| &entry.1).chain(&given.ty).map(type_text);
    let unknowns = Unknowns::new(types, written.chain([notation.term(term)]).collect());
    let (context, fuel, is_simple) = (Context::default(), Fuel::new(), given.is_simple);
    let mut generator = Generator {
        unknowns,
        context,
        fuel,
        builder,
        notation,
        library,
        is_simple,
        premises: vec![],
    };
    for assumption in &given.context {
        generator.context.assume(assumption, &mut generator.unknowns);
    }
    let assumed = generator.unknowns.written.clone();
    let wanted = given.ty.as_ref().map(|ty| generator.unknowns.annotation(ty));
    let ty = generator.premise(term)?;
    wanted.into_iter().for_each(|wanted| generator.unknowns.equate(ty.clone(), wanted));
    let solving = generator.solve(&ty)?;
    generator.unknowns.written = assumed;
    let correction =
        given.claim.as_ref().map_or(Ok(None), |claim| generator.correction(&ty, claim))?;
    Ok(Inference { tree: generator.premises.remove(0), solving, correction })
}

impl Generator<'_> {
    fn solve(&mut self, ty: &Shape) -> Result<Solving, Fault> {
        let (unknowns, mut solver) = (&self.unknowns, Solver::new(&self.unknowns.equations));
        let entry =
            |variable, ty: &Shape| format!("{} ↦ {}", unknowns.name(variable), unknowns.text(ty));
        let (mut steps, mut rule) = (vec![], None);
        let failure = loop {
            let equations = unknowns.equations_text(&solver.pending);
            self.builder.count(&equations)?;
            steps.push((rule, equations));
            rule = Some(match solver.step(&mut self.fuel)? {
                None => break None,
                Some(Move::Delete) => "Delete".into(),
                Some(Move::Decompose) => "Decompose".into(),
                Some(Move::Eliminate(variable, ty)) => {
                    format!("Eliminate {}", entry(variable, &ty))
                }
                Some(Move::Clash(a, b)) => {
                    break Some(format!(
                        "Clash: {} is not {}",
                        unknowns.text(&a),
                        unknowns.text(&b)
                    ));
                }
                Some(Move::Occurs(variable, ty)) => {
                    break Some(format!(
                        "Occurs: {} is inside {}",
                        unknowns.name(variable),
                        unknowns.text(&ty)
                    ));
                }
            });
        };
        let answer = unknowns.types.result.clone().unwrap_or("unit".into());
        let mut findings = vec![];
        let mut agrees = failure.is_none();
        if failure.is_some() {
            steps.push((failure, FAILED.into()));
        } else {
            let solution: Vec<_> =
                solver.solution.iter().map(|(variable, ty)| entry(*variable, ty)).collect();
            let solved = self.fuel.replace(ty, &solver.solution)?;
            agrees = unknowns
                .types
                .result_shape
                .as_ref()
                .is_none_or(|it| numbered(it) == numbered(&without_widths(&solved)));
            let solved = unknowns.text(&solved);
            findings.extend(
                (!solution.is_empty()).then(|| format!("solution: {}", solution.join(", "))),
            );
            findings.extend((solved != answer).then(|| format!("so the type is {solved}")));
            findings.iter().try_for_each(|finding| self.builder.count(finding))?;
        }
        let answer = Some(answer).filter(|_| unknowns.types.failure.is_none());
        let remark =
            |ty| format!("(* the type checker has more rules than these, and finds {ty} *)");
        findings.extend(answer.as_ref().filter(|_| !agrees).map(remark));
        Ok(Solving { steps, findings, answer: answer.filter(|_| agrees) })
    }

    /// A claim holds if its equations give the context and the term the same types as the true ones.
    fn correction(
        &mut self,
        ty: &Shape,
        (claimed, equations): &(Type, Vec<(Type, Type)>),
    ) -> Result<Option<String>, Fault> {
        let mut read = |ty| self.unknowns.annotation(ty);
        let (claimed, equations): (_, Vec<_>) =
            (read(claimed), equations.iter().map(|(a, b)| (read(a), read(b))).collect());
        let own = self.unknowns.equations.clone();
        let holds = self.solved(ty, &own)? == self.solved(&claimed, &equations)?;
        Ok((!holds).then(|| {
            format!("{} | {}", self.unknowns.text(ty), self.unknowns.equations_text(&own))
        }))
    }

    /// The types of the context and a last one, solved, with their variables counted from the left.
    fn solved(&mut self, last: &Shape, equations: &[Equation]) -> Result<Option<Shape>, Fault> {
        let Some(solution) = Solver::new(equations).solve(&mut self.fuel)? else { return Ok(None) };
        let all = Shape::new(
            Head::Tuple,
            self.context.0.iter().map(|entry| &entry.ty).chain([last]).cloned(),
        );
        Ok(Some(numbered(&self.fuel.replace(&all, &solution)?)))
    }
}

/// With its variables counted from the left.
pub fn numbered(ty: &Shape) -> Shape {
    let mut seen = IndexSet::new();
    rename(ty, &mut |variable| seen.insert_full(variable).0)
}

/// The checker's shapes have a plain variable for a tuple of unknown width.
fn without_widths(ty: &Shape) -> Shape {
    match ty {
        Shape::Variable(variable) | Shape::Compound(Head::AtLeast(variable), _) => {
            Shape::Variable(*variable)
        }
        Shape::Compound(head, parts) => Shape::new(head.clone(), parts.iter().map(without_widths)),
    }
}
