//! Guesses at the mistake behind a clash of types, each with what to do about it.

mod calls;
mod notation;
mod values;

use super::sort::Sort;
use crate::Typing;
use crate::builtin::COMPARISONS;
use crate::expected::{Because, Expected};
use crate::explain::Explainer;
use crate::resolve::{Meaning, Space};
use crate::store::{Clash, TypeId};
use crate::tree::{Expr, ExprKind};

/// An expression of the wrong type.
struct Mistake<'a> {
    explainer: &'a Explainer<'a>,
    expr: &'a Expr,
    expected: Expected,
    clash: Clash,
    found: Sort,
    wanted: Sort,
}

impl Explainer<'_> {
    /// The first guess that fits.
    pub(super) fn advice(&self, expr: &Expr, expected: Expected, clash: Clash) -> Option<String> {
        let (found, wanted) = (self.sort(expr.ty), self.sort(expected.ty));
        let mistake = Mistake { explainer: self, expr, expected, clash, found, wanted };
        let guesses = [
            Mistake::simple_types,
            Mistake::bracketed_cons,
            Mistake::chained_comparison,
            Mistake::negative_argument,
            Mistake::missing_else,
            Mistake::missing_separator,
            Mistake::wrong_separator,
            Mistake::tuple_for_arguments,
            Mistake::arguments_for_tuple,
            Mistake::wrong_operator,
            Mistake::not_a_reference,
            Mistake::operator_outside_call,
            Mistake::call_as_argument,
            Mistake::swapped_arguments,
            Mistake::missing_arguments,
            Mistake::infinite_type,
            Mistake::mixed_numbers,
            Mistake::wrong_kind_of_value,
            Mistake::missing_conversion,
            Mistake::one_type_only,
        ];
        let guess = || guesses.iter().find_map(|guess| guess(&mistake));
        self.different_labels(clash).or_else(guess)
    }

    pub(super) fn pattern_advice(&self, expected: Expected) -> Option<String> {
        match (self.sort(expected.ty), expected.because) {
            (Sort::Function, Because::Scrutinee(..)) => {
                Some("what is matched is a function; match its argument, or apply it first".into())
            }
            (Sort::Ref, _) => Some("match what the reference holds, as in `match !r with`".into()),
            _ => self.origin_in_brackets(expected.ty),
        }
    }
}

impl Mistake<'_> {
    /// The function or operator that the expression is an argument of.
    fn callee(&self) -> Option<(&str, TypeId)> {
        let Because::Argument(function, ty) = self.expected.because else { return None };
        Some((self.explainer.excerpt(function)?, ty))
    }

    /// As `callee`, if it is not an operator.
    fn function(&self) -> Option<(&str, TypeId)> {
        self.callee().filter(|(name, _)| name.starts_with(char::is_alphabetic))
    }

    /// What follows the expression on its line.
    fn following(&self) -> &str {
        self.explainer.text_after(self.expr.span).trim_start_matches([' ', '\t'])
    }

    fn simple_types(&self) -> Option<String> {
        let (name, _) = self.callee().filter(|_| self.explainer.typing == Typing::Simple)?;
        COMPARISONS.contains(&name).then(|| "with `--stlc`, only ints can be compared".into())
    }

    fn missing_else(&self) -> Option<String> {
        let whole = matches!(&self.expr.kind, ExprKind::If(_, last) if last.span == self.expr.span);
        let branch = matches!(self.expected.because, Because::NoElse(_));
        (whole || branch && self.found != Sort::Function)
            .then(|| "add an `else` with the value for when the condition is false".into())
    }

    /// `[1, 2]` in OCaml's reading.
    fn wrong_separator(&self) -> Option<String> {
        let ExprKind::Tuple(parts) = &self.expr.kind else { return None };
        let bare = parts.first()?.span.start == self.expr.span.start;
        (bare && self.following().starts_with([']', '|']))
            .then(|| "a comma makes a tuple here; `;` separates the elements".into())
    }

    fn infinite_type(&self) -> Option<String> {
        let Clash::Infinite(_, ty) = self.clash else { return None };
        let itself = self.explainer.excerpt(self.expr.span);
        let advice = match self.explainer.sort(ty) {
            Sort::List => "`::` takes an element and a list, while `@` takes two lists",
            Sort::Function if self.callee().is_some_and(|(name, _)| Some(name) == itself) => {
                "no typed function can take itself; `interp`, `step` and `derive` have `--untyped`"
            }
            Sort::Function => "check that every call has all its arguments, in the right order",
            _ => "a value that holds its own kind needs a type such as `type t = Node of t list`",
        };
        Some(advice.into())
    }

    /// A function whose type an earlier call on the same line as its argument has fixed.
    fn one_type_only(&self) -> Option<String> {
        let (explainer, (name, _)) = (self.explainer, self.function()?);
        let (Clash::Different(_, wanted), Because::Argument(call, _)) =
            (self.clash, self.expected.because)
        else {
            return None;
        };
        let meaning = explainer.names.scope.all(Space::Value, name).next()?.meaning;
        let (Meaning::Variable(variable) | Meaning::Recursive(variable, _)) = meaning else {
            return None;
        };
        let binder = explainer.binders[variable]?;
        let origin =
            explainer.program.types.origin(wanted).filter(|span| span.file == call.file)?;
        let earlier = explainer.text_before(origin).trim_end_matches([' ', '(', '[', '|']);
        let start = earlier.strip_suffix(name)?.len() as u32;
        let why = match (explainer.typing, meaning) {
            _ if start == call.start || start == binder.start => return None,
            (Typing::Simple, _) => "`--stlc` makes nothing polymorphic",
            (_, Meaning::Recursive(..)) => {
                "inside its own `let rec` a function needs an annotation such as `'a. 'a -> int` to be polymorphic"
            }
            _ => "neither a parameter nor the result of a call is a polymorphic function",
        };
        Some(format!("`{name}` has one type for all these uses, as {why}"))
    }
}
