//! Taking a premise: its context must be the conclusion's, with the names that the rule binds.

use super::types::Scheme;
use super::{Judgement, Rule};
use crate::print::shortened;
use crate::term::substitute::variables;
use crate::term::{Names, Term};
use crate::verify::fault::{Checked, Trouble};
use crate::verify::tree::Renaming;
use std::rc::Rc;
use stilt_types::shape::Shape;

/// A name that a rule adds to the context.
#[derive(Clone)]
pub struct Binder {
    pub name: Rc<str>,
    pub ty: Shape,
    pub generality: Generality,
}

/// Which schemes a name may have besides its plain type.
#[derive(Clone)]
pub enum Generality {
    None,
    /// Those that generalise it. If its right side is expansive, this is the type of the whole of that.
    Let(Option<Shape>),
    /// That of its annotation, inside its own definition.
    Declared(Scheme),
}

impl Binder {
    pub fn plain(name: &Rc<str>, ty: Shape) -> Self {
        Self { name: name.clone(), ty, generality: Generality::None }
    }
}

/// Without those that later ones hide.
fn visible(binders: &[Binder]) -> Vec<&Binder> {
    let mut seen = Names::default();
    let mut visible: Vec<_> =
        binders.iter().rev().filter(|it| seen.insert(it.name.clone())).collect();
    visible.reverse();
    visible
}

impl<'r> Rule<'r> {
    /// The premise about a term under some binders, and what it calls each of those.
    pub(super) fn find(&self, term: &Term, binders: &[Binder]) -> Option<(usize, Renaming)> {
        let (binders, names) =
            (visible(binders), Vec::from_iter(binders.iter().map(|it| it.name.clone())));
        let fits = |at: usize, renaming: &Renaming| {
            let premise = &self.given[at];
            self.difference(premise, &self.names_in(premise, &binders, renaming)).is_none()
        };
        self.premises.find(term, &names, fits)
    }

    /// A binder that the term does not use may have any name that is new in the context. With de Bruijn
    /// indices it may have hidden an equal entry, and then it has none.
    fn names_in<'b>(
        &self,
        premise: &Judgement,
        binders: &[&'b Binder],
        renaming: &Renaming,
    ) -> Vec<(&'b Binder, Rc<str>)> {
        let (outer, used) = (&self.conclusion.context, variables([&premise.subject.term]));
        let is_new = |name: &Rc<str>| {
            !used.contains(name)
                && premise.context.get(name).is_some_and(|it| outer.get(name) != Some(it))
        };
        let is_kept = |binder: &Binder| {
            is_new(&binder.name) && renaming.iter().all(|pair| pair.0 != binder.name)
        };
        let is_spare = |name: &&Rc<str>| {
            is_new(name) && !binders.iter().any(|it| it.name == **name && is_kept(it))
        };
        let mut spare = premise.context.keys().filter(is_spare);
        let names = binders.iter().filter_map(|&binder| {
            let name = match renaming.iter().find(|pair| pair.0 == binder.name) {
                Some((_, new)) => new,
                None if is_kept(binder) => &binder.name,
                None => spare.next().or(Some(&binder.name).filter(|_| !self.notation.de_bruijn))?,
            };
            Some((binder, name.clone()))
        });
        names.collect()
    }

    /// How a premise's context differs from the conclusion's with some names `bound`.
    fn difference(&self, premise: &Judgement, bound: &[(&Binder, Rc<str>)]) -> Option<String> {
        let bound: Vec<_> = bound.iter().map(|it| &it.1).collect();
        let (outer, inner) = (&self.conclusion.context, &premise.context);
        if let Some(name) = bound.iter().find(|name| !inner.contains_key(**name)) {
            return Some(format!("is not extended with `{name}`"));
        }
        let mut names = outer.keys().chain(inner.keys()).filter(|name| !bound.contains(name));
        names.find_map(|name| match (outer.get(name), inner.get(name)) {
            (Some(_), None) => Some(format!("lacks `{name}`")),
            (None, Some(_)) => Some(format!("has `{name}`, which the rule does not put there")),
            (old, new) => (old != new).then(|| format!("changes the type of `{name}`")),
        })
    }

    /// The type that a premise gives a term.
    pub(super) fn premise(&mut self, term: &Term) -> Checked<Shape> {
        self.premise_under(term, &[])
    }

    pub(super) fn premise_under(&mut self, term: &Term, all: &[Binder]) -> Checked<Shape> {
        let (index, renaming) =
            self.find(term, all).ok_or_else(|| self.premises.missing(term, self.notation))?;
        let (premise, mut binders) = (&self.given[index], visible(all));
        // Which of the unused binders have lost their names does not show.
        if self.names_in(premise, &binders, &renaming).len() < binders.len() {
            binders
                .retain(|it| renaming.iter().any(|pair| pair.0 == it.name) || self.choose(2) == 0);
        }
        let (names, line) = (self.names_in(premise, &binders, &renaming), premise.subject.line);
        if let Some(cause) = self.difference(premise, &names) {
            let right = self.context_text(&names)?;
            return Err(Trouble::wrong(format!("the context on line {line} {cause}"))
                .answer(format!("it should be `{right}`")));
        }
        let schemes = names.iter().map(|(binder, name)| (binder, name, &premise.context[name]));
        let (plain, general): (Vec<_>, Vec<_>) = schemes.partition(|it| it.2.count == 0);
        if self.infers() {
            self.require_fresh(
                &Vec::from_iter(plain.iter().map(|it| (it.0.ty.clone(), it.2.ty.clone()))),
                line,
            )?;
        }
        for (binder, name, scheme) in plain {
            self.require(&scheme.ty, &binder.ty, |_| {
                format!("in the context on line {line}, `{name}`")
            })?;
        }
        for (binder, name, scheme) in general {
            self.require_scheme(binder, scheme)
                .map_err(|cause| cause.about(&format!("on line {line}, `{name}`")))?;
        }
        self.premises.take(index);
        self.taken.push(index);
        Ok(premise.ty.clone())
    }

    /// A premise that must have this type.
    pub(super) fn expect(&mut self, term: &Term, binders: &[Binder], wanted: &Shape) -> Checked {
        let found = self.premise_under(term, binders)?;
        self.require(&found, wanted, |notation| format!("the premise {}", notation.quote(term)))
    }

    fn context_text(&mut self, bound: &[(&Binder, Rc<str>)]) -> Checked<String> {
        let outer =
            self.conclusion.context.iter().filter(|entry| bound.iter().all(|it| it.1 != *entry.0));
        let mut entries: Vec<_> =
            outer.map(|(name, scheme)| (name, self.types.scheme_text(scheme))).collect();
        for (binder, name) in bound {
            let ty = self.unifier.resolve(&binder.ty)?;
            entries.push((name, self.types.text(&ty)));
        }
        let entries: Vec<_> = entries
            .into_iter()
            .map(|(name, ty)| format!("{} : {ty}", self.notation.name(name)))
            .collect();
        Ok(if entries.is_empty() { "∅".into() } else { shortened(entries.join(", ")) })
    }
}
