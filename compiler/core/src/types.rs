//! Types. They are immutable and hash-consed, so equal types have equal ids.

use super::data::DataId;
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The parts of a type have smaller ids than it has.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);
entity_impl!(Type, "t");

impl Type {
    pub const INT: Self = Self(0);
    pub const FLOAT: Self = Self(1);
    pub const BOOL: Self = Self(2);
    pub const CHAR: Self = Self(3);
    pub const STRING: Self = Self(4);
    pub const BYTES: Self = Self(5);
    pub const EXN: Self = Self(6);
    pub const UNIT: Self = Self(7);
}

/// Each is bound in one place: by a `generic` list of the tree, or by a declaration.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeVar(u32);
entity_impl!(TypeVar, "'v");

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Variable(TypeVar),
    Arrow(Type, Type),
    /// `unit` is the empty tuple.
    Tuple(Vec<Type>),
    Data(DataId, Vec<Type>),
}

impl TypeKind {
    /// The types directly inside it.
    pub fn parts(&self) -> impl Iterator<Item = Type> {
        let (sides, list) = match self {
            Self::Variable(_) => (None, &[][..]),
            Self::Arrow(from, to) => (Some([*from, *to]), &[][..]),
            Self::Tuple(parts) | Self::Data(_, parts) => (None, &parts[..]),
        };
        sides.into_iter().flatten().chain(list.iter().copied())
    }

    /// The same constructor on other parts.
    pub fn map(&self, mut part: impl FnMut(Type) -> Type) -> Self {
        match self {
            Self::Variable(variable) => Self::Variable(*variable),
            Self::Arrow(from, to) => Self::Arrow(part(*from), part(*to)),
            Self::Tuple(parts) => Self::Tuple(parts.iter().copied().map(part).collect()),
            Self::Data(data, parts) => Self::Data(*data, parts.iter().copied().map(part).collect()),
        }
    }
}

/// What type variables stand for.
pub type Substitution = FxHashMap<TypeVar, Type>;

#[derive(Clone, Copy)]
struct Facts {
    depth: u32,
    is_closed: bool,
}

/// Types share their parts, so a walk over one must remember where it has been.
#[derive(Clone)]
pub struct Types {
    types: IndexMap<TypeKind, Facts, FxBuildHasher>,
    components: PrimaryMap<TypeVar, Vec<(u32, Type)>>,
}

impl Default for Types {
    fn default() -> Self {
        use DataId as D;
        let mut types = Self { types: IndexMap::default(), components: PrimaryMap::new() };
        for data in [D::INT, D::FLOAT, D::BOOL, D::CHAR, D::STRING, D::BYTES, D::EXN] {
            types.data(data, &[]);
        }
        types.intern(TypeKind::Tuple(vec![]));
        types
    }
}

impl Types {
    pub fn intern(&mut self, kind: TypeKind) -> Type {
        let mut facts = Facts { depth: 1, is_closed: !matches!(kind, TypeKind::Variable(_)) };
        for part in kind.parts() {
            facts.depth = facts.depth.max(self.depth(part) + 1);
            facts.is_closed &= self.is_closed(part);
        }
        Type::new(self.types.insert_full(kind, facts).0)
    }

    pub fn get(&self, ty: Type) -> &TypeKind {
        self.types.get_index(ty.index()).expect("types come from `intern`").0
    }

    /// How many types there are.
    pub fn count(&self) -> usize {
        self.types.len()
    }

    /// A type without parts has depth 1.
    pub fn depth(&self, ty: Type) -> u32 {
        self.types[ty.index()].depth
    }

    /// Whether it has no variables.
    pub fn is_closed(&self, ty: Type) -> bool {
        self.types[ty.index()].is_closed
    }

    pub fn new_variable(&mut self) -> TypeVar {
        self.components.push(vec![])
    }

    /// A variable with components stands only for tuples that have at least these, given as
    /// (index from 0, type). `λp. #2 p` has such a parameter.
    pub fn components(&self, variable: TypeVar) -> &[(u32, Type)] {
        &self.components[variable]
    }

    pub fn set_components(&mut self, variable: TypeVar, components: Vec<(u32, Type)>) {
        self.components[variable] = components;
    }

    /// The narrowest tuple with these components, and `unit` for the others. It is `unit` if there
    /// are none, and so is what a variable becomes if nothing decides it.
    pub fn least_tuple(&mut self, components: &[(u32, Type)]) -> Type {
        let width = components.iter().map(|&(at, _)| (at as usize + 1).max(2)).max();
        let mut parts = vec![Type::UNIT; width.unwrap_or(0)];
        components.iter().for_each(|&(at, ty)| parts[at as usize] = ty);
        self.intern(TypeKind::Tuple(parts))
    }

    pub fn variable(&mut self, variable: TypeVar) -> Type {
        self.intern(TypeKind::Variable(variable))
    }

    pub fn data(&mut self, data: DataId, arguments: &[Type]) -> Type {
        self.intern(TypeKind::Data(data, arguments.to_vec()))
    }

    /// The curried function type.
    pub fn function(&mut self, parameters: &[Type], result: Type) -> Type {
        parameters.iter().rfold(result, |to, &from| self.intern(TypeKind::Arrow(from, to)))
    }

    pub fn as_data(&self, ty: Type) -> Option<DataId> {
        if let TypeKind::Data(data, _) = self.get(ty) { Some(*data) } else { None }
    }

    pub fn is(&self, ty: Type, data: DataId) -> bool {
        self.as_data(ty) == Some(data)
    }

    /// The parameter and the result of a function type.
    pub fn as_arrow(&self, ty: Type) -> Option<(Type, Type)> {
        if let TypeKind::Arrow(from, to) = *self.get(ty) { Some((from, to)) } else { None }
    }

    /// As `as_arrow`, for a type that is known to be one.
    pub fn arrow(&self, ty: Type) -> (Type, Type) {
        self.as_arrow(ty).expect("only functions are applied")
    }

    /// What a function gives for this many arguments.
    pub fn result(&self, ty: Type, arguments: usize) -> Type {
        (0..arguments).fold(ty, |ty, _| self.arrow(ty).1)
    }

    /// These types and all that are inside them, each once.
    pub fn within(&self, types: &[Type]) -> Vec<Type> {
        let (mut pending, mut found) = (types.to_vec(), IndexSet::<_, FxBuildHasher>::default());
        while let Some(ty) = pending.pop() {
            if found.insert(ty) {
                pending.extend(self.get(ty).parts());
            }
        }
        found.into_iter().collect()
    }

    /// Replaces the variables that the substitution has, and leaves the others.
    pub fn substitute(&mut self, ty: Type, substitution: &Substitution) -> Type {
        self.replace(ty, substitution, &mut FxHashMap::default())
    }

    fn replace(&mut self, ty: Type, by: &Substitution, done: &mut FxHashMap<Type, Type>) -> Type {
        let kind = match self.get(ty) {
            _ if self.is_closed(ty) => return ty,
            _ if let Some(&known) = done.get(&ty) => return known,
            TypeKind::Variable(variable) => return by.get(variable).copied().unwrap_or(ty),
            kind => kind.clone().map(|part| self.replace(part, by, done)),
        };
        let replaced = self.intern(kind);
        done.insert(ty, replaced);
        replaced
    }
}
