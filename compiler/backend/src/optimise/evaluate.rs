//! What one instruction comes to, given what is known of its operands.

use crate::ir::op::{Binary, Comparison, Op, Unary};
use crate::ir::statics::{Extended, Static};
use crate::ir::{Atom, Atoms, Kind, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use smallvec::smallvec;

pub enum Outcome {
    Value(Atom),
    /// A simpler instruction with the same result.
    Instead(Op, Atoms),
}

use Outcome::{Instead, Value};

/// What is known of the variables of a function.
pub struct Knowledge<'f, 's> {
    pub kinds: &'f PrimaryMap<Var, Kind>,
    pub definitions: SecondaryMap<Var, Option<(Op, Atoms)>>,
    pub statics: &'f mut Extended<'s>,
    /// Numbers the current stretch of code, which has no join, call or new array in it.
    pub stretch: usize,
    /// The stretch in which each variable was defined.
    pub born: SecondaryMap<Var, usize>,
}

impl Knowledge<'_, '_> {
    /// How a value was made. A constant object counts as if it had just been allocated.
    pub fn origin(&self, atom: Atom) -> Option<(Op, &[Atom])> {
        match self.statics.get(atom) {
            Some(&Static::Object { layout, tag, ref fields }) => {
                Some((Op::Allocate { layout, tag, mutable: false }, fields))
            }
            Some(Static::Closure(function, captured)) => Some((Op::Closure(*function), captured)),
            Some(Static::String(_)) => None,
            None => self.definitions[atom.var()?].as_ref().map(|(op, args)| (*op, &args[..])),
        }
    }

    pub fn is_recent(&self, atom: Atom) -> bool {
        atom.var().is_none_or(|var| self.born[var] == self.stretch)
    }

    pub fn compares_pointers(&self, op: Op, args: &[Atom]) -> bool {
        let is_pointer = |var: Var| self.kinds[var] == Kind::Pointer;
        matches!(op, Op::Compare(_)) && args.iter().filter_map(|arg| arg.var()).any(is_pointer)
    }

    /// The comparison that gave a truth, unless repeating it here would keep a dead object alive.
    pub fn repeatable(&self, truth: Atom) -> Option<(Comparison, Atom, Atom)> {
        let (op @ Op::Compare(comparison), &[a, b]) = self.origin(truth)? else { return None };
        (self.is_recent(truth) || !self.compares_pointers(op, &[a, b]))
            .then_some((comparison, a, b))
    }

    pub fn is_object(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Static(_)) || self.origin(atom).is_some_and(|(op, _)| op.allocates())
    }

    pub fn fits(&self, atom: Atom, kind: Kind) -> bool {
        atom.fits(kind, self.kinds)
    }

    pub fn evaluate(&mut self, op: Op, args: &[Atom], kind: Kind) -> Option<Outcome> {
        let constant = args.iter().all(|arg| arg.is_constant());
        match (op, args) {
            (Op::Unary(op), &[a]) => unary(op, a).map(Value),
            (Op::Binary(op), &[a, b]) => binary(op, a, b),
            (Op::Checked(op), &[a, b, site]) => checked(op, a, b, site),
            (Op::Compare(op), &[a, b]) => self.comparison(op, a, b),
            (Op::Select, &[Atom::Int(test), a, b]) => Some(Value(if test != 0 { a } else { b })),
            (Op::Allocate { layout, tag, mutable: false }, _) if constant => {
                Some(Value(self.statics.add(Static::Object { layout, tag, fields: args.into() })))
            }
            (Op::Closure(function), _) if constant => {
                Some(Value(self.statics.add(Static::Closure(function, args.into()))))
            }
            (_, &[object]) => {
                self.projection(op, object).filter(|&it| self.fits(it, kind)).map(Value)
            }
            _ => None,
        }
    }

    fn projection(&self, op: Op, object: Atom) -> Option<Atom> {
        if let (Op::Length, Some(Static::String(text))) = (op, self.statics.get(object)) {
            return Some(Atom::Int(text.len() as i64));
        }
        match (op, self.origin(object)?) {
            (Op::Length, (Op::NewArray(_), args)) => Some(args[0]),
            (Op::Code, (Op::Allocate { .. }, &[code @ Atom::Code(_), ..])) => Some(code),
            (Op::Tag, (Op::Allocate { tag, .. }, _)) => Some(Atom::Int(tag.into())),
            (
                Op::Field { layout, index, .. },
                (Op::Allocate { layout: made, mutable: false, .. }, fields),
            ) => (layout == made).then(|| fields[usize::from(index)]),
            _ => None,
        }
    }

    fn comparison(&self, op: Comparison, a: Atom, b: Atom) -> Option<Outcome> {
        use Comparison::*;
        let truth = match (op, a, b) {
            (_, Atom::Float(a), Atom::Float(b)) => {
                let (a, b) = (f64::from_bits(a), f64::from_bits(b));
                match op {
                    FloatLess => a < b,
                    FloatLessEqual => a <= b,
                    _ => (a == b) == (op == FloatEqual),
                }
            }
            (Less, Atom::Int(a), Atom::Int(b)) => a < b,
            (LessEqual, Atom::Int(a), Atom::Int(b)) => a <= b,
            (Below, Atom::Int(a), Atom::Int(b)) => (a as u64) < b as u64,
            (Equal | NotEqual, Atom::Int(a), Atom::Int(b)) => (a == b) == (op == Equal),
            (Equal | NotEqual, Atom::Code(a), Atom::Code(b)) => (a == b) == (op == Equal),
            (Equal | LessEqual, ..) if a == b => true,
            (NotEqual | Less | Below, ..) if a == b => false,
            (Equal | NotEqual, ..)
                if let [Some((Op::Closure(f), _)), Some((Op::Closure(g), _))] =
                    [a, b].map(|it| self.origin(it))
                    && f != g =>
            {
                op == NotEqual
            }
            (Equal | NotEqual, _, Atom::Int(_)) if self.is_object(a) => op == NotEqual,
            (Equal | NotEqual, Atom::Int(_), _) => {
                return Some(Instead(Op::Compare(op), smallvec![b, a]));
            }
            (Equal, _, Atom::Int(0)) => return self.negation(a),
            _ => return None,
        };
        Some(Value(Atom::Int(truth.into())))
    }

    fn negation(&self, truth: Atom) -> Option<Outcome> {
        let (op, a, b) = self.repeatable(truth)?;
        let (op, args) = match op {
            Comparison::Equal => (Comparison::NotEqual, smallvec![a, b]),
            Comparison::NotEqual => (Comparison::Equal, smallvec![a, b]),
            Comparison::Less => (Comparison::LessEqual, smallvec![b, a]),
            Comparison::LessEqual => (Comparison::Less, smallvec![b, a]),
            _ => return None,
        };
        Some(Instead(Op::Compare(op), args))
    }
}

fn float(x: f64) -> Atom {
    Atom::Float(x.to_bits())
}

fn unary(op: Unary, a: Atom) -> Option<Atom> {
    Some(match (op, a) {
        (Unary::FloatOfInt, Atom::Int(n)) => float(n as f64),
        (Unary::FloatOfBits, Atom::Int(n)) => Atom::Float(n as u64),
        (Unary::BitsOfFloat, Atom::Float(bits)) => Atom::Int(bits as i64),
        (Unary::IntOfFloat, Atom::Float(bits)) => Atom::Int(f64::from_bits(bits) as i64),
        (Unary::SwapBytes, Atom::Int(n)) => Atom::Int(n.swap_bytes()),
        (Unary::FloatNegate, Atom::Float(bits)) => float(-f64::from_bits(bits)),
        (Unary::FloatAbs, Atom::Float(bits)) => float(f64::from_bits(bits).abs()),
        (Unary::SquareRoot, Atom::Float(bits)) => float(f64::from_bits(bits).sqrt()),
        _ => return None,
    })
}

fn checked(op: Binary, a: Atom, b: Atom, site: Atom) -> Option<Outcome> {
    use Binary::*;
    match (op, a, b) {
        (Add, Atom::Int(a), Atom::Int(b)) => a.checked_add(b).map(Atom::Int).map(Value),
        (Subtract, Atom::Int(a), Atom::Int(b)) => a.checked_sub(b).map(Atom::Int).map(Value),
        (Multiply, Atom::Int(a), Atom::Int(b)) => a.checked_mul(b).map(Atom::Int).map(Value),
        (Add | Multiply, Atom::Int(_), _) => Some(Instead(Op::Checked(op), smallvec![b, a, site])),
        (Add | Subtract, _, Atom::Int(0)) | (Multiply, _, Atom::Int(1)) => Some(Value(a)),
        (Multiply, _, Atom::Int(0)) => Some(Value(b)),
        _ => None,
    }
}

fn binary(op: Binary, a: Atom, b: Atom) -> Option<Outcome> {
    use Binary::*;
    Some(match (op, a, b) {
        (_, Atom::Int(a), Atom::Int(b)) => Value(Atom::Int(on_ints(op, a, b)?)),
        (_, Atom::Float(a), Atom::Float(b)) => {
            let (a, b) = (f64::from_bits(a), f64::from_bits(b));
            Value(float(match op {
                FloatAdd => a + b,
                FloatSubtract => a - b,
                FloatMultiply => a * b,
                _ => a / b,
            }))
        }
        (Add | Multiply | And | Or | Xor, Atom::Int(_), _) => {
            Instead(Op::Binary(op), smallvec![b, a])
        }
        (Add | Subtract | Or | Xor, _, Atom::Int(0))
        | (Multiply | Divide, _, Atom::Int(1))
        | (SignExtend, _, Atom::Int(64)) => Value(a),
        (FloatMultiply, x, two) | (FloatMultiply, two, x) if two == float(2.0) => {
            Instead(Op::Binary(FloatAdd), smallvec![x, x])
        }
        // The reciprocal of a power of two is exact.
        (FloatDivide, _, Atom::Float(bits))
            if bits << 12 == 0 && f64::from_bits(bits).recip().is_normal() =>
        {
            Instead(Op::Binary(FloatMultiply), smallvec![a, float(f64::from_bits(bits).recip())])
        }
        _ => return None,
    })
}

pub fn on_ints(op: Binary, a: i64, b: i64) -> Option<i64> {
    let count = b as u32;
    Some(match op {
        Binary::Add => a.wrapping_add(b),
        Binary::Subtract => a.wrapping_sub(b),
        Binary::Multiply => a.wrapping_mul(b),
        Binary::Divide => a.checked_div(b)?,
        Binary::Remainder => a.checked_rem(b)?,
        Binary::UnsignedDivide => (a as u64).checked_div(b as u64)? as i64,
        Binary::UnsignedRemainder => (a as u64).checked_rem(b as u64)? as i64,
        Binary::And => a & b,
        Binary::Or => a | b,
        Binary::Xor => a ^ b,
        Binary::ShiftLeft => a.wrapping_shl(count),
        Binary::ShiftRight => (a as u64).wrapping_shr(count) as i64,
        Binary::ShiftRightSigned => a.wrapping_shr(count),
        Binary::SignExtend => {
            let spare = i64::BITS.wrapping_sub(count);
            a.wrapping_shl(spare).wrapping_shr(spare)
        }
        Binary::RotateLow => (a as u32).rotate_left(count).into(),
        Binary::RotateLeft => a.rotate_left(count),
        Binary::FloatAdd | Binary::FloatSubtract | Binary::FloatMultiply | Binary::FloatDivide => {
            return None;
        }
    })
}
