//! Types without variables, interned so that equal types have equal ids.

use cranelift_entity::{EntityRef, entity_impl};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::mem::take;
use stilt_types::data::{ConstructorId, DataId, Definition};
use stilt_types::store::{TypeId, View};
use stilt_types::tree::Program;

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
    /// What each type of a sealed module really is.
    revealed: FxHashMap<(DataId, Vec<Type>), Type>,
    /// The fields of the constructors that are copies of one whose fields mention a `(type a)`.
    pub copied_fields: FxHashMap<ConstructorId, Vec<Type>>,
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
            View::Data(data, parts) if let Some(behind) = program.data[data].representation => {
                let arguments = parts.iter().map(part).collect();
                let revealed = self.reveal(program, data, behind, arguments);
                self.get(revealed).clone()
            }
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

    fn reveal(
        &mut self,
        program: &Program,
        data: DataId,
        behind: TypeId,
        arguments: Vec<Type>,
    ) -> Type {
        let key = (data, arguments);
        if let Some(&known) = self.revealed.get(&key) {
            return known;
        }
        let bound = binding(program, data, &key.1);
        let revealed = self.ground(program, behind, &bound, &mut Substitution::default());
        *self.revealed.entry(key).or_insert(revealed)
    }

    /// Matches a type against an instance of it. Binds the variables that this decides, and gives them.
    pub fn bind(
        &self,
        program: &Program,
        declared: TypeId,
        wanted: Type,
        bound: &mut Substitution,
    ) -> Vec<TypeId> {
        let (mut newly_bound, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pairs = vec![(declared, wanted)];
        while let Some((declared, wanted)) = pairs.pop() {
            let declared = program.types.find(declared);
            if !seen.insert(declared) || bound.contains_key(&declared) {
                continue;
            }
            match (program.types.view(declared), self.get(wanted)) {
                (View::Variable { components }, ground) => {
                    bound.insert(declared, wanted);
                    newly_bound.push(declared);
                    if let Ground::Tuple(parts) = ground {
                        pairs.extend(components.iter().map(|&(at, ty)| (ty, parts[at as usize])));
                    }
                }
                (View::Data(_, []), _) => {}
                (View::Data(data, ours), _)
                    if let Some(behind) = program.data[data].representation =>
                {
                    let mut inner = Substitution::default();
                    self.bind(program, behind, wanted, &mut inner);
                    let theirs = program.data[data]
                        .parameters
                        .iter()
                        .map(|&it| inner.get(&program.types.find(it)));
                    pairs.extend(
                        ours.iter()
                            .zip(theirs)
                            .filter_map(|(&ours, theirs)| Some((ours, *theirs?))),
                    );
                }
                (View::Arrow(a, b), &Ground::Arrow(c, d)) => pairs.extend([(a, c), (b, d)]),
                (
                    View::Tuple(ours) | View::Data(_, ours),
                    Ground::Tuple(theirs) | Ground::Data(_, theirs),
                ) => {
                    pairs.extend(ours.iter().copied().zip(theirs.iter().copied()));
                }
                _ => unreachable!("a use has an instance of the declared type"),
            }
        }
        newly_bound
    }

    /// The types of the fields of each constructor. A tuple or a record has one constructor.
    pub fn cases(&mut self, program: &Program, ty: Type) -> Vec<Vec<Type>> {
        let (data, bound) = match self.get(ty) {
            Ground::Arrow(..) => return vec![],
            Ground::Tuple(parts) => return vec![parts.clone()],
            Ground::Data(data, arguments) => {
                (&program.data[*data], binding(program, *data, arguments))
            }
        };
        let (mut known, copies) = (Substitution::default(), take(&mut self.copied_fields));
        let mut ground = |ty: TypeId| self.ground(program, ty, &bound, &mut known);
        let cases = match &data.definition {
            Definition::Builtin => vec![],
            Definition::Record(fields) => {
                vec![fields.iter().map(|field| ground(field.ty)).collect()]
            }
            Definition::Variant(constructors) => {
                let fields = |id: &ConstructorId| {
                    let declared =
                        || program.constructors[*id].all_fields().map(&mut ground).collect();
                    copies.get(id).cloned().unwrap_or_else(declared)
                };
                constructors.iter().map(fields).collect()
            }
        };
        self.copied_fields = copies;
        cases
    }
}

/// The parameters of a named type, each with its argument.
fn binding(program: &Program, data: DataId, arguments: &[Type]) -> Substitution {
    let parameters = program.data[data].parameters.iter().map(|&ty| program.types.find(ty));
    parameters.zip(arguments.iter().copied()).collect()
}
