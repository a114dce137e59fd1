//! Generated terms, and what the tools make of them. `STILT_THEOREM_COUNT` says how many there are,
//! and `STILT_THEOREM_SEED` which is the first.

use crate::generate::{Generator, PRELUDE, Type};
use serde_json::Value;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;
use stilt::{
    Compiler, Diagnostic, Format, Reading, Refusal, Rules, Source, Strategy, Study, StudyOptions,
    Typing, VerifySettings,
};

pub const DEPTH: u32 = 4;

/// A closed term of a type without functions.
#[derive(Clone)]
pub struct Case {
    pub text: String,
    pub ty: Type,
    pub reading: Reading,
    pub typing: Typing,
    pub options: StudyOptions,
}

pub struct Trace {
    pub terms: Vec<String>,
    pub output: String,
    /// The title of the error that ends it.
    pub error: Option<String>,
}

pub fn generators() -> impl Iterator<Item = Generator> {
    seeds().map(Generator::new)
}

fn seeds() -> impl Iterator<Item = u64> {
    let count = std::env::var("STILT_THEOREM_COUNT").map_or(40, |count| count.parse().unwrap());
    let first = std::env::var("STILT_THEOREM_SEED").map_or(0, |seed| seed.parse().unwrap());
    (first..).take(count)
}

pub fn cases() -> impl Iterator<Item = Case> {
    generators().map(|mut generator| {
        let ty = generator.data_type(2);
        Case::generate(&mut generator, ty, DEPTH)
    })
}

fn title(compiler: &Compiler, error: &Diagnostic) -> String {
    compiler.render(error, false).lines().next().unwrap().into()
}

impl Case {
    pub fn generate(generator: &mut Generator, ty: Type, depth: u32) -> Self {
        let text = generator.term(&vec![], &ty, depth);
        Self {
            text,
            ty,
            reading: generator.reading,
            typing: Typing::Polymorphic,
            options: StudyOptions::default(),
        }
    }

    /// Another text, with the same settings.
    pub fn with(&self, text: impl Into<String>) -> Self {
        Self { text: text.into(), ..self.clone() }
    }

    pub fn untyped(self) -> Self {
        Self { typing: Typing::Untyped, ..self }
    }

    pub fn by(&self, strategy: Strategy) -> Self {
        let mut case = self.clone();
        case.options.strategy = strategy;
        case
    }

    fn source(&self) -> Source {
        Source::new("term", format!("{PRELUDE}{}", self.text), self.reading)
    }

    pub fn try_study(&self) -> Result<(Compiler, Study), String> {
        let mut compiler = Compiler::new(self.typing);
        let study =
            compiler.study(&self.source()).map_err(|errors| compiler.render(&errors[0], false))?;
        Ok((compiler, study))
    }

    pub fn study(&self) -> (Compiler, Study) {
        self.try_study().unwrap_or_else(|error| panic!("{}\n{error}", self.text))
    }

    /// The type checker's answer, or its messages.
    pub fn check(&self) -> Result<Option<String>, String> {
        let mut compiler = Compiler::new(self.typing);
        match compiler.check(&self.source()) {
            Ok(_) => Ok(compiler.result_type()),
            Err(errors) => Err(errors.iter().map(|error| compiler.render(error, false)).collect()),
        }
    }

    /// The program and at most so many steps.
    pub fn steps(&self, count: usize) -> Trace {
        let ((compiler, study), mut options) = (self.study(), self.options);
        options.format = Format::Json;
        let mut trace = Trace { terms: vec![], output: String::new(), error: None };
        for line in study.trace(options).skip(1).take(count.saturating_add(1)) {
            match line.map(|line| serde_json::from_str::<Value>(&line[1..])) {
                Ok(Ok(step)) => {
                    trace.terms.push(step["term"].as_str().unwrap().into());
                    trace.output += step["output"].as_str().unwrap_or_default();
                }
                Ok(Err(_closing)) => {}
                Err(error) => trace.error = Some(title(&compiler, &error)),
            }
        }
        trace
    }

    pub fn trace(&self) -> Trace {
        self.steps(usize::MAX)
    }

    /// The value with its store, or the error.
    pub fn result(&self) -> Result<String, String> {
        let Trace { mut terms, error, .. } = self.trace();
        error.map_or_else(|| Ok(terms.pop().unwrap()), Err)
    }

    /// All that `step` prints.
    pub fn printed_trace(&self, format: Format) -> String {
        let mut options = self.options;
        options.format = format;
        self.study().1.trace(options).flatten().map(|line| line + "\n").collect()
    }

    /// The faults of an answer that has these settings, each with its line, or why it is refused.
    pub fn verify(&self, answer: &str) -> Result<Vec<(usize, String)>, String> {
        let (mut compiler, mut settings) = (Compiler::new(self.typing), VerifySettings::default());
        (settings.options, settings.typing) = (self.options, self.typing);
        match compiler.verify_answer(&Source::new("answer", answer, self.reading), settings) {
            Ok(verdict) => {
                Ok(verdict.faults.into_iter().map(|it| (it.line as usize, it.message)).collect())
            }
            Err(Refusal::Unreadable(error)) => Err(compiler.render(&error, false)),
            Err(Refusal::IllTyped(errors)) => {
                Err(errors.iter().map(|it| compiler.render(it, false)).collect())
            }
        }
    }

    /// The tree, which is null if there is none, and the title of the error.
    pub fn derive(&self, rules: Option<Rules>) -> (Value, Option<String>) {
        let (compiler, mut study) = self.study();
        let (tree, error) = study.derive(study.rules(rules).unwrap(), self.options);
        let error = error.or(study.diagnostics().iter().rfind(|_| study.is_ill_typed()).cloned());
        let tree = tree
            .map_or(Value::Null, |tree| serde_json::from_str(&tree.to_json()).unwrap_or_default());
        (tree, error.map(|error| title(&compiler, &error)))
    }
}

/// The term of `⟨e, {ℓ1 ↦ v, …}⟩`, and the values in its store.
pub fn split_state(state: &str) -> (&str, Vec<&str>) {
    let inside = state.strip_prefix('⟨').and_then(|state| state.strip_suffix("}⟩"));
    let Some((term, mut rest)) = inside.and_then(|inside| inside.split_once(", {ℓ1 ↦ ")) else {
        return (state, vec![]);
    };
    let mut cells = vec![];
    while let Some((cell, later)) = rest.split_once(&format!(", ℓ{} ↦ ", cells.len() + 2)) {
        cells.push(cell);
        rest = later;
    }
    cells.push(rest);
    (term, cells)
}

/// Runs a test for each generator, on a stack that is deep enough for terms that grow. It goes on after
/// a failure, so that a long run finds them all.
pub fn for_each_generator(mut test: impl FnMut(Generator) + Send) {
    let fails =
        |seed: &u64| catch_unwind(AssertUnwindSafe(|| test(Generator::new(*seed)))).is_err();
    let failures = || Vec::from_iter(seeds().filter(fails).take(10));
    let thread = thread::Builder::new().stack_size(stilt::STACK_SIZE);
    let failures =
        thread::scope(|scope| thread.spawn_scoped(scope, failures).unwrap().join().unwrap());
    assert!(failures.is_empty(), "these seeds fail: {failures:?}");
}
