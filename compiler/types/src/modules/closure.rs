//! Reading a functor or a signature again, in the place where it was written.

use crate::Typing;
use crate::infer::Checker;
use crate::scope::Scope;
use crate::tree::Statement;
use std::mem::{replace, take};
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

/// How many bytes of source one use may have read again, and all uses together. A chain of
/// functors that each apply the last twice has no other bound.
const MAX_FOR_ONE: usize = 4 << 20;
const MAX_IN_ALL: usize = 64 << 20;
/// What a reading costs beyond its bytes.
const OVERHEAD: usize = 400;

/// What the names mean at a point in a program, and by which rules.
#[derive(Clone)]
pub struct Place {
    scope: Rc<Scope>,
    typing: Typing,
    in_library: bool,
    as_in_notes: bool,
}

#[derive(Clone, Default)]
pub struct Budget {
    spent: usize,
    /// What had been spent when the outermost use began.
    before_use: usize,
    is_exhausted: bool,
}

impl Checker<'_> {
    pub(super) fn place(&mut self) -> Place {
        let Self { typing, in_library, as_in_notes, .. } = *self;
        Place { scope: self.scope.capture(), typing, in_library, as_in_notes }
    }

    /// Reads the text at `written` once more, for the use at `used`.
    pub(super) fn again<T>(
        &mut self,
        place: &Place,
        [written, used]: [Span; 2],
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let outer_use = self.nesting.again;
        self.nesting.again = outer_use.or(Some(used));
        let budget = &mut self.environment.modules.budget;
        budget.before_use = if outer_use.is_none() { budget.spent } else { budget.before_use };
        let result = self.spend(written.length() as usize + OVERHEAD, used).and_then(|()| {
            let scope = replace(&mut self.scope, Scope::inside(place.scope.clone()));
            let rules = (self.typing, self.in_library, self.as_in_notes);
            (self.typing, self.in_library, self.as_in_notes) =
                (place.typing, place.in_library, place.as_in_notes);
            let result = read(self);
            (self.scope, (self.typing, self.in_library, self.as_in_notes)) = (scope, rules);
            result
        });
        self.nesting.again = outer_use;
        result
    }

    pub(super) fn spend(&mut self, bytes: usize, span: Span) -> Option<()> {
        let budget = &mut self.environment.modules.budget;
        budget.spent += bytes;
        let for_one = self.nesting.again.map_or(0, |_| budget.spent - budget.before_use);
        if !budget.is_exhausted && for_one <= MAX_FOR_ONE && budget.spent <= MAX_IN_ALL {
            return Some(());
        }
        if replace(&mut budget.is_exhausted, true) {
            self.report.failures += 1;
            return None;
        }
        let (one, all) = (MAX_FOR_ONE >> 20, MAX_IN_ALL >> 20);
        let error = Diagnostic::error("this passes the limit on expanding functors and signatures")
            .label(self.explain().first_line(self.blame(span)), "")
            .hint(format!(
                "each use is a copy of the text, and counts {OVERHEAD} bytes more; one use with \
                 those inside it may have {one} MB, and a program {all} MB"
            ));
        self.error(error);
        None
    }

    /// The outermost use that has led to reading this span again, if there is one.
    pub(super) fn blame(&self, span: Span) -> Span {
        self.nesting.again.unwrap_or(span)
    }

    /// Whether this is the first reading of the user's text, in which all is checked.
    pub(super) fn is_first_reading(&self) -> bool {
        self.nesting.again.is_none() && !self.in_library
    }

    /// Checks something only for its types.
    pub(super) fn without_code<T>(
        &mut self,
        check: impl FnOnce(&mut Self, &mut Vec<Statement>) -> T,
    ) -> T {
        let outer = replace(&mut self.nesting.without_code, true);
        let result = self.unlisted(|checker| check(checker, &mut vec![]));
        self.nesting.without_code = outer;
        result
    }

    /// As `without_code`, and apart from the enclosing modules and applications.
    pub(crate) fn aside<T>(
        &mut self,
        check: impl FnOnce(&mut Self, &mut Vec<Statement>) -> T,
    ) -> T {
        let outer = (take(&mut self.nesting.path), self.nesting.application.take());
        let result = self.scoped(|checker| checker.without_code(check));
        (self.nesting.path, self.nesting.application) = outer;
        result
    }

    /// Checks definitions that `check` and the REPL do not show.
    pub(super) fn unlisted<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.nesting.is_unlisted, true);
        let result = check(self);
        self.nesting.is_unlisted = outer;
        result
    }
}
