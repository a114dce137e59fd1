//! A type as a plain tree, for those who reason about types outside the checker.

use super::data::DataId;
use super::store::{TypeId, View};
use super::tree::Program;
use std::rc::Rc;

/// A larger type has no shape. As a tree it may be exponentially larger than in the checker.
const MAX_PARTS: usize = 2_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Two variables are one if their numbers are equal.
    Variable(usize),
    Compound(Head, Rc<[Shape]>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    Arrow,
    /// `unit` is the empty tuple.
    Tuple,
    /// Aliases are expanded. Two types may have one name.
    Named(DataId, Rc<str>),
    /// Any tuple that starts with the parts. The variable with this number stands for it.
    AtLeast(usize),
}

impl Shape {
    pub(super) fn of(program: &Program, ty: TypeId) -> Option<Self> {
        Self::within(program, ty, &mut { MAX_PARTS })
    }

    fn within(program: &Program, ty: TypeId, room: &mut usize) -> Option<Self> {
        *room = room.checked_sub(1)?;
        let (head, parts) = match program.types.view(ty) {
            View::Variable { .. } if program.types.is_number(ty) => {
                (named(program, DataId::INT), vec![])
            }
            View::Variable { .. } => {
                return Some(Self::Variable(program.types.find(ty).as_u32() as usize));
            }
            View::Arrow(from, to) => (Head::Arrow, vec![from, to]),
            View::Tuple(parts) => (Head::Tuple, parts.to_vec()),
            View::Row(_) | View::Forall(..) | View::Package(..) => return None,
            View::Data(data, arguments) => (named(program, data), arguments.to_vec()),
        };
        let parts = parts.into_iter().map(|part| Self::within(program, part, room));
        Some(Self::Compound(head, parts.collect::<Option<_>>()?))
    }

    pub fn new(head: Head, parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Compound(head, parts.into_iter().collect())
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Variable(_) => &[],
            Self::Compound(_, parts) => parts,
        }
    }
}

fn named(program: &Program, data: DataId) -> Head {
    Head::Named(data, program.data[data].name.as_str().into())
}
