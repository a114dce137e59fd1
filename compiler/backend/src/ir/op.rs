//! The operations of instructions.

use super::{FunctionId, GlobalId, Kind};
use stilt_runtime::abi::Shape;

/// The fields of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    pub shape: Shape,
    /// Whether it needs a header to say which constructor made it.
    pub tagged: bool,
}

impl Layout {
    /// Puts pointers first. Also returns the place of each word.
    pub fn of(words: &[Kind], tagged: bool) -> (Self, Vec<u16>) {
        let pointers = words.iter().filter(|&&kind| kind == Kind::Pointer).count();
        let mut next = [0, pointers];
        let place = |&kind: &Kind| {
            let next = &mut next[usize::from(kind != Kind::Pointer)];
            *next += 1;
            (*next - 1) as u16
        };
        let shape = Shape { words: words.len() as u16, pointers: pointers as u16 };
        (Self { shape, tagged }, words.iter().map(place).collect())
    }
}

/// The elements of a string, or of an array of bools or chars.
pub const BYTE: Shape = Shape { words: 0, pointers: 0 };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Unary(Unary),
    Binary(Binary),
    /// Gives 0 or 1.
    Compare(Comparison),
    /// `a, b, position`: an addition, subtraction or multiplication that stops on overflow.
    Checked(Binary),
    /// `test, a, b`
    Select,
    /// The operands are the fields.
    Allocate {
        layout: Layout,
        tag: u32,
        mutable: bool,
    },
    Field {
        layout: Layout,
        index: u16,
        mutable: bool,
    },
    /// `object, value`
    SetField {
        layout: Layout,
        index: u16,
    },
    /// `object, index, value`: fills a pointer field that was left open when the object was made.
    Link(Layout),
    Tag,
    /// The operands are the last arguments of the function.
    Closure(FunctionId),
    /// The address of the function that a flat closure enters.
    Code,
    /// `length`, then the words of the element to fill it with.
    NewArray(Shape),
    Length,
    /// `array, index`: one word of an element, unchecked.
    Element(Shape, u16),
    /// `string, index`: 2, 4 or 8 bytes as a number without a sign, lowest first, unchecked.
    Bytes(u8),
    /// `string, index, value`
    SetBytes(u8),
    /// `array, index, value`
    SetElement(Shape, u16),
    Global(GlobalId),
    SetGlobal(GlobalId),
    /// A function of the runtime that does not allocate.
    Runtime(&'static str),
    /// A C function whose result depends only on its operands, or on immutable data.
    Pure(&'static str),
    /// Gives its operand, of which nothing may be assumed afterwards.
    Opaque,
    StackPointer,
    /// Starts a block that a call goes to, and gives its operand, which has waited in the frame.
    Reload,
}

impl Op {
    /// Whether it must happen even if its result is not used.
    pub fn has_effect(self) -> bool {
        use Op::*;
        matches!(
            self,
            Checked(_)
                | SetField { .. }
                | Link(_)
                | SetElement(..)
                | SetBytes(_)
                | SetGlobal(_)
                | Runtime(_)
                | Opaque
        )
    }

    /// Whether it sees what a store may change.
    pub fn reads_mutable(self) -> bool {
        matches!(self, Self::Field { mutable: true, .. } | Self::Element(..) | Self::Bytes(_))
    }

    /// Whether it loads from a string, where accesses of different widths may overlap.
    pub fn reads_bytes(self) -> bool {
        matches!(self, Self::Element(BYTE, _) | Self::Bytes(_))
    }

    pub fn writes_bytes(self) -> bool {
        matches!(self, Self::SetElement(BYTE, _) | Self::SetBytes(_))
    }

    /// Whether it may write anywhere.
    pub fn is_foreign(self) -> bool {
        matches!(self, Self::Runtime(_) | Self::Opaque)
    }

    pub fn allocates(self) -> bool {
        matches!(self, Self::Allocate { .. } | Self::Closure(_) | Self::NewArray(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    FloatNegate,
    FloatAbs,
    SquareRoot,
    FloatOfInt,
    IntOfFloat,
    BitsOfFloat,
    FloatOfBits,
    SwapBytes,
    /// A pair of this float. The other operations on floats also take pairs, and so do elements.
    Twice,
}

/// Int operations wrap. A divisor is never 0, nor -1 in a signed division.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    UnsignedDivide,
    UnsignedRemainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    RotateLeft,
    /// Rotates the low 32 bits to the left, and clears the others.
    RotateLow,
    /// Wraps an int to a number of bits, from 1 to 64.
    SignExtend,
    FloatAdd,
    FloatSubtract,
    FloatMultiply,
    FloatDivide,
}

/// The other orders are these with their operands swapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    /// Unsigned. The right operand is a length, or a constant of up to 50 bits.
    Below,
    FloatEqual,
    FloatNotEqual,
    FloatLess,
    FloatLessEqual,
}
