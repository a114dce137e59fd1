//! Terms with de Bruijn indices, from 0, for the variables of their λs.
//!
//! Free variables, and those that other forms bind, keep their names. Under a nameless λ a number
//! is written `#1`, to tell it from an index.

use crate::term::{Function, Kind, Pattern, Term};
use std::rc::Rc;
use stilt_syntax::tree::{Literal, Name};

/// The term as it is to be printed. Its parts are where they were.
pub fn nameless(term: &Term) -> Term {
    Binders::default().term(term, true)
}

/// Whether it is a parameter that [`nameless`] has left.
pub fn is_nameless(pattern: &Pattern) -> bool {
    pattern.as_variable().is_some_and(|name| name.text.is_empty())
}

#[derive(Default)]
struct Binders {
    /// Innermost last, each with how many nameless ones are outside it, if it is one itself.
    names: Vec<(Rc<str>, Option<usize>)>,
    depth: usize,
}

impl Binders {
    /// The function of `let f x = e` has no λ, so it may not `lose` its names.
    fn term(&mut self, term: &Term, lose: bool) -> Term {
        match &term.kind {
            Kind::Variable(name) => match self.names.iter().rfind(|entry| entry.0 == *name) {
                Some((_, Some(level))) => {
                    term.literal(Literal::Int((self.depth - level - 1) as i64))
                }
                _ => term.clone(),
            },
            Kind::Literal(Literal::Int(n @ 0..)) if self.depth > 0 => {
                term.with(Kind::Variable(format!("#{n}").into()))
            }
            Kind::Function(function @ Function { name: None, parameters, .. })
                if lose && parameters.iter().all(|it| it.as_variable().is_some()) =>
            {
                let names = parameters
                    .iter()
                    .filter_map(Pattern::as_variable)
                    .map(|name| name.text.clone());
                let body =
                    self.under(names.zip((self.depth..).map(Some)).collect(), &function.body, true);
                let unnamed = |name: &Name| Name { text: "".into(), ..*name };
                let parameters = parameters.iter().map(|it| it.rename(&unnamed)).collect();
                term.with(Kind::Function(Function { parameters, body, ..function.clone() }))
            }
            kind => {
                let bindings = if let Kind::Let(all, _) = kind { &all.bindings[..] } else { &[] };
                let mut has_parameters = bindings.iter().map(|binding| binding.has_parameters);
                term.map_scopes(|part, bound| {
                    let bound = bound.into_iter().map(|name| (name, None)).collect();
                    self.under(bound, part, has_parameters.next() != Some(true))
                })
            }
        }
    }

    fn under(&mut self, bound: Vec<(Rc<str>, Option<usize>)>, term: &Term, lose: bool) -> Term {
        let (count, depth) = (self.names.len(), self.depth);
        self.depth += bound.iter().filter(|entry| entry.1.is_some()).count();
        self.names.extend(bound);
        let term = self.term(term, lose);
        self.names.truncate(count);
        self.depth = depth;
        term
    }
}
