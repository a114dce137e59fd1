//! Errors about the tags of polymorphic variants, the methods of objects, and subtypes.

use super::{Explainer, listed};
use crate::expected::Expected;
use crate::print::Printer;
use crate::store::{Clash, RowClash, RowFault, RowSort, Tail, TypeId};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::Name;

impl Explainer<'_> {
    /// Which tag or method keeps two rows apart.
    pub(super) fn row_fault(
        &self,
        printer: &mut Printer,
        RowClash { sort, row, fault }: RowClash,
    ) -> String {
        let field = |name| match sort {
            RowSort::Variant => format!("the tag `{}", self.program.types.label_text(name)),
            RowSort::Object => format!("the method `{}`", self.program.types.label_text(name)),
        };
        let row = self.show_with(printer, row);
        match fault {
            RowFault::Lacks(name) if sort == RowSort::Variant => {
                format!("{} is not allowed in {row}", field(name))
            }
            RowFault::Lacks(name) => format!("{} is missing from {row}", field(name)),
            RowFault::Keeps(name) => format!("{} may or may not be in {row}", field(name)),
            RowFault::Arity(name) => format!("{} has an argument in only one of them", field(name)),
            RowFault::Types(name, a, b) => {
                format!(
                    "{} has {} in one and {} in the other",
                    field(name),
                    self.show_with(printer, a),
                    self.show_with(printer, b)
                )
            }
            RowFault::Hashes([a, b]) => format!("{} and {} have the same hash", field(a), field(b)),
            RowFault::Disjoint => "they have no tag in common".into(),
            RowFault::Open(Tail::SelfType) => {
                "`self` may have more methods, in a class that inherits".into()
            }
            RowFault::Open(_) => format!("{row} may have more than it shows"),
        }
    }

    pub fn required_conjunction(&self, tag: &str, span: Span) -> Diagnostic {
        Diagnostic::error(format!("the tag `{tag} is sure to be present, so it has one type"))
            .label(span, "`&` is only for the tags that `[< … ]` may lack")
    }

    pub fn not_a_row(&self, ty: TypeId, sort: RowSort, span: Span) -> Diagnostic {
        let what = if sort == RowSort::Variant {
            "tags of a polymorphic variant"
        } else {
            "methods of an object"
        };
        let error =
            Diagnostic::error(format!("the type {} is no exact list of the {what}", self.show(ty)));
        if self.program.types.is_unknown(ty) || self.program.types.as_row(ty).is_some() {
            return error.label(span, "it must be completely defined before it is used here");
        }
        error.label(span, "")
    }

    /// A parent class has no type.
    pub fn no_method<'n>(
        &self,
        ty: Option<TypeId>,
        known: impl Iterator<Item = &'n str>,
        name: &Name,
        object: Span,
    ) -> Diagnostic {
        let (known, subject) = (Vec::from_iter(known), self.quote(object, "this"));
        let label = ty.map_or("this class".into(), |ty| format!("it has type {}", self.show(ty)));
        let error = Diagnostic::error(format!("{subject} has no method `{}`", name.text))
            .label(name.span, "")
            .label(self.first_line(object), label);
        if known.is_empty() {
            error
        } else {
            error.hint(format!("its methods are {}", listed(known.into_iter())))
        }
    }

    /// `found` and `part` are the parts of the two types that would have to be equal.
    pub fn no_subtype(
        &self,
        [from, to]: [TypeId; 2],
        found: TypeId,
        part: Expected,
        clash: Clash,
        span: Span,
    ) -> Diagnostic {
        let mut printer = Printer::brief();
        let [from, to] = [from, to].map(|ty| self.show_with(&mut printer, ty));
        let inner = self.mismatch(&mut printer, (found, span, "this"), part, clash);
        Diagnostic::error(format!("{from} is not a subtype of {to}"))
            .label(span, format!("this has type {from}"))
            .hint(inner.title)
    }
}
