//! The code that reads a format's values. For `"x=%5d%r"` it is
//!
//! ```text
//! fun k r -> k (fun s d ->
//!   s._expect d "x=";
//!   let a = s._integer d { _letter = 'd'; _width = 5; _extra = -1; _detail = "" } in
//!   s._discard d { _letter = 'r'; … };
//!   let b = r d in
//!   fun f -> f a b)
//! ```

use super::code::Code;
use super::parse::{Conversion, Format, Kind, LEFT_FLAG, Piece, Size, ZERO_FLAG};
use super::{Uses, expand};
use stilt_syntax::tree::{Expr, Item};

/// The field `_scan`.
pub fn scan(code: Code, format: &Format) -> Expr {
    let mut reader = Reader {
        code,
        parameters: vec!["k".into()],
        steps: vec![],
        text: vec![],
        receiver: code.name("f"),
        values: vec![],
    };
    let (mut pieces, mut refusal) = (format.pieces.iter().peekable(), None);
    while let Some(piece) = pieces.next() {
        refusal = refusal.or(unscannable(piece));
        match piece {
            Piece::Text(text) => reader.text.extend(*text),
            Piece::Hint(hint) => reader.text.extend(hint.spelling),
            Piece::Flush => reader.discard(field(code, b'!', None, None, b"")),
            Piece::Printer | Piece::PrinterAndValue => {}
            Piece::Conversion(conversion) => {
                // After text, the character that follows an `@` ends the token.
                let stops = matches!(conversion.letter, b's' | b'[');
                let indication = match pieces.peek() {
                    Some(Piece::Hint(hint)) if stops => hint.spelling.get(1..),
                    _ => None,
                };
                reader.conversion(conversion, indication.map(|spelling| spelling[0]));
                if let Some(spelling) = indication {
                    reader.text.extend(&spelling[1..]);
                    pieces.next();
                }
            }
        }
    }
    reader.finish(refusal.map(|sign| [code.char(sign), code.string(format.source)]))
}

/// The character that keeps `Scanf` from taking a piece.
fn unscannable(piece: &Piece) -> Option<u8> {
    match piece {
        Piece::PrinterAndValue => Some(b'a'),
        Piece::Printer => Some(b't'),
        Piece::Conversion(conversion) if conversion.stars() > 0 => Some(b'*'),
        Piece::Conversion(Conversion { flags, width: Some(_), .. }) if flags & LEFT_FLAG != 0 => {
            Some(b'-')
        }
        _ => None,
    }
}

fn field(code: Code, letter: u8, width: Option<i64>, extra: Option<i64>, detail: &[u8]) -> Expr {
    code.record([
        ("_letter", code.char(letter)),
        ("_width", code.int(width.unwrap_or(i32::MAX.into()))),
        ("_extra", code.int(extra.unwrap_or(-1))),
        ("_detail", code.string(detail)),
    ])
}

/// What the scanner is told of a conversion.
fn describe(code: Code, conversion: &Conversion, stop: Option<u8>) -> Expr {
    let fixed = |size| if let Some(Size::Fixed(size)) = size { Some(size) } else { None };
    let width = fixed(conversion.width).or((conversion.flags & ZERO_FLAG != 0).then_some(0));
    let extra = match conversion.kind {
        Kind::Float => fixed(conversion.precision),
        _ => stop.map(i64::from),
    };
    let (letter, detail): (_, &[u8]) = match &conversion.kind {
        Kind::Set(members) => (b'[', members),
        Kind::Sized(module) => (conversion.letter, module.as_bytes()),
        Kind::Digest(_) | Kind::Substitution(_) => (b'S', b""),
        _ => (conversion.letter, b""),
    };
    field(code, letter, width, extra, detail)
}

struct Reader {
    code: Code,
    /// The continuation, and the functions that `%r` takes.
    parameters: Vec<String>,
    steps: Vec<Item>,
    /// Text that is yet to become a step.
    text: Vec<u8>,
    /// The receiver, given the values up to the last `%(`, and the values since.
    receiver: Expr,
    values: Vec<Expr>,
}

impl Reader {
    fn finish(mut self, refusal: Option<[Expr; 2]>) -> Expr {
        self.expect_text();
        let code = self.code;
        let deliver = code.function(&["f"], code.apply(self.receiver, self.values));
        let body = match refusal {
            Some(arguments) => code.call("_unscannable", arguments),
            None => code.block(self.steps, deliver),
        };
        code.function(&self.parameters, code.call("k", [code.function(&["s", "d"], body)]))
    }

    fn ask(&self, action: &str, argument: Expr) -> Expr {
        self.code.apply(self.code.field("s", action), [self.code.name("d"), argument])
    }

    fn expect_text(&mut self) {
        if !self.text.is_empty() {
            let text = self.code.string(&std::mem::take(&mut self.text));
            self.steps.push(self.code.statement(self.ask("_expect", text)));
        }
    }

    fn discard(&mut self, field: Expr) {
        self.expect_text();
        self.steps.push(self.code.statement(self.ask("_discard", field)));
    }

    /// Computes a value now, and gives its name.
    fn bind(&mut self, value: Expr) -> Expr {
        self.expect_text();
        let name = format!("a{}", self.steps.len());
        self.steps.push(self.code.bind(&name, value));
        self.code.name(&name)
    }

    fn conversion(&mut self, conversion: &Conversion, stop: Option<u8>) {
        let (code, field) = (self.code, describe(self.code, conversion, stop));
        let value = match &conversion.kind {
            Kind::Reader => {
                self.discard(field);
                let reader = format!("r{}", self.parameters.len());
                self.parameters.push(reader.clone());
                code.call(&reader, [code.name("d")])
            }
            Kind::Digest(model) | Kind::Substitution(model) => {
                return self.format(conversion, model, field);
            }
            _ if conversion.skipped => return self.discard(field),
            Kind::Int | Kind::Counter => self.ask("_integer", field),
            Kind::Char => code.call("_char", [self.ask("_integer", field)]),
            Kind::Float => self.ask("_floating", field),
            Kind::String | Kind::Set(_) => self.ask("_token", field),
            Kind::Bool => code.call("bool_of_string", [self.ask("_token", field)]),
            Kind::Sized(module) => {
                code.call(&format!("{module}.of_string"), [self.ask("_token", field)])
            }
        };
        let value = self.bind(value);
        self.values.extend(Some(value).filter(|_| !conversion.skipped));
    }

    /// Reads a format. The receiver gets an instance of its own, which need not be one for scanning.
    fn format(&mut self, conversion: &Conversion, model: &Format, field: Expr) {
        let (code, text) = (self.code, self.bind(self.ask("_token", field)));
        let instance = || {
            let digest = code.string(model.digest().as_bytes());
            code.call("Template.instance", [text.clone(), digest, expand(code, model, Uses::ALL)])
        };
        let value = self.bind(instance());
        self.values.extend(Some(value).filter(|_| !conversion.skipped));
        if let Kind::Substitution(_) = conversion.kind {
            let deliver =
                self.bind(code.call("_read_with", [instance(), code.name("s"), code.name("d")]));
            let receiver = std::mem::replace(&mut self.receiver, code.unit());
            let receiver = code.apply(receiver, std::mem::take(&mut self.values));
            self.receiver = code.apply(deliver, [receiver]);
        }
    }
}
