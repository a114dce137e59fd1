//! Small changes to a well-typed program. Many make it ill typed, and OCaml says which.
//!
//! The kind of edit is chosen first. Each form then offers its edits of that kind, and one is made.

use super::binding::{EXPANSIVE, NON_EXPANSIVE};
use super::builder::{Builder, require};
use super::scope::{Meaning, Space};
use super::types::Kind;
use super::writing::Writing;
use crate::term::Term;
use crate::types::{Head, Type};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// Another value in scope.
    Variable,
    /// Another type.
    Type,
    /// Another module or signature, or one that is no longer a path.
    Module,
    /// Another label, or none.
    Label,
    /// Another constructor or field.
    Member,
    /// An item or a specification is dropped, doubled or moved.
    Item,
    /// The same for an argument, a parameter or a component.
    Argument,
    /// The same for a constructor or a field in a declaration, or `mutable` comes or goes.
    Declaration,
    /// A signature says less about a type, or more.
    Abstraction,
    Variance,
    /// An expression may become expansive.
    Expansion,
    /// A value with a weak type is used at a second type.
    Instance,
    /// A type may leave its scope.
    Escape,
    /// A recursive name may be used too early.
    Recursion,
}

pub const EDITS: [Edit; 14] = [
    Edit::Variable,
    Edit::Type,
    Edit::Module,
    Edit::Label,
    Edit::Member,
    Edit::Item,
    Edit::Argument,
    Edit::Declaration,
    Edit::Abstraction,
    Edit::Variance,
    Edit::Expansion,
    Edit::Instance,
    Edit::Escape,
    Edit::Recursion,
];

/// Puts the term in place of `#`.
pub fn fill(template: &str, term: Term) -> Term {
    let (before, after) = template.split_once('#').unwrap();
    term!["(", before, term, after, ")"]
}

impl Builder {
    /// Offers `change` in place of the term, if the program is to have this kind of edit.
    pub fn offer(
        &mut self,
        edit: Edit,
        term: impl Into<Term>,
        change: impl FnOnce(&mut Self, Term) -> Option<Term>,
    ) -> Term {
        let (term, mut edited) = (term.into(), None);
        if self.edit == Some(edit) {
            // Nothing that the change does may affect the rest of the program.
            let steps = self.steps;
            self.edit = None;
            self.attempt(|b| {
                edited = change(b, term.clone());
                None::<()>
            });
            (self.edit, self.steps) = (Some(edit), steps);
        }
        match edited {
            Some(edited) => Term::Editable { term: Box::new(term), edited: Box::new(edited) },
            None => term,
        }
    }

    /// Offers one of some texts.
    pub fn offer_one_of(&mut self, edit: Edit, term: impl Into<Term>, texts: &[&str]) -> Term {
        self.offer(edit, term, |b, _| Some(b.pick(texts).into()))
    }

    /// Joins terms, and offers to drop, double or swap some.
    pub fn series(&mut self, edit: Edit, mut terms: Vec<Term>, separator: &str) -> Term {
        if self.edit != Some(edit) {
            return Term::joined(terms, separator);
        }
        self.offer(edit, Term::joined(terms.clone(), separator), |b, _| {
            let (one, other) =
                (b.core.rng.choice(0..terms.len())?, b.core.rng.usize(..terms.len()));
            match b.core.rng.u8(..3) {
                0 if terms.len() > 1 => _ = terms.remove(one),
                1 if one != other => terms.swap(one, other),
                _ => terms.insert(other, terms[one].clone()),
            }
            Some(Term::joined(terms, separator))
        })
    }

    /// Offers another name of the same space.
    pub fn reference(&mut self, edit: Edit, space: Space, path: &str) -> Term {
        self.offer(edit, path, |b, _| {
            // A namesake in another module is the likeliest to come close.
            let namesake = b.chance(50).then(|| path.rsplit('.').next().unwrap());
            let other = |name: Option<&str>, b: &mut Self| {
                b.find(|_, it| {
                    let is_named = name.is_none_or(|name| name == it.entry.name);
                    require(it.entry.space() == space && is_named && it.path != path)
                })
            };
            Some(other(namesake, b).or_else(|| other(None, b))?.0.path.as_str().into())
        })
    }

    /// A use of a value. What it offers instead often has a type of the same shape.
    pub fn variable_term(&mut self, path: &str, ty: &Type) -> Term {
        if self.edit != Some(Edit::Variable) || self.chance(50) {
            return self.reference(Edit::Variable, Space::Value, path);
        }
        self.offer(Edit::Variable, path, |b, _| {
            let similar = b.find(|_, it| require(it.value()?.ty.0 == ty.0 && it.path != path))?;
            Some(similar.0.path.as_str().into())
        })
    }

    /// A constructor or a field. It offers another, or the same without its module.
    pub fn member(&mut self, path: &str) -> Term {
        self.offer(Edit::Member, path, |b, _| {
            let name = path.rsplit('.').next().unwrap();
            if name != path && b.chance(40) {
                return Some(name.into());
            }
            let is_field = name.starts_with(char::is_lowercase);
            let (binding, names) = b.find(|b, it| match &it.entry.meaning {
                Meaning::Exception(_) if !is_field => Some(vec![it.entry.name.clone()]),
                Meaning::Type(function, Some(_)) => {
                    let kind = b.kind(&function.ty);
                    (matches!(kind, Kind::Record(_)) == is_field).then(|| kind.member_names())
                }
                _ => None,
            })?;
            Some(term![binding.prefix(), b.pick(&names)])
        })
    }

    /// Offers to put the expression in a form that may or may not be expansive.
    pub fn expandable(&mut self, term: Term) -> Term {
        self.offer(Edit::Expansion, term, |b, term| {
            let forms = if b.chance(70) { EXPANSIVE } else { NON_EXPANSIVE };
            Some(fill(b.pick(forms), term))
        })
    }

    /// Offers to store a value of a recent type in an older reference, before the statement.
    pub fn leaky(&mut self, statement: Term) -> Term {
        self.offer(Edit::Escape, statement, |b, statement| {
            let leak = b.core.rng.choice(b.leaks.clone())?;
            Some(term!["(", leak, " := ", b.recent_witness()?, "; ", statement, ")"])
        })
    }

    /// An expression whose type mentions one that was named lately.
    pub fn recent_witness(&mut self) -> Option<Term> {
        let rigid = self.variables.iter().rev().find_map(|it| it.1.clone());
        let name = match rigid.filter(|_| self.chance(50)) {
            Some(name) => name.into(),
            None => {
                let ty = self.named_type(0)?;
                require(ty.mentions(&|head| matches!(head, Head::Declared(_))) || self.chance(30))?;
                self.write(&ty, Writing::Annotation)?
            }
        };
        Some(term!["([] : ", name, " list)"])
    }
}
