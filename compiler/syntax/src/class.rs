//! The part of the syntax tree that is the class language.

use super::tree::{Binding, Expr, Item, Marks, Name, Path, Pattern, Type};
use crate::source::Span;

/// `class … and …`
#[derive(Clone, Debug)]
pub struct Classes {
    pub sort: ClassSort,
    pub declarations: Vec<ClassDeclaration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassSort {
    /// `class c = …`
    Definition,
    /// `class c : …`, in a signature.
    Specification,
    /// `class type c = …`
    Type,
}

#[derive(Clone, Debug)]
pub struct ClassDeclaration {
    pub name: Name,
    pub is_virtual: bool,
    /// The `['a, 'b]` before its name.
    pub parameters: Vec<Name>,
    pub marks: Vec<Marks>,
    pub class: Class,
}

/// A class, or the type of one.
#[derive(Clone, Debug)]
pub struct Class {
    pub kind: ClassKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ClassKind {
    /// `[T, U] c`
    Named(Path, Vec<Type>),
    Object(Object),
    /// `let … in c`. In a type it can only open a module.
    Let(Box<Item>, Box<Class>),
    Function(Vec<Pattern>, Box<Class>),
    Apply(Box<Class>, Vec<Expr>),
    /// A class, and its type.
    Sealed(Box<Class>, Box<Class>),
    /// Only in a type.
    Arrow(Type, Box<Class>),
}

/// `object (self) members end`. In a type, `self` is `_ : T`.
#[derive(Clone, Debug)]
pub struct Object {
    pub own: Option<Pattern>,
    pub members: Vec<Member>,
}

#[derive(Clone, Debug)]
pub enum Member {
    /// `inherit c as super`
    Inherit {
        class: Class,
        name: Option<Name>,
        overrides: bool,
    },
    Declared(Box<MemberDeclaration>),
    Constraint([Type; 2]),
    Initializer(Expr),
}

#[derive(Clone, Debug)]
pub struct MemberDeclaration {
    pub name: Name,
    pub sort: MemberSort,
    pub is_virtual: bool,
    /// It has a `!`.
    pub overrides: bool,
    pub body: MemberBody,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberSort {
    Variable { is_mutable: bool },
    Method { is_private: bool },
}

impl MemberSort {
    pub fn is_method(self) -> bool {
        matches!(self, Self::Method { .. })
    }

    pub fn noun(self) -> &'static str {
        if self.is_method() { "method" } else { "instance variable" }
    }
}

#[derive(Clone, Debug)]
pub enum MemberBody {
    Type(Type),
    Value(Box<Binding>),
}
