//! The typed tree: a checked program with its names resolved and its sugar and modules gone.
//!
//! Parts are evaluated left to right in the order they stand here. The tree is only as deep as
//! the source is nested: long chains are vectors, or blocks of temporaries.
//!
//! A run-time error is reported at the span of the expression that fails. Library code has no
//! position of its own: it inherits, lexically, the span of the `Variable` through which the
//! user's code named the library function.

use super::data::{Constructor, ConstructorId, Data, DataId};
use super::primitive::Primitive;
use super::store::{TypeId, Types};
use crate::source::Span;
use cranelift_entity::{PrimaryMap, entity_impl};
use std::rc::Rc;

pub use crate::syntax::tree::Literal;

/// Each binder has an id of its own. The sides of an or-pattern share theirs.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(u32);
entity_impl!(VarId, "var");

#[derive(Clone, Default)]
pub struct Program {
    pub types: Types,
    pub data: PrimaryMap<DataId, Data>,
    pub constructors: PrimaryMap<ConstructorId, Constructor>,
    pub variables: PrimaryMap<VarId, Variable>,
    /// The top level of the library modules in use, each after what it needs. These have no
    /// visible effects, so an engine may leave out those that nothing refers to.
    pub library: Vec<Statement>,
    /// The user's top level.
    pub statements: Vec<Statement>,
    /// The last item, if it is an expression. Its value is printed unless it is `()`.
    pub result: Option<Expr>,
    /// Runs the `at_exit` functions, if the program can have any. It is evaluated once the
    /// result is printed, or before an uncaught exception is reported.
    pub on_exit: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Variable<T = TypeId> {
    pub name: Rc<str>,
    pub ty: T,
}

/// `T` stands for types: inferred ones here, ground ones after specialisation.
#[derive(Clone, Debug)]
pub enum Statement<T = TypeId> {
    /// Raises `Match_failure` at the pattern if it does not match. `generic` says that a type
    /// variable was generalised; the value then has no effects and may be evaluated many times.
    Let {
        pattern: Pattern<T>,
        value: Expr<T>,
        #[cfg_attr(not(native), expect(dead_code, reason = "only the back end asks"))]
        generic: bool,
    },
    /// Every value is a `Function`.
    Recursive(Vec<(VarId, Expr<T>)>),
    /// Evaluates and discards.
    Do(Expr<T>),
}

#[derive(Clone, Debug)]
pub struct Expr<T = TypeId> {
    pub kind: ExprKind<T>,
    /// For a `Variable`, the instance of its type that is used here.
    pub ty: T,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind<T = TypeId> {
    Literal(Literal),
    Variable(VarId),
    /// Curried, with one parameter or more. Directly nested functions are merged.
    Function(Vec<VarId>, Box<Expr<T>>),
    /// Evaluates the function and all arguments, then applies. The function is never an `Apply`.
    Apply(Box<Expr<T>>, Vec<Expr<T>>),
    /// Has exactly as many arguments as the primitive takes.
    Primitive(Primitive, Vec<Expr<T>>),
    Block(Vec<Statement<T>>, Box<Expr<T>>),
    /// `if … then … else if … then … else …`
    If(Vec<(Expr<T>, Expr<T>)>, Box<Expr<T>>),
    And(Vec<Expr<T>>),
    Or(Vec<Expr<T>>),
    /// Raises `Match_failure` if no arm matches. `handlers` cover the scrutinee only.
    Match {
        scrutinee: Box<Expr<T>>,
        arms: Vec<Arm<T>>,
        handlers: Vec<Arm<T>>,
    },
    /// An exception that no handler matches goes on, with the position it was raised at.
    Try(Box<Expr<T>>, Vec<Arm<T>>),
    Tuple(Vec<Expr<T>>),
    /// A component of a tuple, counted from 0.
    Project(Box<Expr<T>>, u32),
    /// Has one argument for each field.
    Construct(ConstructorId, Vec<Expr<T>>),
    /// `a :: b :: tail`. The tail of a list literal is `NIL`.
    List(Vec<Expr<T>>, Box<Expr<T>>),
    Array(Vec<Expr<T>>),
    /// Every field once, as (index, value), in the order of evaluation.
    Record(DataId, Vec<(u32, Expr<T>)>),
    Field(Box<Expr<T>>, u32),
    SetField(Box<Expr<T>>, u32, Box<Expr<T>>),
    While(Box<Expr<T>>, Box<Expr<T>>),
    For {
        index: VarId,
        from: Box<Expr<T>>,
        to: Box<Expr<T>>,
        upward: bool,
        body: Box<Expr<T>>,
    },
}

#[derive(Clone, Debug)]
pub struct Arm<T = TypeId> {
    pub pattern: Pattern<T>,
    pub guard: Option<Expr<T>>,
    pub body: Expr<T>,
}

#[derive(Clone, Debug)]
pub struct Pattern<T = TypeId> {
    pub kind: PatternKind<T>,
    pub ty: T,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind<T = TypeId> {
    Any,
    Variable(VarId),
    Alias(Box<Pattern<T>>, VarId),
    Literal(Literal),
    /// Characters from the first to the second, both included.
    Range(u8, u8),
    Tuple(Vec<Pattern<T>>),
    /// Has one pattern for each field.
    Construct(ConstructorId, Vec<Pattern<T>>),
    /// Some of the fields, as (index, pattern).
    Record(Vec<(u32, Pattern<T>)>),
    Array(Vec<Pattern<T>>),
    /// The first side that matches binds the variables. A failed guard tries no other side.
    Or(Vec<Pattern<T>>),
}

impl<T> Pattern<T> {
    /// The variables that it binds, each once.
    pub fn variables(&self) -> Vec<VarId> {
        let (mut names, mut pending) = (Vec::new(), vec![self]);
        while let Some(pattern) = pending.pop() {
            match &pattern.kind {
                PatternKind::Any | PatternKind::Literal(_) | PatternKind::Range(..) => {}
                PatternKind::Variable(name) => names.push(*name),
                PatternKind::Alias(inner, name) => {
                    names.push(*name);
                    pending.push(inner);
                }
                PatternKind::Tuple(parts)
                | PatternKind::Construct(_, parts)
                | PatternKind::Array(parts) => {
                    pending.extend(parts.iter().rev());
                }
                PatternKind::Record(fields) => {
                    pending.extend(fields.iter().map(|(_, field)| field))
                }
                PatternKind::Or(sides) => pending.extend(sides.first()),
            }
        }
        names
    }
}
