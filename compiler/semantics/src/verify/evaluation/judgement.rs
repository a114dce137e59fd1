//! A judgement about evaluation, as it is written.

use crate::term::{Environment, Names, Store, stores_agree};
use crate::verify::reader::{Reader, State};
use crate::verify::tree::Subject;
use stilt_syntax::answer::{Phrase, Read};
use stilt_syntax::question::{Arrow, Claim, Question};
use stilt_syntax::source::Span;

/// `Γ ⊢ ⟨e, σ⟩ → ⟨v, σ'⟩`, with any arrow.
pub struct Judgement {
    pub environment: Environment,
    pub subject: Subject,
    pub store: Store,
    pub arrow: Arrow,
    /// None for `e is a value`.
    pub result: Option<State>,
    pub phrase: Phrase,
}

/// The subject and the result of a judgement, in which some names are variables.
pub fn sides(
    reader: &mut Reader,
    question: &Question,
    opaque: &Names,
    place: Span,
) -> Read<(Subject, Option<State>)> {
    let subject = Subject::new(reader.subject(question, opaque)?, reader.line(place));
    match &question.claim {
        Some((Claim::Result(term, store), _)) => {
            Ok((subject, Some(reader.convert_state(term, store, opaque)?)))
        }
        _ => Ok((subject, None)),
    }
}

impl Judgement {
    /// The same, read again with some names as variables, if there are any.
    pub fn with_opaque(&self, opaque: &Names, reader: &mut Reader) -> Read<Option<Self>> {
        if opaque.is_empty() {
            return Ok(None);
        }
        let question = reader.phrases.judgement(reader.sources, &self.phrase)?;
        let store = reader.store(&question.store)?;
        let (subject, result) = sides(reader, &question, opaque, self.phrase.span())?;
        let (environment, phrase) = (self.environment.clone(), self.phrase.clone());
        Ok(Some(Self { environment, subject, store, arrow: self.arrow, result, phrase }))
    }

    /// A derivation that needs no store may leave it out on both sides.
    pub fn ignores_store(&self) -> bool {
        self.store.is_empty() && self.result.as_ref().is_none_or(|result| result.store.is_empty())
    }

    pub fn starts_from(&self, store: &Store) -> bool {
        self.ignores_store() || stores_agree(&self.store, store)
    }
}
