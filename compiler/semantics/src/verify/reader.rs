//! From the phrases of an answer to terms.

use super::Brief;
use crate::abbreviations::Abbreviations;
use crate::convert::{Converter, within_size};
use crate::exercise::assumed;
use crate::print::{Notation, shortened};
use crate::term::{Names, Store, Term, agrees, stores_agree};
use std::cell::Cell;
use stilt_syntax::answer::{self, Phrase, Read};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::question::{Entries, Question};
use stilt_syntax::source::{Sources, Span};
use stilt_syntax::tree::Expr;

/// The most nodes, and the most tokens, of an answer that is marked. With abbreviations a short text
/// can stand for much, and the rest of a class is waiting.
const MAX_MARKED: usize = 4_000_000;

/// `e`, or `⟨e, σ⟩`
#[derive(Clone)]
pub struct State {
    pub term: Term,
    pub store: Store,
}

impl State {
    pub fn new(term: &Term, store: &Store) -> Self {
        Self { term: term.clone(), store: store.clone() }
    }

    /// Whether this, as it is written, is the true state.
    pub fn is(&self, term: &Term, store: &Store) -> bool {
        agrees(&self.term, term) && stores_agree(&self.store, store)
    }
}

pub fn quote(notation: Notation, term: &Term, store: &Store) -> String {
    format!("`{}`", shortened(notation.state(term, store).plain))
}

pub struct Reader<'a> {
    pub phrases: answer::Reader,
    pub converter: Converter<'a>,
    pub abbreviations: Abbreviations,
    pub sources: &'a Sources,
    pub notation: Notation,
    /// How many nodes its terms may still have.
    room: Cell<usize>,
}

impl<'a> Reader<'a> {
    pub fn new(
        mut phrases: answer::Reader,
        converter: Converter<'a>,
        abbreviations: Abbreviations,
        sources: &'a Sources,
        notation: Notation,
        brief: Brief,
    ) -> Self {
        let room = Cell::new(usize::MAX);
        if brief.exercise.is_some() {
            room.set(MAX_MARKED);
            phrases.limit(MAX_MARKED);
        }
        Self { phrases, converter, abbreviations, sources, notation, room }
    }

    fn counted(&self, term: Term) -> Read<Term> {
        let term = within_size(term)?;
        let too_many =
            || Diagnostic::error(format!("this answer has more than {MAX_MARKED} nodes"));
        self.room.set(self.room.get().checked_sub(term.size).ok_or_else(too_many)?);
        Ok(term)
    }

    pub fn line(&self, place: Span) -> u32 {
        self.sources.position(place).line
    }

    /// A line of a trace.
    pub fn state(&mut self, phrase: &Phrase) -> Read<State> {
        let (term, store) = self.phrases.state(self.sources, phrase)?;
        self.convert_state(&term, &store, &Names::default())
    }

    pub fn convert_state(&mut self, term: &Expr, store: &Entries, assumed: &Names) -> Read<State> {
        let store = self.store(store)?;
        let term = self.converter.term(term)?;
        Ok(State { term: self.resolve(&term, assumed)?, store })
    }

    pub fn store(&mut self, entries: &Entries) -> Read<Store> {
        let cells = self.converter.store(entries)?;
        cells.iter().map(|cell| self.counted(self.abbreviations.expand(cell))).collect()
    }

    /// The term that a judgement is about. The `opaque` names are variables, as are those before `⊢`.
    pub fn subject(&mut self, question: &Question, opaque: &Names) -> Read<Term> {
        let assumed: Names = assumed(question).chain(opaque).cloned().collect();
        self.converter.assume(&assumed);
        let term = self.converter.program(&question.program)?;
        self.resolve(&term, &assumed)
    }

    /// Gives their meanings to the free names that are not `assumed`.
    fn resolve(&self, term: &Term, assumed: &Names) -> Read<Term> {
        let term = self
            .converter
            .resolve(term, |name| assumed.contains(name) || self.abbreviations.has(name));
        self.counted(self.abbreviations.expand_but(&term, |name| assumed.contains(name)))
    }
}

pub fn no_judgement(place: Span, form: &str) -> Diagnostic {
    Diagnostic::error(format!("expected a judgement of the form `{form}`")).label(place, "").hint(
        "each line of a tree is one; a side condition or a remark goes in a comment, `(* … *)`",
    )
}
