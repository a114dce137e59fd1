//! The part of the syntax tree that is types and their declarations.

use crate::source::Span;
use crate::tree::{Label, Module, Name, Path, Signature};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    /// Without their quotes. An unnamed one is `_`.
    pub parameters: Vec<Name>,
    /// The `T` of `type t = T`, or of `type t = T = A | B`.
    pub alias: Option<Type>,
    pub definition: Option<Definition>,
    pub private: bool,
    /// It has the attribute `[@@unboxed]`.
    pub unboxed: bool,
    /// It has the attribute `[@@immediate]` or `[@@immediate64]`.
    pub immediacy: Immediacy,
    /// Each `constraint T = U`.
    pub constraints: Vec<[Type; 2]>,
    /// Of each parameter.
    pub marks: Vec<Marks>,
}

/// Where OCaml stores all the values of a type as ints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Immediacy {
    #[default]
    Unknown,
    On64Bits,
    Always,
}

/// The `+`, `-` and `!` before a type parameter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    pub covariant: bool,
    pub contravariant: bool,
    pub injective: bool,
}

#[derive(Clone, Debug)]
pub enum Definition {
    Variant(Vec<ConstructorDeclaration>),
    Record(Vec<FieldDeclaration>),
    /// `..`
    Extensible,
}

impl Definition {
    /// Of its constructors or fields.
    pub fn names(&self) -> Vec<&Name> {
        match self {
            Self::Variant(all) => all.iter().map(|constructor| &constructor.name).collect(),
            Self::Record(all) => all.iter().map(|field| &field.name).collect(),
            Self::Extensible => vec![],
        }
    }
}

/// `type 'a M.t += A | B of 'a`
#[derive(Clone, Debug)]
pub struct Extension {
    pub path: Path,
    pub parameters: Vec<Name>,
    /// Of each parameter.
    pub marks: Vec<Marks>,
    pub private: bool,
    pub additions: Vec<Addition>,
}

#[derive(Clone, Debug)]
pub enum Addition {
    New(ConstructorDeclaration),
    /// `A = M.B`
    Alias(Name, Path),
}

impl Extension {
    pub fn declarations(&self) -> impl Iterator<Item = &ConstructorDeclaration> {
        self.additions.iter().filter_map(|addition| match addition {
            Addition::New(declaration) => Some(declaration),
            Addition::Alias(..) => None,
        })
    }

    pub fn has_aliases(&self) -> bool {
        self.declarations().count() < self.additions.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.additions.iter().map(|addition| match addition {
            Addition::New(ConstructorDeclaration { name, .. }) | Addition::Alias(name, _) => name,
        })
    }
}

#[derive(Clone, Debug)]
pub struct ConstructorDeclaration {
    pub name: Name,
    pub arguments: Arguments,
    /// The `T` of `C : … -> T`.
    pub result: Option<Type>,
    /// The `'a 'b.` after that colon.
    pub quantified: Vec<Name>,
}

#[derive(Clone, Debug)]
pub enum Arguments {
    /// `C` has none, `C of a * b` two, and `C of (a * b)` one.
    Types(Vec<Type>),
    Record(Vec<FieldDeclaration>),
}

#[derive(Clone, Debug)]
pub struct FieldDeclaration {
    pub name: Name,
    pub mutable: bool,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// `_`
    Any,
    /// `'a`, without its quote.
    Variable(Rc<str>),
    /// `int`, `T list`, `(K, V) Hashtbl.t`
    Named(Path, Vec<Type>),
    /// `F(M).t`: a named type, in the module that an application gives.
    Inside(Box<Module>, Path, Vec<Type>),
    Arrow(Box<Type>, Box<Type>),
    /// `l:T` or `?l:T`. Only ever the left side of an arrow.
    Labelled(Box<Label>, Box<Type>),
    Sum(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
    /// `(T * _ * U * .. as 'a)`: any tuple that starts so, as the checker prints it.
    AtLeast(Vec<Type>, Name),
    /// `'a 'b. T`, `∀'a 'b. T` or `type a b. T`. Only ever a whole annotation or assumption, or
    /// the type of a field or a method.
    Forall(Vec<Name>, Box<Type>),
    /// `T as 'a`
    Alias(Box<Type>, Name),
    /// `M.(T)`
    Open(Path, Box<Type>),
    /// ``[ `A | `B of T ]``, `[> … ]` or `[< … > … ]`
    Variant(Vec<RowItem>, Bounds),
    /// `< m : T; … >`, and whether it ends in `..`
    Object(Vec<RowItem>, bool),
    /// `T #c`
    Class(Path, Vec<Type>),
    /// `(module S with type t = T)`
    Package(Box<Signature>, Vec<(Path, Type)>),
}

/// A part of a polymorphic variant type, or of an object type.
#[derive(Clone, Debug)]
pub enum RowItem {
    /// `m : T`, `` `A of T & U ``, or if it `is_constant`, `` `A `` and `` `A of & T ``.
    Field { name: Name, is_constant: bool, types: Vec<Type> },
    /// All that another type has.
    Inherited(Type),
}

#[derive(Clone, Debug)]
pub enum Bounds {
    Exactly,
    AtLeast,
    /// With the tags after `>`.
    AtMost(Vec<Name>),
}

impl Type {
    /// The types directly inside it.
    pub fn parts(&self) -> Vec<&Self> {
        use TypeKind::*;
        match &self.kind {
            Any | Variable(_) => vec![],
            Named(_, all) | Inside(.., all) | Class(_, all) | Tuple(all) | AtLeast(all, _) => {
                all.iter().collect()
            }
            Arrow(left, right) | Sum(left, right) => vec![left, right],
            Forall(_, one) | Labelled(_, one) | Alias(one, _) | Open(_, one) => vec![one],
            Variant(items, _) | Object(items, _) => (items.iter())
                .flat_map(|item| match item {
                    RowItem::Field { types, .. } => &types[..],
                    RowItem::Inherited(ty) => std::slice::from_ref(ty),
                })
                .collect(),
            Package(_, equations) => equations.iter().map(|it| &it.1).collect(),
        }
    }
}
