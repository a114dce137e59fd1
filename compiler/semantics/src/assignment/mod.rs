//! An exercise that has been set: its model answer, and the marking of other answers.

mod inhabitant;
mod key;
mod principal;
mod solve;

pub use key::key;

use super::declarations::{drop_declarations, is_declaration, words};
use super::derivation::Derivation;
use super::exercise::{Claim, Exercise, add_earlier};
use super::options::{Options, Rules};
use super::print::shortened;
use super::rules::machine::{Machine, Strategy};
use super::study::Study;
use super::term::{Store, Term};
use super::verify::{self, Brief, Refusal, Settings};
use serde::Deserialize;
use stilt_syntax::Reading;
use stilt_syntax::answer::Single;
use stilt_syntax::diagnostic::{Diagnostic, Severity};
use stilt_syntax::source::{File, FileId, Sources};
use stilt_syntax::tree::{Item, Program, Type};
use stilt_types::{Session, Typing};

/// The most text that one answer may have. A trace that Stilt prints whole has less.
const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ask {
    /// A trace from the given term to its end, with no step skipped.
    Steps,
    /// A tree whose conclusion is the given judgement.
    Tree,
    /// The most general type.
    Type,
    Value,
    /// A closed term of the given type, with no means of proving everything.
    Term,
}

#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    pub ask: Ask,
    pub given: &'a str,
    /// Stands in place of the model answer.
    pub answer: Option<&'a str>,
    pub reading: Reading,
    pub typing: Typing,
    pub strategy: Strategy,
    /// By default, the form of the judgement chooses them.
    pub rules: Option<Rules>,
    /// Whether an int that does not fit wraps around. By default it does in OCaml alone.
    pub wrap: Option<bool>,
}

/// The first thing that is wrong with an answer.
#[derive(Debug)]
pub struct Remark {
    pub line: Option<u32>,
    pub cause: String,
    /// What would be right.
    pub answer: Option<String>,
}

pub struct Assignment {
    sources: Sources,
    /// Knows the names that the exercise defines, on which a little syntax depends.
    session: Session,
    /// The exercise's own, which an answer may use.
    definitions: Vec<Item>,
    reading: Reading,
    given: String,
    pub(crate) settings: Settings,
    pub(crate) solution: Solution,
    /// The teacher's own.
    answer: Option<String>,
}

pub(crate) enum Solution {
    Trace(Study, String),
    Tree(Study, Derivation),
    /// The most general one, as `check` prints it.
    Type(Study, String),
    Value(Study, Term, Store),
    /// There may be many terms of this type.
    Inhabitant(Type),
}

/// Why an exercise cannot be set, rendered with its place.
type Set<T> = Result<T, String>;

fn render_all(sources: &Sources, errors: &[Diagnostic]) -> String {
    errors.iter().map(|error| error.render(sources, false)).collect()
}

impl Assignment {
    /// Solves a task, and marks that solution. Messages call its text `name`.
    pub fn new(name: &str, task: Task) -> Set<Self> {
        let (mut sources, mut session) = (Sources::default(), Session::new(task.typing));
        let file = sources.add(File::new(name, task.given, task.reading));
        session.start(&mut sources);
        let options = Options { strategy: task.strategy, guarded: true, ..Options::default() };
        let mut settings =
            Settings { options, typing: task.typing, wrap: task.wrap, ..Settings::default() };
        let (definitions, solution) =
            solve::solve(&mut sources, file, &session, task, &mut settings)?;
        let declarations = definitions.iter().filter(|item| is_declaration(item)).cloned();
        // Without types a definition may have free variables, and is then refused here.
        for items in [declarations.collect(), definitions.clone()] {
            _ = session.check(&mut sources, &Program { items, reading: task.reading });
        }
        let (given, answer) = (task.given.trim().into(), task.answer.map(|it| it.trim().into()));
        let reading = task.reading;
        let set =
            Self { sources, session, definitions, reading, given, settings, solution, answer };
        let Some(Err(Remark { cause, answer, .. })) = set.model().map(|it| set.mark(&it)) else {
            return Ok(set);
        };
        let whose = if task.answer.is_some() { "its `answer`" } else { "Stilt's own answer" };
        let error = Diagnostic::error(format!("{whose} gets no marks: {cause}"));
        Err(render_all(&set.sources, &[Diagnostic { hints: Vec::from_iter(answer), ..error }]))
    }

    /// In the form that `mark` reads. A term has none, unless the task has given one.
    pub fn model(&self) -> Option<String> {
        self.answer.clone().or_else(|| match &self.solution {
            Solution::Trace(_, text) | Solution::Type(_, text) => Some(text.clone()),
            Solution::Tree(_, tree) => Some(tree.to_text(100)),
            Solution::Value(study, value, store) => {
                Some(study.exercise.start.notation.state(value, store).plain)
            }
            Solution::Inhabitant(_) => None,
        })
    }

    pub fn mark(&self, answer: &str) -> Result<(), Remark> {
        self.judge(answer, false)
    }

    /// As `mark`, for a trace or a tree that may be unfinished.
    pub(crate) fn judge(&self, answer: &str, is_unfinished: bool) -> Result<(), Remark> {
        if answer.len() > MAX_BYTES {
            let cause = "the answer is longer than a megabyte".into();
            return Err(Remark { line: None, cause, answer: None });
        }
        let mut sources = self.sources.clone();
        let file = sources.add(File::new("answer", answer, self.reading));
        let judged = match &self.solution {
            Solution::Trace(study, _) | Solution::Tree(study, _) => {
                let brief = Brief { exercise: Some(&study.exercise), is_unfinished };
                self.follow(&mut sources, file, brief)
            }
            Solution::Type(study, truth) => {
                principal::check(self, &mut sources, file, study, truth)
            }
            Solution::Value(study, value, store) => {
                self.compare(&sources, file, study, value, store)
            }
            Solution::Inhabitant(ty) => inhabitant::check(self, &mut sources, file, ty),
        };
        judged.map_err(|Mistake(error, answer)| {
            let place = error.labels.iter().map(|label| label.0).find(|span| span.file == file);
            Remark { line: place.map(|it| sources.position(it).line), cause: error.title, answer }
        })
    }

    fn follow(&self, sources: &mut Sources, file: FileId, brief: Brief) -> Judged {
        let earlier = self.definitions.clone();
        match verify::check(sources, file, &self.session, earlier, self.settings, brief) {
            Ok(verdict) => verdict.faults.into_iter().next().map_or(Ok(()), |mut fault| {
                let answer = fault.diagnostic.hints.pop();
                Err(Mistake(fault.diagnostic.into(), answer))
            }),
            Err(Refusal::Unreadable(error)) => Err(error.into()),
            Err(Refusal::IllTyped(errors)) => Err(errors.into()),
        }
    }

    /// A text that is one phrase, with those of the exercise's definitions that it mentions.
    fn single(&self, sources: &Sources, file: FileId) -> Result<Single, Diagnostic> {
        let mut single = Single::read(sources, file, &self.session)?;
        drop_declarations(sources, &mut single.definitions, &self.definitions)?;
        let words = words(&sources.file(file).text);
        add_earlier(self.definitions.clone(), &mut single.definitions, |it| words.contains(it))?;
        Ok(single)
    }

    fn compare(
        &self,
        sources: &Sources,
        file: FileId,
        study: &Study,
        value: &Term,
        store: &Store,
    ) -> Judged {
        let (single, Exercise { start, library, .. }) =
            (self.single(sources, file)?, &study.exercise);
        let place = single.phrase.span();
        let written = verify::read_state(sources, single, library)?;
        if Claim::Result(written.term.clone(), written.store).holds((Some(value), store)) {
            return Ok(());
        }
        let is_unfinished = Machine { sources, ..study.machine(self.settings.options) }
            .focus(&written.term)
            .is_some();
        let cause =
            if is_unfinished { "this can still take a step" } else { "this is not the result" };
        let truth = shortened(start.notation.state(value, store).plain);
        Err(Mistake(
            Diagnostic::error(cause).label(place, "").into(),
            Some(format!("the result is `{truth}`")),
        ))
    }
}

/// An error in an answer, and what would be right.
struct Mistake(Box<Diagnostic>, Option<String>);

type Judged = Result<(), Mistake>;

impl From<Diagnostic> for Mistake {
    fn from(error: Diagnostic) -> Self {
        Self(error.into(), None)
    }
}

impl From<Vec<Diagnostic>> for Mistake {
    fn from(mut all: Vec<Diagnostic>) -> Self {
        let first = all.iter().position(|it| it.severity == Severity::Error);
        all.swap_remove(first.unwrap_or(0)).into()
    }
}
