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
    let mut substitution = Substitution::new(reader, &[]);
    substitution.parameters_fit(original, written)
        && substitution.definition_fits(original, written)
}

/// The first constructor or field of `written` that `original` has under another name or type.
pub fn first_difference(
    reader: &mut dyn Reader,
    original: DataId,
    written: DataId,
) -> Option<String> {
    let program = reader.program();
    let names = |data| {
        let constructors =
            program.variants(data).iter().map(|&it| program.constructors[it].name.clone());
        Vec::from_iter(constructors.chain(program.fields(data).iter().map(|it| it.name.clone())))
    };
    let (ours, theirs) = (names(program.definition_of(original)?), names(written));
    (program.data[original].parameters.len() == program.data[written].parameters.len())
        .then_some(())?;
    let [left, right] = [original, written].map(|it| program.definition_parts(it));
    let mut substitution = Substitution::new(reader, &[]);
    let mut pairs = ours.into_iter().zip(theirs).zip(left.into_iter().zip(right));
    let differs = pairs.find(|((a, b), (left, right))| {
        a != b
            || left.len() != right.len()
            || !substitution.are_equal([original, written], [left.clone(), right.clone()], true)
    });
    differs.map(|it| it.0.1)
}

impl Substitution<'_> {
    pub(super) fn fits(&mut self, found: DataId, wanted: DataId) -> bool {
        let program = self.reader.program();
        let Data { parameters, manifest, representation, .. } = program.data[wanted].clone();
        if parameters.len() != program.data[found].parameters.len() {
            return false;
        }
        if !self.parameters_fit(found, wanted) {
            return false;
        }
        let program = self.reader.program();
        let [ours, theirs] = [found, wanted].map(|it| program.declared_type(it));
        if program.immediacy(ours) < program.data[wanted].immediacy {
            return false;
        }
        let pair = [found, wanted];
        // What it abbreviates has the variance, though a functor's result may have forgotten that.
        let is_known = manifest.is_some()
            || representation.is_some()
                && !program.data[found].private
                && !program.is_private_row(wanted);
        [theirs].into_iter().chain(manifest).all(|theirs| self.is_equal(pair, ours, theirs))
            && representation.is_none_or(|theirs| self.is_behind(pair, ours, theirs))
            && self.definition_fits(found, wanted)
            && (is_known || self.variance_fits(found, wanted))
    }

    /// Whether they have the same constraints.
    fn parameters_fit(&mut self, found: DataId, wanted: DataId) -> bool {
        let program = self.reader.program();
        let [ours, theirs] = [found, wanted].map(|it| program.data[it].parameters.clone());
        ![found, wanted].into_iter().any(|it| program.is_constrained(it))
            || self.types(&theirs).is_ok_and(|it| self.reader.program().are_renamings(&ours, &it))
    }

    /// Whether a type is within the bounds of a private row.
    fn is_within_row(&mut self, [found, wanted]: [DataId; 2], ours: TypeId, row: TypeId) -> bool {
        let parameters =
            |it: &mut Self, data: DataId| it.reader.program().data[data].parameters.clone();
        let theirs = [parameters(self, wanted), vec![row]].concat();
        let (ours, Ok(theirs)) =
            ([parameters(self, found), vec![ours]].concat(), self.types(&theirs))
        else {
            return false;
        };
        let program = self.reader.program();
        let [ours, theirs] = [ours, theirs].map(|types| program.types.tuple(&types));
        program.trying(|it| it.is_as_general(theirs, ours, Default::default()))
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
        program.are_equal(ours, theirs)
    }

    /// Whether `ours` is `theirs`, or a private abbreviation that leads to it.
    fn is_behind(&mut self, pair: [DataId; 2], mut ours: TypeId, theirs: TypeId) -> bool {
        if self.reader.program().is_private_row(pair[1]) {
            return self.is_within_row(pair, ours, theirs);
        }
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
            || a.is_unboxed != b.is_unboxed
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
        let is_generalised: Vec<_> = program
            .variants(ours)
            .iter()
            .map(|&it| program.constructors[it].result.is_some())
            .collect();
        let [ours, theirs] = [found, wanted].map(|it| self.reader.program().definition_parts(it));
        is_alike
            && ours.into_iter().zip(theirs).enumerate().all(|(at, parts)| {
                self.are_equal([found, wanted], parts.into(), is_generalised.get(at) == Some(&true))
            })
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
            && self.are_equal([ours.data, theirs.data], parts, ours.result.is_some())
    }

    fn are_equal(
        &mut self,
        pair: [DataId; 2],
        [ours, theirs]: [Vec<TypeId>; 2],
        is_generalised: bool,
    ) -> bool {
        if is_generalised {
            return self
                .types(&theirs)
                .is_ok_and(|it| self.reader.program().are_renamings(&ours, &it));
        }
        ours.into_iter().zip(theirs).all(|(a, b)| self.is_equal(pair, a, b))
    }
}

/// Compares all but the types.
fn same_arguments(program: &Program, pair: [ConstructorId; 2]) -> bool {
    let [ours, theirs] = pair.map(|it| &program.constructors[it]);
    match (ours.inline_record, theirs.inline_record) {
        _ if ours.result.is_some() != theirs.result.is_some() => false,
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
