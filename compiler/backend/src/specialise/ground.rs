//! Types without variables, and the way to them from a polymorphic definition's.

use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Deref;
use stilt_core::data::Definition;
use stilt_core::tree::Program;
use stilt_core::types::{Substitution, Type, TypeKind, TypeVar, Types};

/// The types already worked out under a substitution, since types share their parts.
pub type Known = FxHashMap<Type, Type>;

pub const MAX_TYPE_DEPTH: u32 = 25_000;
pub const MAX_TYPES: usize = 500_000;

/// The program's types, and the closed ones that are made from them.
#[derive(Default)]
pub struct GroundTypes {
    types: Types,
    deepest: u32,
}

impl Deref for GroundTypes {
    type Target = Types;

    fn deref(&self) -> &Types {
        &self.types
    }
}

impl GroundTypes {
    pub fn new(program: &Program) -> Self {
        Self { types: program.types.clone(), deepest: 0 }
    }

    pub fn intern(&mut self, kind: TypeKind) -> Type {
        let ty = self.types.intern(kind);
        self.deepest = self.deepest.max(self.depth(ty));
        ty
    }

    pub fn over_limit(&self) -> bool {
        self.deepest > MAX_TYPE_DEPTH || self.count() > MAX_TYPES
    }

    /// The parameter and the result of a function type.
    pub fn arrow(&self, ty: Type) -> (Type, Type) {
        self.as_arrow(ty).expect("only functions are applied")
    }

    /// What a function gives for this many arguments.
    pub fn result(&self, ty: Type, arguments: usize) -> Type {
        (0..arguments).fold(ty, |ty, _| self.arrow(ty).1)
    }

    /// A variable that nothing decides can be anything, and becomes `unit`.
    pub fn ground(&mut self, ty: Type, bound: &Substitution, known: &mut Known) -> Type {
        let result = match self.get(ty) {
            _ if self.is_closed(ty) => return ty,
            _ if let Some(&found) = known.get(&ty) => return found,
            TypeKind::Variable(variable) if let Some(&found) = bound.get(variable) => return found,
            TypeKind::Variable(variable) => {
                let mut components = self.components(*variable).to_vec();
                components.iter_mut().for_each(|(_, ty)| *ty = self.ground(*ty, bound, known));
                self.types.least_tuple(&components)
            }
            kind => {
                let kind = kind.clone().map(|part| self.ground(part, bound, known));
                self.intern(kind)
            }
        };
        known.insert(ty, result);
        result
    }

    /// Matches a type against an instance of it. Binds the variables that this decides, and gives them.
    pub fn bind(&self, declared: Type, wanted: Type, bound: &mut Substitution) -> Vec<TypeVar> {
        let (mut newly_bound, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pairs = vec![(declared, wanted)];
        while let Some((declared, wanted)) = pairs.pop() {
            match (self.get(declared), self.get(wanted)) {
                _ if self.is_closed(declared) || !seen.insert(declared) => {}
                (TypeKind::Variable(variable), _) if bound.contains_key(variable) => {}
                (&TypeKind::Variable(variable), kind) => {
                    bound.insert(variable, wanted);
                    newly_bound.push(variable);
                    if let TypeKind::Tuple(parts) = kind {
                        let components = self.components(variable).iter();
                        pairs.extend(components.map(|&(at, ty)| (ty, parts[at as usize])));
                    }
                }
                (ours, theirs) => pairs.extend(ours.parts().zip(theirs.parts())),
            }
        }
        newly_bound
    }

    /// The types of the fields of each constructor. A tuple or a record has one constructor.
    pub fn cases(&mut self, program: &Program, ty: Type) -> Vec<Vec<Type>> {
        let (data, bound) = match self.get(ty) {
            TypeKind::Variable(_) | TypeKind::Arrow(..) => return vec![],
            TypeKind::Tuple(parts) => return vec![parts.clone()],
            TypeKind::Data(data, arguments) => {
                (&program.data[*data], program.data[*data].applied_to(arguments))
            }
        };
        let mut known = Known::default();
        let mut ground = |ty| self.ground(ty, &bound, &mut known);
        match &data.definition {
            Definition::Builtin => vec![],
            Definition::Record(fields) => {
                vec![fields.iter().map(|field| ground(field.ty)).collect()]
            }
            Definition::Variant(constructors) => {
                let fields = |&id| program.constructors[id].all_fields().map(&mut ground).collect();
                constructors.iter().map(fields).collect()
            }
        }
    }
}
