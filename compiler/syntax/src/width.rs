//! The integer types of a fixed width.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Int32,
    Int64,
    Native,
}

impl Width {
    pub const ALL: [Self; 3] = [Self::Int32, Self::Int64, Self::Native];

    pub fn type_name(self) -> &'static str {
        ["int32", "int64", "nativeint"][self as usize]
    }

    /// What ends a literal.
    pub fn suffix(self) -> &'static str {
        ["l", "L", "n"][self as usize]
    }

    pub fn bits(self) -> u32 {
        if self == Self::Int32 { 32 } else { 64 }
    }
}

/// Wraps an int to a number of bits, from 1 to 64.
pub fn sign_extend(n: i64, bits: u32) -> i64 {
    let spare = i64::BITS.wrapping_sub(bits);
    n.wrapping_shl(spare).wrapping_shr(spare)
}
