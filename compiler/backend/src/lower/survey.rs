//! Which constructors the program applies at each type, and so which types its values can hold.
//!
//! A nested type such as `'a t = N | C of 'a * ('a * 'a) t` mentions ever larger types. But the
//! specialised program builds values of only a few of them, and code that is derived from a type
//! need go no further.

use super::Expr;
use super::form::cases;
use crate::specialise::Specialised;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use stilt_core::data::{ConstructorId, DataId};
use stilt_core::tree::{ExprKind, Program};
use stilt_core::types::Types;
use stilt_core::types::{Type, TypeKind};

/// The exceptions that primitives and matches raise.
const IMPLICIT: [ConstructorId; 4] = [
    ConstructorId::STACK_OVERFLOW,
    ConstructorId::MATCH_FAILURE,
    ConstructorId::DIVISION_BY_ZERO,
    ConstructorId::INVALID_ARGUMENT,
];

/// Each type, with the index of a constructor that is applied at it.
pub struct Constructed(FxHashSet<(Type, usize)>);

impl Constructed {
    pub fn new(specialised: &Specialised) -> Self {
        let Specialised { program, any, .. } = specialised;
        let case = |id: ConstructorId| program.constructors[id].index as usize;
        let mut constructed: FxHashSet<_> =
            IMPLICIT.into_iter().map(|id| (Type::EXN, case(id))).collect();
        // Lowering boxes values too.
        let boxes =
            program.types.as_data(*any).map_or(0, |it| program.data[it].constructors().len());
        constructed.extend((0..boxes).map(|case| (*any, case)));
        specialised.everywhere(|expr: &Expr| match expr.kind {
            ExprKind::Construct(id, _) => _ = constructed.insert((expr.ty, case(id))),
            ExprKind::Record(..) => _ = constructed.insert((expr.ty, 0)),
            _ => {}
        });
        Self(constructed)
    }

    /// Whether a value of a tuple, record or variant type can have this constructor.
    pub fn allows(&self, types: &Types, ty: Type, case: usize) -> bool {
        match types.get(ty) {
            // These are made in other ways too.
            TypeKind::Tuple(_) | TypeKind::Data(DataId::LIST | DataId::REF, _) => true,
            TypeKind::Data(data, _) if data.width().is_some() => true,
            _ => self.0.contains(&(ty, case)),
        }
    }

    /// The types of the fields of each possible constructor. An array has one, with one field.
    pub fn parts(&self, program: &Program, types: &mut Types, ty: Type) -> Vec<Vec<Type>> {
        if let TypeKind::Data(DataId::ARRAY, items) = types.get(ty) {
            return vec![items.clone()];
        }
        let cases = cases(program, types, ty).into_iter().enumerate();
        cases.filter(|&(case, _)| self.allows(types, ty, case)).map(|(_, parts)| parts).collect()
    }

    /// These types, and those of all that their values can hold outside functions.
    pub fn within(
        &self,
        program: &Program,
        types: &mut Types,
        outermost: impl IntoIterator<Item = Type>,
    ) -> IndexSet<Type, FxBuildHasher> {
        let (mut found, mut next) = (IndexSet::from_iter(outermost), 0);
        while let Some(&ty) = found.get_index(next) {
            found.extend(self.parts(program, types, ty).into_iter().flatten());
            next += 1;
        }
        found
    }
}
