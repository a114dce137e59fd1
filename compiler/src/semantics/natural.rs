//! The rules that the two big-step semantics share: those for data, operators, control and `let`.
//!
//! The semantics differ only in what a name means, and a [`Scoping`] gives the rules for that.

use super::derivation::{Builder, Derivation, FAILED, OPEN};
use super::fault::{Fault, Stop};
use super::predefined::{Arithmetic, project, truth};
use super::print::Notation;
use super::term::{Arms, Definition, Environment, Kind, MAX_SIZE, Operator, Term};

/// The name of a rule, without its prefix, and the value in its conclusion.
pub type Concluded = Result<(&'static str, Term), Stop>;

pub trait Scoping: Sized {
    /// What the names of the rules start with.
    const PREFIX: &'static str;

    /// The size that the scope adds to a conclusion.
    fn size(&self) -> usize;

    fn conclusion(&self, notation: Notation, term: &str, value: &str) -> String;

    /// The rule for a variable, a function or an application, or for any other term that this
    /// semantics treats in its own way.
    fn rule(&self, prover: &mut Prover, term: &Term) -> Option<Concluded>;

    /// What the names of a definition stand for, given the `values` of its right-hand sides.
    fn define(&self, definition: &Definition, values: &[Term]) -> Result<Environment, Fault>;

    /// Derives, as a premise, the value of a term in which some more names have values.
    fn with(&self, prover: &mut Prover, bound: Environment, term: &Term) -> Result<Term, Stop>;
}

pub struct Prover {
    pub arithmetic: Arithmetic,
    notation: Notation,
    builder: Builder,
    /// The premises so far of the node that is being derived.
    premises: Vec<Derivation>,
    failed: bool,
}

impl Prover {
    pub fn new(arithmetic: Arithmetic, notation: Notation, builder: Builder) -> Self {
        Self { arithmetic, notation, builder, premises: vec![], failed: false }
    }

    /// The tree as far as it goes, unless a limit was met, and the term's value.
    pub fn derive(
        mut self,
        scope: &impl Scoping,
        term: &Term,
    ) -> (Option<Derivation>, Result<Term, Stop>) {
        let value = self.premise(scope, term);
        let gave_up = value.as_ref().is_err_and(|stop| stop.0.is_limit());
        (self.premises.pop().filter(|_| !gave_up), value)
    }

    /// Derives the value of a term, as the next premise.
    pub fn premise<S: Scoping>(&mut self, scope: &S, term: &Term) -> Result<Term, Stop> {
        let within_limit =
            |size| if size > MAX_SIZE { Err(Fault::TermSize.at(term)) } else { Ok(()) };
        within_limit(term.size.max(scope.size()))?;
        self.builder.open(term.size).map_err(|fault| fault.at(term))?;
        let earlier = std::mem::take(&mut self.premises);
        let concluded = scope.rule(self, term).unwrap_or_else(|| self.shared_rule(scope, term));
        let premises = std::mem::replace(&mut self.premises, earlier);
        let (rule, value) = match &concluded {
            Ok((rule, value)) => {
                within_limit(value.size)?;
                (format!("{}{rule}", S::PREFIX).into(), self.notation.term(value))
            }
            Err(Stop(fault, _)) if fault.is_limit() => return Err(fault.at(term)),
            Err(_) if std::mem::replace(&mut self.failed, true) => (OPEN.into(), "?".into()),
            Err(_) => (FAILED.into(), "?".into()),
        };
        let conclusion = scope.conclusion(self.notation, &self.notation.term(term), &value);
        let node =
            self.builder.close(rule, conclusion, premises).map_err(|fault| fault.at(term))?;
        self.premises.push(node);
        concluded.map(|(_, value)| value)
    }

    pub fn premises<'a>(
        &mut self,
        scope: &impl Scoping,
        terms: impl IntoIterator<Item = &'a Term>,
    ) -> Result<Vec<Term>, Stop> {
        terms.into_iter().map(|term| self.premise(scope, term)).collect()
    }

    fn shared_rule(&mut self, scope: &impl Scoping, term: &Term) -> Concluded {
        let here = |fault: Fault| fault.at(term);
        Ok(match &term.kind {
            Kind::Binary(operator, left, right) => {
                return self.operator(scope, term, *operator, left, right);
            }
            Kind::Negate(operand) => {
                let operand = self.premise(scope, operand)?;
                let negated = self.arithmetic.negate(&operand);
                let redex = term.with(Kind::Negate(operand));
                ("Neg", term.with(Kind::Literal(negated.map_err(|fault| fault.at(&redex))?)))
            }
            Kind::If(test, yes, no) => {
                match (truth(&self.premise(scope, test)?).map_err(here)?, no) {
                    (true, _) => ("IfTrue", self.premise(scope, yes)?),
                    (false, Some(no)) => ("IfFalse", self.premise(scope, no)?),
                    (false, None) => ("IfFalse", term.unit()),
                }
            }
            Kind::Let(definition, body) => {
                let values = definition.bindings.iter().map(|binding| {
                    // A function that the `let` itself defines needs no premise.
                    if definition.defines_function(binding) {
                        Ok(binding.value.clone())
                    } else {
                        self.premise(scope, &binding.value)
                    }
                });
                let bound = scope.define(definition, &values.collect::<Result<Vec<_>, _>>()?);
                (definition.rule(), scope.with(self, bound.map_err(here)?, body)?)
            }
            Kind::Match(subject, arms) => {
                let subject = self.premise(scope, subject)?;
                ("Match", self.select(scope, term, &subject, arms)?)
            }
            Kind::Tuple(parts) => ("Tuple", term.with(Kind::Tuple(self.premises(scope, parts)?))),
            Kind::Project(tuple, component) => {
                ("Proj", project(&self.premise(scope, tuple)?, *component).map_err(here)?)
            }
            Kind::List(style, parts) => {
                ("List", term.with(Kind::List(*style, self.premises(scope, parts)?)))
            }
            Kind::Construct(constructor, argument) => {
                let argument = self.premises(scope, argument)?.pop();
                ("Con", term.with(Kind::Construct(constructor.clone(), argument)))
            }
            Kind::Annotated(part, _) => ("Annot", self.premise(scope, part)?),
            _ => unreachable!("the scoping has the rules for all other terms"),
        })
    }

    fn operator(
        &mut self,
        scope: &impl Scoping,
        term: &Term,
        operator: Operator,
        left: &Term,
        right: &Term,
    ) -> Concluded {
        let left = self.premise(scope, left)?;
        let is_true = || truth(&left).map_err(|fault| fault.at(term));
        Ok(match operator {
            Operator::And if is_true()? => ("AndTrue", self.premise(scope, right)?),
            Operator::And => ("AndFalse", left),
            Operator::Or if is_true()? => ("OrTrue", left),
            Operator::Or => ("OrFalse", self.premise(scope, right)?),
            Operator::Sequence => ("Seq", self.premise(scope, right)?),
            Operator::Cons => {
                ("Cons", term.with(Kind::Binary(operator, left, self.premise(scope, right)?)))
            }
            _ => {
                let right = self.premise(scope, right)?;
                let result = self.arithmetic.operate(operator, &left, &right);
                let redex = term.with(Kind::Binary(operator, left, right));
                (
                    operator.rule(),
                    term.with(Kind::Literal(result.map_err(|fault| fault.at(&redex))?)),
                )
            }
        })
    }

    /// The value of the first arm that matches. Each guard that is tried is a premise.
    pub fn select(
        &mut self,
        scope: &impl Scoping,
        term: &Term,
        subject: &Term,
        arms: &Arms,
    ) -> Result<Term, Stop> {
        let here = |fault: Fault| fault.at(term);
        for arm in &arms.arms {
            let Some(bound) = arm.pattern.matches(subject).map_err(here)? else { continue };
            let guard = arm.guard.as_ref().map(|guard| scope.with(self, bound.clone(), guard));
            if guard.transpose()?.map_or(Ok(true), |guard| truth(&guard)).map_err(here)? {
                return scope.with(self, bound, &arm.body);
            }
        }
        Err(here(Fault::NoMatch))
    }

    /// Applies a value that is no λ.
    pub fn delta(&self, term: &Term, function: &Term, argument: &Term) -> Result<Term, Stop> {
        let redex = || term.with(Kind::Apply(function.clone(), argument.clone()));
        self.arithmetic.apply(function, argument).map_err(|fault| fault.at(&redex()))
    }
}
