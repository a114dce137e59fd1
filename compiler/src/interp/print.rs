//! Values as source text, with a work list in place of recursion.

use super::compare::is_mutable;
use super::heap::Heap;
use super::value::{Block, Shape, Value};
use crate::types::data::{ConstructorId, DataId, Definition};
use crate::types::tree::Program;
use rustc_hash::FxHashSet;
use std::io::{self, Write};

pub fn print(value: Value, heap: &Heap, program: &Program, out: &mut dyn Write) -> io::Result<()> {
    let tasks = vec![Task::Value(value)];
    let mut printer = Printer { heap, program, out, tasks, open: FxHashSet::default() };
    while let Some(task) = printer.tasks.pop() {
        printer.perform(task)?;
    }
    Ok(())
}

/// The start of a value, however large it is: at most `length` characters and an ellipsis.
pub fn excerpt(value: Value, length: usize, heap: &Heap, program: &Program) -> String {
    let mut buffer = vec![0; length * size_of::<char>() + 1];
    let mut out = io::Cursor::new(&mut buffer[..]);
    // The buffer filling up is what stops a large value.
    let _ = print(value, heap, program, &mut out);
    let end = out.position() as usize;
    shortened(&String::from_utf8_lossy(&buffer[..end]), length)
}

pub fn shortened(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// An exception as `Printexc.to_string` shows it.
pub fn exception_text(
    constructor: ConstructorId,
    fields: Block,
    heap: &Heap,
    program: &Program,
    out: &mut dyn Write,
) -> io::Result<()> {
    out.write_all(program.constructors[constructor].name.as_bytes())?;
    for (index, &field) in heap.cells(fields).iter().enumerate() {
        out.write_all(if index == 0 { b"(" } else { b", " })?;
        match field {
            Value::Int(_) | Value::Float(_) | Value::String(_) => print(field, heap, program, out)?,
            Value::Char(c) => write!(out, "{c}")?,
            Value::Bool(b) => write!(out, "{}", u8::from(b))?,
            _ => out.write_all(if field.is_unit() { b"0" } else { b"_" })?,
        }
    }
    out.write_all(if fields.len > 0 { b")" } else { b"" })
}

enum Task<'a> {
    Value(Value),
    Text(&'a str),
    /// Each of these, after a separator.
    Rest(&'a str, Block),
    /// The tail of a list whose first element has been printed.
    Tail(Value),
    /// The end of a mutable value.
    Close(Block),
}

struct Printer<'a> {
    heap: &'a Heap,
    program: &'a Program,
    out: &'a mut dyn Write,
    /// What is left to do, last first.
    tasks: Vec<Task<'a>>,
    /// The mutable values that are being printed.
    open: FxHashSet<Block>,
}

impl<'a> Printer<'a> {
    fn perform(&mut self, task: Task<'a>) -> io::Result<()> {
        match task {
            Task::Value(value) => return self.value(value),
            Task::Text(text) => return self.out.write_all(text.as_bytes()),
            Task::Rest(_, Block { len: 0, .. }) => {}
            Task::Rest(separator, block) => {
                let first = Task::Value(self.heap.cell(block.start));
                self.then([Task::Text(separator), first, Task::Rest(separator, block.rest())]);
            }
            Task::Tail(Value::Compound(Shape::Variant(ConstructorId::NIL), _)) => {}
            Task::Tail(Value::Compound(Shape::Variant(ConstructorId::CONS), cell)) => {
                self.elements(", ", cell);
            }
            // Only an unchecked program can end a list with something else.
            Task::Tail(other) => self.then([Task::Text(" :: "), Task::Value(other)]),
            Task::Close(block) => drop(self.open.remove(&block)),
        }
        Ok(())
    }

    /// Puts these before what is left to do.
    fn then<const N: usize>(&mut self, tasks: [Task<'a>; N]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn value(&mut self, value: Value) -> io::Result<()> {
        match value {
            Value::Int(n) => write!(self.out, "{n}"),
            Value::Bool(b) => write!(self.out, "{b}"),
            Value::Float(x) if x.is_nan() => write!(self.out, "nan"),
            Value::Float(f64::INFINITY) => write!(self.out, "infinity"),
            Value::Float(f64::NEG_INFINITY) => write!(self.out, "neg_infinity"),
            Value::Float(x) => write!(self.out, "{x:?}"),
            Value::Char(c) => quoted(&[c], b'\'', self.out),
            Value::String(text) => quoted(self.heap.text(text), b'"', self.out),
            Value::Bytes(text) => {
                write!(self.out, "Bytes.of_string ")?;
                quoted(self.heap.text(text), b'"', self.out)
            }
            Value::Compound(shape, block) => {
                self.compound(shape, block);
                Ok(())
            }
            Value::Closure(_) | Value::Partial(_) => write!(self.out, "<fun>"),
            Value::Surplus(..) | Value::Extent(_) | Value::Moved(_) => {
                unreachable!("programs never see these")
            }
        }
    }

    fn compound(&mut self, shape: Shape, block: Block) {
        if self.is_opaque(shape) {
            return self.then([Task::Text("<abstr>")]);
        }
        if is_mutable(shape, self.program) {
            if !self.open.insert(block) {
                return self.then([Task::Text("<cycle>")]);
            }
            self.then([Task::Close(block)]);
        }
        match shape {
            Shape::Tuple => self.sequence("(", ", ", ")", block),
            Shape::Array => self.sequence("[|", "; ", "|]", block),
            Shape::Record(data) => self.record(data, block),
            Shape::Variant(ConstructorId::NIL) => self.then([Task::Text("[]")]),
            Shape::Variant(ConstructorId::CONS) => {
                self.then([Task::Text("]")]);
                self.elements("[", block);
            }
            Shape::Variant(constructor) => {
                match *self.heap.cells(block) {
                    [] => {}
                    [sole] if !self.needs_parentheses(sole) => {
                        self.then([Task::Text(" "), Task::Value(sole)]);
                    }
                    _ => self.sequence(" (", ", ", ")", block),
                }
                self.then([Task::Text(&self.program.constructors[constructor].name)]);
            }
        }
    }

    fn sequence(&mut self, open: &'a str, separator: &'a str, close: &'a str, block: Block) {
        self.then([Task::Text(close)]);
        if let Some(&first) = self.heap.cells(block).first() {
            self.then([Task::Value(first), Task::Rest(separator, block.rest())]);
        }
        self.then([Task::Text(open)]);
    }

    fn elements(&mut self, before: &'a str, cell: Block) {
        let (head, tail) = (self.heap.cell(cell.start), self.heap.cell(cell.start + 1));
        self.then([Task::Text(before), Task::Value(head), Task::Tail(tail)]);
    }

    fn record(&mut self, data: DataId, block: Block) {
        let Definition::Record(fields) = &self.program.data[data].definition else {
            unreachable!("a record has a record type")
        };
        self.then([Task::Text(" }")]);
        for (index, (field, &value)) in fields.iter().zip(self.heap.cells(block)).enumerate().rev()
        {
            let before = Task::Text(if index == 0 { "{ " } else { "; " });
            self.then([before, Task::Text(&field.name), Task::Text(" = "), Task::Value(value)]);
        }
    }

    fn is_opaque(&self, shape: Shape) -> bool {
        match shape {
            Shape::Record(data) => self.program.data[data].opaque,
            Shape::Variant(id) => self.program.data[self.program.constructors[id].data].opaque,
            Shape::Tuple | Shape::Array => false,
        }
    }

    /// As the sole argument of a constructor.
    fn needs_parentheses(&self, value: Value) -> bool {
        match value {
            Value::Int(n) => n < 0,
            Value::Float(x) => x.is_finite() && x.is_sign_negative(),
            Value::Bytes(_) => true,
            Value::Compound(shape @ Shape::Variant(id), fields) => {
                id != ConstructorId::CONS && fields.len > 0 && !self.is_opaque(shape)
            }
            _ => false,
        }
    }
}

fn quoted(bytes: &[u8], quote: u8, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&[quote])?;
    for &byte in bytes {
        match byte {
            b'\n' => out.write_all(b"\\n"),
            b'\t' => out.write_all(b"\\t"),
            b'\r' => out.write_all(b"\\r"),
            8 => out.write_all(b"\\b"),
            _ if byte == quote || byte == b'\\' => out.write_all(&[b'\\', byte]),
            b' '..=b'~' => out.write_all(&[byte]),
            128.. if quote == b'"' => out.write_all(&[byte]),
            _ => write!(out, "\\{byte:03}"),
        }?;
    }
    out.write_all(&[quote])
}
