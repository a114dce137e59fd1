//! Writing a type with the names that are in scope.

use super::builder::{Builder, require};
use super::edit::Edit;
use super::scope::{Binding, Meaning, Space, TypeFunction};
use super::types::{LABELS, label};
use crate::term::Term;
use crate::types::{Head, Label, Substitution, Type};

#[derive(Clone, Copy, PartialEq)]
pub enum Writing {
    /// A variable without a name is `_`.
    Annotation,
    /// Every variable needs a name.
    Declaration,
}

impl Builder {
    pub fn annotated(&mut self, term: Term, ty: &Type) -> Option<Term> {
        Some(term!["(", term, " : ", self.write(ty, Writing::Annotation)?, ")"])
    }

    pub fn write(&mut self, ty: &Type, writing: Writing) -> Option<Term> {
        let term = self.write_plainly(ty, writing)?;
        if label(ty).is_some() || !ty.1.is_empty() && self.chance(70) {
            return Some(term);
        }
        Some(self.offer(Edit::Type, term, |b, _| match b.new_type(1) {
            _ if b.chance(15) => Some(b.pick(&["'a", "_"]).into()),
            other => b.write(&other, writing),
        }))
    }

    fn write_plainly(&mut self, ty: &Type, writing: Writing) -> Option<Term> {
        // An abbreviation may have kept the variance that it had inside a functor.
        let needs_variance =
            writing == Writing::Declaration && ty.mentions(&|it| matches!(it, Head::Variable(_)));
        let is_declared = matches!(ty.0, Head::Declared(_));
        if is_declared || !needs_variance && self.chance(15) {
            let named = self.write_by_name(ty, writing, needs_variance);
            if is_declared || named.is_some() {
                return named;
            }
        }
        let parts =
            ty.1.iter().map(|part| self.write(part, writing)).collect::<Option<Vec<_>>>()?;
        Some(match ty.0 {
            Head::Variable(id) => match self.variable_name(id) {
                Some(name) => name.into(),
                None => (writing == Writing::Annotation).then(|| "_".into())?,
            },
            Head::Label(label) => term![self.label_term(label, ""), Term::Sequence(parts)],
            Head::Arrow => term!["(", Term::joined(parts, " -> "), ")"],
            Head::Tuple if !parts.is_empty() => term!["(", Term::joined(parts, " * "), ")"],
            head => applied(parts, Type(head, Vec::new()).to_string().into()),
        })
    }

    fn write_by_name(&mut self, ty: &Type, writing: Writing, wants_oldest: bool) -> Option<Term> {
        let arguments = |b: &Self, it: &Binding| {
            let Meaning::Type(TypeFunction { parameters, ty: body }, _) = &it.entry.meaning else {
                return None;
            };
            let mut chosen = Substitution::new();
            require(
                body.0 == ty.0 && !matches!(body.0, Head::Variable(id) if parameters.contains(&id)),
            )?;
            require(body.matches(ty, parameters, &mut chosen) && b.is_visible(it))?;
            let argument = |id| chosen.remove(id).filter(|ty| label(ty).is_none());
            parameters.iter().map(argument).collect::<Option<Vec<_>>>()
        };
        let (binding, arguments) = match wants_oldest {
            true => self.scope.iter().find_map(|it| Some((it.clone(), arguments(self, it)?)))?,
            false => self.find(arguments)?,
        };
        if binding.path.contains('(') {
            self.note("F(M).t");
        }
        let arguments =
            arguments.iter().map(|it| self.write(it, writing)).collect::<Option<_>>()?;
        Some(applied(arguments, self.reference(Edit::Type, Space::Type, &binding.path)))
    }

    /// `l:` or `?l:`, with the `tilde` before the first.
    pub fn label_term(&mut self, label: Label, tilde: &str) -> Term {
        let text = |label: Label| format!("{}{label}", if label.is_optional { "" } else { tilde });
        self.offer(Edit::Label, text(label), |b, _| {
            Some(match b.core.rng.u8(..3) {
                0 => "".into(),
                1 => text(Label { is_optional: !label.is_optional, ..label }).into(),
                _ => text(Label { name: b.pick(&LABELS), ..label }).into(),
            })
        })
    }
}

/// A type's name after its arguments or parameters.
pub fn applied(arguments: Vec<Term>, name: Term) -> Term {
    match arguments.len() {
        0 => name,
        1 => term![Term::Sequence(arguments), " ", name],
        _ => term!["(", Term::joined(arguments, ", "), ") ", name],
    }
}
