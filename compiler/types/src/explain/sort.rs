//! A rough classification of types.

use super::Explainer;
use crate::data::DataId;
use crate::store::{TypeId, View};

/// As much of a type as advice depends on.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Int,
    Float,
    Bool,
    Char,
    String,
    Unit,
    List,
    Array,
    Option,
    Ref,
    Function,
    Tuple(usize),
    Unknown,
    Other,
}

impl Explainer<'_> {
    pub(super) fn sort(&self, ty: TypeId) -> Sort {
        match self.program.types.view(ty) {
            View::Data(DataId::FLOAT, _) => Sort::Float,
            _ if self.program.types.is_number(ty) => Sort::Int,
            View::Data(DataId::BOOL, _) => Sort::Bool,
            View::Data(DataId::CHAR, _) => Sort::Char,
            View::Data(DataId::STRING, _) => Sort::String,
            View::Data(DataId::LIST, _) => Sort::List,
            View::Data(DataId::ARRAY, _) => Sort::Array,
            View::Data(DataId::OPTION, _) => Sort::Option,
            View::Data(DataId::REF, _) => Sort::Ref,
            View::Arrow(..) => Sort::Function,
            View::Tuple([]) => Sort::Unit,
            View::Tuple(parts) => Sort::Tuple(parts.len()),
            _ if self.program.types.is_unknown(ty) => Sort::Unknown,
            _ => Sort::Other,
        }
    }
}
