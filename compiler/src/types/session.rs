//! Checking a program, all at once or phrase by phrase.

use super::Typing;
use super::infer::{Checker, Environment, Summary};
use super::print::Printer;
use super::scope::{Mark, Scope, Space};
use super::tree::Program;
use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use crate::syntax::tree as syntax;
use std::mem::take;

/// The definitions so far, and what the last check added to them.
#[derive(Clone, Default)]
pub struct Session {
    typing: Typing,
    program: Program,
    environment: Environment,
    scope: Scope,
    before_last: Mark,
    last: Summary,
}

impl Session {
    pub fn new(typing: Typing) -> Self {
        Self { typing, ..Self::default() }
    }

    /// Checks a program or a further phrase of one, and gives its warnings. If it has errors
    /// they are given too, and the session is left as it was.
    pub fn check(
        &mut self,
        sources: &mut Sources,
        phrase: &syntax::Program,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        self.program.library.clear();
        self.program.statements.clear();
        let before = self.clone();
        let (start, summary, report) = self.with_checker(sources, |checker| {
            (checker.scope.mark(), checker.phrase(&phrase.items), take(&mut checker.report))
        });
        if report.errors > 0 {
            *self = before;
            return Err(report.into_diagnostics());
        }
        (self.before_last, self.last) = (start, summary);
        Ok(report.into_diagnostics())
    }

    /// Its code is what the last check added. Ids from earlier checks stay valid.
    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn into_program(self) -> Program {
        self.program
    }

    /// The names that the last check bound at the top level or in modules, with their types.
    pub fn bindings(&self) -> Vec<(String, String)> {
        let mut printer = Printer::full();
        let described = self.last.bindings.iter().map(|(name, variable)| {
            printer.restart();
            (name.clone(), printer.print(&self.program, self.program.variables[*variable].ty))
        });
        described.collect()
    }

    /// The variable behind each of the `bindings`.
    pub fn bound_variables(&self) -> impl Iterator<Item = super::tree::VarId> {
        self.last.bindings.iter().map(|(_, variable)| *variable)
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
    }

    /// The names in scope that start with `prefix`, which may start with modules: `List.ma`.
    pub fn completions(&self, sources: &mut Sources, prefix: &str) -> Vec<String> {
        let (path, start) = prefix.split_at(prefix.rfind('.').map_or(0, |dot| dot + 1));
        let mut names = self.clone().with_checker(sources, |checker| {
            let Some(home) = checker.home_named(path.split_terminator('.')) else { return vec![] };
            let spaces =
                [Space::Value, Space::Constructor, Space::Field, Space::Type, Space::Module];
            spaces.iter().flat_map(|&space| checker.visible_names(&home, space)).collect()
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
        checker.start();
        let result = work(&mut checker);
        self.scope = checker.scope;
        result
    }
}

/// Whether the name of a value needs parentheses to stand alone.
pub(super) fn is_operator(name: &str) -> bool {
    const WORDS: [&str; 8] = ["mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or"];
    WORDS.contains(&name)
        || name.contains(|c: char| c.is_ascii_punctuation() && !matches!(c, '_' | '\''))
}

/// The name of a value as it is written alone.
pub(super) fn written(name: &str) -> String {
    if is_operator(name) { format!("( {name} )") } else { name.into() }
}
