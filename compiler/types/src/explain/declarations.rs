//! Errors in the declarations of types, and in the uses of GADTs and first-class modules.

use super::Explainer;
use crate::data::{ConstructorId, DataId};
use crate::store::TypeId;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::Name;

impl Explainer<'_> {
    pub fn infinite_synonym(&self, name: &Name) -> Diagnostic {
        Diagnostic::error(format!("the type `{}` would be infinite", name.text))
            .label(name.span, "this alias expands without end")
            .hint("a recursive type needs a constructor, as in `type tree = Node of tree list`")
    }

    pub fn irregular_synonym(&self, data: DataId, span: Span) -> Diagnostic {
        Diagnostic::error(format!(
            "the type `{}` is used inside itself with other arguments",
            self.program.data[data].key
        ))
        .label(span, "this would expand without end")
        .hint("only a variant or a record may do that")
    }

    /// `name` is how the variable is written, unless it is a row.
    pub fn undeclared_variable(
        &self,
        variable: TypeId,
        name: Option<&Name>,
        declared: &Name,
    ) -> Diagnostic {
        match name {
            Some(name) => {
                Diagnostic::error(format!("the type variable `{}` is not declared", name.text))
                    .label(name.span, "not a parameter of what is being declared")
                    .hint("a type lists its variables before its name: `type 'a box = Box of 'a`")
            }
            None => Diagnostic::error(format!(
                "{} stands for many types, so `{}` needs a parameter for it",
                self.show(variable),
                declared.text
            ))
            .label(declared.span, "")
            .hint("name it with `as`, as in `type 'a t = [> `A ] as 'a`"),
        }
    }

    pub fn undeducible(&self, variable: Option<&Name>, declared: &Name) -> Diagnostic {
        let (name, span) = variable.map_or(("a type variable".into(), declared.span), |it| {
            (format!("`{}`", it.text), it.span)
        });
        Diagnostic::error(format!(
            "{name} cannot be told from the parameters of `{}`",
            declared.text
        ))
        .label(span, "it is only under types that may drop their arguments")
        .hint("declare an abstract type as `type !'a t` if it keeps them")
    }

    pub fn foreign_result(
        &self,
        constructor: &Name,
        data: DataId,
        found: TypeId,
        span: Span,
    ) -> Diagnostic {
        let title = format!(
            "the constructor `{}` must make a `{}`",
            constructor.text, self.program.data[data].key
        );
        Diagnostic::error(title).label(span, format!("this is {}", self.show(found)))
    }

    pub fn misplaced_existential(&self, id: ConstructorId, place: &str, span: Span) -> Diagnostic {
        Diagnostic::error(format!(
            "`{}` hides a type, so it cannot be matched {place}",
            self.program.constructors[id].name
        ))
        .label(span, "that type would have no scope")
        .hint("use `match`")
    }

    pub fn unknown_package(&self, ty: TypeId, span: Span) -> Diagnostic {
        let error = match self.program.types.is_unknown(ty) {
            true => Diagnostic::error("the signature of this first-class module is not known"),
            false => Diagnostic::error(format!(
                "{} is not the type of a first-class module",
                self.show(ty)
            )),
        };
        error
            .label(self.first_line(span), "")
            .hint("give one as in `(module M : S)` or `(val m : S)`")
    }

    pub fn open_package(&self, ty: TypeId, span: Span) -> Diagnostic {
        Diagnostic::error("a module cannot be unpacked while its type has a variable")
            .label(self.first_line(span), format!("this has type {}", self.show(ty)))
            .hint("name the type instead, as in `fun (type a) (module M : S with type t = a) -> …`")
    }
}
