//! `Primitive::ExceptionText`

use super::float;
use super::machine::Machine;
use super::print::quoted;
use super::stored::Stored;
use super::value::{Block, Tag, Value};
use stilt_core::data::ConstructorId;

impl Machine<'_> {
    pub(super) fn exception_text(&self, id: ConstructorId, block: Block, whole: bool) -> String {
        let constructor = &self.program.constructors[id];
        let name = constructor.slot.as_ref().map_or(&constructor.name, |slot| &slot.name);
        match self.stored(Value::Compound(Tag::Variant(id), block)) {
            Stored::Added(_, fields) if whole && fields.len > 0 => {
                let fields = self.state.heap.cells(fields).iter().map(|&it| self.field_text(it));
                format!("{name}({})", Vec::from_iter(fields).join(", "))
            }
            _ => name.clone(),
        }
    }

    fn field_text(&self, field: Value) -> String {
        match self.stored(field) {
            Stored::Immediate(n) => n.to_string(),
            Stored::Text(text) => {
                let mut out = vec![];
                quoted(self.state.heap.text(text), b'"', false, &mut out)
                    .expect("a vector takes any write");
                String::from_utf8_lossy(&out).into()
            }
            Stored::Float(x) => {
                let text = float::format(b'g', 12, x);
                if text.contains(['.', 'e', 'n']) { text } else { text + "." }
            }
            _ => "_".into(),
        }
    }
}
