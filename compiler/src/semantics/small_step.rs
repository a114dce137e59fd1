//! The small-step semantics by substitution: `e ⇝ e'`.
//!
//! The congruence rules lead from a term down to its redex, and one axiom contracts that.

use super::binding::{call, defined};
use super::derivation::{Builder, Derivation, Rule};
use super::fault::{Fault, Stop};
use super::predefined::{Arithmetic, Predefined, project, truth};
use super::print::Notation;
use super::substitute::substitute;
use super::term::{Arm, Arms, Kind, MAX_SIZE, Operator, Term};
use crate::syntax::tree::Literal;

/// A term that is no value, as a redex in an evaluation context.
pub struct Focus {
    /// Outermost first.
    frames: Vec<Frame>,
    redex: Term,
}

/// One use of a congruence rule: the part of `term` with this `index` is the one that steps.
struct Frame {
    rule: Rule,
    term: Term,
    index: usize,
}

impl Focus {
    /// None for a value.
    pub fn of(term: &Term) -> Option<Self> {
        let (mut frames, mut redex) = (vec![], term.clone());
        while let Some((frame, part)) = congruence(&redex) {
            frames.push(frame);
            redex = part;
        }
        (!term.is_value).then_some(Self { frames, redex })
    }

    /// The axiom that applies, and the whole term after the step.
    pub fn step(&self, arithmetic: Arithmetic) -> Result<(Rule, Term), Stop> {
        let (rule, result) = self.contract(arithmetic)?;
        let next = self.plug(result);
        if next.size > MAX_SIZE { Err(Fault::TermSize.at(&self.redex)) } else { Ok((rule, next)) }
    }

    /// The term, and its redex as a node that occurs nowhere else in it.
    pub fn marked(&self) -> (Term, Term) {
        let redex = self.redex.with(self.redex.kind.clone());
        (self.plug(redex.clone()), redex)
    }

    /// The axiom, under the congruence rules that lead to it.
    pub fn derive(
        &self,
        arithmetic: Arithmetic,
        notation: Notation,
        builder: &mut Builder,
    ) -> Result<Derivation, Stop> {
        self.step(arithmetic)?;
        let (axiom, mut after) = self.contract(arithmetic)?;
        let mut conclude = |rule, before: &Term, after: &Term, premises| {
            let conclusion = format!("{} ⇝ {}", notation.term(before), notation.term(after));
            builder
                .open(before.size)
                .and_then(|()| builder.close(rule, conclusion, premises))
                .map_err(|fault| fault.at(before))
        };
        let mut tree = conclude(axiom, &self.redex, &after, vec![])?;
        for frame in self.frames.iter().rev() {
            after = frame.plug(after);
            tree = conclude(frame.rule.clone(), &frame.term, &after, vec![tree])?;
        }
        Ok(tree)
    }

    fn contract(&self, arithmetic: Arithmetic) -> Result<(Rule, Term), Stop> {
        let (rule, result) =
            axiom(&self.redex, arithmetic).map_err(|fault| fault.at(&self.redex))?;
        Ok((rule.into(), result))
    }

    fn plug(&self, term: Term) -> Term {
        self.frames.iter().rev().fold(term, |part, frame| frame.plug(part))
    }
}

/// The leftmost part that must be a value before an axiom applies, if it is not one yet.
fn congruence(term: &Term) -> Option<(Frame, Term)> {
    let (name, parts): (_, Vec<&Term>) = match &term.kind {
        Kind::Apply(function, argument) => ("App", vec![function, argument]),
        Kind::Negate(operand) => ("Neg", vec![operand]),
        Kind::Binary(operator @ (Operator::And | Operator::Or | Operator::Sequence), left, _) => {
            (operator.rule(), vec![left])
        }
        Kind::Binary(operator, left, right) => (operator.rule(), vec![left, right]),
        Kind::If(test, ..) => ("If", vec![test]),
        Kind::Let(definition, _) if !definition.recursive => ("Let", definition.values().collect()),
        Kind::Match(subject, _) => ("Match", vec![subject]),
        Kind::Tuple(parts) => ("Tuple", parts.iter().collect()),
        Kind::Project(tuple, _) => ("Proj", vec![tuple]),
        Kind::List(_, parts) => ("List", parts.iter().collect()),
        Kind::Construct(_, argument) => ("Con", argument.iter().collect()),
        Kind::Annotated(part, _) => ("Annot", vec![part]),
        _ => return None,
    };
    let index = parts.iter().position(|part| !part.is_value)?;
    let rule = format!("{name}-{}", index + 1).into();
    Some((Frame { rule, term: term.clone(), index }, parts[index].clone()))
}

impl Frame {
    fn plug(&self, part: Term) -> Term {
        let mut kind = self.term.kind.clone();
        let hole = match (&mut kind, self.index) {
            (Kind::Apply(_, hole) | Kind::Binary(_, _, hole), 1) => hole,
            (Kind::Let(definition, _), index) => &mut definition.bindings[index].value,
            (Kind::Tuple(parts) | Kind::List(_, parts), index) => &mut parts[index],
            (Kind::Apply(hole, _) | Kind::Binary(_, hole, _) | Kind::If(hole, ..), _)
            | (Kind::Negate(hole) | Kind::Match(hole, _) | Kind::Project(hole, _), _)
            | (Kind::Construct(_, Some(hole)) | Kind::Annotated(hole, _), _) => hole,
            _ => unreachable!("no congruence rule has this form"),
        };
        *hole = part;
        self.term.with(kind)
    }
}

/// The rules without premises.
fn axiom(redex: &Term, arithmetic: Arithmetic) -> Result<(&'static str, Term), Fault> {
    let literal = |literal| redex.with(Kind::Literal(literal));
    Ok(match &redex.kind {
        Kind::Apply(callee, argument) => match &callee.kind {
            Kind::Function(function) if function.name.is_none() => {
                ("Beta", call(callee, function, argument)?)
            }
            Kind::Function(function) => ("Rec", call(callee, function, argument)?),
            Kind::Cases(arms) => {
                ("Function", callee.with(Kind::Match(argument.clone(), arms.clone())))
            }
            _ => ("Delta", arithmetic.apply(callee, argument)?),
        },
        Kind::Variable(name) => {
            ("Delta", literal(Predefined::constant(name).expect("other variables are values")))
        }
        Kind::Negate(operand) => ("Neg", literal(arithmetic.negate(operand)?)),
        Kind::Binary(Operator::And, left, right) if truth(left)? => ("AndTrue", right.clone()),
        Kind::Binary(Operator::And, left, _) => ("AndFalse", left.clone()),
        Kind::Binary(Operator::Or, left, _) if truth(left)? => ("OrTrue", left.clone()),
        Kind::Binary(Operator::Or, _, right) => ("OrFalse", right.clone()),
        Kind::Binary(Operator::Sequence, _, right) => ("Seq", right.clone()),
        Kind::Binary(operator, a, b) => {
            (operator.rule(), literal(arithmetic.operate(*operator, a, b)?))
        }
        Kind::If(test, yes, _) if truth(test)? => ("IfTrue", yes.clone()),
        Kind::If(_, _, no) => ("IfFalse", no.clone().unwrap_or_else(|| redex.unit())),
        Kind::Let(definition, body) => {
            let values: Vec<_> = definition.values().cloned().collect();
            (definition.rule(), substitute(body, defined(definition, &values)?))
        }
        Kind::Match(subject, arms) => select(redex, subject, arms)?,
        Kind::Project(tuple, component) => ("Proj", project(tuple, *component)?),
        Kind::Annotated(value, _) => ("Annot", value.clone()),
        _ => unreachable!("a term of any other form is a value once its parts are"),
    })
}

/// The first arm that matches. A guard becomes an `if` that falls back on the arms after it.
fn select(redex: &Term, subject: &Term, arms: &Arms) -> Result<(&'static str, Term), Fault> {
    for (index, arm) in arms.arms.iter().enumerate() {
        let Some(bound) = arm.pattern.matches(subject)? else { continue };
        let guard = match &arm.guard {
            None => return Ok(("Match", substitute(&arm.body, bound))),
            Some(guard) if guard.as_bool() == Some(false) => continue,
            Some(guard) => substitute(guard, bound.clone()),
        };
        let mut rest = arms.arms[index + 1..].to_vec();
        if rest.is_empty() {
            // A `match` needs an arm, so the last one stays, but can no longer be chosen.
            rest.push(Arm {
                guard: Some(guard.with(Kind::Literal(Literal::Bool(false)))),
                ..arm.clone()
            });
        }
        let otherwise =
            redex.with(Kind::Match(subject.clone(), Arms { style: arms.style, arms: rest }));
        return Ok((
            "Guard",
            redex.with(Kind::If(guard, substitute(&arm.body, bound), Some(otherwise))),
        ));
    }
    Err(Fault::NoMatch)
}
