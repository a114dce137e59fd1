//! Types without variables, interned so that equal types have equal ids.

use crate::types::data::{DataId, Definition};
use crate::types::store::{TypeId, View};
use crate::types::tree::Program;
use cranelift_entity::{EntityRef, entity_impl};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The parts of a type have smaller ids than it has.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);
entity_impl!(Type, "t");

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ground {
    Arrow(Type, Type),
    Tuple(Vec<Type>),
    Data(DataId, Vec<Type>),
}

/// What type variables stand for. It also remembers the types already worked out, since types
/// share their parts.
pub type Substitution = FxHashMap<TypeId, Type>;

pub const MAX_TYPE_DEPTH: u32 = 25_000;
pub const MAX_TYPES: usize = 500_000;

#[derive(Default)]
pub struct GroundTypes {
    /// Each type with its depth.
    types: IndexMap<Ground, u32, FxBuildHasher>,
    deepest: u32,
}

impl GroundTypes {
    pub fn intern(&mut self, ground: Ground) -> Type {
        let depth = |ty: &Type| self.types[ty.index()];
        let depth = 1 + match &ground {
            Ground::Arrow(from, to) => depth(from).max(depth(to)),
            Ground::Tuple(parts) | Ground::Data(_, parts) => {
                parts.iter().map(depth).max().unwrap_or(0)
            }
        };
        self.deepest = self.deepest.max(depth);
        Type::new(self.types.insert_full(ground, depth).0)
    }

    pub fn get(&self, ty: Type) -> &Ground {
        self.types.get_index(ty.index()).expect("types come from `intern`").0
    }

    pub fn over_limit(&self) -> bool {
        self.deepest > MAX_TYPE_DEPTH || self.types.len() > MAX_TYPES
    }

    pub fn is(&self, ty: Type, data: DataId) -> bool {
        matches!(self.get(ty), Ground::Data(found, _) if *found == data)
    }

    /// The parameter and the result of a function type.
    pub fn arrow(&self, ty: Type) -> (Type, Type) {
        match *self.get(ty) {
            Ground::Arrow(from, to) => (from, to),
            _ => unreachable!("only functions are applied"),
        }
    }

    /// What a function gives for this many arguments.
    pub fn result(&self, ty: Type, arguments: usize) -> Type {
        (0..arguments).fold(ty, |ty, _| self.arrow(ty).1)
    }

    /// A variable that nothing decides can be anything, and becomes `unit`.
    pub fn ground(
        &mut self,
        program: &Program,
        ty: TypeId,
        bound: &Substitution,
        known: &mut Substitution,
    ) -> Type {
        let ty = program.types.find(ty);
        if let Some(&found) = known.get(&ty).or_else(|| bound.get(&ty)) {
            return found;
        }
        let mut part = |ty: &TypeId| self.ground(program, *ty, bound, known);
        let ground = match program.types.view(ty) {
            View::Arrow(from, to) => Ground::Arrow(part(&from), part(&to)),
            View::Tuple(parts) => Ground::Tuple(parts.iter().map(part).collect()),
            View::Data(data, parts) => Ground::Data(data, parts.iter().map(part).collect()),
            View::Variable { components } => {
                let given: Vec<_> =
                    components.iter().map(|(at, ty)| (*at as usize, part(ty))).collect();
                let width = given.iter().map(|(at, _)| (at + 1).max(2)).max().unwrap_or(0);
                let mut parts = vec![self.intern(Ground::Tuple(vec![])); width];
                given.into_iter().for_each(|(at, ty)| parts[at] = ty);
                Ground::Tuple(parts)
            }
        };
        let result = self.intern(ground);
        known.insert(ty, result);
        result
    }

    /// The types of the fields of each constructor. A tuple or a record has one constructor.
    pub fn cases(&mut self, program: &Program, ty: Type) -> Vec<Vec<Type>> {
        let (data, arguments) = match self.get(ty) {
            Ground::Arrow(..) => return vec![],
            Ground::Tuple(parts) => return vec![parts.clone()],
            Ground::Data(data, arguments) => (&program.data[*data], arguments),
        };
        let parameters = data.parameters.iter().map(|&ty| program.types.find(ty));
        let bound = parameters.zip(arguments.iter().copied()).collect();
        let mut known = Substitution::default();
        let mut ground = |ty: TypeId| self.ground(program, ty, &bound, &mut known);
        match &data.definition {
            Definition::Builtin => vec![],
            Definition::Record(fields) => {
                vec![fields.iter().map(|field| ground(field.ty)).collect()]
            }
            Definition::Variant(constructors) => constructors
                .iter()
                .map(|&id| program.constructors[id].fields.iter().map(|&ty| ground(ty)).collect())
                .collect(),
        }
    }
}
