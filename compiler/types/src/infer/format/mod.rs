//! Format strings. A literal where a format is expected is expanded into code, and checking that
//! code gives the format its type. The code is a record, whose fields `library/stdlib/formats.ml`
//! explains: `print` writes `_run` and `_hand`, and `scan` writes `_scan`.
//!
//! Most literals go straight to a function that prints. Those get only the code that prints.

mod code;
mod hint;
mod parse;
mod print;
mod scan;
mod strict;

use super::{Because, Checker, Expected};
use crate::store::{TypeId, View};
use crate::tree as typed;
use code::Code;
use parse::{Format, Kind, Piece};
use std::rc::Rc;
use stilt_syntax::diagnostic::Diagnostic;
use stilt_syntax::source::Span;
use stilt_syntax::tree::Expr;

/// The library module that makes formats at run time, with a compiled one as the template.
const TEMPLATES: &str = "Template";

/// What may be done with a format.
#[derive(Clone, Copy)]
struct Uses {
    printing: bool,
    layout: bool,
    scanning: bool,
    template: bool,
}

impl Uses {
    const ALL: Self = Self { printing: true, layout: true, scanning: true, template: true };
}

impl Checker<'_> {
    pub(crate) fn is_format(&self, ty: TypeId) -> bool {
        self.names().is_format(self.program, ty)
    }

    pub(super) fn format(
        &mut self,
        text: &Rc<[u8]>,
        span: Span,
        expected: Expected,
    ) -> typed::Expr {
        let uses = self.uses(expected);
        match parse::parse(text, uses.scanning, self.is_ocaml()) {
            Ok(format) => {
                let code = expand(Code { span }, &format, uses);
                self.as_library(|checker| checker.infer(&code))
            }
            Err(parse::Error { range, problem }) => {
                let directive =
                    String::from_utf8_lossy(&text[range]).replace(char::is_control, " ");
                let error = Diagnostic::error(format!("`{directive}` {problem}"))
                    .label(span, "in this format")
                    .hint("`%d` stands for an int, `%f` a float, `%s` a string and `%%` a `%`");
                self.error(error);
                typed::Expr::failed(self.fresh(), span)
            }
        }
    }

    /// The type of a format's device, where it is known, says which modules can take the format.
    fn uses(&self, expected: Expected) -> Uses {
        let types = &self.program.types;
        let View::Data(_, &[_, device, ..]) = types.view(expected.ty) else { return Uses::ALL };
        let layout = match types.view(device) {
            View::Tuple([]) => true,
            View::Data(data, _) if self.program.data[data].opaque => {
                match &*self.program.data[data].name {
                    "Format.formatter" => true,
                    "out_channel" | "Buffer.t" => false,
                    "Scanf.Scanning.in_channel" => return Uses { printing: false, ..Uses::ALL },
                    _ => return Uses::ALL,
                }
            }
            _ => return Uses::ALL,
        };
        // A function that makes a template of its argument has named that module by now.
        let template =
            !matches!(expected.because, Because::Argument(..)) || self.has_read(TEMPLATES);
        Uses { printing: true, layout, scanning: false, template }
    }
}

fn expand(code: Code, format: &Format, uses: Uses) -> Expr {
    let Format { source, pieces } = format;
    let scan = uses.scanning.then(|| code.option(Some(scan::scan(code, format))));
    // The code that prints a `%(` would tie the format that is read to the scanner's device.
    let substitutes = |it: &Piece| matches!(it, Piece::Conversion(it) if matches!(it.kind, Kind::Substitution(_)));
    let run = match uses.printing || !pieces.iter().any(substitutes) {
        true => print::run(code, pieces, uses.layout),
        false => code.name("_unprinted"),
    };
    code.record([
        ("_source", code.string(source)),
        ("_run", run),
        ("_scan", scan.unwrap_or_else(|| code.name("_unscanned"))),
        ("_hand", code.option(uses.template.then(|| print::hand(code, pieces)).flatten())),
    ])
}
