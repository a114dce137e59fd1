//! Named types: the built-in ones and those that programs declare. Aliases are expanded away.

use super::store::TypeId;
use cranelift_entity::entity_impl;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DataId(u32);
entity_impl!(DataId, "data");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstructorId(u32);
entity_impl!(ConstructorId, "constructor");

impl DataId {
    pub const INT: Self = Self(0);
    pub const FLOAT: Self = Self(1);
    pub const BOOL: Self = Self(2);
    pub const CHAR: Self = Self(3);
    pub const STRING: Self = Self(4);
    pub const BYTES: Self = Self(5);
    pub const ARRAY: Self = Self(6);
    /// A variant with one constructor for each `exception` in the program.
    pub const EXN: Self = Self(7);
    pub const LIST: Self = Self(8);
    pub const OPTION: Self = Self(9);
    /// `'a + 'b`, with the constructors `inl` and `inr`.
    pub const SUM: Self = Self(10);
    /// The record `{ mutable contents : 'a }`.
    pub const REF: Self = Self(11);
}

impl ConstructorId {
    pub const NIL: Self = Self(0);
    /// Has two fields.
    pub const CONS: Self = Self(1);
    /// Has one field, the tuple (file, line from 1, column from 0).
    pub const MATCH_FAILURE: Self = Self(2);
    /// Has the same field as `Match_failure`.
    pub const ASSERT_FAILURE: Self = Self(3);
    pub const DIVISION_BY_ZERO: Self = Self(4);
    pub const INVALID_ARGUMENT: Self = Self(5);
    pub const NONE: Self = Self(6);
    pub const SOME: Self = Self(7);
}

#[derive(Clone, Debug)]
pub struct Data {
    pub name: String,
    /// Type variables, which the fields' types mention.
    pub parameters: Vec<TypeId>,
    pub definition: Definition,
    /// A library type whose values print as `<abstr>`.
    pub opaque: bool,
}

#[derive(Clone, Debug)]
pub enum Definition {
    /// `INT` to `ARRAY`.
    Builtin,
    /// Has no constructors if the type was declared without a definition.
    Variant(Vec<ConstructorId>),
    Record(Vec<Field>),
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: String,
    pub data: DataId,
    /// Its place among the constructors of its type.
    pub index: u32,
    /// An inline record, `C of { x : int }`, is one field of a record type of its own.
    pub fields: Vec<TypeId>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub mutable: bool,
    pub ty: TypeId,
}
