//! Structural comparison, with a work list in place of recursion.

use super::fault::{Fault, Result};
use super::machine::Machine;
use super::room::reserve;
use super::table::sorted_bindings;
use super::value::{Block, Tag, Value};
use rustc_hash::FxHashSet;
use std::cmp::Ordering::{self, Equal, Less};
use stilt_core::data::{Definition, Role};
use stilt_core::tree::Program;

/// How deep tables may lie in the keys of tables. Sorting those is the one thing that recurses.
const MAX_SORTS: u32 = 100;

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
    /// It depends on the sizes of these hash tables, and then on their bindings.
    Tables(Block, Block),
}

/// Whether values of this tag are told apart by their address: they can change, or be cyclic.
pub fn has_identity(tag: Tag, program: &Program) -> bool {
    match tag {
        Tag::Array => true,
        Tag::Variant(id) => {
            let constructor = &program.constructors[id];
            program.has_identity(constructor.data) && !constructor.fields.is_empty()
        }
        Tag::Record(data) if program.has_identity(data) => true,
        Tag::Record(data) if let Definition::Record(fields) = &program.data[data].definition => {
            fields.iter().any(|field| field.mutable)
        }
        _ => false,
    }
}

fn is_one_function(a: Value, b: Value) -> bool {
    match (a, b) {
        (Value::Closure(a), Value::Closure(b)) => {
            (a.function, a.captured) == (b.function, b.captured)
        }
        (Value::Partial(a), Value::Partial(b)) => a == b,
        _ => false,
    }
}

impl Machine<'_> {
    /// `None` if a `nan` is met first.
    #[inline(never)]
    pub(super) fn partial_order(&self, a: Value, b: Value) -> Result<Option<Ordering>> {
        self.order(a, b, Mode::Partial, 0)
    }

    pub(super) fn total_order(&self, a: Value, b: Value) -> Result<Ordering> {
        Ok(self.order(a, b, Mode::Total, 0)?.unwrap_or(Equal))
    }

    pub(super) fn same(&self, a: Value, b: Value) -> Result<bool> {
        Ok(self.order(a, b, Mode::Identity, 0)? == Some(Equal))
    }

    fn order(
        &self,
        mut a: Value,
        mut b: Value,
        mode: Mode,
        sorts: u32,
    ) -> Result<Option<Ordering>> {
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
                Look::Tables(left, right) => {
                    self.open_tables([left, right], sorts, &mut pending)?
                }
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

    /// Gives the sizes, and puts the bindings on the work list if those are equal.
    fn open_tables(
        &self,
        tables: [Block; 2],
        sorts: u32,
        pending: &mut Vec<(Block, Block)>,
    ) -> Result<(Block, Block)> {
        let heap = &self.state.heap;
        let [a, b] = tables.map(|table| Block { len: 1, ..table });
        if self.total_order(heap.cell(a.start), heap.cell(b.start))? == Equal {
            if sorts == MAX_SORTS || size_of_val(&pending[..]) >= self.stack.limit {
                return Err(Fault::StackOverflow);
            }
            let order = |a, b| Ok(self.order(a, b, Mode::Total, sorts + 1)?.unwrap_or(Equal));
            let left = sorted_bindings(tables[0], heap, &order)?.into_flattened();
            let right = sorted_bindings(tables[1], heap, &order)?.into_flattened();
            reserve(pending, left.len())?;
            pending.extend(left.into_iter().zip(right).rev());
        }
        Ok((a, b))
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
            (Value::Compound(tag, a), Value::Compound(other, b)) => {
                return self.look_at_compounds((tag, a), (other, b), mode);
            }
            _ if a.is_function() && b.is_function() => match mode {
                Mode::Total | Mode::Identity if is_one_function(a, b) => Equal,
                Mode::Identity => Less,
                _ => return Err(Fault::ComparedFunction),
            },
            _ => return Err(Fault::Stuck),
        };
        Ok(Look::Order(Some(order)))
    }

    fn look_at_compounds(
        &self,
        (tag, a): (Tag, Block),
        (other, b): (Tag, Block),
        mode: Mode,
    ) -> Result<Look> {
        let order = match (tag, other) {
            (Tag::Variant(x), Tag::Variant(y)) if x != y => {
                let (x, y) = (&self.program.constructors[x], &self.program.constructors[y]);
                if x.data != y.data {
                    return Err(Fault::Stuck);
                }
                (a.len > 0, x.index).cmp(&(b.len > 0, y.index))
            }
            (Tag::Array, Tag::Array) if a.len != b.len => a.len.cmp(&b.len),
            _ if tag != other || a.len != b.len => return Err(Fault::Stuck),
            _ if mode == Mode::Identity && has_identity(tag, self.program) => a.start.cmp(&b.start),
            (Tag::Record(data), _) if self.program.data[data].role == Some(Role::Table) => {
                return Ok(Look::Tables(a, b));
            }
            (Tag::Record(data), _) if self.program.data[data].role == Some(Role::Dynarray) => {
                let [a, b] = [self.elements_in_use(a)?, self.elements_in_use(b)?];
                return self.look_at_compounds((Tag::Array, a), (Tag::Array, b), mode);
            }
            (Tag::Record(data), _) if mode != Mode::Identity => {
                let len = self.program.data[data].compared_fields().min(a.len as usize) as u32;
                return Ok(Look::Parts(Block { len, ..a }, Block { len, ..b }));
            }
            _ => return Ok(Look::Parts(a, b)),
        };
        Ok(Look::Order(Some(order)))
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
