//! `val`, `exception` and `type t += C` in a signature.

use super::fit::Fit;
use crate::data::{ConstructorId, DataId};
use crate::infer::{Checker, Extended};
use crate::print::Printer;
use crate::scope::{Meaning, Space};
use stilt_syntax::tree::{ConstructorDeclaration, Extension, Name, Type};

impl Checker<'_> {
    pub(super) fn value_specification(&mut self, name: &Name, written: &Type, fit: &Fit) {
        let wanted = self.deeper(|checker| checker.annotation(written).ty);
        self.program.types.close(wanted, self.level, true);
        let hidden = (Space::Value, fit.qualify(name));
        self.nesting.mismatches.retain(|mismatch| mismatch.0 != hidden);
        let given = self.given_item(Space::Value, name, fit);
        let found = given.and_then(|given| self.scheme_of(given)).filter(|_| !fit.seals);
        if let Some(found) = found.filter(|_| !self.environment.is_untyped)
            && !self.program.types.is_as_general(found, wanted, name.span)
        {
            let places = [self.place_of(Space::Value, name, fit), name.span];
            let error = self.explain().wrong_value(&hidden.1, [found, wanted], places, fit.span);
            self.mismatch(fit, Space::Value, name, error);
        }
        let meaning = match given {
            None => Meaning::Variable(self.new_variable(name, wanted)),
            Some(Meaning::Variable(id) | Meaning::Specified(id, _)) => {
                Meaning::Specified(id, wanted)
            }
            Some(Meaning::External(primitive, _)) => Meaning::External(primitive, wanted),
            Some(_) => Meaning::Broken(Space::Value),
        };
        self.define(name, meaning);
    }

    pub(super) fn extension_specification(&mut self, extension: &Extension, fit: &Fit) {
        let Some(extended) = self.extended(extension) else { return };
        extension.declarations().for_each(|it| self.addition_specification(extended, it, fit));
    }

    pub(super) fn addition_specification(
        &mut self,
        extended: Extended,
        declaration: &ConstructorDeclaration,
        fit: &Fit,
    ) {
        let (name, space) = (&declaration.name, Space::Constructor);
        match self.given_item(space, name, fit) {
            None => self.add_to(extended, declaration, &mut vec![]),
            Some(Meaning::Constructor(given)) if fit.seals => {
                self.without_code(|checker, out| checker.add_to(extended, declaration, out));
                let own = self.program.constructors.last().map(|(id, _)| id);
                let arguments = self.program.data[extended.data].parameters.clone();
                own.into_iter().for_each(|own| self.stand_for(own, given, &arguments));
            }
            Some(meaning @ Meaning::Constructor(given)) => {
                if !self.is_same_addition(extended, declaration, given) {
                    self.report_addition(extended, name, given, fit);
                }
                self.define(name, meaning);
            }
            Some(_) => self.define(name, Meaning::Broken(space)),
        }
    }

    fn is_same_addition(
        &mut self,
        Extended { data, parameters, private }: Extended,
        wanted: &ConstructorDeclaration,
        given: ConstructorId,
    ) -> bool {
        let found = &self.program.constructors[given];
        found.data == data
            && (private || !found.private)
            && self.holds_for_all(parameters.len(), |checker, types| {
                checker.naming(parameters, types, |it| it.same_arguments(wanted, given, types))
            })
    }

    fn report_addition(&mut self, wanted: Extended, name: &Name, given: ConstructorId, fit: &Fit) {
        let found = match self.program.is_added(given) {
            true => Printer::brief().print_addition(self.program, given),
            false => Printer::brief().print_constructor(self.program, given),
        };
        let places = [self.place_of(Space::Constructor, name, fit), name.span];
        let noun = if wanted.data == DataId::EXN { "exception" } else { "constructor" };
        let item = format!("{noun} `{}`", fit.qualify(name));
        let error = self.explain().wrong_item(&item, &found, places, fit.span);
        self.mismatch(fit, Space::Constructor, name, error);
    }
}
