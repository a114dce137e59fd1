//! Names that mean nothing: misspelt, out of scope, from another language, or not supported.

use super::habits;
use crate::diagnostic::Diagnostic;
use crate::syntax::tree::Name;
use crate::types::infer::{Checker, Home};
use crate::types::library::public_modules;
use crate::types::scope::Space;
use crate::types::session::is_operator;

/// The likeliest misspelling. Of equally likely ones it is the first.
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (length, lower) = (name.chars().count(), name.to_lowercase());
    let allowed = if length > 64 || is_operator(name) { 0 } else { (length / 3).min(3) };
    let near = candidates.filter(|other| other.chars().count().abs_diff(length) <= allowed);
    let distances = near
        .filter(|&other| other != name && length <= 64)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other));
    distances.filter(|pair| pair.0 <= allowed).min_by_key(|pair| pair.0).map(|pair| pair.1)
}

impl Checker<'_> {
    pub(in crate::types) fn report_unbound(
        &mut self,
        home: &Home,
        space: Space,
        modules: &[Name],
        name: &Name,
    ) {
        let path: String = modules.iter().flat_map(|module| [&*module.text, "."]).collect();
        let kind = match space {
            Space::Value if is_operator(&name.text) => "operator",
            Space::Value => "name",
            Space::Constructor => "constructor",
            Space::Field => "field",
            Space::Type => "type",
            Space::Module => "module",
        };
        let full = format!("{path}{}", name.text);
        let missing = habits::unsupported(space, path.trim_start_matches("Stdlib."), &name.text);
        let title = match missing {
            Some(_) if space == Space::Value => format!("`{full}` is not supported"),
            Some(_) => format!("the {kind} `{full}` is not supported"),
            None => format!("unknown {kind} `{full}`"),
        };
        if self.report.errors > 0 && (self.report.blind || self.report.has_title(&title)) {
            self.report.failures += 1;
            return;
        }
        self.error_with(|checker| match missing {
            Some((feature, instead)) => {
                Diagnostic::error(title).label(name.span, feature).hint(instead)
            }
            None if modules.is_empty() => {
                checker.not_in_scope(Diagnostic::error(title), space, name)
            }
            None => {
                let label = format!("`{}` has no such {kind}", path.trim_end_matches('.'));
                let mut error = Diagnostic::error(title).label(name.span, label);
                error.hints.extend(checker.misspelling(home, space, &name.text, &path));
                error
            }
        });
    }

    fn not_in_scope(&mut self, error: Diagnostic, space: Space, name: &Name) -> Diagnostic {
        let text = &*name.text;
        let mut error = error.label(name.span, "not defined at this point");
        let same = |other: &&Name| space == Space::Value && other.text == name.text;
        if let Some(own) = self.defining.iter().rfind(same) {
            return error
                .label(own.span, "its definition is not recursive")
                .hint(format!("a function that calls itself needs `rec`: `let rec {text}`"));
        }
        if let Some(later) =
            self.top_level.iter().filter(same).find(|other| other.span.start > name.span.start)
        {
            return error
                .label(later.span, "it is defined only here")
                .hint("move the definition up, or join the two with `let rec … and …`");
        }
        let habit = habits::advice(space, text).map(String::from);
        let hint = habit
            .or_else(|| self.close_misspelling(space, text))
            .or_else(|| self.in_some_module(space, text))
            .or_else(|| self.misspelling(&Home::Scope, space, text, ""))
            .or_else(|| self.list_misspelling(space, text))
            .or_else(|| self.general_advice(space, name).map(String::from));
        error.hints.extend(hint);
        // The words of what was meant as a comment are not worth reporting.
        self.report.blind |= matches!(text, "--" | "//");
        error
    }

    fn misspelling(&self, home: &Home, space: Space, name: &str, path: &str) -> Option<String> {
        let mut names = self.visible_names(home, space);
        if space == Space::Constructor {
            let values = self.visible_names(home, Space::Value).into_iter();
            names.extend(values.filter(|value| value.eq_ignore_ascii_case(name)));
        }
        let meant = closest(name, names.iter().map(|name| &**name))?;
        Some(format!("did you mean `{path}{meant}`?"))
    }

    /// One of the program's own names is a better guess than a function of some module.
    fn close_misspelling(&self, space: Space, name: &str) -> Option<String> {
        let own = self.scope.defined_since(&Default::default()).iter().rev();
        let own = own.filter(|entry| entry.meaning.space() == space && !entry.private);
        let meant = closest(name, own.map(|entry| &*entry.name))?;
        Some(format!("did you mean `{meant}`?"))
    }

    fn list_misspelling(&mut self, space: Space, name: &str) -> Option<String> {
        let list = self.home_named(["List"]).filter(|_| space == Space::Value && name.len() > 4)?;
        self.misspelling(&list, space, name, "List.")
    }

    fn in_some_module(&mut self, space: Space, name: &str) -> Option<String> {
        let mut modules = self.visible_names(&Home::Scope, Space::Module);
        let mentions = |module: &str| {
            public_modules().all(|(known, text)| known != module || text.contains(name))
        };
        modules.retain(|module| mentions(module));
        modules.sort_by_key(|module| {
            (public_modules().any(|known| known.0 == &**module), &**module != "List")
        });
        let mut paths = vec![];
        for module in modules {
            let home = self.home_named([&*module]).filter(|_| paths.len() < 3);
            if home.is_some_and(|home| self.meanings(&home, space, name).next().is_some()) {
                paths.push(format!("`{module}.{name}`"));
            }
        }
        (!paths.is_empty() && !is_operator(name))
            .then(|| format!("did you mean {}?", paths.join(" or ")))
    }

    fn general_advice(&self, space: Space, name: &Name) -> Option<&'static str> {
        let assigned = self.text_after(name.span).trim_start_matches(' ').starts_with("= ");
        Some(match space {
            Space::Value if assigned && self.starts_line(name.span) => {
                "a definition starts with `let`"
            }
            Space::Value => return self.bound_elsewhere(name),
            Space::Constructor => {
                "a `type` declares constructors; the name of a variable starts in lower case"
            }
            Space::Field => {
                "a record needs its type declared first, as in `type point = { x : int; y : int }`"
            }
            Space::Type if name.text.chars().count() == 1 => {
                "a type variable starts with a quote, as in `'a`"
            }
            Space::Type => "declare the type first, or join the two declarations with `and`",
            Space::Module => {
                "a program is one file; it can define a module with `module M = struct … end`"
            }
        })
    }

    fn bound_elsewhere(&self, name: &Name) -> Option<&'static str> {
        let mut variables = self.program.variables.iter();
        let bound = variables.any(|(id, variable)| {
            variable.name == name.text && self.environment.binders[id].is_some()
        });
        bound.then_some("a `let … in`, a parameter and a pattern bind a name only in their body")
    }
}
