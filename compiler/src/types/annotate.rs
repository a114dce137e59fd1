//! The type of every expression and pattern of a program, even of one that has errors. Typing
//! derivations are drawn from these.

use super::data::DataId;
use super::print::Printer;
use super::store::TypeId;
use super::tree::Program;
use super::{Session, Typing};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use crate::syntax::tree as syntax;
use rustc_hash::FxHashMap;
use std::mem::take;

pub struct Annotations {
    pub diagnostics: Vec<Diagnostic>,
    /// Where the first error is. The type recorded there is the one that was expected.
    pub failure: Option<Span>,
    types: FxHashMap<Span, TypeId>,
    program: Program,
    printer: Printer,
}

/// Records types under the spans of expressions, patterns, names bound by `as` or by a judgement,
/// and the partial results of applications and chains of operators.
pub fn annotate(sources: &mut Sources, program: &syntax::Program, typing: Typing) -> Annotations {
    let mut session = Session::new(typing);
    let (summary, types, report) = session.with_checker(sources, |checker| {
        checker.notes = Some(FxHashMap::default());
        (checker.phrase(&program.items), checker.notes.take(), take(&mut checker.report))
    });
    Annotations {
        failure: report.first_error,
        diagnostics: report.into_diagnostics(),
        types: types.unwrap_or_default(),
        program: session.into_program(),
        printer: Printer::plain().reserve(summary.fixed_names),
    }
}

impl Annotations {
    /// Type variables are named in the order they are first asked for.
    pub fn type_at(&mut self, span: Span) -> Option<String> {
        self.types.get(&span).map(|&ty| self.printer.print(&self.program, ty))
    }

    /// As `type_at`, with `∀'a.` before the type of a generalised binder.
    pub fn scheme_at(&mut self, span: Span) -> Option<String> {
        self.types.get(&span).map(|&ty| self.printer.print_scheme(&self.program, ty))
    }

    pub fn is_float(&self, span: Span) -> bool {
        let data = self.types.get(&span).and_then(|&ty| self.program.types.as_data(ty));
        data == Some(DataId::FLOAT)
    }
}
