//! Checking `Γ ⊢ e : A`, and `Γ ⊢ e : A | E` with its unification.
//!
//! One set of rules serves both. Where a rule requires two types to be equal, the first unifies
//! them at once, with the written variables fixed. The second collects an equation.

mod context;
mod data;
mod equations;
mod generalise;
mod rules;
mod solving;
mod types;
mod unify;

pub use types::Types;

use super::brief::is_subject;
use super::fault::{Checked, Faults, Trouble};
use super::reader::{Reader, no_judgement};
use super::tree::{self, Judge, Premises, Subject};
use super::{Brief, Settings, abbreviate, meaning, rule_names};
use crate::constraints::unify::Equation;
use crate::convert::Converter;
use crate::declarations::words;
use crate::exercise::Exercise;
use crate::options::Rules;
use crate::print::{Notation, shortened};
use crate::rules::library::Library;
use crate::term::{Names, Term};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;
use stilt_syntax::Reading;
use stilt_syntax::answer::{Answer, Body, Phrase, Read};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::question::Claim;
use stilt_syntax::source::Sources;
use stilt_syntax::tree::{Item, ItemKind, Type};
use stilt_types::Typing;
use stilt_types::shape::Shape;
use types::Scheme;
use unify::{OWN, Unifier};

/// The most ways of using its rule that are tried for one node.
const MAX_TRIES: usize = 64;

pub struct Judgement {
    context: IndexMap<Rc<str>, Scheme, FxBuildHasher>,
    subject: Subject,
    ty: Shape,
    equations: Vec<Equation>,
}

struct Typist<'a> {
    reader: Reader<'a>,
    types: Types,
    system: System,
    /// The words of the whole term, and so the variables of its annotations.
    words: Option<Names>,
}

#[derive(Clone, Copy)]
struct System {
    rules: Rules,
    /// Nothing is generalised, and only ints are compared.
    is_simple: bool,
    /// Arithmetic is for ints and for floats.
    overloads: bool,
}

/// The use of a rule at one node.
struct Rule<'r> {
    types: &'r mut Types,
    system: System,
    notation: Notation,
    words: &'r Names,
    conclusion: &'r Judgement,
    given: &'r [Judgement],
    premises: Premises<'r>,
    /// The indices of the premises so far, in the order of the rule.
    taken: Vec<usize>,
    /// How many of them come before the names that the rule may generalise.
    right_sides: usize,
    unifier: Unifier,
    /// Those that the rule adds.
    equations: Vec<Equation>,
    next_variable: usize,
    /// What the variables of the term's annotations stand for.
    annotations: FxHashMap<String, usize>,
    /// At each point where the rule has a choice, which of how many ways it takes.
    choices: &'r mut Vec<(usize, usize)>,
    chosen: usize,
    number: Option<Shape>,
}

pub fn check(
    sources: &Sources,
    answer: Answer,
    rules: Rules,
    settings: Settings,
    brief: Brief,
    faults: &mut Faults,
) -> Read<()> {
    let Answer { definitions, body: Body::Tree(nodes, solving), reader } = answer else {
        return Ok(());
    };
    if settings.typing == Typing::Untyped {
        return Err(
            Diagnostic::error("--untyped has no typing rules").label(nodes[0].phrase.span(), "")
        );
    }
    let library = Library::beside(&definitions);
    let predefined = |name: &str| meaning(&library, name);
    let mut converter = Converter::new();
    converter.predefined = &predefined;
    let abbreviations = abbreviate(&mut converter, &definitions, None)?;
    let types = Types::new(&definitions, sources)?;
    let notation =
        Notation { de_bruijn: settings.options.de_bruijn, ..Notation::of(definitions.reading) };
    let reader = Reader::new(reader, converter, abbreviations, sources, notation, brief);
    let system = System {
        rules,
        is_simple: settings.typing == Typing::Simple,
        overloads: definitions.reading != Reading::Ml,
    };
    let mut typist = Typist { reader, types, system, words: None };
    tree::check(&mut typist, &nodes, brief, faults)?;
    match typist.read(&nodes[0].phrase)? {
        Some(root) => typist.solving(&root, &solving, faults),
        None => Ok(()),
    }
}

impl Typist<'_> {
    fn equations(&mut self, equations: &[(Type, Type)]) -> Read<Vec<Equation>> {
        equations
            .iter()
            .map(|(left, right)| Ok((self.types.written(left)?, self.types.written(right)?)))
            .collect()
    }
}

impl Judge for Typist<'_> {
    type Judgement = Judgement;
    type Hint = ();

    fn read(&mut self, phrase: &Phrase) -> Read<Option<Judgement>> {
        let question = self.reader.phrases.judgement(self.reader.sources, phrase)?;
        let infers = self.system.rules == Rules::Constraints;
        let form = if infers { "Γ ⊢ e : A | E" } else { "Γ ⊢ e : A" };
        let last = question.program.items.last().filter(|_| question.arrow.is_some() == infers);
        let Some(Item { kind: ItemKind::Judgement { context, ty, .. }, .. }) = last else {
            return Err(no_judgement(phrase.span(), form));
        };
        let (ty, equations) = match (&question.claim, ty) {
            (Some((Claim::Constraints(ty, equations), _)), _) => (ty, self.equations(equations)?),
            (_, Some(ty)) => (ty, vec![]),
            _ => return Ok(None),
        };
        let context = context
            .iter()
            .map(|(name, ty)| Ok((name.text.clone(), self.types.scheme(ty)?)))
            .collect::<Read<_>>()?;
        let term = self.reader.subject(&question, &Names::default())?;
        self.words.get_or_insert_with(|| words(&self.reader.notation.term(&term)));
        let subject = Subject::new(term, self.reader.line(phrase.span()));
        Ok(Some(Judgement { context, subject, ty: self.types.written(ty)?, equations }))
    }

    fn answers(&mut self, written: &Judgement, exercise: &Exercise) -> Read<bool> {
        let (mut given, mut own) = (IndexMap::<_, _, FxBuildHasher>::default(), vec![]);
        for (name, ty) in &exercise.given.context {
            given.insert(&name.text, self.types.scheme(ty)?.ty);
        }
        own.extend(given.keys().filter_map(|&name| Some(written.context.get(name)?.ty.clone())));
        let mut given: Vec<_> = given.into_values().collect();
        // The type and the equations of a tree of constraints are decided by its term.
        if let (Some(ty), Rules::Typing) = (&exercise.given.ty, self.system.rules) {
            given.push(self.types.written(ty)?);
            own.push(written.ty.clone());
        }
        let known =
            |name: &Rc<str>| exercise.given.context.iter().any(|entry| entry.0.text == *name);
        Ok(is_subject(&written.subject.term, &exercise.written)
            && written.context.keys().all(known)
            && Types::are_renamings(&own, &given))
    }

    fn check(
        &mut self,
        phrase: &Phrase,
        conclusion: &Judgement,
        _: &(),
        given: &[Judgement],
        _: &mut [()],
    ) -> Checked {
        let (mut choices, mut first) = (vec![], None::<(usize, Trouble)>);
        for _ in 0..MAX_TRIES {
            let mut rule = Rule {
                types: &mut self.types,
                system: self.system,
                notation: self.reader.notation,
                words: self.words.get_or_insert_default(),
                conclusion,
                given,
                premises: Premises::new(given.iter().map(|premise| &premise.subject)),
                taken: vec![],
                right_sides: 0,
                unifier: Unifier::new(OWN),
                equations: vec![],
                next_variable: OWN,
                annotations: FxHashMap::default(),
                choices: &mut choices,
                chosen: 0,
                number: None,
            };
            match rule.apply(&conclusion.subject.term) {
                Ok(names) => {
                    return rule_names::check(
                        &phrase.note,
                        rule_names::prefix(self.system.rules),
                        &names,
                    );
                }
                // The try that gets furthest is likely to be the one that was meant.
                Err(trouble) if first.as_ref().is_none_or(|first| first.0 < rule.taken.len()) => {
                    first = Some((rule.taken.len(), trouble))
                }
                Err(_) => {}
            }
            while choices.pop_if(|last| last.0 + 1 == last.1).is_some() {}
            let Some(last) = choices.last_mut() else { break };
            last.0 += 1;
        }
        first.map_or(Ok(()), |first| Err(first.1))
    }
}

impl Rule<'_> {
    fn infers(&self) -> bool {
        self.system.rules == Rules::Constraints
    }

    /// Gives the names of the rule.
    fn apply(&mut self, term: &Term) -> Checked<Vec<&'static str>> {
        let (names, ty) = self.rule(term)?;
        self.premises.finish()?;
        if self.infers() { self.conclude_equations(&ty) } else { self.conclude(&ty) }?;
        Ok(names)
    }

    fn conclude(&mut self, ty: &Shape) -> Checked {
        if self.unifier.unify(ty, &self.conclusion.ty)? {
            return Ok(());
        }
        let right = self.quote(ty)?;
        let cause = if self.given.is_empty() {
            "no rule gives this type"
        } else {
            "this type does not follow from the premises"
        };
        Err(Trouble::wrong(cause).answer(format!("the rule gives {right}")))
    }

    fn quote(&mut self, ty: &Shape) -> Checked<String> {
        let ty = self.unifier.resolve(ty)?;
        Ok(format!("`{}`", shortened(self.types.text(&ty))))
    }

    fn fresh(&mut self) -> Shape {
        self.next_variable += 1;
        Shape::Variable(self.next_variable - 1)
    }

    /// One of so many ways to go on. If the rule then fails, it is tried again with the next.
    fn choose(&mut self, ways: usize) -> usize {
        if self.chosen == self.choices.len() {
            self.choices.push((0, ways));
        }
        self.chosen += 1;
        self.choices[self.chosen - 1].0
    }

    /// The rule requires the type that is `found` for something to be the `wanted` one.
    fn require(
        &mut self,
        found: &Shape,
        wanted: &Shape,
        what: impl FnOnce(Notation) -> String,
    ) -> Checked {
        if self.infers() {
            self.equations.push((found.clone(), wanted.clone()));
            return Ok(());
        }
        if self.unifier.unify(found, wanted)? {
            return Ok(());
        }
        let (found, wanted) = (self.quote(found)?, self.quote(wanted)?);
        Err(Trouble::wrong(format!(
            "{} has the type {found}, which does not fit the rule",
            what(self.notation)
        ))
        .answer(format!("it needs {wanted}")))
    }
}
