//! How the values of each type are made of words.
//!
//! A small immutable value that is not recursive, and whose type never meets `==`, is never
//! allocated: a pair, an option or a 3D vector is just its words, in registers and inside other
//! objects alike. Anything else is one pointer.

use super::arity::Arities;
use crate::ir::Kind;
use crate::ir::op::{BYTE, Layout};
use crate::specialise::Specialised;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;
use std::rc::Rc;
use stilt_core::data::{ConstructorId, DataId, Definition};
use stilt_core::tree::Program;
use stilt_core::types::{Type, TypeKind, Types};
use stilt_runtime::abi::{MAX_ELEMENT_WORDS, MAX_FIELDS, Shape};

pub type Kinds = SmallVec<[Kind; MAX_ELEMENT_WORDS]>;

/// The representation of a tuple, a record or a variant.
pub struct Form {
    pub words: Kinds,
    pub tagging: Tagging,
    /// One for each constructor.
    pub cases: Vec<Case>,
    pub mutable: bool,
}

/// How to tell which constructor made a value.
#[derive(Clone, Copy, PartialEq)]
pub enum Tagging {
    /// There is only one.
    Single,
    /// The first word is its index.
    FirstWord,
    /// A pointer was made by this one. The others have no fields, and are their indexes.
    Pointer(usize),
    /// The index is in the header of an object.
    Header,
}

pub struct Case {
    /// The object that holds the fields. Without one they are among the words of the value.
    pub object: Option<Layout>,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub ty: Type,
    pub mutable: bool,
    /// Where each of its words is.
    pub places: SmallVec<[u16; MAX_ELEMENT_WORDS]>,
}

pub struct Forms<'p> {
    program: &'p Program,
    pub types: Types,
    pub any: Type,
    pub arities: Arities,
    /// The function types whose values end in a stamp.
    pub stamped: FxHashSet<Type>,
    /// The types whose values need an address: for `==`, or as the shells of recursive data.
    objects: FxHashSet<Type>,
    recursive: &'p FxHashSet<DataId>,
    forms: FxHashMap<Type, Rc<Form>>,
    /// Whether some object has more fields than a header can count.
    pub too_wide: bool,
}

impl<'p> Forms<'p> {
    pub fn new(
        Specialised { program, recursive, any, .. }: &'p Specialised,
        types: Types,
        arities: Arities,
        stamped: FxHashSet<Type>,
        objects: FxHashSet<Type>,
    ) -> Self {
        Self {
            program,
            types,
            any: *any,
            arities,
            stamped,
            objects,
            recursive,
            forms: FxHashMap::default(),
            too_wide: false,
        }
    }

    /// The declaration of a variant's constructor.
    pub fn constructor(&self, ty: Type, case: usize) -> Option<ConstructorId> {
        self.program.data[self.data(ty)?].constructors().get(case).copied()
    }

    /// The indices of the fields that the source declares, which a hidden one may come before.
    pub fn declared_fields(&mut self, ty: Type, case: usize) -> Range<usize> {
        let constructor = self.constructor(ty, case);
        let hidden = constructor.map_or(0, |id| self.program.constructors[id].hidden_fields());
        hidden..self.form(ty).cases[case].fields.len()
    }

    pub fn builtin(&mut self, data: DataId) -> Type {
        self.types.intern(TypeKind::Data(data, vec![]))
    }

    pub fn data(&self, ty: Type) -> Option<DataId> {
        if let TypeKind::Data(data, _) = self.types.get(ty) { Some(*data) } else { None }
    }

    /// The type of the elements of an array.
    pub fn item(&self, array: Type) -> Type {
        match self.types.get(array) {
            TypeKind::Data(_, arguments) => arguments[0],
            _ => unreachable!("only an array or a list has items"),
        }
    }

    fn mutable_fields(&self, ty: Type) -> Vec<bool> {
        match self.data(ty).map(|data| &self.program.data[data].definition) {
            Some(Definition::Record(fields)) => fields.iter().map(|field| field.mutable).collect(),
            _ => vec![],
        }
    }

    pub fn is_recursive(&self, ty: Type) -> bool {
        self.data(ty).is_some_and(|data| self.recursive.contains(&data))
    }

    /// Whether a value may be inside itself, and so is an object of its own.
    pub fn is_cyclic(&self, ty: Type) -> bool {
        self.data(ty).is_some_and(|data| self.program.cyclic.contains(&data))
    }

    /// Whether every value is an object that says which constructor made it.
    fn has_header(&self, ty: Type) -> bool {
        ty == Type::EXN || ty == self.any
    }

    /// Whether the type is a pointer, whatever its parts are.
    fn declared_boxed(&self, ty: Type) -> bool {
        self.is_recursive(ty)
            || ty == self.any
            || self.objects.contains(&ty)
            || self.mutable_fields(ty).contains(&true)
    }

    pub fn words(&mut self, ty: Type) -> Kinds {
        match self.types.get(ty) {
            TypeKind::Data(DataId::INT | DataId::BOOL | DataId::CHAR, _) => smallvec![Kind::Int],
            TypeKind::Data(DataId::FLOAT, _) => smallvec![Kind::Float],
            TypeKind::Arrow(..) => {
                let closures = self.arities.of_closures(ty).iter().map(|_| Kind::Pointer);
                closures.chain(self.stamped.contains(&ty).then_some(Kind::Int)).collect()
            }
            _ if self.is_object(ty) || self.declared_boxed(ty) => smallvec![Kind::Pointer],
            _ => self.form(ty).words.clone(),
        }
    }

    /// Whether every value is the address of an object, as far as the declaration shows.
    fn is_object(&self, ty: Type) -> bool {
        match self.types.get(ty) {
            TypeKind::Arrow(..) => {
                self.arities.of_closures(ty).len() == 1 && !self.stamped.contains(&ty)
            }
            TypeKind::Data(DataId::STRING | DataId::BYTES | DataId::ARRAY, _) => true,
            _ => self.declared_boxed(ty) && !self.mutable_fields(ty).is_empty(),
        }
    }

    /// The shape of the elements in an array of this type, and the place of each word.
    pub fn element(&mut self, ty: Type) -> (Shape, Vec<u16>) {
        let words = self.words(ty);
        let fits_a_byte = match self.data(ty) {
            Some(DataId::BOOL | DataId::CHAR) => true,
            _ => self.is_enumeration(ty) && self.form(ty).cases.len() <= 256,
        };
        let (layout, places) = Layout::of(&words, false);
        (if fits_a_byte { BYTE } else { layout.shape }, places)
    }

    /// Whether the type is a variant with several constructors and no fields.
    pub fn is_enumeration(&mut self, ty: Type) -> bool {
        let form = self.form(ty);
        form.tagging == Tagging::FirstWord && form.cases.iter().all(|case| case.fields.is_empty())
    }

    pub fn layout(&mut self, words: &[Kind], tagged: bool) -> (Layout, Vec<u16>) {
        self.too_wide |= words.len() >= MAX_FIELDS;
        Layout::of(words, tagged)
    }

    pub fn form(&mut self, ty: Type) -> Rc<Form> {
        if let Some(form) = self.forms.get(&ty) {
            return form.clone();
        }
        let cases = cases(self.program, &mut self.types, ty);
        let unboxed = if self.declared_boxed(ty) { None } else { self.unboxed(&cases) };
        let form = match self.nullable(ty, &cases).or(unboxed) {
            Some(form) => form,
            None => self.boxed(ty, &cases),
        };
        self.forms.entry(ty).or_insert(Rc::new(form)).clone()
    }

    /// An option of an object, or the like, is the object's own pointer or a small number.
    fn nullable(&mut self, ty: Type, cases: &[Vec<Type>]) -> Option<Form> {
        let is_own_object = self.has_header(ty) || self.is_cyclic(ty) || self.objects.contains(&ty);
        let full = sole_case_with_fields(cases).filter(|_| !is_own_object)?;
        let [inner] = cases[full][..] else { return None };
        let case = |types: &Vec<Type>| {
            let field = |&ty: &Type| Field { ty, mutable: false, places: smallvec![0] };
            Case { object: None, fields: types.iter().map(field).collect() }
        };
        (cases.len() > 1 && self.is_object(inner)).then(|| Form {
            words: smallvec![Kind::Pointer],
            tagging: Tagging::Pointer(full),
            cases: cases.iter().map(case).collect(),
            mutable: false,
        })
    }

    /// The constructors share words of the same kind.
    fn unboxed(&mut self, cases: &[Vec<Type>]) -> Option<Form> {
        let tagging = if cases.len() > 1 { Tagging::FirstWord } else { Tagging::Single };
        let mut words: Kinds = if cases.len() > 1 { smallvec![Kind::Int] } else { smallvec![] };
        let first = words.len();
        let mut placed = Vec::new();
        for types in cases {
            let mut taken = [false; MAX_ELEMENT_WORDS];
            let mut place = |kind: Kind| {
                let free = (first..words.len()).find(|&at| words[at] == kind && !taken[at]);
                let at = free.unwrap_or(words.len());
                *taken.get_mut(at)? = true;
                words.extend(free.is_none().then_some(kind));
                Some(at as u16)
            };
            let fields = types.iter().map(|&ty| {
                let places = self.words(ty).into_iter().map(&mut place).collect::<Option<_>>()?;
                Some(Field { ty, mutable: false, places })
            });
            placed.push(Case { object: None, fields: fields.collect::<Option<_>>()? });
        }
        Some(Form { words, tagging, cases: placed, mutable: false })
    }

    fn boxed(&mut self, ty: Type, cases: &[Vec<Type>]) -> Form {
        let tagging = match sole_case_with_fields(cases) {
            _ if self.has_header(ty) => Tagging::Header,
            Some(_) if cases.len() == 1 => Tagging::Single,
            Some(full) => Tagging::Pointer(full),
            None => Tagging::Header,
        };
        let mutable = self.mutable_fields(ty);
        let mut case = |types: &Vec<Type>| {
            let words: Vec<_> = types.iter().map(|&ty| self.words(ty)).collect();
            let all: Vec<_> = words.iter().flatten().copied().collect();
            let (layout, places) = self.layout(&all, tagging == Tagging::Header);
            let mut places = places.into_iter();
            let fields = types.iter().zip(&words).enumerate().map(|(index, (&ty, words))| Field {
                ty,
                mutable: mutable.get(index) == Some(&true),
                places: places.by_ref().take(words.len()).collect(),
            });
            let object = (layout.tagged || !types.is_empty()).then_some(layout);
            Case { object, fields: fields.collect() }
        };
        let cases = cases.iter().map(&mut case).collect();
        Form { words: smallvec![Kind::Pointer], tagging, cases, mutable: mutable.contains(&true) }
    }
}

/// The types of the fields of each constructor. A tuple or a record has one constructor.
pub fn cases(program: &Program, types: &mut Types, ty: Type) -> Vec<Vec<Type>> {
    let (data, arguments) = match types.get(ty) {
        TypeKind::Variable(_) | TypeKind::Arrow(..) => return vec![],
        TypeKind::Tuple(parts) => return vec![parts.clone()],
        TypeKind::Data(data, parts) => {
            (&program.data[*data], program.data[*data].applied_to(parts))
        }
    };
    let mut field = |ty| types.substitute(ty, &arguments);
    match &data.definition {
        Definition::Builtin => vec![],
        Definition::Record(fields) => vec![fields.iter().map(|it| field(it.ty)).collect()],
        Definition::Variant(constructors) => {
            let fields = |&id| program.constructors[id].all_fields().map(&mut field).collect();
            constructors.iter().map(fields).collect()
        }
    }
}

fn sole_case_with_fields(cases: &[Vec<Type>]) -> Option<usize> {
    let mut full = (0..cases.len()).filter(|&case| !cases[case].is_empty());
    full.next().filter(|_| full.next().is_none())
}
