//! Programs, statements, expressions and patterns.
//!
//! Parts are evaluated left to right in the order they stand here. The tree is only as deep as
//! the source is nested: long chains are vectors, or blocks of temporaries.
//!
//! A run-time error is reported at the span of the expression that fails. Library code has no
//! position of its own: it inherits, lexically, the span of the `Variable` through which the
//! user's code named the library function.

use super::data::{Constructor, ConstructorId, Data, DataId};
use super::primitive::Primitive;
use super::types::{Type, TypeVar, Types};
use super::veil::Veils;
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use stilt_syntax::OCAML_INT_SIZE;
use stilt_syntax::source::{Sources, Span};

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
    /// What is hidden of the result.
    pub veils: Veils,
    /// Runs the `at_exit` functions, if the program can have any. It is evaluated once the
    /// result is printed, or before an uncaught exception is reported.
    pub on_exit: Option<Expr>,
    /// Flushes `Format` after a phrase of an interactive session.
    pub after_phrase: Option<Expr>,
    /// The main file is OCaml, so the user's ints have 63 bits and the result is not printed.
    pub as_ocaml: bool,
    /// An int that does not fit wraps around, rather than stopping the program.
    pub wraps: bool,
    /// Every cycle that `let rec` ties passes through a value of one of these recursive types.
    pub cyclic: FxHashSet<DataId>,
    /// Stands for an existential, for a variable of a polymorphic field, and for the like. A value
    /// goes between it and another type as it is. The program has it only if it erases some type.
    pub any: Option<Type>,
    /// The types that an equation of a GADT makes equal to another somewhere, and so agree with any.
    pub refined: FxHashSet<Type>,
    /// Leads from a type to an earlier one with the same constructors or fields. The two are one at
    /// run time, as the type in the signature of a first-class module is with that of each module.
    pub joined: FxHashMap<DataId, DataId>,
    /// The types in its code mean nothing, so only the interpreter can run it.
    pub is_untyped: bool,
}

impl Program {
    /// How many bits the user's ints have.
    pub fn int_size(&self) -> u32 {
        if self.as_ocaml { OCAML_INT_SIZE } else { i64::BITS }
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Rc<str>,
    /// It may mention the `generic` variables of its binder, for which each use has its own types.
    pub ty: Type,
}

/// `generic` binds type variables in the whole statement. One that a use does not decide may be
/// anything there.
#[derive(Clone, Debug)]
pub enum Statement {
    /// Raises `Match_failure` at the pattern if it does not match. The value is evaluated once,
    /// even if it is generic; [`Program::is_repeatable`] says when nothing could tell.
    Let { generic: Vec<TypeVar>, pattern: Pattern, value: Expr },
    /// Every value is a `Function`. Uses inside the group may be at any instance too.
    Recursive { generic: Vec<TypeVar>, functions: Vec<(VarId, Expr)> },
    /// Evaluates and discards.
    Do(Expr),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(i64),
    Float(f64),
    Bool(bool),
    Char(u8),
    String(Rc<[u8]>),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// For a `Variable`, the instance of its type that is used here.
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    Variable(VarId),
    /// Curried, with one parameter or more. Directly nested functions are merged.
    Function(Vec<VarId>, Box<Expr>),
    /// Evaluates the function and all arguments, then applies. The function is never an `Apply`.
    Apply(Box<Expr>, Vec<Expr>),
    /// Calls this method of its first argument, an object. It is only ever the function of an `Apply`.
    Method(Rc<str>),
    /// Has exactly as many arguments as the primitive takes.
    Primitive(Primitive, Vec<Expr>),
    Block(Vec<Statement>, Box<Expr>),
    /// `if … then … else if … then … else …`
    If(Vec<(Expr, Expr)>, Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    /// Raises `Match_failure` if no arm matches. `handlers` cover the scrutinee only.
    Match {
        /// Bound in the scrutinee, the snapshot and the patterns of `arms`, whose variables are
        /// polymorphic in the guards and bodies, as after a `Let`.
        generic: Vec<TypeVar>,
        scrutinee: Box<Expr>,
        arms: Vec<Arm>,
        handlers: Vec<Arm>,
    },
    /// An exception that no handler matches goes on, with the position it was raised at.
    Try(Box<Expr>, Vec<Arm>),
    Tuple(Vec<Expr>),
    /// A component of a tuple, counted from 0.
    Project(Box<Expr>, u32),
    /// Has one argument for each field, a hidden one included.
    Construct(ConstructorId, Vec<Expr>),
    /// `a :: b :: tail`. The tail of a list literal is `NIL`.
    List(Vec<Expr>, Box<Expr>),
    Array(Vec<Expr>),
    /// Every field once, as (index, value), in the order of evaluation.
    Record(DataId, Vec<(u32, Expr)>),
    Field(Box<Expr>, u32),
    SetField(Box<Expr>, u32, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    For {
        index: VarId,
        from: Box<Expr>,
        to: Box<Expr>,
        upward: bool,
        body: Box<Expr>,
    },
}

#[derive(Clone, Debug)]
pub struct Arm {
    /// Taken before this arm is tried. At most one arm of a match has one.
    pub snapshot: Option<Box<Snapshot>>,
    pub pattern: Pattern,
    /// The types that are equal if the pattern matches. Where they cannot be, it never does.
    pub equations: Vec<(Type, Type)>,
    pub guard: Option<Expr>,
    pub body: Expr,
}

impl Arm {
    pub fn new(pattern: Pattern, body: Expr) -> Self {
        Self { snapshot: None, pattern, equations: vec![], guard: None, body }
    }

    /// A stack overflow is raised as an exception only where such a handler of the user's may wait.
    pub fn catches_overflow(&self, sources: &Sources) -> bool {
        !sources.file(self.pattern.span.file).library
            && self.pattern.matches_bare(ConstructorId::STACK_OVERFLOW)
    }
}

/// Saves parts of the matched value for the arms after a guard that might change them.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// Stands for the matched value.
    pub subject: VarId,
    /// Bound in order, and in scope until the match ends.
    pub parts: Vec<(VarId, Expr)>,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Any,
    Variable(VarId),
    Alias(Box<Pattern>, VarId),
    Literal(Literal),
    /// Characters from the first to the second, both included.
    Range(u8, u8),
    Tuple(Vec<Pattern>),
    /// Has one pattern for each field, a hidden one included.
    Construct(ConstructorId, Vec<Pattern>),
    /// Some of the fields, as (index, pattern).
    Record(Vec<(u32, Pattern)>),
    Array(Vec<Pattern>),
    /// The first side that matches binds the variables. A failed guard tries no other side.
    Or(Vec<Pattern>),
    /// Matches a variable of the [`Snapshot`] instead of the field or element that stands here.
    Saved(VarId, Box<Pattern>),
    /// The hidden field of a local exception, which must equal this variable.
    Stamp(VarId),
}

impl Pattern {
    /// The patterns directly inside it.
    pub fn parts(&self) -> Vec<&Self> {
        use PatternKind::*;
        match &self.kind {
            Any | Variable(_) | Literal(_) | Range(..) | Stamp(_) => vec![],
            Alias(inner, _) | Saved(_, inner) => vec![inner],
            Tuple(parts) | Construct(_, parts) | Array(parts) | Or(parts) => parts.iter().collect(),
            Record(fields) => fields.iter().map(|(_, field)| field).collect(),
        }
    }

    pub fn parts_mut(&mut self) -> Vec<&mut Self> {
        use PatternKind::*;
        match &mut self.kind {
            Any | Variable(_) | Literal(_) | Range(..) | Stamp(_) => vec![],
            Alias(inner, _) | Saved(_, inner) => vec![inner],
            Tuple(parts) | Construct(_, parts) | Array(parts) | Or(parts) => {
                parts.iter_mut().collect()
            }
            Record(fields) => fields.iter_mut().map(|(_, field)| field).collect(),
        }
    }

    /// Whether it matches this exception, which has no fields.
    pub fn matches_bare(&self, exception: ConstructorId) -> bool {
        match &self.kind {
            PatternKind::Construct(id, _) => *id == exception,
            PatternKind::Alias(..) | PatternKind::Or(_) => {
                self.parts().into_iter().any(|part| part.matches_bare(exception))
            }
            _ => true,
        }
    }

    /// The variables that it binds, each once.
    pub fn variables(&self) -> Vec<VarId> {
        let (mut names, mut pending) = (Vec::new(), vec![self]);
        while let Some(pattern) = pending.pop() {
            if let PatternKind::Variable(name) | PatternKind::Alias(_, name) = pattern.kind {
                names.push(name);
            }
            match &pattern.kind {
                PatternKind::Or(sides) => pending.extend(sides.first()),
                _ => pending.extend(pattern.parts().into_iter().rev()),
            }
        }
        names
    }
}
