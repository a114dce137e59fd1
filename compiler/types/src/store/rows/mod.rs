//! Rows: the types of polymorphic variants and of objects.
//!
//! A row that is not exact is a variable with bounds, as in Garrigue's structural polymorphism. So
//! it has no separate row variable, and `as 'a` names the row itself.

mod unify;

use super::label::LabelName;
use super::{GENERIC, Kind, Level, Run, TypeId, Types, View};
use crate::data::{Data, DataId};
use crate::tree::Program;
use cranelift_entity::PrimaryMap;
use std::rc::Rc;
use stilt_core::data::tag_hash;

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub sort: RowSort,
    /// Sorted by name.
    pub fields: Vec<RowField>,
    /// It can gain no field.
    pub is_closed: bool,
    pub tail: Tail,
    /// It is written `#c`, and has no other methods so far.
    pub class: Option<DataId>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RowSort {
    #[default]
    Variant,
    Object,
}

/// What may become of a row that is not exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tail {
    /// Anything within its bounds.
    #[default]
    Flexible,
    /// Nothing: it is some type within them that is not known.
    Rigid,
    /// As `Rigid`, and a `Forall` binds it.
    Universal,
    /// It may grow, but not be closed: it is the type of `self` in a class.
    SelfType,
}

/// A tag or a method.
#[derive(Clone, Debug)]
pub struct RowField {
    pub name: Rc<str>,
    /// Otherwise it is a tag that the row may yet lose.
    pub is_required: bool,
    /// It is a tag that stands without an argument.
    pub is_constant: bool,
    /// Those that it must have at once. They need to agree only if it comes to be required.
    pub types: Vec<TypeId>,
    /// A pattern of the match at hand has it, so its types must agree.
    pub is_matched: bool,
}

/// Why two rows cannot be one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowClash {
    pub sort: RowSort,
    /// The row that is at fault.
    pub row: TypeId,
    pub fault: RowFault,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowFault {
    Lacks(LabelName),
    /// It cannot do without this field, or is not sure to have it.
    Keeps(LabelName),
    Arity(LabelName),
    /// These parts of the two types of a field differ.
    Types(LabelName, TypeId, TypeId),
    Disjoint,
    /// Nothing would tell these tags apart at run time.
    Hashes([LabelName; 2]),
    /// It may have fields that are not known.
    Open(Tail),
}

impl RowField {
    /// A method, or a tag that must be allowed.
    pub fn required(name: Rc<str>, ty: Option<TypeId>) -> Self {
        let types = Vec::from_iter(ty);
        Self { name, is_required: true, is_constant: ty.is_none(), types, is_matched: false }
    }
}

impl Row {
    pub fn new(sort: RowSort, mut fields: Vec<RowField>, is_closed: bool) -> Self {
        fields.sort_by(|a, b| a.name.cmp(&b.name));
        Self { sort, fields, is_closed, tail: Tail::Flexible, class: None }
    }

    pub fn field(&self, name: &str) -> Option<&RowField> {
        self.fields.binary_search_by(|it| (*it.name).cmp(name)).ok().map(|at| &self.fields[at])
    }

    pub fn types(&self) -> impl Iterator<Item = TypeId> {
        self.fields.iter().flat_map(|field| field.types.iter().copied())
    }

    /// Two of its tags that have one hash.
    pub fn same_hashes(&self) -> Option<[&Rc<str>; 2]> {
        let mut seen = rustc_hash::FxHashMap::default();
        self.fields
            .iter()
            .find_map(|it| Some([seen.insert(tag_hash(&it.name), &it.name)?, &it.name]))
    }

    pub fn is_exact(&self) -> bool {
        self.is_closed && self.fields.iter().all(|field| field.is_required)
    }

    pub fn is_variable(&self) -> bool {
        self.tail != Tail::Universal && !self.is_exact()
    }

    pub fn is_flexible(&self) -> bool {
        matches!(self.tail, Tail::Flexible | Tail::SelfType) && !self.is_exact()
    }

    pub(super) fn is_rigid(&self) -> bool {
        self.tail == Tail::Rigid && !self.is_exact()
    }

    pub(super) fn with_types(&self, types: &[TypeId]) -> Self {
        let mut row = self.clone();
        row.fields
            .iter_mut()
            .flat_map(|it| &mut it.types)
            .zip(types)
            .for_each(|(old, new)| *old = *new);
        row
    }
}

impl Types {
    /// If it is a variable, it has this level.
    pub(crate) fn row(&mut self, row: Row, level: Level) -> TypeId {
        let (is_variable, kind) = (row.is_variable(), self.row_kind(row));
        let ty = self.add(kind, level);
        if !is_variable {
            self.bound_by_parts(ty);
        }
        ty
    }

    fn row_kind(&mut self, row: Row) -> Kind {
        let run = Run::add(&mut self.parts, &Vec::from_iter(row.types()));
        self.rows.push(row.into());
        Kind::Row(self.rows.len() as u32 - 1, run)
    }

    /// Changes a row in place, with no new types.
    pub(crate) fn set_row(&mut self, ty: TypeId, row: Row) {
        let (ty, kind) = (self.find(ty), self.row_kind(row));
        self.nodes[ty].kind = kind;
    }

    /// A copy of a type with an unknown for each variant that may still change.
    pub(crate) fn without_open_variants(&mut self, ty: TypeId, level: Level) -> TypeId {
        let mut rows = self.variables_below(ty, super::GROUND);
        rows.retain(|&it| {
            self.as_row(it).is_some_and(|row| row.sort == RowSort::Variant && row.is_flexible())
        });
        let mut copies = self.refresh(&[&rows[..], &[ty]].concat(), &rows, Tail::Flexible, level);
        let whole = copies.pop().unwrap_or(ty);
        for (copy, _) in copies.into_iter().zip(rows).filter(|(copy, row)| copy != row) {
            let copy = self.find(copy);
            self.nodes[copy].kind = Kind::Flexible;
        }
        whole
    }

    pub fn as_row(&self, ty: TypeId) -> Option<&Row> {
        if let View::Row(row) = self.view(ty) { Some(row) } else { None }
    }

    fn row_of(&mut self, data: &PrimaryMap<DataId, Data>, ty: TypeId) -> Option<Rc<Row>> {
        let (id, arguments) = match self.nodes[self.resolve(ty)].kind {
            Kind::Row(row, _) => return Some(self.rows[row as usize].clone()),
            _ if let View::Data(id, arguments) = self.view(ty) => (id, arguments.to_vec()),
            _ => return None,
        };
        let behind = data[id].representation?;
        let row = self.as_row(behind).filter(|row| row.is_variable())?.clone();
        let fields = self.tuple(&Vec::from_iter(row.types()));
        let old = [&data[id].parameters[..], &[behind]].concat();
        let fields = self.substitute(fields, &old, &[&arguments[..], &[ty]].concat(), GENERIC);
        Some(Row { tail: Tail::Rigid, ..row.with_types(&self.view(fields).parts()) }.into())
    }
}

impl Program {
    /// The row that a type is. A private one, as in ``type t = private [> `A ]``, is rigid.
    pub(crate) fn row_of(&mut self, ty: TypeId) -> Option<Rc<Row>> {
        self.types.row_of(&self.data, ty)
    }

    pub(crate) fn is_private_row(&self, data: DataId) -> bool {
        self.data[data]
            .representation
            .and_then(|it| self.types.as_row(it))
            .is_some_and(Row::is_variable)
    }
}
