//! Structural comparison, with a work list in place of recursion.

use super::fault::{Fault, Result};
use super::heap::reserve;
use super::machine::Machine;
use super::value::{Block, Shape, Value};
use crate::types::data::Definition;
use crate::types::tree::Program;
use std::cmp::Ordering::{self, Equal};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// `=`, `<` and their kin.
    Partial,
    /// `compare`
    Total,
    /// `==`, where any order but `Equal` just means different.
    Identity,
}

/// What one look at two values shows.
enum Look {
    Order(Option<Ordering>),
    /// It depends on these parts, of which there are equally many.
    Parts(Block, Block),
}

/// Whether values of this shape can change, and so have an identity.
pub fn is_mutable(shape: Shape, program: &Program) -> bool {
    match shape {
        Shape::Array => true,
        Shape::Record(data) if let Definition::Record(fields) = &program.data[data].definition => {
            fields.iter().any(|field| field.mutable)
        }
        _ => false,
    }
}

impl Machine<'_> {
    /// `None` if a `nan` is met first.
    #[inline(never)]
    pub(super) fn partial_order(&self, a: Value, b: Value) -> Result<Option<Ordering>> {
        self.order(a, b, Mode::Partial)
    }

    pub(super) fn total_order(&self, a: Value, b: Value) -> Result<Ordering> {
        Ok(self.order(a, b, Mode::Total)?.unwrap_or(Equal))
    }

    pub(super) fn same(&self, a: Value, b: Value) -> Result<bool> {
        Ok(self.order(a, b, Mode::Identity)? == Some(Equal))
    }

    fn order(&self, mut a: Value, mut b: Value, mode: Mode) -> Result<Option<Ordering>> {
        let mut pending: Vec<(Block, Block)> = Vec::new();
        loop {
            let (left, right) = match self.look(a, b, mode)? {
                Look::Parts(left, right) if left.len > 0 => (left, right),
                Look::Parts(..) | Look::Order(Some(Equal)) => match pending.pop() {
                    Some(parts) => parts,
                    None => return Ok(Some(Equal)),
                },
                Look::Order(order) => return Ok(order),
            };
            (a, b) = (self.state.heap.cell(left.start), self.state.heap.cell(right.start));
            // Cyclic values can keep this loop going, or its list growing, for ever.
            self.check_interrupt()?;
            if left.len > 1 {
                let fits = size_of_val(&pending[..]) < self.stack.limit;
                (fits && reserve(&mut pending, 1).is_ok())
                    .then_some(())
                    .ok_or(Fault::StackOverflow)?;
                pending.push((left.rest(), right.rest()));
            }
        }
    }

    fn look(&self, a: Value, b: Value, mode: Mode) -> Result<Look> {
        let heap = &self.state.heap;
        let order = match (a, b) {
            (Value::Int(a), Value::Int(b)) => a.cmp(&b),
            (Value::Bool(a), Value::Bool(b)) => a.cmp(&b),
            (Value::Char(a), Value::Char(b)) => a.cmp(&b),
            (Value::Float(a), Value::Float(b)) => match a.partial_cmp(&b) {
                None if mode != Mode::Partial => b.is_nan().cmp(&a.is_nan()),
                order => return Ok(Look::Order(order)),
            },
            (Value::Bytes(a), Value::Bytes(b)) if mode == Mode::Identity => a.0.cmp(&b.0),
            (Value::String(a), Value::String(b)) | (Value::Bytes(a), Value::Bytes(b)) => {
                heap.text(a).cmp(heap.text(b))
            }
            (Value::Compound(shape, a), Value::Compound(other, b)) => {
                return self.look_at_compounds((shape, a), (other, b), mode);
            }
            _ if a.is_function() && b.is_function() => {
                return Err(Fault::ComparedFunction);
            }
            _ => return Err(Fault::Stuck),
        };
        Ok(Look::Order(Some(order)))
    }

    fn look_at_compounds(
        &self,
        (shape, a): (Shape, Block),
        (other, b): (Shape, Block),
        mode: Mode,
    ) -> Result<Look> {
        let order = match (shape, other) {
            (Shape::Variant(x), Shape::Variant(y)) if x != y => {
                let (x, y) = (&self.program.constructors[x], &self.program.constructors[y]);
                if x.data != y.data {
                    return Err(Fault::Stuck);
                }
                (a.len > 0, x.index).cmp(&(b.len > 0, y.index))
            }
            (Shape::Array, Shape::Array) if a.len != b.len => a.len.cmp(&b.len),
            _ if shape != other || a.len != b.len => return Err(Fault::Stuck),
            _ if mode == Mode::Identity && is_mutable(shape, self.program) => a.start.cmp(&b.start),
            _ if mode == Mode::Total && a == b && is_mutable(shape, self.program) => Equal,
            _ => return Ok(Look::Parts(a, b)),
        };
        Ok(Look::Order(Some(order)))
    }
}
