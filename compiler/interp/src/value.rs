//! Values that describe themselves, so that none of the machine needs to know a type.
//!
//! A value is two words and owns nothing: its parts are cells of the heap.

use super::code::{Address, FunctionId};
use std::ops::Range;
use stilt_core::data::{Constructor, ConstructorId, DataId};

#[derive(Clone, Copy)]
pub enum Value {
    Int(i64),
    Float(f64),
    Bool(bool),
    Char(u8),
    String(Text),
    Bytes(Text),
    Compound(Tag, Block),
    Closure(Closure),
    /// A closure, and the arguments it has been given so far.
    Partial(Block),
    /// Only on the stack: the site of a call, and the arguments that its function did not take.
    Surplus(Address, Block),
    /// Only in the cell that a `Text` names: where its bytes are.
    Extent(Extent),
}

const _: () = assert!(size_of::<Value>() == 16);

impl Value {
    pub const UNIT: Self = Self::Compound(Tag::Tuple, Block::EMPTY);

    /// A constructor with no fields.
    pub fn constant(constructor: ConstructorId) -> Self {
        Self::Compound(Tag::Variant(constructor), Block::EMPTY)
    }

    pub fn is_function(self) -> bool {
        matches!(self, Self::Closure(_) | Self::Partial(_))
    }

    pub fn is_the_function(self, other: Self) -> bool {
        match (self, other) {
            (Self::Closure(a), Self::Closure(b)) => {
                (a.function, a.captured) == (b.function, b.captured)
            }
            (Self::Partial(a), Self::Partial(b)) => a == b,
            _ => false,
        }
    }

    pub fn is_unit(self) -> bool {
        matches!(self, Self::Compound(Tag::Tuple, Block::EMPTY))
    }
}

/// What kind of compound value a block holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tag {
    Tuple,
    Array,
    Record(DataId),
    Variant(ConstructorId),
}

/// Consecutive cells of the heap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Block {
    pub start: u32,
    pub len: u32,
}

impl Block {
    pub const EMPTY: Self = Self { start: 0, len: 0 };

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    /// The fields of a constructor less the hidden one, if it has that.
    pub fn declared(self, constructor: &Constructor) -> Self {
        if constructor.is_stamped { self.rest() } else { self }
    }

    /// At most so many cells.
    pub fn first(self, count: usize) -> Self {
        Self { len: count.min(self.len as usize) as u32, ..self }
    }

    /// The block less its first cell.
    pub fn rest(self) -> Self {
        Self { start: self.start + 1, len: self.len - 1 }
    }
}

/// The cell that holds the `Extent` of some bytes, and gives them their identity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Text(pub u32);

#[derive(Clone, Copy)]
#[repr(Rust, packed(4))] // To leave room for a value's tag.
pub struct Extent {
    pub start: usize,
    pub len: u32,
}

impl Extent {
    pub fn range(self) -> Range<usize> {
        self.start..self.start + self.len as usize
    }
}

#[derive(Clone, Copy)]
pub struct Closure {
    pub function: FunctionId,
    /// The first of the cells that hold its free variables.
    pub captured: u32,
    /// For library code, the instruction of the user's that named it. Errors are reported there.
    pub site: Address,
}
