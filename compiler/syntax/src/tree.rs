//! The syntax tree: a program as it was written.
//!
//! Parentheses and `begin … end` leave no node; they widen the span of what they enclose. Chains
//! are vectors, so the tree is only as deep as the source is nested. Attributes are dropped,
//! and `let*`, index operators and their kin become applications.

use super::Reading;
use crate::source::Span;
use std::fmt;
use std::rc::Rc;

pub use super::class::*;
pub use super::module::*;
pub use super::types::*;
pub use super::width::{Width, sign_extend};

#[derive(Clone, Debug)]
pub struct Program {
    pub items: Vec<Item>,
    pub reading: Reading,
}

/// An identifier in NFC, or an operator without its parentheses.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

/// `M.N.name`
#[derive(Clone, Debug)]
pub struct Path {
    pub modules: Vec<Name>,
    pub name: Name,
}

impl Path {
    pub fn span(&self) -> Span {
        self.modules.first().unwrap_or(&self.name).span.to(self.name.span)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.modules.iter().try_for_each(|module| write!(out, "{}.", module.text))?;
        out.write_str(&self.name.text)
    }
}

impl From<Name> for Path {
    fn from(name: Name) -> Self {
        Self { modules: vec![], name }
    }
}

/// `~name`, or if it is `optional`, `?name`.
#[derive(Clone, Debug)]
pub struct Label {
    pub name: Name,
    pub optional: bool,
}

/// A phrase of the top level, of a module, or of a [`ExprKind::Block`].
#[derive(Clone, Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    /// `recursive` says that `rec` is written.
    Let {
        recursive: bool,
        bindings: Vec<Binding>,
    },
    /// In a block, `e;`.
    Expr(Expr),
    /// `recursive` is false after `nonrec`.
    Type {
        recursive: bool,
        declarations: Vec<TypeDeclaration>,
    },
    Exception(ConstructorDeclaration),
    /// `exception E = M.F`
    ExceptionAlias(Name, Path),
    Extension(Extension),
    Module(Name, Module),
    /// `module rec M : S = … and …`
    RecursiveModules(Vec<(Name, Signature, Module)>),
    Classes(Classes),
    /// `module type S = …`
    Signature(Name, Option<Rc<Signature>>),
    Open(Module),
    Include(Module),
    External {
        name: Name,
        ty: Type,
        primitive: Name,
    },
    /// `x : int, b : bool |- e : T`. Only ever the last item of a program.
    Judgement {
        context: Vec<(Name, Type)>,
        subject: Expr,
        ty: Option<Type>,
    },
}

/// `pattern parameters : annotation = value`
#[derive(Clone, Debug)]
pub struct Binding {
    /// A variable if there are parameters.
    pub pattern: Pattern,
    pub parameters: Vec<Pattern>,
    /// The type of `value`.
    pub annotation: Option<Type>,
    pub value: Expr,
    /// The function is in scope in its own body although no `rec` is written.
    pub sees_itself: bool,
    /// It has the attribute `[@tail_mod_cons]`.
    pub tail_mod_cons: bool,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A minus sign directly before a number is part of it.
    Literal(Literal),
    Variable(Path),
    /// `None`, `Some e`, `Node (l, v, r)`, and `inl e` where that is reserved.
    Construct(Path, Option<Box<Expr>>),
    Function(Lambda, Vec<Pattern>, Box<Expr>),
    /// `function arms`
    Cases(Arms),
    /// `rec f x. e`, or with an `arrow`, `rec f x -> e`. `name` is a variable.
    Rec {
        name: Box<Pattern>,
        parameters: Vec<Pattern>,
        body: Box<Expr>,
        arrow: bool,
    },
    /// In `(f a) b`, the function is itself an `Apply`.
    Apply(Box<Expr>, Vec<Expr>),
    /// `~l:e` or `?l:e`, with a punned variable filled in. Only ever an argument of an `Apply`.
    Labelled(Box<Label>, Box<Expr>),
    /// Named for its function: `-e` has `~-`, `-.e` has `~-.`, `+e` has `~+`, `!e` has `!`.
    Prefix(Name, Box<Expr>),
    /// Operators of one precedence, each with its right operand. `:=`, `&&` and `||` are among them.
    Infix(Associativity, Box<Expr>, Vec<(Name, Expr)>),
    /// `a :: b :: tail`
    Cons(Vec<Expr>, Box<Expr>),
    /// A chain of `let … in` and `e;`, and its last expression. `M.(e)` is a block that opens `M`.
    Block(Vec<Item>, Box<Expr>),
    /// `if … then … else if … then … else …`
    If(Vec<(Expr, Expr)>, Option<Box<Expr>>),
    Match(Box<Expr>, Arms),
    Try(Box<Expr>, Arms),
    /// `()` is the empty tuple.
    Tuple(Vec<Expr>),
    /// `e.i`, with `i` as written: from 1, and never 0.
    Project(Box<Expr>, u32),
    List(ListStyle, Vec<Expr>),
    Array(Vec<Expr>),
    /// `{ base with fields }`. A punned field has its variable filled in.
    Record(Option<Box<Expr>>, Vec<(Path, Expr)>),
    Field(Box<Expr>, Path),
    SetField(Box<Expr>, Path, Box<Expr>),
    /// `a.(i)` or `s.[i]`
    Index(Indexed, Box<Expr>, Box<Expr>),
    /// `a.(i) <- v`
    SetIndex(Box<Expr>, Box<Expr>, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    /// `index` is a variable or `_`.
    For {
        index: Box<Pattern>,
        from: Box<Expr>,
        to: Box<Expr>,
        upward: bool,
        body: Box<Expr>,
    },
    Assert(Box<Expr>),
    Lazy(Box<Expr>),
    Annotated(Box<Expr>, Box<Type>),
    /// `(e : T :> U)`, which may lack the `T`.
    Coerce(Box<Expr>, Option<Box<Type>>, Box<Type>),
    /// `` `A `` or `` `A e ``. The name has no backquote.
    Tag(Name, Option<Box<Expr>>),
    /// The `.` of `p -> .`
    Unreachable,
    /// `(module M)`. With `: S` it is annotated.
    Pack(Box<Module>),
    Object(Box<Object>),
    New(Path),
    /// `e#m`
    Send(Box<Expr>, Name),
    /// `x <- e`
    SetVariable(Name, Box<Expr>),
    /// `{< x = e >}`. A punned variable is filled in.
    Override(Vec<(Name, Expr)>),
    /// `fun (type a b) -> e`. The parameters of a binding that has such types are inside it too.
    Abstract(Vec<Name>, Box<Expr>),
    /// `⟨{x = v}, λy. e⟩`. Only ever in a [`Question`](super::question::Question).
    Closure(Vec<(Name, Expr)>, Box<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// Stands for a float where the type of its expression or pattern is `float`.
    Int(i64),
    Float(f64),
    Bool(bool),
    Char(u8),
    String(Rc<[u8]>),
    /// `1l`, `1L` or `1n`. In the typed tree it is a record instead.
    Sized(Width, i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indexed {
    Array,
    String,
}

/// How a function is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lambda {
    /// `λx y. e`, or with `commas`, `λx, y. e`.
    Greek { commas: bool },
    /// `\x y. e`
    Backslash { commas: bool },
    /// `fun x y -> e`
    Fun,
    /// `x ↦ e`
    MapsTo,
}

/// How a list is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListStyle {
    Nil,
    Commas,
    Semicolons,
}

/// How arms are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArmStyle {
    /// `->`, `=>` or `↦`
    pub arrow: &'static str,
    /// `p => e, q => e`
    pub commas: bool,
}

impl ArmStyle {
    /// Whether a comma after such an arm can start another.
    pub fn allows_commas(self) -> bool {
        self.arrow != "->"
    }
}

#[derive(Clone, Debug)]
pub struct Arms {
    pub style: ArmStyle,
    pub arms: Vec<Arm>,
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
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Any,
    Variable(Name),
    Alias(Box<Pattern>, Name),
    Literal(Literal),
    /// `'a' .. 'z'`, with the lesser character first.
    Range(u8, u8),
    /// `()` is the empty tuple.
    Tuple(Vec<Pattern>),
    Construct(Path, Option<Box<Pattern>>),
    /// `a :: b :: tail`
    Cons(Vec<Pattern>, Box<Pattern>),
    List(ListStyle, Vec<Pattern>),
    Array(Vec<Pattern>),
    /// A punned field has its variable filled in.
    Record(Vec<(Path, Pattern)>),
    Or(Vec<Pattern>),
    /// `exception p`. The parser allows it in any pattern.
    Exception(Box<Pattern>),
    Lazy(Box<Pattern>),
    /// `~l:p` or `?l:(p = default)`, with a punned variable filled in. Only ever a parameter.
    Labelled(Box<Label>, Box<Pattern>, Option<Box<Expr>>),
    /// `` `A `` or `` `A p ``
    Tag(Name, Option<Box<Pattern>>),
    /// `#t`
    Tags(Path),
    /// `(module M)`. With `: S` it is annotated.
    Unpack(Name),
    /// `(type a b) p`. Only ever the argument of a constructor.
    Abstract(Vec<Name>, Box<Pattern>),
    /// `M.(p)`
    Open(Path, Box<Pattern>),
    Annotated(Box<Pattern>, Box<Type>),
}

impl Pattern {
    /// The patterns directly inside it.
    pub fn parts(&self) -> Vec<&Self> {
        use PatternKind::*;
        match &self.kind {
            Any | Variable(_) | Literal(_) | Range(..) | Tags(_) | Unpack(_) => vec![],
            Alias(one, _) | Exception(one) | Lazy(one) | Labelled(_, one, _) => vec![one],
            Open(_, one) | Annotated(one, _) | Abstract(_, one) => vec![one],
            Construct(_, argument) | Tag(_, argument) => argument.as_deref().into_iter().collect(),
            Tuple(all) | List(_, all) | Array(all) | Or(all) => all.iter().collect(),
            Cons(heads, tail) => heads.iter().chain([&**tail]).collect(),
            Record(fields) => fields.iter().map(|(_, field)| field).collect(),
        }
    }

    /// Whether it, or a pattern inside it, is of some kind.
    pub fn has(&self, wanted: fn(&PatternKind) -> bool) -> bool {
        wanted(&self.kind) || self.parts().into_iter().any(|part| part.has(wanted))
    }
}
