//! Definitions as abbreviations: a name stands for its text, and writing that out is no step.

use super::rules::binding::defined;
use super::term::substitute::{substitute, variables};
use super::term::{Environment, Kind, MAX_SIZE, Term};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Default)]
pub struct Abbreviations(FxHashMap<Rc<str>, Term>);

impl Abbreviations {
    /// Those that a program starts with, and the rest of it with them written out. They end before a
    /// definition that allocates, since its copies would each do so.
    pub fn of(program: &Term) -> (Self, Term) {
        Self::with(program, |_| None)
    }

    /// As `of`, where `keep` may give some other meanings to the names of a `let … in ()`.
    pub fn with(
        program: &Term,
        mut keep: impl FnMut(&Term) -> Option<Environment>,
    ) -> (Self, Term) {
        let (mut all, mut rest) = (Self::default(), program);
        while let Kind::Let(definition, body) = &rest.kind
            && definition.is_top_level
            && let alone = all.expand(&rest.with(Kind::Let(definition.clone(), body.unit())))
            && let Kind::Let(definition, _) = &alone.kind
            && alone.size <= MAX_SIZE
            && !definition.values().any(allocates)
            && let values = Vec::from_iter(definition.values().cloned())
            && let Some(bound) = keep(&alone).or_else(|| defined(definition, &values, &vec![]).ok())
        {
            all.0.extend(bound);
            rest = body;
        }
        let rest = all.expand(rest);
        (all, rest)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn expand(&self, term: &Term) -> Term {
        self.expand_but(term, |_| false)
    }

    /// The names that a context `binds` stay.
    pub fn expand_but(&self, term: &Term, binds: impl Fn(&str) -> bool) -> Term {
        if self.0.is_empty() {
            return term.clone();
        }
        let used = variables([term]).into_iter().filter(|name| !binds(name));
        substitute(
            term,
            used.filter_map(|name| Some((name.clone(), self.0.get(&name)?.clone()))).collect(),
        )
    }
}

fn allocates(term: &Term) -> bool {
    let is_new = |part: &Term| {
        part.is_predefined("ref")
            || matches!(&part.kind, Kind::Record(_, all) if all[0].0.in_mutable_record)
    };
    !term.is_value && term.find(&is_new).is_some()
}
