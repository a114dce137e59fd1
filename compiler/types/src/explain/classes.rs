//! Errors about classes.

use super::{Explainer, count};
use crate::class::ClassMember;
use crate::expected::{Because, Expected};
use crate::modules::ClassFault;
use crate::print::Printer;
use crate::store::{Clash, TypeId};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Name, Path};

fn called(member: &ClassMember) -> String {
    format!("the {} `{}`", member.sort.noun(), member.name)
}

impl Explainer<'_> {
    pub fn redeclared_member(
        &self,
        member: &ClassMember,
        earlier: TypeId,
        clash: Clash,
        span: Span,
    ) -> Diagnostic {
        let mut error =
            self.written_type(member.ty, span, Expected::new(earlier, Because::Unknown), clash);
        error.title = format!("{} has two types: {}", called(member), error.title);
        error
    }

    pub fn undefined_member(
        &self,
        member: &ClassMember,
        class: Option<&Name>,
        span: Span,
    ) -> Diagnostic {
        let error = Diagnostic::error(format!("{} has no definition", called(member)));
        match class {
            Some(name) => error.label(span, format!("define it, or write `virtual {}`", name.text)),
            None => error.label(self.first_line(span), "this object needs it"),
        }
    }

    pub fn open_method(&self, member: &ClassMember, class: &Name) -> Diagnostic {
        Diagnostic::error(format!("{} has a type variable that the class `{}` does not declare", called(member), class.text))
            .label(class.span, format!("the method has type {}", self.show(member.ty)))
            .hint("annotate it: with a type, with a parameter as in `class ['a] c`, or as `method m : 'a. …`")
    }

    pub fn class_arity(&self, class: &Path, wanted: usize, given: usize) -> Diagnostic {
        Diagnostic::error(format!("the class `{class}` takes {}", count(wanted, "type argument")))
            .label(class.span(), format!("given {} here", count(given, "type argument")))
    }

    pub fn class_fault(&self, fault: &ClassFault) -> String {
        match fault {
            ClassFault::Virtual => "it is virtual".into(),
            ClassFault::Parameters => "it has other parameters".into(),
            ClassFault::Member(member, what) => format!("{} {what}", called(member)),
            ClassFault::Type(member, wanted) => {
                let mut printer = Printer::brief();
                let [found, wanted] =
                    [member.ty, *wanted].map(|ty| self.show_with(&mut printer, ty));
                format!("{} has type {found}, and not {wanted}", called(member))
            }
        }
    }

    /// The spans are those of the class and of its type.
    pub fn unfit_class(&self, fault: &ClassFault, [class, ty]: [Span; 2]) -> Diagnostic {
        Diagnostic::error(format!("this class does not have its type: {}", self.class_fault(fault)))
            .label(self.first_line(class), "")
            .label(self.first_line(ty), "this is asked of it")
    }
}
