//! The part of the syntax tree that is the module language.

use super::tree::{
    Classes, ConstructorDeclaration, Expr, Extension, Item, Name, Path, Type, TypeDeclaration,
};
use crate::source::Span;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Module {
    Path(Path),
    Structure(Vec<Item>, Span),
    /// The `()` of `F ()`.
    Unit(Span),
    Functor(Rc<Functor<Module>>),
    Apply(Box<Module>, Box<Module>, Span),
    /// `(M : S)`, and what `module M : S = …` defines.
    Sealed(Box<Module>, Rc<Signature>),
    /// `(val e)`. With `: S`, the expression is annotated.
    Unpack(Box<Expr>, Span),
}

impl Module {
    pub fn span(&self) -> Span {
        match self {
            Self::Path(path) => path.span(),
            Self::Structure(_, span) | Self::Unit(span) => *span,
            Self::Apply(.., span) | Self::Unpack(_, span) => *span,
            Self::Functor(functor) => functor.span,
            Self::Sealed(module, _) => module.span(),
        }
    }
}

/// A functor, or the signature of one. Several parameters make one inside another.
#[derive(Debug)]
pub struct Functor<Body> {
    /// A generative functor has none.
    pub parameter: Option<(Name, Signature)>,
    pub body: Body,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub kind: SignatureKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SignatureKind {
    /// `M.S`, or `F(M).S` with its application.
    Path(Option<Box<Module>>, Path),
    /// `sig … end`
    Specifications(Vec<Specification>),
    Functor(Rc<Functor<Signature>>),
    With(Box<Signature>, Vec<Constraint>),
    /// `module type of M`
    Of(Box<Module>),
}

/// An item of a signature.
#[derive(Clone, Debug)]
pub enum Specification {
    Value(Name, Type),
    /// The last name is the primitive's.
    External(Name, Type, Name),
    Types {
        recursive: bool,
        declarations: Vec<TypeDeclaration>,
    },
    Exception(ConstructorDeclaration),
    /// It has no aliases.
    Extension(Extension),
    Module(Name, Signature),
    RecursiveModules(Vec<(Name, Signature)>),
    Classes(Classes),
    /// `module M = N`
    Alias(Name, Path),
    /// It is abstract if it has no definition.
    Signature(Name, Option<Rc<Signature>>),
    /// `type t := T` or `module M := N`, which hold in the rest of the signature only.
    Local(Constraint),
    Open(Module),
    Include(Signature),
}

/// What follows `with`.
#[derive(Clone, Debug)]
pub struct Constraint {
    pub path: Path,
    /// It has `:=`, and takes the item out of the signature.
    pub removes: bool,
    pub equal: Equal,
}

#[derive(Clone, Debug)]
pub enum Equal {
    Type(TypeDeclaration),
    Module(Module),
    Signature(Rc<Signature>),
}
