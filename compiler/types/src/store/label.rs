//! The labels of arrows. Only the checker sees them: a [`View`] has none.

use super::{Head, Kind, TypeId, Types, View};
use crate::data::DataId;

/// The name of a label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LabelName(u32);

/// How a function takes its argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Positional,
    Required(LabelName),
    /// The type of the parameter is an option.
    Optional(LabelName),
    /// By this label in a call that has it, and otherwise by position.
    Lenient(LabelName),
}

impl Label {
    pub fn name(self) -> Option<LabelName> {
        match self {
            Self::Positional => None,
            Self::Required(name) | Self::Optional(name) | Self::Lenient(name) => Some(name),
        }
    }

    pub fn is_optional(self) -> bool {
        matches!(self, Self::Optional(_))
    }

    pub fn takes_positional(self) -> bool {
        matches!(self, Self::Positional | Self::Lenient(_))
    }

    /// Whether arrows with the two labels can be one type.
    pub fn fits(self, other: Self) -> bool {
        match (self, other) {
            (Self::Lenient(a), Self::Required(b)) | (Self::Required(a), Self::Lenient(b)) => a == b,
            _ => self == other || self.takes_positional() && other.takes_positional(),
        }
    }
}

impl Types {
    pub(crate) fn label_name(&mut self, text: &str) -> LabelName {
        self.label_ids.get(text).copied().unwrap_or_else(|| {
            let name = LabelName(self.label_names.len() as u32);
            self.label_names.push(text.into());
            self.label_ids.insert(text.into(), name);
            name
        })
    }

    pub(crate) fn label_text(&self, name: LabelName) -> &str {
        &self.label_names[name.0 as usize]
    }

    pub(crate) fn labelled_arrow(
        &mut self,
        label: Label,
        parameter: TypeId,
        result: TypeId,
    ) -> TypeId {
        self.compound(Head::Arrow(label), &[parameter, result])
    }

    /// The label, the parameter and the result of a function's type.
    pub(crate) fn as_arrow(&self, ty: TypeId) -> Option<(Label, TypeId, TypeId)> {
        let Kind::Compound(Head::Arrow(label), run) = self.nodes[self.find(ty)].kind else {
            return None;
        };
        let sides = run.of(&self.parts);
        Some((label, sides[0], sides[1]))
    }

    /// As `as_arrow`, for each parameter that a function is known to have.
    pub(crate) fn arrows(&self, ty: TypeId) -> impl Iterator<Item = (Label, TypeId, TypeId)> {
        std::iter::successors(self.as_arrow(ty), |arrow| self.as_arrow(arrow.2))
    }

    /// What a function gives once it has all the arguments that it is known to take.
    pub(crate) fn final_result(&self, ty: TypeId) -> TypeId {
        self.arrows(ty).last().map_or(ty, |arrow| arrow.2)
    }

    /// The `T` of `l:T` or `?l:T`, given the type of the parameter.
    pub(crate) fn as_written(&self, label: Label, parameter: TypeId) -> TypeId {
        match self.view(parameter) {
            View::Data(DataId::OPTION, &[inner]) if label.is_optional() => inner,
            _ => parameter,
        }
    }
}
