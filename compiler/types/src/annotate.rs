//! The type of every expression and pattern of a program, even of one that has errors. Typing
//! derivations are drawn from these.

use super::data::DataId;
use super::infer::{Notes, Scheme};
use super::print::Printer;
use super::shape::Shape;
use super::store::TypeId;
use super::tree::Program;
use super::{Session, Typing};
use std::collections::BTreeMap;
use std::mem::take;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::{FileId, Sources, Span};
use stilt_syntax::tree as syntax;

pub struct Annotations {
    pub diagnostics: Vec<Diagnostic>,
    /// Where the first error is. The type recorded there is the one that was expected.
    pub failure: Option<Span>,
    /// The type of the last expression, as `check` prints it.
    pub result: Option<String>,
    pub result_shape: Option<Shape>,
    notes: Notes,
    program: Program,
    printer: Printer,
}

/// Records types under the spans of expressions, patterns, names bound by `as` or by a judgement,
/// and the partial results of applications and chains of operators.
/// With `has_unknowns`, a judgement's type variables and Greek letters may become any types.
pub fn annotate(
    sources: &mut Sources,
    program: &syntax::Program,
    typing: Typing,
    has_unknowns: bool,
) -> Annotations {
    let mut session = Session::new(typing);
    let (summary, notes, report) = session.with_checker(sources, |checker| {
        checker.notes = Some(Notes { has_unknowns, ..Notes::default() });
        (checker.phrase(program), checker.notes.take(), take(&mut checker.report))
    });
    let printer = || Printer::plain().reserve(summary.fixed_names.clone());
    Annotations {
        failure: report.first_error,
        diagnostics: report.into_diagnostics(),
        result: summary.result.map(|ty| printer().print(session.program(), ty)),
        result_shape: summary.result.and_then(|ty| Shape::of(session.program(), ty)),
        notes: notes.unwrap_or_default(),
        program: session.into_program(),
        printer: printer(),
    }
}

impl Annotations {
    fn at(&self, span: Span) -> Option<TypeId> {
        self.notes.expected.get(&span).copied()
    }

    /// Type variables are named in the order they are first asked for.
    pub fn type_at(&mut self, span: Span) -> Option<String> {
        self.at(span).map(|ty| self.printer.print(&self.program, ty))
    }

    /// As `type_at`, with `∀'a.` before it if the binder generalises it. `is_recursive` asks for its
    /// scheme inside its own definition.
    pub fn scheme_at(&mut self, binder: Span, is_recursive: bool) -> Option<String> {
        let schemes =
            if is_recursive { &self.notes.recursive_schemes } else { &self.notes.schemes };
        match scheme_in(schemes, binder) {
            Some((quantified, ty)) => {
                Some(self.printer.print_scheme(&self.program, quantified, *ty))
            }
            None => self.type_at(binder),
        }
    }

    pub fn has_type(&self, span: Span) -> bool {
        self.at(span).is_some()
    }

    pub fn is_float(&self, span: Span) -> bool {
        self.at(span).and_then(|ty| self.program.types.as_data(ty)) == Some(DataId::FLOAT)
    }

    pub fn is_generalised(&self, binder: Span) -> bool {
        scheme_in(&self.notes.schemes, binder).is_some()
    }

    /// The last type that was declared with this name.
    pub fn data_named(&self, name: &str) -> Option<DataId> {
        self.program.data.iter().rfind(|(_, data)| data.name == name).map(|(id, _)| id)
    }

    pub fn shape_at(&self, span: Span) -> Option<Shape> {
        Shape::of(&self.program, self.at(span)?)
    }

    /// For the name of a predefined value, a constructor, a field or a type: the declared types of
    /// its parts, and last that of the whole.
    pub fn signature(&self, name: Span) -> Option<Vec<Shape>> {
        self.notes.signatures.get(&name)?.iter().map(|&ty| Shape::of(&self.program, ty)).collect()
    }
}

/// The span of a binder may take in parentheses around its name.
fn scheme_in(schemes: &BTreeMap<(FileId, u32), Scheme>, binder: Span) -> Option<&Scheme> {
    schemes.range((binder.file, binder.start)..(binder.file, binder.end)).next().map(|it| it.1)
}
