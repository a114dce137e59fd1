//! The labels of arrows. Only the checker sees them: a [`View`] has none.

use super::{Head, Kind, MAX_DEPTH, TypeId, Types, View};
use crate::data::DataId;

/// The name of a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LabelName(u32);

/// How a function takes its argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Positional,
    Required(LabelName),
    /// The type of the parameter is an option.
    Optional(LabelName),
}

impl Label {
    pub fn name(self) -> Option<LabelName> {
        match self {
            Self::Positional => None,
            Self::Required(name) | Self::Optional(name) => Some(name),
        }
    }

    pub fn is_optional(self) -> bool {
        matches!(self, Self::Optional(_))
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

    /// The type of an unknown function that is called. Its real order of parameters is yet to be
    /// seen, so other calls must keep this one, until it is unified with an ordinary arrow.
    pub(crate) fn guessed_arrow(
        &mut self,
        label: Label,
        parameter: TypeId,
        result: TypeId,
    ) -> TypeId {
        let arrow = self.labelled_arrow(label, parameter, result);
        self.nodes[arrow].is_guessed = true;
        arrow
    }

    pub(crate) fn is_guessed(&self, function: TypeId) -> bool {
        self.nodes[self.find(function)].is_guessed
    }

    /// Takes note that a function of this type has been written.
    pub(crate) fn confirm(&mut self, function: TypeId) {
        let arrow = self.find(function);
        self.nodes[arrow].is_guessed = false;
    }

    /// The label, the parameter and the result of a function's type.
    pub(crate) fn as_arrow(&self, ty: TypeId) -> Option<(Label, TypeId, TypeId)> {
        let Kind::Compound(Head::Arrow(label), run) = self.nodes[self.resolve(ty)].kind else {
            return None;
        };
        let sides = run.of(&self.parts);
        Some((label, sides[0], sides[1]))
    }

    /// As `as_arrow`, for each parameter that a function is known to have.
    pub(crate) fn arrows(&self, ty: TypeId) -> impl Iterator<Item = (Label, TypeId, TypeId)> {
        // An equation may make a function its own result.
        std::iter::successors(self.as_arrow(ty), |arrow| self.as_arrow(arrow.2))
            .take(MAX_DEPTH as usize)
    }

    /// What a function gives once it has all the arguments that it is known to take.
    pub fn final_result(&self, ty: TypeId) -> TypeId {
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
