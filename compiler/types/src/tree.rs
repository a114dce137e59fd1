//! The typed tree: a checked program with its names resolved, and a type on every part.
//!
//! It follows the source, and is only as deep as that is nested: long chains are vectors.

use super::class::{Class, ClassType};
use super::data::{Constructor, ConstructorId, Data, DataId};
use super::modules::Modules;
use super::primitive::Primitive;
use super::resolve::{Entry, Meaning, ModuleId};
use super::store::{Equation, TypeId, Types};
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use stilt_syntax::source::Span;
use stilt_syntax::{OCAML_INT_SIZE, Reading};

pub use stilt_syntax::tree::Literal;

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
    pub modules: Modules,
    /// The constructors and fields of each type.
    pub(crate) members: FxHashMap<(DataId, Rc<str>), Entry>,
    /// The user's code has no types, whatever is being read.
    pub is_untyped: bool,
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
    /// Flushes `Format` after a phrase of an interactive session.
    pub after_phrase: Option<Expr>,
    /// How the main file is read, once that is known. OCaml's reading makes every int 63 bits wide.
    pub reading: Option<Reading>,
    /// `Lazy.force`, if the program may need it without naming it.
    pub force: Option<VarId>,
    /// The functions with that attribute.
    pub tail_mod_cons: FxHashSet<VarId>,
    /// What each pattern of a GADT's constructor shows, by its type, which no other pattern has.
    pub equations: FxHashMap<TypeId, Vec<Equation>>,
    /// By the variables that stand for classes and for class types.
    pub class_types: FxHashMap<VarId, ClassType>,
    /// By the variables of the classes that are defined.
    pub classes: FxHashMap<VarId, Rc<Class>>,
    /// It has a type of which Core keeps only a part, such as a row, a GADT or a polymorphic field.
    pub erases: bool,
}

impl Program {
    /// How many bits the user's ints have.
    pub fn int_size(&self) -> u32 {
        if self.reading == Some(Reading::Ml) { OCAML_INT_SIZE } else { i64::BITS }
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Rc<str>,
    pub ty: TypeId,
    /// For a value that a signature specifies, the module that is said to have it. Nothing binds it.
    pub member_of: Option<ModuleId>,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// Raises `Match_failure` at the pattern if it does not match. `generic` says that a type
    /// variable of its type was generalised.
    Let {
        pattern: Pattern,
        value: Expr,
        generic: bool,
    },
    /// The values follow [the rule](crate::rules::recursion) for `let rec`.
    Recursive(Vec<(VarId, Expr)>),
    /// Evaluates and discards.
    Do(Expr),
    Declare(Declaration),
}

/// The items of a structure stand among those around it, so these are all that modules need.
#[derive(Clone, Debug)]
pub enum Declaration {
    /// A type, and the others of its group.
    Types(DataId),
    /// An added constructor. It is new each time, if it `is_repeated` by a function or a loop.
    Addition {
        id: ConstructorId,
        /// What `Printexc` shows before its name.
        path: Option<String>,
        is_repeated: bool,
        span: Span,
    },
    /// A functor with its body, which runs at each application.
    Functor(ModuleId, Vec<Statement>),
    /// The module that an application gives.
    Application {
        result: ModuleId,
        is_repeated: bool,
        span: Span,
    },
    /// A recursive module whose values are used before it is `Complete`. Until then they raise the
    /// exception, with the place of its body.
    Forward {
        module: ModuleId,
        exception: ConstructorId,
        span: Span,
    },
    Complete(ModuleId, Span),
}

impl Program {
    /// The type of a value, with its generalised variables.
    pub(crate) fn scheme_of(&self, meaning: Meaning) -> Option<TypeId> {
        match meaning {
            Meaning::Variable(variable) => Some(self.variables[variable].ty),
            Meaning::External(_, ty) => Some(ty),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// For a `Variable`, the instance of its type that is used here.
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    Variable(VarId),
    /// A primitive as a function.
    External(Primitive),
    /// Curried, with one parameter or more.
    Function(Vec<Parameter>, Box<Expr>),
    /// The arguments are written in the order of their parameters. One for an optional parameter
    /// is an option, whether or not it is written.
    Apply(Box<Expr>, Vec<Expr>),
    Labelled(Box<Labelled>),
    /// An argument of a [`Labelled`] call that is still to come.
    Omitted,
    /// A function that is used without so many optional parameters at its start.
    WithoutOptionals(Box<Expr>, usize),
    /// Operators that each take the value of the one before. The expression has the first value.
    Chain(Box<Expr>, Vec<Link>),
    /// The argument of a [`Link`] that stands for the value before it.
    Previous,
    /// Has exactly as many arguments as the primitive takes.
    Primitive(Primitive, Vec<Expr>),
    Block(Vec<Statement>, Box<Expr>),
    /// `if … then … else if … then … else …`
    If(Vec<(Expr, Expr)>, Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    /// Raises `Match_failure` if no arm matches. `generic` is as for a `Let`.
    Match {
        scrutinee: Box<Expr>,
        arms: Vec<Arm>,
        generic: bool,
    },
    /// An exception that no handler matches goes on, with the position it was raised at.
    Try(Box<Expr>, Vec<Arm>),
    Tuple(Vec<Expr>),
    /// A component of a tuple, counted from 0.
    Project(Box<Expr>, u32),
    /// Has one argument for each field.
    Construct(ConstructorId, Vec<Expr>),
    /// `a :: b :: tail`. The tail of a list literal is `NIL`.
    List(Vec<Expr>, Box<Expr>),
    Array(Vec<Expr>),
    /// Every field once, as (index, value), as they are written.
    Record(DataId, Vec<(u32, Expr)>),
    /// `{ base with fields }`
    Update(DataId, Box<Expr>, Vec<(u32, Expr)>),
    /// The type is `lazy_t`.
    Lazy(DataId, Box<Expr>),
    Assert(Box<Expr>),
    /// `` `A `` or `` `A e ``
    Tag(Rc<str>, Option<Box<Expr>>),
    /// A module, and the signature that it is packed with.
    Pack(ModuleId, ModuleId),
    /// An object of a class that has all its arguments.
    Object(Rc<Class>),
    /// The variable of a class is a function of `()`, and then of the class's parameters.
    New(VarId),
    Send(Box<Expr>, Rc<str>),
    SetVariable(VarId, Box<Expr>),
    /// `{< … >}`, with the variable for `self`.
    Override(VarId, Vec<(VarId, Expr)>),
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

impl Expr {
    /// Whether `lazy` has nothing to put off. `Lazy.is_val` can tell, and agrees with OCaml's.
    pub fn needs_no_delay(&self) -> bool {
        use ExprKind::*;
        match &self.kind {
            Literal(_) | Variable(_) | External(_) | Function(..) => true,
            Construct(_, parts) | Tuple(parts) => parts.is_empty(),
            _ => false,
        }
    }

    pub fn is_false(&self) -> bool {
        matches!(self.kind, ExprKind::Literal(Literal::Bool(false)))
    }
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub pattern: Pattern,
    /// If it has one, the function takes an option of the pattern's type.
    pub default: Option<Expr>,
}

/// A call whose labels reorder its arguments, or skip a parameter. With any `Omitted` argument it
/// is a function of those.
#[derive(Clone, Debug)]
pub struct Labelled {
    pub function: Expr,
    /// In the order of the parameters.
    pub arguments: Vec<Expr>,
    /// The indices of the arguments that are written, in that order. In OCaml, those of one
    /// application count as written in the order of their parameters.
    pub written: Vec<u32>,
    /// How many arguments are passed without waiting for the omitted ones.
    pub immediate: usize,
}

impl Labelled {
    pub fn first_omitted(&self) -> Option<usize> {
        self.arguments.iter().position(|argument| matches!(argument.kind, ExprKind::Omitted))
    }
}

#[derive(Clone, Debug)]
pub struct Link {
    /// A call with `Previous` for one argument, perhaps inside `WithoutOptionals`.
    pub value: Expr,
    pub operand: Operand,
}

/// Where the value before a link is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Left,
    Right,
    /// Before `|>`.
    Piped,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub ty: TypeId,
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
    /// Has one pattern for each field.
    Construct(ConstructorId, Vec<Pattern>),
    /// Some of the fields, as (index, pattern).
    Record(Vec<(u32, Pattern)>),
    Array(Vec<Pattern>),
    /// The first side that matches binds the variables. A failed guard tries no other side.
    Or(Vec<Pattern>),
    /// An alias whose variable has a more general type than the pattern, as in `None as x`.
    Rebuilt(Box<Pattern>, VarId),
    Lazy(Box<Pattern>),
    Tag(Rc<str>, Option<Box<Pattern>>),
    /// Gives the items of this module their values.
    Unpack(ModuleId),
    /// Only ever the pattern of an arm of a `Match`, or a side of that.
    Exception(Box<Pattern>),
}

impl Pattern {
    /// The patterns directly inside it.
    pub fn parts(&self) -> Vec<&Self> {
        use PatternKind::*;
        match &self.kind {
            Any | Variable(_) | Literal(_) | Range(..) | Unpack(_) => vec![],
            Tag(_, argument) => argument.as_deref().into_iter().collect(),
            Alias(inner, _) | Rebuilt(inner, _) | Lazy(inner) | Exception(inner) => vec![inner],
            Tuple(parts) | Construct(_, parts) | Array(parts) | Or(parts) => parts.iter().collect(),
            Record(fields) => fields.iter().map(|(_, field)| field).collect(),
        }
    }

    /// Itself, and all the patterns inside it.
    pub fn everywhere(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.parts())))
    }

    /// The alternatives that it is made of.
    fn sides(&self) -> Vec<&Self> {
        match &self.kind {
            PatternKind::Or(sides) => sides.iter().flat_map(Self::sides).collect(),
            _ => vec![self],
        }
    }

    pub fn has_exception(&self) -> bool {
        match &self.kind {
            PatternKind::Or(sides) => sides.iter().any(Self::has_exception),
            kind => matches!(kind, PatternKind::Exception(_)),
        }
    }

    /// What it asks of a value, and what it asks of an exception, if it matches any.
    pub fn split(&self) -> [Option<Self>; 2] {
        let (mut values, mut exceptions) = (vec![], vec![]);
        for side in self.sides() {
            match &side.kind {
                PatternKind::Exception(inner) => exceptions.push((**inner).clone()),
                _ => values.push(side.clone()),
            }
        }
        [values, exceptions].map(|mut sides| match &sides[..] {
            [first, _, ..] => {
                Some(Self { ty: first.ty, span: self.span, kind: PatternKind::Or(sides) })
            }
            _ => sides.pop(),
        })
    }

    /// The variable that it binds to the whole value.
    pub fn name(&self) -> Option<VarId> {
        use PatternKind::{Alias, Rebuilt, Variable};
        if let Variable(name) | Alias(_, name) | Rebuilt(_, name) = self.kind {
            Some(name)
        } else {
            None
        }
    }

    /// The variables that it binds, each once.
    pub fn variables(&self) -> Vec<VarId> {
        let (mut names, mut pending) = (Vec::new(), vec![self]);
        while let Some(pattern) = pending.pop() {
            names.extend(pattern.name());
            match &pattern.kind {
                PatternKind::Or(sides) => pending.extend(sides.first()),
                _ => pending.extend(pattern.parts().into_iter().rev()),
            }
        }
        names
    }
}
