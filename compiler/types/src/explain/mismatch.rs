//! Two types that should be one: what they are, and where each came from.

use super::Explainer;
use crate::expected::{Because, Expected};
use crate::modules::Implementation;
use crate::print::{Named, Printer};
use crate::store::{Clash, RowClash, RowFault, TypeId};
use crate::tree::{Expr, ExprKind};
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;

impl Explainer<'_> {
    pub fn expression(&self, expr: &Expr, expected: Expected, clash: Clash) -> Diagnostic {
        let mut printer = Printer::brief();
        let subject = match expr.kind {
            ExprKind::Variable(_) => self.quote(expr.span, "this"),
            _ => "this".into(),
        };
        let mut error =
            self.mismatch(&mut printer, (expr.ty, expr.span, &subject), expected, clash);
        if let Clash::Different(found, wanted) = clash {
            let binder = match expr.kind {
                ExprKind::Variable(variable) => self.binders[variable],
                _ => None,
            };
            error = self.with_origin(error, &mut printer, [found, expr.ty], binder);
            error = self.with_origin(error, &mut printer, [wanted, expected.ty], None);
        }
        error.hints.extend(self.advice(expr, expected, clash));
        error.hints.extend(self.base_type_in(clash).map(|name| {
            format!(
                "`{name}` is not declared, so it differs from every other type; \
                 one that is to be inferred is written `'{}`",
                name.to_lowercase()
            )
        }));
        error
    }

    fn base_type_in(&self, clash: Clash) -> Option<&str> {
        let Clash::Different(found, wanted) = clash else { return None };
        let show = |ty| self.show_with(&mut Printer::brief(), ty);
        let is_base = |ty| self.base_types.get_key_value(show(ty).trim_matches('`'));
        is_base(found).or(is_base(wanted)).map(|(name, _)| &**name)
    }

    pub fn pattern(&self, ty: TypeId, span: Span, expected: Expected, clash: Clash) -> Diagnostic {
        let mut printer = Printer::brief();
        let mut error = self.mismatch(&mut printer, (ty, span, "this pattern"), expected, clash);
        if let Clash::Different(_, wanted) = clash {
            error = self.with_origin(error, &mut printer, [wanted, expected.ty], None);
        }
        error.hints.extend(self.pattern_advice(expected));
        error
    }

    pub fn written_type(
        &self,
        ty: TypeId,
        span: Span,
        expected: Expected,
        clash: Clash,
    ) -> Diagnostic {
        self.mismatch(&mut Printer::brief(), (ty, span, "this"), expected, clash)
    }

    pub(super) fn mismatch(
        &self,
        printer: &mut Printer,
        (ty, span, subject): (TypeId, Span, &str),
        expected: Expected,
        clash: Clash,
    ) -> Diagnostic {
        if let Clash::Different(a, b) = clash {
            [[a, b], [expected.ty, ty]]
                .into_iter()
                .for_each(|it| printer.tell_apart(self.program, it));
        }
        let (wanted, found) = (self.show_with(printer, expected.ty), self.show_with(printer, ty));
        let title = match clash {
            Clash::Different(..) => format!("expected {wanted}, found {found}"),
            Clash::Row(clash) => {
                format!("expected {wanted}, found {found}: {}", self.row_fault(printer, clash))
            }
            Clash::Ambiguous(ty) => {
                format!("the type {} is ambiguous outside this arm", self.show_with(printer, ty))
            }
            Clash::Infinite(variable, ty) => {
                let (variable, ty) =
                    (self.show_with(printer, variable), self.show_with(printer, ty));
                format!("this needs an infinite type, as {variable} would have to be {ty}")
            }
            Clash::Escape(ty) => {
                format!("the type {} would escape its scope", self.show_with(printer, ty))
            }
        };
        let error = Diagnostic::error(title).label(span, format!("{subject} has type {found}"));
        let error = self.with_namesakes(self.with_abstraction(error, clash), printer);
        let (place, reason) = match expected.because {
            Because::Unknown => return error,
            Because::Rule(rule) => return error.hint(rule),
            Because::Annotation(place) => (place, format!("this annotation asks for {wanted}")),
            Because::Argument(place, _) if self.sources.text(place) == self.sources.text(span) => {
                (place, "it is passed to itself".into())
            }
            Because::Argument(place, ty) => (place, self.demand(printer, place, ty, &wanted)),
            Because::Declaration(place) => {
                (place, format!("{} is declared with {wanted}", self.quote(place, "this")))
            }
            Because::Sibling(place, what, ty) => {
                (place, format!("an earlier {what} has type {}", self.show_with(printer, ty)))
            }
            Because::Pattern(place) => (place, format!("this pattern asks for {wanted}")),
            Because::Scrutinee(place, ty) => {
                (place, format!("what is matched has type {}", self.show_with(printer, ty)))
            }
            Because::NoElse(place) => (place, "without `else`, an `if` gives `()`".into()),
        };
        let place = match expected.because {
            Because::NoElse(_) => self.keyword_if(place),
            _ => self.first_line(place),
        };
        error.label(place, reason)
    }

    /// Says where each of several types of one name is declared.
    pub(super) fn with_namesakes(&self, mut error: Diagnostic, printer: &Printer) -> Diagnostic {
        let namesakes = printer.namesakes();
        let place = |named| match named {
            Named::Declared(data) => self.program.data[data].span,
            Named::Rigid(ty) => self.program.types.rigid_name(ty).map(|name| name.span),
        };
        let places: Vec<_> = namesakes.iter().map(|&(_, named)| place(named)).collect();
        for ((name, _), span) in namesakes.iter().zip(&places) {
            if let Some(span) = span.filter(|span| !self.sources.file(span.file).library) {
                error = error.label(span, format!("`{name}` is declared here"));
            }
        }
        match &namesakes[..] {
            [(first, _), (second, _), ..] => error.hint(format!(
                "`{first}` and `{second}` are two types of one name; {}",
                match places[0] == places[1] {
                    true => "each use of the functor or signature that declares it makes a new one",
                    false => "a declaration makes a new type, even if it hides an older one",
                }
            )),
            _ => error,
        }
    }

    /// Marks the `(type a)` that a clash is about.
    fn with_abstraction(&self, error: Diagnostic, clash: Clash) -> Diagnostic {
        let name = |ty| self.program.types.rigid_name(ty);
        let clash = if let Clash::Row(RowClash { fault: RowFault::Types(_, a, b), .. }) = clash {
            Clash::Different(a, b)
        } else {
            clash
        };
        if let Some(error) = self.with_hidden_type(&error, clash) {
            return error;
        }
        let (name, what) = match clash {
            Clash::Different(a, b) => {
                (name(a).or(name(b)), "is abstract, so any type must do for it")
            }
            Clash::Escape(ty) if name(ty).is_none() => {
                return error.hint(
                    "a type exists from its declaration to the end of its block; nothing that is \
                     older or lasts longer can have it",
                );
            }
            Clash::Escape(ty) => (name(ty), "exists only inside this function"),
            Clash::Ambiguous(_) => {
                return error.hint("a pattern has made it equal to another, and only an annotation can say which of them is meant")
            }
            Clash::Infinite(..) | Clash::Row(_) => return error,
        };
        let Some(name) = name else { return error };
        error.label(name.span, format!("`{}` {what}", name.text))
    }

    /// Marks the pattern, the quantifier or the local declaration that a type comes from.
    fn with_hidden_type(&self, error: &Diagnostic, clash: Clash) -> Option<Diagnostic> {
        let (types, error) = (&self.program.types, error.clone());
        let declared = |ty| Some(&self.program.data[types.own_data(types.find(ty))?]);
        let data = match clash {
            Clash::Different(a, b) => {
                [a, b].into_iter().filter_map(declared).find(|it| it.is_existential)?
            }
            Clash::Escape(ty) if declared(ty).is_none() && types.rigid_name(ty).is_none() => {
                return Some(error.hint("what is polymorphic must do for every type, so nothing outside it can have its variables"));
            }
            Clash::Escape(ty) => declared(ty)?,
            _ => return None,
        };
        let unpacked = data.owner.into_iter().flat_map(|it| self.program.modules.ancestors(it));
        if unpacked
            .into_iter()
            .any(|it| matches!(self.program.modules[it].implementation, Implementation::Unpacked))
        {
            return Some(error.hint(format!("`{}` comes from a first-class module, and is another type each time that is unpacked", data.name)));
        }
        let origin = format!(
            "`{}` is a type that this pattern finds, and each value may hide another",
            data.name
        );
        data.span
            .filter(|_| data.is_existential)
            .map(|span| error.label(self.first_line(span), origin))
    }

    fn keyword_if(&self, conditional: Span) -> Span {
        let text = self.sources.text(conditional);
        let start = conditional.start + text.find("if").or(text.find("IF")).unwrap_or(0) as u32;
        Span { start, end: start + 2, ..conditional }
    }

    /// Why a function or an operator wants its argument to have a type.
    fn demand(&self, printer: &mut Printer, function: Span, ty: TypeId, wanted: &str) -> String {
        let (name, (parameters, _)) = (self.quote(function, "this function"), self.signature(ty));
        let all_numbers =
            parameters.iter().all(|&parameter| self.program.types.is_number(parameter));
        match self.sources.text(function) {
            "+" | "-" | "*" | "/" | "×" | "−"
                if all_numbers && parameters.len() == 2 && self.names.as_in_notes =>
            {
                format!("{name} takes two ints or two floats")
            }
            "=" | "<>" | "<" | "<=" | ">" | ">=" | "==" | "!=" if parameters.len() == 2 => {
                format!("{name} needs {wanted} on both sides")
            }
            _ if parameters.iter().any(|&ty| self.is_format(ty)) => {
                format!("{name} needs {wanted} here")
            }
            _ => format!("{name} has type {}", self.show_with(printer, ty)),
        }
    }

    /// Marks the place that decided the first of the types that began as a variable, or else the
    /// binder of the variable that has the last. A place that is marked already is left alone.
    fn with_origin(
        &self,
        error: Diagnostic,
        printer: &mut Printer,
        types: [TypeId; 2],
        binder: Option<Span>,
    ) -> Diagnostic {
        let written = |span: &Span| !self.sources.file(span.file).library;
        let decided =
            types.iter().find_map(|&ty| Some((ty, self.program.types.origin(ty).filter(written)?)));
        let Some((ty, place)) = decided.or(binder.map(|binder| (types[1], binder))) else {
            return error;
        };
        let place = self.first_line(place);
        let overlaps = |other: Span| {
            other.file == place.file && other.start < place.end && place.start < other.end
        };
        if error.labels.iter().any(|label| overlaps(label.0)) {
            return error;
        }
        error.label(place, format!("{} comes from here", self.show_with(printer, ty)))
    }
}
