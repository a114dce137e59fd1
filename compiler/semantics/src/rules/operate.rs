//! What the operators do to values: arithmetic, comparison, and the parts of tuples and records.

use super::compare::{Mode, compare};
use super::machine::{Effect, Machine, Step};
use super::matching::fields;
use crate::fault::Fault;
use crate::term::{Field, Kind, Operator, Term};
use std::cmp::Ordering;
use stilt_syntax::OCAML_INT_SIZE;
use stilt_syntax::tree::Literal::{self, Bool, Float, Int};
use stilt_syntax::tree::sign_extend;

const NO_FIELD: Fault = Fault::Stuck("this needs a record that has the field");

impl Machine<'_> {
    pub fn negate(&self, operand: &Term) -> Result<Literal, Fault> {
        match operand.kind {
            Kind::Literal(Int(n)) => self.checked(n.overflowing_neg()),
            Kind::Literal(Float(x)) => Ok(Float(-x)),
            _ => Err(Fault::Stuck("only a number can be negated")),
        }
    }

    /// An operator of arithmetic or comparison.
    pub fn operate(&self, operator: Operator, left: &Term, right: &Term) -> Result<Literal, Fault> {
        use Operator::*;
        let as_float = |term: &Term, other: &Term| match (&term.kind, &other.kind) {
            (&Kind::Literal(Int(n)), Kind::Literal(Float(_))) if self.mixes_numbers => {
                term.literal(Float(n as f64))
            }
            _ => term.clone(),
        };
        let (left, right) = (&as_float(left, right), &as_float(right, left));
        let holds = |test: fn(Ordering) -> bool| {
            Ok(compare(left, right, Mode::Partial, &self.store)?.is_some_and(test))
        };
        Ok(match (operator, &left.kind, &right.kind) {
            (Equal, ..) => Bool(holds(Ordering::is_eq)?),
            (NotEqual, ..) => Bool(!holds(Ordering::is_eq)?),
            (Less, ..) => Bool(holds(Ordering::is_lt)?),
            (Greater, ..) => Bool(holds(Ordering::is_gt)?),
            (LessEqual, ..) => Bool(holds(Ordering::is_le)?),
            (GreaterEqual, ..) => Bool(holds(Ordering::is_ge)?),
            (And, ..) => Bool(truth(left)? & truth(right)?),
            (Or, ..) => Bool(truth(left)? | truth(right)?),
            (_, Kind::Literal(Int(a)), Kind::Literal(Int(b))) => self.checked(match operator {
                Add => a.overflowing_add(*b),
                Subtract => a.overflowing_sub(*b),
                Multiply => a.overflowing_mul(*b),
                _ if *b == 0 => return Err(Fault::raised(left, "Division_by_zero", None)),
                Divide => a.overflowing_div(*b),
                _ => (a.wrapping_rem(*b), false),
            })?,
            (Remainder, ..) => return Err(Fault::Stuck("`mod` needs two ints")),
            (_, Kind::Literal(Float(x)), Kind::Literal(Float(y))) => Float(match operator {
                Add => x + y,
                Subtract => x - y,
                Multiply => x * y,
                _ => x / y,
            }),
            _ => return Err(Fault::Stuck("this operator needs two ints or two floats")),
        })
    }

    pub fn checked(&self, (result, overflowed): (i64, bool)) -> Result<Literal, Fault> {
        let fitting = if self.ints.as_ocaml { sign_extend(result, OCAML_INT_SIZE) } else { result };
        let is_exact = !overflowed && fitting == result;
        if is_exact || self.ints.wrap { Ok(Int(fitting)) } else { Err(Fault::Overflow) }
    }

    pub fn allocate(&self, rule: &'static str, value: &Term) -> Step {
        let next = self.store.len();
        Step {
            rule,
            result: value.with(Kind::Location(next)),
            effect: Effect::Write(next, value.clone()),
        }
    }

    /// `{ base with given }`, or a record that is to be put in the store.
    pub fn record(
        &self,
        redex: &Term,
        base: Option<&Term>,
        given: &[(Field, Term)],
    ) -> Result<Step, Fault> {
        let all = base.map_or(Ok(given.to_vec()), |base| self.changed(base, given))?;
        Ok(match given[0].0.in_mutable_record {
            true => self.allocate("Record", &cell(redex, all)),
            false => Step::pure("With", redex.with(Kind::Record(None, all))),
        })
    }

    pub fn field(&self, rule: &'static str, record: &Term, name: &str) -> Result<Step, Fault> {
        let mut all = fields(record, &self.store).into_iter().flatten();
        let (field, result) = all.find(|field| &*field.0.name == name).ok_or(NO_FIELD)?;
        Ok(Step {
            rule,
            result,
            effect: if field.in_mutable_record { Effect::Timely } else { Effect::None },
        })
    }

    pub fn set_field(
        &self,
        rule: &'static str,
        record: &Term,
        name: &str,
        value: &Term,
    ) -> Result<Step, Fault> {
        let Kind::Location(index) = record.kind else {
            return Err(Fault::Stuck("only a reference or a mutable record can be changed"));
        };
        let field = Field {
            name: name.into(),
            index: 0,
            in_mutable_record: true,
            is_mutable: true,
            span: record.span,
        };
        let changed = cell(record, self.changed(record, &[(field, value.clone())])?);
        Ok(Step { rule, result: record.unit(), effect: Effect::Write(index, changed) })
    }

    fn changed(&self, record: &Term, given: &[(Field, Term)]) -> Result<Vec<(Field, Term)>, Fault> {
        let mut all = fields(record, &self.store).ok_or(NO_FIELD)?;
        for (field, value) in given {
            all.iter_mut().find(|old| old.0.name == field.name).ok_or(NO_FIELD)?.1 = value.clone();
        }
        Ok(all)
    }
}

/// What the store holds for a mutable record: for a reference, just its contents.
fn cell(place: &Term, fields: Vec<(Field, Term)>) -> Term {
    match &fields[..] {
        [(field, value)] if &*field.name == "contents" => value.clone(),
        _ => place.with(Kind::Record(None, fields)),
    }
}

pub fn project(tuple: &Term, component: u32) -> Result<Term, Fault> {
    match &tuple.kind {
        Kind::Tuple(parts) if component as usize <= parts.len() => {
            Ok(parts[component as usize - 1].clone())
        }
        _ => Err(Fault::Stuck("this needs a tuple that is wide enough")),
    }
}

pub fn truth(condition: &Term) -> Result<bool, Fault> {
    condition.as_bool().ok_or(Fault::Stuck("a condition must be `true` or `false`"))
}
