//! Stamps: the numbers that tell one evaluation of a local exception or a function from another.

use super::Lowerer;
use crate::ir::op::{Binary, Op};
use crate::ir::{Atom, ENTRY, Kind, MAIN};
use smallvec::smallvec;
use stilt_core::data::DataId;
use stilt_core::types::{Type, TypeKind};

impl Lowerer<'_> {
    fn counter_type(&mut self) -> Type {
        let int = self.forms.builtin(DataId::INT);
        self.forms.types.intern(TypeKind::Data(DataId::REF, vec![int]))
    }

    pub(super) fn new_stamp(&mut self) -> Atom {
        let global = *self.counter.get_or_insert_with(|| self.module.globals.push(Kind::Pointer));
        let (ty, counter) =
            (self.counter_type(), self.code.compute(Kind::Pointer, Op::Global(global), &[]));
        let stamp = self.field(ty, 0, 0, &[counter])[0];
        let next = self.code.int(Binary::Add, stamp, Atom::Int(1));
        self.set_field(ty, 0, counter, &[next]);
        stamp
    }

    /// Starts the finished program by making the counter, if anything takes a stamp.
    pub(super) fn make_counter(&mut self) {
        let Some(global) = self.counter else { return };
        let (layout, _) = self.forms.layout(&[Kind::Int], false);
        let main = &mut self.module.functions[MAIN];
        let rest = std::mem::take(&mut main.blocks[ENTRY].body);
        let allocate = Op::Allocate { layout, tag: 0, mutable: true };
        let counter = main.compute(ENTRY, Kind::Pointer, allocate, smallvec![Atom::Int(0)]);
        main.perform(ENTRY, Op::SetGlobal(global), &[counter]);
        main.blocks[ENTRY].body.extend(rest);
    }
}
