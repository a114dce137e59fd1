//! Whether a declaration of a type or a constructor is as a signature asks.

use super::{Reader, Substitution};
use crate::data::{ConstructorId, Data, DataId, Definition};
use crate::store::TypeId;
use crate::tree::Program;
use stilt_syntax::Reading;

/// Whether a type that `with type` gives may stand for the signature's.
pub fn meets_constraint(
    reader: &mut dyn Reader,
    given: DataId,
    wanted: DataId,
    is_bound: bool,
) -> bool {
    let data = &reader.program().data;
    let can_replace = is_bound && data[given].parameters.len() == data[wanted].parameters.len();
    let mut substitution = Substitution::new(reader, &[]);
    substitution.types.extend(can_replace.then_some((wanted, given)));
    substitution.fits(given, wanted)
}

/// Whether `written` is declared with the same constructors or fields as `original`.
pub fn repeats_definition(reader: &mut dyn Reader, original: DataId, written: DataId) -> bool {
    Substitution::new(reader, &[]).definition_fits(original, written)
}

impl Substitution<'_> {
    pub(super) fn fits(&mut self, found: DataId, wanted: DataId) -> bool {
        let program = self.reader.program();
        let Data { parameters, manifest, representation, .. } = program.data[wanted].clone();
        if parameters.len() != program.data[found].parameters.len() {
            return false;
        }
        let [ours, theirs] = [found, wanted].map(|it| program.declared_type(it));
        let pair = [found, wanted];
        // What it abbreviates has the variance, though a functor's result may have forgotten that.
        let is_known =
            manifest.is_some() || representation.is_some() && !program.data[found].private;
        [theirs].into_iter().chain(manifest).all(|theirs| self.is_equal(pair, ours, theirs))
            && representation.is_none_or(|theirs| self.is_behind(pair, ours, theirs))
            && self.definition_fits(found, wanted)
            && (is_known || self.variance_fits(found, wanted))
    }

    fn variance_fits(&mut self, found: DataId, wanted: DataId) -> bool {
        let program = self.reader.program();
        let Data { private, extensible, variance, .. } = &program.data[wanted];
        let mut pairs = program.data[found].variance.iter().zip(variance);
        match program.definition_of(wanted) {
            // Either side may add constructors, by its own rules.
            Some(_) if *extensible && !private => pairs.all(|(a, b)| a.signs() == b.signs()),
            // The definitions are equal, and the variance follows from them.
            Some(_) if !private => true,
            _ => pairs.all(|(own, wanted)| own.meets(wanted.marks())),
        }
    }

    /// Compares parts of two declarations, each of which mentions its own parameters.
    fn is_equal(&mut self, [found, wanted]: [DataId; 2], ours: TypeId, theirs: TypeId) -> bool {
        let Ok(theirs) = self.ty(theirs) else { return false };
        let program = self.reader.program();
        let theirs = program.part_type(wanted, &program.data[found].parameters.clone(), theirs);
        program.types.are_equal(ours, theirs)
    }

    /// Whether `ours` is `theirs`, or a private abbreviation that leads to it.
    fn is_behind(&mut self, pair: [DataId; 2], mut ours: TypeId, theirs: TypeId) -> bool {
        while !self.is_equal(pair, ours, theirs) {
            let Some(behind) = self.reader.program().behind_private(ours) else { return false };
            ours = behind;
        }
        true
    }

    fn definition_fits(&mut self, found: DataId, wanted: DataId) -> bool {
        let program = &*self.reader.program();
        let Some(theirs) = program.definition_of(wanted) else { return true };
        let Some(ours) = program.definition_of(found) else { return false };
        let is_private = |pair: [DataId; 2]| pair.iter().any(|&it| program.data[it].private);
        let [a, b] = [&program.data[ours], &program.data[theirs]];
        if is_private([found, ours]) && !is_private([wanted, theirs])
            || a.extensible != b.extensible
            || program.reading == Some(Reading::Ml) && a.is_of_floats != b.is_of_floats
            || a.parameters.len() != b.parameters.len()
        {
            return false;
        }
        let is_alike = match (&a.definition, &b.definition) {
            _ if a.extensible => return true,
            (Definition::Variant(found), Definition::Variant(wanted)) => {
                let name = |it: &ConstructorId| &program.constructors[*it].name;
                found.iter().map(name).eq(wanted.iter().map(name))
                    && found.iter().zip(wanted).all(|(&a, &b)| same_arguments(program, [a, b]))
            }
            (Definition::Record(_), Definition::Record(_)) => same_fields(program, [ours, theirs]),
            _ => false,
        };
        let parts = [found, wanted].map(|it| self.reader.program().definition_parts(it).concat());
        is_alike && self.are_equal([found, wanted], parts)
    }

    pub(super) fn addition_fits(&mut self, found: ConstructorId, wanted: ConstructorId) -> bool {
        let program = self.reader.program();
        let [ours, theirs] = [found, wanted].map(|it| program.constructors[it].clone());
        let target = self.data(theirs.data);
        let program = &*self.reader.program();
        let parts = [found, wanted].map(|it| program.constructor_parts(it));
        program.root(target) == Some(ours.data)
            && (theirs.private || !ours.private)
            && same_arguments(program, [found, wanted])
            && self.are_equal([ours.data, theirs.data], parts)
    }

    fn are_equal(&mut self, pair: [DataId; 2], [ours, theirs]: [Vec<TypeId>; 2]) -> bool {
        ours.into_iter().zip(theirs).all(|(a, b)| self.is_equal(pair, a, b))
    }
}

/// Compares all but the types.
fn same_arguments(program: &Program, pair: [ConstructorId; 2]) -> bool {
    let [ours, theirs] = pair.map(|it| &program.constructors[it]);
    match (ours.inline_record, theirs.inline_record) {
        (Some(ours), Some(theirs)) => same_fields(program, [ours, theirs]),
        (None, None) => ours.fields.len() == theirs.fields.len(),
        _ => false,
    }
}

/// Compares all but the types.
fn same_fields(program: &Program, pair: [DataId; 2]) -> bool {
    let [ours, theirs] = pair.map(|it| program.fields(it).iter().map(|it| (&it.name, it.mutable)));
    ours.eq(theirs)
}
