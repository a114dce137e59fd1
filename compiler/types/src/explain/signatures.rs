//! Modules that do not fit their signatures. A message is about the one item that differs.

use super::Explainer;
use crate::names::Home;
use crate::scope::Space;
use crate::store::TypeId;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::Name;

impl Explainer<'_> {
    /// `path` leads from the `module` to the item, which the signature has as `name`.
    pub fn missing_item(
        &self,
        home: &Home,
        space: Space,
        path: &str,
        name: &Name,
        module: Span,
    ) -> Diagnostic {
        let kind = match space {
            Space::Value => "value",
            Space::Constructor => "exception",
            _ => space.noun(),
        };
        let error = Diagnostic::error(format!("this module lacks the {kind} `{path}`"))
            .label(self.first_line(module), "");
        let mut error =
            self.with_specification(error, name.span, "the signature asks for it".into());
        error.hints.extend(
            self.misspelling(home, space, &name.text).map(|meant| format!("it has `{meant}`")),
        );
        error
    }

    /// The types and the places are the module's, and then the signature's.
    pub fn wrong_value(
        &self,
        path: &str,
        types: [TypeId; 2],
        places: [Span; 2],
        module: Span,
    ) -> Diagnostic {
        let [found, wanted] = types.map(|ty| self.show(ty));
        let error = Diagnostic::error(format!(
            "`{path}` does not have the type that its signature asks for"
        ))
        .label(places[0], format!("`{path}` has type {found}"));
        let error =
            self.with_specification(error, places[1], format!("the signature asks for {wanted}"));
        let error = self.with_module(error, places[0], module);
        match found == wanted {
            true if found.contains('\'') => error.hint(
                "only a function that `let` defines with a parameter is sure to be polymorphic",
            ),
            true => error.hint("two types have one name: each declaration makes a new one"),
            false => error,
        }
    }

    /// For a type or an exception, whose declaration in the module is `found`.
    pub fn wrong_item(
        &self,
        item: &str,
        found: &str,
        places: [Span; 2],
        module: Span,
    ) -> Diagnostic {
        let error = Diagnostic::error(format!("the {item} is not as its signature declares it"))
            .label(places[0], format!("this is `{found}`"));
        let error = self.with_specification(error, places[1], "the signature has this".into());
        self.with_module(error, places[0], module)
    }

    pub fn wrong_kind_of_module(
        &self,
        path: &str,
        module: Span,
        signature: Span,
        wanted: &str,
    ) -> Diagnostic {
        let subject = path
            .strip_suffix('.')
            .map_or("this module".into(), |path| format!("the module `{path}`"));
        let error = Diagnostic::error(format!("{subject} does not fit its signature"))
            .label(self.first_line(module), "");
        self.with_specification(
            error,
            self.first_line(signature),
            format!("the signature asks for {wanted}"),
        )
    }

    /// The library's text is quoted, as it is in no file that the user has.
    fn with_specification(&self, error: Diagnostic, place: Span, words: String) -> Diagnostic {
        if !self.sources.file(place.file).library {
            return error.label(place, words);
        }
        let line =
            self.sources.line(place.file, self.sources.position(place).line).unwrap_or_default();
        error.hint(format!("{words}; it has `{}`", self.sources.file(place.file).text[line].trim()))
    }

    /// Shows where the module meets the signature, unless the item is written there.
    fn with_module(&self, error: Diagnostic, item: Span, module: Span) -> Diagnostic {
        let is_near = module.file == item.file && (module.start..=module.end).contains(&item.start);
        match is_near || self.sources.file(module.file).library || module.start == module.end {
            true => error,
            false => error.label(self.first_line(module), "in this module"),
        }
    }
}
