//! Functors and their applications.

use super::builder::{Builder, Position, require, when};
use super::edit::Edit;
use super::matching::Realisation;
use super::module::Phrase;
use super::scope::{Binding, Entry, Functor, Meaning, ModuleType, Origin, Signature};
use crate::term::Term;
use std::ops::Range;
use std::rc::Rc;

impl Builder {
    pub fn functor(&mut self, size: i32) -> Option<Phrase> {
        let parameter = |b: &mut Self| {
            let written = b.choose(
                2,
                &[
                    (10, "", &|b| b.signature(size / 2).map(Some)),
                    (2, "generative functors", &|_| Some(None)),
                    (when(size > 6, 2), "higher-order functors", &|b| {
                        b.functor_signature(size / 2).map(Some)
                    }),
                ],
            )?;
            b.parameter(written)
        };
        let body = |b: &mut Self| {
            let newest = b.scope.last().and_then(|it| it.module());
            let takes_functor = newest.is_some_and(|it| it.shape.entries().is_none());
            let applying = |b: &mut Self| {
                b.block(Position::Structure, |b| Some(vec![b.applications(size / 2)?]))
            };
            b.choose(
                2,
                &[
                    (6, "", &|b| b.structure(size - 2).map(Phrase::of_structure)),
                    (4, "sealed functors", &|b| b.sealed_structure(size - 2)),
                    (1, "", &|b| b.module_expression(size / 2)),
                    (when(size > 6, 2), "curried functors", &|b| b.functor(size * 2 / 3)),
                    (when(takes_functor, 40), "", &|b| applying(b).map(Phrase::of_structure)),
                ],
            )
        };
        if self.context.in_expression {
            self.note("local functors");
        } else if self.context.start > self.library {
            self.note("nested functors");
        }
        self.abstraction(parameter, body)
    }

    pub fn abstraction(
        &mut self,
        parameter: impl FnOnce(&mut Self) -> Option<(Term, Option<Signature>)>,
        body: impl FnOnce(&mut Self) -> Option<Phrase>,
    ) -> Option<Phrase> {
        self.scoped(|b| {
            let (head, parameter) = parameter(b)?;
            (b.context.in_functor, b.context.in_applicative_body) = (true, parameter.is_some());
            let (first, before) = (b.declarations.len(), b.tally.functor_applications);
            let body = body(b)?;
            let (result, needs_path) =
                (b.signature_since(first, body.shape), b.tally.functor_applications > before);
            let sugar =
                term![" ", head.clone(), body.sugar.unwrap_or(term![" = ", body.term.clone()])];
            let shape = Rc::new(ModuleType::Functor(Functor { parameter, result, needs_path }));
            Some(Phrase {
                sugar: Some(sugar),
                ..Phrase::new(term!["(functor ", head, " -> ", body.term, ")"], shape)
            })
        })
    }

    /// A curried functor mostly gets all its arguments.
    pub fn application(&mut self, callee: &Phrase, size: i32) -> Option<Phrase> {
        let ModuleType::Functor(functor) = &*callee.shape else { return None };
        self.tally.functor_applications += 1;
        let applied = match &functor.parameter {
            Some(parameter) => {
                let first = self.declarations.len();
                let argument = self.argument(parameter, 85, false, size / 2)?;
                self.apply_functor(callee, functor, argument, first..self.declarations.len())?
            }
            None => {
                require(!self.context.in_applicative_body)?;
                let unit = self.offer_one_of(Edit::Module, " ()", &[" (struct end)", " (Int)", ""]);
                Phrase::new(
                    term![callee.term.clone(), unit],
                    self.instantiate(&functor.result, &Realisation::new()).shape,
                )
            }
        };
        Some(self.maybe(75, |b| b.application(&applied, size)).unwrap_or(applied))
    }

    fn apply_functor(
        &mut self,
        callee: &Phrase,
        functor: &Functor,
        argument: Phrase,
        stamps: Range<usize>,
    ) -> Option<Phrase> {
        let result = self.result_for(functor, &argument.shape)?;
        let operand = self.series(Edit::Argument, vec![term![" (", argument.term, ")"]], "");
        let term = term![callee.term.clone(), operand];
        let Some(operand) = argument.path else {
            // The result can name nothing that belongs to the argument.
            require(!functor.needs_path && !self.depends_on(&result, &stamps))?;
            self.note("anonymous arguments");
            return Some(Phrase::new(term, result.shape));
        };
        // Two results share no inner module, so they do not share the types of `G(Inner)` either.
        let operator = callee.path.as_ref().filter(|_| !functor.needs_path);
        let Some(operator) = operator else { return Some(Phrase::new(term, result.shape)) };
        let origin = Origin::Applied(operator.module()?.identity, operand.module()?.identity);
        let earlier =
            self.scope.iter().find(|it| it.origin == origin).and_then(|it| it.module()).cloned();
        self.features.extend(earlier.as_ref().map(|_| "functors applied twice"));
        let module = earlier.unwrap_or_else(|| self.new_module(&result.shape));
        let (path, shape) = (format!("{}({})", operator.path, operand.path), module.shape.clone());
        let entry = Entry { name: path.clone(), meaning: Meaning::Module(module) };
        let binding = self.push(Binding {
            path,
            entry,
            origin,
            roots: [&operator.roots[..], &operand.roots].concat(),
        });
        Some(Phrase { path: Some(binding), ..Phrase::new(term, shape) })
    }
}
