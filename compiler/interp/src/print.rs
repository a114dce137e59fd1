//! Values as source text, with a work list in place of recursion.

use super::heap::Heap;
use super::value::{Block, Tag, Value};
use rustc_hash::FxHashSet;
use std::io::{self, Write};
use stilt_core::data::{ConstructorId, DataId, Definition};
use stilt_core::tree::Program;
use stilt_core::veil::{Veil, Veils};

pub fn print(value: Value, heap: &Heap, program: &Program, out: &mut dyn Write) -> io::Result<()> {
    print_as(value, &Veils::default(), heap, program, out)
}

/// Leaves out what is veiled.
pub fn print_as(
    value: Value,
    veils: &Veils,
    heap: &Heap,
    program: &Program,
    out: &mut dyn Write,
) -> io::Result<()> {
    let tasks = vec![Task::Value(value, veils.whole)];
    let mut printer = Printer { heap, program, out, veils, tasks, open: FxHashSet::default() };
    while let Some(task) = printer.tasks.pop() {
        printer.perform(task)?;
    }
    Ok(())
}

/// The start of a value, however large it is: at most `length` characters and an ellipsis.
pub fn excerpt(
    value: Value,
    veils: &Veils,
    length: usize,
    heap: &Heap,
    program: &Program,
) -> String {
    let mut buffer = vec![0; length * size_of::<char>() + 1];
    let mut out = io::Cursor::new(&mut buffer[..]);
    // The buffer filling up is what stops a large value.
    let _ = print_as(value, veils, heap, program, &mut out);
    let end = out.position() as usize;
    shortened(&String::from_utf8_lossy(&buffer[..end]), length)
}

pub fn shortened(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

enum Task<'a> {
    Value(Value, Veil),
    Text(&'a str),
    /// Each of these, after a separator.
    Rest(&'a str, Block, Fields),
    /// The tail of a list whose first element has been printed.
    Tail(Value, Veil),
    /// The end of a value that may be inside itself.
    Close(Block),
}

/// The veil of a value, its constructor's index, and which field is next (`None` in an array).
#[derive(Clone, Copy)]
struct Fields(Veil, usize, Option<usize>);

struct Printer<'a> {
    veils: &'a Veils,
    heap: &'a Heap,
    program: &'a Program,
    out: &'a mut dyn Write,
    /// What is left to do, last first.
    tasks: Vec<Task<'a>>,
    /// The values that are being printed, of those that may be inside themselves.
    open: FxHashSet<Block>,
}

impl<'a> Printer<'a> {
    fn perform(&mut self, task: Task<'a>) -> io::Result<()> {
        match task {
            Task::Value(_, Veil::Hidden) => return self.out.write_all(b"<abstr>"),
            Task::Value(value, veil) => return self.value(value, veil),
            Task::Text(text) => return self.out.write_all(text.as_bytes()),
            Task::Rest(_, Block { len: 0, .. }, _) => {}
            Task::Rest(separator, block, fields) => {
                self.fields(separator, block, fields);
                self.then([Task::Text(separator)]);
            }
            Task::Tail(Value::Compound(Tag::Variant(ConstructorId::NIL), _), _) => {}
            Task::Tail(Value::Compound(Tag::Variant(ConstructorId::CONS), cell), veil) => {
                self.elements(", ", cell, veil);
            }
            // Only an unchecked program can end a list with something else.
            Task::Tail(other, veil) => self.then([Task::Text(" :: "), Task::Value(other, veil)]),
            Task::Close(block) => drop(self.open.remove(&block)),
        }
        Ok(())
    }

    /// Puts these before what is left to do.
    fn then<const N: usize>(&mut self, tasks: [Task<'a>; N]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn value(&mut self, value: Value, veil: Veil) -> io::Result<()> {
        match value {
            Value::Int(n) => write!(self.out, "{n}"),
            Value::Bool(b) => write!(self.out, "{b}"),
            Value::Float(x) if x.is_nan() => write!(self.out, "nan"),
            Value::Float(f64::INFINITY) => write!(self.out, "infinity"),
            Value::Float(f64::NEG_INFINITY) => write!(self.out, "neg_infinity"),
            Value::Float(x) => write!(self.out, "{x:?}"),
            Value::Char(c) => quoted(&[c], b'\'', false, self.out),
            Value::String(text) => quoted(self.heap.text(text), b'"', true, self.out),
            Value::Bytes(text) => {
                write!(self.out, "Bytes.of_string ")?;
                quoted(self.heap.text(text), b'"', true, self.out)
            }
            Value::Compound(tag, block) => {
                self.compound(tag, block, veil);
                Ok(())
            }
            Value::Closure(_) | Value::Partial(_) => write!(self.out, "<fun>"),
            Value::Surplus(..) | Value::Extent(_) => {
                unreachable!("programs never see these")
            }
        }
    }

    fn compound(&mut self, tag: Tag, block: Block, veil: Veil) {
        if let Tag::Record(data) = tag
            && let Some(width) = data.width()
        {
            let raw = Task::Value(self.heap.cell(block.start), veil);
            return self.then([raw, Task::Text(width.suffix())]);
        }
        if let Some(text) = self.placeholder(tag).filter(|_| !self.is_lazy(tag)) {
            return self.then([Task::Text(text)]);
        }
        if self.may_recur(tag) {
            if !self.open.insert(block) {
                return self.then([Task::Text("<cycle>")]);
            }
            self.then([Task::Close(block)]);
        }
        match tag {
            Tag::Tuple => self.sequence(["(", ", ", ")"], block, Fields(veil, 0, Some(0))),
            Tag::Array => self.sequence(["[|", "; ", "|]"], block, Fields(veil, 0, None)),
            Tag::Record(data) if self.is_lazy(tag) => match self.forced(data, block) {
                Some(value) => self.applied("lazy", value, self.veils.part(veil, 0, 0), 0),
                None => self.then([Task::Text("<lazy>")]),
            },
            Tag::Record(data) => self.record(data, block, veil),
            Tag::Variant(ConstructorId::NIL) => self.then([Task::Text("[]")]),
            Tag::Variant(ConstructorId::CONS) => {
                self.then([Task::Text("]")]);
                self.elements("[", block, veil);
            }
            Tag::Variant(constructor) => {
                let constructor = &self.program.constructors[constructor];
                let (block, case) = (block.declared(constructor), constructor.index as usize);
                self.applied(constructor.written(), block, veil, case);
            }
        }
    }

    fn applied(&mut self, name: &'a str, block: Block, veil: Veil, case: usize) {
        let first = self.veils.part(veil, case, 0);
        match *self.heap.cells(block) {
            [] => {}
            [sole] if first == Veil::Hidden || !self.needs_parentheses(sole) => {
                self.then([Task::Text(" "), Task::Value(sole, first)]);
            }
            _ => self.sequence([" (", ", ", ")"], block, Fields(veil, case, Some(0))),
        }
        self.then([Task::Text(name)]);
    }

    /// Whether such a value may be inside itself. The cells of a list are seen to one by one.
    fn may_recur(&self, tag: Tag) -> bool {
        match tag {
            Tag::Variant(id) if id != ConstructorId::CONS => {
                let constructor = &self.program.constructors[id];
                self.program.cyclic.contains(&constructor.data) && !constructor.fields.is_empty()
            }
            Tag::Record(data) => {
                self.program.data[data].is_mutable() || self.program.cyclic.contains(&data)
            }
            _ => tag == Tag::Array,
        }
    }

    fn is_lazy(&self, tag: Tag) -> bool {
        matches!(tag, Tag::Record(data) if self.program.data[data].is_lazy())
    }

    /// The cell that holds the result of a lazy value, if it has one.
    fn forced(&self, data: DataId, lazy: Block) -> Option<Block> {
        let forced = Tag::Variant(self.program.lazy_states(data)[0]);
        match self.heap.cell(lazy.start) {
            Value::Compound(state, value) if state == forced => Some(value),
            _ => None,
        }
    }

    fn sequence(&mut self, [open, separator, close]: [&'a str; 3], block: Block, fields: Fields) {
        self.then([Task::Text(close)]);
        if block.len > 0 {
            self.fields(separator, block, fields);
        }
        self.then([Task::Text(open)]);
    }

    fn fields(&mut self, separator: &'a str, block: Block, Fields(veil, case, index): Fields) {
        let first = self.veils.part(veil, case, index.unwrap_or(0));
        let rest = Task::Rest(separator, block.rest(), Fields(veil, case, index.map(|at| at + 1)));
        self.then([Task::Value(self.heap.cell(block.start), first), rest]);
    }

    fn elements(&mut self, before: &'a str, cell: Block, veil: Veil) {
        if self.program.cyclic.contains(&DataId::LIST) {
            if !self.open.insert(cell) {
                return self.then([Task::Text(before), Task::Text("<cycle>")]);
            }
            self.then([Task::Close(cell)]);
        }
        let (head, tail) = (self.heap.cell(cell.start), self.heap.cell(cell.start + 1));
        let head = Task::Value(head, self.veils.part(veil, 1, 0));
        self.then([Task::Text(before), head, Task::Tail(tail, veil)]);
    }

    fn record(&mut self, data: DataId, block: Block, veil: Veil) {
        let Definition::Record(fields) = &self.program.data[data].definition else {
            unreachable!("a record has a record type")
        };
        self.then([Task::Text(" }")]);
        for (index, (field, &value)) in fields.iter().zip(self.heap.cells(block)).enumerate().rev()
        {
            let before = Task::Text(if index == 0 { "{ " } else { "; " });
            self.then([
                before,
                Task::Text(&field.name),
                Task::Text(" = "),
                Task::Value(value, self.veils.part(veil, 0, index)),
            ]);
        }
    }

    fn placeholder(&self, tag: Tag) -> Option<&'static str> {
        match tag {
            Tag::Record(data) => self.program.data[data].placeholder(),
            Tag::Variant(id) => self.program.data[self.program.constructors[id].data].placeholder(),
            Tag::Tuple | Tag::Array => None,
        }
    }

    /// As the sole argument of a constructor.
    fn needs_parentheses(&self, value: Value) -> bool {
        match value {
            Value::Int(n) => n < 0,
            Value::Float(x) => x.is_finite() && x.is_sign_negative(),
            Value::Bytes(_) => true,
            Value::Compound(_, block) if self.open.contains(&block) => false,
            Value::Compound(tag @ Tag::Record(data), lazy) if self.is_lazy(tag) => {
                self.forced(data, lazy).is_some()
            }
            Value::Compound(Tag::Record(data), raw) if data.width().is_some() => {
                self.needs_parentheses(self.heap.cell(raw.start))
            }
            Value::Compound(tag @ Tag::Variant(id), fields) => {
                let fields = fields.declared(&self.program.constructors[id]);
                id != ConstructorId::CONS && fields.len > 0 && self.placeholder(tag).is_none()
            }
            _ => false,
        }
    }
}

/// Bytes past ASCII stay as they are if the text `is_utf8`.
pub fn quoted(bytes: &[u8], quote: u8, is_utf8: bool, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&[quote])?;
    for &byte in bytes {
        match byte {
            b'\n' => out.write_all(b"\\n"),
            b'\t' => out.write_all(b"\\t"),
            b'\r' => out.write_all(b"\\r"),
            8 => out.write_all(b"\\b"),
            _ if byte == quote || byte == b'\\' => out.write_all(&[b'\\', byte]),
            b' '..=b'~' => out.write_all(&[byte]),
            128.. if is_utf8 => out.write_all(&[byte]),
            _ => write!(out, "\\{byte:03}"),
        }?;
    }
    out.write_all(&[quote])
}
