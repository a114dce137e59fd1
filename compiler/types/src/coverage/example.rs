//! A missed class of values, written as a pattern.

use super::{Head, Witness};
use crate::data::ConstructorId;
use crate::tree::Program;

const MAX_LENGTH: usize = 200;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    BeforeCons,
    Argument,
}

pub fn describe(program: &Program, heads: Witness) -> String {
    Reader { program, heads }.pattern(Place::Alone)
}

struct Reader<'a> {
    program: &'a Program,
    heads: Witness,
}

impl Reader<'_> {
    fn pattern(&mut self, place: Place) -> String {
        let Some(head) = self.heads.pop().flatten() else { return "_".into() };
        let text = match head {
            Head::Tuple(width) => format!("({})", self.several(width).join(", ")),
            Head::Array(width) => format!("[|{}|]", self.several(width).join("; ")),
            Head::Record(data) if let Some(width) = data.width() => match self.heads.pop() {
                Some(Some(Head::Int(n))) if n < 0 => format!("({n}{})", width.suffix()),
                Some(Some(Head::Int(n))) => format!("{n}{}", width.suffix()),
                _ => "_".into(),
            },
            Head::Record(data) => {
                let fields = self.program.fields(data);
                let parts = fields.iter().zip(self.several(fields.len()));
                let parts = parts.map(|(field, part)| format!("{} = {part}", field.name));
                format!("{{ {} }}", parts.collect::<Vec<_>>().join("; "))
            }
            Head::Lazy if place == Place::Argument => {
                format!("(lazy {})", self.pattern(Place::Argument))
            }
            Head::Lazy => format!("lazy {}", self.pattern(Place::Argument)),
            Head::Constructor(id) => self.constructor(id, place),
            Head::Tag(name, false) => format!("`{name}"),
            Head::Tag(name, true) if place == Place::Argument => {
                format!("(`{name} {})", self.pattern(place))
            }
            Head::Tag(name, true) => format!("`{name} {}", self.pattern(Place::Argument)),
            Head::Bool(value) => value.to_string(),
            Head::Char(byte @ b' '..=b'~') => format!("{:?}", char::from(byte)),
            Head::Char(byte) => format!("'\\{byte:03}'"),
            Head::Int(value) if value < 0 && place == Place::Argument => format!("({value})"),
            Head::Int(value) => value.to_string(),
            Head::Float(bits) => format!("{:?}", f64::from_bits(bits)),
            Head::String(bytes) => format!("\"{}\"", bytes.escape_ascii()),
        };
        match text.char_indices().nth(MAX_LENGTH) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }

    fn constructor(&mut self, id: ConstructorId, place: Place) -> String {
        let constructor = &self.program.constructors[id];
        let name = &constructor.name;
        let (text, bare_up_to) = match constructor.fields.len() {
            0 => return name.clone(),
            2 if name == "::" => {
                let head = self.pattern(Place::BeforeCons);
                (format!("{head} :: {}", self.pattern(Place::Alone)), Place::Alone)
            }
            1 => (format!("{name} {}", self.pattern(Place::Argument)), Place::BeforeCons),
            arity => (format!("{name} ({})", self.several(arity).join(", ")), Place::BeforeCons),
        };
        if place > bare_up_to { format!("({text})") } else { text }
    }

    fn several(&mut self, count: usize) -> Vec<String> {
        (0..count).map(|_| self.pattern(Place::Alone)).collect()
    }
}
