//! Format strings. A literal where a format is expected is expanded into the code that prints it,
//! and checking that code gives the format its type. `"x=%5d%a%!"` becomes
//!
//! ```text
//! { _source = "x=%5d%a%!";
//!   _run = fun k a f b -> k (fun s ->
//!     s._text "x="; s._text (Printf._int 0 5 (-1) 'd' a);
//!     s._custom (f s._device b); s._flush ()) }
//! ```

mod parse;

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::tree::{
    Expr, ExprKind, Item, ItemKind, Lambda, Literal, Name, Path, Pattern, PatternKind,
};
use crate::types::data::DataId;
use crate::types::scope::{Meaning, Space};
use crate::types::store::TypeId;
use crate::types::tree as typed;
use parse::{Conversion, Piece, Size};
use std::rc::Rc;

impl Checker<'_> {
    pub(in crate::types) fn is_format(&self, ty: TypeId) -> bool {
        let types = &self.program.types;
        types.as_data(ty).is_some_and(|data| {
            data != DataId::STRING
                && matches!(self.standard(Space::Type, "format4"),
                    Some(Meaning::Type(format)) if types.as_data(format) == Some(data))
        })
    }

    pub(super) fn format(&mut self, text: &Rc<[u8]>, span: Span) -> typed::Expr {
        match parse::parse(text) {
            Ok(pieces) => {
                let code = Expansion { span, parameters: vec![] }.format(text, &pieces);
                self.as_library(|checker| checker.infer(&code))
            }
            Err(parse::Error { range, problem }) => {
                let directive =
                    String::from_utf8_lossy(&text[range]).replace(char::is_control, " ");
                let error = Diagnostic::error(format!("`{directive}` {problem}"))
                    .label(span, "in this format")
                    .hint("`%d` prints an int, `%f` a float, `%s` a string and `%%` a `%`");
                self.error(error);
                typed::Expr::failed(self.fresh(), span)
            }
        }
    }
}

struct Expansion {
    span: Span,
    /// The names of the format's arguments.
    parameters: Vec<String>,
}

impl Expansion {
    fn format(mut self, source: &Rc<[u8]>, pieces: &[Piece]) -> Expr {
        let span = self.span;
        let steps =
            pieces.iter().map(|piece| Item { kind: ItemKind::Expr(self.piece(piece)), span });
        let steps = ExprKind::Block(steps.collect(), Box::new(self.unit()));
        let writer = self.function(["s"], self.expr(steps));
        let parameters = ["k"].into_iter().chain(self.parameters.iter().map(String::as_str));
        let run = self.function(parameters, self.apply(self.variable("k"), vec![writer]));
        let source = self.literal(Literal::String(source.clone()));
        let fields = vec![(self.name("_source").into(), source), (self.name("_run").into(), run)];
        self.expr(ExprKind::Record(None, fields))
    }

    fn piece(&mut self, piece: &Piece) -> Expr {
        let (action, argument) = match piece {
            Piece::Text(text) => ("_text", self.literal(Literal::String(text[..].into()))),
            Piece::Conversion(conversion) => ("_text", self.conversion(conversion)),
            Piece::Flush => ("_flush", self.unit()),
            Piece::Printer | Piece::PrinterAndValue => {
                let (printer, mut arguments) = (self.parameter(), vec![self.sink("_device")]);
                arguments.extend((*piece == Piece::PrinterAndValue).then(|| self.parameter()));
                ("_custom", self.apply(printer, arguments))
            }
        };
        self.apply(self.sink(action), vec![argument])
    }

    fn conversion(&mut self, conversion: &Conversion) -> Expr {
        let Conversion { flags, width, precision, letter, function } = *conversion;
        let (width, precision) = match (flags, width, precision, letter) {
            (0, None, None, b's') => return self.parameter(),
            (0, None, None, b'd' | b'i') => {
                let value = self.parameter();
                return self.apply(self.variable("string_of_int"), vec![value]);
            }
            _ => (self.size(width, 0), self.size(precision, -1)),
        };
        let (flags, letter) =
            (self.literal(Literal::Int(flags)), self.literal(Literal::Char(letter)));
        let arguments = vec![flags, width, precision, letter, self.parameter()];
        let function = Path { modules: vec![self.name("Printf")], name: self.name(function) };
        self.apply(self.expr(ExprKind::Variable(function)), arguments)
    }

    fn size(&mut self, size: Option<Size>, default: i64) -> Expr {
        match size.unwrap_or(Size::Fixed(default)) {
            Size::Fixed(size) => self.literal(Literal::Int(size)),
            Size::Argument => self.parameter(),
        }
    }

    /// Gives the format one more argument.
    fn parameter(&mut self) -> Expr {
        let name = format!("a{}", self.parameters.len());
        let value = self.variable(&name);
        self.parameters.push(name);
        value
    }

    fn sink(&self, field: &str) -> Expr {
        self.expr(ExprKind::Field(Box::new(self.variable("s")), self.name(field).into()))
    }

    fn function<'n>(&self, parameters: impl IntoIterator<Item = &'n str>, body: Expr) -> Expr {
        let binder =
            |name| Pattern { kind: PatternKind::Variable(self.name(name)), span: self.span };
        let parameters = parameters.into_iter().map(binder).collect();
        self.expr(ExprKind::Function(Lambda::Fun, parameters, Box::new(body)))
    }

    fn apply(&self, function: Expr, arguments: Vec<Expr>) -> Expr {
        self.expr(ExprKind::Apply(Box::new(function), arguments))
    }

    fn variable(&self, name: &str) -> Expr {
        self.expr(ExprKind::Variable(self.name(name).into()))
    }

    fn literal(&self, literal: Literal) -> Expr {
        self.expr(ExprKind::Literal(literal))
    }

    fn unit(&self) -> Expr {
        self.expr(ExprKind::Tuple(vec![]))
    }

    fn name(&self, text: &str) -> Name {
        Name { text: text.into(), span: self.span }
    }

    fn expr(&self, kind: ExprKind) -> Expr {
        Expr { kind, span: self.span }
    }
}
