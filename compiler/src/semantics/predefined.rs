//! The δ-rules: what the operators and the predefined names do to values.

use super::fault::Fault;
use super::term::{Kind, Operator, Term};
use crate::syntax::tree::Literal::{self, Bool, Float, Int};
use std::cmp::Ordering;

/// A predefined function.
#[derive(Clone, Copy)]
pub enum Predefined {
    Not,
    Fst,
    Snd,
    Abs,
    Min,
    Max,
    Compare,
    Pow,
    IntOfString,
    OnFloat(fn(f64) -> f64),
}

/// What an int result that does not fit does.
#[derive(Clone, Copy)]
pub struct Arithmetic {
    pub wrap: bool,
}

impl Predefined {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "not" => Self::Not,
            "fst" => Self::Fst,
            "snd" => Self::Snd,
            "abs" => Self::Abs,
            "min" => Self::Min,
            "max" => Self::Max,
            "compare" => Self::Compare,
            "pow" => Self::Pow,
            "int_of_string" => Self::IntOfString,
            "sin" => Self::OnFloat(f64::sin),
            "cos" => Self::OnFloat(f64::cos),
            "tan" => Self::OnFloat(f64::tan),
            "exp" => Self::OnFloat(f64::exp),
            "log" => Self::OnFloat(f64::ln),
            "sqrt" => Self::OnFloat(f64::sqrt),
            _ => return None,
        })
    }

    /// Besides `pi`, the floats that no literal can write, so that every result reads back.
    pub fn constant(name: &str) -> Option<Literal> {
        Some(Float(match name {
            "pi" => std::f64::consts::PI,
            "infinity" => f64::INFINITY,
            "neg_infinity" => f64::NEG_INFINITY,
            "nan" => f64::NAN,
            _ => return None,
        }))
    }

    pub fn exists(name: &str) -> bool {
        Self::named(name).is_some() || Self::constant(name).is_some()
    }

    fn of(term: &Term) -> Option<Self> {
        if let Kind::Variable(name) = &term.kind { Self::named(name) } else { None }
    }

    /// Whether the term is a predefined function that waits for a second argument.
    pub fn is_curried(term: &Term) -> bool {
        matches!(Self::of(term), Some(Self::Min | Self::Max | Self::Compare))
    }
}

impl Arithmetic {
    /// Applies a value that is no λ.
    pub fn apply(self, function: &Term, argument: &Term) -> Result<Term, Fault> {
        use Predefined::*;
        if let Kind::Apply(function, first) = &function.kind {
            return self.apply_to_two(function, first, argument);
        }
        let result = match (Predefined::of(function), &argument.kind) {
            (Some(Min | Max | Compare), _) => {
                return Ok(function.with(Kind::Apply(function.clone(), argument.clone())));
            }
            (Some(Fst), Kind::Tuple(pair)) if pair.len() == 2 => return Ok(pair[0].clone()),
            (Some(Snd), Kind::Tuple(pair)) if pair.len() == 2 => return Ok(pair[1].clone()),
            (Some(Not), Kind::Literal(Bool(truth))) => Bool(!truth),
            (Some(Abs), Kind::Literal(Int(n))) => self.checked(n.overflowing_abs())?,
            (Some(OnFloat(function)), Kind::Literal(Float(x))) => Float(function(*x)),
            (Some(IntOfString), Kind::Literal(Literal::String(text))) => {
                Int(int_of_string(text).ok_or(Fault::Raised("Failure \"int_of_string\""))?)
            }
            (Some(Pow), Kind::Tuple(pair)) if pair.len() == 2 => {
                match (&pair[0].kind, &pair[1].kind) {
                    (Kind::Literal(Float(x)), Kind::Literal(Float(y))) => Float(x.powf(*y)),
                    _ => return Err(Fault::Stuck("`pow` needs two floats")),
                }
            }
            (Some(_), _) => return Err(Fault::Stuck("the function is not defined on this value")),
            (None, _) => return Err(Fault::Stuck("only a function can be applied")),
        };
        Ok(function.with(Kind::Literal(result)))
    }

    fn apply_to_two(self, function: &Term, a: &Term, b: &Term) -> Result<Term, Fault> {
        let keeps_first = match Predefined::of(function) {
            Some(Predefined::Min) => Ordering::is_le,
            Some(Predefined::Max) => Ordering::is_ge,
            _ => {
                let order = compare(a, b, total_order)?.unwrap_or(Ordering::Equal);
                return Ok(function.with(Kind::Literal(Int(order as i64))));
            }
        };
        Ok(if compare(a, b, f64::partial_cmp)?.is_some_and(keeps_first) { a } else { b }.clone())
    }

    pub fn negate(self, operand: &Term) -> Result<Literal, Fault> {
        match operand.kind {
            Kind::Literal(Int(n)) => self.checked(n.overflowing_neg()),
            Kind::Literal(Float(x)) => Ok(Float(-x)),
            _ => Err(Fault::Stuck("only a number can be negated")),
        }
    }

    /// An operator of arithmetic or comparison.
    pub fn operate(self, operator: Operator, left: &Term, right: &Term) -> Result<Literal, Fault> {
        use Operator::*;
        let holds = |test: fn(Ordering) -> bool| {
            Ok(compare(left, right, f64::partial_cmp)?.is_some_and(test))
        };
        Ok(match (operator, &left.kind, &right.kind) {
            (Equal, ..) => Bool(holds(Ordering::is_eq)?),
            (NotEqual, ..) => Bool(!holds(Ordering::is_eq)?),
            (Less, ..) => Bool(holds(Ordering::is_lt)?),
            (Greater, ..) => Bool(holds(Ordering::is_gt)?),
            (LessEqual, ..) => Bool(holds(Ordering::is_le)?),
            (GreaterEqual, ..) => Bool(holds(Ordering::is_ge)?),
            (_, Kind::Literal(Int(a)), Kind::Literal(Int(b))) => self.checked(match operator {
                Add => a.overflowing_add(*b),
                Subtract => a.overflowing_sub(*b),
                Multiply => a.overflowing_mul(*b),
                _ if *b == 0 => return Err(Fault::Raised("Division_by_zero")),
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

    fn checked(self, (result, overflowed): (i64, bool)) -> Result<Literal, Fault> {
        if overflowed && !self.wrap { Err(Fault::Overflow) } else { Ok(Int(result)) }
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

type FloatOrder = fn(&f64, &f64) -> Option<Ordering>;

/// For `compare`, `nan` equals itself and is below every other float.
fn total_order(x: &f64, y: &f64) -> Option<Ordering> {
    x.partial_cmp(y).or(Some(y.is_nan().cmp(&x.is_nan())))
}

/// Structural order, which `nan` may leave undefined.
fn compare(a: &Term, b: &Term, floats: FloatOrder) -> Result<Option<Ordering>, Fault> {
    let in_turn = |left: &[Term], right: &[Term]| {
        let mut orders = left.iter().zip(right).map(|(a, b)| compare(a, b, floats));
        orders
            .find(|order| *order != Ok(Some(Ordering::Equal)))
            .unwrap_or(Ok(Some(left.len().cmp(&right.len()))))
    };
    match (&a.kind, &b.kind) {
        (Kind::Literal(Int(a)), Kind::Literal(Int(b))) => Ok(Some(a.cmp(b))),
        (Kind::Literal(Bool(a)), Kind::Literal(Bool(b))) => Ok(Some(a.cmp(b))),
        (Kind::Literal(Literal::String(a)), Kind::Literal(Literal::String(b))) => {
            Ok(Some(a.cmp(b)))
        }
        (Kind::Literal(Float(x)), Kind::Literal(Float(y))) => Ok(floats(x, y)),
        (Kind::Tuple(left), Kind::Tuple(right)) if left.len() == right.len() => {
            in_turn(left, right)
        }
        (Kind::Construct(c, left), Kind::Construct(d, right)) => {
            match (left.is_some(), c.index, &c.name).cmp(&(right.is_some(), d.index, &d.name)) {
                Ordering::Equal => in_turn(left.as_slice(), right.as_slice()),
                order => Ok(Some(order)),
            }
        }
        _ if is_function(a) && is_function(b) => {
            Err(Fault::Raised("Invalid_argument \"compare: functional value\""))
        }
        _ => match (elements(a), elements(b)) {
            (Some(left), Some(right)) => in_turn(&left, &right),
            _ => Err(Fault::Stuck("only values of one type can be compared")),
        },
    }
}

fn is_function(value: &Term) -> bool {
    matches!(value.kind, Kind::Function(_) | Kind::Cases(_) | Kind::Closure(_) | Kind::Apply(..))
        || Predefined::of(value).is_some()
}

/// The elements of a list, however it is written.
pub fn elements(mut list: &Term) -> Option<Vec<Term>> {
    let mut heads = vec![];
    while let Kind::Binary(Operator::Cons, head, tail) = &list.kind {
        heads.push(head.clone());
        list = tail;
    }
    let Kind::List(_, rest) = &list.kind else { return None };
    heads.extend_from_slice(rest);
    Some(heads)
}

/// Digits after a prefix such as `0x` may use the sign bit.
fn int_of_string(text: &[u8]) -> Option<i64> {
    let text = str::from_utf8(text).ok()?.to_ascii_lowercase();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2), ("0u", 10)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((unsigned.strip_prefix(prefix)?, radix)));
    let (digits, radix) = prefixed.unwrap_or((unsigned, 10));
    digits.chars().next()?.to_digit(radix)?;
    let size = i128::from(u64::from_str_radix(&digits.replace('_', ""), radix).ok()?);
    let number = if text.starts_with('-') { -size } else { size };
    if prefixed.is_some() { Some(number as i64) } else { number.try_into().ok() }
}
