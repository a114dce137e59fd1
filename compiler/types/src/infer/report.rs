//! Collecting errors and warnings.

use super::Checker;
use crate::Typing;
use crate::store::{MAX_DEPTH, MAX_PARTS};
use rustc_hash::FxHashMap;
use stilt_syntax::diagnostic::{Diagnostic, Severity};
use stilt_syntax::source::Span;
use stilt_syntax::tree::Name;

const MAX_ERRORS: usize = 20;
pub const MAX_WARNINGS: usize = 50;

#[derive(Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    pub errors: usize,
    pub first_error: Option<Span>,
    /// Counts the errors, and the uses of names whose definitions have errors.
    pub failures: usize,
    /// After an error such as a failed `open`, an unknown name is likely to be its consequence.
    pub hides_unknown_names: bool,
    /// A limit is passed, and further errors would mean nothing.
    halted: bool,
}

impl Report {
    /// Warnings alone come in the order of the source. Errors stay in the order they were found.
    pub fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        if self.errors == 0 {
            self.diagnostics
                .sort_by_key(|warning| position(warning).map(|span| (span.file, span.start)));
        }
        self.diagnostics
    }

    pub fn has_title(&self, title: &str) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.title == title)
    }

    fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    }

    fn add(&mut self, new: Diagnostic) {
        let same = |old: &Diagnostic| old.title == new.title && position(old) == position(&new);
        if !self.diagnostics.iter().any(same) {
            self.diagnostics.push(new);
        }
    }
}

fn position(diagnostic: &Diagnostic) -> Option<Span> {
    diagnostic.labels.first().map(|label| label.0)
}

impl Checker<'_> {
    /// Ends the report.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let has_failed = self.report.errors > 0;
        let mut diagnostics = std::mem::take(&mut self.report).into_diagnostics();
        if has_failed {
            self.environment.files.loader.mention_hidden_files(self.sources, &mut diagnostics);
        }
        diagnostics
    }

    pub fn error(&mut self, error: Diagnostic) {
        self.error_with(|_| error);
    }

    /// Reports an error, without wording it if there are too many to show.
    pub fn error_with(&mut self, word: impl FnOnce(&mut Self) -> Diagnostic) {
        self.report.errors += 1;
        self.report.failures += 1;
        if !self.report.halted {
            let mut error = word(self);
            self.report.first_error = self.report.first_error.or(position(&error));
            if self.report.count(Severity::Error) + 1 == MAX_ERRORS {
                error = error.hint(format!("only the first {MAX_ERRORS} errors are shown"));
                self.report.halted = true;
            }
            self.report.add(error);
        }
    }

    /// Whether a warning would be shown, so that it is worth looking for one.
    pub(super) fn warns(&self) -> bool {
        !self.in_library && !self.report.halted && self.report.diagnostics.len() < MAX_WARNINGS
    }

    /// As `warns`, for a warning about code whose types were inferred after `failures` failures.
    pub(super) fn warns_of_types(&self, failures: usize) -> bool {
        self.warns() && self.typing != Typing::Untyped && self.report.failures == failures
    }

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        if self.warns() {
            self.report.add(warning);
        }
    }

    pub(super) fn check_type_size(&mut self, span: Span) {
        if self.program.types.too_large() && !self.report.halted && !self.in_library {
            self.type_too_large(span);
        }
    }

    pub(super) fn type_too_large(&mut self, span: Span) {
        let error = Diagnostic::error("a type is larger than the limit on type size")
            .label(span, "the type grows too large here")
            .hint(format!(
                "a type may nest {MAX_DEPTH} levels deep and have {MAX_PARTS} polymorphic parts"
            ));
        self.halt(error);
    }

    /// Reports that a limit is passed.
    pub(super) fn halt(&mut self, error: Diagnostic) {
        self.error(error);
        self.report.halted = true;
    }

    /// Reports each name that occurs a second time, as "the `what` `x` is `verb` twice".
    pub(super) fn check_distinct<'n>(
        &mut self,
        names: impl IntoIterator<Item = &'n Name>,
        what: &str,
        verb: &str,
    ) {
        let mut seen = FxHashMap::default();
        for name in names.into_iter().filter(|name| &*name.text != "_") {
            if let Some(first) = seen.insert(&name.text, name.span) {
                let title = format!("the {what} `{}` is {verb} twice", name.text);
                self.error(
                    Diagnostic::error(title)
                        .label(name.span, "again here")
                        .label(first, "first here"),
                );
            }
        }
    }
}
