//! Mistakes in how a call is written.

use super::Mistake;
use crate::expected::Because;
use crate::explain::misuse::MISSING_SEPARATOR;
use crate::explain::sort::Sort;
use crate::explain::{Explainer, count, placeholders};
use crate::store::{Clash, TypeId};
use crate::tree::{Expr, ExprKind};
use stilt_syntax::source::Span;

/// The words that can follow an expression without being its argument.
const KEYWORDS: [&str; 11] =
    ["in", "then", "else", "with", "do", "done", "end", "to", "and", "let", "mod"];

impl Mistake<'_> {
    /// `f -1`
    pub(super) fn negative_argument(&self) -> Option<String> {
        let rest =
            self.following().strip_prefix(['-', '−']).filter(|_| self.found == Sort::Function)?;
        let operand = rest.split(|c| !is_word(c)).next().filter(|word| !word.is_empty())?;
        let function = self.explainer.excerpt(self.expr.span).unwrap_or("f");
        Some(format!(
            "this subtracts; a negative argument needs parentheses: `{function} (-{operand})`"
        ))
    }

    /// An argument that starts a line, no further right than its function.
    pub(super) fn missing_separator(&self) -> Option<String> {
        let Because::Argument(function, _) = self.expected.because else { return None };
        let (span, column) = (self.expr.span, |span| self.explainer.sources.position(span).column);
        let next_line = function.start < span.start && self.explainer.starts_line(span);
        self.function()
            .filter(|_| next_line && column(span) <= column(function))
            .map(|_| MISSING_SEPARATOR.into())
    }

    /// `f(1, 2)` for `f 1 2`. If `f` is polymorphic enough, only its result is wrong.
    pub(super) fn tuple_for_arguments(&self) -> Option<String> {
        match (&self.expr.kind, self.wanted) {
            (_, Sort::Tuple(_)) => None,
            (ExprKind::Apply(..), _) => self.explainer.uncurried_call(self.expr),
            _ => {
                self.function().and_then(|(name, ty)| self.explainer.uncurried(name, ty, self.expr))
            }
        }
    }

    /// `f 1 2` for `f (1, 2)`.
    pub(super) fn arguments_for_tuple(&self) -> Option<String> {
        let ((name, ty), Sort::Tuple(width)) = (self.function()?, self.wanted) else { return None };
        if matches!(self.found, Sort::Tuple(_)) {
            let pair = matches!(name, "fst" | "snd");
            return pair
                .then(|| format!("`{name}` takes only a pair; `t.1` and `t.2` take any tuple"));
        }
        let parts = placeholders(width);
        (self.explainer.signature(ty).0 == [self.expected.ty])
            .then(|| format!("`{name}` takes one tuple, as in `{name} ({parts})`"))
    }

    /// `print_int n + 1`
    pub(super) fn operator_outside_call(&self) -> Option<String> {
        let (operator, _) = self.callee().filter(|_| self.found == Sort::Unit)?;
        let ExprKind::Apply(function, arguments) = &self.expr.kind else { return None };
        let function = self.explainer.excerpt(function.span)?;
        let last = self.explainer.excerpt(arguments.last()?.span)?;
        (self.function().is_none() && self.following().starts_with(operator)).then(|| {
            format!(
                "a call binds tighter than `{operator}`; write `{function} ({last} {operator} …)`"
            )
        })
    }

    /// `print_int f x`, or `f f x`.
    pub(super) fn call_as_argument(&self) -> Option<String> {
        let is_function = self.is_unfinished_call() || matches!(self.clash, Clash::Infinite(..));
        let (outer, _) = self.function().filter(|_| is_function && self.found == Sort::Function)?;
        let inner =
            self.explainer.excerpt(self.expr.span).filter(|text| text.chars().all(is_word))?;
        let rest = self.following().split(['\n', '\r', ')', ';']).next()?;
        let mut words = rest.split_whitespace().take_while(|word| {
            word.starts_with(|c| is_word(c) || "([\"!".contains(c)) && !KEYWORDS.contains(word)
        });
        let next = words.next().filter(|&next| next != outer || inner != outer)?;
        let argument =
            if next.chars().all(is_word) && words.next().is_none() { next } else { "…" };
        Some(format!(
            "a call that is an argument needs parentheses: `{outer} ({inner} {argument})`"
        ))
    }

    /// `List.map l f`
    pub(super) fn swapped_arguments(&self) -> Option<String> {
        let (name, ty) = self.function()?;
        let (parameters, _) = self.explainer.signature(ty);
        let fits =
            |&ty: &TypeId| self.found != self.wanted && self.explainer.sort(ty) == self.found;
        let place = parameters.iter().position(fits).filter(|_| self.found != Sort::Other)?;
        let own = parameters.iter().position(|&ty| ty == self.expected.ty)?;
        (place > own).then(|| {
            format!("this would fit as argument {} of `{name}`; check their order", place + 1)
        })
    }

    pub(super) fn missing_arguments(&self) -> Option<String> {
        let text = self.explainer.sources.text(self.expr.span);
        let literal = matches!(self.expr.kind, ExprKind::Function(..)) && text.contains(' ');
        (self.is_unfinished_call() && !literal).then(|| self.explainer.still_needed(self.expr))
    }

    fn is_unfinished_call(&self) -> bool {
        self.found == Sort::Function
            && self.wanted != Sort::Function
            && matches!(self.clash, Clash::Different(..))
    }
}

impl Explainer<'_> {
    /// Advice on a call that has one tuple for its arguments, and so is still a function.
    pub(in crate::explain) fn uncurried_call(&self, call: &Expr) -> Option<String> {
        let ExprKind::Apply(function, arguments) = &call.kind else { return None };
        let ([argument], Sort::Function) = (&arguments[..], self.sort(call.ty)) else {
            return None;
        };
        self.uncurried(self.excerpt(function.span)?, function.ty, argument)
    }

    fn uncurried(&self, name: &str, function: TypeId, argument: &Expr) -> Option<String> {
        let ExprKind::Tuple(parts) = &argument.kind else { return None };
        let plausible = (2..=self.signature(function).0.len().min(8)).contains(&parts.len());
        plausible.then(|| {
            let parts: Vec<_> = parts.iter().map(|part| self.as_argument(part.span)).collect();
            format!("`{name}` takes its arguments one after another: `{name} {}`", parts.join(" "))
        })
    }

    /// The source of an expression, in parentheses if an argument needs them.
    pub(super) fn as_argument(&self, span: Span) -> String {
        let text = self.excerpt(span).unwrap_or("…");
        let enclosed =
            text.starts_with(['[', '"', '{', '(']) && text.ends_with([']', '"', '}', ')']);
        if enclosed || text.chars().all(is_word) { text.into() } else { format!("({text})") }
    }

    pub(in crate::explain) fn still_needed(&self, function: &Expr) -> String {
        if let Some(missing) = self.missing_labels(function.ty) {
            return missing;
        }
        let (parameters, _) = self.signature(function.ty);
        let needs =
            format!("it is a function that still needs {}", count(parameters.len(), "argument"));
        match (&parameters[..], self.excerpt(function.tail_span())) {
            ([only], Some(text)) if self.sort(*only) == Sort::Unit => {
                format!("call the function: `{text} ()`")
            }
            ([only], _) => format!("{needs}, of type {}", self.show(*only)),
            _ => needs,
        }
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || "._'".contains(c)
}
