//! `S with type t = T`, and the other constraints on a signature.

use crate::data::{DataId, Definition};
use crate::infer::Checker;
use crate::modules::{
    Contents, Difference, Equation, Implementation, Mismatch, Reader, Substitution, are_equivalent,
    matches, meets_constraint,
};
use crate::resolve::{Entry, Meaning, ModuleId, Space};
use std::mem::replace;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Constraint, Equal, Path};

impl Checker<'_> {
    /// A copy of the signature, which is written at `span`, in which the constraint holds.
    pub(super) fn constrain(
        &mut self,
        signature: ModuleId,
        constraint: &Constraint,
        span: Span,
    ) -> Option<ModuleId> {
        let Constraint { path, removes, .. } = constraint;
        let equal = self.unless_failed(|checker| Some(checker.right_side_of(constraint)))?;
        let found = self.constrained_item(signature, path, equal.space());
        // The type of a class's objects comes and goes with the class.
        let is_class =
            |it: &Entry| it.meaning.as_type().is_some_and(|it| self.program.data[it].is_class);
        let Some((module, entry)) = found.filter(|it| !is_class(&it.1)) else {
            let title = format!("this signature has no {} `{path}`", equal.space().noun());
            let error = Diagnostic::error(title).label(path.span(), "`with` needs it");
            self.error(error.label(self.explain().first_line(span), ""));
            return None;
        };
        if let Err(mut mismatch) = self.may_replace(signature, module, &entry, equal, path.span()) {
            let names = path.modules.iter().chain(equal.as_type().is_none().then_some(&path.name));
            mismatch.path =
                names.map(|name| format!("{}.", name.text)).collect::<String>() + &mismatch.path;
            self.report_mismatch(*mismatch, [path.span(), span]);
            return None;
        }
        let equation = Equation { module, name: entry.name, equal, removes: *removes };
        let copy = self.new_module(Implementation::Own);
        let mut substitution = Substitution::new(self, &[signature]).for_signature(Some(equation));
        let outcome = substitution.fill(copy, signature, None);
        self.copied(outcome, span).map(|()| copy)
    }

    /// The item at a path in a signature, and the part of the signature that has it.
    pub(in crate::infer) fn constrained_item(
        &mut self,
        signature: ModuleId,
        path: &Path,
        space: Space,
    ) -> Option<(ModuleId, Entry)> {
        let module = path.modules.iter().try_fold(signature, |outer, name| {
            match self.read_item(outer, Space::Module, &name.text)? {
                Meaning::Module(inner) => Some(inner),
                _ => None,
            }
        })?;
        let entry = self.program.modules.table(module)?.all(space, &path.name.text).next()?.clone();
        Some((module, Entry { meaning: self.force(entry.meaning), ..entry }))
    }

    /// Whether `equal` has all that the signature asks of the item.
    fn may_replace(
        &mut self,
        signature: ModuleId,
        module: ModuleId,
        entry: &Entry,
        equal: Meaning,
        span: Span,
    ) -> Result<(), Box<Mismatch>> {
        let is_own = |it: &Self, owner| it.program.modules.is_inside(owner, signature);
        let difference = match (equal, entry.meaning) {
            (Meaning::Type(given), Meaning::Type(wanted)) => {
                let is_bound = self.program.data[wanted].owner.is_some_and(|it| is_own(self, it));
                self.repeat_definition(given, wanted);
                if meets_constraint(self, given, wanted, is_bound) {
                    return Ok(());
                }
                Difference::Declaration(equal)
            }
            (Meaning::Module(given), Meaning::Module(wanted)) if given == wanted => return Ok(()),
            (Meaning::Module(given), Meaning::Module(wanted)) if is_own(self, wanted) => {
                return matches(self, given, wanted, span);
            }
            (Meaning::Module(_), Meaning::Module(wanted)) => Difference::Alias(wanted),
            (Meaning::Signature(given), Meaning::Signature(wanted)) => {
                return match self.program.modules[wanted].contents {
                    Contents::Abstract(it) if it == wanted && is_own(self, it) => Ok(()),
                    _ => are_equivalent(self, [given, wanted], span),
                };
            }
            _ => Difference::Broken,
        };
        let wanted = Some(entry.clone());
        Err(Box::new(Mismatch { path: String::new(), module, wanted, difference }))
    }

    /// A type that has constructors or fields keeps them, as those of the type that is given.
    fn repeat_definition(&mut self, given: DataId, wanted: DataId) {
        let is_defined = |data| self.program.definition_of(data).is_some();
        let named = self.program.renamed_type(given).filter(|&it| is_defined(it));
        if let Some(named) = named.filter(|_| is_defined(wanted)) {
            let parts = self.program.definition_parts(named);
            let parts = self.program.with_parameters(parts, named, given);
            self.program.data[given].repeated_parts = Some(parts.into());
            self.program.data[given].definition = Definition::Repeated;
            self.program.data[given].private = self.program.data[wanted].private;
        }
    }

    pub(super) fn right_side_of(&mut self, constraint: &Constraint) -> Meaning {
        match &constraint.equal {
            Equal::Type(declaration) => {
                let outer = replace(&mut self.nesting.is_nameless, true);
                let data = self.as_outermost(|checker| checker.declare_type(declaration));
                self.nesting.is_nameless = outer;
                if constraint.removes
                    && self.program.is_constrained(data)
                    && self.program.renamed_type(data).is_none()
                {
                    let error =
                        Diagnostic::error("`:=` cannot take out a type that has constraints");
                    self.error(error.label(
                        declaration.name.span,
                        "only another type with the same parameters can replace it",
                    ));
                }
                Meaning::Type(data)
            }
            Equal::Module(written) => {
                // A module that is taken out must have a name to be replaced by.
                let found = self.without_code(written);
                let found =
                    found.map(|it| it.path.filter(|_| constraint.removes).unwrap_or(it.module));
                found.map_or(Meaning::Broken(Space::Module), Meaning::Module)
            }
            Equal::Signature(written) => self
                .without_path(|checker| checker.signature(written))
                .map_or(Meaning::Broken(Space::Signature), Meaning::Signature),
        }
    }
}
