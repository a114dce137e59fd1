//! Functors, and applying them.

use super::closure::Place;
use super::fit::Fit;
use crate::infer::{Application, Checker};
use crate::scope::{ModuleId, Table};
use crate::tree::Statement;
use std::mem::replace;
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{self as syntax, Module, Name, Signature};

pub struct Functor {
    pub place: Place,
    pub body: Body,
}

pub enum Body {
    Written(Rc<syntax::Functor<Module>>),
    /// A functor as a signature shows it. The fit has the functor behind it, if there is one.
    Specified(Rc<syntax::Functor<Signature>>, Fit),
}

/// Fits an argument to a parameter.
type View<'c> = fn(&mut Checker<'c>, ModuleId, Span, &Signature) -> Option<ModuleId>;

type Parameter = Option<(Name, Signature)>;

impl Functor {
    pub fn parameter(&self) -> &Parameter {
        match &self.body {
            Body::Written(functor) => &functor.parameter,
            Body::Specified(functor, _) => &functor.parameter,
        }
    }

    fn span(&self) -> Span {
        match &self.body {
            Body::Written(functor) => functor.span,
            Body::Specified(functor, _) => functor.span,
        }
    }
}

impl<'c> Checker<'c> {
    pub(super) fn functor(&mut self, functor: &Rc<syntax::Functor<Module>>) -> Option<ModuleId> {
        if self.is_first_reading() {
            self.soundly(|checker| {
                checker.aside(|checker, out| {
                    checker.abstract_parameter(&functor.parameter);
                    checker.module(&functor.body, out)
                })
            })?;
        }
        Some(self.new_functor(Body::Written(functor.clone())))
    }

    /// `functor (X : S) -> R`. One that is given must take any `S`, and then give an `R`.
    pub(super) fn functor_signature(
        &mut self,
        functor: &Rc<syntax::Functor<Signature>>,
        fit: &Fit,
    ) -> Option<ModuleId> {
        if let Some(given) = fit.to_check() {
            let parameter = self.about(given).functor.as_ref().map(|it| it.parameter().is_some());
            if parameter != Some(functor.parameter.is_some()) {
                let wanted = if functor.parameter.is_some() { "a module" } else { "`()`" };
                self.wrong_kind(fit, functor.span, &format!("a functor that takes {wanted}"));
                return None;
            }
        }
        if fit.to_check().is_some() || fit.given.is_none() && self.is_first_reading() {
            self.aside(|checker, out| {
                let argument = checker.abstract_parameter(&functor.parameter)?;
                let mut result = Fit { imposed: vec![], ..fit.clone() };
                if let Some(given) = fit.given {
                    result.given = Some(checker.apply(given, argument, [fit.span; 2], out)?);
                }
                checker.signature(&functor.body, &result)
            })?;
        }
        let module = self.new_functor(Body::Specified(functor.clone(), fit.clone()));
        Some(self.shown_as(module, fit))
    }

    fn new_functor(&mut self, body: Body) -> ModuleId {
        let (place, module) = (self.place(), self.new_module(Table::default()));
        self.environment.modules.about[module].functor = Some(Rc::new(Functor { place, body }));
        module
    }

    /// Defines a parameter as a module of which only its signature is known.
    pub(super) fn abstract_parameter(&mut self, parameter: &Parameter) -> Option<ModuleId> {
        let Some((name, signature)) = parameter else {
            return Some(self.new_module(Table::default()));
        };
        let module = self.under(name, |checker| checker.instance_of(signature));
        self.define_module(name, module);
        module
    }

    /// `F (M)`
    pub(super) fn application_of(
        &mut self,
        functor: &Module,
        argument: &Module,
        span: Span,
        out: &mut Vec<Statement>,
    ) -> Option<ModuleId> {
        let callee = self.module(functor, out);
        let outer = replace(&mut self.nesting.is_nameless, true);
        let given = self.soundly(|checker| checker.module(argument, out));
        self.nesting.is_nameless = outer;
        let is_unit = matches!(argument, Module::Structure(items, _) if items.is_empty());
        let (title, label) = match &self.about(callee?).functor {
            None => ("this module is not a functor", "but this is passed to it"),
            Some(it) if it.parameter().is_none() && !is_unit => {
                ("this functor takes `()`", "but a module is passed to it")
            }
            Some(_) => return self.apply(callee?, given?, [span, argument.span()], out),
        };
        let [functor, argument] =
            [functor, argument].map(|it| self.explain().first_line(it.span()));
        self.error(Diagnostic::error(title).label(functor, "").label(argument, label));
        None
    }

    /// The same functor and the same argument give the same types each time, by [`Self::identity`].
    /// The spans are those of the application and of its argument.
    pub(super) fn apply(
        &mut self,
        functor: ModuleId,
        argument: ModuleId,
        spans: [Span; 2],
        out: &mut Vec<Statement>,
    ) -> Option<ModuleId> {
        self.apply_by(Self::view, functor, argument, spans, out)
    }

    fn apply_by(
        &mut self,
        view: View<'c>,
        functor: ModuleId,
        argument: ModuleId,
        spans: [Span; 2],
        out: &mut Vec<Statement>,
    ) -> Option<ModuleId> {
        let [callee, given] = [functor, argument].map(|module| self.about(module).clone());
        let functor = callee.functor?;
        let inside = [callee.abstract_types, given.abstract_types].into_iter();
        let is_signature = matches!(functor.body, Body::Specified(..));
        let application = Application::new(callee.identity, given.identity, is_signature);
        let nesting = &mut self.nesting;
        let outer = (
            nesting.application.replace(application),
            replace(&mut nesting.abstract_types, inside.max_by_key(|types| types.len())?),
        );
        let result = self.again(&functor.place, [functor.span(), spans[0]], |checker| {
            checker.enter(view, &functor, argument, spans, out)
        });
        (self.nesting.application, self.nesting.abstract_types) = outer;
        result
    }

    fn enter(
        &mut self,
        view: View<'c>,
        functor: &Functor,
        mut argument: ModuleId,
        spans: [Span; 2],
        out: &mut Vec<Statement>,
    ) -> Option<ModuleId> {
        if let Some((name, signature)) = functor.parameter() {
            argument = view(self, argument, spans[1], signature)?;
            self.define_module(name, Some(argument));
        }
        match &functor.body {
            Body::Written(functor) => self.module(&functor.body, out),
            Body::Specified(functor, Fit { given: None, .. }) => self.instance_of(&functor.body),
            Body::Specified(functor, Fit { given: Some(behind), seals: false, .. }) => {
                let result = self.apply(*behind, argument, spans, out)?;
                self.view(result, spans[0], &functor.body)
            }
            // Behind a seal is a view, which checks the result.
            Body::Specified(functor, Fit { given: Some(behind), .. }) => {
                let result =
                    self.apply_by(Self::view_from_inside, *behind, argument, spans, out)?;
                self.seal_unchecked(result, spans[0], &functor.body)
            }
        }
    }

    /// The result, unless an error is in it or in something that it uses.
    pub(super) fn soundly<T>(&mut self, check: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let failures = self.report.failures;
        check(self).filter(|_| self.report.failures == failures)
    }
}
