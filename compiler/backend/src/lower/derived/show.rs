//! Printing values as source text, into a buffer of the runtime.

use super::Job;
use crate::ir::op::{Binary, Comparison, Op};
use crate::ir::{Atom, Exit, Kind};
use crate::lower::Lowerer;
use stilt_core::data::{ConstructorId, DataId, Definition};
use stilt_core::types::{Type, TypeKind};
use stilt_core::veil::Veil;

impl Lowerer<'_> {
    /// As the `argument` of a constructor, some values need parentheses.
    pub(in crate::lower) fn show(&mut self, ty: Type, value: &[Atom], argument: bool) {
        self.show_veiled(ty, Veil::Clear, value, Atom::Int(argument.into()));
    }

    pub(in crate::lower) fn show_result(&mut self, ty: Type, value: &[Atom]) {
        self.show_veiled(ty, self.program.veils.whole, value, Atom::Int(0));
    }

    fn show_veiled(&mut self, ty: Type, veil: Veil, value: &[Atom], argument: Atom) {
        let (function, args): (_, &[Atom]) = match self.forms.data(ty) {
            _ if veil == Veil::Hidden => return self.text("<abstr>"),
            Some(DataId::INT) => ("stilt_show_int", &[value[0], argument]),
            Some(DataId::FLOAT) => ("stilt_show_float", &[value[0], argument]),
            Some(DataId::CHAR) => ("stilt_show_char", value),
            Some(DataId::STRING) => ("stilt_show_string", value),
            _ => {
                let function = self.derived(Job::Show(veil), ty);
                self.code.call(Some(function), &[&[argument], value].concat(), &[]);
                return;
            }
        };
        self.code.perform(Op::Runtime(function), args);
    }

    pub(super) fn text(&mut self, text: &str) {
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
            TypeKind::Variable(_) => unreachable!("specialised types are closed"),
            TypeKind::Arrow(..) => self.text("<fun>"),
            _ if ty == self.forms.any => {
                return self.each_case(ty, value, |it, case| {
                    let (inner, veil) =
                        (it.forms.form(ty).cases[case].fields[0].ty, it.derived.veil);
                    let value = it.field(ty, case, 0, value);
                    it.show_veiled(inner, veil, &value, argument);
                    it.code.end(Exit::Return, &[]);
                });
            }
            TypeKind::Tuple(_) => self.show_fields(ty, 0, value),
            TypeKind::Data(DataId::BOOL, _) => self.text_either(value[0], "true", "false"),
            TypeKind::Data(DataId::BYTES, _) => {
                self.text_either(argument, "(Bytes.of_string ", "Bytes.of_string ");
                self.code.perform(Op::Runtime("stilt_show_string"), value);
                self.text_either(argument, ")", "");
            }
            TypeKind::Data(DataId::LIST, _) => self.show_list(ty, value),
            TypeKind::Data(DataId::ARRAY, items) => {
                self.show_once(value[0], |it| it.show_array(items[0], value[0]))
            }
            TypeKind::Data(data, _) if self.program.data[data].is_lazy() => {
                self.show_once(value[0], |it| it.show_lazy(ty, value, argument))
            }
            TypeKind::Data(data, _) if let Some(width) = data.width() => {
                let negative = self.code.compare(Comparison::Less, value[0], Atom::Int(0));
                let enclosed = self.code.int(Binary::And, negative, argument);
                self.text_either(enclosed, "(", "");
                self.show_field(ty, 0, 0, value, false);
                self.text(width.suffix());
                self.text_either(enclosed, ")", "");
            }
            TypeKind::Data(data, _) if let Some(text) = self.program.data[data].placeholder() => {
                self.text(text)
            }
            TypeKind::Data(data, _) => match &self.program.data[data].definition {
                Definition::Variant(constructors) => {
                    return self.each_case(ty, value, |it, case| {
                        let id = constructors[case];
                        let show = |it: &mut Self| it.show_constructor(ty, id, value, argument);
                        match it.forms.is_cyclic(ty)
                            && !it.program.constructors[id].fields.is_empty()
                        {
                            true => it.show_once(value[0], show),
                            false => show(it),
                        }
                        it.code.end(Exit::Return, &[]);
                    });
                }
                _ if !self.constructed.allows(&self.forms.types, ty, 0) => {}
                _ if self.forms.form(ty).mutable || self.forms.is_cyclic(ty) => {
                    self.show_once(value[0], |it| it.show_record(ty, data, value))
                }
                _ => self.show_record(ty, data, value),
            },
        }
        self.code.end(Exit::Return, &[]);
    }

    /// Shows an object, unless it is inside itself.
    fn show_once(&mut self, object: Atom, show: impl FnOnce(&mut Self)) {
        let first_time = self.code.compute(Kind::Int, Op::Runtime("stilt_show_enter"), &[object]);
        self.check(first_time, |it| {
            it.text("<cycle>");
            it.code.end(Exit::Return, &[]);
        });
        show(self);
        self.code.perform(Op::Runtime("stilt_show_leave"), &[object]);
    }

    fn show_lazy(&mut self, ty: Type, lazy: &[Atom], argument: Atom) {
        let (state, value) =
            (self.forms.form(ty).cases[0].fields[0].ty, self.field(ty, 0, 0, lazy));
        let veils = &self.program.veils;
        let veil = veils.part(veils.part(self.derived.veil, 0, 0), 0, 0);
        let done = self.code.block();
        self.each_case(state, &value, |it, case| {
            if case == 0 {
                it.text_either(argument, "(lazy ", "lazy ");
                let item = it.forms.item(ty);
                let result = it.field(state, case, 0, &value);
                it.show_veiled(item, veil, &result, Atom::Int(1));
                it.text_either(argument, ")", "");
            } else {
                it.text("<lazy>");
            }
            it.code.jump(done, &[]);
        });
        self.code.enter(done);
    }

    fn show_field(&mut self, ty: Type, case: usize, index: usize, value: &[Atom], argument: bool) {
        let (field, field_type) =
            (self.field(ty, case, index, value), self.forms.form(ty).cases[case].fields[index].ty);
        let veil = self.program.veils.part(self.derived.veil, case, index);
        self.show_veiled(field_type, veil, &field, Atom::Int(argument.into()));
    }

    fn show_fields(&mut self, ty: Type, case: usize, value: &[Atom]) {
        let fields = self.forms.declared_fields(ty, case);
        for index in fields.clone() {
            self.text(if index == fields.start { "(" } else { ", " });
            self.show_field(ty, case, index, value, false);
        }
        self.text(if fields.is_empty() { "()" } else { ")" });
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
        let name = declared.written();
        self.text_either(argument, &format!("({name} "), &format!("{name} "));
        match declared.fields.len() {
            1 => self.show_field(ty, case, declared.hidden_fields(), value, true),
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
        let (cons, is_cyclic) = (self.case_of(ConstructorId::CONS), self.forms.is_cyclic(ty));
        self.text("[");
        self.code.jump(head, &[Atom::Int(0), list[0]]);
        let params = self.code.enter(head);
        let (count, rest) = (params[0], &params[1..]);
        self.require_case(ty, rest, cons, done);
        self.text_either(count, ", ", "");
        if is_cyclic {
            let first_time = self.code.compute(Kind::Int, Op::Runtime("stilt_show_enter"), rest);
            self.check(first_time, |it| {
                it.text("<cycle>");
                it.code.jump(done, &[]);
            });
        }
        self.show_field(ty, cons, 0, rest, false);
        let tail = self.field(ty, cons, 1, rest)[0];
        let next = self.code.int(Binary::Add, count, Atom::Int(1));
        self.code.jump(head, &[next, tail]);
        self.code.enter(done);
        self.text("]");
        if is_cyclic {
            self.leave_cells(ty, list[0], count);
        }
    }

    /// Ends the showing of the first cells of a list.
    fn leave_cells(&mut self, ty: Type, list: Atom, count: Atom) {
        let (head, done) = (self.code.join(&[Kind::Int, Kind::Pointer]), self.code.block());
        self.code.jump(head, &[count, list]);
        let params = self.code.enter(head);
        self.code.require(params[0], done);
        self.code.perform(Op::Runtime("stilt_show_leave"), &params[1..]);
        let tail = self.field(ty, self.case_of(ConstructorId::CONS), 1, &params[1..])[0];
        let left = self.code.int(Binary::Subtract, params[0], Atom::Int(1));
        self.code.jump(head, &[left, tail]);
        self.code.enter(done);
    }

    fn show_array(&mut self, item: Type, array: Atom) {
        let (length, done) = (self.length(array), self.code.block());
        self.text("[|");
        let count = self.code.begin_count(length, done);
        self.text_either(count.index, "; ", "");
        let element = self.element(item, array, count.index);
        self.show_veiled(
            item,
            self.program.veils.part(self.derived.veil, 0, 0),
            &element,
            Atom::Int(0),
        );
        self.code.end_count(count);
        self.code.enter(done);
        self.text("|]");
    }
}
