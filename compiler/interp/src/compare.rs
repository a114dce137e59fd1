//! Structural comparison, with a work list in place of recursion.

use super::fault::{Fault, Result};
use super::machine::Machine;
use super::room::reserve;
use super::stored::Stored;
use super::value::{Block, Tag, Value};
use rustc_hash::FxHashSet;
use std::cmp::Ordering::{self, Equal};
use stilt_core::data::{ConstructorId, FLOAT_TAG, OTHER_TAG, Role, STRING_TAG};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// `=`, `<` and their kin.
    Partial,
    /// `compare`
    Total,
}

/// What one look at two values shows.
enum Look {
    Order(Option<Ordering>),
    /// It depends on these parts, of which there are equally many.
    Parts(Block, Block),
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

    fn order(&self, mut a: Value, mut b: Value, mode: Mode) -> Result<Option<Ordering>> {
        let mut pending: Vec<(Block, Block)> = Vec::new();
        // A value equals itself, unless `=` meets a `nan` or a function in it. One look tells that.
        let mut searched = FxHashSet::default();
        let mut needs_a_look = |left: Block, right: Block| {
            left.len > 0 && (left != right || mode == Mode::Partial && searched.insert(left.start))
        };
        loop {
            let (left, right) = match self.look(a, b, mode)? {
                Look::Parts(left, right) if needs_a_look(left, right) => (left, right),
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
            (Value::String(a), Value::String(b)) | (Value::Bytes(a), Value::Bytes(b)) => {
                heap.text(a).cmp(heap.text(b))
            }
            (Value::Compound(tag, x), Value::Compound(other, y)) => {
                return self
                    .look_at_compounds((tag, x), (other, y))
                    .or_else(|_| self.look_at_stored(a, b));
            }
            _ if mode == Mode::Total && a.is_the_function(b) => Equal,
            _ if a.is_function() && b.is_function() => return Err(Fault::ComparedFunction),
            _ => return self.look_at_stored(a, b),
        };
        Ok(Look::Order(Some(order)))
    }

    /// Behind an existential, two values may have different types.
    fn look_at_stored(&self, a: Value, b: Value) -> Result<Look> {
        self.program.any.ok_or(Fault::Stuck)?;
        let [(ours, left), (theirs, right)] = [a, b].map(|value| match self.stored(value) {
            Stored::Immediate(n) => ((-1, n), None),
            Stored::Block(tag, fields) => ((tag, fields.len.into()), Some(fields)),
            Stored::Text(_) => ((STRING_TAG, 0), None),
            Stored::Float(_) => ((FLOAT_TAG, 0), None),
            _ => ((OTHER_TAG, 0), None),
        });
        Ok(match left.zip(right) {
            Some((left, right)) if ours == theirs => Look::Parts(left, right),
            _ if ours == theirs && ours.0 > 0 => Look::Order(Some(Ordering::Greater)),
            _ => Look::Order(Some(ours.cmp(&theirs))),
        })
    }

    fn look_at_compounds(&self, (tag, a): (Tag, Block), (other, b): (Tag, Block)) -> Result<Look> {
        let is_one = self.is_one_tag(tag, other);
        let order = match (tag, other) {
            (Tag::Variant(x), Tag::Variant(y)) if !is_one => {
                let data = |id| self.program.leader(self.program.constructors[id].data);
                if data(x) != data(y) {
                    return Err(Fault::Stuck);
                }
                self.rank(x, a).cmp(&self.rank(y, b))
            }
            (Tag::Array, Tag::Array) if a.len != b.len => a.len.cmp(&b.len),
            _ if !is_one || a.len != b.len => return Err(Fault::Stuck),
            (Tag::Record(data), _) if self.program.data[data].role == Some(Role::Dynarray) => {
                let [a, b] = [self.elements_in_use(a)?, self.elements_in_use(b)?];
                return self.look_at_compounds((Tag::Array, a), (Tag::Array, b));
            }
            (Tag::Record(data), _) => {
                let count = self.program.data[data].visible_fields();
                return Ok(Look::Parts(a.first(count), b.first(count)));
            }
            _ => return Ok(Look::Parts(a, b)),
        };
        Ok(Look::Order(Some(order)))
    }

    /// Two types that are joined have one set of tags.
    pub(super) fn is_one_tag(&self, a: Tag, b: Tag) -> bool {
        match (a, b) {
            _ if a == b => true,
            (Tag::Variant(a), Tag::Variant(b)) => self.program.are_one(a, b),
            (Tag::Record(a), Tag::Record(b)) => self.program.leader(a) == self.program.leader(b),
            _ => false,
        }
    }

    /// The place of a constructor in the order of its type.
    fn rank(&self, id: ConstructorId, fields: Block) -> i64 {
        let constructor = &self.program.constructors[id];
        match constructor.slot {
            Some(_) => self.program.rank_by_size(constructor) + self.slot_number(id, fields),
            None => {
                let place =
                    self.program.hash_of_tag(constructor).unwrap_or(constructor.index.into());
                (i64::from(fields.len > 0) << 32) + place
            }
        }
    }

    /// The elements of a `Dynarray.t`, without its vacant room.
    fn elements_in_use(&self, dynarray: Block) -> Result<Block> {
        match *self.state.heap.cells(dynarray) {
            [Value::Int(length), Value::Compound(Tag::Array, items)]
                if (0..=items.len.into()).contains(&length) =>
            {
                Ok(Block { len: length as u32, ..items })
            }
            _ => Err(Fault::Stuck),
        }
    }
}
