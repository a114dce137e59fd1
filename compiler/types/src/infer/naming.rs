//! The names that a running program can see, built as OCaml builds them: the path of an exception,
//! and `__FUNCTION__`.

use super::Checker;
use super::binding::is_function;
use std::mem::replace;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Binding, ExprKind, PatternKind};

const ANONYMOUS: &str = "(fun)";

#[derive(Default)]
pub struct Naming {
    /// `Main.F(X)`, if the structure at hand has a path.
    pub path: Option<String>,
    /// The enclosing modules and functions, as `Main.M.f.(fun)`.
    pub scopes: String,
    /// A function that has the name of its binding.
    named: Option<Span>,
}

impl Naming {
    pub fn of_unit(name: &str) -> Self {
        Self { path: Some(name.into()), scopes: name.into(), named: None }
    }
}

impl Checker<'_> {
    /// The path of the structure whose item is being checked. A local item has none.
    pub(super) fn item_path(&self) -> Option<String> {
        self.naming.path.clone().filter(|_| self.level == self.outermost)
    }

    pub(super) fn with_path<T>(
        &mut self,
        path: Option<String>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = replace(&mut self.naming.path, path);
        let result = check(self);
        self.naming.path = outer;
        result
    }

    pub(super) fn in_scope_named<T>(
        &mut self,
        name: Option<&str>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let scopes = &mut self.naming.scopes;
        let outer = scopes.len();
        scopes.extend(name.into_iter().flat_map(|name| [if outer > 0 { "." } else { "" }, name]));
        let result = check(self);
        self.naming.scopes.truncate(outer);
        result
    }

    /// Checks the right side of a binding. That of a function or of an item takes its name.
    pub(super) fn in_binding<T>(
        &mut self,
        binding: &Binding,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (mut pattern, mut value) = (&binding.pattern, &binding.value);
        while let PatternKind::Annotated(inner, _) = &pattern.kind {
            pattern = inner;
        }
        while let ExprKind::Annotated(inner, _) | ExprKind::Abstract(_, inner) = &value.kind {
            value = inner;
        }
        let name = match &pattern.kind {
            PatternKind::Variable(name)
                if self.level == self.outermost + 1 || is_function(binding) =>
            {
                Some(crate::session::written(&name.text).replace(' ', ""))
            }
            _ => None,
        };
        let has_parameters = !binding.parameters.is_empty();
        self.naming.named =
            Some(if has_parameters { binding.pattern.span.to(value.span) } else { value.span });
        self.in_scope_named(name.as_deref(), check)
    }

    /// Checks the body of the function at `span`.
    pub(super) fn in_function<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let is_named =
            self.naming.named.is_some_and(|it| it.start == span.start && it.file == span.file);
        let is_new = !is_named && !self.naming.scopes.ends_with(ANONYMOUS);
        self.in_scope_named(is_new.then_some(ANONYMOUS), |checker| checker.repeatable(check))
    }

    /// Makes the `function` at `span` a part of the function that it ends.
    pub(super) fn continue_function(&mut self, span: Span) {
        self.naming.named = Some(span);
    }
}
