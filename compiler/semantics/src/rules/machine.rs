//! What an evaluation has besides its term.

use super::library::Library;
use super::order::matched_tuples;
use crate::fault::Fault;
use crate::term::{Kind, Pattern, Store, Term};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use stilt_syntax::Reading;
use stilt_syntax::source::{Location, Sources, Span};
use stilt_syntax::tree::Literal;

/// Which redex a step contracts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Call by value, in the order of the file's language, and never under a λ.
    #[default]
    Value,
    /// Call by name: nothing is evaluated before it is needed, and never under a λ.
    Name,
    /// The leftmost outermost, also under a λ.
    Normal,
    /// The leftmost innermost, also under a λ.
    Applicative,
}

impl Strategy {
    /// Whether it never reduces under a λ.
    pub fn is_weak(self) -> bool {
        matches!(self, Self::Value | Self::Name)
    }

    /// What a term is once it has no step to take.
    pub(crate) fn result(self) -> &'static str {
        if self.is_weak() { "a value" } else { "a normal form" }
    }
}

#[derive(Clone, Copy)]
pub struct Ints {
    /// They have 63 bits.
    pub as_ocaml: bool,
    /// One that does not fit wraps around.
    pub wrap: bool,
}

impl Ints {
    /// By default they `wrap` in OCaml alone.
    pub fn of(reading: Reading, wrap: Option<bool>) -> Self {
        let as_ocaml = reading == Reading::Ml;
        Self { as_ocaml, wrap: wrap.unwrap_or(as_ocaml) }
    }
}

/// Whether a term has any word of exceptions.
pub fn is_about_exceptions(term: &Term) -> bool {
    let names = ["raise", "raise_notrace", "failwith", "invalid_arg", "assert"];
    term.find(&|part| part.kind.is_handler() || names.iter().any(|name| part.is_predefined(name)))
        .is_some()
}

#[derive(Clone)]
pub struct Machine<'a> {
    pub strategy: Strategy,
    pub ints: Ints,
    /// The tuples that OCaml evaluates from the left: see [`super::order::matched_tuples`].
    pub matched_tuples: Rc<FxHashSet<Span>>,
    /// An operation that fails gives `raise v`. In a term with no word of exceptions it just stops.
    pub shows_exceptions: bool,
    /// A function that the program defines stays a name.
    pub keeps_names: bool,
    /// `λx. f x` is a redex.
    pub has_eta: bool,
    /// An int that meets a float is a literal that stands for one, in a term that has not been typed.
    pub mixes_numbers: bool,
    pub library: &'a Library,
    pub sources: &'a Sources,
    pub store: Rc<Store>,
    /// The functions that have stayed names.
    pub definitions: Rc<Vec<Defined>>,
    /// How many calls of the library enclose this evaluation, each of which is one step.
    pub depth: usize,
}

#[derive(Clone)]
pub struct Defined {
    pub function: Term,
    /// Those of its λs that stand directly inside each other.
    pub parameters: Vec<Pattern>,
    pub is_recursive: bool,
}

/// A use of an axiom.
pub struct Step {
    pub rule: &'static str,
    pub result: Term,
    pub effect: Effect,
}

pub enum Effect {
    None,
    /// It changes nothing, but what it gives depends on when it is taken.
    Timely,
    /// At a new location, if that is the next.
    Write(usize, Term),
    Print(Rc<[u8]>),
    Define(Vec<Defined>),
}

impl Step {
    pub fn pure(rule: &'static str, result: Term) -> Self {
        Self { rule, result, effect: Effect::None }
    }
}

impl<'a> Machine<'a> {
    /// For call by value, with nothing in its store.
    pub fn new(library: &'a Library, sources: &'a Sources, ints: Ints) -> Self {
        Self {
            strategy: Strategy::Value,
            ints,
            matched_tuples: Rc::default(),
            shows_exceptions: true,
            keeps_names: false,
            has_eta: false,
            mixes_numbers: false,
            library,
            sources,
            store: Rc::default(),
            definitions: Rc::default(),
            depth: 0,
        }
    }

    /// The same machine, about to evaluate a term.
    pub fn at(&self, term: &Term, store: &Store) -> Self {
        let matched_tuples =
            if self.ints.as_ocaml { matched_tuples(term) } else { FxHashSet::default() };
        Self { matched_tuples: matched_tuples.into(), store: store.clone().into(), ..self.clone() }
    }

    /// Gives what is printed.
    pub fn perform(&mut self, effect: Effect) -> Option<Rc<[u8]>> {
        match effect {
            Effect::None | Effect::Timely => {}
            Effect::Write(index, value) if index == self.store.len() => {
                Rc::make_mut(&mut self.store).push(value)
            }
            Effect::Write(index, value) => Rc::make_mut(&mut self.store)[index] = value,
            Effect::Print(text) => return Some(text),
            Effect::Define(functions) => Rc::make_mut(&mut self.definitions).extend(functions),
        }
        None
    }

    pub fn store_size(&self) -> usize {
        self.store.iter().map(|value| value.size).sum()
    }

    /// The exception that a fault of this term is, if it is one and they are shown.
    pub fn exception(&self, fault: &Fault, term: &Term) -> Option<Term> {
        match fault {
            Fault::Raised(exception) => Some(self.library.qualify(exception)),
            Fault::NoMatch => Some(self.failure("Match_failure", term)),
            _ => None,
        }
        .filter(|_| self.shows_exceptions)
    }

    /// An exception that holds the position of a term.
    pub(super) fn failure(&self, name: &str, term: &Term) -> Term {
        let Location { file, line, column } = self.sources.location(term.span);
        let place = [
            Literal::String(file.as_bytes().into()),
            Literal::Int(line.into()),
            Literal::Int(column.into()),
        ];
        let place = term.with(Kind::Tuple(place.map(|part| term.literal(part)).into()));
        self.library.qualify(&term.construct(name, Some(place)))
    }
}
