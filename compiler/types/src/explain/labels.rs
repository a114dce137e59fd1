//! Labels that are wrong, missing or of no use.

use super::Explainer;
use super::listed;
use super::unbound::closest;
use crate::store::{Clash, Label, TypeId};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

impl Explainer<'_> {
    /// `~name` or `?name`
    fn spelt(&self, label: Label) -> Option<String> {
        let mark = if label.is_optional() { '?' } else { '~' };
        Some(format!("{mark}{}", self.program.types.label_text(label.name()?)))
    }

    fn all_spelt(&self, labels: impl Iterator<Item = Label>) -> Vec<String> {
        labels.filter_map(|label| self.spelt(label)).collect()
    }

    fn labels_in(&self, function: TypeId) -> impl Iterator<Item = Label> {
        self.program.types.arrows(function).map(|arrow| arrow.0)
    }

    /// The name among the `labels` that `label` may be a slip for.
    fn meant_label(&self, label: Label, labels: impl Iterator<Item = Label>) -> Option<&str> {
        let text = |name| self.program.types.label_text(name);
        closest(text(label.name()?), labels.filter_map(Label::name).map(text))
    }

    /// The function has no parameter left for the argument, though it has `skipped` some.
    pub fn wrong_label(
        &self,
        (ty, function): (TypeId, Span),
        skipped: &[Label],
        label: Label,
        argument: Span,
    ) -> Diagnostic {
        let name = self.quote(function, "this function");
        let free = self.all_spelt(skipped.iter().copied());
        let is_known = self.labels_in(ty).any(|other| other.name() == label.name());
        let title = match self.spelt(label) {
            _ if self.program.types.as_arrow(ty).is_none() => {
                format!("{} is not a function", self.quote(function, "this"))
            }
            Some(label) if is_known => format!("{name} takes no further `{label}`"),
            Some(label) => format!("{name} has no parameter `{label}`"),
            None if free.is_empty() => format!("{name} is given too many arguments"),
            None => format!("{name} takes no further argument without a label"),
        };
        let error = Diagnostic::error(title)
            .label(self.first_line(argument), "no parameter is left for this")
            .label(self.first_line(function), format!("this has type {}", self.show(ty)));
        match self.meant_label(label, self.labels_in(ty)) {
            Some(meant) if !is_known => self.suggest_label(error, argument, meant),
            _ if !free.is_empty() => {
                error.hint(format!("it can still take {}", listed(free.iter().map(String::as_str))))
            }
            _ if !skipped.is_empty() => error.hint("pass the argument without a label"),
            _ => error,
        }
    }

    pub fn label_order(&self, (ty, function): (TypeId, Span), argument: Span) -> Diagnostic {
        let name = self.quote(function, "this function");
        Diagnostic::error(format!("the calls of {name} do not agree on its labels"))
            .label(self.first_line(argument), "another call has something else here")
            .label(self.first_line(function), format!("so far this has type {}", self.show(ty)))
            .hint("annotate the function with its type, or write every call in the same way")
    }

    /// In `~l` alone the label names a variable too, which must stay.
    fn suggest_label(&self, error: Diagnostic, argument: Span, meant: &str) -> Diagnostic {
        let error = error.hint(format!("did you mean `~{meant}`?"));
        let Some((mark, rest)) = self.sources.text(argument).split_at_checked(1) else {
            return error;
        };
        match rest.split_once(':') {
            _ if !matches!(mark, "~" | "?") || rest.starts_with('(') => error,
            Some((name, _)) => {
                let end = argument.start + 1 + name.len() as u32;
                error.fix(Span { end, ..argument }, format!("{mark}{meant}"))
            }
            None => error.fix(argument, format!("{mark}{meant}:{rest}")),
        }
    }

    /// A function whose result can be anything takes any label, so a slip is no error in itself.
    pub fn stray_label(
        &self,
        function: Span,
        skipped: &[Label],
        label: Label,
        argument: Span,
    ) -> Option<Diagnostic> {
        let meant = self.meant_label(label, skipped.iter().copied())?;
        let name = self.quote(function, "this function");
        let warning =
            Diagnostic::warning(format!("{name} has no parameter `{}`", self.spelt(label)?))
                .label(self.first_line(argument), "this is passed to its result");
        Some(self.suggest_label(warning, argument, meant))
    }

    /// The labelled arguments that a function is waiting for.
    pub(super) fn missing_labels(&self, function: TypeId) -> Option<String> {
        let required = self.labels_in(function).filter(|it| matches!(it, Label::Required(_)));
        let missing = self.all_spelt(required);
        if missing.is_empty() {
            let first = self.labels_in(function).next().filter(|label| label.is_optional())?;
            let first = self.spelt(first)?;
            return Some(format!(
                "`{first}` is left out only once an argument without a label follows"
            ));
        }
        let missing = listed(missing.iter().map(String::as_str));
        Some(format!("it is a function that still needs {missing}"))
    }

    /// Two functions that differ in a label.
    pub(super) fn different_labels(&self, clash: Clash) -> Option<String> {
        let Clash::Different(found, wanted) = clash else { return None };
        let (found, wanted) = (self.labels_in(found).next()?, self.labels_in(wanted).next()?);
        let [found, wanted] = [found, wanted].map(|label| {
            self.spelt(label).map_or("an argument without a label".into(), |it| format!("`{it}`"))
        });
        Some(format!(
            "one function takes {found} where the other takes {wanted}; \
             labels and their order are part of a type, so wrap the function in a `fun`"
        ))
    }

    pub fn unerasable(&self, name: &str, span: Span) -> Diagnostic {
        Diagnostic::warning(format!("the optional argument `?{name}` can never be left out"))
            .label(self.first_line(span), "no parameter without a label follows this")
            .hint("add a last parameter `()`")
    }

    pub fn untyped_label(&self, span: Span) -> Diagnostic {
        Diagnostic::error("labels are not supported with `--untyped`")
            .label(self.first_line(span), "only a type can tell which argument this is")
            .hint("pass the argument by position, or leave out `--untyped`")
    }
}
