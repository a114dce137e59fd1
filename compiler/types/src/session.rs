//! Checking a program, all at once or phrase by phrase.

use super::Typing;
use super::infer::{Checker, Environment, Summary};
use super::print::Printer;
use super::resolve::{Mark, Scope, Space};
use super::store::TypeId;
use super::tree::{Program, VarId};
use std::mem::take;
use std::path::PathBuf;
use stilt_load::library::declares_constructor;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Sources;
use stilt_syntax::{Reading, Surroundings, tree as syntax};

/// The definitions so far, and what the last check added to them.
#[derive(Clone, Default)]
pub struct Session {
    typing: Typing,
    program: Program,
    environment: Environment,
    scope: Scope,
    before_last: Mark,
    pub(super) last: Summary,
    /// How many statements of the library belong to the last check. Later ones are the next's.
    handed_over: usize,
}

impl Session {
    pub fn new(typing: Typing) -> Self {
        let mut session = Self { typing, ..Self::default() };
        session.program.is_untyped = typing == Typing::Untyped;
        session
    }

    /// Has phrases checked as at a toplevel, where this reading takes the place of the main file's.
    pub fn interact(&mut self, reading: Reading) {
        (self.program.reading, self.environment.is_interactive) = (Some(reading), true);
    }

    /// Has modules looked for in this folder, after those that are given already.
    pub fn search_in(&mut self, folder: PathBuf) {
        self.environment.files.loader.search.push(folder);
    }

    /// Reads the names that are always in scope, which the parser may ask about.
    pub fn start(&mut self, sources: &mut Sources) {
        self.with_checker(sources, |_| ());
    }

    /// Checks a program or a further phrase of one, and gives its warnings. If it has errors
    /// they are given too, and the session is left as it was.
    pub fn check(
        &mut self,
        sources: &mut Sources,
        phrase: &syntax::Program,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        self.check_then(sources, phrase, |_, _| Ok(()))
    }

    /// As `check`, where the next stage may still refuse the phrase.
    pub fn check_then(
        &mut self,
        sources: &mut Sources,
        phrase: &syntax::Program,
        next: impl FnOnce(&Self, &Sources) -> Result<(), Diagnostic>,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        self.program.library.drain(..take(&mut self.handed_over));
        self.program.statements.clear();
        let before = self.clone();
        let (start, outcome) = self.with_checker(sources, |checker| {
            let (start, summary) = (checker.scope.mark(), checker.phrase(phrase));
            let (has_failed, diagnostics) = (checker.report.errors > 0, checker.take_diagnostics());
            (start, if has_failed { Err(diagnostics) } else { Ok((summary, diagnostics)) })
        });
        let outcome = outcome.and_then(|(summary, warnings)| {
            (self.before_last, self.last) = (start, summary);
            self.handed_over = self.program.library.len();
            next(self, sources).map(|()| warnings).map_err(|error| vec![error])
        });
        outcome.inspect_err(|_| *self = before)
    }

    /// What the names mean to a text that is checked in some type system.
    pub fn seen_as(&self, typing: Typing) -> impl Surroundings {
        Retyped(self, typing)
    }

    /// Its code is what the last check added. Ids from earlier checks stay valid.
    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn has_types(&self) -> bool {
        self.typing != Typing::Untyped
    }

    pub fn into_program(self) -> Program {
        self.program
    }

    /// The names that the last check bound at the top level or in modules, with their types.
    pub fn bindings(&self) -> Vec<(String, String)> {
        let mut printer = Printer::full();
        let described = self.last.bindings.iter().map(|(name, _, ty)| {
            printer.restart();
            (name.clone(), printer.print(&self.program, *ty))
        });
        described.collect()
    }

    /// The functors and signatures of the last check, each with how many `bindings` are before it.
    pub fn modules(&self) -> &[(usize, String)] {
        &self.last.modules
    }

    /// The variable behind each of the `bindings`, and its type.
    pub fn bound_variables(&self) -> impl Iterator<Item = (VarId, TypeId)> {
        self.last.bindings.iter().map(|&(_, variable, ty)| (variable, ty))
    }

    /// The type of the closing expression or judgement of the last check.
    pub fn result_type(&self) -> Option<String> {
        let mut printer = Printer::full().reserve(self.last.fixed_names.clone());
        self.last.result.map(|ty| printer.print(&self.program, ty))
    }

    /// Unbinds the names of the last phrase, which did not run to its end. What it decided about
    /// earlier types stays, since its effects do.
    pub fn forget_phrase(&mut self) {
        self.scope.restore(self.before_last.clone());
        self.environment.files.forget_phrase();
    }

    /// The names in scope that start with `prefix`, which may start with modules: `List.ma`.
    pub fn completions(&self, sources: &mut Sources, prefix: &str) -> Vec<String> {
        let (path, start) = prefix.split_at(prefix.rfind('.').map_or(0, |dot| dot + 1));
        let mut names = self.clone().with_checker(sources, |checker| {
            let Some(home) = checker.home_named(path.split_terminator('.')) else { return vec![] };
            Space::ALL.iter().flat_map(|&space| checker.names().visible(&home, space)).collect()
        });
        names.retain(|name| name.starts_with(start) && !is_operator(name));
        names.sort();
        names.dedup();
        names.iter().map(|name| format!("{path}{name}")).collect()
    }

    pub(super) fn with_checker<T>(
        &mut self,
        sources: &mut Sources,
        work: impl FnOnce(&mut Checker) -> T,
    ) -> T {
        let mut checker = Checker::new(sources, &mut self.program, &mut self.environment);
        checker.scope = take(&mut self.scope);
        checker.typing = self.typing;
        checker.as_in_notes = checker.program.reading != Some(Reading::Ml);
        checker.start();
        let result = work(&mut checker);
        self.scope = checker.scope;
        result
    }
}

impl Surroundings for Session {
    fn is_value(&self, name: &str) -> bool {
        self.scope.all(Space::Value, name).next().is_some()
    }

    fn is_constructor(&self, name: &str, opens: bool) -> bool {
        let is_declared = || self.program.constructors.values().any(|other| other.name == name);
        self.scope.all(Space::Constructor, name).next().is_some()
            || opens && (is_declared() || declares_constructor(name))
    }

    fn is_untyped(&self) -> bool {
        self.typing == Typing::Untyped
    }
}

struct Retyped<'a>(&'a Session, Typing);

impl Surroundings for Retyped<'_> {
    fn is_value(&self, name: &str) -> bool {
        self.0.is_value(name)
    }

    fn is_constructor(&self, name: &str, opens: bool) -> bool {
        self.0.is_constructor(name, opens)
    }

    fn is_untyped(&self) -> bool {
        self.1 == Typing::Untyped
    }
}

/// Whether the name of a value needs parentheses to stand alone.
pub fn is_operator(name: &str) -> bool {
    const WORDS: [&str; 8] = ["mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or"];
    WORDS.contains(&name)
        || name.contains(|c: char| c.is_ascii_punctuation() && !matches!(c, '_' | '\''))
}

/// The name of a value as it is written alone.
pub(super) fn written(name: &str) -> String {
    if is_operator(name) { format!("( {name} )") } else { name.into() }
}

/// Whether the name of a type starts with a Greek letter, as the variables of textbooks do.
pub fn is_greek(name: &str) -> bool {
    name.starts_with(|c| ('α'..='ω').contains(&c))
}
