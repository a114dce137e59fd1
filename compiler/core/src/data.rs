//! Named types: the built-in ones and those that programs declare.

use super::slot::Slot;
use super::tree::Program;
use super::types::{Substitution, Type, TypeKind, TypeVar};
use cranelift_entity::entity_impl;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;
use stilt_syntax::tree::Width;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DataId(u32);
entity_impl!(DataId, "data");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstructorId(u32);
entity_impl!(ConstructorId, "constructor");

impl DataId {
    pub const INT: Self = Self(0);
    pub const FLOAT: Self = Self(1);
    pub const BOOL: Self = Self(2);
    pub const CHAR: Self = Self(3);
    pub const STRING: Self = Self(4);
    pub const BYTES: Self = Self(5);
    pub const ARRAY: Self = Self(6);
    /// A variant with one constructor for each `exception` in the program.
    pub const EXN: Self = Self(7);
    pub const LIST: Self = Self(8);
    pub const OPTION: Self = Self(9);
    /// `'a + 'b`, with the constructors `inl` and `inr`.
    pub const SUM: Self = Self(10);
    /// The record `{ mutable contents : 'a }`.
    pub const REF: Self = Self(11);

    /// `int32` and its kin come next. Each is a record of one int, with its sign extended.
    pub fn sized(width: Width) -> Self {
        Self(Self::REF.0 + 1 + width as u32)
    }

    pub fn width(self) -> Option<Width> {
        Width::ALL.into_iter().find(|&width| Self::sized(width) == self)
    }
}

impl ConstructorId {
    pub const NIL: Self = Self(0);
    /// Has two fields.
    pub const CONS: Self = Self(1);
    /// Has one field, the tuple (file, line from 1, column from 0).
    pub const MATCH_FAILURE: Self = Self(2);
    /// Has the same field as `Match_failure`.
    pub const ASSERT_FAILURE: Self = Self(3);
    pub const DIVISION_BY_ZERO: Self = Self(4);
    pub const INVALID_ARGUMENT: Self = Self(5);
    pub const STACK_OVERFLOW: Self = Self(6);
    pub const NONE: Self = Self(7);
    pub const SOME: Self = Self(8);
}

#[derive(Clone, Debug)]
pub struct Data {
    pub name: String,
    /// The variables that the fields' types mention.
    pub parameters: Vec<TypeVar>,
    pub definition: Definition,
    /// A library type whose values print as `<abstr>`.
    pub opaque: bool,
    /// It gains constructors after its declaration, as `exn` does.
    pub extensible: bool,
    pub role: Option<Role>,
    pub storage: Storage,
}

/// How OCaml stores a record or a variant, which shows in `==`, hashes and `Printexc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Storage {
    Block,
    /// It is an inline record: its fields are in the block of its constructor.
    Inline,
    /// As an array of floats.
    Floats,
    /// A value is its one field.
    Unboxed,
}

/// A type that the engines treat in a way of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// `Hashtbl.t`
    Table,
    /// A length and an array. A comparison looks at that many elements.
    Dynarray,
    /// `lazy_t`, whose one field is a variant: see [`Program::lazy_states`].
    Lazy,
    /// `format6`, whose first field is its text.
    Format,
    InChannel,
    /// Stands for a type that Core does not know. It agrees with every other: see [`Program::any`].
    Any,
    /// All the polymorphic variants, with a constructor for each tag. An argument is an existential.
    Tags,
    /// All the first-class modules, with a constructor for each list of items, which are existentials.
    Package,
    /// All the objects: a record of an id and an `Instance`.
    Object,
    /// Has a constructor for each class, of a record of its methods and one of its state. A method
    /// is a function of the object.
    Instance,
}

impl Data {
    /// A variant with no constructors yet.
    pub fn new(name: &str, role: Option<Role>) -> Self {
        Self {
            name: name.into(),
            parameters: vec![],
            definition: Definition::Variant(vec![]),
            opaque: false,
            extensible: role.is_some_and(|it| it != Role::Object),
            role,
            storage: if role == Some(Role::Any) { Storage::Unboxed } else { Storage::Block },
        }
    }

    /// What its values print as, if they show nothing of themselves.
    pub fn placeholder(&self) -> Option<&'static str> {
        match self.role {
            Some(Role::Package) => Some("<module>"),
            Some(Role::Object) => Some("<obj>"),
            _ => self.opaque.then_some("<abstr>"),
        }
    }

    /// Its parameters, each with an argument.
    pub fn applied_to(&self, arguments: &[Type]) -> Substitution {
        self.parameters.iter().copied().zip(arguments.iter().copied()).collect()
    }

    /// The fields of a record type. Other types have none.
    pub fn fields(&self) -> &[Field] {
        if let Definition::Record(fields) = &self.definition { fields } else { &[] }
    }

    /// The constructors of a variant type. Other types have none.
    pub fn constructors(&self) -> &[ConstructorId] {
        if let Definition::Variant(constructors) = &self.definition { constructors } else { &[] }
    }

    pub fn is_lazy(&self) -> bool {
        self.role == Some(Role::Lazy)
    }

    /// How many fields a comparison or a hash looks at, at most. A table starts with OCaml's four.
    /// The rest of a dynamic array has vacant places, and that of a channel changes as it is read.
    pub fn visible_fields(&self) -> usize {
        match self.role {
            Some(Role::Table) => 4,
            Some(Role::Format | Role::Dynarray | Role::InChannel | Role::Object) => 1,
            _ => usize::MAX,
        }
    }

    pub fn is_mutable(&self) -> bool {
        self.fields().iter().any(|field| field.mutable)
    }
}

#[derive(Clone, Debug)]
pub enum Definition {
    /// `INT` to `ARRAY`.
    Builtin,
    /// Has no constructors if the type was declared without a definition.
    Variant(Vec<ConstructorId>),
    Record(Vec<Field>),
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: String,
    /// Only for one that is added to an extensible type.
    pub slot: Option<Slot>,
    pub data: DataId,
    /// Its place among the constructors of its type.
    pub index: u32,
    /// An inline record, `C of { x : int }`, is one field of a record type of its own.
    pub fields: Vec<Type>,
    /// Whether it is an added one whose declaration may be evaluated many times. Its values then
    /// have the stamp of the evaluation as a hidden field, an int before the others.
    pub is_stamped: bool,
    /// The variables of its fields that are no parameters of its type, as in an exception that is
    /// declared under `(type a)`. The types of its arguments say what they are at each use.
    pub existentials: Vec<TypeVar>,
}

impl Constructor {
    /// One for [`Program::add_constructor`].
    pub fn new(name: &str, data: DataId, fields: Vec<Type>) -> Self {
        Self {
            name: name.into(),
            slot: None,
            data,
            index: 0,
            fields,
            is_stamped: false,
            existentials: vec![],
        }
    }

    /// With the hidden one.
    pub fn all_fields(&self) -> impl Iterator<Item = Type> {
        self.is_stamped.then_some(Type::INT).into_iter().chain(self.fields.iter().copied())
    }

    /// Its name, as it stands before an argument.
    pub fn written(&self) -> &str {
        if self.name == "::" { "(::)" } else { &self.name }
    }

    /// How many fields come before the declared ones.
    pub fn hidden_fields(&self) -> usize {
        self.is_stamped.into()
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub mutable: bool,
    pub ty: Type,
}

impl Program {
    /// Adds a constructor after those that its variant has, which decides its index.
    pub fn add_constructor(&mut self, constructor: Constructor) -> ConstructorId {
        let Definition::Variant(siblings) = &mut self.data[constructor.data].definition else {
            unreachable!("only a variant has constructors")
        };
        let id =
            self.constructors.push(Constructor { index: siblings.len() as u32, ..constructor });
        siblings.push(id);
        id
    }

    /// The hash of a constructor that is a tag. Its name starts with the backquote.
    pub fn hash_of_tag(&self, constructor: &Constructor) -> Option<i64> {
        (self.data[constructor.data].role == Some(Role::Tags))
            .then(|| tag_hash(&constructor.name[1..]))
    }

    /// The first of the types that are `joined` with this one.
    pub fn leader(&self, mut data: DataId) -> DataId {
        while let Some(&next) = self.joined.get(&data) {
            data = next;
        }
        data
    }

    /// Whether two constructors are the same, or those in the same place of types that are `joined`.
    #[inline]
    pub fn are_one(&self, a: ConstructorId, b: ConstructorId) -> bool {
        let place = |id| (self.leader(self.constructors[id].data), self.constructors[id].index);
        a == b || !self.joined.is_empty() && place(a) == place(b)
    }

    /// Whether two types that are no variables have one outermost constructor.
    pub fn are_alike(&self, a: Type, b: Type) -> bool {
        match (self.types.get(a), self.types.get(b)) {
            (TypeKind::Arrow(..), TypeKind::Arrow(..)) => true,
            (TypeKind::Tuple(ours), TypeKind::Tuple(theirs)) => ours.len() == theirs.len(),
            (TypeKind::Data(ours, _), TypeKind::Data(theirs, _)) => {
                self.leader(*ours) == self.leader(*theirs)
            }
            _ => false,
        }
    }

    /// The constructors for the one field of `lazy_t`: of a value, and of a function to make it.
    pub fn lazy_states(&self, lazy: DataId) -> [ConstructorId; 2] {
        let state = self.types.as_data(self.data[lazy].fields()[0].ty);
        [0, 1].map(|index| self.data[state.expect("it is a variant")].constructors()[index])
    }

    /// The extensible types, and those that mention themselves, directly or through others. Recursion
    /// through a function or an extensible type does not count, so later declarations change nothing.
    pub fn recursive_types(&self) -> FxHashSet<DataId> {
        let (extensible, closed): (Vec<_>, Vec<_>) =
            self.data.keys().partition(|&data| self.data[data].extensible);
        let closed = closed.into_iter();
        let mentions = closed.flat_map(|from| self.mentions(from).map(move |to| (from.0, to.0)));
        let graph = DiGraph::<(), ()>::from_edges(mentions);
        let is_cycle = |group: &Vec<_>| group.len() > 1 || graph.contains_edge(group[0], group[0]);
        let cyclic = kosaraju_scc(&graph).into_iter().filter(is_cycle).flatten();
        cyclic.map(|node| DataId(node.index() as u32)).chain(extensible).collect()
    }

    /// The types of all the fields of a named type.
    pub fn field_types(&self, data: DataId) -> impl Iterator<Item = Type> {
        let data = &self.data[data];
        let arguments = data.constructors().iter().flat_map(|&id| &self.constructors[id].fields);
        arguments.copied().chain(data.fields().iter().map(|field| field.ty))
    }

    /// The named types in the fields of a type, outside functions.
    fn mentions(&self, data: DataId) -> impl Iterator<Item = DataId> {
        let mut pending: Vec<_> = self.field_types(data).collect();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(ty) = pending.pop() {
            let kind = self.types.get(ty);
            if seen.insert(ty) && !matches!(kind, TypeKind::Arrow(..)) {
                found.extend(self.types.as_data(ty));
                pending.extend(kind.parts());
            }
        }
        found.into_iter()
    }
}

/// The number that OCaml gives the tag of a polymorphic variant, which orders and hashes it.
pub fn tag_hash(name: &str) -> i64 {
    let hash =
        name.bytes().fold(0_i32, |hash, byte| hash.wrapping_mul(223).wrapping_add(byte.into()));
    (hash << 1 >> 1).into()
}

/// The tags of OCaml's blocks, which order values of different types. The last stands for the rest.
pub const STRING_TAG: i64 = 252;
pub const FLOAT_TAG: i64 = 253;
pub const OTHER_TAG: i64 = 254;
