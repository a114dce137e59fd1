//! What `Printexc` asks about an exception.

use super::Job;
use super::stored::Stored;
use crate::ir::op::{Binary, Op};
use crate::ir::{Atom, Exit, Kind};
use crate::lower::Lowerer;
use stilt_core::slot::Slot;
use stilt_core::types::Type;

impl Lowerer<'_> {
    /// `Primitive::ExceptionText`
    pub(in crate::lower) fn exception_text(
        &mut self,
        exception: Atom,
        whole: Atom,
        into: Atom,
    ) -> Atom {
        let (program, done) = (self.program, self.code.block());
        self.each_case(Type::EXN, &[exception], |it, case| {
            let id = it.forms.constructor(Type::EXN, case).expect("exceptions are a variant");
            it.text(program.constructors[id].slot.as_ref().map_or("", |slot| &slot.name));
            if let Stored::Added(_, fields) = it.stored_case(Type::EXN, case, 0, &[exception])
                && !fields.is_empty()
            {
                it.code.require(whole, done);
                for (index, (ty, field)) in fields.into_iter().enumerate() {
                    it.text(if index == 0 { "(" } else { ", " });
                    let function = it.derived(Job::ShowField, ty);
                    it.code.call(Some(function), &field, &[]);
                }
                it.text(")");
            }
            it.code.jump(done, &[]);
        });
        self.code.enter(done);
        self.code.compute(Kind::Int, Op::Runtime("stilt_show_take"), &[into])
    }

    pub(super) fn write_show_field(&mut self, ty: Type, value: &[Atom]) {
        self.each_stored(ty, value, |it, stored| {
            match stored {
                Stored::Immediate(n) => it.show(Type::INT, &[n], false),
                Stored::Float(x) => it.code.perform(Op::Runtime("stilt_show_short_float"), &[x]),
                Stored::Text(text) => it.code.perform(Op::Runtime("stilt_show_escaped"), &[text]),
                Stored::As(ty, value) => {
                    let function = it.derived(Job::ShowField, ty);
                    it.code.call(Some(function), &value, &[]);
                }
                _ => it.text("_"),
            }
            it.code.end(Exit::Return, &[]);
        });
    }

    /// `Primitive::ExceptionNumber`, for any extensible type.
    pub(in crate::lower) fn slot_number(&mut self, ty: Type, value: &[Atom]) -> Atom {
        let done = self.code.join(&[Kind::Int]);
        self.each_case(ty, value, |it, case| {
            let number = it.slot_number_of(ty, case, value);
            it.code.jump(done, &[number]);
        });
        self.code.enter(done)[0]
    }

    pub(super) fn slot_number_of(&mut self, ty: Type, case: usize, value: &[Atom]) -> Atom {
        let id = self.forms.constructor(ty, case).expect("it is a variant");
        let constructor = &self.program.constructors[id];
        if !constructor.is_stamped {
            return Atom::Int(constructor.slot.as_ref().map_or(0, |slot| slot.number));
        }
        let stamp = self.field(ty, case, 0, value)[0];
        self.code.int(Binary::Add, stamp, Atom::Int(Slot::STAMPED))
    }
}
