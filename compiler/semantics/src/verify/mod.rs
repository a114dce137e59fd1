//! `stilt verify`: checking a trace or a tree that somebody has written.
//!
//! Each step is checked against the line before it, and each node against its own premises, as they
//! are written. Nothing is derived, so one slip is one fault, and Stilt's own answers are judged like
//! any other. What this shares with the rules is the axioms, and each strategy's choice of redex.

mod brief;
mod evaluation;
mod fault;
mod json;
mod reader;
mod rule_names;
mod slips;
mod trace;
mod tree;
mod typing;

pub use fault::Fault;
pub(crate) use {brief::Brief, reader::State, rule_names::prefix, slips::by, typing::Types};

use super::abbreviations::Abbreviations;
use super::convert::Converter;
use super::declarations::drop_declarations;
use super::exercise::{Exercise, add_earlier, assumed};
use super::options::{Options, Rules};
use super::print::Notation;
use super::rules::library::Library;
use super::rules::machine::{Ints, Machine, Strategy};
use super::term::substitute::{names, variables};
use super::term::{Global, Kind, Names, Term};
use fault::Faults;
use reader::Reader;
use serde::Serialize;
use slips::Searches;
use stilt_syntax::Surroundings;
use stilt_syntax::answer::{Answer, Body, Expected, Link, Read, Single};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::question::{Arrow, Claim, Question};
use stilt_syntax::source::{FileId, Sources};
use stilt_syntax::tree::{Item, ItemKind, Program};
use stilt_types::Typing;

/// What an answer is held to.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// As for a trace or a derivation. Unless it is `guarded`, a trace may end at the limit.
    pub options: Options,
    /// By default, the form of the answer chooses them.
    pub rules: Option<Rules>,
    pub typing: Typing,
    /// Whether an int that does not fit wraps around. By default it does in OCaml alone.
    pub wrap: Option<bool>,
    /// A fault does not say what would be right.
    pub hides_answers: bool,
}

#[derive(Serialize)]
pub struct Verdict {
    pub correct: bool,
    /// In the order of their lines.
    pub faults: Vec<Fault>,
    /// What has been checked, such as `3 steps`.
    #[serde(skip)]
    pub extent: String,
}

/// Why an answer is neither right nor wrong.
pub enum Refusal {
    Unreadable(Diagnostic),
    /// The term that it evaluates has these errors.
    IllTyped(Vec<Diagnostic>),
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Self {
        Self::Unreadable(error)
    }
}

impl Verdict {
    /// Each fault with its line, and then a summary.
    pub fn to_text(&self, sources: &Sources, colour: bool) -> String {
        let faults: String =
            self.faults.iter().map(|fault| fault.diagnostic.render(sources, colour)).collect();
        match self.faults.len() {
            0 => format!("correct: {}\n", self.extent),
            number => format!("{faults}wrong: {} in {}\n", count(number, "fault"), self.extent),
        }
    }

    /// `{"correct", "faults": [{"line", "message"}]}`
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("every key is a string") + "\n"
    }
}

/// The answer in a file may use the `earlier` items.
pub fn verify(
    sources: &mut Sources,
    file: FileId,
    around: &dyn Surroundings,
    earlier: Vec<Item>,
    settings: Settings,
) -> Result<Verdict, Refusal> {
    check(sources, file, around, earlier, settings, Brief::default())
}

/// As `verify`, for an answer that is held to a brief.
pub(crate) fn check(
    sources: &mut Sources,
    file: FileId,
    around: &dyn Surroundings,
    earlier: Vec<Item>,
    settings: Settings,
    brief: Brief,
) -> Result<Verdict, Refusal> {
    let translation = json::translate(sources, file)?;
    let is_tree = translation.as_ref().map_or(settings.rules.is_some(), |it| it.is_tree);
    let expected = Expected { around, is_rule: &rule_names::is_rule, is_tree };
    let mut answer =
        Answer::read(sources, translation.as_ref().map_or(file, |it| it.file), &expected)?;
    let (mut question, rules) = first_question(sources, &mut answer, settings.rules)?;
    if brief.exercise.is_some() {
        drop_declarations(sources, &mut answer.definitions, &earlier)?;
        if let (Body::Tree(nodes, _), None) = (&answer.body, settings.rules) {
            let error = Diagnostic::error("this is a tree, and the exercise asks for steps");
            return Err(error.label(nodes[0].phrase.span(), "").into());
        }
    }
    if !earlier.is_empty() {
        let used = free_names(sources, &mut answer)?;
        add_earlier(earlier, &mut answer.definitions, |name| used.contains(name))?;
    }
    question.program.items.splice(..0, answer.definitions.items.clone());
    let mut faults = Faults::default();
    let extent = match (&answer.body, rules) {
        (Body::Trace(steps), _) => {
            count(steps[1..].iter().filter(|it| it.link != Link::Same).count(), "step")
        }
        (Body::Tree(nodes, _), _) => count(tree::size(nodes), "judgement"),
    };
    match rules {
        Some(rules @ (Rules::Typing | Rules::Constraints)) => {
            typing::check(sources, answer, rules, settings, brief, &mut faults)?
        }
        _ => evaluate(sources, answer, question, rules, settings, brief, &mut faults)?,
    }
    if brief.exercise.is_some() {
        faults.leave_out(slips::SEVERAL);
    }
    let locate = |span| translation.as_ref().map_or(span, |it| it.origin(span));
    let faults = faults.finish(sources, settings.hides_answers, locate);
    Ok(Verdict { correct: faults.is_empty(), faults, extent })
}

/// Whether a text reads as a trace of several steps, or a tree of several judgements, right or wrong.
pub fn is_answer(sources: &Sources, file: FileId) -> bool {
    let has_sign =
        ["⇝", "~>", "⇓", "⊢", "|-"].iter().any(|sign| sources.file(file).text.contains(sign));
    let expected = Expected { around: &(), is_rule: &rule_names::is_rule, is_tree: false };
    has_sign
        && Answer::read(sources, file, &expected).is_ok_and(
            |Answer { body, mut reader, .. }| {
                let phrases = body.phrases();
                phrases.len() > 1
                    && phrases.iter().all(|phrase| reader.judgement(sources, phrase).is_ok())
            },
        )
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The first term of a trace, or the conclusion of a tree with the rules that it is under.
fn first_question(
    sources: &Sources,
    answer: &mut Answer,
    asked: Option<Rules>,
) -> Read<(Question, Option<Rules>)> {
    let root = match &answer.body {
        Body::Trace(steps) => {
            return Ok((answer.reader.judgement(sources, &steps[0].phrase)?, None));
        }
        Body::Tree(nodes, _) => &nodes[0].phrase,
    };
    let question = answer.reader.judgement(sources, root)?;
    let is_typing = matches!(
        question.program.items.last(),
        Some(Item { kind: ItemKind::Judgement { .. }, .. })
    );
    let rules = match question.arrow.map(|arrow| arrow.0) {
        None if is_typing && asked.is_none_or(|asked| asked == Rules::Typing) => Rules::Typing,
        None if is_typing => {
            Rules::of_judgement(Some(Arrow::Constraints), None, asked, root.span())?
        }
        arrow => {
            // The name of a rule tells apart the judgements that look alike.
            let named = root.note.rule.as_deref().and_then(rule_names::rules_of);
            let entries = question.environment.as_ref().map(Vec::len);
            let with = |rules| Rules::of_judgement(arrow, entries, rules, root.span());
            with(asked.or(named)).or_else(|_| with(asked))?
        }
    };
    Ok((question, Some(rules)))
}

/// Those of all its terms.
fn free_names(sources: &Sources, Answer { body, reader, .. }: &mut Answer) -> Read<Names> {
    let mut used = Names::default();
    for phrase in body.phrases() {
        let (question, mut converter) = (reader.judgement(sources, phrase)?, Converter::new());
        let mut own = variables([&converter.program(&question.program)?]);
        if let Some((Claim::Result(result, _), _)) = &question.claim {
            own.extend(variables([&converter.term(result)?]));
        }
        assumed(&question).for_each(|name| _ = own.remove(name));
        used.extend(own);
    }
    Ok(used)
}

/// Checks a trace, or a tree about evaluation. Its first term is typed as `step` would type it.
fn evaluate(
    sources: &mut Sources,
    Answer { definitions, body, reader }: Answer,
    question: Question,
    rules: Option<Rules>,
    Settings { options, typing, wrap, .. }: Settings,
    brief: Brief,
    faults: &mut Faults,
) -> Result<(), Refusal> {
    let is_conversion = matches!(question.arrow, Some((Arrow::Beta, _)));
    let exercise = Exercise::new(sources, vec![], question, typing)?;
    if exercise.is_ill_typed() {
        return Err(Refusal::IllTyped(exercise.diagnostics));
    }
    let reading = definitions.reading;
    let mut machine = Machine {
        strategy: match rules {
            _ if is_conversion => Strategy::Normal,
            Some(Rules::Environment) => Strategy::Value,
            _ => options.strategy,
        },
        keeps_names: rules.is_none() && (options.names || options.calls),
        has_eta: options.eta,
        mixes_numbers: exercise.types.is_some(),
        ..Machine::new(&exercise.library, sources, Ints::of(reading, wrap))
    };
    let predefined = |name: &str| meaning(&exercise.library, name);
    let mut converter = Converter::new();
    (converter.types, converter.predefined, converter.evaluates) =
        (exercise.types.as_ref(), &predefined, true);
    let abbreviations = abbreviate(&mut converter, &definitions, Some(&mut machine))?;
    let notation = Notation { de_bruijn: options.de_bruijn, ..exercise.start.notation };
    let reader = Reader::new(reader, converter, abbreviations, sources, notation, brief);
    // The premises of `=β` are many steps by their rule.
    let searches = Searches::new(options.limit, brief.exercise.is_none() || is_conversion);
    match (body, rules) {
        (Body::Trace(steps), _) => {
            trace::check(reader, machine, &steps, options, searches, brief, faults)?
        }
        (Body::Tree(nodes, _), rules) => {
            let rules = rules.unwrap_or(Rules::SmallStep);
            let mut judge = evaluation::Evaluation::new(reader, machine, rules, searches);
            tree::check(&mut judge, &nodes, brief, faults)?
        }
    }
    Ok(())
}

/// The term that a text is, with its abbreviations written out.
pub(crate) fn read_state(sources: &Sources, text: Single, library: &Library) -> Read<State> {
    let predefined = |name: &str| meaning(library, name);
    let mut converter = Converter::new();
    (converter.predefined, converter.evaluates) = (&predefined, true);
    let abbreviations = abbreviate(&mut converter, &text.definitions, None)?;
    let notation = Notation::of(text.definitions.reading);
    Reader::new(text.reader, converter, abbreviations, sources, notation, Brief::default())
        .state(&text.phrase)
}

/// A premise may be about `Printf.printf` alone, without the format that says what it takes.
fn meaning(library: &Library, name: &str) -> Option<Kind> {
    let formats = matches!(name, "Printf.printf" | "Printf.sprintf");
    formats
        .then(|| Kind::Global(Global::predefined(name, 1).into()))
        .or_else(|| library.meaning(name))
}

/// A machine that keeps names gets to define the functions.
fn abbreviate(
    converter: &mut Converter,
    definitions: &Program,
    machine: Option<&mut Machine>,
) -> Read<Abbreviations> {
    converter.start(definitions);
    if definitions.items.is_empty() {
        return Ok(Abbreviations::default());
    }
    let program = converter.program(definitions)?;
    let mut machine = machine.filter(|machine| machine.keeps_names);
    let keep = |alone: &Term| {
        let Kind::Let(definition, _) = &alone.kind else { return None };
        let names: Vec<_> = names(definition.patterns()).map(|name| name.text.clone()).collect();
        let all = Kind::Tuple(
            names.iter().map(|name| alone.with(Kind::Variable(name.clone()))).collect(),
        );
        let machine = machine.as_mut().filter(|_| definition.names_functions())?;
        let all = machine
            .advance(&alone.with(Kind::Let(definition.clone(), alone.with(all))))
            .ok()??
            .term;
        Some(names.into_iter().zip(all.kind.parts().into_iter().cloned()).collect())
    };
    let (abbreviations, rest) = Abbreviations::with(&converter.resolve(&program, |_| false), keep);
    if matches!(&rest.kind, Kind::Tuple(parts) if parts.is_empty()) {
        return Ok(abbreviations);
    }
    let first = rest.kind.parts().first().map_or(rest.span, |part| part.span);
    Err(Diagnostic::error("only declarations and abbreviations may come before the last `;;`")
        .label(first, "this would have to be evaluated")
        .hint("write it in the first term instead, as in `let r = ref 0 in …`"))
}
