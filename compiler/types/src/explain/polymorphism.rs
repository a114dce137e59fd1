//! Types that are less general, or of another variance, than they must be.

use super::Explainer;
use crate::print::Printer;
use crate::store::TypeId;
use crate::tree::{VarId, Variable};
use crate::variance::Variance;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Marks, Name};

impl Explainer<'_> {
    /// `name` is the variable of an annotation `'a. T`, and `ty` what the definition has.
    pub fn less_general(&self, name: &Name, ty: TypeId, definition: Span) -> Diagnostic {
        Diagnostic::error("this definition is less general than its annotation")
            .label(name.span, "this promises that any type will do")
            .label(definition, format!("but the definition has type {}", self.show(ty)))
    }

    pub fn constrained_quantifier(&self, name: &Name, ty: TypeId) -> Diagnostic {
        Diagnostic::error(format!("the type variable `'{}` cannot stand for every type", name.text))
            .label(name.span, format!("it is {}, or something outside mentions it", self.show(ty)))
    }

    pub fn weak_field(&self, ty: TypeId, value: Span) -> Diagnostic {
        Diagnostic::error(format!("this is less general than the field's type {}", self.show(ty)))
            .label(value, "the value restriction keeps its variables weak")
            .hint("give it a parameter if it is a function")
    }

    pub fn weak_export(&self, variable: VarId, place: Option<Span>) -> Diagnostic {
        let Variable { name, ty, .. } = &self.program.variables[variable];
        let error = Diagnostic::error(format!("the type of `{name}` has a weak variable"))
            .hint("annotate it with a type, or give it a parameter if it is a function");
        let label = format!("it has type {}", self.show_with(&mut Printer::full(), *ty));
        place.into_iter().fold(error, |error, span| error.label(span, &label))
    }

    pub fn wrong_variance(&self, parameter: &Name, marks: Marks, found: Variance) -> Diagnostic {
        let (claim, hint) = match () {
            _ if found.is_within(Variance::declared(marks)) => {
                ("injective", "`!` needs a type from which the parameter can be told")
            }
            _ if marks.covariant => (
                "covariant",
                "`+` rules out the left of an arrow, a mutable place, and an invariant parameter",
            ),
            _ => ("contravariant", "`-` allows only the left of an arrow"),
        };
        let name = &parameter.text;
        Diagnostic::error(format!("the type parameter `'{name}` is not {claim}"))
            .label(parameter.span, format!("it is declared {claim}, but the definition disagrees"))
            .hint(hint)
    }
}
