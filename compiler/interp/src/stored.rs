//! Values as OCaml stores them, which decides `==`, hashes and the text of an exception.

use super::machine::Machine;
use super::value::{Block, Tag, Text, Value};
use stilt_core::data::{ConstructorId, Role, Storage};
use stilt_core::slot::Slot;
use stilt_syntax::tree::Width;

pub enum Stored {
    Immediate(i64),
    Float(f64),
    Text(Text),
    Sized(Width, i64),
    /// A tag, and the fields.
    Block(i64, Block),
    Floats(Block),
    /// The number of an added constructor, whose fields come after that in a block if it has any.
    Added(i64, Block),
    /// A polymorphic variant with an argument: a block of the hash of its tag, and that.
    Tagged(i64, Block),
    /// It hashes as its id.
    Object(i64),
    /// A function, or a lazy value that has no result.
    Code,
}

impl Machine<'_> {
    pub(super) fn stored(&self, value: Value) -> Stored {
        let (heap, program) = (&self.state.heap, self.program);
        let (tag, block) = match value {
            Value::Int(n) => return Stored::Immediate(n),
            Value::Bool(b) => return Stored::Immediate(b.into()),
            Value::Char(c) => return Stored::Immediate(c.into()),
            Value::Float(x) => return Stored::Float(x),
            Value::String(text) | Value::Bytes(text) => return Stored::Text(text),
            Value::Compound(tag, block) => (tag, block),
            _ => return Stored::Code,
        };
        let first = || heap.cell(block.start);
        match tag {
            Tag::Tuple if block.len == 0 => Stored::Immediate(0),
            Tag::Array if block.len > 0 && matches!(first(), Value::Float(_)) => {
                Stored::Floats(block)
            }
            Tag::Tuple | Tag::Array => Stored::Block(0, block),
            Tag::Record(id) => match (&program.data[id], first()) {
                (_, Value::Int(n)) if let Some(width) = id.width() => Stored::Sized(width, n),
                (data, Value::Int(id)) if data.role == Some(Role::Object) => Stored::Object(id),
                (data, state) if data.is_lazy() => match state {
                    Value::Compound(Tag::Variant(it), result)
                        if it == program.lazy_states(id)[0] =>
                    {
                        self.stored(heap.cell(result.start))
                    }
                    _ => Stored::Code,
                },
                (data, field) if data.storage == Storage::Unboxed => self.stored(field),
                (data, _) if data.storage == Storage::Floats => Stored::Floats(block),
                (data, _) => Stored::Block(0, block.first(data.visible_fields())),
            },
            Tag::Variant(id) => self.stored_variant(id, block),
        }
    }

    fn stored_variant(&self, id: ConstructorId, block: Block) -> Stored {
        let (heap, program) = (&self.state.heap, self.program);
        let constructor = &program.constructors[id];
        let mut fields = block.declared(constructor);
        if program.data[constructor.data].storage == Storage::Unboxed {
            return self.stored(heap.cell(fields.start));
        } else if program.inline_record(constructor).is_some()
            && let Value::Compound(_, inline) = heap.cell(fields.start)
        {
            fields = inline;
        }
        let tag = || program.tags(constructor.data).nth(constructor.index as usize).unwrap_or(0);
        match &constructor.slot {
            Some(slot) => Stored::Added(slot.number, fields),
            None if let Some(hash) = program.hash_of_tag(constructor) => match fields.len {
                0 => Stored::Immediate(hash),
                _ => Stored::Tagged(hash, fields),
            },
            None if fields.len == 0 => Stored::Immediate(tag()),
            None => Stored::Block(tag(), fields),
        }
    }

    /// `Primitive::ExceptionNumber`, for any added constructor.
    pub(super) fn slot_number(&self, id: ConstructorId, fields: Block) -> i64 {
        let constructor = &self.program.constructors[id];
        match self.state.heap.cells(fields) {
            [Value::Int(stamp), ..] if constructor.is_stamped => Slot::STAMPED + stamp,
            _ => constructor.slot.as_ref().map_or(0, |slot| slot.number),
        }
    }

    /// `Primitive::Same`
    pub(super) fn same(&self, a: Value, b: Value) -> Option<bool> {
        use Value::*;
        let (heap, program) = (&self.state.heap, self.program);
        let (tag, a, b) = match (a, b) {
            (Int(a), Int(b)) => return Some(a == b),
            (Bool(a), Bool(b)) => return Some(a == b),
            (Char(a), Char(b)) => return Some(a == b),
            (Float(a), Float(b)) => return Some(a.to_bits() == b.to_bits()),
            (String(a), String(b)) | (Bytes(a), Bytes(b)) => return Some(a == b),
            (Compound(tag, a), Compound(other, b)) if self.is_one_tag(tag, other) => (tag, a, b),
            (Compound(..), Compound(..)) => return Some(false),
            _ => return (a.is_function() && b.is_function()).then(|| a.is_the_function(b)),
        };
        let is_transparent = match tag {
            Tag::Record(data) => program.is_transparent(data, None),
            Tag::Variant(id) => program.is_transparent(program.constructors[id].data, Some(id)),
            Tag::Tuple | Tag::Array => false,
        };
        let last = |block: Block| heap.cell(block.start + block.len - 1);
        if is_transparent { self.same(last(a), last(b)) } else { Some(a == b) }
    }
}
