//! The code that takes a format's arguments to print them. For `"x=%5d%a@."` it is
//!
//! ```text
//! fun k a f b -> k (fun s ->
//!   s._text "x="; s._text (Printf._int 0 5 (-1) 'd' a);
//!   s._custom (f s._device b); s._hint '.' 0 0 "@.")
//! ```

use super::code::Code;
use super::hint::{self, Hint};
use super::parse::{Conversion, Format, Kind, Piece, Size};
use super::{Uses, expand};
use stilt_syntax::tree::{Expr, Item};

/// The field `_run`. Without `layout`, hints are only text.
pub fn run(code: Code, pieces: &[Piece], layout: bool) -> Expr {
    let mut writer = Writer::new(code);
    // Whether `@<n>` has given the next piece a width, which keeps it apart from other text.
    let mut sized = false;
    for (index, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Text(text) => writer.text.extend(*text),
            Piece::Hint(hint) if !layout || hint.sign == hint::VERBATIM => {
                writer.text.extend(hint.spelling);
            }
            Piece::Hint(hint) if hint.sign == hint::WIDTH && !is_text(pieces.get(index + 1)) => {
                writer.hint(Hint { sign: b' ', ..*hint });
            }
            Piece::Hint(hint) => writer.hint(*hint),
            Piece::Flush => writer.hint(hint::FLUSH),
            Piece::Printer | Piece::PrinterAndValue => {
                let result = writer.printer(piece, code.field("s", "_device"));
                writer.send("_custom", [result]);
            }
            Piece::Conversion(conversion) => writer.conversion(conversion),
        }
        if sized {
            writer.send_text();
        }
        sized = layout && matches!(piece, Piece::Hint(hint) if hint.sign == hint::WIDTH);
    }
    writer.finish()
}

/// The field `_hand`: `fun k a f b -> k (fun s -> s._take_int a; s._take_printer (fun d -> f d b))`
pub fn hand(code: Code, pieces: &[Piece]) -> Option<Expr> {
    let mut writer = Writer::new(code);
    for piece in pieces {
        match piece {
            Piece::Printer | Piece::PrinterAndValue => {
                let printer = code.function(&["d"], writer.printer(piece, code.name("d")));
                writer.send("_take_printer", [printer]);
            }
            Piece::Conversion(Conversion { kind: Kind::Substitution(_), .. }) => return None,
            Piece::Conversion(conversion) if !conversion.skipped => writer.hand_over(conversion),
            _ => {}
        }
    }
    Some(writer.finish())
}

fn is_text(piece: Option<&Piece>) -> bool {
    match piece {
        Some(Piece::Text(text)) => !text.is_empty(),
        Some(Piece::Conversion(conversion)) => !matches!(conversion.kind, Kind::Substitution(_)),
        _ => false,
    }
}

struct Writer {
    code: Code,
    /// The names of the arguments since the last `%(`.
    parameters: Vec<String>,
    named: usize,
    /// For each `%(`: the parameters before it, its format, and the name of that one's writer.
    substitutions: Vec<(Vec<String>, Expr, String)>,
    steps: Vec<Item>,
    /// Text that is yet to become a step.
    text: Vec<u8>,
}

impl Writer {
    fn new(code: Code) -> Self {
        let parameters = vec!["k".into()];
        Self { code, parameters, named: 0, substitutions: vec![], steps: vec![], text: vec![] }
    }

    fn finish(mut self) -> Expr {
        self.send_text();
        let code = self.code;
        let writer = code.function(&["s"], code.block(self.steps, code.unit()));
        let last = code.function(&self.parameters, code.call("k", [writer]));
        self.substitutions.into_iter().rfold(last, |rest, (parameters, format, writer)| {
            let run = code.call("_substitute", [format, code.function(&[writer], rest)]);
            code.function(&parameters, run)
        })
    }

    fn send(&mut self, action: &str, arguments: impl Into<Vec<Expr>>) {
        self.step(self.code.apply(self.code.field("s", action), arguments));
    }

    fn step(&mut self, step: Expr) {
        self.send_text();
        self.steps.push(self.code.statement(step));
    }

    fn send_text(&mut self) {
        if !self.text.is_empty() {
            let text = std::mem::take(&mut self.text);
            self.send("_text", [self.code.string(&text)]);
        }
    }

    fn hint(&mut self, Hint { sign, numbers: [first, second], spelling }: Hint) {
        let code = self.code;
        self.send(
            "_hint",
            [code.char(sign), code.int(first), code.int(second), code.string(spelling)],
        );
    }

    fn printer(&mut self, piece: &Piece, device: Expr) -> Expr {
        let (printer, mut arguments) = (self.parameter(), vec![device]);
        arguments.extend(matches!(piece, Piece::PrinterAndValue).then(|| self.parameter()));
        self.code.apply(printer, arguments)
    }

    fn conversion(&mut self, conversion: &Conversion) {
        let code = self.code;
        let refuse = |letter| code.call("_unprintable", [code.char(letter)]);
        let text = match &conversion.kind {
            // It cannot be printed, but has the arguments of the format inside it.
            Kind::Substitution(inner) if conversion.skipped => {
                self.substitute(expand(code, inner, Uses::ALL));
                refuse(b'_')
            }
            _ if conversion.skipped => refuse(b'_'),
            Kind::Set(_) | Kind::Reader => {
                self.parameter();
                refuse(conversion.letter)
            }
            Kind::Digest(inner) => {
                let format = self.format_like(inner);
                self.step(code.call("ignore", [format]));
                code.string(inner.digest().as_bytes())
            }
            Kind::Substitution(inner) => {
                let format = self.format_like(inner);
                let writer = self.substitute(format);
                return self.step(code.call(&writer, [code.name("s")]));
            }
            _ => self.converted(conversion),
        };
        self.send("_text", [text]);
    }

    /// An argument that is a format of the type of `model`.
    fn format_like(&mut self, model: &Format) -> Expr {
        let (code, format) = (self.code, self.parameter());
        code.call("_like", [expand(code, model, Uses::ALL), format])
    }

    /// Has `format` take the next arguments. Gives the name of what writes them.
    fn substitute(&mut self, format: Expr) -> String {
        let writer = format!("w{}", self.substitutions.len());
        self.substitutions.push((std::mem::take(&mut self.parameters), format, writer.clone()));
        writer
    }

    fn converted(&mut self, conversion: &Conversion) -> Expr {
        let (code, &Conversion { flags, width, precision, letter, ref kind, .. }) =
            (self.code, conversion);
        if let (0, None, None, b's' | b'd' | b'i') = (flags, width, precision, letter) {
            let value = self.value(kind, letter);
            return if letter == b's' { value } else { code.call("string_of_int", [value]) };
        }
        let (function, letter) = match kind {
            Kind::Float => ("Printf._float", letter),
            Kind::String => ("Printf._string", letter),
            Kind::Char => ("Printf._char", letter),
            Kind::Bool => ("Printf._bool", letter),
            Kind::Counter => ("Printf._int", b'u'),
            Kind::Sized(_) => ("Printf._word", letter),
            _ => ("Printf._int", letter),
        };
        let width = self.size(width, 0);
        let precision = match (precision, self.size(precision, -1)) {
            (Some(Size::Argument), given) => {
                code.call("Printf._given_precision", [code.int(flags), code.char(letter), given])
            }
            (_, fixed) => fixed,
        };
        let value = self.value(kind, letter);
        code.call(function, [code.int(flags), width, precision, code.char(letter), value])
    }

    /// The next argument, as an int if it is an integer of any type.
    fn value(&mut self, kind: &Kind, letter: u8) -> Expr {
        let (code, value) = (self.code, self.parameter());
        let Kind::Sized(module) = kind else { return value };
        let raw = code.call(&format!("{module}._raw"), [value]);
        match (*module, letter) {
            ("Int32", b'u' | b'x' | b'X' | b'o') => code.call("Printf._low_half", [raw]),
            _ => raw,
        }
    }

    fn hand_over(&mut self, conversion: &Conversion) {
        for _ in 0..conversion.stars() {
            let size = self.parameter();
            self.send("_take_int", [size]);
        }
        let (code, value) = (self.code, self.value(&conversion.kind, b'd'));
        match conversion.kind {
            Kind::Int | Kind::Sized(_) | Kind::Counter => self.send("_take_int", [value]),
            Kind::Char => self.send("_take_int", [code.call("int_of_char", [value])]),
            Kind::Bool => self.send("_take_string", [code.call("string_of_bool", [value])]),
            Kind::Float => self.send("_take_float", [value]),
            Kind::String | Kind::Set(_) => self.send("_take_string", [value]),
            Kind::Reader | Kind::Digest(_) | Kind::Substitution(_) => {}
        }
    }

    fn size(&mut self, size: Option<Size>, default: i64) -> Expr {
        match size.unwrap_or(Size::Fixed(default)) {
            Size::Fixed(size) => self.code.int(size),
            Size::Argument => self.parameter(),
        }
    }

    /// Gives the format one more argument.
    fn parameter(&mut self) -> Expr {
        let name = format!("a{}", self.named);
        let value = self.code.name(&name);
        self.named += 1;
        self.parameters.push(name);
        value
    }
}
