//! Programs that have types, but break a rule on their form.

use super::Explainer;
use crate::data::DataId;
use crate::rules::recursion::Fault;
use crate::tree::Expr;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

impl Explainer<'_> {
    pub fn recursive_value(&self, fault: Fault) -> Diagnostic {
        let error = Diagnostic::error("`let rec` cannot build this value");
        match fault {
            Fault::Early(span) => error
                .label(span, format!("{} is used before it has a value", self.quote(span, "this")))
                .hint(
                    "recursive data may only store the names of its group, or use them inside a \
                 function or `lazy`",
                ),
            Fault::Dynamic(span) => {
                error.label(span, "the shape of the value is not known beforehand").hint(
                    "the right side must end in a constructor, a tuple, a record, an array, \
                     a function or `lazy`",
                )
            }
        }
    }

    /// For the last expression of an OCaml program.
    pub fn dropped(&self, result: &Expr) -> Diagnostic {
        let printer = match self.program.types.as_data(result.ty) {
            Some(DataId::INT) => "print_int",
            Some(DataId::FLOAT) => "print_float",
            Some(DataId::STRING) => "print_endline",
            Some(DataId::CHAR) => "print_char",
            Some(DataId::BOOL) => "Printf.printf \"%b\"",
            _ => "",
        };
        let hint = match printer {
            "" => {
                "print its parts with `Printf.printf`, or enter it in `stilt repl --ocaml`".into()
            }
            _ => format!("to print it, write `{printer} (…)`"),
        };
        Diagnostic::warning("the value of the last expression is dropped")
            .label(self.first_line(result.span), format!("it has type {}", self.show(result.ty)))
            .hint(hint)
    }

    pub fn polymorphic_data(&self, used: Span) -> Diagnostic {
        Diagnostic::error("polymorphic recursion through recursive data is not supported")
            .label(used, "this is used at another type inside its own `let rec`")
            .hint("inside its group, only a function can be used at several types")
    }

    pub fn recursive_pattern(&self, pattern: Span) -> Diagnostic {
        Diagnostic::error("`let rec` can only define names")
            .label(pattern, "this is a pattern")
            .hint("bind each value to a name of its own")
    }

    pub fn escaping_record(&self, span: Span) -> Diagnostic {
        Diagnostic::error("an inline record cannot be used apart from its constructor")
            .label(self.first_line(span), "")
            .hint("use its fields, or declare it as a record type of its own")
    }
}
