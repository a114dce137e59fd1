//! What compiled code and the runtime agree on.
//!
//! Ints and floats are plain 64-bit words. An object is a run of words with its pointers first,
//! and a pointer to it is its address plus a *mark* from 1 to 8. Mark 8 says that the first word
//! is a [`Header`]. Marks 1 to 7 index [`Program::shapes`], so that the commonest objects, such as
//! list cells, need no header. Either way the fields start at `pointer & !7`.
//!
//! A pointer field may also hold a small number or the address of static data or code, which the
//! collector passes over. The heap pointer has a register, and moves down through a nursery that
//! starts at a multiple of 2³². So the nursery is full when its bit 31 turns on, and an object is
//! young when it shares its upper half. Its bit 0 is set while an exception propagates.

use core::ffi::c_char;
use core::{iter, slice};

pub const WORD: usize = 8;

/// The mark of a pointer to an object with a header.
pub const HEADER_MARK: usize = 8;

/// The most words that an object other than an array may have.
pub const MAX_FIELDS: usize = (1 << 15) - 1;

/// The most words that one element of an array may have.
pub const MAX_ELEMENT_WORDS: usize = 4;

/// The most bytes that compiled code may take from the nursery at once.
pub const MAX_RESERVATION: usize = (MAX_FIELDS + 1) * WORD;

/// The fields of an object, or of each element of an array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(C)]
pub struct Shape {
    /// For an array of bytes, 0.
    pub words: u16,
    pub pointers: u16,
}

/// From bit 0: a constructor's tag (32 bits), words (15), pointers (15) and the array flag.
/// An array's first field is its length; an array of bytes is padded with zeros to a whole word.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Header(pub u64);

impl Header {
    const ARRAY: u64 = 1 << 62;

    pub fn object(shape: Shape, tag: u32) -> Self {
        Self(u64::from(tag) | u64::from(shape.words) << 32 | u64::from(shape.pointers) << 47)
    }

    pub fn array(element: Shape) -> Self {
        Self(Self::object(element, 0).0 | Self::ARRAY)
    }

    pub(crate) fn is_array(self) -> bool {
        self.0 & Self::ARRAY != 0
    }

    pub(crate) fn shape(self) -> Shape {
        let count = |shift: u32| (self.0 >> shift) as u16 & MAX_FIELDS as u16;
        Shape { words: count(32), pointers: count(47) }
    }
}

/// The table through which the runtime knows a compiled program.
#[repr(C)]
pub struct Program {
    /// Runs the program, which ends by calling the runtime.
    pub entry: *const u8,
    /// The files' names, for messages: C strings up to an empty one, with the main file first.
    /// Each other name comes after eight hexadecimal digits: what a [`site`] in that file has
    /// added to its line. Those numbers rise.
    pub name: *const c_char,
    /// The global variables that hold pointers.
    pub roots: *mut usize,
    pub root_count: usize,
    /// A variable for the result of a call that must leave every register as it was.
    pub scratch: *mut usize,
    /// Indexed by mark.
    pub shapes: [Shape; HEADER_MARK],
    pub functions: *const FunctionMaps,
    pub function_count: usize,
    /// The functions that a stack overflow may be blamed on, numbered from 1. Each is a [`site`]
    /// and then its name as a C string, which is empty if there is nothing to say.
    pub suspects: *const u8,
    /// If not, the depth of the stack is bounded by the length of the program.
    pub may_recurse: bool,
}

impl Program {
    pub(crate) fn calls(&self) -> impl Iterator<Item = Call> {
        // SAFETY: the compiler wrote this many, and they last as long as the program.
        let functions = unsafe { slice::from_raw_parts(self.functions, self.function_count) };
        functions.iter().flat_map(FunctionMaps::calls)
    }
}

/// The calls of one function that have roots or a suspect.
#[repr(C)]
pub struct FunctionMaps {
    pub code: usize,
    /// For each call: the offset of its return address in the code, its suspect or 0, the number
    /// of roots, and the distance of each below the frame pointer. A zero offset ends the list.
    pub calls: *const u32,
}

pub(crate) struct Call {
    /// Its return address.
    pub end: usize,
    pub suspect: u32,
    /// Where the caller keeps pointers meanwhile.
    pub roots: &'static [u32],
}

impl FunctionMaps {
    fn calls(&self) -> impl Iterator<Item = Call> {
        let mut entry = self.calls;
        // SAFETY: the compiler wrote the list in this format.
        iter::from_fn(move || unsafe {
            let end = (*entry != 0).then(|| self.code + *entry as usize)?;
            let roots = slice::from_raw_parts(entry.add(3), *entry.add(2) as usize);
            let suspect = *entry.add(1);
            entry = roots.as_ptr_range().end;
            Some(Call { end, suspect, roots })
        })
    }
}

/// A source position as one word. Zero stands for none.
pub fn site(line: u32, column: u32) -> i64 {
    i64::from(line) << 32 | i64::from(column)
}

/// The factor of the hash function.
pub const HASH_FACTOR: i64 = 0x517c_c1b7_2722_0a95;

/// What a stack overflow has for a position: it is negative, and names a suspect.
pub const fn overflow_site(suspect: u32) -> i64 {
    !(suspect as i64)
}
