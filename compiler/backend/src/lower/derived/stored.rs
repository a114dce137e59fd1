//! Values as OCaml stores them, which decides their hashes and the text of an exception.

use crate::ir::{Atom, Atoms, Kind};
use crate::lower::Lowerer;
use stilt_core::data::{DataId, FLOAT_TAG, OTHER_TAG, Role, STRING_TAG, Storage};
use stilt_core::types::{Type, TypeKind};
use stilt_syntax::tree::Width;

pub type Fields = Vec<(Type, Atoms)>;

pub enum Stored {
    Immediate(Atom),
    Float(Atom),
    Text(Atom),
    Sized(Width, Atom),
    /// A tag, and the fields.
    Block(i64, Fields),
    Floats(Fields),
    /// The type of the elements, and the array.
    Array(Type, Atom),
    /// The number of an added constructor, whose fields come after that in a block if it has any.
    Added(i64, Fields),
    /// It is stored as this other value is.
    As(Type, Atoms),
    /// A function, or a lazy value that has no result.
    Code,
}

impl Lowerer<'_> {
    /// Writes `body` for each way in which the value may be stored. Each must end its block.
    pub(super) fn each_stored(
        &mut self,
        ty: Type,
        value: &[Atom],
        mut body: impl FnMut(&mut Self, Stored),
    ) {
        let stored = match self.forms.types.get(ty).clone() {
            TypeKind::Variable(_) => unreachable!("specialised types are closed"),
            TypeKind::Arrow(..) => Stored::Code,
            TypeKind::Tuple(parts) if parts.is_empty() => Stored::Immediate(Atom::Int(0)),
            TypeKind::Tuple(_) => Stored::Block(0, self.stored_fields(ty, 0, value)),
            TypeKind::Data(DataId::INT | DataId::BOOL | DataId::CHAR, _) => {
                Stored::Immediate(value[0])
            }
            TypeKind::Data(DataId::FLOAT, _) => Stored::Float(value[0]),
            TypeKind::Data(DataId::STRING | DataId::BYTES, _) => Stored::Text(value[0]),
            TypeKind::Data(DataId::ARRAY, items) => Stored::Array(items[0], value[0]),
            TypeKind::Data(data, _) if self.program.data[data].is_lazy() => {
                let (ty, state) = self.stored_fields(ty, 0, value).remove(0);
                return self.each_case(ty, &state, |it, case| {
                    let result = (case == 0).then(|| it.stored_fields(ty, 0, &state).remove(0));
                    body(it, result.map_or(Stored::Code, |(ty, result)| Stored::As(ty, result)));
                });
            }
            TypeKind::Data(data, _)
                if self.forms.is_enumeration(ty)
                    && self.program.data[data].role != Some(Role::Tags) =>
            {
                Stored::Immediate(value[0])
            }
            TypeKind::Data(data, _) => {
                let tags: Vec<_> = self.program.tags(data).collect();
                return self.each_case(ty, value, |it, case| {
                    let stored =
                        it.stored_case(ty, case, tags.get(case).map_or(0, |&tag| tag), value);
                    body(it, stored);
                });
            }
        };
        body(self, stored);
    }

    /// What OCaml orders any two values by first: a tag and a size, or -1 and an immediate.
    pub(super) fn stored_outline(&mut self, ty: Type, value: &[Atom]) -> Atoms {
        let done = self.code.join(&[Kind::Int; 2]);
        self.each_stored(ty, value, |it, stored| {
            let size = |fields: Fields| Atom::Int(fields.len() as i64);
            let (tag, size) = match stored {
                Stored::As(inner, value) if inner != it.forms.any => {
                    let outline = it.stored_outline(inner, &value);
                    return it.code.jump(done, &outline);
                }
                Stored::Immediate(n) => (-1, n),
                Stored::Block(tag, fields) => (tag, size(fields)),
                Stored::Array(_, array) => (0, it.length(array)),
                Stored::Text(_) => (STRING_TAG, Atom::Int(0)),
                Stored::Float(_) => (FLOAT_TAG, Atom::Int(0)),
                _ => (OTHER_TAG, Atom::Int(0)),
            };
            it.code.jump(done, &[Atom::Int(tag), size]);
        });
        self.code.enter(done)
    }

    pub(super) fn stored_case(
        &mut self,
        ty: Type,
        case: usize,
        tag: i64,
        value: &[Atom],
    ) -> Stored {
        let (program, mut fields) = (self.program, self.stored_fields(ty, case, value));
        let data = self.forms.data(ty).expect("it is a record or a variant");
        let constructor = self.forms.constructor(ty, case).map(|id| &program.constructors[id]);
        if program.data[data].storage == Storage::Unboxed {
            let (ty, field) = fields.remove(0);
            return Stored::As(ty, field);
        } else if constructor.is_some_and(|it| program.inline_record(it).is_some()) {
            let (record, value) = fields.remove(0);
            fields = self.stored_fields(record, 0, &value);
        }
        match constructor.and_then(|it| it.slot.as_ref()) {
            Some(slot) => Stored::Added(slot.number, fields),
            None if let Some(hash) = constructor.and_then(|it| program.hash_of_tag(it)) => {
                match fields.pop() {
                    Some(argument) => {
                        Stored::Block(0, vec![(Type::INT, [Atom::Int(hash)][..].into()), argument])
                    }
                    None => Stored::Immediate(Atom::Int(hash)),
                }
            }
            None if program.data[data].role == Some(Role::Object) => {
                Stored::Sized(Width::Native, fields[0].1[0])
            }
            None if let Some(width) = data.width() => Stored::Sized(width, fields[0].1[0]),
            None if program.data[data].storage == Storage::Floats => Stored::Floats(fields),
            None if fields.is_empty() => Stored::Immediate(Atom::Int(tag)),
            None => Stored::Block(tag, fields),
        }
    }

    fn stored_fields(&mut self, ty: Type, case: usize, value: &[Atom]) -> Fields {
        let form = self.forms.form(ty);
        let most =
            self.forms.data(ty).map_or(usize::MAX, |it| self.program.data[it].visible_fields());
        let field = |index: usize| (form.cases[case].fields[index].ty, index);
        let fields = self.forms.declared_fields(ty, case).take(most).map(field);
        fields.map(|(field, index)| (field, self.field(ty, case, index, value))).collect()
    }
}
