//! Names that mean nothing: misspelt, out of scope, from another language, or not supported.

use super::Explainer;
use super::{MAX_QUOTED, absent, habits};
use crate::resolve::{Home, Space};
use crate::session::{is_operator, written};
use stilt_load::library::{is_public, public_modules};
use stilt_syntax::diagnostic::{Diagnostic, Suggestion};
use stilt_syntax::tree::Name;

/// The most names that are taken to have run together.
const MAX_RUN: usize = 4;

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

/// The modules of the library that a hint for this name may look into, if they have been read.
pub fn modules_to_ask(name: &str) -> impl Iterator<Item = &'static str> {
    let may_have = move |&(module, text): &(&str, &str)| module == "List" || text.contains(name);
    public_modules().filter(may_have).map(|(module, _)| module)
}

fn prefix(modules: &[Name]) -> String {
    modules.iter().flat_map(|module| [&*module.text, "."]).collect()
}

fn kind(space: Space, name: &str) -> &'static str {
    if is_operator(name) { "operator" } else { space.noun() }
}

impl Explainer<'_> {
    pub fn unbound_title(
        &self,
        home: &Home,
        space: Space,
        modules: &[Name],
        name: &Name,
    ) -> String {
        let (kind, full) = (kind(space, &name.text), prefix(modules) + &name.text);
        match self.absent_from(home, space, &name.text) {
            Some(_) if space == Space::Value => format!("`{full}` is not supported"),
            Some(_) => format!("the {kind} `{full}` is not supported"),
            None => format!("unknown {kind} `{full}`"),
        }
    }

    pub fn unbound(&self, home: &Home, space: Space, modules: &[Name], name: &Name) -> Diagnostic {
        let error = Diagnostic::error(self.unbound_title(home, space, modules, name));
        match self.absent_from(home, space, &name.text) {
            Some(module) => error
                .label(name.span, "the library does not have it")
                .hint(absent::advice(space, module, &name.text)),
            None if matches!(home, Home::Scope) => self.not_in_scope(error, space, name),
            None => {
                let (path, kind) = (prefix(modules), kind(space, &name.text));
                let module = if modules.is_empty() {
                    "the module".into()
                } else {
                    format!("`{}`", path.trim_end_matches('.'))
                };
                let meant = self.misspelling(home, space, &name.text).map(|meant| {
                    Suggestion::exact(format!("did you mean `{path}{meant}`?"), meant)
                });
                error
                    .label(name.span, format!("{module} has no such {kind}"))
                    .suggest(name.span, meant)
            }
        }
    }

    /// The module that would bring the name here, if the library had all of OCaml's.
    fn absent_from(&self, home: &Home, space: Space, name: &str) -> Option<&'static str> {
        absent::modules_with(space, name).find(|module| self.names.shows(home, module))
    }

    fn not_in_scope(&self, error: Diagnostic, space: Space, name: &Name) -> Diagnostic {
        let text = &*name.text;
        let error = error.label(name.span, "not defined at this point");
        let same = |other: &&Name| space == Space::Value && other.text == name.text;
        if let Some(own) = self.definitions.defining.iter().rfind(same) {
            let follows_let = self.text_before(own.span).trim_end().ends_with("let");
            let mut error = error
                .label(own.span, "its definition is not recursive")
                .hint(format!("a function that calls itself needs `rec`: `let rec {text}`"));
            error.fixes.extend(follows_let.then(|| (own.span, format!("rec {}", written(text)))));
            return error;
        }
        if let Some(sibling) = self.definitions.siblings.iter().rfind(same) {
            return error.label(sibling.span, "`and` defines it at the same time").hint(
                "definitions that use each other need `rec` after their `let`; \
                 otherwise give each a `let` of its own",
            );
        }
        if let Some(later) = self
            .definitions
            .top_level
            .iter()
            .filter(same)
            .find(|other| other.span.start > name.span.start)
        {
            return error
                .label(later.span, "it is defined only here")
                .hint("move the definition up, or join the two with `let rec … and …`");
        }
        let hint = habits::advice(space, text)
            .or_else(|| self.close_misspelling(space, text))
            .or_else(|| self.in_some_module(space, text))
            .or_else(|| self.run_together(text).filter(|_| space == Space::Value))
            .or_else(|| {
                self.misspelling(&Home::Scope, space, text).map(|it| Suggestion::meant([it]))
            })
            .or_else(|| self.list_misspelling(space, text))
            .or_else(|| self.general_advice(space, name).map(Suggestion::words));
        error.suggest(name.span, hint)
    }

    pub(super) fn misspelling(&self, home: &Home, space: Space, name: &str) -> Option<String> {
        let mut names = self.names.visible(home, space);
        if space == Space::Constructor {
            let values = self.names.visible(home, Space::Value).into_iter();
            names.extend(values.filter(|value| value.eq_ignore_ascii_case(name)));
        }
        closest(name, names.iter().map(|name| &**name)).map(String::from)
    }

    /// One of the program's own names is a better guess than a function of some module.
    fn close_misspelling(&self, space: Space, name: &str) -> Option<Suggestion> {
        let own = self.names.scope.defined_since(&Default::default()).iter().rev();
        let own = own.filter(|entry| entry.meaning.space() == space && !entry.private);
        let meant = closest(name, own.map(|entry| &*entry.name))?;
        Some(Suggestion::meant([meant]))
    }

    /// `fx` for `f x`, or `λxy. x` for `λx y. x`, as they are written on a blackboard.
    fn run_together(&self, name: &str) -> Option<Suggestion> {
        if name.len() <= MAX_QUOTED
            && let Some(words) = self.as_words(name, MAX_RUN)
        {
            // It may be an argument itself, and then needs parentheses, so this is no exact fix.
            return Some(Suggestion::words(format!(
                "a space parts a function from its argument: `{words}`"
            )));
        }
        let is_run = |other: &str| {
            let letters = other.chars().count();
            (2..=MAX_RUN).contains(&letters) && name.chars().count() == 1 && other.contains(name)
        };
        let mut binders = self.binders.values().rev().flatten();
        let binder = binders.find(|&&binder| {
            is_run(self.sources.text(binder)) && self.text_before(binder).ends_with(['λ', '\\'])
        })?;
        let run = self.sources.text(*binder);
        let letters: Vec<_> = run.chars().map(String::from).collect();
        let words =
            format!("`λ{run}.` binds one name; for several, write `λ{}.`", letters.join(" "));
        Some(Suggestion::words(words))
    }

    /// The text as at most so many names in scope, of which the last may be a number.
    fn as_words(&self, text: &str, most: usize) -> Option<String> {
        let is_known = |word| self.names.has(&Home::Scope, Space::Value, word);
        let mut cuts = text.char_indices().skip(1).map(|(at, _)| text.split_at(at));
        cuts.find_map(|(first, rest)| match rest {
            _ if most < 2 || !is_known(first) || is_operator(first) => None,
            _ if is_known(rest) || rest.parse::<u32>().is_ok() => Some(format!("{first} {rest}")),
            _ => Some(format!("{first} {}", self.as_words(rest, most - 1)?)),
        })
    }

    fn list_misspelling(&self, space: Space, name: &str) -> Option<Suggestion> {
        let list = self.names.module("List").filter(|_| space == Space::Value && name.len() > 4)?;
        Some(Suggestion::meant([format!("List.{}", self.misspelling(&list, space, name)?)]))
    }

    fn in_some_module(&self, space: Space, name: &str) -> Option<Suggestion> {
        let mut modules = self.names.visible(&Home::Scope, Space::Module);
        let mentions = |module: &str| {
            public_modules().all(|(known, text)| known != module || text.contains(name))
        };
        modules.retain(|module| {
            mentions(module) && !(is_public(module) && module.ends_with("Labels"))
        });
        modules.sort_by_key(|module| (is_public(module), &**module != "List"));
        let mut paths = vec![];
        for module in modules {
            let home = self.names.module(&module).filter(|_| paths.len() < 3);
            if home.is_some_and(|home| self.names.has(&home, space, name)) {
                paths.push(format!("{module}.{name}"));
                // Many other containers have the names that lists have.
                if &*module == "List" {
                    break;
                }
            }
        }
        (!paths.is_empty() && !is_operator(name)).then(|| Suggestion::meant(paths))
    }

    fn general_advice(&self, space: Space, name: &Name) -> Option<&'static str> {
        let assigned = self.text_after(name.span).trim_start_matches(' ').starts_with("= ");
        Some(match space {
            Space::Value if assigned && self.starts_line(name.span) => {
                "a definition starts with `let`"
            }
            Space::Value => return self.bound_elsewhere(name),
            Space::Class | Space::ClassType => return None,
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
                "a module `Foo` is defined with `module Foo = struct … end`, or is the file `foo.ml`, \
                 beside this one or in a folder that -I names"
            }
            Space::Signature => "a signature is declared as `module type S = sig … end`",
        })
    }

    fn bound_elsewhere(&self, name: &Name) -> Option<&'static str> {
        let mut variables = self.program.variables.iter();
        let bound = variables
            .any(|(id, variable)| variable.name == name.text && self.binders[id].is_some());
        bound.then_some("a `let … in`, a parameter and a pattern bind a name only in their body")
    }
}
