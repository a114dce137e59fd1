//! Printing values as source text, into a buffer of the runtime.

use super::Job;
use crate::ir::op::Op;
use crate::ir::{Atom, Exit, Kind};
use crate::lower::Lowerer;
use crate::specialise::ground::{Ground, Type};
use crate::types::data::{ConstructorId, DataId, Definition};

impl Lowerer<'_> {
    /// As the `argument` of a constructor, some values need parentheses.
    pub(in crate::lower) fn show(&mut self, ty: Type, value: &[Atom], argument: bool) {
        let argument = Atom::Int(argument.into());
        let (function, args): (_, &[Atom]) = match self.forms.data(ty) {
            Some(DataId::INT) => ("stilt_show_int", &[value[0], argument]),
            Some(DataId::FLOAT) => ("stilt_show_float", &[value[0], argument]),
            Some(DataId::CHAR) => ("stilt_show_char", value),
            Some(DataId::STRING) => ("stilt_show_string", value),
            _ => {
                let function = self.derived(Job::Show, ty);
                self.code.call(function, &[&[argument], value].concat(), &[]);
                return;
            }
        };
        self.code.perform(Op::Runtime(function), args);
    }

    fn text(&mut self, text: &str) {
        self.text_either(Atom::Int(1), text, text);
    }

    fn text_either(&mut self, test: Atom, yes: &str, no: &str) {
        let [yes, no] = [yes, no].map(|text| self.module.statics.string(text));
        let text = if yes == no {
            yes
        } else {
            self.code.compute(Kind::Pointer, Op::Select, &[test, yes, no])
        };
        self.code.perform(Op::Runtime("stilt_show_text"), &[text]);
    }

    pub(super) fn write_show(&mut self, ty: Type, value: &[Atom], argument: Atom) {
        match self.forms.types.get(ty).clone() {
            Ground::Arrow(..) => self.text("<fun>"),
            Ground::Tuple(_) => self.show_fields(ty, 0, value),
            Ground::Data(DataId::BOOL, _) => self.text_either(value[0], "true", "false"),
            Ground::Data(DataId::BYTES, _) => {
                self.text_either(argument, "(Bytes.of_string ", "Bytes.of_string ");
                self.code.perform(Op::Runtime("stilt_show_string"), value);
                self.text_either(argument, ")", "");
            }
            Ground::Data(DataId::LIST, _) => self.show_list(ty, value),
            Ground::Data(DataId::ARRAY, items) => {
                self.show_once(value[0], |it| it.show_array(items[0], value[0]))
            }
            Ground::Data(data, _) if self.program.data[data].opaque => self.text("<abstr>"),
            Ground::Data(data, _) => match &self.program.data[data].definition {
                Definition::Variant(constructors) => {
                    return self.each_case(ty, value, |it, case| {
                        it.show_constructor(ty, constructors[case], value, argument);
                        it.code.end(Exit::Return, &[]);
                    });
                }
                _ if self.forms.form(ty).mutable => {
                    self.show_once(value[0], |it| it.show_record(ty, data, value))
                }
                _ => self.show_record(ty, data, value),
            },
        }
        self.code.end(Exit::Return, &[]);
    }

    /// Shows a mutable object, unless it is inside itself.
    fn show_once(&mut self, object: Atom, show: impl FnOnce(&mut Self)) {
        let first_time = self.code.compute(Kind::Int, Op::Runtime("stilt_show_enter"), &[object]);
        self.check(first_time, |it| {
            it.text("<cycle>");
            it.code.end(Exit::Return, &[]);
        });
        show(self);
        self.code.perform(Op::Runtime("stilt_show_leave"), &[object]);
    }

    fn show_field(&mut self, ty: Type, case: usize, index: usize, value: &[Atom], argument: bool) {
        let (field, field_type) =
            (self.field(ty, case, index, value), self.forms.form(ty).cases[case].fields[index].ty);
        self.show(field_type, &field, argument);
    }

    fn show_fields(&mut self, ty: Type, case: usize, value: &[Atom]) {
        let count = self.forms.form(ty).cases[case].fields.len();
        for index in 0..count {
            self.text(if index == 0 { "(" } else { ", " });
            self.show_field(ty, case, index, value, false);
        }
        self.text(if count == 0 { "()" } else { ")" });
    }

    fn show_constructor(
        &mut self,
        ty: Type,
        constructor: ConstructorId,
        value: &[Atom],
        argument: Atom,
    ) {
        let (case, declared) = (self.case_of(constructor), &self.program.constructors[constructor]);
        if declared.fields.is_empty() {
            return self.text(&declared.name);
        }
        self.text_either(argument, &format!("({} ", declared.name), &format!("{} ", declared.name));
        match declared.fields.len() {
            1 => self.show_field(ty, case, 0, value, true),
            _ => self.show_fields(ty, case, value),
        }
        self.text_either(argument, ")", "");
    }

    fn show_record(&mut self, ty: Type, data: DataId, value: &[Atom]) {
        let Definition::Record(fields) = &self.program.data[data].definition else {
            unreachable!("the built-in types are shown elsewhere")
        };
        for (index, field) in fields.iter().enumerate() {
            self.text(&format!("{} {} = ", if index == 0 { "{" } else { ";" }, field.name));
            self.show_field(ty, 0, index, value, false);
        }
        self.text(" }");
    }

    fn show_list(&mut self, ty: Type, list: &[Atom]) {
        let (head, done) = (self.code.join(&[Kind::Int, Kind::Pointer]), self.code.block());
        let cons = self.case_of(ConstructorId::CONS);
        self.text("[");
        self.code.jump(head, &[Atom::Int(0), list[0]]);
        let params = self.code.enter(head);
        let (started, rest) = (params[0], &params[1..]);
        self.require_case(ty, rest, cons, done);
        self.text_either(started, ", ", "");
        self.show_field(ty, cons, 0, rest, false);
        let tail = self.field(ty, cons, 1, rest)[0];
        self.code.jump(head, &[Atom::Int(1), tail]);
        self.code.enter(done);
        self.text("]");
    }

    fn show_array(&mut self, item: Type, array: Atom) {
        let (length, done) = (self.length(array), self.code.block());
        self.text("[|");
        let count = self.code.begin_count(length, done);
        self.text_either(count.index, "; ", "");
        let element = self.element(item, array, count.index);
        self.show(item, &element, false);
        self.code.end_count(count);
        self.code.enter(done);
        self.text("|]");
    }

    /// The `ExceptionText` primitive.
    pub(in crate::lower) fn exception_text(
        &mut self,
        exn: Type,
        exception: Atom,
        into: Atom,
    ) -> Atom {
        let Definition::Variant(constructors) = &self.program.data[DataId::EXN].definition else {
            unreachable!("exceptions are a variant")
        };
        let (form, done) = (self.forms.form(exn), self.code.block());
        self.each_case(exn, &[exception], |it, case| {
            it.text(&it.program.constructors[constructors[case]].name);
            let fields = &form.cases[case].fields;
            for (index, field) in fields.iter().enumerate() {
                it.text(if index == 0 { "(" } else { ", " });
                let value = it.field(exn, case, index, &[exception]);
                it.show_untyped(field.ty, &value);
            }
            it.text(if fields.is_empty() { "" } else { ")" });
            it.code.jump(done, &[]);
        });
        self.code.enter(done);
        self.code.compute(Kind::Int, Op::Runtime("stilt_show_take"), &[into])
    }

    /// As OCaml shows a value whose type it does not know.
    fn show_untyped(&mut self, ty: Type, value: &[Atom]) {
        match self.forms.types.get(ty) {
            Ground::Data(DataId::INT | DataId::CHAR | DataId::BOOL, _) => {
                self.code.perform(Op::Runtime("stilt_show_int"), &[value[0], Atom::Int(0)]);
            }
            Ground::Data(DataId::STRING | DataId::FLOAT, _) => self.show(ty, value, false),
            Ground::Tuple(parts) if parts.is_empty() => self.text("0"),
            _ => self.text("_"),
        }
    }
}
