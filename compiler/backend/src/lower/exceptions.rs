//! Raising exceptions. One that no handler in the program could catch ends the program on the
//! spot, so its callers need not look out for it: usually that is so for a failed bounds check.

use super::{Lowerer, Pattern};
use crate::ir::{Atom, Atoms, Exit};
use crate::specialise::Specialised;
use smallvec::smallvec;
use std::collections::BTreeSet;
use stilt_core::data::{ConstructorId, DataId};
use stilt_core::tree::{ExprKind, PatternKind};
use stilt_core::types::Type;
use stilt_syntax::source::{Sources, Span};

pub struct Exceptions {
    caught: BTreeSet<ConstructorId>,
    catches_all: bool,
    pub catches_overflow: bool,
}

impl Exceptions {
    pub fn new(specialised: &Specialised, sources: &Sources) -> Self {
        let catches_all = specialised.program.on_exit.is_some();
        let mut found = Self { caught: BTreeSet::new(), catches_all, catches_overflow: false };
        specialised.everywhere(|expr| {
            if let ExprKind::Try(_, handlers) | ExprKind::Match { handlers, .. } = &expr.kind {
                handlers.iter().for_each(|arm| found.catch(&arm.pattern));
                found.catches_overflow |= handlers.iter().any(|arm| arm.catches_overflow(sources));
            }
        });
        found
    }

    fn catch(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Construct(id, _) => self.caught.extend([id]),
            PatternKind::Alias(inner, _) => self.catch(inner),
            PatternKind::Or(sides) => sides.iter().for_each(|side| self.catch(side)),
            _ => self.catches_all = true,
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn raise(
        &mut self,
        constructor: Option<ConstructorId>,
        exception: Atom,
        site: Atom,
    ) {
        let Exceptions { caught, catches_all, .. } = &self.exceptions;
        if *catches_all || constructor.map_or(!caught.is_empty(), |id| caught.contains(&id)) {
            self.code.raise(exception, site);
        } else {
            self.code.end(Exit::Fail, &[exception, site]);
        }
    }

    /// Tells the optimiser what to raise.
    pub(super) fn provide_stack_overflow(&mut self) {
        if self.exceptions.catches_overflow {
            let exception =
                self.construct(Type::EXN, self.case_of(ConstructorId::STACK_OVERFLOW), &[]);
            self.module.stack_overflow = self.module.statics.get(exception[0]).cloned();
        }
    }

    pub(super) fn raise_new(&mut self, constructor: ConstructorId, fields: &[Atoms], site: Atom) {
        let exn = self.forms.builtin(DataId::EXN);
        let exception = self.construct(exn, self.case_of(constructor), fields)[0];
        self.raise(Some(constructor), exception, site);
    }

    pub(super) fn raise_invalid_argument(&mut self, message: &str, site: Atom) {
        let message = self.module.statics.string(message);
        self.raise_new(ConstructorId::INVALID_ARGUMENT, &[smallvec![message]], site);
    }

    pub(super) fn raise_match_failure(&mut self, span: Span) {
        let location = self.sources.location(span);
        let file = self.module.statics.string(location.file);
        let parts = [
            (file, Type::STRING),
            (Atom::Int(location.line.into()), Type::INT),
            (Atom::Int(location.column.into()), Type::INT),
        ];
        let ty = self.program.constructors[ConstructorId::MATCH_FAILURE].fields[0];
        let form = self.forms.form(ty);
        let parts = parts.into_iter().zip(&form.cases[0].fields);
        let parts: Vec<_> = parts.map(|((word, ty), to)| self.convert(word, ty, to.ty)).collect();
        let place = self.construct(ty, 0, &parts);
        self.raise_new(ConstructorId::MATCH_FAILURE, &[place], self.site(span));
    }

    /// Goes on if the test holds, and otherwise does what `fail` writes.
    pub(super) fn check(&mut self, test: Atom, fail: impl FnOnce(&mut Self)) {
        let (passed, failed) = (self.code.block(), self.code.block());
        self.code.end(Exit::Branch(passed, failed), &[test]);
        self.code.enter(failed);
        fail(self);
        self.code.enter(passed);
    }
}
