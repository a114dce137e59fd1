//! Under `--names`, a function that the program defines stays a name until it has its arguments.

use super::binding::call;
use super::environment::extended;
use super::machine::{Defined, Effect, Machine, Step};
use crate::fault::Fault;
use crate::term::substitute::{free, fresh, substitute};
use crate::term::{Definition, Environment, Function, Global, Kind, Names, Pattern, Term};
use rustc_hash::FxHashSet;

impl Machine<'_> {
    /// `let f = λx. a in body`, somewhere in the `whole` term.
    pub(super) fn define(&self, definition: &Definition, body: &Term, whole: &Term) -> Step {
        let functions = definition.bindings.iter().filter_map(|binding| binding.as_function());
        let (taken, mut hides) = (self.names_in_use(whole), free(definition.values()));
        functions.clone().for_each(|(name, _)| _ = hides.remove(name));
        let named =
            functions.clone().zip(self.definitions.len()..).map(|((name, function), index)| {
                let global = Global {
                    name: fresh(name, |name| taken.contains(name)),
                    arity: parameters(function).len(),
                    definition: Some(index),
                    hides: hides.clone(),
                };
                (name.clone(), function.with(Kind::Global(global.into())))
            });
        let named: Environment = named.collect();
        let defined = functions.zip(&definition.bindings).zip(&named).map(
            |(((_, function), binding), own)| {
                let sees = match definition.recursive {
                    true => named.clone(),
                    false => binding.sees_itself.then(|| own.clone()).into_iter().collect(),
                };
                // `rec f x. e` calls itself by the name that it is given.
                let (function, sees) = match &function.kind {
                    Kind::Function(inner @ Function { name: Some(name), .. }) => {
                        let plain = Kind::Function(Function { name: None, ..inner.clone() });
                        let itself =
                            name.names().into_iter().map(|it| (it.text.clone(), own.1.clone()));
                        (&function.with(plain), extended(&sees, itself.collect()))
                    }
                    _ => (function, sees),
                };
                let tied = substitute(function, sees);
                Defined {
                    parameters: parameters(function),
                    is_recursive: !tied.is(function),
                    function: tied,
                }
            },
        );
        let effect = Effect::Define(defined.collect());
        Step { rule: definition.rule(), result: substitute(body, named), effect }
    }

    /// The names that a term shows, or can still reach. A new one must not look like them.
    fn names_in_use(&self, whole: &Term) -> Names {
        let (mut names, mut seen) = (free(self.store.iter().chain([whole])), FxHashSet::default());
        let mut pending: Vec<_> = self.store.iter().chain([whole]).collect();
        while let Some(term) = pending.pop() {
            pending.extend(term.kind.parts());
            if let Kind::Global(global) = &term.kind
                && let Some(index) = global.definition.filter(|&index| seen.insert(index))
            {
                names.insert(global.name.clone());
                pending.push(&self.definitions[index].function);
            }
        }
        names
    }

    /// The function that a name with some or all of its arguments stands for, and their paths.
    pub(super) fn as_defined(&self, term: &Term) -> Option<(&Defined, Vec<Vec<usize>>)> {
        let (global, paths) = term.as_call()?;
        Some((&self.definitions[global.definition?], paths))
    }

    /// Passes all the arguments at once.
    pub(super) fn enter(
        &self,
        redex: &Term,
        defined: &Defined,
        paths: &[Vec<usize>],
    ) -> Result<Step, Fault> {
        let mut result = defined.function.clone();
        for argument in paths.iter().map(|path| redex.at(path)) {
            result = match &result.kind {
                Kind::Function(function) => call(&result, function, argument, &self.store)?,
                Kind::Cases(arms) => result.with(Kind::Match(argument.clone(), arms.clone())),
                _ => return Err(Fault::Stuck("only a function can be applied")),
            };
        }
        Ok(Step::pure(if redex.is_partial_call() { "Unfold" } else { "Call" }, result))
    }
}

fn parameters(function: &Term) -> Vec<Pattern> {
    match &function.kind {
        Kind::Function(function) => {
            [function.parameters.clone(), parameters(&function.body)].concat()
        }
        Kind::Cases(_) => vec![Pattern::Any],
        _ => vec![],
    }
}
