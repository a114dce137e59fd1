//! Classes as the typed tree has them, and their types.

use super::store::{Level, TypeId, Types};
use super::tree::{Expr, Parameter, Pattern, Statement, VarId};
use std::rc::Rc;
use stilt_syntax::source::Span;

pub use stilt_syntax::tree::MemberSort;

/// Whether a member is a method, and its name.
pub type MemberKey = (bool, Rc<str>);

#[derive(Clone, Debug)]
pub enum Class {
    /// A class, and its type here, which may hide some of the members that it really has.
    Named(VarId, ClassType, Span),
    Object(Object),
    Function(Vec<Parameter>, Box<Class>),
    /// The arguments are in the order of the parameters, and some may be `Omitted`.
    Apply(Box<Class>, Vec<Expr>),
    Block(Vec<Statement>, Box<Class>),
    /// With the members that stay visible.
    Sealed(Box<Class>, Vec<MemberKey>),
}

#[derive(Clone, Debug)]
pub struct Object {
    /// Stands for `self` in each method, whatever the `pattern` calls that.
    pub own: VarId,
    pub pattern: Option<Pattern>,
    /// Inherited ones too. The variable of a method is a function of `self`.
    pub members: Vec<(MemberKey, VarId)>,
    pub parts: Vec<Part>,
    /// Some instance variable is mutable.
    pub has_mutable: bool,
}

#[derive(Clone, Debug)]
pub enum Part {
    /// With a variable for each method as that class has it.
    Inherit(Class, Vec<(Rc<str>, VarId)>),
    Variable(VarId, Expr),
    Method(VarId, Expr),
    Initializer(Expr),
}

#[derive(Clone, Debug)]
pub struct ClassType {
    pub parameters: Vec<TypeId>,
    /// A function of the class's arguments, if it has any, that gives the type of `self`.
    pub constructor: TypeId,
    pub members: Vec<ClassMember>,
    pub is_virtual: bool,
}

#[derive(Clone, Debug)]
pub struct ClassMember {
    pub name: Rc<str>,
    pub sort: MemberSort,
    pub is_virtual: bool,
    pub ty: TypeId,
}

impl ClassMember {
    pub fn key(&self) -> MemberKey {
        (self.sort.is_method(), self.name.clone())
    }

    pub fn is_public(&self) -> bool {
        self.sort == MemberSort::Method { is_private: false }
    }
}

impl ClassType {
    /// All its types, which share their variables.
    pub fn types(&self) -> Vec<TypeId> {
        let members = self.members.iter().map(|member| member.ty);
        self.parameters.iter().copied().chain([self.constructor]).chain(members).collect()
    }

    pub(crate) fn with_types(&self, types: &[TypeId]) -> Self {
        let (parameters, rest) = types.split_at(self.parameters.len());
        let members = self.members.iter().zip(&rest[1..]);
        Self {
            parameters: parameters.into(),
            constructor: rest[0],
            members: members.map(|(member, &ty)| ClassMember { ty, ..member.clone() }).collect(),
            is_virtual: self.is_virtual,
        }
    }

    pub(crate) fn instance(&self, types: &mut Types, level: Level) -> Self {
        self.with_types(&types.instantiate_all(&self.types(), level))
    }

    /// The type of `self`.
    pub(crate) fn own(&self, types: &Types) -> TypeId {
        types.final_result(self.constructor)
    }

    pub(crate) fn member(&self, key: &MemberKey) -> Option<&ClassMember> {
        self.members.iter().find(|member| member.key() == *key)
    }

    pub fn keys(&self) -> Vec<MemberKey> {
        self.members.iter().map(ClassMember::key).collect()
    }
}
