//! Which parameters of a declared type its values only give out.
//!
//! Native code copies a value to use it at a second type. So a record with a mutable field, which
//! a copy would part from its original, is covariant in nothing.

use super::data::{DataId, Definition};
use super::store::{TypeId, View};
use super::tree::Program;
use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};

impl Program {
    /// Works out `covariant` for the types from the `first` on, which may mention each other.
    pub(super) fn infer_variance(&mut self, first: usize) {
        let group: Vec<_> = (first..self.data.len()).map(DataId::new).collect();
        for &id in &group {
            let data = &mut self.data[id];
            let may_be = match &data.definition {
                Definition::Builtin => false,
                // An abstract type is as its declaration says.
                Definition::Variant(constructors) if constructors.is_empty() => continue,
                Definition::Variant(_) => true,
                Definition::Record(fields) => data.is_lazy() || !fields.iter().any(|f| f.mutable),
            };
            data.covariant = vec![may_be; data.parameters.len()];
        }
        while group.iter().filter(|&&data| self.narrow_variance(data)).count() > 0 {}
    }

    /// Gives whether a parameter turned out not to be covariant.
    pub(super) fn narrow_variance(&mut self, data: DataId) -> bool {
        if !self.data[data].covariant.contains(&true) {
            return false;
        }
        let arguments = self.variants(data).iter().flat_map(|&id| &self.constructors[id].fields);
        let fields = self.fields(data).iter().map(|field| &field.ty);
        let parts = arguments.chain(fields).chain(&self.data[data].representation);
        let mut pending: Vec<_> = parts.map(|&ty| (ty, true)).collect();
        let mut seen = FxHashSet::<(TypeId, bool)>::default();
        while let Some((ty, given_out)) = pending.pop() {
            match self.types.view(ty) {
                _ if !seen.insert((self.types.find(ty), given_out)) => {}
                View::Variable { .. } => {}
                View::Arrow(from, to) => pending.extend([(from, false), (to, given_out)]),
                View::Tuple(parts) => pending.extend(parts.iter().map(|&it| (it, given_out))),
                View::Data(inner, arguments) => {
                    let places = arguments.iter().zip(&self.data[inner].covariant);
                    pending.extend(places.map(|(&it, &covariant)| (it, given_out && covariant)));
                }
            }
        }
        let data = &mut self.data[data];
        let before = data.covariant.clone();
        for (covariant, &parameter) in data.covariant.iter_mut().zip(&data.parameters) {
            *covariant &= !seen.contains(&(self.types.find(parameter), false));
        }
        data.covariant != before
    }
}

/// Where a parameter of a type occurs: to the left of an even number of arrows, or of an odd one.
/// A mutable place is both.
type Signs = [bool; 2];

impl Program {
    /// Whether a type may be declared with `+` before a variable in it. OCaml's rule is weaker than
    /// `covariant`: it asks nothing of the other fields of a record, and counts arrows.
    pub(super) fn is_positive(&self, variable: TypeId, ty: TypeId) -> bool {
        !self.signs(self.types.find(variable), vec![(ty, 0)], &mut FxHashMap::default())[1]
    }

    /// `known` has the signs of parameters. One that is being worked out has none yet.
    fn signs(
        &self,
        variable: TypeId,
        mut pending: Vec<(TypeId, usize)>,
        known: &mut FxHashMap<TypeId, Signs>,
    ) -> Signs {
        let mut seen = FxHashSet::default();
        while let Some((ty, sign)) = pending.pop() {
            match self.types.view(ty) {
                _ if !seen.insert((self.types.find(ty), sign)) => {}
                View::Variable { .. } => {}
                View::Arrow(from, to) => pending.extend([(from, 1 - sign), (to, sign)]),
                View::Tuple(parts) => pending.extend(parts.iter().map(|&part| (part, sign))),
                View::Data(data, arguments) => {
                    for (at, &argument) in arguments.iter().enumerate() {
                        let signs = self.parameter_signs(data, at, known);
                        pending
                            .extend((0..2).filter(|&it| signs[it]).map(|it| (argument, sign ^ it)));
                    }
                }
            }
        }
        [0, 1].map(|sign| seen.contains(&(variable, sign)))
    }

    fn parameter_signs(
        &self,
        id: DataId,
        at: usize,
        known: &mut FxHashMap<TypeId, Signs>,
    ) -> Signs {
        let (data, variants, fields) = (&self.data[id], self.variants(id), self.fields(id));
        let parameter = self.types.find(data.parameters[at]);
        let arguments = variants.iter().flat_map(|&it| &self.constructors[it].fields);
        let given =
            arguments.chain(fields.iter().map(|field| &field.ty)).chain(&data.representation);
        let taken = fields.iter().filter(|field| field.mutable).map(|field| (field.ty, 1));
        match known.get(&parameter) {
            _ if data.covariant[at] => [true, false],
            _ if variants.is_empty() && fields.is_empty() && data.representation.is_none() => {
                [true; 2]
            }
            Some(&signs) => signs,
            None => {
                known.insert(parameter, [false; 2]);
                let signs =
                    self.signs(parameter, given.map(|&ty| (ty, 0)).chain(taken).collect(), known);
                *known.entry(parameter).insert_entry(signs).get()
            }
        }
    }
}
