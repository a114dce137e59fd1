//! Terms of the core language, with binary application and operators as in the textbook.
//!
//! A term is immutable and shares its parts. It knows its size as a tree, so one that has grown
//! too large is noticed before anything walks it.

use super::pattern::Pattern;
use super::predefined::Predefined;
use crate::source::Span;
use crate::syntax::tree::{ArmStyle, Lambda, ListStyle, Literal};
use std::ops::Deref;
use std::rc::Rc;

/// The most nodes that a term may have. This also bounds the depth of every walk over one.
pub const MAX_SIZE: usize = 20_000;

#[derive(Clone)]
pub struct Term(Rc<Node>);

pub struct Node {
    pub kind: Kind,
    /// The source text that it comes from.
    pub span: Span,
    pub size: usize,
    pub is_value: bool,
}

#[derive(Clone)]
pub enum Kind {
    Literal(Literal),
    /// Evaluation never goes under a binder, so a variable that it meets is predefined or opaque.
    Variable(Rc<str>),
    Function(Function),
    Cases(Arms),
    Apply(Term, Term),
    Negate(Term),
    Binary(Operator, Term, Term),
    If(Term, Term, Option<Term>),
    Let(Definition, Term),
    Match(Term, Arms),
    Tuple(Vec<Term>),
    /// Counted from 1.
    Project(Term, u32),
    List(ListStyle, Vec<Term>),
    Construct(Constructor, Option<Term>),
    /// With the text of the type.
    Annotated(Term, Rc<str>),
    /// A value of the environment semantics alone.
    Closure(Closure),
}

#[derive(Clone)]
pub struct Function {
    /// The `f` of `rec f x. e`.
    pub name: Option<Pattern>,
    pub parameters: Vec<Pattern>,
    pub body: Term,
    /// None where the source had no λ of its own, as in `let f x = e`.
    pub style: Option<Lambda>,
}

#[derive(Clone)]
pub struct Definition {
    pub recursive: bool,
    pub bindings: Vec<Binding>,
}

#[derive(Clone)]
pub struct Binding {
    pub pattern: Pattern,
    pub value: Term,
    /// It is written `f x = e`, and the value is the function.
    pub has_parameters: bool,
    /// The text of the type before the `=`.
    pub annotation: Option<Rc<str>>,
    pub sees_itself: bool,
}

#[derive(Clone)]
pub struct Arms {
    pub style: ArmStyle,
    pub arms: Vec<Arm>,
}

#[derive(Clone)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Term>,
    pub body: Term,
}

#[derive(Clone)]
pub struct Constructor {
    pub name: Rc<str>,
    /// Its place in the declaration of its type, which comparison needs.
    pub index: usize,
}

/// Names with their values. No name is there twice.
pub type Environment = Vec<(Rc<str>, Term)>;

#[derive(Clone)]
pub struct Closure {
    pub captured: Environment,
    pub function: Term,
    /// The functions that a call binds again: this one, and those defined with it by `and`.
    pub group: Environment,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    And,
    Or,
    Cons,
    Sequence,
}

impl Operator {
    /// Each operator in the order of declaration, with its symbol and the name of its rules.
    const TABLE: [(Self, &str, &str); 15] = [
        (Self::Add, "+", "Add"),
        (Self::Subtract, "-", "Sub"),
        (Self::Multiply, "*", "Mul"),
        (Self::Divide, "/", "Div"),
        (Self::Remainder, "mod", "Mod"),
        (Self::Equal, "=", "Eq"),
        (Self::NotEqual, "<>", "Ne"),
        (Self::Less, "<", "Lt"),
        (Self::Greater, ">", "Gt"),
        (Self::LessEqual, "<=", "Le"),
        (Self::GreaterEqual, ">=", "Ge"),
        (Self::And, "&&", "And"),
        (Self::Or, "||", "Or"),
        (Self::Cons, "::", "Cons"),
        (Self::Sequence, ";", "Seq"),
    ];

    pub fn written(symbol: &str) -> Option<Self> {
        Self::TABLE.iter().find(|entry| entry.1 == symbol).map(|entry| entry.0)
    }

    pub fn symbol(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    pub fn rule(self) -> &'static str {
        Self::TABLE[self as usize].2
    }
}

impl Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Term {
    pub fn new(kind: Kind, span: Span) -> Self {
        let mut size = kind.own_size();
        kind.for_each_part(|part| size = size.saturating_add(part.size));
        Self(Rc::new(Node { size, is_value: kind.is_value(), kind, span }))
    }

    /// Another term from the same place in the source.
    pub fn with(&self, kind: Kind) -> Self {
        Self::new(kind, self.span)
    }

    /// As [`Self::with`], but still this node if the parts of `kind` are this node's parts.
    pub fn unless_changed(&self, kind: Kind) -> Self {
        let mut parts = vec![];
        self.kind.for_each_part(|part| parts.push(part));
        let (mut parts, mut same) = (parts.into_iter(), true);
        kind.for_each_part(|new| same &= parts.next().is_some_and(|old| old.is(new)));
        if same { self.clone() } else { self.with(kind) }
    }

    pub fn unit(&self) -> Self {
        self.with(Kind::Tuple(vec![]))
    }

    /// Whether the two are one node, and not only alike.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.kind {
            Kind::Literal(Literal::Bool(truth)) => Some(truth),
            _ => None,
        }
    }

    /// The head and the tail of a list, `Some(None)` for an empty one, and `None` for no list.
    pub fn as_list(&self) -> Option<Option<(Term, Term)>> {
        match &self.kind {
            Kind::Binary(Operator::Cons, head, tail) => Some(Some((head.clone(), tail.clone()))),
            Kind::List(style, elements) => {
                Some((elements.split_first()).map(|(head, tail)| {
                    (head.clone(), self.with(Kind::List(*style, tail.to_vec())))
                }))
            }
            _ => None,
        }
    }
}

impl Kind {
    fn is_value(&self) -> bool {
        match self {
            Self::Literal(_) | Self::Function(_) | Self::Cases(_) | Self::Closure(_) => true,
            Self::Variable(name) => Predefined::constant(name).is_none(),
            Self::Apply(function, argument) => {
                Predefined::is_curried(function) && argument.is_value
            }
            Self::Binary(Operator::Cons, head, tail) => head.is_value && tail.is_value,
            Self::Tuple(parts) | Self::List(_, parts) => parts.iter().all(|part| part.is_value),
            Self::Construct(_, argument) => argument.iter().all(|argument| argument.is_value),
            _ => false,
        }
    }

    /// The size without that of the subterms.
    fn own_size(&self) -> usize {
        1 + match self {
            Self::Literal(Literal::String(bytes)) => text_size(bytes),
            Self::Variable(text) | Self::Annotated(_, text) => text_size(text.as_bytes()),
            Self::Construct(constructor, _) => text_size(constructor.name.as_bytes()),
            Self::Function(function) => function.binders().map(Pattern::size).sum(),
            Self::Cases(arms) | Self::Match(_, arms) => {
                arms.arms.iter().map(|arm| arm.pattern.size()).sum()
            }
            Self::Let(definition, _) => definition.bindings.iter().map(Binding::own_size).sum(),
            _ => 0,
        }
    }

    /// Visits the subterms from left to right.
    pub fn for_each_part<'a>(&'a self, mut visit: impl FnMut(&'a Term)) {
        match self {
            Self::Literal(_) | Self::Variable(_) => {}
            Self::Function(Function { body: part, .. })
            | Self::Negate(part)
            | Self::Project(part, _)
            | Self::Annotated(part, _) => visit(part),
            Self::Cases(arms) => arms.arms.iter().flat_map(Arm::parts).for_each(visit),
            Self::Apply(left, right) | Self::Binary(_, left, right) => {
                [left, right].into_iter().for_each(visit);
            }
            Self::If(test, yes, no) => [test, yes].into_iter().chain(no).for_each(visit),
            Self::Let(definition, body) => definition.values().chain([body]).for_each(visit),
            Self::Match(subject, arms) => {
                [subject].into_iter().chain(arms.arms.iter().flat_map(Arm::parts)).for_each(visit);
            }
            Self::Tuple(parts) | Self::List(_, parts) => parts.iter().for_each(visit),
            Self::Construct(_, argument) => argument.iter().for_each(visit),
            Self::Closure(closure) => {
                closure
                    .captured
                    .iter()
                    .map(|entry| &entry.1)
                    .chain([&closure.function])
                    .for_each(visit);
            }
        }
    }
}

/// A long name or string counts as several nodes, so that a term's size bounds that of its text.
pub fn text_size(text: &[u8]) -> usize {
    text.len() / 16
}

impl Function {
    pub fn binders(&self) -> impl Iterator<Item = &Pattern> + Clone {
        self.name.iter().chain(&self.parameters)
    }
}

impl Definition {
    /// The name of the rule for a `let` with this definition.
    pub fn rule(&self) -> &'static str {
        match self.bindings.iter().all(|binding| binding.has_parameters) {
            _ if self.recursive => "LetRec",
            true => "LetFun",
            false => "Let",
        }
    }

    /// Whether one of its bindings is a function by its form, with nothing to evaluate.
    pub fn defines_function(&self, binding: &Binding) -> bool {
        self.recursive || binding.has_parameters
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> + Clone {
        self.bindings.iter().map(|binding| &binding.pattern)
    }

    pub fn values(&self) -> impl Iterator<Item = &Term> + Clone {
        self.bindings.iter().map(|binding| &binding.value)
    }
}

impl Binding {
    fn own_size(&self) -> usize {
        self.pattern.size() + self.annotation.as_ref().map_or(0, |ty| text_size(ty.as_bytes()))
    }
}

impl Arm {
    pub fn parts(&self) -> impl Iterator<Item = &Term> + Clone {
        self.guard.iter().chain([&self.body])
    }
}
