//! Functors, and applying them.

use crate::infer::Checker;
use crate::modules::{Contents, Implementation, Operand, apply, has_new_types};
use crate::resolve::ModuleId;
use crate::tree::{Declaration, Statement};
use std::mem::replace;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Functor, Module};

impl Checker<'_> {
    /// The body is checked against a parameter of which only the signature is known.
    pub(super) fn functor(
        &mut self,
        functor: &Functor<Module>,
        out: &mut Vec<Statement>,
    ) -> Option<ModuleId> {
        let mut body = vec![];
        let outer = (
            replace(&mut self.nesting.is_applicative, functor.parameter.is_some()),
            replace(&mut self.nesting.is_repeated, false),
        );
        let module = self.abstraction(functor, Implementation::Functor, |checker| {
            let path = checker.naming.path.as_ref().zip(functor.parameter.as_ref());
            let path = path.map(|(path, (name, _))| format!("{path}({})", name.text));
            let result = checker.with_path(path, |it| it.module(&functor.body, &mut body))?.module;
            match functor.body {
                Module::Path(_) => checker.strengthened(result, functor.body.span()),
                _ => Some(result),
            }
        });
        (self.nesting.is_applicative, self.nesting.is_repeated) = outer;
        out.push(Statement::Declare(Declaration::Functor(module?, body)));
        module
    }

    /// A functor or the signature of one, whose result `body` checks.
    pub(super) fn abstraction<Body>(
        &mut self,
        functor: &Functor<Body>,
        implementation: Implementation,
        body: impl FnOnce(&mut Self) -> Option<ModuleId>,
    ) -> Option<ModuleId> {
        let module = self.new_module(implementation);
        let contents = |checker: &mut Self| {
            let parameter = functor.parameter.as_ref().map(|(name, signature)| {
                let parameter = checker.named_module(name, |it| it.checked_signature(signature));
                checker.define_module(name, parameter);
                checker.program.modules[parameter?].implementation = Implementation::Parameter;
                parameter
            });
            let result = body(checker)?;
            Some(Contents::Functor(parameter.flatten(), result))
        };
        let contents =
            self.unless_failed(|it| it.without_path(|it| it.inside(module, contents)))?;
        self.program.modules[module].contents = contents;
        Some(module)
    }

    /// `F (M)`
    pub(super) fn functor_application(
        &mut self,
        functor: &Module,
        argument: &Module,
        span: Span,
        out: &mut Vec<Statement>,
    ) -> Option<Operand> {
        let start = out.len();
        let callee = self.module(functor, out);
        let before_argument = out.len() - start;
        let outer = replace(&mut self.nesting.is_nameless, true);
        let given = self.unless_failed(|checker| checker.functor_argument(argument, out));
        self.nesting.is_nameless = outer;
        if self.is_ocaml() {
            out[start..].rotate_left(before_argument);
        }
        let callee = callee?;
        if let Some((title, label)) = self.misapplied(callee.module, argument) {
            let [functor, argument] =
                [functor, argument].map(|it| self.explain().first_line(it.span()));
            self.error(Diagnostic::error(title).label(functor, "").label(argument, label));
            return None;
        }
        let given = given?;
        if let Contents::Functor(Some(parameter), _) = self.program.modules[callee.module].contents
        {
            self.require_match(given.module, parameter, [argument.span(), functor.span()])?;
        }
        let result = self.new_module(Implementation::Application(callee.module, given.module));
        let outcome = apply(self, result, callee, given);
        let is_repeated = self.nesting.is_repeated;
        out.push(Statement::Declare(Declaration::Application { result, is_repeated, span }));
        self.copied(outcome, span)
    }

    /// The title and the label of the error, if such an argument cannot be given to the module.
    fn misapplied(
        &self,
        callee: ModuleId,
        argument: &Module,
    ) -> Option<(&'static str, &'static str)> {
        let is_unit = matches!(argument, Module::Unit(_));
        let is_empty = matches!(argument, Module::Structure(items, _) if items.is_empty());
        Some(match self.program.modules[callee].contents {
            Contents::Functor(Some(_), _) if is_unit => {
                ("this functor takes a module", "so write `(struct end)` for an empty one")
            }
            Contents::Functor(Some(_), _) => return None,
            Contents::Functor(None, _) if !is_unit && !is_empty => {
                ("this functor takes `()`", "but a module is passed to it")
            }
            Contents::Functor(None, result)
                if self.nesting.is_applicative && has_new_types(self.program, result) =>
            {
                (
                    "this makes new types each time, but the functor around it must not",
                    "give that functor a last parameter `()`",
                )
            }
            Contents::Functor(None, _) => return None,
            _ => ("this module is not a functor", "but this is passed to it"),
        })
    }
}
