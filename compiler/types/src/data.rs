//! Named types: the built-in ones and those that programs declare.

use super::resolve::{Entry, Meaning, ModuleId};
use super::store::{Birth, GENERIC, TypeId, View};
use super::tree::Program;
use super::variance::Variance;
use cranelift_entity::entity_impl;
use rustc_hash::FxHashSet;
use std::rc::Rc;
use stilt_syntax::source::Span;
use stilt_syntax::tree::{Immediacy, Marks, Width};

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
    pub const NONE: Self = Self(7);
    pub const SOME: Self = Self(8);
}

/// The declaration of a type, in a structure or in a signature.
#[derive(Clone)]
pub struct Data {
    /// With its modules. A plain alias in a module without a name has none, and prints expanded.
    pub name: String,
    /// Its name in its module.
    pub key: Rc<str>,
    pub owner: Option<ModuleId>,
    /// Type variables, which the fields' types mention. A `constraint` makes one a larger type.
    pub parameters: Vec<TypeId>,
    /// What it is equal to, if it is a synonym.
    pub manifest: Option<TypeId>,
    pub definition: Definition,
    /// A library type whose values print as `<abstr>`.
    pub opaque: bool,
    /// Its values can be looked at, but not made or changed.
    pub private: bool,
    /// It is a record whose fields were all known to be floats where it was declared. OCaml stores
    /// those unboxed, and so has rules of its own for them.
    pub is_of_floats: bool,
    /// Where its name is declared.
    pub span: Option<Span>,
    /// It has the attribute `[@@unboxed]`.
    pub is_unboxed: bool,
    /// It gains constructors after its declaration, as `exn` does. Its definition lists none of them.
    pub extensible: bool,
    /// For a private abbreviation, the type that its values really have.
    pub representation: Option<TypeId>,
    /// The types in a repeated definition, as it names them. The original may be hidden, and in
    /// an application its `Set.Make(M).t` is about another copy of `M`.
    pub repeated_parts: Option<Rc<[Vec<TypeId>]>>,
    /// Of each parameter. As in OCaml, a copy keeps it, though its definition may then show more.
    pub variance: Vec<Variance>,
    /// The types that are declared together with it, if any may mention it. None is a synonym.
    pub group: Option<Rc<[DataId]>>,
    /// The constructor whose inline record it is.
    pub inline_of: Option<ConstructorId>,
    /// A pattern has found it in a value, and it is another type each time.
    pub is_existential: bool,
    /// It is the type of the objects of a class.
    pub is_class: bool,
    /// Its manifest is being made, and so holds at its own parameters only.
    pub is_unfinished: bool,
    /// What its attribute claims.
    pub immediacy: Immediacy,
}

impl Data {
    pub fn new(name: String, parameters: Vec<TypeId>, definition: Definition) -> Self {
        Self {
            variance: vec![Variance::declared(Marks::default()); parameters.len()],
            key: name.as_str().into(),
            name,
            owner: None,
            parameters,
            manifest: None,
            definition,
            opaque: false,
            private: false,
            is_of_floats: false,
            span: None,
            is_unboxed: false,
            extensible: false,
            representation: None,
            repeated_parts: None,
            group: None,
            inline_of: None,
            is_existential: false,
            is_class: false,
            is_unfinished: false,
            immediacy: Immediacy::Unknown,
        }
    }

    pub fn is_lazy(&self) -> bool {
        self.opaque && self.name == "lazy_t"
    }

    pub fn is_format(&self) -> bool {
        self.opaque && self.name == "format6"
    }
}

#[derive(Clone, Debug)]
pub enum Definition {
    /// `INT` to `ARRAY`.
    Builtin,
    Abstract,
    Variant(Vec<ConstructorId>),
    Record(Vec<Field>),
    /// A synonym shows the definition of the type that it renames: `type t = M.t = A | B`.
    Repeated,
}

#[derive(Clone)]
pub struct Constructor {
    pub name: String,
    pub data: DataId,
    /// Its place among the constructors of its type.
    pub index: u32,
    /// An inline record, `C of { x : int }`, is one field of a record type of its own.
    pub fields: Vec<TypeId>,
    /// It is an added one that can be matched, but makes no values.
    pub private: bool,
    pub inline_record: Option<DataId>,
    /// For an added one that a signature specifies, the module that is said to have it.
    pub member_of: Option<ModuleId>,
    /// For `C : … -> (T, U) t`, the tuple of `T` and `U`. Its variables are then all its own.
    pub result: Option<TypeId>,
}

impl Constructor {
    pub(super) fn new(data: DataId, name: &str, fields: Vec<TypeId>) -> Self {
        let (index, private, inline_record, member_of, result) = Default::default();
        Self { name: name.into(), data, index, fields, private, inline_record, member_of, result }
    }

    /// Its name, as it stands before an argument.
    pub fn written(&self) -> &str {
        if self.name == "::" { "(::)" } else { &self.name }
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
        let id =
            self.constructors.push(Constructor { index, ..Constructor::new(data, name, fields) });
        siblings.push(id);
        id
    }

    /// Adds a constructor of an extensible type. No other has its index.
    pub(super) fn add_addition(&mut self, constructor: Constructor) -> ConstructorId {
        let index = self.constructors.len() as u32;
        self.constructors.push(Constructor { index, ..constructor })
    }

    pub(super) fn attach_inline_record(&mut self, id: ConstructorId, record: Option<DataId>) {
        self.constructors[id].inline_record = record;
        record.into_iter().for_each(|record| self.data[record].inline_of = Some(id));
    }

    /// The parameters of the inline record of a GADT's constructor, given the types of its fields.
    pub(super) fn record_parameters(&mut self, fields: &[TypeId]) -> Vec<TypeId> {
        let whole = self.types.tuple(fields);
        self.types.generic_variables(whole)
    }

    pub(super) fn add_declared(&mut self, data: Data, birth: Birth) -> DataId {
        let id = self.data.push(data);
        self.types.set_birth(id, birth);
        id
    }

    /// Notes that these types are declared together. Gives those that are no synonyms, with the
    /// inline records of their constructors.
    pub(super) fn set_group(&mut self, types: &[DataId]) -> Vec<DataId> {
        let own = types.iter().copied().filter(|&it| self.data[it].manifest.is_none());
        let constructors = own.clone().flat_map(|it| self.variants(it));
        let records = constructors.filter_map(|&id| self.constructors[id].inline_record);
        let group: Rc<[_]> = own.chain(records).collect();
        group.iter().for_each(|&it| self.data[it].group = Some(group.clone()));
        group.to_vec()
    }

    /// The type that a constructor or a field belongs to.
    pub(super) fn owner(&self, meaning: Meaning) -> Option<DataId> {
        match meaning {
            Meaning::Constructor(id) => Some(self.constructors[id].data),
            Meaning::Field(data, _) => Some(data),
            _ => None,
        }
    }

    /// Lets its type select a constructor or a field, in scope or not.
    pub(super) fn add_member(&mut self, entry: &Entry) {
        if let Some(data) = self.owner(entry.meaning) {
            self.members.insert((data, entry.name.clone()), entry.clone());
        }
    }

    /// As `add_member`, for the copy of what `source` has by this name.
    pub(super) fn copy_member(&mut self, source: DataId, name: &str, meaning: Meaning) {
        if let Some(entry) = self.members.get(&(source, name.into())).cloned() {
            self.add_member(&Entry { meaning, ..entry });
        }
    }

    /// The fields of a record type. Other types have none.
    pub fn fields(&self, data: DataId) -> &[Field] {
        match &self.data[data].definition {
            Definition::Record(fields) => fields,
            _ => &[],
        }
    }

    /// The constructors of a variant type. Other types have none.
    pub fn variants(&self, data: DataId) -> &[ConstructorId] {
        match &self.data[data].definition {
            Definition::Variant(constructors) => constructors,
            _ => &[],
        }
    }

    /// Whether it is an exception, or was added to another extensible type.
    pub fn is_added(&self, constructor: ConstructorId) -> bool {
        self.data[self.constructors[constructor].data].extensible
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
                view @ (View::Tuple(_) | View::Row(_) | View::Forall(..) | View::Package(..)) => {
                    pending.extend(view.parts())
                }
                View::Data(other, arguments) => {
                    found.push(other);
                    pending.extend(arguments);
                }
            }
        }
        found.into_iter()
    }
}
