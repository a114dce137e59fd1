//! The rules without premises: what each redex contracts to, whatever the strategy.

use super::binding::{call, defined};
use super::delta::Applied;
use super::machine::{Effect, Machine, Step};
use super::operate::{project, truth};
use crate::fault::Fault;
use crate::term::substitute::{substitute, variables};
use crate::term::{Arm, Arms, Function, Kind, Loop, Operator, Pattern, Term};
use stilt_syntax::tree::Literal;

impl Machine<'_> {
    pub fn axiom(&self, redex: &Term) -> Result<Step, Fault> {
        let store = &self.store;
        let (rule, result) = match &redex.kind {
            _ if let Some((function, paths)) = self.as_defined(redex) => {
                return self.enter(redex, function, &paths);
            }
            Kind::Apply(callee, argument) if let Kind::Function(function) = &callee.kind => (
                if function.name.is_none() { "Beta" } else { "Rec" },
                call(callee, function, argument, store)?,
            ),
            Kind::Apply(callee, argument) if let Kind::Cases(arms) = &callee.kind => {
                ("Function", callee.with(Kind::Match(argument.clone(), arms.clone())))
            }
            Kind::Apply(..) | Kind::Operation(..) | Kind::Global(_) => match self.delta(redex)? {
                Applied::Gives(step) => return Ok(step),
                Applied::Unfolds(bound, result) => ("Unfold", substitute(&result, bound)),
            },
            Kind::Negate(_, operand) => ("Neg", redex.literal(self.negate(operand)?)),
            Kind::Binary(Operator::And, left, right) if truth(left)? => ("AndTrue", right.clone()),
            Kind::Binary(Operator::And, left, _) => ("AndFalse", left.clone()),
            Kind::Binary(Operator::Or, left, _) if truth(left)? => ("OrTrue", left.clone()),
            Kind::Binary(Operator::Or, _, right) => ("OrFalse", right.clone()),
            Kind::Binary(Operator::Sequence, _, right) => ("Seq", right.clone()),
            Kind::Binary(operator, a, b) => {
                (operator.rule(), redex.literal(self.operate(*operator, a, b)?))
            }
            Kind::If(test, yes, _) if truth(test)? => ("IfTrue", yes.clone()),
            Kind::If(_, _, no) => ("IfFalse", no.clone().unwrap_or_else(|| redex.unit())),
            Kind::Let(definition, body) => {
                let values: Vec<_> = definition.values().cloned().collect();
                (definition.rule(), substitute(body, defined(definition, &values, store)?))
            }
            Kind::Try(value, _) if value.as_raised().is_none() => ("Try", value.clone()),
            Kind::Match(subject, arms) | Kind::Try(subject, arms) => {
                self.select(redex, subject, arms)?
            }
            Kind::While(test, body) => {
                let again =
                    redex.with(Kind::Binary(Operator::Sequence, body.clone(), redex.clone()));
                let result = redex.with(Kind::If(test.clone(), again, Some(redex.unit())));
                return Ok(Step { rule: "While", result, effect: Effect::Timely });
            }
            Kind::For(each) => self.turn(redex, each)?,
            Kind::Project(tuple, component) => ("Proj", project(tuple, *component)?),
            Kind::Record(base, fields) => return self.record(redex, base.as_ref(), fields),
            Kind::Field(record, field) => return self.field("Field", record, &field.name),
            Kind::SetField(record, field, value) => {
                return self.set_field("SetField", record, &field.name, value);
            }
            Kind::Annotated(value, _) => ("Annot", value.clone()),
            _ if let Some(function) = self.eta(redex) => ("Eta", function),
            _ => return Err(Fault::Stuck("this is no redex")),
        };
        Ok(Step::pure(rule, result))
    }

    /// The `f` of `λx. f x`, if evaluating that early can have no effect.
    pub fn eta(&self, term: &Term) -> Option<Term> {
        let Kind::Function(lambda @ Function { name: None, .. }) = &term.kind else { return None };
        let Kind::Apply(function, argument) = &lambda.body.kind else { return None };
        let (last, others) = lambda.parameters.split_last().filter(|_| self.has_eta)?;
        let (name, Kind::Variable(passed)) = (last.as_variable()?, &argument.kind) else {
            return None;
        };
        let is_other = |part: &Term| {
            !matches!(part.kind, Kind::Variable(_) | Kind::Function(_) | Kind::Apply(..))
        };
        let is_pure =
            function.is_value || !self.strategy.is_weak() && function.find(&is_other).is_none();
        (name.text == *passed && is_pure && !variables([function]).contains(passed)).then(|| {
            match others {
                [] => function.clone(),
                _ => term.with(Kind::Function(Function {
                    parameters: others.to_vec(),
                    body: function.clone(),
                    ..lambda.clone()
                })),
            }
        })
    }

    /// The first arm that matches. A guard becomes an `if` that falls back on the arms after it.
    fn select(
        &self,
        redex: &Term,
        subject: &Term,
        arms: &Arms,
    ) -> Result<(&'static str, Term), Fault> {
        let (exception, is_try) = (subject.as_raised(), matches!(redex.kind, Kind::Try(..)));
        let applies = |arm: &Arm| (is_try || arm.is_for_exceptions()) == exception.is_some();
        for (index, arm) in arms.arms.iter().enumerate().filter(|(_, arm)| applies(arm)) {
            let Some(bound) = arm.pattern.matches(exception.unwrap_or(subject), &self.store)?
            else {
                continue;
            };
            let guard = match &arm.guard {
                None if exception.is_some() => return Ok(("Catch", substitute(&arm.body, bound))),
                None => return Ok(("Match", substitute(&arm.body, bound))),
                Some(guard) if guard.as_bool() == Some(false) => continue,
                Some(guard) => substitute(guard, bound.clone()),
            };
            let untried =
                arms.arms.iter().enumerate().filter(|(at, arm)| *at > index || !applies(arm));
            let mut rest: Vec<_> = untried.map(|(_, arm)| arm.clone()).collect();
            if !rest.iter().any(applies) {
                // A `match` needs an arm, so the last one stays, but can no longer be chosen.
                rest.push(Arm { guard: Some(guard.literal(Literal::Bool(false))), ..arm.clone() });
            }
            let otherwise =
                self.fallback(redex, subject, Arms { style: arms.style, arms: rest })?;
            return Ok((
                "Guard",
                redex.with(Kind::If(guard, substitute(&arm.body, bound), Some(otherwise))),
            ));
        }
        exception.map(|_| ("Raise", subject.clone())).ok_or(Fault::NoMatch)
    }

    /// Patterns see the store as it is before any guard runs, so those that read it are tried now.
    fn fallback(&self, redex: &Term, subject: &Term, arms: Arms) -> Result<Term, Fault> {
        if subject.is_value && arms.arms.iter().any(|arm| reads_store(&arm.pattern)) {
            return match self.select(redex, subject, &arms) {
                Err(Fault::NoMatch) => Ok(self.failure("Match_failure", redex).raised()),
                selected => selected.map(|(_, term)| term),
            };
        }
        let form = if matches!(redex.kind, Kind::Try(..)) { Kind::Try } else { Kind::Match };
        Ok(redex.with(form(subject.clone(), arms)))
    }

    fn turn(&self, redex: &Term, each: &Loop) -> Result<(&'static str, Term), Fault> {
        let mut counts = counts(&each.from, &each.to, each.upward)?;
        if counts.next().is_none() {
            return Ok(("ForEnd", redex.unit()));
        }
        let body = substitute(&each.body, each.index.bind(&each.from, &self.store)?);
        let rest = counts.next().map_or(redex.unit(), |from| {
            redex.with(Kind::For(Loop { from, ..each.clone() }.into()))
        });
        Ok(("For", redex.with(Kind::Binary(Operator::Sequence, body, rest))))
    }
}

/// The values that the index of a `for` loop takes.
pub fn counts(from: &Term, to: &Term, upward: bool) -> Result<impl Iterator<Item = Term>, Fault> {
    let (&Kind::Literal(Literal::Int(first)), &Kind::Literal(Literal::Int(last))) =
        (&from.kind, &to.kind)
    else {
        return Err(Fault::Stuck("a `for` loop counts with ints"));
    };
    let all =
        std::iter::successors(Some(first), move |n| n.checked_add(if upward { 1 } else { -1 }));
    let counts = all.take_while(move |&n| if upward { n <= last } else { n >= last });
    Ok(counts.map(|n| from.literal(Literal::Int(n))))
}

fn reads_store(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Record(fields, _) if fields[0].in_mutable_record)
        || pattern.parts().iter().any(reads_store)
}
