//! Named types: the built-in ones and those that programs declare. Aliases are expanded away.

use super::store::{GENERIC, TypeId, View};
use super::tree::{Program, VarId};
use super::variance::Variance;
use cranelift_entity::entity_impl;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;
use stilt_syntax::tree::{Marks, Width};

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
    pub const NONE: Self = Self(6);
    pub const SOME: Self = Self(7);
}

#[derive(Clone, Debug)]
pub struct Data {
    pub name: String,
    /// Type variables, which the fields' types mention.
    pub parameters: Vec<TypeId>,
    pub definition: Definition,
    /// A library type whose values print as `<abstr>`.
    pub opaque: bool,
    /// How many of the last parameters stand for the `(type a)` that it is declared inside.
    pub hidden: usize,
    /// Its values can be looked at, but not made or changed.
    pub private: bool,
    /// It gains constructors after its declaration, as `exn` does.
    pub extensible: bool,
    /// For a type of a sealed module, or a private alias: the type that its values really have.
    pub representation: Option<TypeId>,
    /// Of each parameter.
    pub variance: Vec<Variance>,
}

impl Data {
    pub fn new(name: String, parameters: Vec<TypeId>, definition: Definition) -> Self {
        Self {
            variance: vec![Variance::declared(Marks::default()); parameters.len()],
            name,
            parameters,
            definition,
            opaque: false,
            hidden: 0,
            private: false,
            extensible: false,
            representation: None,
        }
    }

    pub fn is_lazy(&self) -> bool {
        self.opaque && self.name == "lazy_t"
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
    pub data: DataId,
    /// Its place among the constructors of its type.
    pub index: u32,
    /// An inline record, `C of { x : int }`, is one field of a record type of its own.
    pub fields: Vec<TypeId>,
    /// For an added constructor whose declaration may be evaluated many times, the variable that holds
    /// the stamp of the evaluation. Values have the stamp as a hidden field, before the others.
    pub stamp: Option<VarId>,
    /// It is an added one whose fields may mention a `(type a)` that its type does not.
    pub is_open: bool,
    /// It is an added one that can be matched, but makes no values.
    pub private: bool,
    pub inline_record: Option<DataId>,
    /// For a constructor of a sealed module, the one that its values are really made with.
    pub original: Option<ConstructorId>,
}

impl Constructor {
    /// Its name, as it stands before an argument.
    pub fn written(&self) -> &str {
        if self.name == "::" { "(::)" } else { &self.name }
    }

    /// How many fields come before the declared ones.
    pub fn hidden_fields(&self) -> usize {
        self.stamp.iter().len()
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub mutable: bool,
    pub ty: TypeId,
}

impl Program {
    pub(super) fn add_data(
        &mut self,
        name: String,
        arity: usize,
        definition: Definition,
    ) -> DataId {
        let parameters = (0..arity).map(|_| self.types.variable(GENERIC)).collect();
        self.data.push(Data::new(name, parameters, definition))
    }

    /// Adds a constructor after those that the variant has.
    pub(super) fn add_constructor(
        &mut self,
        data: DataId,
        name: &str,
        fields: Vec<TypeId>,
    ) -> ConstructorId {
        let Definition::Variant(siblings) = &mut self.data[data].definition else {
            unreachable!("only a variant has constructors")
        };
        let index = siblings.len() as u32;
        let constructor = Constructor {
            name: name.into(),
            data,
            index,
            fields,
            stamp: None,
            is_open: false,
            private: false,
            inline_record: None,
            original: None,
        };
        let id = self.constructors.push(constructor);
        siblings.push(id);
        id
    }

    /// The type applied to its own parameters.
    pub(super) fn declared_type(&mut self, data: DataId) -> TypeId {
        self.types.data(data, &self.data[data].parameters)
    }

    /// The fields of a record type. Other types have none.
    pub fn fields(&self, data: DataId) -> &[Field] {
        match &self.data[data].definition {
            Definition::Record(fields) => fields,
            _ => &[],
        }
    }

    pub(super) fn is_lazy(&self, ty: TypeId) -> bool {
        self.types.as_data(ty).is_some_and(|data| self.data[data].is_lazy())
    }

    /// The constructors for the one field of `lazy_t`: of a value, and of a function to make it.
    pub fn lazy_states(&self, lazy: DataId) -> [ConstructorId; 2] {
        let state = self.types.as_data(self.fields(lazy)[0].ty).expect("the state is a variant");
        [0, 1].map(|index| self.variants(state)[index])
    }

    /// The constructors of a variant type. Other types have none.
    pub fn variants(&self, data: DataId) -> &[ConstructorId] {
        match &self.data[data].definition {
            Definition::Variant(constructors) => constructors,
            _ => &[],
        }
    }

    /// The constructor that the engines know this one as.
    pub fn original(&self, constructor: ConstructorId) -> ConstructorId {
        self.constructors[constructor].original.unwrap_or(constructor)
    }

    /// As `original`, for a record type or an extensible one.
    pub fn original_data(&self, data: DataId) -> DataId {
        let behind = self.data[data].representation.and_then(|ty| self.types.as_data(ty));
        behind.map_or(data, |behind| self.original_data(behind))
    }

    /// Whether it is an exception, or was added to another extensible type.
    pub(super) fn is_added(&self, constructor: ConstructorId) -> bool {
        self.data[self.constructors[constructor].data].extensible
    }

    /// The extensible type that this is, if its arguments are just these.
    pub(super) fn as_extensible(&self, ty: TypeId, wanted: &[TypeId]) -> Option<DataId> {
        let View::Data(id, arguments) = self.types.view(ty) else { return None };
        let (data, find) = (&self.data[id], |&ty: &TypeId| self.types.find(ty));
        let shown = arguments[..arguments.len() - data.hidden].iter().map(find);
        (data.extensible && shown.eq(wanted.iter().map(find))).then_some(id)
    }

    /// The parameters of a type as a name stands for it, without the hidden ones.
    pub(super) fn parameters_of(&self, declared: TypeId) -> Vec<TypeId> {
        match (self.types.as_alias(declared), self.types.view(declared)) {
            (Some((_, parameters)), _) => parameters.to_vec(),
            (_, View::Data(data, all)) => all[..all.len() - self.data[data].hidden].to_vec(),
            _ => vec![],
        }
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

    /// The named types in the fields of a type, outside functions.
    pub(super) fn mentions(&self, data: DataId) -> impl Iterator<Item = DataId> {
        let arguments = self.variants(data).iter().flat_map(|&id| &self.constructors[id].fields);
        let fields = self.fields(data).iter().map(|field| &field.ty);
        let mut pending: Vec<_> = arguments.chain(fields).copied().collect();
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(ty) = pending.pop() {
            match self.types.view(ty) {
                _ if !seen.insert(self.types.find(ty)) => {}
                View::Variable { .. } | View::Arrow(..) => {}
                View::Tuple(parts) => pending.extend(parts),
                View::Data(other, arguments) => {
                    found.push(other);
                    pending.extend(arguments);
                }
            }
        }
        found.into_iter()
    }
}
